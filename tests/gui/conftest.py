import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from gui.main_window import MainWindow
from gui.projects import prompts
from tests.gui.driver import Driver


@pytest.fixture
def driver(qtbot, monkeypatch):
    """The real window, with a user who never wants unsaved work saved."""
    monkeypatch.setattr(prompts, "ask", lambda *_: prompts.Role.DestructiveRole)
    window = MainWindow()
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    yield Driver(qtbot, window)
    window.close()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
