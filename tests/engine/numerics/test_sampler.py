import numpy as np
import pytest
from pytest import approx
from scipy import stats

from engine.core.errors import Cancelled, NoSolution
from engine.core.progress import Progress
from engine.numerics.sampler import Goal
from tests.engine.numerics import targets
from tests.engine.numerics.targets import run

LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def assert_follows(posterior, draws, distribution):
    """Each true quantile has its share of draws below it, within four standard errors."""
    assert posterior.converged
    below = (draws.ravel()[:, None] < distribution.ppf(LEVELS)).mean(axis=0)
    error = np.sqrt(LEVELS * (1 - LEVELS) / posterior.worst.ess)
    assert (np.abs(below - LEVELS) < 4 * error).all()


def test_learns_a_badly_scaled_and_correlated_normal():
    scales, lags = np.logspace(-2, 2, 12), np.abs(np.subtract.outer(range(12), range(12)))
    correlation, mean = 0.95**lags, 3 * scales
    posterior = run(targets.normal(mean, correlation * np.outer(scales, scales)), 12)
    for index in range(12):
        truth = stats.norm(mean[index], scales[index])
        assert_follows(posterior, posterior.points[..., index], truth)
    assert np.corrcoef(posterior.points.reshape(-1, 12).T) == approx(correlation, abs=0.05)
    assert posterior.divergences == 0


def test_skewed_target():
    shapes = np.array([0.7, 2, 30])
    posterior = run(targets.log_gamma(shapes), 3)
    for index, shape in enumerate(shapes):
        assert_follows(posterior, np.exp(posterior.points[..., index]), stats.gamma(shape))


def test_heavy_tailed_target():
    posterior = run(targets.student(4), 3)
    assert_follows(posterior, posterior.points[..., 0], stats.t(4))


def test_curved_target():
    posterior = run(targets.banana, 2)
    x, y = posterior.points.T
    assert_follows(posterior, x, stats.norm())
    assert_follows(posterior, y - x**2 / 2, stats.norm(0, 0.5))


def test_a_wall_gives_divergences_but_the_right_answer():
    posterior = run(targets.walled, 1)
    assert 0 < posterior.divergences < posterior.moves
    assert posterior.restarted > 0
    assert_follows(posterior, posterior.values["x"], stats.truncnorm(-1, np.inf))


def test_runs_until_the_goal_is_met():
    short = run(targets.standard_normal, 3)
    long = run(targets.standard_normal, 3, goal=Goal(rhat=1.003, ess=20_000))
    assert short.worst.rhat < 1.01 and short.worst.ess > 1000
    assert long.worst.rhat < 1.003 and long.worst.ess > 20_000
    assert long.calls > short.calls


def test_chains_on_separate_peaks_do_not_converge():
    posterior = run(targets.two_normals(60), 1, spread=30, goal=Goal(most_calls=3000))
    assert posterior.finished and not posterior.converged
    assert posterior.worst.rhat > 1.2


def test_a_seed_repeats_exactly_whether_or_not_it_is_watched():
    seen = []
    watched = run(
        targets.banana,
        2,
        show=lambda so_far: seen.append(so_far().finished),
    )
    assert set(seen) == {False}
    assert np.array_equal(run(targets.banana, 2).points, watched.points)
    assert not np.array_equal(run(targets.banana, 2, seed=2).points[0], watched.points[0])


@pytest.mark.parametrize("last_call", [1, 100, 900])
def test_cancel_stops_it_before_the_next_call(last_call):
    progress, calls = Progress(), []

    def density(points):
        calls.append(1)
        if len(calls) == last_call:
            progress.cancel()
        return targets.standard_normal(points)

    with pytest.raises(Cancelled):
        run(density, 3, progress=progress, goal=Goal(ess=1e6))
    assert len(calls) == last_call


def test_no_possible_start_is_refused():
    with pytest.raises(NoSolution, match="no starting point"):
        run(lambda points: (np.full(len(points), -np.inf), points), 2)


def test_long_runs_keep_a_bounded_number_of_draws():
    posterior = run(targets.standard_normal, 1, goal=Goal(ess=1e9, most_calls=6000))
    assert posterior.moves > 2000 * 32
    assert 500 <= len(posterior.points) <= 1000
    assert posterior.draws(100).shape == (100, 1)
