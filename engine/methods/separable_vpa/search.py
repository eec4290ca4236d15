"""Looks for the M and the last f with the least loss: over a grid, then close to its best point."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Mask
from engine.methods.separable_vpa.model import Model, Samples, Trials

_MOST_ROUNDS = 40


@dataclass(frozen=True)
class Grid:
    """Evenly spaced values of mean M and of ln f. An axis that is held fixed has one value."""

    mortality: Floats
    log_f: Floats

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.mortality), len(self.log_f)

    @cached_property
    def points(self) -> Floats:
        """By M, f and coordinate."""
        return np.stack(np.meshgrid(self.mortality, self.log_f, indexing="ij"), axis=-1)

    @property
    def steps(self) -> Floats:
        return (self.points[-1, -1] - self.points[0, 0]) / np.maximum(np.array(self.shape) - 1, 1)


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
        """By M and f, with NaN where the trials have not yet got to."""
        cells = np.full(self.grid.shape, np.nan)
        cells.flat[: len(values)] = values
        return cells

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


def refine(
    model: Model, grid: Grid, best: Trials, finest: float, samples: Samples | None = None
) -> Trials:
    """A pattern search from each case, which needs no derivative and so suits the median too.

    A case moves to its best neighbour within the grid's bounds, or halves its stride if none is
    better, until the stride is below `finest` steps of the grid.
    """
    signs = itertools.product(*([-1, 0, 1] if step else [0] for step in grid.steps))
    moves = np.array([move for move in signs if any(move)]).reshape(-1, 2) * grid.steps
    stride = np.where(best.solved & (len(moves) > 0), 1.0, 0.0)
    for _ in range(_MOST_ROUNDS):
        rows = np.flatnonzero(stride >= finest)
        if not len(rows):
            break
        each = np.repeat(rows, len(moves))
        points = best.points[each] + stride[each, None] * np.tile(moves, (len(rows), 1))
        points = points.clip(grid.points[0, 0], grid.points[-1, -1])
        tried = model.trials(points, best.unknowns[each], samples[each] if samples else None)
        least = tried.total.reshape(len(rows), -1).argmin(axis=1)
        least += len(moves) * np.arange(len(rows))
        better = tried.total[least] < best.total[rows] - 1e-9
        best = best.replaced(rows[better], tried[least[better]])
        stride[rows[~better]] /= 2
    return best
