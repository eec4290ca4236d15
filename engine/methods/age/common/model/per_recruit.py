"""Yield and spawners per recruit, and the levels of F that are read from them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Population, caught_share

RECENT_YEARS = 3
HIGHEST_MEAN_F = 3.0
SPAWNER_SHARE = 0.4
LEAST_MORTALITY = 1e-3


@dataclass(frozen=True)
class Schedule:
    """Life and fishing at each age, as they have lately been.

    `selection` is F at age for a mean F of 1. It and `mortality` have a row for each draw.
    """

    selection: Floats
    mortality: Floats
    catch_weight: Floats
    spawner_weight: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats
    plus_group: bool

    def spawners(self, numbers: Floats, fishing: Floats) -> Floats:
        before = self.f_before_spawning * fishing + self.m_before_spawning * self.mortality
        return (numbers * np.exp(-before)) @ self.spawner_weight


def recent_years(data: CohortData, population: Population) -> Ints:
    """The places of the last few years with fishing, so that a closure leaves a selection."""
    fished = np.flatnonzero(population.fishing[:, data.fbar_columns].sum(axis=1) > 0)
    return fished[-RECENT_YEARS:]


def schedule_of(data: CohortData, draws: Population, fished_years: Ints) -> Schedule:
    """`draws` has one leading axis."""

    def lately(values: Floats) -> Floats:
        return values[..., -RECENT_YEARS:, :].mean(axis=-2)

    def weighed(weights: Floats) -> Floats:
        # A weight of zero marks a year in which no fish of that age was sampled.
        return lately(weights) / lately(np.sign(weights)).clip(1 / RECENT_YEARS)

    fishing = draws.fishing[:, fished_years].mean(axis=1)
    return Schedule(
        selection=fishing / fishing[:, data.fbar_columns].mean(axis=1, keepdims=True),
        mortality=np.broadcast_to(lately(draws.mortality), fishing.shape).clip(LEAST_MORTALITY),
        catch_weight=weighed(data.catch_weight),
        spawner_weight=weighed(data.stock_weight) * lately(data.maturity),
        f_before_spawning=lately(data.f_before_spawning) * data.has_maturity,
        m_before_spawning=lately(data.m_before_spawning) * data.has_maturity,
        plus_group=data.plus_group,
    )


def per_recruit(schedule: Schedule, levels: Floats) -> tuple[Floats, Floats]:
    """Yield and spawners per recruit, by level of mean F and by draw.

    l₁ = 1 and lₐ₊₁ = lₐ·e^(−Zₐ), with l/(1 − e^(−Z)) in the plus group;
    Y/R = Σ l·w·F·(1 − e^(−Z))/Z and S/R = Σ l·w·maturity·e^(−pF·F − pM·M).
    """
    fishing = levels[:, None, None] * schedule.selection
    total = fishing + schedule.mortality
    alive = np.exp(total - np.cumsum(total, axis=-1))
    if schedule.plus_group:
        alive[..., -1] /= -np.expm1(-total[..., -1])
    landed = (alive * caught_share(fishing, schedule.mortality)) @ schedule.catch_weight
    return landed, schedule.spawners(alive, fishing)


def reference_levels(schedule: Schedule, steps: int) -> dict[str, Floats]:
    """F0.1, Fmax and F40% by draw, infinite where there is none below the highest mean F.

    They are interpolated among `steps` levels, so the error falls with its square.
    """
    levels = np.concatenate([[0, 1e-7], np.geomspace(1e-3, HIGHEST_MEAN_F, steps)])
    landed, spawners = per_recruit(schedule, levels)
    slopes = np.diff(landed, axis=0) / np.diff(levels)[:, None]
    between = (levels[1:] + levels[:-1]) / 2
    return {
        "f_0_1": _first_fall_to(0.1, slopes / slopes[0], between),
        "f_max": _first_fall_to(0.0, slopes, between),
        "f_40": _first_fall_to(SPAWNER_SHARE, spawners / spawners[0], levels),
    }


def _first_fall_to(target: float, curves: Floats, levels: Floats) -> Floats:
    below = curves < target
    after = below.argmax(axis=0).clip(1)
    draw = np.arange(curves.shape[1])
    high, low = curves[after - 1, draw], curves[after, draw]
    share = (high - target) / np.where(high > low, high - low, 1)
    crossing = levels[after - 1] + share * (levels[after] - levels[after - 1])
    return np.where(below.any(axis=0), crossing, np.inf)
