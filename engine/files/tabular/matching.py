"""Matches a file's headings to the columns that a method names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.core.units import is_rate, is_unit
from engine.files.tabular.headings import age_of, bare_name
from engine.files.tabular.years import holds_dates, plain_years
from engine.tables import words
from engine.tables.roles.meanings import are_years, is_catch_rate, is_label, meaning_of
from engine.tables.roles.sums import find_totals
from engine.tables.spec import ColumnSpec
from engine.tables.table import Column, Table, free_name
from engine.text.wording import quoted, titled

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
        names = [one.name for one in table.columns if _words(spelling(one)) == _words(heading)]
        if len(names) == 1:
            return names[0]
    return None


def match_columns(
    specs: Sequence[ColumnSpec], table: Table, given: Mapping[str, str], is_series: bool = False
) -> Matches:
    """The user's choices come first, then a column's own name, then its synonyms.

    A name that is `given` as "" is matched with nothing, and nor is a column with a stated role.
    In a series, even an optional effort is looked for under any heading, and dates give years.
    """
    matches = Matches()
    for name, heading in given.items():
        if heading and (found := find_column(table, heading)):
            matches.chosen[name] = found
    has_date = any(spec.name == "date" for spec in specs)
    tests = (_has_name, _has_synonym, _has_loose_synonym, _holds_years, _holds_what_is_asked)
    for is_called in (*tests, _dates_for_years) if is_series else tests:
        for spec in specs:
            if spec.name in {*matches.chosen, *matches.rivals} or given.get(spec.name) == "":
                continue
            if is_called is _holds_what_is_asked and not _is_lacking(spec, matches, is_series):
                continue
            free = [
                c for c in table.columns if c.name not in matches.chosen.values() and not c.role
            ]
            names = [column.name for column in free if is_called(column, spec)]
            if spec.name == "catch":
                names = [name for name in names if not is_rate(table[name].unit or name)]
            if spec.name == "year" and has_date:
                names = [name for name in names if not holds_dates(table[name])]
            if len(names := _preferred(table, names, spec.name)) == 1:
                matches.chosen[spec.name] = names[0]
            elif names and spec.name != "cpue":
                matches.rivals[spec.name] = names
    return matches


def _is_lacking(spec: ColumnSpec, matches: Matches, is_series: bool) -> bool:
    """Whether the table needs this column, given what it has."""
    found = {*matches.chosen, *matches.rivals}
    needs = {"date": "year" not in found, "cpue": not {"catch", "effort"} <= found}
    return needs.get(spec.name, spec.required or is_series)


def renamed(table: Table, chosen: Mapping[str, str], specs: Sequence[ColumnSpec]) -> Table:
    """With the matched columns under the method's names, and the others as it would know them."""
    new_names = {old: new for new, old in chosen.items()}
    stems = {found[1] for spec in specs if (found := _NUMBERED.fullmatch(spec.name))}
    taken, columns = [*chosen, *(spec.name for spec in specs)], []
    for column in table.columns:
        original = column.original_name
        if column.name in new_names:
            name = new_names[column.name]
            original = original or column.name * (name != column.name)
            unit = column.unit or ("" if words.key(column.name) == name else _unit_in(column.name))
        else:
            name = _sibling(column.name, stems) or column.name
            name, unit = free_name(name, taken), column.unit
            taken.append(name)
        columns.append(replace(column, name=name, unit=unit, original_name=original))
    return Table(tuple(columns))


def describe(table: Table) -> str:
    return quoted(table.names, most=12)


def _words(heading: str) -> list[str]:
    """In any order, since the unit of “Catch (t)” above “Trawl” may be put last or not."""
    return sorted(words.key(heading).split("_"))


def _spellings(name: str) -> set[str]:
    """The heading's key, with and without a unit such as the t of catch_t."""
    name = words.without_sum_of(name)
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
        if is_unit(unit := " ".join(parts[start:])) and not unit.isdigit():
            return re.sub(r"^(in|en) ", "", unit)
    return ""


def _has_name(column: Column, spec: ColumnSpec) -> bool:
    own = words.key(spec.name).replace("_", "")
    return own in {spelling.replace("_", "") for spelling in _spellings(column.name)}


def _has_synonym(column: Column, spec: ColumnSpec) -> bool:
    synonyms = words.column_synonyms(spec.name) | set(map(words.key, spec.synonyms))
    spellings, age = _spellings(column.name), age_of(column.name)
    return (
        bool(synonyms & spellings)
        or spec.name in map(words.name_for, spellings)
        or (age is not None and spec.name == f"age_{age[0]}")
    )


def _has_loose_synonym(column: Column, spec: ColumnSpec) -> bool:
    if not spec.required or (spec.name == "year" and not are_years(plain_years(column))):
        return False
    return any(words.could_mean(spelling, spec.name) for spelling in _spellings(column.name))


def _holds_years(column: Column, spec: ColumnSpec) -> bool:
    """Under a heading that says nothing, such as “Year\\Age”, they must run one by one."""
    if spec.name != "year" or len(column) < 2 or _NOT_CALENDAR_YEARS.search(column.name.lower()):
        return False
    years = plain_years(column.take(slice(_ROWS_TRIED)))
    steps = np.diff(years)
    if _UNHEADED.fullmatch(column.name):
        return are_years(years) and bool(np.median(np.abs(steps)) <= 1)
    return are_years(years) and set(steps.tolist()) in ({1}, {-1})


def _holds_what_is_asked(column: Column, spec: ColumnSpec) -> bool:
    """The last resort: a heading with one telling word, or a column of dates under any heading."""
    if spec.name == "effort":
        return meaning_of(column) == "effort" and not _is_words(column)
    if spec.name == "cpue":
        return is_catch_rate(column) and not _is_words(column)
    return spec.name == "date" and holds_dates(column)


def _is_words(column: Column) -> bool:
    cells = column.take(slice(_ROWS_TRIED)).cells()
    return not any(isinstance(cell, float) or re.match(r"\d", cell or "") for cell in cells)


def _dates_for_years(column: Column, spec: ColumnSpec) -> bool:
    return spec.name == "year" and is_label(column.name) and holds_dates(column)


def _preferred(table: Table, names: list[str], name: str) -> list[str]:
    """Of several efforts, the one that is the total of the others."""
    if name != "effort" or len(names) < 3:
        return names
    totals = find_totals([table[one] for one in names])
    return [one for one, parts in totals.items() if {*parts, *totals} == set(names)][-1:] or names


def _sibling(name: str, stems: set[str]) -> str:
    """“Weight 5” is weight_5, for a method that names weight_1."""
    if "age_" in stems and (age := age_of(name)):
        return f"age_{age[0]}"
    found = _NUMBERED.fullmatch(words.name_for(words.key(name)))
    stem = f"{found[1].rstrip('_')}_" if found else ""
    return f"{stem}{found[2]}" if found and stem in stems else ""
