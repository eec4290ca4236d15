"""A history, and the spread of the futures that follow it."""

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import YEAR_AXIS, Band, Chart, Layer, Line, Rule
from engine.core.stock import Trajectory
from engine.text.message import _

_HISTORY_DRAWN = 30
_FAN = (0.05, 0.25, 0.5, 0.75, 0.95)


def fan_chart(
    past: Trajectory, years: Ints, draws: Floats, marks: list[Rule], singles: int = 0
) -> Chart:
    """It has no name and no title yet. The first few draws, the `singles`, are drawn as lines."""
    shown = (past.years < years[0]) & (past.years >= years[0] - _HISTORY_DRAWN)
    low = past.value if past.low is None else past.low
    high = past.value if past.high is None else past.high
    start = np.array([one[shown][-1] for one in (low, past.value, past.value, past.value, high)])
    fan = np.column_stack([start, np.quantile(draws, _FAN, axis=0)])
    joined = np.append(past.years[shown][-1], years)
    layers: tuple[Layer, ...] = (
        Band(past.years[shown], low[shown], high[shown], colour="muted"),
        Band(joined, fan[0], fan[4], _("50% and 90% of outcomes")),
        Band(joined, fan[1], fan[3]),
        *marks,
        *(Line(years, one, _("Single futures"), 1, thin=True) for one in draws[:singles]),
        Line(past.years[shown], past.value[shown], _("Past"), "ink"),
        Line(joined, fan[2], _("Median")),
    )
    return Chart("", "", YEAR_AXIS, past.axis, layers, group="outlook")
