"""Finds likely slips of typing: values far off their neighbours, and years that cannot be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.result import Note
from engine.tables.checks import CheckedTable, stray_years
from engine.tables.roles.parts import parts_of, summed_catch
from engine.tables.roles.sums import last_digit, rounding
from engine.text.message import _
from engine.text.wording import figure, listed, spans

# A digit too many or too few is a factor of ten, less what the series moves by itself.
_TENFOLD = np.log(6)
# A thousands mark or another unit. No series of catches or indices jumps so by itself.
_THOUSANDFOLD = np.log(300)
# In a noisy series, such as recruits, a value must also stand out by this many deviations.
_DEVIATIONS = 4
_NEIGHBOURS = 4
_MOST_NAMED = 4
# These are small by nature, or may be zero, so a ratio says nothing.
_NOT_JUDGED = ("year", "start", "end", "months_after_may", "catch_before")
# Our choice: no catch or year class is this far from the usual, unless it is in another unit.
_OFF_SCALE = 30


def is_off_scale(value: float, usual: float) -> bool:
    return bool(value) and not 1 / _OFF_SCALE < value / usual < _OFF_SCALE


def slip_notes(table: CheckedTable, names: Sequence[str]) -> Iterator[Note]:
    """`names` are the columns in use. Records are left to their method, which knows their noise."""
    if "year" not in table or (table.spec.years == "any" and not table.spec.by_age):
        return
    yield from year_notes(table, table["year"])
    judged = [name for name in names if name not in _NOT_JUDGED and name in table]
    for series in _series_in(table):
        if table.spec.by_age:
            yield from _slips_by_age(series, judged)
            continue
        for name in judged:
            yield from _slips(series, name)
    yield from _part_notes(table)


def year_notes(table: CheckedTable, years: Floats, column: str = "year") -> Iterator[Note]:
    # Weights and maturities are often given for the years of a forecast too.
    is_observed = any(one.required for one in table.spec.columns)
    is_future = years > date.today().year + (0 if is_observed else 3)
    if is_future.any():
        cause = _(
            "{years} is in the future. Check whether the year is mistyped, or is in another "
            "calendar",
            years=spans(years[is_future], 3),
        )
        yield _note(table, "future-year", cause, is_future, column)
    if (is_stray := stray_years(years) & ~is_future).any() and table.spec.years != "any":
        cause = _(
            "{years} is far from the other years. Check for a typing error",
            years=spans(years[is_stray], 3),
        )
        yield _note(table, "stray-year", cause, is_stray, column)


def _series_in(table: CheckedTable) -> Iterator[CheckedTable]:
    """The table of surveys holds one series for each survey."""
    labels = [one.name for one in table.spec.columns if one.name == "survey" and one.name in table]
    names = np.array(
        [table.column(labels[0]).text(row) if labels else "" for row in range(len(table))]
    )
    for name in dict.fromkeys(names.tolist()):
        own = table.subset((names == name) & np.isfinite(table["year"]))
        yield own.subset(np.argsort(own["year"], kind="stable"))


def _slips(table: CheckedTable, name: str) -> Iterator[Note]:
    values = table[name]
    if (step := _step(values)) is not None:
        cause = _(
            "from here on, the values are about a thousand times larger or smaller than before. "
            "Check whether the unit or the thousands mark changes"
        )
        yield _note(table, "likely-unit-change", cause, np.arange(len(table)) == step, name)
        return
    offsets = _offsets(values, _TENFOLD)
    if (is_off := offsets != 0).any():
        yield _slip_note(table, name, offsets, is_off)


def _slips_by_age(table: CheckedTable, names: Sequence[str]) -> Iterator[Note]:
    """A strong year class is far above its neighbours in years, but not along its cohort."""
    ages = [name for name in names if name.isdecimal()]
    for name in (name for name in names if name not in ages):
        yield from _slips(table, name)
    values = np.array([table[name] for name in ages])
    if not (values > 0).any():
        return
    offsets = np.array([_offsets(row, _TENFOLD) for row in values])
    usual = np.array([np.median(row[row > 0]) if (row > 0).any() else np.nan for row in values])
    logs = np.pad(
        np.log(np.where(values > 0, values, np.nan) / usual[:, None]), 1, constant_values=np.nan
    )
    own = logs[1:-1, 1:-1]
    for other in (logs[:-2, :-2], logs[2:, 2:]):
        offsets[np.sign(offsets) * (own - other) < _TENFOLD] = 0
    # The few fish at the edge of a sample come and go by chance, and move no estimate.
    shares = np.fmax(values, values / np.exp(offsets)) / np.nansum(usual)
    offsets[shares < 0.05] = 0
    slipped = [age for age in range(len(ages)) if offsets[age].any()]
    for age in slipped[:_MOST_NAMED]:
        yield _slip_note(table, ages[age], offsets[age], offsets[age] != 0)


def _offsets(values: Floats, least: float) -> Floats:
    """By row, the logarithm of a slip's ratio to its neighbours, or 0 where there is none."""
    offsets = np.zeros(len(values))
    places = np.flatnonzero(values > 0)
    if len(places) <= _NEIGHBOURS:
        return offsets
    logs, count = np.log(values[places]), len(places)
    starts = np.clip(np.arange(count) - _NEIGHBOURS // 2, 0, count - _NEIGHBOURS - 1)
    window = starts[:, None] + np.arange(_NEIGHBOURS + 1)
    others = window[window != np.arange(count)[:, None]].reshape(count, _NEIGHBOURS)
    gaps = logs[:, None] - logs[others]
    offset = np.median(gaps, axis=1)
    # 1.48 times the median size estimates a standard deviation, whatever the slips.
    noise = 1.48 * np.median(np.abs(np.diff(logs)))
    limit = np.full(count, min(max(least, _DEVIATIONS * noise), _THOUSANDFOLD))
    # A fishery may begin from almost nothing.
    limit[:2][offset[:2] < 0] = _THOUSANDFOLD
    # One neighbour may be a slip too. A slope or a step has neighbours on both sides of the value.
    is_off = (np.sign(offset)[:, None] * gaps >= limit[:, None]).sum(axis=1) >= _NEIGHBOURS - 1
    for end, inner in ((0, 1), (-1, -2)):
        is_off[end] &= abs(logs[end] - logs[inner]) >= limit[end] or is_off[inner]
    offsets[places[is_off]] = offset[is_off]
    return offsets


def _step(values: Floats) -> int | None:
    """The row from which three or more values are all a thousandfold off three or more before."""
    places = np.flatnonzero(values > 0)
    logs = np.log(values[places])
    for at in np.flatnonzero(np.abs(np.diff(logs)) > _THOUSANDFOLD) + 1:
        before, after = logs[max(at - 3, 0) : at], logs[at : at + 3]
        if len(before) == len(after) == 3 and np.abs(before[:, None] - after).min() > _THOUSANDFOLD:
            return int(places[at])
    return None


def _slip_note(table: CheckedTable, name: str, offsets: Floats, is_off: Mask) -> Note:
    values = table[name]
    cases = [
        _(
            "{value:,.8g} in {year} beside values of about {usual}",
            value=values[row],
            year=table.years[row],
            usual=figure(values[row] / np.exp(offsets[row]), 2),
        )
        for row in np.flatnonzero(is_off)
    ]
    cause = _(
        "there is {cases}. Check for a wrong digit, decimal mark or unit. The fit takes the "
        "numbers as they are",
        cases=listed(cases, _MOST_NAMED),
    )
    return _note(table, "likely-slip", cause, is_off, name)


def _part_notes(table: CheckedTable) -> Iterator[Note]:
    parts = [table.column(part.name) for part in parts_of(table.source)]
    if not parts or "part" not in table.spec.roles or "catch" not in table:
        return
    if table.source["catch"].role == "sum":
        for part in parts:
            if part.is_text.any():
                cause = _("this part of the catch is not a number, so the year has no catch")
                yield _note(table, "part-not-a-number", cause, part.is_text, part.name)
        return
    if {part.unit for part in parts} - {"", table.unit("catch")}:
        return
    steps = np.array([last_digit(one.numbers) for one in (*parts, table.column("catch"))])
    gaps = np.abs(summed_catch(parts).numbers - table["catch"])
    if (differs := gaps > rounding(table["catch"], steps)).any():
        cause = _(
            "the catch is not the sum of its parts. The fit uses the catch, so check which of "
            "them is right"
        )
        yield _note(table, "parts-differ", cause, differs, "catch")


def _note(table: CheckedTable, code: str, cause: str, rows: Mask, column: str) -> Note:
    problem = table.problem(cause, rows, column)
    return Note("warning", code, problem.text, problem.place)
