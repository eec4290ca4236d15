"""The summary, estimates and tables that both methods give."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.methods.biomass.common.data.series import Series
from engine.methods.biomass.common.fit import Assessment, Histories
from engine.methods.biomass.common.notes import WIDE_RATIO
from engine.methods.common.yearly import trajectory_columns
from engine.text.chances import status_chances
from engine.text.message import _, verbatim
from engine.text.wording import amount, between, figure, percent, sentences


@dataclass(frozen=True)
class Measure:
    """A number that each of a batch of histories has."""

    name: str
    label: str
    unit: str
    of: Callable[[Histories], Floats]
    headline: bool = False


def measures(series: Series) -> tuple[Measure, ...]:
    unit, last, rate = series.unit, series.years[-1], _("per year")
    return (
        Measure("MSY", _("Maximum sustainable yield"), unit, lambda s: s.curve.msy, True),
        Measure(
            "B_over_Bmsy",
            _("B/Bmsy, end of {last}", last=last),
            "",
            lambda s: s.relative_biomass[-1],
            True,
        ),
        Measure(
            "F_over_Fmsy",
            _("F/Fmsy in {last}", last=last),
            "",
            lambda s: s.relative_fishing[-1],
            True,
        ),
        Measure(verbatim("Bmsy"), _("Biomass for MSY, Bmsy"), unit, lambda s: s.curve.bmsy),
        Measure(verbatim("Fmsy"), _("Fishing for MSY, Fmsy"), rate, lambda s: s.curve.fmsy),
        Measure("r", _("Growth rate, r"), rate, lambda s: s.curve.r),
        Measure("K", _("Carrying capacity, K"), unit, lambda s: s.curve.capacity),
        Measure(
            "biomass_end", _("Biomass, end of {last}", last=last), unit, lambda s: s.biomass[-1]
        ),
        Measure(
            "depletion_last",
            _("B/K, start of {first_year}", first_year=last),
            "",
            lambda s: _depletion(s, -2),
        ),
        Measure(
            "initial_depletion",
            _("B/K, start of {first_year}", first_year=series.years[0]),
            "",
            lambda s: _depletion(s, 0),
        ),
        Measure(
            "replacement_yield",
            _("Surplus production in {last}", last=last + 1),
            unit,
            _next_surplus,
        ),
    )


def _depletion(stocks: Histories, time: int) -> Floats:
    return stocks.biomass[time] / stocks.curve.capacity


def _next_surplus(stocks: Histories) -> Floats:
    return stocks.biomass[-1] * stocks.curve.growth(np.log(_depletion(stocks, -1)))


def estimate_of(assessment: Assessment, measure: Measure) -> Estimate:
    spread = assessment.spread(measure.of)
    value, low, high = float(spread.value), float(spread.low), float(spread.high)
    if high - low <= 1e-9 * abs(value):
        low = high = np.nan
    return Estimate(
        measure.name, measure.label, value, measure.unit, low, high, headline=measure.headline
    )


def status_summary(assessment: Assessment, estimates: Mapping[str, Estimate], fault: str) -> str:
    """`fault` is the reason why the estimates mean nothing, if there is one."""
    if fault:
        return sentences(_("This fit cannot say how the stock is doing."), fault)
    stock, series, msy = assessment.stock, assessment.series, estimates["MSY"]
    biomass, fishing = estimates["B_over_Bmsy"].value, estimates["F_over_Fmsy"].value
    draws, best, verdict = stock.status_draws, amount(msy.value, msy.unit), ""
    if draws is not None:
        verdict = status_chances((draws[:, 0] < 1).mean(), (draws[:, 1] > 1).mean())
    if msy.high > WIDE_RATIO * msy.low:
        of_yield = _(
            "MSY is poorly known: the estimate is {best} a year, but it may be {interval}.",
            best=best,
            interval=msy.shown_interval(),
        )
    elif msy.has_interval:
        of_yield = _(
            "MSY is about {best} a year ({interval}).",
            best=best,
            interval=msy.shown_interval(),
        )
    else:
        of_yield = _("MSY is about {best} a year.", best=best)
    return sentences(
        verdict,
        _(
            "The stock ended {last_year} at {biomass} of the size that gives the maximum "
            "sustainable yield (MSY).",
            last_year=stock.last_year,
            biomass=percent(biomass),
        ),
        of_yield,
        _(
            "The last catch was {catch}, with fishing at {fishing} of Fmsy.",
            catch=amount(series.catch[-1], series.unit),
            fishing=percent(fishing),
        ),
    )


def range_words(low: float, high: float, unit: str) -> str:
    if np.isinf(high):
        return _("{low} upwards", low=amount(low, unit)) if low > 0 else _("almost nothing upwards")
    return between(figure(low) if low > 0 else _("almost nothing"), amount(high, unit))


def result_tables(assessment: Assessment) -> tuple[ResultTable, ...]:
    return _years_table(assessment), _indices_table(assessment), _fit_table(assessment)


def _years_table(assessment: Assessment) -> ResultTable:
    stock = assessment.stock
    years = stock.biomass.years
    assert stock.fishing is not None
    columns = [ResultColumn.years(years)]
    for name, label, path in (
        ("catch", _("Catch"), stock.catch),
        ("biomass", _("Biomass"), stock.biomass),
        ("B_over_Bmsy", _("B/Bmsy"), stock.relative_biomass),
        ("F", stock.fishing.label, stock.fishing),
        ("F_over_Fmsy", _("F/Fmsy"), stock.relative_fishing),
    ):
        assert path is not None
        columns += trajectory_columns(name, label, path, len(years))
    return ResultTable(
        "years", _("The stock by year"), tuple(columns), _("Biomass is at the start of the year.")
    )


def _indices_table(assessment: Assessment) -> ResultTable:
    indices = assessment.series.indices
    catchability = assessment.spread(lambda stocks: stocks.catchability).value
    spread = np.sqrt(np.nanmean(assessment.residuals**2, axis=1))
    names, labels = [one.name for one in indices], [one.label for one in indices]
    return ResultTable(
        "indices",
        _("Indices"),
        (
            ResultColumn.of("index", _("Index"), names, display=labels),
            ResultColumn.of("count", _("Values"), [int(one.seen.sum()) for one in indices]),
            ResultColumn.of("q", _("Catchability, q"), catchability),
            ResultColumn.of("rmse", _("Typical residual"), spread),
        ),
        _(
            "Catchability is the index divided by the biomass. The typical residual is the root "
            "mean square of ln(observed/fitted): 0.2 is about 20%."
        ),
    )


def _fit_table(assessment: Assessment) -> ResultTable:
    series = assessment.series
    seen = series.observations
    indices = [series.indices[number] for number in seen.index]
    observed = np.array([index.values for index in series.indices])
    return ResultTable(
        "index_fit",
        _("Fit to the indices"),
        (
            ResultColumn.of(
                "index", _("Index"), [i.name for i in indices], display=[i.label for i in indices]
            ),
            ResultColumn.years(series.years[seen.time]),
            ResultColumn.of("observed", _("Observed"), observed[seen.index, seen.time]),
            ResultColumn.of(
                "fitted", _("Fitted"), assessment.expected.value[seen.index, seen.time]
            ),
            ResultColumn.of("residual", _("Residual"), assessment.residuals[seen.index, seen.time]),
        ),
        _("The residual is ln(observed/fitted)."),
    )
