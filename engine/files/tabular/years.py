"""Years that are written as seasons, fiscal years or dates, or run backwards."""

import re
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Note
from engine.files.tabular.headings import year_of
from engine.tables import dates
from engine.tables.table import Column, Table, free_name
from engine.text.message import _

_SHORT_FISCAL_YEAR = re.compile(r"FY ?'?(\d\d)(?:[-–/]\d\d)?|(\d\d)[-–/](\d\d)", re.IGNORECASE)
_CELLS_TRIED = 50
_MOST_ROWS_DATED = 50_000


def holds_dates(column: Column) -> bool:
    """Judged by its first cells. Five digits may be a day's number, but say too little."""
    head = column.take(slice(_CELLS_TRIED))
    cells = [head.text(row) for row in np.flatnonzero(~head.is_blank).tolist()]
    if not cells or all(map(_year_of_text, cells)):
        return False
    return all(not dates.SERIAL.fullmatch(cell) and _year_of_date(cell) for cell in cells)


def plain_years(column: Column) -> Floats:
    """NaN where a cell is no year. A date counts as its year only if all the cells are dates."""
    if len(column) <= _MOST_ROWS_DATED and holds_dates(column):
        return np.array([_year_of_date(column.text(row)) for row in range(len(column))], float)
    if column.texts is None:
        return column.numbers
    has_numbers = not np.isnan(column.numbers).all()
    texts = column.texts.tolist()
    years = {
        one: _year_of_text(one) or (None if has_numbers else _year_of_date(one))
        for one in set(texts)
    }
    return np.fmax(column.numbers, np.array([years[text] for text in texts], dtype=float))


def with_plain_years(table: Table) -> tuple[Table, list[Note]]:
    """For years like 1990/91, FY1990 or 1990-01-01. Dates that share a year are kept beside it."""
    column = table["year"]
    is_dated = holds_dates(column)
    if not (is_dated or column.is_text.any()):
        return table, []
    written = ~column.is_blank if is_dated else column.is_text
    years, row = plain_years(column), int(written.argmax())
    if np.isnan(years[written]).any():
        return table, []
    plain = table.with_column(replace(column, numbers=years, texts=None, unit=""))
    if is_dated and len(np.unique(years)) < len(years):
        kept = replace(column, name=free_name("date", table.names), original_name="")
        plain = plain.with_column(kept, before=table.names.index("year") + 1)
    return plain, [year_note(column.text(row), years[row])]


def year_note(written: str, year: float) -> Note:
    text = _(
        "“{written}” was taken as the year {year:.0f}, and any like it in the same way.",
        written=written,
        year=year,
    )
    return Note("info", "years-derived", text)


def oldest_first(table: Table) -> tuple[Table, list[Note]]:
    if len(table) < 2 or not (np.diff(table["year"].numbers) < 0).all():
        return table, []
    backwards = np.arange(len(table))[::-1]
    note = Note("info", "newest-first", _("The newest year came first, so the rows were reversed."))
    return Table(tuple(column.take(backwards) for column in table.columns)), [note]


def _year_of_text(text: str) -> int | None:
    if found := _SHORT_FISCAL_YEAR.fullmatch(text):
        is_season = found[1] or (int(found[2]) + 1) % 100 == int(found[3])
        return dates.full_year(int(found[1] or found[2])) if is_season else None
    return year_of(text)


def _year_of_date(text: str) -> int | None:
    """None also where the year could be the first part or the last."""
    day = dates.without_time(text)
    orders = (dates.DAY_FIRST, dates.MONTH_FIRST, dates.YEAR_FIRST)
    years = {year for order in orders if (year := dates.year_month_and_day(day, order)[0]) == year}
    return int(years.pop()) if len(years) == 1 else None
