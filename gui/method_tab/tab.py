"""Puts a method's tab together from its declaration."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QStackedWidget, QWidget

from engine.analysis import diagnostics
from engine.analysis.candidates import Candidate, latest_of
from engine.analysis.diagnostics import analyses_of
from engine.core.errors import InputError, Place
from engine.core.method import Method
from engine.core.result import Handover, Note, Result
from engine.core.settings import Settings
from engine.methods import get_method
from engine.project.adoption import adoption_notes
from engine.project.handovers import hand_over, link_notes
from engine.project.loans import borrowed_words, loan_notes
from engine.project.runs import Snapshot, outdated_choices
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import labelled, listed, sentences
from gui.analysing import AnalysisJob, Checker
from gui.document import Document
from gui.error_dialog import show_crash
from gui.importing.importer import Importer
from gui.method_tab.data_pane import DataPane
from gui.method_tab.fit_bar import FitBar
from gui.method_tab.fit_session import FitSession
from gui.method_tab.welcome import Welcome
from gui.results.analysis_view import AnalysisView
from gui.results.panel import ResultPanel
from gui.runs.panel import RunsPanel
from gui.settings_form.form import SettingsForm
from gui.widgets import column, has_focus_within, holder, no_mnemonic, side_by_side

_FORM_SHARE_OF_HEIGHT, _SHARE_WITH_A_GRID = 0.29, 0.58


class MethodTab(QWidget):
    example_wanted = Signal(object, object)
    method_wanted = Signal(str)
    help_wanted = Signal()

    def __init__(
        self, document: Document, method: Method, importer: Importer, checker: Checker
    ) -> None:
        super().__init__()
        self.method, self._document, self._checker = method, document, checker
        self._graded: Candidate | None = None
        self.session = FitSession(document, method, self)
        self.data = DataPane(document, method, importer)
        self.form = SettingsForm(method.settings, sheets_of=method.sheets)
        self.fit_bar = FitBar(self.session, self.fit)
        self.welcome = Welcome(
            method,
            self.data.choose_file,
            partial(self.example_wanted.emit, method),
            self.help_wanted.emit,
        )
        self.results = ResultPanel(document)
        self.analyses: dict[str, AnalysisView] = {}
        for analysis in analyses_of(method):
            job = checker if analysis.name == diagnostics.NAME else AnalysisJob(document, self)
            if job is not checker:
                job.runner.crashed.connect(lambda error: show_crash(self, error))
            self.analyses[analysis.name] = view = AnalysisView(job, method, analysis)
            self.results.add_view(view, analysis.title, veiled=False)
        self.runs = RunsPanel(document, method)
        self.results.add_view(self.runs, _("Kept runs"), veiled=False)
        self.send_button = QPushButton(tr("Use this index in…") + " ")
        self.send_menu = QMenu(self)
        self.send_button.setMenu(self.send_menu)
        self.results.side.addWidget(self.send_button)
        self._right = QStackedWidget()
        self._right.addWidget(self.welcome)
        self._right.addWidget(self.results)
        left = column(self.data, self.form, self.fit_bar, spacing=10)
        left.setStretchFactor(self.data, 1)
        self._left = holder(left)
        side_by_side(self, self._left, self._right)
        self.data.enlarge_wanted.connect(partial(self.enlarge, self.data))
        self.results.headline.enlarge_button.clicked.connect(lambda: self.enlarge(self.results))

        self._form_shows: Snapshot | None = None
        self.form.edited.connect(self._set_settings)
        self.form.height_changed.connect(lambda: QTimer.singleShot(0, self, self._size_form))
        self.results.place_wanted.connect(self._point_to)
        self.results.gallery.entries_picked.connect(self.form.enter)
        self.welcome.problems.place_wanted.connect(self._point_to)
        self.send_menu.aboutToShow.connect(self._list_destinations)
        document.replaced.connect(self._start_afresh)
        self.session.changed.connect(self._refresh)
        checker.runner.busy_changed.connect(self._show_grade)
        self.session.runner.crashed.connect(lambda error: show_crash(self, error))

    def panes(self) -> list[QWidget]:
        """The stops of F6, which is the way out of a grid, where Tab moves between cells."""
        shown = self.results.views if self.results.isVisible() else self.fit_bar.fit_button
        return [one for one in (self.data, self.form, shown) if one.isVisible()]

    @property
    def _is_enlarged(self) -> bool:
        return self._left.isHidden() or self._right.isHidden()

    def enlarge(self, pane: QWidget | None = None) -> None:
        """Gives the whole window to that pane, or to the one with the focus; or takes it back."""
        if pane is None:
            pane = (
                self.data
                if has_focus_within(self._left) or not self.results.isVisible()
                else self.results
            )
        alone = None if self._is_enlarged else pane
        self._left.setHidden(alone is self.results)
        for one in (self._right, self.form):
            one.setHidden(alone is self.data)
        for sign in (self.data.enlarge_button, self.results.headline.enlarge_button):
            sign.set_sign(
                *(
                    ("restore", _("Back to both (F11)"))
                    if alone
                    else ("enlarge", _("Give this the whole window (F11)"))
                )
            )
        if alone is not None:
            (self.data if alone is self.data else self.results.views).setFocus()

    def commit(self) -> None:
        self.data.grid.commit()
        self.form.commit()

    def fit(self) -> None:
        self.commit()
        if self._right.isHidden():
            self.enlarge()
        self.session.fit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.session.set_in_sight(True)
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.session.set_in_sight(False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_form()

    def _start_afresh(self) -> None:
        if self._is_enlarged:
            self.enlarge()
        self.data.chooser.setCurrentIndex(0)
        self.results.show_first_view()

    def _size_form(self) -> None:
        share = _SHARE_WITH_A_GRID if self.form.shows_grid else _FORM_SHARE_OF_HEIGHT
        most = round(self.height() * share)
        self.form.setMaximumHeight(min(self.form.wanted_height(), most))
        self.form.setMinimumHeight(self.form.maximumHeight())

    def _set_settings(self, description: str, entries: Settings) -> None:
        settings = self._document.project.with_entries(self.method, entries).settings
        self._document.edit(description, settings=settings)

    def _point_to(self, place: Place) -> None:
        if self._left.isHidden() and (place.table or place.setting):
            self.enlarge()
        self.data.point_to(place)
        self.form.point_to(place.setting)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        session = self.session
        if self._form_shows != (inputs := session.inputs):
            self._form_shows = inputs
            lent = borrowed_words(self.method, inputs)
            self.form.show_entries(inputs.settings, inputs.tables, lent)
        refusal = session.refusal
        self.data.mark_problems(refusal.problems if isinstance(refusal, InputError) else ())
        run = session.run
        result = session.partial or (run.result if run else None)
        self.form.set_automatic(run.result.automatic_values() if run and session.is_current else {})
        for view in self.analyses.values():
            view.set_run(run if session.is_current and not session.partial else None)
        if result is None:
            problems = self._refusal_notes() if session.has_data else []
            self.welcome.show_state(self._state_without_result(), problems)
            self._right.setCurrentWidget(self.welcome)
            return
        notes = [*self._refusal_notes(), *link_notes(self._document.project, self.method)]
        if run and result is run.result:
            notes += outdated_choices(self.method, run)
            notes += adoption_notes(self._document.project.adopted, self.method, run)
            if session.is_current:
                notes += loan_notes(self._document.project, self.method, session.inputs)
            result = self._graded_result()
        self.results.set_result(result, [*notes, *result.notes])
        self.send_button.setVisible(bool(result.handovers))
        self.send_button.setEnabled(session.is_current)
        self._show_status()
        self._show_grade()
        self._right.setCurrentWidget(self.results)

    def _graded_result(self) -> Result:
        """It stays the same object while the grade does, so that nothing is drawn again."""
        before, now = self._graded, latest_of(self._document.project, self.method)
        assert now is not None
        if before is None or before.run.result is not now.run.result or before.grade != now.grade:
            self._graded = before = now
        return before.result

    def _show_grade(self) -> None:
        graded = self._graded
        if graded is None or self.session.partial or not self.method.is_graded:
            self.results.set_grade(None)
        else:
            is_checking = self.session.is_current and not self._checker.has_given_up(graded.run)
            self.results.set_grade(graded.grade, is_checking)

    def _show_status(self) -> None:
        session = self.session
        is_stale = not session.is_current and session.partial is None
        if session.is_working:
            text = _("Updating") if session.partial is None else _("Unfinished: still fitting")
        else:
            text = _("Out of date") if is_stale else _("Up to date")
        self.results.set_status(text, is_stale, session.is_working)

    def _refusal_notes(self) -> list[Note]:
        session = self.session
        if isinstance(session.refusal, InputError):
            return [Note("serious", "refused", p.text, p.place) for p in session.refusal.problems]
        if session.refusal is not None:
            return [Note("serious", "no-solution", str(session.refusal))]
        if session.run and not (session.is_current or session.is_working):
            text = _("The data or settings have changed since this result. Press Fit to update it.")
            return [Note("serious", "out-of-date", text)]
        return []

    def _state_without_result(self) -> str:
        session = self.session
        if not session.has_data:
            how = _(
                "Type or paste your data into the grid on the left, or drop a file on this window."
            )
            is_under_way = session.refusal is not None or bool(session.inputs.tables)
            return (
                sentences(
                    _("Still needed: {empty_tables}.", empty_tables=listed(session.empty_tables)),
                    how,
                )
                if is_under_way
                else how
            )
        if session.refusal is not None:
            return _("There is no result yet. This stands in the way:")
        return (
            _("Fitting…")
            if session.is_working
            else _("The data are in. Press Fit to see the result.")
        )

    def _list_destinations(self) -> None:
        self.send_menu.clear()
        for handover in self.results.result.handovers:
            self.send_menu.addSeparator()
            for name in handover.methods:
                text = no_mnemonic(labelled(get_method(name).title, handover.label))
                self.send_menu.addAction(translated(text), partial(self._send, handover, name))

    def _send(self, handover: Handover, method_name: str) -> None:
        if self.session.run is not None and self.session.is_current:
            project = hand_over(self._document.project, self.session.run, handover)
            description = _("Send “{handover}”", handover=handover.label)
            self._document.edit(description, tables=project.tables, links=project.links)
            self.method_wanted.emit(method_name)
