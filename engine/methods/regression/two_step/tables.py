"""The summary, estimates and tables of the two-step method."""

import numpy as np

from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.methods.regression.common.data import Series
from engine.methods.regression.common.model import CatchCurve, estimate
from engine.methods.regression.common.tables import growth_estimates, r_squared
from engine.methods.regression.two_step.model import SecondStep
from engine.methods.regression.two_step.settings import RESPONSE
from engine.text.wording import amount, joined, percent

_BALANCED_WITHIN = 0.05


def years_table(series: Series, curve: CatchCurve, step: SecondStep) -> ResultTable:
    a = step.relative_biomass[0]
    production, fishing = curve.r[0] * (1 - a), curve.q[0] * series.effort
    columns = (
        ResultColumn.years(series.years),
        ResultColumn.of("a", "Relative biomass, a", a),
        ResultColumn.of("mean_a", "Mean a from this year", step.running_mean[0]),
        ResultColumn.of("cv", "Its C.V.", step.running_cv[0]),
        ResultColumn.of("m", "Net production, m", production, "per year"),
        ResultColumn.of("F", "Fishing mortality, F", fishing, "per year"),
        ResultColumn.of("d", "Balance, m − F", production - fishing, "per year"),
    )
    return ResultTable("years", "The stock by year", columns, "As Table 2 of the paper.")


def all_estimates(
    series: Series, curve: CatchCurve, step: SecondStep, years: ResultTable
) -> tuple[Estimate, ...]:
    """The equilibrium is F = r/3, B = K/3 and Y = rK/9."""
    r, capacity, unit, first = curve.r, step.capacity, series.catch_unit, step.first[0]
    steady = {name: float(years[name][first:].mean()) for name in ("a", "m", "F", "d")}
    correlation = float(np.corrcoef(years["F"], years["m"])[0, 1])
    return (
        estimate("Y_e", "Equilibrium yield", r * capacity / 9, unit, headline=True),
        estimate("K", "Carrying capacity, K", capacity, unit, headline=True),
        *growth_estimates(series, r, curve.q),
        estimate("biomass_scale", "The regression's carrying capacity", curve.capacity, unit),
        estimate("B_e", "Equilibrium biomass", capacity / 3, unit),
        estimate("F_e", "Equilibrium fishing mortality", r / 3, "per year"),
        estimate("X_e", "Equilibrium effort", r / 3 / curve.q, series.effort_unit),
        estimate("MSY_regression", "MSY from the regression alone", curve.msy, unit),
        Estimate("first_stable_year", "First stable year", int(series.years[first]), whole=True),
        Estimate("a_stable", "Mean relative biomass in the stable years", steady["a"]),
        Estimate("m_stable", "Mean net production in the stable years", steady["m"], "per year"),
        Estimate("F_stable", "Mean fishing mortality in the stable years", steady["F"], "per year"),
        Estimate("d_stable", "Mean balance in the stable years", steady["d"], "per year"),
        Estimate("F_m_correlation", "Correlation of fishing and net production", correlation),
        r_squared(series, curve),
    )


def responses_table(series: Series, curves: dict[str, CatchCurve]) -> ResultTable:
    fits = curves.values()
    columns = (
        ResultColumn.of("response", "Catch rate", curves, display=RESPONSE.words.values()),
        ResultColumn.of("r", "r", [fit.r[0] for fit in fits], "per year"),
        ResultColumn.of(
            "q", "q", [fit.q[0] for fit in fits], joined("/", ("1", series.effort_unit))
        ),
        ResultColumn.of(
            "biomass_scale",
            "Regression's capacity",
            [f.capacity[0] for f in fits],
            series.catch_unit,
        ),
    )
    return ResultTable("responses", "The first step, done both ways", columns)


def summary(series: Series, years: ResultTable, equilibrium: Estimate) -> str:
    balance, table = years["d"][-1], series.table
    took = (
        "Fishing took more than it produced."
        if balance < 0
        else "Fishing took less than it produced."
    )
    if abs(balance) < _BALANCED_WITHIN:
        took = "Fishing took about as much as it produced."
    return f"In {series.years[-1]} the stock was at {percent(years['a'][-1])} of its carrying capacity. {took} The equilibrium yield is {amount(equilibrium.value, equilibrium.unit)}, against a catch of {amount(table['catch'][-1], equilibrium.unit)} in {table.years[-1]}."
