"""The first page: all that a reader needs who reads no further."""

import textwrap
from collections.abc import Iterator, Sequence
from datetime import date

from engine.advice.report.blocks import (
    GUTTER,
    TEXT_HEIGHT,
    TEXT_WIDTH,
    Block,
    Notice,
    Picture,
    Pictures,
    Text,
    Tile,
    Tiles,
)
from engine.advice.report.grids import grids
from engine.advice.report.measure import block_height
from engine.advice.report.subject import Covered, Subject
from engine.result import INTERVAL_LABEL, Estimate, Result
from engine.wording import counted, listed

WARNINGS_HEADING = "Warnings and notes"

# What gives way, step by step, until the page fits: the most warnings, the most letters in a
# passage, the most runs listed, and the height of the charts.
_ALLOWANCES = (
    (5, 900, 8, 250),
    (4, 900, 8, 210),
    (3, 700, 8, 190),
    (2, 600, 6, 180),
    (2, 420, 4, 170),
    (2, 420, 0, 170),
    (1, 300, 0, 160),
    (1, 200, 0, 0),
)


def summary_page(subject: Subject, today: date) -> tuple[Block, ...]:
    for warnings, letters, runs, chart_height in _ALLOWANCES:
        page = (
            *_masthead(subject, today),
            *_status(subject, letters, runs),
            *_charts(subject, chart_height),
            *_advice(subject, letters),
            *_warnings(subject, warnings, letters),
        )
        if sum(map(block_height, page)) <= TEXT_HEIGHT - 10:
            break
    return page


def _masthead(subject: Subject, today: date) -> Iterator[Block]:
    years = [one.run.result.stock.last_year for one in subject.runs if one.run.result.stock]
    methods = listed(dict.fromkeys(one.method.title for one in subject.runs))
    facts = [f"{today.day} {today:%B %Y}", f"Data to {max(years)}" if years else "", methods]
    yield Text(_cut(subject.name, 90), "title")
    yield Text("  ·  ".join(["Assessment report", *filter(None, facts)]), "subtitle")


def _status(subject: Subject, letters: int, most_runs: int) -> Iterator[Block]:
    main, several = subject.runs[0], _compared(subject)
    yield Text("State of the stock" if main.run.result.stock else "Findings", "subheading")
    yield Text(_cut((several or main.run.result).summary, letters), "lead")
    listed_runs = subject.runs[0 if several else 1 :][:most_runs]
    if listed_runs:
        rows = [(_cut(one.name, 60), _cut(one.run.result.summary, letters)) for one in listed_runs]
        yield from grids(("Run", "What it finds"), rows)
    if tiles := _tiles(main.run.result.estimates):
        if len(subject.runs) > 1:
            yield Text(f"Headline figures of {_cut(main.name, 70)}", "label")
        yield Tiles(tiles)


def _compared(subject: Subject) -> Result | None:
    stocks = [one for one in subject.runs if one.run.result.stock]
    return subject.comparison if len(stocks) > 1 else None


def _tiles(estimates: Sequence[Estimate]) -> tuple[Tile, ...]:
    return tuple(
        Tile(
            _cut(one.label, 80),
            f"{one.shown(3)} {one.unit if len(one.unit) < 4 else ''}".strip(),
            "\n".join(filter(None, [one.unit if len(one.unit) >= 4 else "", _interval(one)])),
        )
        for one in [one for one in estimates if one.headline][:4]
    )


def _interval(estimate: Estimate) -> str:
    return f"{INTERVAL_LABEL}: {estimate.shown_interval()}" if estimate.has_interval else ""


def _charts(subject: Subject, height: int) -> Iterator[Block]:
    charts = (_compared(subject) or subject.runs[0].run.result).charts[:2]
    if charts and height:
        width = (TEXT_WIDTH + GUTTER) // len(charts) - GUTTER
        yield Pictures(tuple(Picture(one, _cut(one.title, 90)) for one in charts), width, height)


def _advice(subject: Subject, letters: int) -> Iterator[Block]:
    if subject.options:
        yield Text("Catch advice", "subheading")
        yield Text(_cut(subject.options.summary, letters), "lead")
    elif any(one.run.result.stock for one in subject.runs):
        yield Text("Catch advice", "subheading")
        yield Text(_cut(_why_no_advice(subject.runs), letters))


def _why_no_advice(runs: Sequence[Covered]) -> str:
    for covered in runs:
        if reason := covered.run.result.no_advice:
            return f"No catch advice may rest on {covered.name}. {reason}"
    if any(one.method.project for one in runs):
        return "No catch options were worked out for this report."
    return "This report gives no catch options, because its methods do not project the stock."


def _warnings(subject: Subject, most: int, letters: int) -> Iterator[Block]:
    warnings = [(source, note) for source, note in subject.notes() if note.level != "info"]
    yield Text("Main warnings", "subheading")
    for source, note in warnings[:most]:
        text = f"{note.text} ({source})" if len(subject.runs) > 1 else note.text
        yield Notice(note.level, _cut(text, letters))
    remarks = [] if warnings else ["The program raised no warnings."]
    if rest := warnings[most:]:
        serious = sum(note.level == "serious" for _, note in rest)
        count = counted(len(rest), "more warning") + (f", {serious} serious," if serious else "")
        remarks.append(f"See {count} under “{WARNINGS_HEADING}”.")
    if unchecked := [one.name for one in subject.runs if one.missing_diagnostics]:
        remarks.append(f"The diagnostics were not run for {_cut(listed(unchecked, 3), 120)}.")
    if remarks:
        yield Text(" ".join(remarks))


def _cut(text: str, letters: int) -> str:
    """The later pages have the text in full."""
    if len(text) <= letters:
        return text
    short = textwrap.shorten(text, letters, placeholder=" …")
    return short if len(short) > letters / 2 else f"{text[:letters]}…"
