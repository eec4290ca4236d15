"""What an import changes in a project that holds data already."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.files.tabular.planning import Plan
from engine.method import Method
from engine.project import Project
from engine.settings import with_entry
from engine.table import Table
from engine.table_spec import TableSpec

_ROWS_COMPARED = 2000


@dataclass(frozen=True)
class Leftovers:
    """What came with the data that an import replaces, and would be wrong for another stock."""

    tables: tuple[TableSpec, ...] = ()
    has_settings: bool = False
    seem_foreign: bool = False

    def __bool__(self) -> bool:
        return bool(self.tables) or self.has_settings


def leftovers(project: Project, methods: Sequence[Method], method: Method, plan: Plan) -> Leftovers:
    """There are none unless the method's first table is replaced."""
    first, filled = method.tables[0].name, project.snapshot(method).tables
    new = {entry.spec.name: entry.adapted.table for entry in plan.entries}
    if first not in new or first not in filled:
        return Leftovers()
    return Leftovers(
        tuple(spec for spec in method.tables if spec.name in filled and spec.name not in new),
        any(project.settings.get(one.name) for one in _sharing_data(methods, method)),
        not _is_update(filled[first], new[first]),
    )


def merged(
    project: Project, methods: Sequence[Method], method: Method, plan: Plan, afresh: bool
) -> dict[str, Any]:
    """The project's fields after the import. With `afresh`, the leftovers are cleared."""
    tables = {entry.spec.key: entry.adapted.table for entry in plan.entries}
    settings, left = dict(project.settings), leftovers(project, methods, method, plan)
    if afresh:
        tables |= {spec.key: Table() for spec in left.tables}
        settings |= {one.name: {} for one in _sharing_data(methods, method)}
    for name, entry in plan.settings.items():
        entries = settings.get(method.name, {})
        settings[method.name] = with_entry(entries, method.setting(name), entry)
    kept = {key: table for key, table in {**project.tables, **tables}.items() if table.columns}
    is_example = any(project.name == example.title for one in methods for example in one.examples)
    is_misnamed = afresh or (left.seem_foreign and (is_example or bool(plan.title)))
    return {
        "name": plan.title if is_misnamed else project.name or plan.title,
        "tables": kept,
        "settings": settings,
        "links": tuple(link for link in project.links if link.key not in tables),
    }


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
