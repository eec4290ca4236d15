"""The import dialog: reads in the background, previews, and asks what the file leaves open."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QFileDialog, QProgressBar, QPushButton, QWidget

from engine.errors import InputError, Place
from engine.files.reading import Ambiguity
from engine.files.sources import open_source
from engine.files.tabular.merging import Leftovers, leftovers
from engine.files.tabular.planning import Entry
from engine.method import Method
from engine.project import Project
from engine.result import LEVELS, Note
from engine.table import Table
from engine.wording import counted, listed
from gui.error_dialog import show_crash
from gui.grid.block_view import BlockView
from gui.importing.choices import Choices
from gui.importing.preview import Preview, Request, prepare, with_answer, with_method
from gui.importing.remarks import afresh_offer, changes, obstacle
from gui.importing.table_preview import PreviewModel
from gui.results.notes import NoteList
from gui.tasks import TaskRunner
from gui.widgets import (
    STRETCH,
    button,
    column,
    empty,
    holder,
    label,
    no_mnemonic,
    restyle,
    row,
    scrolling,
)

_MOST_ANSWERS = 6
_LETTERS_IN_A_LINE = 80
_STEPS = 1000


class ImportDialog(QDialog):
    """Once it is accepted, `preview` has the method and the plan, and `afresh` the last choice."""

    def __init__(
        self,
        window: QWidget,
        project: Project,
        methods: Sequence[Method],
        request: Request,
        paths: Sequence[Path] = (),
    ) -> None:
        super().__init__(window)
        names = listed((path.name for path in paths), most=3)
        self.setWindowTitle(f"Import {names}" if paths else "Paste a table")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1040, 660)
        self._project, self._methods, self._path = project, methods, paths[0] if paths else None
        self.preview = Preview(request)
        self.runner = TaskRunner(self)
        self.choices = Choices(methods, request)
        self.model = PreviewModel()
        self._view = BlockView(self.model)
        self._view.setAccessibleName("Preview")
        self._view.setTabKeyNavigation(False)
        self.caption, self._status = label(role="heading", wrap=True), label(role="muted")
        self.message, self._answers = label(wrap=True), column()
        self.answer_buttons: list[QPushButton] = []
        self._banner = holder(column(self.message, self._answers, margin=10), "note")
        self._notes, self._notes_title = NoteList(), label("What was skipped or assumed", "heading")
        self.afresh = QCheckBox()
        self.afresh.clicked.connect(self._answer_afresh)
        self._afresh_answer: bool | None = None
        self.notes: tuple[Note, ...] = ()
        self._bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self.import_button = button("Import", self.accept)
        self._lay_out()
        self.choices.changed.connect(self.start)
        self.choices.turned.connect(
            lambda turned: self._show(replace(self.preview, request=turned))
        )
        self.runner.progressed.connect(self._show_progress)
        self.runner.succeeded.connect(self._show)
        self.runner.crashed.connect(self._show_crash)
        self.finished.connect(self.runner.cancel)
        self.start(request)
        self._view.setFocus()

    def start(self, request: Request) -> None:
        self.runner.start(partial(prepare, request, self._methods))
        self._show(Preview(request), keep_columns=True)
        self._show_progress(0, "Reading")

    def _lay_out(self) -> None:
        self.import_button.setDefault(True)
        folder = button("Open a &folder…", self._choose_folder, tip="For a set of files")
        folder.setVisible(self._path is not None)
        left = scrolling(self.choices)
        left.setFixedWidth(310)
        right = column(
            self._banner, self.caption, self._view, self._notes_title, self._notes, self.afresh
        )
        right.setStretchFactor(self._view, 5)
        right.setStretchFactor(self._notes, 3)
        self._bar.setFixedWidth(200)
        cancel = button("Cancel", self.reject)
        for other in (folder, cancel):
            other.setAutoDefault(False)
        buttons = row(folder, self._bar, self._status, STRETCH, self.import_button, cancel)
        self.setLayout(column(row(left, right, spacing=14), buttons, spacing=12, margin=14))

    def _show(self, preview: Preview, keep_columns: bool = False) -> None:
        self.preview = preview
        entries = preview.plan.entries if preview.plan else ()
        entry = next((one for one in entries if one.spec.name == preview.request.table), None)
        if not keep_columns:
            self.choices.show_request(preview.request, entry)
        # A choice made while the data are being read would be made on what they were before.
        self.choices.tables.setEnabled(not self.runner.is_busy)
        self._bar.setVisible(self.runner.is_busy)
        self._status.setVisible(self.runner.is_busy)
        self.model.show_table(*((entry.adapted.table, entry.spec) if entry else (Table(),)))
        self._view.fit_columns()
        self.caption.setText(self._caption(entry) if entry else "")
        self.caption.setVisible(entry is not None)
        self._show_obstacle()
        self._offer_fresh_start()
        self._show_notes()
        if self.answer_buttons and not self.import_button.isEnabled():
            self.answer_buttons[0].setFocus()

    def _caption(self, entry: Entry) -> str:
        table = entry.adapted.table
        size = f"{counted(len(table), 'row')} and {counted(len(table.columns), 'column')}"
        return f"{entry.spec.title}: {size}"

    def _show_obstacle(self) -> None:
        found = obstacle(self.preview)
        self.message.setText(found.text)
        self._banner.setVisible(bool(found.text))
        restyle(self._banner, "level", found.level)
        self._offer_answers()
        self.import_button.setEnabled(found.can_import)
        self.import_button.setText("Import anyway" if found.can_import and found.text else "Import")

    def _offer_fresh_start(self) -> None:
        plan, method = self.preview.plan, self.preview.request.method
        left = (
            leftovers(self._project, self._methods, method, plan)
            if plan and method
            else Leftovers()
        )
        self.afresh.setVisible(bool(left))
        self.afresh.setText(no_mnemonic(afresh_offer(left)))
        is_wanted = left.seem_foreign if self._afresh_answer is None else self._afresh_answer
        self.afresh.setChecked(bool(left) and is_wanted)

    def _answer_afresh(self, answer: bool) -> None:
        self._afresh_answer = answer
        self._show_notes()

    def _offer_answers(self) -> None:
        request, error, better = (
            self.preview.request,
            self.preview.error,
            self.preview.better_method,
        )
        offers = {}
        if isinstance(error, Ambiguity) and len(error.answers) <= _MOST_ANSWERS:
            offers = {text: with_answer(request, error, value) for value, text in error.answers}
        elif better:
            offers = {f"Import into “{better.title}” instead": with_method(request, better)}
        empty(self._answers)
        self.answer_buttons = []
        for text, answered in offers.items():
            made = button(no_mnemonic(text), partial(self.start, answered))
            made.setAutoDefault(False)
            self._answers.addWidget(made, alignment=Qt.AlignmentFlag.AlignLeft)
            self.answer_buttons.append(made)

    def _show_notes(self) -> None:
        plan, method = self.preview.plan, self.preview.request.method
        notes = []
        if plan and method:
            notes = [*plan.notes, *changes(self._project, method, plan, self.afresh.isChecked())]
        notes.sort(key=lambda note: LEVELS.index(note.level))
        self.notes = tuple(replace(note, place=Place()) for note in notes)
        self._notes.set_notes(self.notes)
        lines = sum(2 + len(note.text) // _LETTERS_IN_A_LINE for note in self.notes)
        self._notes.setMaximumHeight((lines + 1) * self.fontMetrics().lineSpacing())
        for part in (self._notes_title, self._notes):
            part.setVisible(bool(self.notes))

    def _show_progress(self, fraction: float, text: str) -> None:
        self._bar.setValue(int(fraction * _STEPS))
        self._status.setText(f"{text[:60]}…")

    def _show_crash(self, error: Exception) -> None:
        self._show(replace(self.preview, error=InputError("The data could not be read.")))
        show_crash(self, error)

    def _choose_folder(self) -> None:
        assert self._path is not None
        name = QFileDialog.getExistingDirectory(self, "Import a folder", str(self._path.parent))
        if name:
            self._path = Path(name)
            self.setWindowTitle(f"Import {self._path.name}")
            self.start(Request(partial(open_source, self._path), self.preview.request.method))
