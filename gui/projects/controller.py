"""New, Open, Save and Close, the window's title, and recovery after a crash."""

import logging
import os
from dataclasses import dataclass
from pathlib import Path

import shiboken6
from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QMainWindow

from engine.core.errors import Cancelled, InputError
from engine.files.names import file_stem
from engine.project.file import SUFFIX, ChangedElsewhere, file_stamp, open_project, save_project
from engine.project.project import Project
from engine.text.language import tr, translated
from engine.text.message import _, verbatim
from engine.text.wording import day, in_quotes, joined, listed, sentences, titled
from gui.document import Document
from gui.projects import prompts, recent
from gui.projects.autosave import Autosave
from gui.projects.changes import has_edits, has_new_results
from gui.projects.prompts import Role
from gui.projects.recovery import Origin, RecoveryCopy, abandoned_copies
from gui.projects.waiting import wait_for

_UNTITLED = _("Untitled")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _SetAside:
    """The user's work, while an example is open. Its recovery copy is kept up meanwhile."""

    name: str
    project: Project
    origin: Origin
    unchanged: Project | None
    autosave: Autosave


class ProjectController(QObject):
    """Each action gives False if the user cancelled it or it failed, and has then said why."""

    recent_changed, aside_changed = Signal(), Signal()

    def __init__(self, window: QMainWindow, document: Document) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._origin = Origin()
        # The project as it was opened or saved. Recovered work has no such state.
        self._unchanged: Project | None = document.project
        self._is_closed = False
        self._aside: list[_SetAside] = []
        self._autosave = self._new_autosave()
        document.changed.connect(self._refresh)
        self._refresh()

    @property
    def path(self) -> Path | None:
        return self._origin.path

    @property
    def is_modified(self) -> bool:
        project, before = self._document.project, self._unchanged
        if before is None or has_edits(project, before):
            return True
        return self.path is not None and has_new_results(project, before)

    @property
    def is_changed_on_disk(self) -> bool:
        return self.path is not None and file_stamp(self.path) not in ("", self._origin.stamp)

    def recent(self) -> list[Path]:
        return recent.recent_paths()

    def new(self) -> bool:
        if not self._may_leave():
            return False
        self._show(Project(), Origin())
        return True

    @property
    def name_set_aside(self) -> str:
        return self._aside[-1].name if self._aside else ""

    def open_example(self, project: Project) -> bool:
        """The user's own work is set aside. Until it is edited, an example closes with no
        question.
        """
        self._finish_typing()
        if self.is_modified or self.path:
            self._aside.append(
                _SetAside(
                    self._name(),
                    self._document.project,
                    self._origin,
                    self._unchanged,
                    self._autosave,
                )
            )
            self._autosave = self._new_autosave()
            self.aside_changed.emit()
        self._show(project, Origin())
        return True

    def go_back(self) -> bool:
        if not self._may_leave_this():
            return False
        work = self._aside.pop()
        self._autosave.discard()
        self._autosave, self._origin, self._unchanged = work.autosave, work.origin, work.unchanged
        self._document.open(work.project)
        self.aside_changed.emit()
        return True

    def choose_and_open(self) -> bool:
        path = prompts.choose_to_open(self._window, self._folder())
        return path is not None and self.open_path(path)

    def open_path(self, path: Path) -> bool:
        path = Path(os.path.abspath(path))
        if not self._may_leave():
            return False
        # After a crash, people open their file again, and it lacks their last work.
        if self._offer_copies(only_of=path):
            return True
        # Stamped first: if the file changes while it is read, the next save asks.
        stamp = file_stamp(path)
        project = self._read(path)
        if project is not None:
            self._show(project, Origin(path, stamp))
            recent.remember(path)
        elif not os.path.exists(path):
            recent.forget(path)
        self.recent_changed.emit()
        return project is not None

    def save(self) -> bool:
        if self.path is None:
            return self.save_as()
        return self._write(self.path, self._origin.stamp)

    def save_as(self) -> bool:
        self._finish_typing()
        stem = file_stem(translated(self._name())) or translated(_UNTITLED)
        suggestion = self.path or self._folder() / f"{stem}{SUFFIX}"
        path = prompts.choose_to_save(self._window, suggestion)
        if path is None:
            return False
        return self._write(path, self._origin.stamp if path == self.path else "")

    def close(self) -> bool:
        """Whether the window may close."""
        if not self._is_closed and not self._may_leave():
            return False
        # A fit that ends now must not bring back the copy of work that was given up.
        self._is_closed = True
        self._autosave.discard()
        return True

    def take_over(self, other: "ProjectController") -> None:
        """Takes the other window's work, saved or not, so that it closes with no question."""
        other._finish_typing()
        self._origin, self._unchanged = other._origin, other._unchanged
        self._aside, other._aside = other._aside, []
        self._autosave, other._autosave = other._autosave, other._new_autosave()
        for autosave in (self._autosave, *(work.autosave for work in self._aside)):
            autosave.setParent(self)
            autosave.failed.connect(self._tell_autosave_failed)
        other._is_closed = True
        self._document.take_over(other._document)
        self.aside_changed.emit()

    def offer_recovery(self) -> None:
        """Offers the work that crashed windows left, until some is taken."""
        self._offer_copies()

    def _offer_copies(self, only_of: Path | None = None) -> bool:
        for copy in abandoned_copies():
            is_wanted = only_of in (None, copy.origin().path)
            answer = self._ask_to_recover(copy) if is_wanted else Role.RejectRole
            is_taken = answer == Role.AcceptRole and (only_of is not None or self._may_leave())
            if is_taken and self._recover(copy):
                self._tell_of_other_copies()
                return True
            if answer == Role.DestructiveRole:
                copy.remove()
            copy.release()
        return False

    def _ask_to_recover(self, copy: RecoveryCopy) -> Role:
        name, origin, made = copy.name() or _UNTITLED, copy.origin(), copy.made()
        text = _("Leadline stopped before your work on “{name}” was saved.", name=name)
        detail = _(
            "A copy was kept on {day} at {time}.",
            day=day(made.date()),
            time=made.strftime("%H:%M"),
        )
        if origin.path:
            detail = sentences(
                detail, _("Recovering it does not change {path} until you save.", path=origin.path)
            )
        if computer := copy.lock.other_computer():
            text = _(
                "Your unsaved work on “{name}” may still be open on the computer “{computer}”.",
                name=name,
                computer=computer,
            )
            detail = joined(
                "\n\n",
                (
                    _(
                        "If it is open there, choose “Ask later” and save it there. If Leadline "
                        "has stopped there, you can recover the work here."
                    ),
                    detail,
                ),
            )
        return prompts.ask(
            self._window,
            text,
            detail,
            {
                _("&Recover"): Role.AcceptRole,
                _("&Discard"): Role.DestructiveRole,
                _("Ask &later"): Role.RejectRole,
            },
        )

    def _recover(self, copy: RecoveryCopy) -> bool:
        project = self._read(copy.path)
        if project is None:
            return False
        self._origin, self._unchanged = copy.origin(), None
        self._autosave.adopt(copy.taken_over())
        self._document.open(project)
        return True

    def _tell_of_other_copies(self) -> None:
        """A window holds one project, and a power cut may have stopped several."""
        names = []
        for copy in abandoned_copies():
            names.append(in_quotes(copy.name() or _UNTITLED))
            copy.release()
        if names:
            prompts.tell(
                self._window,
                _("Your unsaved work on {names} was kept too.", names=listed(names)),
                _("To recover it, start Leadline again. You can leave this window open."),
            )

    def _show(self, project: Project, origin: Origin) -> None:
        self._autosave.discard()
        self._origin, self._unchanged, self._is_closed = origin, project, False
        self._document.open(project)

    def _read(self, path: Path) -> Project | None:
        try:
            label = _("Opening {path}…", path=path.name)
            return wait_for(self._window, label, lambda progress: open_project(path, progress))
        except InputError as error:
            _log.warning("%s", error)
            prompts.tell(self._window, str(error), _("The file has not been changed."))
        except Cancelled:
            pass
        return None

    def _write(self, path: Path, replacing: str) -> bool:
        # The advice is slow to load, and the window's first paint must not wait for it.
        from engine.management.stocks.glances import glance_to_save

        self._finish_typing()
        project = self._document.project
        try:
            stamp = wait_for(
                self._window,
                _("Saving {path}…", path=path.name),
                lambda progress: save_project(
                    project, path, progress, replacing, glance_to_save(project)
                ),
            )
        except ChangedElsewhere as error:
            return self._settle_conflict(path, str(error))
        except InputError as error:
            _log.warning("%s", error)
            buttons = {_("Save &elsewhere…"): Role.AcceptRole, _("Cancel"): Role.RejectRole}
            answer = prompts.ask(
                self._window, str(error), _("Your work is still open here."), buttons
            )
            return answer == Role.AcceptRole and self.save_as()
        except Cancelled:
            return False
        self._origin, self._unchanged = Origin(path, stamp), project
        self._autosave.discard()
        self._refresh()
        recent.remember(path)
        self.recent_changed.emit()
        return True

    def _settle_conflict(self, path: Path, text: str) -> bool:
        theirs = file_stamp(path)
        answer = prompts.ask(
            self._window,
            text,
            _("If you overwrite it, those changes are lost. Under another name, both are kept."),
            {
                _("Save under &another name…"): Role.AcceptRole,
                _("&Overwrite"): Role.DestructiveRole,
                _("Cancel"): Role.RejectRole,
            },
        )
        if answer == Role.DestructiveRole:
            return self._write(path, theirs)
        if answer != Role.AcceptRole:
            return False
        other = prompts.choose_to_save(
            self._window, path.with_stem(tr("{name} (my copy)", name=path.stem))
        )
        return other is not None and self._write(other, "")

    def _may_leave(self) -> bool:
        """Work that was set aside comes back first, so that it is asked about too."""
        while self._aside:
            if not self.go_back():
                return False
        return self._may_leave_this()

    def _may_leave_this(self) -> bool:
        self._finish_typing()
        if self.path and not os.path.isfile(self.path):
            detail = _(
                "The file “{path}” is no longer in {folder}. It may have been moved or deleted, "
                "or its disk may not be connected. If you do not save, you may lose the whole "
                "project.",
                path=self.path.name,
                folder=self.path.parent,
            )
        elif self.is_modified:
            detail = _("If you do not, the changes are lost.")
        else:
            return True
        answer = prompts.ask(
            self._window,
            _("Do you want to save your work on “{name}”?", name=self._name()),
            detail,
            {
                _("&Save"): Role.AcceptRole,
                _("Do&n’t save"): Role.DestructiveRole,
                _("Cancel"): Role.RejectRole,
            },
        )
        return self.save() if answer == Role.AcceptRole else answer == Role.DestructiveRole

    def _finish_typing(self) -> None:
        """A cell or a field hands over what was typed when it loses the focus."""
        focused = self._window.focusWidget()
        if focused is not None and focused.hasFocus():
            focused.clearFocus()
            if shiboken6.isValid(focused) and self._window.focusWidget() is None:
                (focused if focused.isVisible() else focused.parentWidget() or focused).setFocus()

    def _refresh(self) -> None:
        modified = self.is_modified
        name = translated(self._name())
        if self.path and self.path.stem != name:
            name = titled(name, self.path.name)
        # Qt puts the modified mark at [*], and takes a doubled one as text.
        self._window.setWindowTitle(name.replace("[*]", "[*][*]") + verbatim("[*] – Leadline"))
        self._window.setWindowModified(modified)
        if modified and not self._is_closed:
            self._autosave.keep(self._document.project, self._origin)
        else:
            self._autosave.discard()

    def _name(self) -> str:
        return self._document.project.name or (self.path.stem if self.path else _UNTITLED)

    def _folder(self) -> Path:
        if known := [self.path] if self.path else self.recent():
            return known[0].parent
        documents = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.DocumentsLocation
        )
        return Path(documents) if os.path.isdir(documents) else Path.home()

    def _tell_autosave_failed(self, cause: str) -> None:
        box = prompts.tell_in_passing(
            self._window,
            _(
                "Leadline cannot keep a recovery copy of your work. It will keep trying. Save the "
                "project soon."
            ),
            cause,
        )
        self._autosave.resumed.connect(box.close)

    def _new_autosave(self) -> Autosave:
        autosave = Autosave(self)
        autosave.failed.connect(self._tell_autosave_failed)
        return autosave
