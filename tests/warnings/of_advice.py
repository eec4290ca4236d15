"""Runs that diagnostics, comparison and advice warn of."""

from dataclasses import replace

import numpy as np

from engine.analysis.comparison import compare_runs
from engine.analysis.diagnostics import analyses_of
from engine.analysis.diagnostics.rivals import other_methods
from engine.analysis.diagnostics.variants import other_settings
from engine.core.errors import NoSolution
from engine.core.method import Rival
from engine.core.progress import Progress
from engine.core.result import Estimate, Result
from engine.management.advice.choice import advice_without_fit, catch_advice
from engine.management.committee import outlook_of
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.handovers import hand_over, link_notes
from engine.project.project import Project
from engine.project.runs import make_run, outdated_choices
from tests.engine.analysis import test_grade
from tests.engine.analysis.test_diagnostics import ZIGZAG, diagnosed, index
from tests.engine.analysis.toys import YEARS, candidate, path, stock
from tests.engine.management.test_advice import toy_advice
from tests.engine.management.test_catch_options import options
from tests.engine.methods.age.support import fitted, tables_of
from tests.engine.methods.catch_rates.support import logbook, table_of
from tests.engine.project.test_loans import notes_after
from tests.warnings.area import Area, once

STEADY = stock(
    1000,
    indices=(
        index("a", predicted=ZIGZAG * np.where(YEARS % 2, 1.01, 0.99)),
        index("b", predicted=ZIGZAG * np.where(YEARS % 2, 1.01, 0.99)),
    ),
)
DRIFTING = stock(1000, indices=(index("a"), index("b", observed=np.sort(ZIGZAG))))


def failed_checks():
    method = replace(get_method("production"), refit=test_grade.refused, variants=lambda *_: [])
    return analyses_of(method)[0].run({}, {}, Result("", stock=STEADY), Progress())


def beside_xsa(ratio):
    tables = tables_of()
    own = fitted(tables).stock
    own = replace(own, biomass=replace(own.biomass, value=ratio * own.biomass.value))
    rival = Rival("xsa", get_method("xsa").prepare(tables, {})[0], {"bootstrap": 0})
    with np.errstate(all="ignore"):
        return other_methods("Ours", own, [rival], Progress())


DIAGNOSTICS = Area(
    "analysis/diagnostics",
    once(diagnosed, STEADY, lambda _: STEADY),
    {
        "retrospective": once(diagnosed, stock(1000), lambda _: stock(1300)),
        "retrospective-unsteady": once(
            diagnosed, stock(1000), lambda one: stock(1400 if one.last_year % 2 else 650)
        ),
        "peel-failed": once(
            diagnosed,
            stock(1000),
            lambda one: "No optimum." if one.last_year == 2016 else stock(1000),
        ),
        "hindcast": once(
            diagnosed,
            STEADY,
            lambda _: replace(STEADY, indices=(index("a", predicted=4 * ZIGZAG),)),
        ),
        "other-settings": once(lambda: other_settings(STEADY, {"less shrinkage": stock(3000)})),
        "other-methods": once(beside_xsa, 0.3),
        "analysis-failed": once(failed_checks),
        "runs-test": once(diagnosed, DRIFTING, lambda _: DRIFTING),
        "leave-one-out": once(
            diagnosed, STEADY, lambda one: stock(500) if one.source == "b" else STEADY
        ),
    },
    {"other-methods": once(beside_xsa, 1.1)},
)


def reasons(**options):
    return once(lambda: test_grade.graded(**options).reasons)


GRADE = Area(
    "analysis/grade",
    reasons(),
    {
        **{code: reasons(**options) for code, (_, options) in test_grade.FAULTS.items()},
        "method-matters": once(
            lambda: test_grade.graded().beside(stock(1000), {"XSA": stock(2000)}).reasons
        ),
    },
)


def beside_a_sound_run(other, **fields):
    return once(compare_runs, [candidate("A", stock(1000)), candidate("B", other, **fields)])


