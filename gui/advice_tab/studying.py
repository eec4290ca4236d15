"""Makes the studies that the project wants, one after another, and stores them in it."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal

from engine.analysis.candidates import Candidate
from engine.core.result import Result
from engine.management.studies.current import Wanted, wanted_studies
from engine.project.project import Study
from gui.document import Document
from gui.tasks import TaskRunner


class Studier(QObject):
    """A study that failed or was cancelled is not tried again on the same inputs, unless asked."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._in_hand: Wanted | None = None
        self._stopped: dict[str, str] = {}
        self.wanted: dict[str, Wanted] = {}
        self.partial: Result | None = None
        self.runner = TaskRunner(self)
        self.runner.partial.connect(self._take_partial)
        self.runner.succeeded.connect(self._store)
        self.runner.refused.connect(lambda error: self._stop(str(error)))
        self.runner.crashed.connect(lambda: self._stop(""))
        document.replaced.connect(self.runner.cancel)

    def result(self, name: str) -> Result | None:
        """If it is current."""
        return self.wanted[name].result if name in self.wanted else None

    def is_working_on(self, name: str) -> bool:
        return self.runner.is_busy and self._in_hand is not None and self._in_hand.name == name

    def why_stopped(self, name: str) -> str | None:
        """It is "" after Cancel, and None if the study has not stopped."""
        return self._stopped.get(self.wanted[name].fingerprint) if name in self.wanted else None

    def follow(self, found: Sequence[Candidate]) -> None:
        self.wanted = wanted_studies(self._document.project, found)
        self._start_next()

    def cancel(self) -> None:
        self.runner.cancel()
        self._stop("")

    def resume(self) -> None:
        self._stopped.clear()
        self._start_next()

    def _start_next(self) -> None:
        due = [
            one
            for one in self.wanted.values()
            if one.result is None and one.fingerprint not in self._stopped
        ]
        in_hand = self._in_hand.fingerprint if self._in_hand and self.runner.is_busy else ""
        if not due:
            self.runner.cancel()
        elif due[0].fingerprint != in_hand:
            self._in_hand, self.partial = due[0], None
            self.runner.start(due[0].done)
        self.changed.emit()

    def _take_partial(self, result: Result) -> None:
        self.partial = result
        self.changed.emit()

    def _store(self, study: Study) -> None:
        """It follows from the inputs, so it is no step in the undo history."""
        assert self._in_hand is not None
        studies = {**self._document.project.studies, self._in_hand.name: study}
        self._document.apply({"studies": studies})

    def _stop(self, reason: str) -> None:
        if self._in_hand is not None:
            self._stopped[self._in_hand.fingerprint] = reason
        self._start_next()
