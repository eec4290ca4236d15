"""Refits for the diagnostics. Each starts from the fit to all the data."""

from collections.abc import Sequence
from dataclasses import replace

from engine.core.errors import NoSolution
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.stock import Omission, Stock
from engine.methods.age.common.fit.history import index_fits, stock_of
from engine.methods.age.common.fit.refits import require_enough_years
from engine.methods.age.common.model.population import Fit, first_years
from engine.methods.age.state_space.fit.findings import fit_of
from engine.methods.age.state_space.fit.search import model_of, search, search_near
from engine.methods.age.state_space.model.equations import Model
from engine.methods.common.refits import refit_each
from engine.text.message import _


def refit(
    inputs: Inputs,
    settings: Settings,
    __: Result,
    omissions: Sequence[Omission],
    progress: Progress,
) -> list[Stock | str]:
    """An omission's `last_year` is the last year of the states, as in SAM."""
    whole = model_of(inputs, settings)
    full = search(whole, settings["start"], lambda __: progress.check())
    cohort = whole.data.cohort

    def refit_one(omission: Omission, part: Progress) -> Stock:
        last_year = omission.last_year or int(cohort.years[-1])
        data = whole.data.without(omission.source)
        if peel := int(cohort.years[-1]) - last_year:
            require_enough_years(len(cohort.years) - cohort.years_ahead - peel)
            data = data.peeled(peel)
        if not any(fleet.counts.any() for fleet in data.surveys):
            raise NoSolution(
                _("No survey is left, and catches alone do not determine the stock's size.")
            )
        model = Model(data, whole.parameters)
        best = full if omission == Omission() else search_near(model, full, lambda __: part.check())
        fit = fit_of(whole.data, model, best)
        kept = replace(cohort, surveys=()).up_to(last_year)
        stock = stock_of(kept, Fit(first_years(fit.population, len(kept.years))))
        # The year after a peel is predicted, to be held against what was seen in it.
        seen = cohort.up_to(last_year + 1)
        names = [survey.name for survey in seen.surveys]
        predicted = zip(cohort.surveys, fit.predicted or (), strict=True)
        own = tuple(values for survey, values in predicted if survey.name in names)
        return replace(stock, indices=tuple(index_fits(seen, replace(fit, predicted=own))))

    return refit_each(omissions, progress, refit_one)
