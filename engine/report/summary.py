"""The pages for the committee: the advice sheet or, where there is no advice, the findings.

They say what the answer is and how far to trust it. What the analyst should try is at the back.
"""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from engine.analysis.grade import LEVELS_OF_MARKS, MARKS, Grade
from engine.core.chart import Chart
from engine.core.result import INTERVAL_LABEL, Estimate, ResultTable
from engine.files.printable import words_of
from engine.management.advice import standing
from engine.management.advice.result import CatchAdvice
from engine.management.advice.standing import HISTORY
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.report.blocks import (
    GUTTER,
    TEXT_HEIGHT,
    TEXT_WIDTH,
    VERDICT_PADDING,
    Block,
    Letterhead,
    Masthead,
    Notice,
    Picture,
    Pictures,
    Text,
    Tile,
    Tiles,
    Verdict,
)
from engine.report.cells import Printed, printed_columns
from engine.report.composer import by_group
from engine.report.grids import grids
from engine.report.measure import block_height, text_width
from engine.report.subject import WARNING_LEVELS, Subject
from engine.text.language import translated
from engine.text.message import _, plural
from engine.text.wording import amount, day, joined, labelled, listed, sentences, titled

WARNINGS_HEADING, COMMENTS_HEADING = _("Notes for the analyst"), _("Comments")
_MOST_TILES, _MOST_ROWS = 4, 18
# A unit longer than this goes under its figure, not beside it.
_LONGEST_UNIT_BESIDE = 3
_LEAST_FIGURE_WIDTH, _MOST_FIGURE_WIDTH = 170, 290
# The advice's own serious notes that a committee must see, since the catch may be wrong.
_FOR_THE_COMMITTEE = ("rule-off-scale",)

Page = tuple[Block, ...]


class _Allowance(NamedTuple):
    """The charts' height, and the most letters in a passage and other runs listed."""

    chart_height: int
    letters: int
    runs: int


# What gives way, step by step, until the page fits.
_ALLOWANCES = (
    *(_Allowance(height, 1200, 8) for height in range(270, 145, -10)),
    _Allowance(150, 700, 4),
    _Allowance(140, 450, 2),
    _Allowance(0, 700, 4),
    _Allowance(0, 300, 0),
)


def front_pages(subject: Subject, letterhead: Letterhead, today: date) -> tuple[Page, ...]:
    top, advice = masthead(subject.name, _facts(subject, today), letterhead), subject.advice
    if advice is None:
        return (_fitted(lambda most: (*top, *_findings(subject, most), *_closing(subject, most))),)
    if not advice.result.tables:
        return (
            _fitted(lambda most: (*top, *_answer(subject, advice, most), *_closing(subject, most))),
        )
    return (
        _fitted(lambda most: (*top, *_answer(subject, advice, most))),
        _fitted(lambda most: (*_basis(advice, most), *_closing(subject, most))),
        *filter(None, [_fitted(lambda most: tuple(_studies(subject, most)))]),
    )


def _fitted(compose: Callable[[_Allowance], Page]) -> Page:
    for most in _ALLOWANCES:
        if sum(map(block_height, page := compose(most))) <= TEXT_HEIGHT - 10:
            break
    return page


def _facts(subject: Subject, today: date) -> tuple[str, ...]:
    result, advice = subject.main.run.result, subject.advice
    last = [int(one.value) for one in result.estimates if one.name == "last_year"]
    last = [result.stock.last_year] if result.stock else last
    is_in_words = advice is not None and advice.catch is None and advice.result.tables
    return (
        _("Advice") if is_in_words else _("Catch advice") if advice else _("Assessment report"),
        day(today),
        _("Data to {years}", years=last[0]) if last else "",
        _("Method: {names}", names=_cut(_source_of_the_catch(subject), 60)),
    )


def masthead(title: str, facts: Sequence[str], letterhead: Letterhead) -> Page:
    names = (_cut(letterhead.author, 80), _cut(letterhead.institution, 120))
    under = [joined("  ·  ", parts) for parts in (facts, names) if any(parts)]
    lines = (Text(_cut(title, 90), "title"), *(Text(one, "subtitle") for one in under))
    return (Masthead(lines, letterhead.logo),) if letterhead.logo else lines


def _source_of_the_catch(subject: Subject) -> str:
    return INDEX_RULE.title if subject.advice and subject.advice.is_fallback else subject.main.title


def _answer(subject: Subject, advice: CatchAdvice, most: _Allowance) -> Iterator[Block]:
    result, label, figure = advice.result, "", ""
    if (catch := advice.catch) is not None:
        label, figure = translated(catch.label), _cut(amount(catch.value, catch.unit), 30)
    widest = max(text_width(figure, "catch"), text_width(label, "cell"))
    width = min(max(widest + 2 * VERDICT_PADDING, _LEAST_FIGURE_WIDTH), _MOST_FIGURE_WIDTH)
    yield Verdict(result.summary, label, figure, width) if figure else Text(result.summary, "lead")
    yield from (
        Notice(one.level, one.text) for one in result.notes if one.code in _FOR_THE_COMMITTEE
    )
    yield Text(_cut(sentences(subject.adoption, *advice.remarks), most.letters))
    if subject.changes:
        yield Text(_("What has changed since the last advice"), "subheading")
        yield Text(_cut(subject.changes.summary, most.letters))
    yield Text(_("How far to trust it"), "subheading")
    notice = _grade_notice(advice.grade, most)
    if advice.is_fallback:
        # The grade is that of the model, and must not be read as that of the catch.
        notice = replace(
            notice, word=titled(notice.word, _("the {title} fit", title=_cut(advice.title, 60)))
        )
    yield notice
    if subject.sensitivities:
        yield Text(_cut(subject.sensitivities.summary, most.letters))
    if advice.method == INDEX_RULE.name:
        yield Text(
            _(
                "The catch comes from an index rule. It needs no model, and is cautious on "
                "purpose. It does not say what the stock could yield."
            )
        )
    if charts := [one for one in result.charts if one.group == HISTORY]:
        yield from _pictures(charts, most)


