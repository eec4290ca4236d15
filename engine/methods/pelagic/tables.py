"""The tables of the best fit."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import ResultColumn, ResultTable
from engine.methods.common.yearly import interval_columns
from engine.methods.pelagic.data.arrays import SURVEY_TITLES
from engine.methods.pelagic.model.stocks import Stocks
from engine.numerics.draws import interval
from engine.text.message import _


def fit_tables(best: Stocks, draws: Stocks | None) -> tuple[ResultTable, ...]:
    return _years(best, draws), _abundance(best), _survey_fits(best), _objective(best)


def _years(best: Stocks, draws: Stocks | None) -> ResultTable:
    data = best.data
    surveyed = np.where(np.arange(len(data.years)) >= data.first_survey, 1.0, np.nan)

    def columns(name: str, label: str, unit: str, mask: Floats | float) -> Iterator[ResultColumn]:
        yield ResultColumn.of(name, label, getattr(best, name)[0] * mask, unit)
        if draws:
            low, median, high = interval(getattr(draws, name)) * mask
            yield ResultColumn.of(f"{name}_median", _("{label}, median", label=label), median)
            yield from interval_columns(name, label, unit, low, high)

    return ResultTable(
        "years",
        _("The stock by year"),
        (
            ResultColumn.years(data.years),
            *columns("biomass", _("Biomass"), data.biomass_unit, surveyed),
            *columns("recruits", _("Recruits"), data.number_unit, 1.0),
            ResultColumn.of("deviation", _("Recruitment deviation"), best.deviations[0]),
            ResultColumn.of("catch", _("Catch"), data.landings, data.biomass_unit),
            ResultColumn.of("harvest_rate", _("Harvest rate"), best.harvest[0] * surveyed),
        ),
        _(
            "Figures are the best fit's, beside the posterior's median and interval where there "
            "is one. Recruits are counted as the fishing year opens, and adult biomass as it "
            "ends. Before the first survey the model stock is still building up, so no biomass is "
            "given, and the recruits are poorly known."
        ),
    )


def _abundance(best: Stocks) -> ResultTable:
    data = best.data
    adults = best.model.population.adults(best.surplus[0])[data.first_survey :]
    return ResultTable(
        "abundance",
        _("Adults at age"),
        (
            ResultColumn.years(data.survey_years),
            *(
                ResultColumn.of(
                    str(age),
                    _("Age {age}{value}", age=age, value="+" * (age == data.plus_group)),
                    numbers,
                    data.number_unit,
                )
                for age, numbers in enumerate(adults.T, 1)
            ),
        ),
        _("Numbers at spawning, in the best fit."),
    )


def _survey_fits(best: Stocks) -> ResultTable:
    surveys = best.data.surveys
    names = [name for name, series in surveys.items() for __ in range(series.seen.sum())]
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
        _("Fit to the surveys"),
        (
            ResultColumn.of(
                "survey", _("Survey"), names, display=map(SURVEY_TITLES.__getitem__, names)
            ),
            ResultColumn.years(years),
            ResultColumn.of("observed", _("Observed"), observed),
            ResultColumn.of("predicted", _("Best fit"), expected),
            ResultColumn.of("residual", _("Residual"), residuals),
            ResultColumn.of("standardised", _("Standardised residual"), scores),
        ),
        _("Residuals are differences of logarithms, or of log odds for the proportions."),
    )


def _objective(best: Stocks) -> ResultTable:
    labels = {name: title for name, title in SURVEY_TITLES.items() if best.data.has(name)}
    labels |= {"recruitment": _("Recruitment deviations"), "priors": _("Other priors")}
    values = [float(best.at.terms[name][0]) for name in labels]
    counts = [len(best.at.residuals[name]) for name in labels if name in SURVEY_TITLES]
    return ResultTable(
        "likelihood",
        _("Likelihood components"),
        (
            ResultColumn.of(
                "name", _("Component"), [*labels, "total"], display=[*labels.values(), _("Total")]
            ),
            ResultColumn.of("value", _("Negative log density"), [*values, sum(values)]),
            ResultColumn(
                ResultColumn.of("count", "", [*counts, None, None, sum(counts)]).cells,
                _("Observations"),
                whole=True,
            ),
        ),
        _("The parts of the objective at the best fit. Lower is better."),
    )
