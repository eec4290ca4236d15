"""Years that are written as seasons or dates, or run backwards."""

import re
from dataclasses import replace

import numpy as np

from engine.files.tabular.dates import year_in
from engine.result import Note
from engine.table import Column, Table

_SEASON = re.compile(r"(\d{4})\s?[-–/]\s?(\d\d|\d{4})")


def with_plain_years(table: Table) -> tuple[Table, list[Note]]:
    """For a table with one row a year, whose every year is like 1990/91 or 1990-01-01."""
    column = table["year"]
    if column.texts is None or not (column.is_text | column.is_blank).all():
        return table, []
    texts = set(column.texts.tolist()) - {""}
    years = {text: _first_year(text) or year_in(text) for text in texts}
    if not all(years.values()):
        return table, []
    plain = Column.of("year", [years.get(text) for text in column.texts])
    text = f"Each year was taken from its season or date: “{min(texts)}” is {years[min(texts)]}."
    columns = tuple(plain if one is column else one for one in table.columns)
    return replace(table, columns=columns), [Note("info", "years-derived", text)]


def oldest_first(table: Table) -> tuple[Table, list[Note]]:
    if len(table) < 2 or not (np.diff(table["year"].numbers) < 0).all():
        return table, []
    backwards = np.arange(len(table))[::-1]
    note = Note("info", "newest-first", "The newest year came first, so the rows were reversed.")
    return Table(tuple(column.take(backwards) for column in table.columns)), [note]


def _first_year(text: str) -> int | None:
    found = _SEASON.fullmatch(text)
    is_season = found and str(int(found[1]) + 1).endswith(found[2])
    return int(found[1]) if found and is_season else None
