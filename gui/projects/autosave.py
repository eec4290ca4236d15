"""Keeps the recovery copy up to date, in the background."""

import logging
import threading
import time

from PySide6.QtCore import QAbstractEventDispatcher, QObject, QTimer, Signal

from engine.core.progress import Progress
from engine.project.project import Project
from gui.projects.recovery import Origin, RecoveryCopy
from gui.tasks import TaskRunner

DELAY_SECONDS = 1.0
# A large project is written less often, so that writing takes a fifth of the time at most.
_REST_PER_SECOND_OF_WORK = 4
_LONGEST_REST_SECONDS = 30.0
_LONGEST_COURTESY_SECONDS = 0.1
# A virus scanner or a network can be in the way for a moment, which is no cause for alarm.
_FAILURES_BEFORE_TELLING = 3

_log = logging.getLogger(__name__)


class Autosave(QObject):
    """A copy that fails is tried again, less and less often.

    If it keeps failing, `failed` gives the cause, once until `resumed` says that it works again.
    """

    failed = Signal(object)
    resumed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._copy = RecoveryCopy()
        self._waiting: tuple[Project, Origin] | None = None
        self._attempt: tuple[Project, Origin] | None = None
        self._has_copy = False
        self._failures = 0
        self._started = 0.0
        self._rest = 0.0
        self._writing = threading.Lock()
        self._window_idle = threading.Event()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._start)
        self._runner = TaskRunner(self)
        self._runner.succeeded.connect(self._succeeded)
        self._runner.refused.connect(self._fail)
        self._runner.crashed.connect(self._fail)
        self._runner.busy_changed.connect(self._watch_event_loop)

    def keep(self, project: Project, origin: Origin) -> None:
        """Writes the project soon. Further changes do not put that off."""
        self._waiting = project, origin
        self._schedule()

    def discard(self) -> None:
        """Removes the copy, for the work has been saved or given up."""
        self._waiting = self._attempt = None
        self._timer.stop()
        self._runner.cancel()
        if self._has_copy:
            with self._writing:
                self._copy.remove()
            self._has_copy = False
        self._rest = 0.0

    def adopt(self, copy: RecoveryCopy) -> None:
        """Goes on with a recovered copy, so that a second crash loses nothing either."""
        self.discard()
        self._copy, self._has_copy = copy, True

    def _schedule(self) -> None:
        if self._waiting and not self._timer.isActive() and not self._runner.is_busy:
            self._timer.start(int(1000 * max(DELAY_SECONDS, self._rest)))

    def _start(self) -> None:
        if self._waiting is None:
            return
        (project, origin), copy = self._waiting, self._copy
        self._attempt, self._waiting = self._waiting, None
        self._has_copy, self._started = True, time.monotonic()
        writing, window_idle = self._writing, self._window_idle

        def write(progress: Progress) -> None:
            with writing:
                progress.check()
                copy.write(project, origin, _Courteous(progress, window_idle))

        self._runner.start(write)

    def _succeeded(self) -> None:
        if self._failures >= _FAILURES_BEFORE_TELLING:
            self.resumed.emit()
        self._attempt, self._failures = None, 0
        took = time.monotonic() - self._started
        self._rest = min(_REST_PER_SECOND_OF_WORK * took, _LONGEST_REST_SECONDS)
        self._schedule()

    def _fail(self, error: Exception) -> None:
        self._failures += 1
        if self._failures <= _FAILURES_BEFORE_TELLING:
            _log.warning("Autosave failed: %s", error)
        self._waiting = self._waiting or self._attempt
        self._rest = min(2 * max(self._rest, DELAY_SECONDS), _LONGEST_REST_SECONDS)
        self._schedule()
        if self._failures == _FAILURES_BEFORE_TELLING:
            self.failed.emit(str(error))

    def _watch_event_loop(self, busy: bool) -> None:
        dispatcher = QAbstractEventDispatcher.instance()
        for signal, slot in (
            (dispatcher.awake, self._woke),
            (dispatcher.aboutToBlock, self._slept),
        ):
            if busy:
                signal.connect(slot)
            else:
                signal.disconnect(slot)

    def _woke(self) -> None:
        self._window_idle.clear()

    def _slept(self) -> None:
        self._window_idle.set()


class _Courteous(Progress):
    """Pauses the work while the window is busy.

    Painting a grid calls into Python for every cell, and each call would wait its turn for the
    interpreter's lock.
    """

    def __init__(self, progress: Progress, window_idle: threading.Event) -> None:
        super().__init__()
        self._progress = progress
        self._window_idle = window_idle
        self._resumed = 0.0

    def check(self) -> None:
        self._progress.check()
        # Between pauses there is always some work, so a window that never rests is saved too.
        if time.monotonic() - self._resumed > 0.004:
            time.sleep(0)
            self._window_idle.wait(_LONGEST_COURTESY_SECONDS)
            self._resumed = time.monotonic()
