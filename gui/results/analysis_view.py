"""A view of further work on a fit, such as its diagnostics. Opening it starts the work."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QButtonGroup, QProgressBar, QPushButton, QStackedWidget, QWidget

from engine.core.errors import Place
from engine.core.method import Analysis, Method
from engine.core.result import Result
from engine.project.runs import Run
from engine.text.language import translated
from engine.text.message import _
from engine.text.wording import sentences
from gui.analysing import AnalysisJob
from gui.charts.gallery import ChartGallery
from gui.results.notes import NoteList
from gui.results.tables import TablesView
from gui.widgets import button, column, holder, label, row


class AnalysisView(QWidget):
    def __init__(self, job: AnalysisJob, method: Method, analysis: Analysis) -> None:
        super().__init__()
        self._job, self._method, self._analysis = job, method, analysis
        self._run: Run | None = None
        self._started = ""
        self.result: Result | None = None
        self.summary = label(wrap=True)
        self.findings, self.gallery, self.tables = NoteList(), ChartGallery(), TablesView()
        self._pages = QStackedWidget()
        self._chips = QButtonGroup(self)
        views = {_("Findings"): self.findings, _("Plots"): self.gallery, _("Tables"): self.tables}
        for position, (title, view) in enumerate(views.items()):
            chip = QPushButton(translated(title))
            chip.setCheckable(True)
            self._chips.addButton(chip, position)
            chip.setProperty("chip", True)
            self._pages.addWidget(view)
        self._chips.idToggled.connect(lambda: self._pages.setCurrentIndex(self._chips.checkedId()))
        self._switch = holder(row(*self._chips.buttons(), spacing=2, margin=2), "card")
        self._bar = QProgressBar(maximum=100)
        self._bar.setFixedWidth(160)
        self.start_button = button(_("Run"), self._start)
        self.cancel_button = button(_("Cancel"), self._cancel)
        top = row(self.summary, self._bar, self.start_button, self.cancel_button, self._switch)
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
        self._switch.hide()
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
        self._switch.show()
        self._pages.show()

    def _show_result(self, result: Result) -> None:
        self.summary.setText(translated(result.summary))
        self.findings.set_notes(result.notes)
        self.gallery.set_charts(result.charts)
        self.tables.set_tables(result.tables)
        contents = (result.notes, result.charts, result.tables)
        for chip, content in zip(self._chips.buttons(), contents, strict=True):
            chip.setVisible(bool(content))
        chosen = self._chips.checkedId()
        if chosen < 0 or not contents[chosen]:
            first = next((i for i, one in enumerate(contents) if one), 0)
            self._chips.button(first).setChecked(True)

    def _show_progress(self, fraction: float, __: str) -> None:
        self._bar.setValue(round(100 * fraction))

    def _show_controls(self) -> None:
        busy, done = self._job.is_working_on(self._run), self.result is not None
        self._bar.setVisible(busy)
        self.cancel_button.setVisible(busy)
        self.start_button.setVisible(self._run is not None and not busy and not done)
        if done or not busy:
            self._switch.setVisible(done)
            self._pages.setVisible(done)

    def _go_to(self, place: Place) -> None:
        self._chips.button(1 if place.chart else 2).setChecked(True)
        if place.chart:
            self.gallery.show_chart(place.chart)

    def _show_refusal(self, error: Exception) -> None:
        if self._run is not None and self._job.has_given_up(self._run):
            self.summary.setText(translated(str(error)))
