"""A file's cells, before anything is decided about headings or number formats."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, filterfalse

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Floats, Ints
from engine.files.tabular import limits
from engine.files.tabular.dates import ISO_DATE, is_date, is_iso_date
from engine.files.tabular.numerals import (
    BOTH,
    COMMA,
    GUARD,
    POINT,
    is_missing_mark,
    number,
    trimmed,
)
from engine.text.message import _
from engine.text.wording import exact, in_quotes

BLANK, MISSING, TEXT, NUMBER, DATE = range(5)
Kinds = NDArray[np.uint8]
# The rows and the columns that one cell covers.
Merged = tuple[range, range]

_NUMBER_STARTS = frozenset("+-−–‐‑.,")
# No mark for a missing value ends in a digit.
_PLAIN_KINDS = ((TEXT, re.compile(rb"[A-Za-z].*[0-9]")), (DATE, re.compile(ISO_DATE.encode())))


class Vocabulary(dict[str | bytes, int]):
    """Gives each distinct text a code, and works out once what it can mean. Blank is 0."""

    def __init__(self) -> None:
        super().__init__({"": 0, b"": 0})
        self.words = [""]
        self.guarded: list[int] = []
        self.kinds = bytearray([BLANK])
        self.readings = {POINT: array("d", [math.nan]), COMMA: array("d", [math.nan])}

    def __missing__(self, raw: str | bytes) -> int:
        text = raw if isinstance(raw, str) else raw.decode()
        # Spaces after a guard may be part of the text.
        word = text if text[0] == GUARD else trimmed(text)
        kind, with_point, with_comma = TEXT, math.nan, math.nan
        if not word:
            kind = BLANK
        elif is_iso_date(word):
            kind = DATE
        elif is_missing_mark(word):
            kind = MISSING
        elif word[0].isdigit() or word[0] in _NUMBER_STARTS:
            with_point, with_comma = number(word, POINT), number(word, COMMA)
            if not (math.isnan(with_point) and math.isnan(with_comma)):
                kind = NUMBER
            elif is_date(word):
                kind = DATE
        self[raw] = code = len(self.words)
        if word.startswith(GUARD):
            self.guarded.append(code)
        self.words.append(word)
        self.kinds.append(kind)
        self.readings[POINT].append(with_point)
        self.readings[COMMA].append(with_comma)
        return code

    def codes(self, texts: list[bytes]) -> Ints:
        """As looking each up, but quicker for many new ones that are plainly names or dates."""
        new = list(filterfalse(self.__contains__, dict.fromkeys(texts)))
        for kind, pattern in _PLAIN_KINDS:
            alike = list(filter(pattern.fullmatch, new))
            self.update(zip(alike, count(len(self.words)), strict=False))
            self._extend(list(map(bytes.decode, alike)), kind)
            new = new if len(alike) < len(new) else []
        return np.fromiter(map(self.__getitem__, texts), np.int32, len(texts))

    def add_names(self, names: list[str]) -> Ints:
        """Gives each a new code, even if it has one already. They must be trimmed texts."""
        self._extend(names, TEXT)
        return np.arange(len(self.words) - len(names), len(self.words))

    def _extend(self, words: list[str], kind: int) -> None:
        self.words += words
        self.kinds += bytes([kind]) * len(words)
        for readings in self.readings.values():
            readings += array("d", [math.nan]) * len(words)

    def numbers(self, decimal: str) -> Floats:
        """Each word as a number, or NaN."""
        if decimal == BOTH:
            point, comma = self.numbers(POINT), self.numbers(COMMA)
            return np.where(np.isnan(point) | (np.abs(comma) < np.abs(point)), comma, point)
        return np.array(self.readings[decimal])


def worded_cells(codes: Ints) -> Ints | slice:
    """The cells that hold words, or all the cells where picking them out would save no time."""
    is_worded = codes != 0
    return (
        slice(None) if np.count_nonzero(is_worded) > len(codes) / 4 else np.flatnonzero(is_worded)
    )


@dataclass(frozen=True)
class Block:
    """Some rows, as arrays by column and row. A cell has a number or the code of a word."""

    numbers: Sequence[Floats]
    codes: Sequence[Ints]
    widths: Ints


@dataclass(frozen=True)
class Grid:
    """`numbers` and `codes` go by column and row. `widths` counts the cells written in each row.

    `separator` is "" for a workbook and " " for aligned text. `label` names it in messages.
    """

    label: str
    numbers: Floats
    codes: Ints
    widths: Ints
    vocabulary: Vocabulary
    separator: str = ""
    merged: tuple[Merged, ...] = ()

    @cached_property
    def kinds(self) -> Kinds:
        of_words = np.array(self.vocabulary.kinds, dtype=np.uint8)
        kinds = np.empty(self.codes.shape, np.uint8)
        for column, (numbers, codes) in enumerate(zip(self.numbers, self.codes, strict=True)):
            kinds[column] = (numbers == numbers).view(np.uint8) * np.uint8(NUMBER)
            worded = worded_cells(codes)
            kinds[column, worded] = of_words[codes[worded]] + kinds[column, worded]
        return kinds

    @cached_property
    def filled_rows(self) -> Ints:
        return np.flatnonzero(self.kinds.any(axis=0))

    def text(self, column: int, row: int) -> str:
        return self.vocabulary.words[self.codes[column, row]] or exact(self.numbers[column, row])

    def row(self, row: int) -> list[str]:
        return [self.text(column, row) for column in range(len(self.codes))]

    def quoted(self, row: int) -> str:
        """The start of a row, for a message."""
        text = " ".join(" ".join(self.row(row)).split())
        return in_quotes(text if len(text) <= 60 else text[:59] + "…")

    def without(
        self, columns: Ints, rows: Ints, kept: tuple[slice, slice] = (slice(None), slice(None))
    ) -> Grid:
        """With those cells blank, and cut at the right and the bottom to the part `kept`."""
        numbers, codes = self.numbers[kept].copy(), self.codes[kept].copy()
        inside = (columns < numbers.shape[0]) & (rows < numbers.shape[1])
        numbers[columns[inside], rows[inside]], codes[columns[inside], rows[inside]] = np.nan, 0
        return replace(self, numbers=numbers, codes=codes, widths=self.widths[kept[1]])

    def only(self, columns: slice, rows: slice) -> Grid:
        """With every cell outside that block blank."""
        is_outside = np.ones(self.codes.shape, bool)
        is_outside[columns, rows] = False
        outside = np.nonzero(is_outside)
        return replace(self.without(outside[0], outside[1]), separator="")

    def turned(self, columns: Sequence[int], rows: Ints) -> Grid:
        """Those columns as rows, and those rows as columns."""
        limits.check_shape(
            _("{label} (turned so that its years run down)", label=self.label), 1, len(rows)
        )
        part = np.ix_(np.array(columns), rows)
        widths = np.full(len(columns), len(rows))
        return replace(self, numbers=self.numbers[part].T, codes=self.codes[part].T, widths=widths)


class GridBuilder:
    """Collects blocks of rows into arrays that are made once, for `most_rows` rows."""

    def __init__(self, label: str, most_rows: int, separator: str = "") -> None:
        limits.check_shape(label, most_rows, 1)
        self.vocabulary = Vocabulary()
        self.length = 0
        self._label, self._separator = label, separator
        self._numbers: Floats = np.empty((0, most_rows))
        self._codes: Ints = np.empty((0, most_rows), np.int32)
        self._widths = np.zeros(most_rows, np.int32)

    def add(self, block: Block) -> None:
        width, length = len(block.codes), len(block.widths)
        self._widen(width)
        rows = slice(self.length, self.length + length)
        for column, (numbers, codes) in enumerate(zip(block.numbers, block.codes, strict=True)):
            self._numbers[column, rows] = numbers
            if codes.any():
                # Memory that is never written to costs nothing.
                self._codes[column, rows] = codes
        self._numbers[width:, rows], self._widths[rows] = np.nan, block.widths
        self.length += length

    def add_rows(self, rows: Sequence[Sequence[str | float]]) -> None:
        widths = np.array([len(row) for row in rows], dtype=int)
        self._widen(width := int(widths.max(initial=0)))
        cells = [cell for row in rows for cell in row]
        present = np.arange(width) < widths[:, None]
        numbers, codes = np.full(present.shape, np.nan), np.zeros(present.shape, np.int32)
        code_of = self.vocabulary
        numbers[present] = [math.nan if isinstance(cell, str) else cell for cell in cells]
        codes[present] = [code_of[cell] if isinstance(cell, str) else 0 for cell in cells]
        self.add(Block(list(numbers.T), list(codes.T), widths))

    def grid(self) -> Grid:
        rows = slice(self.length)
        numbers, codes, widths = self._numbers[:, rows], self._codes[:, rows], self._widths[rows]
        return Grid(self._label, numbers, codes, widths, self.vocabulary, self._separator)

    def _widen(self, width: int) -> None:
        before, most_rows = self._codes.shape
        if width <= before:
            return
        limits.check_shape(self._label, most_rows, width)
        numbers, codes = np.empty((width, most_rows)), np.zeros((width, most_rows), np.int32)
        rows = slice(self.length)
        numbers[:before, rows], numbers[before:, rows] = self._numbers[:, rows], np.nan
        codes[:before, rows] = self._codes[:, rows]
        self._numbers, self._codes = numbers, codes
