"""Finds what the records cannot tell apart, and says it in words.

Two levels can be compared exactly when their rows in the design's null space are equal. That finds
every dependence, among any number of terms. Most come from two factors whose levels fall into
separate sets, which can be said more plainly.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import scipy

from engine.core.arrays import Floats, Ints, Mask
from engine.methods.catch_rates.model.design import NULL_TOLERANCE, Design
from engine.methods.catch_rates.model.terms import Factor, cross
from engine.text.message import _, plural
from engine.text.wording import in_quotes, joined, listed, spans

_MOST_SETS_NAMED = 2


@dataclass(frozen=True)
class Dependence:
    """`words` is a clause that names the levels, and `records` marks those that have them."""

    terms: tuple[str, ...]
    words: str
    records: Mask


@dataclass(frozen=True)
class Confounding:
    """`groups` numbers each factor's levels: those with one number can be compared.

    Group 0 is the main one. For a covariate, 0 says that its slope is determined.
    """

    groups: dict[str, Ints]
    dependences: tuple[Dependence, ...] = ()

    @property
    def linked_years(self) -> Mask:
        return self.groups["year"] == 0


def find_confounding(design: Design) -> Confounding:
    groups = {term.name: np.zeros(term.size, int) for term in design.terms}
    if not design.is_singular:
        return Confounding(groups)
    rows = {name: design.null_space[part] for name, part in design.slices.items()}
    for factor in design.factors:
        groups[factor.name] = _main_first(_equal_rows(rows[factor.name]), factor)
    for covariate in design.covariates:
        groups[covariate.name] += np.linalg.norm(rows[covariate.name]) > NULL_TOLERANCE

    dependences = []
    explained = {name: np.zeros_like(group) for name, group in groups.items()}
    involved = [factor for factor in design.factors if groups[factor.name].any()]
    for first, second in combinations(involved, 2):
        sets = _separate_sets(first, second)
        if sets[0].any():
            main = int(sets[0][groups[first.name] == 0][0])
            dependences.append(_between_two(first, second, sets, main))
            for factor, own in zip((first, second), sets, strict=True):
                finer = explained[factor.name] * factor.size + own
                explained[factor.name] = np.unique(finer, return_inverse=True)[1]
    if any(groups[name].max() > explained[name].max() for name in groups):
        dependences.append(_among_several(design, groups))
    return Confounding(groups, tuple(dependences))


def name_levels(factor: Factor, chosen: Mask) -> str:
    """As “area 450 and 470”, or “1986–1989”."""
    levels = [factor.levels[code] for code in np.flatnonzero(chosen)]
    return (
        spans(map(int, levels))
        if factor.name == "year"
        else joined(" ", (factor.name, listed(levels, 5)))
    )


def _equal_rows(rows: Floats) -> Ints:
    # Rows that differ also differ along a random direction, where sorting brings equals together.
    positions = rows @ np.random.default_rng(0).normal(size=rows.shape[1])
    order = np.argsort(positions)
    steps = np.linalg.norm(np.diff(rows[order], axis=0), axis=1) > NULL_TOLERANCE
    groups = np.empty(len(rows), int)
    groups[order] = np.concatenate([[0], np.cumsum(steps)])
    return groups


def _main_first(groups: Ints, factor: Factor) -> Ints:
    """Renumbers from the group with most levels; ties go to most records, then the first level."""
    first_levels = np.unique(groups, return_index=True)[1]
    order = np.lexsort((first_levels, -np.bincount(groups, factor.counts), -np.bincount(groups)))
    return np.argsort(order)[groups]


def _separate_sets(first: Factor, second: Factor) -> tuple[Ints, Ints]:
    """Numbers the levels of both, so that those joined by a chain of records share a number."""
    rows, columns = np.nonzero(cross(first, second))
    size = first.size + second.size
    links = scipy.sparse.coo_matrix(
        (np.ones(len(rows)), (rows, columns + first.size)), (size, size)
    )
    labels = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    return labels[: first.size], labels[first.size :]


def _between_two(first: Factor, second: Factor, sets: tuple[Ints, Ints], main: int) -> Dependence:
    apart = [label for label in range(sets[0].max() + 1) if label != main]

    if len(apart) > 1 and len(apart) + 1 in (first.size, second.size):
        fine, coarse = (second, first) if len(apart) + 1 == first.size else (first, second)
        words = _("each {fine} has only one {coarse}", fine=fine.name, coarse=coarse.name)
    else:
        clauses = []
        for label in apart[:_MOST_SETS_NAMED]:
            own, other = sets[1] == label, sets[0] == label
            clauses.append(_occurs_only(first, second, own, other))
        if len(apart) > _MOST_SETS_NAMED:
            more = len(apart) - _MOST_SETS_NAMED
            clauses.append(
                plural(
                    "{count:,} more set is cut off likewise",
                    "{count:,} more sets are cut off likewise",
                    more,
                )
            )
        words = joined("; ", clauses)
    return Dependence((first.name, second.name), words, (sets[0] != main)[first.codes])


def _occurs_only(first: Factor, second: Factor, own: Mask, other: Mask) -> str:
    levels, others, factor = name_levels(second, own), name_levels(first, other), second.name
    if first.name == "year":
        return plural(
            "{levels} occurs only in {others}, where no other {factor} does",
            "{levels} occur only in {others}, where no other {factor} does",
            int(own.sum()),
            levels=levels,
            others=others,
            factor=factor,
        )
    return plural(
        "{levels} occurs only with {others}, where no other {factor} does",
        "{levels} occur only with {others}, where no other {factor} does",
        int(own.sum()),
        levels=levels,
        others=others,
        factor=factor,
    )


def _among_several(design: Design, groups: dict[str, Ints]) -> Dependence:
    terms = [term for term in design.terms if groups[term.name].any()]
    records, names = np.zeros(len(design), bool), []
    for term in terms:
        if not isinstance(term, Factor):
            names.append(term.name)
            continue
        apart = groups[term.name] > 0
        records |= apart[term.codes]
        whole = term.size > 2 and apart.sum() == term.size - 1
        names.append(term.name if whole else in_quotes(name_levels(term, apart)))
    words = _(
        "{names} go together so exactly that the effect of one can be traded for that of another",
        names=listed(names),
    )
    return Dependence(tuple(term.name for term in terms), words, records)
