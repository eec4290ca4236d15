"""Estimates of survivors that come from mean F and mean numbers, and not from surveys."""

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.xsa.model.cohorts import Cohorts, Course
from engine.methods.age.xsa.model.tuning import taper
from engine.methods.age.xsa.settings import Options

LEAST_F = 1e-8
_LEAST_SPREAD = 0.05
_FAINT_WEIGHT = 1e-3


class CellMeans:
    """Weighted means over a few cells each."""

    def __init__(self, cells: list[Ints], weights: list[Floats] | None = None) -> None:
        shape = len(cells), max(map(len, cells), default=0)
        self._cells, self._weights = np.zeros(shape, int), np.zeros(shape)
        for row, own in enumerate(cells):
            shares = np.ones(len(own)) if weights is None else weights[row]
            self._cells[row, : len(own)] = own
            self._weights[row, : len(own)] = shares / shares.sum()

    def of(self, values: Floats) -> Floats:
        return (values.take(self._cells, axis=-1) * self._weights).sum(axis=-1)

    def variance(self, values: Floats) -> Floats:
        away = values.take(self._cells, axis=-1) - self.of(values)[..., None]
        return (away**2 * self._weights).sum(axis=-1) / (1 - (self._weights**2).sum(axis=-1))


class FShrinkage:
    """Survivors = C·Z/(F·(e^Z − 1)), with F a mean over earlier years or younger ages.

    It needs a catch in the cohort's last cell. A cohort with none there is anchored at its last
    cell that has one: fully if it has no survey value, and otherwise so faintly that it counts
    only when the surveys would leave fewer fish than were caught.
    """

    def __init__(
        self, data: CohortData, options: Options, cohorts: Cohorts, surveyed: Mask
    ) -> None:
        caught = cohorts.catch.reshape(cohorts.count, cohorts.ages) > 0
        last_caught = cohorts.ages - 1 - caught[:, ::-1].argmax(axis=1)
        is_early = caught.any(axis=1) & (last_caught < cohorts.last_age)
        self.applies: Mask = is_early | (cohorts.catch[cohorts.last_cells] > 0)
        age = np.where(is_early, last_caught, cohorts.last_age)
        year = cohorts.last_year - (cohorts.last_age - age)
        self.over_ages: Mask = (cohorts.last_age == cohorts.ages - 1) & (age > 0)
        windows = []
        for y, a, over_ages in zip(year, age, self.over_ages, strict=True):
            if over_ages:
                windows.append(cohorts.cells[y, max(a - options.shrinkage_ages, 0) : a])
            else:
                earlier = cohorts.cells[max(y - options.shrinkage_years, 0) : y, a]
                windows.append(earlier if y else cohorts.cells[1 : 1 + options.shrinkage_years, a])
        self._mean = CellMeans(windows)
        self._cell = cohorts.cells[year, age]
        self._mortality = cohorts.mortality[self._cell]
        self.weight = np.where(
            is_early & surveyed, _FAINT_WEIGHT, self.applies / options.shrinkage_se**2
        )

    def estimate(self, course: Course, catch: Floats, log_error: Floats | float) -> Floats:
        """Of log survivors. `log_error` disturbs the mean F, for the bootstrap."""
        fishing = np.maximum(self._mean.of(course.fishing), LEAST_F) * np.exp(log_error)
        total = fishing + self._mortality
        later = course.summed_total[..., self._cell] - course.total[..., self._cell]
        caught = np.where(self.applies, catch[..., self._cell], 1)
        return np.log(caught * total / (fishing * -np.expm1(-total))) - total - later


class PopulationShrinkage:
    """Survivors = the tapered geometric mean of those that the same age left in earlier years.

    Its weight is one over the variance of their logs. It serves the young ages of the last year
    if asked, and any cohort of which nothing else is known.
    """

    def __init__(self, data: CohortData, options: Options, cohorts: Cohorts, known: Mask) -> None:
        is_young = data.ages[cohorts.last_age] < options.power_below_age
        is_asked = is_young & (cohorts.last_age < cohorts.ages - 1) & options.population_shrinkage
        self.is_only_source: Mask = ~known
        self.cohorts = np.flatnonzero(is_asked | self.is_only_source)
        weights = taper(data.years, options.taper_years)
        windows, shares = [], []
        for age in cohorts.last_age[self.cohorts]:
            cells = cohorts.cells[:-1, age]
            usable = known[cells // cohorts.ages]
            usable = usable if usable.sum() > 1 else np.ones_like(usable)
            tapered = weights[1:][usable]
            windows.append(cells[usable])
            shares.append(tapered if (tapered > 0).sum() > 1 else np.ones_like(tapered))
        self._mean = CellMeans(windows, shares)

    def estimate(self, course: Course, error: Floats | float) -> tuple[Floats, Floats]:
        """Log survivors and their weights, by cohort. `error` is in standard deviations."""
        estimate = np.zeros((*course.total.shape[:-1], len(self.is_only_source)))
        weight = np.zeros_like(estimate)
        if len(self.cohorts):
            log_left = course.log_numbers - course.total
            variance = np.maximum(self._mean.variance(log_left), _LEAST_SPREAD**2)
            estimate[..., self.cohorts] = self._mean.of(log_left) + error * np.sqrt(variance)
            weight[..., self.cohorts] = 1 / variance
        return estimate, weight
