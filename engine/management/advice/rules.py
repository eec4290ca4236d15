"""The harvest rules, before any limit on change from year to year."""

import math
from bisect import bisect_right
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.operating import OperatingModel, SurveyRule, simulate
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
from engine.management.advice.settings import CAP, FLOOR, KIND, NONE
from engine.numerics.rounding import rounded_down
from engine.text.message import _, plural
from engine.text.wording import amount, chance, figure, in_full, percent

# SPiCT's guidelines take this percentile of the catch, so that more doubt means less catch.
_PRODUCTION_PERCENTILE = 35
_SHARE_STEPS = 200
CATCH_YEARS = 3


@dataclass(frozen=True)
class Ruling:
    """What a rule gives. `name` follows the word "by", and `remarks` say how it came about.

    `error` is the standard error of the catch from seed to seed. `ceiling` is the most that a limit
    on cuts, or the floor, may raise it to. `fishing` is NaN if the rule names a catch, and no F.
    Only a rule that follows an assessment can tell that a stock `has_recovered`.
    """

    name: str
    catch: float
    fishing: float
    remarks: tuple[str, ...]
    is_above_trigger: bool
    error: float = 0.0
    ceiling: float = math.inf
    share: float = math.nan
    has_recovered: bool = False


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
        return _share_of_survey(forecast, noisy, points, rule)
    rules = {HOCKEY_STICK: _hockey_stick, CONSTANT_F: _constant_f, CONSTANT_CATCH: _constant_catch}
    return bounded(rules[kind](forecast, points, rule), rule, forecast.catch_unit)


def bounds_of(rule: Settings, unit: str, own: SurveyRule | None = None) -> tuple[float, float]:
    """The floor and the cap. Raises InputError if they are the wrong way round."""
    automatic = (own.floor, own.cap) if own else (0.0, math.inf)
    floor, cap = (
        {AUTO: usual, NONE: none}[entry] if isinstance(entry := rule[setting.name], str) else entry
        for setting, usual, none in zip((FLOOR, CAP), automatic, (0.0, math.inf), strict=True)
    )
    if floor > cap:
        raise (CAP if rule[FLOOR.name] == AUTO else FLOOR).refusal(
            _(
                "the floor of {floor} is above the cap of {cap}. No catch can meet both",
                floor=amount(floor, unit),
                cap=amount(cap, unit),
            )
        )
    return floor, cap


def automatic_bounds(own: SurveyRule | None, unit: str) -> dict[str, str]:
    """What an automatic floor and cap come to, in words."""
    ends = (own.floor, own.cap) if own else (math.inf, math.inf)
    return {
        setting.name: amount(end, unit) if end < math.inf else setting.describe(NONE)
        for setting, end in zip((FLOOR, CAP), ends, strict=True)
    }


def bounded(ruling: Ruling, rule: Settings, unit: str) -> Ruling:
    """The floor gives way to what guards the limit."""
    floor, cap = bounds_of(rule, unit)
    if ruling.catch > cap:
        catch, text = cap, _("The catch is held to the cap of {cap}.", cap=amount(cap, unit))
    elif ruling.catch >= floor:
        return ruling
    elif floor <= ruling.ceiling:
        catch = floor
        text = _("The catch is raised to the floor of {floor}.", floor=amount(floor, unit))
    else:
        catch = max(ruling.catch, ruling.ceiling)
        text = _(
            "The floor of {floor} is not reached, because the stock would be below its limit.",
            floor=amount(floor, unit),
        )
    return replace(
        ruling, catch=catch, fishing=math.nan, error=0.0, remarks=(*ruling.remarks, text)
    )


def _constant_catch(forecast: Forecast, points: Points, rule: Settings) -> Ruling:
    assert forecast.stock.catch is not None
    catch = constant_catch_of(rule, forecast.stock.catch)
    name = _("the rule of a constant catch of {catch}", catch=amount(catch, forecast.catch_unit))
    remark = _("The rule takes the same catch in every year, whatever the state of the stock.")
    return Ruling(name, catch, math.nan, (remark,), _is_above_trigger(forecast, points))


