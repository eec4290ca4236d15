"""The whole fishery's catch: how much of it the records cover, and what effort it stands for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core import units
from engine.core.arrays import Floats, Ints
from engine.core.errors import Place
from engine.core.result import Note
from engine.methods.catch_rates.data.records import Records
from engine.tables.checks import CheckedTable
from engine.tables.roles.meanings import are_species
from engine.tables.roles.vocabulary import SPECIES_NAME
from engine.text.message import _
from engine.text.wording import percent, spans

# Our choices: what rounded totals may explain, and the least share that could stand for a fishery.
_ROUNDING = 1.02
_LITTLE_COVERED = 0.05


@dataclass(frozen=True)
class Totals:
    """The catch by year in `unit`, of which one is `scale` of the records' unit.

    The scale is NaN where the two cannot be compared. Unless it `is_given`, it is the records' own
    catch.
    """

    years: Ints
    catch: Floats
    unit: str
    scale: float
    is_given: bool
    notes: tuple[Note, ...]

    def at(self, years: Ints) -> Floats:
        return by_year(years, self.years, self.catch)


def by_year(wanted: Ints, years: Ints, values: Floats) -> Floats:
    """The values of these years, with NaN where there is none."""
    known = dict(zip(years.tolist(), values.tolist(), strict=False))
    return np.array([known.get(year, np.nan) for year in wanted.tolist()], dtype=float)


def read_totals(table: CheckedTable | None, records: Records) -> Totals:
    own_unit = records.table.unit("catch")
    if table is None:
        text = _(
            "No total catches were given, so the standardised effort is that of the records "
            "alone. If they are only part of the fishery, fill in Total catches before you use "
            "the catch or the effort in an assessment. The index is not affected."
        )
        note = Note("info", "no-totals", text, Place("totals"))
        return Totals(records.years, records.catch, own_unit, 1.0, False, (note,))

    unit, given = table.unit("catch"), by_year(records.years, table.years, table["catch"])
    scale, notes = units.factor(unit, own_unit), []
    place = table.place(column="catch")
    names = [one.source["catch"].original_name for one in (records.table, table)]
    if all(map(SPECIES_NAME.found_in, names)) and are_species(names):
        text = _(
            "The records' catch is of “{own}”, but the total catches are of “{other}”. Give the "
            "role Catch to the same species in both tables.",
            own=names[0],
            other=names[1],
        )
        notes.append(Note("serious", "species-differ", text, place))
    if scale is None and unit and own_unit:
        text = _(
            "The records' catch is in “{own_unit}” and the total catches are in “{unit}”, and "
            "Leadline cannot convert one to the other. Which unit is meant? Write it in the "
            "column's heading, such as kg or t. Until then there is no standardised effort. The "
            "index is not affected.",
            own_unit=own_unit,
            unit=unit,
        )
        notes.append(Note("serious", "units-differ", text, place))
    elif scale is None:
        place = records.table.place(column="catch") if unit else place
        if (records.catch > _ROUNDING * given).sum() > np.isfinite(given).sum() / 2:
            text = _(
                "The records hold more catch than the total catches, so the two are not in one "
                "unit, and only one of them has a unit (“{unit}”). Write the other's in its "
                "heading. Until then there is no standardised effort.",
                unit=unit or own_unit,
            )
            notes.append(Note("serious", "units-differ", text, place))
        else:
            scale = 1.0
            text = _(
                "Of the records' catch and the total catches, only one has a unit (“{unit}”). The "
                "effort and the share covered are right only if the other is in that unit too. "
                "Write it in its heading.",
                unit=unit or own_unit,
            )
            notes.append(Note("warning", "units-assumed", text, place))
    if scale is not None:
        notes += _coverage_notes(table, records.years, records.catch, given * scale)
    return Totals(table.years, table["catch"], unit, scale or np.nan, True, tuple(notes))


def _coverage_notes(table: CheckedTable, years: Ints, catch: Floats, totals: Floats) -> list[Note]:
    notes = []
    if (absent := np.isnan(totals)).any():
        text = _(
            "There is no total catch for {years}, so the effort is blank there.",
            years=spans(years[absent]),
        )
        notes.append(Note("warning", "totals-missing", text, table.place(column="catch")))
    if (over := catch > _ROUNDING * totals).any():
        text = _(
            "In {years} the records hold more catch than the total for the whole fishery, so the "
            "effort is too small. Check that both are in the same unit, and that no record is "
            "there twice.",
            years=spans(years[over]),
        )
        place = table.place(np.isin(table.years, years[over]), "catch")
        notes.append(Note("warning", "totals-too-small", text, place))
    if (little := catch < _LITTLE_COVERED * totals).any():
        text = _(
            "In {years} the records cover under {little_covered} of the total catch. The effort "
            "is right only if they are typical of the whole fishery, and both catches are in the "
            "same unit.",
            years=spans(years[little]),
            little_covered=percent(_LITTLE_COVERED),
        )
        place = table.place(np.isin(table.years, years[little]), "catch")
        notes.append(Note("info", "little-covered", text, place))
    return notes
