"""The harvest rule as a line, with the stock's place on it."""

from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import Axis, Chart, Layer, Line, Region, Rule
from engine.core.chart import Points as Dots
from engine.core.stock import Trajectory
from engine.management.advice.forecast import Forecast
from engine.management.advice.ruling import Ruling
from engine.management.advice.standing import MARKS, RULE, Gauge
from engine.text.message import _
from engine.text.wording import spans

_YEARS_ON_THE_RULE = 10
TITLE, LINE = _("The harvest rule"), _("The rule")


def below_limit(limit: float) -> Region:
    return Region(right=limit, label=_("Below the limit"), colour="bad")


def stick(target: float, trigger: float, cut_off: float, right: float) -> tuple[Floats, Floats]:
    """The corners of the hockey stick."""
    return (
        np.array([0, cut_off, cut_off, trigger, right]),
        target * np.array([0, 0, cut_off / trigger, 1, 1]),
    )


def recent_track(biomass: Trajectory, other: Trajectory) -> tuple[Line, Dots]:
    years = other.years[-_YEARS_ON_THE_RULE:]
    x, y = np.array([[biomass.at(year), other.at(year)] for year in years]).T
    return (
        Line(x, y, colour="muted", thin=True),
        Dots(x, y, spans(years), 0, names=tuple(map(str, years))),
    )


def fishing_chart(
    forecast: Forecast, gauges: tuple[Gauge, Gauge], has_trigger: bool, advised: float
) -> Chart:
    biomass, fishing = gauges
    trigger, target = biomass.marks["b_trigger"], fishing.marks["f_target"]
    now = float(np.median(forecast.outcome(advised).pressures / fishing.scales))
    right = _right(forecast, biomass, trigger)
    cut_off = biomass.marks["b_limit"] * (forecast.model.family == "production")
    layers: tuple[Layer, ...] = (
        (
            Rule("x", trigger, *MARKS["b_trigger"]),
            Line(*stick(target, trigger, cut_off, right), LINE, "ink"),
        )
        if has_trigger
        else (_level(target, right),)
    )
    caption = _(
        "The line is the fishing that the rule allows at each size of the stock. Dots above it "
        "were fished harder than that."
    )
    return _against_stock(forecast, biomass, fishing.path, layers, now, right, caption)


def constant_catch_chart(
    forecast: Forecast, gauges: tuple[Gauge, Gauge], ruling: Ruling, advised: float
) -> Chart:
    biomass, past = gauges[0], forecast.stock.catch
    assert past is not None
    right = _right(forecast, biomass, biomass.marks["b_limit"])
    caption = _("The line is the catch that the rule allows. It does not follow the stock.")
    return _against_stock(
        forecast, biomass, past, (_level(ruling.catch, right),), advised, right, caption
    )


def survey_chart(
    forecast: Forecast, ruling: Ruling, bounds: tuple[float, float], advised: float
) -> Chart:
    assert forecast.survey is not None
    survey, unit = float(np.median(forecast.survey)), forecast.catch_unit
    surveys = np.linspace(
        0, 1.15 * max(survey, float(np.nanmax(forecast.stock.biomass.value))), 200
    )
    layers = (
        Line(surveys, np.clip(ruling.share * surveys, *bounds), LINE, "ink"),
        _advice(forecast, survey, advised),
    )
    caption = _("The line is the catch that the rule allows after each result of the survey.")
    x, y = Axis(_("Spawner survey"), unit, low=0), Axis(_("Catch"), unit, low=0)
    return Chart("rule", TITLE, x, y, layers, caption, RULE)


def _level(value: float, right: float) -> Line:
    return Line(np.array([0, right]), np.full(2, value), LINE, "ink")


def _start(forecast: Forecast, biomass: Gauge) -> float:
    return float(np.median(forecast.before / biomass.scales))


def _right(forecast: Forecast, biomass: Gauge, mark: float) -> float:
    recent = float(np.nanmax(biomass.path.value[-_YEARS_ON_THE_RULE - 1 :]))
    return 1.15 * max(1.3 * mark, recent, _start(forecast, biomass))


def _advice(forecast: Forecast, x: float, y: float) -> Dots:
    label = _("Advice for {year}", year=forecast.year)
    return Dots(np.array([x]), np.array([y]), label, 1, "diamond", names=(str(forecast.year),))


def _against_stock(
    forecast: Forecast,
    biomass: Gauge,
    path: Trajectory,
    rule: tuple[Layer, ...],
    now: float,
    right: float,
    caption: str,
) -> Chart:
    layers = (
        below_limit(biomass.marks["b_limit"]),
        *rule,
        *recent_track(biomass.path, path),
        _advice(forecast, _start(forecast, biomass), now),
    )
    x = replace(biomass.path.axis, high=right)
    return Chart("rule", TITLE, x, path.axis, layers, caption, RULE)
