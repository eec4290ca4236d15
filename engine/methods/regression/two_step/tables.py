"""The summary, estimates and tables of the two-step method."""

from collections.abc import Mapping

import numpy as np

from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.methods.regression.common.data import Series
from engine.methods.regression.common.model import CatchCurve, estimate
from engine.methods.regression.common.tables import growth_estimates, r_squared
from engine.methods.regression.two_step.model import SecondStep
from engine.methods.regression.two_step.settings import RESPONSE
from engine.text.message import _
from engine.text.wording import amount, joined, percent, sentences

_BALANCED_WITHIN = 0.05


def years_table(series: Series, curve: CatchCurve, step: SecondStep) -> ResultTable:
    a = step.relative_biomass[0]
    production, fishing = curve.r[0] * (1 - a), curve.q[0] * series.effort
    columns = (
        ResultColumn.years(series.years),
        ResultColumn.of("a", _("Relative biomass, a"), a),
        ResultColumn.of("mean_a", _("Mean a from this year"), step.running_mean[0]),
        ResultColumn.of("cv", _("Its C.V."), step.running_cv[0]),
        ResultColumn.of("m", _("Net production, m"), production, _("per year")),
        ResultColumn.of("F", _("Fishing mortality, F"), fishing, _("per year")),
        ResultColumn.of("d", _("Balance, m − F"), production - fishing, _("per year")),
    )
    return ResultTable("years", _("The stock by year"), columns, _("As Table 2 of the paper."))


def all_estimates(
    series: Series, curve: CatchCurve, step: SecondStep, years: ResultTable
) -> tuple[Estimate, ...]:
    """The equilibrium is F = r/3, B = K/3 and Y = rK/9."""
    r, capacity, unit, first = curve.r, step.capacity, series.catch_unit, step.first[0]
    steady = {name: float(years[name][first:].mean()) for name in ("a", "m", "F", "d")}
    correlation = float(np.corrcoef(years["F"], years["m"])[0, 1])
    return (
        estimate("Y_e", _("Equilibrium yield"), r * capacity / 9, unit, headline=True),
        estimate("K", _("Carrying capacity, K"), capacity, unit, headline=True),
        *growth_estimates(series, r, curve.q),
        estimate("biomass_scale", _("The regression's carrying capacity"), curve.capacity, unit),
        estimate("B_e", _("Equilibrium biomass"), capacity / 3, unit),
        estimate("F_e", _("Equilibrium fishing mortality"), r / 3, _("per year")),
        estimate("X_e", _("Equilibrium effort"), r / 3 / curve.q, series.effort_unit),
        estimate("MSY_regression", _("MSY from the regression alone"), curve.msy, unit),
        Estimate("first_stable_year", _("First stable year"), int(series.years[first]), whole=True),
        Estimate("a_stable", _("Mean relative biomass in the stable years"), steady["a"]),
        Estimate(
            "m_stable", _("Mean net production in the stable years"), steady["m"], _("per year")
        ),
        Estimate(
            "F_stable", _("Mean fishing mortality in the stable years"), steady["F"], _("per year")
        ),
        Estimate("d_stable", _("Mean balance in the stable years"), steady["d"], _("per year")),
        Estimate("F_m_correlation", _("Correlation of fishing and net production"), correlation),
        r_squared(series, curve),
    )


def responses_table(series: Series, curves: dict[str, CatchCurve]) -> ResultTable:
    fits = curves.values()
    columns = (
        ResultColumn.of("response", _("Catch rate"), curves, display=RESPONSE.words.values()),
        ResultColumn.of("r", "r", [fit.r[0] for fit in fits], _("per year")),
        ResultColumn.of(
            "q", "q", [fit.q[0] for fit in fits], joined("/", ("1", series.effort_unit))
        ),
        ResultColumn.of(
            "biomass_scale",
            _("Regression's capacity"),
            [f.capacity[0] for f in fits],
            series.catch_unit,
        ),
    )
    return ResultTable("responses", _("The first step, done both ways"), columns)


def summary(series: Series, years: ResultTable, estimates: Mapping[str, Estimate]) -> str:
    """Each step has its own capacity, and the charts show both."""
    equilibrium, share = estimates["Y_e"], years["a"][-1]
    first, second = estimates["biomass_scale"].value, estimates["K"].value
    balance, table = years["d"][-1], series.table
    took = (
        _("Fishing took more than it produced.")
        if balance < 0
        else _("Fishing took less than it produced.")
    )
    if abs(balance) < _BALANCED_WITHIN:
        took = _("Fishing took about as much as it produced.")
    return sentences(
        _(
            "In {last_year} the stock was at {share} of the regression's capacity, which is "
            "{share_of_k} of the second step's K.",
            last_year=series.years[-1],
            share=percent(share),
            share_of_k=percent(share * first / second),
        ),
        took,
        _(
            "The equilibrium yield is {equilibrium}, against a catch of {catch} in {last_year}.",
            equilibrium=amount(equilibrium.value, equilibrium.unit),
            catch=amount(table["catch"][-1], equilibrium.unit),
            last_year=table.years[-1],
        ),
    )
