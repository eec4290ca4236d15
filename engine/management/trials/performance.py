"""A rule's risk, its catch, how steady that is, and how soon the stock rebuilds."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import Future
from engine.management.msy.simulation import ACCEPTED_RISK


@dataclass(frozen=True)
class Performance:
    """`closure` is the chance of at least one year with no catch.

    `years_to_rebuild` is 0 for a stock that needs none, and infinite if the test is too short.
    `worst` is the place of the riskiest year among those that count.
    """

    risk: float
    mean_catch: float
    change: float
    closure: float
    years_to_rebuild: float
    final_biomass: float
    worst: int


@dataclass(frozen=True)
class Measure:
    """The risk is the highest chance in any one year or, with `ever`, that of at least one year.

    It leaves out the first years, the `grace`, in which no rule could keep the stock safe.
    `rebuilt` is the size to rebuild to, or None if the stock starts above it.
    """

    ever: bool
    grace: int
    rebuilt: Floats | float | None

    def risk(self, future: Future, limit: Floats | float) -> float:
        counted = future.from_year(self.grace)
        return counted.risk(limit) if self.ever else float(_yearly(counted, limit).max())

    def of(self, future: Future, limit: Floats | float) -> Performance:
        years = 0.0
        if self.rebuilt is not None:
            done = np.flatnonzero(_yearly(future, self.rebuilt) <= 0.5)
            years = done[0] + 1.0 if len(done) else math.inf
        return Performance(
            risk=self.risk(future, limit),
            mean_catch=float(future.catch.mean()),
            change=future.change,
            closure=float((future.catch <= 0).any(axis=1).mean()),
            years_to_rebuild=float(years),
            final_biomass=float(np.median(future.biomass[:, -1])),
            worst=int(_yearly(future, limit)[self.grace :].argmax()),
        )


def grace_of(unfished: Future, limit: Floats | float, starts_unsafe: bool) -> int:
    """A depleted stock gets twice the years that it needs with no fishing.

    At least the second half of the test always counts.
    """
    chances = _yearly(unfished, limit)
    half, safe = len(chances) // 2, np.flatnonzero(chances <= ACCEPTED_RISK)
    if not len(safe):
        return half
    return min(2 * int(safe[0]) + 1, half) if safe[0] or starts_unsafe else 0


def _yearly(future: Future, level: Floats | float) -> Floats:
    """By year: the chance of being below the level."""
    return np.asarray((future.biomass < np.reshape(level, (-1, 1))).mean(axis=0))
