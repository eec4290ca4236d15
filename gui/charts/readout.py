"""Finds the value that the pointer or the keyboard is on, and says what it is."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from engine.core.arrays import Floats, Ints
from engine.core.chart import (
    Axis,
    Band,
    Bars,
    Bubbles,
    Heatmap,
    Histograms,
    Line,
    Points,
    Region,
    Rule,
)
from engine.text.language import all_translated, translated
from engine.text.message import _
from engine.text.wording import between, figure, joined, labelled
from gui.charts.frame import Frame
from gui.charts.layers import within
from gui.charts.scale import least_step
from gui.charts.ticks import value_text

_REACH = 16.0
# Pixels added to the distance, so that a point wins over the line or the area that it lies on.
_HANDICAP = {
    Points: 0.0,
    Bubbles: 0.0,
    Line: 3.0,
    Bars: 8.0,
    Histograms: 8.0,
    Band: 12.0,
    Heatmap: 14.0,
}

DataLayer = Line | Points | Band | Bars | Bubbles | Histograms | Heatmap


@dataclass(frozen=True)
class Series:
    """The values of a layer that are in view: their places in the layer, and their pixels."""

    layer: DataLayer
    indices: Ints
    x: Floats
    y: Floats


@dataclass(frozen=True)
class Spot:
    series: int
    place: int


class Readout:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        layers = [one for one in frame.chart.layers if not isinstance(one, Rule | Region)]
        found = [self._series(one) for one in sorted(layers, key=lambda one: _HANDICAP[type(one)])]
        self._all = [series for series in found if len(series.indices)]

    def _series(self, layer: DataLayer) -> Series:
        frame = self._frame
        x = frame.x.pixels(layer.x)
        y: Floats
        if isinstance(layer, Band):
            y = (frame.y.reach(layer.low) + frame.y.reach(layer.high)) / 2
        else:
            y = frame.y.pixels(layer.y)
        if isinstance(layer, Heatmap):
            x, y = (grid.ravel() for grid in np.meshgrid(x, y))
        seen = within(frame.area, x, y)
        if isinstance(layer, Heatmap | Bubbles):
            seen &= ~np.isnan(layer.value.ravel())
        return Series(layer, np.flatnonzero(seen), x[seen], y[seen])

    def nearest(self, point: QPointF) -> Spot | None:
        best, spot = _REACH, None
        for number, series in enumerate(self._all):
            distances = self._distances(series, point) + _HANDICAP[type(series.layer)]
            if isinstance(series.layer, Points) and series.layer.entries:
                # A point that is there to be clicked wins over the line that runs past it.
                distances -= _REACH / 2
            place = int(distances.argmin())
            if distances[place] < best:
                best, spot = distances[place], Spot(number, place)
        return spot

    def _distances(self, series: Series, point: QPointF) -> Floats:
        across, down = np.abs(series.x - point.x()), np.abs(series.y - point.y())
        layer, scale = series.layer, self._frame.y
        if isinstance(layer, Bars | Band | Heatmap):
            across = np.maximum(across - least_step(series.x) / 2, 0)
        if isinstance(layer, Heatmap):
            down = np.maximum(down - least_step(series.y) / 2, 0)
        elif isinstance(layer, Bars | Band):
            ends = (0.0, layer.y) if isinstance(layer, Bars) else (layer.low, layer.high)
            first, second = np.broadcast_arrays(*(scale.reach(end) for end in ends))
            middle, half = (first + second) / 2, np.abs(first - second) / 2
            down = np.maximum(np.abs(middle - point.y()) - half, 0)[series.indices]
        return np.hypot(across, down)

    def step(self, spot: Spot | None, along: int, between: int) -> Spot | None:
        """Moves along a series, or to the same place in another."""
        if spot is None or not self._all:
            return Spot(0, 0) if self._all else None
        number = (spot.series + between) % len(self._all)
        series = self._all[number]
        here = self._all[spot.series].x[spot.place]
        place = int(np.abs(series.x - here).argmin()) if between else spot.place + along
        return Spot(number, min(max(place, 0), len(series.x) - 1))

    def row(self, spot: Spot) -> tuple[str, int] | None:
        """The table and row that the value came from, if it came from one."""
        series = self._all[spot.series]
        layer = series.layer
        if isinstance(layer, Band | Histograms | Heatmap) or not layer.table or layer.rows is None:
            return None
        row = int(layer.rows[series.indices[spot.place]])
        return (layer.table, row) if row >= 0 else None

    def entries(self, spot: Spot) -> dict[str, str]:
        """The settings that a click here gives, if any."""
        series = self._all[spot.series]
        layer, index = series.layer, int(series.indices[spot.place])
        if isinstance(layer, Points) and layer.entries:
            return {layer.setting: layer.entries[index]}
        # A point that lies on such a surface stands for its place there.
        surfaces = (one for one in self._frame.chart.layers if isinstance(one, Heatmap))
        names = next((one.settings for one in surfaces), ())
        if not names or not isinstance(layer, Heatmap | Points):
            return {}
        row, column = divmod(index, len(layer.x)) if isinstance(layer, Heatmap) else (index, index)
        return dict(zip(names, (f"{layer.x[column]:.3g}", f"{layer.y[row]:.3g}"), strict=True))

    def lines(self, spot: Spot) -> list[str]:
        series, chart = self._all[spot.series], self._frame.chart
        layer, index = series.layer, int(series.indices[spot.place])
        if isinstance(layer, Heatmap | Bubbles | Histograms):
            row, column = divmod(index, len(layer.x)) if layer.value.ndim > 1 else (index, index)
            value = labelled(layer.label, figure(layer.value.ravel()[index], 4))
            return all_translated(
                [value, _said(chart.x, layer.x[column]), _said(chart.y, layer.y[row])]
            )
        lines = [layer.label, _said(chart.x, layer.x[index])]
        if isinstance(layer, Band):
            lines.append(_said(chart.y, layer.low[index], layer.high[index]))
        else:
            lines.append(_said(chart.y, layer.y[index]))
        if isinstance(layer, Line):
            lines += self._intervals_about(layer, index)
        if isinstance(layer, Points):
            lines.insert(1, layer.names[index] if layer.names else "")
            if layer.low is not None and layer.high is not None:
                ends = layer.low[index], layer.high[index]
                lines.append(
                    "" if np.isnan(ends).any() else _said(chart.y, *ends, name=_("Interval"))
                )
        return [translated(line) for line in lines if line]

    def _intervals_about(self, line: Line, index: int) -> Iterator[str]:
        """A band of a line's colour is that line's interval."""
        chart = self._frame.chart
        for band in chart.layers:
            if isinstance(band, Band) and band.colour == line.colour and band.label != line.label:
                for at in np.flatnonzero(band.x == line.x[index])[:1]:
                    if not np.isnan([band.low[at], band.high[at]]).any():
                        name = band.label or _("Interval")
                        yield _said(chart.y, band.low[at], band.high[at], name=name)

    def paint(self, painter: QPainter, spot: Spot) -> None:
        series, look, size = self._all[spot.series], self._frame.look, self._frame.size
        point = QPointF(series.x[spot.place], series.y[spot.place])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(look.pen("ink", 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(point, 6.0, 6.0)
        lines = [look.shortened(line, size.width() - 24) for line in self.lines(spot)]
        width, height = max(map(look.width, lines)) + 16, len(lines) * look.line_height + 10
        left = point.x() + 12 if point.x() + 14 + width < size.width() else point.x() - 12 - width
        top = point.y() - 10 - height if point.y() - 12 > height else point.y() + 10
        box = QRectF(max(left, 2), min(top, size.height() - height - 2), width, height)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(look.colour("ink", 0.93))
        painter.drawRoundedRect(box, 5, 5)
        painter.setPen(QColor(look.theme.surface))
        painter.setFont(look.font)
        for row, line in enumerate(lines):
            top = box.top() + 5 + row * look.line_height
            place = QRectF(box.left() + 8, top, width, look.line_height)
            painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, line)


def _said(axis: Axis, *values: float, name: str = "") -> str:
    texts = [value_text(axis, float(value)) for value in values]
    size = between(*texts) if len(texts) > 1 else texts[0]
    return labelled(name or axis.title, joined(" ", (size, axis.unit)))
