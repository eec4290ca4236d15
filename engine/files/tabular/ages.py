"""Brings tables by year and age into one form: a column for each age, named by its number."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.errors import InputError
from engine.core.result import Note
from engine.files.tabular import limits
from engine.files.tabular.headings import age_of, bare_name
from engine.tables import words
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.sums import find_totals
from engine.tables.table import Cell, Column, Table
from engine.text.message import _, plural
from engine.text.wording import exact, quoted, row_numbers, sentences

# The rows below the ages in the tables that the Lowestoft suite prints.
_LOWESTOFT_TOTALS = ("tonsland", "sopcof")
_LENGTH_CLASS = re.compile(
    r"(l|len|length)[ _]?\d+|[\d.,]+ ?(cm|mm)|\d\d[\d.,]* ?[-–] ?[\d.,]+ ?(cm|mm)?", re.IGNORECASE
)
# A title may speak of length samples above a table of ages, which begin lower than this.
_SHORTEST_LENGTH = 4
_PLUS_GROUP = re.compile(r"\+\s?gp|plus.?group|\+", re.IGNORECASE)


@dataclass(frozen=True)
class ByAge:
    """`plus_age` is the last age, if it was marked as holding all older fish too."""

    table: Table
    plus_age: int | None
    notes: tuple[Note, ...]


def age_columns(table: Table, named: Collection[str]) -> list[str]:
    return [name for name in table.names if name not in named and age_of(name)]


def name_ages(table: Table, named: Collection[str]) -> ByAge:
    """Keeps the `named` columns and the ages, in order of age. Totals and remarks are left out."""
    ages: dict[int, Column] = {}
    plus_ages: list[int] = []
    kept: list[Column] = []
    skipped: list[Column] = []
    has_ages = bool(age_columns(table, named))
    totals = find_totals([one for one in table.columns if one.name not in named])
    for column in table.columns:
        if column.role == "unused":
            kept.append(column)
            continue
        age = (
            None if column.name in named else age_of(bare_name(column.name)) or age_of(column.name)
        )
        if ages and _PLUS_GROUP.fullmatch(column.name):
            age = max(ages) + 1, True
        if age is None:
            is_spare = column.name in totals or (column.name not in named and _is_spare(column))
            (skipped if has_ages and is_spare else kept).append(column)
            continue
        if age[0] in ages:
            raise InputError(
                _(
                    "the age {age} has two columns, “{ages}” and “{column}”. Keep one of them",
                    age=age[0],
                    ages=ages[age[0]].name,
                    column=column.name,
                )
            )
        ages[age[0]] = column
        plus_ages += [age[0]] * age[1]
    if len(plus_ages) == len(ages) > 2:
        # Readers of scales write 0+, 1+, 2+ for fish in their first, second and third year.
        plus_ages = []
    if inner := [age for age in plus_ages if age < max(ages)]:
        raise InputError(
            _(
                "“{ages}” is a plus group, but there are older ages too, which would be counted "
                "twice. Keep either the plus group or the older ages",
                ages=ages[inner[0]].name,
            )
        )
    notes = []
    if skipped:
        text = _("Skipped {names}, beside the ages.", names=quoted(one.name for one in skipped))
        notes.append(Note("info", "columns-skipped", text))
    in_order = [replace(ages[age], name=str(age)) for age in sorted(ages)]
    return ByAge(Table((*kept, *in_order)), max(plus_ages, default=None), tuple(notes))


def _is_spare(column: Column) -> bool:
    name = bare_name(column.name)
    is_remarks = bool(np.isnan(column.numbers).all())
    return is_remarks or words.is_total(name) or words.key(name) in _LOWESTOFT_TOTALS


def length_evidence(table: Table, captions: Sequence[str]) -> str:
    """The heading or title that shows a table to be by length and not by age, if there is one."""
    ages = [age[0] for name in table.names if (age := age_of(name))]
    if not ages and "age" not in table:
        classes = [name for name in table.names if _LENGTH_CLASS.fullmatch(name)]
        lengths = [name for name in table.names if terms.LENGTH.found_in(name)]
        return next(iter(classes if len(classes) > 2 else lengths), "")
    if min(ages, default=0) < _SHORTEST_LENGTH:
        return ""
    about = (*captions, *(one.unit for one in table.columns if age_of(one.name)))
    named = (text for text in about if terms.LENGTH.found_in(text))
    return next((text for text in named if not terms.AGE.found_in(text)), "")


def widen(table: Table, ids: Sequence[str], age: str, value: str) -> tuple[Table, list[Note]]:
    """From a row for each year and age to a row for each year, or each combination of `ids`."""
    is_total = np.array([words.is_total(table[age].text(row)) for row in range(len(table))], bool)
    table = Table(tuple(column.take(~is_total) for column in table.columns))
    id_cells = [table[name].cells() for name in ids]
    rows: dict[tuple[Cell, ...], int] = {}
    first_rows: list[int] = []
    places: dict[str, dict[int, int]] = {}
    for row, (age_cell, *cells) in enumerate(zip(table[age].cells(), *id_cells, strict=True)):
        heading = exact(age_cell) if isinstance(age_cell, float) else age_cell or ""
        position = rows.setdefault(tuple(cells), len(rows))
        first_rows += [row] * (position == len(first_rows))
        if heading not in places and not (age_of(heading) or _PLUS_GROUP.fullmatch(heading)):
            raise InputError(
                _(
                    "“{heading}” is not an age ({row})",
                    heading=heading,
                    row=_name_row(table, ids, row),
                )
            )
        if places.setdefault(heading, {}).setdefault(position, row) != row:
            raise InputError(
                _(
                    "age {heading} is given more than once for {row}. Keep one row for each, "
                    "adding them up first if they are parts of a whole",
                    heading=heading,
                    row=_name_row(table, ids, row),
                )
            )
    limits.check_shape(_("The table by year and age"), len(rows), len(places))
    columns = [table[name].take(np.array(first_rows, dtype=int)) for name in ids]
    values = table[value].cells()
    for heading in sorted(places, key=lambda text: age_of(text) or (1000, True)):
        sources = map(places[heading].get, range(len(rows)))
        by_row = [None if source is None else values[source] for source in sources]
        columns.append(Column.of(heading, by_row, table[value].unit))
    text = _(
        "The file has a row for each year and age. It was laid out with a column for each age."
    )
    if gaps := len(rows) * len(places) - len(table):
        text = sentences(
            text,
            plural(
                "The file has no row for {count:,} cell. Such cells are empty, and not zero.",
                "The file has no row for {count:,} cells. Such cells are empty, and not zero.",
                gaps,
            ),
        )
    if is_total.any():
        text = sentences(
            text,
            plural(
                "Skipped {count:,} row of totals over the ages.",
                "Skipped {count:,} rows of totals over the ages.",
                int(is_total.sum()),
            ),
        )
    if unused := [name for name in table.names if name not in (*ids, age, value)]:
        text = sentences(text, _("Skipped {unused}.", unused=quoted(unused)))
    return Table(tuple(columns)), [Note("info", "long-table", text)]


def _name_row(table: Table, ids: Sequence[str], row: int) -> str:
    return ", ".join(f"{name} {table[name].text(row)}" for name in ids) or row_numbers([row + 1])
