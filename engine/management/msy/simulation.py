"""Fmsy, its range and Fp05, after the steps of ICES's EqSim.

The stock is fished at each F of a grid until it has settled, with the same chance events at every
F. Medians and chances pool the replicates and the last years.
"""

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import Demand, LongRun, Observation, simulate
from engine.numerics.draws import autocorrelated, interval

LEVELS = np.append(0.0, np.geomspace(0.01, 3, 41))
# The chance of being below the limit that ICES accepts in any one year.
ACCEPTED_RISK = 0.05
SHARE_OF_MSY = 0.95
_YEARS_KEPT = 50
# ICES's usual error of ln F: its correlation from year to year, and its innovations' deviation.
F_CORRELATION, F_INNOVATION = 0.423, 0.212
_LEVELS_AT_ONCE = 7
# Past this risk, and below this share of the best yield, a higher F tells nothing more.
_CERTAIN, _SPENT = 0.99, 0.02
_REMEMBERED = 16


@dataclass(frozen=True)
class Yields:
    """`catch` and `biomass` have the 5%, 50% and 95% points, by level of F.

    `f_msy` is infinite if the yield has no peak, and so is `f_high` if it never falls far enough.
    `f_msy_draws` and `b_msy_draws` are those of each replicate alone.
    """

    levels: Floats
    catch: Floats
    biomass: Floats
    f_msy: float
    f_low: float
    f_high: float
    msy: float
    b_msy: float
    f_msy_draws: Floats
    b_msy_draws: Floats


@dataclass(frozen=True)
class Risks:
    """`f_p05` is 0 if even no fishing is too risky, and infinite if no F is."""

    levels: Floats
    risk: Floats
    f_p05: float


@lru_cache(_REMEMBERED)
def yields_of(model: LongRun[Any]) -> Yields:
    """With no trigger."""
    spreads, means = [], []
    for catch, biomass in _settled(model, 0.0):
        both = np.array([catch, biomass])
        spreads.append(interval(both.reshape(2, len(catch), -1), axis=2))
        means.append(both.mean(axis=3))
        medians = np.concatenate([one[1, 0] for one in spreads])
        if medians[-1] < _SPENT * medians.max():
            break
    catch, biomass = np.concatenate(spreads, axis=2).swapaxes(0, 1).astype(float)
    own_catch, own_biomass = np.concatenate(means, axis=1).astype(float)
    levels, peak = LEVELS[: catch.shape[1]], int(catch[1].argmax())
    f_msy, msy = _vertex(levels, catch[1], peak)
    best = own_catch.argmax(axis=0).clip(1)
    return Yields(
        levels,
        catch,
        biomass,
        f_msy,
        f_low=_crossing(levels[peak::-1], -catch[1, peak::-1], -SHARE_OF_MSY * msy),
        f_high=_crossing(levels[peak:], -catch[1, peak:], -SHARE_OF_MSY * msy),
        msy=msy,
        b_msy=float(np.exp(np.interp(f_msy, levels, np.log(biomass[1])))),
        f_msy_draws=levels[best],
        b_msy_draws=own_biomass[best, np.arange(len(best))],
    )


@lru_cache(_REMEMBERED)
def risks_of(model: LongRun[Any], limit: float, trigger: float) -> Risks:
    """The chance of being below the limit, with F reduced in proportion below the trigger."""
    found: list[float] = []
    for __, biomass in _settled(model, trigger):
        found += (biomass < limit).mean(axis=(1, 2)).tolist()
        if found[-1] > _CERTAIN:
            break
    risk, levels = np.array(found), LEVELS[: len(found)]
    # The root of the risk is nearly straight in F, where the risk itself bends sharply.
    return Risks(levels, risk, _crossing(levels, np.sqrt(risk), math.sqrt(ACCEPTED_RISK)))


def _settled(model: LongRun[Any], trigger: float) -> Iterator[tuple[Floats, Floats]]:
    """The catch and the biomass by level, replicate and year, for a few levels at a time."""
    # The copy keeps each year's chance events, which the cache must not hold on to.
    model, years = copy(model), model.years_to_settle + _YEARS_KEPT
    random = np.random.default_rng([model.seed, 3])
    spread = F_INNOVATION / math.sqrt(1 - F_CORRELATION**2)
    errors = np.exp(spread * autocorrelated(random, F_CORRELATION, years, model.replicates))
    start = model.start()
    for levels in LEVELS.reshape(-1, _LEVELS_AT_ONCE, 1):

        def rule(time: int, seen: Observation, levels: Floats = levels) -> Demand:
            share = np.minimum(seen.biomass / trigger, 1) if trigger else 1
            return Demand("fishing", levels * errors[time] * share)

        future = simulate(model, rule, years, start)
        yield future.catch[..., -_YEARS_KEPT:], future.biomass[..., -_YEARS_KEPT:]


def _vertex(levels: Floats, values: Floats, peak: int) -> tuple[float, float]:
    """Of the parabola through the highest value and its neighbours, in ln F as the levels are."""
    if not 1 < peak < len(levels) - 1:
        return float(levels[peak]) if peak <= 1 else math.inf, float(values[peak])
    near = slice(peak - 1, peak + 2)
    parabola = np.polyfit(np.log(levels[near]), values[near], 2)
    top = -parabola[1] / (2 * parabola[0])
    return math.exp(top), float(np.polyval(parabola, top))


def _crossing(levels: Floats, values: Floats, wanted: float) -> float:
    """The level at which the values first pass the one that is wanted."""
    if not (over := np.flatnonzero(values > wanted)).size:
        return math.inf
    pair = slice(max(over[0] - 1, 0), over[0] + 1)
    return float(np.interp(wanted, values[pair], levels[pair]))