COMPARISON = Area(
    "analysis/comparison",
    beside_a_sound_run(stock(1100)),
    {
        "methods-disagree": beside_a_sound_run(stock(2000)),
        "kinds-differ": beside_a_sound_run(stock(path(900, "Spawning biomass"))),
        "years-differ": beside_a_sound_run(replace(stock(1000), last_year=2018)),
        "no-advice": beside_a_sound_run(stock(1000), no_advice="It did not converge."),
    },
)


def toy_options(past=(80, 80), status=None, fields=None, **entries):
    history = replace(stock(status=status), catch=path(np.repeat(past, 10), "Catch"))
    return once(options, candidate("Toy", history, **(fields or {})), **entries)


def fitted_project(name, **changes):
    method = get_method(name)
    project = example_project(method, method.examples[0])
    run = make_run(method, project.snapshot(method))
    return replace(project, latest={name: replace(run, result=replace(run.result, **changes))})


MANAGEMENT = Area(
    "management",
    toy_options(),
    {
        "no-uncertainty": toy_options(fields={"state": {"starts": np.array([1500.0])}}),
        "above-msy": toy_options(fields={"estimates": (Estimate("MSY", "MSY", 20, "t"),)}),
        "above-record": toy_options((50, 50)),
        "large-rise": toy_options((90, 40)),
        "limit-risk": toy_options(status=(1, 1), risk=60),
        "no-msy": toy_options(danger="kobe"),
        "no-advice": once(lambda: outlook_of(fitted_project("xsa", no_advice="No.")).options),
    },
    {
        "no-advice": once(lambda: outlook_of(fitted_project("xsa")).options),
        "limit-risk": toy_options(status=(1, 1), risk=5),
    },
)


def ruled(*arguments, **entries):
    return once(lambda: toy_advice(*arguments, **entries).result)


def advice_of(name, change=lambda project: project, **changes):
    return once(lambda: catch_advice(change(fitted_project(name, **changes))).result)


def without_fit():
    project = fitted_project("index-rule")
    return advice_without_fit(project, get_method("production"), NoSolution("No optimum."))


ADVICE = Area(
    "management/advice",
    ruled(),
    {
        "advice-risky": ruled(np.linspace(400, 2000)),
        "intermediate-short": ruled(np.linspace(400, 4000), intermediate=900),
        "rule-off-scale": ruled(previous_advice=80_000),
        "rule-settings-unused": ruled(recruits=5),
        "rule-refused": advice_of(
            "index-rule", lambda one: replace(one, advice={"rule": {"risk": "x"}})
        ),
        "fit-again": advice_of("index-rule", lambda one: replace(one, tables={})),
        "no-fallback": advice_of(
            "two-step",
            lambda one: replace(one, settings={**one.settings, "index-rule": {"rule": "rfb"}}),
        ),
        "no-solution": once(lambda: without_fit().result),
        "no-estimate": once(lambda: without_fit().grade.reasons),
    },
)


def handed_over(handover, then_changed=False):
    method = get_method("standardize")
    project = Project(tables={"records": table_of(logbook())})
    run = make_run(method, project.snapshot(method))
    project = hand_over(
        replace(project, latest={method.name: run}), run, run.result.handovers[handover]
    )
    if then_changed:
        project = replace(project, settings={method.name: {"model": "gamma"}})
    return list(link_notes(project, get_method("production")))


def with_indices_used(*names):
    method = get_method("production")
    project = example_project(method, method.examples[0])
    run = make_run(method, replace(project.snapshot(method), settings={"bootstrap": 0}))
    return list(outdated_choices(method, replace(run, settings_used={"indices": names})))


PROJECT = Area(
    "project",
    once(handed_over, 0),
    {
        "sent-with-caution": once(handed_over, 1),
        "source-changed": once(handed_over, 0, then_changed=True),
        "columns-changed": once(with_indices_used, "catch"),
        "lender-changed": once(notes_after, window=7),
    },
    {
        "columns-changed": once(with_indices_used, "longline_cpue"),
        "lender-changed": once(notes_after),
    },
)


AREAS = [DIAGNOSTICS, GRADE, COMPARISON, MANAGEMENT, ADVICE, PROJECT]
