"""Whether a project holds work that would be lost."""

from dataclasses import fields

from engine.methods import METHOD_NAMES, get_method
from engine.project.project import Project
from engine.project.runs import Run


def has_edits(project: Project, before: Project) -> bool:
    """Whether anything differs, apart from the latest results."""
    names = {field.name for field in fields(Project)} - {"latest", "runs"}
    # Runs hold arrays, which cannot be compared as a whole. Undo brings back the same objects.
    return list(map(id, project.runs)) != list(map(id, before.runs)) or any(
        getattr(project, name) != getattr(before, name) for name in names
    )


def has_new_results(project: Project, before: Project) -> bool:
    """Whether a result is new that took time. A quick method's comes back by itself."""
    return any(
        run is not before.latest.get(name) and _took_time(run)
        for name, run in project.latest.items()
    )


def _took_time(run: Run) -> bool:
    method = run.inputs.method
    return bool(run.analyses) or method not in METHOD_NAMES or not get_method(method).quick
