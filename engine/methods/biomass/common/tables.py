"""The summary, estimates and tables that both methods give."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.core.stock import Trajectory
from engine.methods.biomass.common.data.series import Series
from engine.methods.biomass.common.fit import Assessment, Histories
from engine.methods.biomass.common.notes import WIDE_RATIO
from engine.text.wording import amount, chance, figure, percent

_LIKELIHOODS = (
    (0.9, "is very likely"),
    (2 / 3, "is probably"),
    (1 / 3, "may or may not be"),
    (0.1, "is probably not"),
    (0, "is very unlikely to be"),
)


@dataclass(frozen=True)
class Measure:
    """A number that each of a batch of histories has."""

    name: str
    label: str
    unit: str
    of: Callable[[Histories], Floats]
    headline: bool = False


def measures(series: Series) -> tuple[Measure, ...]:
    unit, last, rate = series.unit, series.years[-1], "per year"
    return (
        Measure("MSY", "Maximum sustainable yield", unit, lambda s: s.curve.msy, True),
        Measure(
            "B_over_Bmsy", f"B/Bmsy, end of {last}", "", lambda s: s.relative_biomass[-1], True
        ),
        Measure("F_over_Fmsy", f"F/Fmsy in {last}", "", lambda s: s.relative_fishing[-1], True),
        Measure("Bmsy", "Biomass for MSY, Bmsy", unit, lambda s: s.curve.bmsy),
        Measure("Fmsy", "Fishing for MSY, Fmsy", rate, lambda s: s.curve.fmsy),
        Measure("r", "Growth rate, r", rate, lambda s: s.curve.r),
        Measure("K", "Carrying capacity, K", unit, lambda s: s.curve.capacity),
        Measure("biomass_end", f"Biomass, end of {last}", unit, lambda s: s.biomass[-1]),
        Measure("depletion_last", f"B/K, start of {last}", "", lambda s: _depletion(s, -2)),
        Measure(
            "initial_depletion", f"B/K, start of {series.years[0]}", "", lambda s: _depletion(s, 0)
        ),
        Measure("replacement_yield", f"Surplus production in {last + 1}", unit, _next_surplus),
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
        return f"This fit cannot say how the stock is doing. {fault}"
    stock, series, msy = assessment.stock, assessment.series, estimates["MSY"]
    biomass, fishing = estimates["B_over_Bmsy"].value, estimates["F_over_Fmsy"].value
    opening = "The stock" if stock.status_draws is None else f"{_verdict(stock.status_draws)} It"
    spread = f" ({msy.shown_interval()})" if msy.has_interval else ""
    best = amount(msy.value, msy.unit)
    about = f"about {best} a year{spread}"
    if msy.high > WIDE_RATIO * msy.low:
        about = f"poorly known: it is put at {best} a year, but may be {msy.shown_interval()}"
    return (
        f"{opening} ended {stock.last_year} at {percent(biomass)} of the size that "
        f"gives the maximum sustainable yield. That yield is {about}. The last catch was "
        f"{amount(series.catch[-1], series.unit)}, with fishing at {percent(fishing)} of Fmsy."
    )


def _verdict(draws: Floats) -> str:
    overfished, overfishing = (draws[:, 0] < 1).mean(), (draws[:, 1] > 1).mean()
    return (
        f"The stock {_likelihood(overfished)} overfished ({chance(overfished)} chance that it "
        f"is), and {_likelihood(overfishing)} being fished too hard ({chance(overfishing)})."
    )


def _likelihood(share: float) -> str:
    return next(words for least, words in _LIKELIHOODS if share >= least)


def range_words(low: float, high: float, unit: str) -> str:
    if np.isinf(high):
        return f"{amount(low, unit)} upwards" if low > 0 else "almost nothing upwards"
    return f"{figure(low) if low > 0 else 'almost nothing'} to {amount(high, unit)}"


def result_tables(assessment: Assessment) -> tuple[ResultTable, ...]:
    return _years_table(assessment), _indices_table(assessment), _fit_table(assessment)


def _years_table(assessment: Assessment) -> ResultTable:
    stock = assessment.stock
    years = stock.biomass.years

    def columns(name: str, label: str, path: Trajectory | None) -> Iterator[ResultColumn]:
        assert path is not None
        for suffix, words, values in (
            ("", "", path.value),
            ("_q05", ", lower 5%", path.low),
            ("_q95", ", upper 95%", path.high),
        ):
            if values is not None:
                cells = np.append(values, [np.nan] * (len(years) - len(values)))
                yield ResultColumn.of(name + suffix, label + words, cells, path.unit)

    return ResultTable(
        "years",
        "The stock by year",
        (
            ResultColumn.of("year", "Year", years),
            *columns("catch", "Catch", stock.catch),
            *columns("biomass", "Biomass", stock.biomass),
            *columns("B_over_Bmsy", "B/Bmsy", stock.relative_biomass),
            *columns("F", "F", stock.fishing),
            *columns("F_over_Fmsy", "F/Fmsy", stock.relative_fishing),
        ),
        f"Biomass is at the start of the year. F is the {assessment.fishing_label.lower()}.",
    )


def _indices_table(assessment: Assessment) -> ResultTable:
    indices = assessment.series.indices
    catchability = assessment.spread(lambda stocks: stocks.catchability).value
    spread = np.sqrt(np.nanmean(assessment.residuals**2, axis=1))
    names, labels = [one.name for one in indices], [one.label for one in indices]
    return ResultTable(
        "indices",
        "Indices",
        (
            ResultColumn.of("index", "Index", names, display=labels),
            ResultColumn.of("count", "Values", [int(one.seen.sum()) for one in indices]),
            ResultColumn.of("q", "Catchability, q", catchability),
            ResultColumn.of("rmse", "Typical residual", spread),
        ),
        "Catchability is the index divided by the biomass. The typical residual is the root mean "
        "square of ln(observed/fitted): 0.2 is about 20%.",
    )


def _fit_table(assessment: Assessment) -> ResultTable:
    series = assessment.series
    seen = series.observations
    indices = [series.indices[number] for number in seen.index]
    observed = np.array([index.values for index in series.indices])
    return ResultTable(
        "index_fit",
        "Fit to the indices",
        (
            ResultColumn.of(
                "index", "Index", [i.name for i in indices], display=[i.label for i in indices]
            ),
            ResultColumn.of("year", "Year", series.years[seen.time]),
            ResultColumn.of("observed", "Observed", observed[seen.index, seen.time]),
            ResultColumn.of("fitted", "Fitted", assessment.expected.value[seen.index, seen.time]),
            ResultColumn.of("residual", "Residual", assessment.residuals[seen.index, seen.time]),
        ),
        "The residual is ln(observed/fitted).",
    )
