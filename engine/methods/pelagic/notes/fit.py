"""What the best fit and the posterior say is wrong."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Note
from engine.methods.pelagic.data.arrays import SURVEY_TITLES, Data
from engine.methods.pelagic.data.units import UNITS_RULE
from engine.methods.pelagic.model.equations import BIASED
from engine.methods.pelagic.model.stocks import Stocks
from engine.methods.pelagic.notes.catches import catch_notes
from engine.text.message import _
from engine.text.wording import amount, figure, sentences, spans

# All our choices. Chance alone gives 3.5 standard errors once in 2,000 values, and 2.5 once in 80.
_OUTLYING = 3.5
_FAR_FROM_PRIOR = 2.5
_FAR_FROM_MEDIAN = 1.3
_FEW_YEARS = 10
_NARROW_PRIOR = 0.15


def fit_notes(best: Stocks) -> list[Note]:
    return [
        *catch_notes(best),
        *_bias_notes(best),
        *_scale_notes(best),
        *_residual_notes(best),
        *_coverage_notes(best.data),
    ]


def far_apart(mode: float, median: float) -> bool:
    return max(mode / median, median / mode) > _FAR_FROM_MEDIAN


def median_notes(best: Stocks, median: float) -> Iterator[Note]:
    """`median` is the posterior's, of the last year's biomass."""
    if far_apart(mode := float(best.biomass[0, -1]), median):
        text = sentences(
            _(
                "The best fit puts the latest biomass at {mode} and the posterior median at "
                "{median}, so the data say little about its size. Intervals and risks come from "
                "the posterior.",
                mode=figure(mode),
                median=amount(median, best.data.biomass_unit),
            ),
            _("If the best fit is nearer the truth, the risks are too low.")
            if mode < median
            else "",
            _("Add surveys if you can, or narrow the priors for the surveys' biases."),
        )
        yield Note("warning", "best-fit-far-from-median", text, Place(chart="biomass"))


def _bias_notes(best: Stocks) -> Iterator[Note]:
    for name, log_bias in zip(BIASED, best.at.log_bias[:, 0], strict=True):
        if not best.data.has(name):
            continue
        median, log_sd = best.model.settings[f"k_{name}_prior"]
        # An estimated variance can swallow a wrong unit, and leave it in the residuals.
        needed = log_bias + best.at.residuals[name].mean()
        if abs(needed - np.log(median)) > _FAR_FROM_PRIOR * log_sd:
            text = sentences(
                _(
                    "{survey}: the fit needs a bias of {needed}, far from the {median} that its "
                    "prior expects, so the size of the stock is in doubt. Check the units, the "
                    "mortalities and the prior.",
                    survey=SURVEY_TITLES[name],
                    needed=figure(np.exp(needed)),
                    median=figure(median, 2),
                ),
                UNITS_RULE,
            )
            yield Note("warning", "bias-far-from-prior", text, Place(setting=f"k_{name}_prior"))


def _residual_notes(best: Stocks) -> Iterator[Note]:
    for name, series in best.data.surveys.items():
        if (outlying := np.abs(best.scores(name)) > _OUTLYING).any():
            years = spans(best.data.years[series.seen][outlying].tolist())
            text = _(
                "{survey}: the fit misses {years} by more than {outlying} times the expected "
                "error, which distorts nearby years and makes the intervals too narrow. Check "
                "those values, their CVs and the catches of the same fish.",
                survey=SURVEY_TITLES[name],
                years=years,
                outlying=_OUTLYING,
            )
            rows = tuple(series.rows[series.seen][outlying].tolist())
            yield Note("warning", "outlier", text, Place(series.table, rows, series.column))
    if best.model.is_at_least_sigma_p(best.at):
        text = _(
            "The best fit follows the proportions at age 1 as closely as it is allowed to, so "
            "they may count for too much against the surveys. If they are less exact than that, "
            "raise the setting “Least proportion error”."
        )
        yield Note("info", "proportions-fit-closely", text, Place(setting="least_sigma_p"))


def _scale_notes(best: Stocks) -> Iterator[Note]:
    """Catches are taken as given, so those that track the stock draw the posterior upwards."""
    if best.data.has("egg"):
        return
    place = Place(setting="k_spawner_prior")
    if best.model.settings[place.setting][1] <= _NARROW_PRIOR:
        text = _("With no egg survey, the stock's size rests on your prior for the spawner survey.")
        yield Note("info", "scale-from-prior", text, place)
    else:
        text = _(
            "With no egg survey, nothing measures the stock in tonnes. If catches have risen and "
            "fallen with the stock, its size and interval can be twice too high, and the risks "
            "far too low. Trends are better known. Before you set a catch, narrow the prior for "
            "the spawner survey to what is known of its bias."
        )
        yield Note("serious", "scale-from-prior", text, place)


def _coverage_notes(data: Data) -> Iterator[Note]:
    if (count := len(data.survey_years)) < _FEW_YEARS:
        text = _(
            "The surveys span only {count} years, too few to show how poor recruitment can be or "
            "for how long. Carrying capacity and the risks are rough, and may be too optimistic. "
            "Add earlier years if you can, and look only a few years ahead.",
            count=count,
        )
        yield Note("warning", "few-years", text, Place("spawner_survey"))
    surveyed = np.any([data.surveys[name].seen for name in ("spawner", "egg", "recruit")], axis=0)
    if len(after := data.years[data.years > data.years[surveyed][-1]]):
        text = _(
            "There is no survey for {years}, so the latest biomass rests on assumed recruitment. "
            "A short-lived stock can change greatly in a year. Add the latest surveys before you "
            "set a catch.",
            years=spans(after.tolist()),
        )
        yield Note("warning", "no-recent-survey", text, Place("spawner_survey"))
