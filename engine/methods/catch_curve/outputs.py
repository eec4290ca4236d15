"""The notes, tables, charts and stock history that both regressions give."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.chart import YEAR_AXIS, Axis, Band, Bars, Chart, Layer, Line, Points, Rule
from engine.errors import InputError, NoSolution, Place
from engine.method import Inputs, Refit, Solve
from engine.methods.catch_curve.regression import CatchCurve, estimate, interval
from engine.methods.catch_curve.series import SERIES, Series, catch_rates
from engine.progress import Progress
from engine.result import Estimate, Note, Result, ResultColumn, ResultTable
from engine.settings import Settings
from engine.stock import IndexFit, Omission, Stock, Trajectory
from engine.wording import counted, figure, listed, spans

TRY_PRODUCTION = "Try the Production method, which fits the same table."
_WIDE_RATIO = 4
_FASTEST_USUAL_R = 1.5


def growth_estimates(series: Series, r: Floats, q: Floats) -> tuple[Estimate, Estimate]:
    return (
        estimate("r", "Growth rate, r", r, "per year", headline=True),
        estimate("q", "Catchability, q", q, f"1/{series.effort_unit}"),
    )


def r_squared(series: Series, curve: CatchCurve) -> Estimate:
    residuals = series.rate - curve.point().fitted(series)[0]
    explained = 1 - float(np.mean(residuals**2) / series.rate.var())
    return Estimate("r_squared", "Share of the catch rate's variance explained", explained)


def impossible_result(series: Series, curve: CatchCurve, capacity_name: str) -> Result:
    """For a regression whose signs no stock could have. It shows the fit and gives no advice."""
    r, q, capacity = curve.r[:1], curve.q[:1], curve.capacity[:1]
    found = {"growth rate r": r[0], "catchability q": q[0], "carrying capacity": capacity[0]}
    wrong = listed(f"{name} ({figure(value)})" for name, value in found.items() if not value > 0)
    causes = []
    if curve.effort_slope[0] >= 0:
        causes.append("the catch rate does not fall as effort rises")
    if curve.decline_slope[0] <= 0:
        causes.append("the catch rate is not higher in years when the stock is being drawn down")
    text = (
        f"The regression gives a negative {wrong}, which no stock can have. In these data "
        f"{listed(causes) or 'the catch rate would be below zero with no fishing'}. "
        f"No advice can rest on this fit. {TRY_PRODUCTION}"
    )
    return Result(
        summary=f"This method cannot assess this stock: it gives a negative {wrong}.",
        estimates=(
            *(replace(one, headline=False) for one in growth_estimates(series, r, q)),
            estimate(
                capacity_name, "The regression's carrying capacity", capacity, series.catch_unit
            ),
            r_squared(series, curve),
        ),
        tables=(data_table(series),),
        notes=(Note("serious", "negative-estimate", text, Place(chart="catch_rate")),),
        charts=fit_charts(series, curve),
        no_advice=f"The regression gives a negative {wrong}.",
    )


def common_notes(series: Series, estimates: Sequence[Estimate]) -> Iterator[Note]:
    """`estimates` are r, q and K."""
    loose = [one for one in estimates if one.has_interval and one.high > _WIDE_RATIO * one.low]
    if loose:
        ranges = "; ".join(f"{one.name} from {one.shown_interval()}" for one in loose)
        text = (
            f"The data fix the estimates only loosely ({ranges}), so treat them as rough. "
            f"{TRY_PRODUCTION}"
        )
        yield Note("warning", "weakly-determined", text)
    if (r := estimates[0].value) > _FASTEST_USUAL_R:
        text = (
            f"A growth rate of {figure(r)} a year is higher than all but the shortest-lived fish "
            "reach. This regression overstates r when catch rates are noisy, and the stock then "
            "looks quicker to recover than it is. Compare with the Production method."
        )
        yield Note("warning", "growth-rate-high", text)
    years = series.table.years
    if lost := set(years[1:-1].tolist()) - set(series.years.tolist()):
        text = (
            "Each year of the regression needs the catch rates of the years beside it, so "
            f"{spans(lost)} could not be fitted either. It rests on "
            f"{counted(len(series.inner), 'year')}."
        )
        yield Note("info", "neighbours-left-out", text)


def stock_history(
    series: Series, curve: CatchCurve, parameters: CatchCurve, references: tuple[str, ...]
) -> Stock:
    """B = U/q and F = qX, against Schaefer's Bmsy = K/2 and Fmsy = r/2.

    `curve` gives the fitted catch rates, and `parameters` gives r, q and K.
    """
    table, q = series.table, parameters.q[:, None]
    r, capacity = parameters.r, parameters.capacity
    biomass, fishing = catch_rates(table)[0] / q, q * table["effort"]
    relative_biomass, relative_fishing = 2 * biomass / capacity[:, None], 2 * fishing / r[:, None]
    status = np.column_stack([relative_biomass[1:, -1], relative_fishing[1:, -1]])

    def trajectory(label: str, unit: str, replicates: Floats) -> Trajectory:
        low, high = interval(replicates)
        ends = (low, high) if np.isfinite(high).all() else (None, None)
        return Trajectory(label, unit, table.years, replicates[0], *ends)

    return Stock(
        last_year=int(table.years[-1]),
        biomass=trajectory("Exploitable biomass", series.catch_unit, biomass),
        fishing=trajectory("Fishing mortality", "per year", fishing),
        catch=Trajectory("Catch", series.catch_unit, table.years, table["catch"]),
        relative_biomass=trajectory("B/Bmsy", "", relative_biomass),
        relative_fishing=trajectory("F/Fmsy", "", relative_fishing),
        status_draws=status[:500] if len(status) else None,
        indices=(
            IndexFit("Catch rate", series.years, series.rate, curve.point().fitted(series)[0]),
        ),
        reference_points=references,
    )


def refit_with(solve: Solve) -> Refit:
    """The regression uses next year's catch rate, so a refit makes no forecast."""

    def refit(
        inputs: Inputs, settings: Settings, _: Result, omissions: Sequence[Omission], p: Progress
    ) -> list[Stock | str]:
        def peel(omission: Omission) -> Stock | str:
            table = inputs[SERIES.name]
            shorter = table.subset(table.years <= (omission.last_year or table.years[-1]))
            try:
                result = solve({SERIES.name: shorter}, {**settings, "bootstrap": 0}, p)
            except (InputError, NoSolution) as error:
                return str(error)
            return result.stock or result.no_advice

        return [peel(omission) for omission in omissions]

    return refit


