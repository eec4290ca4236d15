"""Finds the largest catch that meets the accepted risk, and sets it among other options."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.analysis.comparison import carried
from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.core.result import Estimate, Note, Result, by_urgency
from engine.core.stock import Projection
from engine.management.option_tables import kobe_matrix, options_table, risk_chart
from engine.management.outlook import Forecaster, below_limit, outlook
from engine.numerics.rounding import rounded_down
from engine.text.message import _, numeral
from engine.text.wording import amount, between, chance, exact, figure, percent, sentences

_SEARCH_POINTS, _SEARCH_ROUNDS, _MOST_WIDENINGS = 9, 4, 6
_OPTIONS_LISTED = 8
# Our choices: twice the usual 5% for the limit, and a little over the usual cap of 20% on a rise.
_NOTABLE_LIMIT_RISK, _LARGE_RISE = 0.1, 1.25


def catch_options(forecaster: Forecaster, own_level: float | None, progress: Progress) -> Result:
    """`own_level` is an option of the user's, to be listed and drawn beside the others."""
    basis, last = forecaster.basis, float(forecaster.controlled.value[-1])
    probe = forecaster.project(np.zeros(1))
    is_uncertain = probe.biomass.shape[1] > 1
    largest = largest_level(forecaster, progress.part(0, 0.8)) if is_uncertain else math.nan
    listed = forecaster.settings["levels"]
    grid = even_levels(forecaster, largest) if listed == "auto" else np.unique(listed)
    marked = {
        last: _("As in {last_year}", last_year=forecaster.stock.last_year),
        largest: _("Largest within the risk"),
    }
    if own_level is not None:
        marked.setdefault(own_level, _("Your choice"))
    levels = np.union1d(grid, [level for level in marked if math.isfinite(level)])
    progress.report(0.8, _("Projecting the options"))
    projection = forecaster.project(levels)
    risks = forecaster.risk(projection) if is_uncertain else levels * math.nan
    tables = [options_table(forecaster, levels, projection, risks, marked)]
    drawn = own_level if own_level is not None else largest if math.isfinite(largest) else last
    charts = list(outlook(forecaster, drawn).charts)
    if is_uncertain:
        charts.insert(1, risk_chart(forecaster, levels, projection, risks, largest))
        if projection.bmsy is not None:
            table, chart = kobe_matrix(forecaster, levels, projection)
            tables.append(table)
            charts.append(chart)
    first_catch = limit_risk = math.nan
    if math.isfinite(largest):
        first_catch = float(np.median(projection.catch[levels == largest][0, :, 0]))
        limit_risk = float(below_limit(projection)[levels == largest].mean())
    notes = [*carried(basis), *_notes(forecaster, projection, first_catch, limit_risk)]
    return Result(
        summary=_summary(forecaster, projection, largest, first_catch, risks),
        estimates=tuple(_estimates(forecaster, largest, first_catch)),
        tables=tuple(tables),
        notes=by_urgency(notes),
        charts=tuple(charts),
        state={"levels": levels, "drawn": np.array([drawn])},
        automatic={
            "risk": percent(forecaster.accepted_percent / 100),
            "danger": _("ending outside the safe zone")
            if forecaster.guards_kobe
            else _("falling below the limit"),
            "levels": between(figure(grid[0]), figure(grid[-1])),
        },
    )


def largest_level(forecaster: Forecaster, progress: Progress) -> float:
    """The largest level up to which the risk is accepted, rounded down to three digits.

    NaN if even no fishing is too risky, and infinite if no level is.
    """
    accepted = forecaster.accepted_percent / 100
    low, high = 0.0, 2 * float(np.nanmax(forecaster.controlled.value)) or 1.0
    narrowings = widenings = 0
    while narrowings < _SEARCH_ROUNDS or high > 1.001 * low > 0:
        progress.report(narrowings / (_SEARCH_ROUNDS + 1), _("Searching for the largest catch"))
        levels = np.linspace(low, high, _SEARCH_POINTS)
        too_risky = np.flatnonzero(forecaster.risk(forecaster.project(levels)) > accepted)
        if not len(too_risky):
            low, high, widenings = high, 4 * high, widenings + 1
            if widenings > _MOST_WIDENINGS:
                return math.inf
        elif too_risky[0] == 0:
            return math.nan
        else:
            low, high = levels[too_risky[0] - 1], levels[too_risky[0]]
            narrowings += 1
    return rounded_down(float(low))


def even_levels(forecaster: Forecaster, largest: float) -> Floats:
    """Round steps from zero to well past both the recent level and the largest."""
    recent = forecaster.controlled.value[-3:]
    reach = max(float(recent.max()), largest if math.isfinite(largest) else 0.0)
    rough = 1.3 * (reach or float(np.nanmax(forecaster.controlled.value)) or 1.0) / _OPTIONS_LISTED
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(size * power for size in (1, 1.5, 2, 2.5, 4, 5, 7.5, 10) if size >= rough / power)
    count = math.ceil(rough * _OPTIONS_LISTED / step)
    return np.array([float(f"{number * step:.6g}") for number in range(count + 1)])


