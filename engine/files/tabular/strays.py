"""Cells far away from a table, as a slip of Ctrl and an arrow key leaves them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.core.arrays import Ints, Mask
from engine.core.result import Note
from engine.files.tabular.grid import Grid
from engine.text.message import _
from engine.text.wording import listed

_ROW_GAP, _COLUMN_GAP = 500, 50
_MOST_STRAYS = 50
_MOST_CELLS_SEARCHED = 5_000_000


def cell_name(row: int, column: int) -> str:
    """As a spreadsheet names it, from places that count from 0."""
    letters, rest = "", column + 1
    while rest:
        rest, last = divmod(rest - 1, 26)
        letters = chr(ord("A") + last) + letters
    return f"{letters}{row + 1}"


def find_strays(rows: Ints, columns: Ints) -> Mask:
    """Of the filled cells, the few that a wide gap parts from the main body."""
    is_stray = np.zeros(len(rows), bool)
    for places, gap in ((rows, _ROW_GAP), (columns, _COLUMN_GAP)):
        if len(distinct := np.unique(places[~is_stray])):
            starts = distinct[1:][np.diff(distinct) > gap]
            groups = np.searchsorted(starts, places, side="right")
            is_stray |= groups != np.bincount(groups[~is_stray]).argmax()
    count = int(is_stray.sum())
    return is_stray if count <= min(_MOST_STRAYS, len(rows) / 2) else np.zeros(len(rows), bool)


def stray_note(names: Sequence[str]) -> Note:
    text = _(
        "Skipped what stands far away from the table, in {names}. If it belongs to the table, "
        "move it there.",
        names=listed(names, 5),
    )
    return Note("warning", "stray-cells", text)


def without_strays(grid: Grid) -> tuple[Grid, list[Note]]:
    filled_rows, (width, height) = grid.filled_rows, grid.codes.shape
    if height - len(filled_rows) < _ROW_GAP and width < _COLUMN_GAP:
        return grid, []
    if np.count_nonzero(grid.kinds) > _MOST_CELLS_SEARCHED:
        return grid, []
    columns, rows = np.nonzero(grid.kinds)
    if not (is_stray := find_strays(rows, columns)).any():
        return grid, []
    kept = np.s_[: columns[~is_stray].max() + 1, : rows[~is_stray].max() + 1]
    grid = grid.without(columns[is_stray], rows[is_stray], kept)
    names = map(cell_name, rows[is_stray].tolist(), columns[is_stray].tolist())
    return replace(grid, widths=np.minimum(grid.widths, len(grid.codes))), [stray_note(list(names))]
