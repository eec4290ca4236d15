"""The shape of one quantity's posterior: its smoothed density, and whether it has two peaks."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats

_BINS = 160
# Successive draws are alike, so the smoothing counts on no more than this many.
_MOST_INDEPENDENT = 2000
_LEAST_PEAK_SHARE = 0.04
_HIGHEST_VALLEY = 0.6


@dataclass(frozen=True)
class Peaks:
    lower: float
    upper: float
    lower_share: float


def smoothed_density(draws: Floats) -> tuple[Floats, Floats]:
    """Even steps over nearly all of the draws, and the density there. Empty if none vary."""
    values = draws[np.isfinite(draws)]
    if not len(values):
        return np.empty(0), np.empty(0)
    low, lower_quartile, upper_quartile, high = np.quantile(values, [0.001, 0.25, 0.75, 0.999])
    if high - low <= 1e-9 * abs(high):
        return np.empty(0), np.empty(0)
    counts, edges = np.histogram(values, _BINS, (low, high))
    width = edges[1] - edges[0]
    spread = min(values.std(), (upper_quartile - lower_quartile) / 1.34)
    bandwidth = max(0.9 * spread * min(len(values), _MOST_INDEPENDENT) ** -0.2, width)
    centres = edges[:-1] + width / 2
    kernel = np.exp(-0.5 * ((centres[:, None] - centres) / bandwidth) ** 2)
    # Dividing by the kernel's mass inside the range keeps the height right at a bound.
    return centres, kernel @ counts / kernel.sum(axis=1) / (len(values) * width)


def two_peaks(draws: Floats) -> Peaks | None:
    """The peaks on either side of the deepest valley, if it is deep and both hold real weight."""
    logged = bool((draws > 0).all())
    grid, density = smoothed_density(np.log(draws) if logged else draws)
    if not len(grid):
        return None
    share_below = np.cumsum(density) / density.sum()
    lesser_peak = np.minimum(
        np.maximum.accumulate(density), np.maximum.accumulate(density[::-1])[::-1]
    )
    weighty = np.minimum(share_below, 1 - share_below) >= _LEAST_PEAK_SHARE
    depth = np.where(weighty, density / np.maximum(lesser_peak, 1e-300), 1.0)
    valley = int(np.argmin(depth))
    if depth[valley] > _HIGHEST_VALLEY:
        return None
    places = grid[[np.argmax(density[:valley]), valley + np.argmax(density[valley:])]]
    lower, upper = np.exp(places) if logged else places
    return Peaks(float(lower), float(upper), float(share_below[valley]))
