"""Writes a folder's projects: all of them brought up to date, or new ones from a split table."""

import shutil
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from engine.analysis.candidates import candidates
from engine.analysis.chain import Refit, brought_up_to_date
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.files.atomic import make_folder
from engine.files.names import file_stem, free_paths
from engine.files.tabular.source import plain_errors
from engine.management.advice.base_case import advice_basis
from engine.management.stocks.glances import FAILED, checked_glance, guarded
from engine.project.file import SUFFIX, file_stamp, open_project, read_glance, save_project
from engine.project.glance import Glance
from engine.project.project import Project
from engine.project.splitting import is_asked
from engine.project.updating.rereading import paths_in, reread
from engine.text.language import tr
from engine.text.message import _
from engine.text.wording import sentences

_UNCHANGED = _("The project was left as it was.")


def source_paths(paths: Sequence[Path], progress: Progress) -> list[str]:
    """What an update of these projects would read, to be shown before it does."""
    found: dict[str, None] = {}
    for path, part in progress.shared_by(paths, partials=False):
        with suppress(InputError):
            found |= dict.fromkeys(paths_in(open_project(path, part)))
    return list(found)


def update_all(
    paths: Sequence[Path], allowed: Collection[str] | None, progress: Progress
) -> dict[Path, Glance]:
    """Reads the `allowed` source files again, or with None reads none, and refits.

    Nobody sees a preview here, so a copy of each project is kept before it is changed.
    """
    name = tr("Before the update of {day}", day=date.today().isoformat())
    [copies] = free_paths(paths[0].parent, name)
    return {
        path: guarded(path, partial(_update, path, allowed, copies, part))
        for path, part in progress.shared_by(paths, partials=False)
    }


def save_new(projects: Sequence[Project], folder: Path, progress: Progress) -> None:
    """Fits each, and saves it under a name that no file has. Raises InputError."""
    make_folder(folder)
    for project, part in progress.shared_by(projects, partials=False):
        refit = Refit(project, {}) if is_asked(project) else brought_up_to_date(project, part)
        glance = checked_glance(refit.project, part.part(1, 1))
        if refit.failures:
            glance = replace(glance, grade=FAILED, remark=sentences(*refit.failures.values()))
        [path] = free_paths(folder, file_stem(project.name) or tr("Stock"), [SUFFIX])
        save_project(refit.project, path, glance=glance)


def _update(
    path: Path, allowed: Collection[str] | None, copies: Path, progress: Progress
) -> Glance:
    progress.report(0, path.stem)
    stamp = file_stamp(path)
    before = project = open_project(path, progress.part(0, 0.1))
    told: list[str] = []
    failures: list[str] = []
    if allowed is not None and not set(paths_in(project)) <= set(allowed):
        failures.append(_("It now names other files than those that were shown."))
    elif allowed is not None:
        update = reread(project, progress.part(0.1, 0.3))
        project = (
            update.project if update.project.files != project.files or update.changed else project
        )
        failures += [
            *update.failures,
            *(one.text for one in update.notes if one.level == "serious"),
        ]
        told += [update.summary] * bool(update.changed)
        told += [one.text for one in update.notes if one.level == "warning"]
    is_waiting = not project.latest and is_asked(project)
    refit = (
        Refit(project, {})
        if failures or is_waiting
        else brought_up_to_date(project, progress.part(0.3, 0.9))
    )
    if failures or _breaks_the_advice(refit):
        remark = sentences(*failures, *refit.failures.values(), _UNCHANGED)
        old = read_glance(path) or Glance(before.name)
        return Glance(
            before.name,
            old.method,
            old.title,
            old.last_year,
            grade=FAILED,
            adopted=old.adopted,
            remark=remark,
        )
    glance = checked_glance(refit.project, progress.part(0.9, 0.9))
    if refit.project is not before or read_glance(path) is None:
        with plain_errors(copies.name):
            make_folder(copies)
            shutil.copy2(path, copies / path.name)
        save_project(refit.project, path, progress.part(0.9, 1), stamp, glance)
    return replace(glance, remark=sentences(*told, *refit.failures.values(), glance.remark))


def _breaks_the_advice(refit: Refit) -> bool:
    """A second opinion may fail, if the base case and what feeds it do not."""
    project = refit.project
    if not refit.failures:
        return False
    basis = advice_basis(project, candidates(project))
    is_marked = basis is not None and basis.key == project.advice.get("basis")
    senders = {link.method for link in project.links}
    return not is_marked or basis is None or bool({basis.key, *senders} & set(refit.failures))
