"""The surplus-production curve of Pella and Tomlinson, of which Schaefer's and Fox's are cases.

With P = B/K, a year's surplus production is B·r·(1 − Pᵐ)/m. Schaefer's curve has m = 1, and Fox's,
B·r·ln(K/B), is the limit as m goes to 0. Then Bmsy/K = (1 + m)^(−1/m) and Fmsy = r/(1 + m).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats

# So near to zero that the general formulas give Fox's curve to seven digits.
FOX_BEND = 1e-7
SCHAEFER_BEND = 1.0


@dataclass(frozen=True)
class Curve:
    """A batch of curves: r, the carrying capacity K, and the bend m."""

    r: Floats
    capacity: Floats
    bend: Floats

    @staticmethod
    def with_msy(msy: Floats, r: Floats, bend: Floats) -> Curve:
        bend = np.where(np.abs(bend) < FOX_BEND, FOX_BEND, bend)
        return Curve(r, msy * (1 + bend) / (r * peak_of(bend)), bend)

    @property
    def fmsy(self) -> Floats:
        return self.r / (1 + self.bend)

    @property
    def bmsy(self) -> Floats:
        return self.capacity * peak_of(self.bend)

    @property
    def msy(self) -> Floats:
        return self.fmsy * self.bmsy

    def growth(self, log_depletion: Floats) -> Floats:
        """Surplus production per unit of biomass, at ln(B/K)."""
        return np.expm1(self.bend * log_depletion) * (-self.r / self.bend)

    def growth_slope(self, growth: Floats) -> Floats:
        """The derivative of `growth` by ln(B/K), where it has this value."""
        return self.bend * growth - self.r


def peak_of(bend: Floats) -> Floats:
    """Bmsy/K."""
    return np.exp(-np.log1p(bend) / bend)


def bend_of(peak: float) -> float:
    """The m whose curve peaks at this Bmsy/K, by bisection."""
    low, high = -0.999, 1000.0
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (middle, high) if peak_of(np.array(middle)) < peak else (low, middle)
    return low if abs(low) > FOX_BEND else FOX_BEND
