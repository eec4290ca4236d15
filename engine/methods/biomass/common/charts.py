"""The charts that both methods give."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Bars, Chart, Layer, Line, Points, Rule
from engine.core.chart_groups import grouped
from engine.core.stock import Trajectory
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.fit import Assessment, Histories
from engine.methods.common.yearly import band, estimate_layers, observed_points
from engine.text.message import _
from engine.text.wording import amount, sentences

PRODUCTION_GROUP = "production"
# A vast interval would otherwise flatten the estimate.
_HEADROOM = 3


def stock_charts(assessment: Assessment) -> tuple[Chart, ...]:
    stock, series = assessment.stock, assessment.series
    msy = float(assessment.spread(lambda stocks: stocks.curve.msy).value)
    bmsy = float(assessment.spread(lambda stocks: stocks.curve.bmsy).value)
    catches = Bars(
        series.years, series.catch, _("Catch"), table=SERIES.name, rows=series.table.rows
    )
    return (
        _history(
            "relative_biomass",
            _("Stock size"),
            stock.relative_biomass,
            Rule("y", 1, _("Bmsy")),
            _(
                "Biomass at the start of each year, divided by the biomass that gives the maximum "
                "sustainable yield (MSY). Below 1, the stock is overfished."
            ),
        ),
        _history(
            "relative_fishing",
            _("Fishing pressure"),
            stock.relative_fishing,
            Rule("y", 1, _("Fmsy")),
            _(
                "Fishing pressure divided by the pressure that gives MSY. Above 1, there is "
                "overfishing."
            ),
        ),
        _history(
            "biomass",
            _("Biomass"),
            stock.biomass,
            Rule("y", bmsy, _("Bmsy")),
            _(
                "The biomass that the fishery can take, at the start of each year. Its level is "
                "less certain than its trend."
            ),
        ),
        Chart(
            "catch",
            _("Catch and maximum sustainable yield"),
            YEAR_AXIS,
            Axis(_("Catch"), series.unit, low=0),
            (catches, Rule("y", msy, _("MSY"), "ink")),
            _("Catches above MSY cannot be sustained. A stock below Bmsy yields less than MSY."),
        ),
    )


def _history(name: str, title: str, path: Trajectory | None, rule: Rule, caption: str) -> Chart:
    assert path is not None
    layers = (*estimate_layers(path), rule)
    axis, ceiling = (
        Axis(path.label, path.unit, low=0),
        _HEADROOM * max(path.value.max(), rule.value),
    )
    if path.high is not None and path.high.max() > ceiling:
        axis = replace(axis, high=float(ceiling))
        caption = sentences(
            caption,
            _(
                "The interval goes above the chart, to {path_high}.",
                path_high=amount(path.high.max(), path.unit, 2),
            ),
        )
    return Chart(name, title, YEAR_AXIS, axis, layers, caption)


def fit_charts(assessment: Assessment) -> tuple[Chart, ...]:
    count = len(assessment.series.indices)
    charts = [*(_index_chart(assessment, n) for n in range(count)), _residual_chart(assessment)]
    return grouped(charts, "fit")


def _index_chart(assessment: Assessment, number: int) -> Chart:
    series, expected = assessment.series, assessment.expected
    index = series.indices[number]
    seen = np.flatnonzero(index.seen)
    span = slice(seen[0], seen[-1] + 1)
    years, rows = series.years[span], series.table.rows[seen]
    points = observed_points(
        series.years[seen], index.values[seen], index.se[seen], SERIES.name, rows
    )
    caption = _("The line should follow the points, with no long stretch above or below them.")
    if points.low is not None:
        caption = sentences(
            caption, _("The bars are 90% intervals from the standard errors that you gave.")
        )
    return Chart(
        f"index_{number + 1}",
        _("Fit to {index}", index=index.label),
        YEAR_AXIS,
        Axis(_("Index"), index.unit, low=0),
        (
            *band(years, expected.low[number, span], expected.high[number, span]),
            Line(years, expected.value[number, span], _("Fitted")),
            points,
        ),
        caption,
    )


def _residual_chart(assessment: Assessment) -> Chart:
    series = assessment.series

    def layers() -> Iterator[Layer]:
        for number, index in enumerate(series.indices):
            years, rows = series.years[index.seen], series.table.rows[index.seen]
            residuals = assessment.residuals[number, index.seen]
            if len(series.indices) == 1:
                yield Bars(years, residuals, _("Residual"), table=SERIES.name, rows=rows)
            else:
                yield Line(
                    years,
                    residuals,
                    index.label,
                    number,
                    markers=True,
                    thin=True,
                    table=SERIES.name,
                    rows=rows,
                )

    return Chart(
        "residuals",
        _("Residuals"),
        YEAR_AXIS,
        Axis(_("ln(observed/fitted)")),
        (*layers(), Rule("y", 0, stroke="solid")),
        _(
            "Long runs on one side of zero mean that the model misses something, or that the "
            "indices disagree."
        ),
    )


def production_chart(assessment: Assessment) -> Chart:
    series, depletion = assessment.series, np.linspace(1e-9, 1, 61)

    def surplus(stocks: Histories) -> Floats:
        column = depletion[:, None]
        return stocks.curve.capacity * column * stocks.curve.growth(np.log(column))

    curve = assessment.spread(surplus)
    path = assessment.spread(lambda stocks: stocks.biomass[:-1] / stocks.curve.capacity).value
    catches = Points(
        path,
        series.catch,
        _("Catch"),
        "muted",
        names=tuple(str(year) for year in series.years),
        table=SERIES.name,
        rows=series.table.rows,
    )
    return Chart(
        "production",
        _("Production curve"),
        Axis(_("Biomass over carrying capacity, B/K"), low=0),
        Axis(_("Yield a year"), series.unit, low=0),
        (
            *band(depletion, curve.low, curve.high),
            Line(depletion, curve.value, _("Surplus production")),
            catches,
            Points(
                path[-1:],
                series.catch[-1:],
                _("Catch in {year}", year=series.years[-1]),
                1,
                "diamond",
            ),
        ),
        _(
            "What the stock adds in a year at each size. A catch above the curve makes it shrink. "
            "The peak is well known only if the points lie on both sides of it."
        ),
        PRODUCTION_GROUP,
    )
