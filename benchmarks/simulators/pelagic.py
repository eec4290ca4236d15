"""A simulated short-lived stock, stepped forward year by year with none of the method's code."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.tables.table import Table


@dataclass(frozen=True)
class Design:
    """The default is a sardine-like stock, counted in millions and tonnes.

    `harvest` is the share of each age that is caught: of a typical year class under `quotas`, and
    otherwise of the fish that are there. With `centred`, the recruitment deviations sum to zero.
    """

    first_year: int = 1992
    years: int = 32
    unsurveyed_years: int = 5
    weights: tuple[float, ...] = (22, 38, 52, 61, 67, 70)
    m_juvenile: float = 1.0
    m_adult: float = 0.6
    catch_months: tuple[float, float] = (9, 4)
    harvest: tuple[float, ...] = (0.08, 0.12)
    quotas: bool = True
    centred: bool = True
    a: float = 9000
    sigma_r: float = 0.65
    cv: float = 0.2
    extra_sd: float = 0.25
    sigma_proportion: float = 0.45
    missing_share: float = 0.1
    egg_surveys: int = 8


@dataclass(frozen=True)
class Simulated:
    """`biomass` is by survey year. `truth` is by the names of the method's estimates."""

    tables: dict[str, Table]
    settings: dict[str, float]
    truth: dict[str, float]
    biomass: Floats
    recruits: Floats


def simulate(design: Design, seed: int) -> Simulated:
    """The surveys' biases are drawn from their default priors."""
    random = np.random.default_rng(seed)
    weights, ages = np.array(design.weights), len(design.weights)
    mortality = np.array([design.m_juvenile] + [design.m_adult] * (ages - 1))
    to_catch = np.exp(-mortality * np.array(design.catch_months)[np.minimum(range(ages), 1)] / 12)
    per_recruit = weights @ np.exp(-mortality.cumsum())
    capacity = design.a * math.exp(design.sigma_r**2 / 2) * per_recruit
    harvest = np.pad(design.harvest, (0, ages - len(design.harvest)))

    typical = design.a * np.exp(mortality - mortality.cumsum()) * to_catch
    deviations = random.normal(0, design.sigma_r, design.years)
    deviations -= design.centred * deviations.mean()

    adults, history = np.zeros(ages), []
    for year, deviation in enumerate(deviations):
        on_curve = year > design.unsurveyed_years
        share = min(adults @ weights / (0.2 * capacity), 1) if on_curve else 1
        young = design.a * share * math.exp(deviation)
        present = np.array([young, *adults[:-1]]) * to_catch
        wanted = (typical if design.quotas else present) * harvest * random.uniform(0.5, 1.5, ages)
        catch = np.minimum(wanted, 0.9 * present)
        oldest = adults[-1] * math.exp(-design.m_adult)
        adults = (present - catch) * np.exp(-mortality) / to_catch
        adults[-1] += oldest
        history.append((young, catch, adults))
    recruits, catches, numbers = (np.array(part) for part in zip(*history, strict=True))

    biases = np.exp(random.normal(0, 0.5, 3))
    biomass = (numbers @ weights)[design.unsurveyed_years :]
    truth = {
        "a": design.a,
        "K": capacity,
        "sigma_r": design.sigma_r,
        "k_spawner": biases[0],
        "k_recruit": biases[1],
        "k_proportion": biases[2],
        "biomass_last": biomass[-1],
        "biomass_reference": biomass.mean(),
        "biomass_ratio": biomass[-1] / biomass.mean(),
        "N_1": numbers[-1, 0],
        f"N_{ages}": numbers[-1, -1],
    }
    settings = {
        "m_juvenile": design.m_juvenile,
        "m_adult": design.m_adult,
        "months_to_age_0_catch": design.catch_months[0],
        "months_to_age_1_catch": design.catch_months[1],
    }
    tables = _tables(design, random, recruits, catches, numbers, biases)
    return Simulated(tables, settings, truth, biomass, recruits)


def _tables(
    design: Design,
    random: np.random.Generator,
    recruits: Floats,
    catches: Floats,
    numbers: Floats,
    biases: Floats,
) -> dict[str, Table]:
    years = design.first_year + np.arange(design.years)
    surveyed = slice(design.unsurveyed_years, None)
    count, adults = len(years[surveyed]), numbers[surveyed]

    def observed(values: Floats, sd: float) -> Floats:
        missing = (random.random(count) < design.missing_share) & (np.arange(count) > 0)
        return np.where(missing, np.nan, values * np.exp(random.normal(0, sd, count)))

    biomass, cv = adults @ np.array(design.weights), np.full(count, design.cv)
    odds = observed(biases[2] * adults[:, 0] / adults[:, 1:].sum(axis=1), design.sigma_proportion)
    months, before = random.uniform(0, 2, count), 0.3 * catches[surveyed, 0]
    halfway = np.exp(-design.m_juvenile * (6 + months) / 24)
    young = (recruits[surveyed] * halfway - before) * halfway
    eggs = np.where(np.arange(count) < design.egg_surveys, observed(biomass, 0.35), np.nan)
    caught = {f"age_{age}": catches[:, age] for age in range(len(design.harvest))}
    return {
        "catch": Table.of({"year": years, **caught}),
        "spawner_survey": Table.of(
            {
                "year": years[surveyed],
                "biomass": observed(biases[0] * biomass, design.cv),
                "cv": cv,
                **{f"weight_{age}": np.full(count, w) for age, w in enumerate(design.weights, 1)},
                "egg_biomass": eggs,
                "egg_cv": np.full(count, 0.35),
                "proportion_age_1": odds / (1 + odds),
            }
        ),
        "recruit_survey": Table.of(
            {
                "year": years[surveyed],
                "recruits": observed(biases[1] * young, math.hypot(design.cv, design.extra_sd)),
                "cv": cv,
                "months_after_may": months,
                "catch_before": before,
            }
        ),
    }
