"""Simulated biomass-dynamic stocks with a known truth. They share no code with the methods."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp

from engine.core.arrays import Floats
from engine.tables.table import Table

FIRST_YEAR = 1981
CAPACITY = 100_000.0
CATCHABILITY = 1e-4


def rebuilt(years: int = 35) -> Floats:
    """F/Fmsy by year, for a stock that is fished down and then allowed to recover."""
    return np.interp(np.linspace(0, 1, years), [0, 0.4, 0.55, 0.7, 1], [0.1, 1.8, 1.8, 0.5, 0.7])


def one_way(years: int = 35, last: float = 1.6) -> Floats:
    """F/Fmsy by year, for a stock that is only fished down."""
    return np.linspace(0.1, last, years)


@dataclass(frozen=True)
class Truth:
    """`biomass` runs a year past the catch. `seen` is the biomass that an index follows."""

    r: float
    shape_m: float
    biomass: Floats
    seen: Floats
    catch: Floats
    fishing: Floats

    @property
    def bmsy(self) -> float:
        return CAPACITY * (
            (1 + self.shape_m) ** (-1 / self.shape_m) if self.shape_m else np.exp(-1)
        )

    @property
    def msy(self) -> float:
        return self.bmsy * self.r / (1 + self.shape_m)

    @property
    def status(self) -> float:
        return float(self.biomass[-1] / self.bmsy)

    def index(self, sd: float = 0, correlation: float = 0, seed: int = 0) -> Floats:
        errors = np.random.default_rng([seed, 1]).normal(0, sd, len(self.seen))
        for year in range(1, len(errors)):
            errors[year] = (
                correlation * errors[year - 1] + (1 - correlation**2) ** 0.5 * errors[year]
            )
        return CATCHABILITY * self.seen * np.exp(errors)

    def tables(self, **columns: Floats) -> dict[str, Table]:
        years = FIRST_YEAR + np.arange(len(self.catch))
        return {"series": Table.of({"year": years, "catch": self.catch, **columns})}


def simulate(
    pressure: Floats,
    *,
    continuous: bool,
    r: float = 0.4,
    shape_m: float = 1,
    first: float = 1,
    process_sd: float = 0,
    seed: int = 0,
) -> Truth:
    """`pressure` is F/Fmsy by year. `shape_m` is 1 for Schaefer's curve and 0 for Fox's."""

    def growth(biomass: float) -> float:
        share = biomass / CAPACITY
        return float(r * biomass * ((1 - share**shape_m) / shape_m if shape_m else -np.log(share)))

    fishing = pressure * r / (1 + shape_m)
    shocks = np.exp(np.random.default_rng([seed, 0]).normal(0, process_sd, len(fishing)))
    biomass, seen = [first * CAPACITY], []
    for rate, shock in zip(fishing, shocks, strict=True):
        end, mean = (_continuous_year if continuous else _discrete_year)(growth, biomass[-1], rate)
        biomass.append(end * shock)
        seen.append(mean)
    return Truth(r, shape_m, np.array(biomass), np.array(seen), fishing * seen, fishing)


def _discrete_year(
    growth: Callable[[float], float], start: float, rate: float
) -> tuple[float, float]:
    return start + growth(start) - rate * start, start


def _continuous_year(
    growth: Callable[[float], float], start: float, rate: float
) -> tuple[float, float]:
    def change(_: float, state: Floats) -> list[float]:
        return [growth(state[0]) - rate * state[0], state[0]]

    end, mean = solve_ivp(change, (0, 1), [start, 0], "DOP853", rtol=1e-10, first_step=0.5).y[:, -1]
    return end, mean
