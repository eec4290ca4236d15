"""Finds several tables on one sheet: side by side, or one below the other."""

from itertools import pairwise

import numpy as np

from engine.files.tabular.grid import BLANK, NUMBER, TEXT, Grid
from engine.files.tabular.headings import bare_name, year_of, years_across
from engine.tables import words
from engine.tables.roles import vocabulary as terms

# Only yearly tables are joined, and they are short.
_MOST_ROWS, _MOST_COLUMNS = 5000, 200
_MOST_TITLE_ROWS = 3
_ROWS_TRIED = 12


def separate_tables(grid: Grid) -> list[Grid]:
    """Each keeps its place on the sheet, so that messages name the right rows. None, if one."""
    width, height = grid.codes.shape
    if height > _MOST_ROWS or width > _MOST_COLUMNS:
        return []
    places = [
        (columns, rows)
        for columns in _between(_column_starts(grid), width)
        for rows in _between(_row_starts(grid, columns), height)
    ]
    return [grid.only(columns, rows) for columns, rows in places] if len(places) > 1 else []


def _between(starts: list[int], length: int) -> list[slice]:
    return [slice(*ends) for ends in pairwise([0, *starts[1:], length])]


def _names_years(text: str) -> bool:
    name = bare_name(text)
    is_short = len(name.split()) <= 3 and not terms.AGE.found_in(name)
    return words.could_mean(name, "year") or (is_short and terms.YEAR.found_in(name))


def _column_starts(grid: Grid) -> list[int]:
    """After each column that holds no data, if a column of years follows."""
    has_data = np.count_nonzero(grid.kinds != BLANK, axis=1) > _MOST_TITLE_ROWS - 1
    edges = np.flatnonzero(np.diff(np.concatenate([[0], has_data, [0]]))).tolist()
    blocks = list(zip(edges[::2], edges[1::2], strict=True))
    return [
        start
        for start, stop in (blocks if len(blocks) > 1 else ())
        if stop - start > 1 and _has_years(grid, slice(start, stop))
    ]


def _has_years(grid: Grid, columns: slice) -> bool:
    """Whether a heading says so or, under any heading, some column counts the years."""
    for column in range(columns.start, columns.stop):
        rows = np.flatnonzero(grid.kinds[column])[:_ROWS_TRIED].tolist()
        years = [year for row in rows if (year := year_of(grid.text(column, row)))]
        if len(years) > 4 and set(np.diff(years).tolist()) in ({1}, {-1}):
            return True
    return bool(_heading_rows(grid, columns))


def _heading_rows(grid: Grid, columns: slice) -> list[int]:
    """Rows of two or more words, one of which says “year”, or of years that run across."""
    kinds, found = grid.kinds[columns], []
    is_worded = (np.count_nonzero(kinds == TEXT, axis=0) > 1) & ~(kinds >= NUMBER).any(axis=0)
    has_gap_above = np.append(True, np.count_nonzero(kinds, axis=0)[:-1] < 2)
    for row in np.flatnonzero(is_worded | (has_gap_above & kinds.any(axis=0))).tolist():
        cells = grid.row(row)[columns]
        if (is_worded[row] and any(map(_names_years, cells))) or len(years_across(cells)) > 4:
            found.append(row)
    return found


def _row_starts(grid: Grid, columns: slice) -> list[int]:
    """At each row of headings that has data above it, or at the titles just above that row."""
    kinds, starts = grid.kinds[columns], []
    has_values, counts = (
        np.count_nonzero(kinds >= NUMBER, axis=0) > 0,
        np.count_nonzero(kinds, axis=0),
    )
    last = -1
    for row in _heading_rows(grid, columns):
        if last < 0 or has_values[last + 1 : row].sum() > 0:
            start = row
            while start > max(row - _MOST_TITLE_ROWS, last + 1) and not has_values[start - 1]:
                if counts[start - 1] > 1:
                    break
                start -= 1
            starts.append(start)
        last = row
    return starts
