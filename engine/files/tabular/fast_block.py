"""Splits a block of regular rows and reads its plain numbers, in a few passes of numpy.

A cell is turned into a number here only if the result is exactly what `numerals.number` gives.
Every other cell goes to the vocabulary, as in the slow path, so the two paths cannot disagree.
pandas.read_csv gives each column one type and the file one decimal mark. Here the mark is not yet
known, and a column may mix numbers with texts. Reading every cell as text is far slower.
"""

from collections import defaultdict
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Floats, Ints, Mask
from engine.files.tabular.cell_memory import CellMemory
from engine.files.tabular.grid import Block, Vocabulary
from engine.files.tabular.long_fractions import MOST_DIGITS, quotients
from engine.files.tabular.numerals import BOTH, POINT

Bytes = NDArray[np.uint8]

_NEWLINE, _RETURN, _QUOTE, _SPACE, _MINUS, _PLUS, _ZERO = b'\n\r" -+0'
_LONGEST_CELL = 512
_PADDING = bytes(_LONGEST_CELL)
_LONGEST_NUMBER = 26
# With more distinct texts than this, most are met once, and looking each up would be wasted.
_MANY_WORDS = 2**15
# With no more digits, a whole number and a power of ten are exact, and so is their quotient.
_EXACT_DIGITS = 15
_POWERS = np.array([float(10**power) for power in range(_LONGEST_NUMBER + 1)])


class BlockReader:
    """Reads the blocks of one file, which has at most `rows` rows."""

    def __init__(self, separator: str, decimal: str, vocabulary: Vocabulary, rows: int) -> None:
        self._separator, self._vocabulary = ord(separator), vocabulary
        self._decimal = POINT if decimal == BOTH else decimal
        self._memories: dict[int, CellMemory] = defaultdict(partial(CellMemory, rows))

    def read(self, text: memoryview) -> Block | None:
        """None if the rows differ in length, or use quotes for more than wrapping whole cells."""
        block = b"".join((_PADDING, text, _PADDING))
        data = np.frombuffer(block, np.uint8)
        spans = _spans(block, data, self._separator)
        if spans is None:
            return None
        words_at = np.ndarray(len(block) - 7, "<u8", block, strides=(1,))
        cells = [
            self._memories[column].recall(words_at, start, length, partial(self._cells, data))
            for column, (start, length) in enumerate(zip(*spans, strict=True))
        ]
        numbers, codes = zip(*cells, strict=True)
        return Block(numbers, codes, np.full(len(codes[0]), len(codes)))

    def _cells(self, data: Bytes, start: Ints, length: Ints) -> tuple[Floats, Ints]:
        numbers, codes = (
            _numbers(data, start, length, self._decimal),
            np.zeros(len(start), np.int32),
        )
        is_text = np.isnan(numbers) & (length > 0)
        if len(self._vocabulary.words) > _MANY_WORDS:
            is_serial = is_text & _are_serial_numbers(data, start, length)
            if is_serial.any():
                names = _as_words(data, start[is_serial], length[is_serial])
                codes[is_serial] = self._vocabulary.add_names(names)
                is_text &= ~is_serial
        if len(rest := np.flatnonzero(is_text)):
            texts = _as_strings(_gather(data, start[rest], length[rest]))
            codes[rest] = self._vocabulary.codes(texts)
        return numbers, codes


def _spans(block: bytes, data: Bytes, separator: int) -> tuple[Ints, Ints] | None:
    """Where each cell starts in the padded data, and its length, by column and row."""
    is_newline = data == _NEWLINE
    is_end = is_newline | (data == separator)
    is_quote = data == _QUOTE if b'"' in block else None
    if is_quote is not None:
        is_end &= ~np.logical_xor.accumulate(is_quote)
    ends, rows = np.flatnonzero(is_end), int(np.count_nonzero(is_newline))
    width = len(ends) // max(rows, 1)
    if not width or len(ends) != width * rows or not is_newline[ends[width - 1 :: width]].all():
        return None
    starts = np.empty_like(ends)
    starts[0] = _LONGEST_CELL
    np.add(ends[:-1], 1, out=starts[1:])
    if b"\r" in block:
        returns = data[ends[width - 1 :: width] - 1] == _RETURN
        if np.count_nonzero(returns) != np.count_nonzero(data == _RETURN):
            return None
        ends[width - 1 :: width] -= returns
    if b" " in block:
        # The csv module also skips the spaces that follow a separator.
        while (is_padded := data.take(starts) == _SPACE).any():
            starts += is_padded
    if is_quote is not None:
        wrapped = is_quote.take(starts) & is_quote.take(ends - 1) & (ends - starts > 1)
        if 2 * np.count_nonzero(wrapped) != np.count_nonzero(is_quote):
            return None
        starts, ends = starts + wrapped, ends - wrapped
    lengths = np.subtract(ends, starts, out=ends)
    if lengths.max() > _LONGEST_CELL:
        return None
    return starts.reshape(rows, width).T, lengths.reshape(rows, width).T


