"""Finds the rows that are totals of other rows, by arithmetic.

Rows are suspected in groups: those labelled as totals, those that lack a label which the others
have, and those that share a label such as month 13. A group is of totals if far more of its rows
add up than chance allows.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.tables.roles.sums import last_digit

_TOLERANCE = 0.002
_DEEPEST_NESTING = 4
# A value as large as this many rows together is no ordinary record, whatever it matches.
_LONG_BLOCK = 20
_SLIM_CHANCE = 0.002
_ROWS_SAMPLED = 2000
_MOST_ROWS_GROUPED = 200_000


@dataclass(frozen=True)
class Suspects:
    """`rows` are places in the table. `column` is the place of their mark among the labels."""

    rows: Ints
    column: int
    is_labelled: bool


def find_subtotals(
    amounts: Floats, labels: Sequence[Floats], groups: Sequence[Suspects]
) -> tuple[Mask, Mask]:
    """The totals, and the rows of their groups that do not add up.

    `amounts` go by column and row. Each of the `labels` has a code for each row, NaN where blank.
    """
    is_total, is_doubtful = np.zeros((2, amounts.shape[1]), bool)
    proven: set[int] = set()
    for _ in range(_DEEPEST_NESTING):
        before = int(is_total.sum())
        for number, group in enumerate(groups):
            rows = group.rows[~is_total[group.rows]]
            for chances in _matches(amounts, labels, group.column, rows, ~is_total):
                if number in proven or _is_beyond_chance(chances, group.is_labelled):
                    proven.add(number)
                    is_total[rows[np.isfinite(chances)]] = True
                    break
        if is_total.sum() == before:
            break
    for number in proven:
        rows = groups[number].rows
        is_doubtful[rows] |= groups[number].is_labelled or is_total[rows].mean() >= 0.8
    return is_total, is_doubtful & ~is_total


def shared_labels(amounts: Floats, labels: Sequence[Floats]) -> list[tuple[int, float]]:
    """The columns and codes of labels that stand mostly on rows that add up. Give a sample."""
    chances = _adjacent(amounts, np.arange(amounts.shape[1]))
    is_sum, found = chances < 0.05, []
    for place, codes in enumerate(labels if is_sum.sum() > 2 else ()):
        distinct, counts = np.unique(codes[is_sum & np.isfinite(codes)], return_counts=True)
        for code in distinct[counts > 2].tolist():
            if is_sum[codes == code].mean() > 0.8:
                found.append((place, code))
    return found


def _matches(
    amounts: Floats, labels: Sequence[Floats], column: int, rows: Ints, is_kept: Mask
) -> list[Floats]:
    """For each way of adding up, each row's chance of matching by luck, or NaN if it does not.

    The way that explains most rows comes first.
    """
    if not len(rows):
        return []
    kept = amounts if is_kept.all() else amounts[:, is_kept]
    places, last = np.cumsum(is_kept)[rows] - 1, kept.shape[1] - 1
    ways = [_adjacent(kept, places), _adjacent(kept[:, ::-1], last - places)]
    if last < _MOST_ROWS_GROUPED:
        shared = [
            codes[is_kept]
            for place, codes in enumerate(labels)
            if place != column and np.isfinite(codes[rows]).all()
        ]
        ways.append(_of_the_same_labels(kept, places, shared))
    return sorted(ways, key=lambda chances: -np.count_nonzero(chances < 1))


def _adjacent(amounts: Floats, places: Ints) -> Floats:
    """Against the sums of the rows just above. A copy of the one row above has the chance 1."""
    running = np.zeros((len(amounts), amounts.shape[1] + 1))
    np.cumsum(np.nan_to_num(amounts, posinf=0, neginf=0).clip(0), axis=1, out=running[:, 1:])
    best = np.full(len(places), np.nan)
    for sums, values in zip(running, amounts[:, places], strict=True):
        wanted = sums[places] - np.nan_to_num(values)
        after = np.searchsorted(sums, wanted).clip(1, len(sums) - 1)
        starts = after - (wanted - sums[after - 1] < sums[after] - wanted)
        blocks = running[:, places] - running[:, np.minimum(starts, places)]
        best = np.fmin(best, _chances(amounts, places, blocks, places - starts))
    return best


def _of_the_same_labels(amounts: Floats, places: Ints, labels: list[Floats]) -> Floats:
    """Against the sums of all other rows with the same labels, wherever those stand."""
    keys = np.zeros(amounts.shape[1], int)
    for codes in labels:
        own = np.unique(np.nan_to_num(codes, nan=-np.inf), return_inverse=True)[1]
        keys = np.unique(keys * (own.max() + 1) + own, return_inverse=True)[1]
    is_part = np.ones(len(keys), bool)
    is_part[places] = False
    blocks = [np.bincount(keys, np.nan_to_num(one) * is_part)[keys[places]] for one in amounts]
    return _chances(amounts, places, np.array(blocks), np.bincount(keys, is_part)[keys[places]])


def _chances(amounts: Floats, places: Ints, blocks: Floats, lengths: Ints | Floats) -> Floats:
    values, sample = amounts[:, places], np.nan_to_num(amounts[:, :_ROWS_SAMPLED])
    is_match = (np.abs(blocks - values) <= _TOLERANCE * values) & (values > 0)
    needed = np.clip(np.count_nonzero(values > 0, axis=0), 1, 2)
    steps = np.array([[last_digit(one)] for one in sample])
    usual = np.abs(sample).mean(axis=1, keepdims=True).clip(1e-300)
    by_luck = ((2 * _TOLERANCE * values + steps) / usual).clip(None, 0.9)
    chances = np.where(is_match, by_luck, 1).prod(axis=0)
    chances = np.where(lengths >= _LONG_BLOCK, np.minimum(chances, _SLIM_CHANCE / 2), chances)
    adds_up = (is_match.sum(axis=0) >= needed) & (lengths > 0)
    return np.where(adds_up, np.where(lengths > 1, chances, 1.0), np.nan)


def _is_beyond_chance(chances: Floats, is_labelled: bool) -> bool:
    if is_labelled:
        return bool(np.isfinite(chances).mean() >= 0.25)
    if not len(hits := chances[chances < 1]):
        return False
    share, usual = len(hits) / len(chances), float(np.median(hits))
    return share >= max(0.25, min(3 * usual, 0.95)) and usual ** len(hits) < _SLIM_CHANCE
