"""Which rows a grid shows, and in what order. The table itself stays as it is."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.errors import InputError
from engine.tables.cleaning.levels import Levels
from engine.tables.edits import Rows
from engine.tables.table import Cell, Column, Table, cell_text
from engine.text.message import _
from engine.text.wording import between, joined, labelled, listed


@dataclass(frozen=True)
class Filter:
    """Keeps the rows with one of the `values` or, with none given, those from `low` to `high`.

    The ends are numbers, or texts for dates. “2019” as the high end takes in all of 2019.
    """

    column: str
    values: frozenset[Cell] | None = None
    low: Cell = None
    high: Cell = None

    def keeps(self, column: Column) -> Mask:
        if self.values is not None:
            return Levels.of(column).having(self.values)
        if 2 * column.is_text.sum() <= (~column.is_blank).sum():
            return self._between(column.numbers)
        low, high = map(cell_text, (self.low, self.high))
        levels = Levels.of(column)
        texts = (one for one in levels.cells if isinstance(one, str))
        return levels.having({one for one in texts if low <= one and one[: len(high)] <= high})

    def _between(self, numbers: Floats) -> Mask:
        for end in (self.low, self.high):
            if isinstance(end, str):
                raise InputError(_("“{cell}” is not a number.", cell=end))
        low, high = (
            (-np.inf if self.low is None else self.low),
            (np.inf if self.high is None else self.high),
        )
        return (numbers >= float(low)) & (numbers <= float(high))

    def words(self, name: str) -> str:
        if self.values is not None:
            return labelled(
                name, listed(sorted(cell_text(one) or _("(blank)") for one in self.values), 3, "or")
            )
        low, high = map(cell_text, (self.low, self.high))
        if low and high:
            return labelled(name, between(low, high))
        return labelled(
            name, _("{low} or more", low=low) if low else _("{high} or less", high=high)
        )


@dataclass(frozen=True)
class Arrangement:
    filters: tuple[Filter, ...] = ()
    sort_by: str = ""
    descending: bool = False

    def filter_of(self, name: str) -> Filter | None:
        return next((one for one in self.filters if one.column == name), None)

    def filtered(self, name: str, new: Filter | None) -> Arrangement:
        others = (one for one in self.filters if one.column != name)
        return replace(self, filters=(*others, *filter(None, [new])))

    def within(self, table: Table) -> Arrangement:
        """Without what refers to columns that are gone."""
        kept = tuple(one for one in self.filters if one.column in table)
        if self.sort_by in table:
            return replace(self, filters=kept)
        return Arrangement(kept)

    def words(self, table: Table) -> str:
        parts = [one.words(table[one.column].known_as) for one in self.filters]
        if self.sort_by:
            parts.append(_("Sorted by {name}", name=table[self.sort_by].known_as))
        return joined("; ", parts)

    def order(self, table: Table) -> RowOrder:
        if not (self.filters or self.sort_by):
            return RowOrder(len(table))
        kept = np.ones(len(table), bool)
        for one in self.filters:
            kept &= one.keeps(table[one.column])
        rows = np.flatnonzero(kept)
        if self.sort_by:
            column = table[self.sort_by]
            ranks = (
                Levels.of(column).codes.astype(float) if column.is_text.any() else column.numbers
            )
            # Blanks go last either way.
            ranks = np.where(column.is_blank, np.nan, -ranks if self.descending else ranks)
            rows = rows[np.argsort(ranks[rows], kind="stable")]
        return RowOrder(len(table), rows)


@dataclass(frozen=True, eq=False)
class RowOrder:
    """The table's `rows` as they are shown, if not all in turn. New rows follow its `length`."""

    length: int
    rows: Ints | None = None

    def __len__(self) -> int:
        return self.length if self.rows is None else len(self.rows)

    @property
    def shown(self) -> Ints:
        return np.arange(self.length) if self.rows is None else self.rows

    def row(self, shown: int) -> int:
        if self.rows is None or shown < 0:
            return shown
        return int(self.rows[shown]) if shown < len(self) else self.length + shown - len(self)

    def span(self, shown: range) -> Rows:
        if self.rows is None:
            return shown
        beyond = np.arange(max(shown.start, len(self)), shown.stop) + self.length - len(self)
        return np.concatenate([self.rows[max(shown.start, 0) : shown.stop], beyond])

    def present(self, spans: Iterable[range]) -> Ints:
        """The table's rows in these spans, each once, in the order shown."""
        is_in = np.zeros(len(self), bool)
        for span in spans:
            is_in[span.start : span.stop] = True
        return self.shown[is_in]

    def places(self, rows: Sequence[int]) -> list[int]:
        """Where these rows are shown. Those that are hidden are left out."""
        return (
            list(rows) if self.rows is None else np.flatnonzero(np.isin(self.rows, rows)).tolist()
        )

    def grown(self, length: int) -> RowOrder:
        """Rows that were added at the end are shown, whatever the filter."""
        added = np.arange(self.length, length)
        return RowOrder(length, None if self.rows is None else np.concatenate([self.rows, added]))
