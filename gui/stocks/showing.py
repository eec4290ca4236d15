"""Opens the overview from the window, and keeps the open project in step with it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from engine.text.message import _
from gui.projects.controller import ProjectController
from gui.stocks.dialog import StocksDialog, choose_folder, last_folder


def show_stocks(
    window: QWidget,
    projects: ProjectController,
    open_project: Callable[[Path | None], None],
    folder: Path | None,
) -> None:
    """With no folder: the open project's, or the last one shown. With neither, it asks."""

    def reopen() -> None:
        if projects.is_changed_on_disk and not projects.is_modified:
            open_project(projects.path)

    def open_other(path: Path) -> None:
        if path != projects.path:
            QTimer.singleShot(0, window, lambda: open_project(path))

    folder = folder or (projects.path and projects.path.parent) or last_folder()
    if folder := folder or choose_folder(window, _("The folder of projects")):
        dialog = StocksDialog(
            window, folder, lambda: projects.path if projects.is_modified else None
        )
        dialog.project_wanted.connect(open_other)
        dialog.updated.connect(reopen)
        dialog.open()