def _summary(
    forecaster: Forecaster,
    projection: Projection,
    largest: float,
    first_catch: float,
    risks: Floats,
) -> str:
    title, accepted = forecaster.basis.title, numeral(f"{exact(forecaster.accepted_percent)}%")
    danger, catch = forecaster.danger(projection), forecaster.stock.catch
    assert catch is not None
    if np.isnan(risks).all():
        return _(
            "By the {title} fit, no risk can be given, since the run has no measure of its "
            "uncertainty.",
            title=title,
        )
    if math.isnan(largest):
        least = forecaster.risk(forecaster.project(np.zeros(1)))[0]
        return _(
            "By the {title} fit, no catch keeps the risk of {danger} within {accepted}: even with "
            "no fishing it is {least}.",
            title=title,
            danger=danger,
            accepted=accepted,
            least=chance(least),
        )
    if math.isinf(largest):
        return _(
            "By the {title} fit, no level of fishing raises the risk of {danger} to {accepted}. "
            "No real stock is like that, so the run sets no catch.",
            title=title,
            danger=danger,
            accepted=accepted,
        )
    text = _(
        "By the {title} fit, the largest option is {option}, at an accepted risk of {accepted}. "
        "The risk is that of {danger}.",
        title=title,
        option=forecaster.option(largest),
        accepted=accepted,
        danger=danger,
    )
    if forecaster.control == "fishing":
        text = sentences(
            text,
            _(
                "That option would give {first_catch} in {first_year}.",
                first_catch=amount(first_catch, catch.unit),
                first_year=projection.years[0],
            ),
        )
    return sentences(
        text,
        _(
            "The catch in {last_year} was {catch}.",
            last_year=catch.years[-1],
            catch=amount(catch.value[-1], catch.unit),
        ),
    )


def _estimates(forecaster: Forecaster, largest: float, first_catch: float) -> Iterator[Estimate]:
    catch, path = forecaster.stock.catch, forecaster.controlled
    assert catch is not None
    if math.isfinite(largest):
        if forecaster.control == "fishing":
            label = _("Largest fishing pressure within the risk")
            yield Estimate("largest_fishing", label, largest, path.unit, headline=True)
        label = _("Largest catch within the risk")
        if forecaster.control == "fishing":
            label = _("Its catch in {last_year}", last_year=forecaster.stock.last_year + 1)
        value = largest if forecaster.control == "catch" else first_catch
        yield Estimate("largest_catch", label, value, catch.unit, headline=True)
    last = float(catch.value[-1])
    yield Estimate(
        "last_catch",
        _("Catch in {year}", year=catch.years[-1]),
        last,
        catch.unit,
        headline=True,
    )
    for estimate in forecaster.basis.run.result.estimates:
        if estimate.name == "MSY":
            yield replace(estimate, headline=True)


def _notes(
    forecaster: Forecaster, projection: Projection, first_catch: float, limit_risk: float
) -> Iterator[Note]:
    catch = forecaster.stock.catch
    assert catch is not None
    if projection.biomass.shape[1] == 1:
        text = _(
            "The run has no bootstrap or posterior sample, so the table shows only its best "
            "estimate, and no risk. Turn that on in the method's settings, and fit again."
        )
        yield Note("serious", "no-uncertainty", text)
    yields = [one for one in forecaster.basis.run.result.estimates if one.name == "MSY"]
    if yields and first_catch > yields[0].value:
        text = _(
            "The largest catch is above MSY ({yields}). It stays within the risk only because the "
            "outlook is short. The stock would keep falling. Try more years ahead.",
            yields=amount(yields[0].value, catch.unit),
        )
        yield Note("warning", "above-msy", text)
    elif first_catch > (highest := float(np.nanmax(catch.value))):
        text = _(
            "The largest catch is above any on record ({highest}), so the data cannot show how "
            "the stock would respond. Raise the catch in steps, and assess again.",
            highest=amount(highest, catch.unit),
        )
        yield Note("warning", "above-record", text)
    elif first_catch > _LARGE_RISE * catch.value[-1] > 0:
        rise = percent(first_catch / catch.value[-1] - 1)
        text = _(
            "The largest catch is {rise} above the last. It is the most that the risk allows, and "
            "it is not a target. Raise the catch in steps, and assess again.",
            rise=rise,
        )
        yield Note("warning", "large-rise", text)
    if forecaster.guards_kobe and limit_risk > _NOTABLE_LIMIT_RISK:
        text = _(
            "With the largest option, the chance of falling below {limit_label} by {last_year} is "
            "still {limit_risk}. For a safer catch, guard against falling below the limit.",
            limit_label=projection.limit_label,
            last_year=projection.years[-1],
            limit_risk=chance(limit_risk),
        )
        yield Note("warning", "limit-risk", text)
    if forecaster.settings["danger"] == "kobe" and not forecaster.guards_kobe:
        text = _(
            "This method has no MSY, and so no safe zone. The risk is of falling below its limit."
        )
        yield Note("warning", "no-msy", text)
    yield Note(
        "info",
        "assumptions",
        sentences(projection.assumptions, _("The risks hold only if the model is right.")),
    )