def data_table(series: Series) -> ResultTable:
    table = series.table
    rate, opening = catch_rates(table)
    others = [name for name in table.other_names if not table.column(name).is_text.any()]
    columns = (
        ResultColumn.of("year", "Year", table.years),
        ResultColumn.of("catch", "Catch", table["catch"], series.catch_unit),
        ResultColumn.of("effort", "Effort", table["effort"], series.effort_unit),
        ResultColumn.of("U", "Catch rate, U", rate, series.rate_unit),
        ResultColumn.of("U_opening", "At the year's start, U′", opening, series.rate_unit),
        *(ResultColumn.of(f"other_{n}", n, table[n], table.unit(n)) for n in others),
    )
    return ResultTable("catch_rates", "Catch, effort and catch rate", columns)


def statistics_table(tables: Iterable[ResultTable]) -> ResultTable:
    """The mean, highest and lowest of each yearly column."""
    columns = [column for table in tables for column in table.columns[1:]]
    columns = [column for column in columns if not column.cells.is_blank.all()]
    names, labels = [c.cells.name for c in columns], [c.heading for c in columns]
    summaries = (
        ("mean", "Mean", np.nanmean),
        ("max", "Highest", np.nanmax),
        ("min", "Lowest", np.nanmin),
    )
    return ResultTable(
        "statistics",
        "Means and ranges",
        (
            ResultColumn.of("name", "Quantity", names, display=labels),
            *(
                ResultColumn.of(name, label, [float(over(c.cells.numbers)) for c in columns])
                for name, label, over in summaries
            ),
        ),
    )


