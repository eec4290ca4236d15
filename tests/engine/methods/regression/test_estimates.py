"""Against simulated truth and plain least squares, and what must not change the answer."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.simulators.schaefer import Fishery
from engine.analysis.diagnostics import analyses_of
from engine.core.progress import Progress
from engine.core.stock import Omission
from engine.methods import get_method
from engine.methods.regression.common.data import read_series
from engine.methods.regression.common.model import regress, regress_in_reverse, resample_years
from tests.engine.methods.regression.support import (
    METHODS,
    albacore,
    fit,
    notes,
    rows_of,
    values,
    with_column,
)

NOISY = Fishery(observation_noise=0.1, process_noise=0.1)


def spread(result, name):
    one = result.estimate(name)
    return np.array([one.value, one.low, one.high])


def test_each_replicate_is_least_squares_on_the_years_that_it_drew():
    series = read_series(
        get_method("two-step").prepare({"series": NOISY.simulate()}, {})[0]["series"]
    )
    count = len(series.inner)
    shares = resample_years(count, 5, seed=3)
    forward, reverse = regress(series, series.rate, shares), regress_in_reverse(series, shares)
    for i, share in enumerate(shares):
        drawn = np.repeat(np.arange(count), np.round(share * count).astype(int))
        u, decline, x = series.rate[drawn], series.decline[drawn], series.effort[drawn]
        ones = np.ones(count)
        a1, a2, a3 = np.linalg.lstsq(np.column_stack([ones, decline, x]), u, rcond=None)[0]
        assert [forward.r[i], forward.q[i]] == approx([a1 / a2, -a3 / a2])
        c1, c2, c3 = np.linalg.lstsq(np.column_stack([ones, u, x]), decline, rcond=None)[0]
        assert [reverse.r[i], reverse.q[i], reverse.capacity[i]] == approx([-c1, c3, -c1 / c2 / c3])


@pytest.mark.parametrize("r", [0.3, 0.8])
def test_exact_data_give_the_truth_and_no_doubt_about_growth(r):
    truth = Fishery(r=r)
    result = fit("varying-capacity", truth.simulate())
    # The mean of two years' rates only approximates the biomass between them.
    assert values(result, "r", "q", "K") == approx([r, truth.q, truth.K], rel=0.1)
    assert result.estimate("MSY").value == approx(r * truth.K / 4, rel=0.02)
    assert set(notes(result)) == {"virgin-extrapolated"}


@pytest.mark.parametrize(("name", "capacity"), [("two-step", "biomass_scale"), (METHODS[1], "K")])
def test_noise_inflates_growth_but_the_intervals_hold_the_truth_and_a_note_says_so(name, capacity):
    results = [fit(name, NOISY.simulate(seed)) for seed in range(30)]
    truth = np.array([NOISY.r, NOISY.q, NOISY.K])
    found = [[spread(result, one) for one in ("r", "q", capacity)] for result in results]
    value, low, high = np.transpose(found, (2, 0, 1))
    assert np.median(value[:, 0]) > 2 * NOISY.r
    assert ((low <= truth) & (truth <= high)).mean(axis=0).min() >= 0.9
    inflated = [result for result in results if result.estimate("r").value > 2 * NOISY.r]
    assert all(result.no_advice or "growth-rate-high" in notes(result) for result in inflated)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize(("catch", "effort"), [(1e3, 1), (1, 1e-7), (1e-4, 1e6)])
def test_units_only_scale_the_estimates_and_their_intervals(name, catch, effort):
    table = albacore(name)
    for column, scale in (("catch", catch), ("effort", effort)):
        table = with_column(table, column, table[column].numbers * scale)
    plain, scaled = fit(name), fit(name, table)
    for estimate, scale in (("r", 1), ("q", 1 / effort), ("K", catch)):
        assert spread(scaled, estimate) / scale == approx(spread(plain, estimate), abs=0, rel=1e-8)
    assert set(notes(scaled)) == set(notes(plain))


@pytest.mark.parametrize("name", METHODS)
def test_the_order_of_rows_changes_nothing_but_the_row_that_a_click_selects(name):
    table = albacore(name)
    shuffled = rows_of(table, np.random.default_rng(1).permutation(len(table)))
    result = fit(name, shuffled)
    # By their text, since an absent interval is NaN and so unequal to itself.
    assert repr(result.estimates) == repr(fit(name).estimates)
    bars = next(chart for chart in result.charts if chart.name == "catch").layers[0]
    assert shuffled["year"].numbers[bars.rows] == approx(bars.x)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("settings", [{"bootstrap": 0}, {"bootstrap": 1}, {"seed": 7}])
def test_the_bootstrap_does_not_move_the_estimates(name, settings):
    result = fit(name, **settings)
    assert values(result, "r", "K") == approx(values(fit(name), "r", "K"))
    assert result.estimate("r").has_interval == (settings.get("bootstrap") != 0)


@pytest.mark.parametrize("name", METHODS)
def test_biomass_times_fishing_is_the_catch(name):
    result = fit(name)
    stock, q = result.stock, result.estimate("q")
    assert stock.biomass.value * stock.fishing.value == approx(stock.catch.value)
    assert stock.fishing.high == approx(q.high * albacore(name)["effort"].numbers)


@pytest.mark.parametrize("name", METHODS)
def test_a_peel_is_the_fit_to_the_shorter_table(name):
    method, table, result = get_method(name), albacore(name), fit(name)
    inputs, settings = method.prepare({"series": table}, {})
    peel, too_short = method.refit(
        inputs, settings, result, [Omission(1995), Omission(1970)], Progress()
    )
    shorter = fit(name, rows_of(table, table["year"].numbers <= 1995))
    assert peel.biomass.value == approx(shorter.stock.biomass.value)
    assert "too few years" in too_short
    assert analyses_of(method)[0].run(inputs, settings, result, Progress()).charts


@pytest.mark.parametrize("name", METHODS)
def test_a_year_left_out_takes_its_neighbours_out_of_the_regression(name):
    result = fit(name, replace(albacore(name), left_out=frozenset({13})))
    assert not {1979, 1980, 1981} & set(result.table("years")["year"])
    assert "1979 and 1981" in notes(result)["neighbours-left-out"].text
