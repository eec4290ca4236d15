"""What the user should know of a two-step fit."""

from collections.abc import Iterator

from engine.core.errors import Place
from engine.core.result import Estimate, Note, ResultTable
from engine.methods.regression.common.data import Series
from engine.methods.regression.common.model import CatchCurve
from engine.methods.regression.common.notes import TRY_PRODUCTION
from engine.methods.regression.two_step.settings import RESPONSE
from engine.text.message import _
from engine.text.wording import amount, figure, sentences, spans

# Our choices: the ratio at which two runs' MSY disagree, and a margin for rounding.
_RESPONSES_DIFFER_BEYOND = 1.25
_YIELDS_DIFFER_BEYOND = 1.02


def response_notes(curves: dict[str, CatchCurve]) -> Iterator[Note]:
    opening, annual = curves["opening"].r[0], curves["annual"].r[0]
    agree = 1 / _RESPONSES_DIFFER_BEYOND < opening / annual < _RESPONSES_DIFFER_BEYOND
    if not agree and max(opening, annual) > 0:
        text = _(
            "The growth rate depends on a detail: it is {opening} from the catch rate at the "
            "start of the year, but {annual} from the year's own. The data cannot say which is "
            "right, so look at both before you advise.",
            opening=figure(opening),
            annual=figure(annual),
        )
        yield Note("warning", "response-matters", text, Place(setting=RESPONSE.name))


def fit_notes(series: Series, years: ResultTable, estimates: dict[str, Estimate]) -> Iterator[Note]:
    a, unit = years["a"], series.catch_unit
    if (a <= 0).any():
        text = sentences(
            _(
                "The relative biomass is negative in {years}, which no stock can be: the effort "
                "was more than the fitted stock could sustain. No advice can rest on this fit. "
                "Check the effort.",
                years=spans(series.years[a <= 0]),
            ),
            TRY_PRODUCTION,
        )
        yield Note("serious", "negative-estimate", text, series.table.place(series.inner[a <= 0]))
    if (a > 1).any():
        text = _(
            "The stock is above its carrying capacity in {years}, where the catch rate fell "
            "faster than fishing can explain. Check the catch and effort there.",
            years=spans(series.years[a > 1]),
        )
        yield Note("warning", "above-capacity", text, series.table.place(series.inner[a > 1]))
    regression_msy = estimates["MSY_regression"].value
    if estimates["Y_e"].value > _YIELDS_DIFFER_BEYOND * regression_msy:
        text = _(
            "The second step raises the carrying capacity from the regression's {biomass_scale} "
            "to {k}, which Schaefer's model does not call for. Without it the most that the stock "
            "can yield is {regression_msy}, the more cautious figure.",
            biomass_scale=amount(estimates["biomass_scale"].value, unit),
            k=amount(estimates["K"].value, unit),
            regression_msy=amount(regression_msy, unit),
        )
        yield Note("warning", "second-step-raises-yield", text, Place(chart="catch"))
