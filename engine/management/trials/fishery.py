"""A true stock under management: seen with error, ruled after a delay, and fished with error.

The assessment is not refitted. It is the true stock times e^ε, where ε has a bias and is AR(1).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import Demand, Harvest, Observation, OperatingModel, Steppable
from engine.management.advice.forecast import intermediate_demand
from engine.management.advice.rules import CATCH_YEARS
from engine.management.advice.settings import NONE


@dataclass(frozen=True)
class Errors:
    """Multipliers of the truth, by year and future. `unreported` is a share of the known catch."""

    assessment: Floats
    index: Floats
    survey: Floats
    catch: Floats
    unreported: float = 0.0


@dataclass(frozen=True)
class Past:
    """What management starts from. `catches` and `index` have the last years, and `index` gaps.

    `index_now` is the index's expected value for the present stock. With `index_leads`, a year's
    index is known in time to show what that year's fishing has left.
    """

    baseline: float
    catches: Floats
    index: Floats
    index_now: float
    index_leads: bool


@dataclass(frozen=True)
class Assessment:
    """The stock as the assessment expects it at the start of the advice year."""

    model: OperatingModel[Any]
    state: Any

    @property
    def biomass(self) -> Floats:
        return self.model.observe(self.state).biomass

    def fished_at(self, fishing: Floats | float) -> tuple[Floats, Floats]:
        """The catch, and the biomass that it leaves."""
        state, harvest = self.model.step(self.state, Demand("fishing", fishing))
        return harvest.catch, self.model.observe(state).biomass


@dataclass(frozen=True, kw_only=True)
class View(Observation):
    """`biomass` is the truth, which is for the record. A rule may use only the others.

    `fishing` is last year's, which the lengths in the catch give away.
    """

    baseline: Floats
    catches: Floats
    index: Floats
    fishing: Floats | float
    assess: Callable[[], Assessment]


@dataclass(frozen=True)
class Year:
    """`quota` is the last that was set. `catches` and `index` are by recent year and future."""

    time: int
    stock: Any
    seen: Observation
    quota: Floats
    fishing: Floats | float
    catches: Floats
    index: Floats


class Fishery(Steppable[Year]):
    """A demand is the quota that is set in a year. With a `delay`, it is fished in the next."""

    def __init__(
        self, truth: OperatingModel[Any], errors: Errors, past: Past, intermediate: str | float
    ) -> None:
        self._truth, self._errors, self._past = truth, errors, past
        self._expected, self._intermediate = truth.calm(), intermediate
        self.delay = int(intermediate != NONE)
        self._catchability = past.index_now / truth.observe(truth.start()).biomass

    def start(self) -> Year:
        stock, past, each = self._truth.start(), self._past, np.ones(len(self._catchability))
        return Year(
            time=0,
            stock=stock,
            seen=self._truth.observe(stock),
            quota=past.baseline * each,
            fishing=self._truth.last_fishing,
            catches=np.outer(past.catches, each),
            index=np.outer(past.index, each),
        )

    def observe(self, state: Year) -> View:
        biomass, survey = state.seen.biomass, state.seen.survey
        return View(
            biomass,
            None if survey is None else survey * self._errors.survey[state.time],
            baseline=np.where(
                state.quota > 0, state.quota, state.catches[-CATCH_YEARS:].mean(axis=0)
            ),
            catches=state.catches,
            index=state.index,
            fishing=state.fishing,
            assess=lambda: self._assessed(state),
        )

    def step(self, state: Year, demand: Demand) -> tuple[Year, Harvest]:
        time, errors, hidden = state.time, self._errors, 1 + self._errors.unreported
        quota = np.broadcast_to(demand.level, state.quota.shape)
        if self.delay and not time:
            taken, hidden = intermediate_demand(self._intermediate, state.fishing), 1
        else:
            due = state.quota if self.delay else quota
            taken = Demand("catch", due * errors.catch[time] * hidden)
        stock, harvest = self._truth.step(state.stock, taken)
        seen, catch = self._truth.observe(stock), harvest.catch / hidden
        surveyed = (seen if self._past.index_leads else state.seen).biomass
        index = self._catchability * surveyed * errors.index[time + 1]
        after = Year(
            time + 1,
            stock,
            seen,
            quota,
            harvest.fishing,
            np.vstack([state.catches[1:], catch]),
            np.vstack([state.index[1:], index]),
        )
        return after, Harvest(catch, harvest.fishing, harvest.short, harvest.failed)

    def _assessed(self, state: Year) -> Assessment:
        """Where the first year in between has a known catch, each later one has its quota."""
        error = self._errors.assessment[state.time]
        found = self._truth.assessed(state.stock, error)
        if self.delay:
            demand = intermediate_demand(self._intermediate, state.fishing / error)
            if demand.control == "catch" and state.time:
                demand = Demand("catch", state.quota)
            found = self._expected.step(found, demand)[0]
        return Assessment(self._expected, found)
