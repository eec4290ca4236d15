"""The year, the month and the day in a date, however it is written."""

import re
from datetime import date, timedelta

import numpy as np

from engine.core.arrays import Floats
from engine.tables import words
from engine.tables.labels import distinct_cells
from engine.tables.roles.meanings import FIRST_YEAR, LAST_YEAR
from engine.tables.table import Table, row_array

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day-first", "month-first", "year-first"

SERIAL = re.compile(r"[1-7]\d{4}(\.\d+)?")
_TIME = re.compile(r"(?:T|,?\s+)\d{1,2}:\d\d.*$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+", re.IGNORECASE)
_PARTS = re.compile(r"\d+|[^\W\d_]+")
# As in 2019M03, 2019年3月25日 and 25 de marzo de 2019.
_JOINTS = frozenset({"m", "年", "月", "日", "년", "월", "일", "de", "del"})
_SERIAL_ZERO = date(1899, 12, 30)
_FIRST_SHORT_YEAR = 1950
_NO_DATE = (np.nan, np.nan, np.nan)


def without_time(cell: str) -> str:
    return cell.partition(".")[0] if SERIAL.fullmatch(cell) else _TIME.sub("", cell)


def year_month_and_day(text: str, order: str) -> tuple[float, float, float]:
    """All are NaN if it is no date. The `order` counts only where the text leaves it open."""
    try:
        day = _date(text, order)
    except (ValueError, OverflowError):
        return _NO_DATE
    return (day.year, day.month, day.day) if FIRST_YEAR <= day.year <= LAST_YEAR else _NO_DATE


def years_of(table: Table) -> Floats:
    """Each row's, from its year or else from its date. NaN where neither can be read."""
    years = table["year"].numbers if "year" in table else np.full(len(table), np.nan)
    if "date" not in table or not np.isnan(years).any():
        return years
    cells, codes = distinct_cells(table["date"])
    by_order = [
        [year_month_and_day(without_time(cell), order)[0] for cell in cells]
        for order in (DAY_FIRST, MONTH_FIRST)
    ]
    return np.where(np.isnan(years), np.fmax.reduce(np.array(by_order))[codes], years)


def last_year_in(table: Table, column: str = "") -> int:
    """Of the rows in the fit, and of those with a value in that column if it has any. 0 if none."""
    counts = np.ones(len(table), bool)
    counts[row_array(table.left_out)] = False
    if column in table and not table[column].is_blank.all():
        counts &= ~table[column].is_blank
    years = years_of(table)[counts]
    return int(years[np.isfinite(years)].max(initial=0))


def full_year(two_digits: int) -> int:
    return _FIRST_SHORT_YEAR + (two_digits - _FIRST_SHORT_YEAR) % 100


def _date(text: str, order: str) -> date:
    if SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(int(text))
    first, second, third = _three_parts(text)
    if _is_full_year(first) or (order == YEAR_FIRST and len(first) == len(third) == 2):
        year, month, day = first, second, third
    elif first.isalpha() or (order == MONTH_FIRST and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    return date(
        full_year(int(year)) if len(year) == 2 else int(year),
        int(month) if month.isdigit() else words.month_of(month),
        int(day),
    )


def _three_parts(text: str) -> list[str]:
    if text.isdigit() and len(text) in (6, 8):
        return [text[:4], text[4:6], text[6:] or "1"]
    parts = [one for one in _PARTS.findall(_WEEKDAY.sub("", text)) if one.lower() not in _JOINTS]
    if len(parts) != 2:
        return parts
    if parts[0].isalpha():
        # “Dec-98” is how a spreadsheet shows a month.
        return [parts[0], "1", parts[1]]
    # A year and a month, in either order. “2019.5” is more likely a fraction of a year.
    if re.fullmatch(r"\d{4}\.\d+", text) or 4 not in map(len, filter(str.isdigit, parts)):
        raise ValueError
    return [*(parts if _is_full_year(parts[0]) else parts[::-1]), "1"]


def _is_full_year(part: str) -> bool:
    return len(part) == 4 and part.isdigit()
