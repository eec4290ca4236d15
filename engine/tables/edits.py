"""The edits that a grid offers. Each gives a new table."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, chain

import numpy as np

from engine.core.arrays import Ints
from engine.core.errors import InputError
from engine.tables.spec import TableSpec
from engine.tables.table import Column, Table, in_pieces, row_array
from engine.text.message import _

# Neighbouring rows or, under a filter or a sort, any rows in the order in which they are shown.
Rows = range | Ints
_CHIEF, _COLUMNS_IN_SIGHT = ("year", "date", "catch", "effort", "length"), 4


def with_declared_columns(table: Table, spec: TableSpec) -> Table:
    """Adds empty columns for those that the method needs, so that there is somewhere to type."""
    required = {column.name for column in spec.columns if column.is_needed_in(table)}
    absent = [
        replace(column, numbers=np.full(len(table), np.nan))
        for column in spec.blank().columns
        if column.name not in table and (column.name in required or not table.columns)
    ]
    return replace(table, columns=(*table.columns, *absent)) if absent else table


def with_chief_columns_first(table: Table, spec: TableSpec) -> Table:
    """In a wide table, the year, the catch and the effort come to where they can be seen."""
    chief = [
        name for name in _CHIEF if name in table and any(one.name == name for one in spec.columns)
    ]
    if spec.by_age or set(chief) <= set(table.names[:_COLUMNS_IN_SIGHT]):
        return table
    others = (one for one in table.columns if one.name not in chief)
    return replace(table, columns=(*(table[name] for name in chief), *others))


def put_block(table: Table, top: int, left: int, block: Sequence[Column]) -> Table:
    """Writes columns of cells from (top, left), growing the table to hold them."""
    return put_at(table, range(top, top + len(block[0])), left, block)


def put_at(table: Table, rows: Rows, left: int, block: Sequence[Column]) -> Table:
    rows = _as_array(rows)
    table = _lengthened(table, int(rows.max(initial=-1)) + 1)
    while len(table.columns) < left + len(block):
        table = insert_column(table, len(table.columns), next_column_name(table))
    columns = list(table.columns)
    for position, cells in enumerate(block, start=left):
        columns[position] = _written(columns[position], rows, cells)
    return replace(table, columns=tuple(columns))


def fill(table: Table, rows: Rows, columns: range, cell: Column) -> Table:
    """Puts the one cell of `cell` throughout a rectangle."""
    repeated = cell.take(np.zeros(len(rows), int))
    return put_at(table, rows, columns.start, [repeated] * len(columns))


def clear(table: Table, rows: Rows, columns: range) -> Table:
    rows = _present(table, rows)
    return fill(table, rows, columns, Column.of("", [None])) if len(rows) else table


def fill_down(table: Table, rows: Rows, columns: range, spec: TableSpec) -> Table:
    """Copies the first of the rows into the others. Unique years count on."""
    if len(rows) < 2 or not 0 <= rows[0] < len(table):
        return table
    block = []
    for column in table.columns[columns.start : columns.stop]:
        cells = column.take(np.full(len(rows), rows[0]))
        if column.name == "year" and spec.years != "any":
            cells = replace(cells, numbers=cells.numbers + np.arange(len(cells)))
        block.append(cells)
    return put_at(table, rows, columns.start, block)


def insert_rows(table: Table, before: int, count: int) -> Table:
    length = len(table)
    order = np.insert(np.arange(length), min(before, length), np.arange(length, length + count))
    return take_rows(_lengthened(table, length + count), order)


def delete_rows(table: Table, spans: Iterable[Rows]) -> Table:
    kept = np.ones(len(table), bool)
    for rows in spans:
        kept[_present(table, rows)] = False
    return take_rows(table, np.flatnonzero(kept))


def toggle_left_out(table: Table, spans: Iterable[Rows]) -> Table:
    """Leaves the rows out of the fit or, if they all are left out, takes them back in."""
    rows = {row for span in spans for row in _present(table, span).tolist()}
    left_out = table.left_out - rows if rows <= table.left_out else table.left_out | rows
    return replace(table, left_out=left_out)


def using_only(table: Table, rows: Ints) -> Table:
    """Leaves all others out. Those of them that were left out stay so, unless all of them were."""
    is_out = np.ones(len(table), bool)
    is_out[_present(table, rows)] = False
    earlier = row_array(table.left_out)
    if (~is_out[earlier]).sum() < (~is_out & ~table.blank_rows).sum():
        is_out[earlier] = True
    pieces = in_pieces(np.flatnonzero(is_out & ~table.blank_rows))
    return replace(table, left_out=frozenset(chain.from_iterable(pieces)))


def insert_column(table: Table, before: int, name: str, unit: str = "") -> Table:
    column = Column(_free_name(name, table.names), np.full(len(table), np.nan), None, unit)
    return replace(table, columns=(*table.columns[:before], column, *table.columns[before:]))


def delete_columns(table: Table, spans: Iterable[range]) -> Table:
    gone = {position for span in spans for position in span}
    kept = tuple(column for position, column in enumerate(table.columns) if position not in gone)
    return Table(kept, table.left_out if kept else frozenset())


def rename_column(table: Table, position: int, name: str, unit: str) -> Table:
    """An empty column of that name gives way."""
    columns = list(table.columns)
    others = [one for one in columns if one is not columns[position]]
    name = _free_name(name, [one.name for one in others if not one.is_blank.all()])
    old = columns[position]
    if name != old.name:
        old = replace(old, original_name="", role="" if old.role == "sum" else old.role)
    columns[position] = replace(old, name=name, unit=unit.strip())
    kept = (one for one in columns if one is columns[position] or one.name != name)
    return replace(table, columns=tuple(kept))


def next_column_name(table: Table) -> str:
    """The next age after a column of ages, and otherwise a numbered name."""
    last = table.names[-1] if table.columns else ""
    prefix, number = ("", int(last) + 1) if last.isdecimal() else ("column_", len(table.names) + 1)
    while f"{prefix}{number}" in table:
        number += 1
    return f"{prefix}{number}"


def join_by_year(table: Table, other: Table) -> Table:
    """The other's columns replace those of the same names, and its new years add rows.

    It has each year once. Where `table` has several rows for a year, the first gets the value.
    """
    if "year" not in table:
        table = insert_column(table, 0, "year")
    new_years = np.setdiff1d(other["year"].numbers, table["year"].numbers)
    if len(new_years):
        block = [Column("year", new_years)]
        table = put_block(table, len(table), table.names.index("year"), block)
        table = take_rows(table, np.argsort(table["year"].numbers, kind="stable"))
    rows = {year: row for row, year in enumerate(other["year"].numbers.tolist())}
    # One row past the end is blank, and stands for the years that the other lacks.
    sources = [rows.pop(year, len(other)) for year in table["year"].numbers.tolist()]
    for column in _lengthened(other, len(other) + 1).columns:
        table = table if column.name == "year" else table.with_column(column.take(sources))
    return table


def stacked(*tables: Table) -> Table:
    """Each below the one before. All have the columns of the first, whose units and roles stay."""
    columns = []
    for first in tables[0].columns:
        parts = [table[first.name] for table in tables]
        texts = None
        if any(one.texts is not None for one in parts):
            blanks = (
                np.full(len(one), "", object) if one.texts is None else one.texts for one in parts
            )
            texts = np.concatenate(list(blanks))
        numbers = np.concatenate([one.numbers for one in parts])
        columns.append(replace(first, numbers=numbers, texts=texts))
    starts = accumulate(map(len, tables), initial=0)
    left_out = (top + row for top, one in zip(starts, tables, strict=False) for row in one.left_out)
    return Table(tuple(columns), frozenset(left_out))


def take_rows(table: Table, rows: Ints) -> Table:
    left_out = np.flatnonzero(np.isin(rows, list(table.left_out)))
    return Table(tuple(column.take(rows) for column in table.columns), frozenset(left_out.tolist()))


def _free_name(name: str, taken: Sequence[str]) -> str:
    if not name.strip():
        raise InputError(_("A column needs a name."))
    if name.strip() in taken:
        raise InputError(_("There is already a column “{name}”.", name=name.strip()))
    return name.strip()


def _lengthened(table: Table, length: int) -> Table:
    if length <= len(table):
        return table
    columns = (
        _written(
            replace(column, numbers=np.full(length, np.nan), texts=None), slice(len(column)), column
        )
        for column in table.columns
    )
    return replace(table, columns=tuple(columns))


def _written(column: Column, rows: Ints | slice, cells: Column) -> Column:
    numbers = column.numbers.copy()
    numbers[rows] = cells.numbers
    if column.texts is None and cells.texts is None:
        return replace(column, numbers=numbers)
    texts = np.full(len(column), "", object) if column.texts is None else column.texts.copy()
    texts[rows] = "" if cells.texts is None else cells.texts
    written, is_text = replace(column, numbers=numbers, texts=texts), column.is_text.copy()
    is_text[rows] = cells.is_text
    # Asking each of a million texts again would hold up the window.
    vars(written)["is_text"] = is_text
    return written


def _as_array(rows: Rows) -> Ints:
    return np.arange(rows.start, rows.stop) if isinstance(rows, range) else rows


def _present(table: Table, rows: Rows) -> Ints:
    rows = _as_array(rows)
    return rows[rows < len(table)]
