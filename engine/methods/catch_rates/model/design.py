"""The design X and its normal equations, at a cost that is linear in the records.

The factor with the most levels has a diagonal block in XᵀWX, so it is eliminated first:

    [A  B]
    [Bᵀ D]      S = A − B·D⁻¹·Bᵀ

Only S is decomposed, so thousands of vessels cost little more than ten.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations_with_replacement

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.methods.catch_rates.model.terms import Covariate, Factor, Term, cross, quadratic

# With columns of unit length, rounding gives about 1e-14, and one linking record in a million 1e-6.
_ZERO_EIGENVALUE = 1e-10
NULL_TOLERANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Design:
    """The first term is the year, which takes the intercept's place and is never penalised."""

    terms: tuple[Term, ...]

    def __len__(self) -> int:
        return len(self.year.codes)

    @property
    def year(self) -> Factor:
        return self.factors[0]

    @cached_property
    def factors(self) -> list[Factor]:
        return [term for term in self.terms if isinstance(term, Factor)]

    @cached_property
    def covariates(self) -> list[Covariate]:
        return [term for term in self.terms if isinstance(term, Covariate)]

    @cached_property
    def slices(self) -> dict[str, slice]:
        """Where each term's coefficients stand."""
        return _slices(self.terms)

    @property
    def size(self) -> int:
        return sum(term.size for term in self.terms)

    @cached_property
    def penalised(self) -> Floats:
        """The diagonal of the penalty matrix P."""
        return (np.arange(self.size) >= self.year.size).astype(float)

    @cached_property
    def equations(self) -> NormalEquations:
        return NormalEquations(self)

    @cached_property
    def null_space(self) -> Floats:
        """Orthonormal columns N with X·N = 0. Each factor after the year adds one of necessity."""
        return np.linalg.qr(self.equations.unpenalised.null_vectors())[0]

    @property
    def rank(self) -> int:
        return self.equations.unpenalised.rank

    @property
    def is_singular(self) -> bool:
        """Whether more is undetermined than the choice of one reference level for each factor."""
        return self.size - self.rank > len(self.factors) - 1

    def take(self, keep: Mask) -> Design:
        return self if keep.all() else Design(tuple(term.take(keep) for term in self.terms))

    def without(self, term: Term) -> Design:
        """A model without the year is given one year for all records, which is an intercept."""
        if term is self.year:
            return Design((Factor(term.name, ("",), np.zeros(len(self), np.intp)), *self.terms[1:]))
        return Design(tuple(other for other in self.terms if other is not term))

    def predict(self, coefficients: Floats) -> Floats:
        total = np.zeros(len(self))
        for term in self.terms:
            total += term.spread(coefficients[self.slices[term.name]])
        return total

    def totals(self, values: Floats) -> Floats:
        return np.concatenate([term.totals(values) for term in self.terms])

    def settle(self, coefficients: Floats) -> Floats:
        """Of all coefficients with these fitted values, those with the least penalty."""
        return coefficients - self.null_space @ (self._settling @ coefficients)

    def determined_part(self, contrasts: Floats) -> Floats:
        """Contrasts that the records determine, equal to these for settled coefficients."""
        return contrasts - self._settling.T @ (self.null_space.T @ contrasts)

    def determines(self, contrasts: Floats) -> Mask:
        return np.linalg.norm(self.null_space.T @ contrasts, axis=0) < NULL_TOLERANCE

    @cached_property
    def _settling(self) -> Floats:
        weighted = self.null_space.T * self.penalised
        return np.linalg.solve(weighted @ self.null_space, weighted)


