"""The regression and its bootstrap, in one batch. Replicate 0 is the fit to the data."""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Mask
from engine.errors import NoSolution
from engine.methods.catch_curve.series import Series
from engine.result import INTERVAL_QUANTILES, Estimate
from engine.settings import Number
from engine.table_spec import Range

BOOTSTRAP = Number(
    name="bootstrap",
    label="Bootstrap replicates",
    help="How many resamplings of the years the intervals rest on. 0 gives no intervals.",
    default=2000,
    valid=Range(0, 20_000, whole=True),
    advanced=True,
)
_SINGULAR_BELOW = 1e-12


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
        tiny = 1e-40
        return CatchCurve(
            np.maximum(self.intercept, tiny),
            np.maximum(self.decline_slope, tiny),
            np.minimum(self.effort_slope, -tiny),
        )


def resample_years(count: int, replicates: int, seed: int) -> Floats:
    """How often each year counts in each replicate: once in replicate 0.

    Neighbouring years share catch rates, so they are drawn in blocks, around a circle.
    """
    block = max(round(count ** (1 / 3)), 2)
    starts = np.random.default_rng(seed).integers(count, size=(replicates, -(-count // block), 1))
    drawn = (starts + np.arange(block)).reshape(replicates, starts.shape[1] * block)[:, :count]
    cells = drawn % count + count * np.arange(replicates)[:, None]
    counts = np.bincount(cells.ravel(), minlength=replicates * count).reshape(replicates, count)
    return np.vstack([np.ones(count), counts])


def regress(series: Series, response: Floats, weights: Floats, level: Floats) -> CatchCurve:
    """The slopes are those of `response`. The intercept makes the residuals of `level` average 0.

    Replicates that drew too few distinct years for a regression are drawn in vain, and dropped.
    """
    scale = series.effort.mean()
    share = weights / weights.sum(axis=1, keepdims=True)
    decline, effort = series.decline, series.effort / scale

    def covariance(a: Floats, b: Floats) -> Floats:
        a, b = a - a.mean(), b - b.mean()
        return share @ (a * b) - (share @ a) * (share @ b)

    ll, lx, xx = (
        covariance(decline, decline),
        covariance(decline, effort),
        covariance(effort, effort),
    )
    ly, xy = covariance(decline, response), covariance(effort, response)
    determinant = ll * xx - lx**2
    solvable = determinant > _SINGULAR_BELOW * ll[0] * xx[0]
    if not solvable[0]:
        raise NoSolution(
            "Effort and the change in catch rate move exactly together, so their effects cannot "
            "be told apart. Add more years, or try the Production method."
        )
    decline_slope = (xx * ly - lx * xy)[solvable] / determinant[solvable]
    effort_slope = (ll * xy - lx * ly)[solvable] / determinant[solvable]
    share = share[solvable]
    intercept = share @ level - decline_slope * (share @ decline) - effort_slope * (share @ effort)
    return CatchCurve(intercept, decline_slope, effort_slope / scale)


def interval(replicates: Floats) -> tuple[Floats, Floats]:
    """The 90% interval over the first axis. An end at the edge of the possible is 0 or infinite."""
    point = replicates[0]
    if len(replicates) < 2:
        return point * math.nan, point * math.nan
    ordered = np.sort(replicates[1:], axis=0)
    low, high = (ordered[round(share * (len(ordered) - 1))] for share in INTERVAL_QUANTILES)
    edge = 1e9
    return (
        np.where(np.abs(low) < np.abs(point) / edge, 0.0, low),
        np.where(high > np.abs(point) * edge, math.inf, high),
    )


def estimate(
    name: str, label: str, replicates: Floats, unit: str = "", headline: bool = False
) -> Estimate:
    low, high = interval(replicates)
    return Estimate(
        name, label, float(replicates[0]), unit, float(low), float(high), headline=headline
    )
