"""Asks for the stock's name and the user's comments, writes the report, and offers to open it."""

import logging
import os
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QStackedLayout,
    QWidget,
)

from engine.analysis import diagnostics
from engine.analysis.candidates import candidates
from engine.core.errors import InputError, NoSolution
from engine.files.names import file_stem, numbered, typed_folder
from engine.management.advice.base_case import can_advise
from engine.project.comments import are_old, present_comments
from engine.project.project import Project
from engine.report.subject import covered_runs, english_remark, stock_name
from engine.text.language import speaking, tr, translated
from engine.text.message import _
from engine.text.wording import listed, sentences
from gui.document import Document
from gui.error_dialog import show_crash
from gui.languages import report_language, report_language_box
from gui.reports.entries import ReportEntries
from gui.reports.job import ReportJob
from gui.reports.letterhead import LetterheadFields, saved_letterhead
from gui.reports.writer import PDF, PIECES, SHEET_PDF, SHEET_WORD, WORD, WORKBOOK
from gui.user_folder import preferences
from gui.widgets import STRETCH, button, column, holder, label, row

_KINDS = {
    SHEET_PDF: _("PD&F"),
    SHEET_WORD: _("W&ord"),
    PDF: _("&PDF"),
    WORD: _("&Word"),
    WORKBOOK: _("E&xcel workbook"),
    PIECES: _("CS&V and PNG files"),
}
_FOLDER_KEY = "reports/folder"
_ABOUT = _(
    "The advice sheet is two or three pages for the committee. The full report adds the method "
    "and the checks, for a reviewer."
)

_log = logging.getLogger(__name__)
_SHEETS = {SHEET_PDF: PDF, SHEET_WORD: WORD}


def make_report(window: QWidget, document: Document) -> "ReportDialog":
    dialog = ReportDialog(window, document)
    dialog.open()
    return dialog


