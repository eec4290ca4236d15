"""The year and the month of each record, from a column of dates."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from engine.arrays import Floats, Ints
from engine.checked_table import CheckedTable
from engine.errors import InputError, Place, Problem
from engine.methods.standardize.levels import BLANK, MONTHS, distinct_cells
from engine.progress import Progress
from engine.result import Note

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"

_TIME = re.compile(r"(?:T|,?\s+)\d{1,2}:\d\d.*$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+", re.IGNORECASE)
_PARTS = re.compile(r"\d+|[^\W\d_]+")
_SERIAL = re.compile(r"[1-7]\d{4}(\.\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)
_FIRST_SHORT_YEAR = 1950
_EARLIEST, _LATEST = 1800, 2200


@dataclass(frozen=True)
class Dates:
    """NaN where the date is blank."""

    years: Floats
    months: Floats
    notes: tuple[Note, ...]


def read_dates(table: CheckedTable, order: str, needs_months: bool, progress: Progress) -> Dates:
    """One order of day and month must suit every date. If both do, and it matters, we ask."""
    cells, codes = distinct_cells(table.column("date"), progress)
    days: dict[str, int] = {}
    places = np.empty(len(cells), np.intp)
    for i, cell in enumerate(cells):
        progress.check()
        places[i] = days.setdefault(_without_time(cell), len(days))
    codes = places[codes]

    orders = [order] if order in (DAY_FIRST, MONTH_FIRST) else [DAY_FIRST, MONTH_FIRST]
    readings = [np.array([_year_and_month(day, one) for day in days]) for one in orders]
    given = np.array([day != BLANK for day in days])
    faults = [(np.isnan(reading[:, 0]) & given)[codes] for reading in readings]
    best = int(np.argmin([fault.sum() for fault in faults]))
    if faults[best].any():
        raise InputError(_unreadable(table, np.flatnonzero(faults[best])))
    if needs_months and len(orders) > 1 and not any(fault.any() for fault in faults):
        differs = (readings[0][:, 1] != readings[1][:, 1]) & given
        if differs.any():
            raise InputError(_ambiguous(table, int(np.argmax(differs[codes]))))
    years, months = readings[best][codes].T
    return Dates(years, months, _assumptions(list(days), years))


def _without_time(cell: str) -> str:
    return cell.partition(".")[0] if _SERIAL.fullmatch(cell) else _TIME.sub("", cell)


def _year_and_month(text: str, order: str) -> tuple[float, float]:
    try:
        day = _date(text, order)
    except (ValueError, KeyError, OverflowError):
        return np.nan, np.nan
    return (day.year, day.month) if _EARLIEST <= day.year <= _LATEST else (np.nan, np.nan)


def _date(text: str, order: str) -> date:
    if _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(int(text))
    parts = _PARTS.findall(_WEEKDAY.sub("", text))
    if text.isdigit() and len(text) == 8:
        parts = [text[:4], text[4:6], text[6:]]
    elif len(parts) == 2 and parts[0].isalpha():
        # “Dec-98” is how a spreadsheet shows a month.
        parts.insert(1, "1")
    elif len(parts) == 2:
        # A year and a month, in either order. “2019.5” is more likely a fraction of a year.
        if re.fullmatch(r"\d{4}\.\d+", text) or 4 not in map(len, filter(str.isdigit, parts)):
            raise ValueError
        parts = [*(parts if _is_full_year(parts[0]) else parts[::-1]), "1"]
    first, second, third = parts
    if _is_full_year(first):
        year, month, day = first, second, third
    elif first.isalpha() or (order == MONTH_FIRST and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    century = _FIRST_SHORT_YEAR + (int(year) - _FIRST_SHORT_YEAR) % 100
    return date(
        century if len(year) == 2 else int(year),
        int(month) if month.isdigit() else MONTHS[month.casefold()],
        int(day),
    )


def _is_full_year(part: str) -> bool:
    return len(part) == 4 and part.isdigit()


def _assumptions(days: list[str], years: Floats) -> tuple[Note, ...]:
    if any(_SERIAL.fullmatch(day) for day in days):
        taken = "Dates that are plain numbers were read as a spreadsheet's count of days from 1900"
    elif any(day and not re.search(r"\d{4}", day) for day in days):
        taken = "Where a date has a two-digit year, the year was taken to be its last part"
    else:
        return ()
    text = f"{taken}. The records then run from {np.nanmin(years):.0f} to {np.nanmax(years):.0f}."
    return (Note("info", "dates-assumed", text, Place("records", column="date")),)


def _unreadable(table: CheckedTable, positions: Ints) -> Problem:
    example = table.column("date").text(positions[0])
    cause = (
        f"“{example}” cannot be read as a date in the way that the others are. Write dates as "
        "2019-03-25, or give a column “year”"
    )
    return table.problem(cause, positions, "date")


def _ambiguous(table: CheckedTable, position: int) -> Problem:
    cause = (
        f"“{table.column('date').text(position)}” could have the day or the month first, and no "
        "other date settles it. Choose under the advanced setting “Order in dates”"
    )
    problem = table.problem(cause, [position], "date")
    return Problem(problem.text, Place("records", problem.place.rows, "date", "date_order"))
