"""Brings a project's runs up to date without a window, for a report."""

from dataclasses import replace

from engine.analysis import diagnostics
from engine.analysis.candidates import candidates
from engine.analysis.diagnostics import analyses_of
from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.progress import Progress
from engine.methods import all_methods
from engine.project.loans import lenders_first
from engine.project.project import Project
from engine.project.runs import Run, analyse, make_run
from engine.text.message import _
from engine.text.wording import labelled


def with_analyses(method: Method, run: Run, progress: Progress) -> Run:
    """Adds the diagnostics and the method's own analyses, where they have not been done."""
    done = dict(run.analyses)
    for analysis in analyses_of(method):
        is_due = analysis.name == diagnostics.NAME and diagnostics.are_due(method, run)
        if is_due or analysis.name not in done:
            done[analysis.name] = analyse(method, run, analysis, progress)
    return replace(run, analyses=done)


def refitted(project: Project, progress: Progress) -> Project:
    """Fits each method that has a result again or, if none has, each that has settings."""
    used = [
        method
        for method in lenders_first(all_methods())
        if method.name in (project.latest or project.settings)
        and project.advice.get("ticked", {}).get(method.name, True)
        and project.snapshot(method).tables
    ]
    if not used and not project.runs:
        raise InputError(_("No method has been used in this project. Open it, fit one, and save."))
    for method, part in progress.shared_by(used):
        if earlier := project.latest.get(method.name):
            project = project.remembering(method, earlier)
        try:
            run = make_run(method, project.snapshot(method), part.part(0, 0.5))
        except (InputError, NoSolution) as error:
            raise type(error)(labelled(method.title, str(error))) from error
        run = with_analyses(method, run, part.part(0.5, 1))
        project = replace(project, latest={**project.latest, method.name: run})
    return project


def with_diagnostics(project: Project, progress: Progress) -> Project:
    """Does the diagnostics that the ticked runs lack, and so settles their grades.

    A method's own analyses, which may take long, are left for the user to ask for.
    """
    waiting = [one for one in candidates(project) if one.is_used and one.awaits_diagnostics]
    for one, part in progress.shared_by(waiting, partials=False):
        checks = analyse(one.method, one.run, analyses_of(one.method)[0], part)
        project = project.with_analysis(one.run, diagnostics.NAME, checks)
    return project
