"""The terms of the model. Each stands for its columns of the design without building them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Factor:
    """One dummy column for every level. `codes` gives each record's place in `levels`."""

    name: str
    levels: tuple[str, ...]
    codes: Ints

    @property
    def size(self) -> int:
        return len(self.levels)

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self.codes, minlength=self.size)

    def totals(self, values: Floats | None) -> Floats:
        """Xᵀ·values, where None stands for ones."""
        return np.bincount(self.codes, values, self.size).astype(float)

    def means(self, values: Floats) -> Floats:
        return self.totals(values) / self.counts

    def spread(self, coefficients: Floats) -> Floats:
        """X·coefficients."""
        return coefficients.take(self.codes)

    def take(self, keep: Mask) -> Factor:
        """For some of the records, without the levels that they lack."""
        codes = self.codes[keep]
        present = np.bincount(codes, minlength=self.size) > 0
        levels = tuple(self.levels[code] for code in np.flatnonzero(present))
        return Factor(self.name, levels, (np.cumsum(present) - 1)[codes])


@dataclass(frozen=True, eq=False)
class Covariate:
    """One column, of values that are (number − `centre`)/`scale`."""

    name: str
    values: Floats
    centre: float
    scale: float
    unit: str = ""
    size = 1

    @staticmethod
    def of(name: str, numbers: Floats, unit: str = "") -> Covariate:
        centre, scale = float(numbers.mean()), float(numbers.std())
        return Covariate(name, (numbers - centre) / scale, centre, scale, unit)

    def totals(self, values: Floats | None) -> Floats:
        return np.array([self.values.sum() if values is None else self.values @ values])

    def spread(self, coefficients: Floats) -> Floats:
        return coefficients[0] * self.values

    def take(self, keep: Mask) -> Covariate:
        return replace(self, values=self.values[keep])


Term = Factor | Covariate


def cross(first: Term, second: Term, weights: Floats | None = None) -> Floats:
    """X₁ᵀ·W·X₂. For two factors it is the table of counts."""
    if isinstance(second, Covariate):
        return first.totals(second.values if weights is None else second.values * weights)[:, None]
    if isinstance(first, Covariate):
        return cross(second, first, weights).T
    cells = np.bincount(_cells(first, second), weights, first.size * second.size)
    return cells.reshape(first.size, second.size).astype(float)


def quadratic(first: Term, second: Term, block: Floats) -> Floats:
    """x₁ᵀ·block·x₂ for each record."""
    if isinstance(second, Covariate):
        return first.spread(block[:, 0]) * second.values
    if isinstance(first, Covariate):
        return quadratic(second, first, block.T)
    if first is second:
        return first.spread(np.diag(block))
    return block.ravel().take(_cells(first, second))


def _cells(first: Factor, second: Factor) -> Ints:
    return first.codes * second.size + second.codes
