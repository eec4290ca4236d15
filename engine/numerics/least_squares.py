"""Solves many small bounded least-squares problems at once, by Levenberg's method.

Each problem has its own damping and leaves the batch when it has converged. Parameters should be
on scales where a step of 1 is large, as logarithms are.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.numerics.batches import Batch

# Given parameters (problem, parameter) and which problems they belong to, gives the residuals
# (problem, residual) and their derivatives (problem, parameter, residual).
Residuals = Callable[[Floats, Ints], tuple[Floats, Floats]]
_Step = Callable[[Floats, Floats, Floats], Floats]

_LONGEST_STEP = 1.0
_SLIGHT_DAMPING = 1e-4
_WELL_DELIVERED = 0.75
_NEGLIGIBLE_LOSS = 1e-16
# Rounding off the corner of |r| by less and less leads reweighted squares to the absolute solution.
_ROUNDINGS = np.geomspace(0.3, 1e-6, 20)
# They close in slowly, so a fine tolerance needs more of them.
_FINE_ROUNDINGS, _FINE_TOLERANCE = np.geomspace(0.1, 1e-7, 150), 1e-8
# From points, their problems' numbers and which parameters may move, to better points.
Correction = Callable[[Floats, Ints, Mask], Floats]


@dataclass(frozen=True)
class Solutions(Batch):
    """By problem. The loss is infinite where the start gave no finite residuals."""

    parameters: Floats
    loss: Floats
    converged: Mask


def total_loss(residuals: Floats, absolute: bool = False) -> Floats:
    loss = (np.abs(residuals) if absolute else np.square(residuals)).sum(axis=-1)
    return np.where(np.isfinite(loss), loss, np.inf)


def minimise(
    residuals_of: Residuals,
    starts: Floats,
    low: Floats,
    high: Floats,
    *,
    absolute: bool = False,
    tolerance: float = 1e-10,
    most_steps: int = 200,
    watch: Callable[[Solutions], None] | None = None,
    correct: Correction | None = None,
) -> Solutions:
    """Minimises each problem's sum of squared or, with `absolute`, absolute residuals.

    The bounds may differ between problems, and equal bounds fix a parameter. A problem has
    converged when a step promises less than `tolerance` of its loss. `watch` is called before
    every step, and may raise to stop the work. `correct` moves each point back into a narrow,
    curved valley before it is judged.
    """
    low, high = np.broadcast_to(low, starts.shape), np.broadcast_to(high, starts.shape)
    roundings = _FINE_ROUNDINGS if tolerance < _FINE_TOLERANCE else _ROUNDINGS
    solve: _Step = partial(_absolute_step, roundings) if absolute else _squares_step

    def placed(points: Floats, rows: Ints) -> Floats:
        points = np.clip(points, low[rows], high[rows])
        if correct is None:
            return points
        is_free = (points > low[rows]) & (points < high[rows])
        return np.clip(correct(points, rows, is_free), low[rows], high[rows])

    at = placed(starts, np.arange(len(starts)))
    residuals, jacobian = residuals_of(at, np.arange(len(at)))
    best = Solutions(at, total_loss(residuals, absolute), np.zeros(len(at), bool))
    rows = np.flatnonzero(np.isfinite(best.loss) & np.isfinite(jacobian).all(axis=(1, 2)))
    residuals, jacobian, damping = residuals[rows], jacobian[rows], np.full(len(rows), 0.01)
    for _ in range(most_steps):
        if not len(rows):
            break
        if watch:
            watch(best)
        at, loss = best.parameters[rows], best.loss[rows]
        room = low[rows] - at, high[rows] - at
        step = _bounded_step(residuals, jacobian, damping * loss, room, solve)
        promised = loss - total_loss(_after(step, residuals, jacobian), absolute)
        trial = placed(at + step, rows)
        new_residuals, new_jacobian = residuals_of(trial, rows)
        new_loss = total_loss(new_residuals, absolute)
        better = (new_loss < loss) & np.isfinite(new_jacobian.sum(axis=(1, 2)))
        best.parameters[rows[better]], best.loss[rows[better]] = trial[better], new_loss[better]
        residuals[better], jacobian[better] = new_residuals[better], new_jacobian[better]
        delivered = (loss - new_loss) / np.maximum(promised, 1e-300)
        # Heavy damping also makes a step promise little, which counts only if it was needed.
        is_needed = (delivered < _WELL_DELIVERED) | (damping <= _SLIGHT_DAMPING)
        done = is_needed & (promised <= tolerance * loss + _NEGLIGIBLE_LOSS)
        best.converged[rows[done]] = True
        damping = _next_damping(damping, better, delivered)
        if done.any():
            rows, damping = rows[~done], damping[~done]
            residuals, jacobian = residuals[~done], jacobian[~done]
    return best


def _next_damping(damping: Floats, better: Mask, delivered: Floats) -> Floats:
    """Nielsen's rule: the more of its promise a step delivered, the less the next is damped."""
    easing = np.maximum(0.1, 1 - (2 * np.clip(delivered, 0, 1) - 1) ** 3)
    return np.where(better, damping * easing, np.maximum(damping * 6, 0.01))


def _after(step: Floats, residuals: Floats, jacobian: Floats) -> Floats:
    return residuals + (step[:, None, :] @ jacobian)[:, 0]


def _bounded_step(
    residuals: Floats, jacobian: Floats, damping: Floats, room: tuple[Floats, Floats], solve: _Step
) -> Floats:
    """Holds the parameters that press against a bound, and stops at the first bound in the way."""
    below, above = room
    held = below == above
    step = solve(residuals, jacobian * ~held[..., None] if held.any() else jacobian, damping)
    for _ in range(step.shape[1]):
        pressing = ((step < 0) & (below > -1e-12)) | ((step > 0) & (above < 1e-12))
        if not (again := pressing.any(axis=1)).any():
            break
        held |= pressing
        step[again] = solve(
            residuals[again], jacobian[again] * ~held[again, :, None], damping[again]
        )
    reach = np.minimum(np.where(step < 0, -below, above), _LONGEST_STEP)
    overshoot = (np.abs(step) / np.maximum(reach, 1e-300)).max(axis=1, initial=1.0)
    return step / overshoot[:, None]


def _squares_step(
    residuals: Floats, jacobian: Floats, damping: Floats, weights: Floats | None = None
) -> Floats:
    weighted = jacobian if weights is None else jacobian * weights[:, None, :]
    normal = weighted @ jacobian.transpose(0, 2, 1)
    diagonal = np.einsum("ijj->ij", normal)
    # The small terms keep the matrix invertible when parameters are confounded.
    diagonal += damping[:, None] + 1e-14 * diagonal + 1e-30
    return -np.linalg.solve(normal, weighted @ residuals[..., None])[..., 0]


def _absolute_step(
    roundings: Floats, residuals: Floats, jacobian: Floats, damping: Floats
) -> Floats:
    size = np.abs(residuals).mean(axis=1, keepdims=True) + 1e-30
    left = residuals
    for rounding in roundings:
        step = _squares_step(residuals, jacobian, damping, 1 / (np.abs(left) + rounding * size))
        left = _after(step, residuals, jacobian)
    return step
