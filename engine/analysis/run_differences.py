"""Says in words what a run was made from, and how that differs from another's."""

import numpy as np

from engine.core.method import Method
from engine.core.settings import Setting
from engine.project.runs import Run
from engine.tables.table import Table, differing_cells
from engine.text.message import _, plural, verbatim
from engine.text.wording import joined, labelled, row_numbers

_MOST_ROWS_NAMED = 3


def settings_shown(method: Method, run: Run) -> list[tuple[str, str]]:
    return [(setting.label, value) for setting, value in settings_in_effect(method, run)]


def differences(method: Method, run: Run, base: Run) -> list[str]:
    """What was changed to get from `base` to `run`: the data first, then the settings."""
    found = []
    for spec in method.tables:
        if change := table_change(*(one.inputs.tables.get(spec.name) for one in (base, run))):
            found.append(labelled(spec.title, change))
    before = settings_shown(method, base)
    found += [
        labelled(label, value)
        for label, value in settings_shown(method, run)
        if (label, value) not in before
    ]
    if run.version != base.version:
        found.append(verbatim(f"Leadline {run.version}"))
    return found


def table_change(before: Table | None, after: Table | None) -> str:
    """In a few words, or "" if the two are the same."""
    if before == after:
        return ""
    if before is None or after is None:
        return _("added") if before is None else _("removed")
    if growth := len(after) - len(before):
        if growth > 0:
            return plural("{count:,} more row", "{count:,} more rows", growth)
        return plural("{count:,} fewer row", "{count:,} fewer rows", -growth)
    if [one.heading for one in before.columns] != [one.heading for one in after.columns]:
        return _("other columns")
    edited = np.zeros(len(after), bool)
    for old, new in zip(before.columns, after.columns, strict=True):
        edited |= differing_cells(old, new)
    changed = np.flatnonzero(edited).tolist()
    left_out = sorted(after.left_out - before.left_out)
    put_back = sorted(before.left_out - after.left_out)
    changes = (
        plural("{rows} changed", "{rows} changed", len(changed), rows=_rows(changed))
        if changed
        else "",
        plural("{rows} left out", "{rows} left out", len(left_out), rows=_rows(left_out))
        if left_out
        else "",
        plural("{rows} put back", "{rows} put back", len(put_back), rows=_rows(put_back))
        if put_back
        else "",
    )
    return joined(", ", changes)


def _rows(rows: list[int]) -> str:
    if len(rows) > _MOST_ROWS_NAMED:
        return plural("{count:,} row", "{count:,} rows", len(rows))
    return row_numbers([row + 1 for row in rows])


def settings_in_effect(method: Method, run: Run) -> list[tuple[Setting, str]]:
    """Every setting that bore on the run, with its value in words."""
    used, automatic = run.settings_used, run.result.automatic_values()
    return [
        (setting, setting.explain(used[setting.name], automatic))
        for setting in method.settings
        if setting.name in used and setting.applies(used)
    ]
