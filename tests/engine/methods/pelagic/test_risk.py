"""Projections against one that follows a single draw at a time, and the risks drawn from them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.core.operating import SurveyRule, constant, simulate
from engine.core.progress import Progress
from engine.core.stock import Scenarios
from engine.management.outlook import below_limit
from engine.methods.pelagic import METHOD
from engine.methods.pelagic.projection.future import (
    RULE_TERMS,
    Outlook,
    PelagicModel,
)
from engine.methods.pelagic.projection.risk import Risks
from tests.engine.methods.pelagic.support import anchovy, model_of, sampled_anchovy, values


@pytest.fixture
def outlook():
    return Outlook(
        **{name: one for name, one in sampled_anchovy().state.items() if name != RULE_TERMS}
    )


def one_future(outlook, draw, quota, noises):
    """Yearly biomass and catch, with the anchovy's own mortality and timings."""
    m, months = 0.9, (8.5, 5)
    ones, twos, threes, older = outlook.adults[:, draw].tolist()
    a, corner = math.exp(outlook.log_a[draw]), 0.2 * math.exp(outlook.log_capacity[draw])
    rho, sigma, deviation = (
        float(one[draw]) for one in (outlook.correlation, outlook.sigma_r, outlook.deviation)
    )
    biomass, survey = outlook.biomass[draw], 2106.3
    selected, w = outlook.selectivity[:2, draw].tolist(), outlook.weights.tolist()
    for recruit_noise, survey_noise in noises:
        deviation = rho * deviation + math.sqrt(1 - rho**2) * sigma * recruit_noise
        recruits = a * min(1, biomass / corner) * math.exp(deviation)
        fish = [n * math.exp(-m * t / 12) for n, t in zip((recruits, ones), months, strict=True)]
        open_to_fleet = sum(fish[i] * selected[i] * outlook.catch_weights[i] for i in (0, 1))
        rate = min(quota(survey) / open_to_fleet, 0.95)
        older, threes = (older + threes) * math.exp(-m), twos * math.exp(-m)
        ones, twos = (
            fish[i] * (1 - rate * selected[i]) * math.exp(-m * (1 - months[i] / 12)) for i in (0, 1)
        )
        biomass = w[0] * ones + w[1] * twos + w[2] * threes + w[3] * older
        survey = outlook.survey_bias[draw] * biomass * math.exp(outlook.survey_sd[0] * survey_noise)
        yield biomass, rate * open_to_fleet


def share_of_survey(survey):
    return min(max(0.15 * survey, 54), 1200)


@pytest.mark.parametrize(
    ("rule", "quota"),
    [
        (constant("catch", 250.0), lambda survey: 250),
        (SurveyRule(54, 1200, 20).at(0.15), share_of_survey),
    ],
)
def test_each_draw_follows_the_equations(outlook, rule, quota):
    future = simulate(PelagicModel(outlook), rule, 20)
    noises = np.random.default_rng([1, 2]).standard_normal((20, 2, len(outlook.limit)))
    for draw in range(40):
        biomass, catch = zip(*one_future(outlook, draw, quota, noises[..., draw]), strict=True)
        assert future.biomass[draw] == approx(biomass)
        assert future.catch[draw] == approx(catch)


@pytest.mark.parametrize(
    ("table", "level", "quota"),
    [("risk_constant", 150, lambda survey: 150), ("risk_rule", 0.15, share_of_survey)],
)
def test_risk_is_that_of_a_brute_force_projection(outlook, table, level, quota):
    noises = np.random.default_rng(99).standard_normal((len(outlook.limit), 20, 2)).tolist()
    futures = np.array([list(one_future(outlook, at, quota, z)) for at, z in enumerate(noises)])
    risks = sampled_anchovy().table(table)
    row = risks.columns[0].cells.cells().index(level)
    below = futures[..., 0].min(axis=1) < outlook.limit
    assert risks["risk"][row] == approx(below.mean(), abs=0.035)
    assert risks["mean_catch"][row] == approx(futures[..., 1].mean(), rel=0.04)


