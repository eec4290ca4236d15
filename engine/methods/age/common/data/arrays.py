"""The checked arrays that a cohort method works on."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import Axis
from engine.core.result import Note
from engine.core.stock import label_of
from engine.tables.checks import CheckedTable
from engine.text.message import _

FEWEST_YEARS = 5
FEWEST_TRUE_AGES = 3


@dataclass(frozen=True)
class Survey:
    """One source of indices, lined up with the catch's years.

    `index` is by year and part. The parts of a survey of numbers are all the ages of the catch; an
    index of biomass has one part. Values are positive, or NaN where there is none that the method
    can use. `rows` gives each year's row in the user's table, or -1.
    """

    name: str
    kind: Literal["numbers", "ssb", "biomass"]
    start: float
    end: float
    index: Floats
    rows: Ints


@dataclass(frozen=True)
class CohortData:
    """Arrays are by year and age, with the plus group, if there is one, as the last age.

    `catch` is NaN where it is not known. Without weights both weights are 1, and without maturity
    that is 1, so the same sums give numbers in place of biomass. `fbar_ages` is the first and the
    last age of mean F. `notes` say what was assumed or skipped on the way here. `later` has, by
    table, any rows for the years after the catch. `landed_part` is the share of each age's catch in
    weight that was landed in the last few years, where discards are known.

    The last `years_ahead` years have surveys but no catch yet. A forecast then opens with the very
    last of them, and so does `later`.
    """

    years: Ints
    ages: Ints
    plus_group: bool
    catch: Floats
    catch_weight: Floats
    stock_weight: Floats
    maturity: Floats
    mortality: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats
    fbar_ages: tuple[int, int]
    catch_rows: Ints
    surveys: tuple[Survey, ...] = ()
    has_weights: bool = True
    has_maturity: bool = True
    number_unit: str = ""
    weight_unit: str = ""
    biomass_unit: str = ""
    comparison: CheckedTable | None = None
    later: Mapping[str, Floats] = field(default_factory=dict)
    landed_part: Floats | None = None
    notes: tuple[Note, ...] = ()
    years_ahead: int = 0

    @property
    def last_catch_year(self) -> int:
        return int(self.years[-1]) - self.years_ahead

    @property
    def true_ages(self) -> int:
        """How many ages there are besides the plus group."""
        return len(self.ages) - self.plus_group

    @property
    def age_labels(self) -> list[str]:
        return [f"{age}{'+' * (at == self.true_ages)}" for at, age in enumerate(self.ages)]

    @property
    def fbar_columns(self) -> slice:
        first, last = (int(age - self.ages[0]) for age in self.fbar_ages)
        return slice(first, last + 1)

    @property
    def fbar_label(self) -> str:
        first, last = self.fbar_ages
        return (
            _("F at age {first}", first=first)
            if first == last
            else _("Mean F, ages {first}–{last}", first=first, last=last)
        )

    @property
    def spawner_label(self) -> str:
        return label_of(self.spawner_kind)

    @property
    def spawner_axis(self) -> Axis:
        return Axis(self.spawner_label, self.biomass_unit, low=0)

    def up_to(self, last_year: int) -> CohortData:
        """The data as they stood in that year. Surveys that had not begun are gone."""
        kept = self.years <= last_year
        surveys = (replace(one, index=one.index[kept], rows=one.rows[kept]) for one in self.surveys)
        return replace(
            self,
            surveys=tuple(one for one in surveys if np.isfinite(one.index).any()),
            years_ahead=max(self.years_ahead - int((~kept).sum()), 0),
            **{name: getattr(self, name)[kept] for name in _BY_YEAR},
        )

    def without(self, survey: str) -> CohortData:
        return replace(self, surveys=tuple(one for one in self.surveys if one.name != survey))

    @property
    def total_kind(self) -> str:
        return "total-biomass" if self.has_weights else "stock-in-numbers"

    @property
    def spawner_kind(self) -> str:
        if not self.has_maturity:
            return self.total_kind
        return "spawning-biomass" if self.has_weights else "spawners-in-numbers"


# By a table's name, the field of the data that holds it.
BIOLOGY = {
    "catch_weight": "catch_weight",
    "stock_weight": "stock_weight",
    "maturity": "maturity",
    "natural_mortality": "mortality",
    "f_before_spawning": "f_before_spawning",
    "m_before_spawning": "m_before_spawning",
}
_BY_YEAR = ("years", "catch", "catch_rows", *BIOLOGY.values())
