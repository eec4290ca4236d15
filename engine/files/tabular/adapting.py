"""Makes a file's table into one of a method's tables."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.core.errors import InputError
from engine.core.result import Note
from engine.files.tabular.ages import age_columns, length_evidence, name_ages, widen
from engine.files.tabular.by_year import one_row_a_year
from engine.files.tabular.catches import find_catch, sum_note
from engine.files.tabular.choices import ALL, ColumnChoices, Fault
from engine.files.tabular.durations import with_hours
from engine.files.tabular.headings import bare_name
from engine.files.tabular.indices import with_companions, with_effort
from engine.files.tabular.joining import with_own_years_joined
from engine.files.tabular.lengths import lengths_down, usual_columns, with_plain_lengths
from engine.files.tabular.matching import Matches, describe, find_column, match_columns, renamed
from engine.files.tabular.merged_cells import filled_down, with_labels_continued
from engine.files.tabular.pivots import by_variable
from engine.files.tabular.years import oldest_first, with_plain_years
from engine.tables import words
from engine.tables.edits import take_rows
from engine.tables.labels import labels_in
from engine.tables.roles.meanings import meaning_of
from engine.tables.roles.parts import parts_of, with_summed_catch
from engine.tables.spec import YEAR, ColumnSpec, TableSpec
from engine.tables.table import Column, Table
from engine.text.message import _, plural
from engine.text.wording import listed, quoted

# A table by age that comes with a row for each year and age has these two columns more.
AGE = ColumnSpec("age", _("The age that each row is for."), None)
VALUE = ColumnSpec("value", _("The number for that year and age."))

_EXACT_DIGITS = 15


@dataclass
class Adapted:
    """`wanted` are the columns that can be matched, and `matches` their headings in the file.

    `as_found` is the table whose headings the user's choices name. `matched` is that table with
    the method's names and the roles, before its rows were added up over the columns `summed_over`
    or laid out by age.
    """

    table: Table
    wanted: tuple[ColumnSpec, ...] = ()
    matches: dict[str, str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    plus_age: int | None = None
    as_found: Table = field(default_factory=Table)
    matched: Table = field(default_factory=Table)
    summed_over: tuple[str, ...] = ()

    def take(self, step: tuple[Table, Sequence[Note]]) -> None:
        self.table = step[0]
        self.notes += step[1]


def adapt(
    spec: TableSpec,
    table: Table,
    choices: ColumnChoices | None = None,
    captions: Sequence[str] = (),
) -> Adapted:
    """`captions` are the table's titles, and whatever else stood around its headings."""
    choices, adapted = choices or ColumnChoices(), Adapted(table)
    if is_series(spec):
        adapted.take(by_variable(adapted.table))
        adapted.take(with_own_years_joined(adapted.table))
    if spec.by_length:
        adapted.take(lengths_down(adapted.table, captions))
    adapted.as_found = adapted.table
    choices = _with_parts_named(spec, adapted.table, choices)
    adapted.table = _as_stated(adapted.table, choices)
    _keep_chosen_rows(adapted, choices)
    is_long = _match(adapted, spec, choices)
    if spec.by_age and (evidence := length_evidence(adapted.table, captions)):
        cause = _(
            "the table is by length, as “{evidence}” shows, and this method needs ages. Turn the "
            "lengths into ages first, with an age-length key",
            evidence=evidence,
        )
        adapted.faults = [Fault(cause)]
    if spec.by_length and "length" in adapted.table:
        adapted.take(with_plain_lengths(adapted.table, captions))
    adapted.matched = adapted.table
    if all(fault.lacks for fault in adapted.faults):
        try:
            _arrange(adapted, spec, choices, is_long)
        except InputError as error:
            adapted.faults.append(Fault(str(error)))
    if table.left_out and len(adapted.table) == len(table):
        # Only the readers of sets leave rows out, and their rows are in order already.
        adapted.table = replace(adapted.table, left_out=table.left_out)
    return adapted


def understood(table: Table, choices: ColumnChoices) -> tuple[Table, Sequence[Note]]:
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
    adapted = adapt(spec, table, choices)
    return (table, ()) if adapted.faults else (adapted.table, adapted.notes)


def is_series(spec: TableSpec) -> bool:
    """A row for each year, with the stock's catch."""
    return spec.years != "any" and "part" in spec.roles


def _with_parts_named(spec: TableSpec, table: Table, choices: ColumnChoices) -> ColumnChoices:
    """The heading “Trawl+Seine” for the catch names its parts."""
    heading = choices.columns.get("catch", "")
    parts = headings_added(table, heading) if "part" in spec.roles else []
    if len(parts) < 2:
        return choices
    return replace(
        choices.stating(dict.fromkeys(parts, "part")), columns={**choices.columns, "catch": ""}
    )


