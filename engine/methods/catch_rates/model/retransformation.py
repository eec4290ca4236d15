"""From a predicted log rate to an unbiased mean rate (Gavaris 1980)."""

import numpy as np

from engine.core.arrays import Floats

_MOST_TERMS = 500


def finney(t: Floats, df: float) -> Floats:
    """g(t) = Σₖ m²ᵏ·(m + 2k)·tᵏ / [m(m + 2)…(m + 2k)·(m + 1)ᵏ·k!], with m degrees of freedom.

    NaN where t is so far below zero that the terms cancel beyond the precision of a float.
    """
    term, total, magnitude = np.ones_like(t), np.ones_like(t), np.ones_like(t)
    for k in range(1, _MOST_TERMS):
        term = term * t * df**2 / ((df + 1) * k * (df + 2 * k - 2))
        total, magnitude = total + term, magnitude + np.abs(term)
        if not (np.abs(term) > 1e-17 * magnitude).any():
            break
    return np.where(np.abs(total) > 1e-12 * magnitude, total, np.nan)


def mean_rate(log_rate: Floats, v: Floats, s2: float, df: float) -> tuple[Floats, Floats]:
    """The rate and its standard error, from the log rate μ, its variance v and the residuals' s².

    rate = e^μ·g((m + 1)/(2m)·(s² − v))
    se² = rate² − e^(2μ)·g((m + 1)/m·(s² − 2v))

    Both are NaN where v is so large that the formula gives no positive rate.
    """
    correction = finney((df + 1) / (2 * df) * (s2 - v), df)
    correction = np.where(correction > 0, correction, np.nan)
    spread = correction**2 - finney((df + 1) / df * (s2 - 2 * v), df)
    median = np.exp(log_rate)
    return median * correction, median * np.sqrt(np.where(spread > -1e-12, np.abs(spread), np.nan))
