"""Writes tables as an Excel workbook. Numbers stay numbers, and text is never a formula.

What is too long for a cell or for a sheet goes on in another place, so nothing is cut off.
"""

import io
import math
import re
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from engine.core.progress import Progress
from engine.core.result import ResultColumn, ResultTable
from engine.files import sheets
from engine.files.printable import printable
from engine.report.blocks import ACCENT, MUTED, TINT
from engine.text.language import all_translated, tr, translated
from engine.text.message import _, verbatim
from engine.text.wording import joined

_CONTENTS, _LONG_TEXTS = _("Contents"), _("Long texts")
_SHORT_NAMES = _(
    "Excel allows only short names for sheets. The column “Table” has the full titles."
)
_IN_PIECES = _("These texts are too long for one cell. Each goes on from one row to the next.")
# So much of a text that is too long stays in its own cell.
_START_SHOWN = 200
# The title and the caption come first, and then a blank row, so that Excel finds the table's edge.
_HEADING_ROW = 3
_WIDEST_COLUMN = 70
_GENERAL = verbatim("General")


def workbook_bytes(
    title: str, tables: Sequence[tuple[str, ResultTable]], progress: Progress
) -> bytes:
    """A sheet for each table, which comes with the name of its source, and a sheet to list them."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties({"title": printable(title)[:255]})
    writer = _Writer(book, title, sum(len(table) for __, table in tables), progress)
    for source, table in tables:
        writer.add(source, table)
    writer.add_long_texts()
    book.close()
    return stream.getvalue()


class _Writer:
    def __init__(self, book: Any, title: str, rows: int, progress: Progress) -> None:
        self._book, self._progress, self._rows, self._written = book, progress, rows, 0
        self._names = {
            *(translated(name).casefold() for name in (_CONTENTS, _LONG_TEXTS)),
            "history",
        }
        self._pieces: list[tuple[str, str, str]] = []
        self._title = book.add_format({"bold": True, "font_size": 14, "font_color": f"#{ACCENT}"})
        self._muted = book.add_format({"font_color": f"#{MUTED}"})
        heading = {"bold": True, "bg_color": f"#{TINT}", "bottom": 1, "text_wrap": True}
        self._headings = [book.add_format({**heading, "align": to}) for to in ("left", "right")]
        self._words = book.add_format({"text_wrap": True, "valign": "top", "num_format": "@"})
        self._contents = book.add_worksheet(translated(_CONTENTS))
        self._write_text(self._contents, 0, 0, title, self._title)
        for place, (text, width) in enumerate(
            {_("Sheet"): 34, _("From"): 40, _("Table"): 70}.items()
        ):
            self._contents.set_column(place, place, width)
            self._contents.write_string(2, place, translated(text), self._headings[0])

    def add(self, source: str, table: ResultTable) -> None:
        height, width = sheets.MOST_ROWS - _HEADING_ROW - 1, sheets.MOST_COLUMNS
        tops, lefts = range(0, len(table) or 1, height), range(0, len(table.columns) or 1, width)
        parts = list(product(lefts, tops))
        for number, (left, top) in enumerate(parts, start=1):
            title = (
                _(
                    "{table} (part {number} of {count})",
                    table=table.title,
                    number=number,
                    count=len(parts),
                )
                if parts[1:]
                else table.title
            )
            sheet = self._add_sheet(self._unused_name(table.title), source, title, table.caption)
            self._fill(
                sheet,
                all_translated(table.columns)[left : left + width],
                range(len(table))[top:][:height],
            )

    def add_long_texts(self) -> None:
        if not self._pieces:
            return
        sheet = self._add_sheet(_LONG_TEXTS, _("Report"), _LONG_TEXTS, _IN_PIECES)
        for place, (text, width) in enumerate(
            {_("Sheet"): 34, _("Cell"): 11, _("Text"): 120}.items()
        ):
            sheet.set_column(place, place, width)
            sheet.write_string(_HEADING_ROW, place, text, self._headings[0])
        for line, cells in enumerate(self._pieces, start=_HEADING_ROW + 1):
            for place, text in enumerate(cells):
                sheets.write_text(sheet, line, place, text, self._words)

    def _add_sheet(self, name: str, source: str, title: str, caption: str) -> Any:
        line = len(self._book.worksheets()) + 2
        self._contents.write_url(line, 0, f"internal:'{name}'!A1", string=name)
        self._write_text(self._contents, line, 1, source)
        self._write_text(self._contents, line, 2, title)
        sheet = self._book.add_worksheet(name)
        self._write_text(sheet, 0, 0, joined(": ", dict.fromkeys([source, title])), self._title)
        self._write_text(sheet, 1, 0, caption, self._muted)
        sheet.freeze_panes(_HEADING_ROW + 1, 1)
        return sheet

    def _fill(self, sheet: Any, columns: Sequence[ResultColumn], rows: range) -> None:
        for place, column in enumerate(columns):
            numeric = not column.cells.is_text.any()
            shown = self._book.add_format({"num_format": _number_format(column), "valign": "top"})
            sheet.set_column(place, place, _width(column), shown)
            self._write_text(sheet, _HEADING_ROW, place, column.heading, self._headings[numeric])
        for line, row in enumerate(rows, start=_HEADING_ROW + 1):
            self._written += 1
            self._progress.report(min(self._written / self._rows, 1), _("Writing the workbook"))
            for place, column in enumerate(columns):
                cell = column.cell(row)
                if isinstance(cell, str):
                    self._write_text(sheet, line, place, cell, self._words)
                elif cell is not None:
                    sheet.write_number(line, place, cell)

    def _write_text(self, sheet: Any, line: int, place: int, text: str, style: Any = None) -> None:
        text = printable(translated(text))
        if not sheets.fits_cell(text):
            row = _HEADING_ROW + len(self._pieces) + 2
            rest = text
            while piece := sheets.cut(rest, sheets.LONGEST_TEXT):
                self._pieces.append((sheet.name, xl_rowcol_to_cell(line, place), piece))
                rest = rest[len(piece) :]
            text = tr(
                "{start}… [This text is too long for one cell. All of it is on the sheet "
                "“{sheet}”, from row {row}.]",
                start=text[:_START_SHOWN],
                sheet=_LONG_TEXTS,
                row=row,
            )
        sheets.write_text(sheet, line, place, text, style)

    def _unused_name(self, title: str) -> str:
        words = " ".join(
            re.sub(r"[\[\]:*?/\\]", " ", printable(translated(title)).replace("'", "’")).split()
        ) or tr("Table")
        name, count = sheets.cut(words, sheets.LONGEST_NAME).strip(), 1
        while name.casefold() in self._names:
            count += 1
            name = f"{sheets.cut(words, sheets.LONGEST_NAME - 5).strip()} {count}"
        self._names.add(name.casefold())
        if not name.startswith(words):
            self._contents.write_string(1, 0, translated(_SHORT_NAMES), self._muted)
        return name


def _number_format(column: ResultColumn) -> str:
    """About four digits of the column's smallest number. The cells hold all of them."""
    if any(text.endswith("%") for text in column.display):
        return "0.0%" if np.nanmax(column.cells.numbers, initial=0) <= 1 else _GENERAL
    sizes = np.abs(column.cells.numbers)
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    if not len(sizes) or (sizes == sizes.round()).all() or sizes.max() >= 1e12:
        return _GENERAL
    decimals = 3 - math.floor(math.log10(np.quantile(sizes, 0.1)))
    if decimals > 6 or sizes.min() < 10.0**-decimals:
        return _GENERAL
    return "#,##0" + (f".{'0' * decimals}" if decimals > 0 else "")


def _width(column: ResultColumn) -> float:
    texts = [column.shown(row, 7) for row in range(min(len(column.cells), 200))]
    longest = max(map(len, [*texts, *column.heading.split()]), default=0)
    return min(max(longest + 3, len(column.heading) / 2 + 3, 11), _WIDEST_COLUMN)
