"""Turns a chart's layers into pyqtgraph items.

Items are given pixels, not values. So pens scale with the page, vector files hold plain shapes,
and values of any size are drawn alike.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainterPath, QPen, QPixmap, QTransform
from PySide6.QtWidgets import (
    QGraphicsItem,
    QGraphicsPathItem,
    QGraphicsPixmapItem,
    QGraphicsRectItem,
)

from engine.core.arrays import Floats, Mask
from engine.core.chart import (
    Band,
    Bars,
    Bubbles,
    Chart,
    Heatmap,
    Histograms,
    Line,
    Points,
    Region,
    Rule,
)
from gui.charts.look import Look
from gui.charts.scale import LARGEST, Scale, least_step, positions
from gui.charts.shading import Shading
from gui.charts.symbols import Mark, Symbols

_OPACITY = {Band: 0.2, Bars: 0.8, Histograms: 0.65, Region: 0.16}
# The theme's caution is dark enough for text, and would turn to brown as a tint.
_CAUTION_TINT = "#f5c400"
# Qt strokes a wide, smooth line slowly, and a line of one pixel fast.
_LONGEST_WIDE_LINE = 300
_MOST_SHAPES = 250
_MOST_POINTS = 4000
_SCATTER_SYMBOLS = {"dot": "o", "ring": "o", "cross": "x", "diamond": "d"}
_BEHIND = {Heatmap: 0, Region: 1, Band: 2, Bars: 3, Histograms: 3}
_NO_PEN = QPen(Qt.PenStyle.NoPen)

Item = TypeVar("Item")


def line_pen(layer: Line | Rule, look: Look) -> QPen:
    if isinstance(layer, Rule):
        return look.pen(layer.colour, 1.2, layer.stroke)
    thin = layer.thin or len(layer.x) > _LONGEST_WIDE_LINE
    return look.pen(layer.colour, 1.0 if thin else 2.0, layer.stroke)


def fill(layer: Band | Bars | Histograms | Region, look: Look) -> QBrush:
    colour = QColor(_CAUTION_TINT) if layer.colour == "caution" else look.colour(layer.colour)
    colour.setAlphaF(_OPACITY[type(layer)])
    return QBrush(colour)


def plot_area(x: Scale, y: Scale) -> QRectF:
    return QRectF(x.start, y.end, x.length, y.length)


def within(area: QRectF, x: Floats, y: Floats) -> Mask:
    across = (x >= area.left() - 0.5) & (x <= area.right() + 0.5)
    return across & (y >= area.top() - 0.5) & (y <= area.bottom() + 0.5)


class LayerItems:
    """Keeps its items from one chart to the next, and gives them new data."""

    def __init__(self, parent: QGraphicsItem) -> None:
        self._parent = parent
        self._clip = QGraphicsRectItem(parent)
        self._clip.setPen(_NO_PEN)
        self._clip.setFlag(QGraphicsItem.GraphicsItemFlag.ItemClipsChildrenToShape)
        self._used: list[Any] = []
        self._spare: list[Any] = []

    def show(self, chart: Chart, x: Scale, y: Scale, look: Look) -> None:
        self._x, self._y, self._look, self._area = x, y, look, plot_area(x, y)
        self._clip.setRect(self._area.adjusted(0, -1, 0, 1))
        self._spare, self._used = [*self._used, *self._spare], []
        drawers: dict[type, Callable[[Any], None]] = {
            Line: self._line,
            Points: self._points,
            Band: self._band,
            Bars: self._bars,
            Bubbles: self._bubbles,
            Histograms: self._histograms,
            Heatmap: self._heatmap,
            Rule: self._rule,
            Region: self._region,
        }
        for layer in sorted(chart.layers, key=lambda one: _BEHIND.get(type(one), len(_BEHIND))):
            drawers[type(layer)](layer)
        for item in self._spare:
            item.hide()

    def _item(self, kind: Callable[[], Item], clipped: bool = True) -> Item:
        """Marks are not clipped, so that one on the edge of the plot is seen whole."""
        parent = self._clip if clipped else self._parent
        item: Any = next((one for one in self._spare if type(one) is kind), None)
        if item is None:
            item = kind()
        else:
            self._spare.remove(item)
        item.setParentItem(parent)
        self._used.append(item)
        item.setZValue(len(self._used))
        item.show()
        return item

    def _curve(self, x: Floats, y: Floats, pen: QPen, connect: str = "finite") -> None:
        if len(x) < 2:
            return
        item = self._item(pg.PlotCurveItem)
        # On a sharp screen even a thin line is wide, and a scribble such as a sampler's trace
        # takes a tenth of a second, unless it is drawn in pieces.
        is_scribble = len(x) > 100 and np.nansum(np.abs(np.diff(y))) > 10 * self._area.height()
        item.setSegmentedLineMode("on" if is_scribble else "off")
        item.setData(x, y, pen=pen, connect=connect, antialias=True)

    def _marks(self, x: Floats, y: Floats, radius: Floats | float, mark: Mark) -> None:
        if len(x):
            self._item(Symbols, clipped=False).set_data(x, y, radius, mark, self._area)

    def _fill(self, path: QPainterPath, brush: QBrush) -> None:
        item = self._item(QGraphicsPathItem)
        item.setPen(_NO_PEN)
        item.setBrush(brush)
        item.setPath(path)

    def _line(self, layer: Line) -> None:
        x, y = self._x.pixels(layer.x), self._y.pixels(layer.y)
        known = np.isfinite(x + y)
        if known.any():
            self._curve(x, y, line_pen(layer, self._look))
        roomy = len(x) * 3 < self._area.width()
        marked = within(self._area, x, y) & (_alone(known) | (layer.markers and roomy))
        radius = 1.8 if layer.thin else 2.6
        self._marks(x[marked], y[marked], radius, Mark.of(self._look, "dot", layer.colour))

    def _points(self, layer: Points) -> None:
        x, y = self._x.pixels(layer.x), self._y.pixels(layer.y)
        if layer.low is not None or layer.high is not None:
            low, high = (layer.y if end is None else end for end in (layer.low, layer.high))
            pen = self._look.pen(layer.colour, 1.0, opacity=0.65)
            self._uprights(x, self._y.reach(low), self._y.reach(high), pen)
        seen = within(self._area, x, y)
        if not layer.faint:
            self._point_beyond(x, y, layer)
        x, y = _thinned(x[seen], y[seen])
        radius = 1.8 if layer.faint else 3.0 if len(x) <= 80 else 2.2
        mark = Mark.of(self._look, layer.symbol, layer.colour, 0.3 if layer.faint else 1.0)
        if self._look.printed or len(x) <= _MOST_SHAPES:
            self._marks(x, y, radius, mark)
            return
        pen = QPen(mark.pen)
        pen.setCosmetic(True)
        symbol = _SCATTER_SYMBOLS[layer.symbol]
        cloud = self._item(pg.ScatterPlotItem)
        cloud.setData(x, y, size=2 * radius, symbol=symbol, pen=pen, brush=mark.brush)

    def _point_beyond(self, x: Floats, y: Floats, layer: Points) -> None:
        """An arrowhead on the edge stands for a point above or below the plot."""
        area = self._area
        across = (x >= area.left()) & (x <= area.right())
        sides = (
            ("above", area.top(), y < area.top() - 0.5),
            ("below", area.bottom(), y > area.bottom() + 0.5),
        )
        for shape, edge, beyond in sides:
            at = np.unique(x[across & beyond].round())
            self._marks(at, np.full(len(at), edge), 2.4, Mark.of(self._look, shape, layer.colour))

    def _uprights(self, x: Floats, low: Floats, high: Floats, pen: QPen) -> None:
        known = np.isfinite(x + low + high)
        ends = np.column_stack([low[known], high[known]]).ravel()
        self._curve(np.repeat(x[known], 2), ends, pen, connect="pairs")

    def _band(self, layer: Band) -> None:
        x, low, high = self._x.pixels(layer.x), self._y.reach(layer.low), self._y.reach(layer.high)
        known = np.isfinite(x + low + high)
        path = QPainterPath()
        edges = np.flatnonzero(np.diff(np.r_[False, known, False]))
        for start, end in edges.reshape(-1, 2):
            run = slice(start, end)
            outline = np.r_[x[run], x[run][::-1]], np.r_[low[run], high[run][::-1]]
            path.addPath(pg.arrayToQPath(*outline))
        self._fill(path, fill(layer, self._look))
        alone = _alone(known)
        pen = QPen(fill(layer, self._look), 6.0, c=Qt.PenCapStyle.FlatCap)
        self._uprights(x[alone], low[alone], high[alone], pen)

    def _bars(self, layer: Bars) -> None:
        at = positions(self._x.axis, layer.x)
        half = layer.width * least_step(at) / 2
        top, base = self._y.reach(layer.y), float(self._y.reach(0.0)[0])
        known = np.isfinite(at + top)
        if known.any():
            self._item(_BarGraph).setOpts(
                x0=self._x.place(at[known] - half),
                x1=self._x.place(at[known] + half),
                y0=np.minimum(top[known], base),
                y1=np.maximum(top[known], base),
                pen=_NO_PEN,
                brush=fill(layer, self._look),
            )

    def _histograms(self, layer: Histograms) -> None:
        if len(layer.x):
            self._item(_BarGraph).setOpts(
                x0=self._x.pixels(layer.x),
                x1=self._x.pixels(layer.x + layer.reach),
                y0=self._y.pixels(layer.y + layer.height / 2),
                y1=self._y.pixels(layer.y - layer.height / 2),
                pen=_NO_PEN,
                brush=fill(layer, self._look),
            )

    def _bubbles(self, layer: Bubbles) -> None:
        x, y = self._x.pixels(layer.x), self._y.pixels(layer.y)
        seen = within(self._area, x, y) & np.isfinite(layer.value) & (layer.value != 0)
        if not seen.any():
            return
        x, y, value = x[seen], y[seen], layer.value[seen]
        steps = [least_step(at) for at in (x, y) if np.ptp(at) > 0]
        largest = float(np.clip(0.7 * min(steps, default=np.inf), 4.5, 13.0))
        radius = largest * np.sqrt(np.abs(value) / np.abs(value).max())
        for colour, side in enumerate((value > 0, value < 0)):
            self._marks(x[side], y[side], radius[side], Mark.of(self._look, "bubble", colour))

    def _heatmap(self, layer: Heatmap) -> None:
        across, up = cell_edges(self._x, layer.x), cell_edges(self._y, layer.y)
        if not layer.value.size or not np.isfinite([*across, *up]).all():
            return
        colours = Shading.of(layer, self._look).colours(layer.value)
        if self._look.printed:
            # Viewers blur an image as they enlarge it, so each cell gets many pixels.
            for side in (0, 1):
                colours = colours.repeat(max(600 // colours.shape[side], 1), axis=side)
        rows, columns = colours.shape[:2]
        data = colours.tobytes()
        image = QImage(data, columns, rows, 4 * columns, QImage.Format.Format_RGBA8888)
        item = self._item(QGraphicsPixmapItem)
        item.setPixmap(QPixmap.fromImage(image.copy()))
        width, height = (across[1] - across[0]) / columns, (up[1] - up[0]) / rows
        item.setTransform(QTransform(width, 0, 0, height, across[0], up[0]))

    def _rule(self, layer: Rule) -> None:
        level, other = (self._x, self._y) if layer.axis == "x" else (self._y, self._x)
        at, ends = level.pixels([layer.value] * 2), np.array([other.start, other.end])
        if np.isfinite(at).all():
            x, y = (at, ends) if layer.axis == "x" else (ends, at)
            self._curve(x, y, line_pen(layer, self._look))

    def _region(self, layer: Region) -> None:
        left, right = self._x.reach([_or(layer.left, -np.inf), _or(layer.right, np.inf)])
        bottom, top = self._y.reach([_or(layer.bottom, -np.inf), _or(layer.top, np.inf)])
        if np.isfinite([left, right, bottom, top]).all():
            path = QPainterPath()
            path.addRect(QRectF(left, top, right - left, bottom - top))
            self._fill(path, fill(layer, self._look))


def cell_edges(scale: Scale, centres: Any) -> Floats:
    """The pixels at the outer edges of the first and the last cell."""
    at = positions(scale.axis, centres)
    if not len(at) or not (np.abs(at) < LARGEST).all():
        return np.full(2, np.nan)
    half = (at[-1] - at[0]) / (len(at) - 1) / 2 if len(at) > 1 else 0.5
    return scale.place([at[0] - half, at[-1] + half])


class _BarGraph(pg.BarGraphItem):
    def __init__(self) -> None:
        super().__init__(x0=[0.0], x1=[0.0], y0=[0.0], y1=[0.0])


def _or(side: float | None, edge: float) -> float:
    return edge if side is None else side


def _alone(known: Mask) -> Mask:
    """Values with a gap on both sides, which a line would not show."""
    padded = np.r_[False, known, False]
    return known & ~padded[:-2] & ~padded[2:]


def _thinned(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Of a vast cloud, an even sample, and a point from every other spot that the cloud reaches."""
    if len(x) <= _MOST_POINTS:
        return x, y
    columns, rows = ((at - at.min()).astype(int) // 5 for at in (x, y))
    spots = np.full((rows.max() + 1, columns.max() + 1), -1)
    spots[rows, columns] = np.arange(len(x))
    sample = np.linspace(0, len(x) - 1, _MOST_POINTS // 2).astype(int)
    kept = np.union1d(spots[spots >= 0], sample)
    return x[kept], y[kept]
