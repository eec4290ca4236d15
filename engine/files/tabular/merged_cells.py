"""Labels that are written once for several rows: merged over them, or followed by blanks."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.core import units
from engine.core.arrays import Ints, Mask
from engine.core.result import Note
from engine.files.tabular.grid import BLANK, NUMBER, Grid
from engine.files.tabular.headings import age_of, split_unit, year_of
from engine.files.tabular.layout import Layout
from engine.files.tabular.strays import cell_name
from engine.tables import words
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.meanings import heading_meaning, holds_labels, is_label
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import in_quotes, listed

_ROWS_TRIED = 2000


def fill_merged(grid: Grid, layout: Layout) -> tuple[Grid, list[Note]]:
    """A label holds for every row that it covers. An amount does not: it would be counted again."""
    below = [one for one in grid.merged if one[0].start >= layout.first_row and len(one[0]) > 1]
    if not below:
        return grid, []
    numbers, codes = grid.numbers.copy(), grid.codes.copy()
    filled, shared = {}, []
    has_data = np.count_nonzero(grid.kinds, axis=0) > 0
    for rows, columns in below:
        top, column = rows.start, columns.start
        if column >= len(codes) or top >= len(has_data) or grid.kinds[column, top] == BLANK:
            continue
        covered = top + np.flatnonzero(has_data[top : rows.stop])
        if grid.kinds[column, top] == NUMBER and _is_amount(layout.headings[column]):
            shared += [cell_name(top, column)] * bool((grid.kinds[column, covered] == BLANK).any())
        elif len(covered) > 1:
            numbers[column, covered], codes[column, covered] = (
                numbers[column, top],
                codes[column, top],
            )
            filled[in_quotes(layout.headings[column] or cell_name(top, column))] = True
    notes = []
    if filled:
        text = _(
            "Each merged cell in {filled} was taken to hold for all its rows.",
            filled=listed(filled),
        )
        notes.append(Note("info", "merged-cells", text))
    if shared:
        text = _(
            "An amount is merged over several rows in {shared}. It was kept in the first of them "
            "only, and the others are empty. Check whether it is theirs together.",
            shared=listed(shared, 4),
        )
        notes.append(Note("warning", "merged-amounts", text))
    return replace(grid, numbers=numbers, codes=codes), notes


def filled_down(table: Table, names: Collection[str]) -> tuple[Table, list[Note]]:
    """For labels that are written once above several rows."""
    columns, filled = [], []
    for column in table.columns:
        if column.name in names and column.is_blank.any() and not column.is_blank[0]:
            filled.append(in_quotes(column.name))
            column = column.take(np.maximum.accumulate(np.arange(len(table)) * ~column.is_blank))
        columns.append(column)
    text = _(
        "Empty cells in {filled} were taken to continue the cell above.", filled=listed(filled)
    )
    return Table(tuple(columns)), [Note("info", "filled-down", text)] if filled else []


def with_labels_continued(table: Table) -> tuple[Table, list[Note]]:
    """As a pivot table prints them, and as merged cells come out in a text file.

    Such a column is mostly blank, and names a level only where it, or a label to its left, changes.
    """
    names: list[str] = []
    starts = np.zeros(len(table), bool)
    for column in table.columns if len(table) else ():
        head = column.take(slice(_ROWS_TRIED)).is_blank
        if head[0] or not holds_labels(column.take(slice(_ROWS_TRIED))):
            continue
        if 2 * np.count_nonzero(head) < len(head):
            if column.name == "year" and column.texts is None:
                starts[1:] |= column.numbers[1:] != column.numbers[:-1]
            continue
        rows = np.flatnonzero(~column.is_blank)
        repeats = _repeats(column, rows) & ~starts[rows[1:]]
        # Something must be written at each new year, or wherever else the outer label changes.
        is_complete = names == [] or not column.is_blank[starts].any()
        if len(rows) > 1 and not repeats.any() and is_complete:
            names.append(column.name)
            starts[rows] = True
    table, notes = filled_down(table, names) if names else (table, [])
    # A year can be nothing else. A vessel may simply not have been recorded.
    is_sure = set(names) <= {"year", "date"}
    return table, notes if is_sure else [replace(one, level="warning") for one in notes]


def _repeats(column: Column, rows: Ints) -> Mask:
    cells = column.take(rows).cells()
    return np.array([one == other for one, other in pairwise(cells)], bool)


def _is_amount(heading: str) -> bool:
    name, unit = split_unit(heading)
    if units.size_of(unit):
        return True
    if is_label(name) or terms.IDENTIFIER.found_in(name) or words.means(name, "age"):
        return False
    is_measured = heading_meaning(name, unit) in ("catch", "unlanded", "effort", "index", "fleet")
    is_fish = terms.SPECIES_NAME.found_in(name) or words.is_total(name)
    return bool(is_measured or is_fish or age_of(name) or year_of(name))
