"""Does the answer hang on one index?"""

import math

from engine.analysis.diagnostics.findings import (
    Findings,
    WithoutSources,
    outcome,
    source_labels,
    value_in,
)
from engine.core.chart import YEAR_AXIS, Chart, Line
from engine.core.errors import Place
from engine.core.result import Note, ResultColumn, ResultTable
from engine.core.stock import Stock, Trajectory
from engine.text.message import _
from engine.text.wording import percent, sentences

# Our choice: the same size as the usual upper limit for Mohn's rho.
_LARGE_CHANGE = 0.2


def leave_one_out(full: Stock, refits: WithoutSources) -> Findings:
    if not refits:
        text = _(
            "One index at a time: this check was not made, because it needs at least two indices."
        )
        return Findings((Note("info", "leave-one-out-untested", text),))
    names = [name for name in ("biomass", "relative_biomass") if getattr(full, name) is not None]
    # Where there is a B/Bmsy, status and advice rest on it rather than on the absolute size.
    judged: Trajectory = getattr(full, names[-1])
    year, labels = int(judged.years[-1]), source_labels(full)
    whole = judged.at(year) if judged.at(year) > 0 else math.nan
    changes = [
        (labels[key], value_in(one, names[-1], year) / whole - 1) for key, one in refits.items()
    ]
    columns = (
        ResultColumn.of("index", _("Without"), [labels[key] for key in refits]),
        ResultColumn.rounded(
            "change",
            _("{label} in {last_year}", label=judged.label, last_year=year),
            [100 * change for source, change in changes],
            1,
            _("% off"),
        ),
        ResultColumn.of("outcome", _("Outcome"), map(outcome, refits.values())),
    )
    return Findings(
        (_verdict(changes, judged.label, Place(chart=f"without_{names[-1]}")),),
        (ResultTable("leave_one_out", _("One index at a time"), columns),),
        tuple(_chart(name, full, refits) for name in names),
    )


def _verdict(changes: list[tuple[str, float]], label: str, place: Place) -> Note:
    if effects := [
        _effect(source, change) for source, change in changes if not abs(change) <= _LARGE_CHANGE
    ]:
        text = sentences(
            _(
                "One index at a time ({label}): the answer depends on which index you believe.",
                label=label,
            ),
            *effects,
            _("Make sure that each index follows the whole stock."),
        )
        return Note("warning", "leave-one-out", text, place)
    most = max(abs(change) for source, change in changes)
    text = _(
        "One index at a time ({label}): no index moves the latest estimate by more than {most}.",
        label=label,
        most=percent(most),
    )
    return Note("passed", "leave-one-out", text, place)


def _effect(source: str, change: float) -> str:
    if math.isnan(change):
        return _("Without {source}, the fit fails.", source=source)
    if change > 0:
        return _(
            "Without {source}, the latest estimate is {change} higher.",
            source=source,
            change=percent(change),
        )
    return _(
        "Without {source}, the latest estimate is {share} lower.",
        source=source,
        share=percent(-change),
    )


def _chart(name: str, full: Stock, refits: WithoutSources) -> Chart:
    whole: Trajectory = getattr(full, name)
    lines = [
        Line(
            path.years,
            path.value,
            _("Without {source_labels}", source_labels=source_labels(full)[source]),
            colour,
        )
        for colour, (source, refit) in enumerate(refits.items())
        if isinstance(refit, Stock) and (path := getattr(refit, name)) is not None
    ]
    return Chart(
        f"without_{name}",
        _("{whole}, one index left out", whole=whole.label),
        YEAR_AXIS,
        whole.axis,
        (*lines, Line(whole.years, whole.value, _("All indices"), "ink", "dashed")),
        _(
            "If a line is far from the dashed one, the answer depends on the index that it leaves "
            "out."
        ),
        "one-index-at-a-time",
    )
