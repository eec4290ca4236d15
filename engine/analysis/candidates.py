"""The runs on which advice could rest, and what stands in the way of each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from engine.analysis import diagnostics
from engine.analysis.grade import Grade, as_graded, grade_of
from engine.core.method import Method
from engine.core.result import Note, Result
from engine.methods import all_methods
from engine.project.handovers import link_notes
from engine.project.loans import loan_notes
from engine.project.project import Project
from engine.project.runs import Run, outdated_choices
from engine.text.message import _
from engine.text.wording import in_quotes, joined


@dataclass(frozen=True)
class Candidate:
    """`key` is the method's name for its latest run, and the run's id for one that was kept.

    A kept run may differ from the project in its settings, since that is why it was kept. It is out
    of date once the data have changed. `warnings` are all that advice from it must carry.
    """

    key: str
    title: str
    method: Method
    run: Run
    is_out_of_date: bool
    is_ticked: bool
    warnings: tuple[Note, ...]
    grade: Grade

    @property
    def is_used(self) -> bool:
        return self.is_ticked and not self.is_out_of_date

    @property
    def rests_on_old_results(self) -> bool:
        return any(note.code in ("source-changed", "lender-changed") for note in self.warnings)

    @property
    def can_project(self) -> bool:
        return self.method.operate is not None

    @property
    def awaits_diagnostics(self) -> bool:
        return diagnostics.are_due(self.method, self.run)

    @cached_property
    def result(self) -> Result:
        """The run's, as it may be shown."""
        return as_graded(self.run.result, self.grade) if self.method.is_graded else self.run.result

    @property
    def obstacle(self) -> str:
        """Why it can give no advice, if it cannot."""
        if self.is_out_of_date:
            return _("It is out of date: its data or settings have changed since. Fit it again.")
        return self.grade.why if self.grade.mark == "unusable" else ""


def candidates(project: Project, methods: Sequence[Method] | None = None) -> list[Candidate]:
    found: list[Candidate] = []
    ticked = project.advice.get("ticked", {})
    for method in methods or all_methods():
        for key, title, run, is_out_of_date in _runs_of(project, method):
            while title in (one.title for one in found):
                title += "′"
            is_ticked = ticked.get(key, key == method.name)
            outside = (
                *link_notes(project, method),
                *loan_notes(project, method, run.inputs),
                *outdated_choices(method, run),
            )
            grade, warnings = grade_of(method, run, outside), _warnings(run, outside)
            found.append(
                Candidate(key, title, method, run, is_out_of_date, is_ticked, warnings, grade)
            )
    return [_beside_rivals(one, found) for one in found]


def _runs_of(project: Project, method: Method) -> Iterator[tuple[str, str, Run, bool]]:
    if latest := project.latest.get(method.name):
        yield method.name, method.title, latest, not project.is_current(method, latest)
    for run in project.runs:
        if run.inputs.method == method.name:
            is_out_of_date = dict(run.inputs.tables) != project.snapshot(method).tables
            yield run.id, joined(" ", (method.title, in_quotes(run.name))), run, is_out_of_date


def _warnings(run: Run, outside: tuple[Note, ...]) -> tuple[Note, ...]:
    checks = run.analyses.get(diagnostics.NAME)
    notes = (*outside, *run.result.notes, *(checks.notes if checks else ()))
    return tuple(note for note in notes if note.level in ("serious", "warning"))


def latest_of(project: Project, method: Method) -> Candidate | None:
    """The method's latest run, graded as it is among all the project's."""
    alike = [
        one
        for one in all_methods()
        if one.name != method.name and one.tables[0].key == method.tables[0].key
    ]
    found = candidates(project, [method, *alike])
    return next((one for one in found if one.key == method.name), None)


def _beside_rivals(one: Candidate, found: list[Candidate]) -> Candidate:
    """A rival is another method's usable fit to the same data, if the user has it ticked.

    The regressions have no say, since their estimates are far less reliable.
    """
    rivals = {
        other.title: stock
        for other in found
        if other.is_used
        and other.can_project
        and not other.obstacle
        and other.method.name != one.method.name
        and other.method.tables[0].key == one.method.tables[0].key
        and (stock := other.run.result.stock)
    }
    if not rivals or one.is_out_of_date:
        return one
    return replace(one, grade=one.grade.beside(one.run.result.stock, rivals))