class NormalEquations:
    """XᵀWX in three blocks: `corner` is A, `edge` is B and `diagonal` is D."""

    def __init__(self, design: Design, weights: Floats | None = None) -> None:
        # Holding the design itself would make a cycle, and keep its records from being freed.
        self.penalised = design.penalised
        self.weights = weights
        self._latest: Inverse | None = None
        self.largest = max(design.factors, key=lambda factor: factor.size)
        self.others = [term for term in design.terms if term is not self.largest]
        self.slices = _slices(self.others)
        self.in_largest = np.zeros(design.size, bool)
        self.in_largest[design.slices[self.largest.name]] = True

        size = design.size - self.largest.size
        self.diagonal = self.largest.totals(weights)
        self.corner, self.edge = np.empty((size, size)), np.empty((size, self.largest.size))
        for term in self.others:
            self.edge[self.slices[term.name]] = cross(term, self.largest, weights)
        for first, second in combinations_with_replacement(self.others, 2):
            rows, columns = self.slices[first.name], self.slices[second.name]
            self.corner[rows, columns] = cross(first, second, weights)
            self.corner[columns, rows] = self.corner[rows, columns].T

    @cached_property
    def unpenalised(self) -> Inverse:
        return Inverse(self, 0.0)

    def inverse(self, penalty: float) -> Inverse:
        if not penalty:
            return self.unpenalised
        if self._latest is None or self._latest.penalty != penalty:
            self._latest = Inverse(self, penalty)
        return self._latest

    def eigenvalues(self) -> Floats:
        """Of XᵀWX with its columns scaled to unit length, from the largest down.

        D scales to the identity, so all its directions that B does not reach have eigenvalue 1.
        """
        lengths = _lengths(self.corner)
        edge = self.edge / lengths[:, None] / np.sqrt(self.diagonal)
        reach = np.asarray(np.linalg.qr(edge.T, mode="r"))
        corner = self.corner / np.outer(lengths, lengths)
        values = np.linalg.eigvalsh(np.block([[corner, reach.T], [reach, np.eye(len(reach))]]))
        return np.sort(np.concatenate([values, np.ones(len(self.diagonal) - len(reach))]))[::-1]


class Inverse:
    """G = (XᵀWX + γP)⁻¹, or a generalised inverse where there is none."""

    def __init__(self, equations: NormalEquations, penalty: float) -> None:
        self._largest, self._others = equations.largest, equations.others
        self._slices, self._in_largest = equations.slices, equations.in_largest
        self._weights, self.penalty = equations.weights, penalty
        ridge = penalty * equations.penalised
        self._diagonal = equations.diagonal + ridge[self._in_largest]
        self._means = equations.edge / self._diagonal

        corner = equations.corner + np.diag(ridge[~self._in_largest])
        lengths = _lengths(corner)
        reduced = (corner - self._means @ equations.edge.T) / np.outer(lengths, lengths)
        values, vectors = np.linalg.eigh(reduced)
        vectors /= lengths[:, None]
        kept = values > _ZERO_EIGENVALUE
        self._root = vectors[:, kept] / np.sqrt(values[kept])
        self._null = vectors[:, ~kept]
        self.rank = int(kept.sum()) + len(self._diagonal)

    def solve(self, right: Floats) -> Floats:
        """G·right, for a vector or a matrix."""
        own, others = right[self._in_largest], right[~self._in_largest]
        reduced = self._root @ (self._root.T @ (others - self._means @ own))
        return self._joined(reduced, (own.T / self._diagonal).T - self._means.T @ reduced)

    def null_vectors(self) -> Floats:
        return self._joined(self._null, -self._means.T @ self._null)

    def diagonal(self) -> Floats:
        own = 1 / self._diagonal + ((self._root.T @ self._means) ** 2).sum(axis=0)
        return self._joined((self._root**2).sum(axis=1), own)

    def leverages(self) -> Floats:
        """hᵢᵢ = wᵢ·xᵢᵀ·G·xᵢ for each record."""
        corner = self._root @ self._root.T
        edge = corner @ self._means
        total = self._largest.spread(1 / self._diagonal + (edge * self._means).sum(axis=0))
        for term in self._others:
            total += quadratic(term, self._largest, -2 * edge[self._slices[term.name]])
        for first, second in combinations_with_replacement(self._others, 2):
            block = corner[self._slices[first.name], self._slices[second.name]]
            total += quadratic(first, second, block if first is second else 2 * block)
        return total if self._weights is None else total * self._weights

    def _joined(self, others: Floats, own: Floats) -> Floats:
        whole = np.empty((len(self._in_largest), *own.shape[1:]))
        whole[~self._in_largest], whole[self._in_largest] = others, own
        return whole


def _slices(terms: Iterable[Term]) -> dict[str, slice]:
    sizes = {term.name: term.size for term in terms}
    ends = accumulate(sizes.values())
    return {name: slice(end - sizes[name], end) for name, end in zip(sizes, ends, strict=True)}


def _lengths(matrix: Floats) -> Floats:
    squares = np.diag(matrix)
    return np.sqrt(np.where(squares > 0, squares, 1.0))
