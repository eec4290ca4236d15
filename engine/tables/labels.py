"""The distinct cells of a column, however long it is."""

from collections.abc import Callable

import numpy as np

from engine.core.arrays import Ints
from engine.tables.table import Column
from engine.text.wording import exact

BLANK = ""
# Texts are handled in pieces, so that the window's thread gets its turn between them.
_PIECE = 100_000


def distinct_cells(
    column: Column, check: Callable[[], None] = lambda: None
) -> tuple[list[str], Ints]:
    """The distinct cells as texts, BLANK among them if any is, and which of them each row has.

    `check` is called now and then, and may raise to stop the work.
    """
    numbers = np.unique(column.numbers)
    cells = [exact(number + 0.0) for number in numbers]
    codes = np.searchsorted(numbers, column.numbers)
    if column.texts is None:
        return cells, codes
    known: dict[str, int] = {}
    for start in range(0, len(column), _PIECE):
        check()
        texts = column.texts[start : start + _PIECE].tolist()
        for text in set(texts).difference(known):
            known[text] = len(cells) if text else -1
            cells += [text.strip()] if text else []
        found = np.fromiter(map(known.__getitem__, texts), np.intp, len(texts))
        np.copyto(codes[start : start + _PIECE], found, where=found >= 0)
    return cells, codes


def labels_in(column: Column) -> list[str]:
    """In the order in which they first appear."""
    if column.texts is not None and np.isnan(column.numbers).all():
        return [text for text in dict.fromkeys(column.texts.tolist()) if text]
    return [text for text in dict.fromkeys(map(column.text, range(len(column)))) if text]
