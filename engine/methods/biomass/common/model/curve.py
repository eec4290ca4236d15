"""The surplus-production curve of Pella and Tomlinson, of which Schaefer's and Fox's are cases.

With P = B/K, a year's surplus production is B·r·(1 − Pᵐ)/m. Schaefer's curve has m = 1, and Fox's,
B·r·ln(K/B), is the limit as m goes to 0. Then Bmsy/K = (1 + m)^(−1/m) and Fmsy = r/(1 + m).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats

# So near to zero that the general formulas give Fox's curve to seven digits.
FOX_SHAPE_M = 1e-7
SCHAEFER_SHAPE_M = 1.0


@dataclass(frozen=True)
class Curve:
    """A batch of curves: r, the carrying capacity K, and the shape m."""

    r: Floats
    capacity: Floats
    shape_m: Floats

    @staticmethod
    def with_msy(msy: Floats, r: Floats, shape_m: Floats) -> Curve:
        shape_m = np.where(np.abs(shape_m) < FOX_SHAPE_M, FOX_SHAPE_M, shape_m)
        return Curve(r, msy * (1 + shape_m) / (r * peak_of(shape_m)), shape_m)

    @property
    def fmsy(self) -> Floats:
        return self.r / (1 + self.shape_m)

    @property
    def bmsy(self) -> Floats:
        return self.capacity * peak_of(self.shape_m)

    @property
    def msy(self) -> Floats:
        return self.fmsy * self.bmsy

    def growth(self, log_depletion: Floats) -> Floats:
        """Surplus production per unit of biomass, at ln(B/K)."""
        return np.expm1(self.shape_m * log_depletion) * (-self.r / self.shape_m)

    def growth_slope(self, growth: Floats) -> Floats:
        """The derivative of `growth` by ln(B/K), where it has this value."""
        return self.shape_m * growth - self.r


def peak_of(shape_m: Floats) -> Floats:
    """Bmsy/K."""
    return np.exp(-np.log1p(shape_m) / shape_m)


def shape_of(peak: float) -> float:
    """The m whose curve peaks at this Bmsy/K, by bisection."""
    low, high = -0.999, 1000.0
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (middle, high) if peak_of(np.array(middle)) < peak else (low, middle)
    return low if abs(low) > FOX_SHAPE_M else FOX_SHAPE_M