def constant_catch_of(rule: Settings, past: Trajectory) -> float:
    entry = rule["constant_catch"]
    return rounded_down(recent_catch(past)[1]) if entry == AUTO else float(entry)


def _constant_f(forecast: Forecast, points: Points, rule: Settings) -> Ruling:
    assert points.f_target is not None
    name = _("the rule of a constant F of {target}", target=figure(points.f_target.value, 2))
    remark = _("The rule fishes at its target, whatever the state of the stock.")
    is_above = _is_above_trigger(forecast, points)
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
    catch, error = _quantile(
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


def _is_above_trigger(forecast: Forecast, points: Points) -> bool:
    return bool(np.median(forecast.before / points.b_trigger.draws) >= 1)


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
    if ceiling < ruling.catch:
        remark = _(
            "Fishing is lowered further, so that the stock is not below its limit after {year}.",
            year=forecast.year,
        )
        return replace(ruling, catch=ceiling, fishing=math.nan, remarks=(*ruling.remarks, remark))
    return ruling


class SurveyShare:
    """The survey rule's terms and its share: the agreed one, or the largest that meets the risk.

    If none does, the share is 0 and `is_possible` is false.
    """

    def __init__(
        self, noisy: OperatingModel[Any], points: Points, rule: Settings, unit: str
    ) -> None:
        assert noisy.survey_rule is not None
        floor, cap = bounds_of(rule, unit, noisy.survey_rule)
        self.terms, self._model = replace(noisy.survey_rule, floor=floor, cap=cap), noisy
        self._limit = points.b_limit.value if "b_limit" in points.agreed else noisy.limit
        self.is_possible = True
        if rule["share"] == AUTO:
            steps = bisect_right(
                range(_SHARE_STEPS + 1),
                rule["risk"] / 100,
                key=lambda step: self.risk(step / _SHARE_STEPS),
            )
            self.share, self.is_possible = max(steps - 1, 0) / _SHARE_STEPS, steps > 0
        else:
            self.share = rule["share"] / 100

    def risk(self, share: float) -> float:
        return simulate(self._model, self.terms.at(share), self.terms.years).risk(self._limit)


def _share_of_survey(
    forecast: Forecast, noisy: OperatingModel[Any], points: Points, rule: Settings
) -> Ruling:
    """Catch = share · survey, within a floor and a cap. Its risk is that of the `noisy` model."""
    assert forecast.survey is not None
    found, accepted = SurveyShare(noisy, points, rule, forecast.catch_unit), rule["risk"] / 100
    terms, share, risk = found.terms, found.share, found.risk
    of_risk = plural(
        "With no limits on change, the chance of falling below the limit within {count} year is "
        "then {risk}, and {accepted} is accepted.",
        "With no limits on change, the chance of falling below the limit at least once in {count} "
        "years is then {risk}, and {accepted} is accepted.",
        terms.years,
        risk=chance(risk(share)),
        accepted=percent(accepted),
    )
    floor, cap, survey = (
        amount(one, forecast.catch_unit)
        for one in (terms.floor, terms.cap, np.median(forecast.survey))
    )
    of_rule = (
        _(
            "The rule takes {share} of the last spawner survey ({survey}), but at least {floor} "
            "and at most {cap}.",
            share=percent(share, 1),
            survey=survey,
            floor=floor,
            cap=cap,
        )
        if terms.cap < math.inf
        else _(
            "The rule takes {share} of the last spawner survey ({survey}), but at least {floor}.",
            share=percent(share, 1),
            survey=survey,
            floor=floor,
        )
    )
    catch, error = _quantile(
        np.clip(share * forecast.survey, terms.floor, terms.cap), 0.5, forecast.model.replicates
    )
    is_above = _is_above_trigger(forecast, points)
    name = _("the rule of {share} of the survey", share=percent(share, 1))
    ruling = Ruling(
        name,
        catch,
        math.nan,
        (of_rule, of_risk),
        is_above,
        error,
        share=share,
    )
    if found.is_possible:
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
