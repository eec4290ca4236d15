"""Reads the sheets of xlsx, xlsb, xls and ods workbooks."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.errors import Cancelled, InputError
from engine.files.tabular import limits
from engine.files.tabular.archives import survey_archive, survey_xls
from engine.files.tabular.grid import Grid, GridBuilder
from engine.progress import Progress

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELLS_AT_ONCE = 30_000
_PLAIN = (float, str)


def is_workbook(start: bytes) -> bool:
    """Goes by the first bytes, since files are often given the wrong ending."""
    return start.startswith((_ZIP, _COMPOUND))


class Workbook:
    """`sheets` are the names of the worksheets, and `hidden` those of them that are hidden."""

    def __init__(self, path: Path, start: bytes, progress: Progress) -> None:
        from python_calamine import SheetTypeEnum, SheetVisibleEnum

        self._path = path
        self._survey = (
            survey_archive(path, progress) if start.startswith(_ZIP) else survey_xls(path)
        )
        with self._opened() as book:
            sheets = [one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
        self.sheets = tuple(sheet.name for sheet in sheets)
        self.hidden = {one.name for one in sheets if one.visible != SheetVisibleEnum.Visible}

    @property
    def hides_errors(self) -> bool:
        """Whether some cell with an error is given as empty."""
        return self._survey.has_unplaced_errors

    def grid(self, name: str, label: str, progress: Progress) -> Grid:
        progress.report(0.0, f"Reading {label}")
        with self._opened() as book:
            sheet = book.get_sheet_by_name(name)
        errors = self._survey.errors.get(name, {})
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        limits.check_shape(label, height, width)
        builder = GridBuilder(label, height)
        rows = sheet.iter_rows() if height else iter(())
        while part := list(islice(rows, _CELLS_AT_ONCE // max(width, 1) + 1)):
            progress.report(0.4 + 0.45 * builder.length / height, f"Reading {label}")
            cells: list[list[Any]] = [
                [*[""] * (width - len(row)), *[c if type(c) in _PLAIN else _cell(c) for c in row]]
                for row in part
            ]
            for row, row_cells in enumerate(cells, builder.length):
                for column, text in errors.get(row, ()):
                    row_cells[column : column + 1] = [text]
            builder.add_rows(cells)
        return builder.grid()

    @contextmanager
    def _opened(self) -> Iterator[CalamineWorkbook]:
        from python_calamine import CalamineWorkbook, PasswordError

        try:
            # By its path, calamine would trust the file's ending.
            with self._path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
                yield book
        except PasswordError:
            text = f"{self._path.name} is protected by a password. Save a copy without one."
            raise InputError(text) from None
        except (Cancelled, KeyboardInterrupt, MemoryError, OSError):
            raise
        except BaseException as error:
            if self._survey.is_ods:
                # calamine has a limit of its own on these, and does not say when that is the cause.
                raise InputError(
                    f"{self._path.name} is damaged, or too large: it may span more than "
                    f"{limits.MOST_CELLS:,} cells. Copy the table into a new workbook."
                ) from error
            # A panic in calamine's Rust code is no Exception.
            raise InputError(
                f"{self._path.name} is not a workbook that can be read: it is damaged, protected "
                "by a password, or another kind of document. Save the data again as xlsx or CSV."
            ) from error


def _cell(value: object) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return float(value) if abs(value) < 10**15 else str(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)
