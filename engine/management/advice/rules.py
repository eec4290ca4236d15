"""The harvest rules, before any limit on change from year to year."""

import math
from bisect import bisect_right
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import OperatingModel, simulate
from engine.core.settings import AUTO, Settings
from engine.management.advice.forecast import Forecast
from engine.management.advice.points import Points
from engine.text.message import _, plural
from engine.text.wording import amount, chance, figure, in_full, percent

# SPiCT's guidelines take this percentile of the catch, so that more doubt means less catch.
_PRODUCTION_PERCENTILE = 35
_SHARE_STEPS = 200


@dataclass(frozen=True)
class Ruling:
    """What a rule gives. `name` follows the word "by", and `remarks` say how it came about.

    `error` is the standard error of the catch from seed to seed. `ceiling` is the most that a limit
    on cuts may raise it to.
    """

    name: str
    catch: float
    fishing: float
    remarks: tuple[str, ...]
    is_above_trigger: bool
    error: float = 0.0
    ceiling: float = math.inf
    share: float = math.nan


def usual_percentile(family: str) -> int:
    return _PRODUCTION_PERCENTILE if family == "production" else 50


def hockey_stick(forecast: Forecast, points: Points, rule: Settings) -> Ruling:
    """F = target · min(1, B/trigger), with B at the start of the advice year.

    A production model applies that draw by draw, since its B, trigger and target are uncertain
    together. An age model takes the median B.
    """
    assert points.f_target is not None
    is_by_draw = forecast.model.family == "production"
    ratios = forecast.before / points.b_trigger.draws
    ratio = float(np.median(ratios))
    fishing = points.f_target.draws * np.minimum(1, ratios if is_by_draw else ratio)
    percentile = rule["percentile"]
    if percentile == AUTO:
        percentile = usual_percentile(forecast.model.family)
    catch, error = _quantile(
        forecast.catches_at(fishing), percentile / 100, forecast.model.replicates
    )
    remarks = [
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
    ]
    if percentile != 50 and forecast.is_uncertain:
        remarks.append(
            _(
                "To allow for uncertainty, it takes the catch that has a {chance}% chance of "
                "being too high.",
                chance=in_full(percentile),
            )
        )
    name = _(
        "the hockey-stick rule with a target F of {target}", target=figure(points.f_target.value, 2)
    )
    ceiling = forecast.catch_leaving(points.b_limit.draws)
    ruling = Ruling(
        name,
        catch,
        float(np.median(fishing)),
        tuple(remarks),
        ratio >= 1,
        error,
        float(np.nan_to_num(ceiling, posinf=math.inf)),
    )
    if is_by_draw:
        if np.median(forecast.before / points.b_limit.draws) >= 1:
            return ruling
        return _closed(
            ruling, _("The stock is expected to start {year} below its limit.", year=forecast.year)
        )
    if math.isnan(ceiling):
        return _closed(
            ruling,
            _(
                "Even with no fishing in {year}, the stock is expected to be below its limit "
                "after that year.",
                year=forecast.year,
            ),
        )
    if ceiling < catch:
        remarks.append(
            _(
                "Fishing is lowered further, so that the stock is not below its limit after "
                "{year}.",
                year=forecast.year,
            )
        )
        return replace(
            ruling, catch=ceiling, fishing=forecast.outcome(ceiling).fishing, remarks=tuple(remarks)
        )
    return ruling


def share_of_survey(
    forecast: Forecast, noisy: OperatingModel[Any], points: Points, rule: Settings
) -> Ruling:
    """Catch = share · survey, within a floor and a cap. The risk is judged on the `noisy` model."""
    terms, accepted = noisy.survey_rule, rule["risk"] / 100
    assert terms is not None and forecast.survey is not None
    limit = points.b_limit.value if "b_limit" in points.agreed else noisy.limit

    def risk(share: float) -> float:
        return simulate(noisy, terms.at(share), terms.years).risk(limit)

    if rule["share"] == AUTO:
        steps = bisect_right(
            range(_SHARE_STEPS + 1), accepted, key=lambda step: risk(step / _SHARE_STEPS)
        )
        share = max(steps - 1, 0) / _SHARE_STEPS
    else:
        steps, share = 1, rule["share"] / 100
    of_risk = plural(
        "The chance of falling below the limit within {count} year is then {risk}, and {accepted} "
        "is accepted.",
        "The chance of falling below the limit at least once in {count} years is then {risk}, and "
        "{accepted} is accepted.",
        terms.years,
        risk=chance(risk(share)),
        accepted=percent(accepted),
    )
    floor, cap, survey = (
        amount(one, forecast.catch_unit)
        for one in (terms.floor, terms.cap, np.median(forecast.survey))
    )
    of_rule = _(
        "The rule takes {share} of the last spawner survey ({survey}), but at least {floor} and "
        "at most {cap}.",
        share=percent(share, 1),
        survey=survey,
        floor=floor,
        cap=cap,
    )
    catch, error = _quantile(
        np.clip(share * forecast.survey, terms.floor, terms.cap), 0.5, forecast.model.replicates
    )
    is_above = bool(np.median(forecast.before / points.b_trigger.draws) >= 1)
    name = _("the rule of {share} of the survey", share=percent(share, 1))
    ruling = Ruling(
        name,
        catch,
        forecast.outcome(catch).fishing,
        (of_rule, of_risk),
        is_above,
        error,
        share=share,
    )
    if steps:
        return ruling
    cause = _(
        "Even the rule's smallest catch, {floor} a year, has a risk of {risk}, and {accepted} is "
        "accepted.",
        floor=floor,
        risk=chance(risk(0)),
        accepted=percent(accepted),
    )
    return replace(_closed(ruling, cause), name=_("the rule of a share of the survey"))


def _closed(ruling: Ruling, cause: str) -> Ruling:
    return replace(ruling, catch=0.0, fishing=0.0, remarks=(cause,), ceiling=0.0)


def _quantile(draws: Floats, level: float, replicates: int) -> tuple[float, float]:
    """With its standard error, from the quantiles one binomial deviation to each side."""
    reach = math.sqrt(level * (1 - level) / (replicates if replicates > 1 else len(draws)))
    low, value, high = np.quantile(draws, np.clip([level - reach, level, level + reach], 0, 1))
    return float(value), float(high - low) / 2
