"""The rule as a line with grips, and the entries that a dragged grip gives."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.core.chart import Axis, Chart, Layer, Line, Points, Rule
from engine.core.settings import Settings
from engine.management.advice import kinds, rule_charts
from engine.management.advice.standing import MARKS
from engine.management.trials.bench import Bench
from engine.management.trials.procedure import Procedure
from engine.management.trials.trial import at_level, trigger_name, with_numbers
from engine.text.message import _

_CORNER, _LEVEL, _SLOPE, _FLOOR, _CAP = "corner", "level", "slope", "floor", "cap"
_HIGHEST_RELATIVE_TRIGGER = 3
GROUP = "tried"


@dataclass(frozen=True)
class Drawing:
    """`grips` are the places that may be dragged, by name. The axes have fixed ends."""

    chart: Chart
    grips: dict[str, tuple[float, float]]

    @property
    def reach(self) -> tuple[float, float]:
        assert self.chart.x.high is not None and self.chart.y.high is not None
        return self.chart.x.high, self.chart.y.high


def drawing_of(
    bench: Bench, procedure: Procedure, reach: tuple[float, float] | None = None
) -> Drawing:
    """While a grip is dragged, the axes keep their `reach`."""
    x, y, behind = _backdrop(bench, procedure)
    right, top = reach or _reach(bench, procedure, behind)
    level, trigger = procedure.level, procedure.trigger
    corners, grips = (np.array([0, right]), np.full(2, level)), {_LEVEL: (right / 2, level)}
    if procedure.kind == kinds.HOCKEY_STICK:
        cut_off = _limit(bench, procedure) * (bench.family == "production")
        corners = rule_charts.stick(level, trigger, cut_off, max(right, trigger))
        grips = {_CORNER: (trigger, level)}
    elif procedure.kind in kinds.INDEX_KINDS:
        corners, grips = rule_charts.stick(level, trigger, 0, right), {_LEVEL: (trigger, level)}
    elif procedure.kind == kinds.SURVEY_SHARE:
        floor, cap = procedure.floor, procedure.cap
        start, end = (min(one / level, right) if level else right for one in (floor, min(cap, top)))
        surveys = np.array([0, start, end, right])
        corners = surveys, np.clip(level * surveys, floor, cap)
        middle = max((start + end) / 2, right / 20)
        grips = {_SLOPE: (middle, level * middle), _FLOOR: (0.0, floor)}
        grips |= {_CAP: (right, cap)} if cap <= top else {}
    chart = Chart(
        "tried_rule",
        _("The rule that is tried"),
        replace(x, high=right),
        replace(y, high=top),
        (*behind, Line(*corners, rule_charts.LINE, "ink")),
        _("The line is what the rule allows, before any limit on the catch or on its change."),
        GROUP,
    )
    return Drawing(chart, grips)


def dragged(
    bench: Bench, shape: Settings, procedure: Procedure, grip: str, x: float, y: float
) -> Settings:
    """A grip stops where the rule would be refused."""
    if grip in (_FLOOR, _CAP):
        floor, cap = procedure.floor, procedure.cap
        # The allowance keeps rounding from crossing the two.
        held = min(y, 0.99 * cap) if grip == _FLOOR else max(y, 1.01 * floor)
        return with_numbers(shape, **{grip: max(held, 0)})
    shape = at_level(shape, procedure, y / max(x, 1e-300) if grip == _SLOPE else y)
    if grip != _CORNER:
        return shape
    highest = _HIGHEST_RELATIVE_TRIGGER if procedure.has_relative_trigger else math.inf
    trigger = min(max(x, 1.01 * _limit(bench, procedure)), highest)
    return with_numbers(shape, **{trigger_name(procedure): trigger})


def _limit(bench: Bench, procedure: Procedure) -> float:
    __, scale = bench.biomass_gauge(procedure.has_relative_trigger)
    limit = bench.points.b_limit
    return float(np.median(limit.draws / scale)) if procedure.has_relative_trigger else limit.value


def _backdrop(bench: Bench, procedure: Procedure) -> tuple[Axis, Axis, tuple[Layer, ...]]:
    stock, catch = bench.stock, bench.catch
    if procedure.kind in kinds.INDEX_KINDS:
        latest = Rule("x", float(bench.management.index.recent[-1]), _("The latest index"), 0)
        trigger = Rule("x", procedure.trigger, *MARKS["b_trigger"])
        return Axis(_("Index"), low=0), Axis(_("Multiplier, m·b"), low=0), (trigger, latest)
    if procedure.kind == kinds.SURVEY_SHARE:
        survey = bench.model.observe(bench.model.start()).survey
        assert survey is not None
        latest = Rule("x", float(np.median(survey)), _("The latest survey"), 0)
        cap = (Rule("y", procedure.cap, _("Cap"), 1, "dotted"),) * (procedure.cap < math.inf)
        return Axis(_("Spawner survey"), catch.unit, low=0), catch.axis, (*cap, latest)
    biomass, __ = bench.biomass_gauge(procedure.has_relative_trigger)
    path = stock.relative_fishing if procedure.has_relative_target else stock.fishing
    assert path is not None
    path = catch if procedure.kind == kinds.CONSTANT_CATCH else path.up_to(catch.years[-1])
    behind = (
        rule_charts.below_limit(_limit(bench, procedure)),
        *rule_charts.recent_track(biomass, path),
    )
    return biomass.axis, path.axis, behind


def _reach(bench: Bench, procedure: Procedure, behind: tuple[Layer, ...]) -> tuple[float, float]:
    """With room to drag the rule to any sensible place."""
    level, trigger, last = procedure.level, procedure.trigger, behind[-1]
    if procedure.kind in kinds.INDEX_KINDS:
        return 1.3 * max(trigger, float(bench.management.index.recent[-1])), max(1.25 * level, 1.5)
    if procedure.kind == kinds.SURVEY_SHARE:
        assert isinstance(last, Rule)
        right = 1.15 * max(last.value, float(np.nanmax(bench.stock.biomass.value)))
        highest = procedure.cap if procedure.cap < math.inf else level * right
        return right, 1.25 * max(highest, float(np.nanmax(bench.catch.value)), procedure.floor)
    assert isinstance(last, Points)
    x, y = (float(np.nanmax(one, initial=0)) for one in (last.x, last.y))
    right = max(1.1 * x, 1.15 * trigger, 4 * _limit(bench, procedure))
    usual = float(np.median(bench.management.usual_target))
    if procedure.kind == kinds.CONSTANT_CATCH:
        usual = float(np.nanmean(bench.catch.value))
    return right, max(1.1 * y, 1.15 * level, 2 * (1 if procedure.has_relative_target else usual))
