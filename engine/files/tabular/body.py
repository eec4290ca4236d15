"""Finds the rows of data below the headings: without footnotes, totals and repeated headings."""

import re

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.errors import InputError
from engine.files.tabular import words
from engine.files.tabular.grid import BLANK, NUMBER, TEXT, Grid
from engine.files.tabular.headings import bare_name
from engine.files.tabular.layout import Layout, is_rule, skipped_note
from engine.files.tabular.separators import SPACES
from engine.result import Note
from engine.wording import counted, spans

_MOST_FOOTNOTE_ROWS = 100
_MOST_ODD_ROWS = 20_000
_SUM_TOLERANCE = 0.002
_PROSE = re.compile(r"[^\W\d]{2}.*\s|\s.*[^\W\d]{2}")


class Body:
    """Starts with every row that is not empty. Each step takes rows out, and adds to `notes`."""

    def __init__(self, grid: Grid, layout: Layout) -> None:
        self.grid, self.layout = grid, layout
        self.notes: list[Note] = []
        self.rows: Ints = grid.filled_rows[np.searchsorted(grid.filled_rows, layout.first_row) :]
        kinds = grid.kinds[:, layout.first_row :]
        values = np.array([np.count_nonzero(column >= NUMBER) for column in kinds])
        texts = np.array([np.count_nonzero(column == TEXT) for column in kinds])
        is_year = np.array([words.means(bare_name(one), "year") for one in layout.headings])
        self._numeric: Mask = (values > texts) | (is_year & (values > 0))
        self._years: Mask = is_year & self._numeric

    def drop_footnotes(self) -> None:
        """Rows at the end with no data, and all that follows “Source:” after an empty row."""
        tail = self.rows[-_MOST_FOOTNOTE_ROWS:].tolist()
        first = len(tail)
        for place in range(len(tail) - 1, 0, -1):
            row, after_gap = tail[place], tail[place] > tail[place - 1] + 1
            has_values = (self.grid.kinds[self._numeric, row] >= NUMBER).any()
            if has_values and not words.begins_note(self._first_text(row)):
                break
            if self._is_remark(row) or (after_gap and self._numeric.any() and not has_values):
                first = place
        self._drop(tail[first:], "the footnotes", "footnotes-skipped")

    def drop_interruptions(self) -> None:
        """Comments, ruled lines and repeats of the headings among the data."""
        kinds, headings = self.grid.kinds[self._numeric], self.layout.row
        is_odd = (kinds == TEXT).any(axis=0) & ~(kinds >= NUMBER).any(axis=0)
        repeats, comments, others = [], [], []
        for row in self.rows[is_odd[self.rows]][:_MOST_ODD_ROWS].tolist():
            cells = self.grid.row(row)
            if headings is not None and cells == self.grid.row(headings):
                repeats.append(row)
            elif is_rule(cells) or words.begins_note(self._first_text(row)):
                comments.append(row)
            elif (kinds[:, row] == TEXT).sum() > 1:
                others.append(row)
        self._drop(repeats, "repeated headings", "repeated-headings")
        self._drop(comments, "comments", "comments-skipped")
        if others:
            text = (
                f"Row {others[0] + 1} of the file, {self.grid.quoted(others[0])}, looks like the "
                "start of another table. It was kept: give each table a sheet or a file of its own."
            )
            self.notes.append(Note("warning", "second-table", text))

    def drop_totals(self, decimal: str) -> None:
        """A row is a total if “Total” stands in place of a year or a number, or if it adds up."""
        totals, kept = [], []
        for column, rows in self._labelled_totals():
            has_year = (self.grid.kinds[self._years][:, rows] >= NUMBER).any(axis=0)
            is_label = self._years[column] or (self._numeric[column] and column == self._first_used)
            is_total = np.full(len(rows), is_label) | (self._years.any() & ~has_year)
            totals += rows[is_total].tolist()
            kept += rows[~is_total].tolist()
        rest = self.rows[~np.isin(self.rows, totals)] if totals else self.rows
        if len(rest) > 2:
            last = int(rest[-1])
            lacks_year = self._years.any() and not self.grid.kinds[self._years, last].any()
            if (last in kept or lacks_year) and self._adds_up(last, rest[:-1], decimal):
                totals.append(last)
        self._drop(sorted(set(totals)), "totals", "totals-skipped")
        if kept := sorted(set(kept) - set(totals)):
            text = (
                f"{counted(len(kept), 'row')} that may hold totals of other rows, such as row "
                f"{kept[0] + 1} of the file, {self.grid.quoted(kept[0])}, stayed in the table. "
                "Totals would be counted twice: if they are totals, delete them."
            )
            self.notes.append(Note("warning", "totals-kept", text))

    def check_widths(self) -> None:
        """Refuses rows that spill past the headings, since their cells may all be shifted."""
        grid, separator = self.grid, self.grid.separator
        if not separator or not len(self.rows):
            return
        width = int(grid.widths[self.rows[0] if self.layout.row is None else self.layout.row])
        width = max([width, *(place + 1 for place, h in enumerate(self.layout.headings) if h)])
        spills = self.rows[(grid.kinds[width:] >= NUMBER).any(axis=0)[self.rows]]
        if len(spills) and separator in (",", SPACES):
            row, mark = int(spills[0]), "comma" if separator == "," else "space"
            raise InputError(
                f"{grid.label}, row {row + 1}: there are {grid.widths[row]} cells, but only "
                f"{counted(width, 'column')}. If a {mark} stands inside a number or a name, put "
                "that cell in quotes, or save the file with semicolons or as xlsx."
            )
        named = max((place + 1 for place, h in enumerate(self.layout.headings) if h), default=width)
        if len(short := self.rows[grid.widths[self.rows] < named]):
            text = (
                f"Fewer cells than columns were found in {'row' if len(short) == 1 else 'rows'} "
                f"{spans(short[:1000] + 1)} of the file. The last columns were left empty there: "
                "check that the values stand under the right headings."
            )
            self.notes.append(Note("warning", "short-rows", text))

    def note_empty_rows(self) -> None:
        if len(self.rows):
            first, last = np.searchsorted(self.grid.filled_rows, self.rows[[0, -1]])
            if empty := int(self.rows[-1] - self.rows[0] - (last - first)):
                text = f"Skipped {counted(empty, 'empty row')} among the data."
                self.notes.append(Note("info", "empty-rows", text))

    @property
    def _first_used(self) -> int:
        return int((self.grid.kinds[:, self.rows[:100]] != BLANK).any(axis=1).argmax())

    def _first_text(self, row: int) -> str:
        return next(filter(None, self.grid.row(row)))

    def _is_remark(self, row: int) -> bool:
        cells, text = self.grid.row(row), self._first_text(row)
        in_numbers = self._numeric[cells.index(text)]
        is_alone = sum(map(bool, cells)) == 1 and self._numeric.any()
        if words.begins_note(text) or is_rule(cells):
            return bool(in_numbers or is_alone or text.endswith(":"))
        return bool(in_numbers and _PROSE.search(text) and (is_alone or len(text) > 12))

    def _labelled_totals(self) -> list[tuple[int, Ints]]:
        vocabulary, found = self.grid.vocabulary.words, []
        for column, (codes, kinds) in enumerate(zip(self.grid.codes, self.grid.kinds, strict=True)):
            rows = self.rows[(kinds == TEXT).take(self.rows)]
            distinct = np.flatnonzero(np.bincount(codes[rows])).tolist()
            if totals := [code for code in distinct if words.is_total(vocabulary[code])]:
                found.append((column, rows[np.isin(codes[rows], totals)]))
        return found

    def _adds_up(self, row: int, above: Ints, decimal: str) -> bool:
        values, matches = self.grid.vocabulary.values(decimal), []
        for column in np.flatnonzero(self.grid.kinds[:, row] == NUMBER):
            numbers: Floats = np.fmax(self.grid.numbers[column], values[self.grid.codes[column]])
            matches.append(np.isclose(np.nansum(numbers[above]), numbers[row], _SUM_TOLERANCE, 0))
        return 2 * sum(matches) >= max(len(matches), 1)

    def _drop(self, rows: list[int], what: str, code: str) -> None:
        if rows:
            self.rows = self.rows[~np.isin(self.rows, rows)]
            self.notes.append(skipped_note(self.grid, rows, what, code))
