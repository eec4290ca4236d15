"""A whole chart as one graphics item, which the window shows and every export draws."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsRectItem, QGraphicsScene

from engine.core.chart import Chart
from engine.text.language import all_translated
from gui.charts.frame import Frame
from gui.charts.layers import LayerItems
from gui.charts.look import Look
from gui.charts.scale import Scale, fitted_scale


class _Sheet(pg.GraphicsObject):
    """Covers the figure, and is painted by a function."""

    def __init__(self) -> None:
        super().__init__()
        self.error: Exception | None = None
        self._bounds = QRectF()
        self._paint: Callable[[QPainter], None] = lambda _: None

    def set_painting(self, bounds: QRectF, paint: Callable[[QPainter], None]) -> None:
        self.prepareGeometryChange()
        self._bounds, self._paint = bounds, paint
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: Any) -> None:
        # PySide crashes the process if an exception leaves this method.
        try:
            self._paint(painter)
        except Exception as error:
            self.error = error


class Figure:
    def __init__(self, scene: QGraphicsScene) -> None:
        self._behind, self._data, self._in_front = _Sheet(), QGraphicsRectItem(), _Sheet()
        for item in (self._behind, self._data, self._in_front):
            scene.addItem(item)
        self._layers = LayerItems(self._data)

    def show(
        self,
        chart: Chart,
        size: QSizeF,
        look: Look,
        with_title: bool = False,
        zoom: tuple[Scale, Scale] | None = None,
    ) -> Frame:
        chart = all_translated(chart)
        x, y = zoom or (fitted_scale(chart, "x"), fitted_scale(chart, "y"))
        frame = Frame(chart, all_translated(x), all_translated(y), size, look, with_title)
        bounds = QRectF(QPointF(), size)
        self._behind.set_painting(bounds, frame.paint_behind)
        self._layers.show(chart, frame.x, frame.y, look)
        self._in_front.set_painting(bounds, frame.paint_in_front)
        return frame

    def raise_painting_error(self) -> None:
        """To be called once the scene has been painted."""
        for sheet in (self._behind, self._in_front):
            error, sheet.error = sheet.error, None
            if error is not None:
                raise error
