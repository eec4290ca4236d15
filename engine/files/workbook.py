"""Writes tables as an Excel workbook. Numbers stay numbers, and text is never a formula."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import xlsxwriter

from engine.advice.report.blocks import ACCENT, MUTED, TINT
from engine.files.printable import printable
from engine.progress import Progress
from engine.result import ResultColumn, ResultTable

_CONTENTS = "Contents"
_LONGEST_NAME = 31
# The title and the caption come first, and then a blank row, so that Excel finds the table's edge.
_HEADING_ROW = 3
_WIDEST_COLUMN = 70


def workbook_bytes(
    title: str, tables: Sequence[tuple[str, ResultTable]], progress: Progress
) -> bytes:
    """A sheet for each table, which comes with the name of its source, and a sheet to list them."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties({"title": printable(title)[:255]})
    writer = _Writer(book, title, sum(len(table) for _, table in tables), progress)
    for source, table in tables:
        writer.add(source, table)
    book.close()
    return stream.getvalue()


class _Writer:
    def __init__(self, book: Any, title: str, rows: int, progress: Progress) -> None:
        self._book, self._progress, self._rows, self._written = book, progress, rows, 0
        self._names = {_CONTENTS.casefold(), "history"}
        self._title = book.add_format({"bold": True, "font_size": 14, "font_color": f"#{ACCENT}"})
        self._muted = book.add_format({"font_color": f"#{MUTED}"})
        heading = {"bold": True, "bg_color": f"#{TINT}", "bottom": 1, "text_wrap": True}
        self._headings = [book.add_format({**heading, "align": to}) for to in ("left", "right")]
        self._words = book.add_format({"text_wrap": True, "valign": "top", "num_format": "@"})
        self._contents = book.add_worksheet(_CONTENTS)
        _write_text(self._contents, 0, 0, title, self._title)
        for place, (text, width) in enumerate({"Sheet": 34, "From": 40, "Table": 70}.items()):
            self._contents.set_column(place, place, width)
            self._contents.write_string(2, place, text, self._headings[0])

    def add(self, source: str, table: ResultTable) -> None:
        name = self._unused_name(table.title)
        line = len(self._book.worksheets()) + 2
        self._contents.write_url(line, 0, f"internal:'{name}'!A1", string=name)
        _write_text(self._contents, line, 1, source)
        _write_text(self._contents, line, 2, table.title)
        sheet = self._book.add_worksheet(name)
        _write_text(sheet, 0, 0, ": ".join(dict.fromkeys([source, table.title])), self._title)
        _write_text(sheet, 1, 0, table.caption, self._muted)
        sheet.freeze_panes(_HEADING_ROW + 1, 1)
        for place, column in enumerate(table.columns):
            numeric = not column.cells.is_text.any()
            shown = self._book.add_format({"num_format": _number_format(column), "valign": "top"})
            sheet.set_column(place, place, _width(column), shown)
            _write_text(sheet, _HEADING_ROW, place, column.heading, self._headings[numeric])
        for line, row in enumerate(range(len(table)), start=_HEADING_ROW + 1):
            self._written += 1
            self._progress.report(self._written / self._rows, "Writing the workbook")
            for place, column in enumerate(table.columns):
                cell = column.cell(row)
                if isinstance(cell, str):
                    _write_text(sheet, line, place, cell, self._words)
                elif cell is not None:
                    sheet.write_number(line, place, cell)

    def _unused_name(self, title: str) -> str:
        words = (
            " ".join(re.sub(r"[\[\]:*?/\\]", " ", printable(title).replace("'", "’")).split())
            or "Table"
        )
        name, count = words[:_LONGEST_NAME].strip(), 1
        while name.casefold() in self._names:
            count += 1
            name = f"{words[: _LONGEST_NAME - 5].strip()} {count}"
        self._names.add(name.casefold())
        return name


def _write_text(sheet: Any, line: int, place: int, text: str, style: Any = None) -> None:
    text = printable(text)
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for rich text of its own, and write it unescaped.
        sheet.write_rich_string(line, place, text[:1], text[1:2], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(line, place, text, style)


def _number_format(column: ResultColumn) -> str:
    """About four digits of the column's smallest number. The cells hold all of them."""
    if any(text.endswith("%") for text in column.display):
        return "0.0%" if np.nanmax(column.cells.numbers, initial=0) <= 1 else "General"
    sizes = np.abs(column.cells.numbers)
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    if not len(sizes) or (sizes == sizes.round()).all() or sizes.max() >= 1e12:
        return "General"
    decimals = 3 - math.floor(math.log10(np.quantile(sizes, 0.1)))
    if decimals > 6 or sizes.min() < 10.0**-decimals:
        return "General"
    return "#,##0" + (f".{'0' * decimals}" if decimals > 0 else "")


def _width(column: ResultColumn) -> float:
    texts = [column.shown(row, 7) for row in range(min(len(column.cells), 200))]
    longest = max(map(len, [*texts, *column.heading.split()]), default=0)
    return min(max(longest + 3, len(column.heading) / 2 + 3, 11), _WIDEST_COLUMN)
