"""Stock-recruitment curves. With x = B/K, median recruitment is a·f(x), and f(1) = 1.

    hockey stick    f = min(1, x/c), with its corner at c = b/K
    Beverton-Holt   f = 4hx / (1 − h + (5h − 1)x)
    Ricker          f = x·(5h)^(1.25(1 − x))

The steepness h is f(0.2). So a and K mean the same under all three, and equation A.7 ties them.
Each curve takes z = ln x and gives ln f.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from engine.core.arrays import Floats
from engine.methods.pelagic.settings import RECRUITMENT

CURVE_NAMES = tuple(RECRUITMENT.words)
STEEPNESS_RANGES = {"beverton-holt": (0.2, 1.0), "ricker": (0.2, 1.5)}
Derivatives = tuple[Floats | float, Floats | float, Floats | float]


class Curve(Protocol):
    def height(self, z: Floats, h: Floats) -> tuple[Floats, Floats]:
        """ln f, and its slope in z."""

    def derivatives(self, z: Floats, h: Floats, slope: Floats) -> Derivatives:
        """Of the slope in z, of ln f in h, and of the slope in h."""


@dataclass(frozen=True)
class HockeyStick:
    """`rounding` is the width in z over which the corner is smoothed, for the search's sake."""

    corner: float
    rounding: float = 0.0

    def height(self, z: Floats, h: Floats) -> tuple[Floats, Floats]:
        past = z - math.log(self.corner)
        if not self.rounding:
            return np.minimum(past, 0), 1.0 * (past < 0)
        height = -self.rounding * np.logaddexp(0, -past / self.rounding)
        return height, -np.expm1(height / self.rounding)

    def derivatives(self, z: Floats, h: Floats, slope: Floats) -> Derivatives:
        return (slope * (slope - 1) / self.rounding if self.rounding else 0.0), 0.0, 0.0


class BevertonHolt:
    def height(self, z: Floats, h: Floats) -> tuple[Floats, Floats]:
        divisor = 1 - h + (5 * h - 1) * np.exp(z)
        return z + np.log(4 * h / divisor), (1 - h) / divisor

    def derivatives(self, z: Floats, h: Floats, slope: Floats) -> Derivatives:
        x = np.exp(z)
        divisor = 1 - h + (5 * h - 1) * x
        return slope * (slope - 1), 1 / h - (5 * x - 1) / divisor, -4 * x / divisor**2


class Ricker:
    def height(self, z: Floats, h: Floats) -> tuple[Floats, Floats]:
        rate, x = 1.25 * np.log(5 * h), np.exp(z)
        return z + rate * (1 - x), 1 - rate * x

    def derivatives(self, z: Floats, h: Floats, slope: Floats) -> Derivatives:
        x = np.exp(z)
        return slope - 1, 1.25 * (1 - x) / h, -1.25 * x / h


def curve_named(name: str, corner: float, rounding: float = 0.0) -> Curve:
    if name == "hockey-stick":
        return HockeyStick(corner, rounding)
    return Ricker() if name == "ricker" else BevertonHolt()
