"""What a test found, in words and headline figures, and the rules that stand out."""

import math
from collections.abc import Iterator, Sequence

from engine.core.result import Estimate, Note
from engine.management.advice import kinds
from engine.management.advice.limits import USUAL_RISE
from engine.management.advice.ruling import automatic_bounds
from engine.management.trials.bench import NO_FISHING, Bench
from engine.management.trials.tables import ADVISED, COMPARED, Row, shown_risk
from engine.management.trials.trial import (
    CLEARLY_MORE,
    Trial,
    level_name,
    name_of,
)
from engine.text.message import _
from engine.text.wording import amount, figure, in_full, percent, sentences


def verdict(bench: Bench, row: Row) -> str:
    performance = row.trial.performance
    name, risk = name_of(bench, row.trial.procedure), shown_risk(performance.risk)
    accepted = bench.accepted_words
    return sentences(
        _(
            "“{rule}” is safe: its risk is {risk}, and {accepted} is accepted.",
            rule=name,
            risk=risk,
            accepted=accepted,
        )
        if performance.risk <= bench.accepted
        else _(
            "“{rule}” is not safe: its risk is {risk}, and {accepted} is accepted.",
            rule=name,
            risk=risk,
            accepted=accepted,
        ),
        _("It is the advice's rule.") if row.role == ADVISED else _("It has not been adopted."),
    )


def headline_estimates(bench: Bench, trial: Trial) -> Iterator[Estimate]:
    found = trial.performance
    yield Estimate("mean_catch", _("Mean catch"), found.mean_catch, bench.catch.unit, headline=True)
    for name, label, share in (
        ("catch_change", _("Yearly change"), found.change),
        ("closure", _("Chance of a closure"), found.closure),
    ):
        yield Estimate(name, label, 100 * share, "%", whole=True, headline=True)
    if (years := found.years_to_rebuild) == math.inf:
        label, years = _("Not rebuilt within"), bench.management.years
        yield Estimate("not_rebuilt_within", label, years, _("years"), whole=True, headline=True)
    elif years:
        yield Estimate("years_to_rebuild", _("Years to rebuild"), years, whole=True, headline=True)


def _best(bench: Bench, rows: Sequence[Row]) -> Row | None:
    safe = [one for one in rows if one.trial.performance.risk <= bench.accepted]
    best = max(safe, key=lambda one: one.trial.performance.mean_catch, default=None)
    return best if best and best.trial.performance.mean_catch else None


def better_rule_notes(bench: Bench, rows: Sequence[Row]) -> Iterator[Note]:
    own, best = rows[0].trial.performance, _best(bench, rows)
    if best is None:
        return
    catch = best.trial.performance.mean_catch
    if own.risk > bench.accepted or catch > CLEARLY_MORE * own.mean_catch:
        text = _(
            "Of the safe rules in the table, “{rule}” gives the most catch: {catch} a year.",
            rule=name_of(bench, best.trial.procedure),
            catch=amount(catch, bench.catch.unit),
        )
        yield Note("info", "better-rule", text)


def chief_rules(bench: Bench, rows: Sequence[Row]) -> Iterator[Row]:
    """The user's rules, gentler ones of the same kind, and the best safe one of each kind."""
    own = [one for one in rows if one.role != COMPARED]
    yield from own
    seen = {one.trial.procedure for one in own} | {NO_FISHING}
    for kind in kinds.KINDS:
        alike = [one for one in rows if one.trial.procedure.kind == kind and one.role == COMPARED]
        wanted = [_best(bench, alike)]
        if kind == rows[0].trial.procedure.kind:
            wanted = [*alike[:3], *wanted]
        for row in filter(None, wanted):
            if row.trial.procedure not in seen:
                seen.add(row.trial.procedure)
                yield row


def automatic_values(bench: Bench, trial: Trial) -> dict[str, str]:
    procedure, managed, unit = trial.procedure, bench.management, bench.catch.unit
    is_survey = procedure.kind == kinds.SURVEY_SHARE
    return {
        level_name(procedure): percent(procedure.level, 1)
        if is_survey
        else figure(procedure.level),
        "b_trigger": amount(procedure.trigger, bench.stock.biomass.unit),
        "kind": kinds.KINDS[procedure.kind],
        "largest_rise": percent(USUAL_RISE),
        "test_risk": bench.accepted_words,
        "test_years": in_full(managed.years),
        "futures": in_full(bench.assumptions.futures or 0),
        "assessment_error": percent(managed.error_size(procedure.has_relative_target)),
        **automatic_bounds(bench.model.survey_rule if is_survey else None, unit),
    }
