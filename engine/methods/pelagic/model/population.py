"""Numbers at age (equations A.1 and A.4), written so that no catch can exceed its year class.

With a pulse of catch C at time t of the year, N′ = (N·e^(−Mt) − C)·e^(−M(1−t)). So every number is
a straight-line function of its year class's recruitment R. Write

    R = least + surplus,

where `least` is the recruitment that the class's catches would use up exactly. Any positive surplus
then gives a possible stock, and the whole history is one matrix product of the surpluses.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.methods.pelagic.data.arrays import Data


@dataclass(frozen=True)
class Linear:
    """Straight-line functions of the surpluses, which are the last axis of `slope`."""

    slope: Floats
    offset: Floats

    def __call__(self, surplus: Floats) -> Floats:
        """`surplus` may have a leading axis of draws."""
        return np.tensordot(surplus, self.slope, (-1, -1)) + self.offset

    def __getitem__(self, years: slice | int | Ints | Mask) -> "Linear":
        return Linear(self.slope[years], self.offset[years])

    def over_ages(self, weights: Floats) -> "Linear":
        weights = np.broadcast_to(weights, self.offset.shape)
        return Linear((self.slope * weights[..., None]).sum(1), (self.offset * weights).sum(1))


class Population:
    """`adults` is by year and age from 1, at spawning. `fished` is by year and age from 0, just
    before that age's catch. `needs` is the recruitment that each catch uses up, by class and age.
    """

    def __init__(self, data: Data, m_juvenile: float, m_adult: float) -> None:
        count, ages = data.catch.shape
        self.mortality = np.where(np.arange(ages) == 0, m_juvenile, m_adult)
        to_birthday = np.exp(-m_juvenile - m_adult * np.arange(max(count, ages)))
        to_catch = np.exp(-self.mortality * data.catch_time)
        by_year = data.catch / (to_catch * np.concatenate([[1], to_birthday[: ages - 1]]))
        self.needs = np.column_stack(
            [np.pad(by_year[age:, age], (0, min(age, count))) for age in range(ages)]
        )
        used = self.needs.cumsum(axis=1)
        # The catch before the recruit survey is taken halfway between spawning and the survey.
        halfway = np.exp(-m_juvenile * data.recruit_time / 2)
        self.needs_before_survey = data.catch_before / halfway
        self.least = np.maximum(used[:, -1], self.needs_before_survey)

        self.recruits = Linear(np.eye(count), self.least)
        left_at_survey = self.least - self.needs_before_survey
        self.surveyed_recruits = Linear(np.diag(halfway**2), halfway**2 * left_at_survey)
        self.adults = _adults(to_birthday, self.least[:, None] - used)
        self.biomass = self.adults.over_ages(data.weights)
        self.fished = _fished(self.recruits, self.adults, to_catch)
        # Equation A.7 counts the plus group as one age.
        self.biomass_per_recruit = float(data.mean_weights @ to_birthday[:ages])


def _adults(survival: Floats, uncaught: Floats) -> Linear:
    count, ages = uncaught.shape
    year, born = np.tril_indices(count)
    age = np.minimum(year - born, ages - 1)
    slope, offset = np.zeros((count, ages, count)), np.zeros((count, ages))
    slope[year, age, born] = survival[year - born]
    np.add.at(offset, (year, age), survival[year - born] * uncaught[born, age])
    return Linear(slope, offset)


def _fished(recruits: Linear, adults: Linear, to_catch: Floats) -> Linear:
    slope, offset = np.zeros_like(adults.slope), np.zeros_like(adults.offset)
    slope[:, 0], offset[:, 0] = recruits.slope, recruits.offset
    slope[1:, 1:], offset[1:, 1:] = adults.slope[:-1, :-1], adults.offset[:-1, :-1]
    return Linear(slope * to_catch[..., None], offset * to_catch)
