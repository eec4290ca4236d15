"""The small questions and messages of import, paste and export."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.files.reading import Ambiguity
from engine.text.language import translated
from engine.text.message import _
from gui.user_folder import preferences
from gui.widgets import no_mnemonic

_FOLDER_KEY = "data_folder"


def data_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    last = Path(str(preferences().value(_FOLDER_KEY, documents)))
    return last if last.is_dir() else Path.home()


def remember_folder(folder: Path) -> None:
    preferences().setValue(_FOLDER_KEY, str(folder.absolute()))


def ask(window: QWidget, ambiguity: Ambiguity) -> str:
    """The answer's value, or "" if the user cancels."""
    return choose(window, _("Paste"), ambiguity.question, dict(ambiguity.answers))


def choose(window: QWidget, title: str, question: str, answers: dict[str, str]) -> str:
    box = _box(window, QMessageBox.Icon.Question, title, question)
    role = QMessageBox.ButtonRole.AcceptRole
    buttons = {value: box.addButton(no_mnemonic(text), role) for value, text in answers.items()}
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.exec()
    box.deleteLater()
    return next((value for value, one in buttons.items() if one is box.clickedButton()), "")


def tell(window: QWidget, title: str, text: str) -> None:
    box = _box(window, QMessageBox.Icon.Warning, title, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def _box(window: QWidget, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(icon, translated(title), translated(text), parent=window)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box
