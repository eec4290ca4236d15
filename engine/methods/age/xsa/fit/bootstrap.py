"""Refits XSA to surveys and catches with fresh sampling errors."""

from collections.abc import Callable

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.progress import Progress
from engine.methods.age.common.model.population import Population
from engine.methods.age.xsa.fit.catch_errors import catch_errors
from engine.methods.age.xsa.fit.iteration import Solution, batches, step_matrix
from engine.methods.age.xsa.model.equations import Evidence
from engine.text.message import _

_MOST_ROUNDS = 200
_NEWTON_ROUNDS = 24
_ANDERSON_MEMORY = 5
_TOLERANCE = 2e-3
_LONGEST_STEP = 1.0


def bootstrap(solution: Solution, count: int, seed: int, progress: Progress) -> Population | None:
    """The replicates that converged, if any did, centred on the best fit.

    Shrinkage would pull each replicate a second time, so only their spread is taken.
    """
    if not count:
        return None
    model = solution.model
    random = np.random.default_rng(seed)
    fitted = model.tuning.log_index - solution.last_round.calibration.residual
    log_index = fitted + _survey_errors(solution, count, random)
    f_error = _mean_f_errors(solution, count, random)
    population_error = random.standard_normal((count, len(model.population_shrinkage.cohorts)))
    spread, observed = catch_errors(model.data), model.data.catch
    catch = observed * random.lognormal(-(spread**2) / 2, spread, (count, *observed.shape))
    by_cell = model.cohorts.by_cell(np.nan_to_num(catch))
    matrix = step_matrix(model, solution.state, progress)

    def steps(states: Floats, rows: Ints) -> Floats:
        after = np.empty_like(states)
        for part in batches(model, len(rows)):
            progress.report(1 - len(rows) / count, _("Bootstrap"))
            own = rows[part]
            evidence = Evidence(log_index[own], by_cell[own], f_error[own], population_error[own])
            after[part] = model.round(states[part], evidence).state
        return after - states

    states = _fixed_points(np.tile(solution.state, (count, 1)), steps, matrix)
    solved = np.isfinite(states).all(axis=1)
    if not solved.any():
        return None
    centred = states[solved] - np.median(states[solved], axis=0) + solution.state
    return model.population(centred, catch[solved])


def _fixed_points(start: Floats, steps: Callable[[Floats, Ints], Floats], matrix: Floats) -> Floats:
    """The states that a round leaves as they are, or NaN for a replicate that finds none."""
    found = np.full_like(start, np.nan)
    rows, states = np.arange(len(start)), start
    past = np.empty((2, len(start), 0, start.shape[1]))
    for rounds in range(_MOST_ROUNDS):
        step = steps(states, rows)
        newton_step = step @ matrix
        length = np.abs(newton_step).max(axis=1)
        is_done, is_moving = length <= _TOLERANCE, np.isfinite(length) & (length > _TOLERANCE)
        found[rows[is_done]] = (states + newton_step)[is_done]
        if not is_moving.any():
            break
        rows, states = rows[is_moving], states[is_moving]
        # If Newton steps have not converged by now, XSA's own iteration is more reliable.
        move = step[is_moving]
        if rounds < _NEWTON_ROUNDS:
            latest = np.stack([newton_step[is_moving], states + newton_step[is_moving]])[:, :, None]
            past = np.concatenate([past[:, is_moving], latest], axis=2)[:, :, -_ANDERSON_MEMORY:]
            move = _anderson_target(*past) - states
        states = states + move / np.abs(move / _LONGEST_STEP).max(axis=1, keepdims=True).clip(1)
    return found


def _anderson_target(newton_steps: Floats, targets: Floats) -> Floats:
    """Anderson's acceleration: the mix of the last rounds whose Newton steps best cancel.

    All the replicates use the Jacobian of the best fit, and this corrects for that.
    """
    changes, shifts = (one[:, -1:] - one[:, :-1] for one in (newton_steps, targets))
    normal = changes @ changes.swapaxes(1, 2)
    ridge = 1e-8 * np.trace(normal, axis1=1, axis2=2)[:, None, None] + 1e-30
    mix = np.linalg.solve(
        normal + ridge * np.eye(normal.shape[1]), changes @ newton_steps[:, -1, :, None]
    )
    return targets[:, -1] - (mix * shifts).sum(axis=1)


def _survey_errors(solution: Solution, count: int, random: np.random.Generator) -> Floats:
    """Each year of a survey takes the residuals of another, so that its ages stay correlated.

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
    # The oldest age is itself shrunk, so the age before it is used.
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
