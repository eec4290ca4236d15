"""Whether the catches suit the stock that the surveys saw.

The model can supply any catch, by supposing a vast year class that the surveys missed and the fleet
wiped out. So each catch is first held against the most fish that the surveys allow.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import InputError, Place, Problem
from engine.core.method import Inputs
from engine.core.result import Note
from engine.methods.pelagic.data.units import UNITS_RULE
from engine.methods.pelagic.model.equations import Model
from engine.methods.pelagic.model.stocks import Stocks
from engine.text.message import _, plural
from engine.text.wording import figure, joined, percent, sentences, spans

# The surveys allow this many standard deviations, of bias and error together, above their values.
_ALLOWANCE = 2
# Our choices. A fishery that never takes 0.5% of the fish is more likely a wrong unit.
_IMPOSSIBLE = 4
_NEGLIGIBLE_HARVEST = 0.005
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class _Claim:
    """A column of catches. `excess` is by model year: the catch over what the surveys allow."""

    table: str
    column: str
    excess: Floats


def check_catches(model: Model, inputs: Inputs) -> list[Note]:
    """Refuses catches that no stock could have supplied, and notes those that are doubtful."""
    claims = list(_claims(model))

    def problems(least_excess: float, verdict: str) -> Iterator[Problem]:
        for claim in claims:
            if (over := claim.excess > least_excess).any():
                table = inputs[claim.table]
                times = figure(claim.excess[over].max(), 2)
                size = plural(
                    "It is {times} times the most fish that the surveys allow",
                    "It is up to {times} times the most fish that the surveys allow",
                    int(over.sum()),
                    times=times,
                )
                cause = joined(
                    ". ",
                    (
                        verdict,
                        size,
                        _(
                            "Check the catch, the survey before it and their units. If that "
                            "survey failed, leave its value blank. If it always misses fish, set "
                            "its prior"
                        ),
                    ),
                )
                rows = np.isin(table.years, model.data.years[over])
                yield table.problem(cause, rows, claim.column)

    if impossible := list(problems(_IMPOSSIBLE, _("no stock could have supplied this catch"))):
        raise InputError(impossible)
    return [
        Note("serious", "catch-exceeds-survey", problem.text, problem.place)
        for problem in problems(1, _("this catch is hard to believe, and inflates the whole stock"))
    ]


def _claims(model: Model) -> Iterator[_Claim]:
    """Catches and surveys are both carried back to the start of the year."""
    data, population = model.data, model.population
    m_juvenile = population.mortality[0]
    recruits = _most_allowed(model, "recruit") * np.exp(m_juvenile * data.recruit_time)
    # Any one age could make up all of the adult biomass.
    adults = _most_allowed(model, "spawner")[:, None] / data.weights[:, :-1]
    best_class = np.nanmax([recruits, adults[:, 0] * np.exp(m_juvenile)])
    present = np.full(data.catch.shape, np.nan)
    present[:, 0], present[1:, 1:] = recruits + population.needs_before_survey, adults[:-1]
    in_best_year = np.concatenate([[best_class], np.nanmax(adults, axis=0)])
    present = np.where(np.isnan(present), in_best_year, present)
    excess = data.catch * np.exp(population.mortality * data.catch_time) / present
    for age, column in enumerate(excess.T):
        yield _Claim("catch", f"age_{age}", column)
    yield _Claim("recruit_survey", "catch_before", population.needs_before_survey / best_class)


def _most_allowed(model: Model, survey: str) -> Floats:
    series = model.data.surveys[survey]
    median, log_sd = model.settings[f"k_{survey}_prior"]
    most: Floats = series.value / median * np.exp(_ALLOWANCE * np.hypot(log_sd, series.cv))
    return most


def catch_notes(best: Stocks) -> Iterator[Note]:
    data = best.data
    if (harvest := best.harvest[0, data.first_survey :].max()) < _NEGLIGIBLE_HARVEST:
        size = (
            _(
                "The catches never take more than {harvest}% of the fish.",
                harvest=figure(100 * harvest, 2),
            )
            if harvest
            else _("The catches are all zero.")
        )
        text = sentences(
            size,
            _(
                "So this is in effect a fit with no fishing. If the stock is really fished, the "
                "catches are in the wrong unit, and recruitment and capacity come out too low."
            ),
            UNITS_RULE,
        )
        yield Note("warning", "catch-negligible", text, Place("catch", column="age_0"))
    taken, recruits = best.model.population.least, best.recruits[0]
    # Before the surveys, a year class can be fitted as next to nothing, whatever its catch.
    emptied = (taken > _NEARLY_ALL * recruits) & (taken > _NEGLIGIBLE_HARVEST * recruits.mean())
    if emptied.any():
        text = _(
            "The catches take over {nearly_all} of the recruits of {years}, so they, and not the "
            "surveys, set the size of those year classes. Check the catches of those recruits, at "
            "every age, for errors.",
            nearly_all=percent(_NEARLY_ALL),
            years=spans(data.years[emptied].tolist()),
        )
        rows = tuple(row for row in data.catch_rows[emptied].tolist() if row >= 0)
        yield Note("warning", "catch-empties-year-class", text, Place("catch", rows))
