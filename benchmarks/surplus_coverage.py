"""The simulated fisheries on which both production methods' intervals are tried."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.simulators.biomass import one_way, rebuilt, simulate
from engine.core.arrays import Floats
from engine.core.method import Method
from engine.core.settings import Settings

_INDEX_SD = 0.2
_GROWTH_RATES = (0.15, 0.7)


@dataclass(frozen=True)
class Scenario:
    name: str
    pressure: Floats
    process_sd: float = 0
    correlation: float = 0
    first: float = 1


SCENARIOS = (
    Scenario("Rebuilt", rebuilt()),
    Scenario("Rebuilt, index errors in runs", rebuilt(), correlation=0.6),
    Scenario("Rebuilt, process error", rebuilt(), process_sd=0.1),
    Scenario("Only fished down, process error", one_way(), process_sd=0.1),
    Scenario("Rebuilt, fished before the data", rebuilt(50)[15:], process_sd=0.05, first=0.55),
)


def study(method: Method, settings: Settings, stocks: int, continuous: bool) -> Iterator[str]:
    """The rows of a table. A fit that refuses advice has no interval that anyone would use."""
    yield "| Stock | Gave advice | MSY covered | B/Bmsy covered | Error in MSY | Error in B/Bmsy |"
    yield "|---|---|---|---|---|---|"
    for scenario in SCENARIOS:
        trials = [_trial(method, settings, scenario, seed, continuous) for seed in range(stocks)]
        advised = np.array([one for one in trials if one])
        covered, errors = advised[:, :2].mean(axis=0), np.median(advised[:, 2:], axis=0)
        shares = " | ".join(f"{share:.0%}" for share in (*covered, *errors))
        yield f"| {scenario.name} | {len(advised)} of {stocks} | {shares} |"


def _trial(
    method: Method, settings: Settings, scenario: Scenario, seed: int, continuous: bool
) -> list[float]:
    truth = simulate(
        scenario.pressure,
        continuous=continuous,
        r=float(np.exp(np.random.default_rng(seed).uniform(*np.log(_GROWTH_RATES)))),
        first=scenario.first,
        process_sd=scenario.process_sd,
        seed=seed,
    )
    tables = truth.tables(index=truth.index(_INDEX_SD, scenario.correlation, seed))
    result = method.fit(tables, settings)
    if result.no_advice:
        return []
    pairs = [(result.estimate("MSY"), truth.msy), (result.estimate("B_over_Bmsy"), truth.status)]
    covered = [float(found.low <= true <= found.high) for found, true in pairs]
    return covered + [abs(found.value / true - 1) for found, true in pairs]
