"""Splits delimited text into a grid, a block at a time."""

import csv
import re
from collections.abc import Iterator

import numpy as np

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note
from engine.files.tabular.fast_block import BlockReader
from engine.files.tabular.grid import Grid, GridBuilder
from engine.text.message import _

# The head is always kept as text, since it holds the headings.
HEAD_BYTES = 2**14
BLOCK_BYTES = 2**21
# The slow path takes less at a time, so that Cancel is heard as soon.
_SLOW_BYTES = 2**16
_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n|$)")


def split_delimited(
    label: str, data: bytes, separator: str, decimal: str, progress: Progress
) -> tuple[Grid, list[Note]]:
    """Past the head, plain numbers with the mark `decimal` are read at once, not kept as text."""
    most_rows = _most_rows(data, progress)
    builder = GridBuilder(label, most_rows, separator)
    blocks = BlockReader(separator, decimal, builder.vocabulary, most_rows)
    notes: list[Note] = []
    position = _add_slowly(label, builder, data, 0, HEAD_BYTES, separator, notes)
    while position < len(data):
        progress.report(position / len(data), _("Reading {label}", label=label))
        end = data.rfind(b"\n", position, position + BLOCK_BYTES) + 1
        # An irregular row spoils its block, so the start of the block is tried by itself.
        near = data.rfind(b"\n", position, position + _SLOW_BYTES) + 1
        for stop in dict.fromkeys(filter(None, (end, near))):
            if block := blocks.read(memoryview(data)[position:stop]):
                builder.add(block)
                position = stop
                break
        else:
            stop = position + _SLOW_BYTES
            position = _add_slowly(label, builder, data, position, stop, separator, notes)
    return builder.grid(), notes[:1]


def _most_rows(data: bytes, progress: Progress) -> int:
    rows, letters = 1, np.frombuffer(data, np.uint8)
    for start in range(0, len(data), BLOCK_BYTES):
        progress.check()
        is_newline = letters[start : start + BLOCK_BYTES + 1] == ord("\n")
        rows += int(np.count_nonzero(is_newline[:BLOCK_BYTES]))
        if data.find(b"\r", start, start + BLOCK_BYTES) >= 0:
            is_return = letters[start : start + BLOCK_BYTES] == ord("\r")
            is_return[: len(is_newline) - 1] &= ~is_newline[1:]
            rows += int(np.count_nonzero(is_return))
    return rows - data.endswith((b"\n", b"\r"))


def _add_slowly(
    label: str,
    builder: GridBuilder,
    data: bytes,
    position: int,
    stop: int,
    separator: str,
    notes: list[Note],
) -> int:
    """Adds whole rows until `stop` is passed, and gives the position after them."""
    rows: list[list[str]] = []

    def lines() -> Iterator[str]:
        nonlocal position
        for line in _LINE.finditer(data, position):
            if line[0]:
                position = line.end()
                yield line[0].decode()
        # The reader asks for more only if it is still inside quotes.
        raise csv.Error

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    try:
        while position < min(stop, len(data)):
            lines_before = reader.line_num
            rows.append(row := next(reader))
            if reader.line_num > lines_before + 1 and _holds_rows(row, separator):
                notes.append(_swallowed_note(builder.length + len(rows)))
    except csv.Error:
        raise InputError(
            _(
                "{label}, row {length}: a quotation mark is opened and never closed, or a cell is "
                "far too long. Correct it, or save the file again.",
                label=label,
                length=builder.length + len(rows) + 1,
            )
        ) from None
    builder.add_rows(rows)
    return position


def _holds_rows(row: list[str], separator: str) -> bool:
    return any("\n" in cell and cell.count(separator) >= max(len(row) - 1, 1) for cell in row)


def _swallowed_note(row: int) -> Note:
    text = _(
        "In row {row} of the file, quotation marks make one cell of several lines that look like "
        "rows. If they are rows, they are missing from the table: remove the marks.",
        row=row,
    )
    return Note("warning", "rows-in-quotes", text)
