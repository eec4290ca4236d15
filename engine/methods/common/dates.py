"""The year, the month and the day of each record, from a column of dates."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError, Place, Problem
from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.settings import AUTO, AUTOMATIC, Choice
from engine.tables.checks import CheckedTable
from engine.tables.dates import (
    DAY_FIRST,
    MONTH_FIRST,
    SERIAL,
    YEAR_FIRST,
    without_time,
    year_month_and_day,
)
from engine.tables.labels import BLANK, distinct_cells
from engine.text.message import _
from engine.text.wording import sentences

_ALL_SHORT = re.compile(r"\d\d\W+\w+\W+\d\d")
# The share of dates that may be slips without ruling an order out.
_MOST_SLIPS = 0.05
_DAYS_OF_MONTHLY_RECORDS = (1, 15)

DATE_ORDER = Choice(
    name="date_order",
    label=_("Order in dates"),
    help=_(
        "Whether 03/04/19 is in April or in March, and in 2019 or in 2003. Automatic tells "
        "from the other dates."
    ),
    default=AUTO,
    words={
        **AUTOMATIC,
        DAY_FIRST: _("Day first"),
        MONTH_FIRST: _("Month first"),
        YEAR_FIRST: _("Year first"),
    },
    advanced=True,
)


@dataclass(frozen=True)
class Dates:
    """NaN where the date is blank."""

    years: Floats
    months: Floats
    days: Floats
    notes: tuple[Note, ...]


def read_dates(table: CheckedTable, order: str, needs_months: bool, progress: Progress) -> Dates:
    """One order of the parts must suit every date. If several do, and it matters, we ask."""
    cells, codes = distinct_cells(table.column("date"), progress.check)
    days: dict[str, int] = {}
    places = np.empty(len(cells), np.intp)
    for i, cell in enumerate(cells):
        progress.check()
        places[i] = days.setdefault(without_time(cell), len(days))
    codes = places[codes]

    if order == AUTO and _is_year_first(table, list(days), codes):
        order = YEAR_FIRST
    orders = [DAY_FIRST, MONTH_FIRST] if order == AUTO else [order]
    readings = [_reading(list(days), one) for one in orders]
    given = np.array([day != BLANK for day in days])
    faults = [(np.isnan(reading[:, 0]) & given)[codes] for reading in readings]
    best = int(np.argmin([fault.sum() for fault in faults]))
    if faults[best].any():
        raise InputError(_unreadable(table, np.flatnonzero(faults[best])))
    if needs_months and len(orders) > 1 and not any(fault.any() for fault in faults):
        differs = (readings[0][:, 1] != readings[1][:, 1]) & given
        if differs.any():
            doubt = _("the day or the month could be first")
            raise InputError(_ambiguous(table, int(np.argmax(differs[codes])), doubt))
    years, months, in_month = readings[best][codes].T
    return Dates(years, months, in_month, _assumptions(table, list(days), years, order))


def _reading(days: list[str], order: str) -> Floats:
    return np.array([year_month_and_day(day, order) for day in days])


def _is_year_first(table: CheckedTable, days: list[str], codes: Ints) -> bool:
    """Whether 15/01/24 is in 2015 or in 2024. Raises InputError if nothing shows which."""
    is_short = np.array([bool(_ALL_SHORT.fullmatch(day)) for day in days])
    if not len(rows := np.flatnonzero(is_short[codes])):
        return False
    first, *others = (
        _reading(days, one)[codes[rows], 0] for one in (YEAR_FIRST, DAY_FIRST, MONTH_FIRST)
    )
    last = min(others, key=lambda years: np.isnan(years).sum())
    if np.array_equal(first, last, equal_nan=True):
        return False
    for speaks_against in (_has_impossible_years, _is_fixed_day, _changes_daily, _fills_a_month):
        verdicts = speaks_against(first, last), speaks_against(last, first)
        if verdicts[0] != verdicts[1] or (verdicts[0] and speaks_against is _has_impossible_years):
            return not verdicts[0]
    raise InputError(_ambiguous(table, int(rows[0]), _("the year could be first or last")))


def _has_impossible_years(years: Floats, __: Floats) -> bool:
    return bool((~(years <= date.today().year)).mean() > _MOST_SLIPS)


def _is_fixed_day(years: Floats, __: Floats) -> bool:
    return len(seen := np.unique(years)) == 1 and seen[0] % 100 in _DAYS_OF_MONTHLY_RECORDS


def _changes_daily(years: Floats, others: Floats) -> bool:
    """Logbooks are kept in order of time, by and large, so their year seldom changes."""
    own, other = (np.count_nonzero(np.diff(one)) for one in (years, others))
    return bool(own > 3 * (other + 1))


def _fills_a_month(years: Floats, __: Floats) -> bool:
    seen = np.unique(years[np.isfinite(years)] % 100)
    return bool(len(seen) >= 20 and seen[0] <= 3 and 27 <= seen[-1] <= 31)


def _assumptions(
    table: CheckedTable, days: list[str], years: Floats, order: str
) -> tuple[Note, ...]:
    if any(SERIAL.fullmatch(day) for day in days):
        taken = _(
            "Dates that are plain numbers were read as a spreadsheet's count of days from 1900."
        )
    elif any(day and not re.search(r"\d{4}", day) for day in days):
        taken = (
            _("Where a date has a two-digit year, the year was taken to be its first part.")
            if order == YEAR_FIRST
            else _("Where a date has a two-digit year, the year was taken to be its last part.")
        )
    else:
        return ()
    text = sentences(
        taken,
        _(
            "The records then run from {first_year:.0f} to {last_year:.0f}.",
            first_year=np.nanmin(years),
            last_year=np.nanmax(years),
        ),
    )
    return (Note("info", "dates-assumed", text, Place(table.spec.name, column="date")),)


def _unreadable(table: CheckedTable, positions: Ints) -> Problem:
    example = table.column("date").text(positions[0])
    cause = _(
        "“{example}” cannot be read as a date in the way that the others are. Write dates as "
        "2019-03-25, or give a column “year”",
        example=example,
    )
    return table.problem(cause, positions, "date")


def _ambiguous(table: CheckedTable, position: int, doubt: str) -> Problem:
    cause = _(
        "in “{text}”, {doubt}, and no other date shows which. Choose under the advanced setting "
        "“Order in dates”",
        text=table.column("date").text(position),
        doubt=doubt,
    )
    problem = table.problem(cause, [position], "date")
    return Problem(problem.text, Place(table.spec.name, problem.place.rows, "date", "date_order"))
