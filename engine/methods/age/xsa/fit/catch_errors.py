"""Measures the sampling error of the catch at age from the catch itself."""

import numpy as np

from engine.core.arrays import Floats
from engine.methods.age.common.data.arrays import CohortData

_SMALL, _USUAL = 0.1, 0.2
# More scatter than this comes from real changes in fishing, as it often does at the youngest age.
_LARGEST = 0.5
_FEWEST_RATIOS = 5
_SD_OVER_MEDIAN_DEVIATION = 1.4826
_SWEEPS = 3


def catch_errors(data: CohortData) -> Floats:
    """The standard error of the log catch at each age.

    A cohort's size cancels from ln(C[y + 1, a + 1]/C[y, a]). Once means by year and by age are
    taken out, what is left has the variance of two catches. An age is in two such ratios, and goes
    by the less noisy one, so that a noisy neighbour does not inflate its error.
    """
    logs = np.ma.log(np.ma.masked_invalid(data.catch[:, : data.true_ages]))
    ratios = logs[1:, 1:] - logs[:-1, :-1]
    ratios[ratios.count(axis=1) < 2] = np.ma.masked
    by_pair = np.ones(ratios.shape[1])
    for _ in range(_SWEEPS):
        # A noisy age must not set the year's mean.
        weights = np.ma.array(np.ones(ratios.shape) / (by_pair**2 + _SMALL**2), mask=ratios.mask)
        shares = weights / weights.sum(axis=1, keepdims=True)
        ratios = ratios - ratios.mean(axis=0)
        ratios = ratios - (shares * ratios).sum(axis=1, keepdims=True)
        deviations = np.ma.abs(ratios) / np.ma.sqrt(2 * (1 - shares))
        by_pair = np.array([_spread(pair.compressed()) for pair in deviations.T])
    by_age = np.minimum(np.append(by_pair, np.inf), np.append(np.inf, by_pair))
    errors: Floats = np.pad(by_age, (0, int(data.plus_group)), "edge").clip(max=_LARGEST)
    return errors


def _spread(deviations: Floats) -> float:
    if len(deviations) < _FEWEST_RATIOS:
        return _USUAL
    return _SD_OVER_MEDIAN_DEVIATION * float(np.median(deviations))
