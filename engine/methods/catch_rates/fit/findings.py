"""All that a standardisation finds, before it is put into words, tables and charts."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.methods.catch_rates.data.records import Records
from engine.methods.catch_rates.data.totals import Totals, by_year
from engine.methods.catch_rates.fit.contributions import Source, Step
from engine.methods.catch_rates.fit.effects import Effects, effects_of
from engine.methods.catch_rates.fit.regularization import Regularization
from engine.methods.catch_rates.fit.stability import Stability
from engine.methods.catch_rates.model.confounding import Confounding
from engine.methods.catch_rates.model.equations import Model, Series, Standards
from engine.methods.catch_rates.model.regression import NORMAL, Regression


@dataclass(frozen=True, eq=False)
class Findings:
    """Yearly arrays are over `years`, which are those in the model.

    `free_model` has no penalty, and `penalty_shifts` are the shares by which the index departs from
    that model's. `widening` is by how many times its interactions widen the errors.
    """

    records: Records
    totals: Totals
    confounding: Confounding
    regularization: Regularization
    standards: Standards
    model: Model
    free_model: Model
    index: Series
    penalty_shifts: Floats
    widening: Floats
    rates: Series
    rate_errors: Floats

    @property
    def years(self) -> Ints:
        return self.records.fitted_years

    @property
    def linked(self) -> Mask:
        return self.confounding.linked_years

    @property
    def comparable(self) -> Mask:
        """The linked years, unless there is only one."""
        return self.linked & (self.linked.sum() > 1)

    @cached_property
    def nominal(self) -> Floats:
        """Catch over effort, scaled to the index's geometric mean over the linked years."""
        raw = by_year(self.years, self.records.years, self.records.raw_rates)
        return raw * np.exp(np.log(self.index.values / raw)[self.linked].mean())

    @property
    def effort(self) -> Floats:
        return self.totals.at(self.years) * self.totals.scale / self.rates.values

    @property
    def has_effort(self) -> bool:
        return bool(np.isfinite(self.effort).any())

    @property
    def effort_unit(self) -> str:
        return self.records.table.unit("effort")

    @property
    def rate_unit(self) -> str:
        catch = self.records.table.unit("catch")
        return f"{catch}/{self.effort_unit}" if catch and self.effort_unit else ""

    @cached_property
    def residuals(self) -> Floats:
        """Of the positive rates, in standard deviations. NaN where a record fits of necessity."""
        fit = self.model.amount
        deviances = np.abs(fit.family.deviances(fit.response, fit.predictor))
        signs = np.sign(fit.family.link(fit.response) - fit.predictor)
        variance = fit.dispersion if fit.family is NORMAL else fit.deviance / fit.residual_df
        free = np.where(fit.leverages < 1 - 1e-6, 1 - fit.leverages, np.nan)
        return signs * np.sqrt(deviances / (max(variance, 1e-20) * free))

    def interval(self, series: Series) -> tuple[Floats, Floats]:
        reach = np.exp(self.model.interval_width * series.log_errors)
        return series.values / reach, series.values * reach

    def effects(self, fit: Regression) -> list[Effects]:
        first_year = self.model.standard_rows(self.standards)[:, 0]
        return effects_of(fit, first_year, self.standards, self.confounding)


@dataclass(frozen=True)
class Checks:
    """The further fits that test the findings."""

    variance: list[Source]
    presence_variance: list[Source]
    steps: list[Step]
    influences: dict[str, Floats]
    stability: Stability | None
