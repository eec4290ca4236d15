"""The import dialog: reads in the background, previews, and asks what the file leaves open."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QProgressBar, QPushButton, QWidget

from engine.errors import InputError, Place
from engine.files.reading import Ambiguity
from engine.files.sources import open_source
from engine.files.tabular.planning import Entry
from engine.method import Method
from engine.project import Project
from engine.result import LEVELS, Note
from engine.table import Table
from engine.wording import counted, listed
from gui.error_dialog import show_crash
from gui.grid.block_view import BlockView
from gui.importing.choices import Choices
from gui.importing.preview import Preview, Request, prepare, with_answer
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

_MOST_ANSWERS = 4
_STEPS = 1000


class ImportDialog(QDialog):
    """Once it is accepted, `preview` has the method and the plan."""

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
        self.resize(980, 620)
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
        self._notes = NoteList()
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
        right = column(self._banner, self.caption, self._view, self._notes)
        right.setStretchFactor(self._view, 5)
        right.setStretchFactor(self._notes, 2)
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
        self.choices.tables.setEnabled(not self.runner.is_busy)
        self._bar.setVisible(self.runner.is_busy)
        self._status.setVisible(self.runner.is_busy)
        self.model.show_table(*((entry.adapted.table, entry.spec) if entry else (Table(),)))
        self._view.fit_columns()
        self.caption.setText(self._caption(entry) if entry else "")
        self.caption.setVisible(entry is not None)
        self._show_obstacle(preview.error, entries)
        notes = [replace(note, place=Place()) for note in self._all_notes()]
        self.notes = tuple(sorted(notes, key=lambda note: LEVELS.index(note.level)))
        self._notes.set_notes(self.notes)
        self._notes.setVisible(bool(self.notes))

    def _caption(self, entry: Entry) -> str:
        table = entry.adapted.table
        size = f"{counted(len(table), 'row')} and {counted(len(table.columns), 'column')}"
        return f"{entry.spec.title}: {size}"

    def _show_obstacle(self, error: InputError | None, entries: Sequence[Entry]) -> None:
        faults = [(entry, fault) for entry in entries for fault in entry.adapted.faults]
        lines = [f"{entry.spec.title}: {fault.cause}." for entry, fault in faults[:3]]
        if any(fault.column for _, fault in faults):
            lines.append("Choose the column at the left.")
        bare = [entry for entry in entries if not len(entry.found.table)]
        if bare:
            lines = [f"{bare[0].label} has headings, but no rows of data."]
        if error:
            lines = [error.question if isinstance(error, Ambiguity) else str(error)]
        self.message.setText("\n".join(lines))
        self._banner.setVisible(bool(lines))
        is_refused = bool(bare) or (error is not None and not isinstance(error, Ambiguity))
        restyle(self._banner, "level", "serious" if is_refused else "warning")
        self._offer_answers(error)
        can_import = bool(entries) and not bare and all(fault.lacks for _, fault in faults)
        self.import_button.setEnabled(can_import)
        self.import_button.setText("Import anyway" if can_import and faults else "Import")

    def _offer_answers(self, error: InputError | None) -> None:
        empty(self._answers)
        self.answer_buttons = []
        if not isinstance(error, Ambiguity) or len(error.answers) > _MOST_ANSWERS:
            return
        for value, text in error.answers:
            answered = with_answer(self.preview.request, error, value)
            made = button(no_mnemonic(text), partial(self.start, answered))
            made.setAutoDefault(False)
            self._answers.addWidget(made, alignment=Qt.AlignmentFlag.AlignLeft)
            self.answer_buttons.append(made)

    def _all_notes(self) -> Iterator[Note]:
        plan, method = self.preview.plan, self.preview.request.method
        if plan is None or method is None:
            return
        taken = {entry.spec.name for entry in plan.entries}
        filled = self._project.snapshot(method).tables
        titles = {spec.name: f"“{spec.title}”" for spec in method.tables if spec.name in filled}
        if replaced := [title for name, title in titles.items() if name in taken]:
            text = f"This replaces what the project has in {listed(replaced)}. Undo brings it back."
            yield Note("info", "replaces", text)
        if len(taken) > 1 and (kept := [one for name, one in titles.items() if name not in taken]):
            text = (
                f"The project keeps what it has in {listed(kept)}. If that is from another stock, "
                "clear it or start a new project."
            )
            yield Note("warning", "keeps", text)
        if plan.settings:
            settings = ((method.setting(name), value) for name, value in plan.settings.items())
            shown = [f"{one.label}: {one.describe(one.parse(value))}" for one, value in settings]
            yield Note("info", "sets", f"It also changes settings. {'; '.join(shown)}.")
        yield from plan.notes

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
