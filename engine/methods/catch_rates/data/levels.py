"""Turns a column's cells into the levels of a factor."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import numpy as np

from engine.core.progress import Progress
from engine.methods.catch_rates.model.terms import Factor
from engine.tables import words
from engine.tables.labels import BLANK, distinct_cells
from engine.tables.table import Column


def factor_of(column: Column, progress: Progress) -> Factor:
    """Its levels may include BLANK, and some may have no record until `take` drops them."""
    cells, codes = distinct_cells(column, progress.check)
    levels = in_order(cells)
    places = {level: place for place, level in enumerate(levels)}
    return Factor(column.name, levels, np.array([places[cell] for cell in cells], np.intp)[codes])


def in_order(cells: Iterable[str]) -> tuple[str, ...]:
    """Numbers by value, months by the calendar, and “V2” before “V10”."""
    distinct = set(cells)
    if all(map(words.is_month, distinct - {BLANK})):
        return tuple(sorted(distinct, key=lambda cell: (words.month_of(cell), cell)))
    return tuple(sorted(distinct, key=_natural))


def find_level(entry: str, levels: Sequence[str]) -> str | None:
    """The level that the user means by `entry`, which may differ in case or in a trailing “.0”."""
    if entry in levels:
        return entry
    wanted = _natural(entry)[:-1]
    return next((level for level in levels if _natural(level)[:-1] == wanted), None)


def _natural(cell: str) -> tuple[bool, float, str, str]:
    if re.fullmatch(r"-?\d+(\.\d*)?(e[-+]?\d+)?", cell):
        return False, float(cell), "", cell
    return True, 0.0, re.sub(r"\d+", lambda digits: digits[0].zfill(12), cell.casefold()), cell
