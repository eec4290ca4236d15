"""The state-space age model on simulated stocks, and on real ones beside XSA.

    python -m benchmarks.study_state_space_age simulated [STOCKS]
    python -m benchmarks.study_state_space_age real [FOLDER]

The folder has each stock's files in NAME/input, and NAME/official.csv. They are not part of this
project.
"""

import os
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.simulators.ages import Design, SimulatedStock, simulate
from benchmarks.study_xsa import observed
from engine import api
from engine.core.errors import NoSolution
from engine.core.stock import Scenarios
from engine.methods.age.common.model.population import caught_share
from engine.methods.age.state_space import METHOD
from engine.numerics.draws import INTERVAL_QUANTILES
from engine.tables.table import Table

_FOLDER = Path(__file__).parents[2] / "shared/data/public/stocks"
# The last two years are kept back, to test the forecast.
_OTHER = Design(years=32)
_OWN = replace(_OTHER, process_error=0.1, catch_noise=0.2)
# The name, the design, the yearly drift in catchability, and whether the last catch is lacking.
CASES = (
    ("This model", _OWN, 0.0, False),
    ("This model, surveys a year ahead", _OWN, 0.0, True),
    ("Another simulator", _OTHER, 0.0, False),
    ("The same, catch error 0.25", replace(_OTHER, catch_noise=0.25), 0.0, False),
    ("One survey, with error 0.5", replace(_OTHER, surveys=1, survey_noise=0.5), 0.0, False),
    ("12 years and 6 ages", replace(_OTHER, years=14, ages=6), 0.0, False),
    ("Cohort effect 0.3", replace(_OTHER, cohort_effect=0.3), 0.0, False),
    ("Catchability rising 3% a year", _OTHER, 0.03, False),
)
HEADINGS = ("Stocks", "Fitted", "Median error in last SSB", "Last SSB", "Last F", "Last recruits")


def outcome(stock: SimulatedStock, drift: float, is_ahead: bool) -> list[float]:
    tables = observed(stock, drift)
    if is_ahead:
        tables["catch"] = Table(tuple(one.take(slice(-1)) for one in tables["catch"].columns))
    result = METHOD.fit(tables, {"fbar": stock.fbar_ages})
    summary, truth = result.table("summary"), stock.population
    truths = {"ssb": stock.ssb, "fbar": stock.fbar, "recruits": truth.numbers[:, 0]}
    held = (
        summary[f"{name}_q05"][-1] <= true[-3] <= summary[f"{name}_q95"][-1]
        for name, true in truths.items()
    )
    year = -2 - is_ahead
    caught = truth.numbers[year] * caught_share(truth.fishing[year], truth.mortality[year])
    next_catch = Scenarios("catch", caught[None] @ result.state["catch_weight"], 1)
    low, high = np.quantile(METHOD.project(result, next_catch).biomass, INTERVAL_QUANTILES)
    return [summary["ssb"][-1] / stock.ssb[-3] - 1, *held, low <= stock.ssb[year + 1] <= high]


def simulated(stocks: int = 200) -> None:
    print(f"| {' | '.join(HEADINGS)} | Forecast SSB |\n{'|---' * (len(HEADINGS) + 1)}|")
    for name, design, drift, is_ahead in CASES:
        rows = []
        for seed in range(stocks):
            try:
                rows.append(outcome(simulate(seed, design), drift, is_ahead))
            except NoSolution:
                continue
        found = np.array(rows)
        shares = " | ".join(f"{share:.0%}" for share in found[:, 1:].mean(axis=0))
        print(f"| {name} | {len(rows)} | {np.median(found[:, 0]):+.0%} | {shares} |", flush=True)


def real(folder: Path = _FOLDER) -> None:
    """The median difference from the official SSB over all years, and that of its last year."""
    for stock in sorted(one.parent for one in folder.glob("*/official.csv")):
        if (stock / "input/series.csv").exists():
            continue
        rows = csv.DictReader((stock / "official.csv").read_text("utf-8").splitlines())
        official = {int(row["year"]): float(row["ssb"]) for row in rows if row["ssb"] != "NA"}
        cells = []
        for method in (METHOD.name, "xsa"):
            try:
                summary = api.fit(method, {"": stock / "input"})["tables"]["summary"]
            except NoSolution:
                cells.append("No solution | ")
                continue
            ours = dict(zip(summary["year"], summary["ssb"], strict=True))
            errors = [ours[year] / size - 1 for year, size in official.items() if year in ours]
            cells.append(f"{np.median(np.abs(errors)):.0%} | {errors[-1]:+.0%}")
        print("", stock.name, *cells, "", sep=" | ", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["real"]:
        real(*map(Path, sys.argv[2:]))
    else:
        simulated(*map(int, sys.argv[2:]))
