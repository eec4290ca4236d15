"""Sums a project up, and reads the sums of a folder."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from engine.analysis.batch import with_diagnostics
from engine.analysis.candidates import candidates
from engine.core.errors import Cancelled, InputError, NoSolution
from engine.core.progress import Progress
from engine.files.tabular.source import plain_errors
from engine.management.advice.base_case import advice_basis
from engine.management.advice.choice import catch_advice
from engine.management.advice.previous import is_adopted
from engine.methods import METHOD_NAMES, get_method
from engine.project.file import SUFFIX, open_project, read_glance
from engine.project.glance import Glance
from engine.project.project import Project
from engine.tables import words
from engine.tables.dates import last_year_in
from engine.text.message import _
from engine.text.wording import sentences

FAILED = "failed"
_log = logging.getLogger(__name__)


def glance_of(project: Project) -> Glance | None:
    """None while the base case awaits its checks."""
    found = candidates(project)
    basis, record = advice_basis(project, found), next(reversed(project.adopted), None)
    glance = Glance(project.name, last_year=project.last_year)
    if record:
        catch = record.shown_catch
        glance = replace(glance, adopted=_("{catch} for {year}", catch=catch, year=record.year))
    if basis is None:
        if not (first := next((one for one in found if one.is_ticked), None)):
            return _unfitted(glance, project)
        remark = _("It has an index, but no method that gives advice.")
        return replace(glance, method=first.method.name, title=first.title, remark=remark)
    glance = replace(
        glance, method=basis.method.name, title=basis.title, last_year=basis.run.last_year
    )
    if basis.is_out_of_date or basis.rests_on_old_results:
        return replace(glance, remark=_("It is out of date: its data or settings have changed."))
    if basis.grade.is_provisional:
        return None
    advice = catch_advice(project, found)
    assert advice is not None
    glance = replace(glance, status=advice.status, grade=advice.grade.mark)
    if advice.catch is None:
        return replace(glance, remark=advice.result.no_advice or advice.result.summary)
    remark = ""
    if (
        record
        and record.last_year == basis.run.last_year
        and not is_adopted(project, basis, advice)
    ):
        remark = _("It has been changed since the advice was adopted.")
    return replace(
        glance,
        advice_method=advice.method,
        catch=float(advice.catch.value),
        unit=advice.catch.unit,
        year=advice.year,
        remark=sentences(
            _("The catch is from the index rule.") if advice.is_fallback else "", remark
        ),
    )


def glance_to_save(project: Project) -> Glance | None:
    """No fault in the advice may stand in the way of saving."""
    try:
        return glance_of(project)
    except Exception:
        _log.exception("The project could not be summed up")
        return None


def projects_in(folder: Path) -> list[Path]:
    """Raises InputError if there is none."""
    with plain_errors(str(folder)):
        paths = [one for one in folder.iterdir() if one.suffix.lower() == SUFFIX]
    if not (paths := [one for one in paths if one.name[0] not in ".~"]):
        raise InputError(_("The folder {folder} holds no Leadline project.", folder=folder))
    return sorted(paths)


def glances_in(folder: Path, progress: Progress) -> dict[Path, Glance]:
    """No file is changed, no source file is read, and nothing is fitted again.

    A project that was saved before its checks were made has them made, for this once.
    """
    found = [
        (path, guarded(path, partial(_read, path, part)))
        for path, part in progress.shared_by(projects_in(folder), partials=False)
    ]
    return dict(sorted(found, key=lambda pair: words.key(pair[1].name)))


def guarded(path: Path, work: Callable[[], Glance]) -> Glance:
    """One stock that fails stops no other."""
    try:
        glance = work()
    except Cancelled:
        raise
    except (InputError, NoSolution) as error:
        glance = Glance("", grade=FAILED, remark=str(error))
    except Exception:
        _log.exception("%s failed", path.name)
        remark = _("Leadline met a fault of its own in this project. Open it to see more.")
        glance = Glance("", grade=FAILED, remark=remark)
    return replace(glance, name=" ".join(glance.name.split()) or path.stem)


def checked_glance(project: Project, progress: Progress) -> Glance:
    glance = glance_of(project) or glance_of(with_diagnostics(project, progress))
    assert glance is not None
    return glance


def _unfitted(glance: Glance, project: Project) -> Glance:
    glance = replace(glance, remark=_("It has not been fitted. Open it to go on."))
    for method in (get_method(name) for name in project.settings if name in METHOD_NAMES):
        if table := project.tables.get(method.tables[0].key):
            last_year = last_year_in(table, "catch")
            return replace(glance, method=method.name, title=method.title, last_year=last_year)
    return glance


def _read(path: Path, progress: Progress) -> Glance:
    progress.report(0, path.stem)
    return read_glance(path) or checked_glance(
        open_project(path, progress.part(0, 0.2)), progress.part(0.2, 1)
    )
