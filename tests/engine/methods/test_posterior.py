import numpy as np
import pytest
from pytest import approx
from scipy import stats

from engine.methods.common import posterior as report
from engine.numerics.posterior_shape import smoothed_density, two_peaks
from engine.numerics.sampler import Goal
from tests.engine.numerics import targets
from tests.engine.numerics.targets import run

X = report.Quantity("x", "The thing", "t")


def notes(posterior):
    return {note.code: note for note in report.posterior_notes(posterior, [X], "Check the units.")}


def test_a_sound_posterior_has_a_table_and_no_notes():
    posterior = run(targets.standard_normal, 2)
    table = report.posterior_table(posterior, [X])
    assert [table[name][0] for name in ("q05", "median", "q95")] == approx(
        [-1.645, 0, 1.645], abs=0.1
    )
    assert table["ess"][0] > 1000 and table["rhat"][0] < 1.01
    assert not notes(posterior) and not report.no_advice_reason(posterior)


def test_failure_to_converge_is_serious_and_says_what_to_check():
    posterior = run(targets.two_normals(60), 1, spread=30, goal=Goal(most_calls=3000))
    found = notes(posterior)
    assert found["not-converged"].level == "serious"
    assert "The thing" in found["not-converged"].text
    assert "Check the units." in found["not-converged"].text
    assert "could not tell" in found["two-peaks"].text
    assert report.no_advice_reason(posterior)
    traces = report.trace_chart(posterior, X).layers
    assert {np.sign(line.y.mean()) for line in traces} == {-1, 1}


def test_many_divergences_are_a_warning():
    assert notes(run(targets.walled, 1))["divergences"].level == "warning"


@pytest.mark.parametrize("log", [False, True])
def test_a_posterior_that_is_its_prior_is_drawn_on_it(log):
    posterior = run(targets.standard_normal, 1, derive=lambda p: {"x": 5 * np.exp(0.3 * p[:, 0])})
    quantity = report.Quantity("x", "x", prior=report.lognormal_prior(5, 0.3), log=log)
    _, drawn, prior = report.prior_chart(posterior, quantity).layers
    assert drawn.y == approx(np.interp(drawn.x, prior.x, prior.y), abs=0.1 * prior.y.max())


def test_smoothed_density_holds_up_at_a_bound():
    grid, density = smoothed_density(np.random.default_rng(1).random(20_000))
    assert density == approx(stats.uniform.pdf(grid), abs=0.1)


def test_two_peaks_are_told_from_one():
    random = np.random.default_rng(1)
    assert two_peaks(random.lognormal(0, 1, 4000)) is None
    peaks = two_peaks(np.concatenate([random.normal(-3, 1, 1000), random.normal(3, 1, 3000)]))
    assert (peaks.lower, peaks.upper) == approx((-3, 3), abs=0.3)
    assert peaks.lower_share == approx(0.25, abs=0.02)
