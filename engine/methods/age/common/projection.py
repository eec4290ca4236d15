"""Carries each replicate forward, age by age, under constant catches or fishing mortalities."""

from collections.abc import Mapping
from dataclasses import fields

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.result import Result
from engine.core.stock import Projection, Scenarios
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.per_recruit import (
    RECENT_YEARS,
    Schedule,
    recent_years,
    schedule_of,
)
from engine.methods.age.common.model.population import (
    HIGHEST_F,
    Population,
    aged,
    as_batch,
    caught_share,
    totals,
)
from engine.methods.age.common.model.recruitment import Recruitment
from engine.text.message import _
from engine.text.wording import amount, sentences

DRAWS = 500
_MOST_STEPS = 50
_TOLERANCE = 1e-9
_SCHEDULE = [field.name for field in fields(Schedule)]


def projection_state(
    data: CohortData,
    population: Population,
    replicates: Population | None,
    recruitment: Recruitment,
    seed: int,
) -> dict[str, Floats]:
    """A row for each replicate. Each scales the hockey stick to its own spawners and recruits."""
    draws = as_batch(population) if replicates is None else replicates
    best, history = totals(data, population), totals(data, draws)
    schedule = schedule_of(data, draws, recent_years(data, population))
    years, lag, rho = recruitment.years, recruitment.lag, recruitment.autocorrelation
    log_ratio = np.log(history.recruits[:, years] / best.recruits[years])
    innovations = recruitment.residuals[1:] - rho * recruitment.residuals[:-1]
    survivors = draws.numbers * np.exp(-draws.fishing - draws.mortality)
    by_draw = {
        "selection": schedule.selection,
        "mortality": schedule.mortality,
        "survivors": survivors[:, -1],
        "last_fishing": draws.fishing[:, -1],
        "past_spawners": history.ssb[:, len(data.years) - lag :],
        "lowest_spawners": history.ssb.min(axis=1),
        "plateau": recruitment.plateau * np.exp(log_ratio.mean(axis=1)),
        "bend": recruitment.breakpoint * np.median(history.ssb / best.ssb, axis=1),
        "last_residual": recruitment.residuals[-1] + log_ratio[:, -1] - log_ratio.mean(axis=1),
    }
    shared = {name: getattr(schedule, name) for name in _SCHEDULE if name not in by_draw} | {
        "innovations": innovations - innovations.mean(),
        "autocorrelation": rho,
        "plateau_se": recruitment.residuals.std(ddof=1)
        * np.sqrt((1 + rho) / (1 - rho) / len(years)),
        "seed": seed,
    }
    return {name: np.array(values[:DRAWS]) for name, values in by_draw.items()} | {
        name: np.array(value, dtype=float, ndmin=1) for name, value in shared.items()
    }


def project(result: Result, scenarios: Scenarios) -> Projection:
    """N₊₁ = N·e^(−Z) and C = Σ w·N·F·(1 − e^(−Z))/Z, with recruits from the hockey stick.

    The biomass of a year is that of the spawning after it, if F stays the same until then.
    """
    stock, state = result.stock, result.state
    assert stock is not None
    rows = np.arange(DRAWS) % len(state["survivors"])
    schedule = Schedule(
        selection=state["selection"][rows],
        mortality=state["mortality"][rows],
        catch_weight=state["catch_weight"],
        spawner_weight=state["spawner_weight"],
        f_before_spawning=state["f_before_spawning"],
        m_before_spawning=state["m_before_spawning"],
        plus_group=bool(state["plus_group"][0]),
    )
    unchecked = state["plateau"][rows] * np.exp(
        _recruit_residuals(state, rows, scenarios.years + 1)
    )
    breakpoint, highest = state["bend"][rows], HIGHEST_F / schedule.selection.max(axis=1)
    biomass, catch, fishing = np.empty((3, len(scenarios.levels), DRAWS, scenarios.years))
    for number, level in enumerate(scenarios.levels):
        parents = list(state["past_spawners"][rows].T)
        survivors, at_age = state["survivors"][rows], state["last_fishing"][rows]
        for time, recruits in enumerate(unchecked):
            numbers = aged(survivors, 0.0, schedule.plus_group)
            # Recruits of age 0 come from the same year's spawning.
            spawners = parents[0] if parents else schedule.spawners(numbers, at_age)
            numbers[:, 0] = recruits * np.minimum(spawners / breakpoint, 1)
            if time:
                biomass[number, :, time - 1] = schedule.spawners(numbers, at_age)
            if time == scenarios.years:
                break
            is_catch = scenarios.control == "catch"
            mean_f = (
                _f_to_take(level, numbers, schedule, highest) if is_catch else np.full(DRAWS, level)
            )
            at_age = mean_f[:, None] * schedule.selection
            taken = (numbers * caught_share(at_age, schedule.mortality)) @ schedule.catch_weight
            catch[number, :, time], fishing[number, :, time] = taken, mean_f
            parents = [*parents, schedule.spawners(numbers, at_age)][1:]
            survivors = numbers * np.exp(-at_age - schedule.mortality)
    wanted = scenarios.levels[:, None, None] * (scenarios.control == "catch")
    return Projection(
        years=stock.last_year + 1 + np.arange(scenarios.years),
        biomass=biomass,
        catch=catch,
        fishing=fishing,
        collapsed=np.logical_or.accumulate(catch < wanted * (1 - 1e-6), axis=2),
        limit=state["lowest_spawners"][rows],
        limit_label=_("the lowest level on record"),
        assumptions=_assumptions(state, stock.biomass.unit),
    )


def _recruit_residuals(state: Mapping[str, Floats], rows: Ints, years: int) -> Floats:
    """By year and draw. A longer projection begins with the same ones as a shorter."""
    random = np.random.default_rng([int(state["seed"][0]), 3])
    level = state["plateau_se"] * random.standard_normal(DRAWS)
    residual = state["last_residual"][rows] - level
    residuals = np.empty((years, DRAWS))
    for year in range(years):
        residual = state["autocorrelation"] * residual + random.choice(state["innovations"], DRAWS)
        residuals[year] = level + residual
    return residuals


def _f_to_take(catch: float, numbers: Floats, schedule: Schedule, highest: Floats) -> Floats:
    """The mean F that takes the catch, or the highest allowed if none does.

    The catch is concave in F, so Newton's steps from zero rise to it without overshooting.
    """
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


def _assumptions(state: Mapping[str, Floats], unit: str) -> str:
    replicates = len(state["survivors"])
    start = _(
        "The projection starts from {replicates:,} bootstrap replicates of the stock.",
        replicates=replicates,
    )
    if replicates == 1:
        start = _(
            "This run has no bootstrap, so the projection takes the present stock as known, and "
            "the true risks are higher than those shown."
        )
    return sentences(
        start,
        _(
            "Recruitment varies as it did in the past, with runs of strong and weak year classes. "
            "It falls in proportion to the stock below {breakpoint}. Weights, maturity, natural "
            "mortality and selection stay as in the last {recent_years} years. So do not rely on "
            "a projected stock that is far above any on record.",
            breakpoint=amount(np.median(state["bend"]), unit),
            recent_years=RECENT_YEARS,
        ),
    )
