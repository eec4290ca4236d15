"""Fits the two steps, and puts the result together."""

from dataclasses import replace

import numpy as np

from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Estimate, Result
from engine.core.settings import Settings
from engine.methods.regression.common.data import SERIES, read_series
from engine.methods.regression.common.fit import stock_history
from engine.methods.regression.common.model import bootstrap, evenly, regress
from engine.methods.regression.common.notes import judged, without_advice
from engine.methods.regression.common.tables import data_table, impossible_result, statistics_table
from engine.methods.regression.two_step.charts import two_step_charts
from engine.methods.regression.two_step.model import second_step
from engine.methods.regression.two_step.notes import fit_notes, response_notes
from engine.methods.regression.two_step.tables import (
    all_estimates,
    responses_table,
    summary,
    years_table,
)
from engine.text.message import _

_EQUILIBRIUM = ("Y_e", "B_e", "F_e", "X_e")


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    progress.report(0, _("Fitting the regression"))
    series = read_series(inputs[SERIES.name])
    responses = {"opening": series.opening_rate, "annual": series.rate}
    curves = {name: regress(series, y, evenly(series)) for name, y in responses.items()}
    fitted = bootstrap(series, responses[settings["response"]], settings)
    both = responses_table(series, curves)
    notes = list(response_notes(curves))
    if not fitted.is_possible[0]:
        result = impossible_result(series, fitted, "biomass_scale")
        return replace(result, tables=(*result.tables, both), notes=(*result.notes, *notes))

    progress.report(0.5, _("Finding the steadiest years"))
    curve = fitted.within_limits()
    step = second_step(series, curve)
    years, data = years_table(series, curve, step), data_table(series)
    is_negative = (years["a"] <= 0).any()
    estimates = {one.name: one for one in all_estimates(series, curve, step, years)}
    if is_negative:
        estimates |= {name: Estimate(name, estimates[name].label, np.nan) for name in _EQUILIBRIUM}
    notes += fit_notes(series, years, estimates)
    references = (*_EQUILIBRIUM, "K", "r", "MSY_regression", "biomass_scale")
    stock = stock_history(series, fitted, curve, references)
    result = Result(
        summary=summary(series, years, estimates),
        estimates=tuple(estimates.values()),
        tables=(years, data, statistics_table([years, data]), both),
        notes=tuple(notes),
        charts=two_step_charts(series, curve, stock, years, estimates),
        stock=stock,
    )
    if is_negative:
        result = without_advice(result, _("The biomass is negative in some years."))
    return judged(result, series, fitted)
