"""The one form that all of the model's equations have, and its derivatives in ln F.

A quantity is the log of a sum of terms, or one such log less another. Each term is

    weight · eˣ · F^α · e^(−τZ) · [(1 − e^(−Z))/Z]^κ

for one state x, and the F and Z = F + M of one age. α and κ are 0 or 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.numerics.log_sums import LogSums, Pattern

# Stands for a weight of zero, whose log would spoil the sums.
_LEAST_WEIGHT = 1e-100


@dataclass(frozen=True)
class Term:
    """`age` is a place among the ages. `weight` and `delay`, which is τ, may be by year."""

    state: int
    age: int
    weight: Floats | float = 1.0
    delay: Floats | float = 0.0
    times_f: bool = False
    is_year_mean: bool = False


@dataclass(frozen=True)
class Quantity:
    """ln Σ terms − ln Σ divisor."""

    terms: Sequence[Term]
    divisor: Sequence[Term] = ()


class Quantities:
    """`f_place` is each age's ln F among the states, or -1. `mortality` is M by year and age."""

    def __init__(
        self, quantities: Sequence[Quantity], f_place: Ints, size: int, mortality: Floats
    ) -> None:
        sums = [
            (row, sign, part)
            for row, one in enumerate(quantities)
            for sign, part in ((1, one.terms), (-1, one.divisor))
            if part
        ]
        terms = [term for *__, part in sums for term in part]
        rows, signs = np.array([one[:2] for one in sums]).T
        ages = np.array([term.age for term in terms])
        self._pattern = Pattern(
            linear=np.eye(size)[[term.state for term in terms]],
            curved=(f_place[ages, None] == np.arange(size)).astype(float),
            members=np.repeat(np.eye(len(sums)), [len(part) for *__, part in sums], axis=0),
            signs=signs * np.eye(len(quantities))[:, rows],
        )

        def by_year(values: list[Floats | float]) -> Floats:
            return np.column_stack([np.broadcast_to(one, len(mortality)) for one in values])

        weights = by_year([term.weight for term in terms]).clip(_LEAST_WEIGHT)
        self._delay = by_year([term.delay for term in terms])
        self._constant = np.log(weights) - self._delay * mortality[:, ages]
        self._is_fished = f_place[ages] >= 0
        self._times_f = np.array([term.times_f for term in terms], float)
        self._means = np.flatnonzero([term.is_year_mean for term in terms])
        self._mortality = mortality[:, ages[self._means]]

    def at(self, states: Floats) -> LogSums:
        """φ(ln F) = ln weight + α ln F − τZ + κ ln[(1 − e^(−Z))/Z]."""
        log_f = states @ self._pattern.curved.T
        fishing = np.exp(log_f) * self._is_fished
        deaths = self._delay * fishing
        phi = (
            self._constant + self._times_f * log_f - deaths,
            self._times_f - deaths,
            -deaths,
            -deaths,
        )
        means = _log_mean_survival(fishing[:, self._means], self._mortality)
        for whole, part in zip(phi, means, strict=True):
            whole[:, self._means] += part
        return LogSums(self._pattern, states, phi)


def _log_mean_survival(fishing: Floats, mortality: Floats) -> tuple[Floats, ...]:
    """ln[(1 − e^(−Z))/Z], and its first three derivatives in ln F.

    They are g₁, g₁ + g₂ and g₁ + 3g₂ + g₃. With u = 1/(e^Z − 1),
    g₁ = F(u − 1/Z), g₂ = F²(1/Z² − u(1 + u)) and g₃ = F³(u(1 + u)(1 + 2u) − 2/Z³).
    """
    total = fishing + mortality
    dying = -np.expm1(-total)
    odds, share = fishing * (1 - dying) / dying, fishing / total
    first = odds - share
    second = share**2 - odds * (fishing + odds)
    third = odds * (fishing + odds) * (fishing + 2 * odds) - 2 * share**3
    return np.log(dying / total), first, first + second, first + 3 * second + third
