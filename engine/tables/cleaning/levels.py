"""A column as its distinct cells, so that work on a million rows is work on a few values."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from engine.core.arrays import Ints, Mask
from engine.tables import words
from engine.tables.table import Cell, Column

_known: WeakKeyDictionary[Column, Levels] = WeakKeyDictionary()
# One long call would keep the interpreter from the window's thread.
_PIECE = 200_000


@dataclass(frozen=True)
class Levels:
    """`cells` are in order: numbers, then texts, then the blank. `codes` has each row's place."""

    cells: list[Cell]
    codes: Ints
    counts: Ints

    @staticmethod
    def of(column: Column) -> Levels:
        if column not in _known:
            _known[column] = _levels(column)
        return _known[column]

    @cached_property
    def _places(self) -> dict[Cell, int]:
        return {cell: place for place, cell in enumerate(self.cells)}

    def count_of(self, cell: Cell) -> int:
        return int(self.counts[self._places[cell]])

    def having(self, wanted: Collection[Cell]) -> Mask:
        return np.array([cell in wanted for cell in self.cells], bool)[self.codes]


def recoded(column: Column, changes: Mapping[Cell, Cell], rows: Ints | None = None) -> Column:
    """With each of these cells changed to another, in all rows or in those given."""
    levels = Levels.of(column)
    choices = Column.of("", [*levels.cells, *(changes.get(one, one) for one in levels.cells)])
    codes = levels.codes.copy()
    codes[slice(None) if rows is None else rows] += len(levels.cells)
    cells = choices.take(codes)
    return replace(column, numbers=cells.numbers, texts=cells.texts)


def _levels(column: Column) -> Levels:
    import pandas as pd

    codes, numbers = pd.factorize(column.numbers + 0.0, sort=True)
    cells: list[Cell] = numbers.tolist()
    if column.texts is not None:
        pieces = [
            pd.factorize(column.texts[at : at + _PIECE]) for at in range(0, len(column), _PIECE)
        ]
        texts = sorted({text for __, found in pieces for text in found} - {""}, key=_natural)
        places = {text: len(cells) + place for place, text in enumerate(texts)} | {"": -1}
        for number, (own, found) in enumerate(pieces):
            known = np.array([places[text] for text in found])[own]
            np.copyto(codes[number * _PIECE : (number + 1) * _PIECE], known, where=known >= 0)
        cells += texts
    if (codes < 0).any():
        codes[codes < 0] = len(cells)
        cells.append(None)
    return Levels(cells, codes, np.bincount(codes, minlength=len(cells)))


def _natural(text: str) -> tuple[str, str]:
    """“V2” before “V10”, and “Éden” beside “Eden”."""
    bare = text.casefold() if text.isascii() else words.key(text).replace("_", " ")
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), bare), text
