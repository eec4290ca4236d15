"""The operating model: a fitted stock that can start, be observed and step a year.

One loop, `simulate`, carries any such model forward under any rule. Arrays are by draw. The same
model gives the same chance events on every call, so rules are compared on equal terms.
"""

import math
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any, Generic, Literal, TypeVar

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.errors import NoSolution
from engine.core.stock import Control, Projection, Scenarios
from engine.text.message import _

State = TypeVar("State")
Event = TypeVar("Event")
Family = Literal["age", "production", "survey"]
# ICES takes this multiple of the limit as the precautionary biomass, for a usual uncertainty.
TRIGGER_OVER_LIMIT = 1.4
CURVES = {
    "hockey-stick": _("Hockey stick"),
    "beverton-holt": _("Beverton-Holt"),
    "ricker": _("Ricker"),
}
LIKELIEST = "likeliest"


@dataclass(frozen=True)
class Assumptions:
    """What a forecast takes for the years to come.

    `futures` is the number of draws, if not the model's own. `productivity` multiplies the
    recruits, or a production model's r. `process_error` replaces a production model's own, and
    `usual_process_error` serves one that has none. The others are for the age models.
    """

    uncertainty: bool = True
    selection_years: int = 3
    biology_years: int = 3
    recruits: float | None = None
    recruit_years: tuple[int, int] | None = None
    recruitment_curve: str = "hockey-stick"
    futures: int | None = None
    productivity: float = 1.0
    process_error: float | None = None
    usual_process_error: float = 0.0


@dataclass(frozen=True)
class Demand:
    """A year's catch or fishing pressure, in the units of the stock's own trajectories."""

    control: Control
    level: Floats | float


@dataclass(frozen=True)
class Observation:
    """The stock before the year's fishing, and its last survey if the model simulates one."""

    biomass: Floats
    survey: Floats | None = None


@dataclass(frozen=True)
class Harvest:
    """`short` is where the demand was not met, and `failed` where that counts as a collapse."""

    catch: Floats
    fishing: Floats
    short: Mask
    failed: Mask
    landings: Floats | None = None


@dataclass(frozen=True)
class Level:
    """A reference point: its estimate, its value in each draw, and what it rests on in words."""

    value: float
    draws: Floats | float
    basis: str

    @staticmethod
    def fixed(value: float, basis: str) -> "Level":
        return Level(value, value, basis)

    def times(self, factor: float, basis: str) -> "Level":
        return Level(factor * self.value, factor * self.draws, basis)


@dataclass(frozen=True)
class References:
    """A model's own reference points. Any but the limit may be lacking.

    A stock that `was_never_small` has a limit below its record.
    """

    b_limit: Level
    b_trigger: Level | None = None
    f_target: Level | None = None
    was_never_small: bool = False


@dataclass(frozen=True)
class SurveyRule:
    """The catch is a share of the last survey, within a floor and a cap, judged over `years`."""

    floor: float
    cap: float
    years: int

    def at(self, share: float) -> "Rule":
        def rule(__: int, seen: Observation) -> Demand:
            assert seen.survey is not None
            return Demand("catch", np.clip(share * seen.survey, self.floor, self.cap))

        return rule


# From the number of years gone and what is seen of the stock, to the year's demand.
Rule = Callable[[int, Observation], Demand]


class Steppable(ABC, Generic[State]):
    """States never change, so several futures may branch from one."""

    @abstractmethod
    def start(self) -> State:
        """The stock as the first year after the data begins."""

    @abstractmethod
    def observe(self, state: State) -> Observation: ...

    @abstractmethod
    def step(self, state: State, demand: Demand) -> tuple[State, Harvest]: ...


class LongRun(Steppable[State]):
    """A stock to be fished at many levels of F at once. Arrays are by level and replicate.

    `spawners` are those of the year classes on record. Two with one `key` give the same futures.
    The seed is fixed, so that a reference point does not move with the fit's own.
    """

    replicates, seed = 600, 1
    key: bytes
    spawners: Floats
    years_to_settle: int

    @property
    @abstractmethod
    def share_with_no_plateau(self) -> float:
        """Of the replicates: those whose recruitment still rises at the largest stock on record."""

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LongRun) and other.key == self.key


