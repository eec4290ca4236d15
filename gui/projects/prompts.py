"""The questions and messages about project files. They hold users' text, so they are plain text."""

from collections.abc import Mapping
from pathlib import Path

import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QWidget

from engine.project.file import SUFFIX
from engine.text.wording import joined

Role = QMessageBox.ButtonRole
_FILTER = f"Leadline projects (*{SUFFIX})"


def ask(window: QWidget, question: str, detail: str, buttons: Mapping[str, Role]) -> Role:
    """Gives the role of the button chosen. The first is the default, and Escape rejects."""
    box = _box(window, question, detail)
    added = [box.addButton(label, role) for label, role in buttons.items()]
    box.setDefaultButton(added[0])
    box.exec()
    box.deleteLater()
    clicked = box.clickedButton()
    return box.buttonRole(clicked) if clicked else Role.RejectRole


def tell(window: QWidget, text: str, detail: str) -> None:
    ask(window, text, detail, {"OK": Role.RejectRole})


def tell_in_passing(window: QWidget, text: str, detail: str) -> QMessageBox:
    """Takes no focus from someone who is typing."""
    box = _box(window, text, detail)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
    box.setModal(False)

    def show_over(parent: QWidget) -> None:
        if shiboken6.isValid(box):
            box.setParent(parent, box.windowFlags())
            box.show()

    # An open dialog blocks every window but its own children, so the box could not be closed.
    dialog = QApplication.activeModalWidget()
    if isinstance(dialog, QDialog):
        show_over(dialog)
        dialog.finished.connect(lambda: show_over(window))
    else:
        box.show()
    return box


def choose_to_open(window: QWidget, folder: Path) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(window, "Open a project", str(folder), _FILTER)
    return Path(name) if name else None


def choose_to_save(window: QWidget, suggestion: Path) -> Path | None:
    name, _ = QFileDialog.getSaveFileName(window, "Save the project", str(suggestion), _FILTER)
    if not name or name.lower().endswith(SUFFIX):
        return Path(name) if name else None
    # The dialog asked about overwriting the name as typed, not the name with its suffix.
    path = Path(name + SUFFIX)
    buttons = {"Cancel": Role.RejectRole, "&Replace": Role.DestructiveRole}
    if not path.exists():
        return path
    answer = ask(window, f"“{path.name}” exists already.", "Do you want to replace it?", buttons)
    return path if answer == Role.DestructiveRole else None


def _box(window: QWidget, text: str, detail: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, "Leadline", "", parent=window)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(joined("\n\n", (text, detail)))
    return box
