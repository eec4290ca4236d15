"""Finds the headings and units at the top of a grid."""

import re
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from engine.core.arrays import Mask
from engine.core.result import Note
from engine.core.units import is_unit
from engine.files.tabular.grid import BLANK, NUMBER, TEXT, Grid
from engine.files.tabular.headings import (
    bare_name,
    could_be_headings,
    split_unit,
    year_of,
    years_across,
)
from engine.files.tabular.lengths import are_classes, class_ends, names_length
from engine.files.tabular.numerals import is_missing_mark
from engine.methods.length.common.data.spec import is_dated
from engine.tables import words
from engine.text.message import _
from engine.text.wording import listed, row_numbers

_ROWS_SAMPLED = 1000
_MOST_TITLE_ROWS = 100
_MULTIPLES = {"000", "1000"}
_RULE = re.compile(r"[-=_+:| ]*[-=_]{3}[-=_+:| ]*")


@dataclass(frozen=True)
class Layout:
    """`row` holds the headings, or is None if there are none. The data start at `first_row`.

    `groups` has, by column, the heading that stands above its own and those of its neighbours.
    """

    headings: list[str]
    units: list[str]
    row: int | None
    first_row: int
    notes: tuple[Note, ...] = ()
    groups: tuple[str, ...] = ()


def is_rule(cells: list[str]) -> bool:
    """A line drawn with dashes."""
    return all(_RULE.fullmatch(cell) for cell in cells if cell)


def skipped_note(grid: Grid, rows: list[int], what: str, code: str) -> Note:
    where = row_numbers([row + 1 for row in rows])
    shown = listed([*map(grid.quoted, rows[:3]), *[""] * (len(rows) - 3)], most=3)
    return Note(
        "info",
        code,
        _("Skipped {what} ({where} of the file): {shown}.", what=what, where=where, shown=shown),
    )


