"""Turns year-by-age tables into arrays that line up with the catch."""

import re

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.errors import InputError
from engine.methods.age.common.data.spec import ALL_AGES
from engine.tables.checks import CheckedTable
from engine.text.message import _
from engine.text.wording import spans

_OLDEST_AGE = 200
_AGE_HEADING = re.compile(r"(?:age|a|x)?[ _.]*([0-9]{1,4})(?:\.0)? *(?:\+|plus|gp)?", re.IGNORECASE)


def age_columns(table: CheckedTable) -> dict[int, str]:
    """The name of each age's column, youngest first. Columns with nothing in them are not ages."""
    found: dict[int, str] = {}
    for name in table.other_names:
        match = _AGE_HEADING.fullmatch(name.strip())
        if not match:
            cause = _(
                "the heading “{name}” is not an age. Head each column with its age, such as 3",
                name=name,
            )
            raise InputError(table.problem(cause, column=name))
        age = int(match[1])
        if age > _OLDEST_AGE:
            raise InputError(
                table.problem(
                    _(
                        "the table looks transposed, since the heading “{name}” is a year and not "
                        "an age. It needs a row for each year and a column for each age",
                        name=name,
                    )
                )
            )
        if age in found:
            raise InputError(
                table.problem(_("age {age} has two columns. Keep one", age=age), column=name)
            )
        found[age] = name
    return dict(sorted(found.items()))


def catch_grid(table: CheckedTable) -> tuple[Ints, Floats]:
    """The ages, and the catch by year and age."""
    columns = age_columns(table)
    if not columns:
        raise InputError(table.problem(_("there are no catches. Give a column for each age")))
    table.require_consecutive_years()
    ages = np.array(list(columns))
    if len(ages) > 2 and np.diff(ages).min() > 1:
        cause = _(
            "the headings {ages} look like classes of length. This method needs numbers at age, "
            "with a column for every age",
            ages=spans(ages, 4),
        )
        raise InputError(table.problem(cause))
    if absent := set(range(ages[0], ages[-1] + 1)) - set(columns):
        raise InputError(
            table.problem(
                _(
                    "there is nothing for age {absent}. Every age from {first} to {last} is "
                    "needed: enter 0 where no fish were caught",
                    absent=spans(absent),
                    first=ages[0],
                    last=ages[-1],
                )
            )
        )
    return ages, np.column_stack([table[name] for name in columns.values()])


def aligned_grid(
    table: CheckedTable, years: Ints, ages: Ints, needed_ages: int, may_lack: Mask | None = None
) -> Floats:
    """The table's value for each year and age of the catch.

    Ages past the first `needed_ages` are pooled, so they may be NaN. An empty cell that it
    `may_lack` gets the mean of its age.
    """
    values = _by_row(table, ages, needed_ages)
    positions = _row_of_each_year(table, years)
    if (positions < 0).any():
        raise InputError(
            table.problem(
                _(
                    "its years do not match the catch's. The catch covers {years}, and this table "
                    "has no row for {missing}. Add what is missing, or a row with no year to "
                    "stand for all such years",
                    years=spans(years),
                    missing=spans(years[positions < 0]),
                )
            )
        )
    grid = values[positions]
    if may_lack is not None:
        means = np.ma.masked_invalid(grid).mean(axis=0).filled(np.nan)
        grid = np.where(np.isnan(grid) & may_lack, means, grid)
    empty = np.isnan(grid[:, :needed_ages])
    if empty.any():
        names = {} if _is_for_all_ages(table) else age_columns(table)
        cause = _("the cell is empty, and a value is needed for every year and age of the catch")
        raise InputError(
            [
                table.problem(cause, np.unique(positions[gaps]), names.get(int(age), ""))
                for age, gaps in zip(ages, empty.T, strict=False)
                if gaps.any()
            ]
        )
    return grid


def full_grid(table: CheckedTable, years: Ints, ages: Ints) -> tuple[Ints, Ints, Floats]:
    """The years, ages and values of all that the table holds, covering the catch's at least."""
    dated = table["year"][np.isfinite(table["year"])].astype(int)
    own_ages = [] if _is_for_all_ages(table) else list(age_columns(table))
    all_years = np.arange(min([*years, *dated]), max([*years, *dated]) + 1)
    all_ages = np.arange(min([*ages, *own_ages]), max([*ages, *own_ages]) + 1)
    positions = _row_of_each_year(table, all_years)
    values = _by_row(table, all_ages, needed_ages=0)[positions]
    return all_years, all_ages, np.where(positions[:, None] < 0, np.nan, values)


def _is_for_all_ages(table: CheckedTable) -> bool:
    names = [name.lower() for name in table.other_names]
    return names == [ALL_AGES] or (len(table) == len(names) == 1 and "year" not in table)


def _by_row(table: CheckedTable, ages: Ints, needed_ages: int) -> Floats:
    if _is_for_all_ages(table):
        return np.repeat(table[table.other_names[0]][:, None], len(ages), axis=1)
    columns = age_columns(table)
    if absent := set(ages[:needed_ages].tolist()) - set(columns):
        raise InputError(
            table.problem(
                _(
                    "its ages do not match the catch's. The catch has ages {ages}, and this table "
                    "has nothing for age {absent}",
                    ages=spans(ages),
                    absent=spans(absent),
                )
            )
        )
    return np.column_stack([table[columns.get(int(age), "")] for age in ages])


def _row_of_each_year(table: CheckedTable, years: Ints) -> Ints:
    """It is -1 for a year that has none."""
    given = table["year"]
    undated = np.flatnonzero(np.isnan(given))
    if len(undated) > 1:
        cause = _("these rows have no year. Only one row can stand for all years")
        raise InputError(table.problem(cause, undated))
    position = {year: at for at, year in enumerate(given.tolist())}
    fallback = undated[0] if len(undated) else -1
    return np.array([position.get(year, fallback) for year in years.tolist()])
