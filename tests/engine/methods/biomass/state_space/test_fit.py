import numpy as np
import pytest

from benchmarks.simulators.biomass import one_way, rebuilt, simulate
from engine.core.errors import Cancelled
from engine.core.progress import Progress
from engine.methods.biomass.state_space import METHOD
from engine.methods.biomass.state_space.fit import solve as fit
from engine.numerics.sampler import Goal
from tests.engine.methods.biomass.support import codes, note_text, usual_fit


def test_the_posterior_agrees_with_importance_sampling_from_the_prior():
    truth, count, random = (
        simulate(one_way(6, 1.2), continuous=False),
        400_000,
        np.random.default_rng(0),
    )
    index = truth.index(0.15)
    r, capacity = np.exp(random.normal(np.log([0.4, 1e5]), 0.3, (count, 2))).T
    process, observation = np.array([0.03, 0.2])[:, None] / random.gamma(5, size=(2, count))
    p = [np.exp(random.normal(0, np.sqrt(process)))]
    for catch in truth.catch:
        mean = np.maximum(p[-1] + r * p[-1] * (1 - p[-1]) - catch / capacity, 0.001)
        p.append(mean * np.exp(random.normal(0, np.sqrt(process))))
    spread = np.log(index[:, None] / p[:-1]).var(axis=0)
    weights = observation**-2.5 * np.exp(-3 * spread / observation)

    priors = {"r_prior": "0.4,0.3", "K_prior": "1e5,0.3", "initial_depletion": 1}
    priors |= {"process_prior": "5,0.03", "observation_prior": "5,0.2"}
    result = METHOD.fit(truth.tables(index=index), priors)
    for name, draws in (
        ("MSY", r * capacity / 4),
        ("B_over_Bmsy", 2 * p[-1]),
        ("sigma_process", process**0.5),
    ):
        order = np.argsort(draws)
        shares = np.cumsum(weights[order]) / weights.sum()
        expected = draws[order][np.searchsorted(shares, [0.05, 0.5, 0.95])]
        found = result.estimate(name)
        assert [found.low, found.value, found.high] == pytest.approx(expected, rel=0.04)
    # Six years can say little.
    assert "growth rate r" in note_text(result, "prior-dominates")


def test_each_prior_is_plotted_against_its_posterior():
    charts = {chart.name: chart for chart in usual_fit("state-space")[2].charts}
    for name in ("r", "K", "MSY", "initial_depletion", "sigma_process", "sigma_observation"):
        assert {"Prior", "Posterior"} <= {layer.label for layer in charts[f"prior_{name}"].layers}


def test_a_prior_that_the_data_contradict_is_reported():
    truth = simulate(rebuilt(26), continuous=False, r=0.9)
    result = METHOD.fit(
        truth.tables(index=truth.index(0.05)), {"K_prior": "1e6,0.6", "resilience": "high"}
    )
    assert "carrying capacity K" in note_text(result, "prior-conflict")


def test_a_posterior_with_two_peaks_is_reported_as_such(monkeypatch):
    """One index falls and the other is flat, and either might be the one that is right."""
    monkeypatch.setattr(fit, "GOAL", Goal(most_calls=2500))
    truth = simulate(one_way(20), continuous=False)
    flat = np.exp(np.random.default_rng(1).normal(0, 0.08, 20))
    tables = truth.tables(falling=truth.index(0.03), flat=flat)
    result = METHOD.fit(tables, {"observation_error": "separate"})
    assert "two peaks" in note_text(result, "two-peaks")
    assert "not-converged" in codes(result, "serious") and result.no_advice
    assert "two-peaks" in [note.code for note in result.notes]


def test_a_seed_repeats_the_posterior():
    _, tables, first = usual_fit("state-space")
    assert METHOD.fit(tables).estimate("MSY") == first.estimate("MSY")


def test_a_partial_result_gives_no_advice_and_cancel_stops_the_sampler():
    partials = []
    progress = Progress(on_partial=lambda result: (partials.append(result), progress.cancel()))
    with pytest.raises(Cancelled):
        METHOD.fit(usual_fit("state-space")[1], {}, progress)
    assert partials[0].no_advice and partials[0].estimate("MSY").has_interval
