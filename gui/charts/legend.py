"""The legend. It has rows of its own above the plot, so it never covers data."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from engine.core.chart import (
    Band,
    Bars,
    Bubbles,
    Chart,
    Heatmap,
    Histograms,
    Layer,
    Line,
    Points,
    Region,
    Rule,
)
from engine.text.language import tr, translated
from engine.text.wording import figure, fixed, labelled
from gui.charts.layers import fill, line_pen
from gui.charts.look import Look
from gui.charts.symbols import Mark

_SAMPLE, _GAP, _BETWEEN = 16.0, 4.0, 11.0
_LABEL_WIDTHS = (2000, 190, 150, 120, 95, 75, 60)
_NOWHERE = np.empty(0)


@dataclass(frozen=True)
class Entry:
    """The layers that share a label share a sample."""

    text: str
    layers: tuple[Layer, ...] = ()
    x: float = 0.0
    row: int = 0


@dataclass(frozen=True)
class Legend:
    entries: tuple[Entry, ...]
    look: Look

    @staticmethod
    def of(chart: Chart, look: Look, width: float, most_rows: int) -> "Legend":
        """Labels are shortened until all fit. Failing that, the last entry counts the rest."""
        entries = _entries(chart)
        if entries and _flow(entries, look, width)[-1].row >= min(most_rows, 2):
            entries = _with_shared_words_once(entries)
        for label_width in _LABEL_WIDTHS:
            room = min(label_width, width - _SAMPLE - _GAP)
            short = [replace(one, text=look.shortened(one.text, room)) for one in entries]
            placed = _flow(short, look, width)
            if not placed or placed[-1].row < most_rows:
                return Legend(tuple(placed), look)
        kept = [one for one in placed if one.row < most_rows]
        more = replace(
            kept[-1], text=tr("and {count} more", count=len(placed) - len(kept) + 1), layers=()
        )
        return Legend((*kept[:-1], more), look)

    @property
    def height(self) -> float:
        return (self.entries[-1].row + 1) * self.look.line_height if self.entries else 0.0

    @property
    def width(self) -> float:
        return max((one.x + _width(one, self.look) for one in self.entries), default=0.0)

    def paint(self, painter: QPainter, corner: QPointF) -> None:
        look = self.look
        for entry in self.entries:
            left, top = corner.x() + entry.x, corner.y() + entry.row * look.line_height
            for layer in entry.layers:
                _paint_sample(painter, layer, QPointF(left, top + look.line_height / 2), look)
            left += _SAMPLE + _GAP if entry.layers else 0
            painter.setPen(look.colour("ink"))
            box = QRectF(left, top, look.width(entry.text) + 4, look.line_height)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, entry.text)


def _entries(chart: Chart) -> list[Entry]:
    by_label: dict[str, dict[type, Layer]] = {}
    for layer in chart.layers:
        if layer.label and not isinstance(layer, Heatmap | Bubbles):
            by_label.setdefault(layer.label, {}).setdefault(type(layer), layer)
    entries = [Entry(label, tuple(kinds.values())) for label, kinds in by_label.items()]
    bubbles = [layer for layer in chart.layers if isinstance(layer, Bubbles)]
    return [*_bubble_entries(bubbles), *entries]


def _with_shared_words_once(entries: list[Entry]) -> list[Entry]:
    """“Age 1”, “Age 2” and “Age 3” become “Age”, “1”, “2” and “3”."""
    short = []
    for shared, found in groupby(entries, lambda one: one.text.rpartition(" ")[0]):
        run = list(found)
        if shared and len(run) > 2:
            run = [Entry(shared), *(replace(one, text=one.text[len(shared) + 1 :]) for one in run)]
        short += run
    return short


def _bubble_entries(layers: list[Bubbles]) -> list[Entry]:
    values = np.concatenate([_NOWHERE, *(layer.value for layer in layers)])
    values = values[np.isfinite(values)]
    if not len(values):
        return []
    above, below = (Points(_NOWHERE, _NOWHERE, colour=colour) for colour in (0, 1))
    most, counts = np.abs(values).max(), (values == values.round()).all()
    largest = tr(
        "largest circle {size}", size=fixed(most) if counts and most < 1e6 else figure(most)
    )
    if values.min() >= 0:
        return [Entry(translated(labelled(layers[0].label, largest)), (above,))]
    signs = [Entry(tr("positive"), (above,)), Entry(tr("negative"), (below,))]
    return [Entry(translated(labelled(layers[0].label, "")).strip()), *signs, Entry(largest)]


def _width(entry: Entry, look: Look) -> float:
    return look.width(entry.text) + (_SAMPLE + _GAP if entry.layers else 0)


def _flow(entries: list[Entry], look: Look, width: float) -> list[Entry]:
    placed, x, row = [], 0.0, 0
    for entry in entries:
        if x and x + _width(entry, look) > width:
            x, row = 0.0, row + 1
        placed.append(replace(entry, x=x, row=row))
        x += _width(entry, look) + _BETWEEN
    return placed


def _paint_sample(painter: QPainter, layer: Layer, left: QPointF, look: Look) -> None:
    centre = [[left.x() + _SAMPLE / 2, left.y(), 3.0]]
    if isinstance(layer, Line | Rule):
        painter.setPen(line_pen(layer, look))
        painter.drawLine(left, left + QPointF(_SAMPLE, 0))
        if isinstance(layer, Line) and layer.markers:
            Mark.of(look, "dot", layer.colour).draw(painter, centre)
    elif isinstance(layer, Points):
        Mark.of(look, layer.symbol, layer.colour, 0.5 if layer.faint else 1.0).draw(painter, centre)
    elif isinstance(layer, Band | Bars | Histograms | Region):
        painter.fillRect(QRectF(left.x(), left.y() - 4.5, _SAMPLE, 9), fill(layer, look))
