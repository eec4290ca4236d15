"""The operating model of the age methods: each replicate goes forward, age by age."""

import math
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError, Place, Problem
from engine.core.operating import (
    Assumptions,
    Demand,
    Harvest,
    Level,
    Observation,
    OperatingModel,
    References,
    Shocks,
    too_old,
)
from engine.core.result import Result
from engine.core.stock import Stock
from engine.methods.age.common.model.per_recruit import RECENT_YEARS, Schedule, per_recruit
from engine.methods.age.common.model.population import HIGHEST_F, aged, caught_share
from engine.methods.age.common.model.recruitment import FEWEST_PAIRS
from engine.methods.age.common.projection.long_run import LongRunModel
from engine.methods.age.common.projection.schedules import forecast_schedules, steady_schedule
from engine.methods.age.common.projection.state import BEST, DRAWS, recruit_noise
from engine.text.message import _, plural
from engine.text.wording import amount, percent, sentences, spans

_MOST_STEPS = 50
_TOLERANCE = 1e-9
# A common limit where recruitment shows none, as a share of the unfished stock.
_LOW_STOCK = 0.2
_TARGETS = {
    "f_40": _("F40%, which leaves 40% of the spawners per recruit"),
    "f_0_1": _("F0.1, where yield per recruit levels off"),
}


@dataclass(frozen=True)
class State:
    """At a year's start: numbers and last year's F, by draw and age, and the next recruits'
    parents.
    """

    time: int
    numbers: Floats
    fishing: Floats
    parents: tuple[Floats, ...]


