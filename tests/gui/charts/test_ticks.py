from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.core.chart import YEAR_AXIS, Axis, Band, Bars, Chart, Line, Rule
from gui.charts.scale import Scale, fitted_scale
from gui.charts.ticks import ticks, value_text


def texts(axis, low, high, most=6):
    return [tick.text for tick in ticks(Scale(axis, low, high), most)]


def number(text):
    return float(text.replace(",", "").replace("−", "-"))


def test_years_have_no_fractions_and_no_thousands_marks():
    assert texts(YEAR_AXIS, 1983.9, 1985.1, most=12) == ["1984", "1985"]
    assert value_text(YEAR_AXIS, 1984.1) == "1984"


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (0, 310_000, ["0", "100,000", "200,000", "300,000"]),
        (-0.25, 0.25, ["−0.2", "−0.1", "0", "0.1", "0.2"]),
        (0.9e-9, 2.1e-9, ["1.0e−9", "1.5e−9", "2.0e−9"]),
    ],
)
def test_ticks_are_round_and_unscaled(low, high, expected):
    assert texts(Axis("y"), low, high, most=5) == expected


def test_log_ticks_are_plain_numbers():
    assert texts(Axis("y", scale="log"), -1.1, 0.8) == ["0.1", "0.2", "0.5", "1", "2", "5"]
    assert texts(Axis("y", scale="log"), -0.1, 4.2) == ["1", "10", "100", "1,000", "10,000"]


@given(st.floats(-1, 1), st.floats(1e-4, 2), st.integers(-30, 30), st.integers(0, 15))
def test_each_tick_says_where_it_is(start, span, power, most):
    low, high = start * 10.0**power, (start + span) * 10.0**power
    found = ticks(Scale(Axis("y"), low, high), most)
    assert len(found) >= 2
    for at, text in found:
        assert number(text) == pytest.approx(at, abs=1e-6 * (high - low))


@given(st.floats(-20, 20), st.floats(0.01, 30), st.integers(0, 15))
def test_each_log_tick_says_where_it_is(low, span, most):
    found = ticks(Scale(Axis("y", scale="log"), low, low + span), most)
    assert len(found) >= 2
    assert all(first.position < second.position for first, second in pairwise(found))
    for at, text in found:
        assert np.log10(number(text)) == pytest.approx(at, abs=1e-6)


def test_the_range_takes_in_rules_and_the_foot_of_bars_but_not_infinities():
    x = np.arange(3)
    layers = (
        Bars(x, np.array([5.0, 6, 7])),
        Rule("y", 20),
        Band(x, np.ones(3), np.full(3, np.inf)),
        Line(x, np.array([np.nan, -np.inf, 2])),
    )
    scale = fitted_scale(Chart("c", "", YEAR_AXIS, Axis("y"), layers), "y")
    assert scale.low == 0
    assert 20 < scale.high < 23
