"""Refits for the diagnostics: without the last years, or without one survey."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.core.method import Inputs, Refit
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.stock import Omission, Stock
from engine.methods.age.common.data.arrays import FEWEST_YEARS, CohortData
from engine.methods.age.common.data.loading import load
from engine.methods.age.common.fit.history import index_fits, stock_of
from engine.methods.age.common.model.population import (
    HIGHEST_F,
    Fit,
    Population,
    aged,
    catchabilities,
)
from engine.methods.common.refits import refit_each
from engine.text.message import _

# Fits the data that are left, given the full fit's result. It may raise InputError or NoSolution.
Fitter = Callable[[CohortData, Settings, Result, Progress], Fit]


def refit_with(fitter: Fitter) -> Refit:
    """A method's `refit`, from its function that fits checked data."""

    def refit(
        inputs: Inputs,
        settings: Settings,
        full: Result,
        omissions: Sequence[Omission],
        progress: Progress,
    ) -> list[Stock | str]:
        whole = load(inputs, settings)

        def refit_one(omission: Omission, part: Progress) -> Stock:
            data = whole.without(omission.source)
            kept = data if omission.last_year is None else data.up_to(omission.last_year)
            require_enough_years(len(kept.years))
            return _stock(data, kept, fitter(kept, settings, full, part))

        return refit_each(omissions, progress, refit_one)

    return refit


def require_enough_years(count: int) -> None:
    if count < FEWEST_YEARS:
        raise NoSolution(_("Fewer than {fewest_years} years are left.", fewest_years=FEWEST_YEARS))


def _stock(data: CohortData, kept: CohortData, fit: Fit) -> Stock:
    stock = stock_of(kept, fit)
    if len(kept.years) == len(data.years):
        return stock
    ahead = data.up_to(stock.last_year + 1)
    fitted = {survey.name for survey in kept.surveys}
    ahead = replace(ahead, surveys=tuple(one for one in ahead.surveys if one.name in fitted))
    population = _one_year_on(ahead, kept, fit.population)
    carried = Fit(population, catchabilities(kept, fit))
    return replace(stock, indices=tuple(index_fits(ahead, carried)))


def _one_year_on(ahead: CohortData, kept: CohortData, population: Population) -> Population:
    """Adds a year: the survivors, average recruits, and the F that takes that year's catch."""
    numbers, fishing = population.numbers, population.fishing
    mortality = np.broadcast_to(population.mortality, numbers.shape)
    # A method that estimated M keeps its estimate.
    is_given = np.allclose(mortality, kept.mortality)
    next_mortality = ahead.mortality[-1] if is_given else mortality[-1]
    recruits = numbers[:, 0][numbers[:, 0] > 0]
    survivors = numbers[-1] * np.exp(-fishing[-1] - mortality[-1])
    next_numbers = aged(survivors, np.exp(np.log(recruits).mean()), kept.plus_group)
    taken = ahead.catch[-1] * np.exp(next_mortality / 2) / next_numbers
    next_fishing = -np.log1p(-np.minimum(taken, -np.expm1(-HIGHEST_F)))
    # Average recruits may be far fewer than were caught, so their catch says nothing of F.
    next_fishing[0] = np.nan
    next_fishing = np.where(np.isnan(next_fishing), fishing[-1], next_fishing)

    def joined(past: Floats, new: Floats) -> Floats:
        return np.vstack([past, new])

    return Population(
        joined(numbers, next_numbers),
        joined(fishing, next_fishing),
        joined(mortality, next_mortality),
    )
