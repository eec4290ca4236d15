"""Draws the histories of one method's runs on shared charts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import (
    YEAR_AXIS,
    Axis,
    Band,
    Chart,
    Layer,
    Line,
    Numbers,
    Points,
    Rule,
    Stroke,
)
from engine.core.result import Result
from engine.text.message import _
from engine.text.wording import labelled, quoted, sentences

_TRAJECTORIES = ("relative_biomass", "biomass", "relative_fishing", "fishing", "recruits")
_STROKES: tuple[Stroke, ...] = ("solid", "dashed", "dotted")
# More bands than this hide each other.
_MOST_BANDS = 2


@dataclass(frozen=True)
class Entry:
    """A result on the overlay. Its `place` in the list of runs fixes its colour."""

    label: str
    place: int
    result: Result


@dataclass(frozen=True)
class _Series:
    kind: str
    title: str
    axis: Axis
    years: Numbers
    value: Numbers
    low: Floats | None = None
    high: Floats | None = None


def overlay_charts(entries: Sequence[Entry]) -> tuple[Chart, ...]:
    """A chart for each yearly quantity that any of the results has."""
    found: dict[str, list[tuple[Entry, _Series]]] = {}
    for entry in entries:
        for name, series in _yearly_series(entry.result):
            found.setdefault(name, []).append((entry, series))
    return tuple(_chart(name, drawn, entries) for name, drawn in found.items())


def _yearly_series(result: Result) -> Iterator[tuple[str, _Series]]:
    if result.stock is not None:
        for name in _TRAJECTORIES:
            if (path := getattr(result.stock, name)) is not None:
                yield (
                    name,
                    _Series(
                        path.kind,
                        path.label,
                        path.axis,
                        path.years,
                        path.value,
                        path.low,
                        path.high,
                    ),
                )
        return
    # A method that estimates no stock is compared by the main line of each of its yearly charts.
    for chart in result.charts:
        drawn = [layer for layer in chart.layers if isinstance(layer, Line | Points)]
        drawn.sort(key=lambda layer: isinstance(layer, Points) or layer.colour == "muted")
        if chart.x.kind == "year" and drawn and np.all(np.diff(drawn[0].x) > 0):
            is_one_of_several = len(drawn) > 1 and drawn[0].label
            title = labelled(chart.title, drawn[0].label) if is_one_of_several else chart.title
            yield chart.name, _Series(chart.name, title, chart.y, drawn[0].x, drawn[0].y)


def _chart(name: str, drawn: list[tuple[Entry, _Series]], entries: Sequence[Entry]) -> Chart:
    first = drawn[0][1]
    axis, captions = first.axis, []
    if len({(series.kind, series.axis.unit) for __, series in drawn}) > 1:
        drawn = [(entry, _relative_to_mean(series)) for entry, series in drawn]
        axis = Axis(_("Relative to its own mean"))
        captions.append(_("The runs differ in kind or unit, so only their trends can be compared."))
    layers: list[Layer] = []
    if len(drawn) <= _MOST_BANDS:
        layers += [
            Band(series.years, series.low, series.high, colour=entry.place)
            for entry, series in drawn
            if series.low is not None and series.high is not None
        ]
    if layers:
        captions.append(_("Shading is the 90% interval."))
    if name.startswith("relative_") and axis is first.axis:
        layers.append(Rule("y", 1.0))
    for order, (entry, series) in enumerate(drawn):
        # Runs often nearly coincide, and a broken line lets the one beneath show.
        stroke = _STROKES[order % len(_STROKES)]
        layers.append(Line(series.years, series.value, entry.label, entry.place, stroke))
    shown = {entry.place for entry, __ in drawn}
    if lacking := [entry.label for entry in entries if entry.place not in shown]:
        captions.append(_("Not estimated in {lacking}.", lacking=quoted(lacking)))
    return Chart(name, first.title, YEAR_AXIS, axis, tuple(layers), sentences(*captions), "runs")


def _relative_to_mean(series: _Series) -> _Series:
    finite = series.value[np.isfinite(series.value)]
    mean = float(finite.mean()) if finite.size else 0.0
    scale = 1 / mean if mean else np.nan
    return replace(
        series,
        value=series.value * scale,
        low=None if series.low is None else series.low * scale,
        high=None if series.high is None else series.high * scale,
    )
