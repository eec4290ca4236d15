"""Fits every year under the given biology, and the last year under other ones, in one batch."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.progress import Progress
from engine.core.settings import AUTO, Settings
from engine.methods.common.biology import UNKNOWN
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.common.model import TARGET_SPR
from engine.methods.length.spr.model import GROUPS, REACH, Biology, Lives
from engine.methods.length.spr.settings import LINF_DOUBT, PACKAGE, SAMPLE_SIZE
from engine.numerics.draws import NORMAL_95
from engine.numerics.least_squares import minimise
from engine.text.message import _

LEAST_F_OVER_M, MOST_F_OVER_M = 1e-4, 100
# The ends of the logarithms of SL50/L∞, (SL95 − SL50)/L∞ and F/M.
_LOW, _HIGH = np.log([0.01, 0.002, LEAST_F_OVER_M]), np.log([0.999, 1.5, MOST_F_OVER_M])
_SMALL, _STEP = 1e-6, 1e-6
# Our choices: the shares by which the sensitivity moves L∞ and M/K, and the most fish that a
# sample is worth unless the user says more, when they were counted and when they were raised.
_LINF_DOUBT, _RATIO_DOUBT, _MOST_COUNTED, _MOST_RAISED = 0.1, 0.2, 500, 200


@dataclass(frozen=True)
class Fits:
    """By fit: each year under the first biology, then the last year under each of the others.

    `ends` are those of the 90% interval of SPR, SL50 and F/M. `misfit` is the share of the fish
    that would have to change class for the fit to be exact.
    """

    biologies: list[Biology]
    lives: Lives
    fisheries: Floats
    spr: Floats
    ends: dict[str, Floats]
    observed: Floats
    predicted: Floats
    midpoints: Floats
    sample_sizes: Floats
    converged: Mask
    years: int

    @property
    def last(self) -> int:
        return self.years - 1

    @property
    def misfit(self) -> Floats:
        return np.asarray(np.abs(np.cumsum(self.observed - self.predicted, axis=1)).max(axis=1))

    def spr_with(self, f_share: Floats | float = 1.0, longer: Floats | float = 0.0) -> Floats:
        """With this share of the last year's F, and a selection this much longer."""
        at_50, spread, f_over_m = self.fisheries[self.last]
        changed = np.column_stack(np.broadcast_arrays(at_50 + longer, spread, f_over_m * f_share))
        return self.lives.spr(changed, np.zeros(len(changed), int))

    @cached_property
    def to_target(self) -> tuple[float, float]:
        """The share of F, or else the rise in SL50, that gives the target. NaN if there is none."""
        shares = np.geomspace(1e-3, MOST_F_OVER_M / 10, 200) / self.fisheries[self.last, 2]
        rises = np.linspace(0, self.biologies[0].linf - self.fisheries[self.last, 0], 200)
        return (
            float(np.interp(-TARGET_SPR, -self.spr_with(f_share=shares), shares, right=np.nan)),
            float(np.interp(TARGET_SPR, self.spr_with(longer=rises), rises, right=np.nan)),
        )


def other_biologies(biology: Biology, settings: Settings) -> list[Biology]:
    lengths = [biology.linf * (1 + side * _LINF_DOUBT) for side in (-1, 1)]
    if (given := settings[LINF_DOUBT.name]) != UNKNOWN:
        lengths += [one for one in given if not lengths[0] <= one <= lengths[1]]
    return [
        *(replace(biology, linf=one) for one in sorted(lengths)),
        *(
            replace(biology, m_over_k=biology.m_over_k * (1 + side * _RATIO_DOUBT))
            for side in (-1, 1)
        ),
    ]


