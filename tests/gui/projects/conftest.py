from dataclasses import dataclass

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMainWindow, QMessageBox

from gui.document import Document
from gui.projects import autosave
from gui.projects.controller import ProjectController


class User:
    """Clicks the buttons in `clicks` as message boxes appear, and names the files in `files`."""

    def __init__(self):
        self.clicks, self.files, self.read, self.surprises = [], [], [], []

    def look(self):
        box = QApplication.activeModalWidget()
        if not isinstance(box, QMessageBox):
            return
        self.read.append(box.text())
        buttons = {button.text().replace("&", ""): button for button in box.buttons()}
        if self.clicks and self.clicks[0] in buttons:
            buttons[self.clicks.pop(0)].click()
        else:
            self.surprises.append(box.text())
            box.close()

    def choose_file(self, *_):
        return str(self.files.pop(0)), ""


@pytest.fixture
def user(qapp, monkeypatch):
    user = User()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", user.choose_file)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", user.choose_file)
    timer = QTimer(interval=5, timeout=user.look)
    timer.start()
    yield user
    timer.stop()
    assert (user.surprises, user.clicks, user.files) == ([], [], [])


@dataclass
class Desk:
    window: QMainWindow
    document: Document
    projects: ProjectController


@pytest.fixture
def new_window(qtbot, user, monkeypatch):
    monkeypatch.setattr(autosave, "DELAY_SECONDS", 0.01)
    desks = []

    def make():
        window, document = QMainWindow(), Document()
        qtbot.addWidget(window, before_close_func=lambda _: document.changed.disconnect())
        desks.append(Desk(window, document, ProjectController(window, document)))
        return desks[-1]

    yield make
    for desk in desks:
        desk.projects.findChild(autosave.Autosave).discard()
