"""The estimates, tables and charts that are the separable model's own."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.arrays import Floats, Ints
from engine.chart import YEAR_AXIS, Axis, Band, Chart, Layer, Line, Points, Rule
from engine.methods.cohort.residuals import AGE_AXIS, COHORT_AXIS, bubble_chart, mean_charts
from engine.methods.cohort.results import age_table
from engine.methods.separable_vpa.estimation import Estimation
from engine.methods.separable_vpa.layout import Layout
from engine.methods.separable_vpa.model import Trials
from engine.result import (
    INTERVAL_LABEL,
    INTERVAL_QUANTILES,
    Estimate,
    ResultColumn,
    ResultTable,
)

EFFORT_AXIS = Axis("Effort factor f", low=0)
SELECTIVITY_AXIS = Axis("Selectivity s", low=0)


def estimates(found: Estimation, replicates: Trials | None) -> Iterator[Estimate]:
    data, layout = found.model.data, found.model.layout

    def parameter(name: str, label: str, unit: str, is_free: bool, part: str) -> Estimate:
        ends = _interval(getattr(replicates, part)) if replicates and is_free else ()
        value = getattr(found.best, part)[0]
        return Estimate(
            name, f"{label} ({'estimated' if is_free else 'given'})", value, unit, *ends
        )

    yield parameter("terminal_f", "Terminal f", "", found.estimates_f, "terminal_f")
    label = "Mean natural mortality" if np.ptp(data.mortality) else "Natural mortality"
    yield parameter("natural_mortality", label, "per year", found.estimates_mortality, "mortality")
    if found.estimates_oldest or found.best.oldest[0] != 1:
        label = "Oldest selectivity"
        yield parameter("oldest_selectivity", label, "", found.estimates_oldest, "oldest")
    if layout.change:
        year = float(data.years[layout.change])
        yield Estimate(
            "selectivity_change", "First year of the recent selectivity", year, whole=True
        )
    for name, word, size in zip(
        ("low", "high"), ("Smallest", "Largest"), found.size_range, strict=True
    ):
        label = f"{word} stock that fits in {data.years[-1]}"
        yield Estimate(f"size_{name}", label, size, data.biomass_unit, headline=found.is_weak)
    squares = found.residuals[layout.fitted] ** 2
    median = float(np.median(squares))
    yield Estimate("mean_square", "Mean squared log residual of the catch", squares.mean())
    yield Estimate("median_square", "Median squared log residual of the catch", median)
    if layout.generations:
        yield Estimate("generation_shrinkage", "Generation shrinkage", layout.shrinkage)


def tables(found: Estimation) -> Iterator[ResultTable]:
    data, layout, unknowns = found.model.data, found.model.layout, found.best.unknowns[0]
    yield _selectivity_table(found)
    yield ResultTable(
        "effort",
        "Effort factors",
        (
            ResultColumn.of("year", "Year", data.years),
            ResultColumn.of("effort", "Effort factor f", layout.effort(unknowns)),
        ),
        "The share of an age that is caught is f × s × the generation factor.",
    )
    caption = "A year class keeps one factor along its diagonal, except that its last catch has 1."
    factors = layout.generation_factors(unknowns)
    yield age_table("generation_factors", "Generation factors", data, factors, caption=caption)
    caption = "ln(catch / fitted catch). The last catch of each year class is fitted exactly."
    yield age_table("residuals", "Catch residuals", data, found.residuals, caption=caption)
    yield _sources_table(found)
    yield _surface_table(found)


def factor_charts(found: Estimation, replicates: Trials | None) -> Iterator[Chart]:
    data, layout, unknowns = found.model.data, found.model.layout, found.best.unknowns[0]
    yield _selectivity_chart(found, replicates)
    effort = layout.effort(unknowns)
    layers: list[Layer] = [
        Line(data.years, effort, "Estimate", table="catch", rows=data.catch_rows)
    ]
    if replicates:
        layers.insert(0, _band(data.years, layout.effort(replicates.unknowns)))
    caption = "How hard the stock was fished in each year. The last value is the terminal f."
    yield Chart("effort", "Effort factors", YEAR_AXIS, EFFORT_AXIS, (*layers,), caption, "Factors")
    if layout.generations:
        yield _generation_chart(found, replicates)


def residual_charts(found: Estimation) -> list[Chart]:
    data, group = found.model.data, "Catch residuals"
    residuals = np.where(found.model.layout.fitted, found.residuals, np.nan)
    grid = (data.years, data.ages[: data.true_ages], residuals, group)
    return [
        bubble_chart("residuals", "Residuals of the catch", *grid, "catch", data.catch_rows),
        *mean_charts("residuals", *grid),
    ]


def _selectivity_table(found: Estimation) -> ResultTable:
    model = found.model
    names = ("earlier_selectivity", "selectivity")[-len(model.period_names) :]
    periods = zip(names, model.period_names, model.selectivity(found.best)[0], strict=True)
    return ResultTable(
        "selectivity",
        "Selectivity",
        (
            ResultColumn.of("age", "Age", model.data.ages[: model.data.true_ages]),
            *(ResultColumn.of(name, f"Selectivity s, {years}", s) for name, years, s in periods),
        ),
        "The factors sum to 1. A plus group takes that of the oldest age here.",
    )


def _selectivity_chart(found: Estimation, replicates: Trials | None) -> Chart:
    model, layers = found.model, list[Layer]()
    ages, fitted = model.data.ages[: model.data.true_ages], model.selectivity(found.best)[0]
    for period, years in enumerate(model.period_names):
        colour = len(fitted) - 1 - period
        if replicates:
            band = _band(ages, model.selectivity(replicates)[:, period])
            layers.append(replace(band, colour=colour))
        layers.append(Line(ages, fitted[period], years, colour, markers=True))
    caption = "How exposed each age is to the fishery. The factors sum to 1."
    return Chart(
        "selectivity", "Selectivity", AGE_AXIS, SELECTIVITY_AXIS, (*layers,), caption, "Factors"
    )


def _generation_chart(found: Estimation, replicates: Trials | None) -> Chart:
    data, layout = found.model.data, found.model.layout
    cohorts = np.unique(layout.cohort[layout.inner])
    born = cohorts + data.years[0] - data.ages[data.true_ages - 1]
    factors = _by_cohort(layout, found.best, cohorts)[0]
    low, high = _interval(_by_cohort(layout, replicates, cohorts)) if replicates else (None, None)
    label = f"Estimate and {INTERVAL_LABEL}" if replicates else "Estimate"
    return Chart(
        "generation_factors",
        "Generation factors",
        COHORT_AXIS,
        Axis("Generation factor g", low=0),
        (Rule("y", 1), Points(born, factors, label, 0, low=low, high=high)),
        "A year class above 1 was caught more readily than its ages and years explain. The "
        "short ones at both ends share one factor.",
        "Factors",
    )


def _by_cohort(layout: Layout, trials: Trials, cohorts: Ints) -> Floats:
    return np.exp(trials.unknowns[:, layout.first_generation + layout.cohort_group[cohorts]])


def _sources_table(found: Estimation) -> ResultTable:
    model, data = found.model, found.model.data
    own = found.surface.trials[np.nanargmin(found.surface.trials.losses, axis=0)]
    size = f"{data.spawner_label} in {data.years[-1]} at its best"
    return ResultTable(
        "sources",
        "Data sources",
        (
            ResultColumn.of("source", "Source", model.sources),
            ResultColumn.of("values", "Values", model.counts),
            ResultColumn.of("loss", "Loss in this fit", np.exp(found.best.losses[0])),
            ResultColumn.of("terminal_f", "Best terminal f", own.terminal_f),
            ResultColumn.of("size", size, own.size[:, -1], data.biomass_unit),
        ),
        "What each source would choose on its own. A source with a flat profile chooses by chance.",
    )


def _surface_table(found: Estimation) -> ResultTable:
    data, surface = found.model.data, found.surface
    trials = surface.trials[surface.trials.solved]
    close = ["yes" if one else "no" for one in surface.close[surface.trials.solved]]
    size = f"{data.spawner_label} in {data.years[-1]}"
    return ResultTable(
        "loss",
        "Loss of each trial",
        (
            ResultColumn.of("natural_mortality", "Natural mortality", trials.mortality, "per year"),
            ResultColumn.of("terminal_f", "Terminal f", trials.terminal_f),
            ResultColumn.of("oldest_selectivity", "Oldest selectivity", trials.oldest),
            ResultColumn.of("loss", "Loss", np.exp(trials.total)),
            ResultColumn.of("size", size, trials.size[:, -1], data.biomass_unit),
            ResultColumn.of("close", "Fits about as well", close),
        ),
        "Values that have no solution are not listed.",
    )


def _interval(draws: Floats) -> Floats:
    return np.asarray(np.quantile(draws, INTERVAL_QUANTILES, axis=0))


def _band(x: Ints, draws: Floats) -> Band:
    low, high = _interval(draws)
    return Band(x, low, high, INTERVAL_LABEL)
