"""The state-space posterior beside Stan's, on the same model, data and priors."""

import time
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Measurement
from benchmarks.stan import against_stan
from benchmarks.surplus_data import polacheck_albacore
from engine.core.progress import Progress
from engine.methods.biomass.common.data.series import read_series
from engine.methods.biomass.state_space import METHOD
from engine.methods.biomass.state_space.fit.solve import GOAL, posterior_of
from engine.methods.biomass.state_space.model.equations import Model
from engine.numerics.convergence import convergence
from engine.tables.table import Table

# Those of Meyer and Millar (1999).
_PRIORS = {
    "initial_depletion": 1,
    "r_prior": (0.2516, 0.51),
    "K_prior": (154.9, 0.5162),
    "process_prior": (3.785518, 0.010223),
    "observation_prior": (1.708603, 0.008613854),
}


def _draws_per_second(table: Table, seed: int) -> float:
    """Of the worst parameter, counting the search for peaks, the warm-up and the checks as time."""
    started = time.process_time()
    inputs, settings = METHOD.prepare({"series": table}, {**_PRIORS, "seed": seed})
    model = Model(read_series(inputs["series"], settings["indices"]), settings)
    with np.errstate(all="ignore"):
        posterior = posterior_of(model, GOAL, Progress())
    spent = time.process_time() - started
    assert posterior.converged
    return min(convergence(draws).ess for draws in np.moveaxis(posterior.points, 2, 0)) / spent


def measure() -> Iterator[Measurement]:
    if (table := polacheck_albacore()) is not None:
        ours = float(np.median([_draws_per_second(table, seed) for seed in (1, 2, 3)]))
        yield from against_stan("The albacore posterior, median of three seeds", ours, "production")
