"""The index's errors when the model is not the whole truth, or is penalised."""

import numpy as np
import pytest
from pytest import approx

from benchmarks.simulators.logbook import simulate
from engine.tables.table import Table
from tests.engine.methods.catch_rates.support import fit, logbook, notes


@pytest.mark.parametrize("model", ["lognormal", "gamma", "delta-lognormal"])
def test_errors_are_as_large_as_the_misses_when_vessels_have_good_and_bad_years(model):
    misses = []
    for seed in range(6):
        book = simulate(4000, 20, 10, model, seed, luck=0.3)
        result = fit(Table.of(book.columns), model=model)
        years = result.table("years")
        misses += list(np.log(years["index"] / book.index) / years["index_se"])
        assert "every vessel" in notes(result, "trends-differ")[0].text
    assert np.sqrt(np.mean(np.square(misses))) == approx(1, abs=0.25)


def test_a_logbook_that_follows_the_model_is_not_widened():
    result = fit(logbook(4000), covariates="depth")
    assert not notes(result, "trends-differ")
    assert "trends" not in [chart.name for chart in result.charts]


def test_the_chart_of_trends_shows_the_area_that_fell():
    frame = logbook(3000)
    frame["area"] = np.resize(["north", "south"], len(frame))
    before = fit(frame).table("years")
    frame["catch"] *= np.where((frame["area"] == "south") & (frame["year"] == 1997), 0.25, 1)
    result = fit(frame)
    (note,) = notes(result, "trends-differ")
    (chart,) = (one for one in result.charts if one.name == note.place.chart)
    north, south, _ = chart.layers
    assert (note.level, north.label, south.label) == ("warning", "north", "south")
    assert south.y[-1] / north.y[-1] == approx(0.25 / 0.25 ** (1 / 8), rel=0.2)
    assert (result.table("years")["index_se"] > 2 * before["index_se"]).all()


def test_the_errors_of_a_penalised_index_take_in_its_shift():
    frame = logbook()
    free, held = (fit(frame, regularization=one).table("years") for one in (0, 200))
    shifts = np.log(held["index"] / free["index"])
    assert np.abs(shifts).max() > 0.1
    assert held["index_se"] ** 2 == approx(free["index_se"] ** 2 + shifts**2)
