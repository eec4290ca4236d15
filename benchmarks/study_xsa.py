"""How often XSA's 90% intervals hold the truth of simulated stocks, and how often it warns.

python -m benchmarks.study_xsa [STOCKS]
"""

import os
import sys

from engine.numerics.draws import INTERVAL_QUANTILES

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from dataclasses import replace

import numpy as np

from benchmarks.simulators.ages import Design, SimulatedStock, simulate
from engine.core.stock import Scenarios
from engine.methods.age.common.model.population import caught_share
from engine.methods.age.xsa import METHOD
from engine.tables.table import Table

# The last two years are kept back, to test the forecast.
_USUAL = Design(years=32)
# The name, the design, and the yearly drift in the surveys' catchability.
CASES = (
    ("Catch error 0.1, survey error 0.25", _USUAL, 0.0),
    ("Catch error 0.25", replace(_USUAL, catch_noise=0.25), 0.0),
    ("One survey, with error 0.5", replace(_USUAL, surveys=1, survey_noise=0.5), 0.0),
    ("12 years and 6 ages", replace(_USUAL, years=14, ages=6), 0.0),
    ("Cohort effect 0.3", replace(_USUAL, cohort_effect=0.3), 0.0),
    ("Catchability rising 3% a year", _USUAL, 0.03),
)
HEADINGS = (
    "Case",
    "Median error in last SSB",
    "Last SSB",
    "Last F",
    "Last recruits",
    "SSB, all years",
    "SSB 2 years on",
    "Fits with a warning",
)


def observed(stock: SimulatedStock, drift: float) -> dict[str, Table]:
    tables, end = dict(stock.tables), stock.tables["catch"]["year"].numbers[-3]
    for name, rate in (("catch", 0.0), ("surveys", drift)):
        years = tables[name]["year"].numbers
        columns = (
            replace(one, numbers=one.numbers * np.exp(rate * (years - end)))
            if one.name.isdigit()
            else one
            for one in tables[name].columns
        )
        tables[name] = Table(tuple(one.take(years <= end) for one in columns))
    return tables


def outcome(stock: SimulatedStock, drift: float) -> list[float]:
    result = METHOD.fit(observed(stock, drift), {"fbar": stock.fbar_ages})
    summary, truth = result.table("summary"), stock.population
    truths = {"ssb": stock.ssb, "fbar": stock.fbar, "recruits": truth.numbers[:, 0]}
    held = {
        name: (summary[f"{name}_q05"] <= true[:-2]) & (true[:-2] <= summary[f"{name}_q95"])
        for name, true in truths.items()
    }
    caught = truth.numbers * caught_share(truth.fishing, truth.mortality)
    next_catch = Scenarios("catch", caught[-2:-1] @ result.state["catch_weight"], 1)
    low, high = np.quantile(METHOD.project(result, next_catch).biomass, INTERVAL_QUANTILES)
    return [
        summary["ssb"][-1] / stock.ssb[-3] - 1,
        *(by_year[-1] for by_year in held.values()),
        held["ssb"].mean(),
        low <= stock.ssb[-1] <= high,
        any(note.level in ("warning", "serious") for note in result.notes),
    ]


def main(stocks: int = 100) -> None:
    print(f"| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|")
    for name, design, drift in CASES:
        found = np.array([outcome(simulate(seed, design), drift) for seed in range(stocks)])
        shares = " | ".join(f"{share:.0%}" for share in found[:, 1:].mean(axis=0))
        print(f"| {name} | {np.median(found[:, 0]):+.0%} | {shares} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
