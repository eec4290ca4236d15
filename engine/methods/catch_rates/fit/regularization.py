"""How well the design is conditioned, and the penalty that follows from that and the setting."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.core.settings import AUTO
from engine.methods.catch_rates.fit.cross_validation import Curve, cross_validate
from engine.methods.catch_rates.model.design import Design
from engine.methods.catch_rates.model.equations import Penalties, Sample
from engine.methods.catch_rates.model.regression import BINOMIAL, NORMAL
from engine.methods.catch_rates.model.terms import Factor

CROSS_VALIDATED = "cross-validated"
# The usual bound of about 30 on a ratio of singular values, squared.
WELL_CONDITIONED = 1000.0
_POWER_STEPS = 30
_PART = 0.05


@dataclass(frozen=True)
class Regularization:
    """There is no `curve` when the year is the only term, as nothing is then penalised."""

    eigenvalues: Floats
    penalties: Penalties
    curve: Curve | None
    is_cross_validated: bool

    @property
    def condition_number(self) -> float:
        return _condition_number(self.eigenvalues)


def regularize(sample: Sample, setting: str | float, progress: Progress) -> Regularization:
    design = sample.positive_design
    eigenvalues = _eigenvalues(design)
    if len(design.terms) == 1:
        return Regularization(eigenvalues, Penalties(), None, False)
    curve = cross_validate(design, NORMAL, sample.log_rates, progress.part(0, 0.6))
    if not isinstance(setting, str):
        return Regularization(eigenvalues, Penalties(setting, setting), curve, False)
    if setting == AUTO and _condition_number(eigenvalues) <= WELL_CONDITIONED:
        return Regularization(eigenvalues, Penalties(), curve, False)
    presence = 0.0
    if not sample.caught.all():
        caught = sample.caught.astype(float)
        presence = cross_validate(sample.design, BINOMIAL, caught, progress.part(0.6, 1)).best
    return Regularization(eigenvalues, Penalties(curve.best, presence), curve, True)


def weakly_separated(design: Design) -> list[str]:
    """The terms in the eigenvector of the least eigenvalue above zero, by power iteration."""
    lengths = np.sqrt(
        np.concatenate(
            [one.counts if isinstance(one, Factor) else [len(design)] for one in design.terms]
        )
    )
    null = np.linalg.qr(design.null_space * lengths[:, None])[0]
    vector = np.random.default_rng(0).normal(size=design.size)
    for _ in range(_POWER_STEPS):
        vector = lengths * design.equations.unpenalised.solve(lengths * vector)
        vector -= null @ (null.T @ vector)
        vector /= np.linalg.norm(vector)
    return [name for name, part in design.slices.items() if (vector[part] ** 2).sum() > _PART]


def _eigenvalues(design: Design) -> Floats:
    """Without the zero that each full set of dummies brings, so they need no reference levels."""
    values = design.equations.eigenvalues()[: design.size - len(design.factors) + 1]
    values[design.rank :] = 0
    return values


def _condition_number(eigenvalues: Floats) -> float:
    return float(eigenvalues[0] / eigenvalues[-1]) if eigenvalues[-1] > 0 else np.inf
