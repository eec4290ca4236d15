"""What the user should know of a two-step fit."""

from collections.abc import Iterator

from engine.core.errors import Place
from engine.core.result import Estimate, Note, ResultTable
from engine.methods.regression.common.data import Series
from engine.methods.regression.common.model import CatchCurve
from engine.methods.regression.common.notes import TRY_PRODUCTION
from engine.methods.regression.two_step.settings import RESPONSE
from engine.text.wording import amount, figure, spans

_RESPONSES_DIFFER_BEYOND = 1.25
_YIELDS_DIFFER_BEYOND = 1.02


def response_notes(curves: dict[str, CatchCurve]) -> Iterator[Note]:
    opening, annual = curves["opening"].r[0], curves["annual"].r[0]
    agree = 1 / _RESPONSES_DIFFER_BEYOND < opening / annual < _RESPONSES_DIFFER_BEYOND
    if not agree and max(opening, annual) > 0:
        text = f"The growth rate depends on a detail: it is {figure(opening)} from the catch rate at the start of the year, but {figure(annual)} from the year's own. The data cannot say which is right, so look at both before you advise."
        yield Note("warning", "response-matters", text, Place(setting=RESPONSE.name))


def fit_notes(series: Series, years: ResultTable, estimates: dict[str, Estimate]) -> Iterator[Note]:
    a, unit = years["a"], series.catch_unit
    if (a <= 0).any():
        text = f"The relative biomass is negative in {spans(series.years[a <= 0])}, which no stock can be: the effort was more than the fitted stock could sustain. No advice can rest on this fit. Check the effort. {TRY_PRODUCTION}"
        yield Note("serious", "negative-estimate", text, series.table.place(series.inner[a <= 0]))
    if (a > 1).any():
        text = f"The stock is above its carrying capacity in {spans(series.years[a > 1])}, where the catch rate fell faster than fishing can explain. Check the catch and effort there."
        yield Note("warning", "above-capacity", text, series.table.place(series.inner[a > 1]))
    regression_msy = estimates["MSY_regression"].value
    if estimates["Y_e"].value > _YIELDS_DIFFER_BEYOND * regression_msy:
        text = f"The second step raises the carrying capacity from the regression's {amount(estimates['biomass_scale'].value, unit)} to {amount(estimates['K'].value, unit)}, which Schaefer's model does not call for. Without it the most that the stock can yield is {amount(regression_msy, unit)}, the more cautious figure."
        yield Note("warning", "second-step-raises-yield", text, Place(chart="catch"))
