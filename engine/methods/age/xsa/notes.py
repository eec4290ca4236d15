"""What the user should know about an XSA fit."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Level, Note
from engine.core.stock import Trajectory
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Population
from engine.methods.age.xsa.fit.iteration import ADVICE, Solution
from engine.methods.age.xsa.fit.sources import Sources
from engine.methods.age.xsa.model.tuning import FEWEST_FOR_POWER, FEWEST_VALUES, LEAST_POWER
from engine.methods.age.xsa.settings import Options
from engine.text.message import _, plural
from engine.text.wording import (
    figure,
    in_full,
    joined,
    listed,
    percent,
    sentences,
    spans,
)

# All our choices, with no published rule behind them. A pair is for a warning and a serious note.
# An F of 3 takes 95% of the fish, and a clear trend is of 3 standard errors. docs/validation.md
# says how often simulated stocks get a warning.
_MUCH_SHRINKAGE, _MOSTLY_SHRINKAGE = 0.25, 0.6
_LARGE_RATIO, _VAST_RATIO = 1.2, 2.0
_WIDE_INTERVAL = 2.0
_IMPLAUSIBLE_F = 3.0
_LIGHT_FISHING = 0.2
_FEWEST_YEARS_FOR_A_TREND = 8
_CLEAR_TREND, _LARGE_TREND = 3.0, 0.35
_LARGE_MISFIT = 0.25
_SETTLING_F = 1.0


def shrinkage_weight(data: CohortData, population: Population, sources: Sources) -> float:
    """Shrinkage's share of the weight, averaged over the last year's ages by their spawners."""
    spawners = (population.numbers * data.stock_weight * data.maturity)[-1, : data.true_ages]
    return float(np.average(sources.shrinkage_share, weights=spawners + 1e-100))


def notes(
    data: CohortData, solution: Solution, population: Population, weight: float, ratio: float
) -> list[Note]:
    """`weight` is that of shrinkage, and `ratio` is what weak shrinkage would do to the stock."""
    return [
        *_convergence(solution),
        *_shrinkage(weight, ratio),
        *_unsurveyed(solution),
        *_unused_surveys(data, solution),
        *_gaps_in_catch(solution),
        *_fishing(data, population),
        *_catchability(solution),
        *_level_catchability(solution),
        *_trends(solution),
    ]


def weakly_determined(biomass: Trajectory) -> Iterator[Note]:
    if biomass.low is None or biomass.high is None:
        return
    if (width := biomass.high[-1] / biomass.low[-1]) > _WIDE_INTERVAL:
        text = _(
            "The data say little about the latest stock: the top of its interval is {width} times "
            "the bottom. With few ages or years, or noisy surveys, XSA also tends to overestimate "
            "it. Compare a lower “Shrinkage error”, and Separable VPA.",
            width=figure(width, 2),
        )
        level: Level = "serious" if width > _WIDE_INTERVAL**2 else "warning"
        yield Note(level, "weakly-determined", text, Place(chart="ssb"))


def _convergence(solution: Solution) -> Iterator[Note]:
    if not solution.converged:
        text = sentences(
            _(
                "XSA had not converged after {rounds:,} rounds, so these figures are not a "
                "solution and must not be used.",
                rounds=solution.rounds,
            ),
            ADVICE,
        )
        yield Note("serious", "not-converged", text, Place(setting="plateau_age"))


def _shrinkage(weight: float, ratio: float) -> Iterator[Note]:
    moves = abs(np.log(ratio))
    if weight > _MUCH_SHRINKAGE or moves > np.log(_LARGE_RATIO):
        is_serious = weight > _MOSTLY_SHRINKAGE or moves > np.log(_VAST_RATIO)
        level: Level = "serious" if is_serious else "warning"
        text = _(
            "Shrinkage has {weight} of the weight in the latest stock.", weight=percent(weight)
        )
        if moves > np.log(_LARGE_RATIO):
            text = sentences(
                text,
                _(
                    "With a “Shrinkage error” of {shrinkage_se}, that stock is {ratio} times as "
                    "large.",
                    shrinkage_se=in_full(Options.shrinkage_se),
                    ratio=figure(ratio, 2),
                ),
            )
        text = sentences(
            text,
            _(
                "Shrinkage assumes that F is as in earlier years and at younger ages. Where F is "
                "lower, the stock is underestimated. Where it is higher, the stock is "
                "overestimated."
            ),
        )
        yield Note(level, "shrinkage-matters", text, Place(chart="survivor_weights"))


def _unsurveyed(solution: Solution) -> Iterator[Note]:
    model = solution.model
    data = model.data
    if (last := data.years[model.tuning.year.max()]) < data.years[-1]:
        text = _(
            "No survey has a value after {last}, so the years since then rest on older values and "
            "on shrinkage.",
            last=last,
        )
        yield Note("warning", "surveys-end-early", text, Place("surveys"))
    latest = model.cohorts.cells[-1] // data.true_ages
    unseen = ~np.isin(latest, model.tuning.cohort)
    guessed = model.population_shrinkage.is_only_source[latest]
    for ages, code, basis in (
        (
            unseen & ~guessed,
            "ages-without-survey",
            _("Their numbers are little more than a guess, from their catch and an assumed F."),
        ),
        (
            guessed,
            "ages-without-data",
            _("They have no catch either, so their numbers are only the mean of earlier years."),
        ),
    ):
        if ages.any():
            text = sentences(
                _(
                    "No survey has seen the fish of age {ages} in {last_year}.",
                    ages=spans(data.ages[: data.true_ages][ages]),
                    last_year=data.years[-1],
                ),
                basis,
            )
            yield Note("warning", code, text, Place(chart="survivor_weights"))


def _unused_surveys(data: CohortData, solution: Solution) -> Iterator[Note]:
    model = solution.model
    if names := [survey.name for survey in data.surveys if survey.kind != "numbers"]:
        text = _(
            "XSA tunes only to indices by age, so it does not use {names}.", names=listed(names)
        )
        yield Note("warning", "biomass-index-unused", text, Place("surveys"))
    short = [
        _(
            "{survey} at age {ages}",
            survey=survey.name,
            ages=spans(data.ages[: data.true_ages][ages]),
        )
        for survey, ages in zip(model.data.surveys, model.tuning.too_short, strict=True)
        if ages.any()
    ]
    if short:
        series = joined("; ", short)
        text = (
            _(
                "These are not used, since they have too few years within the taper (at least "
                "{fewest_values} are needed): {series}.",
                fewest_values=FEWEST_VALUES,
                series=series,
            )
            if model.options.taper_years
            else _(
                "These are not used, since they have too few years (at least {fewest_values} are "
                "needed): {series}.",
                fewest_values=FEWEST_VALUES,
                series=series,
            )
        )
        yield Note("info", "series-too-short", text, Place("surveys"))


def _gaps_in_catch(solution: Solution) -> Iterator[Note]:
    data = solution.model.data
    unknown = np.isnan(data.catch)
    if unknown.any():
        years = unknown.any(axis=1)
        text = plural(
            "The catch is not known in {count:,} cell of {years}. F there is interpolated between "
            "the nearest years with a catch, which affects the cohorts then alive. Enter 0 if "
            "nothing was caught.",
            "The catch is not known in {count:,} cells of {years}. F there is interpolated "
            "between the nearest years with a catch, which affects the cohorts then alive. Enter "
            "0 if nothing was caught.",
            int(unknown.sum()),
            years=spans(data.years[years]),
        )
        place = Place("catch", tuple(data.catch_rows[years].tolist()))
        yield Note("warning", "missing-catches", text, place)
    if (none := data.catch[:, data.true_ages - 1] == 0).any():
        text = _(
            "No fish of age {ages} were caught in {years}. XSA starts from that age, so the old "
            "ages and the plus group are unreliable. Pool the old ages into a younger plus group.",
            ages=data.ages[data.true_ages - 1],
            years=spans(data.years[none], most=4),
        )
        yield Note("warning", "no-catch-at-oldest-age", text, Place(setting="plus_group"))


def _fishing(data: CohortData, population: Population) -> Iterator[Note]:
    year, age = np.nonzero(population.fishing[:, : data.true_ages] > _IMPLAUSIBLE_F)
    if len(year):
        text = _(
            "F is above {implausible_f:.0f}, which means that nearly every fish was caught, at "
            "age {ages} in {years}. Check those catches, and the surveys of those cohorts.",
            implausible_f=_IMPLAUSIBLE_F,
            ages=spans(data.ages[age]),
            years=spans(data.years[year], most=4),
        )
        yield Note("warning", "very-high-f", text, Place(chart="fishing_at_age"))
    recent = slice(-10, None), data.fbar_columns
    fishing, mortality = population.fishing[recent].mean(), data.mortality[recent].mean()
    if fishing < _LIGHT_FISHING * mortality:
        text = _(
            "Recent F, at {fishing}, is small beside natural mortality. The catches then say "
            "little about the size of the stock, which may be far smaller than shown.",
            fishing=figure(fishing, 2),
        )
        yield Note("serious", "light-fishing", text, Place(chart="fbar"))


def _catchability(solution: Solution) -> Iterator[Note]:
    data, options, tuning = solution.model.data, solution.model.options, solution.model.tuning
    oldest = data.ages[data.true_ages - 1]
    if options.plateau(data) >= oldest and (tuning.series_age == data.true_ages - 1).any():
        text = _(
            "Catchability is free up to the oldest true age, {oldest}, so only shrinkage sets the "
            "scale of the stock. It is usual to hold it level from a younger age.",
            oldest=oldest,
        )
        yield Note("warning", "no-plateau", text, Place(setting="plateau_age"))
    flat = tuning.has_power & (solution.last_round.calibration.power <= LEAST_POWER)
    for code, series in (
        ("power-not-fitted", tuning.wants_power & ~tuning.has_power),
        ("power-flat", flat),
    ):
        if series.any():
            pairs = zip(tuning.series_survey[series], tuning.series_age[series], strict=True)
            names = listed(
                _("{survey} at age {ages}", survey=data.surveys[one].name, ages=data.ages[at])
                for one, at in pairs
            )
            text = (
                _(
                    "The values of {names} do not rise with the numbers of fish. Their power is "
                    "held at {least_power}, which leaves them little weight.",
                    names=names,
                    least_power=LEAST_POWER,
                )
                if code == "power-flat"
                else _(
                    "The values of {names} have too few years for a power model (at least "
                    "{fewest_for_power} are needed), and are taken as proportional to the numbers.",
                    names=names,
                    fewest_for_power=FEWEST_FOR_POWER,
                )
            )
            yield Note("info", code, text, Place(setting="power_below_age"))
    if options.population_shrinkage and options.power_below_age <= data.ages[0]:
        text = _("“Shrink young ages” has no effect, since no age has a power model.")
        yield Note("info", "no-young-ages", text, Place(setting="power_below_age"))


def _level_catchability(solution: Solution) -> Iterator[Note]:
    """Only ages that borrow their catchability can have a mean residual other than zero."""
    data, tuning = solution.model.data, solution.model.tuning
    residual, weights = solution.last_round.calibration.residual, tuning.taper
    borrows = data.ages[tuning.age] > solution.model.options.plateau(data)
    if borrows.sum() < _FEWEST_YEARS_FOR_A_TREND:
        return
    mean = np.average(residual[borrows], weights=weights[borrows])
    error = residual[borrows].std(ddof=1) / np.sqrt(weights[borrows].sum())
    if abs(mean) > max(_CLEAR_TREND * error, _LARGE_MISFIT):
        misfit, age = percent(abs(np.expm1(mean))), solution.model.options.plateau(data)
        text = sentences(
            _(
                "The surveys find {misfit} more fish older than {age} than level catchability "
                "implies.",
                misfit=misfit,
                age=age,
            )
            if mean > 0
            else _(
                "The surveys find {misfit} fewer fish older than {age} than level catchability "
                "implies.",
                misfit=misfit,
                age=age,
            ),
            _("The size of the stock depends on that age: see “Effect of the settings”."),
        )
        yield Note("warning", "catchability-not-level", text, Place(setting="plateau_age"))


def _trends(solution: Solution) -> Iterator[Note]:
    """Regresses each survey's yearly mean residual on the year.

    In the latest years XSA takes a drift for a change in the stock, which hides it. So if there are
    enough, only values are used whose cohorts have since been mostly caught.
    """
    data, tuning = solution.model.data, solution.model.tuning
    residual = solution.last_round.calibration.residual
    is_settled = solution.model.follow(solution.state).summed_fishing[tuning.cell] > _SETTLING_F
    drifts = []
    for at, survey in enumerate(data.surveys):
        own = every = tuning.survey == at
        if len(np.unique(tuning.year[own & is_settled])) >= _FEWEST_YEARS_FOR_A_TREND:
            own = own & is_settled
        years, position = np.unique(tuning.year[own], return_inverse=True)
        if len(years) < _FEWEST_YEARS_FOR_A_TREND:
            continue
        means = np.bincount(position, residual[own]) / np.bincount(position)
        time = years - years.mean()
        slope = time @ means / (time @ time)
        error = np.std(means - slope * time, ddof=2) / np.sqrt(time @ time)
        change = slope * np.ptp(tuning.year[every])
        if abs(slope) > _CLEAR_TREND * error and abs(change) > _LARGE_TREND:
            share = percent(abs(np.expm1(change)))
            drifts.append(
                _("{survey} rises by {share}", survey=survey.name, share=share)
                if change > 0
                else _("{survey} falls by {share}", survey=survey.name, share=share)
            )
    if drifts:
        text = _(
            "Catchability drifts over the years, though XSA takes it as steady: {drifts}. This "
            "biases the latest years. Try a taper, or split the survey where its gear changed.",
            drifts=listed(drifts),
        )
        yield Note("warning", "catchability-trend", text, Place(chart="survey_residuals_by_year"))
