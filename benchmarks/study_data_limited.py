"""The errors of the length methods and of CMSY on simulated stocks, and their intervals' coverage.

python -m benchmarks.study_data_limited [STOCKS]
"""

import os
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from multiprocessing import Pool
from typing import Any

import numpy as np

from benchmarks.simulators import biomass
from benchmarks.simulators.lengths import FAST, SLOW, Fishery, monthly, yearly
from engine.analysis.grade import grade_of
from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.methods import get_method
from engine.project.runs import Snapshot, make_run
from engine.tables.table import Table

_SLOW_AND_SMALL = replace(SLOW, birth_spread=0.06, selection=(20, 28))
# The name, the fishery, and the fish in a sample.
_GROWTH = (
    ("Fast growth, K = 0.6", FAST, 200),
    ("Recruitment varies, log sd 0.6", replace(FAST, recruit_sd=0.6), 200),
    ("Dome-shaped selection", replace(FAST, dome=0.7), 200),
    ("Heavy fishing, F = 3M", replace(FAST, f=2.7), 200),
    ("30 fish a month", FAST, 30),
    ("Slow growth, K = 0.2", _SLOW_AND_SMALL, 200),
    ("Spawning all year", replace(FAST, birth_spread=3), 200),
)
_SPR = (
    ("Steady, F = M", SLOW, 600),
    ("Light fishing, F = 0.3M", replace(SLOW, f=0.09), 600),
    ("Heavy fishing, F = 3M", replace(SLOW, f=0.9), 600),
    ("120 fish a year", SLOW, 120),
    ("Recruitment varies, log sd 0.6", replace(SLOW, recruit_sd=0.6), 600),
    ("Dome-shaped selection", replace(SLOW, selection=(26, 34), dome=0.7), 600),
)
_CATCHES = (
    ("Fished down and rebuilt", biomass.rebuilt()),
    ("Fished ever harder, to 1.6 Fmsy", biomass.one_way()),
    ("Lightly fished, to 0.4 Fmsy", biomass.one_way(last=0.4)),
)


def _judged(
    name: str, table: Table, settings: Mapping[str, Any], truths: Mapping[str, float]
) -> Floats:
    """For each estimate its relative error and whether its interval holds; then if it is sound."""
    method = get_method(name)
    try:
        run = make_run(method, Snapshot(name, {method.tables[0].name: table}, settings))
    except NoSolution:
        return np.full(2 * len(truths) + 1, np.nan)
    found = {one.name: one for one in run.result.estimates if not run.result.no_advice}
    pairs = [
        (one.value / truth - 1, one.low <= truth <= one.high)
        if (one := found.get(key))
        else (np.nan,) * 2
        for key, truth in truths.items()
    ]
    return np.append(np.array(pairs, float), grade_of(method, run).mark == "sound")


def growth(fishery: Fishery, fish: int, is_known: bool, seed: int) -> Floats:
    table = monthly(fishery, seed, fish, fishery.linf / 20)
    known = {"linf": fishery.linf, "k": fishery.k}
    truths = {**({} if is_known else known), "Z": fishery.m + fishery.f}
    return _judged("length-growth", table, known if is_known else {"bootstrap": 40}, truths)


def spr(fishery: Fishery, fish: int, seed: int) -> Floats:
    biology = {
        "linf": fishery.linf,
        "m_over_k": fishery.m / fishery.k,
        "maturity": list(fishery.maturity),
    }
    return _judged("length-spr", yearly(fishery, seed, 1, fish), biology, {"SPR": fishery.spr})


def catch_only(pressure: Floats, seed: int) -> Floats:
    truth = biomass.simulate(pressure, continuous=True, process_sd=0.1, seed=seed)
    table = Table.of({"year": 1990 + np.arange(len(truth.catch)), "catch": truth.catch})
    return _judged("catch-only", table, {"resilience": "medium"}, {"MSY": 10_000})


def _print(names: Sequence[str], cases: Mapping[str, Callable[[int], Floats]], stocks: int) -> None:
    headings = [
        "Design",
        *(f"{name}: error; covered" for name in names),
        "Graded sound",
        "No answer",
    ]
    print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    with Pool() as pool:
        for title, case in cases.items():
            found = np.array(pool.map(case, range(stocks)))
            cells = [
                "{1:+.0%} ({0:+.0%} to {2:+.0%})".format(*np.nanquantile(errors, (0.1, 0.5, 0.9)))
                + f"; {np.nanmean(held):.0%}"
                for errors, held in zip(found.T[:-1:2], found.T[1::2], strict=True)
            ]
            shares = (f"{(found[:, -1] == 1).mean():.0%}", f"{np.isnan(found[:, -3]).mean():.0%}")
            print(f"| {' | '.join((title, *cells, *shares))} |", flush=True)


def main(stocks: int = 50) -> None:
    for names, is_known in ((("L∞", "K", "Z"), False), (("Z, with the true growth",), True)):
        _print(
            names,
            {name: partial(growth, one, fish, is_known) for name, one, fish in _GROWTH},
            stocks,
        )
    _print(
        ("SPR",), {name: partial(spr, fishery, fish) for name, fishery, fish in _SPR}, 4 * stocks
    )
    _print(("MSY",), {name: partial(catch_only, one) for name, one in _CATCHES}, stocks)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
