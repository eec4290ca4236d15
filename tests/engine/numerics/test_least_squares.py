import numpy as np
import pytest
from scipy.optimize import linprog, lsq_linear

from engine.numerics.least_squares import minimise

UNBOUNDED = np.array(-np.inf), np.array(np.inf)


def linear_problems(count=20):
    random = np.random.default_rng(0)
    slopes, targets = random.normal(size=(count, 3, 11)), random.normal(size=(count, 11))

    def residuals(at, rows):
        return np.einsum("ij,ijk->ik", at, slopes[rows]) - targets[rows], slopes[rows]

    return residuals, slopes, targets


def rosenbrock(at, rows):
    x, y = at.T
    slopes = np.array([[-20 * x, -np.ones_like(x)], [10 + 0 * x, 0 * x]]).transpose(2, 0, 1)
    return np.column_stack([10 * (y - x**2), 1 - x]), slopes


def test_bounded_squares_agree_with_scipy():
    residuals, slopes, targets = linear_problems()
    found = minimise(residuals, np.zeros((20, 3)), np.array(-0.15), np.array(0.2))
    expected = [
        lsq_linear(a.T, b, (-0.15, 0.2), "bvls").x for a, b in zip(slopes, targets, strict=True)
    ]
    assert found.converged.all()
    np.testing.assert_allclose(found.parameters, expected, atol=1e-5)


def test_absolute_values_agree_with_a_linear_programme():
    residuals, slopes, targets = linear_problems()
    found = minimise(residuals, np.zeros((20, 3)), *UNBOUNDED, absolute=True)
    for loss, design, target in zip(found.loss, slopes, targets, strict=True):
        dual = linprog(-target, A_eq=design, b_eq=np.zeros(3), bounds=(-1, 1))
        assert loss == pytest.approx(-dual.fun, rel=1e-4)


def test_a_curved_valley_is_followed_and_a_bad_start_spoils_no_other():
    found = minimise(rosenbrock, np.array([[-1.2, 1], [np.nan, 0], [3, -2]]), *UNBOUNDED)
    np.testing.assert_allclose(found.parameters[[0, 2]], 1, atol=1e-6)
    assert found.converged.tolist() == [True, False, True] and found.loss[1] == np.inf


def test_running_out_of_steps_is_not_convergence():
    assert not minimise(rosenbrock, np.array([[-1.2, 1]]), *UNBOUNDED, most_steps=3).converged[0]
