"""Simulates a fished stock and its data, so that methods can be judged against a known truth."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.age.common.model.population import Population, aged, caught_share, mean_survival
from engine.tables.table import Table

_MORTALITY = 0.2
_MEAN_RECRUITS = 50_000.0
_YEARS_OF_BURN_IN = 30
# Name, start, end, share of the years that it covers, first and last place among the true ages.
_SURVEYS = (("Spring survey", 0.2, 0.3, 0.8, 0, -3), ("Autumn survey", 0.7, 0.8, 0.55, 1, -1))


@dataclass(frozen=True)
class Design:
    """Spreads are standard deviations of logs. `cohort_effect` is that of cohorts' catchability.

    With a `process_error` in survival, the stock follows the state-space age model.
    """

    years: int = 30
    ages: int = 10
    last_year: int = 2024
    plus_group: bool = True
    cohort_effect: float = 0.0
    recruit_spread: float = 0.5
    catch_noise: float = 0.1
    survey_noise: float = 0.25
    surveys: int = 2
    steady_effort: float | None = None
    process_error: float | None = None


@dataclass(frozen=True)
class SimulatedStock:
    """`tables` are a cohort method's inputs, with the truth as `comparison`."""

    tables: dict[str, Table]
    population: Population
    ssb: Floats
    fbar: Floats
    fbar_ages: tuple[int, int]


def simulate(seed: int, design: Design | None = None) -> SimulatedStock:
    """F = selection at age × effort of the year × catchability of the cohort, with M = 0.2.

    Effort rises, then falls. Catches follow Baranov's equation; they and the indices get lognormal
    noise. Recruitment is lognormal, and independent of the stock.
    """
    design = design or Design()
    random = np.random.default_rng(seed)
    years = np.arange(design.last_year - design.years, design.last_year) + 1
    ages = np.arange(design.ages) + 1
    truth = (_population if design.process_error is None else _random_walks)(random, design)
    weight = np.round(3 * (1 - np.exp(-0.25 * (ages + 0.5))) ** 3, 3)
    maturity = np.round(1 / (1 + np.exp(-1.8 * (ages - 3.5))), 2)
    catch = truth.numbers * caught_share(truth.fishing, truth.mortality)
    catch *= np.exp(design.catch_noise * random.standard_normal(catch.shape))
    first, last = 3, min(6, design.ages - 1)
    ssb = truth.numbers @ (weight * maturity)
    fbar = truth.fishing[:, first - 1 : last].mean(axis=1)
    tables = {
        "catch": _by_age(years, ages, catch, "thousands"),
        "catch_weight": _by_age(None, ages, weight, "kg"),
        "stock_weight": _by_age(None, ages, weight, "kg"),
        "maturity": _by_age(None, ages, maturity),
        "natural_mortality": _by_age(None, ages, truth.mortality[0]),
        "comparison": Table.of(
            {
                "year": years,
                "ssb": ssb,
                "recruits": truth.numbers[:, 0],
                "fbar": fbar,
                "source": ["Simulated truth"] * len(years),
            },
            {"ssb": "t", "recruits": "thousands"},
        ),
    }
    if design.surveys:
        tables["surveys"] = _surveys(random, design, years, ages, truth)
    return SimulatedStock(tables, truth, ssb, fbar, (first, last))


def _population(random: np.random.Generator, design: Design) -> Population:
    count = _YEARS_OF_BURN_IN + design.years
    time = (np.arange(count) - _YEARS_OF_BURN_IN).clip(0) / (design.years - 1)
    effort = np.interp(time, [0, 0.6, 1], [0.2, 0.65, random.uniform(0.2, 0.5)])
    if design.steady_effort is not None:
        effort[:] = design.steady_effort
    effort *= np.exp(0.1 * random.standard_normal(count))
    selection = 1 / (1 + np.exp(-1.6 * (np.arange(design.ages) - 1.7)))
    cohort = np.arange(count)[:, None] - np.arange(design.ages) + design.ages - 1
    factors = np.exp(design.cohort_effect * random.standard_normal(cohort.max() + 1))[cohort]
    if design.plus_group:
        factors[:, -1] = 1
    fishing = effort[:, None] * selection * factors
    recruits = _MEAN_RECRUITS * np.exp(design.recruit_spread * random.standard_normal(count))
    numbers = np.empty_like(fishing)
    numbers[0] = _MEAN_RECRUITS * np.exp(-2 * _MORTALITY * np.arange(design.ages))
    for year in range(1, count):
        survivors = numbers[year - 1] * np.exp(-fishing[year - 1] - _MORTALITY)
        numbers[year] = aged(survivors, recruits[year], design.plus_group)
    shown = slice(_YEARS_OF_BURN_IN, None)
    return Population(numbers[shown], fishing[shown], np.full_like(numbers[shown], _MORTALITY))


def _random_walks(random: np.random.Generator, design: Design) -> Population:
    """ln F steps by 0.12 a year, with a correlation of 0.85 between neighbouring ages.

    The last two ages share their F. Recruitment is a random walk too.
    """
    ages, places = np.arange(design.ages), np.arange(design.ages - 1)
    covariance = 0.12**2 * 0.85 ** np.abs(places[:, None] - places)
    steps = random.multivariate_normal(0 * places, covariance, design.years)
    selection = 1 / (1 + np.exp(-1.6 * (places - 1.7)))
    fishing = (0.4 * selection * np.exp(steps.cumsum(axis=0)))[:, np.minimum(ages, places[-1])]
    numbers = np.empty_like(fishing)
    numbers[0] = _MEAN_RECRUITS * np.exp(-2 * _MORTALITY * ages)
    spread = np.where(ages, design.process_error or 0, design.recruit_spread)
    for year in range(1, design.years):
        survivors = numbers[year - 1] * np.exp(-fishing[year - 1] - _MORTALITY)
        expected = aged(survivors, numbers[year - 1, 0], design.plus_group)
        numbers[year] = expected * np.exp(spread * random.standard_normal(design.ages))
    return Population(numbers, fishing, np.full_like(numbers, _MORTALITY))


def _surveys(
    random: np.random.Generator, design: Design, years: Ints, ages: Ints, truth: Population
) -> Table:
    true_ages = np.arange(design.ages - design.plus_group)
    rows = []
    for number in range(design.surveys):
        name, start, end, share, youngest, oldest = _SURVEYS[number % len(_SURVEYS)]
        name += f" {number // len(_SURVEYS) + 1}" if number >= len(_SURVEYS) else ""
        seen = truth.numbers * mean_survival(truth.fishing + truth.mortality, start, end)
        catchability = 0.002 * (number + 1) * np.minimum(ages / 3, 1)
        index = catchability * seen * np.exp(design.survey_noise * random.normal(size=seen.shape))
        index[:, (ages - 1 < youngest) | (ages - 1 > true_ages[oldest])] = np.nan
        for at in range(round((1 - share) * len(years)), len(years)):
            rows.append((name, years[at], start, end, *index[at]))
    headings = ("survey", "year", "start", "end", *map(str, ages))
    table = Table.of(dict(zip(headings, zip(*rows, strict=True), strict=True)))
    return Table(tuple(column for column in table.columns if not column.is_blank.all()))


def _by_age(years: Ints | None, ages: Ints, values: Floats, unit: str = "") -> Table:
    columns = {str(age): cells for age, cells in zip(ages, np.atleast_2d(values).T, strict=True)}
    dates = [None] if years is None else years
    return Table.of({"year": dates, **columns}, dict.fromkeys(columns, unit))
