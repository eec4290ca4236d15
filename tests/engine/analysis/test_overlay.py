import numpy as np
from numpy.testing import assert_allclose

from engine.analysis.overlay import Entry, overlay_charts
from engine.core.chart import YEAR_AXIS, Axis, Chart, Line, Points
from engine.core.result import Result
from engine.core.stock import Stock, Trajectory

YEARS = np.arange(2000, 2003)
VALUES = np.array([1.0, 2.0, 3.0])


def stock_entry(place, scale, unit="t", **others):
    biomass = Trajectory.of("total-biomass", unit, YEARS, VALUES * scale)
    return Entry(f"Run {place}", place, Result("", stock=Stock(2002, biomass, **others)))


def test_runs_in_one_unit_keep_their_scale():
    [chart] = overlay_charts([stock_entry(0, 1), stock_entry(3, 10)])
    assert chart.y.unit == "t"
    assert [(line.colour, line.y[-1]) for line in chart.layers] == [(0, 3), (3, 30)]


def test_runs_in_different_units_are_not_drawn_on_one_absolute_scale():
    [chart] = overlay_charts([stock_entry(0, 1), stock_entry(1, 1000, "kg")])
    assert chart.y.unit == ""
    assert "only their trends" in chart.caption
    for line in chart.layers:
        assert_allclose(line.y, [0.5, 1, 1.5])


def test_a_run_without_the_quantity_is_named():
    fishing = Trajectory.of("fishing-mortality", "", YEARS, VALUES)
    _, chart = overlay_charts([stock_entry(0, 1, fishing=fishing), stock_entry(1, 1)])
    assert chart.caption == "Not estimated in “Run 1”."


def test_without_a_stock_the_main_line_of_each_yearly_chart_is_used():
    layers = (Points(YEARS, VALUES * 2, "Nominal"), Line(YEARS, VALUES, "Standardized"))
    charts = (
        Chart("index", "Index", YEAR_AXIS, Axis("Rate"), layers),
        Chart("other", "Other", Axis("Effort"), Axis("Rate"), layers),
    )
    [chart] = overlay_charts([Entry("Base", 0, Result("", charts=charts))])
    assert chart.title == "Index: Standardized"
    assert_allclose(chart.layers[0].y, VALUES)
