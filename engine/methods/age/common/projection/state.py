"""The arrays that a fit keeps, so that its stock can be carried forward without refitting."""

from dataclasses import fields

import numpy as np

from engine.core.arrays import Floats
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.per_recruit import Schedule, recent_years, schedule_of
from engine.methods.age.common.model.population import Population, as_batch, totals
from engine.methods.age.common.model.recruitment import Recruitment

DRAWS = 500
MOST_SELECTION_YEARS, MOST_BIOLOGY_YEARS = 10, 30
BEST = "best_"
# By a table's name, the field of the data that holds it.
BIOLOGY = {
    "catch_weight": "catch_weight",
    "stock_weight": "stock_weight",
    "maturity": "maturity",
    "natural_mortality": "mortality",
    "f_before_spawning": "f_before_spawning",
    "m_before_spawning": "m_before_spawning",
}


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


def recruit_noise(residuals: Floats, autocorrelation: float) -> dict[str, Floats]:
    """What is drawn each year, and the standard error of the residuals' mean."""
    innovations = residuals[1:] - autocorrelation * residuals[:-1]
    inflation = (1 + autocorrelation) / (1 - autocorrelation)
    return {
        "innovations": innovations - innovations.mean(),
        "plateau_se": residuals.std(ddof=1) * np.sqrt(inflation / len(residuals)),
    }


def _by_draw(
    data: CohortData, population: Population, draws: Population, recruitment: Recruitment
) -> dict[str, Floats]:
    """Each replicate scales the hockey stick to its own spawners and recruits."""
    best, history = totals(data, population), totals(data, draws)
    schedule = schedule_of(data, draws, recent_years(data, population))
    log_ratio = np.log(history.recruits[:, recruitment.years] / best.recruits[recruitment.years])
    survivors = draws.numbers * np.exp(-draws.fishing - draws.mortality)
    fished = np.flatnonzero(best.fbar > 0)[-MOST_SELECTION_YEARS:]
    return {
        "selection": schedule.selection,
        "selections": draws.fishing[:, fished] / history.fbar[:, fished, None],
        "mortality": schedule.mortality,
        "survivors": survivors[:, -1],
        "last_fishing": draws.fishing[:, -1],
        "last_mean_f": history.fbar[:, -1],
        "past_spawners": history.ssb[:, len(data.years) - recruitment.lag :],
        "lowest_spawners": history.ssb.min(axis=1),
        "plateau": recruitment.plateau * np.exp(log_ratio.mean(axis=1)),
        "bend": recruitment.breakpoint * np.median(history.ssb / best.ssb, axis=1),
        "last_residual": recruitment.residuals[-1] + log_ratio[:, -1] - log_ratio.mean(axis=1),
    }
