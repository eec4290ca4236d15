"""Finds the posterior mode by Newton's method, from starts that the data suggest."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.core.settings import Settings
from engine.methods.pelagic.data.arrays import Data
from engine.methods.pelagic.model.equations import BIASED, MOST_VARIANCE, Model
from engine.numerics.sampler_moves import Density
from engine.text.message import _

# Newton's method needs a smooth density, so the hockey stick's corner is sharpened by stages.
SMOOTH = 0.05
_ROUNDINGS = (SMOOTH, 1e-3, 2e-5)
_STEP_LENGTHS = 2.0 ** -np.arange(-1, 22)
_LONGEST_STEP = 2.0
_DIFFERENCE = 1e-7
_MOST_ITERATIONS = 150
_SETTLED = 1e-9
_START_SCALES = (1.0, 0.3, 3.0)
_LOOSE_SIGMA_P = 1.0


@dataclass(frozen=True)
class Peak:
    """`covariance` is that of the normal distribution with the same curvature."""

    point: Floats
    height: float
    covariance: Floats
    converged: bool


def find_mode(data: Data, settings: Settings, progress: Progress) -> Peak:
    roundings = _ROUNDINGS if settings["recruitment"] == "hockey-stick" else (0.0,)
    models = [Model(data, settings, rounding) for rounding in roundings]
    starts = _starts(models[0])
    if data.has("proportion"):
        loose = Model(data, {**settings, "least_sigma_p": _LOOSE_SIGMA_P}, roundings[0])
        starts.append(climb(loose.paper_density, starts[0], progress).point)
    peaks = []
    for number, start in enumerate(starts):
        progress.report(number / len(starts), _("Finding the best fit"))
        for model in models:
            peak = climb(model.paper_density, start, progress)
            start = peak.point
        peaks.append(peak)
    best = max(peaks, key=lambda peak: (peak.converged, _merit(models[-1], peak)))
    if not np.isfinite(best.height):
        raise NoSolution(
            _(
                "No stock fits these data. Check that the catches, the surveys and the weights "
                "are in matching units, and that the mortalities suit the stock."
            )
        )
    return best


def _merit(model: Model, peak: Peak) -> float:
    """The height, less a handicap for a peak that only the least σₚ keeps from being infinite.

    Such a peak is narrow and holds little probability: the year classes there chase the errors in
    the proportions. It wins only if no other peak comes near it.
    """
    at = model.evaluate(peak.point[None])
    return peak.height - len(at.residuals["proportion"]) * model.is_at_least_sigma_p(at)


def sampling_centre(model: Model, mode: Floats, progress: Progress) -> Peak:
    """The peak of the density that is sampled, whose curvature is the sampler's first guess."""
    smooth = Model(model.data, model.settings, rounding=0.2)
    return climb(smooth.density, clear_of_bounds(model, mode), progress)


def clear_of_bounds(model: Model, mode: Floats) -> Floats:
    """A start for another search. At a bound, such as no extra variance, the density is flat."""
    start = mode.copy()
    start[model.classes + len(BIASED) :] = _bounded_start(model)
    recruits = model.population.recruits(np.exp(mode[: model.classes]))
    start[: model.classes] = np.log(np.maximum(np.exp(mode[: model.classes]), 0.1 * recruits))
    return start


def climb(density: Density, start: Floats, progress: Progress) -> Peak:
    """One batch gives the curvature, from nearby gradients. Another tries step lengths."""
    point, size = start, len(start)
    nudges = np.vstack([np.zeros(size), _DIFFERENCE * np.eye(size)])
    for __ in range(_MOST_ITERATIONS):
        progress.check()
        heights, gradients = density(point + nudges)
        if not np.isfinite(heights[0] + gradients.sum()):
            return Peak(point, -np.inf, np.eye(size), False)
        hessian = (gradients[1:] - gradients[0]) / _DIFFERENCE
        curvatures, axes = np.linalg.eigh(-(hessian + hessian.T) / 2)
        # Taking the size of each curvature turns a saddle's step uphill too.
        along = gradients[0] @ axes / np.maximum(np.abs(curvatures), 1e-7)
        step = axes @ np.clip(along, -_LONGEST_STEP, _LONGEST_STEP)
        trials = point + _STEP_LENGTHS[:, None] * step
        gains = np.nan_to_num(density(trials)[0] - heights[0], nan=-np.inf, posinf=-np.inf)
        if gains.max() < _SETTLED:
            break
        point = trials[np.argmax(gains)]
    covariance = axes / np.maximum(curvatures, 0.25) @ axes.T
    return Peak(point, float(heights[0]), covariance, bool(gradients[0] @ step < 1e-4))


def _starts(model: Model) -> list[Floats]:
    """Even recruitment at several levels, and recruitment that follows the surveys."""
    data, settings, population = model.data, model.settings, model.population
    log_bias = np.log([settings[f"k_{name}_prior"][0] for name in BIASED])
    spawners, eggs = data.surveys["spawner"], data.surveys["egg"]
    biomass = np.where(spawners.seen, spawners.value / np.exp(log_bias[0]), eggs.value)
    from_biomass = np.log(biomass / population.biomass_per_recruit)
    survival = np.diag(population.surveyed_recruits.slope)
    from_recruits = np.log(data.surveys["recruit"].value / survival) - log_bias[1]
    following = np.where(np.isfinite(from_recruits), from_recruits, from_biomass)
    level = float(np.nanmean(following))
    surpluses = [
        np.nan_to_num(following, nan=level),
        *(np.full(model.classes, level + np.log(scale)) for scale in _START_SCALES),
    ]
    return [np.concatenate([one, log_bias, _bounded_start(model)]) for one in surpluses]


def _bounded_start(model: Model) -> Floats:
    return np.array([np.log(0.05 / MOST_VARIANCE), np.log(0.3 / MOST_VARIANCE), 0.5])[
        : len(model.bounds)
    ]
