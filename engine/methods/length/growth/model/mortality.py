"""The length-converted catch curve, the selection that it shows, and the formulas for M.

With T(L) = −ln(1 − L/L∞)/K, the catch curve is the regression of ln(n/ΔT) on T, and Z is minus its
slope (Pauly 1983). Everything here has a row for each growth curve.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Mask

PAULY, THEN_AGE, THEN_GROWTH, HAMEL_COPE = "pauly", "then-age", "then-growth", "hamel-cope"


@dataclass(frozen=True)
class Regression:
    """NaN where there are too few points."""

    intercept: Floats
    slope: Floats
    slope_error: Floats
    points: Floats

    def at(self, x: Floats) -> Floats:
        return self.intercept[:, None] + self.slope[:, None] * x


def regression(x: Floats, y: Floats, used: Mask) -> Regression:
    used = used & np.isfinite(x + y)
    count = used.sum(axis=1)
    means = [np.where(used, one, 0).sum(axis=1) / count for one in (x, y)]
    dx, dy = (
        np.where(used, one - mean[:, None], 0) for one, mean in zip((x, y), means, strict=True)
    )
    slope = np.where(count > 1, (dx * dy).sum(axis=1) / (dx * dx).sum(axis=1), np.nan)
    variance = ((dy - slope[:, None] * dx) ** 2).sum(axis=1) / np.where(
        count > 2, count - 2, np.nan
    )
    error = np.sqrt(variance / (dx * dx).sum(axis=1))
    return Regression(means[1] - slope * means[0], slope, error, count)


def converted(
    midpoints: Floats, width: float, counts: Floats, linf: Floats, k: Floats
) -> tuple[Floats, Floats]:
    """T, and ln(n/ΔT). The second is NaN for a class that is empty or reaches L∞."""
    lower, age, upper = (
        -np.log(1 - (midpoints + side * width / 2) / linf[:, None]) / k[:, None]
        for side in (-1, 0, 1)
    )
    logs = np.log(counts / (upper - lower))
    return age, np.where(np.isfinite(logs), logs, np.nan)


def selection_line(ages: Floats, logs: Floats, line: Regression, below: Mask) -> Regression:
    """logit S on T, where S is a class's count over what the catch curve expects of it."""
    share = np.exp(logs - line.at(ages))
    return regression(ages, np.log(share / (1 - share)), below)


def length_selected(share: float, selection: Regression, linf: Floats, k: Floats) -> Floats:
    """NaN unless selection rises with length."""
    age = (np.log(share / (1 - share)) - selection.intercept) / selection.slope
    return np.where(selection.slope > 0, linf * (1 - np.exp(-k * age)), np.nan)


def natural_mortalities(
    linf_in_cm: Floats, k: Floats, temperature: float, greatest_age: float
) -> dict[str, Floats]:
    """By formula. One whose temperature or age is NaN gives NaN."""
    ones = np.ones(len(k))
    return {
        PAULY: 10**-0.0066 * linf_in_cm**-0.279 * k**0.6543 * temperature**0.4634,
        THEN_GROWTH: 4.118 * k**0.73 * linf_in_cm**-0.33,
        THEN_AGE: 4.899 * greatest_age**-0.916 * ones,
        HAMEL_COPE: 5.4 / greatest_age * ones,
    }
