"""A column's cells as they are printed, with the decimal points in line where that is safe."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from engine.core.result import INTERVAL_LABEL, ResultColumn, ResultTable
from engine.text.language import translated
from engine.text.wording import MISSING, between, fixed, joined, titled

_MOST_DECIMALS = 6


@dataclass(frozen=True)
class Printed:
    """`name` is the column's key. That of an interval's two ends together is "interval"."""

    heading: str
    cells: tuple[str, ...]
    numeric: bool = False
    name: str = ""


def with_unit_in_title(table: ResultTable) -> ResultTable:
    """A unit that many columns share, as ages do, is said once."""
    measured = [one for one in table.columns if not (one.whole or one.cells.is_text.any())]
    units = {one.cells.unit for one in measured}
    if len(measured) < 4 or len(units) > 1:
        return table
    columns = (
        replace(one, cells=replace(one.cells, unit="")) if one in measured else one
        for one in table.columns
    )
    return replace(table, title=titled(table.title, units.pop()), columns=tuple(columns))


def printed_columns(table: ResultTable, count: int, as_entered: bool = False) -> list[Printed]:
    """The first `count` rows. The ends of an interval share a column, and blank ones go."""
    # A column of a table of named quantities mixes units and sizes.
    rows, series = range(count), all(one.cells.name != "name" for one in table.columns)
    printed: list[Printed] = []
    name_before = ""
    for column in table.columns:
        name = column.cells.name
        cells = _entered_cells(column, rows) if as_entered else _result_cells(column, rows, series)
        if not as_entered and name.endswith("q95") and name_before == f"{name[:-3]}q05":
            printed[-1] = _interval(printed[-1].cells, cells)
        else:
            # Years and ages that name the rows stand at the left.
            names_rows = not printed and column.whole
            numeric = not (column.cells.is_text.any() or names_rows)
            printed.append(Printed(_heading(column), tuple(cells), numeric, name))
        name_before = name
    filled = [one for one in printed if not set(one.cells) <= {"", MISSING}]
    return filled or printed


def _heading(column: ResultColumn) -> str:
    """The end of a unit such as “thousand t” is not left on a line of its own."""
    return re.sub(r" (?=\w{1,2}\)$)", "\N{NO-BREAK SPACE}", translated(column.heading))


def _interval(lows: tuple[str, ...], highs: list[str]) -> Printed:
    ends = list(zip(lows, highs, strict=True))
    known = [end for pair in ends if set(pair) != {MISSING} for end in pair]
    # A dash would be taken for a minus sign beside one, and be lost beside words.
    are_plain = all(re.fullmatch(r"[\d,.]+", end) for end in known)
    cells = (
        MISSING if set(pair) == {MISSING} else joined("–", pair) if are_plain else between(*pair)
        for pair in ends
    )
    return Printed(INTERVAL_LABEL, tuple(cells), True, "interval")


def _result_cells(column: ResultColumn, rows: range, series: bool) -> list[str]:
    """In a `series`, such as by year, a column holds one kind of quantity."""
    numbers = column.cells.numbers[: len(rows)]
    numbers = numbers[np.isfinite(numbers) & (numbers != 0)]
    if column.whole or column.display or not series or not len(numbers):
        return [column.shown(row) for row in rows]
    sizes = np.abs(numbers)
    if (sizes == sizes.round()).all() and sizes.max() < 1e9:
        return [_fixed(column, row, 0) for row in rows]
    decimals = 3 - math.floor(math.log10(sizes.max()))
    # Residuals pass through zero, and the digits of those near it say nothing.
    if not numbers.min() < 0 < numbers.max():
        decimals = max(decimals, 1 - math.floor(math.log10(sizes.min())))
    if decimals < 0 or decimals > _MOST_DECIMALS or sizes.max() * 10**decimals > 1e6:
        return [column.shown(row) for row in rows]
    return [_fixed(column, row, decimals) for row in rows]


def _entered_cells(column: ResultColumn, rows: range) -> list[str]:
    """Every digit that was typed. Values that were computed have more, and are cut to six."""
    numbers = column.cells.numbers[np.isfinite(column.cells.numbers)]
    if column.whole:
        return [column.shown(row) for row in rows]
    for decimals in range(_MOST_DECIMALS + 1):
        if np.allclose(numbers.round(decimals), numbers, rtol=1e-12, atol=0):
            return [_fixed(column, row, decimals) for row in rows]
    return [column.shown(row, 6) for row in rows]


def _fixed(column: ResultColumn, row: int, decimals: int) -> str:
    cell = column.cell(row)
    if isinstance(cell, float):
        return fixed(cell, decimals)
    return cell or ("" if column.cells.is_text.any() else MISSING)
