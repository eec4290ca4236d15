"""Opens Leadline's window, or an empty one with a plot, and ends at its first paint."""

import os
import sys

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget


class _Watcher(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            QTimer.singleShot(0, lambda: os._exit(0))
        return False


def _leadline() -> tuple[QApplication, QWidget]:
    from main import starting_up

    with starting_up():
        from gui import app

    return app.make_application(), app.make_window()


def _empty() -> tuple[QApplication, QWidget]:
    import pyqtgraph

    application, window = QApplication([]), QMainWindow()
    window.setCentralWidget(pyqtgraph.PlotWidget())
    window.resize(1360, 730)
    window.show()
    return application, window


if __name__ == "__main__":
    application, window = _leadline() if sys.argv[1] == "leadline" else _empty()
    application.installEventFilter(_Watcher(window))
    application.exec()
