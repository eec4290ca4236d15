"""The three models of a catch rate U, and the yearly index and rates that each gives.

lognormal         ln U = year + Σ factors + Σ slope·covariate + normal error
gamma             ln E(U) = the same sum, with gamma error
delta-lognormal   logit P(U > 0) = one such sum, and the positive rates are lognormal
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from engine.core.arrays import Floats, Mask
from engine.core.progress import Progress
from engine.methods.catch_rates.model.design import Design
from engine.methods.catch_rates.model.interactions import Interaction, find_interactions, inflation
from engine.methods.catch_rates.model.regression import BINOMIAL, GAMMA, NORMAL, Regression, regress
from engine.methods.catch_rates.model.retransformation import mean_rate
from engine.numerics.draws import INTERVAL_QUANTILES

LOGNORMAL, GAMMA_MODEL, DELTA = "lognormal", "gamma", "delta-lognormal"
Standards = Mapping[str, str]
# Log odds that only an estimate on its way to minus infinity reaches.
_IMPOSSIBLE = -17.0


@dataclass(frozen=True, eq=False)
class Sample:
    """Records ready to fit. Only the delta model has zero rates, and no level has only zeros."""

    kind: str
    design: Design
    rates: Floats

    @cached_property
    def caught(self) -> Mask:
        return self.rates > 0

    @cached_property
    def positive_design(self) -> Design:
        return self.design.take(self.caught)

    @cached_property
    def log_rates(self) -> Floats:
        return np.log(self.rates[self.caught])

    def take(self, keep: Mask) -> Sample:
        """Levels that would be left with only zeros go too."""
        catches = (keep & self.caught).astype(float)
        for factor in self.design.factors:
            keep = keep & (factor.totals(catches) > 0)[factor.codes]
        return Sample(self.kind, self.design.take(keep), self.rates[keep])

    def first_terms(self, count: int) -> Sample:
        return Sample(self.kind, Design(self.design.terms[:count]), self.rates)


@dataclass(frozen=True)
class Penalties:
    amount: float = 0.0
    presence: float = 0.0


@dataclass(frozen=True)
class Series:
    """Yearly values, and their standard errors on the log scale: NaN where there can be none."""

    values: Floats
    log_errors: Floats


@dataclass(frozen=True, eq=False)
class Model:
    """`amount` is fitted to the positive rates, and `presence` to whether anything was caught."""

    sample: Sample
    amount: Regression
    presence: Regression | None

    @property
    def interval_width(self) -> float:
        """How many standard errors reach the end of an interval."""
        return float(scipy.special.stdtrit(self.amount.residual_df, INTERVAL_QUANTILES[1]))

    @property
    def foretold(self) -> Mask:
        """The zeros that the terms predict without fail, so that their log odds have no bound."""
        if self.presence is None:
            return np.zeros(len(self.sample.rates), bool)
        return self.presence.predictor < _IMPOSSIBLE

    @cached_property
    def interactions(self) -> dict[Regression, list[Interaction]]:
        return {part: find_interactions(part) for part in (self.amount, self.presence) if part}

    def index(self, progress: Progress) -> Floats:
        logs = self._log_index(progress, with_jacobian=False)[0]
        return np.exp(logs - logs.mean())

    def index_with_errors(self, linked: Mask, progress: Progress) -> tuple[Series, Floats]:
        """Errors are of each year against the mean of the linked years, so none is a base year.

        Also gives by how many times the interactions have widened them.
        """
        logs, jacobian = self._log_index(progress, with_jacobian=True)
        plain, widened = np.zeros((2, len(logs)))
        for part, slope in jacobian:
            variances = part.variances(slope - slope[:, linked].mean(axis=1, keepdims=True))
            plain += variances
            widened += variances * inflation(self.interactions[part])
        errors = np.where(linked & (linked.sum() > 1), np.sqrt(widened), np.nan)
        return Series(np.exp(logs - logs.mean()), errors), np.fmax(np.sqrt(widened / plain), 1)

    def standard_rows(self, standards: Standards) -> Floats:
        """A column for each year: the design's row at the standard levels and mean covariates."""
        design = self.amount.design
        rows = np.eye(design.size, design.year.size)
        for factor in design.factors[1:]:
            rows[design.slices[factor.name].start + factor.levels.index(standards[factor.name])] = 1
        return rows

    def catch_rates(self, standards: Standards) -> tuple[Series, Floats]:
        """The mean rate at the standards, and its standard error on the scale of the rate."""
        amount, rows = self.amount, self.standard_rows(standards)
        logs, variances = amount.coefficients @ rows, amount.variances(rows)
        if amount.family is GAMMA:
            rates, errors = np.exp(logs), np.exp(logs) * np.sqrt(variances)
        else:
            rates, errors = mean_rate(logs, variances, amount.dispersion, amount.residual_df)
            variances = variances + amount.dispersion**2 / (2 * amount.residual_df)
        if self.presence:
            chances = scipy.special.expit(self.presence.coefficients @ rows)
            added = self.presence.variances(rows * (1 - chances))
            rates, errors = chances * rates, chances * np.sqrt(errors**2 + rates**2 * added)
            variances = variances + added
        known = np.where(amount.design.determines(rows), 1.0, np.nan)
        return Series(rates, known * np.sqrt(variances)), known * errors

    def _log_index(
        self, progress: Progress, with_jacobian: bool
    ) -> tuple[Floats, list[tuple[Regression, Floats]]]:
        """The log index up to a constant, and its derivatives by each part's coefficients.

        The delta model's is ln Σᵢ pᵢ·exp(μᵢ) over all records, with the year set to each in turn.
        """
        design, years = self.sample.design, self.amount.effects("year")
        amount_jacobian = np.eye(design.size, len(years))
        if not self.presence:
            return years, [(self.amount, amount_jacobian)]
        others = design.penalised
        sizes = np.exp(design.predict(self.amount.coefficients * others))
        odds_against = np.exp(-design.predict(self.presence.coefficients * others))
        logs, presence_jacobian = np.empty(len(years)), np.zeros_like(amount_jacobian)
        for year, effect in enumerate(self.presence.effects("year")):
            progress.check()
            chances = 1 / (1 + odds_against * np.exp(-effect))
            expected = chances * sizes
            logs[year] = years[year] + np.log(total := expected.sum())
            if with_jacobian:
                misses = expected * (1 - chances) / total
                amount_jacobian[:, year] += design.totals(expected / total) * others
                presence_jacobian[:, year] = design.totals(misses) * others
                presence_jacobian[year, year] = misses.sum()
        return logs, [(self.amount, amount_jacobian), (self.presence, presence_jacobian)]


def fit_model(sample: Sample, penalties: Penalties, progress: Progress) -> Model:
    is_gamma = sample.kind == GAMMA_MODEL
    family, response = (GAMMA, sample.rates) if is_gamma else (NORMAL, sample.log_rates)
    amount = regress(sample.positive_design, family, response, penalties.amount, progress)
    if sample.caught.all():
        return Model(sample, amount, None)
    caught = sample.caught.astype(float)
    presence = regress(sample.design, BINOMIAL, caught, penalties.presence, progress)
    return Model(sample, amount, presence)
