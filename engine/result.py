"""What a fit gives back: plain data that the window, the report and the command line render."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from engine.arrays import Floats
from engine.chart import Chart
from engine.errors import Place
from engine.stock import Stock
from engine.table import Cell, Column, Table
from engine.wording import MISSING, figure, titled

INTERVAL_QUANTILES = (0.05, 0.95)
INTERVAL_LABEL = "90% interval"

Level = Literal["info", "warning", "serious"]
LEVELS: tuple[Level, ...] = ("serious", "warning", "info")


@dataclass(frozen=True)
class Note:
    """In plain words: what is wrong, what it does to the answer, and what to try."""

    level: Level
    code: str
    text: str
    place: Place = field(default_factory=Place)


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
    def has_interval(self) -> bool:
        return not (math.isnan(self.low) or math.isnan(self.high))

    def shown(self, digits: int = 4) -> str:
        return _shown(self.value, self.whole, digits)

    def shown_interval(self, digits: int = 3) -> str:
        if not self.has_interval:
            return ""
        low, high = (
            "no limit" if math.isinf(end) else _shown(end, self.whole, digits)
            for end in (self.low, self.high)
        )
        return f"{low} to {high}"


@dataclass(frozen=True)
class ResultColumn:
    """`cells.name` is for programs and `label` for people. Years and counts are `whole`.

    A column of names for programs has `display`: the words that people see in their place.
    """

    cells: Column
    label: str
    whole: bool = False
    display: tuple[str, ...] = ()

    @staticmethod
    def of(
        name: str, label: str, cells: Iterable[Any], unit: str = "", display: Iterable[str] = ()
    ) -> ResultColumn:
        """Integers make a whole column."""
        values = cells if isinstance(cells, np.ndarray) else list(cells)
        whole = all(isinstance(value, int | np.integer) for value in values)
        return ResultColumn(Column.of(name, values, unit), label, whole, tuple(display))

    @property
    def heading(self) -> str:
        return titled(self.label, self.cells.unit)

    def cell(self, row: int) -> Cell:
        """What a spreadsheet gets: the number in full, or the words that people see."""
        cell = self.display[row] if self.display else self.cells.cell(row)
        return None if isinstance(cell, float) and math.isinf(cell) else cell

    def shown(self, row: int, digits: int = 4) -> str:
        cell = self.cell(row)
        if cell is None:
            return MISSING
        return cell if isinstance(cell, str) else _shown(cell, self.whole, digits)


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
    """Yearly columns that the user may send to the table `key` of the methods named."""

    name: str
    label: str
    key: str
    methods: tuple[str, ...]
    table: Table


@dataclass(frozen=True)
class Result:
    """The summary is one or two sentences on what the fit says about the stock.

    `no_advice` is the reason why no catch advice may rest on this result, if there is one.
    `state` holds the arrays that the method needs to project the stock later.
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

    def estimate(self, name: str) -> Estimate:
        return {estimate.name: estimate for estimate in self.estimates}[name]

    def table(self, name: str) -> ResultTable:
        return {table.name: table for table in self.tables}[name]

    def estimates_table(self) -> ResultTable:
        estimates = self.estimates
        names, labels = [one.name for one in estimates], [one.label for one in estimates]
        return ResultTable(
            "estimates",
            "Estimates",
            (
                ResultColumn.of("name", "Quantity", names, display=labels),
                ResultColumn.of("value", "Estimate", [float(one.value) for one in estimates]),
                ResultColumn.of("q05", "Lower 5%", [float(one.low) for one in estimates]),
                ResultColumn.of("q95", "Upper 95%", [float(one.high) for one in estimates]),
                ResultColumn.of("unit", "Unit", [one.unit for one in estimates]),
            ),
        )


def _shown(value: float, whole: bool, digits: int) -> str:
    if whole and math.isfinite(value):
        return f"{value:.0f}" if abs(value) < 10_000 else f"{value:,.0f}"
    return figure(value, digits)
