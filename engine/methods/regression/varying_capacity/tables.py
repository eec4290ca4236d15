"""The summary, estimates and tables of the varying-capacity method."""

import math
from collections.abc import Mapping

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.methods.regression.common.data import Series
from engine.methods.regression.common.model import CatchCurve, estimate
from engine.methods.regression.common.tables import growth_estimates
from engine.methods.regression.varying_capacity.model import (
    Extrapolation,
    iterate_delta,
    with_delta,
    yearly_capacity,
)
from engine.text.message import _
from engine.text.wording import amount, figure, percent

_ITERATION_ROUNDS = 5


def all_estimates(
    series: Series, converted: CatchCurve, capacity: Floats, trend: Extrapolation | None
) -> tuple[Estimate, ...]:
    r, unit = float(converted.r[0]), series.catch_unit
    mean = float(capacity.mean()) if trend else math.nan
    virgin = float(trend.quadratic(0.0)) if trend else math.nan
    msy = converted.msy if trend else np.array([math.nan])
    return (
        Estimate("MSY_mean", _("MSY at the mean capacity"), r * mean / 4, unit),
        estimate("MSY", _("MSY at the regression's K"), msy, unit, headline=True),
        estimate("K", _("Carrying capacity, K"), converted.capacity, unit, headline=True),
        *growth_estimates(series, converted.r, converted.q),
        Estimate("K_mean", _("Mean of the yearly capacities"), mean, unit),
        Estimate("K_virgin", _("Capacity with no fishing, from a quadratic"), virgin, unit),
        Estimate(
            "K_virgin_linear",
            _("Capacity with no fishing, from a straight line"),
            float(trend.line(0.0)) if trend else math.nan,
            unit,
        ),
        Estimate(
            "MSY_virgin",
            _("MSY at the capacity with no fishing"),
            r * virgin / 4 if virgin > 0 else math.nan,
            unit,
        ),
        Estimate(
            "virgin_correlation",
            _("Multiple correlation of the quadratic"),
            trend.correlation if trend else math.nan,
        ),
    )


def years_table(
    series: Series, curve: CatchCurve, capacity: Floats, fishing: Floats
) -> ResultTable:
    unit = series.catch_unit
    columns = (
        ResultColumn.years(series.years),
        ResultColumn.of("K", _("Carrying capacity"), capacity, unit),
        ResultColumn.of(
            "K_unconverted", _("With δ = 1"), yearly_capacity(series, curve, curve), unit
        ),
        ResultColumn.of("biomass", _("Biomass"), series.rate / curve.q[0], unit),
        ResultColumn.of("F", _("Fishing mortality"), fishing, _("per year")),
    )
    return ResultTable("years", _("The stock by year"), columns, _("As Table 3 of the paper."))


def delta_table(series: Series, curve: CatchCurve, delta: float) -> ResultTable:
    deltas = np.union1d(np.arange(2, 21) / 10, [delta])
    deltas = deltas[np.log(deltas) < curve.r[0]]
    family = with_delta(curve.point(), deltas)
    columns = (
        ResultColumn.of("delta", _("Conversion factor, δ"), deltas),
        ResultColumn.of("r", _("Growth rate, r"), family.r, _("per year")),
        ResultColumn.of("K", _("Carrying capacity, K"), family.capacity, series.catch_unit),
        ResultColumn.of("MSY", _("MSY"), family.msy, series.catch_unit),
    )
    caption = _("Every row fits the catch rates equally well.")
    return ResultTable("delta", _("The answer for each conversion factor"), columns, caption)


def iteration_table(series: Series, delta: float) -> ResultTable:
    runs = [
        ResultColumn.of(
            name,
            _("δ from {start}", start=figure(start)),
            iterate_delta(series, start, _ITERATION_ROUNDS),
        )
        for name, start in (("delta", delta), ("from_half", delta / 2), ("from_quarter", delta / 4))
    ]
    rounds = ResultColumn.of("round", _("Round"), range(_ITERATION_ROUNDS + 1))
    caption = _("The paper's search for δ stays wherever it is started.")
    return ResultTable("iteration", _("The paper's iteration"), (rounds, *runs), caption)


def summary(series: Series, converted: CatchCurve, estimates: Mapping[str, Estimate]) -> str:
    table, unit = series.table, series.catch_unit
    msy, at_mean = (amount(estimates[name].value, unit) for name in ("MSY", "MSY_mean"))
    share = table["catch"][-1] / table["effort"][-1] / converted.intercept[0]
    return _(
        "In {last_year} the stock was at {share} of its carrying capacity. It can yield {msy} a "
        "year ({at_mean} at the mean of the yearly capacities), against a catch of {catch}.",
        last_year=table.years[-1],
        share=percent(share),
        msy=msy,
        at_mean=at_mean,
        catch=amount(table["catch"][-1], unit),
    )
