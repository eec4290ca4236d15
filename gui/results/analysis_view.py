"""A view of further work on a fit, such as its diagnostics. Opening it starts the work."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from engine.core.chart_groups import group_title
from engine.core.errors import Place
from engine.core.method import Analysis, Method
from engine.core.result import Result
from engine.project.runs import Run
from engine.text.language import translated
from engine.text.message import _, in_context
from engine.text.wording import sentences
from gui.analysing import AnalysisJob
from gui.charts.gallery import ChartGallery
from gui.results.notes import NoteList
from gui.results.tables import TablesView
from gui.widgets import button, column, label, row

_TABLES = "tables"


class AnalysisView(QWidget):
    """Its findings come first. `parts` are its other views, by key, and `part` the one in sight."""

    parts_changed = Signal()

    def __init__(self, job: AnalysisJob, method: Method, analysis: Analysis) -> None:
        super().__init__()
        self._job, self._method, self._analysis = job, method, analysis
        self._run: Run | None = None
        self._started, self._has_findings = "", False
        self.result: Result | None = None
        self.summary = label(wrap=True)
        self.findings, self.gallery, self.tables = NoteList(), ChartGallery(), TablesView()
        self._pages = QStackedWidget()
        self.parts: dict[str, str] = {}
        self.part = ""
        for view in (self.findings, self.gallery, self.tables):
            self._pages.addWidget(view)
        self._bar = QProgressBar(maximum=100)
        self._bar.setFixedWidth(160)
        self.start_button = button(in_context("a command", "Run"), self._start)
        self.cancel_button = button(_("Cancel"), self._cancel)
        top = row(self.summary, self._bar, self.start_button, self.cancel_button)
        top.setStretchFactor(self.summary, 1)
        layout = column(top, self._pages, spacing=6)
        layout.addStretch()
        layout.setStretchFactor(self._pages, 1)
        self.setLayout(layout)
        job.runner.progressed.connect(self._show_progress)
        job.runner.partial.connect(self._show_partial)
        job.runner.refused.connect(self._show_refusal)
        job.runner.busy_changed.connect(self._show_controls)
        self.findings.place_wanted.connect(self._go_to)

    def set_run(self, run: Run | None) -> None:
        """None while there is no up-to-date fit to work on."""
        before, self._run = self._run, run
        if before is not None and (run is None or run.id != before.id):
            self._job.release(before)
        if self.isVisible():
            self._follow_run()

    def show_part(self, part: str) -> None:
        """With no findings to list, the first plots stand in for them."""
        self.part = part
        self.gallery.show_group(part)
        is_drawn = bool(part or not self._has_findings)
        self._pages.setCurrentWidget(
            self.tables if part == _TABLES else self.gallery if is_drawn else self.findings
        )
        self.parts_changed.emit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self._follow_run)

    def _follow_run(self) -> None:
        run = self._run
        result = run.analyses.get(self._analysis.name) if run else None
        if result is not None and result is not self.result:
            self._show_result(result)
        self.result = result
        if run is None:
            self.summary.setText(
                translated(sentences(self._analysis.help, _("It needs an up-to-date fit.")))
            )
        elif result is None and not self._job.has_given_up(run):
            self._start()
        self._show_controls()

    def _start(self) -> None:
        if (run := self._run) is None or (self._started == run.id and self._job.is_working_on(run)):
            return
        self._started = run.id
        self.summary.setText(translated(self._analysis.help))
        self._bar.setValue(0)
        self._pages.hide()
        if not self._job.is_working_on(run):
            self._job.start(self._method, run, self._analysis)

    def _cancel(self) -> None:
        self._job.cancel()
        self.summary.setText(translated(sentences(self._analysis.help, _("It was cancelled."))))

    def _show_partial(self, result: Result) -> None:
        if not self._job.is_working_on(self._run):
            return
        self._show_result(result)
        self.summary.setText(translated(sentences(_("Unfinished."), result.summary)))
        self._pages.show()

    def _show_result(self, result: Result) -> None:
        self.summary.setText(translated(result.summary))
        self.findings.set_notes(result.notes)
        self.gallery.set_charts(result.charts)
        self.tables.set_tables(result.tables)
        self.parts = {group: group_title(group) for group in self.gallery.groups}
        self.parts |= {_TABLES: _("Tables")} if result.tables else {}
        self._has_findings = bool(result.notes)
        self.show_part(self.part if self.part in self.parts else "")

    def _show_progress(self, fraction: float, __: str) -> None:
        self._bar.setValue(round(100 * fraction))

    def _show_controls(self) -> None:
        busy, done = self._job.is_working_on(self._run), self.result is not None
        self._bar.setVisible(busy)
        self.cancel_button.setVisible(busy)
        self.start_button.setVisible(self._run is not None and not busy and not done)
        if done or not busy:
            self._pages.setVisible(done)

    def _go_to(self, place: Place) -> None:
        self.gallery.show_chart(place.chart)
        self.part = self.gallery.group if place.chart else _TABLES
        self._pages.setCurrentWidget(self.gallery if place.chart else self.tables)
        self.parts_changed.emit()

    def _show_refusal(self, error: Exception) -> None:
        if self._run is not None and self._job.has_given_up(self._run):
            self.summary.setText(translated(str(error)))
