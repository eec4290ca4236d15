"""Writes columns so that a spreadsheet computes nothing, and Leadline reads back the same cells."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from engine.core.arrays import Ints
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.files import sheets
from engine.files.atomic import atomic_path
from engine.files.tabular.grid import GridBuilder
from engine.files.tabular.numerals import (
    COMMA,
    GUARD,
    POINT,
    is_formula,
    is_guarded,
    needs_guard,
)
from engine.files.tabular.parsing import Found, parse_grid, parse_text
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import sentences, titled

Row = Sequence[str | float]

_CELLS_AT_ONCE = 30_000
_COULD_BE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class _Style:
    """Which texts get an apostrophe before them. A `careful` style writes 1.234 as 1.2340."""

    guards: Callable[[str], bool]
    careful: bool = False

    def guarded(self, text: str) -> str:
        return GUARD + text if self.guards(text) else text


class _AllDigits(float):
    """XlsxWriter formats a number to 16 digits, and some need 17 to read back the same."""

    def __format__(self, __: str) -> str:
        return float.__repr__(self).removesuffix(".0").upper()


_PLAIN = _Style(lambda text: is_formula(text) or is_guarded(text))
_PLAIN_IN_SHEET = _Style(is_guarded)
_EXACT = _Style(needs_guard)
_CAREFUL = _Style(needs_guard, careful=True)
_LITERAL = _Style(lambda text: True)


def csv_bytes(
    columns: Sequence[Column], headings: Sequence[str], progress: Progress | None = None
) -> bytes:
    top = [list(map(_PLAIN.guarded, headings))] if headings else []
    return _encoded(_delimited(top, columns, _PLAIN, COMMA, POINT, progress or Progress()))


def clipboard_text(columns: Sequence[Column], headings: Sequence[str], decimal: str) -> str:
    """Cells with tabs between, as spreadsheets copy them."""
    top = [list(map(_PLAIN.guarded, headings))] if headings else []
    return _delimited(top, columns, _EXACT, "\t", decimal, Progress()).replace("\r\n", "\n")


def save_table(
    path: Path,
    table: Table,
    decimal: str = POINT,
    progress: Progress | None = None,
    title: str = "",
) -> None:
    """As xlsx if the path ends so, else as CSV, in the plainest form that reads back the same.

    With a decimal comma, a CSV file has semicolons. Rows that are wholly blank are not written.
    A table that Excel cannot hold is refused by its `title`, or else by the file's name.
    """
    progress = progress or Progress()
    used = np.flatnonzero(~table.blank_rows)
    table = Table(tuple(replace(column.take(used), role="") for column in table.columns))
    if path.suffix.lower() == ".xlsx":
        _save_sheet(path, table, title or path.stem, used, progress)
        return
    for style in (_PLAIN, _CAREFUL, _LITERAL):
        mark = POINT if style is _LITERAL else decimal
        separator = COMMA if mark == POINT else ";"
        text = _delimited(_top(table, style), table.columns, style, separator, mark, progress)
        if _reads_back(table, _parse_csv, text, progress):
            break
    _write(path, _encoded(text))


def _encoded(text: str) -> bytes:
    # The byte-order mark tells Excel that the file is UTF-8.
    return text.encode("utf-8-sig", "replace")


def _write(path: Path, content: bytes) -> None:
    with atomic_path(path) as temporary:
        temporary.write_bytes(content)


def _top(table: Table, style: _Style) -> list[Row]:
    if style is _LITERAL:
        names, units = table.names, [column.unit for column in table.columns]
        return [[GUARD + text for text in row] for row in (names, units)]
    plain = _PLAIN_IN_SHEET if style is _PLAIN_IN_SHEET else _PLAIN
    return [[plain.guarded(titled(column.name, column.unit)) for column in table.columns]]


def _blocks(
    columns: Sequence[Column],
    style: _Style,
    written: Callable[[float], str | float],
    progress: Progress,
) -> Iterator[list[Row]]:
    length, step = len(columns[0]) if columns else 0, _CELLS_AT_ONCE // max(len(columns), 1) + 1
    for start in range(0, length, step):
        progress.report(start / length, _("Writing the table"))
        by_column = []
        for column in (one.take(slice(start, start + step)) for one in columns):
            cells = ["" if math.isnan(one) else written(one) for one in column.numbers.tolist()]
            for row in np.flatnonzero(column.is_text).tolist():
                cells[row] = style.guarded(column.text(row))
            by_column.append(cells)
        yield list(zip(*by_column, strict=True))


def _delimited(
    top: Sequence[Row],
    columns: Sequence[Column],
    style: _Style,
    separator: str,
    decimal: str,
    progress: Progress,
) -> str:
    def written(value: float) -> str:
        if math.isinf(value):
            return ""
        # Sixteen digits with no decimal mark would be read as a code.
        text = repr(value).removesuffix(".0" if abs(value) < 1e15 else "").replace(POINT, decimal)
        return f"{text}0" if style.careful and _COULD_BE_THOUSANDS.fullmatch(text) else text

    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows(top)
    for rows in _blocks(columns, style, written, progress):
        if separator == "\t" and len(columns) == 1:
            # The csv module writes a lone blank as "", which a spreadsheet would show.
            for row in rows:
                writer.writerow(row if row[0] else ())
        else:
            writer.writerows(rows)
    return text.getvalue()


def _parse_csv(text: str, progress: Progress) -> Found:
    return parse_text(_("the table"), text.encode(errors="replace"), "", "utf-8", progress)


def _parse_sheet(rows: list[Row], progress: Progress) -> Found:
    builder = GridBuilder(_("The table"), len(rows))
    for start in range(0, len(rows), 5000):
        progress.check()
        builder.add_rows(rows[start : start + 5000])
    return parse_grid(builder.grid(), "", progress)


def _reads_back(
    table: Table, parse: Callable[..., Found], content: object, progress: Progress
) -> bool:
    try:
        return parse(content, progress).table == table
    except InputError:
        return False


def _check_shape(table: Table, title: str) -> None:
    # The headings take two rows at most.
    if len(table) > (most := sheets.MOST_ROWS - 2):
        raise InputError(
            _(
                "“{title}” has {count:,} rows, and an Excel sheet has room for only {most:,}. "
                "Export the table as CSV.",
                title=title,
                count=len(table),
                most=most,
            )
        )
    if len(table.columns) > sheets.MOST_COLUMNS:
        raise InputError(
            _(
                "“{title}” has {count:,} columns, and an Excel sheet has room for only "
                "{most_columns:,}. Export the table as CSV.",
                title=title,
                count=len(table.columns),
                most_columns=sheets.MOST_COLUMNS,
            )
        )


def _too_long(table: Table, title: str, row: int | None, place: int) -> InputError:
    """`row` is None for a heading."""
    if row is None:
        cause = _(
            "In “{title}”, the heading of column {place} is too long for Excel.",
            title=title,
            place=place + 1,
        )
    else:
        cause = _(
            "In “{title}”, the text in row {row} of the column “{names}” is too long for Excel.",
            title=title,
            row=row + 1,
            names=table.names[place],
        )
    return InputError(
        sentences(
            cause,
            _(
                "A cell holds at most {longest_text:,} characters. Shorten the text, or export "
                "the table as CSV.",
                longest_text=sheets.LONGEST_TEXT,
            ),
        )
    )


def _save_sheet(path: Path, table: Table, title: str, grid_rows: Ints, progress: Progress) -> None:
    """`grid_rows` has the place of each row in the table as the user sees it."""
    import xlsxwriter

    _check_shape(table, title)
    for style in (_PLAIN_IN_SHEET, _CAREFUL, _LITERAL):
        rows = _top(table, style)
        for block in _blocks(table.columns, style, float, progress.part(0, 0.1)):
            rows += block
        if _reads_back(table, _parse_sheet, rows, progress.part(0.1, 0.2)):
            break
    content, top = io.BytesIO(), len(rows) - len(table)
    with xlsxwriter.Workbook(content, {"constant_memory": True, "nan_inf_to_errors": True}) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        for place, heading in enumerate(rows[0]):
            sheet.set_column(place, place, min(max(len(str(heading)) + 2, 11), 40))
        for row, cells in enumerate(rows):
            progress.report(0.2 + 0.8 * row / len(rows), _("Writing the table"))
            for place, cell in enumerate(cells):
                if not isinstance(cell, str):
                    sheet.write_number(row, place, _AllDigits(cell))
                elif not sheets.fits_cell(cell):
                    grid_row = int(grid_rows[row - top]) if row >= top else None
                    raise _too_long(table, title, grid_row, place)
                elif cell:
                    sheets.write_text(sheet, row, place, cell, None if row else bold)
    _write(path, content.getvalue())
