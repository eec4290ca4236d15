"""A table as a method gets it: checked against its declaration, without blank or left-out rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.errors import InputError, Place, Problem
from engine.tables.spec import TableSpec
from engine.tables.table import Column, Table
from engine.text.column_words import column_word
from engine.text.message import _, plural
from engine.text.wording import joined, located, quoted, row_numbers, sentences, spans, titled

_MOST_CELLS_NAMED = 5
_MOST_ROWS_PLACED = 1000
# Surveys may pause for a decade, but a slip in the tens is mostly of twenty years or more.
STRAY_GAP = 15
_MOST_STRAY_YEARS = 2


@dataclass(frozen=True)
class CheckedTable:
    """`rows` says where each of its rows stands in the user's table.

    Methods count positions in the checked table; `place` and `problem` turn them into the user's.
    """

    spec: TableSpec
    source: Table
    rows: Ints
    _taken: dict[str, Column] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        """Whether the column is there and holds anything."""
        return name in self.source and not self.column(name).is_blank.all()

    def __getitem__(self, name: str) -> Floats:
        """A column's numbers: NaN in the gaps, and throughout if the column is absent."""
        return self.column(name).numbers if name in self.source else np.full(len(self), np.nan)

    def column(self, name: str) -> Column:
        if name not in self._taken:
            self._taken[name] = self.source[name].take(self.rows)
        return self._taken[name]

    def unit(self, name: str, otherwise: str = "") -> str:
        return (self.source[name].unit if name in self.source else "") or otherwise

    @property
    def other_names(self) -> list[str]:
        """The columns with something in them that the declaration does not name."""
        named = {column.name for column in self.spec.columns}
        return [name for name in self.source.names if name not in named and name in self]

    @cached_property
    def years(self) -> Ints:
        return self["year"].astype(int)

    @cached_property
    def left_out(self) -> CheckedTable:
        """The rows that the user left out. Their cells have not been checked."""
        rows = np.array(sorted(self.source.left_out), dtype=int)
        return CheckedTable(self.spec, self.source, rows[~self.source.blank_rows[rows]])

    def subset(self, keep: Mask | Ints) -> CheckedTable:
        return CheckedTable(self.spec, self.source, self.rows[keep])

    def place(self, positions: Mask | Ints | Iterable[int] = (), column: str = "") -> Place:
        rows = np.sort(self._user_rows(positions))[:_MOST_ROWS_PLACED]
        return Place(self.spec.name, tuple(rows.tolist()), column)

    def name_rows(self, positions: Mask | Ints | Iterable[int]) -> str:
        """As “row 5 (1971)” or “rows 5–7 and 12”, counting from 1 as the grid does."""
        rows = self._user_rows(positions)
        text = row_numbers((rows + 1).tolist())
        if "year" in self.source and (len(rows) == 1 or self.spec.years != "any"):
            years = self.source["year"].numbers[rows]
            if (np.isfinite(years) & (years == np.round(years))).all():
                text = titled(text, spans(years.tolist()))
        return text

    def problem(
        self, cause: str, positions: Mask | Ints | Iterable[int] = (), column: str = ""
    ) -> Problem:
        """As “Catch and effort, row 5 (1971), column catch: <cause>.”"""
        positions = positions if isinstance(positions, np.ndarray) else list(positions)
        place = self.place(positions, column)
        where = [self.spec.title]
        if place.rows:
            where.append(self.name_rows(positions))
        if column:
            is_age = column.isdigit() and self.spec.by_age
            where.append(
                _("age {column}", column=column) if is_age else _("column {column}", column=column)
            )
        return Problem(located(joined(", ", where), cause), place)

    def require_consecutive_years(self, left_out_counts: bool = False) -> None:
        """Refuses gaps. With `left_out_counts`, a year that the user left out is no gap."""
        absent = set(range(self.years.min(), self.years.max() + 1)) - set(self.years.tolist())
        left_out = absent & set(self.left_out["year"].tolist())
        if gaps := absent - left_out:
            after_gap = np.isin(self.years - 1, list(gaps))
            text = _(
                "{table}: there is a gap in the years, with no row for {gaps}. This method needs "
                "every year from the first to the last.",
                table=self.spec.title,
                gaps=spans(gaps),
            )
            if (stray := stray_years(self["year"])).any():
                text = sentences(
                    text,
                    _("Check whether the year is mistyped in {rows}.", rows=self.name_rows(stray)),
                )
            raise InputError(Problem(text, self.place(stray if stray.any() else after_gap, "year")))
        if left_out and not left_out_counts:
            cause = _(
                "leaving this out makes a gap in the years. This method can leave out only the "
                "first or the last years"
            )
            positions = np.isin(self.left_out["year"], list(left_out))
            raise InputError(self.left_out.problem(cause, positions))

    def _user_rows(self, positions: Mask | Ints | Iterable[int]) -> Ints:
        index = positions if isinstance(positions, np.ndarray) else np.fromiter(positions, int)
        return self.rows[index]


