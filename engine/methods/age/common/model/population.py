"""Numbers and mortality at age, and what follows from them.

Arrays end in year and age. Any axes before those are a batch, such as bootstrap replicates.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.methods.age.common.data.arrays import CohortData, Survey

HIGHEST_F = 5.0


@dataclass(frozen=True)
class Population:
    """Numbers at the start of the year and yearly rates of death, at all ages with the plus group.

    `mortality` is natural mortality, and may be any shape that broadcasts to the others.
    """

    numbers: Floats
    fishing: Floats
    mortality: Floats


@dataclass(frozen=True)
class Totals:
    """By year. Without weights or maturity these are what `CohortData`'s labels say."""

    recruits: Floats
    biomass: Floats
    ssb: Floats
    fbar: Floats


@dataclass(frozen=True)
class Catchability:
    """For each part of a survey: index = e^log_q · (what the survey sees) · N^(power − 1)."""

    log_q: Floats
    power: Floats | None = None


@dataclass(frozen=True)
class Fit:
    """One estimate of the stock. `catchability` is by survey; None takes the mean log ratios.

    A method whose surveys see the stock in another way gives their `predicted` indices itself.
    """

    population: Population
    catchability: tuple[Catchability, ...] | None = None
    predicted: tuple[Floats, ...] | None = None


def totals(data: CohortData, population: Population) -> Totals:
    """SSB = Σ N · exp(−pF·F − pM·M) · maturity · weight; total biomass is on 1 January."""
    numbers, fishing = population.numbers, population.fishing
    before = data.f_before_spawning * fishing + data.m_before_spawning * population.mortality
    biomass = (numbers * data.stock_weight).sum(axis=-1)
    ssb = (numbers * np.exp(-before) * data.maturity * data.stock_weight).sum(axis=-1)
    return Totals(
        recruits=numbers[..., 0],
        biomass=biomass,
        ssb=ssb if data.has_maturity else biomass,
        fbar=fishing[..., data.fbar_columns].mean(axis=-1),
    )


def mean_survival(total_mortality: Floats, start: Floats | float, end: Floats | float) -> Floats:
    """The mean share alive from `start` to `end` of the year: (e^(−αZ) − e^(−βZ))/((β − α)Z)."""
    span = np.maximum((end - start) * total_mortality, 1e-12)
    return np.exp(-start * total_mortality) * -np.expm1(-span) / span


def caught_share(fishing: Floats, mortality: Floats) -> Floats:
    """Baranov's equation: C/N = F·(1 − e^(−Z))/Z."""
    return fishing * mean_survival(fishing + mortality, 0.0, 1.0)


def seen_by(data: CohortData, survey: Survey, population: Population) -> Floats:
    """What a survey's index is proportional to, by year and part, in the survey's season."""
    total = population.fishing + population.mortality
    numbers = population.numbers * mean_survival(total, survey.start, survey.end)
    if survey.kind == "numbers":
        return numbers
    weights = data.stock_weight * (data.maturity if survey.kind == "ssb" else 1)
    return (numbers * weights).sum(axis=-1, keepdims=True)


def catchabilities(data: CohortData, fit: Fit) -> tuple[Catchability, ...]:
    if fit.catchability is not None:
        return fit.catchability
    found = []
    for survey in data.surveys:
        ratios = np.log(survey.index / seen_by(data, survey, fit.population))
        known = np.isfinite(ratios)
        found.append(Catchability(np.where(known, ratios, 0).sum(axis=0) / known.sum(axis=0)))
    return tuple(found)


def predicted_indices(data: CohortData, fit: Fit) -> list[Floats]:
    """For each survey, by year and part."""
    if fit.predicted is not None:
        return list(fit.predicted)
    predicted = []
    for survey, own in zip(data.surveys, catchabilities(data, fit), strict=True):
        power_term = 1 if own.power is None else fit.population.numbers ** (own.power - 1)
        predicted.append(np.exp(own.log_q) * seen_by(data, survey, fit.population) * power_term)
    return predicted


def as_batch(population: Population) -> Population:
    """A batch of one."""
    return Population(population.numbers[None], population.fishing[None], population.mortality)


def first_years(population: Population, count: int) -> Population:
    mortality = population.mortality
    if mortality.ndim > 1:
        mortality = mortality[..., :count, :]
    return Population(
        population.numbers[..., :count, :], population.fishing[..., :count, :], mortality
    )


def aged(survivors: Floats, recruits: Floats | float, plus_group: bool) -> Floats:
    """Next year's numbers at age, from those alive at each age at the end of this year."""
    numbers = np.empty_like(survivors)
    numbers[..., 0] = recruits
    numbers[..., 1:] = survivors[..., :-1]
    if plus_group:
        numbers[..., -1] += survivors[..., -1]
    return numbers


def survey_residuals(data: CohortData, fit: Fit) -> list[Floats]:
    """For each survey, ln(index/fitted index) by year and part."""
    pairs = zip(data.surveys, predicted_indices(data, fit), strict=True)
    return [np.log(survey.index / predicted) for survey, predicted in pairs]
