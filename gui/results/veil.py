"""Fades a widget whose content is out of date."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.theme import current_theme

_OPACITY = 0.6


class Veil(QWidget):
    def __init__(self, covered: QWidget, on_card: bool = False) -> None:
        super().__init__(covered)
        self._on_card = on_card
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.resize(covered.size())
        self.hide()
        covered.installEventFilter(self)

    def cover(self, covering: bool) -> None:
        self.setVisible(covering)
        if covering:
            self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.resize(watched.size())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = QColor(current_theme().surface if self._on_card else current_theme().window)
        colour.setAlphaF(_OPACITY)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)
