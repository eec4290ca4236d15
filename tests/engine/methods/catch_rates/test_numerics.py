"""The blocked algebra and the closed forms, against dense and brute-force versions."""

import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from engine.core.progress import Progress
from engine.methods.catch_rates.fit.cross_validation import LeaveOneOut, cross_validate
from engine.methods.catch_rates.model.design import NormalEquations
from engine.methods.catch_rates.model.regression import BINOMIAL, GAMMA, NORMAL, regress
from engine.methods.catch_rates.model.retransformation import finney, mean_rate
from tests.engine.methods.catch_rates.support import dense, random_design

designs = st.builds(
    random_design,
    st.integers(0, 10**6),
    sizes=st.lists(st.integers(2, 9), min_size=1, max_size=4),
    covariates=st.integers(0, 2),
)
penalties = st.sampled_from([1e-3, 0.5, 40.0])


def noisy(design, seed=0):
    random = np.random.default_rng(seed)
    return design.predict(random.normal(0, 0.4, design.size)) + random.normal(0, 1, len(design))


@given(designs, penalties)
def test_the_inverse_is_that_of_the_dense_matrix(design, penalty):
    x, weights = dense(design), np.random.default_rng(0).uniform(0.1, 2, len(design))
    expected = np.linalg.inv(x.T * weights @ x + penalty * np.diag(design.penalised))
    inverse = NormalEquations(design, weights).inverse(penalty)
    assert inverse.solve(np.eye(design.size)) == approx(expected, rel=1e-6, abs=1e-7)
    assert inverse.diagonal() == approx(np.diag(expected))
    assert inverse.leverages() == approx(weights * np.diag(x @ expected @ x.T))


@given(designs)
def test_eigenvalues_rank_and_null_space(design):
    x = dense(design)
    scaled = x / np.linalg.norm(x, axis=0)
    assert design.equations.eigenvalues() == approx(np.linalg.eigvalsh(scaled.T @ scaled)[::-1])
    assert design.rank == np.linalg.matrix_rank(x) == design.size - design.null_space.shape[1]
    assert x @ design.null_space == approx(0, abs=1e-10)


@given(designs, penalties)
def test_leave_one_out_is_what_refitting_gives(design, penalty):
    x, y, misses = dense(design), noisy(design), []
    for i in range(len(y)):
        rest = np.delete(x, i, axis=0)
        matrix = rest.T @ rest + penalty * np.diag(design.penalised)
        misses.append(y[i] - x[i] @ np.linalg.solve(matrix, rest.T @ np.delete(y, i)))
    closed_form = LeaveOneOut(design, NORMAL, y, Progress()).error(penalty)
    assert closed_form == approx(np.mean(np.square(misses)), rel=1e-8)


def test_leave_one_out_for_presence_is_close_to_refitting():
    design = random_design(3, records=200)
    x, y, deviances = dense(design), (noisy(design) > 0) * 1.0, []
    for i in range(len(y)):
        keep = np.arange(len(y)) != i
        refit = regress(design.take(keep), BINOMIAL, y[keep], 5.0, Progress())
        deviances.append(BINOMIAL.deviances(y[i], x[i] @ refit.coefficients))
    closed_form = LeaveOneOut(design, BINOMIAL, y, Progress()).error(5.0)
    assert closed_form == approx(np.mean(deviances), rel=0.01)


def test_the_chosen_penalty_is_at_the_bottom_of_the_curve():
    design = random_design(5, records=150)
    y = noisy(design)
    curve, check = (
        cross_validate(design, NORMAL, y, Progress()),
        LeaveOneOut(design, NORMAL, y, Progress()),
    )
    assert curve.least_error == approx(min(map(check.error, np.logspace(-3, 5, 300))), rel=1e-4)


@pytest.mark.parametrize("family", [GAMMA, BINOMIAL])
def test_a_penalised_fit_is_the_minimum_that_a_general_search_finds(family):
    design = random_design(2, records=120)
    x, y = dense(design), np.exp(noisy(design)) if family is GAMMA else (noisy(design) > 0) * 1.0

    def loss(beta):
        mean = np.exp(x @ beta) if family is GAMMA else scipy.special.expit(x @ beta)
        losses = y / mean + np.log(mean) if family is GAMMA else -np.log(np.abs(1 - y - mean))
        return 2 * losses.sum() + 2.0 * design.penalised @ beta**2

    expected = scipy.optimize.minimize(loss, np.zeros(design.size)).x
    assert regress(design, family, y, 2.0, Progress()).coefficients == approx(expected, abs=1e-4)


@pytest.mark.parametrize("df", [3, 30, 130])
def test_finney_is_a_hypergeometric_function(df):
    t = np.array([-0.8, 0.0, 0.07, 2.0])
    assert finney(t, df) == approx(scipy.special.hyp0f1(df / 2, df**2 * t / (2 * (df + 1))))


def test_finney_tends_to_the_exponential():
    t = np.array([-2.0, 0.3, 4.0])
    assert finney(t, 1e8) == approx(np.exp(t))


def test_the_retransformed_rate_and_its_variance_are_unbiased():
    size, spread, random = 6, 0.7, np.random.default_rng(0)
    estimates = []
    for logs in random.normal(0, spread, (6000, size)):
        s2 = logs.var(ddof=1)
        estimates.append(mean_rate(logs.mean(keepdims=True), np.array([s2 / size]), s2, size - 1))
    rates, errors = np.array(estimates)[:, :, 0].T
    assert rates.mean() == approx(np.exp(spread**2 / 2), rel=0.015)
    assert np.mean(errors**2) == approx(rates.var(), rel=0.08)
