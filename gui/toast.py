"""A passing message that floats over the window, and so moves nothing in it."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QWidget

from gui.widgets import label

_MILLISECONDS = 6000
_WIDEST, _GAP = 700, 24


def show_toast(window: QWidget, text: str) -> None:
    for old in window.findChildren(QLabel, "toast"):
        old.hide()
    toast = label(text)
    toast.setObjectName("toast")
    toast.setParent(window)
    toast.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    toast.adjustSize()
    if toast.width() > _WIDEST:
        toast.setWordWrap(True)
        toast.resize(_WIDEST, toast.heightForWidth(_WIDEST))
    toast.move((window.width() - toast.width()) // 2, window.height() - toast.height() - _GAP)
    toast.show()
    QTimer.singleShot(_MILLISECONDS, toast, toast.deleteLater)
