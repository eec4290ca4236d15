"""Refits the model to indices rebuilt from its own residuals.

Residuals are drawn within each index, and enlarged for the parameters that were fitted. Real
residuals come in runs, and drawing them one by one would make the intervals too narrow, so they
are given the correlation ρ from year to year that the fit shows: e = ρ·e₋₁ + √(1 − ρ²)·draw.
"""

from collections.abc import Callable

import numpy as np

from engine.arrays import Floats
from engine.methods.production.likelihood import degrees_of_freedom
from engine.methods.production.model import Cases, Model
from engine.methods.production.search import descend
from engine.numerics.least_squares import Solutions
from engine.progress import Progress

_HIGHEST_CORRELATION = 0.9
_FEWEST_PAIRS = 5
# An index with fewer values than this says too little of its own errors, and draws on them all.
_FEWEST_OWN_RESIDUALS = 5
_CELLS_AT_ONCE = 40_000
_TOLERANCE = 1e-5
_MOST_STEPS = 80


def serial_correlation(model: Model, residuals: Floats) -> float:
    """Between successive years of an index. Fitting p numbers lowers it by about p/n."""
    seen = model.series.observations
    paired = (np.diff(seen.time) == 1) & (np.diff(seen.index) == 0)
    earlier, later = residuals[:-1][paired], residuals[1:][paired]
    size = (earlier @ earlier + later @ later) / 2
    if paired.sum() < _FEWEST_PAIRS or size < 1e-12:
        return 0.0
    lowered = 1 - degrees_of_freedom(model) / len(seen)
    return float(np.clip(earlier @ later / size + lowered, 0, _HIGHEST_CORRELATION))


def resampled(model: Model, case: Cases, best: Floats, count: int, seed: int) -> Cases:
    seen, random = model.series.observations, np.random.default_rng(seed)
    residuals = model.residuals(best[None], case)[0, : len(seen)]
    correlation = serial_correlation(model, residuals)
    errors = np.empty((len(seen), count))
    for own in seen.members.T > 0:
        pool = residuals[own] if own.sum() >= _FEWEST_OWN_RESIDUALS else residuals
        errors[own] = random.choice(pool - pool.mean(), (own.sum(), count))
    errors *= np.sqrt(len(seen) / degrees_of_freedom(model))
    for row in np.flatnonzero(np.diff(seen.index) == 0) + 1:
        kept = correlation ** (seen.time[row] - seen.time[row - 1])
        errors[row] = kept * errors[row - 1] + np.sqrt(1 - kept**2) * errors[row]
    copies = case.take(np.zeros(count, int))
    log_values = copies.log_values + (errors.T - residuals) / model.scale(case.weights)
    return Cases(log_values, copies.weights, copies.counted)


def refit_all(
    model: Model,
    cases: Cases,
    starts: Floats,
    progress: Progress,
    show: Callable[[Callable[[], Solutions]], None] = lambda so_far: None,
) -> Solutions:
    """Each case's best descent from the `starts`. `show` is offered those begun so far."""
    done: list[Solutions] = []
    size = max(_CELLS_AT_ONCE // (len(model.series) * len(starts)), 50)

    def best_of_starts(found: Solutions) -> Solutions:
        loss = found.loss.reshape(-1, len(starts))
        return found.take(np.arange(len(loss)) * len(starts) + loss.argmin(axis=1))

    def watch(found: Solutions) -> None:
        finished = sum(len(part.loss) for part in done) + found.converged.sum() / len(starts)
        progress.report(finished / len(cases), "Bootstrapping the intervals")
        show(lambda: Solutions.joined([*done, best_of_starts(found)]))

    for rows in np.array_split(np.arange(len(cases)), -(-len(cases) // size)):
        found = descend(
            model,
            cases.take(np.repeat(rows, len(starts))),
            np.tile(starts, (len(rows), 1)),
            watch,
            tolerance=_TOLERANCE,
            most_steps=_MOST_STEPS,
        )
        done.append(best_of_starts(found))
    return Solutions.joined(done)
