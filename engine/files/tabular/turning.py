"""Turns a table whose years run across the top."""

import re
from dataclasses import replace

import numpy as np

from engine.core.arrays import Ints
from engine.core.result import Note
from engine.core.units import grams_in
from engine.files.tabular.columns import ColumnReader
from engine.files.tabular.grid import Grid
from engine.files.tabular.headings import bare_name, names_and_units, year_of
from engine.files.tabular.layout import Layout, skipped_note
from engine.files.tabular.years import year_note
from engine.tables import words
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.meanings import meaning_of, names_species
from engine.tables.roles.sums import find_totals
from engine.tables.table import Column, Table
from engine.text.message import _, verbatim
from engine.text.wording import quoted


def turn(
    grid: Grid, layout: Layout, rows: Ints, years: range, decimal: str
) -> tuple[Table, list[Note]]:
    """Each row becomes a column, named by the labels at its left."""
    headings = layout.headings
    notes = [
        Note("info", "years-across", _("The years run across the top, so the table was turned."))
    ]
    reader = ColumnReader(grid, rows, decimal)
    others = [p for p in range(len(headings)) if p not in years and not reader.is_empty(p)]
    units = next(
        (place for place in others if words.is_unit_label(bare_name(headings[place]))), None
    )
    labels = [place for place in others if place < years.start and place != units]
    labels = labels or [p for p in others if p != units and not words.is_total(headings[p])][:1]
    if skipped := [
        headings[p] or verbatim(f"column {p + 1}") for p in others if p not in (*labels, units)
    ]:
        text = _("Skipped {skipped}, beside the years.", skipped=quoted(skipped))
        may_be_year = any(re.search(r"\d{4}", one) and not words.is_total(one) for one in skipped)
        notes.append(Note("warning" if may_be_year else "info", "columns-skipped", text))
    year = Column.of("year", [year_of(headings[place]) for place in years])
    if odd := [headings[place] for place in years if not headings[place].isdigit()]:
        notes.append(year_note(odd[0], year_of(odd[0]) or 0))
    if len(labels) > 1 and any(words.means(bare_name(headings[p]), "age") for p in labels):
        return _long(reader, headings, labels, years, year), [*notes, *reader.notes()]

    rows = _without_extras(grid, rows, labels, years, notes)
    of_species = [place for place in labels if names_species(bare_name(headings[place]))]
    varying = [p for p in labels if len({grid.text(p, row) for row in rows}) > 1]
    labels = varying or of_species[:1] or labels[-1:]
    turned = ColumnReader(grid.turned(years, rows), np.arange(len(years)), decimal)
    names = [" ".join(grid.text(place, row) for place in labels).strip() for row in rows]
    names = [name or verbatim(f"row {row + 1}") for name, row in zip(names, rows, strict=True)]
    given = ["" if units is None else grid.text(units, row) for row in rows]
    named = names_and_units(["year", *names], ["", *given])[1:]
    columns = [turned.column(place, name, unit) for place, (name, unit) in enumerate(named)]
    # A row with only a label, such as “AGE”, heads the rows below it.
    columns = [column for place, column in enumerate(columns) if not turned.is_empty(place)]
    if varying and all(terms.FLEET.found_in(bare_name(headings[place])) for place in varying):
        columns = _as_parts(columns) if all(grams_in(one.unit) for one in columns) else columns
    elif len(varying) == 1 and words.means(bare_name(headings[varying[0]]), "month"):
        columns = _as_parts(columns)
    return Table((year, *columns)), [*notes, *turned.notes()]


def _without_extras(
    grid: Grid, rows: Ints, labels: list[int], years: range, notes: list[Note]
) -> Ints:
    """FishStatJ ends with a row of totals for each unit, and a citation. Both have one label."""
    if len(labels) < 2:
        return rows
    is_alone = np.count_nonzero(grid.kinds[labels][:, rows], axis=0) == 1
    is_bare = np.count_nonzero(grid.kinds[years.start : years.stop, rows], axis=0) == 0
    is_total = np.array([words.says_total(grid.text(labels[0], row)) for row in rows])
    if (is_extra := is_alone & (is_total | is_bare)).any() and not is_extra.all():
        notes.append(
            skipped_note(grid, rows[is_extra].tolist(), _("totals and remarks"), "totals-skipped")
        )
        return rows[~is_extra]
    return rows


def _as_parts(columns: list[Column]) -> list[Column]:
    """What was taken in each month, or by each country or fleet, is part of the catch."""
    if find_totals(columns) or any(words.says_total(one.name) for one in columns):
        return columns
    return [one if meaning_of(one) == "index" else replace(one, role="part") for one in columns]


def _long(
    reader: ColumnReader, headings: list[str], labels: list[int], years: range, year: Column
) -> Table:
    """A row for each year and each row of the file, as when it has several surveys by age."""
    added = ["year", "value"]
    named = names_and_units([*added, *(headings[p] for p in labels)], [""] * (len(labels) + 2))[2:]
    ids = [reader.column(place, *names) for place, names in zip(labels, named, strict=True)]
    values = [reader.column(place, headings[place], "") for place in years]
    row, of_year = np.divmod(np.arange(len(ids[0]) * len(years)), len(years))
    cells = [values[column].cell(place) for place, column in zip(row, of_year, strict=True)]
    table = (*(one.take(row) for one in ids), year.take(of_year), Column.of("value", cells))
    return Table(tuple(column.take(~table[-1].is_blank) for column in table))
