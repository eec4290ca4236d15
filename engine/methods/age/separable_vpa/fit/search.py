"""Looks for the point with the least loss: over a grid, then close to its best point."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.methods.age.separable_vpa.model.equations import Model, Samples, Trials

_MOST_ROUNDS = 60
_MOST_PARABOLAS = 4
_LONGEST_SHIFT = 3.0


@dataclass(frozen=True)
class Grid:
    """Evenly spaced values of each coordinate of a point. One that is held fixed has one value.

    The columns differ in f. The rows differ in M or in the oldest selectivity, never in both.
    """

    mortality: Floats
    log_f: Floats
    log_oldest: Floats

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.mortality) * len(self.log_oldest), len(self.log_f)

    @cached_property
    def points(self) -> Floats:
        """By row, column and coordinate."""
        axes = np.broadcast_arrays(self.mortality[:, None], self.log_f, self.log_oldest[:, None])
        return np.stack(axes, axis=-1)

    @property
    def steps(self) -> Floats:
        axes = (self.mortality, self.log_f, self.log_oldest)
        return np.array([np.ptp(axis) / max(len(axis) - 1, 1) for axis in axes])

    def clipped(self, points: Floats) -> Floats:
        return np.asarray(points.clip(self.points[0, 0], self.points[-1, -1]))


@dataclass(frozen=True)
class Surface:
    """The trials of a grid, row by row, as far as they have got."""

    grid: Grid
    trials: Trials
    margin: float

    @cached_property
    def excess(self) -> Floats:
        """By trial, the log of its loss over the least. NaN where there is no solution."""
        total = self.trials.total
        return np.where(self.trials.solved, total - total.min(), np.nan)

    @cached_property
    def close(self) -> Mask:
        """The trials that fit about as well as the best."""
        return self.excess <= self.margin

    @property
    def best(self) -> Trials:
        return self.trials[[int(self.trials.total.argmin())]]

    def gridded(self, values: Floats | Mask) -> Floats:
        """By row and column, with NaN where the trials have not yet got to."""
        cells = np.full(self.grid.shape, np.nan)
        cells.flat[: len(values)] = values
        return cells

    @property
    def solved_share(self) -> float:
        """Most oldest selectivities rightly have no solution, so only the best one counts."""
        solved = self.trials.solved
        if len(self.grid.log_oldest) > 1:
            solved = solved[self.trials.oldest == self.best.oldest]
        return float(solved.mean())

    @property
    def valley_axes(self) -> Floats:
        """By free direction and coordinate: the principal axes of the fits that are close."""
        steps = self.grid.steps
        free = np.flatnonzero(steps)
        cells = self.trials.points[self.close][:, free] / steps[free]
        cells -= cells.mean(axis=0)
        # A point stands for its whole cell, whose variance is 1/12.
        variances, directions = np.linalg.eigh(cells.T @ cells / len(cells))
        return np.asarray((directions * np.sqrt(variances + 1 / 12)).T @ np.diag(steps)[free])

    @property
    def best_is_cut_off(self) -> bool:
        """Whether the next f up or down from the best has no solution."""
        row, column = divmod(int(self.trials.total.argmin()), self.grid.shape[1])
        return not self.gridded(self.trials.solved)[row, max(column - 1, 0) : column + 2].all()


def filling(model: Model, grid: Grid) -> Iterator[Surface]:
    """The surface after each row. A row starts from the solutions of the one before."""
    rows: list[Trials] = []
    for points in grid.points if grid.shape[1] > 1 else [grid.points[:, 0]]:
        rows.append(model.trials(points, rows[-1].unknowns if rows else None))
        yield Surface(grid, Trials.joined(rows), model.margin)


def refine(model: Model, grid: Grid, best: Trials, finest: float) -> Trials:
    """A pattern search from one case, which needs no derivative and so suits the median too.

    It moves to its best neighbour within the grid's bounds, or halves its stride if none is better,
    until the stride is below `finest` steps of the grid.
    """
    signs = itertools.product(*([-1, 0, 1] if step else [0] for step in grid.steps))
    moves = np.array([move for move in signs if any(move)]) * grid.steps
    stride = 1.0
    for _ in range(_MOST_ROUNDS):
        if stride < finest or not best.solved[0]:
            break
        points = grid.clipped(best.points + stride * moves)
        tried = model.trials(points, best.unknowns.repeat(len(moves), axis=0))
        if tried.total.min() < best.total[0] - 1e-9:
            best = tried[[int(tried.total.argmin())]]
        else:
            stride /= 2
    return best


def descend(model: Model, surface: Surface, start: Trials, samples: Samples) -> Trials:
    """The least loss of each sample, whose valley is shaped much as the surface's own.

    A parabola along each axis of that valley then finds it in a round or two.
    """
    axes, grid = surface.valley_axes, surface.grid
    best = model.trials(start.points, start.unknowns, samples)
    rows = np.flatnonzero(best.solved)
    for _ in range(_MOST_PARABOLAS):
        if not len(rows):
            break
        here, own = best[rows], samples[rows]
        below, above = (
            [model.trials(grid.clipped(here.points + move), here.unknowns, own) for move in moves]
            for moves in (-axes, axes)
        )
        low, high = (np.stack([one.total for one in side], axis=1) for side in (below, above))
        curvature = np.maximum(low + high - 2 * here.total[:, None], 1e-12)
        shift = np.nan_to_num((low - high) / (2 * curvature)).clip(-_LONGEST_SHIFT, _LONGEST_SHIFT)
        lowest = model.trials(grid.clipped(here.points + shift @ axes), here.unknowns, own)
        tried = Trials.joined([here, lowest, *below, *above])
        choice = tried.total.reshape(-1, len(rows)).argmin(axis=0)
        best = best.replaced(rows, tried[choice * len(rows) + np.arange(len(rows))])
        is_settled = (choice == 0) | ((choice == 1) & (np.abs(shift) <= 1).all(axis=1))
        rows = rows[~is_settled]
    return best
