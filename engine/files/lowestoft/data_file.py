"""Reads a Lowestoft data file: one quantity, by year and age."""

from dataclasses import dataclass

import numpy as np

from engine.files.lowestoft.blocks import (
    MISSING_MARKS,
    Row,
    note_gaps,
    take_rows,
    value_lines,
    without_year_labels,
)
from engine.files.lowestoft.lines import Line, Text
from engine.files.lowestoft.quantities import Quantity
from engine.tables.table import Cell, Column, Table
from engine.text.message import _
from engine.text.wording import joined

_MOST_TITLE_LINES = 4
_LAYOUTS = {1: _("a row per year"), 2: _("one row"), 3: _("one number"), 5: _("a number per year")}


@dataclass(frozen=True)
class DataFile:
    """`rows` has a row for every year and a cell for every age, whatever the layout was."""

    text: Text
    title: str
    code: int
    layout: int
    years: range
    ages: range
    rows: list[Row]

    def could_be(self, quantity: Quantity) -> bool:
        if quantity.is_total:
            return self.layout == 5 or len(self.ages) == 1
        if quantity.table == "catch":
            return self.layout == 1
        numbers = [cell for row in self.rows for cell in row if isinstance(cell, float)]
        return not quantity.is_share or float(np.median(numbers or [0])) <= 1

    def table(self, quantity: Quantity) -> Table:
        names = ["landings"] if quantity.is_total else [str(age) for age in self.ages]
        by_age = zip(names, zip(*self.rows, strict=True), strict=False)
        columns = (Column.of(name, cells, quantity.unit) for name, cells in by_age)
        return Table((Column.of("year", self.years), *columns))


def heading_start(text: Text) -> int | None:
    """Where the line of codes stands, if the file begins as a data file does."""
    for at, line in enumerate(text.lines[: _MOST_TITLE_LINES + 1]):
        following = text.lines[at + 1 : at + 4]
        has_codes = line.whole(2, 0, 99) or (at == 1 and line.whole(1, 0, 99))
        has_years = has_codes and len(following) == 3 and following[0].years()
        if has_years and (following[1].whole(2, -1, 200) or following[2].whole(1, 0, 9)):
            return at
    return None


def read_data_file(text: Text) -> DataFile:
    start = heading_start(text)
    if start is None:
        raise text.refusal(
            _(
                "it does not begin as a Lowestoft data file does, with a title, two codes, the "
                "first and last year, the first and last age, and the layout, each on its own line"
            )
        )
    codes, years_line, ages_line, layout_line = text.lines[start : start + 4]
    years = span(text, years_line, years_line.years(), "year")
    layout = next(iter(layout_line.whole(1, 0, 9)), 0)
    if layout not in _LAYOUTS:
        known = joined(
            ", ",
            (
                _("{code} for {meaning}", code=code, meaning=meaning)
                for code, meaning in _LAYOUTS.items()
            ),
        )
        raise text.refusal(_("this line must give the layout: {known}", known=known), layout_line)
    ages = span(text, ages_line, ages_line.whole(2, -1 if layout == 5 else 0, 200), "age")
    count = len(years) if layout in (1, 5) else 1
    width = len(ages) if layout in (1, 2) else 1
    lines = value_lines(text, text.lines[start + 4 :], count, width)
    if layout == 1:
        lines = _without_age_labels(text, lines, years, ages)
        _refuse_transposed(text, lines, years, ages)
    lines = without_year_labels(text, lines, years[0])
    rows = take_rows(text, lines, count, width)
    note_gaps(text, (cell for row in rows for cell in row if cell in MISSING_MARKS))
    rows = [[_unmarked(cell) for cell in row] for row in rows]
    return DataFile(
        text,
        title=text.lines[0].label if start else "",
        code=next(iter(codes.whole(2, 0, 99)[1:]), 0),
        layout=layout,
        years=years,
        ages=ages,
        rows=[row * (len(ages) // width) for row in rows] * (len(years) // count),
    )


def span(text: Text, line: Line, ends: tuple[int, ...], noun: str) -> range:
    if not ends or ends[0] > ends[1]:
        if noun == "year":
            raise text.refusal(_("this line must give the first year and then the last"), line)
        raise text.refusal(_("this line must give the first age and then the last"), line)
    return range(ends[0], ends[1] + 1)


def _without_age_labels(text: Text, lines: list[Line], years: range, ages: range) -> list[Line]:
    first = [cell for line in lines[:1] for cell in line.cells if isinstance(cell, float)]
    if len(lines) > len(years) and first == list(ages):
        text.note("info", "age-labels", _("this row holds the ages, and is skipped"), lines[0])
        return lines[1:]
    return lines


def _refuse_transposed(text: Text, lines: list[Line], years: range, ages: range) -> None:
    is_turned = len(lines) == len(ages) and all(len(one.values) == len(years) for one in lines)
    if is_turned and len(years) != len(ages):
        raise text.refusal(
            _(
                "the table looks transposed. It has {rows} rows of {values} values, but needs a "
                "row for each year and a column for each age",
                rows=len(ages),
                values=len(years),
            ),
            lines[0],
        )


def _unmarked(cell: Cell) -> Cell:
    return None if cell in MISSING_MARKS else cell
