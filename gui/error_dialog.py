"""Tells the user of an error that nobody foresaw, with details to copy into a bug report."""

import traceback

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from engine.text.language import tr
from engine.text.message import _
from gui.support import diagnostics_text
from gui.widgets import STRETCH, button, column, label, row

_EXPLANATION = _(
    "Leadline met an error that it did not expect, and stopped that step. Your data are "
    "unchanged, and you can go on working. If it happens again, copy the details and send them "
    "with your project file to whoever supports Leadline for you."
)


class CrashDialog(QDialog):
    def __init__(self, parent: QWidget | None, error: BaseException) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Something went wrong"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(560)
        self.details = QPlainTextEdit("".join(traceback.format_exception(error)), readOnly=True)
        self.copy_button = button(_("Copy details"), self._copy)
        close = button(_("Close"), self.accept)
        buttons = row(
            button(_("Show details"), self.details.show), self.copy_button, STRETCH, close
        )
        self.setLayout(column(label(_EXPLANATION, wrap=True), self.details, buttons, margin=14))
        self.details.hide()
        close.setDefault(True)
        close.setFocus()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(f"{self.details.toPlainText()}\n{diagnostics_text()}")


def show_crash(widget: QWidget, error: BaseException) -> None:
    """One dialog at a time, since an error in painting would recur without end."""
    window = widget.window()
    if not any(dialog.isVisible() for dialog in window.findChildren(CrashDialog)):
        CrashDialog(window, error).open()
