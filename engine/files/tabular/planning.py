"""Decides which part of a source is which of a method's tables, and what importing it gives."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from engine.core.errors import InputError, Place
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.result import Note
from engine.files.reading import Ambiguity
from engine.files.tabular.adapting import Adapted, adapt, is_series
from engine.files.tabular.ages import age_columns
from engine.files.tabular.by_year import ROWS_TO_A_YEAR
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.headings import age_of
from engine.files.tabular.joining import explained, yearly
from engine.files.tabular.lengths import names_length
from engine.files.tabular.matching import match_columns
from engine.files.tabular.parsing import Found, NoTable
from engine.files.tabular.remembering import SourceFile
from engine.files.tabular.source import Source
from engine.files.tabular.years import plain_years
from engine.methods import get_method
from engine.methods.biomass.catch_only import METHOD as CATCH_ONLY
from engine.methods.common.biology import GROWTH_METHOD, SPR_METHOD
from engine.methods.length.common.data.spec import has_dates
from engine.methods.length.common.settings import LABELS, MIDPOINTS
from engine.tables import words
from engine.tables.checks import check_table
from engine.tables.roles.indices import weigh_evidence
from engine.tables.roles.meanings import meaning_of
from engine.tables.spec import TableSpec
from engine.tables.table import Table
from engine.text.message import _
from engine.text.wording import in_quotes, labelled, listed, quoted, sentences, titled

_MOST_PARTS_TRIED = 30
_ROWS_TRIED = 2000
_OLDEST_FIRST_AGE = 9


@dataclass(frozen=True)
class Entry:
    """One of the method's tables: as the part was `found`, and as the method will get it."""

    spec: TableSpec
    part: str
    label: str
    found: Found
    adapted: Adapted
    file: SourceFile | None = None


@dataclass(frozen=True)
class Plan:
    """One that `completes` a table holds the project's own columns beside the new ones.

    One that `continues` it looks like its next years.
    """

    entries: tuple[Entry, ...]
    settings: Mapping[str, Any]
    notes: tuple[Note, ...]
    title: str = ""
    completes: bool = False
    continues: bool = False


def parts_by_name(method: Method, source: Source) -> dict[str, str]:
    """By table, the part that is named like it. Words that all the names share do not count."""
    if source.kind == "set":
        return {spec.name: spec.name for spec in method.tables if spec.name in source.parts}
    names = {part: words.key(one.name).split("_") for part, one in source.parts.items()}
    shared = set.intersection(*map(set, names.values())) if len(names) > 1 else set()
    picks = {}
    for spec in method.tables:
        own = {words.key(text) for text in (spec.name, spec.key, spec.title)}
        for known, ignored in ((own, set()), (own | words.table_synonyms(spec.name), shared)):
            parts = [
                part
                for part, name in names.items()
                if "_".join(word for word in name if word not in ignored) in known
            ]
            if len(parts) == 1:
                picks[spec.name] = parts[0]
            if parts:
                break
    return picks


def pick_parts(
    method: Method, source: Source, table: str, columns: Mapping[str, str], progress: Progress
) -> dict[str, str]:
    """By table, the part to take: for the `table` named, or for all that the source holds."""
    picks = parts_by_name(method, source)
    spec = method.table(table) if table else method.tables[0]
    if source.kind == "set" and not (table and len(source.parts) == 1):
        picks = {name: part for name, part in picks.items() if table in ("", name)}
        if not picks:
            raise _wrong_set(method, source, spec)
        return picks
    if len(source.parts) == 1 and (table or source.kind == "file" or not picks):
        return {spec.name: next(iter(source.parts))}
    if members := parts_to_join(spec, source, columns, progress):
        return {spec.name: source.join(members)}
    if spec.name in picks:
        return {table: picks[table]} if table else picks
    spare = [
        name for name, one in source.parts.items() if name not in picks.values() and not one.hidden
    ]
    filled = _suitability(spec, source, spare, columns, progress)
    suitable = [part for part, suits in filled.items() if suits]
    picks = {} if table else picks
    if len(suitable) == 1 or (len(filled) == 1 and not picks):
        return {spec.name: (suitable or list(filled))[0], **picks}
    if picks and not suitable:
        return picks
    raise _which_part(source, spec, suitable or list(filled))


