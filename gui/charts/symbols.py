"""The marks of points and bubbles, drawn as shapes so that they stay sharp in any file."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from engine.core.arrays import Floats
from engine.core.chart import Colour
from gui.charts.look import Look

_NO_PEN, _NO_BRUSH = QPen(Qt.PenStyle.NoPen), QBrush()
# In radii, across and down.
_CORNERS = {
    "diamond": ((-1.9, 0), (0, -1.9), (1.9, 0), (0, 1.9)),
    "above": ((-1.4, 1), (0, -1.4), (1.4, 1)),
    "below": ((-1.4, -1), (0, 1.4), (1.4, -1)),
}


@dataclass(frozen=True)
class Mark:
    shape: str
    pen: QPen
    brush: QBrush

    @staticmethod
    def of(look: Look, shape: str, colour: Colour, opacity: float = 1.0) -> "Mark":
        if shape == "bubble":
            return Mark(shape, look.pen(colour, 0.8), QBrush(look.colour(colour, 0.55)))
        if shape in ("ring", "cross"):
            return Mark(shape, look.pen(colour, 1.4, opacity=opacity), _NO_BRUSH)
        # A diamond marks one point among many, and its rim sets it off from them.
        rim = QPen(QColor(look.theme.surface), 1.0) if shape == "diamond" else _NO_PEN
        return Mark(shape, rim, QBrush(look.colour(colour, opacity)))

    def draw(self, painter: QPainter, spots: list[list[float]]) -> None:
        """Each spot is an x, a y and a radius."""
        painter.setPen(self.pen)
        painter.setBrush(self.brush)
        for x, y, r in spots:
            if self.shape == "cross":
                painter.drawLine(QPointF(x - r, y - r), QPointF(x + r, y + r))
                painter.drawLine(QPointF(x - r, y + r), QPointF(x + r, y - r))
            elif corners := _CORNERS.get(self.shape):
                painter.drawPolygon([QPointF(x + r * dx, y + r * dy) for dx, dy in corners])
            else:
                painter.drawEllipse(QRectF(x - r, y - r, 2 * r, 2 * r))


class Symbols(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self._mark = Mark("dot", _NO_PEN, _NO_BRUSH)
        self._spots: list[list[float]] = []
        self._bounds = QRectF()

    def set_data(
        self, x: Floats, y: Floats, radius: Floats | float, mark: Mark, area: QRectF
    ) -> None:
        self.prepareGeometryChange()
        self._spots = np.column_stack(np.broadcast_arrays(x, y, radius)).tolist()
        self._mark, self._bounds = mark, area.adjusted(-20, -20, 20, 20)
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._mark.draw(painter, self._spots)
