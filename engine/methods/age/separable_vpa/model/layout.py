"""Which cells of a catch matrix say something about which factor.

The unknowns are logs: a factor f for each year, then s for each period and group of ages, then g
for each group of cohorts. Cells are counted row by row.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from engine.core.arrays import Floats, Ints, Mask

FEWEST_COHORT_CELLS = 3
FEWEST_PERIOD_CELLS = 3


@dataclass(frozen=True)
class Layout:
    """`caught` marks the catches above zero, and `idle` the cells where nothing is fished.

    Both are by year and true age. With `generations` the model is TSVPA, and without it ISVPA.
    `shrinkage` pulls each g towards 1, with the weight of that many catches. `change` is the row
    from which a second selectivity holds, or 0 if one holds throughout.
    """

    caught: Mask
    idle: Mask
    generations: bool
    shrinkage: float = 0.0
    change: int = 0

    @staticmethod
    def of(catch: Floats, generations: bool, shrinkage: float = 0.0) -> Layout:
        """A year or an age that has zeros and no catch is taken as unfished."""
        caught, zero = catch > 0, catch == 0
        idle_ages = zero.any(0) & ~caught.any(0)
        idle_years = zero[:, ~idle_ages].any(1) & ~caught.any(1)
        return Layout(caught, idle_years[:, None] | idle_ages, generations, shrinkage)

    @property
    def shape(self) -> tuple[int, int]:
        return self.caught.shape[0], self.caught.shape[1]

    @cached_property
    def cohort(self) -> Ints:
        """Each cell's cohort, counting from the oldest fish of the first year."""
        year, age = np.indices(self.shape)
        return np.asarray(year - age + self.shape[1] - 1)

    @cached_property
    def anchor_age(self) -> Ints:
        """By cohort, the age of its last catch, which gives its size; -1 if it has none."""
        last = np.full(sum(self.shape) - 1, -1)
        np.maximum.at(last, self.cohort[self.caught], np.nonzero(self.caught)[1])
        return last

    @cached_property
    def anchor(self) -> Ints:
        """For each cell, the cell of its cohort's last catch; itself if there is none."""
        ages = self.shape[1]
        age = self.anchor_age[self.cohort]
        steps = np.where(age < 0, 0, age - np.arange(ages))
        return np.arange(self.caught.size).reshape(self.shape) + steps * (ages + 1)

    @cached_property
    def unseen(self) -> Mask:
        """The cells of cohorts that were never caught."""
        return self.anchor_age[self.cohort] < 0

    @cached_property
    def inner(self) -> Mask:
        """The cells before a cohort's last catch. Only these have a generation factor."""
        return np.arange(self.shape[1]) < self.anchor_age[self.cohort]

    @cached_property
    def fitted(self) -> Mask:
        """The cells that have a residual."""
        return self.inner & self.caught

    @cached_property
    def age_group(self) -> Ints:
        """An age with no residual shares the s of the nearest age that has one.

        The oldest never has a residual, so it shares with the age before it.
        """
        informed = np.flatnonzero(self.fitted.any(0))
        return np.asarray(np.abs(np.arange(self.shape[1])[:, None] - informed).argmin(1))

    @cached_property
    def period(self) -> Ints:
        """By year, which selectivity holds."""
        return (np.arange(self.shape[0]) >= (self.change or self.shape[0])).astype(int)

    @cached_property
    def selectivities(self) -> list[slice]:
        """By period, where its factors s stand among the unknowns."""
        groups = int(self.age_group.max()) + 1
        starts = (self.shape[0] + groups * period for period in range(self.period[-1] + 1))
        return [slice(start, start + groups) for start in starts]

    @cached_property
    def thin_ages(self) -> Ints:
        """The ages that have too few residuals on one side of the change to give it an s."""
        sides = self.fitted[: self.change].sum(0), self.fitted[self.change :].sum(0)
        return np.flatnonzero((np.minimum(*sides) < FEWEST_PERIOD_CELLS) & self.fitted.any(0))

    @cached_property
    def cohort_group(self) -> Ints:
        """By cohort. The short cohorts share group 0."""
        cells = np.bincount(self.cohort[self.fitted], minlength=len(self.anchor_age))
        long = cells >= FEWEST_COHORT_CELLS
        group = np.cumsum(long) * long
        any_short = cells[~long].any()
        return np.asarray(group if any_short else np.maximum(group - 1, 0))

    @cached_property
    def first_generation(self) -> int:
        """Where the factors g start among the unknowns."""
        return int(self.selectivities[-1].stop)

    @cached_property
    def size(self) -> int:
        return self.first_generation + self.generations * (int(self.cohort_group.max()) + 1)

    @property
    def free_factors(self) -> int:
        """How many unknowns the residuals must determine: all but the last f and the scales."""
        return self.size - len(self.blind_years) - 1 - len(self.selectivities) - self.generations

    @cached_property
    def design(self) -> scipy.sparse.csr_array:
        """By cell and unknown, 1 where the unknown is a term of the cell's ln φ."""
        year = np.indices(self.shape)[0]
        columns = np.stack(
            [year, self._selectivity_columns[self.period], self._generation_columns], axis=-1
        )
        present = np.ones(columns.shape, bool)
        present[..., -1] = self.inner & self.generations
        starts = np.append(0, present.sum(-1).cumsum())
        return scipy.sparse.csr_array(
            (np.ones(starts[-1]), columns[present], starts), shape=(year.size, self.size)
        )

    @cached_property
    def cell_counts(self) -> Ints:
        """By unknown, how many cells it is a term of."""
        return np.bincount(self.design.indices, minlength=self.size)

    @cached_property
    def blind_years(self) -> Ints:
        """The years before the last that have no residual, and so no f of their own."""
        return np.flatnonzero(~self.fitted[:-1].any(1))

    def log_share(self, unknowns: Floats) -> Floats:
        """ln f + ln s + ln g, by case, year and age."""
        return np.ascontiguousarray((self.design @ unknowns.T).T).reshape(-1, *self.shape)

    def effort(self, unknowns: Floats) -> Floats:
        return np.asarray(np.exp(unknowns[..., : self.shape[0]]) * ~self.idle.all(1))

    def selectivity(self, unknowns: Floats, log_oldest: Floats) -> Floats:
        """By case, period and age."""
        logs = unknowns[:, self._selectivity_columns]
        logs[:, -1, -1] += log_oldest
        return np.asarray(np.exp(logs) * ~self.idle.all(0))

    def generation_factors(self, unknowns: Floats) -> Floats:
        """By year and age."""
        if not self.generations:
            return np.ones((*unknowns.shape[:-1], *self.shape))
        return np.exp(np.where(self.inner, unknowns[..., self._generation_columns], 0))

    @cached_property
    def _generation_columns(self) -> Ints:
        """By year and age. Only those of the inner cells count."""
        return self.first_generation + self.cohort_group[self.cohort]

    @cached_property
    def _selectivity_columns(self) -> Ints:
        return np.array([factors.start + self.age_group for factors in self.selectivities])