def parts_to_join(
    spec: TableSpec,
    source: Source,
    columns: Mapping[str, str],
    progress: Progress,
) -> list[str]:
    """The one part with the catch, and those with the indices or the effort that it lacks."""
    if not is_series(spec) or not spec.required or len(source.parts) > _MOST_PARTS_TRIED:
        return []
    catches, rates = [], []
    for name, part in source.parts.items():
        try:
            table = None if part.hidden else yearly(source.found(name, progress).table)
        except InputError:
            continue
        if table is None or len(table) > _ROWS_TRIED * 10:
            continue
        adapted = adapt(spec, explained(table, part.name), ColumnChoices(columns))
        evidence = weigh_evidence(adapted.table)
        has_rate = bool(evidence.known or evidence.has_effort)
        if not any(fault.lacks and fault.column == "catch" for fault in adapted.faults):
            catches.append((name, has_rate))
        elif has_rate or (evidence.possible and source.were_chosen):
            rates.append(name)
    is_wanted = len(catches) == 1 and rates and (source.were_chosen or not catches[0][1])
    return [catches[0][0], *rates] if is_wanted else []


def make_plan(
    method: Method,
    source: Source,
    picks: Mapping[str, str],
    choices: Mapping[str, ColumnChoices],
    progress: Progress,
) -> Plan:
    """`choices` go by table."""
    entries = []
    specs = [spec for spec in method.tables if spec.name in picks]
    for count, spec in enumerate(specs):
        part = picks[spec.name]
        found = source.found(part, progress.part(count / len(specs), (count + 1) / len(specs)))
        adapted = adapt(
            spec, found.table, choices.get(spec.name), (*found.captions, source.choices[part].name)
        )
        file = SourceFile(
            tuple(map(os.path.abspath, source.paths)),
            source.choices[part].members or (part,),
            method.name,
            spec.name,
            choices.get(spec.name, ColumnChoices()),
            adapted.table,
            source.options.decimal,
            source.options.encoding,
            source.options.sheet,
        )
        label = source.choices[part].label
        entries.append(Entry(spec, part, label, found, adapted, file if file.paths else None))
    settings, setting_notes = _settings(method, source, entries)
    for entry in entries:
        settings |= choices.get(entry.spec.name, ColumnChoices()).settings
        if any(note.code == "class-ranges" for note in entry.adapted.notes):
            settings[LABELS.name] = MIDPOINTS
    notes = [*source.reading.notes, *_part_notes(source, entries), *setting_notes]
    for entry in entries:
        own = (*entry.found.notes, *entry.adapted.notes)
        notes += [_about(entry, note, len(entries) > 1) for note in own]
    return Plan(tuple(entries), settings, tuple(notes), source.reading.title)


def likeliest_table(method: Method, source: Source, progress: Progress) -> str:
    """For a source of one part: the method's first table, unless the data suit just one other."""
    table = source.found(next(iter(source.parts)), progress).table
    first, *others = method.tables
    if first.years != "any" or not len(table) or _merit(first, table).suits:
        return first.name
    suitable = [spec.name for spec in others if _merit(spec, table).suits]
    has_effort = any(meaning_of(column) in ("effort", "index") for column in table.columns)
    return suitable[0] if len(suitable) == 1 and not has_effort else first.name


def likeliest_method(methods: Sequence[Method], source: Source, progress: Progress) -> Method:
    for name in source.reading.methods:
        for method in methods:
            if method.name == name:
                return method

    def merit(method: Method) -> list[int]:
        merits = _merits(method, source, progress)
        has_all = len(merits) >= sum(spec.required for spec in method.tables)
        return [*(sum(values) for values in zip(*merits, strict=True)), has_all] if merits else []

    score, best = max(((merit(one), one) for one in methods), key=lambda pair: pair[0])
    if len(best.tables) > 1 or not score:
        return best
    [part] = pick_parts(best, source, "", {}, progress).values()
    table = adapt(best.tables[0], _head(source.found(part, progress).table)).table
    instead = ""
    if best.name == GROWTH_METHOD and not has_dates(table):
        # Growth cannot be estimated from samples that have only a year.
        instead = SPR_METHOD
    elif set(table.names) == {"year", "catch"} and len(source.parts) == 1:
        instead = CATCH_ONLY.name
    return next((one for one in methods if one.name == instead), best)


