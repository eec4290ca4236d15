"""The form in which a table is exported if it would be misread in the usual form.

The first row holds the names and the second the units. They, and every text, have an apostrophe
before them. Nothing in such a file is skipped or interpreted.
"""

import numpy as np

from engine.files.tabular.grid import Grid
from engine.files.tabular.numerals import GUARD, POINT
from engine.tables.table import Column, Table


def is_literal(grid: Grid) -> bool:
    if len(grid.widths) < 2:
        return False
    names, units = grid.row(0), grid.row(1)
    return len(set(names)) == len(names) and all(cell[:1] == GUARD for cell in names + units)


def literal_table(grid: Grid) -> Table:
    values = grid.vocabulary.numbers(POINT)
    texts = np.array([word.removeprefix(GUARD) for word in grid.vocabulary.words], dtype=object)
    texts[~np.isnan(values)] = ""
    rows, columns = grid.filled_rows[2:], []
    for numbers, codes in zip(grid.numbers, grid.codes, strict=True):
        name, unit = texts[codes[:2]]
        cells = texts[codes[rows]]
        numbers = np.fmax(numbers[rows], values[codes[rows]])
        columns.append(Column(name, numbers, cells if cells.astype(bool).any() else None, unit))
    return Table(tuple(columns))
