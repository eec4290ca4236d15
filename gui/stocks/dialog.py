"""All the stocks in a folder: their table, and opening, updating and exporting them."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QDialog, QFileDialog, QProgressBar, QWidget

from engine.core.errors import Cancelled, InputError
from engine.core.result import Result
from engine.files.names import free_paths
from engine.management.stocks.glances import glances_in
from engine.management.stocks.overview import for_people, overview_of
from engine.management.stocks.writing import source_paths, update_all
from engine.project.glance import Glance
from engine.text.language import speaking, tr, translated
from engine.text.message import _
from engine.text.wording import quoted
from gui.error_dialog import show_crash
from gui.languages import report_language, report_language_box
from gui.projects.waiting import wait_for
from gui.results.tables import TablesView
from gui.stocks.asking import UpdateQuestion
from gui.tasks import TaskRunner
from gui.user_folder import preferences
from gui.widgets import STRETCH, button, column, label, row

_FOLDER_KEY = "stocks/folder"
_HINT = _("Click a stock's name to open it. Click elsewhere in its row to read its remark here.")


def last_folder() -> Path | None:
    name = str(preferences().value(_FOLDER_KEY, ""))
    return Path(name) if name and os.path.isdir(name) else None


def choose_folder(parent: QWidget, title: str, start: Path | None = None) -> Path | None:
    start = start or last_folder() or Path.home()
    name = QFileDialog.getExistingDirectory(parent, translated(title), str(start))
    return Path(name) if name else None


class StocksDialog(QDialog):
    """`unsaved` gives the open project's file if it has unsaved work, which no update may touch."""

    project_wanted, updated = Signal(object), Signal()

    def __init__(self, window: QWidget, folder: Path, unsaved: Callable[[], Path | None]) -> None:
        super().__init__(window)
        self.setWindowTitle(tr("All the stocks"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1280, 660)
        self._folder, self._unsaved = folder, unsaved
        self.glances: Mapping[Path, Glance] = {}
        self.overview = Result("")
        self.runner = TaskRunner(self)
        self.summary, self._place = label(role="summary", wrap=True), label(role="muted", wrap=True)
        self.remark = label(wrap=True)
        self.table = TablesView()
        view = self.table.view
        view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        view.clicked.connect(lambda index: None if index.column() else self._open(index))
        view.activated.connect(self._open)
        view.selectionModel().currentRowChanged.connect(self._show_remark)
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self.update_button = button(
            _("&Update all…"), self._update, tip=_("Read each stock's files again, and fit again")
        )
        self.export_button = button(_("&Export…"), self._export, tip=_("As Word, PDF and Excel"))
        others = (
            button(_("Another &folder…"), self._change_folder),
            button(_("Close"), self.reject),
        )
        for one in (self.update_button, self.export_button, self.table.copy_button, *others):
            one.setAutoDefault(False)
        self.language = report_language_box()
        exporting = row(self.language, self.export_button, spacing=2)
        buttons = row(others[0], self._bar, STRETCH, self.update_button, exporting, others[1])
        layout = column(self.summary, self._place, self.table, self.remark, buttons, margin=14)
        layout.setStretchFactor(self.table, 1)
        self.setLayout(layout)
        self.runner.progressed.connect(lambda share, __: self._bar.setValue(round(100 * share)))
        self.runner.succeeded.connect(self._show)
        self.runner.refused.connect(lambda error: self._show({}, str(error)))
        self.runner.crashed.connect(lambda error: show_crash(self, error))
        self.finished.connect(self.runner.cancel)
        self._read()

    def _read(self) -> None:
        preferences().setValue(_FOLDER_KEY, str(self._folder))
        self._place.setText(translated(str(self._folder)))
        self.runner.start(partial(glances_in, self._folder))
        self._show({}, _("Reading the projects…"))

    def _show(self, glances: Mapping[Path, Glance], instead: str = "") -> None:
        self.glances, self.overview = glances, overview_of(glances)
        self.summary.setText(translated(instead or self.overview.summary))
        self.table.set_tables(
            [replace(for_people(self.overview.tables[0]), caption=_HINT)] * bool(glances)
        )
        self.remark.setText("")
        self._bar.setVisible(self.runner.is_busy)
        for one in (self.update_button, self.export_button):
            one.setEnabled(bool(glances))
        self.table.view.setFocus()

    def _show_remark(self, index: QModelIndex) -> None:
        if index.isValid():
            self.remark.setText(translated(list(self.glances.values())[index.row()].remark))

    def _open(self, index: QModelIndex) -> None:
        if self.isVisible():
            path = list(self.glances)[index.row()]
            self.accept()
            self.project_wanted.emit(path)

    def _change_folder(self) -> None:
        if folder := choose_folder(self, _("The folder of projects"), self._folder):
            self._folder = folder
            self._read()

    def _update(self) -> None:
        unsaved = self._unsaved()
        paths = [one for one in self.glances if Path(os.path.abspath(one)) != unsaved]
        skipped = _("It is open with unsaved work, so it was not updated.")
        if not paths:
            self.remark.setText(translated(skipped))
            return
        try:
            sources = wait_for(self, _("Reading the projects…"), partial(source_paths, paths))
            question = UpdateQuestion(self, sources)
            if question.exec() != QDialog.DialogCode.Accepted:
                return
            allowed = sources if question.reads else None
            done = wait_for(self, _("Updating the stocks…"), partial(update_all, paths, allowed))
            self._show(
                {
                    path: done.get(path) or replace(one, remark=skipped)
                    for path, one in self.glances.items()
                }
            )
        except Cancelled:
            self._read()
        self.updated.emit()

    def _export(self) -> None:
        from gui.reports.stocks import KINDS, write_overview

        if (folder := choose_folder(self, _("Export to which folder?"), self._folder)) is None:
            return
        try:
            with speaking(report_language()):
                stem = tr("All the stocks {day}", day=date.today().isoformat())
                places = dict(zip(KINDS, free_paths(folder, stem, KINDS), strict=True))
                names = quoted(path.name for path in write_overview(self.overview, places))
            text = _("Wrote {names} in {folder}.", names=names, folder=folder)
        except InputError as error:
            text = str(error)
        self.remark.setText(translated(text))