def better_method(
    methods: Sequence[Method], method: Method, source: Source, progress: Progress
) -> Method | None:
    """One that would take the data as they are, if they are not of the kind that this one takes."""
    try:
        if all(merit.suits or merit.is_valid for merit in _merits(method, source, progress)):
            return None
        likeliest = likeliest_method(methods, source, progress)
        merits = _merits(likeliest, source, progress)
        return likeliest if all(merit.is_valid for merit in merits) else None
    except InputError:
        # A part that the method does not use may be unreadable.
        return None


class _Merit(NamedTuple):
    suits: bool
    is_valid: bool
    columns_used: int
    is_yearly: bool


def _merits(method: Method, source: Source, progress: Progress) -> list[_Merit]:
    try:
        picks = pick_parts(method, source, "", {}, progress)
    except InputError as error:
        if isinstance(error, Ambiguity) and error.option != "sheet":
            raise
        return []
    return [_merit(method.table(name), source.found(picks[name], progress).table) for name in picks]


def _head(table: Table) -> Table:
    return Table(tuple(column.take(slice(_ROWS_TRIED)) for column in table.columns))


def _merit(spec: TableSpec, table: Table) -> _Merit:
    head = _head(table)
    adapted = adapt(spec, head)
    suits = has_columns = _suits(spec, adapted)
    if spec.by_length:
        # Ages may run across the top too, and a logbook may give the length of its fish.
        is_across = "length" not in adapted.matches or adapted.as_found is not head
        is_other = any(meaning_of(one) == "effort" for one in head.columns)
        suits = has_columns = suits and not is_other and not (is_across and _may_be_ages(head))
    elif "year" in adapted.matched and not spec.by_age:
        # Records come many to a year. A year that is given twice is a slip in a yearly series.
        years = plain_years((adapted.matched if adapted.summed_over else adapted.table)["year"])
        count = len(np.unique(years)) + max(np.isnan(years).sum() - 1, 0)
        suits &= (len(years) > ROWS_TO_A_YEAR * count) == (spec.years == "any")
    try:
        is_valid = has_columns and bool(len(check_table(spec, adapted.table)))
    except InputError:
        is_valid = False
    is_valid &= "effort-derived" not in [note.code for note in adapted.notes]
    ages = len(age_columns(adapted.table, ())) if spec.by_age else 0
    # Classes of length look like ages, and must count for as much.
    ages += len(head.columns) * (spec.by_length and suits and adapted.as_found is not head)
    return _Merit(suits, is_valid, len(adapted.matches) + ages, spec.years != "any")


def _may_be_ages(table: Table) -> bool:
    ages = [age[0] for name in table.names if (age := age_of(name))]
    is_by_length = any(names_length(one.heading) for one in table.columns)
    return (
        bool(ages)
        and min(ages) <= _OLDEST_FIRST_AGE
        and set(np.diff(ages)) == {1}
        and not is_by_length
    )


def _suits(spec: TableSpec, adapted: Adapted) -> bool:
    has_ages = not spec.by_age or bool(age_columns(adapted.table, ())) or "age" in adapted.matches
    return has_ages and not any(fault.lacks for fault in adapted.faults)


def _suitability(
    spec: TableSpec,
    source: Source,
    parts: Sequence[str],
    columns: Mapping[str, str],
    progress: Progress,
) -> dict[str, bool]:
    """For each part that is not empty, whether it may be the table.

    One that needs a question or a sum gives way to one that does not.
    """
    if len(parts) > _MOST_PARTS_TRIED:
        return dict.fromkeys(parts, True)
    suits, is_plain = {}, {}
    for part in parts:
        try:
            adapted = adapt(spec, source.found(part, progress).table, ColumnChoices(columns))
        except NoTable:
            continue
        except InputError as error:
            suits[part], is_plain[part] = True, isinstance(error, Ambiguity)
            continue
        suits[part] = _suits(spec, adapted)
        is_plain[part] = suits[part] and _is_plain(spec, adapted)
    return is_plain if any(is_plain.values()) else suits


