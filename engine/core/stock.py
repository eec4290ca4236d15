"""The common form of an estimated stock, against which diagnostics and advice are written."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from engine.core.arrays import Floats, Ints, Mask
from engine.core.chart import Axis
from engine.text.message import _
from engine.text.wording import titled

_LABELS = {
    "exploitable-biomass": _("Exploitable biomass"),
    "spawning-biomass": _("Spawning biomass"),
    "total-biomass": _("Total biomass"),
    "spawners-in-numbers": _("Spawners in numbers"),
    "stock-in-numbers": _("Stock in numbers"),
    "fishing-mortality": _("Fishing mortality"),
    "harvest-rate": _("Harvest rate"),
    "catch": _("Catch"),
    "recruits": _("Recruits"),
    "b-bmsy": _("B/Bmsy"),
    "f-fmsy": _("F/Fmsy"),
}
Control = Literal["catch", "fishing"]


def label_of(kind: str) -> str:
    return _LABELS[kind]


@dataclass(frozen=True)
class Trajectory:
    """A yearly quantity, with its 90% interval if it has one.

    Trajectories share an absolute scale only if `kind` and `unit` are the same. A kind that depends
    on ages has them in its key, as "mean-f-ages-3-6" does. Saved files hold these keys.
    """

    kind: str
    label: str
    unit: str
    years: Ints
    value: Floats
    low: Floats | None = None
    high: Floats | None = None

    def at(self, year: int) -> float:
        """NaN for a year that it does not cover."""
        found = self.value[self.years == year]
        return float(found[0]) if len(found) else math.nan

    def up_to(self, year: int) -> "Trajectory":
        kept = self.years <= year
        low, high = (None if end is None else end[kept] for end in (self.low, self.high))
        return replace(self, years=self.years[kept], value=self.value[kept], low=low, high=high)

    @staticmethod
    def of(kind: str, unit: str, years: Ints, value: Floats, *ends: Floats | None) -> "Trajectory":
        return Trajectory(kind, label_of(kind), unit, years, value, *ends)

    @property
    def heading(self) -> str:
        return titled(self.label, self.unit)

    @property
    def axis(self) -> Axis:
        return Axis(self.label, self.unit, low=0)


@dataclass(frozen=True)
class IndexFit:
    """An index of abundance beside the model's value for it, both on the natural scale.

    `source` is the key of the survey or column, which is left out as a whole, and `label` names it
    for people. `part` is its age, if it has several. `observed` is NaN in the gaps.
    """

    source: str
    label: str
    years: Ints
    observed: Floats
    predicted: Floats
    part: str = ""


@dataclass(frozen=True)
class Stock:
    """A stock's history. `last_year` is the last year of data; biomass may run a year past it.

    So may fishing and recruits, where a method uses the surveys of the year in which it is fitted.

    Where MSY is defined, the relative trajectories are B/Bmsy and F/Fmsy, and `status_draws` has a
    row of their latest values for each replicate or posterior draw. `reference_points` names the
    estimates that belong in a table of reference points.
    """

    last_year: int
    biomass: Trajectory
    fishing: Trajectory | None = None
    catch: Trajectory | None = None
    recruits: Trajectory | None = None
    relative_biomass: Trajectory | None = None
    relative_fishing: Trajectory | None = None
    status_draws: Floats | None = None
    indices: tuple[IndexFit, ...] = ()
    reference_points: tuple[str, ...] = ()


@dataclass(frozen=True)
class Omission:
    """What a diagnostic refit goes without: all data after `last_year`, or one index source.

    A stock refitted up to `last_year` also predicts its indices for the year after, where it can.
    The prediction may use that year's catch, but none of its index values.
    """

    last_year: int | None = None
    source: str = ""


@dataclass(frozen=True)
class Scenarios:
    """Constant catches or fishing pressures, in the units of the stock's own trajectories."""

    control: Control
    levels: Floats
    years: int


@dataclass(frozen=True)
class Projection:
    """Arrays by scenario, draw and year. The same draws serve every scenario and every call.

    `biomass` is what is left after each year's fishing, and is never negative or NaN. `catch` is
    what could be taken. `collapsed` is true from the year in which the stock could not supply the
    catch, as the method judges it. `limit`, `bmsy` and `fmsy` are by draw; `limit` is the biomass
    that risk is measured against. `assumptions` are sentences for the reader. `biomass_lag` is 1 if
    the stock's history dates the biomass that a year's fishing leaves to the next year, and 0 if to
    the same.
    """

    years: Ints
    biomass: Floats
    catch: Floats
    fishing: Floats
    collapsed: Mask
    limit: Floats
    limit_label: str
    bmsy: Floats | None = None
    fmsy: Floats | None = None
    assumptions: str = ""
    biomass_lag: int = 1
