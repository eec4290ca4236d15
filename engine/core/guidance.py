"""What a method that makes no forecast can still tell a committee."""

import math
from dataclasses import dataclass

from engine.core.chart import Chart
from engine.core.result import Estimate, ResultTable
from engine.core.stock import Trajectory


@dataclass(frozen=True)
class Guidance:
    """`remarks` explain the `summary`. The tables, if any, are "scenarios" and "status".

    The first of the `charts` shows the options, and the others the history. With `catches`, the
    advice is a catch of at most `most_catch`, and never more than the recent catch.
    """

    summary: str
    remarks: tuple[str, ...]
    assumptions: str
    tables: tuple[ResultTable, ...]
    charts: tuple[Chart, ...]
    catches: Trajectory | None = None
    most_catch: float = math.inf
    # The one figure that best says how the stock stands, if it is measured.
    gauge: Estimate | None = None
