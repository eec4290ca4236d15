"""The whole fishery's catch: how much of it the records cover, and what effort it stands for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.checked_table import CheckedTable
from engine.errors import Place
from engine.methods.standardize.records import Records
from engine.result import Note
from engine.wording import percent, spans

_KILOGRAMS = {
    **dict.fromkeys(("kg", "kgs", "kilograms"), 1.0),
    **dict.fromkeys(("t", "mt", "tonne", "tonnes"), 1000.0),
    **dict.fromkeys(("kt", "thousand t", "1000 t", "'000 t"), 1e6),
    **dict.fromkeys(("lb", "lbs", "pounds"), 0.45359237),
}
_ROUNDING = 1.02
_LITTLE_COVERED = 0.05


@dataclass(frozen=True)
class Totals:
    """The catch by year in `unit`, of which one is `scale` of the records' unit.

    Unless it `is_given`, it is the records' own catch.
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
        text = (
            "No total catches were given, so the standardised effort is that of the records "
            "alone. If they are only part of the fishery, fill in Total catches before you use the "
            "catch or the effort in an assessment. The index is not affected."
        )
        note = Note("info", "no-totals", text, Place("totals"))
        return Totals(records.years, records.catch, own_unit, 1.0, False, (note,))

    unit, scale, notes = table.unit("catch", own_unit), 1.0, []
    names = [name.strip().casefold() for name in (unit, own_unit or unit)]
    if all(name in _KILOGRAMS for name in names):
        scale = _KILOGRAMS[names[0]] / _KILOGRAMS[names[1]]
    elif names[0] != names[1]:
        text = (
            f"The records' catch is in “{own_unit}” and the totals' in “{unit}”, which could not "
            "be converted. The effort and the share covered are right only if the two are the same."
        )
        notes.append(Note("warning", "units-differ", text, table.place(column="catch")))
    totals = by_year(records.years, table.years, table["catch"]) * scale
    notes += _coverage_notes(table, records.years, records.catch, totals)
    return Totals(table.years, table["catch"], unit, scale, True, tuple(notes))


def _coverage_notes(table: CheckedTable, years: Ints, catch: Floats, totals: Floats) -> list[Note]:
    notes = []
    if (absent := np.isnan(totals)).any():
        text = f"There is no total catch for {spans(years[absent])}, so the effort is blank there."
        notes.append(Note("warning", "totals-missing", text, table.place(column="catch")))
    if (over := catch > _ROUNDING * totals).any():
        text = (
            f"In {spans(years[over])} the records hold more catch than the total for the whole "
            "fishery, so the effort is too small. Check that both are in the same unit, and that "
            "no record is there twice."
        )
        place = table.place(np.isin(table.years, years[over]), "catch")
        notes.append(Note("warning", "totals-too-small", text, place))
    if (little := catch < _LITTLE_COVERED * totals).any():
        text = (
            f"In {spans(years[little])} the records cover under {percent(_LITTLE_COVERED)} of the "
            "total catch. The effort is right only if they are typical of the whole fishery, and "
            "both catches are in the same unit."
        )
        place = table.place(np.isin(table.years, years[little]), "catch")
        notes.append(Note("info", "little-covered", text, place))
    return notes
