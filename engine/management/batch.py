"""From a method's data to its advice in one call, for the command line and for programs."""

from collections.abc import Sequence
from dataclasses import replace

from engine.analysis.batch import with_diagnostics
from engine.analysis.candidates import latest_of
from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.result import Note
from engine.management.advice.by_index import can_fall_back, index_inputs
from engine.management.advice.choice import advice_from, advice_without_fit
from engine.management.advice.result import CatchAdvice
from engine.management.advice.settings import parsed_rule
from engine.management.trials.settings import TEST_NAMES, is_test_wanted, only, parsed_test, without
from engine.management.trials.testing import rule_test
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.project.project import Project
from engine.project.runs import make_run
from engine.text.message import _
from engine.text.wording import sentences


def fit_and_advise(
    project: Project, method: Method, noticed: Sequence[Note], progress: Progress
) -> tuple[Project, CatchAdvice]:
    """Gives the project with its graded run. `noticed` are the reader's notes."""
    if method.operate is None and method.guide is None and not can_fall_back(method):
        raise InputError(
            _(
                "{method} does not estimate the stock or its trend, so it gives no catch advice. "
                "Use its index in another method.",
                method=method.name,
            )
        )
    project = _with_test_apart(project)
    try:
        run = make_run(method, project.snapshot(method), progress.part(0, 0.4))
    except NoSolution as failure:
        advice = advice_without_fit(project, method, failure)
        project = _with_index_rule(project, method, failure)
        return project, _tested(project, advice, noticed, progress)
    project = replace(
        project, latest={method.name: replace(run, result=run.result.with_notes(noticed))}
    )
    project = with_diagnostics(project, progress.part(0.4, 1))
    basis = latest_of(project, method)
    assert basis is not None
    advice = advice_from(project, basis)
    return project, _tested(
        project, advice, [one for one in noticed if one.level == "info"], progress
    )


def _with_test_apart(project: Project) -> Project:
    """The command line gives the test's settings among the rule's. Raises InputError."""
    given = project.advice.get("rule", {})
    rule, test = without(given, TEST_NAMES), only(given, TEST_NAMES)
    parsed_rule(rule, TEST_NAMES)
    if parsed_test(test)["stress"]:
        test["test"] = True
    return replace(
        project, advice={**project.advice, "rule": rule} | ({"test": test} if test else {})
    )


def _tested(
    project: Project, advice: CatchAdvice, notes: Sequence[Note], progress: Progress
) -> CatchAdvice:
    result = advice.result.with_notes(notes)
    if is_test_wanted(project.advice):
        test = rule_test(project, progress=progress.part(1, 1))
        for part in filter(None, (test.result, test.stress)):
            said = [Note("info", "rule-test", part.summary)] * bool(part.tables)
            fresh = [one for one in part.notes if one not in result.notes]
            result = result.extended(tables=part.tables).with_notes([*said, *fresh])
    return replace(advice, result=result)


def _with_index_rule(project: Project, method: Method, failure: NoSolution) -> Project:
    """A model with no solution leaves no run, so the report rests on that of the index rule."""
    inputs = index_inputs(method, project.snapshot(method), {})
    tables = {**project.tables, INDEX_RULE.tables[0].key: inputs.tables[INDEX_RULE.tables[0].name]}
    project = replace(
        project, tables=tables, settings={**project.settings, INDEX_RULE.name: inputs.settings}
    )
    run = make_run(INDEX_RULE, project.snapshot(INDEX_RULE))
    text = _(
        "The {method} method found no solution for these data, so the advice follows the trend of "
        "the index.",
        method=method.title,
    )
    result = run.result.with_notes([Note("info", "model-failed", sentences(text, str(failure)))])
    if method.is_short_lived:
        project = replace(
            project,
            advice={
                **project.advice,
                "rule": {"intermediate": "none", **project.advice.get("rule", {})},
            },
        )
    return replace(project, comments=text, latest={INDEX_RULE.name: replace(run, result=result)})
