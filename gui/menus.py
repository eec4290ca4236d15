"""The window's menus and their keys."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QMessageBox

from engine.core.method import Example, Method
from engine.text.catalogues import language_codes, own_name
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import labelled
from engine.version import VERSION
from gui.document import Document
from gui.help_window import HelpWindow
from gui.languages import SYSTEM, window_choice
from gui.projects.controller import ProjectController
from gui.style import APPEARANCES, appearance, choose_appearance
from gui.support import copy_diagnostics
from gui.tab_row import TabRow
from gui.widgets import Shortcut, action, no_mnemonic

if TYPE_CHECKING:
    from gui.method_tab.tab import MethodTab

Keys = QKeySequence.StandardKey
_ABOUT = _(
    "Leadline {version}\n\nFish stock assessment on the desktop. It needs no network and sends "
    "nothing.\n\nIt is built with Python, Qt (PySide6, under the LGPL), pyqtgraph, numpy and "
    "scipy, among others. Their licences are in the program's folder.",
    version=VERSION,
)


class Host(Protocol):
    """What the menus need of the window."""

    methods: dict[str, Method]
    document: Document
    projects: ProjectController
    tabs: TabRow

    @property
    def help(self) -> HelpWindow: ...
    @property
    def current_name(self) -> str: ...
    @property
    def method_tab(self) -> MethodTab | None: ...
    def commit(self) -> None: ...
    def close(self) -> bool: ...
    def open_project(self, path: Path | None = None) -> None: ...
    def open_example(self, method: Method, example: Example) -> None: ...
    def import_files(self) -> None: ...
    def make_report(self) -> None: ...
    def update_from_files(self) -> None: ...
    def fit_all(self) -> None: ...
    def show_stocks(self) -> None: ...
    def focus_next_pane(self) -> None: ...
    def enlarge_pane(self) -> None: ...
    def show_help(self) -> None: ...
    def choose_language(self, choice: str) -> None: ...


def add_menus(bar: QMenuBar, window: Host) -> None:
    for title, fill in (
        (_("&File"), _file_menu),
        (_("&Edit"), _edit_menu),
        (_("&View"), _view_menu),
        (_("&Run"), _run_menu),
        (_("&Help"), _help_menu),
    ):
        menu = QMenu(translated(title), bar.window())
        bar.addMenu(menu)
        fill(window, menu)


def _add(menu: QMenu, text: str, command: Callable[[], object], shortcut: Shortcut = "") -> None:
    menu.addAction(action(menu, text, command, shortcut))


def _add_for_tab(
    window: Host,
    menu: QMenu,
    text: str,
    command: Callable[[MethodTab], object],
    key: str = "",
) -> None:
    """A command that applies only on a method's tab."""
    _add(menu, text, lambda: window.method_tab and command(window.method_tab), key)
    made = menu.actions()[-1]
    made.setEnabled(False)
    window.tabs.changed.connect(lambda: made.setEnabled(window.current_name in window.methods))


def _file_menu(window: Host, menu: QMenu) -> None:
    def after_typing(command: Callable[[], object]) -> Callable[[], None]:
        def run() -> None:
            window.commit()
            command()

        return run

    def list_recent() -> None:
        recent.clear()
        for path in window.projects.recent():
            _add(recent, no_mnemonic(str(path)), partial(window.open_project, path))
        if recent.isEmpty():
            recent.addAction(tr("None yet")).setEnabled(False)

    _add(menu, _("&New Project"), after_typing(window.projects.new), "Ctrl+N")
    _add(menu, _("&Open Project…"), window.open_project, "Ctrl+O")
    recent, examples = QMenu(tr("Open &Recent"), menu), QMenu(tr("Open E&xample"), menu)
    recent.aboutToShow.connect(list_recent)
    for method in window.methods.values():
        for example in method.examples:
            text = no_mnemonic(labelled(method.title, example.title))
            _add(examples, text, partial(window.open_example, method, example))
    menu.addMenu(recent)
    menu.addMenu(examples)
    _add(menu, _("A&ll the Stocks…"), window.show_stocks, "Ctrl+Shift+O")
    menu.addSeparator()
    _add(menu, _("&Save"), after_typing(window.projects.save), "Ctrl+S")
    _add(menu, _("Save &As…"), after_typing(window.projects.save_as), "Ctrl+Shift+S")
    menu.addSeparator()
    _add(menu, _("&Import Data…"), window.import_files, "Ctrl+I")
    _add(menu, _("&Update from Files…"), window.update_from_files, "Ctrl+R")
    _add_for_tab(window, menu, _("&Export Table…"), lambda tab: tab.data.export(), "Ctrl+E")
    _add(menu, _("Make Re&port…"), window.make_report, "Ctrl+P")
    menu.addSeparator()
    _add(menu, _("&Quit"), window.close, "Ctrl+Q")


