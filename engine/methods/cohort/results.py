"""The part of a result that is the same for every cohort method."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from engine import units
from engine.arrays import Floats
from engine.chart import YEAR_AXIS, Axis, Band, Bars, Chart, Heatmap, Layer, Line
from engine.methods.cohort.data import CohortData
from engine.methods.cohort.history import stock_of, total_catch, trajectories
from engine.methods.cohort.notes import stock_notes
from engine.methods.cohort.per_recruit import recent_years
from engine.methods.cohort.population import Fit, Population, predicted_indices, totals
from engine.methods.cohort.projection import projection_state
from engine.methods.cohort.recruitment import fit_recruitment
from engine.methods.cohort.reference_points import reference_points
from engine.methods.cohort.residuals import AGE_AXIS, bubble_chart, mean_charts
from engine.result import INTERVAL_LABEL, Estimate, Note, Result, ResultColumn, ResultTable
from engine.settings import SEED
from engine.stock import Trajectory
from engine.wording import amount, figure, percent, titled

_CHARTED = ("ssb", "fbar", "recruits")


def cohort_result(
    data: CohortData,
    fit: Fit,
    replicates: Population | None = None,
    interval_caption: str = "",
    seed: int = SEED.default,
) -> Result:
    """A whole result, to which a method adds its own parts with `extended`.

    It has the summary; the tables `summary`, `abundance` and `fishing_mortality`; the charts of
    the groups "Stock", "At age" and "Reference points"; the data's notes; the stock; and the state
    for `projection.project`. `replicates` has one leading axis, and gives the intervals;
    `interval_caption` is a sentence on what those cover. `seed` is for projections.
    """
    population = fit.population
    yearly = trajectories(data, population, replicates)
    catch = total_catch(data, population)
    recruitment = fit_recruitment(data, totals(data, population))
    points = reference_points(data, population, replicates, recruitment)
    named = {estimate.name: estimate.value for estimate in points.estimates}
    result = Result(
        summary=_summary(data, yearly, named.get("f_40")),
        estimates=tuple(_estimates(data, yearly)),
        tables=(
            _summary_table(data, yearly, catch, interval_caption),
            age_table(
                "abundance", "Numbers at age", data, population.numbers, unit=data.number_unit
            ),
            age_table("fishing_mortality", "Fishing mortality at age", data, population.fishing),
        ),
        notes=(*data.notes, *stock_notes(data, population, recruitment)),
        charts=(
            *(_yearly_chart(data, name, yearly[name], interval_caption) for name in _CHARTED),
            _catch_chart(data, yearly["biomass"], catch),
            *_age_charts(data, population),
        ),
        stock=replace(stock_of(data, fit, replicates), reference_points=tuple(named)),
    )
    if recruitment is None:
        result = replace(result, no_advice="There are too few year classes to project recruitment.")
    elif not len(recent_years(data, population)):
        result = replace(result, no_advice="No fish were caught at the ages of mean F.")
    else:
        state = projection_state(data, population, replicates, recruitment, seed)
        result = replace(result, state=state)
    return extended(result, points.estimates, points.tables, points.notes, points.charts)


def extended(
    result: Result,
    estimates: Iterable[Estimate] = (),
    tables: Iterable[ResultTable] = (),
    notes: Iterable[Note] = (),
    charts: Iterable[Chart] = (),
) -> Result:
    return replace(
        result,
        estimates=(*result.estimates, *estimates),
        tables=(*result.tables, *tables),
        notes=(*result.notes, *notes),
        charts=(*result.charts, *charts),
    )


def age_table(
    name: str, title: str, data: CohortData, values: Floats, unit: str = "", caption: str = ""
) -> ResultTable:
    """`values` is by year and age, and may stop short of the plus group."""
    by_age = zip(data.ages, data.age_labels, values.T, strict=False)
    return ResultTable(
        name,
        f"{title} ({unit})" if unit else title,
        (
            ResultColumn.of("year", "Year", data.years),
            *(ResultColumn.of(str(age), f"Age {label}", cells) for age, label, cells in by_age),
        ),
        caption,
    )


def survey_residuals(data: CohortData, fit: Fit) -> list[Floats]:
    """For each survey, ln(index/fitted index) by year and part."""
    pairs = zip(data.surveys, predicted_indices(data, fit), strict=True)
    return [np.log(survey.index / predicted) for survey, predicted in pairs]


def survey_charts(data: CohortData, fit: Fit) -> list[Chart]:
    """Each survey's residuals, four charts to a group, then their year, age and cohort means."""
    charts: list[Chart] = []
    at_age = []
    for survey, residuals in zip(data.surveys, survey_residuals(data, fit), strict=True):
        if not np.isfinite(residuals).any():
            continue
        name, title = f"survey_residuals_{len(charts) + 1}", f"Residuals of {survey.name}"
        group = "Surveys" if len(charts) < 4 else f"Surveys {len(charts) // 4 + 1}"
        if survey.kind == "numbers":
            at_age.append(residuals)
            place = (group, "surveys", survey.rows)
            charts.append(bubble_chart(name, title, data.years, data.ages, residuals, *place))
        else:
            known = np.isfinite(residuals[:, 0])
            bars = Bars(
                data.years[known], residuals[known, 0], table="surveys", rows=survey.rows[known]
            )
            caption = "Bars above zero are years in which the survey saw more than was fitted."
            charts.append(
                Chart(name, title, YEAR_AXIS, Axis("Log residual"), (bars,), caption, group)
            )
    if at_age:
        pooled = np.stack(at_age)
        charts += mean_charts(
            "survey_residuals", data.years, data.ages, pooled, "Survey patterns", "survey"
        )
    return charts


