"""The arrays that a fit keeps, so that its stock can be carried forward without refitting."""

from collections.abc import Mapping
from dataclasses import fields

import numpy as np

from engine.core.arrays import Floats
from engine.methods.age.common.data.arrays import BIOLOGY, CohortData
from engine.methods.age.common.model.per_recruit import Schedule, recent_years, schedule_of
from engine.methods.age.common.model.population import Population, as_batch, totals
from engine.methods.age.common.model.recruitment import Recruitment

DRAWS = 500
MOST_SELECTION_YEARS, MOST_BIOLOGY_YEARS = 10, 30
BEST = "best_"


def projection_state(
    data: CohortData,
    population: Population,
    replicates: Population | None,
    recruitment: Recruitment,
    seed: int,
) -> dict[str, Floats]:
    """A row for each replicate, and the best fit's under the same keys after `BEST`."""
    best = as_batch(population)
    by_draw = _by_draw(data, population, best if replicates is None else replicates, recruitment)
    of_best = _by_draw(data, population, best, recruitment)
    schedule = schedule_of(data, best, recent_years(data, population))
    shared = {
        one.name: getattr(schedule, one.name) for one in fields(Schedule) if one.name not in by_draw
    }
    shared |= recruit_noise(recruitment.residuals, recruitment.autocorrelation) | {
        "autocorrelation": recruitment.autocorrelation,
        "recruit_years": data.years[recruitment.years],
        "recruit_residuals": recruitment.residuals,
        "has_breakpoint": recruitment.breakpoint > recruitment.spawners.min(),
        "has_maturity": data.has_maturity,
        "seed": seed,
    }
    for name, field in BIOLOGY.items():
        shared[f"past_{name}"] = getattr(data, field)[-MOST_BIOLOGY_YEARS:]
        if name in data.later:
            shared[f"later_{name}"] = data.later[name]
    if data.landed_part is not None:
        shared["landed_part"] = data.landed_part
    return (
        {name: np.array(values[:DRAWS]) for name, values in by_draw.items()}
        | {BEST + name: np.array(values) for name, values in of_best.items()}
        | {name: np.array(value, dtype=float, ndmin=1) for name, value in shared.items()}
    )


def opening_state(
    data: CohortData,
    population: Population,
    replicates: Population | None,
    lag: int,
    record: Mapping[str, Floats],
) -> dict[str, Floats]:
    """What replaces parts of the `record`'s state, where the fit has the forecast's first year."""
    best = as_batch(population)
    state: dict[str, Floats] = {}
    for prefix, draws in ((BEST, best), ("", replicates or best)):
        history = totals(data, draws)
        spawners, recruits = history.ssb[:DRAWS, -1 - lag], history.recruits[:DRAWS, -1]
        usual = record[f"{prefix}plateau"] * np.minimum(spawners / record[f"{prefix}bend"], 1)
        opening = {
            "opening_numbers": draws.numbers[:, -1],
            "last_residual": np.log(recruits / usual),
            **_recent_fishing(data, population, draws),
        }
        state |= {prefix + name: np.array(values[:DRAWS]) for name, values in opening.items()}
    return state


def recruit_noise(residuals: Floats, autocorrelation: float) -> dict[str, Floats]:
    """What is drawn each year, and the standard error of the residuals' mean."""
    innovations = residuals[1:] - autocorrelation * residuals[:-1]
    inflation = (1 + autocorrelation) / (1 - autocorrelation)
    return {
        "innovations": innovations - innovations.mean(),
        "plateau_se": residuals.std(ddof=1) * np.sqrt(inflation / len(residuals)),
    }


def _recent_fishing(
    data: CohortData, population: Population, draws: Population
) -> dict[str, Floats]:
    fished = np.flatnonzero(totals(data, population).fbar > 0)[-MOST_SELECTION_YEARS:]
    mean_f = draws.fishing[..., data.fbar_columns].mean(axis=-1)
    return {
        "selections": draws.fishing[:, fished] / mean_f[:, fished, None],
        "last_fishing": draws.fishing[:, -1],
        "last_mean_f": mean_f[:, -1],
    }


def _by_draw(
    data: CohortData, population: Population, draws: Population, recruitment: Recruitment
) -> dict[str, Floats]:
    """Each replicate scales the hockey stick to its own spawners and recruits."""
    best, history = totals(data, population), totals(data, draws)
    schedule = schedule_of(data, draws, recent_years(data, population))
    log_ratio = np.log(history.recruits[:, recruitment.years] / best.recruits[recruitment.years])
    survivors = draws.numbers * np.exp(-draws.fishing - draws.mortality)
    return _recent_fishing(data, population, draws) | {
        "selection": schedule.selection,
        "mortality": schedule.mortality,
        "survivors": survivors[:, -1],
        "past_spawners": history.ssb[:, len(data.years) - recruitment.lag :],
        "lowest_spawners": history.ssb.min(axis=1),
        "plateau": recruitment.plateau * np.exp(log_ratio.mean(axis=1)),
        "bend": recruitment.breakpoint * np.median(history.ssb / best.ssb, axis=1),
        "last_residual": recruitment.residuals[-1] + log_ratio[:, -1] - log_ratio.mean(axis=1),
    }
