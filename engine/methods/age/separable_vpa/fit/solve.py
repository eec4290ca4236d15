"""Puts a separable fit's result together."""

from dataclasses import replace

from engine.core.chart import Chart, Line
from engine.core.errors import NoSolution
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.methods.age.common.charts.residuals import survey_charts
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.data.loading import load
from engine.methods.age.common.fit.result import cohort_result
from engine.methods.age.common.model.population import Fit
from engine.methods.age.separable_vpa.charts.factors import factor_charts, residual_charts
from engine.methods.age.separable_vpa.charts.search import range_chart, search_charts
from engine.methods.age.separable_vpa.fit.bootstrap import bootstrap
from engine.methods.age.separable_vpa.fit.comparison import compare
from engine.methods.age.separable_vpa.fit.estimation import Estimation, estimate, on_coarse_grid
from engine.methods.age.separable_vpa.fit.search import Surface
from engine.methods.age.separable_vpa.model.equations import Model
from engine.methods.age.separable_vpa.notes import no_advice_reason, notes, refutation, size_span
from engine.methods.age.separable_vpa.tables import estimates, tables
from engine.methods.common.replicates import are_enough, failure_notes, too_few_notes
from engine.text.message import _

_INTERVAL_CAPTION = _(
    "The interval is from a bootstrap of the residuals. It takes the model, and any M or terminal "
    "f that is given, as right."
)


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    data = load(inputs, settings)
    found = estimate(data, settings, progress.part(0, 0.45), _searching)
    comparison = compare(found, settings, progress.part(0.45, 0.6, partials=False))
    # Refits to a flat loss would stay where they start, and give intervals far too narrow.
    asked = 0 if found.is_weak else settings["bootstrap"]
    replicates, populations, solved = None, None, 0
    if asked:
        drawn = bootstrap(found, asked, settings["seed"], progress.part(0.6, 1))
        solved = len(drawn[0])
        if are_enough(asked, solved):
            replicates, populations = drawn
    result = cohort_result(data, found.fit, populations, _INTERVAL_CAPTION, settings["seed"])
    if found.is_weak:
        result = _undetermined(result, found)
    search = search_charts(found.model, found.surface, found.best, found.close)
    shown = {chart.name for chart in result.charts}
    remarks = [*notes(found), *comparison.notes]
    no_advice = no_advice_reason(found) or result.no_advice
    if refuted := refutation(remarks):
        remarks.append(refuted)
        no_advice = _("The separable model misses the surveys' trend, and other methods disagree.")
    return replace(result, no_advice=no_advice).extended(
        estimates=estimates(found, replicates),
        tables=(*tables(found), comparison.table),
        notes=(
            *remarks,
            *too_few_notes(asked, "warning", "few-replicates"),
            *failure_notes(asked, solved),
        ),
        charts=(
            *(chart for chart in search if chart.name not in shown),
            *factor_charts(found, replicates),
            *comparison.charts,
            *residual_charts(found),
            *survey_charts(data, found.fit),
        ),
    )


def refit(data: CohortData, settings: Settings, result: Result, progress: Progress) -> Fit:
    """Keeps the full fit's shrinkage, so that only the data differ."""
    if settings["generations"]:
        settings = {
            **settings,
            "generation_shrinkage": result.estimate("generation_shrinkage").value,
        }
    found = estimate(data, on_coarse_grid(settings), progress)
    if found.is_searched and not found.model.surveys and not result.no_advice:
        raise NoSolution(
            _("No survey is left, and catches alone do not determine the stock's size.")
        )
    return found.fit


def _searching(model: Model, surface: Surface) -> Result:
    charts = search_charts(model, surface, surface.best, surface.trials[surface.close])
    return Result(_("Looking for the values that fit best…"), charts=tuple(charts))


def _undetermined(result: Result, found: Estimation) -> Result:
    """Leads with the range, where other results lead with the estimate."""
    data = found.model.data
    summary = _(
        "These data cannot say how large the stock is. {spawner_label} in {last_year} could be "
        "anything from {size_span}, and the figures here show just one such history.",
        spawner_label=data.spawner_label,
        last_year=data.years[-1],
        size_span=size_span(found),
    )
    first = replace(range_chart(data, found.best, found.close), group=result.charts[0].group)
    charts = (first, *map(_as_one_of_many, result.charts[1:]))
    return replace(result.in_doubt(summary, result.no_advice), charts=charts)


def _as_one_of_many(chart: Chart) -> Chart:
    layers = (
        replace(one, label=_("One of many fits"))
        if isinstance(one, Line) and one.role == "estimate"
        else one
        for one in chart.layers
    )
    return replace(chart, layers=tuple(layers))
