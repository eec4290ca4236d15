"""What a method says about the tables that it takes."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.tables.table import Column, Role, Table
from engine.text.message import _
from engine.text.wording import in_full


@dataclass(frozen=True)
class Range:
    """The numbers that are valid. With `strict`, the ends themselves are not."""

    low: float = -math.inf
    high: float = math.inf
    strict: bool = False
    whole: bool = False

    def holds(self, values: Floats) -> Mask:
        if self.strict:
            inside = (values > self.low) & (values < self.high)
        else:
            inside = (values >= self.low) & (values <= self.high)
        valid: Mask = inside & np.isfinite(values)
        return valid & (values == np.rint(values)) if self.whole else valid

    def __str__(self) -> str:
        low, high = in_full(self.low), in_full(self.high)
        kind = _("a whole number") if self.whole else _("a number")
        if math.isfinite(self.low) and math.isfinite(self.high):
            return (
                _("{kind} above {low} and below {high}", kind=kind, low=low, high=high)
                if self.strict
                else _("{kind} from {low} to {high}", kind=kind, low=low, high=high)
            )
        if math.isfinite(self.low):
            return (
                _("{kind} above {low}", kind=kind, low=low)
                if self.strict
                else _("{kind} that is {low} or more", kind=kind, low=low)
            )
        if math.isfinite(self.high):
            return (
                _("{kind} below {high}", kind=kind, high=high)
                if self.strict
                else _("{kind} that is {high} or less", kind=kind, high=high)
            )
        return kind


ANY_NUMBER = Range()
POSITIVE = Range(0, strict=True)
NOT_NEGATIVE = Range(0)
SHARE = Range(0, 1)


@dataclass(frozen=True)
class ColumnSpec:
    """`valid` is None for a column that may hold any text. `unit` is the one that is expected.

    With `remarks_allowed`, a column that holds no number at all is taken for remarks, and passes.
    A required column may be absent or empty if the column named in `unless` has values.
    """

    name: str
    help: str = ""
    valid: Range | None = ANY_NUMBER
    required: bool = True
    gaps_allowed: bool = False
    unit: str = ""
    synonyms: tuple[str, ...] = ()
    remarks_allowed: bool = False
    unless: str = ""

    def is_needed_in(self, table: Table) -> bool:
        has_other = self.unless in table and not table[self.unless].is_blank.all()
        return self.required and not has_other

    def faults(self, column: Column) -> Mask:
        faulty = np.zeros(len(column), bool)
        if self._is_remarks(column):
            return faulty
        if self.valid is not None:
            faulty = ~column.is_blank & ~self.valid.holds(column.numbers)
        return faulty if self.gaps_allowed else faulty | column.is_blank

    def fault(self, column: Column, row: int) -> str:
        """Why one cell is refused, or "" if it is not."""
        cause = self._cause(column, row)
        return "" if cause and self._is_remarks(column) else cause

    def _cause(self, column: Column, row: int) -> str:
        if (cell := column.cell(row)) is None:
            return "" if self.gaps_allowed else _("the cell is empty, and a value is needed")
        if self.valid is None or self.valid.holds(column.numbers[row]):
            return ""
        if isinstance(cell, str):
            if cell.startswith("="):
                return _(
                    "“{cell}” is a formula that was never calculated, and not a number", cell=cell
                )
            return _("“{cell}” is not a number", cell=cell)
        return _("it is {cell}, but must be {valid}", cell=in_full(cell), valid=self.valid)

    def _is_remarks(self, column: Column) -> bool:
        return self.remarks_allowed and bool(np.isnan(column.numbers).all())


# The longest catch history that has been assessed, of northern cod, has about 510 years.
MOST_CATCH_YEARS = 600
YEAR = ColumnSpec("year", _("The calendar year."), Range(1, 9999, whole=True))


@dataclass(frozen=True)
class TableSpec:
    """One of a method's tables.

    `others` describes every column that is not named, such as ages or indices; without it they are
    kept but not checked. `by_age` says that those columns are ages, named "3", "4" and so on.
    Unless `years` is "any", a year may occur once, and the method gets the rows in order of year.
    Methods share a table when its `key` is the same.

    `roles` are those that the user may give to other columns, and `also_named` matches the names
    of more columns that the method takes. It takes at most `most_years`, and `most_ages`.
    One that is `by_length` has a row for each fish or length class.
    """

    name: str
    title: str
    help: str
    columns: tuple[ColumnSpec, ...]
    others: ColumnSpec | None = None
    by_age: bool = False
    required: bool = True
    years: Literal["any", "unique", "consecutive"] = "any"
    fewest_rows: int = 1
    stored_as: str = ""
    starter_columns: tuple[str, ...] = ()
    roles: tuple[Role, ...] = ()
    also_named: str = ""
    most_years: int = 300
    most_ages: int = 120
    by_length: bool = False

    @property
    def key(self) -> str:
        """The table's name in a project."""
        return self.stored_as or self.name

    def column(self, name: str) -> ColumnSpec | None:
        for column in self.columns:
            if column.name == name:
                return column
        return replace(self.others, name=name) if self.others else None

    def takes_by_name(self, name: str) -> bool:
        """Whether an undeclared column of this name is used, as an age's is."""
        return self.by_age or bool(self.also_named and re.fullmatch(self.also_named, name))

    def is_checked(self, column: Column) -> bool:
        """A column that the method can do without may be wholly empty."""
        if column.role == "unused":
            return False
        required = any(one.required and one.name == column.name for one in self.columns)
        return required or (self.column(column.name) is not None and not column.is_blank.all())

    def fault(self, table: Table, column: Column, row: int) -> str:
        """Why one cell of the user's table is refused, or "" if it is not."""
        spec = self.column(column.name)
        cause = spec.fault(column, row) if spec and not table.blank_rows[row] else ""
        return cause if cause and self.is_checked(column) else ""

    def with_ages_of(self, table: Table) -> TableSpec:
        """A table by age starts with the ages that this other table has, if it has any."""
        ages = [name for name in table.names if name.isdecimal()]
        if not (self.by_age and ages):
            return self
        named = (name for name in self.starter_columns if not name.isdecimal())
        return replace(self, starter_columns=(*named, *ages))

    def blank(self) -> Table:
        """The headings that an empty grid shows."""
        required = [column.name for column in self.columns if column.required]
        units = {column.name: column.unit for column in self.columns}
        return Table.of({name: [] for name in (*required, *self.starter_columns)}, units)
