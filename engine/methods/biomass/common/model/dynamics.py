"""One year in the life of a batch of stocks, in discrete or in continuous time.

Biomass is x = ln(B/K) and catch is a share of K. A catch that would need more than `most_fishing`
is not taken in full, so that biomass stays positive whatever is asked.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import Floats
from engine.methods.biomass.common.model.curve import Curve

MOST_FISHING = 5.0
_LEAST_LOG_DEPLETION = -20.0
# A stock far above K shrinks by no more than this factor in a year without fishing.
_LEAST_RENEWAL = 0.01

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(4)
_TIMES, _TIME_WEIGHTS = np.append((_NODES + 1) / 2, 1.0), np.append(_NODE_WEIGHTS / 2, 0.0)
_MOST_NEWTON_STEPS = 12
_LAST_NEWTON_STEP = 1e-5


class Year(NamedTuple):
    """x at the year's end, the fishing pressure, and the catch that it took."""

    end: Floats
    fishing: Floats
    taken: Floats


class YearDerivatives(NamedTuple):
    """Derivatives by the starting x, ln K, ln r and, if asked for, m, along the first axis.

    They are those of the final x, of x for the year's mean biomass, and of ln(catch asked/taken).
    """

    end: Floats
    mean: Floats
    shortfall: Floats


@dataclass(frozen=True)
class Discrete:
    """B₊₁ = B + production(B) − C. Fishing pressure is the harvest rate C/B."""

    most_fishing: float = MOST_FISHING

    def under_catch(self, curve: Curve, start: Floats, catch: Floats) -> Year:
        biomass = np.exp(start)
        available = biomass * np.maximum(1 + curve.growth(start), _LEAST_RENEWAL)
        taken = np.minimum(catch, available * -np.expm1(-self.most_fishing))
        end = np.maximum(np.log(available - taken), _LEAST_LOG_DEPLETION)
        return Year(end, taken / biomass, taken)

    def under_fishing(self, curve: Curve, start: Floats, fishing: Floats) -> Year:
        return self.under_catch(curve, start, fishing * np.exp(start))

    def log_mean(self, curve: Curve, start: Floats, year: Year) -> Floats:
        return (start + year.end) / 2

    def derivatives(
        self, curve: Curve, start: Floats, year: Year, short: Floats, shape_m: bool
    ) -> YearDerivatives:
        growth = curve.growth(start)
        slope = curve.growth_slope(growth)
        by_shape = [(slope * start - growth) / curve.shape_m] if shape_m else []
        renewal = 1 + growth
        of_available = np.stack([slope, np.zeros_like(start), growth, *by_shape])
        of_available *= (renewal > _LEAST_RENEWAL) / np.maximum(renewal, _LEAST_RENEWAL)
        of_available[0] += 1
        taken_per_left = year.taken * np.exp(-year.end) * (short == 0)
        end = of_available * (1 + taken_per_left)
        end[1] = taken_per_left
        end *= year.end > _LEAST_LOG_DEPLETION
        mean = end / 2
        mean[0] += 0.5
        of_available[1] = 1
        return YearDerivatives(end, mean, -of_available * (short > 0))


