"""The long-term yield, stock and risk against F, as charts and as a table."""

import math
from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import Axis, Band, Chart, Layer, Line, Points, Region, Rule
from engine.core.result import ResultColumn, ResultTable
from engine.management.msy.estimates import SimulatedMsy
from engine.management.msy.simulation import ACCEPTED_RISK, Risks
from engine.text.message import _

GROUP = "msy"
_ROOM = 1.3


def msy_charts(msy: SimulatedMsy, risks: Risks | None, limit: float) -> Iterator[Chart]:
    found, stock = msy.yields, msy.stock
    assert stock.fishing is not None and stock.catch is not None
    last_year = stock.catch.years[-1]
    latest = stock.fishing.at(last_year)
    marks = (2 * found.f_msy, found.f_high, latest, risks.f_p05 if risks else 0)
    right = min(_ROOM * max(one for one in (*marks, 0.1) if math.isfinite(one)), found.levels[-1])
    axis = Axis(stock.fishing.label, stock.fishing.unit, low=0, high=right)
    shown = slice(int(np.searchsorted(found.levels, right)) + 1)
    now = Rule("x", latest, _("F in {year}", year=last_year))

    def fan(values: Floats) -> tuple[Layer, ...]:
        levels, (low, median, high) = found.levels[shown], values[:, shown]
        return Band(levels, low, high, _("90% of years")), Line(levels, median, _("Median"))

    def at_peak(height: float) -> tuple[Layer, ...]:
        peak = Points(np.array([found.f_msy]), np.array([height]), _("Fmsy"), 1, "diamond")
        return (peak,) * msy.has_peak

    near_best = Region(
        found.f_low, min(found.f_high, right), label=_("95% of MSY or more"), colour="good"
    )
    yield Chart(
        "msy_yield",
        _("Long-term yield"),
        axis,
        stock.catch.axis,
        (*(near_best,) * msy.has_peak, *fan(found.catch), now, *at_peak(found.msy)),
        _(
            "The yearly catch once the stock has settled under each F. Recruitment, biology and "
            "selection vary as they have done, and F misses its aim from year to year."
        ),
        GROUP,
    )
    yield Chart(
        "msy_biomass",
        _("Long-term stock"),
        axis,
        stock.biomass.axis,
        (
            *fan(found.biomass),
            Rule("y", limit, _("Limit"), "bad"),
            Rule("y", float(stock.biomass.value.max()), _("Largest on record"), "ink", "dotted"),
            *at_peak(found.b_msy),
        ),
        _("The stock under each F. Above the largest on record, it is a guess."),
        GROUP,
    )
    if risks is None:
        return
    safe = Points(np.array([risks.f_p05]), np.array([100 * ACCEPTED_RISK]), _("Fp05"), 2, "diamond")
    yield Chart(
        "msy_risk",
        _("Long-term risk"),
        axis,
        Axis(_("Years below the limit"), "%", low=0),
        (
            Line(risks.levels[shown], 100 * risks.risk[shown]),
            Rule("y", 100 * ACCEPTED_RISK, _("Usual standard"), "bad"),
            now,
            *(safe,) * (0 < risks.f_p05 < math.inf),
        ),
        _("The risk under each target F, if the rule reduces F below its trigger."),
        GROUP,
    )


def msy_table(msy: SimulatedMsy, risks: Risks) -> ResultTable:
    found, stock = msy.yields, msy.stock
    assert stock.catch is not None
    count = min(len(found.levels), len(risks.levels))
    columns = (
        ResultColumn.rounded("f", _("F"), found.levels[:count], 3),
        ResultColumn.aligned("yield", _("Yield"), found.catch[1, :count], stock.catch.unit),
        ResultColumn.aligned(
            "biomass", stock.biomass.label, found.biomass[1, :count], stock.biomass.unit
        ),
        ResultColumn.chances("risk", _("Years below the limit"), risks.risk[:count]),
    )
    caption = _(
        "The yield and the stock are medians, with no trigger. The risk is with the rule's trigger."
    )
    return ResultTable("long_term", _("The long term, by F"), columns, caption)
