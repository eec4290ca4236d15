"""Shows the paths that the project names, reads them when asked, and previews what changes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QGridLayout, QProgressBar, QWidget

from engine.core.result import Note
from engine.project.project import Project
from engine.project.updating.addition import changes_table
from engine.project.updating.rereading import Update, name_in, paths_in, relocated, reread
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import listed
from gui.error_dialog import show_crash
from gui.importing import prompts
from gui.results.notes import NoteList
from gui.results.tables import TablesView
from gui.tasks import TaskRunner
from gui.widgets import STRETCH, button, column, empty, holder, label, row, scrolling

_ABOUT = _(
    "The project's data came from these files. Leadline reads them only when you ask. Your column "
    "roles, units, filter, merged spellings and edits are kept."
)
_NO_FILES = _(
    "The project remembers no file, since its data were typed, pasted, or imported by an earlier "
    "version. You can still add next year's file."
)
_HOW = _(
    "If the files have grown or have been corrected, read them. If next year's rows are in a file "
    "of their own, add it."
)
_ROW_HEIGHT, _MOST_ROWS = 30, 6


class UpdateDialog(QDialog):
    """Once it is accepted, `found` has the project with the files' changes."""

    def __init__(self, window: QWidget, project: Project, add_file: Callable[[], None]) -> None:
        super().__init__(window)
        self.setWindowTitle(tr("Update from files"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(920, 520)
        self._project, self._add_file = project, add_file
        self.found: Update | None = None
        self.runner = TaskRunner(self)
        self._about, self._paths = label(role="muted", wrap=True), QGridLayout()
        self._area = scrolling(holder(column(self._paths, STRETCH)))
        self.summary = label(role="heading", wrap=True)
        self.changes, self.notes = TablesView(), NoteList()
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self.add_button = button(
            _("&Add a new file…"), self._add, tip=_("For next year's rows in a file of their own")
        )
        self.read_button = button(_("&Read these files"), self._read)
        self.apply_button = button(_("&Update and fit again"), self.accept)
        buttons = row(
            self.add_button,
            self._bar,
            STRETCH,
            self.read_button,
            self.apply_button,
            button(_("Cancel"), self.reject),
        )
        layout = column(
            self._about,
            self._area,
            self.summary,
            self.notes,
            self.changes,
            STRETCH,
            buttons,
            margin=14,
        )
        for part in (self.notes, self.changes):
            layout.setStretchFactor(part, 100)
        self.setLayout(layout)
        self.runner.progressed.connect(lambda share, __: self._bar.setValue(round(100 * share)))
        self.runner.succeeded.connect(self._show)
        self.runner.crashed.connect(self._show_crash)
        self.finished.connect(self.runner.cancel)
        self._list_paths()

    def move_path(self, path: str, new: str) -> None:
        """With "" the file is forgotten."""
        self.runner.cancel()
        self._project = relocated(self._project, {path: new})
        self._list_paths()

    def _list_paths(self) -> None:
        paths = paths_in(self._project)
        self._about.setText(translated(_ABOUT if paths else _NO_FILES))
        empty(self._paths)
        self._paths.setColumnStretch(1, 1)
        for line, (path, titles) in enumerate(paths.items()):
            tip = _("Do not read this file again. Its rows stay in the project.")
            parts = (
                label(listed(titles, 1), "heading"),
                label(path, wrap=True),
                button(
                    _("Change…"),
                    partial(self._choose, path),
                    "link",
                    _("Say where it is now, or choose a newer copy"),
                ),
                button(_("Forget"), partial(self.move_path, path, ""), "link", tip),
            )
            for place, part in enumerate(parts):
                self._paths.addWidget(part, line, place)
        self._area.setFixedHeight(_ROW_HEIGHT * min(len(paths), _MOST_ROWS) + 8)
        self._show(None)

    def _choose(self, path: str) -> None:
        title, folder = tr("Where is “{name}” now?", name=name_in(path)), str(prompts.data_folder())
        if self._is_folder(path):
            new = QFileDialog.getExistingDirectory(self, title, folder)
        else:
            new, __ = QFileDialog.getOpenFileName(self, title, folder)
        if new:
            self.move_path(path, new)

    def _is_folder(self, path: str) -> bool:
        return "." not in name_in(path)

    def _add(self) -> None:
        self.reject()
        self._add_file()

    def _read(self) -> None:
        self.runner.start(partial(reread, self._project))
        self._show(None)

    def _show(self, found: Update | None) -> None:
        self.found = found
        notes = (
            [Note("serious", "not-read", one) for one in found.failures] + [*found.notes]
            if found
            else []
        )
        table = changes_table(found.changed if found else ())
        self.summary.setText(
            translated(found.summary if found else "" if self.runner.is_busy else _HOW)
        )
        self.notes.set_notes(notes)
        self.changes.set_tables([table])
        self.notes.setVisible(bool(notes))
        self.changes.setVisible(bool(len(table)))
        self._bar.setVisible(self.runner.is_busy)
        self.read_button.setEnabled(not self.runner.is_busy)
        self.read_button.setText(tr("&Read them again") if found else tr("&Read these files"))
        self.apply_button.setVisible(found is not None)
        is_doubtful = any(one.level == "serious" for one in notes)
        self.apply_button.setText(
            tr("&Update anyway") if is_doubtful else tr("&Update and fit again")
        )
        default = self.apply_button if found and not is_doubtful else self.read_button
        default.setDefault(True)
        default.setFocus()

    def _show_crash(self, error: Exception) -> None:
        self._show(None)
        show_crash(self, error)
