"""The yearly capacity, its extrapolation, and what δ does to the answer."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Chart, Layer, Line, Points, Region, Rule
from engine.core.result import ResultTable
from engine.core.stock import Stock
from engine.methods.regression.common.charts import yearly_line
from engine.methods.regression.common.data import SERIES, Series
from engine.methods.regression.varying_capacity.model import Extrapolation
from engine.text.message import _

_DELTA_GROUP = "conversion-factor"


def capacity_chart(series: Series, capacity: Floats, stock: Stock) -> Chart:
    biomass, rows = stock.biomass, series.table.rows
    return Chart(
        "capacity",
        _("Carrying capacity and biomass"),
        YEAR_AXIS,
        Axis(_("Biomass"), series.catch_unit, low=min(0.0, float(capacity.min()))),
        (
            yearly_line(series, capacity, _("Carrying capacity"), colour=2),
            Line(
                biomass.years,
                biomass.value,
                _("Biomass"),
                markers=True,
                table=SERIES.name,
                rows=rows,
            ),
        ),
        _(
            "The yearly capacity absorbs all that the regression leaves unexplained, errors "
            "included."
        ),
    )


def virgin_chart(
    series: Series, capacity: Floats, fishing: Floats, trend: Extrapolation | None
) -> Chart:
    layers: list[Layer] = [Region(right=float(fishing.min()), label=_("No data"))]
    if trend:
        grid = np.linspace(0, fishing.max(), 61)
        layers.append(Line(grid, trend.quadratic(grid), _("Quadratic")))
        layers.append(Line(grid, trend.line(grid), _("Straight line"), 1, "dashed"))
    names = tuple(map(str, series.years))
    layers.append(
        Points(fishing, capacity, _("Years"), names=names, table=SERIES.name, rows=series.rows)
    )
    return Chart(
        "virgin",
        _("Carrying capacity against fishing"),
        Axis(_("Fishing mortality, F"), _("per year"), low=0),
        Axis(_("Carrying capacity"), series.catch_unit),
        tuple(layers),
        _("The capacity with no fishing is where a curve meets the left edge (Figure 2)."),
        "capacity",
    )


def delta_charts(by_delta: ResultTable, iteration: ResultTable, delta: float) -> tuple[Chart, ...]:
    deltas, *quantities = by_delta.columns
    rounds, *runs = iteration.columns
    against_delta = [
        Chart(
            f"{column.cells.name.lower()}_by_delta",
            _("{quantity}, for each conversion factor", quantity=column.label),
            Axis(deltas.label),
            Axis(column.label, column.cells.unit, low=0),
            (
                Line(deltas.cells.numbers, column.cells.numbers, column.label),
                Rule("x", delta, _("δ in use"), 1),
            ),
            _("Every point on the curve fits the data equally well."),
            _DELTA_GROUP,
        )
        for column in reversed(quantities)
    ]
    search = Chart(
        "iteration",
        _("The paper's search for δ"),
        Axis(_("Round"), scale="whole"),
        Axis(deltas.label, low=0),
        tuple(
            Line(rounds.cells.numbers, run.cells.numbers, run.label, colour, markers=True)
            for colour, run in enumerate(runs)
        ),
        iteration.caption,
        _DELTA_GROUP,
    )
    return (*against_delta, search)
