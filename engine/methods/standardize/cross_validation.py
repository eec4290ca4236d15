"""The paper's “moving check”: the penalty that best predicts each record from all the others.

A penalised least-squares fit without record i misses it by eᵢ/(1 − hᵢᵢ), so nothing is refitted.
For the chance of a catch, the same formula is applied to the last step of the iteration.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.methods.standardize.design import Design, NormalEquations
from engine.methods.standardize.regression import NORMAL, Family, regress
from engine.progress import Progress

_STEP = 0.5
_POWERS = np.arange(-3, 5 + _STEP, _STEP)
_PILOT_PENALTY = 1.0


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
        self._design, self._family, self._response = design, family, response
        self._equations, self._working = design.equations, response
        self._totals = design.totals(response)
        if family is not NORMAL:
            pilot = regress(design, family, response, _PILOT_PENALTY, progress).predictor
            scores, weights = family.derivatives(response, pilot)
            self._equations = NormalEquations(design, weights)
            self._working = pilot + scores / weights
            self._totals = design.totals(weights * self._working)
        # Nothing predicts a year's only record, as the years are not penalised.
        self._predictable = (design.year.counts > 1)[design.year.codes]

    def error(self, penalty: float) -> float:
        inverse = self._equations.inverse(penalty)
        residuals = self._working - self._design.predict(inverse.solve(self._totals))
        predicted = self._working - residuals / (1 - inverse.leverages())
        deviances = self._family.deviances(self._response, predicted)
        return float(deviances.mean(where=self._predictable))


def cross_validate(design: Design, family: Family, response: Floats, progress: Progress) -> Curve:
    check = LeaveOneOut(design, family, response, progress)
    errors = np.empty(len(_POWERS))
    for i, power in enumerate(_POWERS):
        progress.report(i / len(_POWERS), "Checking each penalty")
        errors[i] = check.error(10**power)
    least = int(np.argmin(np.nan_to_num(errors, nan=np.inf)))
    candidates = [(float(errors[least]), float(10 ** _POWERS[least]))]
    if 0 < least < len(errors) - 1:
        before, middle, after = errors[least - 1 : least + 2]
        if (bend := before - 2 * middle + after) > 0:
            vertex = float(10 ** (_POWERS[least] + _STEP * (before - after) / (2 * bend)))
            candidates.append((check.error(vertex), vertex))
    least_error, best = min(candidates)
    return Curve(10**_POWERS, errors, best, least_error)
