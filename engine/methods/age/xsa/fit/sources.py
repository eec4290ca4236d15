"""How much each survey, and shrinkage, contributes to the survivors of the last year."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.age.xsa.fit.iteration import Solution
from engine.text.message import _


@dataclass(frozen=True)
class Sources:
    """By source and true age, for the cohorts of the last year.

    The sources are the surveys, then F shrinkage, then the mean of earlier years if it is used.
    `share` of the weight sums to 1 over them, and `log_survivors` is NaN where it is zero.
    """

    names: list[str]
    surveys: int
    counts: Ints
    share: Floats
    log_survivors: Floats
    combined: Floats
    internal_se: Floats
    external_se: Floats

    @property
    def shrinkage_share(self) -> Floats:
        return self.share[self.surveys :].sum(axis=0)


def sources_of(solution: Solution) -> Sources:
    """The internal error is what the weights imply; the external one is the estimates' scatter.

    For weights w = t/v, with t the taper and discount and v the variance, se² = Σw·t/(Σw)².
    """
    model, last = solution.model, solution.last_round
    tuning, tuned, count = model.tuning, last.calibration, model.cohorts.count
    names = [survey.name for survey in model.data.surveys]
    every = np.arange(count)
    source = np.concatenate([tuning.survey, np.repeat([len(names), len(names) + 1], count)])
    cohort = np.concatenate([tuning.cohort, every, every])
    weight = np.concatenate([tuned.weight, model.f_shrinkage.weight, last.population_weight])
    estimate = np.concatenate([tuned.estimate, last.by_f, last.by_population])
    summed_fishing = model.follow(solution.state).summed_fishing[tuning.cell]
    discount = np.concatenate([tuning.taper * np.exp(-summed_fishing), np.ones(2 * count)])
    latest = model.cohorts.cells[-1] // model.cohorts.ages

    def summed(values: Floats) -> Floats:
        sums = np.zeros((len(names) + 2, count))
        np.add.at(sums, (source, cohort), np.where(weight > 0, values, 0))
        return sums[:, latest]

    weights, counts = summed(weight), summed(np.ones(len(weight)))
    total = weights.sum(axis=0)
    scatter = summed(weight * (estimate - solution.state[cohort]) ** 2).sum(axis=0) / total
    kept = len(names) + 1 + bool(weights[-1].any())
    return Sources(
        names=[*names, _("F shrinkage"), _("Mean of earlier years")][:kept],
        surveys=len(names),
        counts=counts[:kept].astype(int),
        share=(weights / total)[:kept],
        log_survivors=(summed(weight * estimate) / weights)[:kept],
        combined=solution.state[latest],
        internal_se=np.sqrt(summed(weight * discount).sum(axis=0)) / total,
        external_se=np.sqrt(scatter / np.where(counts.sum(0) > 1, counts.sum(0) - 1, np.nan)),
    )
