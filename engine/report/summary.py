"""The first page: all that a reader needs who reads no further."""

import textwrap
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from engine.analysis import diagnostics
from engine.core.result import INTERVAL_LABEL, Estimate, Note
from engine.report.blocks import (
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
from engine.report.cells import Printed, printed_columns
from engine.report.composer import by_group
from engine.report.grids import grids
from engine.report.measure import block_height
from engine.report.subject import OPTIONS, WARNING_LEVELS, Subject
from engine.text.language import translated
from engine.text.message import _, plural
from engine.text.wording import day, joined, labelled, listed, sentences, titled

WARNINGS_HEADING, COMMENTS_HEADING = _("Warnings and notes"), _("Comments")
_MOST_TILES = 4
# A unit longer than this goes under its figure, not beside it.
_LONGEST_UNIT_BESIDE = 3


class _Allowance(NamedTuple):
    """The most warnings, letters in a passage, runs listed and charts, and the charts' height.

    With `options`, the table of catch options is shown too.
    """

    warnings: int
    letters: int
    runs: int
    charts: int
    chart_height: int
    options: bool = False


# What gives way, step by step, until the page fits.
_ALLOWANCES = (
    _Allowance(6, 900, 8, 4, 215, options=True),
    _Allowance(6, 900, 8, 2, 215, options=True),
    _Allowance(6, 900, 8, 2, 180, options=True),
    _Allowance(6, 900, 8, 4, 180),
    _Allowance(6, 900, 8, 2, 240),
    _Allowance(5, 900, 8, 2, 205),
    _Allowance(4, 700, 8, 2, 190),
    _Allowance(3, 600, 8, 2, 190),
    _Allowance(2, 600, 6, 2, 180),
    _Allowance(2, 300, 6, 2, 170),
    _Allowance(3, 420, 0, 2, 180),
    _Allowance(2, 420, 0, 2, 170),
    _Allowance(2, 420, 0, 0, 0),
    _Allowance(1, 200, 0, 0, 0),
)


def summary_page(subject: Subject, today: date) -> tuple[Block, ...]:
    for most in _ALLOWANCES:
        page = (
            *_masthead(subject, today),
            *_status(subject, most),
            *_charts(subject, most),
            *_advice(subject, most),
            *_warnings(subject, most),
            *_comments(subject, most.letters // 2),
        )
        if sum(map(block_height, page)) <= TEXT_HEIGHT - 10:
            break
    return page


def _masthead(subject: Subject, today: date) -> Iterator[Block]:
    years = [one.run.result.stock.last_year for one in subject.runs if one.run.result.stock]
    methods = list(dict.fromkeys(one.method.title for one in subject.runs))
    facts = [
        _("Assessment report"),
        day(today),
        _("Data to {years}", years=max(years)) if years else "",
        plural("Method: {names}", "Methods: {names}", len(methods), names=listed(methods)),
    ]
    yield Text(_cut(subject.name, 90), "title")
    yield Text(joined("  ·  ", facts), "subtitle")


def _status(subject: Subject, most: _Allowance) -> Iterator[Block]:
    main = subject.main
    lead = subject.comparison if subject.is_comparing and subject.comparison else main.run.result
    yield Text(_("State of the stock") if main.run.result.stock else _("Findings"), "subheading")
    yield Text(_cut(lead.summary, most.letters), "lead")
    others = [one for one in subject.runs if one.run.result is not lead]
    if 0 < len(others) <= most.runs:
        findings = (_cut(one.run.result.summary, most.letters) for one in others)
        names = (
            titled(_cut(one.title, 60), _("gives no advice") if one.obstacle else "")
            for one in others
        )
        yield from grids(
            [Printed(_("Run"), tuple(names)), Printed(_("What it finds"), tuple(findings))]
        )
    if headlines := [one for one in main.run.result.estimates if one.headline][:_MOST_TILES]:
        if len(subject.runs) > 1:
            yield Text(_("Headline figures of {main}", main=_cut(main.title, 70)), "label")
        yield Tiles(tuple(map(_tile, headlines)))


def _tile(estimate: Estimate) -> Tile:
    is_short = len(estimate.unit) <= _LONGEST_UNIT_BESIDE
    beside, under = (estimate.unit, "") if is_short else ("", _cut(estimate.unit, 60))
    interval = labelled(INTERVAL_LABEL, estimate.shown_interval()) if estimate.has_interval else ""
    detail = joined("\n", (under, interval))
    value = joined("" if beside == "%" else " ", (estimate.shown(3), beside))
    return Tile(_cut(estimate.label, 80), value, detail)


def _charts(subject: Subject, most: _Allowance) -> Iterator[Block]:
    compared = subject.comparison if subject.is_comparing else None
    charts = by_group((compared or subject.main.run.result).charts)
    count = min(most.charts, len(charts) // 2 * 2 or len(charts))
    for first in range(0, count, 2):
        row = tuple(Picture(one, _cut(one.title, 90)) for one in charts[first : first + 2])
        yield Pictures(row, (TEXT_WIDTH + GUTTER) // len(row) - GUTTER, most.chart_height)


def _advice(subject: Subject, most: _Allowance) -> Iterator[Block]:
    if subject.options:
        yield Text(_("Catch advice"), "subheading")
        yield Text(_cut(subject.options.summary, most.letters), "lead")
        for table in subject.options.tables[: 1 if most.options else 0]:
            *parts, last = grids(printed_columns(table, len(table)))
            yield from (*parts, replace(last, caption=table.caption))
    elif any(one.run.result.stock or one.obstacle for one in subject.runs):
        yield Text(_("Catch advice"), "subheading")
        yield Text(_cut(_why_no_advice(subject), most.letters))


def _why_no_advice(subject: Subject) -> str:
    if subject.main.obstacle:
        return sentences(
            _("No catch advice may rest on the {main} fit.", main=subject.main.title),
            subject.main.obstacle,
        )
    return plural(
        "This report gives no catch options, because its method does not project the stock.",
        "This report gives no catch options, because its methods do not project the stock.",
        len(subject.runs),
    )


def _warnings(subject: Subject, most: _Allowance) -> Iterator[Block]:
    leading = [subject.comparison_title, subject.main.title, OPTIONS]

    def urgency(pair: tuple[str, Note]) -> tuple[bool, int]:
        """Among equals, those that bear on the figures of this page come first."""
        source, note = pair
        return note.level != "serious", [*leading, source].index(source)

    found = [pair for pair in subject.notes() if pair[1].level in WARNING_LEVELS]
    warnings = sorted(found, key=urgency)
    yield Text(_("How far to trust it"), "subheading")
    for source, note in warnings[: most.warnings]:
        is_plain = len(subject.runs) == 1 or source == subject.comparison_title
        text = note.text if is_plain and source != OPTIONS else labelled(source, note.text)
        yield Notice(note.level, _cut(text, most.letters))
    remarks = [] if warnings else [_("The program raised no warnings.")]
    if rest := warnings[most.warnings :]:
        serious = sum(note.level == "serious" for __, note in rest)
        remarks.append(
            plural(
                "See {count:,} more warning under “{warnings_heading}”.",
                "See {count:,} more warnings under “{warnings_heading}”.",
                len(rest),
                warnings_heading=WARNINGS_HEADING,
            )
        )
        if serious:
            remarks.append(
                plural("{count:,} of them is serious.", "{count:,} of them are serious.", serious)
            )
    if remarks := [*remarks, *_checks(subject)]:
        yield Text(sentences(*remarks))


def _checks(subject: Subject) -> Iterator[str]:
    if len(subject.runs) == 1 and (done := subject.main.run.analyses.get(diagnostics.NAME)):
        yield done.summary
    if unchecked := [one.title for one in subject.runs if one.awaits_diagnostics]:
        yield _(
            "The diagnostics were not run for {unchecked}.",
            unchecked=_cut(listed(unchecked, 3), 120),
        )
    if subject.out_of_date:
        yield _(
            "Left out as out of date: {out_of_date}.",
            out_of_date=_cut(listed(subject.out_of_date), 160),
        )


def _comments(subject: Subject, letters: int) -> Iterator[Block]:
    if words := " ".join(subject.comments.split()):
        yield Text(COMMENTS_HEADING, "subheading")
        yield Text(_cut(words, letters))


def _cut(text: str, letters: int) -> str:
    """The later pages have the text in full."""
    text = translated(text)
    if len(text) <= letters:
        return text
    whole = text[:letters].rpartition(". ")[0]
    if len(whole) > letters / 2:
        return f"{whole}. …"
    short = textwrap.shorten(text, letters, placeholder=" …")
    return short if len(short) > letters / 2 else f"{text[:letters]}…"
