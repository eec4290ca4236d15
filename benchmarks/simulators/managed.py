"""Stocks with a known truth that go on year by year, and give their data to an assessment.

They share no code with the operating models.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from engine.core.arrays import Floats, Ints
from engine.tables.table import Table

_FIRST_YEAR, _HISTORY = 1991, 30
# F/Fmsy through the history, by the state in which it leaves the stock.
_HISTORIES: dict[str, tuple[list[float], list[float]]] = {
    "depleted": ([0, 0.7, 1], [0.1, 1.7, 1.7]),
    "healthy": ([0, 0.4, 0.55, 0.7, 1], [0.1, 1.7, 1.7, 0.6, 0.9]),
    "lightly fished": ([0, 1], [0.1, 0.4]),
}
STATES = tuple(_HISTORIES)
# Its data begin after its fall, so it looks just like a lightly fished stock.
LONG_OVERFISHED, _UNSEEN_YEARS = "long overfished", 12
_HISTORIES[LONG_OVERFISHED] = ([0, 1], [1.5, 1.5])
_HIGHEST_F = 2.0


class ManagedStock(ABC):
    """`sizes` are at each year's start, and so run a year past `catches`."""

    fmsy: float
    bmsy: float
    msy: float
    limit: float

    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng([seed, 18])
        self.catches: list[float] = []
        self.sizes: list[float] = []

    def live_through(self, state: str) -> None:
        for pressure in np.interp(np.linspace(0, 1, _HISTORY), *_HISTORIES[state]):
            self.fish(self.fmsy * pressure * np.exp(self.random.normal(0, 0.1)))

    def take(self, catch: float) -> None:
        """As much of it as the highest F can."""
        if catch >= self.catch_at(_HIGHEST_F):
            self.fish(_HIGHEST_F)
        else:
            self.fish(brentq(lambda f: self.catch_at(f) - catch, 0, _HIGHEST_F) if catch else 0)

    @property
    def years(self) -> Ints:
        return _FIRST_YEAR + np.arange(len(self.catches))

    @abstractmethod
    def catch_at(self, fishing: float) -> float: ...

    @abstractmethod
    def fish(self, fishing: float) -> None: ...

    @abstractmethod
    def tables(self) -> dict[str, Table]: ...


class SchaeferStock(ManagedStock):
    """r is 0.25–0.7, the process error 0.1, and the index's error 0.1–0.25."""

    def __init__(self, state: str, seed: int) -> None:
        super().__init__(seed)
        self._r, self._capacity = self.random.uniform(0.25, 0.7), 100_000.0
        self._index_error, self._index = self.random.uniform(0.1, 0.25), list[float]()
        self.fmsy, self.bmsy = self._r / 2, self._capacity / 2
        self.msy, self.limit = self.fmsy * self.bmsy, 0.3 * self.bmsy
        self.sizes.append(self._capacity)
        self.live_through(state)
        self._shown = slice(_UNSEEN_YEARS * (state == LONG_OVERFISHED), None)

    def _year(self, fishing: float) -> tuple[float, float]:
        """The biomass at the year's end and its mean, by Prager's closed solution."""
        rate, crowding = self._r - fishing + 1e-9, self._r / self._capacity
        filled = 1 + crowding * self.sizes[-1] * np.expm1(rate) / rate
        return self.sizes[-1] * np.exp(rate) / filled, np.log(filled) / crowding

    def catch_at(self, fishing: float) -> float:
        return fishing * self._year(fishing)[1]

    def fish(self, fishing: float) -> None:
        end, mean = self._year(fishing)
        self.catches.append(fishing * mean)
        self._index.append(1e-4 * mean * np.exp(self.random.normal(0, self._index_error)))
        self.sizes.append(end * np.exp(self.random.normal(-0.005, 0.1)))

    def tables(self) -> dict[str, Table]:
        values = np.array([self.years, self.catches, self._index])[:, self._shown]
        return {"series": Table.of(dict(zip(("year", "catch", "index"), values, strict=True)))}


