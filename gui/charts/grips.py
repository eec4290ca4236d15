"""Places on a chart that the mouse or the keyboard can drag."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter

from gui.charts.view import ChartView

_RADIUS, _REACH = 7.0, 16.0
_PIXELS_OF_A_KEY = 6
_ARROWS = {
    Qt.Key.Key_Left: QPointF(-1, 0),
    Qt.Key.Key_Right: QPointF(1, 0),
    Qt.Key.Key_Up: QPointF(0, -1),
    Qt.Key.Key_Down: QPointF(0, 1),
}


class Grips(QObject):
    """`moved` and `dropped` carry a grip's name and its x and y. The axes must be linear.

    Shift with an arrow moves the first grip, and Esc lets go of one that is held.
    """

    moved = Signal(str, float, float)
    dropped = Signal(str, float, float)
    let_go = Signal()

    def __init__(self, view: ChartView) -> None:
        super().__init__(view)
        self._view, self.held, self._has_moved = view, "", False
        self._places: Mapping[str, tuple[float, float]] = {}
        view.overlay = self._paint
        view.viewport().installEventFilter(self)
        view.installEventFilter(self)

    def set_places(self, places: Mapping[str, tuple[float, float]]) -> None:
        self._places = places
        self._view.viewport().update()

    def pixel_of(self, name: str) -> QPointF:
        frame, (x, y) = self._view.frame(), self._places[name]
        return QPointF(float(frame.x.place(x)), float(frame.y.place(y)))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            return event.type() == QEvent.Type.KeyPress and self._take_key(event)
        on_canvas = watched is not self._view
        return on_canvas and isinstance(event, QMouseEvent) and self._take_mouse(event)

    def _take_mouse(self, event: QMouseEvent) -> bool:
        point, kind = event.position(), event.type()
        if self.held:
            if kind == QEvent.Type.MouseMove:
                self._has_moved = True
                self.moved.emit(self.held, *self._values_at(point))
            elif kind == QEvent.Type.MouseButtonRelease:
                name, self.held = self.held, ""
                if self._has_moved:
                    self.dropped.emit(name, *self._values_at(point))
            return True
        near = next((one for one in self._places if self._is_near(one, point)), "")
        if near and kind == QEvent.Type.MouseMove and not event.buttons():
            self._view.point_at(None)
            self._view.viewport().setCursor(Qt.CursorShape.SizeAllCursor)
            return True
        if self._view.viewport().cursor().shape() == Qt.CursorShape.SizeAllCursor and not near:
            self._view.viewport().unsetCursor()
        if near and kind != QEvent.Type.MouseMove and event.buttons() == Qt.MouseButton.LeftButton:
            self.held, self._has_moved = near, False
            self._view.setFocus(Qt.FocusReason.MouseFocusReason)
        return bool(self.held)

    def _take_key(self, event: QKeyEvent) -> bool:
        key = Qt.Key(event.key()) if event.key() in (*_ARROWS, Qt.Key.Key_Escape) else None
        if key == Qt.Key.Key_Escape and self.held:
            self.held = ""
            self.let_go.emit()
            return True
        is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if not (key in _ARROWS and is_shifted and self._places):
            return False
        name = next(iter(self._places))
        point = self.pixel_of(name) + _ARROWS[key] * _PIXELS_OF_A_KEY
        self.dropped.emit(name, *self._values_at(point))
        return True

    def _is_near(self, name: str, point: QPointF) -> bool:
        return (self.pixel_of(name) - point).manhattanLength() <= _REACH

    def _values_at(self, point: QPointF) -> tuple[float, float]:
        frame = self._view.frame()
        area = frame.area
        x, y = (
            min(max(point.x(), area.left()), area.right()),
            min(max(point.y(), area.top()), area.bottom()),
        )
        return frame.x.position_at(x), frame.y.position_at(y)

    def _paint(self, painter: QPainter) -> None:
        look = self._view.frame().look
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for name in self._places:
            painter.setPen(look.pen(1, 2.5))
            painter.setBrush(look.colour(1) if name == self.held else QColor(look.theme.surface))
            painter.drawEllipse(self.pixel_of(name), _RADIUS, _RADIUS)
