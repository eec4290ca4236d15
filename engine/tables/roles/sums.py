"""Finds the columns that are totals of others, by arithmetic."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.tables.table import Column

# A printed total may be off by its rounding, and a few rows by slips.
_RELATIVE_ROUNDING = 0.002
_LEAST_SHARE_ADDING_UP = 0.8
_MOST_SLIPS = 2
_FEWEST_ROWS = 3
_MOST_ROWS, _MOST_COLUMNS = 300, 150
_MOST_DECIMALS = 6


@np.errstate(all="ignore")
def find_totals(columns: Sequence[Column]) -> dict[str, tuple[str, ...]]:
    """Each total's name with those of its parts. A subtotal is a total too, and is no part."""
    if not 2 < len(columns) <= _MOST_COLUMNS:
        return {}
    given = np.array([column.numbers[:_MOST_ROWS] for column in columns])
    values = np.where(np.isfinite(given), given, 0.0)
    steps = np.array([last_digit(row) for row in values])
    leaves: list[int] = []
    totals = {}
    for place in np.argsort(values.sum(axis=1), kind="stable").tolist():
        if (values[place] < 0).any() or not values[place].any():
            continue
        rows = values[place] > 0
        parts = _parts(values[:, rows], steps, place, np.array(sorted(leaves), int))
        if len(parts):
            totals[columns[place].name] = tuple(columns[part].name for part in parts)
        else:
            leaves.append(place)
    return totals


def sum_of(columns: Sequence[Column]) -> Floats:
    """A blank counts as nothing, unless the whole row is blank. Text makes the row unknown."""
    values = np.array([column.numbers for column in columns])
    is_unknown = np.isnan(values).all(axis=0) | np.any([one.is_text for one in columns], axis=0)
    return np.where(is_unknown, np.nan, tidy(np.nansum(values, axis=0)))


def tidy(sums: Floats) -> Floats:
    """Without the stray last digits of binary arithmetic: 0.1 + 0.2 is 0.3."""
    largest = np.abs(sums[np.isfinite(sums)]).max(initial=0)
    return sums.round(int(np.clip(13 - np.log10(largest or 1), 0, 20)))


def last_digit(values: Floats) -> float:
    """The size of the last digit to which the values are written, such as 0.1."""
    values = values[np.abs(values) < 1e15]
    for decimals in range(_MOST_DECIMALS):
        if np.allclose(values, values.round(decimals), 1e-12, 0):
            return 10.0**-decimals
    return 0.0


def rounding(total: Floats, steps: Floats) -> Floats:
    """How far a total may be from its parts, if all were rounded to these steps."""
    return np.maximum(_RELATIVE_ROUNDING * total, np.minimum(steps.sum() / 2, 0.05 * total))


def _parts(values: Floats, steps: Floats, place: int, leaves: Ints) -> Ints:
    total = values[place]
    best, least = leaves[:0], np.inf
    is_smaller = (values[leaves] <= 1.05 * total).mean(axis=1) >= _LEAST_SHARE_ADDING_UP
    if len(total) < _FEWEST_ROWS or is_smaller.sum() < 2:
        return best
    for parts in _candidates(values, place, leaves[is_smaller]):
        allowed = rounding(total, steps[[*parts, place]])
        misses = np.abs(values[parts].sum(axis=0) - total)
        error = np.minimum(misses / allowed, 2).mean()
        if (misses <= allowed).mean() < _LEAST_SHARE_ADDING_UP or error >= least:
            continue
        # A copy of a column is no total of it and of some small one that hides in the rounding.
        alone = np.abs(values[parts] - total) / allowed
        if error < np.minimum(alone, 2).mean(axis=1).min() / 2:
            best, least = parts, error
    return best


def _candidates(values: Floats, place: int, leaves: Ints) -> Iterator[Ints]:
    """Runs of neighbours, as tables are mostly laid out, and what least squares suggests."""
    split = int(np.searchsorted(leaves, place))
    for start in range(split - 1):
        yield leaves[start:split]
    for stop in range(split + 2, len(leaves) + 1):
        yield leaves[split:stop]
    yield leaves
    design, total = values[leaves].T, values[place]
    # One slip would pull every share off, so the rows that fit worst are left out in turn.
    for _ in range(_MOST_SLIPS + 1):
        shares = np.linalg.lstsq(design, total, rcond=None)[0]
        if (is_part := np.abs(shares - 1) < 0.5).sum() > 1:
            yield leaves[is_part]
        if len(total) <= len(leaves) + 1:
            return
        basis = np.linalg.qr(design)[0]
        freedom = (1 - (basis**2).sum(axis=1)).clip(1e-9)
        worst = np.argmax(np.abs(design @ shares - total) / np.sqrt(freedom))
        design, total = np.delete(design, worst, axis=0), np.delete(total, worst)
