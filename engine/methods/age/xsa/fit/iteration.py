"""Iterates XSA to its fixed point."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import InputError, NoSolution, Place, Problem
from engine.core.progress import Progress
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Catchability, Fit
from engine.methods.age.xsa.model.equations import Model, Round
from engine.methods.age.xsa.model.tuning import FEWEST_VALUES
from engine.methods.age.xsa.settings import Options
from engine.numerics.batches import chunks
from engine.text.message import _
from engine.text.wording import sentences

MOST_ROUNDS = 3000
_TOLERANCE = 1e-9
_ROUNDS_BETWEEN_LEAPS = 20
_LONGEST_NEWTON_STEP = 0.3
_NUDGE = 1e-6
_VALUES_AT_ONCE = 60_000
# With F this low in every year, the catches say nothing of the size of the stock.
_LEAST_TELLING_F = 1e-3

ADVICE = _(
    "Try a younger plus group, a lower age for “Catchability level from”, or a lower “Shrinkage "
    "error”."
)


@dataclass(frozen=True)
class Solution:
    """`change` is the most that one more round would alter the log of any cohort's survivors."""

    model: Model
    state: Floats
    last_round: Round
    rounds: int
    change: float

    @property
    def converged(self) -> bool:
        return self.change < _TOLERANCE

    def fit(self) -> Fit:
        data, tuning, found = self.model.data, self.model.tuning, self.last_round.calibration
        log_q, power = np.full((2, len(data.surveys), len(data.ages)), np.nan)
        log_q[tuning.series_survey, tuning.series_age] = found.log_q
        power[tuning.series_survey, tuning.series_age] = found.power
        catchability = tuple(map(Catchability, log_q, power))
        return Fit(self.model.population(self.state, data.catch), catchability)


def fit_xsa(
    data: CohortData, options: Options | None = None, progress: Progress | None = None
) -> Fit:
    """XSA's estimate of the stock, for other methods to compare with.

    Raises InputError if there is no survey by age, and NoSolution if it does not converge.
    """
    solution = solve(tuned_model(data, options or Options()), progress or Progress())
    if not solution.converged:
        raise NoSolution(
            sentences(
                _("XSA did not converge in {most_rounds:,} rounds.", most_rounds=MOST_ROUNDS),
                ADVICE,
            )
        )
    # Indices of biomass have no catchability here, which leaves them without predictions.
    fit = solution.fit()
    found = iter(fit.catchability or ())
    unused = Catchability(np.array([np.nan]))
    every = tuple(next(found) if one.kind == "numbers" else unused for one in data.surveys)
    return replace(fit, catchability=every)


def tuned_model(data: CohortData, options: Options) -> Model:
    """The model for the surveys by age, of which there must be one."""
    by_age = tuple(survey for survey in data.surveys if survey.kind == "numbers")
    model = Model(replace(data, surveys=by_age), options) if by_age else None
    if model is None:
        text = _(
            "XSA needs a survey or a fleet's catch rates by age, and there is none. Add one to "
            "the table Surveys, or use Separable VPA, which can work from the catches alone."
        )
    elif not len(model.tuning.series):
        text = _(
            "XSA needs at least {fewest_values} years of a survey at one age, and has too few.",
            fewest_values=FEWEST_VALUES,
        )
        if options.taper_years:
            text = sentences(
                text,
                _(
                    "The taper leaves only the last {taper_years} years.",
                    taper_years=options.taper_years,
                ),
            )
    else:
        return model
    raise InputError(Problem(text, Place("surveys")))


def solve(model: Model, progress: Progress) -> Solution:
    """Plain rounds find the fixed point that XSA is drawn to. Newton steps hasten the end."""
    state = model.start()
    for rounds in range(1, MOST_ROUNDS + 1):
        latest = model.round(state, model.evidence)
        step = latest.state - state
        change = float(np.abs(step).max())
        if change < _TOLERANCE or not np.isfinite(change) or rounds == MOST_ROUNDS:
            break
        if rounds % _ROUNDS_BETWEEN_LEAPS == 0:
            progress.report(rounds / MOST_ROUNDS, _("Round {rounds}", rounds=rounds))
            _require_fishing(model, state)
            state = _leap(model, state, step, progress)
        else:
            state = latest.state
    _require_fishing(model, state + step)
    return Solution(model, state, latest, rounds, change)


def step_matrix(model: Model, state: Floats, progress: Progress) -> Floats:
    """Turns the step of one round into the step to the fixed point: (I − J)⁻¹, for rows."""
    identity = np.eye(len(state))
    nudged = []
    for part in batches(model, len(state)):
        progress.check()
        nudged.append(model.round(state + _NUDGE * identity[part], model.evidence).state)
    jacobian = (np.concatenate(nudged) - model.round(state, model.evidence).state) / _NUDGE
    try:
        return np.linalg.inv(identity - jacobian)
    except np.linalg.LinAlgError:
        return identity


def batches(model: Model, count: int) -> list[slice]:
    return chunks(count, _VALUES_AT_ONCE // (len(model.tuning.cell) + model.cohorts.catch.size))


def _leap(model: Model, state: Floats, step: Floats, progress: Progress) -> Floats:
    """Newton's steps, for as long as they are short, go the way of the rounds, and help."""
    matrix = step_matrix(model, state, progress)
    while np.abs(step).max() >= _TOLERANCE:
        newton_step = step @ matrix
        if not (np.abs(newton_step).max() < _LONGEST_NEWTON_STEP and newton_step @ step > 0):
            break
        next_step = model.round(state + newton_step, model.evidence).state - (state + newton_step)
        if not np.abs(next_step).max() < np.abs(step).max() / 2:
            break
        state, step = state + newton_step, next_step
    return state + step


def _require_fishing(model: Model, state: Floats) -> None:
    fishing = model.follow(state).fishing[model.cohorts.cells]
    if not (np.isfinite(state).all() and np.median(fishing[fishing > 0]) > _LEAST_TELLING_F):
        raise NoSolution(
            sentences(
                _(
                    "XSA found no solution: with each round, the stock moves further towards an "
                    "impossible size. The surveys and the catches may disagree."
                ),
                ADVICE,
            )
        )