def _summary(data: CohortData, yearly: Mapping[str, Trajectory], f_40: float | None) -> str:
    ssb, fbar = yearly["ssb"], yearly["fbar"]
    first, last = data.fbar_ages
    ages = f"age {first}" if first == last else f"ages {first}–{last}"
    subject = {
        "Stock in numbers": "The number of fish",
        "Spawners in numbers": "The number of spawners",
    }.get(ssb.label, ssb.label)
    yardstick = f"an average of {figure(fbar.value.mean(), 2)}"
    if f_40 is not None:
        yardstick = f"the {figure(f_40, 2)} that would keep 40% of unfished spawning per recruit"
    return (
        f"{subject} in {data.years[-1]} was {amount(ssb.value[-1], ssb.unit)}, which is "
        f"{percent(ssb.value[-1] / ssb.value.mean())} of its average since {data.years[0]}. "
        f"Fishing mortality at {ages} was {figure(fbar.value[-1], 2)}, against {yardstick}."
    )


def _estimates(data: CohortData, yearly: Mapping[str, Trajectory]) -> Iterator[Estimate]:
    for name in (*_CHARTED, "biomass"):
        if name == "ssb" and not data.has_maturity:
            continue
        one = yearly[name]
        low, high = (np.nan if end is None else end[-1] for end in (one.low, one.high))
        is_headline = name != "biomass" or not data.has_maturity
        label = f"{one.label} in {data.years[-1]}"
        yield Estimate(name, label, one.value[-1], one.unit, low, high, headline=is_headline)


def _summary_table(
    data: CohortData, yearly: Mapping[str, Trajectory], catch: Floats, caption: str
) -> ResultTable:
    columns = [ResultColumn.of("year", "Year", data.years)]
    for name, one in yearly.items():
        if name == "ssb" and not data.has_maturity:
            continue
        columns.append(ResultColumn.of(name, one.label, one.value, one.unit))
        # Beside SSB and its interval, total biomass goes without one, to keep the table narrow.
        is_bare = name == "biomass" and data.has_maturity
        if one.low is not None and one.high is not None and not is_bare:
            columns.append(ResultColumn.of(f"{name}_q05", f"{one.label}, lower 5%", one.low))
            columns.append(ResultColumn.of(f"{name}_q95", f"{one.label}, upper 95%", one.high))
    columns.append(ResultColumn.of("catch", "Catch", catch, data.biomass_unit))
    return ResultTable("summary", "The stock by year", tuple(columns), caption)


def _yearly_chart(data: CohortData, name: str, one: Trajectory, interval_caption: str) -> Chart:
    layers: list[Layer] = []
    caption = ""
    if one.low is not None and one.high is not None:
        layers.append(Band(one.years, one.low, one.high, INTERVAL_LABEL))
        caption = interval_caption
    layers.append(Line(one.years, one.value, "Estimate", table="catch", rows=data.catch_rows))
    layers += comparison_lines(data, name)
    axis = Axis("Fishing mortality" if name == "fbar" else one.label, one.unit, low=0)
    return Chart(name, one.label, YEAR_AXIS, axis, tuple(layers), caption)


def comparison_lines(data: CohortData, name: str) -> list[Line]:
    """The line that the user gave for "ssb", "fbar" or "recruits" from another source, if any."""
    table = data.comparison
    if table is None or name not in table:
        return []
    names = [table.column("source").text(row) for row in range(len(table)) if "source" in table]
    label = next(filter(None, names), "Other source")
    own_unit = {"ssb": data.biomass_unit, "recruits": data.number_unit}.get(name)
    scale = units.factor(table.unit(name, own_unit), own_unit) if own_unit else 1.0
    if scale is None:
        label = titled(label, f"in {table.unit(name)}")
    values = table[name] * (scale or 1.0)
    return [Line(table.years, values, label, "ink", "dashed", table="comparison", rows=table.rows)]


def _catch_chart(data: CohortData, biomass: Trajectory, catch: Floats) -> Chart:
    return Chart(
        "biomass",
        f"{biomass.label} and catch",
        YEAR_AXIS,
        Axis("Weight" if data.has_weights else "Numbers", biomass.unit, low=0),
        (
            Bars(data.years, catch, "Catch", 1, table="catch", rows=data.catch_rows),
            Line(data.years, biomass.value, biomass.label),
        ),
        "The stock is that of all ages at the start of the year.",
    )


def _age_charts(data: CohortData, population: Population) -> list[Chart]:
    numbers, fishing = population.numbers, population.fishing
    strength = numbers / numbers.mean(axis=0)
    return [
        Chart(
            "fishing_at_age",
            "Fishing mortality at age",
            YEAR_AXIS,
            AGE_AXIS,
            (Heatmap(data.years, data.ages, fishing.T, "F (per year)", low=0),),
            "The yearly rate of death by fishing, for each year and age.",
            "At age",
        ),
        Chart(
            "numbers_at_age",
            "Numbers at age",
            YEAR_AXIS,
            AGE_AXIS,
            (Heatmap(data.years, data.ages, strength.T, "Times the age's mean", low=0),),
            "Each age is scaled to its own mean, so strong year classes show as diagonals.",
            "At age",
        ),
    ]
