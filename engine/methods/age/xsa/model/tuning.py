"""Calibrates each survey and age against the cohorts, and so estimates their survivors."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import mean_survival
from engine.methods.age.xsa.model.cohorts import Cohorts, Course
from engine.methods.age.xsa.settings import Options

FEWEST_VALUES = 3
FEWEST_FOR_POWER = 5
# A flatter line would turn small changes of an index into vast changes of a year class.
LEAST_POWER = 0.1


def taper(years: Ints, length: int) -> Floats:
    """The tricubic weight (1 − (years before the last / length)³)³."""
    if not length:
        return np.ones(len(years))
    return (1 - np.minimum((years[-1] - years) / length, 1) ** 3) ** 3


class Groups:
    """Sums values, along their last axis, by the group to which each belongs."""

    def __init__(self, group: Ints, count: int) -> None:
        self._order = None if (np.diff(group) >= 0).all() else np.argsort(group, kind="stable")
        self._present, self._starts = np.unique(np.sort(group), return_index=True)
        self._count = count

    def sum(self, values: Floats) -> Floats:
        sums = np.zeros((*values.shape[:-1], self._count))
        if len(self._starts):
            ordered = values if self._order is None else values.take(self._order, axis=-1)
            sums[..., self._present] = np.add.reduceat(ordered, self._starts, axis=-1)
        return sums


@dataclass(frozen=True)
class Calibration:
    """ln index = log_q + power · ln N, at the start of the year.

    `log_q`, `power` and `se` are by series; the rest are by value. `estimate` is of the log
    survivors of the value's cohort, and `weight` is what it counts for.
    """

    log_q: Floats
    power: Floats
    se: Floats
    residual: Floats
    estimate: Floats
    weight: Floats


class Tuning:
    """All the survey values in use, in one row. A series is one survey's values at one age."""

    def __init__(self, data: CohortData, options: Options, cohorts: Cohorts) -> None:
        weights = taper(data.years, options.taper_years)
        index = np.array([one.index[:, : data.true_ages].T for one in data.surveys])
        index = index.reshape(len(data.surveys), data.true_ages, len(data.years))
        usable = np.isfinite(index) & (weights > 0)
        counts, summed = usable.sum(axis=-1), usable @ weights
        is_used = (counts >= FEWEST_VALUES) & (summed > 1)
        self.too_short: Mask = np.isfinite(index).any(axis=-1) & ~is_used
        self.series_survey, self.series_age = np.nonzero(is_used)
        self.series, self.year = np.nonzero(usable[is_used])
        self.survey, self.age = self.series_survey[self.series], self.series_age[self.series]
        self.cell = cohorts.cells[self.year, self.age]
        self.cohort = self.cell // data.true_ages
        self.log_index = np.log(index[self.survey, self.age, self.year])
        self.taper = weights[self.year]
        self.counts, self._summed_taper = counts[is_used], summed[is_used]
        self.by_series = Groups(self.series, len(self.counts))
        self.by_cohort = Groups(self.cohort, cohorts.count)
        self.wants_power = data.ages[self.series_age] < options.power_below_age
        self.has_power = (
            self.wants_power & (self.counts >= FEWEST_FOR_POWER) & (summed[is_used] > 2)
        )
        self._start = np.array([one.start for one in data.surveys])[self.survey]
        self._end = np.array([one.end for one in data.surveys])[self.survey]
        self._q_source = self._sources_of_q(options.plateau(data) - data.ages[0])
        self._min_se = options.min_se

    def _sources_of_q(self, plateau: int) -> Ints:
        """Ages past the plateau take its q or, if a survey lacks it, that of its next age."""
        level = np.flatnonzero((self.series_age >= plateau) & ~self.has_power)
        sources = np.arange(len(self.counts))
        _, first, own = np.unique(self.series_survey[level], return_index=True, return_inverse=True)
        sources[level] = level[first][own]
        return sources

    def calibrate(self, course: Course, log_index: Floats) -> Calibration:
        """With weights w from the taper, and n = Σw:

        ln q is the mean of ln(index/N), and se² = Σw·d²/(n − 1) · (1 + 1/n) for the deviations d.
        A value estimates ln survivors as ln(index/q) − ΣZ, with the weight w/(se²·exp(ΣF)).
        """
        total, log_numbers, summed_total, summed_fishing = (
            values.take(self.cell, axis=-1)
            for values in (
                course.total,
                course.log_numbers,
                course.summed_total,
                course.summed_fishing,
            )
        )
        ratio = log_index - np.log(mean_survival(total, self._start, self._end)) - log_numbers
        count = self._summed_taper
        log_q = self._mean(ratio)[..., self._q_source]
        power, inflation = np.ones_like(log_q), (1 + 1 / count) * count / (count - 1)
        residual = miss = ratio - self._each(log_q)
        if self.has_power.any():
            centre = self._mean(log_numbers)
            away = log_numbers - self._each(centre)
            spread = self._mean(away**2)
            slope = np.maximum(1 + self._mean(away * residual) / spread, LEAST_POWER)
            power = np.where(self.has_power, slope, 1)
            log_q = log_q - (power - 1) * centre
            residual = residual - self._each(power - 1) * away
            miss = residual / self._each(power)
            inflation = np.where(self.has_power, count / (count - 2) * (1 + 1 / count), inflation)
        variance = self._mean(miss**2) * inflation
        by_value = self._each(variance)
        if self.has_power.any():
            # A regression predicts less surely far from the middle of its data.
            leverage = (away + miss) ** 2 / self._each(spread * (count + 1))
            by_value = by_value * (1 + leverage * self.has_power[self.series])
        return Calibration(
            log_q=log_q,
            power=power,
            se=np.sqrt(variance),
            residual=residual,
            estimate=log_numbers + miss - summed_total,
            weight=self.taper * np.exp(-summed_fishing) / np.maximum(by_value, self._min_se**2),
        )

    def _mean(self, values: Floats) -> Floats:
        return self.by_series.sum(values * self.taper) / self._summed_taper

    def _each(self, by_series: Floats) -> Floats:
        return by_series.take(self.series, axis=-1)
