"""From a cohort method's tables and settings to checked arrays."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError, Place, Problem
from engine.core.method import Inputs
from engine.core.result import Note
from engine.core.settings import AUTO, Settings
from engine.methods.age.common.data import units
from engine.methods.age.common.data.arrays import (
    BIOLOGY,
    FEWEST_TRUE_AGES,
    FEWEST_YEARS,
    CohortData,
    Survey,
)
from engine.methods.age.common.data.forecasting import landed_part, later_rows
from engine.methods.age.common.data.grids import age_columns, aligned_grid, catch_grid
from engine.methods.age.common.data.plus_group import kept_ages, pooled_catch, pooled_means
from engine.methods.age.common.data.surveys import load_surveys
from engine.methods.age.common.settings import FBAR, NATURAL_MORTALITY, USUAL_MORTALITY
from engine.tables.checks import CheckedTable
from engine.tables.table import Table
from engine.text.message import _, plural
from engine.text.wording import spans

MOST_CELLS = 10_000
# Few stocks are first caught so old, and most fish are first caught at least so long, in cm.
_LIKELY_LENGTH = 10
_GRIDS = tuple(BIOLOGY)


def load(inputs: Inputs, settings: Settings, with_surveys: bool = True) -> CohortData:
    """Needs the settings `plus_group`, `fbar` and `natural_mortality`.

    With a word of the method's own for the last, such as "estimate", `mortality` is the table's
    if there is one and the usual rate if not, and is only a starting point.
    """
    table = inputs["catch"]
    all_ages, all_catch = catch_grid(table)
    years = table.years
    oldest_surveyed = (
        max(age_columns(inputs["surveys"]), default=None) if "surveys" in inputs else None
    )
    kept, plus_group = kept_ages(settings["plus_group"], all_ages, all_catch, oldest_surveyed)
    ages, catch = all_ages[:kept], pooled_catch(all_catch, kept)
    _check_size(table, catch, kept - plus_group)
    grids = {
        name: pooled_means(grid, all_catch, kept)
        for name, grid in _aligned(inputs, settings, all_ages, all_catch, kept).items()
    }
    notes = list(_assumption_notes(inputs, settings))
    if all_ages[0] >= _LIKELY_LENGTH:
        text = _(
            "The youngest age is {all_ages}. If the headings are lengths and not ages, this "
            "method cannot use them, and its result means nothing.",
            all_ages=all_ages[0],
        )
        notes.append(Note("warning", "ages-like-lengths", text, Place("catch")))
    if settings["plus_group"] == AUTO and kept < len(all_ages):
        text = _(
            "Ages {all_ages} are pooled into a plus group, since the oldest fish are too rarely "
            "caught to be followed. Check that another age gives a similar answer.",
            all_ages=spans(all_ages[kept - 1 :]),
        )
        notes.append(Note("info", "old-ages-pooled", text, Place(setting="plus_group")))
    surveys: tuple[Survey, ...] = ()
    if with_surveys and "surveys" in inputs:
        surveys, survey_notes = load_surveys(inputs["surveys"], years, ages, kept - plus_group)
        notes += survey_notes
    ones = np.ones_like(catch)
    catch_weight = grids.get("catch_weight", grids.get("stock_weight", ones))
    has_weights = "catch_weight" in grids or "stock_weight" in grids
    check_biomass_indices(inputs, surveys, has_weights)
    number_unit, weight_unit = units.table_unit(table), units.weight_unit(inputs)
    landed, discard_notes = landed_part(inputs, all_ages, all_catch, catch_weight)
    later = later_rows(inputs, grids, all_ages, all_catch, kept)
    for name, other in (_GRIDS[:2], _GRIDS[1::-1]):
        if name not in grids and other in later:
            later[name] = later[other]
    return CohortData(
        years=years,
        ages=ages,
        plus_group=plus_group,
        catch=catch,
        catch_weight=catch_weight,
        stock_weight=grids.get("stock_weight", catch_weight),
        maturity=grids.get("maturity", ones),
        mortality=_mortality(grids, settings["natural_mortality"]) * ones,
        f_before_spawning=grids.get("f_before_spawning", 0 * ones),
        m_before_spawning=grids.get("m_before_spawning", 0 * ones),
        fbar_ages=_fbar_ages(
            settings["fbar"], ages, (catch * catch_weight)[:, : kept - plus_group]
        ),
        catch_rows=table.rows,
        surveys=surveys,
        has_weights=has_weights,
        has_maturity="maturity" in grids,
        number_unit=number_unit,
        weight_unit=weight_unit,
        biomass_unit=units.biomass_unit(number_unit, weight_unit) if has_weights else number_unit,
        comparison=inputs.get("comparison"),
        later=later,
        landed_part=landed,
        notes=(*notes, *discard_notes),
    )


def _check_size(table: CheckedTable, catch: Floats, true_ages: int) -> None:
    if len(table) < FEWEST_YEARS:
        cause = plural(
            "too few years. It has {count:,} year in use, and this method needs at least "
            "{fewest_years}",
            "too few years. It has {count:,} years in use, and this method needs at least "
            "{fewest_years}",
            len(table),
            fewest_years=FEWEST_YEARS,
        )
    elif true_ages < FEWEST_TRUE_AGES:
        cause = plural(
            "too few ages. It has {count:,} age besides any plus group, and this method needs at "
            "least {fewest_true_ages}",
            "too few ages. It has {count:,} ages besides any plus group, and this method needs at "
            "least {fewest_true_ages}",
            true_ages,
            fewest_true_ages=FEWEST_TRUE_AGES,
        )
    elif catch.size > MOST_CELLS:
        cause = _(
            "its years times its ages make {catch_size:,} cells, and this method takes at most "
            "{most_cells:,}. Leave out the earliest years, or choose a younger plus group",
            catch_size=catch.size,
            most_cells=MOST_CELLS,
        )
    elif not (catch[:, :true_ages] > 0).any():
        cause = _("no catch is above zero")
    else:
        return
    raise InputError(table.problem(cause))


def _aligned(
    inputs: Inputs, settings: Settings, ages: Ints, catch: Floats, kept: int
) -> dict[str, Floats]:
    """Refuses with the problems of all the tables together."""
    grids: dict[str, Floats] = {}
    problems: list[Problem] = []
    for name in _GRIDS:
        is_overridden = name == "natural_mortality" and not isinstance(settings[name], str)
        if name in inputs and not is_overridden:
            # Where no fish were caught, none were weighed.
            may_lack = ~(catch > 0) if name == "catch_weight" else None
            try:
                grids[name] = aligned_grid(
                    inputs[name], inputs["catch"].years, ages, kept, may_lack
                )
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(problems)
    return grids


def _mortality(grids: Mapping[str, Floats], choice: str | float) -> Floats | float:
    if not isinstance(choice, str):
        return choice
    if choice == "table" and "natural_mortality" not in grids:
        raise NATURAL_MORTALITY.refusal(
            _("the table of natural mortality is empty. Fill it in, or give one rate here")
        )
    return grids.get("natural_mortality", USUAL_MORTALITY)


def _fbar_ages(choice: str | tuple[int, int], ages: Ints, landed: Floats) -> tuple[int, int]:
    if isinstance(choice, str):
        by_age = np.nansum(landed / np.nansum(landed, axis=1, keepdims=True).clip(1e-300), axis=0)
        first, last = np.searchsorted(np.cumsum(by_age), np.array([0.15, 0.9]) * by_age.sum())
        return int(ages[first]), int(ages[last])
    if choice[0] < ages[0] or choice[1] > ages[-1]:
        raise FBAR.refusal(
            _(
                "the ages in use are {ages}, so F cannot be averaged over {chosen}",
                ages=spans(ages),
                chosen=FBAR.describe(choice),
            )
        )
    return choice


def check_biomass_indices(inputs: Inputs, surveys: Iterable[Survey], has_weights: bool) -> None:
    for survey in surveys:
        if survey.kind != "numbers" and not has_weights:
            lacking = _("Stock weight")
        elif survey.kind == "ssb" and "maturity" not in inputs:
            lacking = _("Maturity")
        else:
            continue
        cause = _(
            "“{survey}” is an index of biomass, which needs the table “{lacking}”. Fill that in, "
            "or leave the survey's rows out",
            survey=survey.name,
            lacking=lacking,
        )
        raise InputError(inputs["surveys"].problem(cause, column=survey.kind))


def _assumption_notes(inputs: Inputs, settings: Settings) -> Iterator[Note]:
    weights = [name for name in _GRIDS[:2] if name in inputs]
    if not weights:
        text = _("There are no weights, so the stock and the catch are given in numbers of fish.")
        yield Note("info", "no-weights", text, Place("stock_weight"))
    elif len(weights) == 1:
        text = _(
            "{table} is used for both the catch and the stock.", table=inputs[weights[0]].spec.title
        )
        yield Note("info", "one-weight-table", text, Place(weights[0]))
    if weights and not (units.table_unit(inputs["catch"]) and units.weight_unit(inputs)):
        text = _(
            "The catch or the weights have no unit, so biomass is in the unit of one times the "
            "other. Thousands of fish and kg give tonnes."
        )
        yield Note("info", "no-units", text, Place("catch"))
    if "maturity" not in inputs:
        text = _(
            "There is no maturity, so results are for the whole stock and not for its spawners."
        )
        yield Note("info", "no-maturity", text, Place("maturity"))
    mortality = settings["natural_mortality"]
    if mortality == AUTO and "natural_mortality" not in inputs:
        text = _(
            "No natural mortality is given, so {usual_mortality} a year is assumed. A higher rate "
            "gives a larger stock and a lower F. Enter the rate that suits your fish.",
            usual_mortality=USUAL_MORTALITY,
        )
        yield Note("warning", "mortality-assumed", text, Place(setting="natural_mortality"))
    elif not isinstance(mortality, str) and "natural_mortality" in inputs:
        text = _("The table of natural mortality is not used, since the settings give one rate.")
        yield Note("info", "mortality-table-unused", text, Place(setting="natural_mortality"))


def index_series(inputs: Inputs, settings: Settings) -> Table:
    """The catch in weight, and each survey's numbers at age summed by their weights."""
    data = load(inputs, settings)
    columns = {"year": data.years, "catch": np.nansum(data.catch * data.catch_weight, axis=1)}
    for survey in data.surveys:
        values = survey.index * (data.stock_weight if survey.kind == "numbers" else 1)
        is_surveyed = np.isfinite(values).any(axis=1)
        name = survey.name if survey.name not in (*columns, "effort") else f"{survey.name}_index"
        columns[name] = np.where(is_surveyed, np.nansum(values, axis=1), np.nan)
    return Table.of(columns, {"catch": data.biomass_unit})
