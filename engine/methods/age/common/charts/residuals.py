"""Draws residuals by year and age."""

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import YEAR_AXIS, Axis, Bars, Bubbles, Chart, Layer, Points
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Fit, survey_residuals
from engine.text.message import _

AGE_AXIS = Axis(_("Age"), scale="whole")
COHORT_AXIS = Axis(_("Year of birth"), scale="whole")
_UNSEEN_BAR = 0.02


def bubble_chart(
    name: str,
    title: str,
    years: Ints,
    ages: Ints,
    residuals: Floats,
    group: str,
    table: str,
    rows: Ints,
) -> Chart:
    """`residuals` are ln(observed/fitted) by year and age, with NaN in the gaps."""
    year, age = np.nonzero(np.isfinite(residuals))
    bubbles = Bubbles(
        years[year], ages[age], residuals[year, age], _("Log residual"), table, rows[year]
    )
    caption = _(
        "A circle's area is the size of the misfit, and its colour says whether more or fewer "
        "fish were seen than fitted. Stripes of one colour along a year, an age or a diagonal are "
        "a pattern that the model misses."
    )
    return Chart(name, title, YEAR_AXIS, AGE_AXIS, (bubbles,), caption, group)


def mean_charts(
    name: str,
    years: Ints,
    ages: Ints,
    residuals: Floats,
    group: str,
    title: str = _("Mean catch residual"),
) -> list[Chart]:
    """The mean residual of each year, age and cohort. Any leading axis is pooled."""
    known = np.nonzero(np.isfinite(residuals))
    year, age = known[-2:]
    margins = (
        ("year", YEAR_AXIS, years[year]),
        ("age", AGE_AXIS, ages[age]),
        ("cohort", COHORT_AXIS, years[year] - ages[age]),
    )
    # One scale for all three, so that means of zero look like zero and not like rounding noise.
    means = [_means_by(keys, residuals[known]) for _name, _axis, keys in margins]
    reach = 1.1 * max(0.1, *(float(np.abs(values).max(initial=0)) for _keys, values in means))
    scale = Axis(_("Mean log residual"), low=-reach, high=reach)
    headings = {
        "year": _("{title} by year", title=title),
        "age": _("{title} by age", title=title),
        "cohort": _("{title} by cohort", title=title),
    }
    charts = []
    for (margin, axis, __), (keys, values) in zip(margins, means, strict=True):
        layer: Layer = Bars(keys, values)
        caption = _(
            "A long bar means that the fit is too low or too high for all the values in it."
        )
        if (np.abs(values) < _UNSEEN_BAR * reach).all():
            layer = Points(keys, values, _("Near zero, as the method makes them"), 0)
            caption = _("The method makes these means zero, so they test nothing.")
        heading = headings[margin]
        charts.append(Chart(f"{name}_by_{margin}", heading, axis, scale, (layer,), caption, group))
    return charts


def _means_by(keys: Ints, values: Floats) -> tuple[Ints, Floats]:
    distinct, position = np.unique(keys, return_inverse=True)
    return distinct, np.bincount(position, values) / np.bincount(position)


def survey_charts(data: CohortData, fit: Fit) -> list[Chart]:
    """Each survey's residuals, then their year, age and cohort means."""
    charts: list[Chart] = []
    at_age = []
    for survey, residuals in zip(data.surveys, survey_residuals(data, fit), strict=True):
        if not np.isfinite(residuals).any():
            continue
        name, title = (
            f"survey_residuals_{len(charts) + 1}",
            _("Residuals of {name}", name=survey.name),
        )
        group = "surveys"
        if survey.kind == "numbers":
            at_age.append(residuals)
            place = (group, "surveys", survey.rows)
            charts.append(bubble_chart(name, title, data.years, data.ages, residuals, *place))
        else:
            known = np.isfinite(residuals[:, 0])
            bars = Bars(
                data.years[known], residuals[known, 0], table="surveys", rows=survey.rows[known]
            )
            caption = _("Bars above zero are years in which the survey saw more than was fitted.")
            charts.append(
                Chart(name, title, YEAR_AXIS, Axis(_("Log residual")), (bars,), caption, group)
            )
    if at_age:
        pooled = np.stack(at_age)
        charts += mean_charts(
            "survey_residuals",
            data.years,
            data.ages,
            pooled,
            "survey-patterns",
            _("Mean survey residual"),
        )
    return charts
