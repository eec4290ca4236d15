"""Whether the trend differs between a factor's levels, and what that does to the index's errors.

The model gives a level one effect in all years. If it also has a random effect of variance τ² in
each year, the records of one level and year are not independent, and the variance of a year's
effect is (φ + τ²·m)/φ times the model's. Here φ is the dispersion, and m the size of the cell in
which the year's average record lies. τ² comes from the cells' mean residuals, by moments.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from engine.core.arrays import Floats
from engine.methods.catch_rates.model.design import Design, NormalEquations
from engine.methods.catch_rates.model.regression import BINOMIAL, Regression
from engine.methods.catch_rates.model.terms import Factor, cross, quadratic

_SIGNIFICANT = 0.01
_LEAST_INFLATION = 1.2


@dataclass(frozen=True)
class Interaction:
    """`departures` are the mean residuals by level and year; `excess` is τ²·m/φ by year."""

    factor: Factor
    departures: Floats
    excess: Floats


def find_interactions(fit: Regression) -> list[Interaction]:
    """Those beyond chance that are large enough to matter, the largest first.

    Each is taken out of the residuals in turn, so that months and quarters do not count twice.
    """
    scores, weights = fit.family.derivatives(fit.response, fit.predictor)
    weights = weights if fit.family is BINOMIAL else np.ones(len(scores))
    found = []
    for factor in sorted(fit.design.factors[1:], key=lambda factor: (factor.size, factor.name)):
        if interaction := _interaction(fit, factor, scores, weights):
            found.append(interaction)
            departures = np.nan_to_num(interaction.departures)
            scores = scores - weights * quadratic(factor, fit.design.year, departures)
    return sorted(found, key=lambda one: -one.excess.mean())


def inflation(interactions: list[Interaction]) -> Floats | float:
    """By how many times each year's variance exceeds the model's."""
    return 1.0 + sum(one.excess for one in interactions)


def _interaction(
    fit: Regression, factor: Factor, scores: Floats, weights: Floats
) -> Interaction | None:
    year = fit.design.year
    sizes, sums = (cross(factor, year, values) for values in (weights, scores))
    main_effects = NormalEquations(Design((year, factor)), weights).unpenalised
    df = np.count_nonzero(sizes) - main_effects.rank
    within_df = fit.residual_df - df
    if df < 1 or within_df < 1:
        return None
    departures = sums / np.where(sizes > 0, sizes, np.nan)
    between = np.nansum(sums * departures)
    within = 1.0 if fit.family is BINOMIAL else (scores @ scores - between) / within_df
    if not scipy.special.fdtrc(df, within_df, between / df / within) < _SIGNIFICANT:
        return None
    # The sum of squares between cells is expected to be df·φ + reach·τ².
    reach = sizes.sum() - quadratic(factor, year, sizes) @ main_effects.leverages()
    typical_sizes = (sizes**2).sum(axis=0) / sizes.sum(axis=0)
    excess = (between - df * within) / reach * typical_sizes / fit.dispersion
    matters = 1 + np.median(excess) >= _LEAST_INFLATION
    return Interaction(factor, departures, excess) if matters else None
