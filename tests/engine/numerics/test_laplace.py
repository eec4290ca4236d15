"""A linear Gaussian chain, for which the Laplace approximation is exact."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import block_diag
from scipy.optimize import minimize

from engine.numerics import correlations, inference
from engine.numerics.laplace import Chain, Coefficients, Laplace
from engine.numerics.log_sums import LogSums, Pattern
from engine.numerics.quasi_newton import Bounds, hessian, minimise
from engine.numerics.tridiagonal import Blocks, Cholesky

TIMES, STATES, ROWS = 12, 2, 5
# Two random walks. The first is seen twice, with an offset and correlated errors.
SEEN = np.eye(STATES)[[0, 1, 0, 0, 1]]
THETA = np.array([0.4, -0.9, -0.5, 0.3])


def expand(states):
    pattern = Pattern(SEEN, 0 * SEEN, np.eye(ROWS), np.eye(ROWS))
    return LogSums(pattern, states, (np.zeros((TIMES, ROWS)),) * 4)


def covariance(theta):
    within = correlations.autoregressive(3, theta[3])[0]
    return block_diag(np.exp(2 * theta[1]) * np.eye(2), np.exp(2 * theta[2]) * within)


def coefficients(theta):
    slopes = np.zeros((TIMES, ROWS, len(theta)))
    slopes[:, 3, 0] = 1
    steps = 1e-6 * np.eye(len(theta))
    changes = np.array([covariance(theta + one) - covariance(theta - one) for one in steps]) / 2e-6
    scale = np.ones(ROWS)
    return Coefficients(slopes @ theta, scale, covariance(theta), slopes, 0 * slopes[0], changes)


def chain_of(seed):
    random = np.random.default_rng(seed)
    states = (0.4 * random.standard_normal((TIMES, STATES))).cumsum(axis=0)
    observed = states @ SEEN[2:].T + 0.5 * random.standard_normal((TIMES, 3))
    observed[1:][random.random((TIMES - 1, 3)) < 0.2] = np.nan
    return Chain(observed, expand, coefficients, STATES, (slice(2, 5),))


def fitted(seed, theta=THETA):
    return Laplace(chain_of(seed), theta, np.zeros((TIMES, STATES)))


def dense(chain, theta, spread=1e7):
    """The data less their means, and their covariance, under a very wide prior."""
    time = np.arange(TIMES)
    walks = np.kron(spread + np.exp(2 * theta[1]) * np.minimum(time, time[:, None]), np.eye(2))
    seen = np.kron(np.eye(TIMES), SEEN[2:])
    whole = seen @ walks @ seen.T + np.kron(np.eye(TIMES), covariance(theta)[2:, 2:])
    values = (chain.observed - [0, theta[0], 0]).ravel()
    kept = np.isfinite(values)
    return values[kept], whole[np.ix_(kept, kept)]


def exact_nll(chain, theta, spread=1e6):
    values, matrix = dense(chain, theta, spread)
    nll = values @ np.linalg.solve(matrix, values) + np.linalg.slogdet(2 * np.pi * matrix)[1]
    # The flat prior has the height 1, and the wide one 1/√(2π·spread) for each state.
    return (nll - STATES * np.log(2 * np.pi * spread)) / 2


@pytest.mark.parametrize("seed", range(3))
def test_the_likelihood_is_that_of_the_multivariate_normal(seed):
    assert fitted(seed).value == approx(exact_nll(chain_of(seed), THETA), abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_one_step_ahead_residuals_are_the_data_whitened_in_order(seed):
    values, matrix = dense(chain_of(seed), THETA)
    expected = np.linalg.solve(np.linalg.cholesky(matrix), values)
    found = inference.one_step_ahead_residuals(fitted(seed).mode)
    found = found[np.isfinite(chain_of(seed).observed)]
    assert np.flatnonzero(np.isnan(found)).tolist() == [0, 2]
    assert found[3:] == approx(expected[3:], abs=1e-4)


@pytest.mark.parametrize("floor", [-5.0, -0.2])
def test_the_search_finds_what_scipy_does_within_bounds(floor):
    low, high = np.array([-9, floor, -9, -9]), np.full(4, 9.0)
    start = np.array([0.0, 0.5, 0.5, 0])
    found = minimise(fitted(1, start), Bounds(low, high))
    expected = minimize(
        lambda theta: fitted(1, theta).value,
        start,
        bounds=[*zip(low, high, strict=True)],
        tol=1e-12,
    )
    assert found.parameters == approx(expected.x, abs=2e-3)
    assert Bounds(low, high).free(found).tolist() == [True, floor < -1, True, True]


def test_draws_have_the_standard_errors_and_the_estimate_as_their_median():
    bounds = Bounds(np.full(4, -9.0), np.full(4, 9.0))
    best = minimise(fitted(1), bounds)
    free = bounds.free(best)
    uncertainty = inference.Uncertainty.of(best, hessian(best, free), free)
    draws = uncertainty.draws(20_000, np.random.default_rng(0))
    errors = uncertainty.standard_errors(np.broadcast_to(np.eye(STATES), (TIMES, STATES, STATES)))
    assert draws.std(axis=0) == approx(errors, rel=0.03)
    assert np.median(draws, axis=0) == approx(best.mode.states)
    assert (errors**2 > np.diagonal(best.covariance.diagonal, axis1=1, axis2=2)).all()


@pytest.mark.parametrize(("times", "size"), [(1, 3), (6, 1), (5, 4)])
def test_the_banded_factor_agrees_with_dense_algebra(times, size):
    random = np.random.default_rng(times)
    time = np.arange(times * size) // size
    matrix = random.standard_normal((len(time),) * 2) * (np.abs(time - time[:, None]) < 2)
    matrix = matrix + matrix.T + 20 * np.eye(len(time))

    def blocks(whole):
        parts = np.pad(whole, ((0, size), (0, 0))).reshape(times + 1, size, times, size)
        at = np.arange(times)
        return Blocks(parts[at, :, at], parts[at + 1, :, at])

    factor, sides = Cholesky(blocks(matrix)), random.standard_normal((times, size))
    assert factor.solve(sides).ravel() == approx(np.linalg.solve(matrix, sides.ravel()))
    assert 2 * factor.half_log_determinant == approx(np.linalg.slogdet(matrix)[1])
    found, expected = factor.inverse_blocks(), blocks(np.linalg.inv(matrix))
    assert (found.diagonal, found.below) == (approx(expected.diagonal), approx(expected.below))
    with pytest.raises(np.linalg.LinAlgError):
        Cholesky(blocks(-matrix))


@pytest.mark.parametrize(
    ("function", "count"),
    [
        (lambda theta: correlations.equal(4, theta[0]), 1),
        (lambda theta: correlations.autoregressive(4, theta[0]), 1),
        (correlations.by_distance, 3),
        (lambda theta: correlations.unstructured(4, theta), 6),
    ],
)
def test_each_correlation_is_valid_and_has_its_slopes(function, count):
    theta = np.random.default_rng(count).uniform(-0.3, 1, count)
    matrix, slopes = function(theta)
    assert np.diag(matrix) == approx(1)
    assert np.linalg.eigvalsh(matrix).min() > 0
    for slope, step in zip(slopes, 1e-6 * np.eye(count), strict=True):
        assert slope == approx(
            (function(theta + step)[0] - function(theta - step)[0]) / 2e-6, abs=1e-8
        )
