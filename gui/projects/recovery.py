"""The copies of unsaved work that outlive a crash.

Each window holds a lock on its own copy. A copy whose lock can be taken has lost its window. In a
folder that computers share, a copy that another computer has locked may or may not have one.
"""

from __future__ import annotations

import json
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.files.atomic import atomic_path
from engine.project.file import SUFFIX, save_project
from engine.project.project import Project
from engine.text.message import _
from gui.projects.locks import CopyLock
from gui.user_folder import user_folder


@dataclass(frozen=True)
class Origin:
    """The file that the work belongs to, if any, and that file's stamp as last read or written."""

    path: Path | None = None
    stamp: str = ""


class RecoveryCopy:
    def __init__(self, path: Path | None = None) -> None:
        self.path = path or _folder() / f"{uuid.uuid4().hex}{SUFFIX}"
        self._label = self.path.with_suffix(".json")
        self.lock = CopyLock(self.path.with_suffix(".lock"))

    def release(self) -> None:
        """Leaves the copy to be offered at the next start."""
        self.lock.release()

    def taken_over(self) -> RecoveryCopy:
        """A window that is open on another computer would write over the copy, so it is moved."""
        if not self.lock.other_computer():
            return self
        ours = RecoveryCopy()
        ours.lock.claim()
        with suppress(OSError):
            self.path.replace(ours.path)
            self.lock.remove()
            self._label.replace(ours._label)
        return ours

    def write(self, project: Project, origin: Origin, progress: Progress) -> None:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        if not self.lock.claim():
            raise InputError(
                _("The folder {folder} is read-only, or its disk is full.", folder=self.path.parent)
            )
        label = {"name": project.name, "path": str(origin.path or ""), "stamp": origin.stamp}
        with atomic_path(self._label) as temporary:
            temporary.write_text(json.dumps(label), "ascii")
        save_project(project, self.path, progress)

    def remove(self) -> None:
        for path in (self.path, self._label):
            with suppress(OSError):
                path.unlink()
        self.lock.remove()

    def made(self) -> datetime:
        try:
            return datetime.fromtimestamp(self.path.stat().st_mtime)
        except OSError:
            return datetime.min

    def name(self) -> str:
        name, origin = self._read_label()
        return name or (origin.path.stem if origin.path else "")

    def origin(self) -> Origin:
        return self._read_label()[1]

    def _read_label(self) -> tuple[str, Origin]:
        """Without its label, a copy is of an unnamed project."""
        try:
            label = json.loads(self._label.read_text("ascii"))
            path = Path(label["path"]) if label["path"] else None
            return str(label["name"]), Origin(path, label["stamp"])
        except (OSError, ValueError, LookupError, TypeError):
            return "", Origin()


def abandoned_copies() -> Iterator[RecoveryCopy]:
    """Newest first. Each is claimed if it can be, so no other window offers it meanwhile."""
    names = {path.stem for path in _folder().glob("[!.]*") if path.suffix in (SUFFIX, ".lock")}
    copies = [RecoveryCopy(_folder() / f"{name}{SUFFIX}") for name in names]
    for copy in sorted(copies, key=RecoveryCopy.made, reverse=True):
        is_claimed = copy.lock.claim()
        if copy.path.exists():
            if is_claimed or not copy.lock.is_held_here():
                yield copy
        elif is_claimed:
            copy.remove()


def _folder() -> Path:
    return user_folder() / "recovery"
