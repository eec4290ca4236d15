"""The layers and columns with which every method shows a yearly quantity and its interval."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import Band, Colour, Layer, Line, Numbers, Points
from engine.core.result import INTERVAL_LABEL, ResultColumn
from engine.core.stock import Trajectory
from engine.numerics.draws import log_normal_ends
from engine.text.message import _


def band(
    x: Numbers, low: Floats | None = None, high: Floats | None = None, colour: Colour = 0
) -> list[Band]:
    """The 90% interval, if there is one."""
    if low is None or high is None or np.isnan(low).all():
        return []
    return [Band(x, low, high, INTERVAL_LABEL, colour)]


def estimate_layers(path: Trajectory, table: str = "", rows: Ints | None = None) -> list[Layer]:
    line = Line(path.years, path.value, _("Estimate"), table=table, rows=rows, role="estimate")
    return [*band(path.years, path.low, path.high), line]


def observed_points(years: Ints, values: Floats, log_se: Floats, table: str, rows: Ints) -> Points:
    """With 90% intervals, if any standard error is known."""
    low, high = log_normal_ends(values, log_se) if np.isfinite(log_se).any() else (None, None)
    return Points(years, values, _("Observed"), low=low, high=high, table=table, rows=rows)


def interval_columns(
    name: str, label: str, unit: str, *ends: Floats | None
) -> Iterator[ResultColumn]:
    """A column for each end of the 90% interval, if there is one."""
    labels = {
        "q05": _("{label}, lower 5%", label=label),
        "q95": _("{label}, upper 95%", label=label),
    }
    for suffix, values in zip(labels, ends, strict=False):
        if values is not None:
            yield ResultColumn.of(f"{name}_{suffix}", labels[suffix], values, unit)


def trajectory_columns(
    name: str, label: str, path: Trajectory, length: int = 0
) -> list[ResultColumn]:
    """The estimate and its interval. Blanks at the end bring the columns to `length`."""
    blanks = np.full(max(length - len(path.years), 0), np.nan)
    ends = (None if end is None else np.append(end, blanks) for end in (path.low, path.high))
    estimate = ResultColumn.of(name, label, np.append(path.value, blanks), path.unit)
    return [estimate, *interval_columns(name, label, path.unit, *ends)]
