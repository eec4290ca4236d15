"""The second step, for every replicate of the first."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.regression.common.data import FEWEST_INNER_YEARS, Series
from engine.methods.regression.common.model import CatchCurve


@dataclass(frozen=True)
class SecondStep:
    """By replicate and year: aₜ, and the mean and "C.V." of a from that year to the last.

    `first` is where each replicate's steadiest run starts, and `capacity` its K.
    """

    relative_biomass: Floats
    running_mean: Floats
    running_cv: Floats
    first: Ints
    capacity: Floats


def second_step(series: Series, curve: CatchCurve) -> SecondStep:
    """aₜ = 1 + Lₜ/r − qXₜ/r, and K = (A₁/q) / mean a over the run of years with the least C.V.

    The paper's "C.V." is the standard error of the mean over the mean, sd/(mean·√n).
    """
    a = curve.fitted(series) / curve.intercept[:, None]
    count = np.arange(a.shape[1], 0, -1)
    mean = _sums_to_the_end(a) / count
    squares = np.maximum(_sums_to_the_end(a**2) - count * mean**2, 0)
    cv = np.sqrt(squares / np.where(count > 1, count - 1, np.nan) / count) / mean
    first = np.argmin(np.where((count >= FEWEST_INNER_YEARS) & (mean > 0), cv, np.inf), axis=1)
    steady = mean[np.arange(len(a)), first]
    return SecondStep(a, mean, cv, first, np.where(steady > 0, curve.capacity / steady, np.inf))


def _sums_to_the_end(values: Floats) -> Floats:
    return np.cumsum(values[:, ::-1], axis=1)[:, ::-1]
