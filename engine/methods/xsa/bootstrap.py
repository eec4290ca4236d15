"""Refits XSA to resampled survey errors."""

import numpy as np

from engine.arrays import Floats
from engine.methods.xsa.model import Evidence
from engine.methods.xsa.solver import Solution, batches, step_matrix
from engine.progress import Progress

_MOST_ROUNDS = 200
_ROUNDS_WITH_LEAPS = 12
_TOLERANCE = 2e-3
_LONGEST_STEP = 1.0


def bootstrap(solution: Solution, count: int, seed: int, progress: Progress) -> Floats:
    """The states of the replicates that converged, centred on the best fit.

    Shrinkage would pull each replicate a second time, so only their spread is taken.
    """
    model = solution.model
    random = np.random.default_rng(seed)
    fitted = model.tuning.log_index - solution.last_round.calibration.residual
    log_index = fitted + _survey_errors(solution, count, random)
    f_error = _mean_f_errors(solution, count, random)
    population_error = random.standard_normal((count, len(model.population_shrinkage.cohorts)))
    matrix = step_matrix(model, solution.state, progress)
    states = np.tile(solution.state, (count, 1))
    moving = np.arange(count)
    for rounds in range(_MOST_ROUNDS):
        remaining = np.empty(len(moving))
        for part in batches(model, len(moving)):
            progress.report(1 - len(moving) / count, "Bootstrap")
            rows = moving[part]
            evidence = Evidence(log_index[rows], f_error[rows], population_error[rows])
            step = model.round(states[rows], evidence).state - states[rows]
            leap = step @ matrix
            remaining[part] = np.abs(leap).max(axis=1)
            # Far from the best fit its slopes mislead, and plain rounds are surer.
            move = leap if rounds < _ROUNDS_WITH_LEAPS else step
            states[rows] += move / np.abs(move / _LONGEST_STEP).max(axis=1, keepdims=True).clip(1)
        moving = moving[remaining > _TOLERANCE]
        if not len(moving):
            break
    states[moving] = np.nan
    states = states[np.isfinite(states).all(axis=1)]
    return states - np.median(states, axis=0) + solution.state if len(states) else states


def _survey_errors(solution: Solution, count: int, random: np.random.Generator) -> Floats:
    """Each year of a survey takes the residuals of another, so that its ages err together.

    An age that the other year lacks takes any residual of its own series.
    """
    model, calibration = solution.model, solution.last_round.calibration
    tuning, years = model.tuning, model.cohorts.years
    freedom = np.maximum(tuning.counts - 1 - tuning.has_power, 1)
    centred = (
        calibration.residual
        - (tuning.by_series.sum(calibration.residual) / tuning.counts)[tuning.series]
    )
    residuals = centred * np.sqrt(tuning.counts / freedom)[tuning.series]
    by_year = np.full((len(tuning.counts), years), np.nan)
    by_year[tuning.series, tuning.year] = residuals
    errors = np.empty((count, len(residuals)))
    for survey in np.unique(tuning.survey):
        own = tuning.survey == survey
        donors, first = np.unique(tuning.year[own], return_index=True)
        chances = tuning.taper[own][first]
        drawn = random.choice(donors, (count, years), p=chances / chances.sum())
        errors[:, own] = by_year[tuning.series[own], drawn[:, tuning.year[own]]]
    replicate, value = np.nonzero(np.isnan(errors))
    starts = np.cumsum(tuning.counts) - tuning.counts
    series = tuning.series[value]
    errors[replicate, value] = residuals[starts[series] + random.integers(tuning.counts[series])]
    return errors


def _mean_f_errors(solution: Solution, count: int, random: np.random.Generator) -> Floats:
    """How far F has in the past been from the means that shrinkage takes for it, by cohort."""
    model = solution.model
    cohorts, options = model.cohorts, model.options
    fishing = model.follow(solution.state).fishing[cohorts.cells]
    earlier = [
        fishing[max(y - options.shrinkage_years, 0) : y].mean(0) for y in range(1, len(fishing))
    ]
    over_years = _centred_logs(fishing[1:] / np.array(earlier))
    # The oldest age is itself shrunk, so the age before it stands in.
    younger = fishing[:, -2 - options.shrinkage_ages : -2].mean(axis=1)
    over_ages = _centred_logs(fishing[:, -2] / younger)
    return np.where(
        model.f_shrinkage.over_ages,
        random.choice(over_ages, (count, cohorts.count)),
        random.choice(over_years, count)[:, cohorts.last_age],
    )


def _centred_logs(ratios: Floats) -> Floats:
    known = np.isfinite(ratios) & (ratios > 0)
    logs = np.log(np.where(known, ratios, 1))
    return np.where(known, logs - logs.sum(axis=0) / known.sum(axis=0).clip(1), 0)
