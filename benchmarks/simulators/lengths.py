"""Fish that are born, grow and die one cohort at a time. It shares no code with the methods."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.tables.table import Table

_STEPS_IN_A_YEAR = 24


@dataclass(frozen=True)
class Fishery:
    """Each fish has its own L∞. Births are spread around one time of year, by `birth_spread`.

    With `dome`, selection falls by that share from 1.5 times SL95 to L∞.
    """

    linf: float = 40
    k: float = 0.6
    m: float = 0.9
    f: float = 0.9
    selection: tuple[float, float] = (12, 16)
    maturity: tuple[float, float] = (24, 28)
    cv: float = 0.06
    birth_time: float = 0.3
    birth_spread: float = 0.06
    recruit_sd: float = 0
    dome: float = 0

    def selected(self, lengths: Floats) -> Floats:
        start = 1.5 * self.selection[1]
        fall = np.clip((lengths - start) / max(self.linf - start, 0.1 * self.linf), 0, 1)
        return _logistic(lengths, *self.selection) * (1 - self.dome * fall)

    def lives(self, fished: bool = True) -> tuple[Floats, Floats, Floats]:
        """The ages, and the length and the survivors by growth group and age."""
        step = 1 / _STEPS_IN_A_YEAR
        ages = np.arange(step / 2, 9 / self.m, step)
        x = np.linspace(-3, 3, 41)[:, None]
        lengths = self.linf * (1 + self.cv * x) * (1 - np.exp(-self.k * ages))
        deaths = step * (self.m + fished * self.f * self.selected(lengths))
        return ages, lengths, np.exp(-(x**2) / 2 - np.cumsum(deaths, axis=1) + deaths / 2)

    @property
    def spr(self) -> float:
        eggs = []
        for fished in (True, False):
            __, lengths, alive = self.lives(fished)
            usual = lengths * self.linf / lengths[:, -1:] * (1 - np.exp(-self.k * 9 / self.m))
            eggs.append((alive * lengths**3 * _logistic(usual, *self.maturity)).sum())
        return float(eggs[0] / eggs[1])

    def catch(self, times: Floats, fish: int, seed: int) -> list[Floats]:
        """The lengths of this many fish at each time."""
        random = np.random.default_rng(seed)
        ages, lengths, alive = self.lives()
        first = int(times.min() - ages[-1]) - 2
        strengths = random.lognormal(0, self.recruit_sd, int(times.max()) - first + 3)
        samples = []
        for time in times:
            born = time - ages - self.birth_time
            season = np.exp(-(((born - born.round()) / self.birth_spread) ** 2) / 2)
            weights = (
                alive
                * self.selected(lengths)
                * season
                * strengths[born.round().astype(int) - first]
            )
            drawn = random.choice(lengths.ravel(), fish, p=weights.ravel() / weights.sum())
            samples.append(drawn + random.normal(0, 0.005 * self.linf, fish))
        return samples


def _logistic(lengths: Floats, at_50: float, at_95: float) -> Floats:
    return 1 / (1 + 19 ** (-(lengths - at_50) / (at_95 - at_50)))


def by_class(samples: dict[str, Floats], width: float) -> Table:
    every = np.concatenate(list(samples.values()))
    edges = width * np.arange(max(every.min() // width, 0), every.max() // width + 2)
    counts = {name: np.histogram(one, edges)[0] for name, one in samples.items()}
    return Table.of({"length": edges[:-1] + width / 2, **counts}, {"length": "cm"})


def monthly(fishery: Fishery, seed: int, fish: int = 200, width: float = 2) -> Table:
    times = 2024 + (np.arange(12) + 0.48) / 12
    names = [f"2024-{month:02}-15" for month in range(1, 13)]
    return by_class(dict(zip(names, fishery.catch(times, fish, seed), strict=True)), width)


def yearly(fishery: Fishery, seed: int, years: int = 8, fish: int = 600, width: float = 3) -> Table:
    """Each year's fish are taken in six trips."""
    times = 2025 - years + (np.arange(6 * years) + 0.5) / 6
    caught = np.reshape(fishery.catch(times, fish // 6, seed), (years, -1))
    return by_class({str(2025 - years + at): one for at, one in enumerate(caught)}, width)


FAST = Fishery()
SLOW = Fishery(80, 0.2, 0.3, 0.3, (36, 46), (44, 52), cv=0.1, birth_spread=0.15)
