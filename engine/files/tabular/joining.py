"""Joins tables by year: those of several files or sheets, or those that share a sheet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.core.errors import InputError
from engine.core.result import Note
from engine.files.tabular.headings import bare_name
from engine.files.tabular.matching import match_columns
from engine.files.tabular.years import plain_years, with_plain_years
from engine.tables import words
from engine.tables.edits import join_by_year, take_rows
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.meanings import (
    are_years,
    heading_meaning,
    is_bookkeeping,
    meaning_of,
    names_species,
)
from engine.tables.spec import YEAR
from engine.tables.table import Column, Table, free_name
from engine.text.message import _
from engine.text.wording import in_quotes, listed, spans

_NOT_CALENDAR_YEARS = terms.Terms("class cohort birth built age")


def yearly(table: Table) -> Table | None:
    """With its years as plain numbers in a column `year`, or None if it has no such column."""
    name = match_columns([YEAR], table, {}, is_series=True).chosen.get("year")
    if name is None or not len(table) or ("year" in table and name != "year"):
        return None
    columns = (replace(one, name="year") if one.name == name else one for one in table.columns)
    table = take_rows(Table(tuple(columns)), np.flatnonzero(~table.blank_rows))
    table = with_plain_years(table)[0]
    return table if len(table) and are_years(table["year"].numbers) else None


def has_year_once(table: Table) -> bool:
    return len(np.unique(table["year"].numbers)) == len(table)


def joined_by_year(named: Sequence[tuple[str, Table]]) -> Table:
    """Each table comes with its title, which says what a column is if its heading does not."""
    tables = []
    for title, table in named:
        if (found := yearly(table)) is None:
            raise InputError(
                _("{title} has no column of years by which to join it to the others.", title=title)
            )
        tables.append((title, explained(found, title)))
    tables.sort(key=lambda pair: has_year_once(pair[1]))
    if len(tables) > 1 and not has_year_once(tables[1][1]):
        years, counts = np.unique(tables[1][1]["year"].numbers, return_counts=True)
        repeated = spans(years[counts > 1])
        raise InputError(
            _(
                "{tables} has more than one row for {repeated}. Keep one for each.",
                tables=tables[1][0],
                repeated=repeated,
            )
        )
    (first_title, joined), *others = tables
    if not has_year_once(joined) and any(map(names_species, joined.names)):
        raise InputError(
            _(
                "{first_title} holds several species. Import it first, by itself.",
                first_title=first_title,
            )
        )
    for title, table in others:
        columns, taken = [], [*joined.names, *table.names]
        for column in table.columns:
            name = column.name
            if name != "year" and name in joined:
                name = free_name(
                    f"{name} {title}".strip() if meaning_of(column) != "catch" else name, taken
                )
            columns.append(replace(column, name=name))
            taken.append(name)
        joined = join_by_year(joined, Table(tuple(columns)))
    return joined


def with_own_years_joined(table: Table) -> tuple[Table, list[Note]]:
    """A second column of years belongs to the columns after it, whose rows need not line up."""
    places = [place for place, one in enumerate(table.columns) if _is_year_column(one)]
    if len(places) < 2 or places[-1] == len(table.columns) - 1:
        return table, _misaligned_notes(table, places)
    if not _misaligned_notes(table, places) and _are_filled(table, places):
        # The rows line up. A second column that is also called “Year” is no rival to the first.
        for column in (table.columns[place] for place in places[1:]):
            if words.means(bare_name(column.name), "year"):
                table = table.with_column(replace(column, role="unused"))
        return table, []
    blocks = []
    for start, stop in zip([0, *places[1:]], [*places[1:], len(table.columns)], strict=True):
        own = table.names[max(start, places[0])]
        columns = (
            replace(c, name="year") if c.name == own else c for c in table.columns[start:stop]
        )
        blocks.append(("", Table(tuple(columns))))
    try:
        joined = joined_by_year(blocks)
    except InputError:
        return table, _misaligned_notes(table, places)
    return joined, [joined_note([in_quotes(table.names[place]) for place in places])]


def joined_note(labels: Sequence[str]) -> Note:
    return Note(
        "info", "joined-by-year", _("These were joined by year: {labels}.", labels=listed(labels))
    )


def explained(table: Table, title: str) -> Table:
    """In survey.csv, a column “North” is an index. In landings.csv, a lone column is the catch."""
    meaning = heading_meaning(title)
    if meaning == "index" and terms.CATCH.found_in(title) and not terms.CATCH_RATE.found_in(title):
        return table
    numeric = [
        one
        for one in table.columns
        if one.name != "year" and np.isfinite(one.numbers).any() and not is_bookkeeping(one)
    ]
    for column in numeric:
        is_unexplained = meaning_of(column) in ("", "fleet") or words.could_mean(
            column.name, "value"
        )
        if is_unexplained and meaning == "index" and not words.is_total(column.name):
            table = table.with_column(replace(column, role="index"))
        elif is_unexplained and meaning in ("catch", "effort") and len(numeric) == 1:
            renamed = replace(column, name=meaning, original_name=column.name)
            table = Table(tuple(renamed if one is column else one for one in table.columns))
    return table


def _is_year_column(column: Column) -> bool:
    name = bare_name(column.name)
    if _NOT_CALENDAR_YEARS.found_in(name) or len(column) > 5000:
        return False
    years = plain_years(column)[~column.is_blank]
    if len(years) < 2 or not are_years(years):
        return False
    is_named = terms.YEAR.found_in(name) and meaning_of(column) == "time"
    is_counted = len(years) > 4 and set(np.diff(years).tolist()) in ({1}, {-1})
    return is_named or words.means(name, "year") or (is_counted and meaning_of(column) != "catch")


def _are_filled(table: Table, places: list[int]) -> bool:
    """Whether every row that has a later year has the first one too."""
    first, *others = (table.columns[place].is_blank for place in places)
    return not any((first & ~other).any() for other in others)


def _misaligned_notes(table: Table, places: list[int]) -> list[Note]:
    years = [plain_years(table.columns[place]) for place in places]
    for place, own in zip(places[1:], years[1:], strict=True):
        if (np.abs(own - years[0]) > 0).any():
            text = _(
                "The years in “{second}” differ from those in “{first}”, and only one of the two "
                "was used for every column. Values may stand beside the wrong year. Put each "
                "column of years to the left of its own values, with an empty column between the "
                "tables.",
                second=table.names[place],
                first=table.names[places[0]],
            )
            return [Note("serious", "years-differ", text)]
    return []
