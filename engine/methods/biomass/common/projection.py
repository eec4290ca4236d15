"""The operating model of the production methods: each replicate or posterior draw goes forward."""

from copy import copy
from itertools import count, repeat

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import (
    Assumptions,
    Demand,
    Harvest,
    Level,
    Observation,
    OperatingModel,
    References,
    Shocks,
    too_old,
)
from engine.core.result import Result
from engine.methods.biomass.common.fit import Histories
from engine.methods.biomass.common.model.curve import Curve, peak_of
from engine.methods.biomass.common.model.dynamics import Continuous, Discrete, Dynamics
from engine.text.message import _, verbatim
from engine.text.wording import percent

MOST_DRAWS = 1000
# As in SPiCT's guidelines. The constant catches are judged against the trigger.
TRIGGER_SHARE_OF_BMSY, LIMIT_SHARE_OF_BMSY = 0.5, 0.3
_HARDEST_F = 2.0
_BY_DRAW = ("r", "capacity", "bend", "biomass", "last_fishing", "process_sd")

# The years gone, and x = ln(B/K).
State = tuple[int, Floats]


def projection_state(
    stocks: Histories, dynamics: Dynamics, process_sd: Floats | None = None, seed: int = 0
) -> dict[str, Floats]:
    by_draw = {
        "r": stocks.curve.r,
        "capacity": stocks.curve.capacity,
        "bend": stocks.curve.shape_m,
        "biomass": stocks.biomass[-1],
        "last_fishing": stocks.fishing[-1],
        "process_sd": np.zeros(len(stocks)) if process_sd is None else process_sd,
    }
    options = {
        "continuous": isinstance(dynamics, Continuous),
        "most_fishing": dynamics.most_fishing,
        "seed": seed,
    }
    return {name: values[:MOST_DRAWS].copy() for name, values in by_draw.items()} | {
        name: np.array([value], dtype=float) for name, value in options.items()
    }


class BiomassModel(OperatingModel[State]):
    """B₊₁ = (B + production − C)·e^η, with process error η ~ N(0, σ²)."""

    family = "production"

    def __init__(self, result: Result, assumptions: Assumptions | None) -> None:
        assert result.stock is not None
        state, self._result = dict(result.state), result
        if assumptions is not None:
            if "last_fishing" not in state:
                raise too_old()
            state |= {} if assumptions.uncertainty else _best_state(result)
        chosen, self.replicates = assumptions or Assumptions(), len(state["r"])
        if chosen.futures:
            rows = np.arange(chosen.futures) % self.replicates
            state |= {name: state[name][rows] for name in _BY_DRAW}
        if assumptions is not None:
            self.last_fishing = state["last_fishing"]
        if chosen.process_error is not None:
            state["process_sd"] = np.full(len(state["r"]), chosen.process_error)
        elif not state["process_sd"].any():
            state["process_sd"] = np.full(len(state["r"]), chosen.usual_process_error)
        self._fitted = curve = Curve(state["r"], state["capacity"], state["bend"])
        self._curve = Curve(chosen.productivity * state["r"], state["capacity"], state["bend"])
        self._dynamics = (Continuous if state["continuous"][0] else Discrete)(
            state["most_fishing"][0]
        )
        self._first = np.log(state["biomass"] / curve.capacity)
        random = np.random.default_rng([int(state["seed"][0]), 2])
        self._shocks = Shocks(
            state["process_sd"] * random.standard_normal(len(curve.r)) for __ in count()
        )
        self.first_year = result.stock.last_year + 1
        self.bmsy, self.fmsy = curve.bmsy, curve.fmsy
        self.limit, self.limit_label = TRIGGER_SHARE_OF_BMSY * curve.bmsy, _("half of Bmsy")
        self.assumptions = _assumptions(state["process_sd"])
        if state["continuous"][0]:
            self.hardest_fishing = _HARDEST_F

    def start(self) -> State:
        return 0, self._first

    def observe(self, state: State) -> Observation:
        return Observation(self._curve.capacity * np.exp(state[1]))

    def step(self, state: State, demand: Demand) -> tuple[State, Harvest]:
        (time, x), curve = state, self._curve
        if demand.control == "catch":
            year = self._dynamics.under_catch(curve, x, demand.level / curve.capacity)
            met: Floats = year.taken * curve.capacity
        else:
            year = self._dynamics.under_fishing(curve, x, np.full(len(x), demand.level))
            met = year.fishing
        short = met < demand.level * (1 - 1e-9)
        harvest = Harvest(curve.capacity * year.taken, year.fishing, short, short)
        return (time + 1, year.end + self._shocks[time]), harvest

    def calm(self) -> "BiomassModel":
        twin = copy(self)
        twin._curve, twin._shocks = self._fitted, Shocks(repeat(np.zeros(1)))
        return twin

    def assessed(self, state: State, error: Floats) -> State:
        return state[0], state[1] + np.log(error)

    def references(self) -> References:
        bmsy, fmsy = (
            self._result.estimate(name).value for name in (verbatim("Bmsy"), verbatim("Fmsy"))
        )

        def of_bmsy(share: float) -> Level:
            return Level(
                share * bmsy, share * self._fitted.bmsy, _("{share} of Bmsy", share=percent(share))
            )

        target = Level(fmsy, self._fitted.fmsy, _("Fmsy"))
        return References(of_bmsy(LIMIT_SHARE_OF_BMSY), of_bmsy(TRIGGER_SHARE_OF_BMSY), target)


def _best_state(result: Result) -> dict[str, Floats]:
    """One draw, which has the fit's own estimates."""
    assert result.stock is not None and result.stock.fishing is not None
    value = {one.name: one.value for one in result.estimates}
    shape_m = value["r"] / value[verbatim("Fmsy")] - 1
    if np.ptp(result.state["bend"]) == 0:
        shape_m = result.state["bend"][0]
    best = {
        "r": value["r"],
        # A posterior's medians do not quite agree, and the rule rests on Bmsy rather than on K.
        "capacity": value[verbatim("Bmsy")] / peak_of(np.array(shape_m)),
        "bend": shape_m,
        "biomass": value["biomass_end"],
        "last_fishing": result.stock.fishing.value[-1],
        "process_sd": 0,
    }
    return {name: np.array([one], dtype=float) for name, one in best.items()}


def _assumptions(process_sd: Floats) -> str:
    if process_sd.any():
        return _(
            "The projection follows {count:,} stocks that suit the data. Each has process error "
            "of the size estimated for the past, independent from year to year.",
            count=len(process_sd),
        )
    if len(process_sd) == 1:
        return _(
            "The projection follows the best fit alone. It carries no uncertainty, and so can "
            "give no risk."
        )
    return _(
        "The projection follows {count:,} bootstrap replicates. It leaves out process error "
        "(chance changes in the stock), so the true risks are higher than those shown.",
        count=len(process_sd),
    )
