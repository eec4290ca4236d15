"""Minimises a negative log likelihood within bounds, from its gradient and its information."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, Self, TypeVar

import numpy as np

from engine.core.arrays import Floats, Mask

GRADIENT_TOLERANCE = 1e-4
_MOST_STEPS, _MOST_HALVINGS = 200, 12
_LONGEST_STEP = 1.0
_LEAST_CURVATURE = 1e-3
# While the value falls by more than this, the curvature changes too fast for BFGS to follow.
_STEEP_FALL = 0.5
_SUFFICIENT_FALL = 1e-4
_ROUNDING = 1e-7
_DIFFERENCE = 1e-4


class Point(Protocol):
    """The function at some parameters. `at` raises LinAlgError where it has no value."""

    parameters: Floats
    value: float

    @property
    def gradient(self) -> Floats: ...
    @property
    def information(self) -> Floats: ...
    def at(self, parameters: Floats) -> Self: ...


P = TypeVar("P", bound=Point)


@dataclass(frozen=True)
class Bounds:
    """A parameter whose ends are equal is held there."""

    low: Floats
    high: Floats

    def free(self, point: Point) -> Mask:
        """The parameters that do not press against a bound."""
        values, gradient = point.parameters, point.gradient
        is_held = ((values <= self.low) & (gradient >= 0)) | (
            (values >= self.high) & (gradient <= 0)
        )
        return ~is_held

    def steepest(self, point: Point) -> float:
        return float(np.abs(point.gradient[self.free(point)]).max(initial=0))


def minimise(point: P, bounds: Bounds, watch: Callable[[P], None] = lambda __: None) -> P:
    """The last point reached. It is a minimum if its steepest gradient is within the tolerance.

    The steps are Newton's, with the information as the curvature at first and then BFGS's updates.
    """
    curvature, is_fresh = _positive(point.information), True
    for __ in range(_MOST_STEPS):
        watch(point)
        if bounds.steepest(point) < GRADIENT_TOLERANCE:
            break
        better = _descended(point, _newton_step(point, curvature, bounds), bounds)
        if better is None and is_fresh:
            break
        is_fresh = better is None or point.value - better.value > _STEEP_FALL
        if better is not None and not is_fresh:
            step, change = better.parameters - point.parameters, better.gradient - point.gradient
            curvature = _updated(curvature, step, change)
        point = better or point
        if is_fresh:
            curvature = _positive(point.information)
    return point


def hessian(point: Point, free: Mask, watch: Callable[[float], None] = lambda __: None) -> Floats:
    """Among the `free` parameters, by forward differences of the gradient."""
    rows: list[Floats] = []
    for place in np.flatnonzero(free):
        watch(len(rows) / free.sum())
        moved = point.at(point.parameters + _DIFFERENCE * (np.arange(len(free)) == place))
        rows.append((moved.gradient - point.gradient)[free] / _DIFFERENCE)
    matrix = np.reshape(rows, (len(rows), len(rows)))
    return (matrix + matrix.T) / 2


def _newton_step(point: Point, curvature: Floats, bounds: Bounds) -> Floats:
    """A parameter on a bound stays there if the step would take it beyond."""
    values, free = point.parameters, bounds.free(point)
    while True:
        step = np.zeros(len(values))
        step[free] = -np.linalg.solve(curvature[np.ix_(free, free)], point.gradient[free])
        outward = ((values <= bounds.low) & (step < 0)) | ((values >= bounds.high) & (step > 0))
        if not outward.any():
            return step / max(np.abs(step).max() / _LONGEST_STEP, 1)
        free = free & ~outward


def _descended(point: P, step: Floats, bounds: Bounds) -> P | None:
    for halvings in range(_MOST_HALVINGS):
        trial = np.clip(point.parameters + step / 2**halvings, bounds.low, bounds.high)
        try:
            found = point.at(trial)
        except np.linalg.LinAlgError:
            continue
        rise = found.value - point.value
        if rise < _SUFFICIENT_FALL * min(point.gradient @ (trial - point.parameters), 0):
            return found
        # The last steps change the value by less than its rounding error.
        if rise < _ROUNDING and bounds.steepest(found) < bounds.steepest(point):
            return found
    return None


def _positive(matrix: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * np.maximum(np.abs(values), _LEAST_CURVATURE)) @ vectors.T


def _updated(curvature: Floats, step: Floats, change: Floats) -> Floats:
    """B + yy′/y′s − Bss′B/s′Bs, with y moved towards Bs to keep B positive (Powell's damping)."""
    expected = curvature @ step
    modelled, seen = step @ expected, step @ change
    if seen < 0.2 * modelled:
        share = 0.8 * modelled / (modelled - seen)
        change = share * change + (1 - share) * expected
    gained = np.outer(change, change) / (step @ change)
    return curvature + gained - np.outer(expected, expected) / modelled
