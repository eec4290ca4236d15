"""Splits the table of surveys into sources that line up with the catch."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError
from engine.core.result import Note
from engine.methods.age.common.data.arrays import Survey
from engine.methods.age.common.data.grids import age_columns
from engine.tables.checks import CheckedTable
from engine.text.message import _, plural
from engine.text.wording import joined, labelled, listed, named_ages, sentences, spans

MOST_SURVEYS = 50
_BIOMASS_KINDS: tuple[Literal["ssb", "biomass"], ...] = ("ssb", "biomass")


def load_surveys(
    table: CheckedTable, catch_years: Ints, ages: Ints, true_ages: int, ahead: int = 0
) -> tuple[tuple[Survey, ...], list[Note]]:
    """The surveys, in the order in which they first appear, and notes on what was skipped.

    They cover the years of the catch, and so many years `ahead` of it.
    """
    years = catch_years[0] + np.arange(len(catch_years) + ahead)
    names = np.array(survey_names(table))
    if (count := len(set(names.tolist()))) > MOST_SURVEYS:
        cause = _(
            "it has {count:,} surveys, and this method takes at most {most_surveys}. Check their "
            "names",
            count=count,
            most_surveys=MOST_SURVEYS,
        )
        raise InputError(table.problem(cause, column="survey"))
    surveys: list[Survey] = []
    skipped: list[str] = []
    untimed: list[str] = []
    for name in dict.fromkeys(names.tolist()):
        own = table.subset(names == name)
        _check_years(own, name, years, catch_years)
        found = list(_sources(own, name, years, ages, true_ages))
        if not found:
            raise InputError(
                own.problem(_why_unusable(own, name, ages[:true_ages]), range(len(own)))
            )
        surveys += found
        if unused := _unused(own, years, ages[:true_ages]):
            skipped.append(labelled(name, listed(unused)))
        if "start" not in own and "end" not in own:
            untimed.append(name)
    notes = []
    if skipped:
        reasons = (
            _(
                "Survey values are not used if they are zero, outside the years or ages of the "
                "catch, or in the plus group."
            )
            if true_ages < len(ages)
            else _(
                "Survey values are not used if they are zero, or outside the model's years or ages."
            )
        )
        text = sentences(reasons, _("Not used: {names}.", names=joined("; ", skipped)))
        notes.append(Note("info", "survey-values-skipped", text, table.place()))
    if untimed:
        text = _(
            "No start or end is given for {untimed}, so the values are taken as means over the "
            "whole year. A wrong season distorts the trend when fishing changes.",
            untimed=listed(untimed),
        )
        notes.append(Note("warning", "survey-timing-assumed", text, table.place(column="start")))
    return tuple(surveys), notes


def survey_names(table: CheckedTable) -> list[str]:
    if "survey" not in table:
        return [_("Survey")] * len(table)
    return [table.column("survey").text(row).strip() for row in range(len(table))]


def survey_timing(own: CheckedTable, name: str) -> tuple[float, float]:
    """The start and the end. One given alone stands for both."""
    times = []
    for column in ("start", "end"):
        given = np.flatnonzero(np.isfinite(own[column]))
        if len(given):
            times.append(float(own[column][given[0]]))
            if len(other := given[own[column][given] != times[-1]]):
                cause = _(
                    "“{name}” has more than one value here. Give it one, or give the years with "
                    "another season a name of their own",
                    name=name,
                )
                raise InputError(own.problem(cause, other, column))
    start, end = (times[0], times[-1]) if times else (0.0, 1.0)
    if start > end:
        raise InputError(own.problem(_("“{name}” ends before it starts", name=name), [0], "end"))
    return start, end


def _check_years(own: CheckedTable, name: str, years: Ints, catch_years: Ints) -> None:
    distinct, counts = np.unique(own.years, return_counts=True)
    if len(repeated := distinct[counts > 1]):
        cause = _(
            "“{name}” has more than one row for {repeated}. Keep one for each year",
            name=name,
            repeated=spans(repeated),
        )
        raise InputError(own.problem(cause, np.isin(own.years, repeated), "year"))
    if not np.isin(own.years, years).any():
        cause = _(
            "“{name}” covers {years}, which is outside the years of the catch, {catch_years}. "
            "Correct its years, or leave its rows out",
            name=name,
            years=spans(own.years),
            catch_years=spans(catch_years),
        )
        raise InputError(own.problem(cause, range(len(own)), "year"))


def _sources(
    own: CheckedTable, name: str, years: Ints, ages: Ints, true_ages: int
) -> Iterator[Survey]:
    start, end = survey_timing(own, name)
    inside = own.subset(np.isin(own.years, years))
    at = inside.years - years[0]
    rows = np.full(len(years), -1)
    rows[at] = inside.rows

    def series(column: str) -> Floats:
        values = np.full(len(years), np.nan)
        values[at] = inside[column] / np.nan_to_num(inside["effort"], nan=1.0)
        return np.where(values > 0, values, np.nan)

    columns = age_columns(own)
    by_age = np.column_stack([series(columns.get(int(age), "")) for age in ages])
    by_age[:, true_ages:] = np.nan
    is_taken = bool(np.isfinite(by_age).any())
    if is_taken:
        yield Survey(name, "numbers", start, end, by_age, rows)
    for kind in _BIOMASS_KINDS:
        if np.isfinite(values := series(kind)).any():
            label = f"{name}, {kind.replace('ssb', 'SSB')}" if is_taken else name
            yield Survey(label, kind, start, end, values[:, None], rows)
            is_taken = True


def _why_unusable(own: CheckedTable, name: str, ages: Ints) -> str:
    given = age_columns(own)
    if given and not set(given) & set(ages.tolist()):
        return _(
            "“{name}” covers age {given}, which is outside the ages that the catch follows one by "
            "one, {ages}. Correct its ages, or leave its rows out",
            name=name,
            given=spans(given),
            ages=spans(ages),
        )
    return _(
        "“{name}” has no value above zero in the years of the catch. Leave its rows out", name=name
    )


def _unused(own: CheckedTable, years: Ints, ages: Ints) -> list[str]:
    columns = age_columns(own)
    inside = np.isin(own.years, years)
    used = [name for age, name in columns.items() if age in ages]
    zeros = sum(int((own[name][inside] == 0).sum()) for name in (*used, *_BIOMASS_KINDS))
    other_ages = set(columns) - set(ages.tolist())
    parts = [
        spans(own.years[~inside]),
        named_ages(other_ages) if other_ages else "",
        plural("{count:,} zero", "{count:,} zeros", zeros) if zeros else "",
    ]
    return [part for part in parts if part]
