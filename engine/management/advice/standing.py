"""Where the stock stands against the rule's reference points, in a table and in charts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Bars, Chart, Colour, Layer, Line, Rule
from engine.core.chart import Points as Dots
from engine.core.result import Result, ResultColumn, ResultTable
from engine.core.stock import Stock, Trajectory
from engine.management.advice.forecast import Forecast
from engine.management.advice.points import Points
from engine.methods.common.yearly import estimate_layers
from engine.text.message import _
from engine.text.wording import figure

MARKS: dict[str, tuple[str, Colour]] = {
    "f_target": (_("Target"), "good"),
    "b_trigger": (_("Trigger"), "caution"),
    "b_limit": (_("Limit"), "bad"),
}
HISTORY, RULE, OPTIONS = "history", "rule", "options"


@dataclass(frozen=True)
class Gauge:
    """A history with its reference points, by name, on the same scale.

    `scales` is what each draw's values are divided by, to be on that scale.
    """

    path: Trajectory
    marks: dict[str, float]

    scales: Floats | float = 1.0


def gauges_of(forecast: Forecast, points: Points) -> tuple[Gauge, Gauge]:
    """Of biomass and of fishing. Against estimated MSY points, only the ratios are well known."""
    stock, model, target = forecast.stock, forecast.model, points.f_target
    assert stock.fishing is not None and stock.catch is not None
    names = ("b_trigger", "b_limit") if target else ("b_limit",)
    biomass = Gauge(stock.biomass, {name: getattr(points, name).value for name in names})
    fishing = Gauge(
        stock.fishing.up_to(stock.catch.years[-1]), {"f_target": target.value} if target else {}
    )
    if stock.relative_biomass and model.bmsy is not None and not points.agreed & set(names):
        marks = {name: float(np.median(getattr(points, name).draws / model.bmsy)) for name in names}
        biomass = Gauge(stock.relative_biomass, marks, model.bmsy)
    if (
        stock.relative_fishing
        and model.fmsy is not None
        and target
        and "f_target" not in points.agreed
    ):
        mark = float(np.median(target.draws / model.fmsy))
        fishing = Gauge(stock.relative_fishing, {"f_target": mark}, model.fmsy)
    return biomass, fishing


def status_table(rows: Sequence[tuple[Trajectory, str, float, str]]) -> ResultTable:
    """Each row is a history, the name of a reference point, its value, and what that rests on."""
    paths, names, marks, bases = zip(*rows, strict=True)
    latest = np.array([path.value[-1] for path in paths])
    words = {"above": _("Above"), "below": _("Below")}
    verdicts = [
        "above" if value > mark or (value == mark and name != "f_target") else "below"
        for value, mark, name in zip(latest, marks, names, strict=True)
    ]
    columns = (
        ResultColumn.of(
            "quantity",
            _("Quantity"),
            [path.kind for path in paths],
            display=[path.heading for path in paths],
        ),
        ResultColumn.years([int(path.years[-1]) for path in paths]),
        ResultColumn.of("value", _("Estimate"), latest, display=map(figure, latest)),
        ResultColumn.of("status", _("Status"), verdicts, display=[words[one] for one in verdicts]),
        ResultColumn.of(
            "name", _("Reference point"), names, display=[MARKS[one][0] for one in names]
        ),
        ResultColumn.of("reference", _("Its value"), np.array(marks), display=map(figure, marks)),
        ResultColumn.of("basis", _("Its basis"), bases),
    )
    return ResultTable("status", _("The stock against its reference points"), columns)


def model_status(gauges: tuple[Gauge, Gauge], points: Points) -> ResultTable:
    return status_table(
        [
            (one.path, name, mark, points.basis(name))
            for one in gauges
            for name, mark in one.marks.items()
        ]
    )


def _zone(biomass: Gauge) -> str:
    size, marks = biomass.path.value[-1], biomass.marks
    if size < marks["b_limit"]:
        return "below-limit"
    if "b_trigger" not in marks:
        return "above-limit"
    return "below-trigger" if size < marks["b_trigger"] else "above-trigger"


def status_words(gauges: tuple[Gauge, Gauge]) -> Iterator[str]:
    biomass, fishing = gauges
    year = biomass.path.years[-1]
    yield {
        "below-limit": _("In {year} the stock was below its limit.", year=year),
        "above-limit": _("In {year} the stock was above its limit.", year=year),
        "below-trigger": _(
            "In {year} the stock was below its trigger, but above its limit.", year=year
        ),
        "above-trigger": _("In {year} the stock was above its trigger.", year=year),
    }[_zone(biomass)]
    if target := fishing.marks.get("f_target"):
        yield _(
            "Fishing in {year} was {ratio} times the target.",
            year=fishing.path.years[-1],
            ratio=figure(fishing.path.value[-1] / target, 2),
        )


def brief_status(gauges: tuple[Gauge, Gauge]) -> str:
    biomass, fishing = gauges
    words = {
        "below-limit": _("Below limit"),
        "above-limit": _("Above limit"),
        "below-trigger": _("Below trigger"),
        "above-trigger": _("Above trigger"),
    }[_zone(biomass)]
    if not (target := fishing.marks.get("f_target")):
        return words
    ratio = figure(fishing.path.value[-1] / target, 2)
    return _("{size}; F {ratio} × target", size=words, ratio=ratio)


def history_charts(
    result: Result, gauges: tuple[Gauge, Gauge], year: int, advised: float
) -> Iterator[Chart]:
    """The catch; the recruits or else an index; the fishing; and the biomass."""
    stock = result.stock
    assert stock is not None and stock.catch is not None
    yield catch_chart(stock.catch, year, advised)
    if stock.recruits:
        yield _history("recruits", Gauge(stock.recruits, {}))
    else:
        yield _index_chart(stock)
    yield _history("fishing", gauges[1])
    yield _history("biomass", gauges[0])


def catch_chart(catch: Trajectory, year: int, advised: float) -> Chart:
    years = np.arange(catch.years[0], year + 1)
    layers = (
        Bars(catch.years, catch.value, _("Catch")),
        Bars(years, np.where(years == year, advised, np.nan), _("Advice for {year}", year=year), 1),
    )
    return Chart("history_catch", _("Catch"), YEAR_AXIS, catch.axis, layers, group=HISTORY)


def _history(name: str, gauge: Gauge) -> Chart:
    marks = (Rule("y", value, *MARKS[mark]) for mark, value in gauge.marks.items())
    titles = {
        "b-bmsy": _("Biomass against the level that gives MSY"),
        "f-fmsy": _("Fishing against the rate that gives MSY"),
    }
    path = gauge.path
    return Chart(
        f"history_{name}",
        titles.get(path.kind, path.label),
        YEAR_AXIS,
        path.axis,
        (*estimate_layers(path), *marks),
        group=HISTORY,
    )


def _index_chart(stock: Stock) -> Chart:
    """Each index is put on the scale of the fitted stock, so that one chart holds them all."""
    path = stock.biomass
    fitted = np.array([path.at(year) for year in stock.indices[0].years]) / path.value.mean()
    layers: list[Layer] = [
        Dots(one.years, one.observed / np.nanmean(one.predicted / fitted), _("Observed"), 0)
        for one in stock.indices
    ]
    layers.append(Line(path.years, path.value / path.value.mean(), _("Fitted stock"), "ink"))
    return Chart(
        "history_index",
        _("Indices of abundance"),
        YEAR_AXIS,
        Axis(_("Relative to the mean"), low=0),
        tuple(layers),
        group=HISTORY,
    )
