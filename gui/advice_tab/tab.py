"""Shows the engine's advice for the project, and works it out again when the project changes."""

from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from engine.analysis.candidates import candidates
from engine.core.result import Result
from engine.management.committee import Advice, advise, basis_of, level_entry
from engine.management.outlook import OPTION_SETTINGS
from engine.project.project import Project
from engine.text.language import translated
from engine.text.message import _
from engine.text.wording import sentences
from gui.advice_tab.run_chooser import RunChooser
from gui.advice_tab.slider import CatchSlider
from gui.document import Document
from gui.error_dialog import show_crash
from gui.results.panel import ResultPanel
from gui.settings_form.form import SettingsForm
from gui.tasks import TaskRunner
from gui.widgets import button, column, side_by_side

_INPUTS_WIDTH = 340
_NOTHING_TO_COMPARE = Result(
    _(
        "There is nothing to compare yet. Fit a method that estimates the stock, on its own tab, "
        "and its result appears here. A run that is out of date is left out until it is fitted "
        "again."
    )
)
_NOTHING_TO_PROJECT = Result(
    _(
        "Catch options need a run of Production, State-space, Separable VPA, XSA or Pelagic. Fit "
        "one on its own tab. Production takes the same table as Two-step and Varying K."
    )
)


class AdviceTab(QWidget):
    report_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._advised: Project | None = None
        self.advice = Advice((), None, None)
        self.chooser, self.form = RunChooser(), SettingsForm(OPTION_SETTINGS, _("Risk and outlook"))
        tip = _("A PDF, a Word document and an Excel workbook of the ticked runs and this advice")
        self.report_button = button(_("Make the report…"), self.report_wanted.emit, "primary", tip)
        self.comparison, self.options, self.slider = ResultPanel(), ResultPanel(), CatchSlider()
        self.options.add_view(self.slider, _("Try a catch"))
        self.pages = QTabWidget()
        for panel, title in (
            (self.comparison, _("State of the stock")),
            (self.options, _("Catch options")),
        ):
            panel.setContentsMargins(0, 8, 0, 0)
            panel.hide_view(panel.estimates)
            self._show(panel, Result(_("Working it out…")))
            self.pages.addTab(panel, translated(title))
        left = column(self.chooser, self.form, self.report_button, spacing=12)
        left.setStretchFactor(self.chooser, 1)
        side_by_side(self, left, self.pages, _INPUTS_WIDTH)

        self.runner = TaskRunner(self)
        self.runner.succeeded.connect(self._show_advice)
        self.runner.refused.connect(self._show_failure)
        self.runner.crashed.connect(self._show_crash)
        self.chooser.ticked.connect(self._tick)
        self.chooser.basis_chosen.connect(self._choose_basis)
        self.form.edited.connect(self._set_options)
        self.form.height_changed.connect(lambda: QTimer.singleShot(0, self, self._size_form))
        self.slider.settled.connect(self._set_level)
        document.changed.connect(self._refresh)

    def panes(self) -> list[QWidget]:
        return [self.chooser, self.form, self.report_button, self.pages]

    def commit(self) -> None:
        self.form.commit()
        self.slider.commit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _size_form(self) -> None:
        self.form.setFixedHeight(self.form.wanted_height())

    def _edit(self, description: str, **entries: Any) -> None:
        advice = {**self._document.project.advice, **entries}
        if advice != self._document.project.advice:
            self._document.edit(description, advice=advice)

    def _tick(self, key: str, ticked: bool) -> None:
        ticks = {**self._document.project.advice.get("ticked", {}), key: ticked}
        self._edit(_("Tick a run") if ticked else _("Untick a run"), ticked=ticks)

    def _choose_basis(self, key: str) -> None:
        self._edit(_("Choose the run for the catch options"), basis=key)
        self.pages.setCurrentWidget(self.options)

    def _set_options(self, description: str, entries: dict[str, Any]) -> None:
        self._edit(description, options=entries)
        self.pages.setCurrentWidget(self.options)

    def _set_level(self, level: float) -> None:
        if self.advice.forecaster is not None:
            self._edit(_("Try a catch"), level=level_entry(self.advice.forecaster, level))

    def _refresh(self) -> None:
        project = self._document.project
        if not self.isVisible() or project is self._advised:
            return
        self._advised = project
        found = candidates(project)
        self.chooser.show_candidates(found, basis_of(project, found))
        self.form.show_entries(project.advice.get("options", {}), {})
        for panel in (self.comparison, self.options):
            panel.set_status(_("Updating"), is_stale=True, is_working=True)
        self.runner.start(lambda progress: advise(project, progress))

    def _show_advice(self, advice: Advice) -> None:
        self.advice = advice
        self._show(self.comparison, advice.comparison or _NOTHING_TO_COMPARE)
        self._show(self.options, advice.options or _NOTHING_TO_PROJECT)
        self.slider.set_options(advice.forecaster, advice.options)
        self.report_button.setEnabled(bool(advice.runs))

    def _show(self, panel: ResultPanel, result: Result) -> None:
        has_content = bool(result.charts or result.tables)
        panel.set_result(result, result.notes if has_content else ())
        panel.views.setVisible(has_content)
        panel.set_status("", is_stale=False, is_working=False)

    def _show_failure(self, reason: object) -> None:
        failure = Result(sentences(_("The advice could not be worked out."), str(reason)))
        self._show_advice(Advice((), failure, failure))

    def _show_crash(self, error: Exception) -> None:
        self._show_failure("")
        show_crash(self, error)
