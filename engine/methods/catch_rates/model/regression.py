"""Penalised regression on a design: the β that minimises deviance(y, Xβ) + γ·βᵀPβ."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.methods.catch_rates.model.design import Design, Inverse, NormalEquations
from engine.text.message import _

_MOST_STEPS = 200
_MOST_HALVINGS = 50
_LEAST_WEIGHT = 1e-14


@dataclass(frozen=True)
class Family:
    """Functions of the response y and the linear predictor η, record by record.

    `derivatives` gives the first and second of half the deviance, the first with its sign turned.
    """

    deviances: Callable[[Floats, Floats], Floats]
    derivatives: Callable[[Floats, Floats], tuple[Floats, Floats]]
    link: Callable[[Floats], Floats]


def _gamma_derivatives(rate: Floats, predictor: Floats) -> tuple[Floats, Floats]:
    ratio = rate * np.exp(-predictor)
    return ratio - 1, ratio


def _binomial_derivatives(caught: Floats, predictor: Floats) -> tuple[Floats, Floats]:
    chance = scipy.special.expit(predictor)
    return caught - chance, np.maximum(chance * (1 - chance), _LEAST_WEIGHT)


NORMAL = Family(
    lambda y, eta: (y - eta) ** 2, lambda y, eta: (y - eta, np.ones(len(y))), lambda mean: mean
)
GAMMA = Family(
    lambda y, eta: 2 * (y * np.exp(-eta) - 1 - np.log(y) + eta), _gamma_derivatives, np.log
)
BINOMIAL = Family(
    lambda y, eta: 2 * (np.maximum(eta, 0) - y * eta + np.log1p(np.exp(-np.abs(eta)))),
    _binomial_derivatives,
    lambda mean: np.log(mean / (1 - mean)),
)


@dataclass(frozen=True, eq=False)
class Regression:
    """The covariance is φ·(XᵀWX + γP)⁻¹, which allows for the bias that a penalty brings."""

    design: Design
    family: Family
    response: Floats
    penalty: float
    solution: Floats

    @cached_property
    def coefficients(self) -> Floats:
        """Without a penalty, `solution` is any one of many that fit alike."""
        return self.design.settle(self.solution)

    @cached_property
    def predictor(self) -> Floats:
        return self.design.predict(self.solution)

    @cached_property
    def deviance(self) -> float:
        return float(self.family.deviances(self.response, self.predictor).sum())

    @cached_property
    def null_deviance(self) -> float:
        mean = self.family.link(self.response.mean(keepdims=True))
        return float(self.family.deviances(self.response, mean).sum())

    @property
    def explained(self) -> float:
        """R² or, for the other families, the share of the deviance explained."""
        return 1 - self.deviance / self.null_deviance if self.null_deviance > 0 else np.nan

    @cached_property
    def inverse(self) -> Inverse:
        if self.family is not BINOMIAL:
            # With a log link, the gamma's expected weights are 1, as the normal's are.
            return self.design.equations.inverse(self.penalty)
        weights = self.family.derivatives(self.response, self.predictor)[1]
        return NormalEquations(self.design, weights).inverse(self.penalty)

    @cached_property
    def leverages(self) -> Floats:
        return self.inverse.leverages()

    @cached_property
    def residual_df(self) -> float:
        used = float(self.leverages.sum()) if self.penalty else self.design.rank
        return len(self.design) - used

    @cached_property
    def dispersion(self) -> float:
        """Pearson's estimate, which for the normal family is the residual variance s²."""
        if self.family is BINOMIAL:
            return 1.0
        residuals = self.family.derivatives(self.response, self.predictor)[0]
        return float(residuals @ residuals) / self.residual_df

    def effects(self, name: str) -> Floats:
        return self.coefficients[self.design.slices[name]]

    def variances(self, contrasts: Floats) -> Floats:
        """Of cᵀβ for each column c. What the records do not determine counts as fixed."""
        determined = self.design.determined_part(contrasts)
        forms = (determined * self.inverse.solve(determined)).sum(axis=0)
        return self.dispersion * np.maximum(forms, 0)


def regress(
    design: Design,
    family: Family,
    response: Floats,
    penalty: float,
    progress: Progress,
    start: Floats | None = None,
) -> Regression:
    """`start` is a guess at the coefficients, which saves the binomial family some steps."""
    progress.check()
    if family is BINOMIAL:
        coefficients = np.zeros(design.size) if start is None else start
    else:
        coefficients = design.equations.inverse(penalty).solve(design.totals(family.link(response)))
    if family is not NORMAL:
        coefficients = _newton(design, family, response, penalty, coefficients, progress)
    return Regression(design, family, response, penalty, coefficients)


def _newton(
    design: Design, family: Family, response: Floats, penalty: float, at: Floats, progress: Progress
) -> Floats:
    """The loss is convex, so Newton's method with halved steps reaches its minimum."""
    ridge = penalty * design.penalised

    def evaluate(coefficients: Floats) -> tuple[Floats, float]:
        progress.check()
        predictor = design.predict(coefficients)
        return predictor, family.deviances(response, predictor).sum() + ridge @ coefficients**2

    predictor, loss = evaluate(at)
    tolerance = 1e-8 + 1e-11 * len(design)
    for __ in range(_MOST_STEPS):
        scores, weights = family.derivatives(response, predictor)
        slope = design.totals(scores) - ridge * at
        progress.check()
        step = NormalEquations(design, weights).inverse(penalty).solve(slope)
        if slope @ step < tolerance:
            return at + step
        for __ in range(_MOST_HALVINGS):
            predictor, new_loss = evaluate(at + step)
            if new_loss < loss:
                break
            step = step / 2
        else:
            break
        at, loss = at + step, new_loss
    raise NoSolution(
        _(
            "The model did not converge. Untick factors that have many rare levels, set the "
            "penalty to “Cross-validated”, or try the lognormal model."
        )
    )
