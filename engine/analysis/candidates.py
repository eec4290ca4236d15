"""The runs on which advice could rest, and what stands in the way of each."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.analysis import diagnostics
from engine.core.method import Method
from engine.core.result import Note
from engine.methods import all_methods
from engine.project.handovers import link_notes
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

    @property
    def is_used(self) -> bool:
        return self.is_ticked and not self.is_out_of_date

    @property
    def can_project(self) -> bool:
        return self.method.project is not None

    @property
    def awaits_diagnostics(self) -> bool:
        return self.method.refit is not None and diagnostics.NAME not in self.run.analyses

    @property
    def obstacle(self) -> str:
        """Why it can give no advice, if it cannot."""
        if self.is_out_of_date:
            return _("It is out of date: its data or settings have changed since. Fit it again.")
        outdated = outdated_choices(self.method, self.run)
        return outdated[0].text if outdated else self.run.result.no_advice


def candidates(project: Project) -> list[Candidate]:
    found: list[Candidate] = []
    ticked = project.advice.get("ticked", {})
    for method in all_methods():
        for key, title, run, is_out_of_date in _runs_of(project, method):
            while title in (one.title for one in found):
                title += "′"
            is_ticked = ticked.get(key, key == method.name)
            warnings = _warnings(project, method, run)
            found.append(Candidate(key, title, method, run, is_out_of_date, is_ticked, warnings))
    return found


def _runs_of(project: Project, method: Method) -> Iterator[tuple[str, str, Run, bool]]:
    if latest := project.latest.get(method.name):
        yield method.name, method.title, latest, not project.is_current(method, latest)
    for run in project.runs:
        if run.inputs.method == method.name:
            is_out_of_date = dict(run.inputs.tables) != project.snapshot(method).tables
            yield run.id, joined(" ", (method.title, in_quotes(run.name))), run, is_out_of_date


def _warnings(project: Project, method: Method, run: Run) -> tuple[Note, ...]:
    checks = run.analyses.get(diagnostics.NAME)
    notes = (*link_notes(project, method), *run.result.notes, *(checks.notes if checks else ()))
    return tuple(note for note in notes if note.level in ("serious", "warning"))