class OperatingModel(Steppable[State]):
    """A fitted stock.

    `replicates` is how many different estimates of the present stock are among the draws.
    `limit`, `limit_label` and `assumptions` are as in `Projection`. `hardest_fishing` is a
    pressure that no advice would reach.
    """

    family: Family
    first_year: int
    replicates: int
    last_fishing: Floats | float
    limit: Floats
    limit_label: str
    assumptions: str
    hardest_fishing = 0.9
    biomass_lag = 1
    bmsy: Floats | None = None
    fmsy: Floats | None = None
    survey_rule: SurveyRule | None = None

    @abstractmethod
    def references(self) -> References: ...

    @abstractmethod
    def calm(self) -> "OperatingModel[State]":
        """The same draws with no chance events, as a forecast expects them to go on."""

    @abstractmethod
    def assessed(self, state: State, error: Floats) -> State:
        """The stock as an assessment finds it: `error` times too large, and with only what the
        data can have shown.
        """

    def long_run(self) -> LongRun[Any] | None:
        """For a model whose MSY must be simulated, if its data allow."""
        return None


@dataclass(frozen=True)
class Future:
    """By draw and year. `biomass` is what each year's fishing leaves."""

    biomass: Floats
    catch: Floats
    fishing: Floats
    short: Mask
    failed: Mask

    def risk(self, limit: Floats | float) -> float:
        """The chance of falling below the limit at least once."""
        return float((self.biomass.min(axis=1) < limit).mean())

    def from_year(self, first: int) -> "Future":
        return Future(*(getattr(self, one.name)[:, first:] for one in fields(self)))

    @property
    def change(self) -> float:
        """The mean change in the catch from one year to the next, over the mean catch."""
        if self.catch.shape[1] < 2 or not self.catch.any():
            return math.nan
        return float(np.abs(np.diff(self.catch)).mean() / self.catch.mean())


class Shocks(Generic[Event]):
    """Each year's chance events, drawn when they are first needed."""

    def __init__(self, source: Iterator[Event]) -> None:
        self._source, self._drawn = source, list[Event]()
        # The window sketches a rule while a background task tests another.
        self._lock = threading.Lock()

    def __getitem__(self, time: int) -> Event:
        with self._lock:
            while len(self._drawn) <= time:
                self._drawn.append(next(self._source))
        return self._drawn[time]


def constant(control: Control, level: Floats | float) -> Rule:
    return lambda *__: Demand(control, level)


def simulate(model: Steppable[State], rule: Rule, years: int, state: State | None = None) -> Future:
    state = model.start() if state is None else state
    seen, records = model.observe(state), []
    for time in range(years):
        state, year = model.step(state, rule(time, seen))
        seen = model.observe(state)
        records.append((seen.biomass, year.catch, year.fishing, year.short, year.failed))
    return Future(*(np.stack(one, axis=-1) for one in zip(*records, strict=True)))


def project(model: OperatingModel[State], scenarios: Scenarios) -> Projection:
    # One scenario at a time keeps the arrays in the cache, and hard ones from slowing the rest.
    futures = [
        simulate(model, constant(scenarios.control, level), scenarios.years)
        for level in scenarios.levels
    ]
    return Projection(
        years=model.first_year + np.arange(scenarios.years),
        biomass=np.array([one.biomass for one in futures]),
        catch=np.array([one.catch for one in futures]),
        fishing=np.array([one.fishing for one in futures]),
        collapsed=np.logical_or.accumulate([one.failed for one in futures], axis=2),
        limit=model.limit,
        limit_label=model.limit_label,
        bmsy=model.bmsy,
        fmsy=model.fmsy,
        assumptions=model.assumptions,
        biomass_lag=model.biomass_lag,
    )


def too_old() -> NoSolution:
    """For a saved run whose state lacks what a forecast needs."""
    return NoSolution(
        _(
            "This result was made by an earlier version of Leadline, which did not keep all that "
            "a forecast needs. Press Fit on the method's tab."
        )
    )