def fit_years(
    samples: Samples, biologies: list[Biology], settings: Settings, progress: Progress
) -> Fits:
    years, width = len(samples.names), samples.width
    which = np.append(np.zeros(years, int), np.arange(1, len(biologies)))
    counts = samples.counts[np.minimum(np.arange(len(which)), years - 1)]
    is_package, biology = settings["variant"] == PACKAGE, biologies[0]
    reach = max(one.linf * (1 + REACH * one.cv) for one in biologies)
    midpoints, counts = _extended(samples, counts, biology.linf if is_package else reach)
    for_fit = for_spr = Lives.of(biologies, midpoints, -width / 2 * is_package)
    if is_package:
        groups = max(GROUPS, int(np.ceil((2 * REACH * biology.cv * biology.linf + 1) / width)))
        for_spr = Lives.of(biologies, _extended(samples, counts[:, :0], reach)[0], -width, groups)
    observed = counts / counts.sum(axis=1, keepdims=True)
    scales = np.array([[one.linf, one.linf, 1] for one in biologies])[which]

    def residuals(logs: Floats, rows: Ints) -> tuple[Floats, Floats]:
        """Their squares sum to (1 + g)·Σ o·ln(o/p), twice over."""
        moved = np.exp(logs[:, None] + _STEP * np.eye(4, 3, -1)).reshape(-1, 3)
        each = rows.repeat(4)
        own = observed[each] + _SMALL
        fitted = for_fit.catch_shares(moved * scales[each], which[each]) + _SMALL
        squares = 2 * (own * np.log(own / fitted) - own + fitted) * (1 + _penalty(moved[:, :1]))
        found = (np.sign(own - fitted) * np.sqrt(np.abs(squares))).reshape(len(rows), 4, -1)
        return found[:, 0], (found[:, 1:] - found[:, :1]) / _STEP

    mode = np.clip(midpoints[counts.argmax(axis=1)] / scales[:, 0], 0.05, 0.8)
    starts = np.log(np.column_stack([mode, mode / 5, np.full(len(mode), 0.5)]))
    text = _("Fitting each year")
    best = minimise(
        residuals, starts, _LOW, _HIGH, tolerance=1e-8, watch=lambda __: progress.report(0.5, text)
    )
    fisheries = np.exp(best.parameters) * scales
    predicted = for_fit.catch_shares(fisheries, which)
    sizes = _sample_sizes(samples, counts, predicted, best.loss, settings)
    spr, ends = _intervals(for_fit, for_spr, fisheries, which, sizes)
    return Fits(
        biologies,
        for_spr,
        fisheries,
        spr,
        ends,
        observed,
        predicted,
        midpoints,
        sizes,
        best.converged,
        years,
    )


def _extended(samples: Samples, counts: Floats, top: float) -> tuple[Floats, Floats]:
    """With empty classes down to zero, and up to `top`."""
    first, last = samples.midpoints[[0, -1]]
    below = max(int(np.floor(first / samples.width - 0.5 + 1e-9)), 0)
    above = max(int(np.ceil((top - last) / samples.width - 1e-9)), 0)
    steps = np.arange(-below, len(samples.midpoints) + above)
    return first + samples.width * steps, np.pad(counts, [(0, 0), (below, above)])


def _penalty(u: Floats) -> Floats:
    """The density of Beta(5, 0.01), which keeps SL50 away from L∞."""
    return np.asarray(0.01 * 1.01 * 2.01 * 3.01 * 4.01 / 24 * u**4 * (1 - u) ** -0.99)


def _sample_sizes(
    samples: Samples, counts: Floats, predicted: Floats, deviance: Floats, settings: Settings
) -> Floats:
    """A sample of n random fish has a deviance of about its degrees of freedom over n."""
    if settings[SAMPLE_SIZE.name] != AUTO:
        return np.full(len(counts), float(settings[SAMPLE_SIZE.name]))
    from_scatter = np.maximum((predicted > 0.002).sum(axis=1) - 4, 1) / deviance
    most = np.minimum(counts.sum(axis=1), _MOST_COUNTED) if samples.are_fish else _MOST_RAISED
    return np.asarray(np.maximum(np.minimum(from_scatter, most), 10))


def _intervals(
    for_fit: Lives, for_spr: Lives, fisheries: Floats, which: Ints, sizes: Floats
) -> tuple[Floats, dict[str, Floats]]:
    """By the delta method. F/M keeps its own scale, so that the interval holds near zero too."""
    steps = _STEP * np.maximum(fisheries, 1)
    moved = (fisheries[:, None] + steps[:, None] * np.eye(4, 3, -1)).reshape(-1, 3)
    roots = np.sqrt(np.maximum(for_fit.catch_shares(moved, which.repeat(4)), 0)).reshape(
        len(which), 4, -1
    )
    slopes = 2 * (roots[:, 1:] - roots[:, :1]) / steps[..., None]
    information = sizes[:, None, None] * slopes @ slopes.transpose(0, 2, 1)
    # A weak prior keeps a parameter that the data say nothing of from making the rest infinite.
    information += np.eye(3) / (10 * np.maximum(fisheries, 1)[:, None]) ** 2
    covariance = np.linalg.inv(information)
    logs = np.log(for_spr.spr(moved, which.repeat(4))).reshape(-1, 4)
    gradient = (logs[:, 1:] - logs[:, :1]) / steps
    error = np.sqrt(np.einsum("ni,nij,nj->n", gradient, covariance, gradient))
    errors, sides = np.sqrt(np.einsum("nii->in", covariance)), NORMAL_95 * np.array([[-1], [1]])
    return np.exp(logs[:, 0]), {
        "SPR": np.minimum(np.exp(logs[:, 0] + sides * error), 1),
        "SL50": np.maximum(fisheries[:, 0] + sides * errors[0], 0),
        "FM": np.maximum(fisheries[:, 2] + sides * errors[2], 0),
    }
