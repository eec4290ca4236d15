"""The numbers behind a chart, as a table with a row for each value drawn."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from engine.core.chart import (
    Axis,
    Band,
    Bubbles,
    Chart,
    Heatmap,
    Histograms,
    Layer,
    Points,
    Region,
    Rule,
)
from engine.tables.table import Cell, Column
from engine.text.language import all_translated, tr, translated
from engine.text.message import _
from engine.text.wording import titled

_FIELDS = ("series", "name", "x", "y", "low", "high", "value")


def chart_numbers(chart: Chart) -> tuple[list[Column], list[str]]:
    """Columns and their headings. Those that the chart has no use for are left off."""
    chart = all_translated(chart)
    cells: dict[str, list[Cell]] = {field: [] for field in _FIELDS}
    for number, layer in enumerate(chart.layers, start=1):
        values = _values(layer)
        count = max(map(len, values.values()), default=0)
        values["series"] = [layer.label or tr("Series {number}", number=number)] * count
        for field, column in cells.items():
            column += _cells(values.get(field, [None] * count), getattr(chart, field, None))
    shaded = [
        layer.label for layer in chart.layers if isinstance(layer, Bubbles | Histograms | Heatmap)
    ]
    headings = {
        "series": _("Series"),
        "name": _("Name"),
        "x": titled(chart.x.title, chart.x.unit),
        "y": titled(chart.y.title, chart.y.unit),
        "low": titled(_("Lower"), chart.y.unit),
        "high": titled(_("Upper"), chart.y.unit),
        "value": shaded[0] if shaded else "",
    }
    used = [f for f in _FIELDS if f == "series" or any(cell is not None for cell in cells[f])]
    return [Column.of(field, cells[field]) for field in used], [
        translated(headings[field]) for field in used
    ]


def _values(layer: Layer) -> dict[str, Any]:
    if isinstance(layer, Region):
        return {}
    if isinstance(layer, Rule):
        return {layer.axis: [layer.value]} if layer.label else {}
    if isinstance(layer, Band):
        return {"x": layer.x, "low": layer.low, "high": layer.high}
    if isinstance(layer, Heatmap):
        x, y = np.meshgrid(layer.x, layer.y)
        return {"x": x.ravel(), "y": y.ravel(), "value": layer.value.ravel()}
    values: dict[str, Any] = {"x": layer.x, "y": layer.y}
    if isinstance(layer, Bubbles | Histograms):
        values["value"] = layer.value
    if isinstance(layer, Points):
        values |= {"low": layer.low, "high": layer.high, "name": layer.names or None}
    return {field: cells for field, cells in values.items() if cells is not None}


def _cells(values: Iterable[Any], axis: Axis | None) -> list[Cell]:
    names = axis.categories if isinstance(axis, Axis) else ()
    return [_cell(value, names) for value in values]


def _cell(value: Any, names: tuple[str, ...]) -> Cell:
    if value is None or isinstance(value, str):
        return value
    if not np.isfinite(value):
        return None
    return names[round(value)] if 0 <= round(value) < len(names) else float(value)
