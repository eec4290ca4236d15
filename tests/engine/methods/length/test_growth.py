from dataclasses import replace

import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import plain_data_limited as plain
from benchmarks.simulators.lengths import FAST, monthly
from engine.core.progress import Progress
from engine.methods.length.growth.model.elefan import Scorer, restructured
from engine.methods.length.growth.model.per_recruit import Population
from engine.tables.table import Table
from tests.engine.methods.biomass.support import codes
from tests.engine.methods.length.support import (
    GROWTH,
    MONTHLY,
    cells_of,
    fish_list,
    growth,
    samples_of,
    searched,
    usual_search,
    value,
)


@given(
    st.lists(st.integers(0, 40), min_size=2, max_size=20).filter(any), st.sampled_from([3, 5, 9])
)
def test_restructuring_agrees_with_a_plain_loop(counts, window):
    np.testing.assert_allclose(
        restructured(np.array(counts, float), window), plain.restructured(counts, window), atol=1e-9
    )


@pytest.mark.parametrize("amplitude", [0, 1])
def test_the_scores_agree_with_a_plain_loop(amplitude):
    samples, random = samples_of(MONTHLY), np.random.default_rng(1)
    values, edge = restructured(samples.counts, 5), samples.midpoints[0] - 1
    curves = random.uniform([25, 0.1, 0, 0, 0], [70, 3, 1, amplitude, 1], (200, 5))
    expected = [plain.elefan_score(values.tolist(), samples.times, edge, 2, one) for one in curves]
    found = Scorer(values[None], samples.times, edge, 2).against_all(curves.T)[0]
    np.testing.assert_allclose(found, expected, rtol=1e-9)


def test_empty_classes_change_nothing():
    cells = {name: [0, *one, 0, 0] for name, one in cells_of(MONTHLY).items()}
    cells["length"] = MONTHLY["length"].numbers[0] + 2 * np.arange(-1, len(MONTHLY) + 2)
    padded = growth(Table.of(cells), t_anchor=0.3)
    assert value(padded, "score") == pytest.approx(value(growth(t_anchor=0.3), "score"))


def test_the_search_beats_the_truth_and_its_intervals_hold_it():
    result = usual_search()
    assert value(result, "score") >= value(growth(), "score")
    for name, truth in {"linf": FAST.linf, "k": FAST.k, "Z": FAST.m + FAST.f}.items():
        assert result.estimate(name).low < truth < result.estimate(name).high


def test_the_curves_move_as_the_search_runs():
    shown = []
    progress = Progress(on_partial=shown.append)
    GROWTH.fit({"lengths": MONTHLY}, {"bootstrap": 0, "seed": 77}, progress)
    assert "curves" in {one.name for one in shown[0].charts}


def test_spawning_all_year_gives_no_growth():
    result = searched(monthly(replace(FAST, birth_spread=3), 1))
    assert "no-cohorts" in codes(result, "serious")
    assert result.summary.startswith("These lengths do not show how the fish grow.")


def steady_catch(z=1.2, at_50=12.0):
    """With no noise, and a selection that is logistic in age."""
    lengths = np.arange(2.25, 38, 0.5)
    lower, age, upper, half = (
        -np.log(1 - one / 40) / 0.6 for one in (lengths - 0.25, lengths, lengths + 0.25, at_50)
    )
    counts = (np.exp(-z * lower) - np.exp(-z * upper)) * scipy.special.expit(20 * (age - half))
    return Table.of({"length": lengths, "2024": 1e4 * counts}, {"length": "cm"})


def test_the_catch_curve_finds_a_known_mortality_and_selection():
    result = growth(steady_catch(), curve_lengths="20,34")
    assert value(result, "Z") == pytest.approx(1.2, rel=0.002)
    assert value(result, "L50") == pytest.approx(12, rel=0.01)
    assert value(result, "F") == pytest.approx(1.2 - 5.4 / 6, abs=0.003)
    assert value(result, "E") == pytest.approx(0.25, abs=0.003)


def test_the_catch_curve_is_an_ordinary_regression():
    result = growth(curve_lengths="19,31", bootstrap=0)
    points = result.table("catch_curve")
    used = (points["length"] >= 19) & (points["length"] <= 31)
    line = scipy.stats.linregress(points["age"][used], points["log_count"][used])
    assert (value(result, "Z"), value(result, "Z_se")) == pytest.approx((-line.slope, line.stderr))


def test_the_formulas_of_m():
    result = growth(temperature=20)
    found = [
        value(result, f"M_{one}") for one in ("pauly", "then_growth", "then_age", "hamel_cope")
    ]
    assert found == pytest.approx([1.010, 0.840, 0.949, 0.9], abs=0.001)


def test_yield_per_recruit_agrees_with_the_integral_over_age():
    linf, k, m, edges = 40.0, 0.6, 0.9, np.arange(0, 40, 0.05)
    curves = (lambda at: 1.0 * (at > 12), lambda at: at**3, lambda at: 1.0 * (at > 24))
    population = Population.of(edges, *map(np.array, ([linf], k, m)), *curves)
    ages, f = np.arange(0.0005, 20, 0.001), np.linspace(0, 4, 401)
    selected, weight, mature = (one(linf * (1 - np.exp(-k * ages))) for one in curves)
    alive = np.exp(-0.001 * np.cumsum(m + f[:, None] * selected, axis=1))
    yields, spawners = 0.001 * f * (alive @ (selected * weight)), alive @ (weight * mature)
    np.testing.assert_allclose(population.yields(f), yields, rtol=0.005)
    np.testing.assert_allclose(population.spr(f), spawners / spawners[0], rtol=0.005)
    most = np.array([10.0])
    assert population.where_slope_is(0, most) == pytest.approx(f[yields.argmax()], abs=0.02)
    forty = np.interp(-0.4, -spawners / spawners[0], f)
    assert population.where_spr_is(0.4, most) == pytest.approx(forty, rel=0.005)


def test_the_doubt_in_growth_reaches_the_reference_points():
    given, found = (one.estimate("F40") for one in (growth(), usual_search()))
    assert 1 < given.high / given.low < found.high / found.low


def test_weight_at_length_comes_from_the_fish_that_were_weighed():
    result = growth(fish_list(weight=lambda lengths: 0.008 * lengths**3.1))
    assert (value(result, "weight_a"), value(result, "weight_b")) == pytest.approx((0.008, 3.1))
