"""Carries posterior draws forward under a way of setting the catch.

    R = a·f(B/K)·e^ε,    ε′ = ρ·ε + √(1 − ρ²)·σᵣ·z,    z ~ N(0, 1)

Each draw keeps its own a, K, σᵣ and serial correlation ρ, and starts from its own last ε. A catch
in weight is taken from the ages in proportion to their recent harvest rates.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.result import Result
from engine.core.stock import Projection, Scenarios
from engine.methods.pelagic.model.curves import CURVE_NAMES, curve_named
from engine.methods.pelagic.model.stocks import Stocks, fished_ages, reference_years
from engine.text.message import _
from engine.text.wording import in_full, percent

DRAWS = 2000
RECENT_YEARS = 5
_MOST_CORRELATION = 0.95

# From last spawning's survey and the weight of fish on offer, by scenario and draw, to the catch.
CatchRule = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True)
class Outlook:
    """What a projection starts from. It is a result's `state`, so every field is an array."""

    # By age and draw: adults from age 1, and selectivity from age 0.
    adults: Floats
    selectivity: Floats
    # By draw.
    biomass: Floats
    survey: Floats
    log_a: Floats
    log_capacity: Floats
    steepness: Floats
    sigma_r: Floats
    correlation: Floats
    deviation: Floats
    survey_bias: Floats
    limit: Floats
    # By age.
    weights: Floats
    catch_weights: Floats
    survival_to_catch: Floats
    survival: Floats
    # The curve's place in CURVE_NAMES and its corner; the threshold and the reference years.
    curve: Floats
    limit_terms: Floats
    most_taken: Floats
    survey_sd: Floats
    seed: Floats

    @staticmethod
    def of(stocks: Stocks) -> Outlook:
        at, data, settings = stocks.at, stocks.data, stocks.model.settings
        mortality, spawners = stocks.model.population.mortality, data.surveys["spawner"]
        variances = at.variances["spawner"][-RECENT_YEARS:]
        return Outlook(
            adults=stocks.last_numbers.T,
            selectivity=_selectivity(stocks),
            biomass=stocks.biomass[:, -1],
            survey=np.where(
                spawners.seen[-1], spawners.value[-1], stocks.expected("spawner")[:, -1]
            ),
            log_a=at.log_a,
            log_capacity=at.log_capacity,
            steepness=at.bounded[-1],
            sigma_r=np.sqrt(at.variance_r),
            correlation=np.clip(stocks.serial_correlation, -_MOST_CORRELATION, _MOST_CORRELATION),
            deviation=stocks.deviations[:, -1],
            survey_bias=np.exp(at.log_bias[0]),
            limit=settings["risk_threshold"] * stocks.reference_biomass,
            weights=data.mean_weights,
            catch_weights=data.catch_weights[-RECENT_YEARS:].mean(axis=0) * fished_ages(data),
            survival_to_catch=np.exp(-mortality * data.catch_time[-1]),
            survival=np.exp(-mortality),
            curve=np.array([CURVE_NAMES.index(settings["recruitment"]), settings["hockey_corner"]]),
            limit_terms=np.array([settings["risk_threshold"], *reference_years(data, settings)]),
            most_taken=np.array([settings["most_taken"]]),
            survey_sd=np.sqrt(variances.mean(axis=0)),
            seed=np.array([float(settings["seed"])]),
        )

    def state(self) -> Mapping[str, Floats]:
        return {one.name: np.array(getattr(self, one.name)) for one in fields(self)}

    @property
    def limit_label(self) -> str:
        threshold, first, last = self.limit_terms
        return _(
            "{threshold}% of the {first:.0f}–{last:.0f} mean biomass",
            threshold=in_full(round(100 * threshold, 6)),
            first=first,
            last=last,
        )

    @property
    def assumptions(self) -> str:
        return _(
            "Recruitment follows the fitted curve, with strong and weak year classes coming in "
            "runs as in the past. The catch has the age pattern and weights of the last "
            "{recent_years} years, and takes at most {share} of any age.",
            recent_years=RECENT_YEARS,
            share=percent(self.most_taken[0]),
        )


