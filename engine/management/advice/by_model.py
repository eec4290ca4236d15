"""The advice from a run whose stock can be carried forward."""

import math
from collections.abc import Iterator

import numpy as np

from engine.analysis.candidates import Candidate
from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.operating import Assumptions
from engine.core.result import Estimate, Note, Result, by_urgency
from engine.core.settings import AUTO, Settings
from engine.management.advice import standing
from engine.management.advice.forecast import Forecast, Outcome, intermediate_of
from engine.management.advice.limits import advised, baseline_of, headline, unlimited
from engine.management.advice.points import Points, points_of
from engine.management.advice.result import CatchAdvice, catch_estimates, last_catch_words
from engine.management.advice.rules import Ruling, hockey_stick, share_of_survey, usual_percentile
from engine.management.advice.scenarios import ADVICE, UNLIMITED, scenarios_table
from engine.management.advice.settings import (
    INTERMEDIATE,
    assumptions_of,
    off_scale_notes,
    slip_notes,
    unused_notes,
)
from engine.numerics.draws import interval
from engine.text.message import _
from engine.text.wording import amount, chance, figure, in_full, percent, sentences

# The chance of being below the limit that ICES accepts in any one year.
_ACCEPTED_RISK = 0.05


def advice_by_model(basis: Candidate, rule: Settings, discarded: float | None) -> CatchAdvice:
    """Raises InputError for a rule that cannot be applied, and NoSolution for too old a run."""
    fitted, operate = basis.run.result, basis.method.operate
    stock = fitted.stock
    assert operate is not None and stock is not None and stock.catch is not None
    model = operate(fitted, assumptions_of(rule))
    has_target = model.survey_rule is None
    points = points_of(model.references(), rule, stock, has_target)
    forecast = Forecast(
        model, stock, intermediate_of(rule["intermediate"], basis.method.is_short_lived)
    )
    if has_target:
        ruling = hockey_stick(forecast, points, rule)
    else:
        ruling = share_of_survey(forecast, operate(fitted, Assumptions()), points, rule)
    baseline, unit = baseline_of(stock.catch, rule["previous_advice"]), stock.catch.unit
    catch, limits = advised(ruling, baseline, basis.grade, rule, unit)
    outcome, gauges = forecast.outcome(catch), standing.gauges_of(forecast, points)
    first = [("advice", ADVICE, catch), ("rule", UNLIMITED, unlimited(ruling))]
    drawn = (
        standing.hockey_stick_chart(forecast, gauges, catch)
        if has_target
        else standing.survey_rule_chart(forecast, ruling, catch)
    )
    risk = float((outcome.after < points.b_limit.draws).mean())
    risky = list(_risk_notes(forecast, risk))
    result = Result(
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
            "percentile": in_full(usual_percentile(model.family)),
        },
    )
    remarks = (
        *standing.status_words(gauges),
        *ruling.remarks,
        *limits,
        *(note.text for note in risky),
        last_catch_words(stock.catch),
    )
    assumptions = sentences(_intermediate_words(forecast), model.assumptions)
    return CatchAdvice(
        basis.title, basis.grade, result, basis.method.name, model.family, remarks, assumptions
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
    yield Estimate("rule_f", _("F by the rule"), ruling.fishing, fishing.unit)
    if not math.isnan(ruling.share):
        yield Estimate("rule_share", _("Share of the survey"), 100 * ruling.share, "%")
    before, after = (
        _("{label} in {last_year}", label=biomass.label, last_year=year)
        for year in (later - 1, later)
    )
    yield size("biomass_before", before, forecast.before)
    yield size("advised_biomass", _("{biomass}, with the advice", biomass=after), outcome.after)
    by_rule = forecast.outcome(ruling.catch).after
    yield size("biomass_after", _("{biomass}, by the rule alone", biomass=after), by_rule)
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
    if forecast.is_uncertain and risk > _ACCEPTED_RISK:
        text = _(
            "With this advice, the chance that the stock is below its limit after {year} is "
            "{risk}. The usual standard is at most {accepted}.",
            year=forecast.year,
            risk=chance(risk),
            accepted=percent(_ACCEPTED_RISK),
        )
        yield Note("warning", "advice-risky", text)


def _forecast_notes(forecast: Forecast, rule: Settings) -> Iterator[Note]:
    if forecast.between is not None and (short := forecast.between.short.mean()) > _ACCEPTED_RISK:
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
