"""The page “Test rules”: its form, its buttons and its results."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QProgressBar

from engine.analysis.candidates import Candidate
from engine.core.result import Note, Result
from engine.core.settings import Settings
from engine.management.advice.kinds import facts_of
from engine.management.trials import settings as entries
from engine.management.trials.testing import RuleTest, rule_test
from engine.management.trials.trial import to_adopt
from engine.management.trials.tuning import Tuned, tune
from engine.project.project import Project
from engine.text.language import tr
from engine.text.message import _
from engine.text.wording import sentences
from gui.advice_tab.workbench import StressView, Workbench
from gui.document import Document
from gui.error_dialog import show_crash
from gui.results.panel import ResultPanel
from gui.settings_form.form import SettingsForm
from gui.tasks import TaskRunner
from gui.widgets import button, column, holder, row

_WAITING = RuleTest(Result(_("Working it out…")))


class RuleTesting(QObject):
    """`inputs` goes to the left of the tab, and `panel` among its pages."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self.test = document, _WAITING
        self._tested: Project | None = None
        self._found: Sequence[Candidate] = ()
        self._is_current, self._wants_stress_view = False, False
        self.runner = TaskRunner(self)
        self._make_results()
        self._make_inputs()
        self.runner.succeeded.connect(self._take)
        self.runner.refused.connect(self._show_failure)
        self.runner.crashed.connect(self._show_crash)
        self.runner.progressed.connect(lambda share, __: self._bar.setValue(round(100 * share)))
        self.runner.busy_changed.connect(self._show_buttons)
        self._show(_WAITING)

    def _make_results(self) -> None:
        self.panel = panel = ResultPanel(self._document, has_list=False)
        self.workbench, self.stress = Workbench(self._trial), StressView()
        panel.add_view(self.workbench, _("The rule that is tried"), first=True)
        panel.add_view(self.stress, _("Stress tests"))
        panel.hide_view(panel.estimates)
        # The chart must not move under the pointer as the summary grows and shrinks.
        summary = panel.headline.summary
        summary.ensurePolished()
        summary.setMinimumHeight(2 * summary.fontMetrics().lineSpacing())
        panel.show_view(self.workbench)
        self.workbench.sketched.connect(self._show_sketch)
        self.workbench.restored.connect(self._restore)
        self.workbench.chosen.connect(self._try)
        panel.place_wanted.connect(lambda place: self.form.point_to(place.setting))

    def _make_inputs(self) -> None:
        self.form = SettingsForm(
            (*entries.TRIAL_SETTINGS, *entries.TEST_SETTINGS), _("Rule to try")
        )
        self.form.edited.connect(self._take_form)
        self.tune_button = button(
            _("Tune"),
            self._tune,
            tip=_("Find the rule of this kind with the most catch at the accepted risk"),
        )
        self.stress_button = button(
            _("Stress tests"),
            self._stress,
            tip=_(
                "See which rules stay safe if things are worse than they seem, and put that in "
                "the report"
            ),
        )
        self.adopt_button = button(_("Adopt"), self._adopt, tip=_("Make this the advice's rule"))
        self.cancel_button = button(_("Cancel"), self.cancel)
        self.resume_button = button(_("Run the test"), self._start)
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setAccessibleName(tr("Progress"))
        progress = row(self._bar, self.cancel_button, self.resume_button)
        self._progress = holder(progress)
        # The buttons must not move under the pointer as the work starts and ends.
        policy = self._progress.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._progress.setSizePolicy(policy)
        buttons = row(self.tune_button, self.stress_button, self.adopt_button, spacing=6)
        layout = column(self.form, self._progress, buttons, spacing=6)
        layout.setStretchFactor(self.form, 1)
        self.inputs = holder(layout)

    def refresh(self, found: Sequence[Candidate]) -> None:
        project = self._document.project
        if project is not self._tested:
            self._tested, self._found = project, found
            self._show_form()
            self._start()

    def cancel(self) -> None:
        self._wants_stress_view = False
        self.runner.cancel()
        self._show_status()

    def _trial(self) -> Settings:
        return entries.trial_of(self._document.project.advice)

    def _start(self) -> None:
        project, found, bench = self._document.project, self._found, self.test.bench
        self._is_current = False
        self._bar.setValue(0)
        self.panel.set_status(_("Updating"), is_stale=True, is_working=True)
        self.runner.start(lambda progress: rule_test(project, found, progress, bench))

    def _tune(self) -> None:
        if not self._is_ready():
            return
        bench, shape = self.test.bench, self.test.trial.shape
        assert bench is not None
        self._bar.setValue(0)
        self.panel.set_status(_("Tuning"), is_stale=False, is_working=True)
        self.runner.start(lambda progress: tune(bench, shape, progress))

    def _stress(self) -> None:
        self.form.commit()
        self._wants_stress_view = True
        self.form.enter({"stress": True, "test": True})
        if self._is_current:
            self._show(self.test)

    def _adopt(self) -> None:
        if self._is_ready():
            assert self.test.bench is not None
            shape = to_adopt(self.test.bench, self.test.trial)
            self._document.set_advice(
                _("Adopt the rule"), entries.adopting(self._document.project.advice, shape)
            )

    def _is_ready(self) -> bool:
        """What is still being typed changes the rule, whose test must be seen first."""
        self.form.commit()
        return self._is_current and bool(self.test.rows)

    def _take(self, outcome: RuleTest | Tuned) -> None:
        if isinstance(outcome, RuleTest):
            self._is_current = True
            self._show(outcome)
            return
        self._show(self.test, outcome.notes)
        # The user may have left the page, and changed the project, while the rule was tuned.
        if outcome.trial is not None and self._document.project is self._tested:
            self._try(_("Tune the rule"), outcome.trial.shape)

    def _take_form(self, description: str, entered: Settings) -> None:
        shape, test = (entries.only(entered, one) for one in (entries.SHAPE, entries.TEST_NAMES))
        self._document.set_advice(
            description, entries.with_trial(self._document.project.advice, shape, test)
        )

    def _show_sketch(self, sketch: RuleTest) -> None:
        self.panel.headline.set_result(sketch.result)
        self.panel.set_status(_("Rough"), is_stale=False, is_working=True)

    def _restore(self) -> None:
        self.workbench.set_test(self.test)
        self.panel.headline.set_result(self.test.result)
        self._show_status()

    def _try(self, description: str, shape: Settings) -> None:
        advice = self._document.project.advice
        if shape == self._trial():
            self._restore()
        else:
            self._document.set_advice(
                description, entries.with_trial(advice, shape, advice.get("test", {}))
            )

    def _show(self, test: RuleTest, notes: Sequence[Note] = ()) -> None:
        self.test, panel, result = test, self.panel, test.result
        # Where there was no test, the summary has said why.
        own = [one for one in result.notes if one.text not in result.summary]
        verdicts = test.stress.notes if test.stress else ()
        panel.set_result(
            replace(result, charts=()),
            (*notes, *(one for one in own if one not in notes), *verdicts),
        )
        panel.body.setVisible(bool(test.rows))
        self.workbench.set_test(test)
        panel.hide_view(self.stress, test.stress is None)
        if test.stress is not None:
            self.stress.set_result(test.stress)
            if self._wants_stress_view:
                panel.show_view(self.stress)
        self._wants_stress_view = False
        panel.entries_changed.emit()
        self._show_form()
        self.form.set_automatic(result.automatic)
        self._show_status()

    def _show_form(self) -> None:
        advice, bench = self._document.project.advice, self.test.bench
        shape = entries.trial_of(advice)
        self.form.show_entries({**shape, **advice.get("test", {})}, {})
        rule = {**entries.without(advice.get("rule", {}), entries.SHAPE), **shape}
        self.form.set_facts(facts_of(rule, bench.family if bench else ""))

    def _show_status(self) -> None:
        is_stopped = not (self._is_current or self.runner.is_busy) and self._tested is not None
        if is_stopped:
            self.panel.set_status(_("Cancelled"), is_stale=True, is_working=False)
        elif not self.runner.is_busy:
            self.panel.set_status("", is_stale=False, is_working=False)
        self._show_buttons()

    def _show_buttons(self) -> None:
        is_busy, has_test = self.runner.is_busy, bool(self.test.rows)
        self._progress.setVisible(is_busy or not self._is_current)
        for part in (self._bar, self.cancel_button):
            part.setVisible(is_busy)
        self.resume_button.setVisible(not is_busy)
        is_ready = self._is_current and has_test and not is_busy
        self.tune_button.setEnabled(is_ready)
        self.stress_button.setEnabled(has_test)
        self.adopt_button.setEnabled(is_ready and not self.test.is_adopted)

    def _show_failure(self, reason: object) -> None:
        self._is_current = True
        self._show(RuleTest(Result(sentences(_("The test could not be made."), str(reason)))))

    def _show_crash(self, error: Exception) -> None:
        self._show_failure("")
        show_crash(self.panel, error)
