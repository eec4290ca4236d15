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
from functools import cached_property

import numpy as np
import scipy

from engine.core.arrays import Floats
from engine.methods.age.separable_vpa.model.derivatives import Derivatives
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
        self._idle_years, self._idle_ages = np.nonzero(layout.idle)
        self._oldest_is_fished = not layout.idle[:, -1].all()
        ages: Floats = np.bincount(layout.age_group, ~layout.idle.all(0)).astype(float)
        self._scales = [(factors, ages) for factors in layout.selectivities]
        if layout.generations and not layout.shrinkage:
            cells = layout.cell_counts[first:]
            self._scales.append((slice(first, layout.size), cells / cells.sum()))
        members = layout.design.T.tocsr()
        members.data = layout.fitted.ravel()[members.indices].astype(float)
        counts = members @ np.ones(layout.caught.size)
        for factors, _ in self._scales:
            members.data[slice(*members.indptr[factors.start : factors.start + 2])] = 0
        members.eliminate_zeros()
        self._members, self._weights = members, 1 / np.maximum(counts, 1)
        self._linear = _linear_terms(layout, counts, [factors for factors, _ in self._scales])

    @cached_property
    def derivatives(self) -> Derivatives:
        return Derivatives(self.layout, self._members, self._weights, self._linear)

    def cohorts(self, unknowns: Floats, cases: Cases) -> Cohorts:
        """A case in which some φ has reached 1 has no meaning."""
        layout = self.layout
        log_share = layout.log_share(unknowns)
        log_share[:, self._recent, -1] += cases.log_oldest[:, None]
        share = np.exp(log_share)
        share[:, self._idle_years, self._idle_ages] = 0
        total = cases.mortality - np.log(1 - share)
        lost = _running_losses(total)
        # What each catch says of its cohort's size, on the same footing as `lost`.
        entered = np.subtract(cases.log_catch, log_share, out=log_share)
        entered += cases.mortality / 2
        entered += lost
        level = entered.reshape(len(entered), layout.caught.size).take(layout.anchor, axis=1)
        # In place, since fresh memory costs as much as the arithmetic.
        entered -= level
        entered *= layout.fitted
        level -= lost
        return Cohorts(share, total, log_numbers=level, residuals=entered)

    def errors(self, unknowns: Floats, cases: Cases) -> tuple[Floats, Floats]:
        """How far each equation is from holding, and φ by case and cell."""
        cohorts = self.cohorts(unknowns, cases)
        flat = (len(unknowns), self.layout.caught.size)
        sums = self._members @ cohorts.residuals.reshape(flat).T
        errors = sums.T * self._weights + (self._linear @ unknowns.T).T
        errors[:, self.layout.shape[0] - 1] -= cases.log_terminal_f
        for factors, terms in self._scale_terms(unknowns, cases):
            errors[:, factors.start] = np.log(terms.sum(1))
        share = cohorts.share.reshape(flat)
        errors[(share >= 1).any(1)] = np.nan
        return errors, share

    def jacobian(self, unknowns: Floats, cases: Cases, share: Floats) -> Floats:
        """By case and entry of `derivatives`."""
        values = self.derivatives.values(share)
        for factors, terms in self._scale_terms(unknowns, cases):
            row = slice(*self.derivatives.rows.searchsorted([factors.start, factors.start + 1]))
            values[:, row] = terms / terms.sum(1, keepdims=True)
        return values

    def _scale_terms(self, unknowns: Floats, cases: Cases) -> Iterator[tuple[slice, Floats]]:
        """Each set of factors that has a scale, and the terms of the sum that must be 1."""
        for factors, weights in self._scales:
            values = np.exp(unknowns[:, factors])
            terms = values * weights
            if factors == self.layout.selectivities[-1] and self._oldest_is_fished:
                terms[:, -1] += values[:, -1] * np.expm1(cases.log_oldest)
            yield factors, terms


def _running_losses(total_mortality: Floats) -> Floats:
    """By case, year and age: the cohort's mortality so far, plus a constant for each cohort.

    A cohort's next cell is ages + 1 further on, so in rows of that length it runs down a column.
    The cohorts above it in that column give the constant.
    """
    count, years, ages = total_mortality.shape
    cells, stride = years * ages, ages + 1
    rows = cells // stride + 2
    flat = np.zeros((count, rows * stride))
    flat[:, stride : stride + cells] = total_mortality.reshape(count, cells)
    skewed = flat.reshape(count, rows, stride)
    skewed.cumsum(1, out=skewed)
    return flat[:, :cells].reshape(count, years, ages)


def _linear_terms(layout: Layout, residuals: Floats, scales: list[slice]) -> scipy.sparse.csr_array:
    """The last ln f is given, a blind year's lies between its neighbours', and ln g is shrunk.

    The row of each scale holds zeros, which keep places for its derivatives.
    """
    last, blind = layout.shape[0] - 1, layout.blind_years
    known = np.delete(np.arange(last + 1), blind)
    following = known.searchsorted(blind)
    before, after = known[np.maximum(following - 1, 0)], known[following]
    nearness = (after - blind) / np.maximum(after - before, 1)
    unknowns = np.arange(layout.size)
    groups = unknowns[layout.first_generation :]
    terms = [
        ([last], [last], [1.0]),
        (blind, blind, np.ones(len(blind))),
        (blind, before, -nearness),
        (blind, after, nearness - 1),
        (groups, groups, -layout.shrinkage / residuals[groups]),
    ]
    for factors in scales:
        scaled = unknowns[factors]
        terms.append((np.full_like(scaled, factors.start), scaled, np.zeros(len(scaled))))
    rows, columns, values = map(np.concatenate, zip(*terms, strict=True))
    return scipy.sparse.csr_array((values, (rows, columns)), shape=(layout.size,) * 2)
