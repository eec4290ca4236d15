"""Further work on finished fits, in the background. The diagnostics start by themselves."""

from PySide6.QtCore import QObject, QTimer

from engine.analysis import diagnostics
from engine.core.method import Analysis, Method
from engine.core.result import Result
from engine.methods import METHOD_NAMES, get_method
from engine.project.runs import Run, analyse
from gui.document import Document
from gui.tasks import TaskRunner

# A quick method refits at each key. Its checks wait until the typing pauses.
_MILLISECONDS_OF_QUIET = 400


class AnalysisJob(QObject):
    """Does one analysis at a time, and attaches the result to its run."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._in_hand: tuple[Run, str] | None = None
        self._given_up: set[str] = set()
        self.runner = TaskRunner(self)
        self.runner.succeeded.connect(self._attach)
        self.runner.refused.connect(self._give_up)
        self.runner.crashed.connect(self._give_up)

    def is_working_on(self, run: Run | None) -> bool:
        return bool(run and self.runner.is_busy and self._in_hand and self._in_hand[0].id == run.id)

    def has_given_up(self, run: Run) -> bool:
        return run.id in self._given_up

    def start(self, method: Method, run: Run, analysis: Analysis) -> None:
        self._in_hand = run, analysis.name
        self._given_up.discard(run.id)
        self.runner.start(lambda progress: analyse(method, run, analysis, progress))

    def cancel(self) -> None:
        """At the user's wish, so it does not start again by itself."""
        self._give_up()
        self.runner.cancel()

    def release(self, run: Run) -> None:
        """The view that asked for it has moved on to another run."""
        if self.is_working_on(run):
            self.runner.cancel()

    def _give_up(self) -> None:
        if self._in_hand is not None:
            self._given_up.add(self._in_hand[0].id)

    def _attach(self, result: Result) -> None:
        if self._in_hand is not None:
            self._document.add_analysis(*self._in_hand, result)


class Checker(AnalysisJob):
    """Gives every current run its diagnostics, and so its grade, the newest first."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self._timer = QTimer(self, singleShot=True, interval=_MILLISECONDS_OF_QUIET)
        self._timer.timeout.connect(self._start_next)
        self.runner.busy_changed.connect(lambda: self._timer.start())
        document.changed.connect(self._follow_document)

    def release(self, run: Run) -> None:
        """Whether a run is still wanted follows from the project."""

    def stop(self) -> None:
        self.runner.cancel()
        self._timer.stop()

    def _waiting(self) -> list[tuple[Method, Run]]:
        project = self._document.project
        ticked = project.advice.get("ticked", {})
        runs = [*project.latest.values(), *(one for one in project.runs if ticked.get(one.id))]
        known = [
            (get_method(one.inputs.method), one)
            for one in runs
            if one.inputs.method in METHOD_NAMES
        ]
        return [
            (method, run)
            for method, run in sorted(known, key=lambda pair: pair[1].made, reverse=True)
            if diagnostics.are_due(method, run)
            and not self.has_given_up(run)
            and (ticked.get(run.id) or project.is_current(method, run))
        ]

    def _follow_document(self) -> None:
        if not any(self.is_working_on(run) for __, run in self._waiting()):
            self.runner.cancel()
        self._timer.start()

    def _start_next(self) -> None:
        if not self.runner.is_busy and (waiting := self._waiting()):
            method, run = waiting[0]
            self.start(method, run, diagnostics.analyses_of(method)[0])
