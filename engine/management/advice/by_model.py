"""The advice from a run whose stock can be carried forward."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.analysis.candidates import Candidate
from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.operating import Assumptions, OperatingModel
from engine.core.result import Estimate, Note, Result, by_urgency
from engine.core.settings import AUTO, Settings
from engine.management.advice import rule_charts, standing
from engine.management.advice.forecast import Forecast, Outcome, intermediate_of
from engine.management.advice.kinds import (
    CONSTANT_CATCH,
    HOCKEY_STICK,
    KINDS,
    SURVEY_SHARE,
    kind_in_force,
)
from engine.management.advice.limits import USUAL_RISE, advised, baseline_of, headline, unlimited
from engine.management.advice.points import Points, points_of
from engine.management.advice.result import CatchAdvice, catch_estimates, last_catch_words
from engine.management.advice.rules import constant_catch_of, ruling_of, usual_percentile
from engine.management.advice.ruling import Ruling, automatic_bounds, bounds_of
from engine.management.advice.scenarios import ADVICE, UNLIMITED, scenarios_table
from engine.management.advice.setting_notes import off_scale_notes, slip_notes, unused_notes
from engine.management.advice.settings import INTERMEDIATE, assumptions_of
from engine.management.msy.curves import msy_charts, msy_table
from engine.management.msy.estimates import absence_notes, risk_notes
from engine.management.msy.simulation import ACCEPTED_RISK
from engine.numerics.draws import interval
from engine.text.message import _
from engine.text.wording import amount, chance, figure, in_full, percent, sentences


def advice_by_model(basis: Candidate, rule: Settings, discarded: float | None) -> CatchAdvice:
    """Raises InputError for a rule that cannot be applied, and NoSolution for too old a run."""
    fitted, operate = basis.run.result, basis.method.operate
    stock = fitted.stock
    assert operate is not None and stock is not None and stock.catch is not None
    model = operate(fitted, assumptions_of(rule))
    points, kind = points_of(model, rule, stock), kind_in_force(rule["kind"], model.family)
    forecast = Forecast(
        model, stock, intermediate_of(rule["intermediate"], basis.method.is_short_lived)
    )
    noisy = model if rule["uncertainty"] else operate(fitted, Assumptions())
    ruling = ruling_of(forecast, noisy, points, rule)
    baseline, unit = baseline_of(stock.catch, rule["previous_advice"]), stock.catch.unit
    catch, limits = advised(ruling, baseline, basis.grade, rule, unit)
    outcome, gauges = forecast.outcome(catch), standing.gauges_of(forecast, points)
    first = [("advice", ADVICE, catch), ("rule", UNLIMITED, unlimited(ruling))]
    if kind == SURVEY_SHARE:
        drawn = rule_charts.survey_chart(
            forecast, ruling, bounds_of(rule, unit, model.survey_rule), catch
        )
    elif kind == CONSTANT_CATCH:
        drawn = rule_charts.constant_catch_chart(forecast, gauges, ruling, catch)
    else:
        drawn = rule_charts.fishing_chart(forecast, gauges, kind == HOCKEY_STICK, catch)
    long_term = _long_term(model, points)
    risk = float((outcome.after < points.b_limit.draws).mean())
    risky = list(_risk_notes(forecast, risk))
    result = (
        Result(
            summary=headline(catch, forecast.year, baseline, ruling, unit),
            estimates=(
                *catch_estimates(forecast.year, catch, ruling.catch, unit),
                *_estimates(forecast, points, ruling, outcome),
            ),
            tables=(
                scenarios_table(forecast, points, rule, first, baseline, discarded),
                standing.model_status(gauges, points),
            ),
            notes=by_urgency(
                [
                    *risky,
                    *slip_notes(rule, stock.catch),
                    *_forecast_notes(forecast, rule),
                    *unused_notes(rule, model.family),
                ]
            ),
            charts=(drawn, *standing.history_charts(fitted, gauges, forecast.year, catch)),
            automatic={
                "intermediate": INTERMEDIATE.describe(forecast.intermediate),
                "share": percent(ruling.share, 1),
                "kind": KINDS[kind],
                "largest_rise": percent(USUAL_RISE),
                "constant_catch": amount(
                    constant_catch_of({"constant_catch": AUTO}, stock.catch), unit
                ),
                **automatic_bounds(model.survey_rule if kind == SURVEY_SHARE else None, unit),
                "percentile": in_full(usual_percentile(model.family)),
            },
        )
        .extended(long_term.estimates, long_term.tables, charts=long_term.charts)
        .with_notes(long_term.notes)
    )
    remarks = (
        *standing.status_words(gauges),
        *ruling.remarks,
        *limits,
        *(note.text for note in risky),
        *_msy_remarks(long_term, points),
        last_catch_words(stock.catch),
    )
    assumptions = sentences(_intermediate_words(forecast), model.assumptions)
    return CatchAdvice(
        basis.title,
        basis.grade,
        result,
        basis.method.name,
        model.family,
        remarks,
        assumptions,
        status=standing.brief_status(gauges),
    )


def _long_term(model: OperatingModel[Any], points: Points) -> Result:
    msy, risks = points.msy, points.risks
    if msy is None or risks is None:
        needs_it = model.family == "age" and "f_target" not in points.agreed
        return Result("", notes=tuple(absence_notes(model)) * needs_it)
    safe = Estimate(
        "f_p05", _("Fp05, with a risk of 5% in the long term"), risks.f_p05, _("per year")
    )
    return Result(
        "",
        (*msy.estimates(), safe),
        (msy_table(msy, risks),),
        (*msy.notes(), *risk_notes(risks)),
        tuple(msy_charts(msy, risks, points.b_limit.value)),
    )


def _msy_remarks(long_term: Result, points: Points) -> Iterator[str]:
    if "f_target" not in points.agreed and any(
        one.code == "fmsy-beyond-record" for one in long_term.notes
    ):
        yield _(
            "The target rests on a simulation of a stock far larger than any on record, so it is "
            "uncertain."
        )


def _estimates(
    forecast: Forecast, points: Points, ruling: Ruling, outcome: Outcome
) -> Iterator[Estimate]:
    biomass, fishing = forecast.stock.biomass, forecast.stock.fishing
    assert fishing is not None

    def size(name: str, label: str, draws: Floats) -> Estimate:
        low, median, high = interval(draws).tolist()
        return Estimate(
            name, label, median, biomass.unit, *((low, high) if forecast.is_uncertain else ())
        )

    later = forecast.year + forecast.model.biomass_lag
    by_rule = forecast.outcome(ruling.catch)
    rule_f = by_rule.fishing if math.isnan(ruling.fishing) else ruling.fishing
    yield Estimate("rule_f", _("F by the rule"), rule_f, fishing.unit)
    if not math.isnan(ruling.share):
        yield Estimate("rule_share", _("Share of the survey"), 100 * ruling.share, "%")
    before, after = (
        _("{label} in {last_year}", label=biomass.label, last_year=year)
        for year in (later - 1, later)
    )
    yield size("biomass_before", before, forecast.before)
    yield size("advised_biomass", _("{biomass}, with the advice", biomass=after), outcome.after)
    yield size("biomass_after", _("{biomass}, by the rule alone", biomass=after), by_rule.after)
    if points.f_target is not None:
        yield Estimate("f_target", _("Target F"), points.f_target.value, fishing.unit)
    yield Estimate("b_trigger", _("Trigger biomass"), points.b_trigger.value, biomass.unit)
    yield Estimate("b_limit", _("Limit biomass"), points.b_limit.value, biomass.unit)


def _intermediate_words(forecast: Forecast) -> str:
    if forecast.between is None:
        return _("The advice is for the year right after the data.")
    if isinstance(forecast.intermediate, str):
        return _(
            "In {year}, F is taken to stay as it was, at about {fishing}, which gives a catch of "
            "{catch}.",
            year=forecast.year - 1,
            fishing=figure(np.median(forecast.between.fishing), 2),
            catch=amount(np.median(forecast.between.catch), forecast.catch_unit),
        )
    return _(
        "In {year}, the catch is taken to be {catch}, which needs an F of about {fishing}.",
        year=forecast.year - 1,
        catch=amount(np.median(forecast.between.catch), forecast.catch_unit),
        fishing=figure(np.median(forecast.between.fishing), 2),
    )


def _risk_notes(forecast: Forecast, risk: float) -> Iterator[Note]:
    if forecast.is_uncertain and risk > ACCEPTED_RISK:
        text = _(
            "With this advice, the chance that the stock is below its limit after {year} is "
            "{risk}. The usual standard is at most {accepted}.",
            year=forecast.year,
            risk=chance(risk),
            accepted=percent(ACCEPTED_RISK),
        )
        yield Note("warning", "advice-risky", text)


def _forecast_notes(forecast: Forecast, rule: Settings) -> Iterator[Note]:
    if forecast.between is not None and (short := forecast.between.short.mean()) > ACCEPTED_RISK:
        text = _(
            "There is a chance of {chance} that the stock cannot supply the catch of {year}. The "
            "forecast then takes what it can.",
            chance=chance(short),
            year=forecast.year - 1,
        )
        yield Note("warning", "intermediate-short", text, Place(setting="intermediate"))
    past = forecast.stock.recruits
    if past is not None and forecast.model.family == "age" and rule["recruits"] != AUTO:
        yield from off_scale_notes(rule, "recruits", float(np.median(past.value)), past.unit)
