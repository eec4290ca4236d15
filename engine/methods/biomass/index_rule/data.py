"""The catches, and one index made from those that were chosen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError
from engine.methods.biomass.common.data.series import checked_cells, no_index
from engine.tables.checks import CheckedTable
from engine.tables.roles.indices import EFFORT
from engine.text.message import _

_MOST_ROUNDS, _TOLERANCE = 500, 1e-12


@dataclass(frozen=True)
class Record:
    """By row of `table`. Gaps are NaN, and an index of zero is a real value.

    `scaled` has each index that is used, on the scale of the first, and `index` is their mean.
    `unlinked` are those that share no year with them.
    """

    table: CheckedTable
    scaled: dict[str, Floats]
    index: Floats
    unlinked: tuple[str, ...]

    @property
    def years(self) -> Ints:
        return self.table.years

    @property
    def catch(self) -> Floats:
        return self.table["catch"]

    @property
    def unit(self) -> str:
        return self.table.unit("catch")

    @property
    def index_unit(self) -> str:
        first = next(iter(self.scaled))
        return "" if first == EFFORT else self.table.unit(first)

    @property
    def last_index_year(self) -> int:
        return int(self.years[np.isfinite(self.index)][-1])

    @property
    def last_catch_year(self) -> int:
        return int(self.years[np.isfinite(self.catch)][-1])

    @property
    def years_with_a_rate(self) -> Ints:
        return self.years[np.isfinite(self.catch) & (self.index > 0)]

    def harvest_rate(self, years: Sequence[int] | Ints) -> float:
        """The mean catch per unit of index. Each of the years must have both."""
        chosen = np.isin(self.years, years)
        return float((self.catch[chosen] / self.index[chosen]).mean())

    def between(self, values: Floats, first: int, last: int) -> Floats:
        """The known values of these calendar years."""
        return values[(self.years >= first) & (self.years <= last) & np.isfinite(values)]


def read_record(table: CheckedTable, names: Sequence[str]) -> Record:
    if not (table["catch"] > 0).any():
        raise InputError(table.problem(_("there is no catch above zero"), column="catch"))
    indices = {name: _values(table, name) for name in names}
    indices = {name: values for name, values in indices.items() if (values > 0).any()}
    if not indices:
        raise no_index(table)
    linked = _linked(indices)
    scaled = on_one_scale(np.array([indices[name] for name in linked]))
    unlinked = tuple(name for name in indices if name not in linked)
    return Record(table, dict(zip(linked, scaled, strict=True)), _yearly_mean(scaled), unlinked)


def on_one_scale(indices: Floats) -> Floats:
    """By index and year: I/q, where q is the index's sum over that of the combined index.

    The sums are over the index's own years, so one that starts late or stops early makes no false
    trend. The first index keeps its scale.
    """
    scales = np.nanmean(indices, axis=1)
    for __ in range(_MOST_ROUNDS):
        combined = _yearly_mean(indices / scales[:, None])
        before, scales = (
            scales,
            np.nansum(indices, axis=1) / np.nansum(combined * np.isfinite(indices), axis=1),
        )
        if np.abs(scales / before - 1).max() < _TOLERANCE:
            break
    return indices * (scales[0] / scales)[:, None]


def _yearly_mean(indices: Floats) -> Floats:
    counts = np.isfinite(indices).sum(axis=0)
    return np.where(counts > 0, np.nansum(indices, axis=0) / counts.clip(1), np.nan)


def _values(table: CheckedTable, name: str) -> Floats:
    given = checked_cells(table, name, np.ones(len(table), bool))
    return table["catch"] / np.where(given > 0, given, np.nan) if name == EFFORT else given


def _linked(indices: dict[str, Floats]) -> list[str]:
    """Those with the latest value, and those tied to them by years in common."""
    seen = np.isfinite(list(indices.values()))
    is_linked = seen[:, np.flatnonzero(seen.any(axis=0))[-1]]
    for __ in indices:
        is_linked = seen[:, seen[is_linked].any(axis=0)].sum(axis=1) > 0
    return [name for name, linked in zip(indices, is_linked, strict=True) if linked]
