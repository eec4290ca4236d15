"""Which columns of a yearly table are indices of abundance, and on what evidence."""

import re
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from engine.tables import words
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.meanings import (
    are_species,
    are_years,
    holds_labels,
    is_bookkeeping,
    is_counter,
    meaning_of,
)
from engine.tables.roles.sums import find_totals
from engine.tables.table import Column, Table
from engine.text.message import _

EFFORT = "effort"

_STANDARDISED = terms.Terms("standardized standardised std glm estandarizada standardisee")
_NOMINAL = terms.Terms("nominal nominale raw")
_DESCRIBES_AN_INDEX = re.compile(r"^(se|sd|cv|weight)($|[\W_])|[\W_](se|sd|cv)$", re.IGNORECASE)


@dataclass(frozen=True)
class Evidence:
    """`known` are indices on evidence. Nothing speaks for or against those that are `possible`.

    `parts` are parts of the catch.
    """

    known: tuple[str, ...]
    possible: tuple[str, ...]
    has_effort: bool
    parts: tuple[str, ...]

    @property
    def guessed(self) -> tuple[str, ...]:
        return () if self.known or self.has_effort else self.possible

    @property
    def indices(self) -> tuple[str, ...]:
        """`effort` stands for catch over effort."""
        return self.known or ((EFFORT,) if self.has_effort else self.possible)


_weighed: WeakKeyDictionary[Table, Evidence] = WeakKeyDictionary()


def offered_indices(table: Table) -> list[str]:
    """The columns of numbers that the user may choose. `effort` stands for catch over effort."""
    return [
        column.name
        for column in table.columns
        if column.name not in ("year", "catch")
        and (column.role == "index" or not _DESCRIBES_AN_INDEX.search(column.name))
        and np.isfinite(column.numbers).any()
    ]


def weigh_evidence(table: Table) -> Evidence:
    if table not in _weighed:
        _weighed[table] = _weigh(table)
    return _weighed[table]


def amounts(table: Table) -> list[Column]:
    """The columns that may be catches: their sums mean something."""
    return [
        column
        for column in table.columns
        if column.name not in ("year", EFFORT)
        and column.role != "index"
        and np.isfinite(column.numbers).any()
        and (
            meaning_of(column) in ("catch", "unlanded", "fleet", "")
            or words.is_month(column.name)
            or column.role == "part"
        )
        and not holds_labels(column)
        and not is_counter(column)
    ]


def companion(table: Table, kind: str, index: str) -> str:
    """The name of the index's column of this kind, "se" or "weight", or "" if it has none."""
    if own := _own_companion(table, kind, index):
        return own
    is_sole = kind == "se" and weigh_evidence(table).indices == (index,)
    return _first_named(table, ["se", "cv"]) if is_sole else ""


def other_species(table: Table) -> list[str]:
    """The columns that look like the catches of other species than the one in `catch`."""
    if "catch" not in table:
        return []
    catch, evidence = table["catch"], weigh_evidence(table)
    alike = [name for name in evidence.possible if table[name].unit == catch.unit]
    return alike if are_species([catch.original_name, *alike]) else []


def _weigh(table: Table) -> Evidence:
    totals = find_totals(amounts(table))
    parts = totals.get("catch", ())
    # Whatever shares a total with the catch is a catch too.
    summed = {
        name
        for total, own in totals.items()
        if {"catch", *parts} & {total, *own}
        for name in (total, *own)
    }
    known, possible = [], []
    for column in map(table.__getitem__, offered_indices(table)):
        name, meaning = column.name, meaning_of(column)
        if meaning == "time" and terms.YEAR.found_in(name) and not _could_be_years(column):
            meaning = "index" if terms.INDEX.found_in(name) else ""
        if column.role == "index":
            known.append(name)
        elif column.role or name == EFFORT or name in summed or is_bookkeeping(column):
            continue
        elif meaning == "index" or _own_companion(table, "se", name):
            known.append(name)
        elif meaning in ("", "fleet") and not _is_ruled_out(column):
            possible.append(name)
    if any(map(_STANDARDISED.found_in, known)):
        # The nominal catch rate is the same data again.
        nominal = [name for name in known if _NOMINAL.found_in(name) and not table[name].role]
        known, possible = [name for name in known if name not in nominal], [*possible, *nominal]
    stated = [one.name for one in table.columns if one.role == "part"]
    unstated = [name for name in parts if not table[name].role]
    has_effort = EFFORT in table and bool(np.isfinite(table[EFFORT].numbers).any())
    return Evidence(tuple(known), tuple(possible), has_effort, (*stated, *unstated))


def _is_ruled_out(column: Column) -> bool:
    """Totals, months, the codes of fleets and areas, and numbers that no index can be."""
    name = column.name
    # One negative number may be a code for a gap. Several are an anomaly, or a logarithm.
    is_negative = len(set(column.numbers[column.numbers < 0])) > 1
    return words.is_total(name) or words.is_month(name) or holds_labels(column) or is_negative


def _could_be_years(column: Column) -> bool:
    """Years, or shares of one."""
    values = column.numbers[np.isfinite(column.numbers)]
    return are_years(np.floor(values)) or bool(((values >= 0) & (values <= 1)).all())


def _own_companion(table: Table, kind: str, index: str) -> str:
    spellings = [f"{kind}_{index}", f"{kind} {index}"]
    if kind == "se":
        spellings += [f"{index}_se", _("{index} se", index=index), f"cv_{index}", f"{index}_cv"]
    return _first_named(table, spellings)


def _first_named(table: Table, spellings: list[str]) -> str:
    names = {one.name.casefold(): one.name for one in table.columns if not one.role}
    return next((names[one.casefold()] for one in spellings if one.casefold() in names), "")