@dataclass(frozen=True)
class Continuous:
    """dB/dt = production(B) − F·B, with F constant within the year (Prager 1994).

    In y = (P⁻ᵐ − 1)/m this is the linear dy/dt = F − a·y, with a = r − m·F, and so has a closed
    solution for every shape. The catch is F times the mean biomass, found by Gaussian quadrature.
    """

    most_fishing: float = MOST_FISHING

    def under_catch(self, curve: Curve, start: Floats, catch: Floats) -> Year:
        """Catch is concave in F, so Newton's method finds the least F that takes it."""
        origin = np.expm1(-curve.shape_m * start) / curve.shape_m
        rate = catch * np.exp(-start)
        net_growth = (curve.growth(start) - rate) / (2 + 0.6 * curve.r)
        fishing = np.minimum(rate * np.exp(-np.maximum(net_growth, -0.3)), self.most_fishing)
        for _ in range(_MOST_NEWTON_STEPS):
            path = _Path(curve, origin, fishing)
            biomass, by_fishing = np.exp(path.x), path.by_fishing()
            mean = _over_year(biomass)
            slope = np.maximum(mean + fishing * _over_year(biomass * by_fishing), 1e-30)
            wanted = fishing + (catch - fishing * mean) / slope
            step = np.minimum(np.maximum(wanted, 0), self.most_fishing) - fishing
            fishing = fishing + step
            if not (np.abs(step) > _LAST_NEWTON_STEP).any():
                break
        end = np.maximum(path.x[-1] + by_fishing[-1] * step, _LEAST_LOG_DEPLETION)
        is_short = fishing >= self.most_fishing * (1 - 1e-12)
        return Year(end, fishing, np.where(is_short, np.minimum(fishing * mean, catch), catch))

    def under_fishing(self, curve: Curve, start: Floats, fishing: Floats) -> Year:
        x = _Path.starting(curve, start, fishing).x
        end = np.maximum(x[-1], _LEAST_LOG_DEPLETION)
        return Year(end, fishing + np.zeros_like(end), fishing * _over_year(np.exp(x)))

    def log_mean(self, curve: Curve, start: Floats, year: Year) -> Floats:
        if (year.fishing > 0).all():
            return np.log(year.taken / year.fishing)
        return np.log(_over_year(np.exp(_Path.starting(curve, start, year.fishing).x)))

    def derivatives(
        self, curve: Curve, start: Floats, year: Year, short: Floats, shape_m: bool
    ) -> YearDerivatives:
        fishing = year.fishing
        path = _Path.starting(curve, start, fishing)
        share = np.exp(path.x)
        share /= _over_year(share)
        by_start = path.decay * (1 + curve.shape_m * path.origin) / path.z
        by_rate = -path.y_by_rate / path.z
        partials = [path.by_fishing(), by_start, by_rate * curve.r]
        if shape_m:
            undone = by_start * (start + path.origin / (1 + curve.shape_m * path.origin))
            partials.append((undone - path.y / path.z - path.x) / curve.shape_m - by_rate * fishing)
        # With F held, K has no part in the year.
        end_by_fishing, *ends = (partial[-1] for partial in partials)
        mean_by_fishing, *means = (_over_year(share * partial) for partial in partials)
        end = np.stack([ends[0], np.zeros_like(start), *ends[1:]])
        mean = np.stack([means[0], np.zeros_like(start), *means[1:]])
        # F then moves so as to keep ln F + ln(mean biomass) at ln C − ln K.
        missed = -mean
        missed[1] = -1
        of_fishing = missed * (fishing * (short == 0) / (1 + fishing * mean_by_fishing))
        end += end_by_fishing * of_fishing
        end *= year.end > _LEAST_LOG_DEPLETION
        return YearDerivatives(end, mean + mean_by_fishing * of_fishing, missed * (short > 0))


Dynamics = Discrete | Continuous


class _Path:
    """The continuous model at the quadrature's times and the year's end, along the first axis."""

    def __init__(self, curve: Curve, origin: Floats, fishing: Floats) -> None:
        self.shape_m, self.origin = curve.shape_m, origin
        times = _TIMES.reshape(-1, *[1] * origin.ndim)
        rate = curve.r - curve.shape_m * fishing
        rate += (rate == 0) * 1e-9
        fall = np.expm1(times * -rate)
        self.decay, self.elapsed = fall + 1, fall / -rate
        self.y = origin * self.decay + fishing * self.elapsed
        level = fishing / rate
        self.y_by_rate = (level - origin) * times * self.decay - level * self.elapsed
        bent = curve.shape_m * self.y
        self.z, self.x = bent + 1, np.log1p(bent) / -curve.shape_m

    @staticmethod
    def starting(curve: Curve, start: Floats, fishing: Floats) -> _Path:
        return _Path(curve, np.expm1(-curve.shape_m * start) / curve.shape_m, fishing)

    def by_fishing(self) -> Floats:
        return (self.shape_m * self.y_by_rate - self.elapsed) / self.z


def _over_year(values: Floats) -> Floats:
    if values.ndim == 2:
        return _TIME_WEIGHTS @ values
    return np.tensordot(_TIME_WEIGHTS, values, axes=1)


def run_through(
    dynamics: Dynamics, curve: Curve, first: Floats, catches: Floats
) -> tuple[Floats, Year]:
    """From x in the first year, through `catches` by year: each year's starting x, and its Year."""
    starts, years = [first], []
    for catch in catches:
        years.append(dynamics.under_catch(curve, starts[-1], catch))
        starts.append(years[-1].end)
    return np.array(starts[:-1]), Year(*(np.array(part) for part in zip(*years, strict=True)))