def headings_added(table: Table, heading: str) -> list[str]:
    """The one column that a heading names, or those that it joins with +, if all are there."""
    for pieces in ([heading], re.split(r"\s*\+\s*", heading)):
        names = [find_column(table, piece) or "" for piece in pieces]
        if all(names):
            return names
    return []


def _as_stated(table: Table, choices: ColumnChoices) -> Table:
    chosen = {find_column(table, heading) for heading in choices.columns.values()}
    for column in table.columns:
        role = choices.roles.get(column.name, "" if column.name in chosen else column.role)
        unit = choices.units.get(column.name, column.unit)
        if (role, unit) != (column.role, column.unit):
            table = table.with_column(replace(column, role=role, unit=unit))
    return table


def _keep_chosen_rows(adapted: Adapted, choices: ColumnChoices) -> None:
    for heading, label in choices.only.items():
        table = adapted.table
        if (name := find_column(table, heading)) is None:
            continue
        column, labels = table[name], labels_in(table[name])
        meant = [one for one in labels if words.key(one) == words.key(label)]
        if not meant and label != ALL:
            cause = _(
                "the column “{name}” has no “{label}”, only {labels}",
                name=name,
                label=label,
                labels=listed(labels, 12),
            )
            adapted.faults.append(Fault(cause))
        elif meant:
            is_meant = np.isin(column.numbers, [float(one) for one in meant if one.isdigit()])
            if column.texts is not None:
                is_meant |= np.isin(column.texts, meant)
            adapted.table = take_rows(table, np.flatnonzero(is_meant))

            text = plural(
                "Took only the {count:,} row of {total:,} in which “{name}” is {meant}.",
                "Took only the {count:,} rows of {total:,} in which “{name}” is {meant}.",
                len(adapted.table),
                total=len(table),
                name=name,
                meant=listed(meant),
            )
            adapted.notes.append(Note("info", "rows-chosen", text))


def _match(adapted: Adapted, spec: TableSpec, choices: ColumnChoices) -> bool:
    """Gives the columns the method's names, and says whether there is a row for each age."""
    table, named = adapted.table, [column.name for column in spec.columns]
    is_long = spec.by_age and not age_columns(table, named)
    adapted.wanted = wanted = (*spec.columns, *((AGE, VALUE) if is_long else ()))
    given = by_user = choices.columns
    if spec.by_age or not spec.others:
        given = {name: given[name] for name in given if name in [one.name for one in wanted]}
    if is_long:
        given = _with_value(spec, wanted, table, given)
    matches = (
        _match_lengths(wanted, table, given)
        if spec.by_length
        else match_columns(wanted, table, given, is_series(spec))
    )
    if is_long and not ({AGE.name} & {*matches.chosen, *matches.rivals}):
        # It has no ages at all, which the method will allow or refuse.
        matches.chosen.pop(VALUE.name, None)
        is_long = False
    asked = _settle_catch(adapted, spec, matches, choices) if "part" in spec.roles else None
    adapted.matches = matches.chosen
    adapted.table = renamed(adapted.table, matches.chosen, wanted)
    try:
        _complete(adapted, spec, {*matches.chosen, *matches.rivals, *given})
    except InputError as error:
        asked = Fault(str(error), "catch")
    for column in wanted if is_long else spec.columns:
        fault = (
            asked if column.name == "catch" and asked else _fault(adapted, column, matches, choices)
        )
        if fault and not (fault.lacks and not column.is_needed_in(adapted.table)):
            adapted.faults.append(fault)
    adapted.notes += _match_notes(matches.chosen, by_user)
    return is_long


def _match_lengths(wanted: Sequence[ColumnSpec], table: Table, given: Mapping[str, str]) -> Matches:
    """A length has too many names to list, so one telling word in a heading is enough."""
    usual = {
        name: headings
        for name, headings in usual_columns(table, list(given.values())).items()
        if name not in given and headings
    }
    found = {name: headings[0] if len(headings) == 1 else "" for name, headings in usual.items()}
    matches = match_columns(wanted, table, {**found, **given})
    matches.rivals |= {name: headings for name, headings in usual.items() if len(headings) > 1}
    return matches


def _settle_catch(
    adapted: Adapted, spec: TableSpec, matches: Matches, choices: ColumnChoices
) -> Fault | None:
    if "catch" in choices.columns or parts_of(adapted.table):
        return None
    catch = find_catch(adapted.table, matches, choices, is_series(spec))
    matches.rivals.pop("catch", None)
    matches.chosen.pop("catch", None)
    matches.chosen |= {"catch": catch.heading} if catch.heading else {}
    for name in catch.parts:
        adapted.table = adapted.table.with_column(replace(adapted.table[name], role="part"))
    adapted.notes += catch.notes
    return catch.fault


