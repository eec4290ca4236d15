"""What an import changes in a project that holds data already."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.core.method import Method
from engine.core.result import Note
from engine.core.roles import settings_following
from engine.core.settings import Settings, with_entry
from engine.files.tabular.adapting import is_series
from engine.files.tabular.planning import Entry, Plan
from engine.project.examples import is_example
from engine.project.project import Project
from engine.project.updating.adding import with_file
from engine.tables.edits import join_by_year
from engine.tables.roles.indices import weigh_evidence
from engine.tables.spec import TableSpec
from engine.tables.table import Table
from engine.text.message import _, plain
from engine.text.wording import quoted, sentences

_ROWS_COMPARED = 2000


@dataclass(frozen=True)
class Leftovers:
    """What came with the data that an import replaces, and would be wrong for another stock."""

    tables: tuple[TableSpec, ...] = ()
    has_settings: bool = False
    seem_foreign: bool = False
    has_advice: bool = False

    def __bool__(self) -> bool:
        return bool(self.tables) or self.has_settings or self.has_advice


def completing(plan: Plan, held: Mapping[str, Table]) -> Plan:
    """An index with no catch is joined to the catches that the project holds, and the reverse."""
    if len(plan.entries) != 1:
        return plan
    entry = plan.entries[0]
    adapted, old = entry.adapted, held.get(entry.spec.key, Table())
    new = adapted.table
    is_plain = all(one.lacks and one.column != "year" for one in adapted.faults)
    if not (is_series(entry.spec) and is_plain and _is_yearly(new) and _is_yearly(old)):
        return plan
    has_catch = ["catch" in one and not one["catch"].is_blank.all() for one in (old, new)]
    has_rate = [bool(weigh_evidence(one).indices) for one in (old, new)]
    if has_catch[0] == has_catch[1] or not has_rate[has_catch.index(False)]:
        return plan
    joined = join_by_year(old, new)
    joined = replace(joined, columns=tuple(one for one in joined.columns if not one.is_blank.all()))
    faults = [one for one in adapted.faults if one.column not in joined]
    text = _(
        "The new columns were joined by year to what the project has in “{table}”.",
        table=entry.spec.title,
    )
    if replaced := [name for name in new.names if name != "year" and name in old]:
        text = sentences(text, _("They replace {replaced}.", replaced=quoted(replaced)))
    entry = replace(entry, adapted=replace(adapted, table=joined, faults=faults))
    notes = (Note("info", "joined-by-year", text), *plan.notes)
    return replace(plan, entries=(entry,), notes=notes, completes=True)


def _is_yearly(table: Table) -> bool:
    if "year" not in table or table.is_empty:
        return False
    years = table["year"].numbers[~table.blank_rows]
    return bool(np.isfinite(years).all()) and len(np.unique(years)) == len(years)


def leftovers(project: Project, methods: Sequence[Method], method: Method, plan: Plan) -> Leftovers:
    """There are none unless the method's first table is replaced."""
    first, filled = method.tables[0].name, project.snapshot(method).tables
    new = {entry.spec.name: entry.adapted.table for entry in plan.entries}
    if first not in new or first not in filled or plan.completes:
        return Leftovers()
    return Leftovers(
        tuple(spec for spec in method.tables if spec.name in filled and spec.name not in new),
        any(project.entries(one) for one in _sharing_data(methods, method)),
        not (_is_update(filled[first], new[first]) or plan.continues),
        bool(project.adopted),
    )


def merged(
    project: Project, methods: Sequence[Method], method: Method, plan: Plan, afresh: bool
) -> dict[str, Any]:
    """The project's fields after the import. With `afresh`, the leftovers are cleared."""
    tables = {entry.spec.key: entry.adapted.table for entry in plan.entries}
    left = leftovers(project, methods, method, plan)
    if afresh:
        tables |= {spec.key: Table() for spec in left.tables}
        for one in _sharing_data(methods, method):
            project = project.with_entries(one, {})
    for name, entry in plan.settings.items():
        entries = with_entry(project.entries(method), method.setting(name), entry)
        project = project.with_entries(method, entries)
    settings = dict(project.settings)
    for entry in plan.entries:
        settings |= _following_roles(methods, entry, settings, method.name * bool(plan.settings))
    kept = {key: table for key, table in {**project.tables, **tables}.items() if table.columns}
    sources, files = dict(project.sources), dict(project.files)
    for entry in plan.entries:
        joined_to = sources.get(entry.spec.key, "") * plan.completes
        sources[entry.spec.key] = ", ".join(filter(None, (joined_to, plain(entry.label))))
        files[entry.spec.key] = with_file(
            files.get(entry.spec.key, ()) * plan.completes, entry.file
        )
    is_misnamed = afresh or (left.seem_foreign and (is_example(project) or bool(plan.title)))
    replaced = () if plan.completes else tables
    return {
        "name": plan.title if is_misnamed else project.name or plan.title,
        "tables": kept,
        "settings": settings,
        "sources": {key: name for key, name in sources.items() if key in kept},
        "links": tuple(link for link in project.links if link.key not in tables),
        "files": {key: own for key, own in files.items() if own and key in kept},
        "cleaning": {key: own for key, own in project.cleaning.items() if key not in replaced},
        "adopted": () if afresh else project.adopted,
    }


def _following_roles(
    methods: Sequence[Method], entry: Entry, settings: Mapping[str, Settings], but: str
) -> dict[str, Settings]:
    """Columns that were ticked for the old table must not hide the roles given to the new one."""
    table = entry.adapted.table
    bare = Table(tuple(replace(column, role="") for column in table.columns))
    changed = settings_following(methods, entry.spec.key, bare, table, settings)
    return {name: entries for name, entries in changed.items() if name != but}


def _sharing_data(methods: Sequence[Method], method: Method) -> list[Method]:
    return [one for one in methods if one.tables[0].key == method.tables[0].key]


def _is_update(old: Table, new: Table) -> bool:
    """Whether half the columns that they share hold most of their old numbers still."""
    verdicts = []
    for name in set(old.names) & set(new.names) - {"year"}:
        before = old[name].numbers[:_ROWS_COMPARED]
        if len(before := before[before > 0]):
            verdicts.append(np.isin(before, new[name].numbers[: 2 * _ROWS_COMPARED]).mean() > 0.8)
    return bool(verdicts) and 2 * sum(verdicts) >= len(verdicts)
