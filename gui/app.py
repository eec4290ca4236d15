"""Starts the application."""

import gc
import logging
import os
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from engine.core.bundled import resource_path
from engine.text.message import verbatim
from engine.version import VERSION
from gui.error_dialog import show_crash
from gui.languages import code_of, speak, window_choice
from gui.main_window import MainWindow
from gui.style import apply_style
from gui.support import start_log
from gui.tasks import stop_all_tasks

# Loaded one by one after the first paint, so that neither it nor the first fit waits for them.
_LOADED_WHEN_IDLE = (
    "gui.method_tab.tab",
    "engine.project.examples",
    "scipy.special",
    "scipy.linalg",
)
# Each call from Qt into Python waits this long for a fitting thread to yield; 5 ms is the default.
_SECONDS_BETWEEN_THREAD_SWITCHES = 0.0002


def make_application() -> QApplication:
    sys.setswitchinterval(_SECONDS_BETWEEN_THREAD_SWITCHES)
    application = QApplication(sys.argv[:1])
    application.setApplicationName(verbatim("Leadline"))
    application.setApplicationVersion(VERSION)
    application.setWindowIcon(QIcon(str(resource_path("icon.png"))))
    application.setStyle(verbatim("Fusion"))
    application.styleHints().colorSchemeChanged.connect(lambda: apply_style())
    apply_style()
    return application


def make_window() -> MainWindow:
    speak(code_of(window_choice()))
    window = MainWindow()
    room = window.screen().availableSize()
    if room.width() < 1440 or room.height() < 800:
        window.showMaximized()
    else:
        window.show()
    return window


def run(project: Path | None) -> int:
    start_log()
    application = make_application()
    window = make_window()
    _attend(window)
    QTimer.singleShot(100, window, partial(_begin, window, project))
    status = application.exec()
    if not stop_all_tasks():
        # The work is saved, and Qt would abort on meeting a thread that is still running.
        logging.shutdown()
        os._exit(status)
    return status


def in_language(window: MainWindow, code: str) -> MainWindow:
    """A window in that language, which takes this one's place and work."""
    speak(code)
    successor = MainWindow()
    successor.take_over(window)
    return successor


class _FileOpener(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return False
        paths = [Path(event.file())]
        QTimer.singleShot(0, self._window, lambda: self._window.open_files(paths))
        return True


def open_files_from_finder(window: MainWindow) -> None:
    """macOS sends a double-clicked file as an event, and not as an argument."""
    if application := QApplication.instance():
        application.installEventFilter(_FileOpener(window))


def _attend(window: MainWindow) -> None:
    sys.excepthook = partial(_report_crash, window)
    if sys.platform == "darwin":
        open_files_from_finder(window)
    # Queued, so that the menu which asked has closed before its window goes.
    window.language_wanted.connect(
        lambda code: QTimer.singleShot(0, window, lambda: _attend(in_language(window, code)))
    )


def _begin(window: MainWindow, project: Path | None) -> None:
    if project is None:
        window.projects.offer_recovery()
        window.show_newest_result()
    else:
        window.open_project(project)
    load_when_idle()


def load_when_idle(modules: Sequence[str] = _LOADED_WHEN_IDLE) -> None:
    if modules:
        import_module(modules[0])
        QTimer.singleShot(20, partial(load_when_idle, modules[1:]))
    else:
        # What is loaded by now stays to the end, and scanning it would stall the window.
        gc.freeze()


def _report_crash(
    window: MainWindow, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    logging.getLogger(__name__).error("Unexpected error", exc_info=(kind, error, trace))
    show_crash(window, error)
