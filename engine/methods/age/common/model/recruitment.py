"""Relates recruits to the spawners that bore them."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Totals
from engine.numerics.draws import serial_correlation

FEWEST_PAIRS = 4
_FEWEST_PAIRS_FOR_A_BEND = 8
_BREAKPOINTS_TRIED = 200
# Twice the gain in log likelihood that a breakpoint must bring: one-sided chi-squared at 5%.
_EVIDENCE_FOR_A_BEND = 2.71
_MOST_AUTOCORRELATION = 0.9


@dataclass(frozen=True)
class Recruitment:
    """A hockey stick: R = plateau · min(1, S/breakpoint) · e^ε, with S taken `lag` years before.

    The breakpoint is at the lowest S seen, unless a higher one fits clearly better.
    `residuals` are the ε
    of the recruits at the places `years`, and `autocorrelation` is theirs from year to year.
    """

    lag: int
    years: Ints
    spawners: Floats
    plateau: float
    breakpoint: float
    residuals: Floats
    autocorrelation: float


def fit_recruitment(data: CohortData, history: Totals) -> Recruitment | None:
    """None if the years are too few for the age at which fish recruit."""
    # Fish cannot be their own parents.
    lag = int(max(data.ages[0], data.maturity[:, 0].any()))
    years = np.arange(lag, len(data.years))
    years = years[(history.recruits[years] > 0) & (history.ssb[years - lag] > 0)]
    if len(years) < FEWEST_PAIRS:
        return None
    spawners, log_recruits = history.ssb[years - lag], np.log(history.recruits[years])
    breakpoints = np.geomspace(spawners.min(), spawners.max(), _BREAKPOINTS_TRIED)
    on_plateau = log_recruits - np.log(np.minimum(spawners / breakpoints[:, None], 1))
    spread = on_plateau.var(axis=1)
    best = int(spread.argmin())
    is_clear = spread[best] < spread[0] * np.exp(-_EVIDENCE_FOR_A_BEND / len(years))
    best *= bool(is_clear and len(years) >= _FEWEST_PAIRS_FOR_A_BEND)
    residuals = on_plateau[best] - on_plateau[best].mean()
    return Recruitment(
        lag=lag,
        years=years,
        spawners=spawners,
        plateau=float(np.exp(on_plateau[best].mean())),
        breakpoint=float(breakpoints[best]),
        residuals=residuals,
        autocorrelation=float(np.clip(serial_correlation(residuals), 0, _MOST_AUTOCORRELATION)),
    )
