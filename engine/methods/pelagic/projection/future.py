"""The operating model, which carries posterior draws forward.

    R = a·f(B/K)·e^ε,    ε′ = ρ·ε + √(1 − ρ²)·σᵣ·z,    z ~ N(0, 1)

Each draw keeps its own a, K, σᵣ and serial correlation ρ, and starts from its own last ε. A catch
in weight is taken from the ages in proportion to their recent harvest rates.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from itertools import count

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import (
    Assumptions,
    Demand,
    Harvest,
    Level,
    Observation,
    OperatingModel,
    References,
    Shocks,
    SurveyRule,
    too_old,
)
from engine.core.result import Result
from engine.methods.pelagic.model.curves import CURVE_NAMES, curve_named
from engine.methods.pelagic.model.stocks import Stocks, fished_ages, reference_years
from engine.text.message import _
from engine.text.wording import in_full, percent

DRAWS = 2000
RECENT_YEARS = 5
_MOST_CORRELATION = 0.95
# The key, in a result's state, of the survey rule's floor, cap and years.
RULE_TERMS = "rule_terms"
_BY_DRAW = (
    "adults",
    "selectivity",
    "biomass",
    "survey",
    "log_a",
    "log_capacity",
    "steepness",
    "sigma_r",
    "correlation",
    "deviation",
    "survey_bias",
    "limit",
    "survey_sd",
)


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
class State:
    """At a spawning: the adults by age and draw, their biomass, its survey, and the last ε."""

    time: int
    adults: Floats
    biomass: Floats
    survey: Floats
    deviation: Floats


class PelagicModel(OperatingModel[State]):
    family = "survey"
    biomass_lag = 0

    def __init__(self, outlook: Outlook, first_year: int = 0, is_noisy: bool = True) -> None:
        self._outlook, self.first_year = outlook, first_year
        self._curve = curve_named(CURVE_NAMES[int(outlook.curve[0])], outlook.curve[1])
        self.replicates = len(outlook.deviation)
        random = np.random.default_rng([int(outlook.seed[0]), 2])
        self._shocks = Shocks(
            is_noisy * random.standard_normal((2, self.replicates)) for __ in count()
        )
        self.limit, self.limit_label = outlook.limit, outlook.limit_label
        self.assumptions = outlook.assumptions
        self.best_limit, self.productivity = float(np.median(outlook.limit)), 1.0
        self.recent_rate: Level | None = None

    def start(self) -> State:
        outlook = self._outlook
        return State(0, outlook.adults, outlook.biomass, outlook.survey, outlook.deviation)

    def observe(self, state: State) -> Observation:
        return Observation(state.biomass, state.survey)

    def step(self, state: State, demand: Demand) -> tuple[State, Harvest]:
        outlook, (recruit_noise, survey_noise) = self._outlook, self._shocks[state.time]
        innovation = np.sqrt(1 - outlook.correlation**2) * outlook.sigma_r
        deviation = outlook.correlation * state.deviation + innovation * recruit_noise
        depletion = np.log(np.maximum(state.biomass, 1e-300)) - outlook.log_capacity
        recruits = self.productivity * np.exp(
            outlook.log_a + self._curve.height(depletion, outlook.steepness)[0] + deviation
        )
        numbers = np.vstack([recruits, state.adults[:-1]])
        weight_at_catch = outlook.survival_to_catch * outlook.catch_weights
        on_offer = np.maximum(weight_at_catch @ numbers, 1e-300)
        selected = weight_at_catch @ (outlook.selectivity * numbers)
        wanted = demand.level * (on_offer if demand.control == "fishing" else 1)
        catch = np.minimum(wanted, outlook.most_taken * selected)
        rate = catch / np.maximum(selected, 1e-300)
        adults = numbers * (1 - rate * outlook.selectivity) * outlook.survival[:, None]
        adults[-1] += state.adults[-1] * outlook.survival[-1]
        biomass = outlook.weights @ adults
        survey = outlook.survey_bias * biomass * np.exp(outlook.survey_sd * survey_noise)
        # One weak year class can leave the catch short while the adults are plentiful. That is no
        # collapse, and counting it as one would put the advice's risk far above the paper's.
        short = catch < wanted
        failed = (wanted > on_offer + state.biomass) | (short & (biomass < outlook.limit))
        after = State(state.time + 1, adults, biomass, survey, deviation)
        return after, Harvest(catch, catch / on_offer, short, failed)

    def references(self) -> References:
        return References(
            Level(self.best_limit, self.limit, self.limit_label), f_target=self.recent_rate
        )

    def calm(self) -> PelagicModel:
        return PelagicModel(self._outlook, self.first_year, is_noisy=False)

    def assessed(self, state: State, error: Floats) -> State:
        return replace(state, adults=state.adults * error, biomass=state.biomass * error)


def operate(result: Result, assumptions: Assumptions | None) -> PelagicModel:
    stock, state = result.stock, dict(result.state)
    assert stock is not None and stock.fishing is not None
    terms = state.pop(RULE_TERMS, None)
    if assumptions is not None and terms is None:
        raise too_old()
    is_noisy = assumptions is None or assumptions.uncertainty
    if not is_noisy:
        state |= {name: np.median(state[name], axis=-1, keepdims=True) for name in _BY_DRAW}
    elif assumptions is not None and assumptions.futures:
        rows = np.arange(assumptions.futures)
        state |= {name: state[name].take(rows, axis=-1, mode="wrap") for name in _BY_DRAW}
    model = PelagicModel(Outlook(**state), stock.last_year + 1, is_noisy)
    model.productivity = (assumptions or Assumptions()).productivity
    model.recent_rate = Level.fixed(
        float(stock.fishing.value[-RECENT_YEARS:].mean()),
        _("the mean harvest rate of the last {recent_years} years", recent_years=RECENT_YEARS),
    )
    model.last_fishing = float(stock.fishing.value[-1])
    model.best_limit = result.estimate("biomass_limit").value
    if terms is not None:
        model.survey_rule = SurveyRule(terms[0], terms[1], int(terms[2]))
    return model


def _selectivity(stocks: Stocks) -> Floats:
    """Each age's harvest rate in the last years that had a catch, over that of the most fished."""
    data = stocks.data
    recent = np.flatnonzero(data.catch.any(axis=1))[-RECENT_YEARS:]
    if not len(recent):
        return np.outer(fished_ages(data), np.ones(len(stocks.surplus)))
    present = stocks.model.population.fished[recent](stocks.surplus)
    rates = (data.catch[recent] / np.maximum(present, 1e-300)).mean(axis=1).T
    return rates / rates.max(axis=0)
