"""The trade-off between catch and risk, and the futures under one rule."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.core.chart import Axis, Chart, Layer, Line, Points, Rule
from engine.core.operating import Future
from engine.management.advice import kinds
from engine.management.fans import fan_chart
from engine.management.trials.bench import NO_FISHING, Bench
from engine.management.trials.drawing import GROUP
from engine.management.trials.notes import risk_definition
from engine.management.trials.tables import ADVISED, COMPARED, ROLES, Row
from engine.management.trials.trial import name_of
from engine.text.message import _
from engine.text.wording import sentences

# A click on a point gives this setting the number of its row.
PICKED_ROW = "row"
_SINGLE_FUTURES = 3
# The axis of risk stops here, or far riskier rules would squeeze the useful ones into a line.
_RISKS_SHOWN = 6
_SERIES = {
    kinds.KINDS[kind]: (kind,)
    for kind in (kinds.HOCKEY_STICK, kinds.CONSTANT_F, kinds.CONSTANT_CATCH, kinds.SURVEY_SHARE)
} | {_("Index rules"): kinds.INDEX_KINDS}


def trade_off_chart(bench: Bench, rows: Sequence[Row]) -> Chart:
    """The first row is the rule that is tried."""

    def dots(places: list[int], label: str) -> Points:
        found = [rows[at].trial for at in places]
        return Points(
            np.array([one.performance.mean_catch for one in found]),
            np.array([100 * one.performance.risk for one in found]),
            label,
            names=tuple(name_of(bench, one.procedure) for one in found),
            setting=PICKED_ROW,
            entries=tuple(map(str, places)),
        )

    def compared(*of: str) -> list[int]:
        return [
            at
            for at, row in enumerate(rows)
            if row.role == COMPARED
            and row.trial.procedure.kind in of
            and row.trial.procedure != NO_FISHING
        ]

    layers: list[Layer] = [Rule("y", 100 * bench.accepted, _("Accepted"), "bad")]
    for colour, (label, of) in enumerate(_SERIES.items()):
        if places := compared(*of):
            lines = [dots(compared(kind), "") for kind in of if compared(kind)]
            layers += [Line(one.x, one.y, colour=colour, thin=True) for one in lines]
            layers.append(replace(dots(places, label), colour=colour))
    for at, row in reversed(list(enumerate(rows))):
        if row.role != COMPARED:
            mark = dots([at], ROLES[row.role])
            layers.append(replace(mark, symbol="ring" if at and row.role == ADVISED else "diamond"))
    marked = max(one.trial.performance.risk for one in rows if one.role != COMPARED)
    return Chart(
        "trade_off",
        _("Catch against risk"),
        Axis(_("Mean catch"), bench.catch.unit, low=0),
        Axis(
            _("Risk"),
            "%",
            low=0,
            high=min(100 * max(_RISKS_SHOWN * bench.accepted, 1.15 * marked), 104),
        ),
        tuple(layers),
        sentences(
            _("Lower and further right is better. The table also has the riskiest rules."),
            risk_definition(bench),
        ),
        GROUP,
    )


def future_charts(bench: Bench, future: Future) -> Iterator[Chart]:
    years = bench.forecast.year + np.arange(bench.management.years)
    path, scale = bench.biomass_gauge("b_limit" not in bench.points.agreed)
    limit = Rule("y", float(np.median(bench.world.limit / scale)), _("Limit"), "bad")
    sizes = future.biomass / np.reshape(scale, (-1, 1))
    caption = _(
        "No one future follows the median. The thin lines show how the years go up and down."
    )
    for name, title, chart in (
        (
            "tried_biomass",
            _("The stock under this rule"),
            fan_chart(path, years + bench.model.biomass_lag, sizes, [limit], _SINGLE_FUTURES),
        ),
        (
            "tried_catch",
            _("The catch under this rule"),
            fan_chart(bench.catch, years, future.catch, [], _SINGLE_FUTURES),
        ),
    ):
        yield replace(chart, name=name, title=title, caption=caption, group=GROUP)
