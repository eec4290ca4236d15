"""Remembers what a column's cells were read as, so that each distinct cell is read about once.

Real columns repeat themselves: years, vessels, dates, and catches to two decimals. This is a hash
table that is looked up a block at a time. A slot holds one cell's bytes in full, so a clash costs
time, and never gives a wrong answer.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Floats, Ints

Words = NDArray[np.uint64]
Read = Callable[[Ints, Ints], tuple[Floats, Ints]]

_MOST_WORDS = 6
_MOST_SLOT_BITS = 17
_FUTILE_SHARE = 0.99
# 2⁶⁴ over the golden ratio, which spreads like keys evenly.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)
_MASKS = np.array([2 ** (8 * count) - 1 for count in range(9)], dtype=np.uint64)


class CellMemory:
    """Cells hold no zero byte, so an unused slot, which is all zeros, is the blank cell."""

    def __init__(self, rows: int) -> None:
        bits = min(max(rows, 2).bit_length(), _MOST_SLOT_BITS)
        self._shift = np.uint64(64 - bits)
        self._words: list[Words] = []
        self._numbers, self._codes = np.full(2**bits, np.nan), np.zeros(2**bits, np.int32)
        self._takers = np.zeros(2**bits, np.int32)
        self._asked = self._missed = 0

    def recall(self, words_at: Words, start: Ints, length: Ints, read: Read) -> tuple[Floats, Ints]:
        """The cells' numbers and codes. `words_at` has the eight bytes from each place on."""
        start, length = np.ascontiguousarray(start), np.ascontiguousarray(length)
        count = max(-(-int(length.max()) // 8), len(self._words), 1)
        if count > _MOST_WORDS or self._is_futile():
            return read(start, length)
        self._words += [
            np.zeros(len(self._codes), np.uint64) for _ in range(len(self._words), count)
        ]
        words = [words_at[start] & _MASKS.take(length, mode="clip")]
        mixed = words[0] * _SPREAD
        for offset in range(8, 8 * count, 8):
            words.append(words_at[offset:][start] & _MASKS.take(length - offset, mode="clip"))
            mixed = (mixed ^ (mixed >> np.uint64(32)) ^ words[-1]) * _SPREAD
        slots = (mixed >> self._shift).view(np.int64)
        numbers, codes = self._numbers.take(slots), self._codes.take(slots)
        self._asked += len(slots)
        if len(new := self._unknown(words, slots)):
            # One cell is stored for each slot that is wanted. Those like it are then known too.
            new_slots = slots[new]
            self._takers[new_slots] = new
            takers = new[self._takers.take(new_slots) == new]
            taken = slots[takers]
            for kept, word in zip(self._words, words, strict=True):
                kept[taken] = word[takers]
            clashing = new[self._unknown([word[new] for word in words], new_slots)]
            unread = np.append(takers, clashing)
            self._missed += len(unread)
            read_numbers, read_codes = read(start[unread], length[unread])
            self._numbers[taken] = read_numbers[: len(taken)]
            self._codes[taken] = read_codes[: len(taken)]
            numbers[new], codes[new] = self._numbers.take(new_slots), self._codes.take(new_slots)
            numbers[unread], codes[unread] = read_numbers, read_codes
        return numbers, codes

    def _is_futile(self) -> bool:
        """As for a trip's number or a computed depth, which hardly ever comes again."""
        return self._asked > len(self._codes) / 2 and self._missed > _FUTILE_SHARE * self._asked

    def _unknown(self, words: list[Words], slots: Ints) -> Ints:
        differs = self._words[0].take(slots) != words[0]
        for kept, word in zip(self._words[1:], words[1:], strict=True):
            differs |= kept.take(slots) != word
        return np.flatnonzero(differs)
