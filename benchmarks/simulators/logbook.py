"""A made-up logbook with a known index, for tests and benchmarks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from engine.core.arrays import Floats
from engine.methods.catch_rates.model.equations import DELTA, GAMMA_MODEL, LOGNORMAL

_FIRST_YEAR = 1990
_SPREAD = 0.6
_GAMMA_SHAPE = 2.0


@dataclass(frozen=True)
class Logbook:
    columns: dict[str, Floats]
    index: Floats


def simulate(
    records: int,
    vessels: int = 10,
    years: int = 8,
    model: str = LOGNORMAL,
    seed: int = 1,
    luck: float = 0.0,
) -> Logbook:
    """The stock falls while stronger vessels replace weaker ones, so the raw rate misleads.

    `luck` is the standard deviation of a vessel's own effect in each year, which the model lacks.
    """
    random = np.random.default_rng(seed)
    year, month = random.integers(years, size=records), random.integers(12, size=records)
    era = (year + 0.5) / years + random.normal(0, 0.25, records)
    vessel = (np.abs(1 - np.abs(1 - era)) % 1 * vessels).astype(int)
    power = np.linspace(-0.5, 0.5, vessels) + random.normal(0, 0.2, vessels)
    conditions = power[vessel] + 0.3 * np.sin(month * np.pi / 6)
    stock = np.linspace(0.4, -0.4, years) + random.normal(0, 0.15, years)

    fortune = np.random.default_rng([seed, 1]).normal(0, luck, (vessels, years))[vessel, year]

    rates, index = np.exp(stock[year] + conditions + fortune), np.exp(stock)
    if model == GAMMA_MODEL:
        rates *= random.gamma(_GAMMA_SHAPE, 1 / _GAMMA_SHAPE, records)
    else:
        rates *= random.lognormal(0, _SPREAD, records)
    if model == DELTA:
        odds = 0.8 + conditions
        rates *= random.random(records) < scipy.special.expit(odds + stock[year] + fortune)
        index *= [np.mean(scipy.special.expit(odds + one) * np.exp(conditions)) for one in stock]
    effort = random.uniform(1, 10, records)
    columns = {
        "year": year + float(_FIRST_YEAR),
        "catch": rates * effort,
        "effort": effort,
        "vessel": vessel + 1.0,
        "month": month + 1.0,
    }
    return Logbook(columns, index / np.exp(np.log(index).mean()))
