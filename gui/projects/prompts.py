"""The questions and messages about project files. They hold users' text, so they are plain text."""

from collections.abc import Mapping
from pathlib import Path

import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QWidget

from engine.project.file import SUFFIX
from engine.text.language import tr, translated
from engine.text.message import _, verbatim
from engine.text.wording import joined

Role = QMessageBox.ButtonRole
_FILTER = _("Leadline projects (*{suffix})", suffix=SUFFIX)


def ask(window: QWidget | None, question: str, detail: str, buttons: Mapping[str, Role]) -> Role:
    """Gives the role of the button chosen. The first is the default, and Escape rejects."""
    box = _box(window, question, detail)
    added = [box.addButton(translated(label), role) for label, role in buttons.items()]
    box.setDefaultButton(added[0])
    box.exec()
    box.deleteLater()
    clicked = box.clickedButton()
    return box.buttonRole(clicked) if clicked else Role.RejectRole


def tell(window: QWidget | None, text: str, detail: str) -> None:
    ask(window, text, detail, {_("OK"): Role.RejectRole})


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
    name, __ = QFileDialog.getOpenFileName(
        window, tr("Open a project"), str(folder), translated(_FILTER)
    )
    return Path(name) if name else None


def choose_to_save(window: QWidget, suggestion: Path) -> Path | None:
    name, __ = QFileDialog.getSaveFileName(
        window, tr("Save the project"), str(suggestion), translated(_FILTER)
    )
    if not name or name.lower().endswith(SUFFIX):
        return Path(name) if name else None
    # The dialog asked about overwriting the name as typed, not the name with its suffix.
    path = Path(name + SUFFIX)
    buttons = {_("Cancel"): Role.RejectRole, _("&Replace"): Role.DestructiveRole}
    if not path.exists():
        return path
    answer = ask(
        window,
        _("“{path}” exists already.", path=path.name),
        _("Do you want to replace it?"),
        buttons,
    )
    return path if answer == Role.DestructiveRole else None


def _box(window: QWidget | None, text: str, detail: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, verbatim("Leadline"), "", parent=window)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(translated(joined("\n\n", (text, detail))))
    return box