def _is_plain(spec: TableSpec, adapted: Adapted) -> bool:
    if "part" not in spec.roles:
        return True
    found = adapted.as_found
    named = [one for one in found.columns if meaning_of(one) == "catch"]
    has_year = not is_series(spec) or "year" in match_columns(spec.columns, found, {}).chosen
    has_effort = is_series(spec) or "effort" in adapted.matches
    return bool(named) and has_year and has_effort


def _which_part(source: Source, spec: TableSpec, parts: Sequence[str]) -> InputError:
    if not parts:
        return NoTable(
            _("{source} holds no table for “{table}”.", source=source.label, table=spec.title)
        )
    names = quoted(parts, joint="or")
    if source.kind == "workbook":
        question = _(
            "It is not clear which sheet of {source} holds the table “{table}”: {names}.",
            source=source.label,
            table=spec.title,
            names=names,
        )
        remedy = _("Give --sheet NAME.")
    else:
        question = _(
            "It is not clear which file of {source} holds the table “{table}”: {names}.",
            source=source.label,
            table=spec.title,
            names=names,
        )
        remedy = _("Give the file, as {table}=PATH.", table=spec.name)
    return Ambiguity(question, "sheet", [(part, part) for part in parts], remedy)


def _wrong_set(method: Method, source: Source, spec: TableSpec) -> InputError:
    made_for = source.reading.methods
    advice = (
        _("It is made for {made_for}.", made_for=listed(made_for, joint="or")) if made_for else ""
    )
    return InputError(
        sentences(
            _(
                "{source} holds no table “{table}” for {method}, only {parts}.",
                source=source.label,
                table=spec.title,
                method=method.name,
                parts=listed(source.parts, most=12),
            ),
            advice,
        )
    )


def _about(entry: Entry, note: Note, needs_label: bool) -> Note:
    text = labelled(entry.label, note.text) if needs_label else note.text
    return replace(note, text=text, place=Place(entry.spec.name))


def _part_notes(source: Source, entries: Sequence[Entry]) -> Iterator[Note]:
    used = {one for entry in entries for one in (entry.part, *source.choices[entry.part].members)}
    if unused := [part for part in source.parts if part not in used]:
        taken = listed(
            (
                _("“{part}” as {table}", part=entry.part, table=entry.spec.title)
                for entry in entries
            ),
            most=12,
        )
        took = _("Took {taken}.", taken=taken) if entries and source.kind != "set" else ""
        yield Note(
            "info", "parts-unused", sentences(took, _("Not used: {names}.", names=quoted(unused)))
        )


def _settings(
    method: Method, source: Source, entries: Sequence[Entry]
) -> tuple[dict[str, Any], list[Note]]:
    settings, unused, notes = {}, [], []
    for name, value in source.reading.settings.items():
        if _accepts(method, name, value):
            settings[name] = value
        else:
            setting = get_method(source.reading.methods[0]).setting(name)
            if (parsed := setting.parse(value)) != setting.parse(setting.default):
                unused.append(titled(in_quotes(setting.label), setting.describe(parsed)))
    if unused:
        text = _(
            "{source} brings settings that this method does not take, so they were not used: "
            "{unused}.",
            source=source.label,
            unused=listed(unused, most=20),
        )
        notes.append(Note("warning", "settings-unused", text))
    for entry in entries:
        if (age := entry.adapted.plus_age) is None:
            continue
        text = _(
            "In “{table}”, age {age} is marked as a plus group.", table=entry.spec.title, age=age
        )
        if entry.spec is method.tables[0] and _accepts(method, "plus_group", "last"):
            settings["plus_group"] = "last"
            notes.append(
                Note(
                    "info", "plus-group", sentences(text, _("So it is set to hold all older fish."))
                )
            )
        else:
            notes.append(
                Note(
                    "info",
                    "plus-group",
                    sentences(text, _("Its column is now named {age}.", age=age)),
                )
            )
    return settings, notes


def _accepts(method: Method, name: str, value: Any) -> bool:
    try:
        method.setting(name).parse(value)
    except InputError:
        return False
    return True
