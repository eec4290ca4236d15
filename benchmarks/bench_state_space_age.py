"""The state-space age model against the same model searched with finite differences.

It takes North Sea cod with SAM's own settings or, where those are absent, a simulated stock.
"""

import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import scipy

from benchmarks.harness import Measurement, cpu_seconds, cpu_seconds_in_turn, peak_memory
from benchmarks.simulators.ages import Design, simulate
from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.core.settings import Settings
from engine.core.stock import Omission
from engine.files.sources import read_for
from engine.methods.age.state_space import METHOD
from engine.methods.age.state_space.fit.refits import refit
from engine.methods.age.state_space.fit.search import model_of
from engine.methods.age.state_space.model.equations import Model
from engine.numerics.laplace import Laplace
from engine.tables.table import Table

_PUBLIC = Path(__file__).parents[2] / "shared/data/public"
_COD = (_PUBLIC / "lowestoft/north-sea-cod-2015", _PUBLIC / "sam/cod-repository.cfg")
_PEELS, _MOST_MIB = 5, 300


def stock() -> tuple[str, Mapping[str, Table], Settings]:
    if all(path.exists() for path in _COD):
        reading = read_for(METHOD, [("", path) for path in _COD])
        return "North Sea cod", reading.tables, reading.settings
    tables = simulate(1, Design(years=53, ages=6, process_error=0.1)).tables
    return "a simulated stock of 53 years", tables, {"scaled_years": "2002-2014"}


def by_finite_differences(model: Model) -> float:
    """L-BFGS-B, with no standard errors. Each search for the states starts from the last."""
    states = model.starting_states()

    def nll(parameters: Floats) -> float:
        nonlocal states
        found = Laplace(model.chain, parameters, states)
        states = found.mode.states
        return found.value

    bounds = list(zip(model.parameters.low, model.parameters.high, strict=True))
    start = model.starting_parameters(states)
    options = {"eps": 1e-6}
    return float(
        scipy.optimize.minimize(nll, start, method="L-BFGS-B", bounds=bounds, options=options).fun
    )


def measure() -> Iterator[Measurement]:
    name, tables, entries = stock()
    inputs, settings = METHOD.prepare(tables, entries)
    result, model = METHOD.fit(tables, entries), model_of(inputs, settings)
    last = int(model.data.cohort.years[-1])
    peels = [Omission(last - count - 1) for count in range(_PEELS)]
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(
            by_finite_differences(model), result.estimate("nll").value, atol=0.01
        )
        fit, baseline = cpu_seconds_in_turn(
            lambda: METHOD.fit(tables, entries), lambda: by_finite_differences(model), repeats=3
        )
        peeled = cpu_seconds(lambda: refit(inputs, settings, result, peels, Progress()))
    plain = "the search alone, with finite differences"
    label = f"A whole fit of {name}, with standard errors"
    yield Measurement(label, fit, baseline, plain, "s", "0.1 or less", fit <= baseline / 10)
    yield Measurement(
        "Five peels", peeled, baseline, plain, "s", "0.24 or less", peeled <= 0.24 * baseline
    )
    if sys.platform != "win32":
        peak, __ = peak_memory("-c", f"from {__name__} import *\nMETHOD.fit(*stock()[1:])")
        yield Measurement(
            "Peak memory", peak, _MOST_MIB, "the budget", "MiB", "1 or less", peak <= _MOST_MIB
        )