def _complete(adapted: Adapted, spec: TableSpec, settled: set[str]) -> None:
    """Adds what follows from the columns that were matched."""
    required = {column.name: column.required for column in spec.columns}
    if "part" in spec.roles and "catch" not in adapted.table and (parts := parts_of(adapted.table)):
        years = adapted.table.get("year")
        adapted.take((with_summed_catch(adapted.table), [sum_note(parts, years)]))
    adapted.take(with_hours(adapted.table))
    if spec.years != "any" and not spec.by_age and "cv" not in required:
        adapted.take(with_companions(adapted.table, [*required, "year", "catch", "effort"]))
        if required.get("effort") and "effort" not in settled:
            adapted.take(with_effort(adapted.table))


def _fault(
    adapted: Adapted, column: ColumnSpec, matches: Matches, choices: ColumnChoices
) -> Fault | None:
    name, present = column.name, describe(adapted.as_found)
    if rivals := matches.rivals.get(name):
        has_index = any(
            one.role == "index" or meaning_of(one) == "index" for one in adapted.table.columns
        )
        if name == "effort" and not column.required and has_index:
            return None
        cause = _("{rivals} could be “{name}”", rivals=quoted(rivals, joint="or"), name=name)
        return Fault(cause, name, answers={one: choices.taking(one, name) for one in rivals})
    if column is VALUE and name not in matches.chosen:
        return Fault(
            _(
                "it is not clear which column holds the values. The columns are {present}",
                present=present,
            ),
            name,
        )
    if column.required and name not in adapted.table:
        return Fault(
            _("there is no column “{name}”. The columns are {present}", name=name, present=present),
            name,
            lacks=True,
        )
    return None


def _with_value(
    spec: TableSpec, wanted: Sequence[ColumnSpec], table: Table, given: Mapping[str, str]
) -> Mapping[str, str]:
    """The values are in the only column of numbers left, or in the one named like the table."""
    chosen = match_columns(wanted, table, given).chosen
    if VALUE.name in {*chosen, *given}:
        return given
    spare = [one for one in table.columns if one.name not in chosen.values() and not one.role]
    names = [one.name for one in spare if not np.isnan(one.numbers).all()]
    if len(names) > 1:
        own = words.table_synonyms(spec.name) | {words.key(spec.title)}
        names = [name for name in names if words.key(bare_name(name)) in own]
    return {**given, VALUE.name: names[0]} if len(names) == 1 else given


def _match_notes(chosen: Mapping[str, str], given: Mapping[str, str]) -> list[Note]:
    pairs = [
        _("“{heading}” as {name}", heading=heading, name=name)
        for name, heading in chosen.items()
        if words.key(heading) != words.key(name) and name not in given
    ]
    return (
        [Note("info", "columns-matched", _("Took {taken}.", taken=listed(pairs)))] if pairs else []
    )


def _arrange(adapted: Adapted, spec: TableSpec, choices: ColumnChoices, is_long: bool) -> None:
    named = [column.name for column in spec.columns]
    if "part" in spec.roles:
        adapted.take(with_labels_continued(adapted.table))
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
    if is_series(spec) and "year" in adapted.table:
        _sum_to_years(adapted, choices)
    if spec.years != "any" and "year" in adapted.table:
        adapted.take(oldest_first(adapted.table))


def _sum_to_years(adapted: Adapted, choices: ColumnChoices) -> None:
    yearly = one_row_a_year(adapted.table, choices)
    adapted.take((yearly.table, yearly.notes))
    adapted.summed_over = yearly.summed_over
    adapted.faults += [yearly.fault] if yearly.fault else []
    if yearly.summed_over and "effort" not in yearly.table and "effort" in adapted.matched:
        needed = [one for one in adapted.wanted if one.name == "effort" and one.required]
        cause = _("each fleet has an effort of its own, and those cannot be added. Keep one fleet")
        adapted.faults += [Fault(cause)] * len(needed)


def _as_declared(column: Column, spec: ColumnSpec | None) -> Column:
    """Where the method wants numbers, 007 is 7 and no code."""
    if column.texts is None or spec is None or spec.valid is None:
        return column
    is_digits = [
        text.isascii() and text.isdigit() and len(text) <= _EXACT_DIGITS for text in column.texts
    ]
    numbers, texts = column.numbers.copy(), column.texts.copy()
    numbers[is_digits], texts[is_digits] = texts[is_digits].astype(float), ""
    return replace(column, numbers=numbers, texts=texts if texts.astype(bool).any() else None)
