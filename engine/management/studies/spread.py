"""The base case, its variants and the other runs, in one table, one plot and a range."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.analysis.diagnostics.findings import judged_name, size_change
from engine.analysis.diagnostics.variants import LARGE_RATIO
from engine.analysis.grade import LIGHTS, MARKS
from engine.core import units
from engine.core.arrays import Floats, Mask
from engine.core.chart import Axis, Chart, Layer, Points, Rule
from engine.core.result import Estimate, Note, Result, ResultColumn, ResultTable
from engine.core.settings import Settings
from engine.management.advice.result import CatchAdvice
from engine.management.studies.assessing import Assessed
from engine.text.message import _, numeral, plural
from engine.text.wording import (
    MISSING,
    amount,
    change_in_percent,
    figure,
    in_quotes,
    labelled,
    sentences,
    titled,
)

NAME = "sensitivities"
_AGREED = ("f_target", "b_trigger", "b_limit")


@dataclass(frozen=True)
class Outcome:
    """`change` is how much larger it finds the stock. With no failure and no fit, it is awaited."""

    label: str
    kind: Literal["base", "variant", "run"]
    assessed: Assessed | None = None
    failure: str = ""
    change: float = math.nan

    @staticmethod
    def of(
        label: str, kind: Literal["variant", "run"], done: Assessed | str, base: Outcome
    ) -> Outcome:
        if isinstance(done, str):
            return Outcome(label, kind, failure=done)
        own, other = (
            one and one.usable_run and one.usable_run.result.stock for one in (done, base.assessed)
        )
        return Outcome(
            label, kind, done, change=size_change(own, other) if own and other else math.nan
        )

    @property
    def advice(self) -> CatchAdvice | None:
        return self.assessed.advice if self.assessed else None

    @property
    def name(self) -> str:
        if self.kind == "base":
            return _("Base case: {title}", title=self.label)
        if self.kind == "run":
            return _("Other run: {title}", title=self.label)
        return self.label


def spread_of(rows: Sequence[Outcome], rule: Settings) -> Result:
    """The base case comes first. The summary is fit for the advice sheet."""
    base = rows[0].advice
    assert base is not None
    measure = base.catch or base.gauge
    values, alone = (
        np.array([_value(one.advice, base, name) for one in rows]) for name in ("", "rule_catch")
    )
    # An unusable fit falls back on the index rule, whose caution is no finding about the stock.
    is_apart = np.array(
        [one.advice is not None and one.advice.grade.mark == "unusable" for one in rows]
    ) & (base.grade.mark != "unusable" and not base.is_fallback)
    counted = np.isfinite(values) & ~is_apart
    estimates: tuple[Estimate, ...] = ()
    if measure and counted.sum() > 1:
        estimates = tuple(
            Estimate(name, label, float(end(values[counted])), measure.unit)
            for name, label, end in (
                ("lowest", _("Lowest"), np.min),
                ("highest", _("Highest"), np.max),
            )
        )
    return Result(
        sentences(*_words(rows, measure, values, alone, counted, is_apart)),
        estimates,
        (_table(rows, measure, values, alone, rule),),
        tuple(_notes(rows, alone[counted])),
        (_chart(rows, measure, values, alone),) if measure else (),
    )


def _value(advice: CatchAdvice | None, base: CatchAdvice, name: str) -> float:
    """On the base's scale. A catch for another year cannot be compared."""
    if advice is None:
        return math.nan
    if base.catch is None:
        is_alike = advice.gauge and base.gauge and advice.gauge.name == base.gauge.name
        return advice.gauge.value if advice.gauge and is_alike and not name else math.nan
    if advice.catch is None or advice.year != base.year:
        return math.nan
    scale = units.factor(advice.catch.unit, base.catch.unit) or math.nan
    return advice.result.estimate(name or "advised_catch").value * scale


def _words(
    rows: Sequence[Outcome],
    measure: Estimate | None,
    values: Floats,
    alone: Floats,
    counted: Mask,
    is_apart: Mask,
) -> Iterator[str]:
    def ends(numbers: Floats) -> tuple[str, str]:
        return figure(numbers.min()), amount(numbers.max(), measure.unit if measure else "")

    if measure is None:
        yield _("The base case gives no figure to compare with.")
    elif (count := int(counted.sum()) - 1) > 0:
        low, high = ends(values[counted])
        if measure.name != "advised_catch":
            yield plural(
                "Over the base case and {count} alternative, {quantity} runs from {low} to {high}.",
                "Over the base case and {count} alternatives, {quantity} runs from {low} to "
                "{high}.",
                count,
                quantity=in_quotes(measure.label),
                low=low,
                high=high,
            )
        elif np.ptp(values[counted]):
            yield plural(
                "Over the base case and {count} alternative, the advice runs from {low} to {high}.",
                "Over the base case and {count} alternatives, the advice runs from {low} to "
                "{high}.",
                count,
                low=low,
                high=high,
            )
        else:
            yield plural(
                "The base case and {count} alternative give the same advice.",
                "The base case and {count} alternatives all give the same advice.",
                count,
            )
        if are_limited(values[counted], alone[counted]):
            low, high = ends(alone[counted])
            yield _(
                "With no limit on change, the rule gives from {low} to {high}.", low=low, high=high
            )
    if count := int(is_apart.sum()):
        yield plural(
            "This leaves out {count} alternative, whose fit is unusable.",
            "This leaves out {count} alternatives, whose fits are unusable.",
            count,
        )
    if count := sum(bool(one.failure) for one in rows):
        yield plural(
            "The fit failed for {count} alternative.",
            "The fit failed for {count} alternatives.",
            count,
        )


