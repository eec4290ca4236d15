"""Keeping, renaming, deleting and restoring runs, each as one step that can be undone."""

from dataclasses import replace
from itertools import count
from typing import Any

from engine.core.method import Method
from engine.core.settings import Settings
from engine.project.project import Project
from engine.project.runs import Run
from engine.text.language import tr
from engine.text.message import _
from gui.document import Document, Edit


def kept_runs(project: Project, method: Method) -> list[Run]:
    return [run for run in project.runs if run.inputs.method == method.name]


def free_name(project: Project, method: Method, wanted: str = "", run: Run | None = None) -> str:
    """The name wanted, or “Run 1”, numbered so that no other run of the method has it."""
    taken = {other.name for other in kept_runs(project, method) if not run or other.id != run.id}
    wanted = " ".join(wanted.split())
    if wanted and wanted not in taken:
        return wanted
    names = (f"{wanted} ({n + 1})" if wanted else tr("Run {number}", number=n) for n in count(1))
    return next(name for name in names if name not in taken)


def keep(document: Document, method: Method, run: Run, name: str) -> None:
    name = free_name(document.project, method, name)
    document.edit(_("Keep run"), runs=(*document.project.runs, replace(run, name=name)))


def rename(document: Document, method: Method, run: Run, name: str) -> None:
    project = document.project
    name = free_name(project, method, name, run) if name.strip() else run.name
    if name != run.name:
        runs = (replace(one, name=name) if one.id == run.id else one for one in project.runs)
        document.edit(_("Rename run"), runs=tuple(runs))


def delete(document: Document, run: Run) -> None:
    document.edit(
        _("Delete run"), runs=tuple(one for one in document.project.runs if one.id != run.id)
    )


def restore(document: Document, method: Method, run: Run) -> None:
    document.push(_Restore(document.project, method, run))


def _entries_to_restore(project: Project, method: Method, run: Run) -> Settings:
    """What the run borrowed is entered, unless the lender still gives the same."""
    lent = project.with_entries(method, run.inputs.settings).snapshot(method).borrowed
    return run.inputs.settings if lent == run.inputs.borrowed else run.inputs.entries


class _Restore(Edit):
    """Puts back a run's tables, settings and result at once, so that nothing is refitted.

    Results are outside the undo history, so only this method's is exchanged.
    """

    def __init__(self, project: Project, method: Method, run: Run) -> None:
        tables = dict(project.tables)
        now = project.snapshot(method).tables
        changed = [
            spec for spec in method.tables if now.get(spec.name) != run.inputs.tables.get(spec.name)
        ]
        for spec in changed:
            tables[spec.key] = run.inputs.tables.get(spec.name, spec.blank())
        fields = {
            "tables": tables,
            "settings": project.with_entries(
                method, _entries_to_restore(project, method, run)
            ).settings,
            # An older table's columns did not come from where the present ones did.
            "links": tuple(
                link for link in project.links if all(link.key != spec.key for spec in changed)
            ),
        }
        super().__init__(_("Restore run"), project, fields)
        self._method = method.name
        self._other_run: Run | None = run

    def apply(self, document: Document, fields: dict[str, Any]) -> None:
        latest = dict(document.project.latest)
        incoming, self._other_run = self._other_run, latest.pop(self._method, None)
        if incoming is not None:
            latest[self._method] = incoming
        document.apply({**fields, "latest": latest})
