"""What a fit gives back: plain data that the window, the report and the command line render."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import Chart
from engine.core.errors import Place
from engine.core.stock import Stock
from engine.tables.table import Cell, Column, Table
from engine.text.message import Message, _, in_context
from engine.text.wording import MISSING, aligned, between, chance, figure, fixed, joined, titled

INTERVAL_LABEL = _("90% interval")
INTERVAL_END_LABEL = in_context("the heading after “90% interval from”", "to")

Level = Literal["serious", "warning", "passed", "info"]
LEVELS: tuple[Level, ...] = ("serious", "warning", "passed", "info")
LEVEL_LABELS: dict[Level, str] = {
    "serious": _("Serious"),
    "warning": _("Warning"),
    "passed": _("Passed"),
    "info": _("Note"),
}


@dataclass(frozen=True)
class Note:
    """In plain words: what is wrong, what it does to the answer, and what to try.

    A warning that `is_minor` asks for some tidying of the data, and can hardly move the answer.
    """

    level: Level
    code: str
    text: str
    place: Place = field(default_factory=Place)
    is_minor: bool = False


def by_urgency(notes: Iterable[Note]) -> tuple[Note, ...]:
    return tuple(sorted(notes, key=lambda note: LEVELS.index(note.level)))


@dataclass(frozen=True)
class Estimate:
    """One number, with its 90% interval if it has one. A `headline` is shown with the summary."""

    name: str
    label: str
    value: float
    unit: str = ""
    low: float = math.nan
    high: float = math.nan
    whole: bool = False
    headline: bool = False

    @property
    def heading(self) -> str:
        return titled(self.label, self.unit)

    @property
    def has_interval(self) -> bool:
        return not (math.isnan(self.low) or math.isnan(self.high))

    def show(self, value: float, digits: int = 4) -> str:
        """Writes a value of this quantity, such as an end of its interval."""
        return _("no limit") if math.isinf(value) else _shown(value, self.whole, digits)

    def shown(self, digits: int = 4) -> str:
        return self.show(self.value, digits)

    def shown_interval(self, digits: int = 3) -> str:
        low, high = (self.show(end, digits) for end in (self.low, self.high))
        return between(low, high) if self.has_interval else ""


@dataclass(frozen=True)
class ResultColumn:
    """`cells.name` is for programs and `label` for people. Years and counts are `whole`.

    `display` is what people see in place of the cells, such as words for programs' names.
    `lights` marks each cell as "good", "caution" or "bad", or with "" as none of them.
    """

    cells: Column
    label: str
    whole: bool = False
    display: tuple[str, ...] = ()
    lights: tuple[str, ...] = ()

    @staticmethod
    def of(
        name: str, label: str, cells: Iterable[Any], unit: str = "", display: Iterable[str] = ()
    ) -> ResultColumn:
        """Integers make a whole column. Messages are kept for display, since cells are English."""
        values = cells if isinstance(cells, np.ndarray) else list(cells)
        whole = all(isinstance(value, int | np.integer) for value in values)
        shown = tuple(display)
        if not shown and any(isinstance(value, Message) for value in values):
            shown = tuple(MISSING if value is None else value for value in values)
        return ResultColumn(Column.of(name, values, unit), label, whole, shown)

    @staticmethod
    def chances(name: str, label: str, shares: Iterable[float]) -> ResultColumn:
        """Shares from 0 to 1, which people see as percentages."""
        values = np.fromiter(shares, float)
        return ResultColumn.of(name, label, values, display=map(chance, values))

    @staticmethod
    def rounded(
        name: str, label: str, values: Iterable[float], decimals: int, unit: str = ""
    ) -> ResultColumn:
        numbers = np.fromiter(values, float)
        shown = (fixed(one, decimals) for one in numbers)
        return ResultColumn.of(name, label, numbers, unit, shown)

    @property
    def heading(self) -> str:
        return titled(self.label, self.cells.unit)

    def cell(self, row: int) -> Cell:
        """What a spreadsheet gets: the number in full, or the words that people see."""
        cell = self.cells.cell(row)
        if self.display and isinstance(cell, str):
            return self.display[row]
        return None if isinstance(cell, float) and math.isinf(cell) else cell

    def for_spreadsheet(self) -> Column:
        return Column.of(self.label, map(self.cell, range(len(self.cells))), self.cells.unit)

    def shown(self, row: int, digits: int = 4) -> str:
        if self.display:
            return self.display[row]
        cell = self.cell(row)
        if cell is None:
            return MISSING
        return cell if isinstance(cell, str) else _shown(cell, self.whole, digits)

    @staticmethod
    def years(years: Iterable[int]) -> ResultColumn:
        return ResultColumn.of("year", _("Year"), years)

    @staticmethod
    def aligned(
        name: str, label: str, values: Floats, unit: str = "", digits: int = 3
    ) -> ResultColumn:
        """Rounded at one decimal place, where the largest value has this many digits."""
        return ResultColumn.of(name, label, values, unit, aligned(values, digits))


@dataclass(frozen=True)
class ResultTable:
    name: str
    title: str
    columns: tuple[ResultColumn, ...]
    caption: str = ""

    def __len__(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    def __getitem__(self, name: str) -> Floats:
        return {column.cells.name: column.cells.numbers for column in self.columns}[name]


@dataclass(frozen=True)
class Handover:
    """Yearly columns that the user may send to the table `key` of the methods named.

    A `caution` is shown where these columns arrive, beside the result's own warnings.
    """

    name: str
    label: str
    key: str
    methods: tuple[str, ...]
    table: Table
    caution: str = ""


@dataclass(frozen=True)
class Result:
    """The summary is one or two sentences on what the fit says about the stock.

    `no_advice` is the reason why no catch advice may rest on this result, if there is one.
    `state` holds the arrays that the method needs to project the stock later. `automatic` says, by
    setting, what an automatic choice came to. Results have comparable values of the estimate `aic`
    only if they have the same `likelihood_of`.
    """

    summary: str
    estimates: tuple[Estimate, ...] = ()
    tables: tuple[ResultTable, ...] = ()
    notes: tuple[Note, ...] = ()
    charts: tuple[Chart, ...] = ()
    stock: Stock | None = None
    no_advice: str = ""
    state: Mapping[str, Floats] = field(default_factory=dict)
    handovers: tuple[Handover, ...] = ()
    automatic: Mapping[str, str] = field(default_factory=dict)
    likelihood_of: str = ""

    def estimate(self, name: str) -> Estimate:
        return {estimate.name: estimate for estimate in self.estimates}[name]

    def table(self, name: str) -> ResultTable:
        return {table.name: table for table in self.tables}[name]

    def automatic_values(self) -> dict[str, str]:
        """An estimate that has a setting's name is that setting's value, and needs no entry."""
        estimated = {
            one.name: joined(" ", (one.shown(3), one.unit))
            for one in self.estimates
            if math.isfinite(one.value)
        }
        return estimated | dict(self.automatic)

    def with_automatic(self, **values: str) -> Result:
        return replace(self, automatic={**self.automatic, **values})

    def with_notes(self, notes: Iterable[Note]) -> Result:
        return replace(self, notes=by_urgency([*self.notes, *notes]))

    def estimates_table(self) -> ResultTable:
        estimates = self.estimates

        def numbers(name: str, label: str, values: list[float]) -> ResultColumn:
            shown = (one.show(value) for one, value in zip(estimates, values, strict=True))
            return ResultColumn.of(name, label, np.array(values, float), display=shown)

        names, labels = [one.name for one in estimates], [one.label for one in estimates]
        units = [one.unit for one in estimates]
        columns = (
            ResultColumn.of("name", _("Quantity"), names, display=labels),
            numbers("value", _("Estimate"), [one.value for one in estimates]),
            numbers("q05", _("90% interval from"), [one.low for one in estimates]),
            numbers("q95", INTERVAL_END_LABEL, [one.high for one in estimates]),
            ResultColumn.of("unit", _("Unit"), units, display=units),
        )
        return ResultTable("estimates", _("Estimates"), columns)

    def extended(
        self,
        estimates: Iterable[Estimate] = (),
        tables: Iterable[ResultTable] = (),
        notes: Iterable[Note] = (),
        charts: Iterable[Chart] = (),
    ) -> Result:
        return replace(
            self,
            estimates=(*self.estimates, *estimates),
            tables=(*self.tables, *tables),
            notes=(*self.notes, *notes),
            charts=(*self.charts, *charts),
        )

    def in_doubt(self, summary: str, no_advice: str) -> Result:
        """The figures stay in the tables, but none is put forward."""
        estimates = tuple(replace(one, headline=False) for one in self.estimates)
        return replace(self, summary=summary, estimates=estimates, no_advice=no_advice)


def _shown(value: float, whole: bool, digits: int) -> str:
    if whole and math.isfinite(value):
        return f"{value:.0f}" if abs(value) < 10_000 else fixed(value)
    return figure(value, digits)
