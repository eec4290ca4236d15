"""The catch and the surveys as fleets, over the years up to the last survey."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError, Place
from engine.core.groups import WHOLE, Cell, Grouping, Sheet
from engine.core.method import Inputs
from engine.core.result import Note
from engine.core.settings import AUTO, Settings
from engine.methods.age.common.data import loading
from engine.methods.age.common.data.arrays import BIOLOGY, CohortData, Survey
from engine.methods.age.common.data.forecasting import YEARS_AHEAD, recent_mean
from engine.methods.age.common.data.grids import age_columns
from engine.methods.age.common.data.surveys import load_surveys
from engine.methods.age.common.model.per_recruit import RECENT_YEARS
from engine.methods.age.state_space.data.selection import pooled, selected
from engine.methods.age.state_space.settings import (
    BIOMASS_KINDS,
    CATCH,
    CORRELATIONS,
    F_STATES,
    SURVEY_PLUS_GROUPS,
)
from engine.text.message import _
from engine.text.wording import listed, spans

CATCH_LABEL = _("Catch")


@dataclass(frozen=True)
class Fleet:
    """`values` are by year and by the `ages` that have any: positive, or NaN.

    `kind` is "catch", "numbers", or what an index of biomass follows, whose one age is WHOLE.
    `timing` is the middle of its season. With `is_plus`, its last age counts all older fish too.
    `rows` gives each year's row in the user's `table`.
    """

    name: str
    label: str
    kind: str
    ages: Ints
    values: Floats
    table: str
    rows: Ints
    correlation: str
    timing: float = 0.0
    is_plus: bool = False

    @property
    def cells(self) -> list[Cell]:
        return [(self.name, age) for age in self.ages.tolist()]

    @property
    def gaps(self) -> list[Cell]:
        """Each age with the next, from its youngest to its oldest."""
        return [(self.name, age) for age in range(self.ages[0], self.ages[-1])]

    @property
    def is_by_age(self) -> bool:
        return bool(self.ages[0] != WHOLE)

    @property
    def counts(self) -> Ints:
        return np.isfinite(self.values).sum(axis=0)


@dataclass(frozen=True)
class FleetData:
    """The catch is the first fleet. The others are the `cohort`'s surveys, in their order."""

    cohort: CohortData
    fleets: tuple[Fleet, ...]

    @property
    def surveys(self) -> tuple[Fleet, ...]:
        return self.fleets[1:]

    @property
    def values(self) -> Floats:
        return np.hstack([fleet.values for fleet in self.fleets])

    @property
    def places(self) -> list[slice]:
        """By fleet, where its ages stand among the `values`."""
        ends = np.cumsum([len(fleet.ages) for fleet in self.fleets]).tolist()
        return list(map(slice, [0, *ends], ends))

    def peeled(self, count: int) -> FleetData:
        """Each fleet loses its own last years, so a survey stays as far ahead as it was.

        One year with no data is kept, to be predicted.
        """
        years = len(self.cohort.years) - count + 1

        def peel(fleet: Fleet) -> Fleet:
            last = np.flatnonzero(np.isfinite(fleet.values).any(axis=1))[-1]
            values = np.where(
                np.arange(years)[:, None] <= last - count, fleet.values[:years], np.nan
            )
            return replace(fleet, values=values, rows=fleet.rows[:years])

        cohort = replace(self.cohort, surveys=()).up_to(self.cohort.years[years - 1])
        return FleetData(cohort, tuple(map(peel, self.fleets)))

    def without(self, survey: str) -> FleetData:
        fleets = (
            replace(one, values=one.values * np.nan) if one.name == survey else one
            for one in self.fleets
        )
        return replace(self, fleets=tuple(fleets))


def load(inputs: Inputs, settings: Settings) -> FleetData:
    cohort = load_cohort(inputs, settings)
    f_states = F_STATES.resolve(settings[F_STATES.name], f_state_sheet(cohort))
    surveys = (_survey_fleet(cohort, survey, settings) for survey in cohort.surveys)
    return FleetData(cohort, (_catch_fleet(cohort, f_states, settings), *surveys))


def load_cohort(inputs: Inputs, settings: Settings) -> CohortData:
    inputs = selected(inputs, settings)
    data, table = loading.load(inputs, settings, with_surveys=False), inputs["surveys"]
    notes = []
    if data.plus_group and max(age_columns(table), default=0) > data.ages[-1]:
        table = pooled(table, int(data.ages[-1]))
        text = _("The surveys' ages from {age} up are added together.", age=data.ages[-1])
        notes.append(Note("info", "survey-ages-pooled", text, Place(setting="plus_group")))
    surveys, skipped = load_surveys(table, data.years, data.ages, len(data.ages), YEARS_AHEAD)
    loading.check_biomass_indices(inputs, surveys, data.has_weights)
    if clash := [one.name for one in surveys if one.name.casefold() == CATCH]:
        cause = _("“{name}” is the settings' name for the catch. Rename this survey", name=clash[0])
        raise InputError(table.problem(cause, column="survey"))
    last = max(np.flatnonzero(np.isfinite(one.index).any(axis=1))[-1] for one in surveys)
    ahead = max(int(last) + 1 - len(data.years), 0)
    notes += [*skipped, *_filled_notes(inputs, data, ahead)]
    count = len(data.years) + ahead
    cut = (replace(one, index=one.index[:count], rows=one.rows[:count]) for one in surveys)
    return replace(_extended(data, ahead), surveys=tuple(cut), notes=(*data.notes, *notes))


