import numpy as np
import pytest
from scipy import integrate, stats

from benchmarks.simulators.biomass import CAPACITY, rebuilt, simulate
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.methods.biomass.common.data.series import read_series
from engine.methods.biomass.state_space import METHOD
from engine.methods.biomass.state_space.fit.peaks import find_peaks, linearised, moving
from engine.methods.biomass.state_space.fit.whitening import Whitened
from engine.methods.biomass.state_space.model.equations import Model
from tests.engine.methods.biomass.support import central_differences

TRUTH = simulate(rebuilt(10), continuous=False)
GAPPY = np.where(np.arange(10) % 3, TRUTH.index(0.2, seed=1), np.nan)
TWO_INDICES = TRUTH.tables(a=TRUTH.index(0.2), b=GAPPY, se_b=np.linspace(0.05, 0.3, 10))
VARIANTS = [
    {},
    {"shape": "fox", "observation_error": "separate", "timing": "a:end,b:0.3"},
    {"initial_depletion": "0.5,0.9", "final_depletion": "0.3,0.6", "catchability": "b:0.0001"},
]


def model_of(tables, **entries):
    inputs, settings = METHOD.prepare(tables, entries)
    return Model(read_series(inputs["series"], settings["indices"]), settings)


def near_the_peak(model):
    peak = find_peaks(model, Progress())[0]
    return peak, peak.point + np.random.default_rng(0).normal(0, 0.1, (3, len(peak.point)))


def test_the_density_is_that_of_the_stated_model_with_q_integrated_out():
    index, se = TRUTH.index(0.2), np.linspace(0.05, 0.3, 10)
    priors = {"r_prior": "0.3,0.5", "K_prior": "9e4,0.7", "process_prior": "3,0.02"}
    tables = TRUTH.tables(index=index, se_index=se)
    model = model_of(tables, initial_depletion=0.9, observation_prior="2,0.03", **priors)

    def stated(point):
        (r, capacity, process, observation), x = np.exp(point[:4]), point[4:]
        p = np.exp(x)
        means = np.log([0.9, *np.maximum(p + r * p * (1 - p) - TRUTH.catch / capacity, 0.001)[:-1]])
        ratios, sds = np.log(index / (capacity * p)), np.sqrt(observation + se**2)
        log_q = np.linspace(-2, 2, 2001) + ratios.mean()
        likelihood = stats.norm.pdf(ratios, log_q[:, None], sds).prod(axis=1)
        return (
            stats.norm.logpdf(point[:2], np.log([0.3, 9e4]), [0.5, 0.7]).sum()
            + stats.invgamma.logpdf([process, observation], [3, 2], scale=[0.02, 0.03]).sum()
            + point[2:4].sum()
            + stats.norm.logpdf(x, means, np.sqrt(process)).sum()
            + np.log(integrate.trapezoid(likelihood, log_q))
        )

    points = near_the_peak(model)[1]
    assert np.ptp(model.density(points)[0] - [stated(point) for point in points]) < 1e-6


@pytest.mark.parametrize("entries", VARIANTS)
def test_derivatives_agree_with_finite_differences(entries):
    model = model_of(TWO_INDICES, **entries)
    peak, points = near_the_peak(model)
    frame = Whitened(model, peak)
    for density, at in ((model.density, points), (frame.density, frame.whitened(points))):
        expected = central_differences(lambda moved, density=density: density(moved)[0], at)
        np.testing.assert_allclose(density(at)[1], expected, rtol=1e-5, atol=1e-5)
    expected = central_differences(lambda moved: linearised(model, moved)[0], points)
    np.testing.assert_allclose(linearised(model, points)[1], expected[:, moving(model)], atol=1e-5)


@pytest.mark.parametrize("entries", VARIANTS)
def test_whitening_is_an_exact_change_of_variables(entries):
    model = model_of(TWO_INDICES, **entries)
    peak, points = near_the_peak(model)
    frame = Whitened(model, peak)
    whitened = frame.whitened(points)
    np.testing.assert_allclose(frame.natural(whitened), points, atol=1e-9)
    volume = np.linalg.slogdet(central_differences(frame.natural, whitened))[1]
    assert np.ptp(frame.density(whitened)[0] - model.density(points)[0] - volume) < 1e-5


def test_ranges_hold_nine_tenths_of_their_priors():
    ranges = {"resilience": "0.2,0.6", "initial_depletion": "0.4,0.8", "final_depletion": "0.1,0.3"}
    priors = model_of(TWO_INDICES, **ranges).priors
    for prior, ends in (
        (priors.r, [0.2, 0.6]),
        (priors.first, [0.4, 0.8]),
        (priors.last, [0.1, 0.3]),
    ):
        assert stats.lognorm.cdf(ends, prior.sd, scale=prior.median) == pytest.approx([0.05, 0.95])


def test_a_resilience_class_means_the_same_fmsy_under_every_curve():
    schaefer, fox = (
        model_of(TWO_INDICES, resilience="medium", shape=shape).priors
        for shape in ("schaefer", "fox")
    )
    assert schaefer.r.quantiles() == pytest.approx([0.2, 0.4, 0.8])
    assert fox.r.quantiles() == pytest.approx(schaefer.r.quantiles() / 2)
    assert abs(np.log(schaefer.capacity.median / CAPACITY)) < schaefer.capacity.sd


def test_the_start_is_unfished_only_if_the_first_catches_are_small():
    for catch, is_fixed in ((np.linspace(1, 100, 10), True), (np.full(10, 100.0), False)):
        first = model_of(TRUTH.tables(catch=catch, index=TRUTH.index())).priors.first
        assert (first.sd == 0) == is_fixed


@pytest.mark.parametrize(
    ("entries", "cause"),
    [({"resilience": "0.6,0.2"}, "lower first"), ({"K_prior": "1e5,5e4"}, "logarithm")],
)
def test_a_prior_given_the_wrong_way_is_refused(entries, cause):
    with pytest.raises(InputError, match=cause):
        model_of(TWO_INDICES, **entries)
