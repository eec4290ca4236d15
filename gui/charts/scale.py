"""Where values fall along an axis. A position is a value, or its logarithm on a log axis."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats
from engine.core.chart import (
    Axis,
    Band,
    Bars,
    Bubbles,
    Chart,
    Heatmap,
    Histograms,
    Layer,
    Points,
    Region,
    Rule,
)

Direction = Literal["x", "y"]

_PADDING = {"x": 0.025, "y": 0.06}
# Far enough to be out of sight, and near enough that a dashed line to there is quick to draw.
_FARTHEST_PIXEL = 20_000.0
# Beyond this, and its inverse, arithmetic on a value would overflow.
LARGEST = 1e200


@dataclass(frozen=True)
class Scale:
    """The positions `low` and `high` lie at the pixels `start` and `end`."""

    axis: Axis
    low: float
    high: float
    start: float = 0.0
    end: float = 1.0

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def place(self, at: ArrayLike) -> Floats:
        with np.errstate(all="ignore"):
            share = (np.asarray(at, float) - self.low) / (self.high - self.low)
            pixels = self.start + share * (self.end - self.start)
        return np.clip(pixels, -_FARTHEST_PIXEL, _FARTHEST_PIXEL)

    def pixels(self, values: ArrayLike) -> Floats:
        """For points and lines: a value that has no place on the axis is a gap."""
        at = positions(self.axis, values)
        return self.place(np.where(np.isfinite(at), at, np.nan))

    def reach(self, values: ArrayLike) -> Floats:
        """For the ends of bars and intervals: a value that has no place runs off the edge."""
        first, last = sorted((self.start, self.end))
        return np.clip(self.place(positions(self.axis, values)), first - 8, last + 8)

    def position_at(self, pixel: float) -> float:
        return self.low + (pixel - self.start) / (self.end - self.start) * (self.high - self.low)


def positions(axis: Axis, values: ArrayLike) -> Floats:
    numbers = np.atleast_1d(np.asarray(values, float))
    if axis.scale != "log":
        return numbers
    with np.errstate(divide="ignore"):
        return np.log10(np.maximum(numbers, 0.0))


def least_step(at: Floats) -> float:
    steps = np.diff(np.unique(at[np.abs(at) < LARGEST]))
    return float(steps.min()) if len(steps) else 1.0


def has_values(layer: Layer) -> bool:
    if isinstance(layer, Rule | Region):
        return False
    if isinstance(layer, Band):
        return bool((~np.isnan(layer.low) & ~np.isnan(layer.high)).any())
    return bool(np.isfinite(layer.value if isinstance(layer, Heatmap | Bubbles) else layer.y).any())


def fitted_scale(chart: Chart, direction: Direction) -> Scale:
    """A scale that takes in every layer with a little room, unless the axis fixes an end."""
    axis: Axis = getattr(chart, direction)
    parts = [_extent(layer, axis, direction) for layer in chart.layers]
    if axis.categories:
        parts.append(np.array([-0.5, len(axis.categories) - 0.5]))
    at = np.concatenate([np.empty(0), *parts])
    at = at[np.abs(at) < LARGEST]
    fixed_low, fixed_high = (_fixed(axis, end) for end in (axis.low, axis.high))
    least, most = (float(at.min()), float(at.max())) if len(at) else (0.0, 1.0)
    low = least if fixed_low is None else fixed_low
    high = most if fixed_high is None else fixed_high
    if high - low <= 1e-9 * max(abs(low), abs(high), 1 / LARGEST):
        centre = low if fixed_high is None else high
        room = (
            1.0
            if axis.scale != "linear"
            else 0.1 * abs(centre)
            if abs(centre) > 1 / LARGEST
            else 1.0
        )
        return Scale(
            axis,
            centre if fixed_low is not None and fixed_high is None else centre - room,
            centre if fixed_high is not None and fixed_low is None else centre + room,
        )
    flush = axis.categories or any(isinstance(layer, Heatmap) for layer in chart.layers)
    room = 0.0 if flush else _PADDING[direction] * (high - low)
    has_bars = direction == "y" and any(isinstance(layer, Bars) for layer in chart.layers)
    keep_low = fixed_low is not None or (has_bars and low == 0 and axis.scale != "log")
    return Scale(axis, low if keep_low else low - room, high + (room if fixed_high is None else 0))


def _fixed(axis: Axis, end: float | None) -> float | None:
    at = np.nan if end is None else float(positions(axis, end)[0])
    return at if abs(at) < LARGEST else None


def _extent(layer: Layer, axis: Axis, direction: Direction) -> Floats:
    if isinstance(layer, Rule):
        return positions(axis, [layer.value] if layer.axis == direction else [])
    if isinstance(layer, Region):
        sides = (layer.left, layer.right) if direction == "x" else (layer.bottom, layer.top)
        return positions(axis, [side for side in sides if side is not None])
    if isinstance(layer, Band):
        return positions(axis, layer.x if direction == "x" else np.r_[layer.low, layer.high])
    at = positions(axis, getattr(layer, direction))
    if isinstance(layer, Histograms):
        return np.r_[at, at + layer.reach] if direction == "x" else at
    if isinstance(layer, Heatmap | Bubbles) or (isinstance(layer, Bars) and direction == "x"):
        return np.r_[at - least_step(at) / 2, at + least_step(at) / 2]
    if isinstance(layer, Bars):
        return np.r_[at, positions(axis, 0.0)]
    if isinstance(layer, Points) and direction == "y":
        ends = [positions(axis, end) for end in (layer.low, layer.high) if end is not None]
        return np.concatenate([at, *ends])
    return at
