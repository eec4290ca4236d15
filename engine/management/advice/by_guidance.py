"""The advice from a method that makes no forecast: a status in words, or a cautious catch."""

import math
from dataclasses import replace

from engine.analysis.candidates import Candidate
from engine.core.guidance import Guidance
from engine.core.result import Result, by_urgency
from engine.core.settings import Settings
from engine.management.advice import standing
from engine.management.advice.forecast import intermediate_of
from engine.management.advice.kinds import CATCHES_FAMILY, LENGTHS_FAMILY
from engine.management.advice.limits import baseline_of, headline
from engine.management.advice.result import CatchAdvice, catch_estimates, last_catch_words, withheld
from engine.management.advice.ruling import Ruling
from engine.management.advice.setting_notes import unused_notes
from engine.management.advice.settings import INTERMEDIATE, NONE
from engine.numerics.rounding import rounded_down
from engine.text.message import _
from engine.text.wording import amount, labelled


def guided_family(basis: Candidate) -> str:
    return LENGTHS_FAMILY if basis.method.tables[0].by_length else CATCHES_FAMILY


def advice_by_guidance(basis: Candidate, rule: Settings) -> CatchAdvice:
    assert basis.method.guide is not None
    family = guided_family(basis)
    if basis.obstacle:
        return withheld(basis.title, basis.grade, basis.obstacle, family=family)
    guidance = basis.method.guide(basis.run.result)
    groups = (standing.OPTIONS, *[standing.HISTORY] * len(guidance.charts))
    result = Result(
        guidance.summary,
        tuple(one for one in basis.run.result.estimates if one.headline),
        guidance.tables,
        by_urgency(unused_notes(rule, family)),
        tuple(
            replace(one, group=group) for one, group in zip(guidance.charts, groups, strict=False)
        ),
    )
    gauge = guidance.gauge
    status = (
        labelled(gauge.label, amount(gauge.value, gauge.unit, 2)) if gauge else _("Not measured")
    )
    advice = CatchAdvice(
        basis.title,
        basis.grade,
        result,
        "",
        family,
        guidance.remarks,
        guidance.assumptions,
        status=status,
        gauge=gauge,
    )
    return advice if guidance.catches is None else _with_catch(advice, basis, guidance, rule)


def _with_catch(
    advice: CatchAdvice, basis: Candidate, guidance: Guidance, rule: Settings
) -> CatchAdvice:
    past, result = guidance.catches, advice.result
    assert past is not None
    baseline, intermediate = baseline_of(past, NONE), intermediate_of(rule["intermediate"], False)
    catch = rounded_down(min(guidance.most_catch, baseline.value))
    year = int(past.years[-1]) + 1 + (intermediate != NONE)
    ruling = Ruling(_("the rule for stocks known only by their catches"), catch, math.nan, (), True)
    result = replace(
        result,
        summary=headline(catch, year, baseline, ruling, past.unit),
        estimates=(*catch_estimates(year, catch, catch, past.unit), *result.estimates),
        charts=(result.charts[0], standing.catch_chart(past, year, catch), *result.charts[1:]),
        automatic={"intermediate": INTERMEDIATE.describe(intermediate)},
    )
    remarks = (*advice.remarks, last_catch_words(past))
    return replace(advice, result=result, method=basis.method.name, remarks=remarks)
