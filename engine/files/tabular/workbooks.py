"""Reads the sheets of xlsx, xlsb, xls and ods workbooks."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.core.errors import Cancelled, InputError
from engine.core.progress import Progress
from engine.core.result import Note
from engine.files.tabular import limits
from engine.files.tabular.archives import SheetSurvey, mended_copy, survey_archive, survey_xls
from engine.files.tabular.grid import Grid, GridBuilder
from engine.files.tabular.strays import cell_name, stray_note
from engine.text.message import _
from engine.text.wording import listed, sentences, spans

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELLS_AT_ONCE = 30_000
_PLAIN = (float, str)
_DAY_ZERO, _FIRST_REAL_DAY = datetime.datetime(1899, 12, 31), datetime.date(1900, 2, 1)
_RECALCULATE = _("Open the workbook in a spreadsheet, let it calculate, and save it again.")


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

    def grid(self, name: str, label: str, progress: Progress) -> Grid:
        progress.report(0.0, _("Reading {label}", label=label))
        survey = self._survey.sheets.get(name, SheetSurvey())
        _check_span(label, survey.height, survey.width)
        with self._opened() as book:
            sheet = book.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        _check_span(label, height, width)
        builder = GridBuilder(label, height)
        rows = sheet.iter_rows() if height else iter(())
        while part := list(islice(rows, _CELLS_AT_ONCE // max(width, 1) + 1)):
            progress.report(0.4 + 0.45 * builder.length / height, _("Reading {label}", label=label))
            cells: list[list[Any]] = [
                [*[""] * (width - len(row)), *[c if type(c) in _PLAIN else _cell(c) for c in row]]
                for row in part
            ]
            for row, row_cells in enumerate(cells, builder.length):
                for column, text in survey.texts.get(row, ()):
                    row_cells += [""] * (min(column + 1, survey.width) - len(row_cells))
                    row_cells[column : column + 1] = [text] * (column < len(row_cells))
            builder.add_rows(cells)
        merged = [
            (range(top, bottom + 1), range(left, right + 1))
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
        ]
        return replace(builder.grid(), merged=(*merged, *survey.merged))

    def notes(self, name: str, grid: Grid, has_blanks: bool) -> Iterator[Note]:
        """On what a person looking at the sheet would see otherwise than it was read."""
        survey = self._survey.sheets.get(name, SheetSurvey())
        if survey.strays:
            yield stray_note(survey.strays)
        if self._survey.has_unplaced_errors and has_blanks:
            text = _(
                "Some cell in the workbook shows an error, such as #DIV/0!, and is read as empty. "
                "Check the empty cells of this table."
            )
            yield Note("warning", "error-cells", text)
        if survey.uncalculated:
            text = sentences(
                _(
                    "The formulas in {uncalculated} were never calculated, so they have no value.",
                    uncalculated=listed(survey.uncalculated, 4),
                ),
                _RECALCULATE,
            )
            yield Note("warning", "formulas-not-calculated", text)
        elif survey.zero_formulas:
            text = sentences(
                _(
                    "Every formula on the sheet has the value 0 ({zero_formulas}), so they may "
                    "never have been calculated.",
                    zero_formulas=listed(survey.zero_formulas, 4),
                ),
                _RECALCULATE,
            )
            yield Note("warning", "formulas-not-calculated", text)
        yield from self._hidden_notes(survey, grid)

    def _hidden_notes(self, survey: SheetSurvey, grid: Grid) -> Iterator[Note]:
        if len(rows := np.intersect1d(survey.hidden_rows, grid.filled_rows)):
            text = _(
                "These rows of the sheet are hidden: {rows}. They were read like the others. If "
                "they are not meant to count, delete them or leave them out.",
                rows=spans(rows[:1000] + 1),
            )
            yield Note("warning", "hidden-rows", text)
        elif self._survey.has_unplaced_hidden_rows:
            text = _("Some sheet of the workbook has hidden rows. They are read like the others.")
            yield Note("warning", "hidden-rows", text)
        filled = np.flatnonzero(grid.kinds.any(axis=1)).tolist() if survey.hidden_columns else []
        hidden = [one for one in filled if any(one in span for span in survey.hidden_columns)]
        if hidden:
            letters = listed(cell_name(0, column).removesuffix("1") for column in hidden)
            text = _(
                "These columns are hidden, and were read like the others: {letters}.",
                letters=letters,
            )
            yield Note("info", "hidden-columns", text)

    @contextmanager
    def _opened(self) -> Iterator[CalamineWorkbook]:
        from python_calamine import CalamineWorkbook, PasswordError

        try:
            # By its path, calamine would trust the file's ending.
            mended = self._survey.mended
            with (
                mended_copy(self._path, mended) if mended else self._path.open("rb") as file,
                CalamineWorkbook.from_filelike(file) as book,
            ):
                yield book
        except PasswordError:
            text = _(
                "{path} is protected by a password. Save a copy without one.", path=self._path.name
            )
            raise InputError(text) from None
        except (Cancelled, KeyboardInterrupt, MemoryError, OSError):
            raise
        except BaseException as error:
            if self._survey.is_ods:
                # calamine has a limit of its own on these, and does not say when that is the cause.
                raise InputError(
                    _(
                        "{path} is damaged, or too large: it may span more than {most_cells:,} "
                        "cells. Copy the table into a new workbook.",
                        path=self._path.name,
                        most_cells=limits.MOST_CELLS,
                    )
                ) from error
            # A panic in calamine's Rust code is no Exception.
            raise InputError(
                _(
                    "{path} is not a workbook that can be read: it is damaged, protected by a "
                    "password, or another kind of document. Save the data again as xlsx or CSV.",
                    path=self._path.name,
                )
            ) from error


def _check_span(label: str, height: int, width: int) -> None:
    last = cell_name(max(height, 1) - 1, max(width, 1) - 1)
    limits.check_shape(
        _("{label} (which reaches to the cell {last})", label=label, last=last), height, width
    )


def _cell(value: object) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return float(value) if abs(value) < 10**15 else str(value)
    if isinstance(value, datetime.datetime) and value.date() < _FIRST_REAL_DAY:
        # A duration of a day or more, in a cell that is formatted as a time of day.
        value = value - _DAY_ZERO
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)
