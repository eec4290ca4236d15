"""The stock over a century, under recruitment curves and biology that are drawn from the record."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import Assumptions, Demand, Harvest, LongRun, Observation, Shocks
from engine.core.stock import Stock
from engine.methods.age.common.data.arrays import BIOLOGY
from engine.methods.age.common.data.forecasting import recent_mean
from engine.methods.age.common.model.per_recruit import LEAST_MORTALITY
from engine.methods.age.common.model.recruit_curves import RecruitCurves, resampled_curves
from engine.methods.age.common.projection.schedules import mortality_level
from engine.methods.age.common.projection.state import BEST

_CLIPPED_AT = 3
_LEAST_YEARS_TO_SETTLE = 50
# Single precision halves the time. This keeps a collapsed stock clear of its slow, tiny numbers.
_FEWEST = np.float32(1e-12)


@dataclass(frozen=True)
class Life:
    """One year's chance events. Arrays are by age, with one place for F, and by replicate."""

    selection: Floats
    mortality: Floats
    catch_weight: Floats
    spawner_weight: Floats
    f_before_spawning: Floats
    residual: Floats

    def spawners(self, numbers: Floats, fishing: Floats) -> Floats:
        if self.f_before_spawning.any():
            numbers = numbers * np.exp(-self.f_before_spawning * self.selection * fishing)
        return np.asarray(np.einsum("afr,ar->fr", numbers, self.spawner_weight[:, 0]))


@dataclass(frozen=True)
class State:
    """Numbers are by age, level of F and replicate, as shares of the usual year class."""

    time: int
    numbers: Floats
    fishing: Floats
    parents: tuple[Floats, ...]


class LongRunModel(LongRun[State]):
    """As the forecast's model, but each replicate has its own curve of recruitment.

    Each year takes the biology of one recent year, and the selection of another. Recruitment's
    residuals are AR(1), clipped at three standard deviations, with no correction of bias.
    """

    def __init__(self, state: Mapping[str, Floats], stock: Stock, chosen: Assumptions) -> None:
        assert stock.recruits is not None
        self._lag = state["past_spawners"].shape[1]
        years = state["recruit_years"].astype(int)
        if chosen.recruit_years:
            years = years[(years >= chosen.recruit_years[0]) & (years <= chosen.recruit_years[1])]
        self.spawners = np.array([stock.biomass.at(year - self._lag) for year in years])
        self._recruits = np.array([stock.recruits.at(year) for year in years])
        self._usual = float(np.median(self._recruits))
        self._selections = state[f"{BEST}selections"][0, -chosen.selection_years :]
        self._biology = _recent_biology(state, chosen.biology_years)
        self._survivors = state[f"{BEST}survivors"][0]
        self._plus_group, self._curve = bool(state["plus_group"][0]), chosen.recruitment_curve
        self.years_to_settle = max(_LEAST_YEARS_TO_SETTLE, 3 * len(self._survivors))
        parts = (self.spawners, self._recruits, self._selections, self._biology, self._survivors)
        self.key = hashlib.sha256(
            repr((self._lag, self._plus_group, self._curve)).encode()
            + b"".join(one.tobytes() for one in parts)
        ).digest()

    @cached_property
    def curves(self) -> RecruitCurves:
        random = np.random.default_rng([self.seed, 1])
        return resampled_curves(self.spawners, self._recruits, self._curve, self.replicates, random)

    @property
    def share_with_no_plateau(self) -> float:
        return float((self.curves.size >= 0.99 * self.spawners.max()).mean())

    def start(self) -> State:
        self._lives = Shocks(self._drawn_lives())
        shape = (len(self._survivors), 1, self.replicates)
        survivors = np.broadcast_to((self._survivors / self._usual)[:, None, None], shape)
        parents = (np.full(shape[1:], self.spawners[-1]),) * self._lag
        return self._recruited(0, survivors, np.zeros(shape[1:], np.float32), parents)

    def observe(self, state: State) -> Observation:
        return Observation(self._lives[state.time].spawners(state.numbers, state.fishing))

    def step(self, state: State, demand: Demand) -> tuple[State, Harvest]:
        life, mean_f = self._lives[state.time], np.asarray(demand.level, np.float32)
        fishing = life.selection * mean_f
        total = fishing + life.mortality
        survivors = state.numbers * np.exp(-total)
        caught = (state.numbers - survivors) * fishing / total
        catch = np.einsum("afr,ar->fr", caught, life.catch_weight[:, 0])
        parents = (*state.parents, life.spawners(state.numbers, mean_f))[1:]
        never = np.zeros(catch.shape, bool)
        after = self._recruited(state.time + 1, survivors, mean_f, parents)
        return after, Harvest(catch, mean_f, never, never)

    def _recruited(
        self, time: int, survivors: Floats, fishing: Floats, parents: tuple[Floats, ...]
    ) -> State:
        life, numbers = self._lives[time], np.zeros(survivors.shape, np.float32)
        numbers[1:] = survivors[:-1]
        if self._plus_group:
            numbers[-1] += survivors[-1]
        spawners = parents[0] if parents else life.spawners(numbers, fishing)
        numbers[0] = np.exp(self.curves.log_recruits(spawners) + life.residual) / self._usual
        return State(time, np.maximum(numbers, _FEWEST, out=numbers), fishing, parents)

    def _drawn_lives(self) -> Iterator[Life]:
        random, count = np.random.default_rng([self.seed, 2]), self.replicates
        spread, correlation = self.curves.spread, self.curves.autocorrelation
        selections = self._selections.T.astype(np.float32)[:, None]
        biology = self._biology.transpose(0, 2, 1).astype(np.float32)[:, :, None]
        biology[1:3] *= self._usual
        normal = random.standard_normal(count)
        while True:
            normal = correlation * normal + np.sqrt(1 - correlation**2) * random.normal(size=count)
            mortality, catch_weight, spawner_weight, f_before = biology.take(
                random.integers(biology.shape[-1], size=count), axis=-1
            )
            yield Life(
                selections.take(random.integers(selections.shape[-1], size=count), axis=-1),
                mortality,
                catch_weight,
                spawner_weight,
                f_before,
                spread * normal.clip(-_CLIPPED_AT, _CLIPPED_AT),
            )


def _recent_biology(state: Mapping[str, Floats], years: int) -> Floats:
    """M, the weight in the catch, the spawners per fish and F's share before spawning.

    Each is by year and age. A weight of 0 is no weight, and the mean stands in.
    """
    tables = {name: state[f"past_{name}"][-years:] for name in BIOLOGY}
    for name in ("catch_weight", "stock_weight"):
        tables[name] = np.where(tables[name], tables[name], recent_mean(name, tables[name], years))
    level = mortality_level(state, state[f"{BEST}mortality"][0])
    mortality = level * tables["natural_mortality"].clip(LEAST_MORTALITY)
    alive = np.exp(-tables["m_before_spawning"] * mortality)
    spawner_weight = tables["stock_weight"] * tables["maturity"] * alive
    return np.array(
        [mortality, tables["catch_weight"], spawner_weight, tables["f_before_spawning"]]
    )