def age_labels(cohort: CohortData) -> dict[int, str]:
    return dict(zip(cohort.ages.tolist(), cohort.age_labels, strict=True))


def last_two_together(cells: list[Cell]) -> dict[Cell, Cell]:
    return dict(zip(cells, [*cells[:-1], cells[max(len(cells) - 2, 0)]], strict=True))


def f_state_sheet(cohort: CohortData) -> Sheet:
    """An age that was never caught is not fished."""
    cells = [(CATCH, age) for age in cohort.ages.tolist()]
    caught = [cell for cell, catch in zip(cells, cohort.catch.T, strict=True) if (catch > 0).any()]
    usual: Grouping = {**dict.fromkeys(cells), **last_two_together(caught)}
    return Sheet({CATCH: CATCH_LABEL}, age_labels(cohort), usual)


def _catch_fleet(cohort: CohortData, f_states: Grouping, settings: Settings) -> Fleet:
    groups = np.array([-1 if group is None else group for group in f_states.values()])
    kept = (groups >= 0) & (cohort.catch > 0).any(axis=0)
    if lacking := set(groups.tolist()) - set(groups[kept].tolist()) - {-1}:
        raise F_STATES.refusal(
            _(
                "no fish of age {ages} were ever caught, so their F cannot be estimated. Group "
                "them with another age, or mark them as not fished",
                ages=spans(cohort.ages[np.isin(groups, list(lacking))]),
            )
        )
    if (groups[cohort.fbar_columns] < 0).all():
        raise F_STATES.refusal(_("none of the ages of mean F is fished. Change one or the other"))
    values = np.where(cohort.catch > 0, cohort.catch, np.nan)[:, kept]
    return Fleet(
        name=CATCH,
        label=CATCH_LABEL,
        kind="catch",
        ages=cohort.ages[kept],
        values=values,
        table="catch",
        rows=cohort.catch_rows,
        correlation=CORRELATIONS.value_for(settings[CORRELATIONS.name], CATCH),
    )


def _survey_fleet(cohort: CohortData, survey: Survey, settings: Settings) -> Fleet:
    correlation, plus, kind = (
        one.value_for(settings[one.name], survey.name)
        for one in (CORRELATIONS, SURVEY_PLUS_GROUPS, BIOMASS_KINDS)
    )
    is_by_age, kept = survey.kind == "numbers", np.isfinite(survey.index).any(axis=0)
    return Fleet(
        name=survey.name,
        label=survey.name,
        kind=survey.kind if is_by_age or kind == AUTO else kind,
        ages=cohort.ages[kept] if is_by_age else np.array([WHOLE]),
        values=survey.index[:, kept],
        table="surveys",
        rows=survey.rows,
        correlation=correlation if kept.sum() > 1 else "independent",
        timing=(survey.start + survey.end) / 2,
        is_plus=is_by_age and plus == "yes",
    )


def _extended(data: CohortData, ahead: int) -> CohortData:
    """A table that ends too soon goes on with the mean of its last years."""
    if not ahead:
        return data
    grids: dict[str, Any] = {}
    for name, field in BIOLOGY.items():
        past = getattr(data, field)
        rows = np.vstack([past, data.later.get(name, past[:0])[:ahead]])
        mean = recent_mean(name, rows, RECENT_YEARS)
        grids[field] = np.vstack([rows, *[mean] * (len(past) + ahead - len(rows))])
    return replace(
        data,
        years=data.years[0] + np.arange(len(data.years) + ahead),
        catch=np.pad(data.catch, ((0, ahead), (0, 0)), constant_values=np.nan),
        catch_rows=np.pad(data.catch_rows, (0, ahead), constant_values=-1),
        later={name: rows[ahead - 1 :] for name, rows in data.later.items()},
        years_ahead=ahead,
        **grids,
    )


def _filled_notes(inputs: Inputs, data: CohortData, ahead: int) -> Iterator[Note]:
    short = [
        name
        for name, field in BIOLOGY.items()
        if name in inputs and name != "catch_weight" and len(data.later.get(name, ())) < ahead
        if np.ptp(getattr(data, field), axis=0).any()
    ]
    if short:
        text = _(
            "The surveys run to {year}, but these tables do not: {tables}. The means of their last "
            "{count} years are used. Add that year's rows if you have them.",
            year=data.years[-1] + ahead,
            tables=listed(inputs[name].spec.title for name in short),
            count=RECENT_YEARS,
        )
        yield Note("info", "biology-carried-on", text, Place(short[0]))
