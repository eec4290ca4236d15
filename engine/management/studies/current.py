"""Which studies a project wants, whether it has them, and how to make them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from engine.analysis.candidates import Candidate, candidates
from engine.core.errors import InputError, NoSolution
from engine.core.progress import Progress
from engine.core.result import Result
from engine.management.advice.base_case import advice_basis
from engine.management.advice.previous import previous_record
from engine.management.studies import explanation, spread
from engine.management.studies.changes import changes, changes_fingerprint
from engine.management.studies.sensitivities import (
    other_runs,
    sensitivities,
    sensitivities_fingerprint,
    ticked_variants,
)
from engine.management.studies.variants import are_wanted
from engine.project.project import Project, Study

SENSITIVITIES, CHANGES = spread.NAME, explanation.NAME


@dataclass(frozen=True)
class Wanted:
    """`result` is the project's, if that is current. `work` raises InputError or NoSolution."""

    name: str
    fingerprint: str
    result: Result | None
    work: Callable[[Progress], Result]

    def done(self, progress: Progress) -> Study:
        return Study(self.fingerprint, self.work(progress))


def wanted_studies(project: Project, found: Sequence[Candidate]) -> dict[str, Wanted]:
    """There are none while the base case is out of date, or a run awaits its checks.

    Until the variants are asked for, the sensitivities are those to the choice of run alone.
    """
    basis = advice_basis(project, found)
    if basis is None or basis.is_out_of_date or basis.grade.is_provisional:
        return {}
    wanted = {}

    def want(name: str, key: str, work: Callable[[Progress], Result]) -> None:
        held = project.studies.get(name)
        result = held.result if held and held.inputs_fingerprint == key else None
        wanted[name] = Wanted(name, key, result, work)

    if record := previous_record(project, basis):
        key = changes_fingerprint(project, basis)
        want(CHANGES, key, lambda progress: changes(project, basis, record, progress))
    variants = ticked_variants(project, basis) if are_wanted(project) else []
    others = other_runs(found, basis)
    if (variants or others) and not any(one.grade.is_provisional for one in others):
        key = sensitivities_fingerprint(project, basis, others, variants)
        want(
            SENSITIVITIES,
            key,
            lambda progress: sensitivities(project, basis, others, variants, progress),
        )
    return wanted


def with_studies(project: Project, progress: Progress) -> Project:
    """A study fails only where the advice itself does, and that says why."""
    due = [one for one in wanted_studies(project, candidates(project)).values() if not one.result]
    for one, part in progress.shared_by(due, partials=False):
        with suppress(InputError, NoSolution):
            project = replace(project, studies={**project.studies, one.name: one.done(part)})
    return project


def current_studies(project: Project) -> dict[str, Result]:
    wanted = wanted_studies(project, candidates(project))
    return {name: one.result for name, one in wanted.items() if one.result}
