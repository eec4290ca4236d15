"""Makes a report for the window, step by step, without holding up the event loop."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QObject, Signal

from engine.advice.report.blocks import Report
from engine.advice.report.content import build_report
from engine.advice.report.subject import Subject, subject_of, with_diagnostics
from engine.errors import Cancelled
from engine.progress import Progress
from engine.project import Project
from gui.reports import writer
from gui.reports.pdf import pdf_bytes
from gui.tasks import TaskRunner


class ReportJob(QObject):
    """Computes in a thread, draws in the main one, and writes the files in a thread again.

    `analysed` gives the Subject with its new diagnostics, and `failed` any exception.
    """

    progressed = Signal(float, str)
    analysed = Signal(object)
    finished = Signal(list)
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._paths: dict[str, Path] = {}
        self._drawing = Progress()
        self._computer, self._saver = TaskRunner(self), TaskRunner(self)
        self._computer.succeeded.connect(self._draw)
        self._saver.succeeded.connect(self.finished)
        for runner in (self._computer, self._saver):
            runner.progressed.connect(self.progressed)
            runner.refused.connect(self.failed)
            runner.crashed.connect(self.failed)

    def start(self, project: Project, paths: list[Path], diagnose: bool) -> None:
        self._paths = {path.suffix: path for path in paths}
        self._drawing = Progress(self._breathe)

        def compute(progress: Progress) -> tuple[Subject, Report]:
            subject = subject_of(project, progress.part(0.0, 0.1, partials=False))
            if diagnose:
                subject = with_diagnostics(subject, progress.part(0.1, 0.6))
            return subject, build_report(subject)

        self._computer.start(compute)

    def cancel(self) -> None:
        for step in (self._computer, self._drawing, self._saver):
            step.cancel()

    def _breathe(self, fraction: float, text: str) -> None:
        self.progressed.emit(fraction, text)
        QCoreApplication.processEvents()

    def _draw(self, content: tuple[Subject, Report]) -> None:
        subject, report = content
        paths, drawing = self._paths, self._drawing
        self.analysed.emit(subject)
        try:
            pdf = pdf_bytes(report, drawing.part(0.6, 0.75)) if writer.PDF in paths else b""
            wanted = writer.WORD in paths
            images = writer.report_images(report, drawing.part(0.75, 0.9)) if wanted else {}
            drawing.check()
        except Cancelled:
            return
        except Exception as error:
            self.failed.emit(error)
            return

        def save(progress: Progress) -> list[Path]:
            makers: dict[str, Callable[[], bytes]] = {
                writer.PDF: lambda: pdf,
                writer.WORD: lambda: writer.word_document(report, images, progress.part(0.9, 0.95)),
                writer.WORKBOOK: lambda: writer.workbook(subject, progress.part(0.95, 1.0)),
            }
            files = {path: makers[suffix]() for suffix, path in paths.items()}
            progress.check()
            return writer.save_all(files)

        self._saver.start(save)
