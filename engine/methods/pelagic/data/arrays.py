"""The data as the model takes them: every array has a row for each of the model's years.

A model year ends at spawning, when the spawner survey is made and every fish ages by one. The year
class in a row is the one spawned as that year opens, which is fished at age 0 during it.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.stock import Omission
from engine.text.message import _

SURVEY_TITLES = {
    "spawner": _("Spawner survey"),
    "egg": _("Egg survey"),
    "recruit": _("Recruit survey"),
    "proportion": _("Proportion at age 1"),
}


@dataclass(frozen=True)
class Series:
    """Observations, with NaN in the gaps. `rows` are their rows in the user's `table`."""

    value: Floats
    cv: Floats
    table: str
    column: str
    rows: Ints

    @property
    def seen(self) -> Mask:
        return np.isfinite(self.value)

    def first(self, count: int) -> Series:
        return replace(self, value=self.value[:count], cv=self.cv[:count], rows=self.rows[:count])


@dataclass(frozen=True)
class Data:
    """Catches are by age from 0 to the last before the plus group, and `weights` by age from 1.

    Numbers times weights give biomass. Timings are in years since spawning. `first_survey` is the
    row of the first spawner survey, and `catch_rows` is −1 in the lead-in years.
    """

    years: Ints
    catch: Floats
    catch_time: Floats
    catch_weights: Floats
    catch_rows: Ints
    weights: Floats
    first_survey: int
    surveys: dict[str, Series]
    recruit_time: Floats
    catch_before: Floats
    number_unit: str = ""
    biomass_unit: str = ""

    @property
    def plus_group(self) -> int:
        return self.weights.shape[1]

    @property
    def survey_years(self) -> Ints:
        return self.years[self.first_survey :]

    @property
    def mean_weights(self) -> Floats:
        return self.weights[self.first_survey :].mean(axis=0)

    @property
    def landings(self) -> Floats:
        return (self.catch * self.catch_weights).sum(axis=1)

    def has(self, survey: str) -> bool:
        return bool(self.surveys[survey].seen.any())

    def without(self, omission: Omission) -> Data:
        surveys = {
            name: replace(series, value=np.full(len(self.years), np.nan))
            if name == omission.source
            else series
            for name, series in self.surveys.items()
        }
        count = int((self.years <= (omission.last_year or self.years[-1])).sum())
        return replace(
            self,
            years=self.years[:count],
            catch=self.catch[:count],
            catch_time=self.catch_time[:count],
            catch_weights=self.catch_weights[:count],
            catch_rows=self.catch_rows[:count],
            weights=self.weights[:count],
            surveys={name: series.first(count) for name, series in surveys.items()},
            recruit_time=self.recruit_time[:count],
            catch_before=self.catch_before[:count],
        )
