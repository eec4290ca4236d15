"""Whether a project holds work that would be lost."""

from dataclasses import fields

from engine.analysis import diagnostics
from engine.methods import METHOD_NAMES, get_method
from engine.project.project import Project
from engine.project.runs import Run


def has_edits(project: Project, before: Project) -> bool:
    """Whether anything differs, apart from the latest results."""
    names = {field.name for field in fields(Project)} - {"latest", "runs", "studies"}
    return list(map(_work_in, project.runs)) != list(map(_work_in, before.runs)) or any(
        getattr(project, name) != getattr(before, name) for name in names
    )


def has_new_results(project: Project, before: Project) -> bool:
    """Whether a result is new that took time. A quick method's comes back by itself."""
    known = list(map(_work_in, before.latest.values()))
    return project.studies != before.studies or any(
        _work_in(run) not in known and _took_time(run) for run in project.latest.values()
    )


def _took_time(run: Run) -> bool:
    method = run.inputs.method
    return bool(_asked_for(run)) or method not in METHOD_NAMES or not get_method(method).quick


def _work_in(run: Run) -> tuple[str, str, set[str]]:
    return run.id, run.name, _asked_for(run)


def _asked_for(run: Run) -> set[str]:
    """The diagnostics come back by themselves."""
    return set(run.analyses) - {diagnostics.NAME}
