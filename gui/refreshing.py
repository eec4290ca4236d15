"""Keeps methods that share values up to date, so that a change on one tab reaches the others."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from engine.project.loans import outdated_by_others
from engine.project.runs import Snapshot, make_run
from gui.document import Document
from gui.tasks import TaskRunner


class Refresher(QObject):
    """The tab in sight fits its own method. Inputs that were refused are not tried again."""

    def __init__(self, document: Document, in_sight: Callable[[], str], parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._in_sight = document, in_sight
        self._in_hand: Snapshot | None = None
        self._failed: set[str] = set()
        self.runner = TaskRunner(self)
        self.runner.succeeded.connect(document.set_latest)
        self.runner.refused.connect(self._give_up)
        self.runner.crashed.connect(self._give_up)
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._start_next)
        document.replaced.connect(self.runner.cancel)
        document.changed.connect(self.look_again)

    @property
    def is_working(self) -> bool:
        return self.runner.is_busy or self._timer.isActive()

    def look_again(self) -> None:
        self._timer.start()

    def stop(self) -> None:
        self.runner.cancel()
        self._timer.stop()

    def _give_up(self) -> None:
        if self._in_hand is not None:
            self._failed.add(self._in_hand.fingerprint)
        self.look_again()

    def _start_next(self) -> None:
        project = self._document.project
        due = [
            (method, inputs)
            for method in outdated_by_others(project)
            if method.name != self._in_sight()
            and (inputs := project.snapshot(method)).fingerprint not in self._failed
        ]
        if not due:
            self.runner.cancel()
            return
        method, inputs = due[0]
        if not (self.runner.is_busy and self._in_hand == inputs):
            self._in_hand = inputs
            self.runner.start(lambda progress: make_run(method, inputs, progress))
