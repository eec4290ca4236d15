"""Saves a table as CSV or xlsx, an age method's tables as a Lowestoft set, or SAM's settings."""

import re
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from engine.core.errors import InputError
from engine.core.method import Method
from engine.files import lowestoft, sam
from engine.files.export import save_table
from engine.files.names import refuse_reserved
from engine.project.project import Project
from engine.tables.spec import TableSpec
from engine.tables.table import Table
from engine.text.language import tr, translated
from engine.text.message import _, plural
from gui.clipboard import system_decimal
from gui.importing import prompts
from gui.projects.waiting import wait_for

CSV, XLSX = _("CSV file (*.csv)"), _("Excel workbook (*.xlsx)")
LOWESTOFT = _("All the tables, as a folder of Lowestoft files (*)")
SAM = _("The settings, for SAM (*.cfg)")

_SUFFIXES = {CSV: ".csv", XLSX: ".xlsx", SAM: ".cfg"}


def export(window: QWidget, project: Project, method: Method, spec: TableSpec) -> str:
    """Says what was written, or gives "" if the user withdrew."""
    table = project.tables.get(spec.key, Table())
    if table.is_empty:
        raise InputError(_("“{table}” is empty, so there is nothing to export.", table=spec.title))
    kinds = [CSV, XLSX, *([LOWESTOFT] if method.tables[0].by_age else [])]
    kinds += [SAM] * (method.name == sam.METHOD_NAME)
    suggestion = prompts.data_folder() / spec.name.replace("_", "-")
    filters = {translated(kind): kind for kind in kinds}
    name, chosen = QFileDialog.getSaveFileName(
        window, tr("Export {table}", table=spec.title), str(suggestion), ";;".join(filters)
    )
    if not name:
        return ""
    path, kind = Path(name), filters.get(chosen, CSV)
    prompts.remember_folder(path.parent)
    if kind == LOWESTOFT:
        return _export_set(window, project, method, path)
    if path.suffix.lower() not in (_SUFFIXES.get(one) for one in kinds if one != LOWESTOFT):
        path = path.with_name(path.name + _SUFFIXES.get(kind, ".csv"))
        # The file dialog asked about the name without its ending.
        if path.exists() and not _may_replace(
            window, _("“{path}” exists already.", path=path.name)
        ):
            return ""
    if path.suffix.lower() == _SUFFIXES[SAM] and SAM in kinds:
        inputs = project.snapshot(method)
        if remark := sam.write(path, inputs.tables, inputs.settings):
            prompts.tell(window, _("Export"), remark)
        return _("Exported the settings to {path}.", path=path)
    decimal = system_decimal()
    wait_for(
        window,
        _("Exporting…"),
        lambda progress: save_table(path, table, decimal, progress, spec.title),
    )
    if table.left_out:
        return _(
            "Exported {table} to {path}, with the rows that are left out of the fit.",
            table=spec.title,
            path=path,
        )
    return _("Exported {table} to {path}.", table=spec.title, path=path)


def _export_set(window: QWidget, project: Project, method: Method, path: Path) -> str:
    folder = path.with_name(re.sub(r"\.(csv|xlsx|dat|txt)$", "", path.name) or path.name)
    refuse_reserved(folder)
    holds_files = folder.is_dir() and any(folder.iterdir())
    warning = _(
        "The folder “{folder}” holds files. Those named as in the set will be lost.",
        folder=folder.name,
    )
    if holds_files and not _may_replace(window, warning):
        return ""
    tables = project.snapshot(method).tables
    written = lowestoft.write(tables, folder, project.name)
    if changes := lowestoft.changed_names(tables):
        prompts.tell(window, _("Export"), changes)
    return plural(
        "Exported {count:,} Lowestoft file to {folder}.",
        "Exported {count:,} Lowestoft files to {folder}.",
        len(written),
        folder=folder,
    )


def _may_replace(window: QWidget, warning: str) -> bool:
    return bool(prompts.choose(window, _("Export"), warning, {"replace": _("Replace")}))
