"""Takes each variant of the base case through to its advice."""

import math
from collections.abc import Sequence
from dataclasses import replace

from engine.analysis.candidates import Candidate
from engine.analysis.diagnostics.findings import size_change
from engine.core.errors import InputError, NoSolution
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.stock import Omission, Stock
from engine.core.variants import Variant, try_each
from engine.management.advice.base_case import can_advise
from engine.management.advice.choice import advice_from
from engine.management.advice.previous import rule_of
from engine.management.studies.assessing import Assessed, advice_fingerprint, assess, holding
from engine.management.studies.spread import Outcome, spread_of
from engine.management.studies.variants import entries_with, offers
from engine.project.project import Project
from engine.tables.table import fingerprint


def ticked_variants(project: Project, basis: Candidate) -> list[Variant]:
    return [one.variant for one in offers(project, basis) if one.is_ticked]


def other_runs(found: Sequence[Candidate], basis: Candidate) -> list[Candidate]:
    return [one for one in found if one.is_used and can_advise(one) and one.key != basis.key]


def sensitivities_fingerprint(
    project: Project, basis: Candidate, runs: Sequence[Candidate], variants: Sequence[Variant]
) -> str:
    changes = [(str(one.label), one.settings, one.edits) for one in variants]
    return fingerprint(advice_fingerprint(project, basis, runs), changes)


def sensitivities(
    project: Project,
    basis: Candidate,
    runs: Sequence[Candidate],
    variants: Sequence[Variant],
    progress: Progress,
) -> Result:
    """The other ticked runs stand beside the variants. Raises as `advice_from` does.

    Each variant is a whole fit with its own checks, so it gives what the same change by hand would.
    """
    base = Outcome(basis.title, "base", Assessed(advice_from(project, basis), basis.run))
    others = [_of_run(project, one, base) for one in runs]
    rows = [Outcome(one.label, "variant") for one in variants]
    rule = rule_of(project, basis)

    def so_far() -> Result:
        return spread_of([base, *rows, *others], rule)

    def fit(variant: Variant, part: Progress) -> Assessed:
        tables, entries = variant.tables_from(basis.run.inputs.tables), entries_with(basis, variant)
        changed = holding(project, basis.method, tables, entries, rule)
        return assess(changed, basis.method, basis.grade.changes, part)

    if variants and progress.is_watched:
        progress.show(so_far)
        changes = first_look(basis, variants, progress.part(0, 0.1, partials=False))
        rows = [replace(row, change=change) for row, change in zip(rows, changes, strict=True)]
        progress.show(so_far, at_once=True)
    for place, done in enumerate(try_each(variants, progress.part(0.1, 1), fit)):
        rows[place] = Outcome.of(variants[place].label, "variant", done, base)
        progress.show(so_far)
    return so_far()


def first_look(basis: Candidate, variants: Sequence[Variant], progress: Progress) -> list[float]:
    """How much larger each finds the stock, from best fits alone. NaN where that is not known.

    The base and all the variants that only lack an index are refitted in one batch.
    """
    method, run = basis.method, basis.run
    if (refit := method.refit) is None or basis.obstacle or run.result.stock is None:
        return [math.nan] * len(variants)
    sources, rest = (
        [one.source for one in variants if one.source],
        [one for one in variants if not one.source],
    )

    def best_fits(variant: Variant, part: Progress) -> list[Stock | str]:
        tables = variant.tables_from(run.inputs.tables)
        inputs = method.prepare(tables, {**run.inputs.entries, **variant.settings})
        left_out = () if variant.label else sources
        omissions = [Omission(), *(Omission(source=one) for one in left_out)]
        return refit(*inputs, run.result, omissions, part)

    batch, *singles = try_each([Variant(""), *rest], progress, best_fits)
    if isinstance(batch, str) or isinstance(whole := batch[0], str):
        return [math.nan] * len(variants)
    without, others = iter(batch[1:]), (one if isinstance(one, str) else one[0] for one in singles)
    stocks = [next(without if one.source else others) for one in variants]
    return [math.nan if isinstance(one, str) else size_change(one, whole) for one in stocks]


def _of_run(project: Project, one: Candidate, base: Outcome) -> Outcome:
    done: Assessed | str
    try:
        done = Assessed(advice_from(project, one), one.run)
    except (InputError, NoSolution) as error:
        done = str(error)
    return Outcome.of(one.title, "run", done, base)
