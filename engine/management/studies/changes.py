"""Steps from last year's advice to this year's: revised data, the new year, settings, the rule."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from engine.analysis.candidates import Candidate
from engine.analysis.run_differences import differences
from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.management.advice.choice import advice_from
from engine.management.advice.previous import lasting_entries, rule_of, yearly_entries
from engine.management.advice.settings import RULE_SETTINGS, parsed_rule
from engine.management.studies.assessing import Assessed, advice_fingerprint, assess, holding
from engine.management.studies.explanation import Cause, Stage, explained
from engine.methods import METHOD_NAMES, get_method
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.project.adoption import Adopted
from engine.project.project import Project
from engine.project.updating.rows import key_columns
from engine.tables.dates import last_year_in, years_of
from engine.tables.edits import take_rows
from engine.tables.labels import labels_in
from engine.tables.spec import TableSpec
from engine.tables.table import Table, fingerprint
from engine.text.message import _
from engine.text.wording import labelled
from engine.version import VERSION


def changes_fingerprint(project: Project, basis: Candidate) -> str:
    records = [
        (one.run.id, one.catch.value, sorted(one.rule.items()))
        for one in project.adopted
        if one.last_year < basis.run.last_year
    ]
    return fingerprint(advice_fingerprint(project, basis), records)


def changes(project: Project, basis: Candidate, record: Adopted, progress: Progress) -> Result:
    """Raises as `advice_from` does. Each step changes one thing, and keeps the earlier changes.

    The last step that changes anything ends at the present advice itself.
    """
    present = Assessed(advice_from(project, basis), basis.run)
    plans = list(_plans(project, basis, record))
    stages: list[Stage] = []
    for (cause, method, inputs), part in progress.shared_by(plans, partials=False):
        part.report(0, _("Working out the steps"))
        if inputs is plans[-1][2]:
            stages.append(Stage(cause, present))
            continue
        try:
            rivals = basis.grade.changes if cause == "settings" else record.rivals
            stages.append(Stage(cause, assess(inputs, method, rivals, part)))
        except (InputError, NoSolution) as error:
            stages.append(Stage(cause, None, str(error)))
    for place, stage in enumerate(stages):
        before = stages[place - 1].assessed if place else None
        details = _details(stage.cause, project, basis, record, before)
        stages[place] = replace(stage, details=tuple(details))
    earlier = [one for one in project.adopted if one.last_year <= record.last_year]
    return explained(earlier, stages, present, basis.run.last_year)


def as_far_as(spec: TableSpec, table: Table, old: Table) -> Table:
    """The table's present values, for only the years that the old one had reached.

    Each survey, and each column of a yearly series, ends where it ended then.
    """
    ends = np.full(len(table), last_year_in(replace(old, left_out=frozenset())))
    for name in key_columns(spec, table)[:-1]:
        if name in table and name in old:
            cells, before = (np.array(one[name].cells(), object) for one in (table, old))
            for label in labels_in(old[name]):
                ends[cells == label] = np.fmax.reduce(years_of(old)[before == label], initial=0)
    table = take_rows(table, np.flatnonzero(~(years_of(table) > ends)))
    for column in table.columns if spec.years != "any" else ():
        if column.name in old and column.texts is None and not old[column.name].is_blank.all():
            end = np.fmax.reduce(years_of(old)[~old[column.name].is_blank], initial=0)
            numbers = np.where(years_of(table) > end, np.nan, column.numbers)
            table = table.with_column(replace(column, numbers=numbers))
    return table


def _plans(
    project: Project, basis: Candidate, record: Adopted
) -> Iterator[tuple[Cause, Method, Project]]:
    old, rule = record.run.inputs, rule_of(project, basis)
    rolled = {**lasting_entries(record.rule), **yearly_entries(rule)}
    method = get_method(old.method) if old.method in METHOD_NAMES else basis.method
    then = project.with_entries(INDEX_RULE, record.index_entries)
    if record.run.version != VERSION:
        yield "program", method, holding(then, method, old.tables, old.entries, record.rule)
    tables = project.snapshot(method).tables
    revised = {
        name: as_far_as(method.table(name), table, old.tables[name])
        if name in old.tables
        else table
        for name, table in tables.items()
    }
    if not _are_same(revised, old.tables):
        yield "revised", method, holding(then, method, revised, old.entries, record.rule)
    newer = holding(then, method, tables, old.entries, rolled).remembering(method, record.run)
    yield "year", method, newer
    own, index = basis.run.inputs, project.snapshot(INDEX_RULE).entries
    uses_index = method is not INDEX_RULE and (record.is_fallback or bool(basis.obstacle))
    if newer.snapshot(method).fingerprint != own.fingerprint or (
        uses_index and index != record.index_entries
    ):
        yield (
            "settings",
            basis.method,
            holding(project, basis.method, own.tables, own.entries, rolled),
        )
    if list(_rule_changes(rolled, rule)):
        yield "rule", basis.method, project


def _are_same(tables: Mapping[str, Table], others: Mapping[str, Table]) -> bool:
    def filled(table: Table) -> Table:
        return take_rows(table, np.flatnonzero(~table.blank_rows))

    return tables.keys() == others.keys() and all(
        filled(tables[one]) == filled(others[one]) for one in tables
    )


def _rule_changes(old: Settings, new: Settings) -> Iterator[str]:
    before, now = parsed_rule(old), parsed_rule(new)
    for one in RULE_SETTINGS:
        if before[one.name] != now[one.name]:
            yield labelled(one.label, one.describe(now[one.name]))


def _details(
    cause: Cause, project: Project, basis: Candidate, record: Adopted, before: Assessed | None
) -> Iterator[str]:
    if cause == "rule":
        rule = rule_of(project, basis)
        yield from _rule_changes({**lasting_entries(record.rule), **yearly_entries(rule)}, rule)
    elif cause == "settings" and record.run.inputs.method != basis.method.name:
        yield _("{new} in place of {old}", new=basis.title, old=record.title)
    elif cause == "settings" and before and before.run:
        yield from differences(basis.method, basis.run, before.run)
