"""Standardises catch rates: from the checked tables to the result."""

import numpy as np

from engine.method import Inputs
from engine.methods.standardize import contributions
from engine.methods.standardize.charts import all_charts, index_chart
from engine.methods.standardize.confounding import find_confounding
from engine.methods.standardize.declaration import STANDARDS
from engine.methods.standardize.findings import Checks, Findings
from engine.methods.standardize.handovers import handovers
from engine.methods.standardize.model import Series, fit_model
from engine.methods.standardize.notes import all_notes
from engine.methods.standardize.records import prepare_records
from engine.methods.standardize.regularization import regularize
from engine.methods.standardize.stability import check_stability, scaled_to, without_penalty
from engine.methods.standardize.standards import choose_standards
from engine.methods.standardize.summary import estimates, summary
from engine.methods.standardize.tables import all_tables
from engine.methods.standardize.totals import read_totals
from engine.progress import Progress
from engine.result import Result
from engine.settings import Settings


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    found = find(inputs, settings, progress.part(0, 0.55))
    progress.show(lambda: Result(summary(found), charts=(index_chart(found),)))
    checks = _check(found, progress.part(0.55, 0.95))
    progress.report(0.95, "Drawing the charts")
    return Result(
        summary(found),
        estimates(found, checks),
        all_tables(found, checks),
        all_notes(found, checks),
        all_charts(found, checks, progress),
        no_advice="" if found.linked.all() else "The records cannot compare all the years.",
        handovers=handovers(found),
    )


def find(inputs: Inputs, settings: Settings, progress: Progress) -> Findings:
    progress.report(0, "Checking the records")
    records = prepare_records(inputs["records"], settings, progress.part(0, 0.25))
    design = records.sample.positive_design
    confounding = find_confounding(design)
    standards = choose_standards(design, confounding, settings["standards"], STANDARDS)
    regularization = regularize(
        records.sample, settings["regularization"], progress.part(0.25, 0.8)
    )
    progress.report(0.8, "Fitting the model")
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
