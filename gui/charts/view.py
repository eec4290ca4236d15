"""The widget that shows a chart, with its read-out, click-to-row and zoom."""

from collections.abc import Callable
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QFontInfo,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsScene, QWidget

from engine.core.chart import Chart
from engine.text.language import translated
from gui.charts.figure import Figure
from gui.charts.frame import Frame
from gui.charts.look import Look
from gui.charts.readout import Readout, Spot
from gui.charts.scale import Scale
from gui.theme import current_theme

_LEAST_DRAG = 12
_FAR = 10**9
# Steps along a series, and between series.
_MOVES = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Home: (-_FAR, 0),
    Qt.Key.Key_End: (_FAR, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class ChartView(pg.GraphicsView):
    """It lays the chart out only when it is about to be seen, however often it changes."""

    row_clicked = Signal(str, int)
    entries_picked = Signal(object)
    zoom_changed = Signal(bool)

    def __init__(self, parent: QWidget | None = None) -> None:
        self.chart: Chart | None = None
        self._frame: Frame | None = None
        self._readout: Readout | None = None
        self._spot: Spot | None = None
        self._zoom: tuple[Scale, Scale] | None = None
        self._drag: QRectF | None = None
        self.overlay: Callable[[QPainter], None] | None = None
        super().__init__(parent, background=None)
        self.setAntialiasing(True)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.setInteractive(False)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        # The view asks for its own repaints; otherwise each change of an item would cost a second.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.setMinimumSize(180, 110)
        self._figure = Figure(self.scene())

    def set_chart(self, chart: Chart) -> None:
        before, self.chart = self.chart, chart
        if before is None or (before.name, before.x, before.y) != (chart.name, chart.x, chart.y):
            self.set_zoom(None)
        self.setAccessibleName(translated(chart.title))
        self._invalidate()

    def set_zoom(self, zoom: tuple[Scale, Scale] | None) -> None:
        self._zoom = zoom
        self.zoom_changed.emit(zoom is not None)
        self._invalidate()

    def frame(self) -> Frame:
        """The chart as it is laid out now."""
        assert self.chart is not None
        size, theme = QSizeF(self.viewport().size()), current_theme()
        if self._frame is None or self._frame.size != size or self._frame.look.theme is not theme:
            text_size = QFontInfo(self.font()).pixelSize() - (1 if size.width() > 600 else 2)
            look = Look(theme, self.font().family(), max(text_size, 11))
            self._frame = self._figure.show(self.chart, size, look, zoom=self._zoom)
            self._readout = self._spot = None
        return self._frame

    def readout_lines(self) -> list[str]:
        return self._reader().lines(self._spot) if self._spot else []

    def _reader(self) -> Readout:
        frame = self.frame()
        self._readout = self._readout or Readout(frame)
        return self._readout

    def _invalidate(self) -> None:
        self._frame = self._spot = None
        self.viewport().update()

    def point_at(self, spot: Spot | None) -> None:
        if spot != self._spot:
            self._spot = spot
            is_live = spot and (self._reader().row(spot) or self._reader().entries(spot))
            shape = Qt.CursorShape.PointingHandCursor if is_live else Qt.CursorShape.ArrowCursor
            self.viewport().setCursor(shape)
            self.setAccessibleDescription(translated(". ".join(self.readout_lines())))
            self.viewport().update()

    def _choose_row(self) -> None:
        row = self._reader().row(self._spot) if self._spot else None
        if row:
            self.row_clicked.emit(*row)
        elif self._spot and (entries := self._reader().entries(self._spot)):
            self.entries_picked.emit(entries)

    def _dragged_box(self) -> QRectF | None:
        box = self._drag.normalized() & self.frame().area if self._drag is not None else QRectF()
        return box if min(box.width(), box.height()) >= _LEAST_DRAG else None

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.chart is not None:
            self.frame()
        super().paintEvent(event)
        self._figure.raise_painting_error()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, current_theme().surface)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if self.overlay and self.chart:
            self.overlay(painter)
        if box := self._dragged_box():
            look = self.frame().look
            painter.setPen(look.pen(0))
            painter.setBrush(look.colour(0, 0.12))
            painter.drawRect(box)
        elif self._spot:
            self._reader().paint(painter, self._spot)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange) and self.chart:
            self._invalidate()
        super().changeEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel belongs to the page."""
        event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.chart and event.button() == Qt.MouseButton.LeftButton:
            self._drag = QRectF(event.position(), QSizeF(0, 0))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is not None:
            self._drag.setBottomRight(event.position())
            self.viewport().update()
        elif self.chart:
            self.point_at(self._reader().nearest(event.position()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._drag is None:
            return
        box, self._drag, frame = self._dragged_box(), None, self.frame()
        if box:
            self._zoom_to(frame, box.bottomLeft(), box.topRight())
        else:
            self.point_at(self._reader().nearest(event.position()))
            self._choose_row()

    def _zoom_to(self, frame: Frame, low: QPointF, high: QPointF) -> None:
        x, y = (
            replace(scale, low=scale.position_at(start), high=scale.position_at(end))
            for scale, start, end in ((frame.x, low.x(), high.x()), (frame.y, low.y(), high.y()))
        )
        if all(one.high - one.low > 1e-9 * abs(one.high) for one in (x, y)):
            self.set_zoom((x, y))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.set_zoom(None)

    def leaveEvent(self, event: QEvent) -> None:
        self.point_at(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """The read-out shows the user of the keyboard where the focus is."""
        tabbed = event.reason() in (
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
        )
        if tabbed and self.chart:
            self.point_at(self._reader().step(None, 0, 0))
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """A click sends the focus to the grid, and the read-out should outlast that."""
        if not self.viewport().underMouse():
            self.point_at(None)
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if self.chart and key in _MOVES:
            self.point_at(self._reader().step(self._spot, *_MOVES[Qt.Key(key)]))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self._spot:
            self._choose_row()
        elif key == Qt.Key.Key_Escape and self._zoom:
            self.set_zoom(None)
        else:
            event.ignore()
