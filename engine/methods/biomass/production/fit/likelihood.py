"""How much worse than the best a fit may be and still suit the data: rivals, and MSY's profile."""

from dataclasses import dataclass

import numpy as np
import scipy

from engine.core.arrays import Floats, Ints
from engine.core.progress import Progress
from engine.methods.biomass.production.fit.search import descend, losses, reporting, starting_grid
from engine.methods.biomass.production.model.equations import Cases, Model
from engine.methods.biomass.production.model.limits import MSY
from engine.numerics.draws import INTERVAL_QUANTILES
from engine.numerics.least_squares import Solutions
from engine.text.message import _

_POINTS_A_SIDE = 18
_NEAREST_POINT = 0.004
# The profile matters up to this many times the deviance at the end of the interval.
PROFILE_REACH = 4
# On a parabola, each point has about twice the deviance of the one before.
_JUMP = 4
# Two fits are the same optimum unless a parameter differs by about this share.
_DISTINCT = 0.05
_MOST_OPTIMA = 8


def deviance(model: Model, loss: Floats, least: float) -> Floats:
    """Twice the log likelihood lost: n·ln(SSE/least), or 2n·ln(SAE/least) for absolute loss."""
    count = len(model.series.observations) * (2 if model.absolute else 1)
    return count * np.log(np.maximum(loss, 1e-12) / max(least, 1e-12))


def deviance_limit(model: Model) -> float:
    """Where the 90% interval ends: n·ln(1 + t²/ν), which for long series is χ²'s 2.71."""
    freedom = model.freedom
    student = scipy.special.stdtrit(freedom, INTERVAL_QUANTILES[1])
    return float(len(model.series.observations) * np.log1p(student**2 / freedom))


@dataclass(frozen=True)
class Optima:
    """The distinct ends of a search, the best first, and how many descents found each."""

    parameters: Floats
    loss: Floats
    deviance: Floats
    found_by: Ints


def distinct_optima(model: Model, ends: Solutions) -> Optima:
    counts = {0: 1}
    for row in np.flatnonzero(ends.converged[1:]) + 1:
        gaps = np.abs(ends.parameters[list(counts)] - ends.parameters[row]).max(axis=1)
        same = list(counts)[gaps.argmin()] if gaps.min() < _DISTINCT else int(row)
        counts[same] = counts.get(same, 0) + 1
    rows = list(counts)[:_MOST_OPTIMA]
    loss = ends.loss[rows]
    found_by = np.array([counts[row] for row in rows])
    return Optima(ends.parameters[rows], loss, deviance(model, loss, loss[0]), found_by)


@dataclass(frozen=True)
class Profile:
    """The deviance of the best fit at each MSY, in ascending order of MSY."""

    parameters: Floats
    deviance: Floats
    limit: float

    @property
    def msy(self) -> Floats:
        return np.exp(self.parameters[:, MSY])

    @property
    def interval(self) -> tuple[float, float]:
        """From the lowest to the highest MSY that suits the data: 0 or infinity with no end."""
        inside = np.flatnonzero(self.deviance <= self.limit)
        first, last = inside[0], inside[-1]
        return (
            self._crossing(first, first - 1) if first else 0.0,
            self._crossing(last, last + 1) if last + 1 < len(self.msy) else np.inf,
        )

    def _crossing(self, inside: int, outside: int) -> float:
        # The root of the deviance is nearly straight in ln MSY.
        roots = np.sqrt(np.clip(self.deviance[[inside, outside]], 0, 1e6))
        log_msy = np.log(self.msy[[inside, outside]])
        return float(np.exp(np.interp(np.sqrt(self.limit), roots, log_msy)))


def refits_by_msy(model: Model, case: Cases, best: Floats, progress: Progress) -> Solutions:
    """Fits with MSY held at values that crowd near the best and reach to its limits."""
    low, high, centre = model.limits.low[MSY], model.limits.high[MSY], best[MSY]
    held = np.concatenate(
        [
            centre + np.sign(room) * np.geomspace(_NEAREST_POINT, abs(room), _POINTS_A_SIDE)
            for room in (low - centre, high - centre)
            if abs(room) > _NEAREST_POINT
        ]
        + [[centre]]
    )
    held.sort()
    grid = starting_grid(model, held)
    from_grid = grid[np.arange(len(held)), losses(model, case, grid, progress).argmin(axis=1)]
    from_best = _along_the_valley(model, case, best[None], held)
    both = _held_fits(model, case, np.concatenate([from_best, model.started(from_grid)]), progress)
    found = both[np.arange(len(held)) + len(held) * both.loss.reshape(2, -1).argmin(axis=0)]
    inner = np.arange(len(held)) - np.sign(held - centre).astype(int)
    for __ in range(_POINTS_A_SIDE):
        if not _mend_jumps(model, case, found, inner, progress):
            break
    return found


def _held_fits(model: Model, case: Cases, starts: Floats, progress: Progress) -> Solutions:
    cases, watch = case.repeated(len(starts)), reporting(progress, _("Profiling MSY"))
    return descend(model, cases, starts, watch, tolerance=1e-4, most_steps=40, hold_msy=True)


def _along_the_valley(model: Model, case: Cases, fits: Floats, log_msy: Floats) -> Floats:
    """Moves fits to another MSY, with the other parameters making up for it to first order."""
    jacobian = model.linearised(fits, case.repeated(len(fits)))[1]
    jacobian = np.nan_to_num(jacobian, posinf=0, neginf=0)
    others = -(jacobian[:, :1] @ np.linalg.pinv(jacobian[:, 1:]))[:, 0, : fits.shape[1] - 1]
    moved = fits + np.insert(others, MSY, 1, axis=1) * (log_msy - fits[:, MSY])[:, None]
    moved[:, MSY] = log_msy
    return moved


def _mend_jumps(
    model: Model, case: Cases, found: Solutions, inner: Ints, progress: Progress
) -> bool:
    """A depleted stock's valley is so narrow that a descent can miss it, and show a false cliff.

    Fits far worse than their `inner` neighbours start again from those. Says whether any gained.
    """
    worse = deviance(model, found.loss, found.loss.min())
    is_in_sight = worse[inner] < PROFILE_REACH * deviance_limit(model)
    rows = np.flatnonzero(is_in_sight & (worse > _JUMP * worse[inner] + 1))
    if not len(rows):
        return False
    neighbours, log_msy = found.parameters[inner[rows]], found.parameters[rows, MSY]
    again = _held_fits(model, case, _along_the_valley(model, case, neighbours, log_msy), progress)
    gained = again.loss < found.loss[rows] * (1 - 1e-3)
    found.parameters[rows[gained]] = again.parameters[gained]
    found.loss[rows[gained]] = again.loss[gained]
    return bool(gained.any())


def profile_of(model: Model, refits: Solutions, best: Floats, least: float) -> Profile:
    parameters = np.vstack([best, refits.parameters])
    rows = np.unique(parameters[:, MSY], return_index=True)[1]
    loss = np.append(least, refits.loss)[rows]
    return Profile(parameters[rows], deviance(model, loss, least), deviance_limit(model))
