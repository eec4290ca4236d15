"""Carries each replicate or posterior draw forward under constant catches or fishing pressures."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Result
from engine.core.stock import Projection, Scenarios
from engine.methods.biomass.common.fit import Histories
from engine.methods.biomass.common.model.curve import Curve
from engine.methods.biomass.common.model.dynamics import Continuous, Discrete, Dynamics
from engine.text.message import _

MOST_DRAWS = 1000
LIMIT_SHARE_OF_BMSY = 0.5


def projection_state(
    stocks: Histories, dynamics: Dynamics, process_sd: Floats | None = None, seed: int = 0
) -> dict[str, Floats]:
    by_draw = {
        "r": stocks.curve.r,
        "capacity": stocks.curve.capacity,
        "bend": stocks.curve.shape_m,
        "biomass": stocks.biomass[-1],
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


def project(result: Result, scenarios: Scenarios) -> Projection:
    assert result.stock is not None
    state = result.state
    curve = Curve(state["r"], state["capacity"], state["bend"])
    dynamics = (Continuous if state["continuous"][0] else Discrete)(state["most_fishing"][0])
    random = np.random.default_rng([int(state["seed"][0]), 2])
    shocks = state["process_sd"] * random.standard_normal((scenarios.years, len(curve.r)))
    shape = (len(scenarios.levels), len(curve.r), scenarios.years)
    biomass, catch, fishing = np.empty(shape), np.empty(shape), np.empty(shape)
    short = np.empty(shape, bool)
    # One scenario at a time keeps the arrays in the cache, and hard ones from slowing the rest.
    for number, level in enumerate(scenarios.levels):
        x = np.log(state["biomass"] / curve.capacity)
        for time, shock in enumerate(shocks):
            if scenarios.control == "catch":
                year = dynamics.under_catch(curve, x, level / curve.capacity)
                met: Floats = year.taken * curve.capacity
            else:
                year = dynamics.under_fishing(curve, x, np.full(len(x), level))
                met = year.fishing
            x = year.end + shock
            cells = number, slice(None), time
            biomass[cells], catch[cells] = curve.capacity * np.exp(x), curve.capacity * year.taken
            fishing[cells], short[cells] = year.fishing, met < level * (1 - 1e-9)
    return Projection(
        years=result.stock.last_year + 1 + np.arange(scenarios.years),
        biomass=biomass,
        catch=catch,
        fishing=fishing,
        collapsed=np.logical_or.accumulate(short, axis=2),
        limit=LIMIT_SHARE_OF_BMSY * curve.bmsy,
        limit_label=_("half of Bmsy"),
        bmsy=curve.bmsy,
        fmsy=curve.fmsy,
        assumptions=_assumptions(state["process_sd"]),
    )


def _assumptions(process_sd: Floats) -> str:
    if process_sd.any():
        return _(
            "The projection follows {count:,} stocks that suit the data. Each has process error "
            "of the size estimated for the past, independent from year to year.",
            count=len(process_sd),
        )
    if len(process_sd) == 1:
        return _(
            "This run has no bootstrap, so the projection follows the best fit alone and carries "
            "no uncertainty: its risks are all or nothing. Do not set a catch by them."
        )
    return _(
        "The projection follows {count:,} bootstrap replicates. It leaves out process error "
        "(chance changes in the stock), so the true risks are higher than those shown.",
        count=len(process_sd),
    )