def _edit_menu(window: Host, menu: QMenu) -> None:
    def list_grid_commands() -> None:
        # So that Undo takes back what is being typed, and not the step before it.
        window.commit()
        for old in menu.actions()[2:]:
            menu.removeAction(old)
        if tab := window.method_tab:
            menu.addActions([*tab.data.grid.commands, tab.data.grid.cleaner.menu.menuAction()])

    stack = window.document.undo_stack
    undo, redo = (
        stack.createUndoAction(menu, tr("&Undo")),
        stack.createRedoAction(menu, tr("&Redo")),
    )
    undo.setShortcuts(Keys.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    menu.addActions([undo, redo])
    menu.aboutToShow.connect(list_grid_commands)


def _view_menu(window: Host, menu: QMenu) -> None:
    _add(menu, _("&Next Tab"), partial(window.tabs.step, 1), "Ctrl+PgDown")
    _add(menu, _("&Previous Tab"), partial(window.tabs.step, -1), "Ctrl+PgUp")
    _add(menu, _("Next P&ane"), window.focus_next_pane, "F6")
    _add(menu, _("&Whole Window for This Pane"), window.enlarge_pane, "F11")
    _add_for_tab(
        window, menu, _("&Fold the Settings"), lambda tab: tab.form.fold_button.click(), "F9"
    )
    menu.addSeparator()
    _add_choices(menu, APPEARANCES, appearance(), choose_appearance)
    menu.addSeparator()
    languages = QMenu(tr("Lan&guage"), menu)
    menu.addMenu(languages)

    def list_languages() -> None:
        # Their names need Babel, which an English window does not wait for at the start.
        if languages.isEmpty():
            names = {code: own_name(code) for code in language_codes()}
            choices = {SYSTEM: APPEARANCES["system"], **names}
            _add_choices(languages, choices, window_choice(), window.choose_language)

    menu.aboutToShow.connect(list_languages)


def _add_choices(
    menu: QMenu, choices: Mapping[str, str], chosen: str, choose: Callable[[str], None]
) -> None:
    group = QActionGroup(menu)
    for name, text in choices.items():
        _add(menu, text, partial(choose, name))
        choice = group.addAction(menu.actions()[-1])
        choice.setCheckable(True)
        choice.setChecked(name == chosen)


def _run_menu(window: Host, menu: QMenu) -> None:
    _add_for_tab(window, menu, _("&Fit"), lambda tab: tab.fit(), "F5")
    _add(menu, _("Fit &All That Is Out of Date"), window.fit_all, "Ctrl+F5")
    _add_for_tab(window, menu, _("&Cancel Fit"), lambda tab: tab.session.cancel(), "Shift+F5")


def _help_menu(window: Host, menu: QMenu) -> None:
    _add(menu, _("&Help for This Tab"), window.show_help, "F1")
    _add(menu, _("&Which Method for My Data?"), lambda: window.help.show_page("which-method"))
    _add(menu, _("Grid and &Keys"), lambda: window.help.show_page("window"))
    menu.addSeparator()
    _add(menu, _("&Copy Diagnostics"), partial(copy_diagnostics, window.tabs.window()))
    _add(
        menu,
        _("&About Leadline"),
        lambda: QMessageBox.about(window.tabs, tr("About Leadline"), translated(_ABOUT)),
    )
