"""The paper's “moving check”: the penalty that best predicts each record from all the others.

A penalised least-squares fit without record i misses it by eᵢ/(1 − hᵢᵢ), so nothing is refitted.
For the chance of a catch, the same formula is applied to the last step of the iteration, and is
then a close approximation.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.methods.catch_rates.model.design import Design
from engine.methods.catch_rates.model.regression import Family, regress
from engine.text.message import _

_STEP = 0.5
_POWERS = np.arange(-3, 5 + _STEP, _STEP)
_REFINEMENTS = 3


@dataclass(frozen=True)
class Curve:
    """The mean leave-one-out deviance at each penalty, and the penalty at which it is least."""

    penalties: Floats
    errors: Floats
    best: float
    least_error: float


class LeaveOneOut:
    def __init__(
        self, design: Design, family: Family, response: Floats, progress: Progress
    ) -> None:
        self._problem, self._progress = (design, family, response), progress
        self._latest: Floats | None = None
        # Nothing predicts a year's only record, as the years are not penalised.
        self._predictable = (design.year.counts > 1)[design.year.codes]

    def error(self, penalty: float) -> float:
        fit = regress(*self._problem, penalty, self._progress, start=self._latest)
        self._latest = fit.solution
        scores, weights = fit.family.derivatives(fit.response, fit.predictor)
        predicted = fit.predictor - scores / weights * fit.leverages / (1 - fit.leverages)
        error = float(fit.family.deviances(fit.response, predicted).mean(where=self._predictable))
        return error if np.isfinite(error) else np.inf


def cross_validate(design: Design, family: Family, response: Floats, progress: Progress) -> Curve:
    check = LeaveOneOut(design, family, response, progress)
    errors: dict[float, float] = {}

    def least_with(powers: Iterable[float]) -> float:
        for power in powers:
            progress.report(
                len(errors) / (len(_POWERS) + 2 * _REFINEMENTS), _("Trying each penalty")
            )
            errors[power] = check.error(10**power)
        return min(errors, key=errors.__getitem__)

    best = least_with(_POWERS[::-1].tolist())
    if _POWERS[0] < best < _POWERS[-1]:
        for step in _STEP / 2 ** np.arange(1, _REFINEMENTS + 1):
            best = least_with((best - step, best + step))
    powers = np.array(sorted(power for power in errors if errors[power] < np.inf))
    return Curve(
        10**powers, np.array([errors[one] for one in powers]), float(10**best), errors[best]
    )
