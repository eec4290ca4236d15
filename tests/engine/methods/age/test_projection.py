from dataclasses import replace

import numpy as np
import pytest

from engine.core.stock import Scenarios
from engine.methods.age.xsa import METHOD
from tests.engine.methods.age.support import fitted, grid_of, loaded, tables_of

TABLES = tables_of()


@pytest.fixture(scope="module")
def uncertain():
    return fitted(TABLES, bootstrap=100)


@pytest.fixture(scope="module")
def steady():
    """One replicate, whose recruitment is always at the plateau."""
    result = fitted(TABLES)
    calm = dict.fromkeys(("innovations", "last_residual", "plateau_se"), np.zeros(1))
    return replace(result, state={**result.state, **calm, "bend": np.array([1e-9])})


def projected(result, control, levels, years=10):
    return METHOD.project(result, Scenarios(control, np.array(levels, float), years))


def test_constant_f_settles_at_the_equilibrium_per_recruit(steady):
    table, recruits = steady.table("per_recruit"), steady.state["plateau"][0]
    rows = [0, 15, 40]
    future = projected(steady, "fishing", table["fbar"][rows], years=100)
    np.testing.assert_allclose(future.catch[:, 0, -1], recruits * table["yield"][rows], 1e-6)
    np.testing.assert_allclose(future.biomass[:, 0, -1], recruits * table["spawners"][rows], 1e-6)


def test_the_first_year_agrees_with_one_worked_from_the_tables(steady):
    data, recruits = loaded(TABLES), steady.state["plateau"][0]
    numbers, fishing = grid_of(steady, "abundance"), grid_of(steady, "fishing_mortality")

    def a_year_on(numbers, fishing):
        left = numbers * np.exp(-fishing - 0.2)
        return np.array([recruits, *left[:-2], left[-2] + left[-1]])

    start, pattern = a_year_on(numbers[-1], fishing[-1]), fishing[-3:].mean(axis=0)
    at_age = 0.3 * pattern / pattern[data.fbar_columns].mean()
    caught = start * at_age / (at_age + 0.2) * (1 - np.exp(-at_age - 0.2))
    spawners = a_year_on(start, at_age) @ (data.stock_weight * data.maturity)[-1]
    future = projected(steady, "fishing", [0.3])
    assert future.years[0] == 2025
    assert future.catch[0, 0, 0] == pytest.approx(caught @ data.catch_weight[-1])
    assert future.biomass[0, 0, 0] == pytest.approx(spawners)


def test_a_modest_catch_is_taken_in_full(uncertain):
    catch = uncertain.stock.catch.value[-1] / 4
    future = projected(uncertain, "catch", [0, catch])
    np.testing.assert_allclose(future.catch[1], catch, rtol=1e-7)
    assert not future.collapsed.any()
    assert (future.biomass[1] < future.biomass[0]).all()


def test_an_impossible_catch_is_a_collapse(uncertain):
    catch = 100 * uncertain.stock.biomass.value[-1]
    future = projected(uncertain, "catch", [catch], years=50)
    assert future.collapsed.all()
    assert (future.catch < catch).all()
    assert (future.biomass >= 0).all()
    assert np.median(future.biomass[0, :, -1]) < 0.01 * uncertain.stock.biomass.value[-1]


def test_the_uncertainty_of_the_fit_is_carried(uncertain):
    known, unknown = (
        np.log(projected(one, "fishing", [0.3]).catch[0, :, 0]).std()
        for one in (fitted(TABLES), uncertain)
    )
    assert unknown > 2 * known


def test_the_same_draws_serve_every_call(uncertain):
    short, long = (
        projected(uncertain, "fishing", [0.2], 3),
        projected(uncertain, "fishing", [1, 0.2]),
    )
    np.testing.assert_array_equal(short.biomass[0], long.biomass[1, :, :3])
