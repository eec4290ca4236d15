"""A named change to a run's settings or data, and the loop that tries several."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.settings import Settings
from engine.tables.dates import years_of
from engine.tables.table import Table
from engine.text.message import _

Fitted = TypeVar("Fitted")


@dataclass(frozen=True)
class Scaling:
    """Multiplies these columns or, with none named, the ages. Effort follows the catch.

    In year y the multiplier is factor·yearly^(y − the table's first year).
    """

    table: str
    factor: float
    columns: tuple[str, ...] = ()
    first_year: float = -math.inf
    last_year: float = math.inf
    yearly: float = 1.0

    def applied(self, table: Table) -> Table:
        """Raises InputError if there is nothing to multiply."""
        names = [*self.columns] or [name for name in table.names if name.isdecimal()]
        years = years_of(table)
        is_meant = ~((years < self.first_year) | (years > self.last_year))
        if not (names and set(names) <= set(table.names) and is_meant.any()):
            raise InputError(_("The data have no such values to change."))
        # Otherwise unreported catch would pass for a higher catch rate.
        names += ["effort"] * ("catch" in names and "effort" in table and "effort" not in names)
        since = np.nan_to_num(years - np.fmin.reduce(years))
        times = np.where(is_meant, self.factor * self.yearly**since, 1.0)
        for name in names:
            table = table.with_column(replace(table[name], numbers=table[name].numbers * times))
        return table


@dataclass(frozen=True)
class LeavingOut:
    table: str
    rows: frozenset[int]

    def applied(self, table: Table) -> Table:
        return replace(table, left_out=table.left_out | self.rows)


@dataclass(frozen=True)
class Variant:
    """The label follows the word "with".

    `source` is the key of the index that it goes without, if that is all that it does. A method's
    own view may group its variants by `topic`.
    """

    label: str
    settings: Settings = field(default_factory=dict)
    edits: tuple[Scaling | LeavingOut, ...] = ()
    source: str = ""
    topic: str = ""

    def tables_from(self, tables: Mapping[str, Table]) -> dict[str, Table]:
        changed = dict(tables)
        for edit in self.edits:
            changed[edit.table] = edit.applied(changed.get(edit.table, Table()))
        return changed


def try_each(
    variants: Sequence[Variant], progress: Progress, fit: Callable[[Variant, Progress], Fitted]
) -> Iterator[Fitted | str]:
    """A fit that raises InputError or NoSolution gives its reason instead."""
    return progress.attempts(variants, lambda one: one.label, fit)
