"""The state-space age model's warnings, and what to change when it finds no solution."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Level, Note
from engine.core.settings import Settings
from engine.methods.age.state_space import settings as own
from engine.methods.age.state_space.data.fleets import FleetData
from engine.methods.age.state_space.fit.findings import Findings
from engine.methods.age.state_space.model.parameters import LEAST_ERROR, Parameter
from engine.methods.age.state_space.tables import described, where
from engine.text.message import _, plural
from engine.text.wording import figure, joined, listed, named_ages, percent, sentences, spans

# The thresholds are our choices.
# With this error of its log, a catchability or a multiplier is unknown by a factor of 25.
_VAGUE = 1.0
# Dropping more zeros than this share of a fleet's values makes poor year classes look better.
_MANY_ZEROS = 0.1
_CATCH_MISFIT, _RECENT_YEARS = 1.5, 3
# A standard normal value passes this once in 150,000.
_OUTLIER = 4.5
# A correlation is told of if it is this strong, and this many standard errors from zero.
_CORRELATED, _CLEARLY = 0.3, 3.0
_YEARS_WITHOUT_SURVEY = 3
_MOST_NAMED = 4
_LABELS = {setting.name: setting.label for setting in own.SETTINGS}


def notes(found: Findings, settings: Settings) -> Iterator[Note]:
    if (names := settings[own.NOT_FOLLOWED.name]) != own.NONE:
        yield differences_note(names)
    yield from _of_the_years(found.data)
    yield from _of_the_catch(found.data)
    yield from _many_zeros(found.data)
    yield from _collapsed(found)
    yield from _vague(found)
    yield from _outliers(found)
    yield from _catch_misfit(found)
    yield from _scaled_lately(found)
    yield from _correlated(found)


def differences_note(names: tuple[str, ...]) -> Note:
    text = _(
        "SAM's settings ask for what Leadline cannot do: {names}. The nearest model is fitted, so "
        "its answer will differ from SAM's. If you accept that, set “{setting}” to “None”.",
        names=listed(names, most=30),
        setting=own.NOT_FOLLOWED.label,
    )
    return Note("serious", "configuration-differs", text, Place(setting=own.NOT_FOLLOWED.name))


def why_no_states(data: FleetData) -> str:
    if unseen := _unseen_at_first(data):
        return _(
            "The model found no solution. The fish of {ages} in {year} are never seen in a catch "
            "or a survey, so their numbers are not known. Choose a younger plus group, or a later "
            "first year.",
            ages=named_ages(unseen),
            year=data.cohort.years[0],
        )
    return _(
        "The model found no stock that could have given these catches and surveys. Look for a "
        "mistyped number or unit, then try a younger plus group or fewer groups of ages."
    )


def why_unconverged(data: FleetData, worst: Parameter) -> str:
    return sentences(
        _(
            "The search for the best fit did not converge. The parameter that was furthest from "
            "settling is {parameter}.",
            parameter=described(data, worst),
        ),
        _(
            "Try fewer groups or a simpler choice under “{setting}”, or leave out the survey that "
            "has the fewest years.",
            setting=_LABELS[worst.kind],
        ),
    )


def _unseen_at_first(data: FleetData) -> list[int]:
    """The ages of the first year whose fish have no value of their own in any fleet."""
    ages, seen = data.cohort.ages, set()
    for fleet in data.fleets:
        year, place = np.nonzero(np.isfinite(fleet.values) & fleet.is_by_age)
        is_own = (fleet.ages[place] < ages[-1]) | (year == 0) | (not data.cohort.plus_group)
        seen |= set((fleet.ages[place] - year)[is_own].tolist())
    return [age for age in ages[1:].tolist() if age not in seen]


def _of_the_years(data: FleetData) -> Iterator[Note]:
    cohort = data.cohort
    if cohort.years_ahead:
        text = _(
            "The surveys run to {year} and the catch to {last}. So the stock is estimated for "
            "{year} too, but F after {last} is little more than that of {last}.",
            year=cohort.years[-1],
            last=cohort.last_catch_year,
        )
        yield Note("info", "surveys-ahead", text, Place(chart="fbar"))
    is_surveyed = np.any([np.isfinite(one.values).any(axis=1) for one in data.surveys], axis=0)
    if (last := cohort.years[is_surveyed][-1]) <= cohort.years[-1] - _YEARS_WITHOUT_SURVEY:
        text = _(
            "The last survey in use is from {last}. The stock after that rests on the catches "
            "alone, and on F having stayed as it was. Add a recent survey.",
            last=last,
        )
        yield Note("serious", "no-recent-index", text, Place("surveys"))


def _of_the_catch(data: FleetData) -> Iterator[Note]:
    cohort, fleet = data.cohort, data.fleets[0]
    is_closed = (cohort.catch == 0).any(axis=1) & ~(cohort.catch > 0).any(axis=1)
    if is_closed.any():
        is_recent = cohort.years[is_closed][-1] > cohort.last_catch_year - _RECENT_YEARS
        level: Level = "serious" if is_recent else "warning"
        text = _(
            "Nothing was caught in {years}. The model takes a zero as not known, so it lets the "
            "fishing go on there. If the fishery was closed, enter the small catches that were "
            "taken, or use XSA.",
            years=spans(cohort.years[is_closed]),
        )
        rows = tuple(cohort.catch_rows[is_closed].tolist())
        yield Note(level, "closure-not-followed", text, Place("catch", rows))
    if ignored := sorted(set(cohort.ages[(cohort.catch > 0).any(axis=0)]) - set(fleet.ages)):
        text = _(
            "The catches at {ages} are not used, because those fish are set as not fished.",
            ages=named_ages(ignored),
        )
        yield Note("warning", "catch-ignored", text, Place(setting=own.F_STATES.name))


def _many_zeros(data: FleetData) -> Iterator[Note]:
    cohort, fleet = data.cohort, data.fleets[0]
    if zeros := int((cohort.catch[:, fleet.ages - cohort.ages[0]] == 0).sum()):
        text = plural(
            "The catch has {count:,} zero, which is taken as not known.",
            "The catch has {count:,} zeros, which are taken as not known.",
            zeros,
        )
        if zeros <= _MANY_ZEROS * fleet.counts.sum():
            yield Note("info", "catch-zeros", text, Place("catch"))
        else:
            advice = _(
                "With so many, poor year classes look better than they were. Choose a younger "
                "plus group, or an older first age."
            )
            yield Note(
                "warning", "many-zeros", sentences(text, advice), Place(setting="plus_group")
            )


def _collapsed(found: Findings) -> Iterator[Note]:
    """A survey that is taken as exact decides the answer by itself, so that is serious."""
    floored = [found.model.parameters.all[place] for place in np.flatnonzero(found.at_floor)]
    for one in floored:
        is_observed = one.kind == "observation_errors"
        is_survey = is_observed and any(name != own.CATCH for name, __ in one.cells)
        level: Level = "serious" if is_survey else "warning"
        if is_observed:
            meaning = _(
                "The model takes these values as exact, so the intervals are too narrow. Group "
                "them with other values under “{setting}”, and check that they are measurements "
                "and not another model's results.",
                setting=_LABELS[one.kind],
            )
        else:
            meaning = _(
                "The model then has no such error, and its intervals may be too narrow. If these "
                "ages have a group of their own under “{setting}”, join it to another.",
                setting=_LABELS[one.kind],
            )
        text = _(
            "{parameter} falls towards zero, and is held at {floor}.",
            parameter=described(found.data, one),
            floor=figure(LEAST_ERROR, 1),
        )
        yield Note(level, "variance-at-floor", sentences(text, meaning), Place(setting=one.kind))


def _vague(found: Findings) -> Iterator[Note]:
    parameters = found.model.parameters
    is_vague = parameters.of_kind("catch_scales", "catchability") & (
        ~found.free | (found.uncertainty.parameter_errors > _VAGUE)
    )
    # With a power, q is the index of a stock of one fish, which is always poorly known.
    is_vague[parameters.catchability[(parameters.power >= 0) & (parameters.catchability >= 0)]] = (
        False
    )
    if vague := [parameters.all[place] for place in np.flatnonzero(is_vague)]:
        text = _(
            "The data hardly determine {parameters}. So the size of the stock may be far off. Put "
            "more ages in one group under “{setting}”.",
            parameters=listed((described(found.data, one) for one in vague), _MOST_NAMED),
            setting=_LABELS[vague[0].kind],
        )
        yield Note("serious", "weakly-determined", text, Place(setting=vague[0].kind))


def _outliers(found: Findings) -> Iterator[Note]:
    data = found.data
    for fleet, residuals in zip(data.fleets, found.one_step_ahead, strict=True):
        sizes = np.nan_to_num(np.abs(residuals))
        if sizes.max() > _OUTLIER:
            year, age = np.unravel_index(sizes.argmax(), sizes.shape)
            text = _(
                "{cell}: the value is {errors} standard errors from what the data before it "
                "predict. Check that it is typed correctly.",
                cell=joined(", ", (where(data, [fleet.cells[age]]), str(data.cohort.years[year]))),
                errors=figure(sizes.max(), 2),
            )
            column = str(fleet.ages[age]) if fleet.is_by_age else ""
            yield Note(
                "warning", "outliers", text, Place(fleet.table, (int(fleet.rows[year]),), column)
            )


def _catch_misfit(found: Findings) -> Iterator[Note]:
    count = len(found.catch.years)
    reported, fitted = (one[count - _RECENT_YEARS : count].sum() for one in found.catch_as_reported)
    if reported and not 1 / _CATCH_MISFIT < fitted / reported < _CATCH_MISFIT:
        text = _(
            "In the last {count} years, the fitted catch is {share} of the reported one. The "
            "model trusts the surveys more than the catches, so its F and its advice are not on "
            "the scale of the reported catch. Check the catches and the natural mortality.",
            count=_RECENT_YEARS,
            share=percent(fitted / reported),
        )
        yield Note("serious", "catch-misfit", text, Place(chart="catch"))


def _scaled_lately(found: Findings) -> Iterator[Note]:
    """A quota is enforced in reported catch, but the forecast counts all that is taken."""
    count = len(found.catch.years)
    recent = slice(count - _RECENT_YEARS, count)
    if (found.model.parameters.catch_scales[recent] >= 0).any():
        fitted = found.catch_as_reported[1][recent].sum()
        text = _(
            "The catches of the last {count} years are estimated as {ratio} times those reported. "
            "The advice is for all that is taken, reported or not. Allow for that in any quota.",
            count=_RECENT_YEARS,
            ratio=figure(found.catch.value[recent].sum() / fitted, 2),
        )
        yield Note("serious", "catch-scaled-lately", text, Place(setting=own.SCALED_YEARS.name))


def _correlated(found: Findings) -> Iterator[Note]:
    """Such a fleet has fewer independent values than it seems to, and so too much weight."""
    labels = []
    for fleet, residuals in zip(found.data.fleets, found.one_step_ahead, strict=True):
        pairs = np.array([residuals[:, :-1].ravel(), residuals[:, 1:].ravel()])
        pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
        if fleet.correlation == "independent" and pairs.shape[1] > 2:
            least = max(_CORRELATED, _CLEARLY / np.sqrt(pairs.shape[1]))
            labels += [fleet.label] * bool(np.corrcoef(pairs)[0, 1] > least)
    if labels:
        text = _(
            "The values of {fleets} tend to be too high or too low at several ages at once. They "
            "then get too much weight, and the intervals are too narrow. Try “{choice}” under "
            "“{setting}”.",
            fleets=listed(labels),
            choice=own.NEIGHBOURS,
            setting=own.CORRELATIONS.label,
        )
        yield Note("warning", "errors-correlated", text, Place(setting=own.CORRELATIONS.name))
