"""Other data or settings taken through the fit, the checks and the advice, as a user would."""

import json
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from engine.analysis import diagnostics
from engine.analysis.candidates import Candidate, latest_of
from engine.core.errors import NoSolution
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.settings import Settings, as_entered
from engine.management.advice.choice import advice_from, advice_without_fit
from engine.management.advice.previous import rule_of
from engine.management.advice.result import CatchAdvice
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.project.loans import outdated_by_others
from engine.project.project import Project
from engine.project.runs import Run, Snapshot, analyse, make_run
from engine.tables.table import Table, fingerprint
from engine.version import VERSION

_MOST_RUNS_HELD = 32
# By fingerprint, the oldest first. With these, a change of the rule needs no fit.
_runs: dict[str, Run] = {}
_turn = threading.Lock()


@dataclass(frozen=True)
class Assessed:
    """It has no run if the model found no solution, and the index rule stood in."""

    advice: CatchAdvice
    run: Run | None

    @property
    def usable_run(self) -> Run | None:
        return None if self.advice.grade.mark == "unusable" else self.run


def forget_runs() -> None:
    _runs.clear()


def holding(
    project: Project, method: Method, tables: Mapping[str, Table], entries: Settings, rule: Settings
) -> Project:
    """The project with these inputs, and with this rule whatever has been adopted."""
    keys = {spec.key for spec in method.tables}
    stored = {key: table for key, table in project.tables.items() if key not in keys}
    stored |= {method.table(name).key: table for name, table in tables.items()}
    advice = {**project.advice, "rule": rule}
    return replace(project, tables=stored, advice=advice, adopted=()).with_entries(
        method, as_entered(entries)
    )


def assess(
    project: Project, method: Method, rivals: Mapping[str, float], progress: Progress
) -> Assessed:
    """Raises InputError or NoSolution.

    `rivals` are the other methods' changes in a grade. They stand for the user's other runs, which
    are not fitted to the new data.
    """
    while due := [one for one in outdated_by_others(project) if _lends(one, method)]:
        run = _fitted(due[0], project.snapshot(due[0]), progress.part(0, 0))
        project = replace(project, latest={**project.latest, due[0].name: run})
    try:
        run = _fitted(method, project.snapshot(method), progress)
    except NoSolution as failure:
        return Assessed(advice_without_fit(project, method, failure), None)
    project = replace(project, latest={**project.latest, method.name: run})
    graded = latest_of(project, method)
    assert graded is not None
    if graded.grade.mark != "unusable":
        grade = replace(graded.grade, changes={**rivals, **graded.grade.changes})
        graded = replace(graded, grade=grade)
    return Assessed(advice_from(project, graded), run)


def advice_fingerprint(project: Project, basis: Candidate, others: Sequence[Candidate] = ()) -> str:
    """Changes with anything that the advice from these runs depends on."""
    runs = [
        (
            one.key,
            str(one.title),
            one.run.inputs.fingerprint,
            one.grade.mark,
            sorted(one.grade.changes),
        )
        for one in (basis, *others)
    ]
    entries = (dict(rule_of(project, basis)), dict(project.snapshot(INDEX_RULE).entries))
    return fingerprint(VERSION, runs, json.dumps(entries, sort_keys=True))


def _lends(lender: Method, method: Method) -> bool:
    return any(loan.lender == lender.name for loan in method.loans)


def _fitted(method: Method, inputs: Snapshot, progress: Progress) -> Run:
    """One at a time, so that a report and the window share the fits that both want."""
    while not _turn.acquire(timeout=0.05):
        progress.check()
    try:
        return _held_or_fitted(method, inputs, progress)
    finally:
        _turn.release()


def _held_or_fitted(method: Method, inputs: Snapshot, progress: Progress) -> Run:
    run = _runs.pop(inputs.fingerprint, None)
    if run is None or run.inputs.borrowed != inputs.borrowed:
        run = make_run(method, inputs, progress.part(0, 0.4))
        if diagnostics.are_due(method, run):
            checks = analyse(method, run, diagnostics.analyses_of(method)[0], progress.part(0.4, 1))
            run = replace(run, analyses={diagnostics.NAME: checks})
    _runs[inputs.fingerprint] = run
    for old in list(_runs)[:-_MOST_RUNS_HELD]:
        _runs.pop(old, None)
    return run
