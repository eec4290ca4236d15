from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.methods.age.separable_vpa.model.conditions import Cases
from engine.methods.age.separable_vpa.model.layout import Layout
from engine.methods.age.separable_vpa.model.newton import Solver
from tests.engine.methods.age.separable_vpa.stocks import exact_stock


def solved(catch, terminal_f, mortality=0.2, generations=True, shrinkage=0.0, change=0):
    solver = Solver(replace(Layout.of(catch, generations, shrinkage), change=change))
    oldest = 0.8 if change else 1.0
    cases = Cases.of(catch, np.asarray(mortality), np.atleast_1d(terminal_f), oldest)
    return solver, cases, solver.solve(cases)


def noisy_catch():
    catch, _, terminal_f = exact_stock(1)
    catch *= np.exp(np.random.default_rng(2).normal(0, 0.15, catch.shape))
    catch[3, 2], catch[5, -1], catch[-1, 3], catch[8] = 0, np.nan, 0, np.nan
    return catch, terminal_f


def dense_jacobian(conditions, unknowns, cases):
    matrix = np.zeros((len(cases), *[conditions.layout.size] * 2))
    values = conditions.jacobian(unknowns, cases, conditions.errors(unknowns, cases)[1])
    matrix[:, conditions.derivatives.rows, conditions.derivatives.columns] = values
    return matrix


@given(st.integers(0, 10_000), st.integers(9, 20), st.integers(6, 10), st.booleans())
def test_exact_catches_give_back_the_stock(seed, years, ages, generations):
    mortality = np.random.default_rng(seed).uniform(0.1, 0.4, (years, ages))
    catch, numbers, terminal_f = exact_stock(seed, years, ages, 0.2 * generations, mortality)
    solver, cases, unknowns = solved(catch, terminal_f, mortality, generations)
    found = np.exp(solver.conditions.cohorts(unknowns, cases).log_numbers[0])
    np.testing.assert_allclose(found, numbers, rtol=1e-4)


@pytest.mark.parametrize("change", [0, 6])
@pytest.mark.parametrize(("generations", "shrinkage"), [(False, 0), (True, 0), (True, 2)])
def test_the_jacobian_matches_finite_differences(generations, shrinkage, change):
    solver, cases, unknowns = solved(*noisy_catch(), 0.2, generations, shrinkage, change)
    unknowns += np.random.default_rng(0).normal(0, 0.02, unknowns.shape)
    conditions, nudges = solver.conditions, 1e-6 * np.eye(unknowns.shape[1])
    repeated = cases[np.zeros(len(nudges), int)]
    up, down = (conditions.errors(unknowns + sign * nudges, repeated)[0] for sign in (1, -1))
    exact = dense_jacobian(conditions, unknowns, cases)[0]
    assert np.isfinite(exact).all()
    np.testing.assert_allclose(exact, (up - down).T / 2e-6, atol=1e-7)


@pytest.mark.parametrize(("years", "ages", "change"), [(95, 6, 0), (95, 6, 50), (12, 30, 0)])
@pytest.mark.parametrize(("generations", "shrinkage"), [(False, 0), (True, 0), (True, 2)])
def test_a_step_on_a_long_or_wide_table_matches_dense_finite_differences(
    years, ages, change, generations, shrinkage
):
    random = np.random.default_rng(4)
    catch, _, terminal_f = exact_stock(4, years, ages)
    catch *= np.exp(random.normal(0, 0.03, catch.shape))
    catch[random.random(catch.shape) < 0.05] = np.nan
    # The later gap is longer than any cohort, and lies across the end of a stage.
    catch[0] = catch[28:36] = np.nan
    solver = Solver(replace(Layout.of(catch, generations, shrinkage), change=change))
    conditions, size = solver.conditions, solver.layout.size
    case = Cases.of(catch, np.asarray(0.2), np.array([terminal_f]))
    unknowns = solver._start(case) + random.normal(0, 0.02, size)
    up, down = (
        conditions.errors(unknowns + nudge * np.eye(size), case.repeated(size))[0]
        for nudge in (1e-5, -1e-5)
    )
    errors, share = conditions.errors(unknowns, case)
    step = solver._steps.solve(conditions.jacobian(unknowns, case, share), errors)
    expected = np.linalg.solve((up - down).T / 2e-5, errors[0])
    np.testing.assert_allclose(step[0], expected, atol=1e-6, equal_nan=False)


def test_ten_times_the_years_hold_about_ten_times_the_numbers():
    short, long = (
        Solver(Layout.of(np.ones((years, 10)), generations=True))._steps.entries_per_case
        for years in (30, 300)
    )
    assert long < 15 * short


@pytest.mark.parametrize("shrinkage", [0, 3])
def test_residuals_balance_in_every_year_age_and_cohort(shrinkage):
    solver, cases, unknowns = solved(*noisy_catch(), shrinkage=shrinkage)
    layout = solver.layout
    residuals = solver.conditions.cohorts(unknowns, cases).residuals[0]
    np.testing.assert_allclose(residuals.sum(0), 0, atol=1e-6)
    np.testing.assert_allclose(residuals.sum(1), 0, atol=1e-6)
    sums = np.bincount(layout.cohort_group[layout.cohort].ravel(), residuals.ravel())
    np.testing.assert_allclose(sums, shrinkage * unknowns[0, layout.first_generation :], atol=1e-6)
    assert layout.selectivity(unknowns, cases.log_oldest).sum() == pytest.approx(1)


def test_a_case_with_no_solution_leaves_the_others_alone():
    catch, terminal_f = noisy_catch()
    together = solved(catch, [terminal_f, 50, 0.5])[2]
    assert np.isnan(together[1]).all()
    for row, value in ((0, terminal_f), (2, 0.5)):
        np.testing.assert_allclose(together[row], solved(catch, value)[2][0], equal_nan=False)


def test_great_shrinkage_gives_isvpa():
    plain = solved(*noisy_catch(), generations=False)[2]
    shrunk = solved(*noisy_catch(), shrinkage=1e6)[2]
    np.testing.assert_allclose(shrunk[:, : plain.shape[1]], plain, atol=1e-4, equal_nan=False)
