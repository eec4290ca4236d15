"""The tables of the best fit."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import ResultColumn, ResultTable
from engine.methods.common.yearly import interval_columns
from engine.methods.pelagic.data.arrays import SURVEY_TITLES
from engine.methods.pelagic.model.stocks import Stocks
from engine.numerics.draws import interval


def fit_tables(best: Stocks, draws: Stocks | None) -> tuple[ResultTable, ...]:
    return _years(best, draws), _abundance(best), _survey_fits(best), _objective(best)


def _years(best: Stocks, draws: Stocks | None) -> ResultTable:
    data = best.data
    surveyed = np.where(np.arange(len(data.years)) >= data.first_survey, 1.0, np.nan)

    def columns(name: str, label: str, unit: str, mask: Floats | float) -> Iterator[ResultColumn]:
        yield ResultColumn.of(name, label, getattr(best, name)[0] * mask, unit)
        if draws:
            low, median, high = interval(getattr(draws, name)) * mask
            yield ResultColumn.of(f"{name}_median", f"{label}, median", median)
            yield from interval_columns(name, label, unit, low, high)

    return ResultTable(
        "years",
        "The stock by year",
        (
            ResultColumn.years(data.years),
            *columns("biomass", "Biomass", data.biomass_unit, surveyed),
            *columns("recruits", "Recruits", data.number_unit, 1.0),
            ResultColumn.of("deviation", "Recruitment deviation", best.deviations[0]),
            ResultColumn.of("catch", "Catch", data.landings, data.biomass_unit),
            ResultColumn.of("harvest_rate", "Harvest rate", best.harvest[0] * surveyed),
        ),
        "Figures are the best fit's, beside the posterior's median and interval where there is one. Recruits are counted as the fishing year opens, and adult biomass as it ends. Before the first survey the model stock is still building up, so no biomass is given, and the recruits are poorly known.",
    )


def _abundance(best: Stocks) -> ResultTable:
    data = best.data
    adults = best.model.population.adults(best.surplus[0])[data.first_survey :]
    return ResultTable(
        "abundance",
        "Adults at age",
        (
            ResultColumn.years(data.survey_years),
            *(
                ResultColumn.of(
                    str(age),
                    f"Age {age}{'+' * (age == data.plus_group)}",
                    numbers,
                    data.number_unit,
                )
                for age, numbers in enumerate(adults.T, 1)
            ),
        ),
        "Numbers at spawning, in the best fit.",
    )


def _survey_fits(best: Stocks) -> ResultTable:
    surveys = best.data.surveys
    names = [name for name, series in surveys.items() for _ in range(series.seen.sum())]
    parts = [
        (
            best.data.years[series.seen],
            series.value[series.seen],
            best.expected(name)[0, series.seen],
            best.at.residuals[name][:, 0],
            best.scores(name),
        )
        for name, series in surveys.items()
    ]
    years, observed, expected, residuals, scores = map(np.concatenate, zip(*parts, strict=True))
    return ResultTable(
        "survey_fits",
        "Fit to the surveys",
        (
            ResultColumn.of(
                "survey", "Survey", names, display=map(SURVEY_TITLES.__getitem__, names)
            ),
            ResultColumn.years(years),
            ResultColumn.of("observed", "Observed", observed),
            ResultColumn.of("predicted", "Best fit", expected),
            ResultColumn.of("residual", "Residual", residuals),
            ResultColumn.of("standardised", "Standardised residual", scores),
        ),
        "Residuals are differences of logarithms, or of log odds for the proportions.",
    )


def _objective(best: Stocks) -> ResultTable:
    labels = {name: title for name, title in SURVEY_TITLES.items() if best.data.has(name)}
    labels |= {"recruitment": "Recruitment deviations", "priors": "Other priors"}
    values = [float(best.at.terms[name][0]) for name in labels]
    counts = [len(best.at.residuals[name]) for name in labels if name in SURVEY_TITLES]
    return ResultTable(
        "likelihood",
        "Likelihood components",
        (
            ResultColumn.of(
                "name", "Component", [*labels, "total"], display=[*labels.values(), "Total"]
            ),
            ResultColumn.of("value", "Negative log density", [*values, sum(values)]),
            ResultColumn(
                ResultColumn.of("count", "", [*counts, None, None, sum(counts)]).cells,
                "Observations",
                whole=True,
            ),
        ),
        "The parts of the objective at the best fit. Lower is better.",
    )
