"""The model's equations and their exact derivatives, over a leading batch axis.

    φ[y, a] = f[y]·s[a]·g[cohort]               the share of the fish that is caught at mid-year
    Ĉ[y, a] = φ·N·exp(-M/2)
    N[y, a] = N[y + 1, a + 1]·exp(M) / (1 - φ)

Each cohort is scaled so that Ĉ equals its last catch, where g is 1. For a given M and last f, the
solution is where ln C - ln Ĉ averages zero in every year, age and cohort, Σs = 1, and g averages 1.
With shrinkage κ, a cohort's residuals sum to κ·ln g instead, so that ln g averages 0.

If selectivity changes, each period has its own s, with its own conditions by age and its own sum.
The oldest age has the s of the age before it; in the last period, a given multiple of that.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from engine.core.arrays import Floats
from engine.methods.age.separable_vpa.model.layout import Layout
from engine.numerics.batches import Batch


@dataclass(frozen=True)
class Cases(Batch):
    """A batch of problems with one layout: arrays by case, year and age, and two logs by case.

    `log_catch` is 0 where there is no catch. `log_oldest` is of the oldest age's multiple of s.
    """

    log_catch: Floats
    mortality: Floats
    log_terminal_f: Floats
    log_oldest: Floats

    @staticmethod
    def of(
        catch: Floats, mortality: Floats, terminal_f: Floats, oldest: Floats | float = 1.0
    ) -> Cases:
        shape = (len(terminal_f), *catch.shape[-2:])
        log_catch = np.log(np.where(catch > 0, catch, 1))
        return Cases(
            np.broadcast_to(log_catch, shape),
            np.broadcast_to(mortality, shape),
            np.log(terminal_f),
            np.broadcast_to(np.log(oldest), len(terminal_f)),
        )


@dataclass(frozen=True)
class Cohorts:
    """By case, year and age: φ, total mortality, ln N, and residuals that are 0 without a catch."""

    share: Floats
    total_mortality: Floats
    log_numbers: Floats
    residuals: Floats


class Conditions:
    """As many equations as unknowns, in the same order.

    The means by year, by age and by cohort have the same total, so one age in each period and
    one cohort group need no equation: Σs = 1 and mean g = 1 take their places.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        first = layout.first_generation
        self._recent = slice(layout.change, None)
        self._oldest_is_fished = not layout.idle[:, -1].all()
        ages: Floats = np.bincount(layout.age_group, ~layout.idle.all(0)).astype(float)
        self._scales = [(factors, ages) for factors in layout.selectivities]
        if layout.generations and not layout.shrinkage:
            cells = layout.design[:, first:].sum(0)
            self._scales.append((slice(first, layout.size), cells / cells.sum()))
        members = layout.design * layout.fitted.reshape(-1, 1)
        self._means = members / np.maximum(members.sum(0), 1)
        self._means[:, [factors.start for factors, _ in self._scales]] = 0
        self._linear = _linear_terms(layout, members.sum(0))
        self._prepare_derivatives()

    def cohorts(self, unknowns: Floats, cases: Cases) -> Cohorts:
        """NaN wherever φ has reached 1."""
        layout = self.layout
        log_share = (unknowns @ layout.design.T).reshape(-1, *layout.shape)
        log_share[:, self._recent, -1] += cases.log_oldest[:, None]
        share = np.exp(log_share) * ~layout.idle
        total = cases.mortality - np.log1p(-share)
        lost = np.zeros_like(total)
        for age in range(1, layout.shape[1]):
            lost[:, 1:, age] = lost[:, :-1, age - 1] + total[:, :-1, age - 1]
        # What each catch says of its cohort's size on entering the table.
        entered = cases.log_catch - log_share + cases.mortality / 2 + lost
        level = entered.reshape(len(entered), layout.caught.size)[:, layout.anchor]
        return Cohorts(share, total, level - lost, (entered - level) * layout.fitted)

    def errors(self, unknowns: Floats, cases: Cases) -> tuple[Floats, Floats]:
        """How far each equation is from holding, and φ by case and cell."""
        cohorts = self.cohorts(unknowns, cases)
        flat = (len(unknowns), self.layout.caught.size)
        errors = cohorts.residuals.reshape(flat) @ self._means + unknowns @ self._linear.T
        errors[:, self.layout.shape[0] - 1] -= cases.log_terminal_f
        for factors, terms in self._scale_terms(unknowns, cases):
            errors[:, factors.start] = np.log(terms.sum(1))
        share = cohorts.share.reshape(flat)
        errors[(share >= 1).any(1)] = np.nan
        return errors, share

    def jacobian(self, unknowns: Floats, cases: Cases, share: Floats) -> Floats:
        """By case, equation and unknown."""
        size = self.layout.size
        flat = np.zeros((len(unknowns), size * size))
        flat[:, self._entries] = self._constant + (self._slopes @ (share / (1 - share)).T).T
        matrix = flat.reshape(-1, size, size)
        for factors, terms in self._scale_terms(unknowns, cases):
            matrix[:, factors.start, factors] = terms / terms.sum(1, keepdims=True)
        return matrix

    def _scale_terms(self, unknowns: Floats, cases: Cases) -> Iterator[tuple[slice, Floats]]:
        """Each set of factors that has a scale, and the terms of the sum that must be 1."""
        for factors, weights in self._scales:
            values = np.exp(unknowns[:, factors])
            terms = values * weights
            if factors == self.layout.selectivities[-1] and self._oldest_is_fished:
                terms[:, -1] += values[:, -1] * np.expm1(cases.log_oldest)
            yield factors, terms

    def _prepare_derivatives(self) -> None:
        """The Jacobian is a constant plus a sparse linear function of the odds φ/(1 - φ).

        A residual moves by -1 with its own ln φ, by +1 with that of its cohort's last catch, and
        by minus the odds with that of every cell from its own up to that catch.
        """
        layout, size = self.layout, self.layout.size
        constant = self._means.T @ (layout.design[layout.anchor.ravel()] - layout.design)
        constant += self._linear
        reach = self._means.reshape(*layout.shape, size).copy()
        for age in range(1, layout.shape[1]):
            reach[1:, age] += reach[:-1, age - 1]
        reach = (reach * layout.inner[..., None]).reshape(-1, size)
        cell, equation = np.nonzero(reach)
        pair, unknown = np.nonzero(layout.design.astype(bool)[cell])
        cell, equation = cell[pair], equation[pair]
        entry = equation * size + unknown
        self._entries = np.union1d(entry, np.flatnonzero(constant))
        self._constant = constant.ravel()[self._entries]
        self._slopes = scipy.sparse.csr_array(
            (-reach[cell, equation], (np.searchsorted(self._entries, entry), cell)),
            shape=(len(self._entries), len(reach)),
        )


def _linear_terms(layout: Layout, residuals: Floats) -> Floats:
    """The last ln f is given, a blind year's lies between its neighbours', and ln g is shrunk."""
    terms = np.zeros((layout.size, layout.size))
    last = layout.shape[0] - 1
    terms[last, last] = 1
    known = np.setdiff1d(np.arange(last + 1), layout.blind_years)
    for year in layout.blind_years:
        terms[year, known] = [-np.interp(year, known, known == other) for other in known]
        terms[year, year] = 1
    groups = np.arange(layout.first_generation, layout.size)
    terms[groups, groups] = -layout.shrinkage / residuals[groups]
    return terms