def _gather(data: Bytes, start: Ints, length: Ints) -> Bytes:
    """The cells' bytes by place and cell, with zeros after each cell's end."""
    width = int(length.max())
    windows = np.ndarray((len(data) - width, width), np.uint8, data, strides=(1, 1))
    letters: Bytes = windows[start].T.copy()
    letters *= np.arange(width, dtype=np.int16)[:, None] < length.astype(np.int16)
    return letters


def _as_strings(letters: Bytes) -> list[bytes]:
    return np.ascontiguousarray(letters.T).view(f"S{len(letters)}").ravel().tolist()


def _are_serial_numbers(data: Bytes, start: Ints, length: Ints) -> Mask:
    """Such as T1042. A cell from a letter to a digit is no number, date or missing mark."""
    first, last = data.take(start), data.take(start + length - 1)
    return ((first | 32) - np.uint8(ord("a")) < 26) & (last - np.uint8(_ZERO) < 10)


def _as_words(data: Bytes, start: Ints, length: Ints) -> list[str]:
    """Decoded as one text, in which a zero byte ends each cell."""
    width = int(length.max()) + 1
    cells = np.ndarray((len(data) - width, width), np.uint8, data, strides=(1, 1))[start]
    cells[np.arange(len(start)), length] = 0
    return cells[np.arange(width) <= length[:, None]].tobytes().decode().split("\0")[:-1]


def _count(mask: Mask) -> Bytes:
    return mask.view(np.uint8).sum(axis=0, dtype=np.uint8)


def _numbers(data: Bytes, start: Ints, length: Ints, decimal: str) -> Floats:
    """NaN for the cells that are left to the vocabulary."""
    is_negative = data.take(start) == _MINUS
    start, length = start + is_negative, length - is_negative
    possible = (data.take(start) - np.uint8(_ZERO) < 10) & (length <= _LONGEST_NUMBER)
    if not possible.any():
        return np.full(len(start), np.nan)
    letters = _gather(data, start, length * possible)
    digits = letters - np.uint8(_ZERO)
    is_digit, is_mark = digits < 10, letters == ord(decimal)
    digit_count, mark_count = _count(is_digit), _count(is_mark)
    mark_place = (is_mark * np.arange(len(letters), dtype=np.uint8)[:, None]).max(axis=0)
    has_mark = mark_count == 1
    decimals = (length - 1 - mark_place) * (has_mark & possible)
    starts_with_zero = letters[0] == _ZERO
    is_fraction = has_mark & (decimals > 0)
    is_whole = (mark_count == 0) & ~(starts_with_zero & (length > 1))
    only_digits = possible & (digit_count + mark_count == length)
    is_short = only_digits & (is_whole | is_fraction) & (digit_count <= _EXACT_DIGITS)
    is_medium = only_digits & is_fraction & ~is_short & (digit_count <= MOST_DIGITS)

    values = np.full(len(start), np.nan)
    if is_short.any() or is_medium.any():
        whole, power = _whole_numbers(digits, is_digit), _POWERS.take(decimals)
        values = np.where(is_short, whole / power, np.nan)
        if is_medium.any():
            values[is_medium] = quotients(whole[is_medium], power[is_medium])
    is_long = possible & is_fraction & np.isnan(values)
    if is_long.any():
        values[is_long] = _long_numbers(letters[:, is_long], decimal)

    # One cell of each sort is left as text, as evidence on the file's decimal mark.
    could_be_thousands = only_digits & (decimals == 3) & (mark_place <= 3) & ~starts_with_zero
    is_read = is_fraction & ~np.isnan(values)
    for sort in (is_read & could_be_thousands, is_read & ~could_be_thousands):
        if sort.any():
            values[sort.argmax()] = np.nan
    return np.negative(values, out=values, where=is_negative)


def _whole_numbers(digits: Bytes, is_digit: Mask) -> NDArray[np.uint64]:
    """Each cell's digits as one number. Neighbours are joined first, in the narrowest type."""
    values: NDArray[Any] = digits * is_digit
    factors: NDArray[Any] = is_digit * np.uint8(9) + np.uint8(1)
    for kind in (np.uint8, np.uint16, np.uint32, np.uint64, np.uint64):
        if len(values) % 2:
            values = np.vstack([values, np.zeros_like(values[0])])
            factors = np.vstack([factors, np.ones_like(factors[0])])
        values = np.multiply(values[::2], factors[1::2], dtype=kind) + values[1::2]
        factors = np.multiply(factors[::2], factors[1::2], dtype=kind)
    return values[0]


def _long_numbers(letters: Bytes, decimal: str) -> Floats:
    """Fractions with many digits or an exponent, which Python's own conversion rounds exactly."""
    is_digit, is_mark = letters - np.uint8(_ZERO) < 10, letters == ord(decimal)
    is_exponent = (letters | 32 == ord("e")) | (letters == _MINUS) | (letters == _PLUS)
    fits = (is_digit | is_mark | is_exponent | (letters == 0)).all(axis=0)
    fits &= (is_mark[:-1] & is_digit[1:]).any(axis=0)
    if decimal != POINT:
        letters[is_mark] = ord(POINT)
    values = np.full(len(fits), np.nan)
    try:
        values[fits] = list(map(float, _as_strings(letters[:, fits])))
    except ValueError:
        return values
    return np.where(np.isfinite(values), values, np.nan)
