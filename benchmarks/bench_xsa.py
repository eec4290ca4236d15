"""XSA on North Sea plaice or, where those files are absent, on a simulated stock of its size."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from benchmarks.harness import Measurement, cpu_seconds
from benchmarks.simulators.ages import Design, simulate
from engine.core.stock import Scenarios
from engine.files.sources import read_for
from engine.methods.age.common.data.loading import load
from engine.methods.age.xsa import METHOD
from engine.methods.age.xsa.fit.iteration import fit_xsa
from engine.tables.table import Table

_PLAICE = Path(__file__).parents[2] / "shared/data/public/lowestoft/north-sea-plaice"
_BUDGET = 0.1


def _stock() -> tuple[str, Mapping[str, Table]]:
    if _PLAICE.is_dir():
        return "North Sea plaice", read_for(METHOD, [("", _PLAICE)]).tables
    return "a simulated stock of 61 years", simulate(1, Design(years=61, surveys=3)).tables


def measure() -> Iterator[Measurement]:
    name, tables = _stock()
    result, data = METHOD.fit(tables), load(*METHOD.prepare(tables, {}))
    assert result.stock and result.stock.catch
    catch = Scenarios("catch", result.stock.catch.value[-1:], 10)
    with np.errstate(all="ignore"):
        fit = cpu_seconds(lambda: METHOD.fit(tables, {"bootstrap": 0}), 10)
        bare = 200 * cpu_seconds(lambda: fit_xsa(data), 10)
        whole = cpu_seconds(lambda: METHOD.fit(tables), 5)
        outlook = cpu_seconds(lambda: METHOD.project(result, catch), 10)
    for label, ours, baseline, baseline_name, most in (
        (f"XSA on {name}, with its tables and charts", fit, _BUDGET, "the budget", 1),
        ("The same with 200 bootstrap replicates", whole, bare, "200 fits in turn", 0.2),
        ("A catch projected for 10 years in 500 draws", outlook, _BUDGET, "a slider's budget", 1),
    ):
        is_met = ours <= most * baseline
        yield Measurement(label, ours, baseline, baseline_name, "s", f"{most} or less", is_met)
