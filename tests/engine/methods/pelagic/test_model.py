"""The density against Appendix A written out year by year, and its gradient against differences."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from benchmarks.simulators.pelagic import Design, simulate
from engine.core.progress import Progress
from engine.methods.pelagic.fit.mode import clear_of_bounds, climb, find_mode
from engine.methods.pelagic.model.curves import CURVE_NAMES, curve_named
from engine.methods.pelagic.model.stocks import Stocks
from tests.engine.methods.pelagic.support import anchovy, best_fit, model_of, notes, values, without

OTHER = simulate(Design(years=18, harvest=(0.08, 0.12, 0.1)), 3)
CASES = {
    "anchovy": (anchovy(), {}),
    "below the corner": (anchovy(), {"hockey_corner": 0.5}),
    "rounded corner": (anchovy(), {"hockey_corner": 0.5, "rounding": 0.1}),
    "beverton-holt": (anchovy(), {"recruitment": "beverton-holt"}),
    "ricker": (anchovy(), {"recruitment": "ricker"}),
    "priors": (
        anchovy(),
        {"a_prior": "150,0.3", "k_recruit_prior": "0.7,0.2", "spawner_extra_variance": 0.05},
    ),
    "least proportion error": (anchovy(), {"least_sigma_p": 3}),
    "one survey": (without(anchovy(), "recruit_survey", "egg_biomass", "proportion_age_1"), {}),
    "other ages, with gaps": (OTHER.tables, OTHER.settings),
}


def points_near_the_mode(model, count=3):
    with np.errstate(all="ignore"):
        mode = find_mode(model.data, model.settings, Progress()).point
    noise = np.random.default_rng(1).normal(0, 0.2, (count, model.size))
    return clear_of_bounds(model, mode) + noise


def differences(function, point, step=1e-6):
    nudges = step * np.eye(len(point))
    return (function(point + nudges) - function(point - nudges)) / (2 * step)


@pytest.mark.parametrize(("tables", "settings"), CASES.values(), ids=CASES)
def test_gradients_match_finite_differences(tables, settings):
    model = model_of(tables, **settings)
    points = points_near_the_mode(model)
    for density in (model.paper_density, model.density):
        for point, gradient in zip(points, density(points)[1], strict=True):
            expected = differences(lambda near, density=density: density(near)[0], point)
            assert gradient == approx(expected, rel=1e-5, abs=1e-5)


def appendix_a(curve, a, deviations, biases, extra_recruit, extra_r, h):
    """The parts of the objective from the paper's own parameters, and the last numbers at age."""
    catch, adult, young = (
        {row["year"]: row for row in rows}
        for rows in (
            [{one.name: one.cell(at) for one in table.columns} for at in range(len(table))]
            for table in map(anchovy().get, ("catch", "spawner_survey", "recruit_survey"))
        )
    )
    weights = {y: np.array([row[f"weight_{n}"] for n in (1, 2, 3, 4)]) for y, row in adult.items()}
    m, sigma = 0.9, math.sqrt(0.16 + extra_r)
    per_recruit = np.mean(list(weights.values()), axis=0) @ np.exp(-m * np.arange(1, 5))
    capacity = a * math.exp(sigma**2 / 2) * per_recruit
    curves = {
        "hockey-stick": lambda x: min(1, x / 0.2),
        "beverton-holt": lambda x: 4 * h * x / (1 - h + (5 * h - 1) * x),
        "ricker": lambda x: x * (5 * h) ** (1.25 * (1 - x)),
    }

    def misfit(seen, expected, sd):
        return -stats.norm.logpdf(math.log(seen / expected), 0, sd)

    parts, odds, n = dict.fromkeys(("spawner", "egg", "recruit"), 0.0), [], np.zeros(4)
    for year, deviation in zip(catch, [-sum(deviations), *deviations], strict=True):
        recruits = a * math.exp(deviation)
        if year > 1984:
            recruits *= curves[curve](n @ weights[year - 1] / capacity)
            row = young[year]
            half = math.exp(-0.5 * (6 + row["months_after_may"]) * m / 12)
            expected = biases[1] * (recruits * half - row["catch_before"]) * half
            sd = math.sqrt(row["cv"] ** 2 + extra_recruit)
            parts["recruit"] += misfit(row["recruits"], expected, sd)
        t = (7.5 if year <= 1999 else 8.5) / 12
        one = (recruits * math.exp(-t * m) - catch[year]["age_0"]) * math.exp(-(1 - t) * m)
        two = (n[0] * math.exp(-5 * m / 12) - (catch[year]["age_1"] or 0)) * math.exp(-7 * m / 12)
        n = np.array([one, two, n[1] * math.exp(-m), (n[2] + n[3]) * math.exp(-m)])
        if row := adult.get(year):
            parts["spawner"] += misfit(row["biomass"], biases[0] * n @ weights[year], row["cv"])
            if row["egg_biomass"]:
                parts["egg"] += misfit(row["egg_biomass"], n @ weights[year], row["egg_cv"])
            share = row["proportion_age_1"]
            odds.append(math.log(share / (1 - share) / (biases[2] * n[0] / n[1:].sum())))
    parts["proportion"] = -stats.norm.logpdf(odds, 0, np.sqrt(np.mean(np.square(odds)))).sum()
    parts["recruitment"] = -stats.norm.logpdf(deviations, 0, sigma).sum()
    parts["priors"] = -stats.lognorm.logpdf(biases, 0.5).sum()
    return parts, n


