"""Cuts the tables down to the years, ages and surveys that the settings use."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from engine.core.arrays import Mask
from engine.core.groups import WHOLE, Cell, Sheet
from engine.core.method import Inputs
from engine.core.settings import AUTO, Settings
from engine.methods.age.common.data.arrays import FEWEST_TRUE_AGES, FEWEST_YEARS
from engine.methods.age.common.data.grids import age_columns
from engine.methods.age.common.data.plus_group import pooled_catch
from engine.methods.age.common.data.surveys import survey_names
from engine.methods.age.state_space.settings import FIRST_AGE, FIRST_YEAR, SURVEYS_USED
from engine.tables.checks import CheckedTable
from engine.text.message import _, in_context

WHOLE_LABEL = in_context("ages", "All")


def survey_sheet(surveys: CheckedTable) -> Sheet:
    """Every survey and age in the table. An index of biomass has one cell for all ages."""
    names, columns = np.array(survey_names(surveys)), _columns(surveys)
    rows = {name: name for name in survey_names(surveys)}
    cells = [
        (name, age)
        for name in rows
        for column, age in columns.items()
        if np.isfinite(surveys[column][names == name]).any()
    ]
    seen = {age for __, age in cells}
    ages = {
        age: WHOLE_LABEL if age == WHOLE else str(age) for age in columns.values() if age in seen
    }
    return Sheet(rows, ages, dict.fromkeys(cells, 0))


def selected(inputs: Inputs, settings: Settings) -> Inputs:
    """Rows keep their places in the user's tables. A survey with nothing left is gone."""
    catch, surveys = _selected_catch(inputs["catch"], settings), inputs["surveys"]
    sheet = survey_sheet(surveys)
    used = SURVEYS_USED.resolve(settings[SURVEYS_USED.name], sheet)
    first_age, first_year = (settings[one.name] for one in (FIRST_AGE, FIRST_YEAR))
    unused = [
        (name, age)
        for (name, age), group in used.items()
        if group is None or (first_age != AUTO and WHOLE < age < first_age)
    ]
    surveys = without_cells(surveys, unused)
    if first_year != AUTO:
        surveys = surveys.subset(surveys.years >= first_year)
    if not len(surveys):
        raise (SURVEYS_USED if unused else FIRST_YEAR).refusal(
            _("no survey value is left. The model needs at least one survey")
        )
    return {**inputs, "catch": catch, "surveys": surveys}


def without_cells(surveys: CheckedTable, cells: Collection[Cell]) -> CheckedTable:
    """Those surveys' ages are blank, and a survey that has no other is left out."""
    names = np.array(survey_names(surveys))
    blanks = {
        column: np.isin(names, [name for name, one in cells if one == age])
        for column, age in _columns(surveys).items()
    }
    surveys = _blanked(surveys, blanks)
    has_value = np.any([np.isfinite(surveys[column]) for column in blanks], axis=0)
    emptied = {name for name, __ in cells} - set(names[has_value].tolist())
    return surveys.subset(~np.isin(names, list(emptied)))


def pooled(surveys: CheckedTable, plus_age: int) -> CheckedTable:
    """With the sum of all ages from the plus group's, in the column of that age."""
    older = [name for age, name in age_columns(surveys).items() if age >= plus_age]
    if len(older) < 2:
        return surveys
    values = np.column_stack([surveys.source[name].numbers for name in older])
    total = pooled_catch(values, kept_ages=1)[:, 0]
    table = _without_columns(surveys, older)
    column = replace(surveys.source[older[0]], name=str(plus_age), numbers=total)
    return replace(table, source=table.source.with_column(column))


def _selected_catch(catch: CheckedTable, settings: Settings) -> CheckedTable:
    """Empty rows at the end are years whose catch is not yet known."""
    columns = age_columns(catch)
    is_known = np.any([np.isfinite(catch[name]) for name in columns.values()], axis=0)
    if is_known.any():
        catch = catch.subset(catch.years <= catch.years[is_known].max())
    if (first_year := settings[FIRST_YEAR.name]) != AUTO:
        if (catch.years >= first_year).sum() < FEWEST_YEARS:
            raise FIRST_YEAR.refusal(
                _(
                    "the catch ends in {last}, and the model needs at least {fewest} years. "
                    "Choose an earlier year",
                    last=catch.years[-1],
                    fewest=FEWEST_YEARS,
                )
            )
        catch = catch.subset(catch.years >= first_year)
    if (first_age := settings[FIRST_AGE.name]) != AUTO:
        if sum(age >= first_age for age in columns) <= FEWEST_TRUE_AGES:
            raise FIRST_AGE.refusal(_("too few ages of the catch are left. Choose a younger age"))
        catch = _without_columns(catch, [name for age, name in columns.items() if age < first_age])
    return catch


def _columns(surveys: CheckedTable) -> dict[str, int]:
    by_age = {name: age for age, name in age_columns(surveys).items()}
    return {**by_age, **dict.fromkeys(("ssb", "biomass"), WHOLE)}


def _blanked(table: CheckedTable, blanks: Mapping[str, Mask]) -> CheckedTable:
    source = table.source
    for name, is_blank in blanks.items():
        if name in source and is_blank.any():
            numbers = source[name].numbers.copy()
            numbers[table.rows[is_blank]] = np.nan
            source = source.with_column(replace(source[name], numbers=numbers))
    return replace(table, source=source)


def _without_columns(table: CheckedTable, names: Collection[str]) -> CheckedTable:
    kept = tuple(column for column in table.source.columns if column.name not in names)
    return replace(table, source=replace(table.source, columns=kept))