class CohortModel(OperatingModel[State]):
    """N₊₁ = N·e^(−Z) and C = Σ w·N·F·(1 − e^(−Z))/Z, with recruits from the hockey stick.

    The biomass that is seen is that of the year's spawning, if F stays as it was until then.
    Where the fit has the first year's numbers, they open the forecast. Where it has process error
    in survival, so has the forecast.
    """

    family = "age"
    hardest_fishing = 2.0

    def __init__(self, result: Result, assumptions: Assumptions | None) -> None:
        assert result.stock is not None
        state, chosen = dict(result.state), assumptions or Assumptions()
        if assumptions is not None and "selections" not in state:
            raise too_old()
        if not chosen.uncertainty:
            state |= {
                name.removeprefix(BEST): one for name, one in state.items() if name.startswith(BEST)
            }
        self._low_stock = math.inf if assumptions is None else _low_stock(result)
        if self._low_stock < math.inf:
            state["bend"] = state["bend"] * self._low_stock / state[f"{BEST}bend"]
        if chosen.recruit_years:
            state |= _from_period(state, *chosen.recruit_years)
        self._result, self._state, self._recruits = result, state, chosen.recruits
        self._chosen, self.replicates = chosen, len(state["survivors"])
        count = (chosen.futures or DRAWS) if chosen.uncertainty else 1
        self._rows = rows = np.arange(count) % self.replicates
        self._residuals = Shocks(_recruit_residuals(state, rows, chosen.uncertainty))
        self._survival = Shocks(_survival_factors(state, len(rows), chosen.uncertainty))
        self._fitted_years = int("opening_numbers" in state)
        self.first_year = result.stock.last_year + 1
        self.limit, self.limit_label = (
            state["lowest_spawners"][rows],
            _("the lowest level on record"),
        )
        if assumptions is None:
            self._schedules = [steady_schedule(state, rows)]
            self.assumptions = _steady_words(state, result.stock)
        else:
            self._schedules = forecast_schedules(state, rows, assumptions)
            self.last_fishing = state["last_mean_f"][rows]
            self.assumptions = _forecast_words(state, result.stock, assumptions)

    def start(self) -> State:
        state, rows = self._state, self._rows
        parents = tuple(state["past_spawners"][rows].T)
        if self._fitted_years:
            return State(0, state["opening_numbers"][rows], state["last_fishing"][rows], parents)
        return self._recruited(0, state["survivors"][rows], state["last_fishing"][rows], parents)

    def observe(self, state: State) -> Observation:
        return Observation(self._schedule(state.time).spawners(state.numbers, state.fishing))

    def step(self, state: State, demand: Demand) -> tuple[State, Harvest]:
        schedule, numbers = self._schedule(state.time), state.numbers
        is_catch = demand.control == "catch"
        mean_f = (
            _f_to_take(demand.level, numbers, schedule)
            if is_catch
            else np.full(len(numbers), demand.level)
        )
        fishing = mean_f[:, None] * schedule.selection
        caught = numbers * caught_share(fishing, schedule.mortality)
        catch, part = caught @ schedule.catch_weight, self._state.get("landed_part")
        landings = None if part is None else caught @ (schedule.catch_weight * part)
        short = catch < demand.level * is_catch * (1 - 1e-6)
        parents = (*state.parents, schedule.spawners(numbers, fishing))[1:]
        survivors = numbers * np.exp(-fishing - schedule.mortality)
        after = self._recruited(state.time + 1, survivors, fishing, parents)
        return after, Harvest(catch, mean_f, short, short, landings)

    def references(self) -> References:
        state, value = self._state, {one.name: one.value for one in self._result.estimates}
        limit = Level.fixed(value["lowest_ssb"], self.limit_label)
        if state["has_breakpoint"][0]:
            limit = Level.fixed(
                float(state[f"{BEST}bend"][0]),
                _("the size below which recruitment has been poorer"),
            )
        if never_small := self._low_stock < math.inf:
            words = _("{share} of the unfished stock", share=percent(_LOW_STOCK))
            limit = Level.fixed(self._low_stock, words)
        targets = (
            Level.fixed(value[name], words) for name, words in _TARGETS.items() if name in value
        )
        return References(limit, f_target=next(targets, None), was_never_small=never_small)

    def calm(self) -> "CohortModel":
        twin, count = copy(self), len(self._rows)
        twin._residuals = Shocks(repeat(np.zeros(count)))
        twin._survival = Shocks(repeat(np.ones(1)))
        twin._chosen = replace(self._chosen, productivity=1.0)
        return twin

    def assessed(self, state: State, error: Floats) -> State:
        """The year's recruits are not yet known, unless the fit takes that year's surveys."""
        numbers = state.numbers * error[:, None]
        if not self._fitted_years:
            numbers[:, 0] = state.numbers[:, 0] * np.exp(-self._residuals[state.time])
        parents = tuple(one * error for one in state.parents)
        return State(state.time, numbers, state.fishing / error[:, None], parents)

    def long_run(self) -> LongRunModel | None:
        """Yield needs weights, and recruitment needs spawners."""
        has_weights = any(one.name == "per_recruit" for one in self._result.tables)
        if not (has_weights and self._state["has_maturity"][0]):
            return None
        assert self._result.stock is not None
        return LongRunModel(self._result.state, self._result.stock, self._chosen)

    def _schedule(self, time: int) -> Schedule:
        return self._schedules[min(time, len(self._schedules) - 1)]

    def _recruited(
        self, time: int, survivors: Floats, fishing: Floats, parents: tuple[Floats, ...]
    ) -> State:
        schedule, state, rows = self._schedule(time), self._state, self._rows
        numbers = aged(survivors, self._recruits or 0.0, schedule.plus_group)
        if "survival_errors" in state:
            numbers *= self._survival[time]
        if self._recruits is None:
            # Recruits of age 0 come from the same year's spawning.
            spawners = parents[0] if parents else schedule.spawners(numbers, fishing)
            unchecked = state["plateau"][rows] * np.exp(self._residuals[time - self._fitted_years])
            numbers[:, 0] = (
                self._chosen.productivity
                * unchecked
                * np.minimum(spawners / state["bend"][rows], 1)
            )
        return State(time, numbers, fishing, parents)


def _low_stock(result: Result) -> float:
    """A fifth of the unfished stock, if the stock has never been that small, and else infinity.

    The lowest on record says nothing of harm where the fishing has always been light.
    """
    state = result.state
    if state["has_breakpoint"][0] or not any(one.name == "f_40" for one in result.estimates):
        return math.inf
    best = {name: state[BEST + name] for name in ("selection", "mortality")}
    __, spawners = per_recruit(steady_schedule({**state, **best}, np.zeros(1, int)), np.zeros(1))
    low = _LOW_STOCK * float(spawners[0, 0] * state[f"{BEST}plateau"][0])
    return low if low < result.estimate("lowest_ssb").value else math.inf


def _from_period(state: Mapping[str, Floats], first: int, last: int) -> dict[str, Floats]:
    """The hockey stick's plateau and noise, from the recruits of these years alone."""
    years = state["recruit_years"]
    residuals = state["recruit_residuals"][(years >= first) & (years <= last)]
    if len(residuals) < FEWEST_PAIRS:
        text = _(
            "The years of recruitment, {first}–{last}, must hold at least {fewest} of the year "
            "classes. The fit has those of {years}.",
            first=first,
            last=last,
            fewest=FEWEST_PAIRS,
            years=spans(years),
        )
        raise InputError(Problem(text, Place(setting="recruit_years")))
    shift = residuals.mean()
    moved = {
        "plateau": state["plateau"] * np.exp(shift),
        "last_residual": state["last_residual"] - shift,
    }
    return moved | recruit_noise(residuals - shift, state["autocorrelation"][0])


