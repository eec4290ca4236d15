"""Puts a state-space age fit's result together."""

from dataclasses import replace
from itertools import count

from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.methods.age.common.charts.stock import yearly_chart
from engine.methods.age.common.fit.history import trajectories
from engine.methods.age.common.fit.result import cohort_result
from engine.methods.age.common.tables import CHARTED
from engine.methods.age.state_space import tables
from engine.methods.age.state_space.charts.fleets import fleet_charts
from engine.methods.age.state_space.charts.stock import process_charts, stock_charts
from engine.methods.age.state_space.fit.findings import Findings
from engine.methods.age.state_space.fit.search import bounds_of, model_of, search
from engine.methods.age.state_space.model.equations import Model
from engine.methods.age.state_space.notes import notes
from engine.numerics.inference import Uncertainty
from engine.numerics.laplace import Laplace
from engine.numerics.quasi_newton import hessian
from engine.text.message import _

_INTERVAL_CAPTION = _(
    "The interval allows for errors in the data and in the stock's dynamics. It takes natural "
    "mortality and the settings as right."
)
_USUAL_STEPS = 8


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    model = model_of(inputs, settings)
    found = estimate(model, settings, progress)
    cohort = model.data.cohort
    result = cohort_result(
        cohort, found.fit, found.replicates, _INTERVAL_CAPTION, settings["seed"], found.yearly
    )
    summary, *others = result.tables
    survival_errors = found.row_errors[: len(cohort.ages)] * (cohort.ages > cohort.ages[0])
    result = replace(
        result,
        tables=(tables.with_errors(summary, found), *others),
        state=result.state and {**result.state, "survival_errors": survival_errors},
        likelihood_of=found.likelihood_of,
    )
    return result.with_automatic(
        first_year=str(cohort.years[0]), first_age=str(cohort.ages[0])
    ).extended(
        estimates=tables.estimates(found),
        tables=tables.tables(found),
        notes=notes(found, settings),
        charts=(*stock_charts(found), *fleet_charts(found), *process_charts(found)),
    )


def estimate(model: Model, settings: Settings, progress: Progress) -> Findings:
    steps = count()

    def watch(point: Laplace) -> None:
        done = next(steps)
        progress.report(0.5 * done / (done + _USUAL_STEPS), _("Searching for the best fit"))
        # The first steps are far from any answer.
        if done > 2:
            progress.show(lambda: _so_far(model, point))

    best = search(model, settings["start"], watch)
    free, rest = bounds_of(model).free(best), progress.part(0.5, 0.95)
    curvature = hessian(best, free, lambda done: rest.report(done, _("Working out the intervals")))
    return Findings(model, Uncertainty.of(best, curvature, free), free, settings["seed"])


def _so_far(model: Model, point: Laplace) -> Result:
    cohort = model.data.cohort
    yearly = trajectories(cohort, model.population(point.mode.states))
    charts = tuple(yearly_chart(cohort, name, yearly[name], "") for name in CHARTED)
    return Result(_("Looking for the values that fit best…"), charts=charts)
