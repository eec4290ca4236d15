"""The window's menus and their keys."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QMessageBox, QTabWidget

from engine.core.method import Example, Method
from engine.version import VERSION
from gui.document import Document
from gui.help_window import HelpWindow
from gui.projects.controller import ProjectController
from gui.style import APPEARANCES, appearance, choose_appearance
from gui.support import copy_diagnostics
from gui.widgets import Shortcut, action, no_mnemonic

if TYPE_CHECKING:
    from gui.method_tab.tab import MethodTab

Keys = QKeySequence.StandardKey
_ABOUT = f"Leadline {VERSION}\n\nFish stock assessment on the desktop. It needs no network and sends nothing.\n\nIt is built with Python, Qt (PySide6, under the LGPL), pyqtgraph, numpy and scipy, among others. Their licences are in the program's folder."


class Host(Protocol):
    """What the menus need of the window."""

    methods: dict[str, Method]
    document: Document
    projects: ProjectController
    tabs: QTabWidget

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
    def focus_next_pane(self) -> None: ...
    def show_help(self) -> None: ...


def add_menus(bar: QMenuBar, window: Host) -> None:
    for title, fill in (
        ("&File", _file_menu),
        ("&Edit", _edit_menu),
        ("&View", _view_menu),
        ("&Run", _run_menu),
        ("&Help", _help_menu),
    ):
        menu = QMenu(title, bar.window())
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
    window.tabs.currentChanged.connect(
        lambda: made.setEnabled(window.current_name in window.methods)
    )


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
            recent.addAction("None yet").setEnabled(False)

    _add(menu, "&New Project", after_typing(window.projects.new), "Ctrl+N")
    _add(menu, "&Open Project…", window.open_project, "Ctrl+O")
    recent, examples = QMenu("Open &Recent", menu), QMenu("Open E&xample", menu)
    recent.aboutToShow.connect(list_recent)
    for method in window.methods.values():
        for example in method.examples:
            text = no_mnemonic(f"{method.title}: {example.title}")
            _add(examples, text, partial(window.open_example, method, example))
    menu.addMenu(recent)
    menu.addMenu(examples)
    menu.addSeparator()
    _add(menu, "&Save", after_typing(window.projects.save), "Ctrl+S")
    _add(menu, "Save &As…", after_typing(window.projects.save_as), "Ctrl+Shift+S")
    menu.addSeparator()
    _add(menu, "&Import Data…", window.import_files, "Ctrl+I")
    _add_for_tab(window, menu, "&Export Table…", lambda tab: tab.data.export(), "Ctrl+E")
    _add(menu, "Make Re&port…", window.make_report, "Ctrl+P")
    menu.addSeparator()
    _add(menu, "&Quit", window.close, "Ctrl+Q")


def _edit_menu(window: Host, menu: QMenu) -> None:
    def list_grid_commands() -> None:
        # So that Undo takes back what is being typed, and not the step before it.
        window.commit()
        for old in menu.actions()[2:]:
            menu.removeAction(old)
        if tab := window.method_tab:
            menu.addActions(tab.data.grid.commands)

    stack = window.document.undo_stack
    undo, redo = stack.createUndoAction(menu, "&Undo"), stack.createRedoAction(menu, "&Redo")
    undo.setShortcuts(Keys.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    menu.addActions([undo, redo])
    menu.aboutToShow.connect(list_grid_commands)


def _view_menu(window: Host, menu: QMenu) -> None:
    def step(by: int) -> None:
        window.tabs.setCurrentIndex((window.tabs.currentIndex() + by) % window.tabs.count())

    _add(menu, "&Next Tab", partial(step, 1), "Ctrl+PgDown")
    _add(menu, "&Previous Tab", partial(step, -1), "Ctrl+PgUp")
    _add(menu, "Next P&ane", window.focus_next_pane, "F6")
    menu.addSeparator()
    group, chosen = QActionGroup(menu), appearance()
    for name, text in APPEARANCES.items():
        _add(menu, text, partial(choose_appearance, name))
        choice = group.addAction(menu.actions()[-1])
        choice.setCheckable(True)
        choice.setChecked(name == chosen)


def _run_menu(window: Host, menu: QMenu) -> None:
    _add_for_tab(window, menu, "&Fit", lambda tab: tab.fit(), "F5")
    _add_for_tab(window, menu, "&Cancel Fit", lambda tab: tab.session.cancel(), "Shift+F5")


def _help_menu(window: Host, menu: QMenu) -> None:
    _add(menu, "&Help for This Tab", window.show_help, "F1")
    _add(menu, "&Which Method for My Data?", lambda: window.help.show_page("which-method"))
    _add(menu, "Grid and &Keys", lambda: window.help.show_page("window"))
    menu.addSeparator()
    _add(menu, "&Copy Diagnostics", partial(copy_diagnostics, window.tabs.window()))
    _add(menu, "&About Leadline", lambda: QMessageBox.about(window.tabs, "About Leadline", _ABOUT))
