"""Decides when a method is fitted, and knows whether what is shown is current."""

from PySide6.QtCore import QObject, QTimer, Signal

from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.result import Result
from engine.project.runs import Run, make_run
from engine.text.message import _
from gui.document import Document
from gui.tasks import TaskRunner

_MOST_ROWS_REFITTED_UNASKED = 20_000


class FitSession(QObject):
    """A change of inputs cancels the fit in hand, and clears its partial result and any refusal."""

    changed = Signal()

    def __init__(self, document: Document, method: Method, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._method = document, method
        self.inputs = document.project.snapshot(method)
        self.partial: Result | None = None
        self.refusal: InputError | NoSolution | None = None
        self.was_cancelled = False
        self._was_tried = False
        self._is_in_sight = False
        self._opened_with = self.run
        self.runner = TaskRunner(self)
        self.runner.partial.connect(self._take_partial)
        self.runner.succeeded.connect(self._take_run)
        self.runner.refused.connect(self._take_refusal)
        self.runner.busy_changed.connect(self._follow_runner)
        self._refit_timer = QTimer(self, singleShot=True, interval=0)
        self._refit_timer.timeout.connect(self._refit_if_due)
        document.replaced.connect(self._start_afresh)
        document.changed.connect(self._follow_document)

    @property
    def run(self) -> Run | None:
        return self._document.project.latest.get(self._method.name)

    @property
    def is_current(self) -> bool:
        return self.run is not None and self.run.inputs.fingerprint == self.inputs.fingerprint

    @property
    def empty_tables(self) -> list[str]:
        """The titles of the tables that the method needs and does not have."""
        needed = (spec for spec in self._method.tables if spec.required)
        return [spec.title for spec in needed if spec.name not in self.inputs.tables]

    @property
    def has_data(self) -> bool:
        return not self.empty_tables

    @property
    def is_working(self) -> bool:
        return self.runner.is_busy or self._is_refit_due()

    def set_in_sight(self, in_sight: bool) -> None:
        self._is_in_sight = in_sight
        self._refit_timer.start()

    def fit(self) -> None:
        self._remember()
        method, inputs = self._method, self.inputs
        self.partial = self.refusal = None
        self._was_tried, self.was_cancelled = True, False
        self.runner.start(lambda progress: make_run(method, inputs, progress))

    def cancel(self) -> None:
        if self.runner.is_busy:
            self.was_cancelled = True
            self.runner.cancel()

    def _is_refit_due(self) -> bool:
        rows = sum(len(table) for table in self.inputs.tables.values())
        is_quick = self._method.quick and rows <= _MOST_ROWS_REFITTED_UNASKED
        is_needed = self.has_data and not self.is_current and not self._was_tried
        return self._is_in_sight and is_quick and is_needed

    def _refit_if_due(self) -> None:
        if self._is_refit_due():
            self.fit()

    def _remember(self) -> None:
        """What last year's result fixes is entered once, so that the user may still clear it."""
        project = self._document.project
        if self._opened_with is not None:
            settings = project.remembering(self._method, self._opened_with).settings
            if settings != project.settings:
                self._opened_with = None
                self._document.edit(_("Keep last year's settings"), settings=settings)

    def _start_afresh(self) -> None:
        self._opened_with = self.run
        self._forget()

    def _forget(self) -> None:
        self.inputs = self._document.project.snapshot(self._method)
        self.partial = self.refusal = None
        self._was_tried = self.was_cancelled = False
        self.runner.cancel()
        self._refit_timer.start()

    def _follow_document(self) -> None:
        inputs = self._document.project.snapshot(self._method)
        if inputs.fingerprint != self.inputs.fingerprint:
            self._forget()
        # A value that was borrowed may now be entered, and still be the same.
        self.inputs = inputs
        self.changed.emit()

    def _follow_runner(self, busy: bool) -> None:
        if not busy:
            self.partial = None
        self.changed.emit()

    def _take_partial(self, result: Result) -> None:
        self.partial = result
        self.changed.emit()

    def _take_run(self, run: Run) -> None:
        self.partial = None
        self._document.set_latest(run)

    def _take_refusal(self, error: InputError | NoSolution) -> None:
        self.refusal = error
