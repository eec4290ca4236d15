"""Runs work in a QThread. A new task supersedes the old one, whose late results are dropped."""

import logging
import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, Signal

from engine.core.errors import Cancelled, InputError, NoSolution
from engine.core.progress import Progress
from gui.garbage import collect_on_this_thread

Work = Callable[[Progress], object]

_SECONDS_TO_DRAW = 0.06
_log = logging.getLogger(__name__)
# Qt aborts if a running thread is destroyed, so each is held here until it has ended.
_live_threads: set["_TaskThread"] = set()


class _TaskThread(QThread):
    event_ready = Signal(object, str, tuple)

    def __init__(self, work: Work) -> None:
        super().__init__()
        self._work = work
        self.progress = Progress(
            lambda fraction, text: self._post("progressed", fraction, text), self._show_partial
        )

    def run(self) -> None:
        try:
            self._post("succeeded", self._work(self.progress))
        except Cancelled:
            pass
        except (InputError, NoSolution) as error:
            self._post("refused", error)
        except Exception as error:
            _log.exception("A background task failed")
            self._post("crashed", error)

    def _show_partial(self, result: object) -> None:
        self._post("partial", result)
        # The two threads share one interpreter. Drawing stalls the window unless it has it alone.
        time.sleep(_SECONDS_TO_DRAW)

    def _post(self, kind: str, *values: object) -> None:
        self.event_ready.emit(self, kind, values)


class TaskRunner(QObject):
    """`refused` carries an InputError or NoSolution, and `crashed` any other exception."""

    # A text goes as an object, since Qt would make a plain string of a message.
    progressed = Signal(float, object)
    partial = Signal(object)
    succeeded = Signal(object)
    refused = Signal(object)
    crashed = Signal(object)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._current: _TaskThread | None = None

    @property
    def is_busy(self) -> bool:
        return self._current is not None

    def start(self, work: Work) -> None:
        """`work` must touch no widget, and only data that nothing else changes."""
        collect_on_this_thread()
        if self._current is not None:
            self._current.progress.cancel()
        _live_threads.difference_update([one for one in _live_threads if one.wait(0)])
        self._current = thread = _TaskThread(work)
        _live_threads.add(thread)
        thread.event_ready.connect(self._deliver)
        thread.start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        if self._current is not None:
            self._current.progress.cancel()
            self._current = None
            self.busy_changed.emit(False)

    def _deliver(self, thread: _TaskThread, kind: str, values: tuple[object, ...]) -> None:
        if thread is not self._current:
            return
        ended = kind not in ("progressed", "partial")
        if ended:
            self._current = None
        getattr(self, kind).emit(*values)
        if ended and self._current is None:
            self.busy_changed.emit(False)


def stop_all_tasks(milliseconds: int = 3000) -> bool:
    """Cancels every task, and says whether all of them have ended."""
    for thread in _live_threads:
        thread.progress.cancel()
    return all(thread.wait(milliseconds) for thread in _live_threads)
