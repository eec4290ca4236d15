"""Follows each cohort back from its survivors, by Pope's formula.

Arrays here end in cohort and true age. Cohort k is at age a in year k + a − (ages − 1), so the
first cohort is the oldest age of the first year. Cells outside the years have no catch and no
deaths, which lets every cohort be treated alike.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.age.common.data.arrays import CohortData


@dataclass(frozen=True)
class Course:
    """By cell, counted along each cohort in turn. Sums run from a cell to its cohort's end."""

    log_numbers: Floats
    total: Floats
    fishing: Floats
    summed_total: Floats
    summed_fishing: Floats


class Cohorts:
    """N = N₊₁·e^M + C·e^(M/2). `catch` is by cell, and 0 in the cells that are `unknown`."""

    def __init__(self, data: CohortData) -> None:
        self.years, self.ages = len(data.years), data.true_ages
        self.count = self.years + self.ages - 1
        year, age = np.indices((self.years, self.ages))
        self.cells: Ints = (year - age + self.ages - 1) * self.ages + age
        catch = data.catch[:, : self.ages]
        self.unknown: Ints = self.cells[np.isnan(catch)]
        self.catch = self.by_cell(np.nan_to_num(catch))
        self.mortality = self.by_cell(data.mortality)
        by_cohort = self.mortality.reshape(self.count, self.ages)
        self._to_end = np.tri(self.ages)
        self._summed_mortality = by_cohort @ self._to_end
        # What one fish caught would have added to the survivors, had it lived.
        self._worth = np.exp(by_cohort / 2 - self._summed_mortality).ravel()
        cohort = np.arange(self.count)
        self.last_age: Ints = np.minimum(self.count - 1 - cohort, self.ages - 1)
        self.last_year: Ints = np.minimum(cohort, self.years - 1)
        self.last_cells: Ints = self.cells[self.last_year, self.last_age]

    def follow(self, log_survivors: Floats, catch: Floats) -> Course:
        batch = log_survivors.shape[:-1]
        owed = (catch * self._worth).reshape(-1, self.ages) @ self._to_end
        owed = owed.reshape(*catch.shape[:-1], self.count, self.ages)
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

    def by_cell(self, grid: Floats) -> Floats:
        """From an array that ends in year and age. Any plus group is dropped."""
        values = np.zeros((*grid.shape[:-2], self.count * self.ages))
        values[..., self.cells] = grid[..., : self.ages]
        return values
