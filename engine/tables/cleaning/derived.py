"""Columns made from others. Each raises InputError where the result would mean nothing."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.core import units
from engine.core.arrays import Floats
from engine.core.errors import InputError
from engine.tables.edits import insert_column
from engine.tables.table import Cell, Column, Table
from engine.text.message import _
from engine.text.wording import exact


def summed(parts: Sequence[Column]) -> Column:
    """In the unit of the first. It is blank where any part is."""
    if len(parts) < 2:
        raise InputError(_("Tick at least two columns to add up."))
    unit = next((one.unit for one in parts if one.unit), "")
    total = sum(
        (_numbers(one) * _factor(one.unit or unit, unit) for one in parts), np.zeros(len(parts[0]))
    )
    return Column("", total, unit=unit)


def divided(above: Column, below: Column) -> Column:
    """It is blank where the divisor is zero."""
    divisor = _numbers(below)
    unit = "" if above.unit == below.unit else f"{above.unit or 1}/{below.unit}".removesuffix("/")
    return Column("", _numbers(above) / np.where(divisor != 0, divisor, np.nan), unit=unit)


def converted(column: Column, unit: str, times: Cell) -> Column:
    """By the number given or, with none, by what the two units are known to be."""
    if isinstance(times, str) or times == 0:
        raise InputError(_("The number to multiply by must be a number other than zero."))
    if not unit.strip():
        raise InputError(_("Give the new unit."))
    _numbers(column)
    return in_unit(column, unit, _factor(column.unit, unit) if times is None else times)


def in_unit(column: Column, unit: str, times: float) -> Column:
    if times == 1:
        return replace(column, unit=unit.strip())
    numbers = column.numbers * times
    # Without this, 3 kg would be 0.0030000000000000001 t.
    power = 10.0 ** (
        13 - np.floor(np.log10(np.where(np.abs(numbers) > 1e-8, np.abs(numbers), 1e13)))
    )
    numbers = np.where(power > 1, np.round(numbers * power) / power, numbers)
    return replace(column, numbers=numbers, unit=unit.strip())


def banded(column: Column, edges: Sequence[Cell], lowest: float | None = None) -> Column:
    """A band holds its lower edge. The labels sort in the order of the bands.

    The first label starts at `lowest`, or else at the column's own lowest.
    """
    import pandas as pd

    ends = sorted({one for one in edges if isinstance(one, float)})
    if not ends or len(ends) < len(edges):
        raise InputError(_("Give the edges as different numbers, with semicolons between."))
    numbers = _numbers(column)
    lowest = min(lowest_in(column) if lowest is None else lowest, ends[0])
    labels = [f"{exact(low)}–{exact(high)}" for low, high in pairwise([lowest, *ends])]
    bands = pd.cut(numbers, [-np.inf, *ends, np.inf], right=False).codes
    return Column.of("", [*labels, f"{exact(ends[-1])}+", None], column.unit).take(
        bands.astype(int)
    )


def lowest_in(column: Column) -> float:
    return float(np.floor(np.nanmin(column.numbers, initial=np.inf)))


def usual_edges(column: Column) -> list[float]:
    """Round numbers that put about a quarter of the rows into each band."""
    numbers = column.numbers[np.isfinite(column.numbers)]
    quartiles = np.quantile(numbers, [0.25, 0.5, 0.75]) if len(numbers) else ()
    return sorted({float(f"{one:.2g}") for one in quartiles})


def with_derived(
    table: Table, column: Column, name: str, after: str, replaces: bool = False
) -> Table:
    """Only a change of unit `replaces` its source, and only under that source's name."""
    if not (replaces and name.strip() == after):
        column = replace(column, role="" if replaces else column.role, original_name="")
        if name.strip() not in table or not table[name.strip()].is_blank.all():
            table = insert_column(table, table.names.index(after) + 1, name)
    return table.with_column(replace(column, name=name.strip()))


def _numbers(column: Column) -> Floats:
    if column.is_text.any():
        row = int(column.is_text.argmax())
        raise InputError(
            _(
                "In row {row} of “{column}”, “{cell}” is not a number. Correct or clear it first.",
                row=row + 1,
                column=column.known_as,
                cell=column.text(row),
            )
        )
    return column.numbers


def _factor(unit: str, wanted: str) -> float:
    if (times := units.factor(unit, wanted)) is None:
        raise InputError(
            _(
                "Leadline does not know how to turn “{unit}” into “{wanted}”. Use “A change of "
                "unit”, and give the number to multiply by.",
                unit=unit,
                wanted=wanted,
            )
        )
    return times
