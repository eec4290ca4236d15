"""What the present fishing, and other levels of it, give per recruit."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.growth.fit.fishing import Fishing, best_population, capture_lengths

_STEPS = 41


@dataclass(frozen=True)
class Outcome:
    """`points` are by name and draw; `yields` and `spr` by level of `f` and draw; and the grids by
    length at first capture and level, for the best estimate. SPR means nothing without maturity.
    """

    points: dict[str, Floats]
    present_yield: Floats
    present_spr: Floats
    f: Floats
    yields: Floats
    spr: Floats
    capture: float
    captures: Floats
    yield_grid: Floats
    spr_grid: Floats

    @property
    def target(self) -> str:
        return "F40" if "F40" in self.points else "F01"


def outcome_of(samples: Samples, fishing: Fishing) -> Outcome | None:
    if (population := fishing.population) is None:
        return None
    f = np.linspace(0, max(2 * fishing.f[0], 3 * fishing.m[0]), _STEPS)
    captures = np.linspace(0.05, 0.85, _STEPS) * fishing.linf[0]
    grid = best_population(samples, fishing, captures[:, None])
    return Outcome(
        fishing.reference_points(),
        population.yields(fishing.f),
        population.spr(fishing.f),
        f,
        population.yields(f[:, None]),
        population.spr(f[:, None]),
        float(capture_lengths(samples, fishing)[0, 0]),
        captures,
        grid.yields(f[None]),
        grid.spr(f[None]),
    )
