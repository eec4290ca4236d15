"""Merges a file's rows into a table. Both have the same columns, in the same units.

With what the file gave `before`, only what has changed in it since is taken, so the user's own
edits stay. A year that the file no longer has is never removed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from engine.core.arrays import Ints, Mask
from engine.tables.cleaning.levels import Levels
from engine.tables.dates import years_of
from engine.tables.edits import put_at, stacked, take_rows
from engine.tables.roles.meanings import is_label
from engine.tables.spec import TableSpec
from engine.tables.table import Column, Table, differing_cells

# Whose value stands where the two differ. With "both", every record of the file is added.
Winner = Literal["file", "project", "both"]
_PLACE_AND_TIME = ("year", "date", "month", "length")
_NO_ROWS: Ints = np.empty(0, int)


@dataclass(frozen=True)
class Merger:
    """`added` are rows of the file, and `removed` rows of the table as it was.

    `differing` has, by column, the rows of the table and of the file whose values differ. `filled`
    counts blank cells that got a value, and `lost` the records that left the file but were not
    found in the table.
    """

    table: Table
    added: Ints
    repeated: int = 0
    differing: Mapping[str, tuple[Ints, Ints]] = field(default_factory=dict)
    removed: Ints = field(default_factory=lambda: _NO_ROWS)
    filled: int = 0
    lost: int = 0

    @property
    def differing_count(self) -> int:
        return sum(len(rows) for rows, __ in self.differing.values())


def has_keys(spec: TableSpec) -> bool:
    """Whether a year, or a survey and a year, name each row. Nothing names a record."""
    return spec.years != "any" or spec.by_age


def key_columns(spec: TableSpec, *tables: Table) -> list[str]:
    if not has_keys(spec):
        return []
    labels = [one.name for one in spec.columns if one.valid is None and spec.years == "any"]
    return [*(name for name in labels if any(name in table for table in tables)), "year"]


def merge_rows(
    spec: TableSpec, held: Table, new: Table, before: Table, given: Sequence[str], winner: Winner
) -> Merger:
    """`given` are the columns that the file has."""
    if keys := key_columns(spec, held):
        return _by_key(held, new, before, keys, given, winner)
    if winner == "both":
        return Merger(stacked(held, new), np.arange(len(new)))
    return _by_record(held, new, before, given, winner)


def _by_key(
    held: Table,
    new: Table,
    before: Table,
    keys: Sequence[str],
    given: Sequence[str],
    winner: Winner,
) -> Merger:
    in_held, in_new, in_before = _row_codes((held, new, before), keys)
    targets, earlier = _partners(in_new, in_held), _partners(in_new, in_before)
    is_known, was_read = targets >= 0, earlier >= 0
    table, differing, filled = held, {}, 0
    is_fresh, is_different = np.zeros((2, len(new)), bool)
    for name in (one for one in given if one not in keys):
        cells, own = new[name], _taken(held[name], targets)
        has_changed = differing_cells(_taken(before[name], earlier), cells)
        differs = has_changed & is_known & differing_cells(own, cells)
        is_fresh, is_different = is_fresh | has_changed, is_different | differs
        filled += int((differs & own.is_blank).sum())
        if len(rows := np.flatnonzero(differs & ~own.is_blank)):
            differing[name] = targets[rows], rows
        rows = np.flatnonzero(differs & (own.is_blank | (winner != "project")))
        table = put_at(table, targets[rows], table.names.index(name), [cells.take(rows)])
    added = np.flatnonzero(~is_known & is_fresh)
    table = stacked(table, take_rows(new, added))
    if len(added):
        # A survey's new years go below its old ones.
        labels = [_order_of_appearance(table[name]) for name in keys[:-1]]
        table = take_rows(table, np.lexsort([table["year"].numbers, *labels]))
    repeated = int((is_known & ~was_read & ~is_different).sum())
    return Merger(table, added, repeated, differing, filled=filled)


def _by_record(
    held: Table, new: Table, before: Table, given: Sequence[str], winner: Winner
) -> Merger:
    # A column that the table lacked says nothing of which rows are the same.
    empty = [name for name in given if held[name].is_blank.all()]
    given = [name for name in given if name not in empty]
    in_held, in_new, in_before = _row_codes((held, new, before), given)
    equal, filled = _partners(in_held, in_new), 0
    for name in empty:
        cells = _taken(new[name], equal)
        held = held.with_column(replace(held[name], numbers=cells.numbers, texts=cells.texts))
        filled += int((~cells.is_blank).sum())
    is_unchanged = _partners(in_new, in_before) >= 0
    fresh = np.flatnonzero(~is_unchanged)
    dropped = np.flatnonzero(_partners(in_before, in_new) < 0)
    dropped = dropped[np.isin(years_of(before)[dropped], years_of(new))]
    # The rows that came from elsewhere, have been edited, or have changed in the file.
    others = np.flatnonzero(_partners(in_held, in_new[is_unchanged]) < 0)
    is_repeat = _partners(in_new[fresh], in_held[others]) >= 0
    others = others[_partners(in_held[others], in_new[fresh]) < 0]
    fresh = fresh[~is_repeat]
    gone = others[_partners(in_held[others], in_before[dropped]) >= 0]

    naming = _naming_columns(held, given)
    of_held, of_new, of_before = _row_codes((held, new, before), naming)
    others = others[_is_alone(of_held)[others]]
    found = _partners(of_new[fresh], of_held[others])
    is_paired = (found >= 0) & _is_alone(of_new)[fresh]
    targets, sources = others[found[is_paired]], fresh[is_paired]
    table, differing = held, {}
    for name in given:
        cells = new[name].take(sources)
        if (differs := differing_cells(held[name].take(targets), cells)).any():
            differing[name] = targets[differs], sources[differs]
            if winner == "file":
                table = put_at(table, targets, table.names.index(name), [cells])
    added, removed = fresh[~is_paired], np.setdiff1d(gone, targets)
    table = take_rows(table, np.setdiff1d(np.arange(len(table)), removed))
    is_lost = (_partners(in_before[dropped], in_held[gone]) < 0) & ~np.isin(
        of_before[dropped], of_new
    )
    lost = int((is_lost & np.isin(of_before[dropped], of_held)).sum())
    return Merger(
        stacked(table, take_rows(new, added)),
        added,
        int(is_repeat.sum()),
        differing,
        removed,
        filled,
        lost,
    )


def label_columns(table: Table, names: Sequence[str]) -> list[str]:
    """Those that say where or by whom. Remarks do not, and are mostly blank."""
    return [
        name
        for name in names
        if name not in _PLACE_AND_TIME
        and (table[name].role == "factor" or is_label(name) or table[name].is_text.mean() > 0.5)
    ]


def _naming_columns(table: Table, names: Sequence[str]) -> list[str]:
    return [*(name for name in names if name in _PLACE_AND_TIME), *label_columns(table, names)]


def _row_codes(tables: Sequence[Table], names: Sequence[str]) -> list[Ints]:
    """For each table, a number for each row. Rows that agree in these columns have the same."""
    whole = stacked(*(Table(tuple(table[name] for name in names)) for table in tables))
    codes: Ints = np.zeros(sum(map(len, tables)), int)
    for column in whole.columns:
        levels = Levels.of(column)
        codes = np.unique(codes * len(levels.cells) + levels.codes, return_inverse=True)[1]
    return np.split(codes, np.cumsum([len(table) for table in tables[:-1]]))


def _partners(codes: Ints, others: Ints) -> Ints:
    """For each code, its place among the others, or -1. No place is given twice."""
    order, own = np.argsort(others, kind="stable"), np.argsort(codes, kind="stable")
    turn = np.empty(len(codes), int)
    turn[own] = np.arange(len(codes)) - np.searchsorted(codes[own], codes[own])
    first, end = (np.searchsorted(others[order], codes, side) for side in ("left", "right"))
    partners = np.full(len(codes), -1)
    is_found = first + turn < end
    partners[is_found] = order[(first + turn)[is_found]]
    return partners


def _is_alone(codes: Ints) -> Mask:
    is_alone: Mask = np.bincount(codes)[codes] == 1
    return is_alone


def _taken(column: Column, rows: Ints) -> Column:
    """Row -1 is blank."""
    blank = replace(column, numbers=np.full(1, np.nan), texts=None)
    return stacked(Table((column,)), Table((blank,))).columns[0].take(rows)


def _order_of_appearance(column: Column) -> Ints:
    codes = Levels.of(column).codes
    return np.unique(codes, return_index=True)[1][codes]
