"""Small buttons that draw their own signs, in the theme's colours."""

from itertools import pairwise

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QWidget

from engine.text.language import translated
from gui.theme import current_theme

# Strokes through points on a grid of 24 by 24.
_SIGNS = {
    "about": (((12, 11.5), (12, 15.2)), ((12, 8.7), (12, 8.9))),
    "copy": (((9, 9), (18, 9), (18, 18), (9, 18), (9, 9)), ((6, 14), (6, 6), (14, 6))),
    "save": (
        ((12, 5.5), (12, 14)),
        ((8.5, 11), (12, 14.5), (15.5, 11)),
        ((6, 15), (6, 18), (18, 18), (18, 15)),
    ),
    "enlarge": (
        ((13, 6), (18, 6), (18, 11)),
        ((6, 13), (6, 18), (11, 18)),
        ((18, 6), (13.5, 10.5)),
        ((6, 18), (10.5, 13.5)),
    ),
    "restore": (((7, 7), (17, 17)), ((7, 17), (17, 7))),
    "unzoom": (((8, 10.5), (13, 10.5)), ((14.5, 14.5), (18.5, 18.5))),
}
_RINGS = {"about": QRectF(5, 5, 14, 14), "unzoom": QRectF(5, 5, 11, 11)}


class SignButton(QAbstractButton):
    def __init__(self, sign: str, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName(sign)
        self.setFixedSize(24, 24)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.set_sign(sign, name)

    def set_sign(self, sign: str, name: str) -> None:
        self._sign = sign
        self.setToolTip(translated(name))
        self.setAccessibleName(translated(name))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, lit = current_theme(), self.underMouse() or self.hasFocus() or self.isChecked()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if lit:
                painter.setPen(QColor(theme.accent if self.hasFocus() else theme.accent_tint))
                painter.setBrush(QColor(theme.accent_tint))
                painter.drawRoundedRect(QRectF(0.5, 0.5, 23, 23), 5, 5)
            pen = QPen(QColor(theme.accent if lit else theme.muted), 1.3)
            pen.setCapStyle(Qt.PenCapStyle.RoundCap)
            painter.setPen(pen)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for stroke in _SIGNS[self._sign]:
                painter.drawLines([QLineF(*start, *end) for start, end in pairwise(stroke)])
            if self._sign in _RINGS:
                painter.drawEllipse(_RINGS[self._sign])
