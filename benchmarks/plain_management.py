"""Plain loops over one future at a time, to check and to time the batches against.

They take the batches' inputs, but share none of their equations.
"""

import math
from typing import Any

import numpy as np
from scipy.optimize import brentq

from engine.core.arrays import Floats
from engine.core.result import Result
from engine.management.trials.bench import Bench
from engine.management.trials.fishery import Errors
from engine.management.trials.procedure import Procedure


def _caught(numbers: Floats, fishing: Floats, mortality: Floats, weight: Floats) -> float:
    total = fishing + mortality
    return float((weight * numbers * fishing / total * (1 - np.exp(-total))).sum())


def _next_year(numbers: Floats, total: Floats, recruits: float) -> Floats:
    alive = numbers * np.exp(-total)
    return np.array([recruits, *alive[:-2], alive[-2] + alive[-1]])


def long_term(result: Result, level: float, seed: int, years: int = 100) -> tuple[Floats, Floats]:
    """One replicate's last 50 catches and stocks, with steady biology and recruits of age 1."""
    random, state, stock = np.random.default_rng(seed), result.state, result.stock
    assert stock is not None and stock.recruits is not None
    spawners, logs = stock.biomass.value[:-1], np.log(stock.recruits.value[1:])
    chosen = random.integers(len(logs), size=len(logs))
    sizes = np.geomspace(spawners.max(), spawners.min(), 200)
    left = logs - np.log(np.minimum(spawners / sizes[:, None], 1))
    best = int(left[:, chosen].var(axis=1).round(10).argmin())
    plateau, spread = left[best, chosen].mean(), left[best, chosen].std()
    correlation = np.corrcoef(left[best, 1:], left[best, :-1])[0, 1]
    mortality, selections = state["best_mortality"][0], state["best_selections"][0, -3:]
    numbers, residual, error, records = state["best_survivors"][0], 0.0, 0.0, []
    for __ in range(years):
        error = 0.423 * error + random.normal(0, 0.212)
        residual = correlation * residual + math.sqrt(1 - correlation**2) * random.normal()
        fishing = level * math.exp(error) * selections[random.integers(3)]
        size = numbers @ state["spawner_weight"]
        records.append((_caught(numbers, fishing, mortality, state["catch_weight"]), size))
        recruits = math.exp(plateau + spread * min(max(residual, -3), 3))
        numbers = _next_year(numbers, fishing + mortality, recruits * min(size / sizes[best], 1))
    catches, stocks = np.array(records[-50:]).T
    return catches, stocks


def one_future(
    bench: Bench, procedure: Procedure, errors: Errors, draw: int
) -> tuple[Floats, Floats]:
    """The catches and the stocks that they leave, under a hockey stick with a limit on rises.

    It is for an age model with steady biology, that spawns as the year starts and recruits at age
    1, and whose stock stays clear of its limit.
    """
    model: Any = bench.model
    life, state = model._schedule(0), model._state
    selection, mortality = life.selection[draw], life.mortality[draw]
    plateau, bend = (state[name][draw % model.replicates] for name in ("plateau", "bend"))

    def catch(numbers: Floats, mean_f: float) -> float:
        return _caught(numbers, mean_f * selection, mortality, life.catch_weight)

    def fished(numbers: Floats, mean_f: float, luck: float) -> Floats:
        recruits = luck * plateau * min(numbers @ life.spawner_weight / bend, 1)
        return _next_year(numbers, mean_f * selection + mortality, recruits)

    def f_to_take(numbers: Floats, wanted: float) -> float:
        return float(brentq(lambda mean_f: catch(numbers, mean_f) - wanted, 0, 5))

    numbers, mean_f = model.start().numbers[draw], model.last_fishing[draw]
    quota, records = bench.management.baseline.value, []
    for year in range(bench.management.years + 1):
        error, luck = errors.assessment[year, draw], np.exp(model._residuals[year][draw])
        seen = np.array([numbers[0] / luck, *(error * numbers[1:])])
        seen = fished(seen, mean_f / error, 1)
        target = procedure.level * min(seen @ life.spawner_weight / procedure.trigger, 1)
        if year:
            mean_f = f_to_take(numbers, quota * errors.catch[year, draw])
        quota = min(catch(seen, target), (1 + procedure.largest_rise) * quota)
        taken = catch(numbers, mean_f)
        numbers = fished(numbers, mean_f, np.exp(model._residuals[year + 1][draw]))
        records.append((taken, numbers @ life.spawner_weight))
    catches, stocks = np.array(records[1:]).T
    return catches, stocks
