"""Finds the rows of data below the headings: without footnotes, totals and repeated headings."""

import re

import numpy as np

from engine.core.arrays import Ints, Mask
from engine.core.errors import InputError
from engine.core.result import Note
from engine.files.tabular.grid import MISSING, NUMBER, TEXT, Grid
from engine.files.tabular.headings import bare_name, year_of
from engine.files.tabular.layout import Layout, is_rule, skipped_note
from engine.files.tabular.separators import SPACES
from engine.files.tabular.total_rows import TotalRows
from engine.tables import words
from engine.text.message import _, plural
from engine.text.wording import row_numbers

_MOST_FOOTNOTE_ROWS = 100
_MOST_ODD_ROWS = 20_000
_PROSE = re.compile(r"[^\W\d]{2}.*\s|\s.*[^\W\d]{2}")


def _has_none(cells: Mask) -> Mask:
    """By row, for cells that go by column and row."""
    return np.asarray(~cells.any(axis=0))


class Body:
    """Starts with every row that is not empty. Each step takes rows out, and adds to `notes`."""

    def __init__(self, grid: Grid, layout: Layout) -> None:
        self.grid, self.layout = grid, layout
        self.notes: list[Note] = []
        self.footnotes: list[int] = []
        self.rows: Ints = grid.filled_rows[np.searchsorted(grid.filled_rows, layout.first_row) :]
        kinds = grid.kinds[:, layout.first_row :]
        values = np.array([np.count_nonzero(column >= NUMBER) for column in kinds])
        texts = np.array([np.count_nonzero(column == TEXT) for column in kinds])
        names = [bare_name(heading) for heading in layout.headings]
        is_year = np.array([words.means(one, "year") or words.means(one, "date") for one in names])
        is_year |= [
            words.could_mean(name, "year")
            and bool(len(self.rows) and year_of(grid.text(place, self.rows[0])))
            for place, name in enumerate(names)
        ]
        self._numeric: Mask = (values > texts) | (is_year & (values > 0))
        self._dated: Mask = is_year
        self._years: Mask = is_year & self._numeric

    def drop_footnotes(self) -> None:
        """Rows at the end with no data, and all that follows “Source:” after an empty row."""
        tail = self.rows[-_MOST_FOOTNOTE_ROWS:].tolist()
        first = len(tail)
        for place in range(len(tail) - 1, 0, -1):
            row, after_gap = tail[place], tail[place] > tail[place - 1] + 1
            has_values = (self.grid.kinds[self._numeric, row] >= NUMBER).any()
            is_prose = after_gap and self._has_prose_for_year(row)
            if has_values and not (is_prose or words.begins_note(self._first_text(row))):
                break
            is_bare = after_gap and self._numeric.any() and not has_values
            if is_prose or is_bare or self._is_remark(row):
                first = place
        self.footnotes = tail[first:]
        self._drop(tail[first:], _("the footnotes"), "footnotes-skipped")

    def drop_interruptions(self) -> None:
        """Comments, ruled lines and repeats of the headings among the data."""
        kinds, headings = self.grid.kinds[self._numeric], self.layout.row
        is_odd = _has_none(kinds >= NUMBER) & (len(kinds) > 0)
        repeats, comments, others = [], [], []
        marks_only: list[int] = []
        for row in self.rows[is_odd[self.rows]][:_MOST_ODD_ROWS].tolist():
            cells = self.grid.row(row)
            is_comment = (kinds[:, row] == TEXT).any() or sum(map(bool, cells)) == 1
            if headings is not None and cells == self.grid.row(headings):
                repeats.append(row)
            elif sum(map(bool, cells)) == 1 and words.is_pivot_blank(self._first_text(row)):
                marks_only.append(row)
            elif self.grid.kinds[:, row].max() == MISSING:
                # In a single column, each such cell keeps the place of a row.
                marks_only += [row] * (len(kinds) > 1)
            elif is_comment and (is_rule(cells) or words.begins_note(self._first_text(row))):
                comments.append(row)
            elif (kinds[:, row] == TEXT).sum() > 1:
                others.append(row)
        self._drop(marks_only, _("rows with no values"), "no-values")
        self._drop(repeats, _("repeated headings"), "repeated-headings")
        self._drop(comments, _("comments"), "comments-skipped")
        if others:
            text = _(
                "Row {row} of the file, {cells}, looks like the start of another table. It was "
                "kept: give each table a sheet or a file of its own.",
                row=others[0] + 1,
                cells=self.grid.quoted(others[0]),
            )
            self.notes.append(Note("warning", "second-table", text))

    def drop_totals(self, decimal: str) -> None:
        """A row is a total if “Total” stands in place of a year or a number, or if it adds up."""
        headings = self.layout.headings
        totals, kept = TotalRows(
            self.grid, self.rows, headings, self._numeric, self._dated, decimal
        ).find()
        self._drop(totals, _("totals"), "totals-skipped")
        if kept:
            text = plural(
                "{count:,} row that may hold totals of other rows, such as row {row} of the file, "
                "{cells}, stayed in the table. Totals would be counted twice: if they are totals, "
                "delete them.",
                "{count:,} rows that may hold totals of other rows, such as row {row} of the "
                "file, {cells}, stayed in the table. Totals would be counted twice: if they are "
                "totals, delete them.",
                len(kept),
                row=kept[0] + 1,
                cells=self.grid.quoted(kept[0]),
            )
            self.notes.append(Note("warning", "totals-kept", text))

    def check_widths(self) -> None:
        """Refuses rows that spill past the headings, since their cells may all be shifted."""
        grid, separator = self.grid, self.grid.separator
        if not separator or not len(self.rows):
            return
        width = int(grid.widths[self.rows[0] if self.layout.row is None else self.layout.row])
        width = max([width, *(place + 1 for place, h in enumerate(self.layout.headings) if h)])
        spills = self.rows[~_has_none(grid.kinds[width:] >= NUMBER)[self.rows]]
        if separator == "," and not len(spills):
            spills = self._shifted_rows(width)
        if len(spills) and separator in (",", SPACES):
            row = int(spills[0])
            raise InputError(
                plural(
                    "{file}, row {row}: there are {cells} cells, but only {count:,} column. If a "
                    "comma stands inside a number or a name, put that cell in quotes, or save the "
                    "file with semicolons or as xlsx.",
                    "{file}, row {row}: there are {cells} cells, but only {count:,} columns. If a "
                    "comma stands inside a number or a name, put that cell in quotes, or save the "
                    "file with semicolons or as xlsx.",
                    width,
                    file=grid.label,
                    row=row + 1,
                    cells=grid.widths[row],
                )
                if separator == ","
                else plural(
                    "{file}, row {row}: there are {cells} cells, but only {count:,} column. If a "
                    "space stands inside a number or a name, put that cell in quotes, or save the "
                    "file with semicolons or as xlsx.",
                    "{file}, row {row}: there are {cells} cells, but only {count:,} columns. If a "
                    "space stands inside a number or a name, put that cell in quotes, or save the "
                    "file with semicolons or as xlsx.",
                    width,
                    file=grid.label,
                    row=row + 1,
                    cells=grid.widths[row],
                )
            )
        named = max((place + 1 for place, h in enumerate(self.layout.headings) if h), default=width)
        widths = grid.widths[self.rows]
        # A word alone on its line has no values to misplace.
        short = self.rows[widths < named]
        if len(short := short[(grid.kinds[:, short] >= NUMBER).any(axis=0)]):
            text = _(
                "Fewer cells than columns were found in {rows} of the file. The last columns were "
                "left empty there: check that the values stand under the right headings.",
                rows=row_numbers(short[:1000] + 1),
            )
            self.notes.append(Note("warning", "short-rows", text))

    def note_stray_numbers(self) -> None:
        """A decimal comma without quotes pushes the row's last number into the next column."""
        if self.grid.separator != "," or self.layout.row is None:
            return
        headings = self.layout.headings
        for column in range(1, len(headings)):
            is_spare = words.means(headings[column], "remarks") or not headings[column]
            if not (is_spare and headings[column - 1]):
                continue
            if len(rows := self.rows[self.grid.kinds[column, self.rows] == NUMBER]):
                text = _(
                    "Row {row} of the file, {cells}, has a number to the right of “{heading}”, "
                    "where none is expected. If a comma has split a number in two, save the file "
                    "with semicolons or as xlsx.",
                    row=rows[0] + 1,
                    cells=self.grid.quoted(rows[0]),
                    heading=headings[column - 1],
                )
                self.notes.append(Note("warning", "stray-numbers", text))
                return

    def _shifted_rows(self, width: int) -> Ints:
        """Rows with a cell too many, and a number in a column that holds none in other rows."""
        is_long = self.grid.widths[self.rows] > width
        if self.layout.row is None or not is_long.any():
            return self.rows[:0]
        for column in range(width):
            is_number = self.grid.kinds[column, self.rows] == NUMBER
            is_expected = is_long.all() and (self.layout.headings[column] or column == 0)
            if is_number.any() and not is_expected and not is_number[~is_long].any():
                return self.rows[is_number]
        return self.rows[:0]

    def note_empty_rows(self) -> None:
        if len(self.rows):
            first, last = np.searchsorted(self.grid.filled_rows, self.rows[[0, -1]])
            if empty := int(self.rows[-1] - self.rows[0] - (last - first)):
                text = plural(
                    "Skipped {count:,} empty row among the data.",
                    "Skipped {count:,} empty rows among the data.",
                    empty,
                )
                self.notes.append(Note("info", "empty-rows", text))

    def _first_text(self, row: int) -> str:
        return next(filter(None, self.grid.row(row)))

    def _has_prose_for_year(self, row: int) -> bool:
        texts = (self.grid.text(column, row) for column in np.flatnonzero(self._years).tolist())
        return any(
            text[:1].isalpha() and len(text.split()) > 2 and not words.is_summary(text)
            for text in texts
        )

    def _is_remark(self, row: int) -> bool:
        cells, text = self.grid.row(row), self._first_text(row)
        in_numbers = self._numeric[cells.index(text)]
        is_alone = sum(map(bool, cells)) == 1 and self._numeric.any()
        if words.begins_note(text) or is_rule(cells):
            return bool(in_numbers or is_alone or text.endswith(":"))
        return bool(in_numbers and _PROSE.search(text) and (is_alone or len(text) > 12))

    def _drop(self, rows: list[int], what: str, code: str) -> None:
        if rows:
            self.rows = self.rows[~np.isin(self.rows, rows)]
            self.notes.append(skipped_note(self.grid, rows, what, code))
