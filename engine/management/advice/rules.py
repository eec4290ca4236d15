"""The harvest rules, before any limit on change from year to year."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.operating import OperatingModel
from engine.core.settings import AUTO, Settings
from engine.core.stock import Trajectory
from engine.management.advice.forecast import Forecast
from engine.management.advice.kinds import (
    CONSTANT_CATCH,
    CONSTANT_F,
    HOCKEY_STICK,
    SURVEY_SHARE,
    kind_in_force,
)
from engine.management.advice.points import Points
from engine.management.advice.ruling import (
    Ruling,
    bounded,
    closed,
    is_above_trigger,
    quantile,
)
from engine.management.advice.settings import KIND
from engine.management.advice.survey_share import share_of_survey
from engine.numerics.rounding import rounded_down
from engine.text.message import _
from engine.text.wording import amount, figure, in_full, percent

# SPiCT's guidelines take this percentile of the catch, so that more doubt means less catch.
_PRODUCTION_PERCENTILE = 35
CATCH_YEARS = 3


def usual_percentile(family: str) -> int:
    return _PRODUCTION_PERCENTILE if family == "production" else 50


def recent_catch(catch: Trajectory) -> tuple[Ints, float]:
    """The last few years that have a catch, and its mean."""
    recent = (catch.years > catch.years[-1] - CATCH_YEARS) & np.isfinite(catch.value)
    return catch.years[recent], float(catch.value[recent].mean())


def percentile_of(rule: Settings, family: str) -> float:
    return usual_percentile(family) if rule["percentile"] == AUTO else float(rule["percentile"])


def ruling_of(
    forecast: Forecast, noisy: OperatingModel[Any], points: Points, rule: Settings
) -> Ruling:
    """`noisy` is the model with its uncertainty, whatever the forecast has."""
    kind = kind_in_force(rule[KIND.name], forecast.model.family)
    if kind == SURVEY_SHARE:
        return share_of_survey(forecast, noisy, points, rule)
    rules = {HOCKEY_STICK: _hockey_stick, CONSTANT_F: _constant_f, CONSTANT_CATCH: _constant_catch}
    return bounded(rules[kind](forecast, points, rule), rule, forecast.catch_unit)


def _constant_catch(forecast: Forecast, points: Points, rule: Settings) -> Ruling:
    assert forecast.stock.catch is not None
    catch = constant_catch_of(rule, forecast.stock.catch)
    name = _("the rule of a constant catch of {catch}", catch=amount(catch, forecast.catch_unit))
    remark = _("The rule takes the same catch in every year, whatever the state of the stock.")
    return Ruling(name, catch, math.nan, (remark,), is_above_trigger(forecast, points))


def constant_catch_of(rule: Settings, past: Trajectory) -> float:
    entry = rule["constant_catch"]
    return rounded_down(recent_catch(past)[1]) if entry == AUTO else float(entry)


def _constant_f(forecast: Forecast, points: Points, rule: Settings) -> Ruling:
    assert points.f_target is not None
    name = _("the rule of a constant F of {target}", target=figure(points.f_target.value, 2))
    remark = _("The rule fishes at its target, whatever the state of the stock.")
    is_above = is_above_trigger(forecast, points)
    return _at_fishing(forecast, rule, points.f_target.draws, name, remark, is_above)


def _at_fishing(
    forecast: Forecast,
    rule: Settings,
    fishing: Floats | float,
    name: str,
    remark: str,
    is_above: bool,
) -> Ruling:
    percentile, remarks = percentile_of(rule, forecast.model.family), [remark]
    catch, error = quantile(
        forecast.catches_at(fishing), percentile / 100, forecast.model.replicates
    )
    if percentile != 50 and forecast.is_uncertain:
        remarks.append(
            _(
                "To allow for uncertainty, it takes the catch that has a {chance}% chance of "
                "being too high.",
                chance=in_full(percentile),
            )
        )
    median = float(np.median(fishing))
    return Ruling(name, catch, median, tuple(remarks), is_above, error, has_recovered=is_above)


def _hockey_stick(forecast: Forecast, points: Points, rule: Settings) -> Ruling:
    """F = target · min(1, B/trigger), with B at the start of the advice year.

    A production model applies that draw by draw, since its B, trigger and target are uncertain
    together. An age model takes the median B.
    """
    assert points.f_target is not None
    is_by_draw = forecast.model.family == "production"
    ratios = forecast.before / points.b_trigger.draws
    ratio = float(np.median(ratios))
    fishing = points.f_target.draws * np.minimum(1, ratios if is_by_draw else ratio)
    remark = (
        _(
            "The stock is expected to start {year} above its trigger, so the rule fishes at the "
            "target.",
            year=forecast.year,
        )
        if ratio >= 1
        else _(
            "The stock is expected to start {year} at {share} of its trigger, so the rule reduces "
            "the target in that proportion.",
            year=forecast.year,
            share=percent(ratio),
        )
    )
    name = _(
        "the hockey-stick rule with a target F of {target}", target=figure(points.f_target.value, 2)
    )
    ceiling = forecast.catch_leaving(points.b_limit.draws)
    ruling = replace(
        _at_fishing(forecast, rule, fishing, name, remark, ratio >= 1),
        ceiling=float(np.nan_to_num(ceiling, posinf=math.inf)),
    )
    if is_by_draw:
        if np.median(forecast.before / points.b_limit.draws) >= 1:
            return ruling
        return closed(
            ruling, _("The stock is expected to start {year} below its limit.", year=forecast.year)
        )
    if math.isnan(ceiling):
        return closed(
            ruling,
            _(
                "Even with no fishing in {year}, the stock is expected to be below its limit "
                "after that year.",
                year=forecast.year,
            ),
        )
    if ceiling < ruling.catch:
        remark = _(
            "Fishing is lowered further, so that the stock is not below its limit after {year}.",
            year=forecast.year,
        )
        return replace(ruling, catch=ceiling, fishing=math.nan, remarks=(*ruling.remarks, remark))
    return ruling
