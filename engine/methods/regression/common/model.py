"""The regression and its bootstrap, in one batch. Replicate 0 is the fit to the data."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.errors import NoSolution
from engine.core.result import Estimate
from engine.core.settings import Settings
from engine.methods.regression.common.data import Series
from engine.numerics.draws import INTERVAL_QUANTILES
from engine.text.message import _

_SINGULAR_BELOW = 1e-12
_TINY = 1e-20


@dataclass(frozen=True)
class CatchCurve:
    """U = A₁ + A₂L + A₃X, where A₁ = qK, A₂ = qK/r and A₃ = −q²K/r; each is by replicate."""

    intercept: Floats
    decline_slope: Floats
    effort_slope: Floats

    @property
    def r(self) -> Floats:
        return self.intercept / self.decline_slope

    @property
    def q(self) -> Floats:
        return -self.effort_slope / self.decline_slope

    @property
    def capacity(self) -> Floats:
        return self.intercept / self.q

    @property
    def msy(self) -> Floats:
        return self.r * self.capacity / 4

    @property
    def is_possible(self) -> Mask:
        return (self.r > 0) & (self.q > 0) & (self.intercept > 0)

    def point(self) -> "CatchCurve":
        """The fit to the data, without the bootstrap."""
        return CatchCurve(self.intercept[:1], self.decline_slope[:1], self.effort_slope[:1])

    def fitted(self, series: Series) -> Floats:
        """By replicate and year."""
        return (
            self.intercept[:, None]
            + self.decline_slope[:, None] * series.decline
            + self.effort_slope[:, None] * series.effort
        )

    def within_limits(self) -> "CatchCurve":
        """Moves each impossible replicate to the edge that it crossed.

        As A₂ falls to zero, r and q grow without limit, and then turn negative. Such a replicate
        belongs in the upper tail of r, not in the lower. So does K when A₃ rises to zero.
        """
        return CatchCurve(
            np.maximum(self.intercept, _TINY * self.intercept[0]),
            np.maximum(self.decline_slope, _TINY * self.decline_slope[0]),
            np.minimum(self.effort_slope, _TINY**2 * self.effort_slope[0]),
        )


def resample_years(count: int, replicates: int, seed: int) -> Floats:
    """Each year's share of each replicate. In replicate 0 they are equal.

    Neighbouring years share catch rates, so they are drawn in blocks, around a circle.
    """
    block = max(round(count ** (1 / 3)), 2)
    starts = np.random.default_rng(seed).integers(count, size=(replicates, -(-count // block), 1))
    drawn = (starts + np.arange(block)).reshape(replicates, starts.shape[1] * block)[:, :count]
    cells = drawn % count + count * np.arange(replicates)[:, None]
    counts = np.bincount(cells.ravel(), minlength=replicates * count).reshape(replicates, count)
    return np.vstack([np.ones(count), counts], dtype=float) / count


def regress(series: Series, response: Floats, shares: Floats) -> CatchCurve:
    """The slopes are those of `response`. The intercept makes the residuals of U average zero."""
    decline_slope, effort_slope = _slopes(response, series.decline, series.effort, shares)
    if np.isnan(decline_slope[0]):
        raise NoSolution(
            _(
                "Effort and the change in catch rate move exactly together, so their effects "
                "cannot be told apart. Add more years, or try the Production method."
            )
        )
    rate, decline, effort = _means(series, shares)
    intercept = rate - decline_slope * decline - effort_slope * effort
    return CatchCurve(intercept, decline_slope, effort_slope)


def regress_in_reverse(series: Series, shares: Floats) -> CatchCurve:
    """The same equation, fitted as L = −r + (r/qK)·U + qX.

    Noise in the catch rates makes up much of the variation in L. That shrinks A₂, and so inflates
    r and q, when L is a regressor, but does little harm when it is the response.
    """
    crowding, q = _slopes(series.decline, series.rate, series.effort, shares)
    rate, decline, effort = _means(series, shares)
    r = crowding * rate + q * effort - decline
    return CatchCurve(r / crowding, 1 / crowding, -q / crowding)


def evenly(series: Series) -> Floats:
    """The shares of the fit to the data, with no replicates."""
    return np.full((1, len(series.inner)), 1 / len(series.inner))


def bootstrap(series: Series, response: Floats, settings: Settings) -> CatchCurve:
    """The fit, then its replicates, of which every second one is regressed in reverse.

    With errors in the variables the truth tends to lie between the two directions, and an interval
    from the paper's direction alone seldom holds it. A replicate is dropped if it drew too few
    distinct years for a regression, or if in reverse it gives a stock that cannot be.
    """
    shares = resample_years(len(series.inner), settings["bootstrap"], settings["seed"])
    coefficients = np.empty((3, len(shares)))
    coefficients[:, ::2] = astuple(regress(series, response, shares[::2]))
    reverse = regress_in_reverse(series, shares[1::2])
    coefficients[:, 1::2] = np.where(reverse.is_possible, astuple(reverse), np.nan)
    return CatchCurve(*coefficients[:, np.isfinite(coefficients).all(axis=0)])


def _means(series: Series, shares: Floats) -> Floats:
    return np.array([series.rate, series.decline, series.effort]) @ shares.T


def _slopes(y: Floats, a: Floats, b: Floats, shares: Floats) -> Floats:
    """Of y on a and b, with each row of weights. NaN where a and b cannot be told apart."""
    y, a, b = (values - values.mean() for values in (y, a, b))
    least = _SINGULAR_BELOW * a.var() * b.var()
    moments = np.array([y, a, b, a * a, a * b, b * b, a * y, b * y]) @ shares.T
    y, a, b = moments[:3]
    aa, ab, bb, ay, by = moments[3:] - np.array([a * a, a * b, b * b, a * y, b * y])
    determinant = aa * bb - ab**2
    slopes = np.array([bb * ay - ab * by, aa * by - ab * ay])
    return slopes / np.where(determinant > least, determinant, np.nan)


def interval(replicates: Floats) -> tuple[float, float]:
    """The 90% interval. An end at the edge of the possible is 0 or infinite."""
    point = replicates[0]
    if len(replicates) < 2:
        return math.nan, math.nan
    ordered = np.sort(replicates[1:])
    low, high = (ordered[round(share * (len(ordered) - 1))] for share in INTERVAL_QUANTILES)
    edge = 1e9
    return (
        0.0 if abs(low) < abs(point) / edge else float(low),
        math.inf if high > abs(point) * edge else float(high),
    )


def estimate(
    name: str, label: str, replicates: Floats, unit: str = "", headline: bool = False
) -> Estimate:
    low, high = interval(replicates)
    return Estimate(name, label, float(replicates[0]), unit, low, high, headline=headline)
