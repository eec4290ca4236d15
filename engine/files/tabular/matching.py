"""Matches a file's headings to the columns that a method names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.arrays import Floats
from engine.files.tabular import words
from engine.files.tabular.headings import FIRST_YEAR, LAST_YEAR, age_of, bare_name, free_name
from engine.files.tabular.years import plain_years
from engine.table import Column, Table
from engine.table_spec import ColumnSpec
from engine.wording import listed, titled

_NUMBERED = re.compile(r"(.*\D)_?(\d+)")
_ROWS_TRIED = 5000
_UNHEADED = re.compile(r"column \d+")
_NOT_CALENDAR_YEARS = re.compile("class|cohort|birth|built")


@dataclass
class Matches:
    """`chosen` maps the method's names to the file's. `rivals` are the choices left to the user."""

    chosen: dict[str, str] = field(default_factory=dict)
    rivals: dict[str, list[str]] = field(default_factory=dict)


def find_column(table: Table, heading: str) -> str | None:
    """The one column that the user means by a heading, with or without its unit."""
    if heading in table:
        return heading
    for spelling in (lambda one: titled(one.name, one.unit), lambda one: one.name):
        names = [
            one.name for one in table.columns if words.key(spelling(one)) == words.key(heading)
        ]
        if len(names) == 1:
            return names[0]
    return None


def match_columns(specs: Sequence[ColumnSpec], table: Table, given: Mapping[str, str]) -> Matches:
    """The user's choices come first, then a column's own name, then its synonyms.

    A name that is `given` as "" is matched with nothing.
    """
    matches = Matches()
    for name, heading in given.items():
        if heading and (found := find_column(table, heading)):
            matches.chosen[name] = found
    for is_called in (_has_name, _has_synonym, _has_loose_synonym, _holds_years):
        for spec in specs:
            if spec.name in {*matches.chosen, *matches.rivals} or given.get(spec.name) == "":
                continue
            taken = matches.chosen.values()
            names = [c.name for c in table.columns if c.name not in taken and is_called(c, spec)]
            if spec.name == "catch":
                names = [name for name in names if not words.is_rate(table[name].unit or name)]
            if len(names) == 1:
                matches.chosen[spec.name] = names[0]
            elif names:
                matches.rivals[spec.name] = names
    return matches


def renamed(table: Table, chosen: Mapping[str, str], specs: Sequence[ColumnSpec]) -> Table:
    """With the matched columns under the method's names, and the others as it would know them."""
    new_names = {old: new for new, old in chosen.items()}
    stems = {found[1] for spec in specs if (found := _NUMBERED.fullmatch(spec.name))}
    taken, columns = [*chosen, *(spec.name for spec in specs)], []
    for column in table.columns:
        if column.name in new_names:
            name = new_names[column.name]
            unit = column.unit or ("" if words.key(column.name) == name else _unit_in(column.name))
        else:
            name = _sibling(column.name, stems) or column.name
            name, unit = free_name(name, taken), column.unit
            taken.append(name)
        columns.append(replace(column, name=name, unit=unit))
    return Table(tuple(columns))


def describe(table: Table) -> str:
    return listed((f"“{name}”" for name in table.names), most=12)


def _spellings(name: str) -> set[str]:
    """The heading's key, with and without a unit such as the t of catch_t."""
    whole = words.key(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", bare_name(name)))
    unit = _unit_in(name)
    stem = re.sub(r"_(in|en)$", "", whole.removesuffix(f"_{words.key(unit)}")) if unit else whole
    return {words.key(bare_name(name)), whole, stem}


def _unit_in(name: str) -> str:
    """The unit at the end of “Catch in tonnes”. A rate such as “catch per day” has none."""
    parts = re.split(r"[\s_.]+", bare_name(name).strip("._"))
    if "/" in name or {"per", "por", "par", "x"} & {part.lower() for part in parts}:
        return ""
    for start in range(1, len(parts)):
        if words.is_unit(unit := " ".join(parts[start:])) and not unit.isdigit():
            return re.sub(r"^(in|en) ", "", unit)
    return ""


def _has_name(column: Column, spec: ColumnSpec) -> bool:
    own = words.key(spec.name).replace("_", "")
    return own in {spelling.replace("_", "") for spelling in _spellings(column.name)}


def _has_synonym(column: Column, spec: ColumnSpec) -> bool:
    synonyms = words.column_synonyms(spec.name) | set(map(words.key, spec.synonyms))
    age = age_of(column.name)
    return bool(synonyms & _spellings(column.name)) or (
        age is not None and spec.name == f"age_{age[0]}"
    )


def _has_loose_synonym(column: Column, spec: ColumnSpec) -> bool:
    if not spec.required or (spec.name == "year" and not _are_years(plain_years(column))):
        return False
    return any(words.could_mean(spelling, spec.name) for spelling in _spellings(column.name))


def _holds_years(column: Column, spec: ColumnSpec) -> bool:
    """Under a heading that says nothing, such as “Year\\Age”, they must run one by one."""
    if spec.name != "year" or len(column) < 2 or _NOT_CALENDAR_YEARS.search(column.name.lower()):
        return False
    years = plain_years(column.take(slice(_ROWS_TRIED)))
    steps = np.diff(years)
    if _UNHEADED.fullmatch(column.name):
        return _are_years(years) and bool(np.median(np.abs(steps)) <= 1)
    return _are_years(years) and set(steps.tolist()) in ({1}, {-1})


def _are_years(years: Floats) -> bool:
    return bool(((years >= FIRST_YEAR) & (years <= LAST_YEAR) & (years == np.round(years))).all())


def _sibling(name: str, stems: set[str]) -> str:
    """“Weight 5” is weight_5, for a method that names weight_1."""
    if "age_" in stems and (age := age_of(name)):
        return f"age_{age[0]}"
    found = _NUMBERED.fullmatch(words.key(name))
    stem = f"{found[1].rstrip('_')}_" if found else ""
    return f"{stem}{found[2]}" if found and stem in stems else ""
