"""The charts of the index and of what shaped it."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Chart, Layer, Line, Points, Region, Rule
from engine.core.progress import Progress
from engine.methods.catch_rates.charts.checks import design_charts, residual_charts
from engine.methods.catch_rates.charts.terms import (
    commonest,
    coverage_charts,
    cut_short,
    effect_charts,
)
from engine.methods.catch_rates.data.totals import by_year
from engine.methods.catch_rates.fit.findings import Checks, Findings
from engine.methods.catch_rates.fit.stability import Stability
from engine.methods.catch_rates.model.equations import Series
from engine.methods.catch_rates.model.interactions import Interaction
from engine.methods.catch_rates.model.regression import GAMMA
from engine.methods.catch_rates.tables import describe_standards
from engine.methods.common.yearly import band
from engine.text.message import _
from engine.text.wording import sentences

_INDEX_AXIS = Axis(_("Index"), low=0)
_UNLINKED = _("Not comparable")
_MOST_TRENDS = 6


def all_charts(found: Findings, checks: Checks, progress: Progress) -> tuple[Chart, ...]:
    charts = [index_chart(found)]
    for more in (
        _first_charts(found, checks),
        effect_charts(found),
        coverage_charts(found),
        residual_charts(found),
        design_charts(found),
    ):
        for chart in more:
            progress.check()
            charts.append(chart)
    return tuple(charts)


def index_chart(found: Findings) -> Chart:
    nominal = Line(*_yearly(found, found.nominal), _("Nominal"), "muted", "dashed")
    caption = _(
        "The nominal index is catch divided by effort, with no allowance for how fishing changed."
    )
    if not found.linked.all():
        caption = _("The level of the shaded years is set by the penalty, not by the records.")
    layers = (*_series(found, found.index, _("Standardised")), nominal)
    return Chart("index", _("Abundance index"), YEAR_AXIS, _INDEX_AXIS, layers, caption, "index")


def _first_charts(found: Findings, checks: Checks) -> Iterator[Chart]:
    rates = Series(found.rates.values, found.rates.log_errors * found.widening)
    if found.has_effort:
        yield Chart(
            "effort",
            _("Standardised effort"),
            YEAR_AXIS,
            Axis(_("Effort"), found.effort_unit, low=0),
            _series(found, Series(found.effort, rates.log_errors), _("Effort")),
            _("The effort at the reference levels that would take the total catch.")
            if found.totals.is_given
            else _("The effort at the reference levels that would take the recorded catch."),
            "index",
        )
    yield Chart(
        "catch_rate",
        _("Standardised catch rate"),
        YEAR_AXIS,
        Axis(_("Catch rate"), found.rate_unit, low=0),
        _series(found, rates, _("Catch rate")),
        sentences(_("The mean catch per unit of effort."), describe_standards(found)),
        "index",
    )
    if checks.stability:
        yield _stability(found, checks.stability)
    if checks.influences:
        yield _steps(found, checks)
        yield _influence(found, checks)
    if interactions := found.free_model.interactions[found.free_model.amount]:
        yield _trends(found, interactions[0])
    if found.model.presence:
        yield _presence(found)


def _yearly(found: Findings, values: Floats) -> tuple[Floats, Floats]:
    """With a gap in each year that has records but no index. A biennial survey stays joined."""
    years = found.records.years
    return years.astype(float), by_year(years, found.years, values)


def _series(found: Findings, series: Series, label: str) -> tuple[Layer, ...]:
    """No line joins an unlinked year to the others."""
    trusted = found.comparable
    (years, low), (__, high) = (
        _yearly(found, np.where(trusted & np.isfinite(end), end, np.nan))
        for end in found.interval(series)
    )
    layers: list[Layer] = [*_shading(found)]
    layers += band(years, low, high)
    if trusted.any():
        layers.append(
            Line(*_yearly(found, np.where(trusted, series.values, np.nan)), label, markers=True)
        )
    if not trusted.all():
        layers.append(
            Points(found.years[~trusted], series.values[~trusted], _UNLINKED, "bad", "ring")
        )
    return tuple(layers)


def _shading(found: Findings) -> Iterator[Region]:
    unlinked = np.flatnonzero(~found.comparable)
    for run in np.split(unlinked, np.flatnonzero(np.diff(unlinked) > 1) + 1):
        if len(run):
            yield Region(found.years[run[0]] - 0.5, found.years[run[-1]] + 0.5, colour="bad")


def _stability(found: Findings, stability: Stability) -> Chart:
    years, last = found.years[:-1], found.years[-1]
    layers: list[Layer] = [
        Rule("y", 0, stroke="solid"),
        Line(years, 100 * stability.index_changes, _("Index"), markers=True),
    ]
    if np.isfinite(stability.rate_changes).any():
        layers.append(Line(years, 100 * stability.rate_changes, _("Catch rate"), 1, "dashed"))
    caption = _("Small shifts mean that one more year of records does not rewrite the past.")
    title = _("Stability: refitted without {last}", last=last)
    return Chart("stability", title, YEAR_AXIS, Axis(_("Shift"), "%"), (*layers,), caption, "index")


def _steps(found: Findings, checks: Checks) -> Chart:
    """Each term has the colour that it has in the chart of influence."""
    first, *others = checks.steps
    layers: list[Layer] = [*_shading(found)]
    layers.append(Line(*_yearly(found, first.index), _("Year alone"), "muted", "dashed"))
    for i, step in enumerate(others):
        is_last = step is others[-1]
        years, index = _yearly(found, step.index)
        layers.append(Line(years, index, f"+ {step.term}", i, markers=is_last, thin=not is_last))
    caption = _("The line with dots is the full model. A term matters where it moves the line.")
    title = _("Index as terms are added")
    return Chart("steps", title, YEAR_AXIS, _INDEX_AXIS, (*layers,), caption, "influence")


def _influence(found: Findings, checks: Checks) -> Chart:
    lines = [
        Line(*_yearly(found, values), name, i, markers=True)
        for i, (name, values) in enumerate(checks.influences.items())
    ]
    caption = (
        _(
            "Above 1, the year's mix of levels raised the raw rate of the records with a catch, "
            "and the index takes that out."
        )
        if found.model.presence
        else _(
            "Above 1, the year's mix of levels raised the raw catch rate, and the index takes "
            "that out."
        )
    )
    return Chart(
        "influence",
        _("Influence of each term"),
        YEAR_AXIS,
        Axis(_("Influence")),
        (*_shading(found), Rule("y", 1), *lines),
        caption,
        "influence",
    )


def _trends(found: Findings, interaction: Interaction) -> Chart:
    factor, departures = interaction.factor, interaction.departures
    if found.model.amount.family is not GAMMA:
        departures = np.expm1(departures)
    implied = found.index.values * (1 + departures)
    lines = [
        Line(*_yearly(found, implied[code]), factor.levels[code], i, markers=True, thin=True)
        for i, code in enumerate(commonest(factor, _MOST_TRENDS))
    ]
    return Chart(
        "trends",
        _("Index by {factor}", factor=factor.name),
        YEAR_AXIS,
        _INDEX_AXIS,
        (*_shading(found), *lines, Line(*_yearly(found, found.index.values), _("All"), "ink")),
        sentences(
            _(
                "The index that the records of each {factor} imply. The model takes them to agree.",
                factor=factor.name,
            ),
            cut_short(factor, _MOST_TRENDS),
        ),
        "influence",
    )


def _presence(found: Findings) -> Chart:
    sample = found.model.sample
    shares = 100 * sample.design.year.means(sample.caught * 1.0)
    return Chart(
        "presence",
        _("How often anything is caught"),
        YEAR_AXIS,
        Axis(_("Records with a catch"), "%", low=0),
        (Line(*_yearly(found, shares), _("Recorded"), markers=True),),
        _("The delta model's index follows both this and the size of the catches."),
        "influence",
    )
