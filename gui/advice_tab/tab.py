"""Shows the engine's advice for the project, and works it out again when the project changes."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.analysis.candidates import Candidate, candidates
from engine.analysis.chain import is_behind
from engine.core.result import Result
from engine.management.advice.base_case import advice_basis
from engine.management.advice.choice import catch_advice
from engine.management.advice.kinds import facts_of
from engine.management.advice.previous import adoption_words
from engine.management.advice.result import CatchAdvice
from engine.management.advice.settings import RULE_SETTINGS
from engine.management.committee import Outlook, level_entry, outlook_of
from engine.management.outlook import OPTION_SETTINGS
from engine.project.project import Project
from engine.text.message import _
from engine.text.wording import sentences
from gui.advice_tab.overview import Overview
from gui.advice_tab.pages import Pages
from gui.advice_tab.rule_testing import RuleTesting
from gui.advice_tab.run_chooser import RunChooser
from gui.advice_tab.slider import CatchSlider
from gui.advice_tab.studies import Studies
from gui.advice_tab.year_actions import YearActions
from gui.analysing import Checker
from gui.document import Document
from gui.error_dialog import show_crash
from gui.results.panel import ResultPanel
from gui.settings_form.form import SettingsForm
from gui.tasks import TaskRunner
from gui.widgets import button, column, holder, side_by_side

_INPUTS_WIDTH = 320
_NOTHING_TO_COMPARE = Result(
    _(
        "There is nothing to compare yet. Fit a method that estimates the stock, on its own tab, "
        "and its result appears here. A run that is out of date is left out until it is fitted "
        "again."
    )
)
_NOTHING_TO_ADVISE_ON = Result(
    _(
        "There is no advice yet. Fit a method that estimates the stock, or the Index rule, on its "
        "own tab. Its advice then appears here."
    )
)
_NOTHING_TO_PROJECT = Result(
    _(
        "Constant catches need a run of Production, State-space, an age method or Pelagic. "
        "Fit "
        "one on its own tab. Production takes the same table as Two-step and Varying K."
    )
)


class AdviceTab(QWidget):
    report_wanted, update_wanted, refit_wanted = Signal(), Signal(), Signal()

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self._document, self._checker = document, checker
        self._advised: Project | None = None
        self._compared: Project | None = None
        self._basis: Candidate | None = None
        self._found: list[Candidate] = []
        self._revealed: Result | None = None
        self.advice: CatchAdvice | None = None
        self.outlook = Outlook((), None, None)
        self.chooser = RunChooser()
        self.rule_form = SettingsForm(RULE_SETTINGS, _("Harvest rule"))
        self.form = SettingsForm(OPTION_SETTINGS, _("Risk and outlook"))
        tip = _("The advice sheet for the committee, and the full report of the ticked runs")
        self.report_button = button(_("Make the report…"), self.report_wanted.emit, "primary", tip)
        self.actions_row = YearActions(document, self)
        self.actions_row.update_button.clicked.connect(self.update_wanted)
        self.actions_row.refit_button.clicked.connect(self.refit_wanted)
        self.studies = Studies(document, self)
        self.answer, self.comparison, self.options = (
            ResultPanel(document, has_list=False) for __ in range(3)
        )
        self.overview, self.slider = Overview(), CatchSlider()
        self.answer.add_view(self.overview, _("Rule and scenarios"), first=True)
        self.options.add_view(self.slider, _("Try a catch"))
        self.reveal = button(_("Show the figures anyway"), self._reveal, "link")
        self.options.lead_note.links.addWidget(self.reveal)
        self.testing = RuleTesting(document, self)
        self.testing.panel.headline.enlarge_button.clicked.connect(lambda: self.enlarge())
        self.pages = Pages(
            {
                self.answer: _("Next year's catch"),
                self.studies.spread: _("How sure is it?"),
                self.studies.changes: _("What changed?"),
                self.testing.panel: _("Test rules"),
                self.comparison: _("State of the stock"),
                self.options: _("Constant catches"),
            }
        )
        for panel in (self.answer, self.comparison, self.options):
            if panel is not self.answer:
                panel.hide_view(panel.estimates)
            self._show(panel, Result(_("Working it out…")))
            panel.headline.enlarge_button.clicked.connect(lambda: self.enlarge())
        self._forms = QStackedWidget()
        for form in (self.rule_form, self.form, self.testing.inputs, self.studies.variants):
            self._forms.addWidget(form)
        left = column(self.chooser, self._forms, self.actions_row, self.report_button, spacing=8)
        left.setStretchFactor(self._forms, 1)
        self._left = holder(left)
        side_by_side(self, self._left, self.pages, _INPUTS_WIDTH)

        # The constant catches take far longer than the rule, so they wait until they are looked at.
        self.runner, self.outlook_runner = TaskRunner(self), TaskRunner(self)
        self.runner.succeeded.connect(self._show_advice)
        self.outlook_runner.succeeded.connect(self._show_outlook)
        for runner in (self.runner, self.outlook_runner):
            runner.refused.connect(self._show_failure)
            runner.crashed.connect(self._show_crash)
        self.chooser.ticked.connect(self._tick)
        self.chooser.basis_chosen.connect(self._mark_base)
        self.studies.shown.connect(self._show_context)
        for page in (self.studies.spread, self.studies.changes):
            page.headline.enlarge_button.clicked.connect(lambda: self.enlarge())
        self.rule_form.edited.connect(self._set_rule)
        self.form.edited.connect(
            lambda description, entries: self._edit(description, options=entries)
        )
        self.answer.place_wanted.connect(lambda place: self.rule_form.point_to(place.setting))
        self.slider.settled.connect(self._set_level)
        self.pages.turned.connect(self._turn_page)
        document.changed.connect(self._refresh)

    def panes(self) -> list[QWidget]:
        return [
            one
            for one in (self.chooser, self._forms, self.actions_row, self.report_button, self.pages)
            if one.isVisible()
        ]

    def enlarge(self) -> None:
        self._left.setHidden(not self._left.isHidden())
        self.pages.views.setFocus()

    def show_what_changed(self) -> None:
        self._refresh()
        self.pages.show_page(self.studies.changes if self.studies.has_last_year else self.answer)
        self.pages.current.show_first_view()

    def commit(self) -> None:
        for part in (self.rule_form, self.form, self.slider, self.testing.form):
            part.commit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _edit(self, description: str, **entries: Any) -> None:
        self._document.set_advice(description, {**self._document.project.advice, **entries})

    def _tick(self, key: str, ticked: bool) -> None:
        ticks = {**self._document.project.advice.get("ticked", {}), key: ticked}
        self._edit(_("Tick a run") if ticked else _("Untick a run"), ticked=ticks)

    def _mark_base(self, key: str) -> None:
        """With no key, Leadline proposes one again."""
        entries: dict[str, Any] = {"basis": key}
        if any(one.key == key and not one.is_ticked for one in self._found):
            entries["ticked"] = {**self._document.project.advice.get("ticked", {}), key: True}
        self._edit(_("Mark the base case"), **entries)

    def _set_rule(self, description: str, entries: dict[str, Any]) -> None:
        if not self.is_studying:
            self.pages.show_page(self.answer)
        self._edit(description, rule=entries)

    def _turn_page(self) -> None:
        self.commit()
        forms = {
            self.options: self.form,
            self.testing.panel: self.testing.inputs,
            self.studies.spread: self.studies.variants,
        }
        self._forms.setCurrentWidget(forms.get(self.pages.current, self.rule_form))
        # These pages show other catches than the one that would be adopted.
        self.actions_row.setHidden(self.pages.current in (self.options, self.testing.panel))
        self._refresh()

    def _set_level(self, level: float) -> None:
        if self.outlook.forecaster is not None:
            self._edit(_("Try a catch"), level=level_entry(self.outlook.forecaster, level))

    def _refresh(self) -> None:
        project = self._document.project
        if not self.isVisible():
            return
        if self._advised and set(project.fields_changed_from(self._advised)) == {"studies"}:
            self._advised = project
            self.studies.follow(self._found, self._basis)
        if project is not self._advised:
            self._advised, found = project, candidates(project)
            self._found = found
            self._basis = advice_basis(project, found)
            self.chooser.show_candidates(project, found)
            self.report_button.setEnabled(any(one.is_used for one in found))
            self.rule_form.show_entries(project.advice.get("rule", {}), {})
            self.form.show_entries(project.advice.get("options", {}), {})
            self.answer.set_status(_("Updating"), is_stale=True, is_working=True)
            self.runner.start(lambda __: catch_advice(project, found))
            self.actions_row.show_advice(self._basis, None, is_behind(project, found))
            self.studies.follow(found, self._basis)
        if self.is_testing:
            self.testing.refresh(self._found)
        elif project is not self._compared and self.pages.current in (
            self.comparison,
            self.options,
        ):
            self._compared = project
            for panel in (self.comparison, self.options):
                panel.set_status(_("Updating"), is_stale=True, is_working=True)
            self.outlook_runner.start(lambda progress: outlook_of(project, progress))

    def _show_advice(self, advice: CatchAdvice | None) -> None:
        self.advice = advice
        has_catch = advice is None or advice.catch is not None
        self.pages.set_title(self.answer, _("Next year's catch") if has_catch else _("The advice"))
        self._show(
            self.answer, advice.result if advice else _NOTHING_TO_ADVISE_ON, advice is not None
        )
        is_checking = self._basis is not None and not self._checker.has_given_up(self._basis.run)
        self.rule_form.set_automatic(advice.result.automatic_values() if advice else {})
        self.actions_row.show_advice(
            self._basis, advice, is_behind(self._document.project, self._found)
        )
        self._show_context()
        self.answer.set_grade(advice.grade if advice else None, is_checking)
        if advice is not None:
            self.overview.set_advice(advice)
            if advice.family:
                self.rule_form.set_facts(
                    facts_of(self._document.project.advice.get("rule", {}), advice.family)
                )
            if advice.grade.is_provisional and is_checking:
                # The catch may still change, so it must not look final.
                self.answer.set_status(_("Not final"), is_stale=True, is_working=True)

    def _show_context(self) -> None:
        project, basis, advice = self._document.project, self._basis, self.advice
        adoption = ""
        if basis and advice and not self.runner.is_busy:
            adoption = adoption_words(project, basis, advice)
        self.overview.set_context(adoption, self.studies.summaries)
        for page in (self.studies.spread, self.studies.changes):
            self.pages.show_views(page, self.studies.has_views(page))

    def _show_outlook(self, outlook: Outlook) -> None:
        self.outlook = outlook
        self._show(self.comparison, outlook.comparison or _NOTHING_TO_COMPARE)
        self._show(self.options, outlook.options or _NOTHING_TO_PROJECT)
        self.form.set_automatic(outlook.options.automatic_values() if outlook.options else {})
        self.slider.set_options(outlook.forecaster, outlook.options)
        is_barred = bool(outlook.options and outlook.options.no_advice and outlook.forecaster)
        self.reveal.setVisible(is_barred and self._revealed is not outlook.runs[0].result)
        if not self.reveal.isHidden():
            self.pages.show_views(self.options, False)

    def _reveal(self) -> None:
        self._revealed = self.outlook.runs[0].result
        self._show_outlook(self.outlook)

    def _show(self, panel: ResultPanel, result: Result, has_content: bool = False) -> None:
        has_content = has_content or bool(result.charts or result.tables)
        panel.set_result(result, result.notes if has_content else ())
        self.pages.show_views(panel, has_content)
        panel.set_status("", is_stale=False, is_working=False)

    def _show_failure(self, reason: object) -> None:
        failure = Result(sentences(_("The advice could not be worked out."), str(reason)))
        if self.sender() is self.outlook_runner:
            self._show_outlook(Outlook((), failure, failure))
        else:
            self._show_advice(None)
            self._show(self.answer, failure)

    def _show_crash(self, error: Exception) -> None:
        self._show_failure("")
        show_crash(self, error)

    @property
    def is_testing(self) -> bool:
        return self.pages.current is self.testing.panel

    @property
    def is_studying(self) -> bool:
        return self.pages.current in (self.studies.spread, self.studies.changes)

    @property
    def is_working(self) -> bool:
        runners = (self.runner, self.outlook_runner, self.testing.runner, self.studies.runner)
        return any(one.is_busy for one in runners)