@pytest.mark.parametrize("curve", CURVE_NAMES)
def test_objective_is_that_of_appendix_a(curve):
    model = model_of(anchovy(), recruitment=curve)
    for point in points_near_the_mode(model):
        stocks = Stocks(model, point[None])
        at, bounded = stocks.at, stocks.at.bounded[:, 0]
        parts, numbers = appendix_a(
            curve,
            math.exp(at.log_a[0]),
            at.deviations[1:, 0],
            np.exp(at.log_bias[:, 0]),
            *bounded[[0, 1, -1]],
        )
        assert {name: term[0] for name, term in at.terms.items()} == approx(parts, rel=1e-8)
        assert stocks.last_numbers[0] == approx(numbers, rel=1e-8)


@pytest.mark.parametrize("name", ["below the corner", "beverton-holt", "ricker"])
def test_sampled_density_has_the_jacobian_of_the_papers_parameters(name):
    model = model_of(CASES[name][0], **CASES[name][1])

    def papers(points):
        at = model.evaluate(points)
        return np.vstack([at.log_a, at.deviations[1:], np.exp(at.log_bias), at.bounded]).T

    points = points_near_the_mode(model)
    added = model.density(points)[0] - model.paper_density(points)[0]
    expected = np.array([np.linalg.slogdet(differences(papers, one))[1] for one in points])
    assert added - added[0] == approx(expected - expected[0], abs=1e-5)


def test_no_point_gives_negative_numbers():
    model = model_of(OTHER.tables, **OTHER.settings)
    points = np.random.default_rng(1).normal(0, 8, (200, model.classes))
    assert (model.population.adults(np.exp(points)) >= 0).all()


def test_true_recruits_give_the_simulated_biomass():
    model = model_of(OTHER.tables, **OTHER.settings)
    biomass = model.population.biomass(OTHER.recruits - model.population.least)
    assert biomass[model.data.first_survey :] == approx(OTHER.biomass)


@pytest.mark.parametrize("name", ["beverton-holt", "ricker"])
def test_steepness_is_the_share_of_recruitment_at_a_fifth_of_capacity(name):
    height, _ = curve_named(name, 0.2).height(np.log([0.2, 1]), np.array(0.6))
    assert np.exp(height) == approx([0.6, 1])


@pytest.mark.parametrize("curve", CURVE_NAMES)
def test_no_random_start_finds_a_higher_mode(curve):
    model = model_of(anchovy(), rounding=1e-3, recruitment=curve)
    with np.errstate(all="ignore"):
        mode = find_mode(model.data, model.settings, Progress())
        starts = mode.point + np.random.default_rng(2).normal(0, 1, (6, model.size))
        heights = [climb(model.paper_density, start, Progress()).height for start in starts]
    assert mode.converged
    assert max(heights) == approx(mode.height, abs=1e-3)


@pytest.mark.parametrize("seed", [1, 7, 10])
def test_the_mode_does_not_chase_the_errors_in_the_proportions(seed):
    stock = simulate(Design(), seed)
    result = best_fit(stock.tables, **stock.settings)
    assert values(result)["sigma_proportion"] == approx(Design().sigma_proportion, abs=0.15)


def test_proportions_that_are_exact_are_followed_with_a_note():
    stock = simulate(Design(sigma_proportion=0.02), 1)
    result = best_fit(stock.tables, **stock.settings)
    assert values(result)["sigma_proportion"] == approx(0.15)
    assert "proportions-fit-closely" in notes(result)
