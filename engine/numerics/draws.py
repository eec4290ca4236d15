"""Intervals from bootstrap replicates, posterior draws or standard errors."""

import numpy as np

from engine.core.arrays import Floats

INTERVAL_QUANTILES = (0.05, 0.95)
NORMAL_95 = 1.645


def interval(draws: Floats, axis: int = 0, skip_gaps: bool = False) -> Floats:
    """The lower end of the 90% interval, the median and the upper end, along the first axis."""
    # nanquantile loops in Python, so it is used only where there are gaps.
    quantile = np.nanquantile if skip_gaps and np.isnan(draws).any() else np.quantile
    return np.asarray(quantile(draws, (INTERVAL_QUANTILES[0], 0.5, INTERVAL_QUANTILES[1]), axis))


def interval_ends(draws: Floats | None, skip_gaps: bool = False) -> tuple[Floats, ...]:
    """The lower and the upper end, or nothing if there are no draws."""
    return () if draws is None else tuple(interval(draws, skip_gaps=skip_gaps)[::2])


def log_normal_ends(values: Floats, log_errors: Floats) -> tuple[Floats, Floats]:
    """The ends of the 90% interval, from the standard error of the log."""
    reach = np.exp(NORMAL_95 * log_errors)
    return values / reach, values * reach


def autocorrelated(
    random: np.random.Generator,
    correlation: float,
    years: int,
    count: int,
    first: Floats | None = None,
) -> Floats:
    """By year and draw: x′ = ρ·x + √(1 − ρ²)·z, which has a variance of 1."""
    values = random.standard_normal((years, count))
    if first is not None:
        values[0] = first
    for year in range(1, years):
        values[year] = correlation * values[year - 1] + (1 - correlation**2) ** 0.5 * values[year]
    return values


def log_spread(draws: Floats) -> float:
    """The standard deviation of the log, from the 90% interval, which a few wild draws leave be."""
    low, __, high = interval(np.log(np.maximum(draws, 1e-300)))
    return float(high - low) / (2 * NORMAL_95)


def serial_correlation(residuals: Floats) -> float:
    """From one year to the next, of residuals whose mean is zero."""
    return float(residuals[1:] @ residuals[:-1]) / max(float(residuals @ residuals), 1e-12)
