"""Pelagic's rule: a share of the last spawner survey."""

import math
from bisect import bisect_right
from dataclasses import replace
from typing import Any

import numpy as np

from engine.core.operating import OperatingModel, simulate
from engine.core.settings import AUTO, Settings
from engine.management.advice.forecast import Forecast
from engine.management.advice.points import Points
from engine.management.advice.ruling import (
    Ruling,
    bounds_of,
    closed,
    is_above_trigger,
    quantile,
)
from engine.text.message import _, plural
from engine.text.wording import amount, chance, percent

_SHARE_STEPS = 200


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


def share_of_survey(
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
    catch, error = quantile(
        np.clip(share * forecast.survey, terms.floor, terms.cap), 0.5, forecast.model.replicates
    )
    is_above = is_above_trigger(forecast, points)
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
    return replace(closed(ruling, cause), name=_("the rule of a share of the survey"))
