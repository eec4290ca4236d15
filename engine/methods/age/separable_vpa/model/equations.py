"""From values of M, the last f and the oldest selectivity to a population, and to its losses."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Population, seen_by, totals
from engine.methods.age.separable_vpa.model.conditions import Cases, Cohorts
from engine.methods.age.separable_vpa.model.layout import Layout
from engine.methods.age.separable_vpa.model.loss import Loss, tuning_values
from engine.methods.age.separable_vpa.model.newton import Solver
from engine.numerics.batches import Batch
from engine.text.message import _
from engine.text.wording import spans

CATCH_SOURCE = _("Catch at age")
# The standard deviation of the prior on the log of the oldest selectivity, which is centred on 0.
_OLDEST_SPREAD = 0.3


@dataclass(frozen=True)
class Samples:
    """Made-up data by case: the catch, and the index of each survey that the model is tuned to."""

    catch: Floats
    indices: tuple[Floats, ...]

    def __getitem__(self, rows: Ints) -> Samples:
        return Samples(self.catch[rows], tuple(index[rows] for index in self.indices))


@dataclass(frozen=True)
class Trials(Batch):
    """Solutions by case. A point is the mean M, ln of the last f, and ln of the oldest selectivity.

    `losses` is by source and `total` is over them, both as logs. `size` is SSB by year, or what
    stands in for it. Where there is no solution `total` is infinite, and the rest is NaN.
    """

    points: Floats
    unknowns: Floats
    losses: Floats
    total: Floats
    size: Floats

    @property
    def solved(self) -> Mask:
        return np.isfinite(self.total)

    @property
    def mortality(self) -> Floats:
        return self.points[:, 0]

    @property
    def terminal_f(self) -> Floats:
        return np.exp(self.points[:, 1])

    @property
    def oldest(self) -> Floats:
        """In the last period, s at the oldest true age as a multiple of s at the age before."""
        return np.exp(self.points[:, 2])


class Model:
    """Beside surveys, the catch counts as one value a year, as one age of a survey does.

    Its residuals are many, but what little they say of M and f is easily biased, and at their full
    number they would outvote a short survey. `survey_weight` multiplies the surveys' counts.
    """

    def __init__(
        self,
        data: CohortData,
        layout: Layout,
        loss: Loss,
        survey_weight: float,
        check: Callable[[], None],
    ) -> None:
        self.data, self.layout, self.loss = data, layout, loss
        self.solver = Solver(layout, check)
        self.surveys = tuple(one for one in data.surveys if survey_weight and tuning_values(one))
        self.sources = (CATCH_SOURCE, *(survey.name for survey in self.surveys))
        self.counts = np.array([layout.fitted.sum(), *map(tuning_values, self.surveys)])
        self._survey_weight, self._check = survey_weight, check
        values = np.array([len(data.years), *self.counts[1:]]) if self.surveys else self.counts
        weights = values * np.array([1, *[survey_weight] * len(self.surveys)])
        self._weights = weights / weights.sum()
        self.margin = loss.margin(1 / (self._weights**2 / values).sum())
        level = data.mortality.mean()
        self._pattern = data.mortality / level if level else np.ones_like(data.mortality)

    @property
    def name(self) -> str:
        return "TSVPA" if self.layout.generations else "ISVPA"

    @property
    def loss_per_evidence(self) -> float:
        """The change in the log loss that is worth one unit of log likelihood."""
        return self.margin**2

    @property
    def period_names(self) -> list[str]:
        return [
            spans(self.data.years[self.layout.period == at]) for at in np.unique(self.layout.period)
        ]

    def shrunk(self, shrinkage: float) -> Model:
        return self._with(replace(self.layout, shrinkage=shrinkage))

    def changing(self, row: int) -> Model:
        return self._with(replace(self.layout, change=row))

    def trials(
        self, points: Floats, start: Floats | None = None, samples: Samples | None = None
    ) -> Trials:
        cases = self._cases(points, samples)
        unknowns = self.solver.solve(cases, start)
        cohorts = self.solver.conditions.cohorts(unknowns, cases)
        population = self._population(points, cohorts, samples)
        losses = [self.loss.of_catch(cohorts.residuals[:, self.layout.fitted])]
        for at, survey in enumerate(self.surveys):
            index = samples.indices[at] if samples else survey.index
            ratios = np.log(index / seen_by(self.data, survey, population))
            losses.append(self.loss.of_survey(survey, ratios))
        by_source = np.stack(losses, axis=1)
        prior = (points[:, 2] / _OLDEST_SPREAD) ** 2 / 2
        total = by_source @ self._weights + prior * self.loss_per_evidence
        size = totals(self.data, population).ssb
        return Trials(points, unknowns, by_source, np.where(np.isnan(total), np.inf, total), size)

    def cohorts(self, trials: Trials, samples: Samples | None = None) -> Cohorts:
        return self.solver.conditions.cohorts(trials.unknowns, self._cases(trials.points, samples))

    def population(self, trials: Trials, samples: Samples | None = None) -> Population:
        """By case."""
        return self._population(trials.points, self.cohorts(trials, samples), samples)

    def selectivity(self, trials: Trials) -> Floats:
        """By case, period and true age."""
        return self.layout.selectivity(trials.unknowns, trials.points[:, 2])

    def _with(self, layout: Layout) -> Model:
        return Model(self.data, layout, self.loss, self._survey_weight, self._check)

    def _mortality(self, points: Floats) -> Floats:
        return points[:, 0, None, None] * self._pattern

    def _cases(self, points: Floats, samples: Samples | None) -> Cases:
        ages = self.data.true_ages
        catch = (samples or self.data).catch[..., :ages]
        return Cases.of(catch, self._mortality(points)[..., :ages], *np.exp(points[:, 1:].T))

    def _population(self, points: Floats, cohorts: Cohorts, samples: Samples | None) -> Population:
        """F = −ln(1 − φ), so that survival is exp(−F − M) as in the other methods."""
        mortality, share = self._mortality(points), cohorts.share
        numbers = np.exp(self._with_unseen_cohorts(cohorts))
        if self.data.plus_group:
            share = np.concatenate([share, share[..., -1:]], axis=-1)
            plus = self._plus_group((samples or self.data).catch, numbers, share, mortality)
            numbers = np.concatenate([numbers, plus[..., None]], axis=-1)
        return Population(numbers, -np.log1p(-share), mortality)

    def _with_unseen_cohorts(self, cohorts: Cohorts) -> Floats:
        """A cohort that was never caught enters at the geometric mean of its age.

        Where its catch is zero, it is at most as large as would give the least catch of that age.
        """
        layout, logs = self.layout, cohorts.log_numbers.copy()
        catch = self.data.catch[:, : self.data.true_ages]
        least = np.log(np.where(layout.caught, catch, np.inf).min(axis=0))
        for cohort in np.flatnonzero(layout.anchor_age < 0):
            year, age = np.nonzero(layout.cohort == cohort)
            deaths = cohorts.total_mortality[:, year, age]
            lost = np.cumsum(deaths, axis=1) - deaths
            others = ~layout.unseen[:, age[0]]
            usual = logs[:, others, age[0]].mean(axis=1) if others.any() else logs[:, 0, 0] - np.inf
            # The solver sizes each such cell to give a catch of 1.
            ceilings = logs[:, year, age] + least[age] + lost
            telling = (catch[year, age] == 0) & ~layout.idle[year, age]
            level = np.minimum(usual, ceilings[:, telling].min(axis=1, initial=np.inf))
            logs[:, year, age] = level[:, None] - lost
        return logs

    def _plus_group(
        self, catch: Floats, numbers: Floats, share: Floats, mortality: Floats
    ) -> Floats:
        """From its catch, at the oldest true age's φ; without a catch, last year's survivors."""
        plus = catch[..., -1] * np.exp(mortality[..., -1] / 2) / share[..., -1]
        survival = (1 - share[..., -2:]) * np.exp(-mortality[..., -2:])
        entering = numbers[..., -1] * survival[..., 0]
        for year in np.flatnonzero(~(self.data.catch[:, -1] > 0) | self.layout.idle[:, -1]):
            if year == 0:
                plus[:, 0] = entering[:, 0] / (1 - survival[:, 0, 1])
            else:
                plus[:, year] = entering[:, year - 1] + plus[:, year - 1] * survival[:, year - 1, 1]
        return plus
