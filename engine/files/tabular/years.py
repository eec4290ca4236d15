"""Years that are written as seasons or dates, or run backwards."""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.files.tabular.dates import year_in
from engine.files.tabular.headings import year_of
from engine.result import Note
from engine.table import Column, Table


def plain_years(column: Column) -> Floats:
    """NaN where a cell is no year. A date counts as its year only if no cell is a number."""
    if column.texts is None:
        return column.numbers
    has_numbers = not np.isnan(column.numbers).all()
    texts = column.texts.tolist()
    years = {one: year_of(one) or (None if has_numbers else year_in(one)) for one in set(texts)}
    return np.fmax(column.numbers, np.array([years[text] for text in texts], dtype=float))


def with_plain_years(table: Table) -> tuple[Table, list[Note]]:
    """For a table whose years are like 1990/91, 1990-01-01 or 1990 (provisional)."""
    column = table["year"]
    if not column.is_text.any():
        return table, []
    years, row = plain_years(column), int(column.is_text.argmax())
    if np.isnan(years[column.is_text]).any():
        return table, []
    columns = tuple(Column("year", years) if one is column else one for one in table.columns)
    return replace(table, columns=columns), [year_note(column.text(row), years[row])]


def year_note(written: str, year: float) -> Note:
    text = f"“{written}” was taken as the year {year:.0f}, and any like it in the same way."
    return Note("info", "years-derived", text)


def oldest_first(table: Table) -> tuple[Table, list[Note]]:
    if len(table) < 2 or not (np.diff(table["year"].numbers) < 0).all():
        return table, []
    backwards = np.arange(len(table))[::-1]
    note = Note("info", "newest-first", "The newest year came first, so the rows were reversed.")
    return Table(tuple(column.take(backwards) for column in table.columns)), [note]
