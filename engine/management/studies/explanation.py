"""Why the advice has changed, in a few sentences, a table and two charts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from engine.analysis.diagnostics.findings import judged_name, size_change
from engine.analysis.grade import MARKS
from engine.analysis.overlay import Entry, overlay_charts
from engine.core import units
from engine.core.arrays import Mask
from engine.core.chart import Axis, Bars, Chart, Colour, Layer, Line, Points
from engine.core.result import Note, Result, ResultColumn, ResultTable
from engine.management.studies.assessing import Assessed
from engine.management.studies.spread import are_limited
from engine.project.adoption import Adopted
from engine.project.runs import Run
from engine.text.message import _, in_context
from engine.text.wording import (
    MISSING,
    amount,
    figure,
    joined,
    labelled,
    listed,
    percent,
    sentences,
    titled,
)

NAME = "changes"
Cause = Literal["program", "revised", "year", "settings", "rule"]
_CAUSES: dict[Cause, str] = {
    "program": _("New Leadline"),
    "revised": _("Revised data"),
    "year": _("New year"),
    "settings": _("Settings"),
    "rule": _("Rule"),
}
_MOST_OVERLAID = 5


@dataclass(frozen=True)
class Stage:
    """The assessment after one more change. `details` name what was changed."""

    cause: Cause
    assessed: Assessed | None
    failure: str = ""
    details: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Step:
    """A stage that gave no catch is joined to the next."""

    stages: tuple[Stage, ...]
    catch: float
    alone: float
    change: float
    mark: str
    is_fallback: bool

    @property
    def label(self) -> str:
        return joined(" + ", (_CAUSES[one.cause] for one in self.stages))

    @property
    def details(self) -> str:
        return joined("; ", (text for one in self.stages for text in one.details))


def explained(
    records: Sequence[Adopted], stages: Sequence[Stage], present: Assessed, last_year: int
) -> Result:
    """The last of the `records` is the one that the stages start from."""
    record, catch = records[-1], present.advice.catch
    overlay = _overlay(records, present, last_year)
    if catch is None or (scale := units.factor(record.catch.unit, catch.unit)) is None:
        text = _(
            "The advice for {year} was {catch}. This year has no catch that can be compared with "
            "it.",
            year=record.year,
            catch=record.shown_catch,
        )
        return Result(text, charts=overlay)
    start = _Step(
        (),
        record.catch.value * scale,
        record.advice.estimate("rule_catch").value * scale,
        math.nan,
        record.grade,
        record.is_fallback,
    )
    steps, unit = list(_steps(stages, start.catch, catch.unit)), catch.unit
    summary = sentences(
        _overall(start.catch, catch.value, record.year, present.advice.year, unit),
        *(
            sentences(_effect(one, unit, last_year), _new_source(before, one))
            for before, one in pairwise([start, *steps])
        ),
        ""
        if {"settings", "rule"} & {one.cause for one in stages}
        else _("The settings and the rule are the same."),
        *_background(record, present, start, steps[-1], unit),
    )
    notes = tuple(
        Note(
            "warning",
            "step-failed",
            sentences(
                _(
                    "The step “{step}” gives no catch by itself, so it is counted with the next.",
                    step=_CAUSES[one.cause],
                ),
                one.failure,
            ),
        )
        for step in steps
        for one in step.stages[:-1]
    )
    first = in_context("under a narrow bar", "Advice for {year}", year=record.year)
    return Result(
        summary,
        tables=(_table(first, start, steps, unit),),
        notes=notes,
        charts=(_chart(first, start, steps, unit), *overlay),
    )


def _steps(stages: Sequence[Stage], start: float, unit: str) -> Iterator[_Step]:
    waiting: list[Stage] = []
    for stage in stages:
        waiting.append(stage)
        advice = stage.assessed.advice if stage.assessed else None
        if advice and advice.catch and (scale := units.factor(advice.catch.unit, unit)):
            catch, alone = (
                advice.catch.value * scale,
                advice.result.estimate("rule_catch").value * scale,
            )
            yield _Step(
                tuple(waiting), catch, alone, catch - start, advice.grade.mark, advice.is_fallback
            )
            waiting, start = [], catch


def _size(change: float) -> str:
    """Catches are rounded already, so their difference has few digits."""
    mantissa = f"{abs(change):.2e}".partition("e")[0]
    return figure(abs(change), max(len(mantissa.replace(".", "").rstrip("0")), 1))


def _overall(before: float, now: float, year: int, new_year: int, unit: str) -> str:
    if now == before:
        return _(
            "The advice for {new_year} is the same as that for {year}.",
            new_year=new_year,
            year=year,
        )
    old, new = amount(before, unit), amount(now, unit)
    if now > before:
        return _(
            "The advice rises from {old} for {year} to {new} for {new_year}.",
            old=old,
            year=year,
            new=new,
            new_year=new_year,
        )
    return _(
        "The advice falls from {old} for {year} to {new} for {new_year}.",
        old=old,
        year=year,
        new=new,
        new_year=new_year,
    )


def _effect(step: _Step, unit: str, last_year: int) -> str:
    causes: dict[Cause, str] = {
        "program": _("the newer version of Leadline"),
        "revised": _("the revised data for earlier years"),
        "year": _("moving on to the data of {year}", year=last_year),
        "settings": _("the other settings"),
        "rule": _("the other rule"),
    }
    cause = listed(titled(causes[one.cause], listed(one.details, 2)) for one in step.stages)
    size = joined(" ", (_size(step.change), unit))
    if step.change > 0:
        return _("There is a rise of {size} from {cause}.", size=size, cause=cause)
    if step.change < 0:
        return _("There is a cut of {size} from {cause}.", size=size, cause=cause)
    return _("There is no change from {cause}.", cause=cause)


def _new_source(before: _Step, step: _Step) -> str:
    if step.is_fallback == before.is_fallback:
        return ""
    if step.is_fallback:
        return _("With that, no model gives a catch, so the index rule does.")
    return _("With that, the index rule no longer stands in for a model.")


def _background(
    record: Adopted, present: Assessed, start: _Step, end: _Step, unit: str
) -> Iterator[str]:
    old = None if record.grade == "unusable" else record.run.result.stock
    new = present.usable_run.result.stock if present.usable_run else None
    if old and new and math.isfinite(change := size_change(new, old)):
        path = getattr(old, judged_name(old))
        year, label = int(min(path.years[-1], getattr(new, judged_name(old)).years[-1])), path.label
        if abs(change) < 0.005:
            yield _(
                "The stock in {year} ({quantity}) looks as it did in the last assessment.",
                year=year,
                quantity=label,
            )
        elif change > 0:
            yield _(
                "The stock in {year} ({quantity}) now looks {change} larger than in the last "
                "assessment.",
                year=year,
                quantity=label,
                change=percent(change),
            )
        else:
            yield _(
                "The stock in {year} ({quantity}) now looks {change} smaller than in the last "
                "assessment.",
                year=year,
                quantity=label,
                change=percent(-change),
            )
    if start.mark != end.mark:
        yield _("The grade has gone from “{old}” to “{new}”.", old=_grade(start), new=_grade(end))
    if _is_limited(start) or _is_limited(end):
        yield _(
            "With no limit on change, the rule gave {old} then, and gives {new} now.",
            old=amount(start.alone, unit),
            new=amount(end.alone, unit),
        )


def _is_limited(step: _Step) -> bool:
    return are_limited(np.array([step.catch]), np.array([step.alone]))


def _grade(step: _Step) -> str:
    return next((words for mark, words in MARKS.items() if mark == step.mark), MISSING)


def _signed(change: float) -> str:
    if math.isnan(change):
        return MISSING
    return joined("", ("+" if change > 0 else "−" if change else "", _size(change)))


def _table(first: str, start: _Step, steps: Sequence[_Step], unit: str) -> ResultTable:
    rows = [start, *steps]
    catches, alone, changes = (
        np.array([getattr(one, name) for one in rows]) for name in ("catch", "alone", "change")
    )
    columns = [
        ResultColumn.of(
            "step",
            _("Step"),
            [
                first,
                *(labelled(one.label, one.details) if one.details else one.label for one in steps),
            ],
        ),
        ResultColumn.of("change", _("Change"), changes, unit, map(_signed, changes)),
        ResultColumn.of("advised_catch", _("Advised catch"), catches, unit, map(figure, catches)),
        ResultColumn.of("rule_catch", _("With no limit"), alone, unit, map(figure, alone)),
        ResultColumn.of("grade", _("Grade"), [one.mark for one in rows], display=map(_grade, rows)),
    ]
    if not are_limited(catches, alone):
        del columns[3]
    caption = _(
        "Each step keeps the changes before it, so another order would share the change out "
        "differently. An index that is worked out again counts as revised data. The new year also "
        "starts from the last advice."
    )
    return ResultTable(NAME, _("From the last advice to this one"), tuple(columns), caption)


def _chart(first: str, start: _Step, steps: Sequence[_Step], unit: str) -> Chart:
    rows = [start, *steps]
    places, catches = np.arange(len(rows)), np.array([one.catch for one in rows])
    signs = np.sign([one.change for one in rows])
    kinds: tuple[tuple[Mask, str, Colour], ...] = (
        (~(np.abs(signs) > 0), "", "muted"),
        (signs > 0, _("Rise"), 0),
        (signs < 0, _("Cut"), 1),
    )
    layers: list[Layer] = [
        Bars(places, np.where(shown, catches, np.nan), label, colour, 0.6)
        for shown, label, colour in kinds
        if shown.any()
    ]
    names = (figure(start.catch), *(_signed(one.change) for one in steps))
    layers.append(Points(places, catches, names=names, labelled=True))
    return Chart(
        "changes",
        _("The advice after each step"),
        Axis("", categories=(first, *(one.label for one in steps))),
        Axis(_("Advised catch"), unit, low=0, high=1.2 * float(catches.max()) or None),
        tuple(layers),
        _("The last bar is this year's advice."),
        NAME,
    )


def _overlay(records: Sequence[Adopted], present: Assessed, last_year: int) -> tuple[Chart, ...]:
    """An unusable fit's history is not shown. The index that the advice followed stands in."""

    def shown(run: Run | None, advice: Result) -> Result:
        if run and run.result.stock:
            return run.result
        return Result(
            "", charts=tuple(one for one in advice.charts if one.name.startswith("history_index"))
        )

    results = {last_year: shown(present.usable_run, present.advice.result)}
    for one in records[::-1][:_MOST_OVERLAID]:
        results[one.last_year] = shown(None if one.grade == "unusable" else one.run, one.advice)
    entries = [
        Entry(_("Data to {years}", years=year), place, result)
        for place, (year, result) in enumerate(results.items())
    ]
    return tuple(
        replace(
            one,
            name=f"earlier_{one.name}",
            title=_("{quantity}, as assessed each year", quantity=one.title),
            group="earlier",
        )
        for one in sorted(overlay_charts(entries), key=_lines_in, reverse=True)
    )


def _lines_in(chart: Chart) -> int:
    return sum(isinstance(one, Line) for one in chart.layers)
