"""Solves a batch of sparse linear systems that share a pattern, by the frontal method.

The unknowns are eliminated in stages. A stage works on a small dense matrix, its front, of the
unknowns that have been met and not yet eliminated. With its own unknowns x and the rest y:

    P·x + Q·y = 0     so  x = −P⁻¹Q·y
    R·x + S·y = …     so  S − R·P⁻¹Q is carried to the next front

The right side counts as the column of one more unknown, whose value is −1. For a banded matrix
whose dense border is left to the last stage, the work is in proportion to the length. Rows are
exchanged only within a stage, so each P must be regular. With one stage, this is a dense solve.
"""

from __future__ import annotations

import contextlib
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints, Mask


@dataclass(frozen=True)
class _Front:
    """The `lone` unknowns go first. Of the others, `kept`, this stage eliminates the first `own`.

    `sources` says which entry of the system goes where, and one past the last is a zero. It lists
    the square block of the kept unknowns, then the lone ones' rows, columns and diagonal. The
    carry is added at `carry_places` in that square.
    """

    lone: Ints
    kept: Ints
    own: int
    sources: Ints
    carry_places: Ints

    def blocks(self, entries: Floats, carry: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """By case, as views of one array, since fresh memory costs as much as the arithmetic."""
        count, lone, kept = len(entries), len(self.lone), len(self.kept)
        flat = entries.take(self.sources, axis=1)
        flat[:, self.carry_places] += carry.reshape(count, len(self.carry_places))
        rows, columns, diagonal = kept * kept, kept * (kept + lone), kept * (kept + 2 * lone)
        return (
            flat[:, :rows].reshape(count, kept, kept),
            flat[:, rows:columns].reshape(count, lone, kept),
            flat[:, columns:diagonal].reshape(count, kept, lone),
            flat[:, diagonal:, None],
        )


class FrontalSolver:
    """`rows` and `columns` place each entry, once. `stages` says when to eliminate each unknown.

    No entry may join two unknowns that are `lone`. Each is then eliminated by a mere division,
    ahead of the first of its neighbours.
    """

    def __init__(self, rows: Ints, columns: Ints, stages: Ints, lone: Mask) -> None:
        size = len(stages)
        rows = np.append(rows, np.arange(size))
        columns = np.append(columns, np.full(size, size))
        stages, lone = np.append(stages, stages.max() + 1), np.append(lone, False)
        for one, other in ((rows, columns), (columns, rows)):
            joined = lone[one]
            np.minimum.at(stages, one[joined], stages[other[joined]])
        first_needed = np.minimum(stages[rows], stages[columns])
        self._size = size
        self._fronts: list[_Front] = []
        rest = np.zeros(0, int)
        for stage in np.unique(stages[:-1]):
            entries = np.flatnonzero(first_needed == stage)
            met = np.zeros(size + 1, bool)
            met[rest] = met[rows[entries]] = met[columns[entries]] = True
            due = stages == stage
            single, own = np.flatnonzero(due & lone), np.flatnonzero(due & ~lone)
            kept = np.append(own, np.flatnonzero(met & ~due))
            edge, position = len(kept), np.zeros(size + 1, int)
            position[np.append(kept, single)] = np.arange(edge + len(single))
            grid = np.full((edge + len(single),) * 2, len(rows))
            grid[position[rows[entries]], position[columns[entries]]] = entries
            blocks = grid[:, :edge], grid[:edge, edge:], grid.diagonal()[edge:]
            sources = np.concatenate(blocks, axis=None)
            carry_places = (position[rest, None] * edge + position[rest]).ravel()
            self._fronts.append(_Front(single, kept, len(own), sources, carry_places))
            rest = kept[len(own) :]

    @property
    def entries_per_case(self) -> int:
        """How many numbers a solution holds at once, for choosing the size of a batch."""
        return sum(len(front.sources) for front in self._fronts)

    def solve(self, values: Floats, sides: Floats) -> Floats:
        """From entries and right sides by case. A singular case gets NaN, and harms no other."""
        count = len(values)
        entries = np.zeros((count, values.shape[1] + self._size + 1))
        np.concatenate([values, sides], axis=1, out=entries[:, :-1])
        carry = np.zeros((count, 0, 0))
        eliminated = []
        for front in self._fronts:
            kept, own = front.kept, front.own
            matrix, lone_rows, lone_columns, diagonal = front.blocks(entries, carry)
            if len(front.lone):
                lone_rows /= diagonal
                matrix -= lone_columns @ lone_rows
                eliminated.append((front.lone, kept, lone_rows))
            ratios = _solve_each(matrix[:, :own, :own], matrix[:, :own, own:])
            carry = matrix[:, own:, own:] - matrix[:, own:, :own] @ ratios
            eliminated.append((kept[:own], kept[own:], ratios))
        solutions = np.full((count, self._size + 1), -1.0)
        for unknowns, rest, ratios in reversed(eliminated):
            solutions[:, unknowns] = -(ratios @ solutions.take(rest, axis=1)[..., None])[..., 0]
        return solutions[:, :-1]


def _solve_each(matrices: Floats, sides: Floats) -> Floats:
    """NaN for a singular matrix, which would otherwise fail the whole batch."""
    try:
        return np.linalg.solve(matrices, sides)
    except np.linalg.LinAlgError:
        solutions = np.full_like(sides, np.nan)
        for case, matrix in enumerate(matrices):
            with contextlib.suppress(np.linalg.LinAlgError):
                solutions[case] = np.linalg.solve(matrix, sides[case])
        return solutions
