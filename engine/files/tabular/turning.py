"""Turns a table whose years run across the top."""

import re

import numpy as np

from engine.arrays import Ints
from engine.files.tabular import words
from engine.files.tabular.columns import ColumnReader
from engine.files.tabular.grid import Grid
from engine.files.tabular.headings import bare_name, names_and_units, year_of
from engine.files.tabular.layout import Layout
from engine.files.tabular.years import year_note
from engine.result import Note
from engine.table import Column, Table
from engine.wording import listed


def turn(
    grid: Grid, layout: Layout, rows: Ints, years: range, decimal: str
) -> tuple[Table, list[Note]]:
    """Each row becomes a column, named by the labels at its left."""
    headings = layout.headings
    notes = [Note("info", "years-across", "The years run across the top, so the table was turned.")]
    reader = ColumnReader(grid, rows, decimal)
    others = [p for p in range(len(headings)) if p not in years and not reader.is_empty(p)]
    units = next((place for place in others if words.is_unit_label(headings[place])), None)
    labels = [place for place in others if place < years.start and place != units]
    labels = labels or [p for p in others if p != units and not words.is_total(headings[p])][:1]
    if skipped := [headings[p] or f"column {p + 1}" for p in others if p not in (*labels, units)]:
        text = f"Skipped {listed(f'“{name}”' for name in skipped)}, beside the years."
        may_be_year = any(re.search(r"\d{4}", one) and not words.is_total(one) for one in skipped)
        notes.append(Note("warning" if may_be_year else "info", "columns-skipped", text))
    year = Column.of("year", [year_of(headings[place]) for place in years])
    if odd := [headings[place] for place in years if not headings[place].isdigit()]:
        notes.append(year_note(odd[0], year_of(odd[0]) or 0))
    if len(labels) > 1 and any(words.means(bare_name(headings[p]), "age") for p in labels):
        return _long(reader, headings, labels, years, year), [*notes, *reader.notes()]

    labels = [p for p in labels if len({grid.text(p, row) for row in rows}) > 1] or labels[-1:]
    turned = ColumnReader(grid.turned(years, rows), np.arange(len(years)), decimal)
    names = [" ".join(grid.text(place, row) for place in labels).strip() for row in rows]
    names = [name or f"row {row + 1}" for name, row in zip(names, rows, strict=True)]
    given = ["" if units is None else grid.text(units, row) for row in rows]
    named = names_and_units(["year", *names], ["", *given])[1:]
    columns = [turned.column(place, name, unit) for place, (name, unit) in enumerate(named)]
    # A row with only a label, such as “AGE”, heads the rows below it.
    columns = [column for place, column in enumerate(columns) if not turned.is_empty(place)]
    return Table((year, *columns)), [*notes, *turned.notes()]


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
