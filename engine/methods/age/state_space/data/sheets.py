"""The fleets and ages that the data offer each setting, with SAM's default groups."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from engine.core.errors import InputError
from engine.core.groups import EVERY_ROW, WHOLE, Cell, Grouping, Groups, Sheet
from engine.core.method import Inputs, checked_inputs
from engine.core.settings import AUTO, PerName, Settings
from engine.methods.age.common.data.surveys import survey_names
from engine.methods.age.state_space import settings as own
from engine.methods.age.state_space.data.fleets import (
    Fleet,
    FleetData,
    age_labels,
    f_state_sheet,
    last_two_together,
    load,
    load_cohort,
)
from engine.methods.age.state_space.data.selection import WHOLE_LABEL, survey_sheet
from engine.methods.age.state_space.data.spec import SURVEYS, TABLES
from engine.tables.table import Table
from engine.text.message import _
from engine.text.wording import quoted, spans

Groupings = Mapping[str, Mapping[Cell, int | None]]


def offered_sheets(tables: Mapping[str, Table], values: Settings) -> dict[str, Sheet]:
    """As many as the data allow, so that the setting which causes a refusal can be corrected."""
    sheets: dict[str, Sheet] = {}
    with suppress(InputError):
        sheets[own.SURVEYS_USED.name] = survey_sheet(checked_inputs([SURVEYS], tables)["surveys"])
        inputs = checked_inputs(TABLES, tables)
        try:
            sheets |= fleet_sheets(load(inputs, values), values)
        except InputError:
            sheets[own.F_STATES.name] = f_state_sheet(load_cohort(inputs, values))
    return sheets


def fleet_sheets(data: FleetData, settings: Settings) -> dict[str, Sheet]:
    ages, fleets, surveys = age_labels(data.cohort), data.fleets, data.surveys
    first_age = min(ages)
    f_states = f_state_sheet(data.cohort)
    fished = own.F_STATES.resolve(settings[own.F_STATES.name], f_states)

    def sheet(members: Iterable[Fleet], usual: Grouping) -> Sheet:
        has_whole = any(age == WHOLE for __, age in usual)
        columns = {**ages, WHOLE: WHOLE_LABEL} if has_whole else ages
        return Sheet({one.name: one.label for one in members}, columns, usual)

    neighbours = [one for one in fleets if one.correlation == "neighbours"]
    below_plus = [one for one in surveys if one.is_by_age and one.ages[-1] < max(ages)]
    return {
        own.F_STATES.name: f_states,
        own.F_ERRORS.name: sheet(
            fleets[:1], {c: 0 for c, one in fished.items() if one is not None}
        ),
        own.PROCESS_ERRORS.name: Sheet(
            {own.STOCK: _("Stock")}, ages, {(own.STOCK, age): age > first_age for age in ages}
        ),
        own.CATCHABILITY.name: sheet(
            surveys, {c: g for one in surveys for c, g in last_two_together(one.cells).items()}
        ),
        own.POWER.name: sheet(surveys, {cell: None for one in surveys for cell in one.cells}),
        own.OBSERVATION_ERRORS.name: sheet(
            fleets, {cell: one.name for one in fleets for cell in one.cells}
        ),
        own.CORRELATION_GAPS.name: sheet(
            neighbours, {cell: one.name for one in neighbours for cell in one.gaps}
        ),
        own.CATCH_SCALES.name: _scale_sheet(data, settings[own.SCALED_YEARS.name]),
        own.CORRELATIONS.name: sheet((one for one in fleets if len(one.ages) > 1), {}),
        own.SURVEY_PLUS_GROUPS.name: sheet(below_plus, {}),
        own.BIOMASS_KINDS.name: sheet((one for one in surveys if not one.is_by_age), {}),
    }


def groupings_of(data: FleetData, settings: Settings) -> Groupings:
    sheets = fleet_sheets(data, settings)
    return {
        one.name: one.resolve(settings[one.name], sheets[one.name])
        for one in own.SETTINGS
        if isinstance(one, Groups) and one.name in sheets
    }


def require_known_names(inputs: Inputs, data: FleetData, settings: Settings) -> None:
    """A survey that is only left out keeps its settings. One that is renamed must not lose them."""
    table = inputs["surveys"]
    in_use = [survey.name for survey in data.surveys]
    surveys = list(dict.fromkeys([*survey_names(table), *in_use, *survey_names(table.left_out)]))
    years = [str(year) for year in inputs["catch"].years]
    rows = {
        **dict.fromkeys((own.F_STATES.name, own.F_ERRORS.name), (own.CATCH,)),
        **dict.fromkeys(
            (own.OBSERVATION_ERRORS.name, own.CORRELATIONS.name, own.CORRELATION_GAPS.name),
            (own.CATCH, *surveys),
        ),
        own.PROCESS_ERRORS.name: (own.STOCK,),
        own.CATCH_SCALES.name: tuple(years),
    }
    for setting in own.SETTINGS:
        value, known = settings[setting.name], rows.get(setting.name, tuple(surveys))
        if not isinstance(setting, Groups | PerName) or value == AUTO:
            continue
        allowed = {*known, EVERY_ROW} if isinstance(setting, Groups) else set(known)
        if unknown := [name for name in value if name not in allowed]:
            raise setting.refusal(
                _(
                    "it names “{name}”, but it takes only {known}. Correct the name, or set it "
                    "again",
                    name=unknown[0],
                    known=quoted(known),
                )
            )


def _scale_sheet(data: FleetData, span: str | tuple[int, int]) -> Sheet:
    """A row for each year whose catch is scaled."""
    cohort, catch = data.cohort, data.fleets[0]
    years = [] if isinstance(span, str) else list(range(span[0], span[1] + 1))
    if years and (years[0] < cohort.years[0] or years[-1] > cohort.last_catch_year):
        raise own.SCALED_YEARS.refusal(
            _(
                "the catches in use are those of {years}. Choose years among those",
                years=spans(range(cohort.years[0], cohort.last_catch_year + 1)),
            )
        )
    usual = {(str(year), age): year for year in years for age in catch.ages.tolist()}
    return Sheet({str(year): str(year) for year in years}, age_labels(cohort), usual)