def yearly_line(series: Series, values: Floats, label: str, colour: int = 0) -> Line:
    """Over the inner years, broken where one is absent."""
    years = np.arange(series.years[0], series.years[-1] + 1)
    spread, rows = np.full(len(years), np.nan), np.zeros(len(years), int)
    spread[series.years - years[0]], rows[series.years - years[0]] = values, series.rows
    return Line(years, spread, label, colour, markers=True, table=SERIES.name, rows=rows)


def biomass_chart(series: Series, stock: Stock) -> Chart:
    biomass, rows = stock.biomass, series.table.rows
    layers: list[Layer] = [
        Line(biomass.years, biomass.value, "Biomass", markers=True, table=SERIES.name, rows=rows)
    ]
    if biomass.low is not None and biomass.high is not None:
        layers.insert(0, Band(biomass.years, biomass.low, biomass.high, "90% interval"))
    caption = "The year's mean biomass: its catch rate divided by the catchability."
    y = Axis("Biomass", biomass.unit, low=0)
    return Chart("biomass", "Biomass", YEAR_AXIS, y, tuple(layers), caption)


def catch_chart(series: Series, *yields: Estimate) -> Chart:
    table = series.table
    rules = [
        Rule("y", one.value, one.label, colour)
        for colour, one in enumerate(yields, start=1)
        if np.isfinite(one.value)
    ]
    return Chart(
        "catch",
        "Catch against what the stock can yield",
        YEAR_AXIS,
        Axis("Catch", series.catch_unit, low=0),
        (Bars(table.years, table["catch"], "Catch", table=SERIES.name, rows=table.rows), *rules),
        "Catches above a line cannot be kept up, if that estimate is right.",
    )


def fit_charts(series: Series, curve: CatchCurve) -> tuple[Chart, ...]:
    table, fitted = series.table, curve.point().fitted(series)[0]
    observed = catch_rates(table)[0]
    residuals = series.rate - fitted
    return (
        Chart(
            "catch_rate",
            "Catch rate, observed and fitted",
            YEAR_AXIS,
            Axis("Catch rate", series.rate_unit),
            (
                replace(yearly_line(series, fitted, "Fitted"), markers=False),
                Points(table.years, observed, "Observed", table=SERIES.name, rows=table.rows),
            ),
            "The first and the last year only serve their neighbours, and are not fitted.",
            "Fit",
        ),
        Chart(
            "residuals",
            "Residuals",
            YEAR_AXIS,
            Axis("Residual", series.rate_unit),
            (
                Bars(
                    series.years,
                    residuals,
                    "Observed less fitted",
                    table=SERIES.name,
                    rows=series.rows,
                ),
            ),
            "Long runs on one side of zero mean that the model misses something.",
            "Fit",
        ),
    )


def production_chart(
    series: Series, r: float, capacity: float, pressures: dict[str, float], group: str
) -> Chart:
    """dB/dt = rB(1 − B/K) − FB, for no fishing and for each fishing mortality given."""
    curves = []
    for colour, (label, fishing) in enumerate({"No fishing": 0.0, **pressures}.items()):
        biomass = np.linspace(0, capacity * max(1 - fishing / r, 0), 61)
        growth = r * biomass * (1 - biomass / capacity) - fishing * biomass
        curves.append(Line(biomass, growth, label, colour))
    return Chart(
        "production",
        "Net production against biomass",
        Axis("Biomass", series.catch_unit, low=0),
        Axis("Net production", f"{series.catch_unit} a year", low=0),
        (*curves, Rule("x", capacity / 2, "Half of K")),
        "Production is greatest at half of the carrying capacity. Fishing lowers the whole curve.",
        group,
    )