class ReportDialog(QDialog):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.setWindowTitle(tr("Make the report"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(740, 470)
        self._document = document
        self._entries = ReportEntries(self, document)
        self._places: dict[str, Path] = {}
        self.written: list[Path] = []
        self._busy = False
        self._job = ReportJob(self)
        self._job.progressed.connect(self._show_progress)
        self._job.diagnosed.connect(self._keep_diagnostics)
        self._job.finished.connect(self._offer)
        self._job.failed.connect(self._explain)
        self._form = holder(self._fields())
        self.about = label(_ABOUT, "muted", wrap=True)
        self._step = label(role="muted")
        self.problem = label(role="error", wrap=True)
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self.write_button = button(_("Write the report"), self._write)
        self.cancel_button = button(_("Cancel"), self.reject)
        buttons = row(self._step, STRETCH, self.cancel_button, self.write_button)
        asking = column(
            self.about,
            self._form,
            self.problem,
            self._bar,
            buttons,
            margin=16,
        )
        self._pages = QStackedLayout(self)
        self._pages.addWidget(holder(asking))
        self.write_button.setDefault(True)
        self._set_busy(False)
        # A second press of Enter must not cancel what the first began.
        self.cancel_button.setAutoDefault(False)
        self._show_cover()
        document.changed.connect(self._show_cover)
        self.language.currentIndexChanged.connect(lambda: self._show_cover())

    def _show_cover(self) -> None:
        """Says which runs the report will have, or at once why there can be none."""
        if self._busy:
            return
        try:
            runs = covered_runs(self._document.project)
        except InputError as error:
            self._explain(error)
        else:
            self.problem.hide()
            names = listed((one.title for one in runs), most=6)
            cover = _("It covers {names}, as ticked in the Advice tab.", names=names)
            remark = english_remark(runs, report_language())
            self.about.setText(translated(sentences(_ABOUT, cover, remark)))
            for kind in _SHEETS:
                self.kinds[kind].setEnabled(any(map(can_advise, runs)))

    def _fields(self) -> QFormLayout:
        project = self._document.project
        self.name = QLineEdit(project.name, placeholderText=tr("Such as South Pacific albacore"))
        self.comments = QPlainTextEdit(tabChangesFocus=True)
        self.comments.setPlaceholderText(tr("Anything that the committee should know. Optional."))
        self.comments.setPlainText(translated(present_comments(project)))
        self.name.textChanged.connect(lambda text: self._entries.enter("name", text.strip()))
        self.comments.textChanged.connect(
            lambda: self._entries.enter("comments", self.comments.toPlainText())
        )
        self.folder = QLineEdit(str(_usual_folder()))
        self.folder.setAccessibleName(tr("Folder"))
        self.kinds = {kind: QCheckBox(translated(text)) for kind, text in _KINDS.items()}
        for kind, box in self.kinds.items():
            box.setChecked(kind != PIECES)
        self.annex = QCheckBox(tr("With the &annex: all figures, tables and data"))
        self.letterhead = LetterheadFields()
        self.letterhead.refused.connect(self._explain)
        form = QFormLayout()
        form.setContentsMargins(0, 6, 0, 6)
        form.setSpacing(9)
        form.addRow(tr("&Stock"), self.name)
        form.addRow(tr("A&uthor"), self.letterhead)
        form.addRow(tr("&Comments"), self.comments)
        if are_old(project):
            old = _(
                "The comments on the data to {year} are not printed.", year=project.comments_year
            )
            self.bring_back = button(
                _("Start from them"), partial(self.comments.setPlainText, project.comments), "link"
            )
            self.bring_back.setAutoDefault(False)
            form.addRow("", row(label(old, "muted"), self.bring_back, STRETCH))
        self.language = report_language_box()
        form.addRow(tr("Lan&guage"), self.language)
        form.addRow(tr("Folder"), row(self.folder, button(_("C&hoose…"), self._choose_folder)))
        for title, is_sheet in ((tr("Advice sheet"), True), (tr("Full report"), False)):
            boxes = [box for kind, box in self.kinds.items() if (kind in _SHEETS) == is_sheet]
            form.addRow(title, row(*boxes, STRETCH, spacing=16))
        form.addRow("", self.annex)
        return form

    def _choose_folder(self) -> None:
        if chosen := QFileDialog.getExistingDirectory(
            self, tr("Report's folder"), self.folder.text()
        ):
            self.folder.setText(str(Path(chosen)))

    def _write(self) -> None:
        self._entries.commit()
        kinds = [kind for kind, box in self.kinds.items() if box.isChecked() and box.isEnabled()]
        try:
            if not kinds:
                raise InputError(_("Tick at least one kind of file."))
            folder = typed_folder(self.folder.text())
        except InputError as error:
            self._explain(error)
            return
        project = self._document.project
        with speaking(language := report_language()):
            self._places = _new_places(folder, stock_name(project), kinds)
        self._set_busy(True)
        annex = self.annex.isChecked()
        self._job.start(project, self._places, saved_letterhead(), annex, language)

    def _set_busy(self, busy: bool) -> None:
        self._busy = busy
        self._form.setEnabled(not busy)
        self.write_button.setEnabled(not busy)
        self._bar.setVisible(busy)
        self.problem.hide()
        self._show_progress(0.0, _("Gathering the results") if busy else "")

    def _show_progress(self, fraction: float, text: str) -> None:
        self._bar.setValue(round(100 * fraction))
        self._step.setText(
            self.fontMetrics().elidedText(translated(text), Qt.TextElideMode.ElideRight, 320)
        )

    def _keep_diagnostics(self, diagnosed: Project) -> None:
        project = self._document.project
        lacking = {one.run.id for one in candidates(project) if one.awaits_diagnostics}
        for run in (*diagnosed.latest.values(), *diagnosed.runs):
            if run.id in lacking and diagnostics.NAME in run.analyses:
                self._document.add_analysis(run, diagnostics.NAME, run.analyses[diagnostics.NAME])
        if diagnosed.studies != project.studies:
            self._document.apply({"studies": diagnosed.studies})

    def _explain(self, error: Exception) -> None:
        self._set_busy(False)
        if isinstance(error, InputError | NoSolution):
            self.problem.setText(translated(str(error)))
            self.problem.show()
        else:
            _log.error("The report failed", exc_info=error)
            show_crash(self, error)

    def _offer(self, written: list[Path]) -> None:
        self._set_busy(False)
        self.written, paths = written, list(self._places.values())
        preferences().setValue(_FOLDER_KEY, str(paths[0].parent))
        self._unopened = label(role="error", wrap=True)
        self.open_buttons = [button(_("Open"), partial(self._open, path)) for path in paths]
        files = [
            holder(row(label(path.name, wrap=True), opener, margin=6), "card")
            for path, opener in zip(paths, self.open_buttons, strict=True)
        ]
        width = max(one.sizeHint().width() for one in self.open_buttons) + 20
        for opener in self.open_buttons:
            opener.setFixedWidth(width)
        show = button(_("Show the &folder"), partial(self._open, paths[0].parent))
        page = column(
            label(_("The report is ready"), "title"),
            label(_("It is in {folder}", folder=paths[0].parent), "muted", wrap=True),
            *files,
            self._unopened,
            STRETCH,
            row(show, STRETCH, button(_("Close"), self.accept)),
            margin=16,
        )
        self._pages.setCurrentIndex(self._pages.addWidget(holder(page)))
        self.open_buttons[0].setDefault(True)
        self.open_buttons[0].setFocus()

    def _open(self, path: Path) -> None:
        opened = QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
        self._unopened.setText(
            translated("" if opened else _("No program here could open “{path}”.", path=path.name))
        )

    def reject(self) -> None:
        """Stops the work if there is any, and otherwise closes. What was typed is kept."""
        if self._busy:
            self._job.cancel()
            self._set_busy(False)
        else:
            self._entries.commit()
            super().reject()


def _usual_folder() -> Path:
    last = Path(str(preferences().value(_FOLDER_KEY, "")))
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    known = (one for one in (last, Path(documents)) if one.is_absolute() and os.path.isdir(one))
    return next(known, Path.home())


def _new_places(folder: Path, name: str, kinds: list[str]) -> dict[str, Path]:
    """An earlier report is never replaced, since the user may have worked on it in Word."""
    stock, today = file_stem(translated(name)), date.today().isoformat()
    names = (
        tr("{stock} advice {day}", stock=stock, day=today),
        tr("{stock} report {day}", stock=stock, day=today),
    )
    stems = (numbered(one.strip()) for one in names)
    choices = (
        {
            kind: folder / (sheet + _SHEETS[kind] if kind in _SHEETS else report + kind)
            for kind in _KINDS
        }
        for sheet, report in zip(*stems, strict=True)
    )
    free = next(one for one in choices if not any(map(os.path.exists, one.values())))
    return {kind: free[kind] for kind in kinds}
