"""Carries the stock through the intermediate year, and then tries catches in the advice year."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from engine.core.arrays import Floats
from engine.core.operating import Demand, Harvest, OperatingModel
from engine.core.settings import AUTO
from engine.core.stock import Stock
from engine.management.advice.settings import INTERMEDIATE, NONE, STATUS_QUO
from engine.text.message import _
from engine.text.wording import amount


@dataclass(frozen=True)
class Outcome:
    """Of one catch in the advice year. `pressures` and `after` are by draw.

    `landed_share` is NaN if the model does not know it.
    """

    catch: float
    pressures: Floats
    after: Floats
    landed_share: float
    is_possible: bool

    @property
    def fishing(self) -> float:
        return float(np.median(self.pressures))


def intermediate_of(entry: str | float, is_short_lived: bool) -> str | float:
    """A short-lived stock is advised on at once, since most of it is gone a year later."""
    return (NONE if is_short_lived else STATUS_QUO) if entry == AUTO else entry


def intermediate_demand(intermediate: str | float, last_fishing: Floats | float) -> Demand:
    if isinstance(intermediate, str):
        return Demand("fishing", last_fishing)
    return Demand("catch", intermediate)


class Forecast:
    """`before` is the biomass as the advice year starts, and `between` the year before's
    harvest.
    """

    def __init__(self, model: OperatingModel[Any], stock: Stock, intermediate: str | float) -> None:
        self.model, self.stock, self.intermediate = model, stock, intermediate
        self.year, self._state = model.first_year, model.start()
        self.between: Harvest | None = None
        if intermediate != NONE:
            demand = intermediate_demand(intermediate, model.last_fishing)
            self._require_possible(demand)
            self._state, self.between = model.step(self._state, demand)
            self.year += 1
        seen = model.observe(self._state)
        self.before, self.survey = seen.biomass, seen.survey

    @property
    def catch_unit(self) -> str:
        assert self.stock.catch is not None
        return self.stock.catch.unit

    @property
    def is_uncertain(self) -> bool:
        return self.model.replicates > 1

    def catches_at(self, fishing: Floats | float) -> Floats:
        return self.model.step(self._state, Demand("fishing", fishing))[1].catch

    def outcome(self, catch: float) -> Outcome:
        """A quota is a catch and not an F, so every draw must supply the same one."""
        state, harvest = self.model.step(self._state, Demand("catch", catch))
        landed = math.nan
        if harvest.landings is not None:
            landed = float(np.median(harvest.landings / harvest.catch)) if catch else 1.0
        after = self.model.observe(state).biomass
        return Outcome(catch, harvest.fishing, after, landed, harvest.short.mean() <= 0.5)

    def catch_leaving(self, level: Floats | float) -> float:
        """The catch that leaves the median stock at this level.

        It is NaN if even no fishing leaves less, and infinite if the hardest leaves more.
        """

        def surplus(catch: float) -> float:
            return float(np.median(self.outcome(catch).after / level)) - 1

        most = float(np.median(self.catches_at(self.model.hardest_fishing)))
        if surplus(0) < 0:
            return math.nan
        if surplus(most) >= 0:
            return math.inf
        return float(scipy.optimize.brentq(surplus, 0, most, xtol=1e-7 * most))

    def _require_possible(self, demand: Demand) -> None:
        harvest = self.model.step(self._state, demand)[1]
        if demand.control == "catch" and harvest.short.mean() > 0.5:
            raise INTERMEDIATE.refusal(
                _(
                    "a catch of {catch} cannot be taken in {year}, when the fitted stock could "
                    "supply at most about {most}. Check the number and its unit",
                    catch=amount(float(demand.level), self.catch_unit),
                    year=self.year,
                    most=amount(np.median(harvest.catch), self.catch_unit, 2),
                )
            )
