"""How badly a solution fits each source of data.

A source's loss is the mean or the median of its squared log residuals. Surveys are noisier at some
ages than at others, so a survey's loss is the geometric mean of those of its ages. The total is the
geometric mean over all sources. Weighing by the number of values makes this, for squares, maximum
likelihood with a variance for each survey and age.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.age.common.data.arrays import Survey

FEWEST_SURVEY_VALUES = 3
# Added to a series' loss, so that a short one that fits by chance cannot outweigh the rest.
_LEAST_SURVEY_VARIANCE = 0.1**2
_LEAST_CATCH_LOSS = 1e-12
# For normal errors: the median square over the variance, and the standard errors of the mean
# square and the median square, as shares of themselves, times √n.
_MEDIAN_SQUARE = 0.455
_MEAN_ERROR, _MEDIAN_ERROR = 2**0.5, 2.33


@dataclass(frozen=True)
class Loss:
    by_median: bool

    def of_catch(self, residuals: Floats) -> Floats:
        """The log of the loss, from residuals by case and cell."""
        return np.log(self._middle(residuals**2) + _LEAST_CATCH_LOSS)

    def of_survey(self, survey: Survey, log_ratios: Floats) -> Floats:
        """The log of the loss, from ln(index/N) by case, year and age. ln q is their middle."""
        floor = _LEAST_SURVEY_VARIANCE * (_MEDIAN_SQUARE if self.by_median else 1)
        total = np.zeros(len(log_ratios))
        for part in tuning_parts(survey):
            ratios = log_ratios[:, np.isfinite(survey.index[:, part]), part]
            squares = (ratios - self._middle(ratios)[:, None]) ** 2
            total += ratios.shape[1] * np.log(self._middle(squares) + floor)
        return total / tuning_values(survey)

    def margin(self, values: float) -> float:
        """One standard error of the log loss. Closer fits than this cannot be told apart."""
        return float((_MEDIAN_ERROR if self.by_median else _MEAN_ERROR) / np.sqrt(values))

    def _middle(self, values: Floats) -> Floats:
        return np.asarray(np.median(values, axis=1) if self.by_median else values.mean(axis=1))


def tuning_parts(survey: Survey) -> Ints:
    return np.flatnonzero(np.isfinite(survey.index).sum(axis=0) >= FEWEST_SURVEY_VALUES)


def tuning_values(survey: Survey) -> int:
    return int(np.isfinite(survey.index[:, tuning_parts(survey)]).sum())
