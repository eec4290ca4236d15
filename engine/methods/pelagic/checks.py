"""What the data and the best fit say is wrong."""

from collections.abc import Iterator

import numpy as np

from engine.errors import InputError, Place, Problem
from engine.method import Inputs
from engine.methods.pelagic.data import SURVEY_TITLES
from engine.methods.pelagic.model import BIASED, Model
from engine.methods.pelagic.stocks import Stocks
from engine.result import Note
from engine.wording import amount, figure, percent, spans

# A catch is impossible if it needs a year class this many times the largest that the surveys allow.
_IMPOSSIBLE = 5
_NEGLIGIBLE_HARVEST = 0.005
_NEARLY_ALL = 0.9
_OUTLYING = 3.5
_FAR_FROM_PRIOR = 2.5
_UNITS = "Numbers times weights must give biomass: billions × grams is thousands of tonnes."


def refuse_impossible_catches(model: Model, inputs: Inputs) -> None:
    """The model would supply any catch by supposing that the surveys miss nearly every fish."""
    data, population = model.data, model.population
    most = _IMPOSSIBLE * _largest_year_class(model)
    problems: list[Problem] = []
    needs = {("catch", f"age_{age}", age): one for age, one in enumerate(population.needs.T)}
    needs["recruit_survey", "catch_before", 0] = population.needs_before_survey
    for (name, column, age), needed in needs.items():
        if (too_large := needed > most).any():
            cause = (
                "no stock that the surveys describe could have supplied this catch. It needs "
                f"{amount(needed.max(), data.number_unit)} recruits, and the surveys suggest "
                f"{figure(most / _IMPOSSIBLE)} in the best year. Check for a typing error, and "
                f"check the units. {_UNITS}"
            )
            positions = np.isin(inputs[name].years, data.years[too_large] + age)
            problems.append(inputs[name].problem(cause, positions, column))
    if problems:
        raise InputError(problems)


def _largest_year_class(model: Model) -> float:
    """As if the largest survey of adults were all of age 1, or from the largest of recruits."""
    data, settings = model.data, model.settings
    biomass = data.surveys["spawner"].value / settings["k_spawner_prior"][0]
    recruits = data.surveys["recruit"].value / settings["k_recruit_prior"][0]
    from_adults = biomass / data.weights[:, 0] * np.exp(settings["m_juvenile"])
    from_recruits = recruits * np.exp(settings["m_juvenile"] * data.recruit_time)
    return float(np.nanmax([from_adults, from_recruits]))


def fit_notes(best: Stocks) -> list[Note]:
    return [*_catch_notes(best), *_bias_notes(best), *_residual_notes(best)]


def _catch_notes(best: Stocks) -> Iterator[Note]:
    data = best.data
    if (harvest := best.harvest[0, data.first_survey :].max()) < _NEGLIGIBLE_HARVEST:
        text = (
            f"The catches never take more than {figure(100 * harvest, 2)}% of the fish, so this is "
            "in effect a fit with no fishing. If the stock is really fished, the catches are in "
            f"the wrong unit, and recruitment and capacity come out too low. {_UNITS}"
        )
        yield Note("warning", "catch-negligible", text, Place("catch", column="age_0"))
    taken = best.model.population.least / best.recruits[0]
    if (emptied := (taken > _NEARLY_ALL) & (np.arange(len(taken)) >= data.first_survey)).any():
        text = (
            f"The catches take over {percent(_NEARLY_ALL)} of the recruits of "
            f"{spans(data.years[emptied].tolist())}, so they, and not the surveys, set the size of "
            "those year classes. Check the catches of those recruits, at every age, for errors."
        )
        rows = tuple(row for row in data.catch_rows[emptied].tolist() if row >= 0)
        yield Note("warning", "catch-empties-year-class", text, Place("catch", rows))


def _bias_notes(best: Stocks) -> Iterator[Note]:
    for name, log_bias in zip(BIASED, best.at.log_bias[:, 0], strict=True):
        median, log_sd = best.model.settings[f"k_{name}_prior"]
        if best.data.has(name) and abs(log_bias - np.log(median)) > _FAR_FROM_PRIOR * log_sd:
            text = (
                f"{SURVEY_TITLES[name]}: the fit needs a bias of {figure(np.exp(log_bias))}, far "
                f"from the {figure(median, 2)} that its prior expects, so the size of the stock is "
                f"in doubt. Check the units, the mortalities and the prior. {_UNITS}"
            )
            yield Note("warning", "bias-far-from-prior", text, Place(setting=f"k_{name}_prior"))
    if not best.data.has("egg"):
        text = (
            "With no egg survey, the size of the stock rests mostly on the priors for the surveys' "
            "biases. Trends are better known than tonnes. Set those priors to what is known of "
            "your surveys."
        )
        yield Note("info", "scale-from-prior", text, Place(setting="k_spawner_prior"))


def _residual_notes(best: Stocks) -> Iterator[Note]:
    at, settings = best.at, best.model.settings
    for name, series in best.data.surveys.items():
        if (outlying := np.abs(best.scores(name)) > _OUTLYING).any():
            years = spans(best.data.years[series.seen][outlying].tolist())
            text = (
                f"{SURVEY_TITLES[name]}: the fit misses {years} by more than {_OUTLYING} times the "
                "expected error, which pulls on nearby years and makes the intervals too narrow. "
                "Check those values, their CVs and the catches of the same fish."
            )
            rows = tuple(series.rows[series.seen][outlying].tolist())
            yield Note("warning", "outlier", text, Place(series.table, rows, series.column))
    if (
        best.data.has("proportion")
        and at.variances["proportion"][0] <= settings["least_sigma_p"] ** 2
    ):
        text = (
            "The fit follows the proportions at age 1 as closely as it is allowed to, so they may "
            "count for too much against the surveys. If they are less exact than that, raise the "
            "setting “Least proportion error”."
        )
        yield Note("info", "proportions-fit-closely", text, Place(setting="least_sigma_p"))