def stray_years(years: Floats) -> Mask:
    """The few years that a long gap parts from the rest, as 2204 or 1024 for 2024."""
    distinct, which = np.unique(years, return_inverse=True)
    group = np.append(0, np.cumsum(np.diff(distinct) > STRAY_GAP))
    sizes = np.bincount(group[np.isfinite(distinct)], minlength=len(group) + 1)
    is_few = (sizes <= _MOST_STRAY_YEARS) & (3 * sizes <= sizes.max())
    return is_few[group][which] & np.isfinite(years)


def check_table(spec: TableSpec, table: Table) -> CheckedTable:
    """Raises InputError with all that is wrong at the first stage that fails."""
    if not spec.roles and any(column.role == "unused" for column in table.columns):
        # Where there are roles, a setting chooses the columns, and may still choose these.
        kept = tuple(column for column in table.columns if column.role != "unused")
        table = Table(kept, table.left_out if kept else frozenset())
    in_use = ~table.blank_rows
    in_use[list(table.left_out)] = False
    checked = CheckedTable(spec, table, np.flatnonzero(in_use))
    for stage in (_absent_columns, _too_large, _bad_cells, _repeated_years, _too_few_rows):
        if problems := list(stage(checked)):
            raise InputError(problems)
    if spec.years != "any" and "year" in checked:
        checked = checked.subset(np.argsort(checked["year"], kind="stable"))
        if spec.years == "consecutive":
            checked.require_consecutive_years()
    return checked


def _absent_columns(table: CheckedTable) -> Iterator[Problem]:
    for column in table.spec.columns:
        if column.name not in table.source and column.is_needed_in(table.source):
            present = quoted((column_word(one.known_as) for one in table.source.columns), most=12)
            yield table.problem(
                _(
                    "there is no column “{column}”. The columns are {present}. Import or type it, "
                    "or give that role to a column",
                    column=column_word(column.name),
                    present=present,
                )
            )


def _too_large(table: CheckedTable) -> Iterator[Problem]:
    """Past these limits, a fit would take hours or all the memory."""
    spec = table.spec
    if len(table) > spec.most_years and "year" in table.source:
        count = len(np.unique(table.source["year"].numbers[table.rows]))
        if count > spec.most_years:
            cause = _(
                "it has {count:,} years, and this method takes at most {most_years}. Check the "
                "years, or leave out the earliest",
                count=count,
                most_years=spec.most_years,
            )
            yield table.problem(cause, column="year")
    if spec.by_age and (count := len(table.other_names)) > spec.most_ages:
        cause = _(
            "it has {count:,} ages, and this method takes at most {most_ages}. Add the oldest up "
            "into a plus group",
            count=count,
            most_ages=spec.most_ages,
        )
        yield table.problem(cause)


def _bad_cells(table: CheckedTable) -> Iterator[Problem]:
    for name in table.source.names:
        spec = table.spec.column(name)
        if spec is None or not table.spec.is_checked(table.column(name)):
            continue
        column = table.column(name)
        faulty = np.flatnonzero(spec.faults(column))
        if len(faulty) and column.is_blank.all():
            yield table.problem(_("the column is empty, and its values are needed"), column=name)
            continue
        for position in faulty[:_MOST_CELLS_NAMED]:
            yield table.problem(spec.fault(column, position), [position], name)
        if len(rest := faulty[_MOST_CELLS_NAMED:]):
            yield table.problem(
                plural(
                    "{count:,} more cell to correct", "{count:,} more cells to correct", len(rest)
                ),
                rest,
                name,
            )


def _repeated_years(table: CheckedTable) -> Iterator[Problem]:
    if table.spec.years == "any":
        return
    years = table["year"]
    distinct, counts = np.unique(years[np.isfinite(years)], return_counts=True)
    if len(repeated := distinct[counts > 1]) > _MOST_CELLS_NAMED:
        cause = _(
            "the years {repeated} are each given more than once, and this method needs one row "
            "for each year. If the rows are of several species or stocks, keep those of one. If "
            "they are records of fishing, use the method Catch rates first",
            repeated=spans(repeated),
        )
        yield Problem(table.problem(cause).text, table.place(np.isin(years, repeated), "year"))
        return
    for year in repeated:
        cause = _(
            "the year {year:.0f} is given more than once. Keep one row for each year", year=year
        )
        yield table.problem(cause, years == year, "year")


def _too_few_rows(table: CheckedTable) -> Iterator[Problem]:
    if len(table) < table.spec.fewest_rows:
        count, fewest = len(table), table.spec.fewest_rows
        yield table.problem(
            plural(
                "too few rows. It has {count:,} row in use, and this method needs at least "
                "{fewest}",
                "too few rows. It has {count:,} rows in use, and this method needs at least "
                "{fewest}",
                count,
                fewest=fewest,
            )
            if table.spec.years == "any"
            else plural(
                "too few years. It has {count:,} year in use, and this method needs at least "
                "{fewest}",
                "too few years. It has {count:,} years in use, and this method needs at least "
                "{fewest}",
                count,
                fewest=fewest,
            )
        )