def _recruit_residuals(state: Mapping[str, Floats], rows: Ints, is_noisy: bool) -> Iterator[Floats]:
    """Year after year, by draw."""
    random = np.random.default_rng([int(state["seed"][0]), 3])
    level = state["plateau_se"] * random.standard_normal(len(rows))
    residual = state["last_residual"][rows] - level
    while True:
        residual = state["autocorrelation"] * residual + random.choice(
            state["innovations"], len(rows)
        )
        yield is_noisy * (level + residual)


def _survival_factors(state: Mapping[str, Floats], count: int, is_noisy: bool) -> Iterator[Floats]:
    """Year after year, by draw and age."""
    random = np.random.default_rng([int(state["seed"][0]), 4])
    errors = is_noisy * state["survival_errors"]
    while True:
        yield np.exp(errors * random.standard_normal((count, len(errors))))


def _f_to_take(catch: Floats | float, numbers: Floats, schedule: Schedule) -> Floats:
    """The mean F that takes the catch, or the highest allowed if none does.

    The catch is concave in F, so Newton's steps from zero rise to it without overshooting.
    """
    highest = HIGHEST_F / schedule.selection.max(axis=1)
    exploitable = numbers * schedule.catch_weight * schedule.selection
    mean_f = np.zeros(len(numbers))
    for __ in range(_MOST_STEPS):
        at_age = mean_f[:, None] * schedule.selection
        total = at_age + schedule.mortality
        survival = np.exp(-total)
        alive = (1 - survival) / total
        taken = mean_f * np.einsum("ij,ij->i", exploitable, alive)
        slope = np.einsum("ij,ij->i", exploitable, alive + at_age * (survival - alive) / total)
        step = np.minimum((catch - taken) / np.maximum(slope, 1e-100), highest - mean_f)
        mean_f = mean_f + step
        if (np.abs(step) <= np.sqrt(_TOLERANCE) * mean_f).all():
            break
    return mean_f


def _start_words(state: Mapping[str, Floats]) -> str:
    if (replicates := len(state["survivors"])) > 1:
        return _(
            "The projection starts from {replicates:,} replicates of the stock.",
            replicates=replicates,
        )
    return _(
        "The projection takes the present stock as known, so the true risks are higher than any "
        "that are shown."
    )


def _recruit_words(state: Mapping[str, Floats], stock: Stock) -> str:
    return _(
        "Recruitment varies as it did in the past, with runs of strong and weak year classes. It "
        "falls in proportion to the stock below {breakpoint}.",
        breakpoint=amount(np.median(state["bend"]), stock.biomass.unit),
    )


def _steady_words(state: Mapping[str, Floats], stock: Stock) -> str:
    biology = _(
        "Weights, maturity, natural mortality and selection stay as in the last {recent_years} "
        "years. So do not rely on a projected stock that is far above any on record.",
        recent_years=RECENT_YEARS,
    )
    return sentences(_start_words(state), _recruit_words(state, stock), biology)


def _forecast_words(state: Mapping[str, Floats], stock: Stock, chosen: Assumptions) -> str:
    assert stock.recruits is not None
    if chosen.recruits is not None:
        recruits = _(
            "Recruitment is {recruits} in every year after those of the fit.",
            recruits=amount(chosen.recruits, stock.recruits.unit),
        )
    else:
        recruits = (
            _recruit_words(state, stock)
            if chosen.uncertainty
            else _("Recruitment is the median for the stock's size.")
        )
        if chosen.recruit_years:
            first, last = chosen.recruit_years
            recruits = sentences(
                recruits, _("Its level is that of {first}–{last}.", first=first, last=last)
            )
    return sentences(
        _start_words(state),
        recruits,
        _("Survival varies as it did in the fit.")
        if chosen.uncertainty and "survival_errors" in state
        else "",
        plural(
            "Selection is that of the last year.",
            "Selection is the mean of the last {count} years.",
            min(chosen.selection_years, state["selections"].shape[1]),
        ),
        plural(
            "In years that the tables lack, weights, maturity and natural mortality are those of "
            "their last year.",
            "In years that the tables lack, weights, maturity and natural mortality are the means "
            "of their last {count} years.",
            chosen.biology_years,
        ),
    )
