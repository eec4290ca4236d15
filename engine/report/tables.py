"""The inputs and the record of a run, as tables like those of its result."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.analysis.candidates import Candidate
from engine.analysis.run_differences import settings_in_effect
from engine.core.arrays import Texts
from engine.core.result import LEVEL_LABELS, ResultColumn, ResultTable
from engine.core.settings import SEED, Setting
from engine.management.advice.kinds import facts_of
from engine.management.advice.settings import RULE_SETTINGS, parsed_rule
from engine.report.subject import ADVICE, Data, Subject
from engine.tables.table import Column
from engine.text.column_words import column_label
from engine.text.message import _, in_context, plain, plural, verbatim
from engine.text.wording import (
    MISSING,
    between,
    brief,
    figure,
    fixed,
    in_full,
    joined,
    listed,
    sentences,
    spans,
    titled,
)

# Excel would take minutes to write and to open a logbook of a million rows.
_MOST_CELLS_COPIED = 250_000
_FEW_VALUES = 8


def text_table(name: str, title: str, headings: list[str], rows: list[list[str]]) -> ResultTable:
    columns = (
        ResultColumn.of(plain(heading), heading, [row[place] for row in rows])
        for place, heading in enumerate(headings)
    )
    return ResultTable(name, title, tuple(columns))


def data_table(data: Data) -> ResultTable:
    """The table as the user has it, with the rows that were left out marked."""
    table = data.table
    rows = np.flatnonzero(~table.blank_rows)
    columns = [
        ResultColumn(column.take(rows), _column_label(data, column), whole=column.name == "year")
        for column in table.columns
    ]
    left_out = np.isin(rows, list(table.left_out))
    if left_out.any():
        marks = [_("left out") if out else "" for out in left_out]
        columns.append(
            ResultColumn(Column.of("left_out", marks), _("In the fit"), display=tuple(marks))
        )
    return ResultTable(data.spec.name, data.title, tuple(columns))


def with_repeats_closed_up(table: ResultTable) -> ResultTable:
    """Years that repeat the same values, as those of maturity often do, share a row."""
    years, *others = (one.cells for one in table.columns)
    if years.name != "year" or len(table) < 2 or not (np.diff(years.numbers) == 1).all():
        return table
    rows = [[one.cell(row) for one in others] for row in range(len(table))]
    starts = [row for row in range(len(rows)) if row == 0 or rows[row] != rows[row - 1]]
    if len(starts) > len(rows) / 2:
        return table
    labels = [spans(years.numbers[start:end]) for start, end in pairwise([*starts, len(rows)])]
    kept = (replace(one, cells=one.cells.take(starts)) for one in table.columns[1:])
    return replace(table, columns=(ResultColumn.of("years", _("Years"), labels), *kept))


def _column_label(data: Data, column: Column) -> str:
    if any(spec.name == column.name for spec in data.spec.columns):
        return column_label(column.name)
    return (
        _("Age {age}", age=column.name)
        if data.spec.by_age and column.name.isdigit()
        else column.name
    )


def data_overview(all_data: list[Data]) -> ResultTable:
    rows = [
        [data.title, data.source, _rows(data), _years(data), _columns(data)] for data in all_data
    ]
    headings = [_("Table"), _("Source file"), _("Rows"), _("Years"), _("Columns")]
    caption = _(
        "A table may have been edited since it was read. One with no source file was typed, "
        "pasted or made by another method."
    )
    return replace(text_table("data", _("The data used"), headings, rows), caption=caption)


def _rows(data: Data) -> str:
    used = ~data.table.blank_rows
    left_out = sum(bool(used[row]) for row in data.table.left_out if row < len(used))
    return titled(
        fixed(data.row_count), _("{count:,} left out", count=left_out) if left_out else ""
    )


def _years(data: Data) -> str:
    years = data.table["year"].numbers if "year" in data.table else np.empty(0)
    return spans(np.unique(years[np.isfinite(years)]), most=3) or MISSING


def _columns(data: Data) -> str:
    columns = [one for one in data.table.columns if one.name != "year"]
    ages = [one for one in columns if data.spec.by_age and one.name.isdigit()]
    names = [titled(_column_label(data, one), one.unit) for one in columns if one not in ages]
    if ages:
        names.append(
            titled(_("ages {value}", value=spans(int(one.name) for one in ages)), ages[0].unit)
        )
    return listed(names, most=12)


def data_summary(data: Data) -> ResultTable:
    """A row for each column of a table that is too long to print."""
    used = ~data.table.blank_rows
    rows = [
        [
            titled(_column_label(data, one), one.unit),
            fixed((used & ~one.is_blank).sum()),
            _values(one),
        ]
        for one in data.table.columns
    ]
    title = plural(
        "{data}: summary of {count:,} row",
        "{data}: summary of {count:,} rows",
        data.row_count,
        data=data.title,
    )
    summary = text_table(data.spec.name, title, [_("Column"), _("Cells filled"), _("Values")], rows)
    holder = (
        _("The workbook has every row.") if _is_copied(data) else _("The project has every row.")
    )
    return replace(summary, caption=sentences(_("The table is too long to show."), holder))


def _is_copied(data: Data) -> bool:
    return data.row_count * len(data.table.columns) <= _MOST_CELLS_COPIED


def _values(column: Column) -> str:
    numbers = np.unique(column.numbers[np.isfinite(column.numbers)])
    parts = []
    if len(numbers) > _FEW_VALUES:
        shown = in_full if (numbers == numbers.round()).all() else figure
        parts.append(between(shown(numbers[0]), shown(numbers[-1])))
    elif len(numbers):
        parts.append(listed(map(brief, numbers.tolist())))
    if column.texts is not None and column.is_text.any():
        parts.append(listed(sorted(_distinct(column.texts) - {""}), most=6))
    return joined("; ", parts)


def _distinct(texts: Texts) -> set[str]:
    """A piece at a time, since one long call would hold up the window's thread."""
    found: set[str] = set()
    for start in range(0, len(texts), 50_000):
        found.update(texts[start : start + 50_000])
    return found


