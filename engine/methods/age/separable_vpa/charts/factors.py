"""The charts of the fitted factors and of the catch residuals."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import YEAR_AXIS, Axis, Chart, Layer, Line, Points, Rule
from engine.core.result import INTERVAL_LABEL
from engine.core.stock import Trajectory
from engine.methods.age.common.charts.residuals import (
    AGE_AXIS,
    COHORT_AXIS,
    bubble_chart,
    mean_charts,
)
from engine.methods.age.separable_vpa.fit.estimation import Estimation
from engine.methods.age.separable_vpa.model.equations import Trials
from engine.methods.age.separable_vpa.model.layout import Layout
from engine.methods.common.yearly import band, estimate_layers
from engine.numerics.draws import interval_ends
from engine.text.message import _

EFFORT_AXIS = Axis(_("Effort factor f"), low=0)

SELECTIVITY_AXIS = Axis(_("Selectivity s"), low=0)


def factor_charts(found: Estimation, replicates: Trials | None) -> Iterator[Chart]:
    data, layout, unknowns = found.model.data, found.model.layout, found.best.unknowns[0]
    yield _selectivity_chart(found, replicates)
    effort = layout.effort(unknowns)
    ends = interval_ends(layout.effort(replicates.unknowns) if replicates else None)
    path = Trajectory("effort-factor", EFFORT_AXIS.title, "", data.years, effort, *ends)
    layers = estimate_layers(path, "catch", data.catch_rows)
    caption = _("How hard the stock was fished in each year. The last value is the terminal f.")
    yield Chart(
        "effort", _("Effort factors"), YEAR_AXIS, EFFORT_AXIS, (*layers,), caption, "factors"
    )
    if layout.generations:
        yield _generation_chart(found, replicates)


def residual_charts(found: Estimation) -> list[Chart]:
    data, group = found.model.data, "catch-residuals"
    residuals = np.where(found.model.layout.fitted, found.residuals, np.nan)
    grid = (data.years, data.ages[: data.true_ages], residuals, group)
    return [
        bubble_chart("residuals", _("Residuals of the catch"), *grid, "catch", data.catch_rows),
        *mean_charts("residuals", *grid),
    ]


def _selectivity_chart(found: Estimation, replicates: Trials | None) -> Chart:
    model, layers = found.model, list[Layer]()
    ages, fitted = model.data.ages[: model.data.true_ages], model.selectivity(found.best)[0]
    for period, years in enumerate(model.period_names):
        colour = len(fitted) - 1 - period
        if replicates:
            low, high = interval_ends(model.selectivity(replicates)[:, period])
            layers += band(ages, low, high, colour)
        layers.append(Line(ages, fitted[period], years, colour, markers=True))
    caption = _("How exposed each age is to the fishery. The factors sum to 1.")
    return Chart(
        "selectivity", _("Selectivity"), AGE_AXIS, SELECTIVITY_AXIS, (*layers,), caption, "factors"
    )


def _generation_chart(found: Estimation, replicates: Trials | None) -> Chart:
    data, layout = found.model.data, found.model.layout
    cohorts = np.unique(layout.cohort[layout.inner])
    born = cohorts + data.years[0] - data.ages[data.true_ages - 1]
    factors = _by_cohort(layout, found.best, cohorts)[0]
    low, high = (
        interval_ends(_by_cohort(layout, replicates, cohorts)) if replicates else (None, None)
    )
    label = (
        _("Estimate and {interval_label}", interval_label=INTERVAL_LABEL)
        if replicates
        else _("Estimate")
    )
    return Chart(
        "generation_factors",
        _("Generation factors"),
        COHORT_AXIS,
        Axis(_("Generation factor g"), low=0),
        (Rule("y", 1), Points(born, factors, label, 0, low=low, high=high)),
        _(
            "A year class above 1 was caught more readily than its ages and years explain. The "
            "short ones at both ends share one factor."
        ),
        "factors",
    )


def _by_cohort(layout: Layout, trials: Trials, cohorts: Ints) -> Floats:
    return np.exp(trials.unknowns[:, layout.first_generation + layout.cohort_group[cohorts]])
