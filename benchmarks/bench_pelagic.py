"""The pelagic method on the anchovy: its mode, its sampler beside Stan's, and its memory."""

import sys
import time
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Measurement, cpu_seconds, peak_memory
from benchmarks.stan import against_stan
from engine.core.progress import Progress
from engine.methods.pelagic import METHOD
from engine.methods.pelagic.data.loading import load
from engine.methods.pelagic.fit.mode import find_mode
from engine.methods.pelagic.fit.solve import sample_posterior
from engine.methods.pelagic.model.equations import Model
from engine.numerics.convergence import convergence
from engine.project.examples import example_project
from engine.project.runs import Snapshot

_MOST_MIB = 500
_WHOLE_FIT = """
from engine.methods.pelagic import METHOD
from engine.project.examples import fit_example
fit_example(METHOD, METHOD.examples[0])
"""


def _draws_per_second(given: Snapshot, seed: int) -> float:
    """Counts the search for the mode, the warm-up and the checks of convergence as time spent.

    The draws are those of the worst of the paper's parameters, which are the ones Stan samples.
    """
    started = time.process_time()
    inputs, settings = METHOD.prepare(given.tables, {**given.settings, "seed": seed})
    data, _ = load(inputs, settings)
    model = Model(data, settings)
    posterior = sample_posterior(model, find_mode(data, settings, Progress()).point, Progress())
    spent = time.process_time() - started
    assert posterior.converged
    at = model.evaluate(posterior.points.reshape(-1, model.size))
    parameters = np.vstack([at.deviations[1:], at.log_a, at.log_bias, at.bounded])
    shape = posterior.points.shape[:2]
    return min(convergence(one.reshape(shape)).ess for one in parameters) / spent


def measure() -> Iterator[Measurement]:
    if sys.platform != "win32":
        peak, __ = peak_memory("-c", _WHOLE_FIT)
        name = "Peak memory of a whole fit"
        yield Measurement(name, peak, _MOST_MIB, "budget", "MiB", "≤ 1×", peak <= _MOST_MIB)
    given = example_project(METHOD, METHOD.examples[0]).snapshot(METHOD)
    mode = cpu_seconds(lambda: METHOD.fit(given.tables, {**given.settings, "sample": False}))
    yield Measurement("The mode, with its charts", mode, 1, "budget", "s", "≤ 1×", mode <= 1)
    with np.errstate(all="ignore"):
        rate = min(_draws_per_second(given, seed) for seed in (1, 2, 3))
    yield from against_stan("The posterior, slowest of three seeds", rate, "anchovy")
