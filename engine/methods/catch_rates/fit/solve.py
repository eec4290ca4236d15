"""Standardises catch rates: from the checked tables to the result."""

import numpy as np

from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.methods.catch_rates.charts.index import all_charts, index_chart
from engine.methods.catch_rates.data.records import prepare_records
from engine.methods.catch_rates.data.totals import read_totals
from engine.methods.catch_rates.fit import contributions
from engine.methods.catch_rates.fit.findings import Checks, Findings
from engine.methods.catch_rates.fit.handovers import handovers
from engine.methods.catch_rates.fit.regularization import regularize
from engine.methods.catch_rates.fit.stability import check_stability, scaled_to, without_penalty
from engine.methods.catch_rates.fit.standards import choose_standards
from engine.methods.catch_rates.fit.summary import estimates, summary
from engine.methods.catch_rates.model.confounding import find_confounding
from engine.methods.catch_rates.model.equations import Series, fit_model
from engine.methods.catch_rates.notes import all_notes
from engine.methods.catch_rates.settings import STANDARDS
from engine.methods.catch_rates.tables import all_tables
from engine.text.message import _


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    found = find(inputs, settings, progress.part(0, 0.55))
    progress.show(lambda: Result(summary(found), charts=(index_chart(found),)))
    checks = _check(found, progress.part(0.55, 0.95))
    progress.report(0.95, _("Drawing the charts"))
    return Result(
        summary(found),
        estimates(found, checks),
        all_tables(found, checks),
        all_notes(found, checks),
        all_charts(found, checks, progress),
        no_advice="" if found.linked.all() else _("The records cannot compare all the years."),
        handovers=handovers(found),
    )


def find(inputs: Inputs, settings: Settings, progress: Progress) -> Findings:
    progress.report(0, _("Checking the records"))
    records = prepare_records(inputs["records"], settings, progress.part(0, 0.25))
    design = records.sample.positive_design
    confounding = find_confounding(design)
    standards = choose_standards(design, confounding, settings["standards"], STANDARDS)
    regularization = regularize(
        records.sample, settings["regularization"], progress.part(0.25, 0.8)
    )
    progress.report(0.8, _("Fitting the model"))
    model = fit_model(records.sample, regularization.penalties, progress)
    free_model = without_penalty(model, regularization.penalties, progress)
    free, widening = free_model.index_with_errors(confounding.linked_years, progress)
    index = free.values if free_model is model else model.index(progress)
    # A penalty biases the index towards the raw trend, which its own errors would not show.
    shifts = index / scaled_to(index, np.where(confounding.linked_years, free.values, np.nan))
    return Findings(
        records,
        read_totals(inputs.get("totals"), records),
        confounding,
        regularization,
        standards,
        model,
        free_model,
        Series(index, np.hypot(free.log_errors, np.log(shifts))),
        shifts - 1,
        widening,
        *model.catch_rates(standards),
    )


def _check(found: Findings, progress: Progress) -> Checks:
    model, index, penalties = found.model, found.index.values, found.regularization.penalties
    analyse = contributions.analysis_of_variance
    return Checks(
        analyse(model.amount, progress.part(0, 0.2)),
        analyse(model.presence, progress.part(0.2, 0.5)) if model.presence else [],
        contributions.steps(model, index, penalties, progress.part(0.5, 0.8)),
        contributions.influences(model.amount),
        check_stability(
            model, index, found.linked, found.standards, penalties, progress.part(0.8, 1)
        ),
    )
