"""The import dialog: reads in the background, previews, and asks what the file leaves open."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QProgressBar,
    QPushButton,
    QWidget,
)

from engine.core.errors import InputError, Place
from engine.core.method import Method
from engine.core.result import LEVELS, Note
from engine.files.sources import open_source
from engine.files.tabular.planning import Entry
from engine.project.merging import Leftovers, leftovers
from engine.project.project import Project
from engine.tables.table import Table
from engine.text.language import tr, translated
from engine.text.message import _, plural
from engine.text.wording import labelled, listed
from gui.error_dialog import show_crash
from gui.grid.block_view import BlockView
from gui.importing.adding import AddingChoice
from gui.importing.choices import Choices
from gui.importing.preview import Preview, Request, prepare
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
_ROOM_FOR_ANSWERS, _ANSWER_GAP = 640, 8
_LETTERS_IN_A_LINE = 80
_STEPS = 1000


class ImportDialog(QDialog):
    """Once it is accepted, `preview` has the method and the plan, and `afresh` the last choice."""

    split_wanted = Signal()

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
        self.setWindowTitle(
            translated(_("Import {names}", names=names) if paths else _("Paste a table"))
        )
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1120, 680)
        self._project, self._methods, self._path = project, methods, paths[0] if paths else None
        request = replace(request, project=project)
        self.preview, self._asked_method = Preview(request), request.method
        self.runner = TaskRunner(self)
        self.choices = Choices(methods, request)
        self.model = PreviewModel()
        self._view = BlockView(self.model, shows_roles=True)
        self._view.setAccessibleName(tr("Preview"))
        self._view.setTabKeyNavigation(False)
        self.caption, self._status = label(role="heading", wrap=True), label(role="muted")
        self.message, self._answers = label(wrap=True), column()
        self.answer_buttons: list[QPushButton] = []
        self.answer_box: QComboBox | None = None
        tip = _(
            "Each is fitted and saved in a folder that you choose. This project is not changed."
        )
        self.split_button = button(
            _("Or make a project for each…"), self.split_wanted.emit, tip=tip
        )
        self.split_button.setAutoDefault(False)
        splitting = row(self.split_button, STRETCH)
        self._banner = holder(column(self.message, self._answers, splitting, margin=10), "note")
        self.adding = AddingChoice(self.preview)
        self.adding.changed.connect(self.start)
        self._notes, self._notes_title = NoteList(), label(role="heading")
        self.afresh = QCheckBox()
        self.afresh.clicked.connect(self._answer_afresh)
        self._afresh_answer: bool | None = None
        self.notes: tuple[Note, ...] = ()
        self._bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self.import_button = button(_("Import"), self.accept)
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
        if self._banner.isAncestorOf(self.focusWidget()):
            # The answers are about to go, and the keys must not fall to the choice of method.
            self._view.setFocus()
        self.runner.start(partial(prepare, request, self._methods))
        self._show(Preview(request), keep_columns=True)
        self._show_progress(0, _("Reading"))

    def accept(self) -> None:
        # A unit that is still being typed changes the plan, which must be made again first.
        if not self.choices.columns.commit() and self.preview.plan and not self.preview.error:
            super().accept()

    def _lay_out(self) -> None:
        self.import_button.setDefault(True)
        folder = button(_("Open a &folder…"), self._choose_folder, tip=_("For a set of files"))
        folder.setVisible(self._path is not None)
        left = scrolling(self.choices)
        left.setFixedWidth(370)
        right = column(
            self._banner,
            self.caption,
            self._view,
            self.adding,
            self._notes_title,
            self._notes,
            self.afresh,
        )
        right.setStretchFactor(self._view, 5)
        right.setStretchFactor(self._notes, 3)
        self._bar.setFixedWidth(200)
        cancel = button(_("Cancel"), self.reject)
        for other in (folder, cancel):
            other.setAutoDefault(False)
        buttons = row(folder, self._bar, self._status, STRETCH, self.import_button, cancel)
        self.setLayout(column(row(left, right, spacing=14), buttons, spacing=12, margin=14))

    def _show(self, preview: Preview, keep_columns: bool = False) -> None:
        self.preview = preview
        entries = preview.plan.entries if preview.plan else ()
        table = preview.request.table
        entry = next((one for one in entries if one.spec.name == table), None)
        if not keep_columns:
            self.choices.show_request(preview.request, entry, preview.columns.get(table, ()))
            self.adding.show_preview(preview)
        # A choice made while the data are being read would be made on what they were before.
        self.choices.tables.setEnabled(not self.runner.is_busy)
        self._bar.setVisible(self.runner.is_busy)
        self._status.setVisible(self.runner.is_busy)
        self.model.show_table(
            *((entry.adapted.table, entry.spec, preview.roles[table]) if entry else (Table(),))
        )
        self._view.fit_columns()
        has_only_settings = preview.plan is not None and not entries
        self._view.setHidden(has_only_settings)
        self._notes_title.setText(
            translated(
                _("The settings that change")
                if has_only_settings
                else _("What was skipped or assumed")
            )
        )
        self.caption.setText(translated(self._caption(entry) if entry else ""))
        self.caption.setVisible(entry is not None)
        self._show_obstacle()
        self._offer_fresh_start()
        self._show_notes()
        is_choosing = self.choices.isAncestorOf(self.focusWidget())
        first_answer = self.answer_box or next(iter(self.answer_buttons), None)
        if first_answer and not (self.import_button.isEnabled() or is_choosing):
            first_answer.setFocus()

    def _caption(self, entry: Entry) -> str:
        if addition := self.preview.additions.get(entry.spec.name):
            return labelled(entry.spec.title, addition.summary)
        table = entry.adapted.table
        size = _(
            "{rows} and {columns}",
            rows=plural("{count:,} row", "{count:,} rows", len(table)),
            columns=plural("{count:,} column", "{count:,} columns", len(table.columns)),
        )
        return labelled(entry.spec.title, size)

    def _show_obstacle(self) -> None:
        found = obstacle(self.preview)
        self.message.setText(translated(found.text))
        self._banner.setVisible(bool(found.text))
        restyle(self._banner, "level", found.level)
        self._offer_answers(found.answers)
        self.split_button.setVisible(bool(self.preview.stocks))
        self.import_button.setEnabled(found.can_import)
        self.import_button.setText(
            translated(_("Import anyway") if found.can_import and found.text else _("Import"))
        )

    def _offer_fresh_start(self) -> None:
        plan, method = self.preview.plan, self.preview.request.method
        left = (
            leftovers(self._project, self._methods, method, plan)
            if plan and method and not self.preview.adds
            else Leftovers()
        )
        self.afresh.setVisible(bool(left))
        self.afresh.setText(no_mnemonic(afresh_offer(left)))
        is_wanted = left.seem_foreign if self._afresh_answer is None else self._afresh_answer
        self.afresh.setChecked(bool(left) and is_wanted)

    def _answer_afresh(self, answer: bool) -> None:
        self._afresh_answer = answer
        self._show_notes()

    def _offer_answers(self, answers: Mapping[str, Request]) -> None:
        empty(self._answers)
        self.answer_buttons, self.answer_box = [], None
        if len(answers) > _MOST_ANSWERS:
            box = self.answer_box = QComboBox(placeholderText=tr("Choose…"), maxVisibleItems=18)
            box.setAccessibleName(tr("Answer"))
            box.addItems(list(map(translated, answers)))
            box.activated.connect(lambda place: self.start(list(answers.values())[place]))
            self._answers.addWidget(box, alignment=Qt.AlignmentFlag.AlignLeft)
            return
        lines: list[list[QPushButton]] = []
        room = 0
        for text, answered in answers.items():
            made = button(no_mnemonic(text), partial(self.start, answered))
            made.setAutoDefault(False)
            self.answer_buttons.append(made)
            if (width := made.sizeHint().width() + _ANSWER_GAP) > room:
                lines.append([])
                room = _ROOM_FOR_ANSWERS
            lines[-1].append(made)
            room -= width
        for line in lines:
            self._answers.addWidget(holder(row(*line, STRETCH, spacing=_ANSWER_GAP)))

    def _show_notes(self) -> None:
        plan, method = self.preview.plan, self.preview.request.method
        notes = []
        if plan and method:
            notes = [
                *self.preview.slips,
                *(note for one in self.preview.additions.values() for note in one.notes),
                *plan.notes,
            ]
            if not self.preview.adds:
                notes += changes(self._project, method, plan, self.afresh.isChecked())
        notes.sort(key=lambda note: LEVELS.index(note.level))
        self.notes = tuple(replace(note, place=Place()) for note in notes)
        self._notes.set_notes(self.notes)
        lines = sum(2 + len(note.text) // _LETTERS_IN_A_LINE for note in self.notes)
        height = (lines + 1) * self.fontMetrics().lineSpacing()
        self._notes.setMaximumHeight(self.maximumHeight() if self._view.isHidden() else height)
        for part in (self._notes_title, self._notes):
            part.setVisible(bool(self.notes))

    def _show_progress(self, fraction: float, text: str) -> None:
        self._bar.setValue(int(fraction * _STEPS))
        self._status.setText(translated(text)[:60] + "…")

    def _show_crash(self, error: Exception) -> None:
        self._show(replace(self.preview, error=InputError(_("The data could not be read."))))
        show_crash(self, error)

    def _choose_folder(self) -> None:
        assert self._path is not None
        name = QFileDialog.getExistingDirectory(self, tr("Import a folder"), str(self._path.parent))
        if name:
            self._path = Path(name)
            self.setWindowTitle(tr("Import {names}", names=self._path.name))
            self.start(
                Request(
                    partial(open_source, self._path),
                    self._asked_method,
                    project=self._project,
                )
            )
