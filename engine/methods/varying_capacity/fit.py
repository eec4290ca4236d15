"""Fits the regression, works out the yearly capacity and says what they show."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from engine.arrays import Floats
from engine.errors import Place
from engine.method import Inputs
from engine.methods.catch_curve import outputs
from engine.methods.catch_curve.charts import catch_chart, fit_charts, production_chart
from engine.methods.catch_curve.history import stock_history
from engine.methods.catch_curve.notes import TRY_PRODUCTION, judged, without_advice
from engine.methods.catch_curve.regression import CatchCurve, bootstrap, estimate
from engine.methods.catch_curve.series import SERIES, Series, read_series
from engine.methods.varying_capacity import charts
from engine.methods.varying_capacity.model import (
    Extrapolation,
    extrapolate,
    iterate_delta,
    with_delta,
    yearly_capacity,
)
from engine.progress import Progress
from engine.result import Estimate, Note, Result, ResultColumn, ResultTable
from engine.settings import Number, Settings
from engine.table_spec import POSITIVE
from engine.wording import amount, exact, figure, percent, spans

DELTA = Number(
    name="delta",
    label="Conversion factor, δ",
    help="Scales the ratio of opening to closing biomass. The data cannot estimate it; 1 is no "
    "conversion.",
    default=1,
    valid=POSITIVE,
)
_ITERATION_ROUNDS = 5


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    progress.report(0, "Fitting the regression")
    series, delta = read_series(inputs[SERIES.name]), settings["delta"]
    curve = bootstrap(series, series.rate, settings)
    if not curve.is_possible[0]:
        return outputs.impossible_result(series, curve, "K")
    if math.log(delta) >= curve.r[0]:
        raise DELTA.refusal(
            f"{exact(delta)} makes the growth rate negative. For these data δ must be below "
            f"{figure(math.exp(curve.r[0]))}"
        )

    progress.report(0.5, "Working out the yearly capacity")
    converted = with_delta(curve, delta).within_limits()
    capacity, fishing = yearly_capacity(series, curve, converted), curve.q[0] * series.effort
    trend = extrapolate(fishing, capacity) if (capacity > 0).all() else None
    estimates = {one.name: one for one in _estimates(series, converted, capacity, trend)}
    estimates["r_squared"] = outputs.r_squared(series, curve)
    years, data = _years_table(series, curve, capacity, fishing), outputs.data_table(series)
    by_delta, iteration = _delta_table(series, curve, delta), _iteration_table(series, delta)
    references = ("MSY", "MSY_mean", "K", "r")
    stock = stock_history(series, curve, converted, references)
    notes = [
        *_delta_notes(curve, converted, delta),
        *_notes(series, capacity, fishing, estimates),
    ]
    result = Result(
        summary=_summary(series, converted, estimates),
        estimates=tuple(estimates.values()),
        tables=(years, data, outputs.statistics_table([years, data]), by_delta, iteration),
        notes=tuple(notes),
        charts=(
            charts.capacity_chart(series, capacity, stock),
            catch_chart(series, estimates["MSY"], estimates["MSY_mean"]),
            charts.virgin_chart(series, capacity, fishing, trend),
            production_chart(series, converted.r[0], converted.capacity[0], {}, "Capacity"),
            *charts.delta_charts(by_delta, iteration, delta),
            *fit_charts(series, curve),
        ),
        stock=stock,
    )
    if trend is None:
        result = without_advice(result, "the carrying capacity comes out negative in some years")
    return judged(result, series, curve, "" if delta == 1 else " with δ = 1")


def _estimates(
    series: Series, converted: CatchCurve, capacity: Floats, trend: Extrapolation | None
) -> tuple[Estimate, ...]:
    r, unit = float(converted.r[0]), series.catch_unit
    mean = float(capacity.mean()) if trend else math.nan
    virgin = float(trend.quadratic(0.0)) if trend else math.nan
    msy = converted.msy if trend else np.array([math.nan])
    return (
        Estimate("MSY_mean", "MSY at the mean capacity", r * mean / 4, unit),
        estimate("MSY", "MSY at the regression's K", msy, unit, headline=True),
        estimate("K", "Carrying capacity, K", converted.capacity, unit, headline=True),
        *outputs.growth_estimates(series, converted.r, converted.q),
        Estimate("K_mean", "Mean of the yearly capacities", mean, unit),
        Estimate("K_virgin", "Capacity with no fishing, from a quadratic", virgin, unit),
        Estimate(
            "K_virgin_linear",
            "Capacity with no fishing, from a straight line",
            float(trend.line(0.0)) if trend else math.nan,
            unit,
        ),
        Estimate(
            "MSY_virgin",
            "MSY at the capacity with no fishing",
            r * virgin / 4 if virgin > 0 else math.nan,
            unit,
        ),
        Estimate(
            "virgin_correlation",
            "Multiple correlation of the quadratic",
            trend.correlation if trend else math.nan,
        ),
    )


def _years_table(
    series: Series, curve: CatchCurve, capacity: Floats, fishing: Floats
) -> ResultTable:
    unit = series.catch_unit
    columns = (
        ResultColumn.of("year", "Year", series.years),
        ResultColumn.of("K", "Carrying capacity", capacity, unit),
        ResultColumn.of("K_unconverted", "With δ = 1", yearly_capacity(series, curve, curve), unit),
        ResultColumn.of("biomass", "Biomass", series.rate / curve.q[0], unit),
        ResultColumn.of("F", "Fishing mortality", fishing, "per year"),
    )
    return ResultTable("years", "The stock by year", columns, "As Table 3 of the paper.")


def _delta_table(series: Series, curve: CatchCurve, delta: float) -> ResultTable:
    deltas = np.union1d(np.arange(2, 21) / 10, [delta])
    deltas = deltas[np.log(deltas) < curve.r[0]]
    family = with_delta(curve.point(), deltas)
    columns = (
        ResultColumn.of("delta", "Conversion factor, δ", deltas),
        ResultColumn.of("r", "Growth rate, r", family.r, "per year"),
        ResultColumn.of("K", "Carrying capacity, K", family.capacity, series.catch_unit),
        ResultColumn.of("MSY", "MSY", family.msy, series.catch_unit),
    )
    caption = "Every row fits the catch rates equally well."
    return ResultTable("delta", "The answer for each conversion factor", columns, caption)


def _iteration_table(series: Series, delta: float) -> ResultTable:
    runs = [
        ResultColumn.of(
            name, f"δ from {figure(start)}", iterate_delta(series, start, _ITERATION_ROUNDS)
        )
        for name, start in (("delta", delta), ("from_half", delta / 2), ("from_quarter", delta / 4))
    ]
    rounds = ResultColumn.of("round", "Round", range(_ITERATION_ROUNDS + 1))
    caption = "The paper's search for δ stays wherever it is started."
    return ResultTable("iteration", "The paper's iteration", (rounds, *runs), caption)


def _notes(
    series: Series, capacity: Floats, fishing: Floats, estimates: Mapping[str, Estimate]
) -> Iterator[Note]:
    if (negative := capacity <= 0).any():
        text = (
            f"The carrying capacity is negative in {spans(series.years[negative])}: the effort was "
            "more than the fitted stock could bear. No advice can rest on this fit. Check the "
            f"effort. {TRY_PRODUCTION}"
        )
        yield Note("serious", "negative-estimate", text, series.table.place(series.inner[negative]))
        return
    quadratic, line = (
        amount(estimates[name].value, series.catch_unit) for name in ("K_virgin", "K_virgin_linear")
    )
    text = (
        "The capacity with no fishing is a long extrapolation, since fishing mortality was never "
        f"below {figure(fishing.min(), 2)}. A quadratic gives {quadratic} and a straight line "
        f"{line}. Do not base a quota on it."
    )
    yield Note("warning", "virgin-extrapolated", text, Place(chart="virgin"))


def _delta_notes(curve: CatchCurve, converted: CatchCurve, delta: float) -> Iterator[Note]:
    if delta != 1:
        text = (
            f"δ = {exact(delta)} is your assumption: every δ fits the data equally well. It makes "
            f"MSY {figure((converted.r[0] / curve.r[0]) ** 2)} times what it is with δ = 1. Use 1 "
            "unless you have evidence from outside these data."
        )
        yield Note("warning", "delta-assumed", text, Place(chart="msy_by_delta"))


def _summary(series: Series, converted: CatchCurve, estimates: Mapping[str, Estimate]) -> str:
    table, unit = series.table, series.catch_unit
    msy, at_mean = (amount(estimates[name].value, unit) for name in ("MSY", "MSY_mean"))
    share = table["catch"][-1] / table["effort"][-1] / converted.intercept[0]
    return (
        f"In {table.years[-1]} the stock was at {percent(share)} of its carrying capacity. It can "
        f"yield {msy} a year ({at_mean} at the mean of the yearly capacities), against a catch of "
        f"{amount(table['catch'][-1], unit)}."
    )
