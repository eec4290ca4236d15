"""Columns as CSV that reads back exactly: texts are in quotes, and numbers are not.

Both directions go a block of rows at a time, so that a window stays alive beside them.
"""

import csv
import io
import math
from collections.abc import Callable, Sequence
from itertools import islice
from typing import IO, Any

import numpy as np

from engine.core.arrays import Floats, Texts
from engine.tables.table import Column
from engine.text.wording import exact, titled

_CELLS_IN_BLOCK = 8192
_LONGEST_TEXT = 2**31 - 1
# An apostrophe goes before these, so that a spreadsheet takes no text for a formula.
_GUARDED_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")

Advance = Callable[[int], None]


def write_cells(file: IO[bytes], columns: Sequence[Column], advance: Advance) -> None:
    """Tells `advance` how many cells each block had."""
    headings = ",".join(_quoted(titled(column.name, column.unit)) for column in columns)
    file.write(f"{headings}\r\n".encode("utf-8-sig", "surrogatepass"))
    # A lone blank cell would make an empty line, which many programs skip.
    blank = '""' if len(columns) == 1 else ""
    for rows in _blocks(len(columns[0]) if columns else 0, len(columns)):
        fields = [_fields(column.take(rows), blank) for column in columns]
        lines = "\r\n".join(map(",".join, zip(*fields, strict=True)))
        file.write(f"{lines}\r\n".encode("utf-8", "surrogatepass"))
        advance(len(fields[0]) * len(columns))


def read_cells(
    file: IO[bytes], length: int, width: int, advance: Advance
) -> list[tuple[Floats, Texts | None]]:
    """Each column's numbers and texts. Raises ValueError if the file has another shape."""
    csv.field_size_limit(_LONGEST_TEXT)
    text = io.TextIOWrapper(file, "utf-8-sig", "surrogatepass", newline="")
    lines = csv.reader(text, quoting=csv.QUOTE_NONNUMERIC, strict=True)
    next(lines, None)
    numbers = [np.empty(length) for _ in range(width)]
    texts: dict[int, Texts] = {}
    for rows in _blocks(length, width):
        block = list(islice(lines, rows.stop - rows.start))
        if len(block) < rows.stop - rows.start or set(map(len, block)) != {width}:
            raise ValueError("a table lacks some of its cells")
        for place, cells in enumerate(zip(*block, strict=True)):
            numbers[place][rows], words = _split(cells)
            if words is not None:
                if place not in texts:
                    texts[place] = np.full(length, "", dtype=object)
                texts[place][rows] = words
        advance(len(block) * width)
    if next(lines, None) is not None:
        raise ValueError("a table has too many rows")
    return [(numbers[place], texts.get(place)) for place in range(width)]


def _blocks(length: int, width: int) -> list[slice]:
    step = max(_CELLS_IN_BLOCK // max(width, 1), 16)
    return [slice(start, min(start + step, length)) for start in range(0, length, step)]


def _quoted(text: str) -> str:
    guard = "'" if text.startswith(_GUARDED_STARTS) else ""
    return '"' + guard + text.replace('"', '""') + '"'


def _fields(column: Column, blank: str) -> list[str]:
    # Records repeat their values, so each is spelled once. As bits, 0 and -0 stay apart.
    bits, places = np.unique(column.numbers.astype(float).view(np.int64), return_inverse=True)
    spelled = [exact(number) or blank for number in bits.view(float).tolist()]
    fields = np.array(spelled, dtype=object)[places]
    if column.texts is not None:
        texts = column.texts[column.is_text].tolist()
        quoted = {text: _quoted(text) for text in set(texts)}
        fields[column.is_text] = np.array([quoted[text] for text in texts], dtype=object)
    return fields.tolist()


def _split(cells: tuple[Any, ...]) -> tuple[Sequence[float] | float, Texts | None]:
    kinds = set(map(type, cells))
    if str not in kinds:
        return cells, None
    numbers: list[float] | float = math.nan
    if float in kinds:
        numbers = [cell if type(cell) is float else math.nan for cell in cells]
    # Equal texts become one object, which is what keeps a long table small.
    texts = {cell: cell.removeprefix("'") if type(cell) is str else "" for cell in set(cells)}
    if not any(texts.values()):
        return numbers, None
    return numbers, np.fromiter(map(texts.__getitem__, cells), object, len(cells))