def are_limited(values: Floats, alone: Floats) -> bool:
    """Rounding down alone takes off up to a tenth."""
    return bool((np.abs(alone - values) > 0.1 * alone).any())


def _table(
    rows: Sequence[Outcome], measure: Estimate | None, values: Floats, alone: Floats, rule: Settings
) -> ResultTable:
    marks = [one.advice.grade.mark if one.advice else None for one in rows]
    grades = [
        MARKS[mark] if mark else _("Failed") if one.failure else _("Waiting")
        for one, mark in zip(rows, marks, strict=True)
    ]
    lights = tuple(
        LIGHTS[mark] if mark else "bad" * bool(one.failure)
        for one, mark in zip(rows, marks, strict=True)
    )
    cells = [
        mark or ("failed" if one.failure else None) for one, mark in zip(rows, marks, strict=True)
    ]
    changes = np.array([one.change for one in rows])
    columns = [ResultColumn.of("variant", _("With"), [one.name for one in rows])]
    base = rows[0].assessed
    assert base is not None
    if measure and base.advice.catch:
        words = [
            _catch_words(one.advice, value, base.advice)
            for one, value in zip(rows, values, strict=True)
        ]
        columns.append(
            ResultColumn.of("advised_catch", _("Advised catch"), values, measure.unit, words)
        )
        if are_limited(values, alone):
            columns.append(
                ResultColumn.of(
                    "rule_catch", _("With no limit"), alone, measure.unit, map(figure, alone)
                )
            )
    columns.append(
        replace(ResultColumn.of("grade", _("Grade"), cells, display=grades), lights=lights)
    )
    of_size = ""
    if base.usable_run and (stock := base.usable_run.result.stock):
        shown = map(change_in_percent, changes)
        columns.append(ResultColumn.of("size_change", _("Stock size"), changes, display=shown))
        of_size = _(
            "The stock's size ({quantity}) is against the base case's.",
            quantity=getattr(stock, judged_name(stock)).label,
        )
    statuses = [one.advice.status or None if one.advice else None for one in rows]
    columns.append(ResultColumn.of("status", _("Status"), statuses))
    caption = sentences(
        of_size,
        _(
            "Each variant is fitted and graded in full. The range is no interval: it shows only "
            "what was tried."
        ),
        _(
            "The agreed reference points are the same for all, though a variant may change the "
            "stock's scale."
        )
        if any(name in rule for name in _AGREED)
        else "",
    )
    return ResultTable(NAME, _("Sensitivities"), tuple(columns), caption)


def _catch_words(advice: CatchAdvice | None, value: float, base: CatchAdvice) -> str:
    if advice is None or advice.catch is None:
        return MISSING
    if math.isnan(value):
        return titled(amount(advice.catch.value, advice.catch.unit), numeral(str(advice.year)))
    return titled(
        figure(value), _("index rule") if advice.is_fallback and not base.is_fallback else ""
    )


def _chart(rows: Sequence[Outcome], measure: Estimate, values: Floats, alone: Floats) -> Chart:
    places = np.arange(len(rows))[::-1]
    marks = np.array([one.advice.grade.mark if one.advice else "" for one in rows])
    layers: list[Layer] = [Rule("x", measure.value, _("Base case"))]
    if are_limited(values, alone):
        layers.append(Points(alone, places, _("With no limit"), "muted", "ring"))
    symbols: dict[str, Literal["dot", "diamond", "cross"]] = {
        "sound": "dot",
        "doubtful": "diamond",
        "unusable": "cross",
    }
    layers += [
        Points(values[marks == mark], places[marks == mark], words, LIGHTS[mark], symbols[mark])
        for mark, words in MARKS.items()
        if mark in marks
    ]
    names = tuple(one.name for one in reversed(rows))
    reach = np.nanmax([*values, *alone]) * 1.08
    return Chart(
        NAME,
        _("How much the answer depends on the choices"),
        Axis(measure.label, measure.unit, low=0, high=float(reach) or None),
        Axis("", categories=names),
        tuple(layers),
        _("A point far from the dashed line marks a choice that decides the answer."),
        "assumptions",
    )


def _notes(rows: Sequence[Outcome], catches: Floats) -> Iterator[Note]:
    if len(catches) and catches.max() > LARGE_RATIO * catches.min():
        text = _(
            "The rule's catch changes by more than half between these alternatives. Give the "
            "reasons for the base case in the report's comments."
        )
        yield Note("warning", "advice-spread", text)
    for one in rows:
        if one.failure:
            yield Note("warning", "variant-failed", labelled(one.name, one.failure))
        elif one.kind != "base" and one.advice and one.advice.grade.mark != "sound":
            yield Note("info", "variant-grade", labelled(one.name, one.advice.grade.why))