def _grade_notice(grade: Grade, most: _Allowance) -> Notice:
    reasons = grade.why or sentences(*(one.text for one in grade.reasons))
    return Notice(LEVELS_OF_MARKS[grade.mark], _cut(reasons, most.letters), MARKS[grade.mark])


def _basis(advice: CatchAdvice, most: _Allowance) -> Iterator[Block]:
    for name in ("status", "scenarios"):
        table = advice.result.table(name)
        yield Text(table.title, "subheading")
        yield from _grid(table, most, len(table))
    yield Text(_("The rule and its assumptions"), "subheading")
    yield Text(_cut(advice.assumptions, most.letters), "reference")
    yield from _pictures(
        [one for one in advice.result.charts if one.group in (standing.RULE, standing.OPTIONS)],
        most,
    )


def _studies(subject: Subject, most: _Allowance) -> Iterator[Block]:
    if change := subject.changes:
        yield Text(_("From the last advice to this one"), "subheading")
        yield from _pictures(change.charts[:2], most)
        for table in change.tables:
            yield from _grid(table, most)
    if (spread := subject.sensitivities) and subject.has_variants:
        yield Text(_("How much the advice depends on the choices"), "subheading")
        yield from _grid(spread.tables[0], most)
        if not change:
            yield from _pictures(
                spread.charts, most._replace(chart_height=most.chart_height * 3 // 2)
            )


def _grid(table: ResultTable, most: _Allowance, rows: int = _MOST_ROWS) -> Iterator[Block]:
    count = min(len(table), rows)
    rest = (
        _("The full report has all {count} rows.", count=len(table)) if count < len(table) else ""
    )
    *parts, last = grids(printed_columns(table, count))
    yield from (*parts, replace(last, caption=sentences(rest, _cut(table.caption, most.letters))))


def _findings(subject: Subject, most: _Allowance) -> Iterator[Block]:
    main = subject.main
    yield Text(_("Findings"), "subheading")
    yield Text(_cut(main.result.summary, most.letters), "lead")
    if headlines := [one for one in main.result.estimates if one.headline][:_MOST_TILES]:
        yield Tiles(tuple(map(_tile, headlines)))
    if main.grade.mark != "sound":
        yield _grade_notice(main.grade, most)
    yield from _pictures(by_group(main.result.charts)[:4], most)
    yield Text(_("This report gives no catch advice, because no method in it estimates the stock."))


def _tile(estimate: Estimate) -> Tile:
    is_short = len(estimate.unit) <= _LONGEST_UNIT_BESIDE
    beside, under = (estimate.unit, "") if is_short else ("", _cut(estimate.unit, 60))
    interval = labelled(INTERVAL_LABEL, estimate.shown_interval()) if estimate.has_interval else ""
    detail = joined("\n", (under, interval))
    value = joined("" if beside == "%" else " ", (estimate.shown(3), beside))
    return Tile(_cut(estimate.label, 80), value, detail)


def _pictures(charts: Sequence[Chart], most: _Allowance) -> Iterator[Block]:
    for first in range(0, len(charts) if most.chart_height else 0, 2):
        row = tuple(Picture(one, _cut(one.title, 90)) for one in charts[first : first + 2])
        yield Pictures(row, (TEXT_WIDTH + GUTTER) // len(row) - GUTTER, most.chart_height)


def _closing(subject: Subject, most: _Allowance) -> Iterator[Block]:
    others = [one for one in subject.runs[1:] if one.method.is_graded]
    if 0 < len(others) <= most.runs:
        columns = [
            Printed(_("Run"), tuple(_cut(one.title, 60) for one in others)),
            Printed(_("Grade"), tuple(MARKS[one.grade.mark] for one in others)),
            Printed(
                _("What it finds"),
                tuple(_cut(one.result.summary, most.letters // 3) for one in others),
            ),
        ]
        yield Text(_("Other runs"), "subheading")
        yield from grids(columns)
    if words := " ".join(subject.comments.split()):
        yield Text(COMMENTS_HEADING, "subheading")
        yield Text(_cut(words, most.letters // 2))
    if pointers := sentences(*_pointers(subject)):
        yield Text(pointers, "caption")


def _pointers(subject: Subject) -> Iterable[str]:
    if subject.test is not None and subject.test.of_the_advice:
        yield subject.test.of_the_advice
    if subject.out_of_date:
        yield _(
            "Left out as out of date: {out_of_date}.",
            out_of_date=_cut(listed(subject.out_of_date), 160),
        )
    if count := sum(note.level in WARNING_LEVELS for __, note in subject.notes()):
        yield plural(
            "The full report has {count:,} warning under “{heading}”.",
            "The full report has {count:,} warnings under “{heading}”.",
            count,
            heading=WARNINGS_HEADING,
        )


def _cut(text: str, letters: int) -> str:
    """The later pages have the text in full."""
    text = translated(text)
    if len(text) <= letters:
        return text
    whole = text[:letters].rpartition(". ")[0]
    if len(whole) > letters / 2:
        return f"{whole}. …"
    short = textwrap.fill(" ".join(words_of(text)), letters, max_lines=1, placeholder=" …")
    return short if len(short) > letters / 2 else f"{text[:letters]}…"