class _Top:
    """The first rows, and which columns they use for data and for numbers."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.rows: list[int] = grid.filled_rows[:_ROWS_SAMPLED].tolist()
        kinds = grid.kinds[:, self.rows]
        has_values = (kinds >= NUMBER).any(axis=0)
        data = kinds[:, has_values] if has_values.any() else kinds
        self.used: Mask = np.count_nonzero(data, axis=1) > 0
        self.numeric: Mask = (data >= NUMBER).sum(axis=1) > (data == TEXT).sum(axis=1)
        self._usual: Mask = (data >= NUMBER).mean(axis=1) > 0.5

    def candidates(self) -> list[int]:
        """The rows above the data that could be headings."""
        found: list[int] = []
        rows = self.rows[:_MOST_TITLE_ROWS]
        for place, row in enumerate(rows):
            cells, is_value = self.grid.row(row), self.grid.kinds[:, row] >= NUMBER
            values = [cells[column] for column in np.flatnonzero(is_value)]
            if self._heads_years(row) or (values and _heads_lengths(cells)):
                return [*found, row]
            if not values:
                is_units = bool(found) and self.cover(found[-1]) >= max(2, self.cover(row) - 1)
                is_words = (self.grid.kinds[:, row] == TEXT).any() and not is_rule(cells)
                if is_words and not (is_units and self.holds_units(row)):
                    found.append(row)
            elif could_be_headings(cells, values):
                found.append(row)
            elif 2 * is_value[self._usual].sum() > self._usual.sum() and not _is_label(cells):
                # A title may hold numbers, as in “Stock code, 27, 2019”.
                is_headed = not found and not is_value[self.used.argmax()]
                if not (is_headed and any(map(self._names_columns, rows[place + 1 :][:5]))):
                    break
        return found

    def _names_columns(self, row: int) -> bool:
        return sum(words.is_known_heading(bare_name(cell)) for cell in self.grid.row(row)) > 1

    def _heads_years(self, row: int) -> bool:
        """Whether it has a year above every column of numbers but a few."""
        years = years_across(self.grid.row(row))
        columns = int(self._usual.sum())
        return len(years) >= max(2, min(3, columns)) and 3 * len(years) > 2 * columns

    def cover(self, row: int) -> int:
        return int((self.used & (self.grid.kinds[:, row] != BLANK)).sum())

    def merit(self, row: int) -> tuple[bool, int, bool, bool, int]:
        cells = self.grid.row(row)
        is_known = any(words.is_known_heading(bare_name(cell)) for cell in cells)
        is_sure = self._heads_years(row) or _heads_lengths(cells)
        return is_sure, self.cover(row), is_known, row + 1 in self.rows, -row

    def is_title(self, row: int) -> bool:
        """One cell, at the left of a table that is wider."""
        filled = np.flatnonzero(self.grid.kinds[:, row])
        return len(filled) == 1 and self.used.sum() > 1 and filled[0] <= self.used.argmax()

    def holds_units(self, row: int) -> bool:
        kinds, cells = self.grid.kinds[:, row], self.grid.row(row)
        texts = [cells[column] for column in np.flatnonzero(self.numeric & (kinds == TEXT))]
        values = [cells[column] for column in np.flatnonzero(kinds >= NUMBER)]
        if not texts or self._names_columns(row) or not set(values) <= _MULTIPLES:
            return False
        return 2 * sum(is_unit(text) or not split_unit(text)[0] for text in texts) >= len(texts)

    def has_subheadings(self, row: int) -> bool:
        """As “Catch” above “Trawl” and “Seine”: the row below names columns that this does not."""
        if row + 1 not in self.rows or not self.holds_words(row + 1) or self.holds_units(row + 1):
            return False
        above, below = (self.grid.kinds[:, one] != BLANK for one in (row, row + 1))
        continues = below[1:] & ~above[1:] & below[:-1] & self.numeric[1:]
        return bool(continues.any()) and not self._heads_years(row)

    def holds_words(self, row: int) -> bool:
        """Whether it has words, and nothing else, in two or more columns of numbers."""
        kinds = self.grid.kinds[:, row]
        return not (kinds >= NUMBER).any() and (self.numeric & (kinds == TEXT)).sum() > 1


def find_layout(grid: Grid) -> Layout:
    top, width = _Top(grid), len(grid.codes)
    candidates = top.candidates()
    row = max(candidates, key=top.merit, default=None)
    if row is None or top.is_title(row):
        titles = [one for one in candidates if top.is_title(one)]
        first = next((one for one in top.rows if one not in titles), len(grid.widths))
        text = _("No row of headings was found, so the columns are numbered.")
        notes = (*_title_notes(top, first), Note("info", "no-headings", text))
        return Layout([""] * width, [""] * width, None, first, notes)
    row += top.has_subheadings(row)
    headings, groups, joined = _with_row_above(top, row)
    notes = _title_notes(top, row - joined)
    units, last = [""] * width, row
    for below in top.rows[top.rows.index(row) + 1 :][:3]:
        cells = grid.row(below)
        if top.holds_units(below) and not any(units) and not years_across(headings):
            units = [_unit(cell, heading) for cell, heading in zip(cells, headings, strict=True)]
            headings = [heading or cell for heading, cell in zip(headings, cells, strict=True)]
            text = _(
                "Row {row} of the file was taken as units: {cells}.",
                row=below + 1,
                cells=grid.quoted(below),
            )
            notes += (Note("info", "units-row", text),)
        elif top.holds_words(below) and (longer := _continued(headings, cells)) != headings:
            headings = longer
        elif top.holds_words(below) and not is_rule(cells):
            notes += (
                skipped_note(grid, [below], _("a second row of headings"), "second-headings"),
            )
        elif not (is_rule(cells) and (grid.kinds[:, below] <= TEXT).all()):
            break
        last = below
    return Layout(headings, units, row, last + 1, notes, tuple(groups))


def _continued(headings: list[str], below: list[str]) -> list[str]:
    """“Total” above “catch” is one heading. “Captura” above “Catch” is a translation."""
    if any(
        words.is_known_heading(bare_name(a)) and b for a, b in zip(headings, below, strict=True)
    ):
        return headings
    if not any(words.is_known_heading(bare_name(cell)) for cell in below):
        return headings
    return [f"{above} {cell}".strip() for above, cell in zip(headings, below, strict=True)]


def _heads_lengths(cells: list[str]) -> bool:
    """A length beside the dates of samples, or the labels of samples beside classes of length."""
    first, *rest = [one for one in cells if one and not words.says_total(one)] or [""]
    if rest and names_length(first) and all(is_dated(one) or year_of(one) for one in rest):
        return True
    labels = list(takewhile(lambda one: not class_ends(one), [first, *rest]))
    is_named = any(words.means(bare_name(one), "date") or names_length(one) for one in labels)
    return is_named and are_classes([first, *rest][len(labels) :])


def _is_label(cells: list[str]) -> bool:
    """As “Exported:” before a date."""
    first = next(filter(None, cells))
    return first.endswith(":") or words.begins_note(first)


def _title_notes(top: _Top, first: int) -> tuple[Note, ...]:
    above = [row for row in top.rows if row < first]
    return (skipped_note(top.grid, above, _("the title"), "title-skipped"),) if above else ()


def _with_row_above(top: _Top, row: int) -> tuple[list[str], list[str], bool]:
    """The headings and their groups, and whether the row above was part of them.

    Headings that are blank or repeated are completed from the row of groups just above.
    """
    headings = top.grid.row(row)
    first = next(place for place, heading in enumerate(headings) if heading)
    headings[first] = re.sub(r"^#\s*(?=\w)", "", headings[first])
    if row - 1 not in top.rows or top.is_title(row - 1):
        return headings, [], False
    if (top.grid.kinds[:, row - 1] >= NUMBER).any():
        return headings, [], False
    joined, groups = [], _groups(top.grid, row - 1, headings)
    for heading, group, above in zip(headings, groups, top.grid.row(row - 1), strict=True):
        name, unit = split_unit(group)
        if heading and headings.count(heading) > 1:
            is_shared = is_unit(unit) and not split_unit(heading)[1]
            joined.append(
                (f"{name} {heading} ({unit})" if is_shared else f"{group} {heading}").strip()
            )
        else:
            joined.append(heading or above)
    return joined, groups, joined != headings


def _groups(grid: Grid, row: int, headings: list[str]) -> list[str]:
    """A group reaches as far as it is merged, or else to the next group or past its total."""
    ends = {columns.start: columns.stop for rows, columns in grid.merged if row in rows}
    groups, group, end = [], "", 0
    for place, above in enumerate(grid.row(row)):
        if above:
            group, end = above, ends.get(place, len(headings))
        groups.append(group if place < end else "")
        if words.is_total(headings[place]) and headings.count(headings[place]) == 1:
            end = min(end, place + 1)
    return groups


def _unit(cell: str, heading: str) -> str:
    name, bracketed = split_unit(cell)
    is_none = is_missing_mark(cell) or words.is_unit_label(cell) or not heading
    return "" if is_none or words.means(heading, "year") else cell if name else bracketed
