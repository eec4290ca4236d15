"""Tables as a spreadsheet's pivot table prints them, and other nested or long forms."""

from dataclasses import replace

import numpy as np

from engine.core.arrays import Ints
from engine.core.result import Note
from engine.tables import words
from engine.tables.roles.meanings import are_years, heading_meaning, meaning_of
from engine.tables.table import Column, Table, free_name
from engine.text.message import _

_MOST_ROWS = 50_000
_MOST_VARIABLES = 60


def unnested(table: Table) -> tuple[Table, list[Note]]:
    """Where each year heads the rows of its months or fleets, all in the first column."""
    if not table.columns or not 3 < len(table) <= _MOST_ROWS:
        return table, []
    first, *others = table.columns
    is_year = np.array([are_years(np.array([one])) for one in first.numbers])
    is_nested = is_year[0] and not (is_year[1:] & is_year[:-1]).any() and not is_year[-1]
    if not is_nested or is_year.sum() < 2 or first.is_blank.any():
        return table, []
    heads = np.flatnonzero(is_year)
    if not any(_heads_add_up(one, heads) for one in others if np.isfinite(one.numbers).any()):
        return table, []
    years = Column("year", first.numbers[heads][np.cumsum(is_year) - 1])
    labels = first.take(~is_year)
    is_monthly = all(words.is_month(labels.text(row)) for row in range(len(labels)))
    is_monthly |= set(labels.cells()) == set(map(float, range(1, 13)))
    names = ["year", *(one.name for one in others)]
    label = replace(first, name=free_name("month" if is_monthly else "label", names))
    if "year" in names[1:]:
        return table, []
    text = _("Each year heads rows of its own. Those were taken, and the years' subtotals skipped.")
    nested = Table(tuple(one.take(~is_year) for one in (years, label, *others)))
    return nested, [Note("info", "nested-rows", text)]


def _heads_add_up(column: Column, heads: Ints) -> bool:
    """Each year's row is empty, or the sum of the rows below it."""
    own = np.nan_to_num(column.numbers[heads])
    below = np.add.reduceat(np.nan_to_num(column.numbers), heads) - own
    return bool(not own.any() or np.isclose(own, below, 0.002).mean() > 0.8)


def by_variable(table: Table) -> tuple[Table, list[Note]]:
    """From the columns year, series and value, where the series are “Catch”, “CPUE” and so on."""
    if len(table.columns) != 3 or len(table) > _MOST_ROWS:
        return table, []
    labels = [one for one in table.columns if len(one) and one.is_text.all()]
    years = [one for one in table.columns if words.means(one.name, "year")]
    rest = [one for one in table.columns if one not in (*labels, *years)]
    if not len(labels) == len(years) == len(rest) == 1 or meaning_of(rest[0]) not in ("", "other"):
        return table, []
    names = list(dict.fromkeys(map(str, labels[0].cells())))
    cells = dict(
        zip(zip(years[0].cells(), labels[0].cells(), strict=True), rest[0].cells(), strict=True)
    )
    is_named = "catch" in map(heading_meaning, names) and years[0].name not in names
    if not is_named or len(cells) < len(table) or len(names) > _MOST_VARIABLES:
        return table, []
    distinct = list(dict.fromkeys(years[0].cells()))
    columns = [Column.of(name, [cells.get((year, name)) for year in distinct]) for name in names]
    text = _(
        "The table was laid out with a column for each name in “{labels}”.", labels=labels[0].name
    )
    wide = Table((Column.of(years[0].name, distinct), *columns))
    return wide, [Note("info", "long-table", text)]
