"""Predictions made of logs of sums of exponentials, with the derivatives that Laplace needs.

Each term has the exponent u = x[i] + φ(x[j]): one state, and any smooth function of another.
For a sum L = ln Σ e^u, let p be each term's share of it, c = ∇u − ∇L, and e the unit vector of j.
Every array has time as its first axis.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints


@dataclass(frozen=True)
class Pattern:
    """What is the same at all times.

    By term and state, `linear` marks i and `curved` marks j, if there is one. By term and sum,
    `members` marks the one sum that it is in. By prediction and sum, `signs` is 1, −1 or 0.
    """

    linear: Floats
    curved: Floats
    members: Floats
    signs: Floats

    @cached_property
    def term_signs(self) -> Floats:
        """By prediction and term."""
        return self.signs @ self.members.T

    @cached_property
    def mixed(self) -> Ints:
        """The terms that are not alone in their sums. All others have p = 1 and c = 0."""
        return np.flatnonzero(self.members @ self.members.sum(axis=0) > 1)

    @cached_property
    def fellows(self) -> Floats:
        """Among the mixed terms, the pairs that are in one sum."""
        return self.members[self.mixed] @ self.members[self.mixed].T


class LogSums:
    """The predictions at some states. `phi` has φ and its first three derivatives, by term."""

    def __init__(self, pattern: Pattern, states: Floats, phi: tuple[Floats, ...]) -> None:
        self._pattern = pattern
        value, self._first, self._second, self._third = phi
        self._terms = np.exp(states @ pattern.linear.T + value)
        self._sums = self._terms @ pattern.members
        self.value: Floats = np.log(self._sums) @ pattern.signs.T

    @cached_property
    def _shares(self) -> Floats:
        return self._terms / (self._sums @ self._pattern.members.T)

    @cached_property
    def _gradients(self) -> tuple[Floats, Floats]:
        """p∇u by term, and c by mixed term."""
        pattern, mixed = self._pattern, self._pattern.mixed
        gradients = self._first[..., None] * pattern.curved
        gradients += pattern.linear
        own = gradients[:, mixed]
        gradients[:, mixed] *= self._shares[:, mixed, None]
        return gradients, own - pattern.fellows @ gradients[:, mixed]

    @property
    def jacobian(self) -> Floats:
        """From ∇L = Σ p∇u."""
        return self._pattern.term_signs @ self._gradients[0]

    def hessian(self, weights: Floats) -> Floats:
        """The weighted sum of the predictions' Hessians, from ∇²L = Σ p(φ″ee′ + cc′)."""
        centred, by_term = self._gradients[1], self._by_term(weights)
        total = centred.swapaxes(1, 2) @ (by_term[:, self._pattern.mixed, None] * centred)
        places = np.arange(total.shape[-1])
        total[:, places, places] += (by_term * self._second) @ self._pattern.curved
        return total

    def hessian_products(self, directions: Floats) -> Floats:
        """Each prediction's Hessian times its own direction y, summed: Σ p(φ″e·e′y + c·c′y)."""
        pattern, centred, mixed = self._pattern, self._gradients[1], self._pattern.mixed
        by_term = pattern.term_signs.T @ directions
        along = self._shares * self._second * np.einsum("tkd,kd->tk", by_term, pattern.curved)
        across = self._shares[:, mixed] * np.einsum("tkd,tkd->tk", by_term[:, mixed], centred)
        return along @ pattern.curved + np.einsum("tk,tkd->td", across, centred)

    def traces(self, covariance: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """b = tr(S∇²L) by prediction, and the gradient of their weighted sum with S held fixed.

        With q = φ″e′Se + c′Sc, b = Σ pq and ∇b = Σ p[qc + (φ‴e′Se + 2φ″e′Sc)e].
        """
        curved, centred, mixed = self._pattern.curved, self._gradients[1], self._pattern.mixed
        spread = centred @ covariance
        variance = np.diagonal(covariance, axis1=1, axis2=2) @ curved.T
        quadratic, along = self._second * variance, self._third * variance
        quadratic[:, mixed] += np.einsum("tkd,tkd->tk", spread, centred)
        along[:, mixed] += (
            2 * self._second[:, mixed] * np.einsum("tkd,kd->tk", spread, curved[mixed])
        )
        by_term = self._by_term(weights)
        across = np.einsum("tk,tkd->td", (by_term * quadratic)[:, mixed], centred)
        traces = (self._shares * quadratic) @ self._pattern.term_signs.T
        return traces, across + (by_term * along) @ curved

    def _by_term(self, weights: Floats) -> Floats:
        return self._shares * (weights @ self._pattern.term_signs)
