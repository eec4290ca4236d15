"""Does the answer hang on one index?"""

import math
from collections.abc import Iterator

from engine.analysis.diagnostics.findings import Findings, WithoutSources
from engine.core.chart import YEAR_AXIS, Axis, Chart, Line
from engine.core.errors import Place
from engine.core.result import Note, ResultColumn, ResultTable
from engine.core.stock import Stock, Trajectory
from engine.text.wording import listed, percent

_LARGE_CHANGE = 0.2


def leave_one_out(full: Stock, refits: WithoutSources) -> Findings:
    if not refits:
        text = "One index at a time: not judged, since it needs at least two indices."
        return Findings((Note("info", "leave-one-out-untested", text),))
    names = [name for name in ("biomass", "relative_biomass") if getattr(full, name) is not None]
    # Where there is a B/Bmsy, status and advice rest on it rather than on the absolute size.
    judged: Trajectory = getattr(full, names[-1])
    year = int(judged.years[-1])
    changes = {
        source: _change(refit, names[-1], year, judged.at(year)) for source, refit in refits.items()
    }
    outcomes = [f"Failed: {one}" if isinstance(one, str) else "Fitted" for one in refits.values()]
    columns = (
        ResultColumn.of("index", "Without", refits),
        ResultColumn.rounded(
            "change", f"{judged.label} in {year}", [100 * c for c in changes.values()], 1, "% off"
        ),
        ResultColumn.of("outcome", "Outcome", outcomes),
    )
    return Findings(
        tuple(_verdicts(changes, judged.label, Place(chart=f"without_{names[-1]}"))),
        (ResultTable("leave_one_out", "One index at a time", columns),),
        tuple(_chart(name, full, refits) for name in names),
    )


def _change(refit: Stock | str, name: str, year: int, whole: float) -> float:
    path = None if isinstance(refit, str) else getattr(refit, name)
    return float(path.at(year)) / whole - 1 if path is not None and whole > 0 else math.nan


def _verdicts(changes: dict[str, float], label: str, place: Place) -> Iterator[Note]:
    label = label if "/" in label else label.lower()
    effects = [
        f"without {source} the fit fails"
        if math.isnan(change)
        else f"without {source} the latest {label} is {percent(abs(change))} "
        f"{'higher' if change > 0 else 'lower'}"
        for source, change in changes.items()
        if not abs(change) <= _LARGE_CHANGE
    ]
    if effects:
        text = (
            f"One index at a time: {listed(effects)}. The answer depends on which index you "
            "believe, so make sure that each follows the whole stock."
        )
        yield Note("warning", "leave-one-out", text, place)
    else:
        most = max(abs(change) for change in changes.values())
        text = f"One index at a time: none moves the latest {label} by more than {percent(most)}."
        yield Note("passed", "leave-one-out", text, place)


def _chart(name: str, full: Stock, refits: WithoutSources) -> Chart:
    whole: Trajectory = getattr(full, name)
    lines = [
        Line(path.years, path.value, f"Without {source}", colour)
        for colour, (source, refit) in enumerate(refits.items())
        if isinstance(refit, Stock) and (path := getattr(refit, name)) is not None
    ]
    return Chart(
        f"without_{name}",
        f"{whole.label}, one index left out",
        YEAR_AXIS,
        Axis(whole.label, whole.unit, low=0),
        (*lines, Line(whole.years, whole.value, "All indices", "ink", "dashed")),
        "Lines that part from the dashed one show the indices on which the answer rests.",
        "One index at a time",
    )
