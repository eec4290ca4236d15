"""A run's future under one constant catch or fishing pressure, and the risk that goes with it."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.analysis.candidates import Candidate
from engine.core.arrays import Floats, Mask
from engine.core.chart import Rule
from engine.core.result import Result
from engine.core.settings import Choice, Number, Numbers, Settings
from engine.core.stock import Projection, Scenarios, Stock, Trajectory
from engine.management.fans import fan_chart
from engine.tables.spec import NOT_NEGATIVE, Range
from engine.text.message import _
from engine.text.wording import amount, chance, sentences

OPTION_SETTINGS = (
    Choice(
        name="control",
        label=_("Hold constant"),
        help=_("Whether each option is a fixed catch, or a fixed share of the stock."),
        default="catch",
        words={"catch": _("The catch"), "fishing": _("The fishing pressure")},
    ),
    Number(
        name="years",
        label=_("Years ahead"),
        help=_(
            "How far to project. A short outlook allows a catch under which the stock keeps "
            "falling."
        ),
        default=10,
        valid=Range(1, 50, whole=True),
    ),
    Choice(
        name="danger",
        label=_("Guard against"),
        help=_(
            "The limit is the method's own. The Kobe plot's safe zone is B above Bmsy with F "
            "below Fmsy; it needs a method with MSY."
        ),
        default="auto",
        words={
            "auto": _("Automatic"),
            "kobe": _("Ending outside the safe zone"),
            "limit": _("Ever falling below the limit"),
        },
    ),
    Number(
        name="risk",
        label=_("Accepted risk (%)"),
        help=_(
            "The largest chance of that which you accept. This is the managers' choice. Usual "
            "values are 40% for ending outside the safe zone, and 5% for falling below the limit."
        ),
        default="auto",
        words={"auto": _("Automatic")},
        valid=Range(0, 100, strict=True),
    ),
    Numbers(
        name="levels",
        label=_("Options to list"),
        help=_("The catches or fishing pressures for the table, with semicolons between."),
        default="auto",
        words={"auto": _("Automatic")},
        valid=NOT_NEGATIVE,
        advanced=True,
    ),
)
_USUAL_KOBE_RISK, _USUAL_LIMIT_RISK = 40, 5


@dataclass(frozen=True)
class Forecaster:
    """Projects one run with the user's choices, and puts the outcome into words."""

    basis: Candidate
    settings: Settings

    @property
    def stock(self) -> Stock:
        assert self.basis.run.result.stock is not None
        return self.basis.run.result.stock

    @property
    def control(self) -> Literal["catch", "fishing"]:
        return "catch" if self.settings["control"] == "catch" else "fishing"

    @property
    def controlled(self) -> Trajectory:
        path = self.stock.catch if self.control == "catch" else self.stock.fishing
        assert path is not None
        return path

    @property
    def guards_kobe(self) -> bool:
        return self.settings["danger"] != "limit" and self.stock.relative_biomass is not None

    @property
    def accepted_percent(self) -> float:
        usual = _USUAL_KOBE_RISK if self.guards_kobe else _USUAL_LIMIT_RISK
        return usual if self.settings["risk"] == "auto" else self.settings["risk"]

    def project(self, levels: Floats) -> Projection:
        scenarios = Scenarios(self.control, np.asarray(levels, float), self.settings["years"])
        with np.errstate(all="ignore"):
            return self.basis.method.project(self.basis.run.result, scenarios)

    def risk(self, projection: Projection) -> Floats:
        """By scenario. A collapse always counts."""
        unsafe = ~in_safe_zone(projection)[..., -1] if self.guards_kobe else below_limit(projection)
        return unsafe.mean(axis=1)

    def danger(self, projection: Projection) -> str:
        last = projection.years[-1]
        if self.guards_kobe:
            return _("being overfished, or fished too hard, in {last}", last=last)
        return _(
            "falling below {limit_label} by {last}", limit_label=projection.limit_label, last=last
        )

    def option(self, level: float) -> str:
        if self.control == "catch":
            return _("a catch of {level} a year", level=amount(level, self.controlled.unit))
        return _("a fishing pressure of {level}", level=amount(level, self.controlled.unit))


