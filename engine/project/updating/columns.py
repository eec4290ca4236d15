"""Brings a file's columns into line with those of the table that it is added to."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from engine.core import units
from engine.core.errors import InputError
from engine.core.result import Note
from engine.tables import words
from engine.tables.cleaning.derived import in_unit
from engine.tables.edits import take_rows
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import quoted


@dataclass(frozen=True)
class Aligned:
    """`given` are the columns that the file has, and `extra` those of them that are new."""

    table: Table
    given: tuple[str, ...]
    extra: tuple[str, ...]
    notes: tuple[Note, ...]


def aligned(held: Table, new: Table, unwanted: Collection[str] = ()) -> Aligned:
    """The file's rows under the table's names and units. Raises InputError if a unit is in the way.

    New columns that are `unwanted` were deleted from the table, and stay so.
    """
    new = take_rows(new, np.flatnonzero(~new.blank_rows))
    free = {words.key(name): name for name in held.names if name not in new}
    columns, extra = [], []
    changes: dict[tuple[str, str, float], list[str]] = {}
    for column in new.columns:
        name = column.name if column.name in held else free.pop(words.key(column.name), "")
        if name:
            own = held[name]
            if column.unit != own.unit and not column.is_blank.all():
                scale = _scale(column, own)
                changes.setdefault((column.unit, own.unit, scale), []).append(own.known_as)
                column = in_unit(column, own.unit, scale)
            columns.append(replace(column, name=name))
        elif column.name not in unwanted and not column.is_blank.all():
            columns.append(column)
            extra.append(column.name)
    notes = (_unit_note(names, *change) for change, names in changes.items())
    table = Table(tuple(columns), new.left_out)
    return Aligned(table, table.names, tuple(extra), tuple(filter(None, notes)))


def with_columns_of(table: Table, model: Table) -> Table:
    """It has the model's columns and no others. Those that it lacks are blank."""
    columns = (
        table.get(one.name) or replace(one, numbers=np.full(len(table), np.nan), texts=None)
        for one in model.columns
    )
    return Table(tuple(columns), table.left_out)


def _factor(column: Column, wanted: str) -> float | None:
    """Only a length converts as one: “kg/m” and “t/m” both name a metre, and are not the same."""
    own, other = units.centimetres_in(column.unit), units.centimetres_in(wanted)
    if column.name == "length" and own and other:
        return own / other
    return units.factor(column.unit, wanted)


def _scale(column: Column, own: Column) -> float:
    if not (column.unit and own.unit):
        return 1.0
    if (scale := _factor(column, own.unit)) is None:
        raise InputError(
            _(
                "The column “{column}” is in “{unit}” in the file, and in “{wanted}” in the "
                "project. Leadline cannot convert one to the other. Give both the same unit.",
                column=own.known_as,
                unit=column.unit,
                wanted=own.unit,
            )
        )
    return scale


def _unit_note(names: list[str], unit: str, wanted: str, scale: float) -> Note | None:
    if not (unit and wanted):
        text = _(
            "Of the file and the project, only one gives a unit (“{unit}”) for {columns}. Both "
            "are taken to be in that unit.",
            unit=unit or wanted,
            columns=quoted(names, 4),
        )
        return Note("warning", "unit-assumed", text)
    if scale == 1:
        return None
    text = _(
        "The file gives {columns} in “{unit}”. The values are converted to “{wanted}”, which is "
        "the project's unit.",
        columns=quoted(names, 4),
        unit=unit,
        wanted=wanted,
    )
    return Note("warning", "unit-converted", text)
