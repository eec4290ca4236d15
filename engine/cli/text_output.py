"""What the command line prints for people."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from engine.core.method import Method
from engine.core.result import INTERVAL_LABEL, Note, Result, ResultTable
from engine.core.settings import Setting
from engine.files.reading import Reading
from engine.management.advice.result import CatchAdvice
from engine.management.advice.settings import RULE_SETTINGS
from engine.management.stocks.overview import for_people
from engine.management.trials.settings import TEST_SETTINGS
from engine.text.message import plural
from engine.text.wording import sentences, titled

_WIDTH = 100
_MOST_ROWS = 80


def methods_text(methods: Iterable[Method]) -> str:
    return "\n".join(_entry(method.name, method.description, 18) for method in methods)


def method_text(method: Method) -> str:
    lines = [textwrap.fill(f"{method.name}: {method.description}", _WIDTH)]
    for spec in method.tables:
        lines += ["", f"Table {spec.name}{'' if spec.required else ' (optional)'}"]
        lines.append(_entry("", spec.help, 2))
        for column in spec.columns:
            optional = "" if column.required else " Optional."
            lines.append(_entry(f"  {titled(column.name, column.unit)}", column.help + optional))
        if spec.others:
            lines.append(_entry("  other columns", spec.others.help))
    return "\n".join([*lines, "", "Settings", *_setting_lines(method.settings)])


def result_text(result: Result) -> str:
    parts = [textwrap.fill(result.summary, _WIDTH), notes_text(result.notes)]
    if result.estimates:
        rows = [
            (one.name, titled(one.label, one.unit), one.shown(6), one.shown_interval())
            for one in result.estimates
        ]
        parts.append(_aligned([("Name", "Quantity", "Estimate", INTERVAL_LABEL), *rows], left=2))
    parts += [_result_table(table) for table in result.tables]
    return "\n\n".join(filter(None, parts))


def reading_text(reading: Reading) -> str:
    parts = [notes_text(reading.notes)]
    for name, table in reading.tables.items():
        source = f", from {reading.sources[name]}" if name in reading.sources else ""
        headings = [titled(column.name, column.unit) for column in table.columns]
        shown = range(min(len(table), _MOST_ROWS))
        rows = [[column.text(row) for column in table.columns] for row in shown]
        size = plural("{count:,} row", "{count:,} rows", len(table))
        title = f"{name}: {size}{source}"
        parts.append(_table(title, [headings, *rows], len(table)))
    parts += [f"Setting {name} = {value}" for name, value in reading.settings.items()]
    return "\n\n".join(filter(None, parts))


def overview_text(overview: Result) -> str:
    table = overview.table("stocks")
    columns = for_people(table, ("remark",)).columns
    rows = [[one.shown(row) for one in columns] for row in range(len(table))]
    remarks = [
        _entry(f"{table.columns[0].shown(row)}:", remark)
        for row in range(len(table))
        if (remark := table.columns[-1].shown(row))
    ]
    lines = _aligned([[one.label for one in columns], *rows], left=len(columns))
    return "\n\n".join(filter(None, (overview.summary, lines, "\n".join(remarks))))


def _result_table(table: ResultTable) -> str:
    shown = range(min(len(table), _MOST_ROWS))
    rows = [[column.shown(row) for column in table.columns] for row in shown]
    headings = [column.cells.name for column in table.columns]
    return _table(f"{table.title} ({table.name})", [headings, *rows], len(table))


def _table(title: str, rows: Sequence[Sequence[str]], length: int) -> str:
    more = f"\n… and {length - _MOST_ROWS:,} more rows; --json has them all"
    return f"{title}\n{_aligned(rows)}{more if length > _MOST_ROWS else ''}"


def _aligned(rows: Sequence[Sequence[str]], left: int = 0) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(widths[i]) if i < left else cell.rjust(widths[i])
            for i, cell in enumerate(row)
        ).rstrip()
        for row in rows
    )


def notes_text(notes: Iterable[Note]) -> str:
    return "\n".join(_entry(f"{note.level.capitalize()}:", note.text, 9) for note in notes)


def _entry(name: str, text: str, indent: int = 26) -> str:
    first = f"{name} ".ljust(indent)
    wrapped = textwrap.fill(text, _WIDTH, initial_indent=first, subsequent_indent=" " * indent)
    return wrapped or name


def advice_text(advice: CatchAdvice, in_full: bool = True) -> str:
    grade = advice.grade
    paragraphs = (
        advice.result.summary,
        sentences(*advice.remarks),
        f"Grade of {advice.title}: {grade.mark}. {grade.why}",
    )
    opening = "\n\n".join(textwrap.fill(one, _WIDTH) for one in paragraphs)
    if not in_full:
        return opening
    return f"{opening}\n\n{result_text(replace(advice.result, summary=advice.assumptions))}"


def rule_text() -> str:
    return "\n".join(["Settings of --rule", *_setting_lines((*RULE_SETTINGS, *TEST_SETTINGS))])


def _setting_lines(settings: Iterable[Setting]) -> Iterator[str]:
    for setting in settings:
        default = setting.describe(setting.parse(setting.default))
        text = f"{setting.help} Takes {setting.expects()}. Default: {default}."
        yield _entry(f"  {setting.name}", text)
