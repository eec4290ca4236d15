import math
import warnings

import numpy as np
import pytest
from pytest import approx

from engine.numerics.convergence import convergence

with warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)
    import arviz


def autoregressive(correlation, iterations=400, chains=6, seed=0):
    draws = np.random.default_rng(seed).standard_normal((iterations, chains))
    for step in range(1, iterations):
        draws[step] = correlation * draws[step - 1] + math.sqrt(1 - correlation**2) * draws[step]
    return draws


CHAINS = {
    "independent": autoregressive(0),
    "slow": autoregressive(0.9),
    "barely mixing": autoregressive(0.995),
    "alternating": autoregressive(-0.6),
    "odd length": autoregressive(0.5, iterations=201),
    "many and short": autoregressive(0.3, iterations=20, chains=64),
    "one apart": autoregressive(0.2) + np.eye(6)[0],
    "one wider": autoregressive(0.2) * [3, 1, 1, 1, 1, 1],
    "drifting": autoregressive(0.2) + np.linspace(0, 2, 400)[:, None],
    "heavy-tailed": autoregressive(0.5) / autoregressive(0.5, seed=1),
    "with rejected moves": np.repeat(autoregressive(0.3, iterations=150), 3, axis=0),
}


@pytest.mark.parametrize("draws", CHAINS.values(), ids=CHAINS)
def test_measures_match_arviz(draws):
    ours = convergence(draws)
    assert ours.rhat == approx(arviz.rhat(draws.T, method="rank"), rel=1e-9)
    assert ours.bulk_ess == approx(arviz.ess(draws.T, method="bulk"), rel=1e-6)
    assert ours.tail_ess == approx(arviz.ess(draws.T, method="tail"), rel=1e-6)


@pytest.mark.parametrize("correlation", [0, 0.5, 0.8])
def test_effective_size_is_that_of_theory(correlation):
    draws = autoregressive(correlation, iterations=2000, chains=32)
    expected = draws.size * (1 - correlation) / (1 + correlation)
    assert convergence(draws).bulk_ess == approx(expected, rel=0.08)


@pytest.mark.parametrize("name", ["one apart", "one wider", "drifting", "barely mixing"])
def test_faulty_chains_are_caught(name):
    assert convergence(CHAINS[name]).rhat > 1.05


@pytest.mark.parametrize(
    "draws", [np.ones((50, 4)), autoregressive(0, iterations=3), np.full((50, 4), np.nan)]
)
def test_what_cannot_be_measured_is_not_given_a_figure(draws):
    assert math.isnan(convergence(draws).rhat)
    assert math.isnan(convergence(draws).ess)
