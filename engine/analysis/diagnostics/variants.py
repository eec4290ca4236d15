"""Does the answer hang on a setting that could as well have been another?"""

import math
from collections.abc import Mapping

from engine.analysis.diagnostics.findings import Findings, judged_name, outcome, value_in
from engine.core.chart import YEAR_AXIS, Chart, Line
from engine.core.errors import Place
from engine.core.result import Note, ResultColumn, ResultTable
from engine.core.stock import Stock, Trajectory
from engine.text.message import _
from engine.text.wording import percent, sentences

# Our choice: the larger of two answers is more than half as large again as the smaller.
LARGE_RATIO = 1.5


def is_large(change: float) -> bool:
    return not 1 / LARGE_RATIO <= 1 + change <= LARGE_RATIO and not math.isnan(change)


def other_settings(full: Stock, refits: Mapping[str, Stock | str]) -> Findings:
    """`refits` go by the labels of their variants."""
    if not refits:
        return Findings()
    name = judged_name(full)
    path: Trajectory = getattr(full, name)
    year = int(path.years[-1])
    whole = path.at(year) if path.at(year) > 0 else math.nan
    changes = {label: value_in(one, name, year) / whole - 1 for label, one in refits.items()}
    columns = (
        ResultColumn.of("variant", _("With"), refits, display=refits),
        ResultColumn.rounded(
            "change",
            _("{label} in {last_year}", label=path.label, last_year=year),
            [100 * one for one in changes.values()],
            1,
            _("% off"),
        ),
        ResultColumn.of("outcome", _("Outcome"), map(outcome, refits.values())),
    )
    lines = [
        Line(getattr(one, name).years, getattr(one, name).value, label, colour)
        for colour, (label, one) in enumerate(refits.items())
        if isinstance(one, Stock)
    ]
    chart = Chart(
        "other_settings",
        _("{quantity}, with other settings", quantity=path.label),
        YEAR_AXIS,
        path.axis,
        (*lines, Line(path.years, path.value, _("As fitted"), "ink", "dashed")),
        _("If a line ends far from the dashed one, the answer depends on that setting."),
        "settings",
    )
    return Findings(
        (_verdict(changes, path.label),),
        (ResultTable("variants", _("Other settings"), columns),),
        (chart,),
    )


def effect_of(label: str, change: float) -> str:
    if math.isnan(change):
        return _("With {variant}, the fit fails.", variant=label)
    if change > 0:
        return _(
            "With {variant}, the stock is {change} larger.", variant=label, change=percent(change)
        )
    return _(
        "With {variant}, the stock is {change} smaller.", variant=label, change=percent(-change)
    )


def _verdict(changes: Mapping[str, float], label: str) -> Note:
    place = Place(chart="other_settings")
    if effects := [
        effect_of(*pair) for pair in changes.items() if is_large(pair[1]) or math.isnan(pair[1])
    ]:
        text = sentences(
            _("Other settings ({label}): the answer depends on your choices.", label=label),
            *effects,
        )
        return Note("warning", "other-settings", text, place)
    text = _(
        "Other settings ({label}): none of those tried moves the latest estimate by more than "
        "{most}.",
        label=label,
        most=percent(max(map(abs, changes.values()))),
    )
    return Note("passed", "other-settings", text, place)
