import numpy as np
import pytest

from engine.numerics.frontal import FrontalSolver

SIZE = 40


def system(seed, stage_count, lone_share):
    """A band with a border of three, and a few entries that are far from both."""
    random = np.random.default_rng(seed)
    row, column = np.indices((SIZE, SIZE))
    pattern = (abs(row - column) <= 3) | (np.maximum(row, column) >= SIZE - 3)
    pattern = pattern & (random.random(pattern.shape) < 0.8) | (random.random(pattern.shape) < 0.01)
    lone = random.random(SIZE) < lone_share
    pattern = pattern & ~np.outer(lone, lone) | (row == column)
    matrices = (random.normal(size=(3, SIZE, SIZE)) + 6 * np.eye(SIZE)) * pattern
    solver = FrontalSolver(*np.nonzero(pattern), np.arange(SIZE) * stage_count // SIZE, lone)
    return solver, matrices, pattern, random.normal(size=(3, SIZE))


@pytest.mark.parametrize("stage_count", [1, 4, SIZE])
@pytest.mark.parametrize("lone_share", [0, 0.4, 1])
def test_it_matches_a_dense_solve(stage_count, lone_share):
    solver, matrices, pattern, sides = system(1, stage_count, lone_share)
    expected = np.linalg.solve(matrices, sides[..., None])[..., 0]
    np.testing.assert_allclose(solver.solve(matrices[:, pattern], sides), expected, atol=1e-12)


def test_rows_are_exchanged_within_a_stage():
    solver = FrontalSolver(np.array([0, 1]), np.array([1, 0]), np.zeros(2, int), np.zeros(2, bool))
    np.testing.assert_allclose(solver.solve(np.array([[2.0, 4]]), np.array([[6.0, 4]])), [[1, 3]])


def test_a_singular_case_leaves_the_others_alone():
    solver, matrices, pattern, sides = system(2, 4, 0)
    expected = np.linalg.solve(matrices, sides[..., None])[..., 0]
    matrices[1, 15] = 0
    found = solver.solve(matrices[:, pattern], sides)
    assert np.isnan(found[1]).all()
    np.testing.assert_allclose(found[[0, 2]], expected[[0, 2]], atol=1e-12)