class CohortStock(ManagedStock):
    """Ten ages with M = 0.2, and two surveys. Recruitment has an error of 0.5.

    It falls in proportion to the stock below the limit, which is 15% of the unfished stock.
    """

    _AGES = np.arange(1, 11)
    _MORTALITY, _RECRUITS, _SPREAD = 0.2, 50_000.0, 0.5
    _WEIGHT = np.round(3 * (1 - np.exp(-0.25 * (_AGES + 0.5))) ** 3, 3)
    _MATURITY = np.round(1 / (1 + np.exp(-1.8 * (_AGES - 3.5))), 2)
    _SELECTION = 1 / (1 + np.exp(-1.6 * (_AGES - 2.7)))
    _SURVEYS = (("Spring survey", 0.25), ("Autumn survey", 0.75))

    def __init__(self, state: str, seed: int) -> None:
        super().__init__(seed)
        self._caught: list[Floats] = []
        self._surveyed: list[list[Floats]] = []
        self.limit = 0.15 * self._spawners(self._settled(0))
        levels = np.linspace(0.01, 1, 200)
        stocks = [self._settled(one) for one in levels]
        yields = [
            self._taken(stock, level) @ self._WEIGHT * (self._spawners(stock) > self.limit)
            for stock, level in zip(stocks, levels, strict=True)
        ]
        best = int(np.argmax(yields))
        self.fmsy, self.msy, self.bmsy = levels[best], yields[best], self._spawners(stocks[best])
        self._numbers = self._settled(0.1 * self.fmsy)
        self.sizes.append(self._spawners(self._numbers))
        self.live_through(state)

    def _settled(self, fishing: float) -> Floats:
        total = fishing * self._SELECTION + self._MORTALITY
        numbers = self._RECRUITS * np.exp(total - total.cumsum())
        numbers[-1] /= 1 - np.exp(-total[-1])
        return numbers

    def _spawners(self, numbers: Floats) -> float:
        return float(numbers @ (self._WEIGHT * self._MATURITY))

    def _taken(self, numbers: Floats, fishing: float) -> Floats:
        total = fishing * self._SELECTION + self._MORTALITY
        return numbers * fishing * self._SELECTION / total * (1 - np.exp(-total))

    def catch_at(self, fishing: float) -> float:
        return float(self._taken(self._numbers, fishing) @ self._WEIGHT)

    def fish(self, fishing: float) -> None:
        numbers, total = self._numbers, fishing * self._SELECTION + self._MORTALITY
        noise = np.exp(self.random.standard_normal((3, len(numbers))) * [[0.1], [0.25], [0.25]])
        self.catches.append(self.catch_at(fishing))
        self._caught.append(self._taken(numbers, fishing) * noise[0])
        seen = 0.002 * np.minimum(self._AGES / 3, 1) * numbers
        self._surveyed.append(
            [
                seen * np.exp(-time * total) * error
                for (__, time), error in zip(self._SURVEYS, noise[1:], strict=True)
            ]
        )
        survivors = numbers * np.exp(-total)
        recruits = self._RECRUITS * min(1, self.sizes[-1] / self.limit)
        recruits *= np.exp(self.random.normal(-(self._SPREAD**2) / 2, self._SPREAD))
        self._numbers = np.array([recruits, *survivors[:-2], survivors[-2:].sum()])
        self.sizes.append(self._spawners(self._numbers))

    def tables(self) -> dict[str, Table]:
        names = [str(age) for age in self._AGES]

        def by_age(years: Iterable[Any], values: object, unit: str = "") -> Table:
            cells = dict(zip(names, np.atleast_2d(np.array(values)).T, strict=True))
            return Table.of({"year": years, **cells}, dict.fromkeys(names, unit))

        rows = [
            (name, year, time - 0.05, time + 0.05, *seen[place][:-2])
            for place, (name, time) in enumerate(self._SURVEYS)
            for year, seen in zip(self.years[6:], self._surveyed[6:], strict=True)
        ]
        headings = ("survey", "year", "start", "end", *names[:-2])
        return {
            "catch": by_age(self.years, self._caught, "thousands"),
            "catch_weight": by_age([None], self._WEIGHT, "kg"),
            "stock_weight": by_age([None], self._WEIGHT, "kg"),
            "maturity": by_age([None], self._MATURITY),
            "natural_mortality": by_age([None], np.full(len(names), self._MORTALITY)),
            "surveys": Table.of(dict(zip(headings, zip(*rows, strict=True), strict=True))),
        }
