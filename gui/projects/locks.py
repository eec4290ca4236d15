"""The lock that says whether a recovery copy still has its window."""

import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QSysInfo


class CopyLock:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = QLockFile(str(path))
        # A lock is stale when its process has gone, and never by age alone.
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        if self._lock.isLocked() and not os.path.exists(self._path):
            # Another computer has taken the copy, or somebody has emptied the folder.
            self._lock.unlock()
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # A power cut can leave a lock that names no process, which Qt would honour for ever.
        # Qt removes none that a running program has open.
        is_nameless = not self._lines()[0].isdecimal()
        return is_nameless and self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def remove(self) -> None:
        """Whoever holds it."""
        if not self._lock.isLocked():
            with suppress(OSError):
                self._path.unlink()
        self.release()

    def is_held_here(self) -> bool:
        """After `claim` has failed: whether a window on this computer is the cause."""
        return os.path.exists(self._path) and not self.other_computer()

    def other_computer(self) -> str:
        """The holder's name, or "". Nothing here can tell whether its window is still open."""
        if self._lock.isLocked():
            return ""
        _, _, name, identity, *_ = self._lines()
        # As in Qt, a computer's identity counts for more than its name.
        ours = bytes(QSysInfo.machineUniqueId().data()).decode(errors="replace")
        if identity and ours:
            return "" if identity == ours else name or identity
        return "" if name.casefold() == QSysInfo.machineHostName().casefold() else name

    def _lines(self) -> list[str]:
        """Qt writes the process, the program, the computer's name and the computer's identity."""
        try:
            lines = self._path.read_text("utf-8", "replace").splitlines()
        except OSError:
            lines = []
        return [*lines, "", "", "", ""]
