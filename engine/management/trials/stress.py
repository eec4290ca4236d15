"""Tries the chief rules where the truth is worse than the assessment has it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engine.analysis.candidates import Candidate
from engine.core.errors import InputError, NoSolution
from engine.core.progress import Progress
from engine.core.result import Note, Result, ResultTable
from engine.management.trials.bench import Bench
from engine.management.trials.procedure import Procedure
from engine.management.trials.tables import Row, catch_column, risk_column, role_columns, shown_risk
from engine.management.trials.trial import name_of
from engine.management.trials.world import World
from engine.text.message import _
from engine.text.wording import in_quotes, joined, listed, percent, sentences

# Our choices, of sizes that fisheries have met.
POOR_RECRUITMENT, DRIFT, UNREPORTED = 0.3, 0.02, 0.2
_MOST_RUNS = 6
# Runs whose last catches differ by more than this share are not of one stock.
_SAME_CATCH = 0.25


@dataclass(frozen=True)
class Stress:
    """`words` follow a risk in a sentence."""

    name: str
    heading: str
    words: str
    world: World


def stress_tests(
    bench: Bench, rows: Sequence[Row], others: Sequence[Candidate], progress: Progress
) -> Result:
    """Its summary is of the first rule and of those that stay safe. Its notes go rule by rule."""
    runs, left_out = _other_runs(bench, others)
    stresses = [*_usual_stresses(bench), *runs]
    risks: list[list[float]] = []
    for stress, part in progress.shared_by(stresses):
        world, measure = stress.world, bench.measure_in(stress.world)
        risks.append([])
        for number, row in enumerate(rows):
            part.report(number / len(rows), _("Running the stress tests"))
            risks[-1].append(measure.risk(world.future(row.trial.procedure), world.limit))
    as_fitted = [one.trial.performance.risk for one in rows]
    columns = (
        *role_columns(bench, rows),
        catch_column(bench, rows),
        risk_column(bench, "risk", _("Risk as fitted"), as_fitted),
        *(
            risk_column(bench, one.name, one.heading, own)
            for one, own in zip(stresses, risks, strict=True)
        ),
    )
    words = [_("as fitted"), *(one.words for one in stresses)]
    failures = [
        [
            joined(" ", (shown_risk(risk), why))
            for risk, why in zip(own, words, strict=True)
            if risk > bench.accepted
        ]
        for own in zip(as_fitted, *risks, strict=True)
    ]
    procedures = [one.trial.procedure for one in rows]
    verdicts = [_verdict(bench, *pair) for pair in zip(procedures, failures, strict=True)]
    table = ResultTable("stress", _("Risk under stress"), columns, _caption(bench, bool(runs)))
    safe = [one for one, bad in zip(procedures[1:], failures[1:], strict=True) if not bad]
    summary = sentences(verdicts[0].text, _others_that_hold(bench, safe))
    return Result(summary, tables=(table,), notes=(*verdicts[1:], *left_out))


def _usual_stresses(bench: Bench) -> Iterator[Stress]:
    world = bench.world
    poor = bench.model_of(
        bench.basis, replace(bench.assumptions, productivity=1 - POOR_RECRUITMENT)
    )
    yield Stress(
        "poor_recruitment",
        _("Poor recruitment"),
        _("with poor recruitment"),
        replace(world, truth=poor),
    )
    yield Stress(
        "drifting_index",
        _("Drifting index"),
        _("with a drifting index"),
        replace(world, drift=DRIFT),
    )
    yield Stress(
        "unreported_catch",
        _("Unreported catch"),
        _("with unreported catch"),
        replace(world, unreported=UNREPORTED),
    )


def _other_runs(bench: Bench, others: Sequence[Candidate]) -> tuple[list[Stress], list[Note]]:
    found: list[Stress] = []
    left_out = []
    for run in others:
        world = _world_of(bench, run) if len(found) < _MOST_RUNS else None
        if world is None:
            left_out.append(run.title)
        else:
            words = _("if {run} is the truth", run=run.title)
            found.append(Stress(f"run_{len(found) + 1}", run.title, words, world))
    text = _(
        "These runs were not tried as the truth: {runs}. A run must be up to date and usable, with "
        "the same last year and the same catch. At most {most} are tried.",
        runs=listed(left_out),
        most=_MOST_RUNS,
    )
    return found, [Note("info", "runs-not-stressed", text)] * bool(left_out)


def _world_of(bench: Bench, run: Candidate) -> World | None:
    stock, own = run.run.result.stock, bench.stock
    if run.obstacle or stock is None or stock.catch is None or stock.last_year != own.last_year:
        return None
    ours, theirs = (
        float(one.up_to(own.last_year).value[-5:].sum()) for one in (bench.catch, stock.catch)
    )
    units = {bench.catch.unit, stock.catch.unit} - {""}
    if len(units) > 1 or not math.isclose(ours, theirs, rel_tol=_SAME_CATCH):
        return None
    try:
        truth = bench.model_of(run, bench.assumptions)
    except (InputError, NoSolution):
        return None
    if (truth.family == "survey") != (bench.family == "survey"):
        return None
    is_alike = (stock.biomass.kind, stock.biomass.unit) == (own.biomass.kind, own.biomass.unit)
    is_agreed = is_alike and "b_limit" in bench.points.agreed
    limit = bench.points.b_limit if is_agreed else truth.references().b_limit
    return World(bench.management, truth, limit.draws, is_another_run=True)


def _verdict(bench: Bench, procedure: Procedure, failures: list[str]) -> Note:
    name = name_of(bench, procedure)
    if not failures:
        return Note("passed", "stress", _("“{rule}” stays safe in every stress test.", rule=name))
    text = _(
        "“{rule}” does not stay safe: its risk is {risks}.",
        rule=name,
        risks=listed(failures, most=10),
    )
    return Note("info", "stress", text)


def _others_that_hold(bench: Bench, safe: list[Procedure]) -> str:
    if not safe:
        return _(
            "No other rule in the table stays within a risk of {accepted} in every stress test.",
            accepted=bench.accepted_words,
        )
    return _(
        "Of the other rules, these stay within a risk of {accepted} in every stress test: {rules}.",
        accepted=bench.accepted_words,
        rules=listed((in_quotes(name_of(bench, one)) for one in safe), most=10),
    )


def _caption(bench: Bench, has_runs: bool) -> str:
    poor = percent(POOR_RECRUITMENT)
    return sentences(
        _("Poor recruitment lowers the stock's growth, r, by {share} for good.", share=poor)
        if bench.family == "production"
        else _("Poor recruitment is {share} lower for good.", share=poor),
        _(
            "A drifting index, and so the assessment, rises by {drift} a year with no rise in the "
            "stock. Unreported catch adds {unreported} to every catch.",
            drift=percent(DRIFT),
            unreported=percent(UNREPORTED),
        ),
        _(
            "With another run as the truth, the assessment goes on differing from it as it does "
            "today, and the limit is that run's unless you gave one."
        )
        if has_runs
        else "",
    )
