"""Lays out and paints what surrounds the data: title, legend, axes, grid and colour bar.

All of it is drawn as plain text, where pyqtgraph's own labels would read users' names as HTML.
"""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from engine.core.chart import Axis, Bars, Chart, Heatmap, Points
from engine.files.printable import printable
from engine.text.language import tr, translated
from engine.text.wording import figure, fixed, joined, titled
from gui.charts.layers import plot_area
from gui.charts.legend import Legend
from gui.charts.look import Look
from gui.charts.scale import Scale, has_values
from gui.charts.shading import Shading
from gui.charts.ticks import Tick, ticks

_EDGE, _TICK, _GAP, _BAR = 4.0, 4.0, 4.0, 10.0
_SLANT = 35
_CENTRE = Qt.AlignmentFlag.AlignCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_WRAP = Qt.TextFlag.TextWordWrap


class Frame:
    """`x` and `y` are the scales given, set to the pixels that are left for the data."""

    def __init__(
        self, chart: Chart, x: Scale, y: Scale, size: QSizeF, look: Look, with_title: bool
    ) -> None:
        self.chart, self.look, self.size = chart, look, size
        width, height, line = size.width(), size.height(), look.line_height
        self._title = QRectF(_EDGE, _EDGE, width - 2 * _EDGE, 0)
        if with_title:
            needed = QFontMetricsF(look.title_font).boundingRect(self._title, _WRAP, chart.title)
            self._title.setHeight(needed.height() + _GAP)
        self.legend = Legend.of(chart, look, width - 2 * _EDGE, max(int(0.3 * height / line), 1))
        top = self._title.bottom() + self.legend.height + line / 2
        self._indent = 0.0
        self._heatmap = next((one for one in chart.layers if isinstance(one, Heatmap)), None)
        # Each axis's labels take room from the other, so the second pass corrects the first.
        bottom = height - _EDGE - 2 * line - _TICK - _GAP
        for __ in range(2):
            self.y = replace(y, start=max(bottom, top + 10), end=top)
            left, right = self._lay_out_y(), width - self._lay_out_colour_bar()
            self.x = replace(x, start=left, end=max(right, left + 10))
            labels_height = self._lay_out_x()
            bottom, before = height - _EDGE - labels_height - _TICK - _GAP, bottom
            if bottom == before:
                break
        if chart.is_square and self.x.length > self.y.length:
            self._make_square()
        self.area = plot_area(self.x, self.y)

    def _make_square(self) -> None:
        self._indent = (self.x.length - self.y.length) / 2
        self.x = replace(self.x, start=self.x.start + self._indent, end=self.x.end - self._indent)
        self._lay_out_x()

    def _lay_out_y(self) -> float:
        look, y = self.look, self.y
        found = ticks(y, int((y.length / look.line_height) ** 0.72 + 1.7))
        found = found[:: max(math.ceil(len(found) * look.text_size / y.length), 1)]
        room = 0.3 * self.size.width()
        most = 2 if y.length > 2 * look.line_height * len(found) else 1
        self.y_ticks = [
            Tick(at, "\n".join(look.wrapped(translated(text), room, most))) for at, text in found
        ]
        self._y_title = _title_lines(y.axis, look, self._upright_room())
        lines = (line for __, text in self.y_ticks for line in text.split("\n"))
        widest = max(map(look.width, lines), default=0.0)
        return _EDGE + len(self._y_title) * look.line_height + widest + 3 * _GAP

    def _upright_room(self) -> float:
        return self.y.length + self.look.line_height

    def _lay_out_colour_bar(self) -> float:
        look = self.look
        if self._heatmap is None:
            return _EDGE + look.text_size
        self._shading = shading = Shading.of(self._heatmap, look)
        self._bar = Scale(Axis(""), shading.low, shading.high, self.y.start, self.y.end)
        self._bar_ticks = ticks(self._bar, int(self.y.length / (2.5 * look.line_height)))
        self._bar_title = look.wrapped(self._heatmap.label, self._upright_room(), most=3)
        widest = max((look.width(text) for __, text in self._bar_ticks), default=0.0)
        return _EDGE + 4 * _GAP + _BAR + widest + len(self._bar_title) * look.line_height

    def _lay_out_x(self) -> float:
        """Gives the height of the labels and the title."""
        look, x = self.look, self.x
        self._slanted = False
        self._x_title = _title_lines(x.axis, look, x.length)
        title_height = len(self._x_title) * look.line_height
        if x.axis.categories:
            return self._lay_out_categories() + title_height
        for most in range(max(int(x.length / (3.4 * look.text_size)), 3), 2, -1):
            self.x_ticks = ticks(x, most)
            halves = np.array([look.width(text) / 2 for __, text in self.x_ticks])
            centres = np.minimum(
                x.place([at for at, __ in self.x_ticks]), self.size.width() - halves
            )
            if (np.diff(centres) > halves[1:] + halves[:-1] + 12).all():
                break
        return look.line_height + title_height

    def _lay_out_categories(self) -> float:
        """Names lie flat, on two lines if need be. Longer ones slant, and a crowd is thinned."""
        look, found = self.look, ticks(self.x, 0)
        room = self.x.length / (self.x.high - self.x.low)
        widest = max((look.width(text) for __, text in found), default=0.0)
        if widest < 3 * look.text_size:
            spaced = found[:: math.ceil((widest + 6) / room)]
            self.x_ticks = [Tick(at, look.shortened(text, widest + 1)) for at, text in spaced]
            return look.line_height
        if len(found) * 2 * look.text_size < self.x.length:
            lines = [look.wrapped(text, room - 6) for __, text in found]
            if not any("…" in line for label in lines for line in label):
                pairs = zip(found, lines, strict=True)
                self.x_ticks = [Tick(tick.position, "\n".join(label)) for tick, label in pairs]
                return max(map(len, lines)) * look.line_height
        self._slanted = True
        rise, run = math.sin(math.radians(_SLANT)), math.cos(math.radians(_SLANT))
        longest = min(widest + 1, 0.24 * self.size.height() / rise)
        self.x_ticks = [
            Tick(at, look.shortened(text, min(longest, (float(self.x.place(at)) - _EDGE) / run)))
            for at, text in found[:: math.ceil(look.text_size / rise / room)]
        ]
        return longest * rise + 0.8 * look.line_height

    def paint_behind(self, painter: QPainter) -> None:
        look, area = self.look, self.area
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, look.printed)
        painter.setPen(look.pen("muted", 1.0, opacity=0.16))
        for pixel in self.y.place([at for at, __ in self.y_ticks]):
            painter.drawLine(QLineF(area.left(), pixel, area.right(), pixel))
        painter.setPen(look.pen("muted", 1.0, opacity=0.7))
        painter.drawLine(area.bottomLeft(), area.bottomRight())
        if any(isinstance(one, Bars) for one in self.chart.layers) and self.y.low < 0 < self.y.high:
            zero = min(float(self.y.reach(0.0)[0]), area.bottom())
            painter.drawLine(QLineF(area.left(), zero, area.right(), zero))
        for pixel in self.x.place([at for at, __ in self.x_ticks]):
            painter.drawLine(QLineF(pixel, area.bottom(), pixel, area.bottom() + _TICK))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self._title.height():
            painter.setFont(look.title_font)
            painter.setPen(look.colour("ink"))
            painter.drawText(self._title, _WRAP, printable(self.chart.title))
        painter.setFont(look.font)
        left = max(min(area.left(), self.size.width() - _EDGE - self.legend.width), _EDGE)
        self.legend.paint(painter, QPointF(left, self._title.bottom()))
        painter.setPen(look.colour("muted"))
        self._paint_x(painter)
        for at, text in self.y_ticks:
            box = QRectF(0, float(self.y.place(at)) - 20, area.left() - 1.5 * _GAP, 40)
            painter.drawText(box, _RIGHT, text)
        self._paint_upright(painter, self._y_title, _EDGE + self._indent)
        if self._heatmap is not None:
            self._paint_colour_bar(painter)

    def _paint_x(self, painter: QPainter) -> None:
        look, top = self.look, self.area.bottom() + _TICK + 1
        for at, text in self.x_ticks:
            pixel = float(self.x.place(at))
            if self._slanted:
                painter.save()
                painter.translate(pixel + 2, top + 4)
                painter.rotate(-_SLANT)
                painter.drawText(QRectF(-1000, -20, 1000, 40), _RIGHT, text)
                painter.restore()
            else:
                lines = text.split("\n")
                half = max(map(look.width, lines)) / 2
                self._paint_lines(painter, lines, min(pixel, self.size.width() - half - 1), top)
        top = self.size.height() - _EDGE - len(self._x_title) * look.line_height
        self._paint_lines(painter, self._x_title, self.area.center().x(), top)

    def _paint_lines(self, painter: QPainter, lines: list[str], centre: float, top: float) -> None:
        height = self.look.line_height
        for row, text in enumerate(lines):
            painter.drawText(QRectF(centre - 2000, top + row * height, 4000, height), _CENTRE, text)

    def _paint_upright(self, painter: QPainter, lines: list[str], left: float) -> None:
        painter.save()
        painter.translate(left, self.area.center().y())
        painter.rotate(-90)
        self._paint_lines(painter, lines, 0, 0)
        painter.restore()

    def _paint_colour_bar(self, painter: QPainter) -> None:
        bar, left = self._bar, self.area.right() + 2 * _GAP
        colours = self._shading.colours(np.linspace(bar.high, bar.low, 48)).tolist()
        for step, colour in enumerate(colours):
            # Each reaches the foot of the bar, so that no seam shows between two.
            top = bar.end + step * bar.length / len(colours)
            painter.fillRect(QRectF(left, top, _BAR, bar.start - top), QColor(*colour))
        for at, text in self._bar_ticks:
            box = QRectF(left + _BAR + _GAP, float(bar.place(at)) - 20, 200, 40)
            painter.drawText(box, _LEFT, text)
        title_left = self.size.width() - _EDGE - len(self._bar_title) * self.look.line_height
        self._paint_upright(painter, self._bar_title, title_left)

    def paint_in_front(self, painter: QPainter) -> None:
        painter.setFont(self.look.font)
        self._paint_labels(painter)
        if not any(map(has_values, self.chart.layers)):
            painter.setPen(self.look.colour("muted"))
            painter.drawText(self.area, _CENTRE, tr("There are no values to draw"))
        elif self._heatmap is not None and self._heatmap.value.size:
            self._paint_cell_values(painter, self._heatmap)

    def _paint_labels(self, painter: QPainter) -> None:
        """The last layers come first, and a label that would cover another is left out."""
        look, taken = self.look, list[QRectF]()
        painter.setPen(look.colour("ink"))
        for layer in reversed(self.chart.layers):
            if not (isinstance(layer, Points) and layer.labelled):
                continue
            for x, y, name in zip(
                self.x.pixels(layer.x), self.y.pixels(layer.y), layer.names, strict=True
            ):
                box = QRectF(x + _GAP, y - look.line_height, look.width(name) + 2, look.line_height)
                if box.right() > self.area.right():
                    box.moveRight(x - _GAP)
                if self.area.contains(x, y) and not any(map(box.intersects, taken)):
                    painter.drawText(box, _LEFT, name)
                    taken.append(box)

    def _paint_cell_values(self, painter: QPainter, layer: Heatmap) -> None:
        """Only if the cells have room for them."""
        look = self.look
        rows, columns = layer.value.shape
        if self.y.length / rows < look.text_size + 1 or self.x.length / columns < 22:
            return
        largest = max(abs(self._shading.low), abs(self._shading.high))
        known = np.isfinite(layer.value)
        texts = [_cell_text(value, largest) for value in layer.value[known]]
        if max(map(look.width, texts), default=0.0) + 3 > self.x.length / columns:
            return
        x, y = np.meshgrid(self.x.pixels(layer.x), self.y.pixels(layer.y))
        colours = self._shading.colours(layer.value[known]).tolist()
        for across, down, text, colour in zip(x[known], y[known], texts, colours, strict=True):
            if self.area.contains(across, down):
                red, green, blue, __ = colour
                dark = 0.3 * red + 0.59 * green + 0.11 * blue < 135
                painter.setPen(QColor("white" if dark else "black"))
                painter.drawText(QRectF(across - 50, down - 20, 100, 40), _CENTRE, text)


def _title_lines(axis: Axis, look: Look, room: float) -> list[str]:
    """A title that takes two lines is broken before its unit."""
    unit = joined(", ", (axis.unit, tr("log scale") if axis.scale == "log" else ""))
    lines = look.wrapped(titled(axis.title, unit), room, most=3)
    parts = [axis.title, f"({unit})"]
    return parts if unit and len(lines) > 1 and max(map(look.width, parts)) <= room else lines


def _cell_text(value: float, largest: float) -> str:
    if not 0.1 <= largest < 1e4:
        return translated(figure(value, 2))
    return translated(fixed(value, 0 if largest >= 20 else 1 if largest >= 5 else 2))
