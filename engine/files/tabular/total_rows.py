"""Picks out a grid's rows of totals: by their labels, and by what adds up."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.units import size_of
from engine.files.tabular.grid import BLANK, NUMBER, TEXT, Grid
from engine.files.tabular.headings import split_unit
from engine.files.tabular.subtotals import Suspects, find_subtotals, shared_labels
from engine.tables import words
from engine.tables.roles.meanings import heading_meaning, is_label

_ROWS_SAMPLED = 2000
_SUSPECTS_SAMPLED = 500


class TotalRows:
    """`numeric` marks the columns that hold mostly values, and `dated` those of years or dates."""

    def __init__(
        self, grid: Grid, rows: Ints, headings: list[str], numeric: Mask, dated: Mask, decimal: str
    ) -> None:
        self._grid, self._rows, self._numeric, self._dated = grid, rows, numeric, dated
        # Seasons, such as 1998/99, are words.
        self._years = dated & numeric
        self._decimal = decimal
        named = [split_unit(heading) for heading in headings]
        self._meanings = [heading_meaning(*one) for one in named]
        head = grid.kinds[:, rows[:_ROWS_SAMPLED]]
        self._is_label = (
            ~numeric | dated | [is_label(name) and not size_of(unit) for name, unit in named]
        ) & head.any(axis=1)

    @np.errstate(all="ignore")
    def find(self) -> tuple[list[int], list[int]]:
        """The rows that are totals, and those that seem to be but do not add up."""
        certain, labelled = self._by_label()
        rows = self._rows[~np.isin(self._rows, certain)] if certain else self._rows
        doubtful = {
            row
            for column, own in labelled
            for row in own.tolist()
            if words.is_total(self._grid.text(column, row))
        }
        if len(rows) > 2 and self._amounts and (groups := list(self._suspects(rows, labelled))):
            is_total, is_doubtful = self._add_up(rows, groups)
            certain += rows[is_total].tolist()
            doubtful |= set(rows[is_doubtful].tolist())
        return sorted(set(certain)), sorted(doubtful - set(certain))

    def _add_up(self, rows: Ints, groups: list[Suspects]) -> tuple[Mask, Mask]:
        amounts = np.array([self._values(column, rows) for column in self._amounts])
        return find_subtotals(amounts, [self._codes(one, rows) for one in self._labels], groups)

    def _begins_with_totals(self, rows: Ints, group: Suspects) -> bool:
        """Spares a long logbook with many blanks the work of adding up all its rows."""
        if len(group.rows) <= _SUSPECTS_SAMPLED:
            return True
        first = replace(group, rows=group.rows[:_SUSPECTS_SAMPLED])
        return bool(self._add_up(rows[: group.rows[_SUSPECTS_SAMPLED]], [first])[0].any())

    @cached_property
    def _labels(self) -> list[int]:
        return np.flatnonzero(self._is_label).tolist()

    @cached_property
    def _amounts(self) -> list[int]:
        """The columns whose values can be added. A catch rate's cannot."""
        columns = np.flatnonzero(self._numeric & ~self._is_label).tolist()
        named = [one for one in columns if self._meanings[one] in ("catch", "effort")]
        rest = [one for one in columns if self._meanings[one] not in ("index", "error")]
        return named if len(named) > 1 else (rest or columns)[:20]

    @cached_property
    def _word_values(self) -> Floats:
        return self._grid.vocabulary.numbers(self._decimal)

    def _values(self, column: int, rows: Ints) -> Floats:
        grid = self._grid
        return np.fmax(grid.numbers[column, rows], self._word_values[grid.codes[column, rows]])

    def _codes(self, column: int, rows: Ints) -> Floats:
        """A number for each label: its own, or one below zero for a word. NaN for a blank."""
        values, codes = self._values(column, rows), self._grid.codes[column, rows]
        is_word = np.isnan(values) & (self._grid.kinds[column, rows] >= TEXT)
        return np.where(is_word, -1.0 - codes, values)

    def _by_label(self) -> tuple[list[int], list[tuple[int, Ints]]]:
        """“Total” in place of a year needs no proof. Among names, “Max” may be a vessel."""
        grid, certain, labelled = self._grid, [], []
        vocabulary = grid.vocabulary.words
        is_text = (np.array(grid.vocabulary.kinds) == TEXT).tobytes()
        marked = words.mentions_of_totals(vocabulary, is_text)
        first_used = int((grid.kinds[:, self._rows[:100]] != BLANK).any(axis=1).argmax())
        for column, codes in enumerate(grid.codes if marked else ()):
            rows = np.flatnonzero(np.isin(codes, marked))
            rows = rows[np.isin(rows, self._rows)]
            is_summary = np.array([words.is_summary(vocabulary[one]) for one in codes[rows]], bool)
            says_total = np.array([words.says_total(vocabulary[one]) for one in codes[rows]], bool)
            has_year = (grid.kinds[self._years][:, rows] >= NUMBER).any(axis=0)
            in_place = self._dated[column] or (self._numeric[column] and column == first_used)
            is_certain = (is_summary & (in_place | (self._years.any() & ~has_year))) | (
                says_total & self._dated[column]
            )
            certain += rows[is_certain].tolist()
            if len(rest := rows[~is_certain & (says_total | ~is_summary)]):
                labelled.append((column, rest))
        return certain, labelled

    def _suspects(self, rows: Ints, labelled: list[tuple[int, Ints]]) -> Iterator[Suspects]:
        def place(column: int) -> int:
            return self._labels.index(column) if column in self._labels else -1

        for column, own in labelled:
            own = own[np.isin(own, rows)]
            says_total = np.array([words.says_total(self._grid.text(column, r)) for r in own], bool)
            for chosen, is_labelled in ((own[says_total], True), (own[~says_total], False)):
                if len(chosen):
                    yield Suspects(np.searchsorted(rows, chosen), place(column), is_labelled)
        for column in self._labels:
            kinds = self._grid.kinds[column]
            if (kinds[rows[0] : rows[-1] + 1] < TEXT).any():
                blanks = np.flatnonzero(kinds[rows] < TEXT)
                # A last row with no year is as good as labelled.
                is_last = self._dated[column] and blanks.tolist() == [len(rows) - 1]
                group = Suspects(blanks, place(column), bool(is_last))
                if 0 < len(blanks) <= 0.6 * len(rows) and self._begins_with_totals(rows, group):
                    yield group
        head = rows[:_ROWS_SAMPLED]
        amounts = np.array([self._values(column, head) for column in self._amounts])
        for at, code in shared_labels(amounts, [self._codes(one, head) for one in self._labels]):
            if not self._years[self._labels[at]]:
                own = np.flatnonzero(self._codes(self._labels[at], rows) == code)
                yield Suspects(own, at, False)
