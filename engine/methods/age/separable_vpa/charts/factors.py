"""The charts of the fitted factors and of the catch residuals."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import YEAR_AXIS, Axis, Band, Chart, Layer, Line, Points, Rule
from engine.core.result import INTERVAL_LABEL
from engine.methods.age.common.charts.residuals import (
    AGE_AXIS,
    COHORT_AXIS,
    bubble_chart,
    mean_charts,
)
from engine.methods.age.separable_vpa.fit.estimation import Estimation
from engine.methods.age.separable_vpa.model.equations import Trials
from engine.methods.age.separable_vpa.model.layout import Layout
from engine.methods.age.separable_vpa.tables import interval_of

EFFORT_AXIS = Axis("Effort factor f", low=0)

SELECTIVITY_AXIS = Axis("Selectivity s", low=0)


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
    low, high = interval_of(_by_cohort(layout, replicates, cohorts)) if replicates else (None, None)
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


def _band(x: Ints, draws: Floats) -> Band:
    low, high = interval_of(draws)
    return Band(x, low, high, INTERVAL_LABEL)
