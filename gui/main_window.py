"""The one window: the start page, a tab for each method, and the Advice tab."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from engine.core.method import Example, Method
from engine.methods import all_methods, kind_of_data
from engine.project.file import SUFFIX
from engine.text.language import current_language, translated
from engine.text.message import _, in_context
from gui.analysing import Checker
from gui.document import Document
from gui.error_dialog import show_crash
from gui.help_window import HelpWindow
from gui.languages import choose_for_window, code_of
from gui.menus import add_menus
from gui.projects.controller import ProjectController
from gui.refreshing import Refresher
from gui.reports.entries import ReportEntries
from gui.start_page import StartPage
from gui.tab_row import Tab, TabRow
from gui.tasks import stop_all_tasks
from gui.widgets import button, no_mnemonic

# These load pyqtgraph and the readers, so they are imported when they are first needed.
if TYPE_CHECKING:
    from gui.advice_tab.tab import AdviceTab
    from gui.importing.importer import Importer
    from gui.method_tab.tab import MethodTab
    from gui.updating.refitting import Refitter

START, ADVICE = "walk-through", "advice"
_RULE_TESTING, _NEXT_YEAR = "rule-testing", "next-year"


class MainWindow(QMainWindow):
    """Each tab goes by the name of its help page, and is built when it is first shown.

    A window speaks one language. `language_wanted` asks for another window to take its place.
    """

    language_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.methods = {method.name: method for method in all_methods()}
        self.document = Document(self)
        self.projects = ProjectController(self, self.document)
        self.checker = Checker(self.document, self)
        self.checker.runner.crashed.connect(lambda error: show_crash(self, error))
        self.refresher = Refresher(self.document, lambda: self.current_name, self)
        self.refresher.runner.crashed.connect(lambda error: show_crash(self, error))
        self.start_page = StartPage(list(self.methods.values()))
        self._built: dict[str, MethodTab | AdviceTab] = {}
        of_methods = (
            Tab(one.name, one.title, kind_of_data(one.name), one.description)
            for one in self.methods.values()
        )
        self.tabs = TabRow(
            [
                Tab(START, in_context("the first tab", "Start")),
                *of_methods,
                Tab(ADVICE, _("Advice")),
            ]
        )
        self._put_in(START, self.start_page)
        self.tabs.changed.connect(self._build_current)
        self.tabs.changed.connect(self.refresher.look_again)
        self.back_button = button(
            "",
            self._go_back,
            "link",
            _("Close this example, and return to the project that you had open"),
        )
        self.back_button.hide()
        self.menuBar().setCornerWidget(self.back_button)
        self.projects.aside_changed.connect(self._offer_way_back)
        self.setCentralWidget(self.tabs)
        self.setAcceptDrops(True)
        self.resize(1360, 730)
        add_menus(self.menuBar(), self)
        self._connect_start_page()

    @cached_property
    def importer(self) -> Importer:
        from gui.importing.importer import Importer

        importer = Importer(self, self.document)
        importer.imported.connect(self.show_and_fit)
        importer.extended.connect(self.refitter.refit)
        importer.split.connect(self.show_stocks)
        return importer

    @cached_property
    def refitter(self) -> Refitter:
        from gui.updating.refitting import Refitter

        refitter = Refitter(self, self.document)
        refitter.done.connect(self._show_refit)
        return refitter

    @cached_property
    def help(self) -> HelpWindow:
        pages = {
            START: _("Walk-through"),
            "which-method": _("Which method?"),
            "window": _("Grid and keys"),
            "glossary": _("Glossary"),
        }
        pages |= {name: method.title for name, method in self.methods.items()}
        return HelpWindow(
            self,
            pages
            | {
                "diagnostics": _("Diagnostics"),
                ADVICE: _("Advice"),
                _RULE_TESTING: _("Test rules"),
                _NEXT_YEAR: _("Base case and next year"),
                "all-stocks": _("All the stocks"),
                "report": _("The report"),
            },
        )

    @property
    def current_name(self) -> str:
        return self.tabs.current

    @property
    def method_tab(self) -> MethodTab | None:
        """The tab in sight, if it is a method's."""
        from gui.method_tab.tab import MethodTab

        tab = self._built.get(self.current_name)
        return tab if isinstance(tab, MethodTab) else None

    @property
    def current_page(self) -> QWidget:
        return self._built.get(self.current_name, self.start_page)

    def show_tab(self, name: str) -> None:
        self.tabs.show_tab(name)

    def show_and_fit(self, name: str) -> None:
        self.show_tab(name)
        if not (tab := self.method_tab):
            return
        # Left to Qt, the focus can fall on Reset, where one key would undo a file's settings.
        tab.data.grid.setFocus()
        if tab.session.has_data and not tab.session.is_current:
            tab.fit()

    def open_example(self, method: Method, example: Example) -> None:
        from engine.project.examples import example_project

        self.commit()
        if self.projects.open_example(example_project(method, example)):
            self.show_and_fit(method.name)

    def open_project(self, path: Path | None = None) -> None:
        """Asks which, unless given a path, and goes to the tab with its newest result."""
        self.commit()
        before = self.document.project
        if path is None:
            self.projects.choose_and_open()
        else:
            self.projects.open_path(path)
        if self.document.project is not before:
            self.show_newest_result()

    def show_newest_result(self) -> None:
        """Or, in a project that has none, the first method that has data.

        A project with adopted advice opens at its advice.
        """
        project = self.document.project
        runs = [run for name, run in project.latest.items() if name in self.methods]
        names = [run.inputs.method for run in sorted(runs, key=lambda run: run.made, reverse=True)]
        filled = [name for name, method in self.methods.items() if project.snapshot(method).tables]
        names += sorted(filled, key=lambda name: name not in project.settings)
        if names:
            self.show_tab(ADVICE if project.adopted else names[0])

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        """Asks which, unless given paths."""
        self.commit()
        tab = self.method_tab
        method, table = (tab.method, tab.data.spec.name) if tab else (None, "")
        if paths:
            self.importer.open_paths(paths, method, table, may_move=True)
        else:
            self.importer.choose(method, table)

    def open_files(self, paths: list[Path]) -> None:
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        for path in projects:
            self.open_project(path)
        if others := [path for path in paths if path not in projects]:
            self.import_files(others)

    def update_from_files(self) -> None:
        self.commit()
        self.refitter.update_from_files(lambda: self.importer.choose(None))

    def fit_all(self) -> None:
        self.commit()
        self.refitter.refit(_("Fit all again"))

    def show_stocks(self, folder: Path | None = None) -> None:
        from gui.stocks.showing import show_stocks

        self.commit()
        show_stocks(self, self.projects, self.open_project, folder)

    def make_report(self) -> None:
        from gui.reports.dialog import make_report

        self.commit()
        make_report(self, self.document)

    def commit(self) -> None:
        """Takes in whatever is still being typed."""
        for tab in self._built.values():
            tab.commit()
        for entries in self.findChildren(ReportEntries):
            entries.commit()

    def show_help(self) -> None:
        tab = self.method_tab
        diagnostics = tab.analyses.get("diagnostics") if tab else None
        in_diagnostics = diagnostics is not None and diagnostics.isVisible()
        page = "diagnostics" if in_diagnostics else self.current_name
        if page == ADVICE:
            advice = cast("AdviceTab", self._built[ADVICE])
            page = (
                _RULE_TESTING if advice.is_testing else _NEXT_YEAR if advice.is_studying else page
            )
        self.help.show_page(page)

    def choose_language(self, choice: str) -> None:
        choose_for_window(choice)
        if (code := code_of(choice)) != current_language().code:
            self.commit()
            self.language_wanted.emit(code)

    def take_over(self, other: MainWindow) -> None:
        """Goes on with the other's work, in its place on the screen. The other closes."""
        was_fitting = other.method_tab is not None and other.method_tab.session.is_working
        self.projects.take_over(other.projects)
        self.restoreGeometry(other.saveGeometry())
        self.show()
        other.close()
        other.deleteLater()
        (self.show_and_fit if was_fitting else self.show_tab)(other.current_name)

    def enlarge_pane(self) -> None:
        if tab := self._built.get(self.current_name):
            tab.enlarge()

    def focus_next_pane(self) -> None:
        tab = self._built.get(self.current_name)
        panes = [self.tabs.bar, *(tab.panes() if tab else [self.start_page])]
        focus = QApplication.focusWidget()
        inside = [
            i
            for i, pane in enumerate(panes)
            if focus and (pane is focus or pane.isAncestorOf(focus))
        ]
        target = panes[(inside[0] + 1 if inside else 1) % len(panes)]
        stops = [target.focusProxy() or target, *target.findChildren(QWidget)]
        for stop in stops:
            if (
                stop.isVisible()
                and stop.isEnabled()
                and stop.focusPolicy() & Qt.FocusPolicy.TabFocus
            ):
                stop.setFocus(Qt.FocusReason.TabFocusReason)
                break

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Dialogs wait until the drop is over, or they would hold up the file manager.
        QTimer.singleShot(0, self, lambda: self.open_files(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.commit()
        event.setAccepted(self.projects.close())
        if event.isAccepted():
            self.checker.stop()
            self.refresher.stop()
            stop_all_tasks()

    def _show_refit(self, failed: str) -> None:
        if failed in self.methods:
            self.show_tab(failed)
        elif self.document.project.adopted:
            self.show_tab(ADVICE)
            cast("AdviceTab", self._built[ADVICE]).show_what_changed()

    def _connect_start_page(self) -> None:
        page = self.start_page
        page.method_wanted.connect(self.show_tab)
        page.example_wanted.connect(self.open_example)
        page.project_wanted.connect(self.open_project)
        page.open_wanted.connect(self.open_project)
        page.stocks_wanted.connect(self.show_stocks)
        page.import_wanted.connect(self.import_files)
        page.help_wanted.connect(self.show_help)
        self.projects.recent_changed.connect(lambda: page.show_recent(self.projects.recent()))
        page.show_recent(self.projects.recent())

    def _build_current(self) -> None:
        self.commit()
        if (name := self.current_name) != START and name not in self._built:
            self._built[name] = self._advice_tab() if name == ADVICE else self._method_tab(name)
            self._put_in(name, self._built[name])

    def _method_tab(self, name: str) -> MethodTab:
        from gui.method_tab.tab import MethodTab

        tab = MethodTab(self.document, self.methods[name], self.importer, self.checker)
        tab.example_wanted.connect(self.open_example)
        tab.method_wanted.connect(self.show_and_fit)
        tab.help_wanted.connect(self.show_help)
        return tab

    def _advice_tab(self) -> AdviceTab:
        from gui.advice_tab.tab import AdviceTab

        tab = AdviceTab(self.document, self.checker)
        tab.report_wanted.connect(self.make_report)
        tab.update_wanted.connect(self.update_from_files)
        tab.refit_wanted.connect(self.fit_all)
        return tab

    def _put_in(self, name: str, page: QWidget) -> None:
        if layout := self.tabs.pages[name].layout():
            layout.addWidget(page)
            page.show()

    def _offer_way_back(self) -> None:
        name = self.fontMetrics().elidedText(
            translated(self.projects.name_set_aside), Qt.TextElideMode.ElideRight, 300
        )
        self.back_button.setText(no_mnemonic(_("← Back to your work on “{name}”", name=name)))
        self.back_button.setVisible(bool(name))
        self.back_button.adjustSize()
        self.menuBar().setCornerWidget(self.back_button)

    def _go_back(self) -> None:
        self.commit()
        if self.projects.go_back():
            self.show_newest_result()
