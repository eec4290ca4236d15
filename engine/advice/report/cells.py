"""A column's cells as they are printed, with the decimal points in line where that is safe."""

import math

import numpy as np

from engine.result import ResultColumn
from engine.wording import MISSING

_MOST_DECIMALS = 6


def result_cells(column: ResultColumn, rows: range, series: bool) -> list[str]:
    """In a `series`, such as by year, a column holds one kind of quantity."""
    numbers = column.cells.numbers[: len(rows)]
    numbers = numbers[np.isfinite(numbers) & (numbers != 0)]
    if column.whole or not series or not len(numbers):
        return [column.shown(row) for row in rows]
    sizes = np.abs(numbers)
    decimals = 3 - math.floor(math.log10(sizes.max()))
    # Residuals pass through zero, and the digits of those near it say nothing.
    if not numbers.min() < 0 < numbers.max():
        decimals = max(decimals, 1 - math.floor(math.log10(sizes.min())))
    if decimals < 0 or decimals > _MOST_DECIMALS or sizes.max() * 10**decimals > 1e6:
        return [column.shown(row) for row in rows]
    return [_fixed(column, row, decimals) for row in rows]


def entered_cells(column: ResultColumn, rows: range) -> list[str]:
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
        return f"{cell:z,.{decimals}f}"
    return cell or ("" if column.cells.is_text.any() else MISSING)
