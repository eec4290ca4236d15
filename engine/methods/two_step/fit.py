"""Fits the two steps and says what they show."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.errors import Place
from engine.method import Inputs
from engine.methods.catch_curve import outputs
from engine.methods.catch_curve.history import stock_history
from engine.methods.catch_curve.notes import TRY_PRODUCTION, judged, without_advice
from engine.methods.catch_curve.regression import CatchCurve, bootstrap, estimate, evenly, regress
from engine.methods.catch_curve.series import SERIES, Series, read_series
from engine.methods.two_step.charts import two_step_charts
from engine.methods.two_step.model import SecondStep, second_step
from engine.progress import Progress
from engine.result import Estimate, Note, Result, ResultColumn, ResultTable
from engine.settings import Choice, Settings
from engine.wording import amount, figure, percent, spans

RESPONSE = Choice(
    name="response",
    label="Catch rate to regress",
    help="The paper's printed estimates come from the catch rate at the start of the year. "
    "Its equation 5 asks for the year's own.",
    default="opening",
    words={
        "opening": "Start of the year, as printed",
        "annual": "The year's own, as in equation 5",
    },
)
_RESPONSES_DIFFER_BEYOND = 1.25
_YIELDS_DIFFER_BEYOND = 1.02
_BALANCED_WITHIN = 0.05
_EQUILIBRIUM = ("Y_e", "B_e", "F_e", "X_e")


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    progress.report(0, "Fitting the regression")
    series = read_series(inputs[SERIES.name])
    responses = {"opening": series.opening_rate, "annual": series.rate}
    curves = {name: regress(series, y, evenly(series)) for name, y in responses.items()}
    fitted = bootstrap(series, responses[settings["response"]], settings)
    both = _responses_table(series, curves)
    notes = list(_response_notes(curves))
    if not fitted.is_possible[0]:
        result = outputs.impossible_result(series, fitted, "biomass_scale")
        return replace(result, tables=(*result.tables, both), notes=(*result.notes, *notes))

    progress.report(0.5, "Finding the steadiest years")
    curve = fitted.within_limits()
    step = second_step(series, curve)
    years, data = _years_table(series, curve, step), outputs.data_table(series)
    is_negative = (years["a"] <= 0).any()
    estimates = {one.name: one for one in _estimates(series, curve, step, years)}
    if is_negative:
        estimates |= {name: Estimate(name, estimates[name].label, np.nan) for name in _EQUILIBRIUM}
    notes += _notes(series, years, estimates)
    references = (*_EQUILIBRIUM, "K", "r", "MSY_regression", "biomass_scale")
    stock = stock_history(series, fitted, curve, references)
    result = Result(
        summary=_summary(series, years, estimates["Y_e"]),
        estimates=tuple(estimates.values()),
        tables=(years, data, outputs.statistics_table([years, data]), both),
        notes=tuple(notes),
        charts=two_step_charts(series, curve, stock, years, estimates),
        stock=stock,
    )
    if is_negative:
        result = without_advice(result, "the biomass comes out negative in some years")
    return judged(result, series, fitted)


def _years_table(series: Series, curve: CatchCurve, step: SecondStep) -> ResultTable:
    a = step.relative_biomass[0]
    production, fishing = curve.r[0] * (1 - a), curve.q[0] * series.effort
    columns = (
        ResultColumn.of("year", "Year", series.years),
        ResultColumn.of("a", "Relative biomass, a", a),
        ResultColumn.of("mean_a", "Mean a from this year", step.running_mean[0]),
        ResultColumn.of("cv", "Its C.V.", step.running_cv[0]),
        ResultColumn.of("m", "Net production, m", production, "per year"),
        ResultColumn.of("F", "Fishing mortality, F", fishing, "per year"),
        ResultColumn.of("d", "Balance, m − F", production - fishing, "per year"),
    )
    return ResultTable("years", "The stock by year", columns, "As Table 2 of the paper.")


def _estimates(
    series: Series, curve: CatchCurve, step: SecondStep, years: ResultTable
) -> tuple[Estimate, ...]:
    """The equilibrium is F = r/3, B = K/3 and Y = rK/9."""
    r, capacity, unit, first = curve.r, step.capacity, series.catch_unit, step.first[0]
    steady = {name: float(years[name][first:].mean()) for name in ("a", "m", "F", "d")}
    correlation = float(np.corrcoef(years["F"], years["m"])[0, 1])
    return (
        estimate("Y_e", "Equilibrium yield", r * capacity / 9, unit, headline=True),
        estimate("K", "Carrying capacity, K", capacity, unit, headline=True),
        *outputs.growth_estimates(series, r, curve.q),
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
        outputs.r_squared(series, curve),
    )


def _responses_table(series: Series, curves: dict[str, CatchCurve]) -> ResultTable:
    fits = curves.values()
    columns = (
        ResultColumn.of("response", "Catch rate", curves, display=RESPONSE.words.values()),
        ResultColumn.of("r", "r", [fit.r[0] for fit in fits], "per year"),
        ResultColumn.of("q", "q", [fit.q[0] for fit in fits], f"1/{series.effort_unit}"),
        ResultColumn.of(
            "biomass_scale",
            "Regression's capacity",
            [f.capacity[0] for f in fits],
            series.catch_unit,
        ),
    )
    return ResultTable("responses", "The first step, done both ways", columns)


def _response_notes(curves: dict[str, CatchCurve]) -> Iterator[Note]:
    opening, annual = curves["opening"].r[0], curves["annual"].r[0]
    agree = 1 / _RESPONSES_DIFFER_BEYOND < opening / annual < _RESPONSES_DIFFER_BEYOND
    if not agree and max(opening, annual) > 0:
        text = (
            f"The growth rate depends on a detail: it is {figure(opening)} from the catch rate at "
            f"the start of the year, but {figure(annual)} from the year's own. The data cannot say "
            "which is right, so look at both before you advise."
        )
        yield Note("warning", "response-matters", text, Place(setting=RESPONSE.name))


def _notes(series: Series, years: ResultTable, estimates: dict[str, Estimate]) -> Iterator[Note]:
    a, unit = years["a"], series.catch_unit
    if (a <= 0).any():
        text = (
            f"The relative biomass is negative in {spans(series.years[a <= 0])}, which no stock "
            "can be: the effort was more than the fitted stock could bear. No advice can rest on "
            f"this fit. Check the effort. {TRY_PRODUCTION}"
        )
        yield Note("serious", "negative-estimate", text, series.table.place(series.inner[a <= 0]))
    if (a > 1).any():
        text = (
            f"The stock is above its carrying capacity in {spans(series.years[a > 1])}, where the "
            "catch rate fell faster than fishing can explain. Check the catch and effort there."
        )
        yield Note("warning", "above-capacity", text, series.table.place(series.inner[a > 1]))
    regression_msy = estimates["MSY_regression"].value
    if estimates["Y_e"].value > _YIELDS_DIFFER_BEYOND * regression_msy:
        text = (
            "The second step raises the carrying capacity from the regression's "
            f"{amount(estimates['biomass_scale'].value, unit)} to "
            f"{amount(estimates['K'].value, unit)}, which Schaefer's model does not call for. "
            f"Without it the most that the stock can yield is {amount(regression_msy, unit)}, the "
            "more cautious figure."
        )
        yield Note("warning", "second-step-raises-yield", text, Place(chart="catch"))


def _summary(series: Series, years: ResultTable, equilibrium: Estimate) -> str:
    balance, table = years["d"][-1], series.table
    took = "more than" if balance < 0 else "less than"
    if abs(balance) < _BALANCED_WITHIN:
        took = "about as much as"
    return (
        f"In {series.years[-1]} the stock was at {percent(years['a'][-1])} of its carrying "
        f"capacity, and fishing took {took} "
        f"it produced. The equilibrium yield is {amount(equilibrium.value, equilibrium.unit)}, "
        f"against a catch of {amount(table['catch'][-1], equilibrium.unit)} in {table.years[-1]}."
    )
