"""Follows each cohort back from its survivors, by Pope's formula.

Arrays here end in cohort and true age. Cohort k is at age a in year k + a − (ages − 1), so the
first cohort is the oldest age of the first year. Cells outside the years have no catch and no
deaths, which lets every cohort be treated alike.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.methods.cohort.data import CohortData


@dataclass(frozen=True)
class Course:
    """By cell, counted along each cohort in turn. Sums run from a cell to its cohort's end."""

    log_numbers: Floats
    total: Floats
    fishing: Floats
    summed_total: Floats
    summed_fishing: Floats


class Cohorts:
    """N = N₊₁·e^M + C·e^(M/2). Catches that are not known are given to `follow`."""

    def __init__(self, data: CohortData) -> None:
        self.years, self.ages = len(data.years), data.true_ages
        self.count = self.years + self.ages - 1
        year, age = np.indices((self.years, self.ages))
        self.cells: Ints = (year - age + self.ages - 1) * self.ages + age
        catch = data.catch[:, : self.ages]
        self.unknown: Ints = self.cells[np.isnan(catch)]
        self.catch = self._by_cohort(np.nan_to_num(catch))
        self.mortality = self._by_cohort(data.mortality[:, : self.ages])
        by_cohort = self.mortality.reshape(self.count, self.ages)
        self._summed_mortality = _summed_to_end(by_cohort)
        self._growth = np.exp(self._summed_mortality)
        # What one fish caught would have added to the survivors, had it lived.
        self._worth = np.exp(by_cohort / 2) / self._growth
        self._owed = _summed_to_end(self.catch.reshape(by_cohort.shape) * self._worth)
        cohort = np.arange(self.count)
        self.last_age: Ints = np.minimum(self.count - 1 - cohort, self.ages - 1)
        self.last_year: Ints = np.minimum(cohort, self.years - 1)
        self.last_cells: Ints = self.cells[self.last_year, self.last_age]

    def follow(self, log_survivors: Floats, unknown_catch: Floats) -> Course:
        batch = log_survivors.shape[:-1]
        owed = self._owed
        if len(self.unknown):
            extra = np.zeros((*batch, self.count * self.ages))
            extra[..., self.unknown] = unknown_catch
            owed = owed + _summed_to_end(extra.reshape(*batch, *owed.shape) * self._worth)
        summed_fishing = np.log1p(owed * np.exp(-log_survivors)[..., None])
        fishing = summed_fishing.copy()
        fishing[..., :-1] -= summed_fishing[..., 1:]
        summed_total = summed_fishing + self._summed_mortality
        flat = (*batch, -1)
        return Course(
            log_numbers=(summed_total + log_survivors[..., None]).reshape(flat),
            total=fishing.reshape(flat) + self.mortality,
            fishing=fishing.reshape(flat),
            summed_total=summed_total.reshape(flat),
            summed_fishing=summed_fishing.reshape(flat),
        )

    def _by_cohort(self, grid: Floats) -> Floats:
        values = np.zeros(self.count * self.ages)
        values[self.cells] = grid
        return values


def _summed_to_end(values: Floats) -> Floats:
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]
