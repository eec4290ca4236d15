"""Cleaning that a project remembers, to repeat it on rows that arrive later.

A step passes over a table that lacks its columns.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.core.errors import InputError
from engine.tables.cleaning import derived
from engine.tables.cleaning.arranging import Filter
from engine.tables.cleaning.levels import recoded
from engine.tables.edits import rename_column
from engine.tables.table import Cell, Column, Table


@dataclass(frozen=True)
class Merging:
    """Each of the `cells` becomes the one at its place in `into`."""

    column: str
    cells: tuple[Cell, ...]
    into: tuple[Cell, ...]

    @staticmethod
    def of(column: str, changes: Mapping[Cell, Cell]) -> "Merging":
        changed = {cell: target for cell, target in changes.items() if cell != target}
        return Merging(column, tuple(changed), tuple(changed.values()))

    def applied(self, table: Table) -> Table:
        if self.column not in table:
            return table
        changes = dict(zip(self.cells, self.into, strict=True))
        return table.with_column(recoded(table[self.column], changes))


@dataclass(frozen=True)
class Keeping:
    """Leaves out the rows that this filter does not keep."""

    column: str
    values: tuple[Cell, ...] | None = None
    low: Cell = None
    high: Cell = None

    @staticmethod
    def of(one: Filter) -> "Keeping":
        values = None if one.values is None else tuple(sorted(one.values, key=repr))
        return Keeping(one.column, values, one.low, one.high)

    def applied(self, table: Table) -> Table:
        if self.column not in table:
            return table
        values = None if self.values is None else frozenset(self.values)
        is_kept = Filter(self.column, values, self.low, self.high).keeps(table[self.column])
        return replace(table, left_out=table.left_out | set(np.flatnonzero(~is_kept).tolist()))


@dataclass(frozen=True)
class Renaming:
    """A column that comes in another unit than the one that was corrected keeps its own."""

    column: str
    unit: str
    new_name: str
    new_unit: str

    def applied(self, table: Table) -> Table:
        if self.column not in table:
            return table
        own = table[self.column].unit
        unit = self.new_unit if own == self.unit else own
        with suppress(InputError):
            return rename_column(table, table.names.index(self.column), self.new_name, unit)
        return table


@dataclass(frozen=True)
class Deriving:
    """`numbers` are the edges of bands, or what a change of `unit` multiplies by.

    That number holds only for a source in `source_unit`. With `lowest`, later rows get the same
    labels for their bands.
    """

    kind: Literal["sum", "ratio", "unit", "bands"]
    name: str
    sources: tuple[str, ...]
    numbers: tuple[Cell, ...] = ()
    unit: str = ""
    source_unit: str = ""
    lowest: float | None = None

    def made_from(self, table: Table) -> Column:
        """Raises InputError where the result would mean nothing."""
        sources = [table[name] for name in self.sources]
        if self.kind == "sum":
            return derived.summed(sources)
        if self.kind == "ratio":
            return derived.divided(*sources)
        if self.kind == "bands":
            return derived.banded(sources[0], self.numbers, self.lowest)
        times = self.numbers[0] if sources[0].unit == self.source_unit else None
        return derived.converted(sources[0], self.unit, times)

    def applied(self, table: Table) -> Table:
        """Raises InputError, as `made_from` does."""
        if not all(name in table for name in self.sources):
            return table
        return table.with_column(replace(self.made_from(table), name=self.name))


Step = Merging | Keeping | Renaming | Deriving


def cleaned(table: Table, steps: Sequence[Step]) -> Table:
    for step in steps:
        table = step.applied(table)
    return table


def steps_after(
    earlier: Sequence[Step], new: Sequence[Step], before: Table, after: Table
) -> tuple[Step, ...]:
    """A filter is forgotten once its rows are back in the fit."""
    is_refiltered = any(isinstance(one, Keeping) for one in new)
    if not after.left_out or (is_refiltered and not before.left_out <= after.left_out):
        earlier = [one for one in earlier if not isinstance(one, Keeping)]
    return (*earlier, *new)
