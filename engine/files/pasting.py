"""Cells that are typed or pasted."""

from dataclasses import replace

import numpy as np

from engine.core.progress import Progress
from engine.files.tabular import decimals, limits
from engine.files.tabular.aligned import split_aligned
from engine.files.tabular.columns import ColumnReader
from engine.files.tabular.delimited import HEAD_BYTES, split_delimited
from engine.files.tabular.grid import NUMBER, Grid
from engine.files.tabular.headings import bare_name, years_across
from engine.files.tabular.layout import find_layout
from engine.files.tabular.numerals import POINT, parse_cell
from engine.files.tabular.parsing import parse_text
from engine.files.tabular.separators import ONE_COLUMN, SPACES, are_single_numbers, find_separator
from engine.files.tabular.source import Source, single_source
from engine.tables import words
from engine.tables.spec import TableSpec
from engine.tables.table import Column, Table
from engine.text.message import _

__all__ = ["has_headings", "parse_block", "parse_cell", "parse_copied", "pasted_source"]

PASTED = _("The pasted text")


def has_headings(text: str, spec: TableSpec) -> bool:
    """Whether the text is a whole table, and not just cells to put at the cursor."""
    head = text if len(text) < HEAD_BYTES else text[: text.rfind("\n", 0, HEAD_BYTES) + 1]
    grid = _grid(head, POINT, Progress())
    if len(grid.filled_rows) < 2 or len(grid.codes) < 2:
        return False
    layout = find_layout(grid)
    if layout.row is None:
        return False
    names = [bare_name(heading) for heading in layout.headings if heading]
    own = {words.key(column.name) for column in spec.columns}
    if any(words.is_known_heading(name) or words.key(name) in own for name in names):
        return True
    is_number = grid.kinds >= NUMBER
    if is_number[:, layout.row].any():
        # Cells such as 1, 2, 3 are ages only above a corner that is blank.
        return bool(years_across(layout.headings)) or (spec.by_age and not layout.headings[0])
    is_worded = np.array([bool(heading) for heading in layout.headings])
    return bool((is_number[:, layout.first_row :].any(axis=1) & is_worded).any())


def parse_block(text: str, decimal: str = "", progress: Progress | None = None) -> Table:
    """Every row and column as it stands. With no `decimal`, this may raise Ambiguity."""
    progress = progress or Progress()
    grid = _grid(text, decimal or POINT, progress)
    if not decimal:
        evidence = decimals.gather_evidence(grid, slice(None), every_column=True)
        decimal = decimals.decide_mark(grid, evidence)
        grid = grid if decimal == POINT else _grid(text, decimal, progress)
    return _block(grid, decimal)


def parse_copied(text: str, decimal: str, progress: Progress | None = None) -> Table:
    """What `clipboard_text` wrote. Nothing about it need be worked out."""
    grid, __ = split_delimited(PASTED, _encoded(text), "\t", decimal, progress or Progress())
    if not len(grid.codes):
        return _block(grid, decimal)
    meanings = Column.of("", [parse_cell(word, decimal) for word in grid.vocabulary.words])
    columns = []
    for place, (numbers, codes) in enumerate(zip(grid.numbers, grid.codes, strict=True)):
        worded = meanings.take(codes)
        columns.append(Column(str(place + 1), np.fmax(numbers, worded.numbers), worded.texts))
    return Table(tuple(columns))


def _block(grid: Grid, decimal: str) -> Table:
    if not len(grid.codes):
        return Table.of({"1": [None] * max(len(grid.widths), 1)})
    reader = ColumnReader(grid, np.arange(len(grid.widths)), decimal)
    return Table(tuple(reader.column(p, str(p + 1), "") for p in range(len(grid.codes))))


def pasted_source(text: str, decimal: str = "") -> Source:
    data, separator = _encoded(text), _separator(text)
    source = single_source(
        PASTED, "", lambda progress: parse_text(PASTED, data, decimal, "utf-8", progress, separator)
    )
    return replace(source, is_pasted=True)


def _encoded(text: str) -> bytes:
    limits.check_bytes(PASTED, len(text))
    return text.replace("\0", "").encode(errors="replace")


def _separator(text: str) -> str:
    """Spreadsheets copy with tabs. Other text is split only if that leaves numbers."""
    head = text[:HEAD_BYTES]
    lines = head.strip().splitlines()
    if "\t" in head or are_single_numbers(lines):
        return ONE_COLUMN
    separator = find_separator(head)
    # A column of decimal commas may have a heading or some words among them.
    if are_single_numbers([line for line in lines if separator in line]):
        return ONE_COLUMN
    cells = [cell for line in lines for cell in line.split(separator)]
    has_numbers = any(isinstance(parse_cell(c, mark), float) for c in cells for mark in ".,")
    return separator if has_numbers and (len(lines) > 1 or len(cells) > 2) else ONE_COLUMN


def _grid(text: str, decimal: str, progress: Progress) -> Grid:
    data, separator = _encoded(text), _separator(text)
    if separator == SPACES:
        return split_aligned(PASTED, data.decode().rstrip("\r\n"), progress)
    return split_delimited(PASTED, data, separator, decimal, progress)[0]