def below_limit(projection: Projection) -> Mask:
    """By scenario and draw: whether it happens in any year."""
    is_below = (projection.biomass < projection.limit[:, None]) | projection.collapsed
    return np.asarray(is_below.any(axis=2))


def in_safe_zone(projection: Projection) -> Mask:
    """By scenario, draw and year: B > Bmsy after the year's fishing, and F < Fmsy during it."""
    assert projection.bmsy is not None and projection.fmsy is not None
    is_large = projection.biomass > projection.bmsy[:, None]
    return is_large & (projection.fishing < projection.fmsy[:, None]) & ~projection.collapsed


def collapse_year(projection: Projection, scenario: int) -> float:
    """The first year by which half of the draws have failed to supply the catch, or NaN."""
    years = projection.years[projection.collapsed[scenario].mean(axis=0) >= 0.5]
    return float(years[0]) if len(years) else math.nan


def outlook(forecaster: Forecaster, level: float) -> Result:
    projection, stock = forecaster.project(np.array([level])), forecaster.stock
    option, path = forecaster.option(level), stock.biomass
    scale: Floats = np.ones(1)
    size = path.label
    # Where there is an MSY, the size relative to it is far better known than the size in tonnes.
    if stock.relative_biomass is not None and projection.bmsy is not None:
        path, scale, size = stock.relative_biomass, projection.bmsy, _("B/Bmsy")
    sizes = projection.biomass[0] / scale[:, None]
    if math.isnan(collapse := collapse_year(projection, 0)):
        year = projection.years[-1] + projection.biomass_lag
        text = _(
            "With {option}, the stock ({size}) goes from {path} to {sizes} in {year}.",
            option=option,
            size=size,
            path=amount(path.value[-1], path.unit),
            sizes=amount(np.median(sizes[:, -1]), path.unit),
            year=year,
        )
    else:
        text = _(
            "The stock cannot supply {option}: it most likely collapses by {collapse:.0f}.",
            option=option,
            collapse=collapse,
        )
    if projection.biomass.shape[1] > 1:
        risk = chance(forecaster.risk(projection)[0])
        text = sentences(
            text,
            _("The risk of {danger} is {risk}.", danger=forecaster.danger(projection), risk=risk),
        )
    marks = [Rule("y", float(np.median(projection.limit / scale)), _("Limit"), "bad")]
    if projection.bmsy is not None:
        marks.append(Rule("y", float(np.median(projection.bmsy / scale)), _("Bmsy"), "good"))
    if not math.isnan(collapse):
        marks.append(Rule("x", collapse, _("Collapse"), "bad", "solid"))
    assert stock.catch is not None
    years = projection.years
    charts = (
        replace(
            fan_chart(path, years + projection.biomass_lag, sizes, marks),
            name="outlook_biomass",
            title=_("The stock, with {option}", option=option),
        ),
        replace(
            fan_chart(stock.catch, years, projection.catch[0], []),
            name="outlook_catch",
            title=_("The catch that it supplies"),
            caption=_(
                "With {option}. Where the stock cannot supply that, the catch falls short.",
                option=option,
            ),
        ),
    )
    return Result(text, charts=charts)


def slider_levels(options: Result) -> tuple[Floats, int]:
    """Fine round steps over the range of the options, and the step of the one that is drawn."""
    listed, drawn = options.state["levels"], float(options.state["drawn"][0])
    step = 10.0 ** math.floor(math.log10((listed[-1] or 1.0) / 50))
    steps = [float(f"{level:.6g}") for level in np.arange(0, listed[-1] + step / 2, step)]
    levels = np.union1d(steps, [drawn])
    return levels, int(np.searchsorted(levels, drawn))