def settings_table(covered: Candidate) -> ResultTable:
    return _settings(_("Settings"), settings_in_effect(covered.method, covered.run))


def notes_table(subject: Subject) -> ResultTable:
    rows = [
        [LEVEL_LABELS[note.level], source, note.text]
        for source, note in subject.notes(of_options=True)
    ]
    return text_table(
        "notes",
        _("Warnings and notes"),
        [in_context("how serious a note is", "Level"), _("From"), _("Text")],
        rows,
    )


def record_table(subject: Subject) -> ResultTable:
    rows = [
        [
            one.title,
            one.run.made[:16].replace("T", " "),
            verbatim(f"Leadline {one.run.version}"),
            str(one.run.settings_used.get(SEED.name, _("none needed"))),
            one.run.inputs.fingerprint[:12],
        ]
        for one in subject.runs
    ]
    headings = [
        _("Run"),
        in_context("before a date", "Fitted"),
        _("Version"),
        _("Random seed"),
        _("Fingerprint of inputs"),
    ]
    return text_table("record", _("Record of the runs"), headings, rows)


def all_tables(subject: Subject) -> list[tuple[str, ResultTable]]:
    """Every table, with the name of its source, for the workbook and the CSV files."""
    tables = []
    for source, result in subject.results():
        estimates = [result.estimates_table()] if result.estimates else []
        tables += [(source, table) for table in (*estimates, *result.tables)]
    tables += [(one.title, settings_table(one)) for one in subject.runs]
    tables += [(ADVICE, one) for one in (rule_table(subject), subject.records) if one is not None]
    for data in subject.data():
        tables.append((_("Data"), data_table(data) if _is_copied(data) else data_summary(data)))
    tables += [(_("Report"), notes_table(subject)), (_("Report"), record_table(subject))]
    return [(source, table) for source, table in tables if len(table)]


def rule_table(subject: Subject) -> ResultTable:
    """Empty if there is no advised catch."""
    if subject.advice is None or subject.advice.catch is None:
        return _settings("", [])
    values = parsed_rule(subject.rule)
    facts = facts_of(values, subject.advice.family)
    in_effect = [
        (one, one.explain(values[one.name], subject.advice.result.automatic_values()))
        for one in RULE_SETTINGS
        if one.applies(facts)
    ]
    return _settings(_("Settings of the harvest rule"), in_effect)


def _settings(title: str, in_effect: Iterable[tuple[Setting, str]]) -> ResultTable:
    rows = [[setting.label, value, setting.help] for setting, value in in_effect]
    return text_table("settings", title, [_("Setting"), _("Value"), _("What it is")], rows)
