"""The derivatives of the mean residuals, as the entries of a sparse matrix.

A residual moves by -1 with its own ln φ, by +1 with that of its cohort's last catch, and by minus
the odds φ/(1 - φ) with that of every cell from its own up to that catch. So each entry is a
constant, less a weighted sum of the odds over the cells of its unknown.

That weight is the same along a run of cells, and a run's sum is the difference of two running
totals. So an entry takes about two terms, however many ages there are.
"""

from __future__ import annotations

import numpy as np
import scipy

from engine.core.arrays import Floats, Ints
from engine.methods.age.separable_vpa.model.layout import Layout


class Derivatives:
    """Of the equations  weights·(members @ residuals) + linear @ unknowns.

    `members` is by equation and cell, and holds ones, so that equal weights cancel exactly.
    `rows` and `columns` give each entry's equation and unknown, row by row.
    """

    def __init__(
        self,
        layout: Layout,
        members: scipy.sparse.csr_array,
        weights: Floats,
        linear: scipy.sparse.csr_array,
    ) -> None:
        size, design = layout.size, layout.design
        self._cells, owners, differences = _running_totals(layout)
        rows, columns, direct = _triples(members @ (design[layout.anchor.ravel()] - design))
        equations, totals, slopes = _triples(members @ _onward_cells(layout) @ differences)
        linear_rows, linear_columns, linear_values = _triples(linear)
        keys = (
            rows * size + columns,
            linear_rows * size + linear_columns,
            equations * size + owners[totals],
        )
        entries, places = np.unique(np.concatenate(keys), return_inverse=True)
        self.rows, self.columns = np.divmod(entries, size)
        constants = np.concatenate([weights[rows] * direct, linear_values])
        self._constant = np.bincount(places[: len(constants)], constants, len(entries))
        self._slopes = scipy.sparse.csr_array(
            (-weights[equations] * slopes, (places[len(constants) :], totals)),
            shape=(len(entries), len(self._cells)),
        )

    def values(self, share: Floats) -> Floats:
        """By case and entry, from φ by case and cell."""
        totals = (share / (1 - share)).T.take(self._cells, axis=0)
        values = (self._slopes @ totals.cumsum(0, out=totals)).T
        values += self._constant
        return np.asarray(values)


def _running_totals(layout: Layout) -> tuple[Ints, Ints, scipy.sparse.csr_array]:
    """The cells to add up in turn, the unknown that owns each total, and how to undo the adding.

    Each unknown's cells follow a spare one, whose total is their base. The matrix is by cell and
    total: +1 at each of the cell's own totals, and -1 at the one before.
    """
    by_cell = layout.design
    order = np.argsort(by_cell.indices, kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(order)) + by_cell.indices[order] + 1
    owners = np.repeat(np.arange(layout.size), layout.cell_counts + 1)
    cells = np.zeros_like(owners)
    cells[places] = _triples(by_cell)[0]
    differences = scipy.sparse.csr_array(
        (np.tile([-1.0, 1.0], len(places)), (places[:, None] - [1, 0]).ravel(), 2 * by_cell.indptr),
        shape=(layout.caught.size, len(cells)),
    )
    return cells, owners, differences


def _onward_cells(layout: Layout) -> scipy.sparse.csr_array:
    """By cell and cell, 1 from each along its cohort, up to but without the last catch."""
    cells, stride = np.arange(layout.caught.size), layout.shape[1] + 1
    counts = (layout.anchor.ravel() - cells) // stride * layout.fitted.ravel()
    starts = np.append(0, counts.cumsum())
    onward = np.repeat(cells - stride * starts[:-1], counts) + stride * np.arange(starts[-1])
    return scipy.sparse.csr_array((np.ones(len(onward)), onward, starts), shape=(len(cells),) * 2)


def _triples(matrix: scipy.sparse.csr_array) -> tuple[Ints, Ints, Floats]:
    """Each entry's row, column and value."""
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    return rows, matrix.indices, matrix.data
