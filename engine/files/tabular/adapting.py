"""Makes a file's table into one of a method's tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.errors import InputError
from engine.files.tabular import words
from engine.files.tabular.ages import age_columns, filled_down, name_ages, widen
from engine.files.tabular.headings import bare_name
from engine.files.tabular.indices import with_companions, with_effort
from engine.files.tabular.matching import describe, match_columns, renamed
from engine.files.tabular.years import oldest_first, with_plain_years
from engine.result import Note
from engine.table import Column, Table
from engine.table_spec import YEAR, ColumnSpec, TableSpec
from engine.wording import listed

# A table by age that comes with a row for each year and age has these two columns more.
AGE = ColumnSpec("age", "The age that each row is for.", None)
VALUE = ColumnSpec("value", "The number for that year and age.")

_EXACT_DIGITS = 15


@dataclass(frozen=True)
class Fault:
    """What stands in the way. Choosing a heading for `column` mends it, if one is named.

    A table that only `lacks` a column can be taken as it is, and completed by hand.
    """

    cause: str
    column: str = ""
    lacks: bool = False


@dataclass
class Adapted:
    """`wanted` are the columns that can be matched, and `matches` their headings in the file."""

    table: Table
    wanted: tuple[ColumnSpec, ...]
    matches: dict[str, str]
    faults: list[Fault] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    plus_age: int | None = None

    def take(self, step: tuple[Table, Sequence[Note]]) -> None:
        self.table = step[0]
        self.notes += step[1]


def adapt(spec: TableSpec, table: Table, given: Mapping[str, str]) -> Adapted:
    """`given` maps the method's names to the headings that the user chose for them."""
    named = [column.name for column in spec.columns]
    is_long = spec.by_age and not age_columns(table, named)
    wanted = (*spec.columns, *((AGE, VALUE) if is_long else ()))
    if spec.by_age or not spec.others:
        given = {name: given[name] for name in given if name in [one.name for one in wanted]}
    by_user = given
    if is_long:
        given = _with_value(spec, wanted, table, given)
    matches = match_columns(wanted, table, given)
    if is_long and not ({AGE.name} & {*matches.chosen, *matches.rivals}):
        # It has no ages at all, which the method will allow or refuse.
        matches.chosen.pop(VALUE.name, None)
        is_long = False
    adapted = Adapted(renamed(table, matches.chosen, wanted), wanted, matches.chosen)
    if spec.years != "any" and not spec.by_age and "cv" not in named:
        _read_indices(adapted, spec, {*matches.chosen, *matches.rivals, *given})
    for column in wanted if is_long else spec.columns:
        if rivals := matches.rivals.get(column.name):
            choices = listed((f"“{name}”" for name in rivals), joint="or")
            adapted.faults.append(Fault(f"{choices} could be “{column.name}”", column.name))
        elif column is VALUE and VALUE.name not in matches.chosen:
            cause = (
                f"it is not clear which column holds the values. The columns are {describe(table)}"
            )
            adapted.faults.append(Fault(cause, column.name))
        elif column.required and column.name not in adapted.table:
            cause = f"there is no column “{column.name}”. The columns are {describe(table)}"
            adapted.faults.append(Fault(cause, column.name, lacks=True))
    adapted.notes += _match_notes(matches.chosen, by_user)
    if all(fault.lacks for fault in adapted.faults):
        try:
            _arrange(adapted, spec, is_long)
        except InputError as error:
            adapted.faults.append(Fault(str(error).rstrip(".")))
    if table.left_out and len(adapted.table) == len(table):
        # Only the readers of sets leave rows out, and their rows are in order already.
        adapted.table = replace(adapted.table, left_out=table.left_out)
    return adapted


def understood(table: Table, given: Mapping[str, str]) -> tuple[Table, Sequence[Note]]:
    """As any method would take it. It stays as it is if that is in doubt."""
    columns = (replace(YEAR, required=False),)
    spec = TableSpec("", "", "", columns, ColumnSpec("", valid=None), years="unique")
    others = [name for name in table.names if not words.means(name, "year")]
    is_long = len(table.columns) == 3 and any(words.means(name, "age") for name in others)
    if is_long or len(age_columns(table, ())) >= max(len(others) - 1, 2):
        spec = replace(spec, by_age=True)
    else:
        usual = (ColumnSpec(name, required=False) for name in ("catch", "effort"))
        spec = replace(spec, columns=(*columns, *usual))
    adapted = adapt(spec, table, given)
    return (table, ()) if adapted.faults else (adapted.table, adapted.notes)


def _with_value(
    spec: TableSpec, wanted: Sequence[ColumnSpec], table: Table, given: Mapping[str, str]
) -> Mapping[str, str]:
    """The values are in the only column of numbers left, or in the one named like the table."""
    chosen = match_columns(wanted, table, given).chosen
    if VALUE.name in {*chosen, *given}:
        return given
    spare = [one for one in table.columns if one.name not in chosen.values()]
    names = [one.name for one in spare if not np.isnan(one.numbers).all()]
    if len(names) > 1:
        own = words.table_synonyms(spec.name) | {words.key(spec.title)}
        names = [name for name in names if words.key(bare_name(name)) in own]
    return {**given, VALUE.name: names[0]} if len(names) == 1 else given


def _match_notes(chosen: Mapping[str, str], given: Mapping[str, str]) -> list[Note]:
    pairs = [
        f"“{heading}” as {name}"
        for name, heading in chosen.items()
        if words.key(heading) != words.key(name) and name not in given
    ]
    return [Note("info", "columns-matched", f"Took {listed(pairs)}.")] if pairs else []


def _read_indices(adapted: Adapted, spec: TableSpec, settled: set[str]) -> None:
    required = {column.name: column.required for column in spec.columns}
    adapted.take(with_companions(adapted.table, [*required, "year", "catch", "effort"]))
    if required.get("effort") and "effort" not in settled:
        adapted.take(with_effort(adapted.table))


def _arrange(adapted: Adapted, spec: TableSpec, is_long: bool) -> None:
    named = [column.name for column in spec.columns]
    if "year" in adapted.table:
        adapted.take(with_plain_years(adapted.table))
    if spec.by_age:
        labels = [one.name for one in spec.columns if one.valid is None]
        adapted.take(filled_down(adapted.table, [*labels, "year"] if is_long else labels))
    if is_long:
        ids = [name for name in adapted.table.names if name in named]
        adapted.take(widen(adapted.table, ids, AGE.name, VALUE.name))
    if spec.by_age:
        by_age = name_ages(adapted.table, named)
        adapted.take((by_age.table, by_age.notes))
        adapted.plus_age = by_age.plus_age
    columns = [_as_declared(column, spec.column(column.name)) for column in adapted.table.columns]
    adapted.table = Table(tuple(columns))
    if spec.years != "any" and "year" in adapted.table:
        adapted.take(oldest_first(adapted.table))


def _as_declared(column: Column, spec: ColumnSpec | None) -> Column:
    """Where the method wants numbers, 007 is 7 and no code."""
    if column.texts is None or spec is None or spec.valid is None:
        return column
    is_digits = [
        text.isascii() and text.isdigit() and len(text) <= _EXACT_DIGITS for text in column.texts
    ]
    numbers, texts = column.numbers.copy(), column.texts.copy()
    numbers[is_digits], texts[is_digits] = texts[is_digits].astype(float), ""
    return Column(column.name, numbers, texts if texts.astype(bool).any() else None, column.unit)
