"""Predictions made of logs of sums of exponentials, with the derivatives that Laplace needs.

Each term has the exponent u = x[i] + φ(x[j]): one state, and any smooth function of another.
For a sum L = ln Σ e^u, let p be each term's share of it, c = ∇u − ∇L, and e the unit vector of j.
Every array has time as its first axis.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats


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
        """∇L = Σ p∇u by sum, and c by term."""
        pattern = self._pattern
        of_terms = pattern.linear + self._first[..., None] * pattern.curved
        of_sums = pattern.members.T @ (self._shares[..., None] * of_terms)
        return of_sums, of_terms - pattern.members @ of_sums

    @property
    def jacobian(self) -> Floats:
        return self._pattern.signs @ self._gradients[0]

    def hessian(self, weights: Floats) -> Floats:
        """The weighted sum of the predictions' Hessians, from ∇²L = Σ p(φ″ee′ + cc′)."""
        centred, by_term = self._gradients[1], self._by_term(weights)
        total = centred.swapaxes(1, 2) @ (by_term[..., None] * centred)
        places = np.arange(total.shape[-1])
        total[:, places, places] += (by_term * self._second) @ self._pattern.curved
        return total

    def hessian_products(self, directions: Floats) -> Floats:
        """Each prediction's Hessian times its own direction y, summed: Σ p(φ″e·e′y + c·c′y)."""
        pattern, centred = self._pattern, self._gradients[1]
        by_term = self._shares[..., None] * (pattern.term_signs.T @ directions)
        across = (centred * by_term).sum(axis=2, keepdims=True) * centred
        return (across + self._second[..., None] * pattern.curved * by_term).sum(axis=1)

    def traces(self, covariance: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """b = tr(S∇²L) by prediction, and the gradient of their weighted sum with S held fixed.

        With q = φ″e′Se + c′Sc, b = Σ pq and ∇b = Σ p[qc + (φ‴e′Se + 2φ″e′Sc)e].
        """
        curved, centred = self._pattern.curved, self._gradients[1]
        spread = centred @ covariance
        variance = np.diagonal(covariance, axis1=1, axis2=2) @ curved.T
        quadratic = self._second * variance + (spread * centred).sum(axis=2)
        own = self._third * variance + 2 * self._second * (spread * curved).sum(axis=2)
        by_term = self._by_term(weights)
        gradient = np.einsum("tk,tkd->td", by_term * quadratic, centred) + (by_term * own) @ curved
        return (self._shares * quadratic) @ self._pattern.term_signs.T, gradient

    def _by_term(self, weights: Floats) -> Floats:
        return self._shares * (weights @ self._pattern.term_signs)
