"""Makes a report for the window, step by step, without holding up the event loop."""

import time
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from engine.analysis.batch import with_diagnostics
from engine.core.progress import Progress
from engine.management.studies.current import with_studies
from engine.project.project import Project
from engine.report.blocks import Letterhead
from engine.text.language import ENGLISH, Language, current_language, speaking
from gui.reports.drawing import Steps, spoken
from gui.reports.writer import ReportWriter
from gui.tasks import TaskRunner

_SECONDS_IN_A_TURN = 0.008


class ReportJob(QObject):
    """Computes in a thread, draws in the main one, and writes the files in a thread again.

    `diagnosed` gives the project with its new diagnostics, and `failed` any exception.
    """

    progressed = Signal(float, object)
    diagnosed = Signal(object)
    finished = Signal(object)
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Steps[None] | None = None
        self._language = ENGLISH
        self._turns = QTimer(self, interval=0)
        self._turns.timeout.connect(self._take_turn)
        self._composer, self._saver = TaskRunner(self), TaskRunner(self)
        self._composer.succeeded.connect(self._start_drawing)
        self._saver.succeeded.connect(self.finished)
        for runner in (self._composer, self._saver):
            runner.progressed.connect(self.progressed)
            runner.refused.connect(self.failed)
            runner.crashed.connect(self.failed)

    def start(
        self,
        project: Project,
        places: Mapping[str, Path],
        letterhead: Letterhead,
        annex: bool,
        language: Language,
    ) -> None:
        self._language = language

        def compose(progress: Progress) -> tuple[Project, ReportWriter]:
            checked = with_diagnostics(project, progress.part(0.0, 0.2))
            checked = with_studies(checked, progress.part(0.2, 0.4))
            with speaking(language):
                part = progress.part(0.4, 0.5, partials=False)
                return checked, ReportWriter(checked, places, part, letterhead, annex)

        self._composer.start(compose)

    def cancel(self) -> None:
        self._composer.cancel()
        self._stop_drawing()
        self._saver.cancel()

    def _start_drawing(self, composed: tuple[Project, ReportWriter]) -> None:
        project, writer = composed
        self.diagnosed.emit(project)
        self._steps = self._draw_and_save(writer)
        self._turns.start()

    def _draw_and_save(self, writer: ReportWriter) -> Steps[None]:
        def save(progress: Progress) -> list[Path]:
            with speaking(language):
                return writer.save(progress.part(0.9, 1.0))

        def show(fraction: float, text: str) -> None:
            with speaking(of_the_window):
                self.progressed.emit(fraction, text)

        language, of_the_window = self._language, current_language()
        yield from spoken(writer.draw(Progress(show).part(0.5, 0.9)), language)
        self._saver.start(save)

    def _take_turn(self) -> None:
        end = time.monotonic() + _SECONDS_IN_A_TURN
        try:
            for _ in self._steps or ():
                if time.monotonic() > end:
                    return
        except Exception as error:
            self.failed.emit(error)
        self._stop_drawing()

    def _stop_drawing(self) -> None:
        self._turns.stop()
        if self._steps is not None:
            self._steps.close()
            self._steps = None
