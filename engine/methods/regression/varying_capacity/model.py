"""The conversion factor δ, the yearly carrying capacity and its extrapolation to no fishing."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Polynomial

from engine.core.arrays import Floats
from engine.methods.regression.common.data import Series
from engine.methods.regression.common.model import CatchCurve


def with_delta(curve: CatchCurve, delta: float | Floats) -> CatchCurve:
    """U = qK[1 + (ln δ + L)/r − qX/r] (equation 16).

    δ only moves the intercept: qK = A₁ − A₂ ln δ, so r = r₁ − ln δ and K = K₁·r/r₁, and the fitted
    catch rates are the same for every δ.
    """
    return replace(curve, intercept=curve.intercept - curve.decline_slope * np.log(delta))


def yearly_capacity(series: Series, curve: CatchCurve, converted: CatchCurve) -> Floats:
    """Kₜ = Uₜ / (q[1 + (ln δ + Lₜ)/r − qXₜ/r]) (equation 20), which is K·Uₜ over the fitted Uₜ."""
    return converted.capacity[0] * series.rate / curve.point().fitted(series)[0]


def iterate_delta(series: Series, start: float, rounds: int) -> Floats:
    """The paper's ten steps: δ after each round, beginning with `start`.

    Fit equation 15 with δ, regress Z = U/(qK) on L and X (equation 17), and read the next δ from
    that intercept, which is 1 + (ln δ)/r. The inner loop on q ends at once, since q′ = q.
    """
    design = np.column_stack([np.ones(len(series.inner)), series.decline, series.effort])
    design[:, 2] /= series.effort.mean()
    least_squares = np.linalg.pinv(design)
    deltas = [start]
    for _ in range(rounds):
        shifted = design + np.array([0, math.log(deltas[-1]), 0])
        z = series.rate / np.linalg.lstsq(shifted, series.rate, rcond=None)[0][0]
        intercept, decline_slope, _ = least_squares @ z
        deltas.append(np.exp((intercept - 1) / decline_slope))
    return np.array(deltas)


@dataclass(frozen=True)
class Extrapolation:
    """Yearly K as a quadratic in F, as the paper has it, and as a straight line."""

    quadratic: Polynomial
    line: Polynomial
    correlation: float


def extrapolate(fishing: Floats, capacity: Floats) -> Extrapolation:
    # With effort at only two levels a quadratic is not determined.
    degree = min(2, len(np.unique(fishing)) - 1)
    quadratic, line = (Polynomial.fit(fishing, capacity, order) for order in (degree, 1))
    return Extrapolation(quadratic, line, float(np.corrcoef(capacity, quadratic(fishing))[0, 1]))
