"""The production fit with its bootstrap beside a loop of scipy fits, and the cost of five peels."""

import math
from collections.abc import Iterator

import numpy as np
import scipy

from benchmarks.harness import Measurement, cpu_seconds, cpu_seconds_in_turn
from benchmarks.surplus_data import polacheck_albacore
from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.core.settings import Settings
from engine.core.stock import Omission, Stock
from engine.methods.biomass.production import METHOD
from engine.methods.biomass.production.fit.solve import refit
from engine.project.examples import example_project
from engine.tables.table import Table

_REPLICATES = 1000
# The loop's fits are alike in cost, so a sample of them is timed.
_REPLICATES_TIMED = 60
_TIMES_SCIPY, _BUDGET = 20, 0.7


def _log_biomass(logs: Floats, catches: Floats, continuous: bool) -> Floats:
    """Schaefer's model from an unfished start. In continuous time, Prager's (1994) equations."""
    r, capacity = map(math.exp, logs)
    biomass, seen = capacity, []
    for catch in catches.tolist():
        if continuous:
            fishing = min(catch / biomass, 5)
            for _ in range(50):
                net = r - fishing
                crowding = 1 + r / capacity * biomass * math.expm1(net) / net
                mean, last = capacity / r * math.log(crowding), fishing
                if abs((fishing := min(catch / mean, 5)) - last) < 1e-9:
                    break
            seen.append(mean)
            biomass = max(biomass * math.exp(net) / crowding, 1e-6 * capacity)
        else:
            seen.append(biomass)
            biomass = max(biomass * (1 + r * (1 - biomass / capacity)) - catch, 1e-6 * capacity)
    return np.log(seen)


def _scipy_fit(start: Floats, catches: Floats, log_index: Floats, continuous: bool) -> Floats:
    """By the simplex, as ASPIC fits it."""

    def squares(logs: Floats) -> float:
        return float(np.var(log_index - _log_biomass(logs, catches, continuous)))

    bounds = [(math.log(0.01), math.log(2)), (start[1] - 5, start[1] + 5)]
    return scipy.optimize.minimize(squares, start, method="Nelder-Mead", bounds=bounds).x


def _bootstrap(name: str, table: Table, time: str) -> Iterator[Measurement]:
    settings = {"time": time, "initial_depletion": 1, "bootstrap": _REPLICATES}
    result, continuous = METHOD.fit({"series": table}, settings), time == "continuous"
    best = np.log([result.estimate(one).value for one in ("r", "K")])
    catches, log_index = table["catch"].numbers, np.log(table.columns[2].numbers)
    np.testing.assert_allclose(
        _scipy_fit(best + 0.1, catches, log_index, continuous), best, atol=1e-3
    )
    residuals, random = result.table("index_fit")["residual"], np.random.default_rng(0)

    def loop() -> None:
        for errors in random.choice(residuals, (_REPLICATES_TIMED, len(residuals))):
            _scipy_fit(best, catches, log_index - residuals + errors, continuous)

    baseline = cpu_seconds(loop, 1) * _REPLICATES / _REPLICATES_TIMED
    ours = cpu_seconds(lambda: METHOD.fit({"series": table}, settings))
    name = f"{name}, {time} time, whole fit with {_REPLICATES:,} replicates"
    is_met = ours * _TIMES_SCIPY <= baseline
    yield Measurement(name, ours, baseline, "a loop of scipy fits", "s", "≤ 0.05×", is_met)
    yield Measurement(name, ours, _BUDGET, "budget", "s", "≤ 1×", ours <= _BUDGET)


def _peels(table: Table, entries: Settings) -> Measurement:
    """A single fit is taken without its bootstrap, which makes the target harder."""
    tables, entries = {"series": table}, {**entries, "bootstrap": 0}
    result, (inputs, settings) = METHOD.fit(tables, entries), METHOD.prepare(tables, entries)
    omissions = [Omission(int(year)) for year in table["year"].numbers[-6:-1]]

    def peel() -> None:
        with np.errstate(all="ignore"):
            stocks = refit(inputs, settings, result, omissions, Progress())
        assert all(isinstance(stock, Stock) for stock in stocks)

    ours, single = cpu_seconds_in_turn(peel, lambda: METHOD.fit(tables, entries))
    name = "Five peels of the example"
    return Measurement(name, ours, single, "one fit, no bootstrap", "s", "< 3×", ours < 3 * single)


def measure() -> Iterator[Measurement]:
    example = example_project(METHOD, METHOD.examples[0]).snapshot(METHOD)
    for time in ("continuous", "discrete"):
        if (table := polacheck_albacore()) is not None:
            yield from _bootstrap("South Atlantic albacore", table, time)
    yield from _bootstrap("South Pacific albacore", example.tables["series"], "continuous")
    yield _peels(example.tables["series"], example.settings)