@dataclass(frozen=True)
class Future:
    """By scenario, draw and year. `short` marks the years in which the catch could not be had, and
    `beyond_stock` those in which it outweighed the fish on offer and all the adults together.
    """

    biomass: Floats
    catch: Floats
    harvest: Floats
    short: Mask
    beyond_stock: Mask

    def risk(self, limit: Floats) -> Floats:
        """By scenario: the chance of falling below the limit at least once."""
        return (self.biomass.min(axis=2) < limit).mean(axis=1)


def constant_catches(levels: Floats) -> CatchRule:
    return lambda survey, on_offer: levels[:, None]


def survey_rule(shares: Floats, floor: float, cap: float) -> CatchRule:
    return lambda survey, on_offer: np.clip(shares[:, None] * survey, floor, cap)


def simulate(outlook: Outlook, rule: CatchRule, years: int) -> Future:
    """Every call draws the same recruitments and survey errors, whatever its rule or length."""
    curve = curve_named(CURVE_NAMES[int(outlook.curve[0])], outlook.curve[1])
    random = np.random.default_rng([int(outlook.seed[0]), 2])
    innovation = np.sqrt(1 - outlook.correlation**2) * outlook.sigma_r
    weight_at_catch = outlook.survival_to_catch * outlook.catch_weights
    adults, selectivity = outlook.adults[:, None], outlook.selectivity[:, None]
    biomass, survey, deviation = outlook.biomass[None], outlook.survey[None], outlook.deviation
    records = []
    for __ in range(years):
        recruit_noise, survey_noise = random.standard_normal((2, len(deviation)))
        deviation = outlook.correlation * deviation + innovation * recruit_noise
        depletion = np.log(np.maximum(biomass, 1e-300)) - outlook.log_capacity
        recruits = np.exp(outlook.log_a + curve.height(depletion, outlook.steepness)[0] + deviation)
        numbers = np.concatenate([recruits[None], adults[:-1]])
        on_offer = np.maximum(np.tensordot(weight_at_catch, numbers, 1), 1e-300)
        selected = np.tensordot(weight_at_catch, selectivity * numbers, 1)
        wanted = rule(survey, on_offer)
        beyond_stock = wanted > on_offer + biomass
        catch = np.minimum(wanted, outlook.most_taken * selected)
        rate = catch / np.maximum(selected, 1e-300)
        survivors = numbers * (1 - rate * selectivity) * outlook.survival[:, None, None]
        survivors[-1] += adults[-1] * outlook.survival[-1]
        adults, biomass = survivors, np.tensordot(outlook.weights, survivors, 1)
        survey = outlook.survey_bias * biomass * np.exp(outlook.survey_sd * survey_noise)
        records.append((biomass, catch, catch / on_offer, catch < wanted, beyond_stock))
    return Future(*(np.stack(one, axis=-1) for one in zip(*records, strict=True)))


def project(result: Result, scenarios: Scenarios) -> Projection:
    assert result.stock is not None
    outlook, levels = Outlook(**result.state), np.asarray(scenarios.levels, dtype=float)

    def constant_harvest(survey: Floats, on_offer: Floats) -> Floats:
        return levels[:, None] * on_offer

    rule = constant_catches(levels) if scenarios.control == "catch" else constant_harvest
    future = simulate(outlook, rule, scenarios.years)
    # One weak year class can leave the catch short while the adults are plentiful. That is no
    # collapse, and counting it as one would put the advice's risk far above the paper's.
    failed = future.beyond_stock | (future.short & (future.biomass < outlook.limit[:, None]))
    return Projection(
        years=result.stock.last_year + 1 + np.arange(scenarios.years),
        biomass=future.biomass,
        catch=future.catch,
        fishing=future.harvest,
        collapsed=np.logical_or.accumulate(failed, axis=2),
        limit=outlook.limit,
        limit_label=outlook.limit_label,
        assumptions=outlook.assumptions,
        biomass_lag=0,
    )


def _selectivity(stocks: Stocks) -> Floats:
    """Each age's harvest rate in the last years that had a catch, over that of the most fished."""
    data = stocks.data
    recent = np.flatnonzero(data.catch.any(axis=1))[-RECENT_YEARS:]
    if not len(recent):
        return np.outer(fished_ages(data), np.ones(len(stocks.surplus)))
    present = stocks.model.population.fished[recent](stocks.surplus)
    rates = (data.catch[recent] / np.maximum(present, 1e-300)).mean(axis=1).T
    return rates / rates.max(axis=0)
