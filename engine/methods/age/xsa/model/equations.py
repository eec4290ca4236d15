"""One round of XSA, over a batch: from the cohorts' survivors to better estimates of them."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Population, caught_share
from engine.methods.age.xsa.model.cohorts import Cohorts, Course
from engine.methods.age.xsa.model.shrinkage import (
    LEAST_F,
    CellMeans,
    FShrinkage,
    PopulationShrinkage,
)
from engine.methods.age.xsa.model.tuning import Calibration, Tuning
from engine.methods.age.xsa.settings import Options

_STARTING_F = 0.5


@dataclass(frozen=True)
class Evidence:
    """What a round works from. The bootstrap gives each replicate its own. `catch` is by cell."""

    log_index: Floats
    catch: Floats
    f_error: Floats | float = 0.0
    population_error: Floats | float = 0.0


@dataclass(frozen=True)
class Round:
    """All the estimates of log survivors with their weights, and the `state` that they give."""

    calibration: Calibration
    by_f: Floats
    by_population: Floats
    population_weight: Floats
    state: Floats


class Model:
    """A state is each cohort's log survivors, then the log of each catch that is not known.

    Such a catch is the one that gives the F midway, by years, between the nearest known catches.
    """

    def __init__(self, data: CohortData, options: Options) -> None:
        self.data, self.options = data, options
        self.cohorts = cohorts = Cohorts(data)
        self.tuning = Tuning(data, options, cohorts)
        surveyed = np.isin(np.arange(cohorts.count), self.tuning.cohort)
        self.f_shrinkage = FShrinkage(data, options, cohorts, surveyed)
        known = surveyed | self.f_shrinkage.applies
        self.population_shrinkage = PopulationShrinkage(data, options, cohorts, known)
        self.evidence = Evidence(self.tuning.log_index, cohorts.catch)
        self._neighbours = self._nearest_known()

    def start(self) -> Floats:
        catch = self.data.catch[:, : self.cohorts.ages]
        usual = np.nanmean(catch, axis=0).clip(np.nanmean(catch) * 1e-3)
        last = self.cohorts.catch[self.cohorts.last_cells]
        last = np.where(last > 0, last, usual[self.cohorts.last_age])
        unknown = usual[self.cohorts.unknown % self.cohorts.ages]
        return np.log(np.concatenate([last / np.expm1(_STARTING_F), unknown]))

    def follow(self, state: Floats, catch: Floats | None = None) -> Course:
        cohorts = self.cohorts
        catch = cohorts.catch if catch is None else catch
        if len(cohorts.unknown):
            catch = np.broadcast_to(catch, (*state.shape[:-1], len(cohorts.catch))).copy()
            catch[..., cohorts.unknown] = np.exp(state[..., cohorts.count :])
        return cohorts.follow(state[..., : cohorts.count], catch)

    def round(self, state: Floats, evidence: Evidence) -> Round:
        course = self.follow(state, evidence.catch)
        tuned = self.tuning.calibrate(course, evidence.log_index)
        by_f = self.f_shrinkage.estimate(course, evidence.catch, evidence.f_error)
        by_mean, mean_weight = self.population_shrinkage.estimate(course, evidence.population_error)
        by_cohort = self.tuning.by_cohort
        weight = by_cohort.sum(tuned.weight) + self.f_shrinkage.weight + mean_weight
        summed = by_cohort.sum(tuned.weight * tuned.estimate)
        survivors = (summed + self.f_shrinkage.weight * by_f + mean_weight * by_mean) / weight
        state = np.concatenate([survivors, self._log_unknown_catch(course)], axis=-1)
        return Round(tuned, by_f, by_mean, mean_weight, state)

    def population(self, state: Floats, catch: Floats) -> Population:
        """`catch` is by year and age."""
        cells = self.cohorts.cells
        course = self.follow(state, self.cohorts.by_cell(np.nan_to_num(catch)))
        numbers, fishing = np.exp(course.log_numbers[..., cells]), course.fishing[..., cells]
        if self.data.plus_group:
            older, older_fishing = self._plus_group(numbers, fishing, catch[..., -1])
            numbers = np.concatenate([numbers, older[..., None]], axis=-1)
            fishing = np.concatenate([fishing, older_fishing[..., None]], axis=-1)
        return Population(numbers, fishing, self.data.mortality)

    def _plus_group(self, numbers: Floats, fishing: Floats, catch: Floats) -> tuple[Floats, Floats]:
        """It has the oldest true age's F, and N = C·Z/(F·(1 − e^(−Z))).

        Where that age was not caught, the mean F of the ages before serves. Where that too says
        nothing, or the catch is not known, the group is what survived from the year before.
        """
        mortality = self.data.mortality
        younger = fishing[..., -1 - self.options.shrinkage_ages : -1].mean(axis=-1)
        own = np.where(fishing[..., -1] > 0, fishing[..., -1], younger)
        older = catch / caught_share(np.maximum(own, LEAST_F), mortality[:, -1])
        joining = numbers[..., -1] * np.exp(-fishing[..., -1] - mortality[:, -2])
        is_unfished = (own.reshape(-1, len(mortality)) == 0).any(axis=0)
        for year in np.flatnonzero(np.isnan(self.data.catch[:, -1]) | is_unfished).tolist():
            before = max(year - 1, 0)
            staying = np.exp(-own[..., before] - mortality[before, -1])
            if year:
                older[..., year] = joining[..., before] + older[..., before] * staying
            else:
                older[..., 0] = joining[..., 0] / np.maximum(1 - staying, 0.05)
        return older, own

    def _nearest_known(self) -> CellMeans:
        catch = self.data.catch[:, : self.cohorts.ages]
        cells, weights = [], []
        for year, age in np.argwhere(np.isnan(catch)):
            known = np.flatnonzero(np.isfinite(catch[:, age]))
            nearest = np.concatenate([known[known < year][-1:], known[known > year][:1]])
            cells.append(self.cohorts.cells[nearest, age])
            weights.append(1 / np.abs(nearest - year))
        return CellMeans(cells, weights)

    def _log_unknown_catch(self, course: Course) -> Floats:
        cells = self.cohorts.unknown
        fishing = np.maximum(self._neighbours.of(course.fishing), LEAST_F)
        log_left = course.log_numbers[..., cells] - course.total[..., cells]
        return log_left + np.log(np.expm1(fishing)) + self.cohorts.mortality[cells] / 2