def test_it_starts_from_the_posterior_and_the_recent_fishery(outlook):
    assert np.median(outlook.limit) == approx(0.1 * 1125, rel=0.02)
    assert np.median(outlook.biomass) == approx(1752, rel=0.02)
    survey = anchovy()["spawner_survey"]
    assert outlook.weights == approx([survey[f"weight_{n}"].numbers.mean() for n in (1, 2, 3, 4)])
    assert outlook.catch_weights == approx([4.492, 10.476, 0, 0])
    assert outlook.selectivity.max(axis=0) == approx(1)
    assert values(sampled_anchovy())["catch_recent"] == approx(216.2, abs=0.1)


def test_recruitment_keeps_its_spread_and_serial_correlation(outlook):
    same = np.ones_like(outlook.sigma_r)
    only_ones = replace(
        outlook,
        weights=np.eye(4)[0],
        log_capacity=-50 * same,
        sigma_r=0.7 * same,
        correlation=0.6 * same,
    )
    future = simulate(PelagicModel(only_ones), constant("catch", 0.0), 40)
    deviations = np.log(future.biomass[:, 10:]) + 0.9 - outlook.log_a[:, None]
    assert (deviations.mean(), deviations.std()) == approx((0, 0.7), abs=0.02)
    pairs = deviations[:, 1:].ravel(), deviations[:, :-1].ravel()
    assert np.corrcoef(*pairs)[0, 1] == approx(0.6, abs=0.02)


def test_risk_rises_with_the_catch_and_is_drawn_against_its_mean():
    result = sampled_anchovy()
    table = result.table("risk_constant")
    assert (np.diff(table["risk"]) > 0).all()
    assert (table["mean_catch"] <= table["catch"]).all()
    line = next(chart for chart in result.charts if chart.name == "risk").layers[0]
    assert line.x == approx(table["mean_catch"]) and line.y == approx(100 * table["risk"])


def test_the_horizon_catches_and_rule_are_adjustable(outlook):
    entries = {"constant_catches": "150,90", "rule_shares": "0,1", "rule_floor": 20, "rule_cap": 30}
    model = model_of(anchovy(), risk_years=5, **entries)
    risks = Risks(outlook, model.data, model.settings, Progress())
    assert risks.constant.levels.tolist() == [90, 150]
    assert risks.ruled.mean_catch == approx([20, 30], rel=0.01)
    assert 0 < risks.recent_risk < values(sampled_anchovy())["risk_percent"] / 200
    assert "5 years" in risks.sentence()


def test_the_threshold_and_reference_years_are_adjustable():
    result = METHOD.fit(anchovy(), {"risk_threshold": 0.125, "reference_years": "2000-2004"})
    years = result.table("years")
    mean = years["biomass"][(years["year"] >= 2000) & (years["year"] <= 2004)].mean()
    assert values(result)["biomass_limit"] == approx(0.125 * mean)
    assert "12.5% of the 2000–2004 mean" in result.table("risk_constant").caption
    assert values(result)["risk_percent"] > values(sampled_anchovy())["risk_percent"] + 10
    assert np.array_equal(result.state["log_a"], sampled_anchovy().state["log_a"])


def test_the_advice_has_the_same_risks_and_years():
    result = sampled_anchovy()
    table = result.table("risk_constant")
    projection = METHOD.project(result, Scenarios("catch", table["catch"], 20))
    # A catch that outweighs the whole stock counts as a collapse there, whatever is left.
    extra = below_limit(projection).mean(axis=1) - table["risk"]
    assert extra[table["catch"] <= 250] == approx(0) and (extra >= 0).all()
    assert projection.years[0] + projection.biomass_lag == 2007
    assert not projection.collapsed[0].any() and projection.collapsed[-1, :, -1].mean() > 0.5


def test_a_harvest_rate_is_held_and_an_absurd_catch_leaves_no_negative_stock():
    held = METHOD.project(sampled_anchovy(), Scenarios("fishing", np.array([0.1]), 5))
    assert held.fishing == approx(0.1)
    absurd = METHOD.project(sampled_anchovy(), Scenarios("catch", np.array([1e12]), 50))
    assert (absurd.biomass >= 0).all() and absurd.collapsed.all()
