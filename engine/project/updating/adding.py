"""An import that adds to the project's tables, where another would replace them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from engine.core.errors import InputError
from engine.files.tabular.planning import Entry, Plan
from engine.files.tabular.remembering import SourceFile
from engine.files.tabular.source import Source
from engine.project.examples import is_example
from engine.project.project import Project
from engine.project.updating.addition import Addition, addition_of
from engine.project.updating.rows import Winner, has_keys, key_columns
from engine.tables import words
from engine.tables.dates import years_of
from engine.tables.table import Table
from engine.text.message import _, plain, plural

# An office revises its last few years. More than that is likelier to be another stock.
_MOST_YEARS_REVISED = 3


def can_add(project: Project, plan: Plan) -> bool:
    return any(not project.tables.get(one.spec.key, Table()).is_empty for one in plan.entries)


def for_adding(project: Project, plan: Plan) -> Plan:
    """The file need not have the columns that the project has, and changes no setting."""

    def forgiven(entry: Entry) -> Entry:
        held = project.tables.get(entry.spec.key, Table())
        keys = key_columns(entry.spec, held)
        faults = [
            one
            for one in entry.adapted.faults
            if not (one.lacks and keys and one.column in held and one.column not in keys)
        ]
        return replace(entry, adapted=replace(entry.adapted, faults=faults))

    return replace(plan, entries=tuple(map(forgiven, plan.entries)), settings={})


def additions_of(project: Project, plan: Plan, winner: Winner) -> dict[str, Addition]:
    """By the name of each table that holds rows already. Raises InputError."""
    additions = {}
    for one in plan.entries:
        if not project.tables.get(one.spec.key, Table()).is_empty:
            older = _older_copy(project, one)
            before = older.as_read if older else None
            additions[one.spec.name] = addition_of(
                project, one.spec, one.adapted.table, winner, before
            )
    return additions


def _older_copy(project: Project, entry: Entry) -> SourceFile | None:
    """The remembered file that this one has grown from: it has all its years, and most of its rows.

    The new file then takes its place, as if it had been read again.
    """
    new, known = entry.adapted.table, project.files.get(entry.spec.key, ())
    for one in sorted(known, key=lambda one: -len(one.as_read)):
        years = years_of(one.as_read)
        if np.isin(years[np.isfinite(years)], years_of(new)).all():
            with suppress(InputError):
                alone = Project(tables={entry.spec.key: one.as_read})
                if 2 * addition_of(alone, entry.spec, new, "file").merger.repeated > len(years):
                    return one
    return None


def continues(project: Project, plan: Plan) -> bool:
    """Whether the file looks like the next years of what the project holds."""
    if not plan.entries or is_example(project):
        return False
    entry = for_adding(project, plan).entries[0]
    held, new = project.tables.get(entry.spec.key, Table()), entry.adapted.table
    shared = [name for name in new.names if name in held and not held[name].is_blank.all()]
    old_years, years = (np.unique(one[np.isfinite(one)]) for one in map(years_of, (held, new)))
    if entry.adapted.faults or not (len(old_years) and len(years)):
        return False
    if 2 * len(shared) <= len(new.names) or set(shared) <= set(key_columns(entry.spec, held)):
        return False
    if "catch" in shared:
        headings = {words.key(one["catch"].known_as) for one in (held, new)}
        if len(headings) > 1:
            return False
    if years[-1] > old_years[-1] and _older_copy(project, entry):
        return True
    if years[0] <= old_years[0] or years[-1] < old_years[-1]:
        return False
    if len(np.intersect1d(years, old_years)) <= _MOST_YEARS_REVISED:
        return True
    try:
        merger = addition_of(project, entry.spec, new, "file").merger
    except InputError:
        return False
    return 2 * merger.repeated > len(new) - len(merger.added)


def doubt_in(additions: Sequence[Addition]) -> str:
    """What the user must settle, if the file and the project disagree."""
    if count := sum(one.merger.differing_count for one in additions):
        return plural(
            "The file contradicts {count:,} value that the project holds. Which is right?",
            "The file contradicts {count:,} values that the project holds. Which are right?",
            count,
        )
    if count := sum(one.merger.repeated for one in additions if one.may_repeat):
        return plural(
            "{count:,} row of the file equals one in the project. Is it the same record?",
            "{count:,} rows of the file equal some in the project. Are they the same records?",
            count,
        )
    return ""


def winners(additions: Sequence[Addition]) -> dict[Winner, str]:
    """The answers to that doubt."""
    answers: dict[Winner, str] = {
        "file": _("Take the file's values"),
        "project": _("Keep the project's values"),
    }
    if not any(one.merger.differing for one in additions):
        answers = {"file": _("Skip the equal rows")}
    if not any(has_keys(one.spec) or one.before is not None for one in additions):
        answers["both"] = _("Add every row")
    return answers


def added(project: Project, plan: Plan, additions: Mapping[str, Addition]) -> dict[str, Any]:
    """The project's fields after the import."""
    tables, sources, files = dict(project.tables), dict(project.sources), dict(project.files)
    for entry in plan.entries:
        key, addition = entry.spec.key, additions.get(entry.spec.name)
        tables[key] = addition.table if addition else entry.adapted.table
        if (label := plain(entry.label)) not in sources.get(key, ""):
            sources[key] = ", ".join(filter(None, (sources.get(key), label)))
        older = addition.before if addition and entry.file else None
        others = [one for one in files.get(key, ()) if addition and one.as_read is not older]
        files[key] = with_file(others, entry.file)
        if older is not None and len(files[key]) == 1:
            sources[key] = label
    return {"tables": tables, "sources": sources, "files": {k: v for k, v in files.items() if v}}


def with_file(known: Sequence[SourceFile], new: SourceFile | None) -> tuple[SourceFile, ...]:
    if new is None:
        return tuple(known)
    return (*(one for one in known if (one.paths, one.parts) != (new.paths, new.parts)), new)


def known_files(project: Project) -> list[list[SourceFile]]:
    """Each table's latest, with those together that were read from one source."""
    groups: dict[tuple[object, ...], list[SourceFile]] = {}
    for last in (files[-1] for files in project.files.values() if files):
        groups.setdefault((last.method, last.paths), []).append(last)
    return list(groups.values())


def picks_like(files: Sequence[SourceFile], source: Source) -> dict[str, str]:
    """By table, the parts of a new source that stand where theirs did."""
    if len(files) == len(source.parts) == 1:
        return {files[0].table: next(iter(source.parts))}
    is_alike = all(len(one.parts) == 1 and one.parts[0] in source.parts for one in files)
    return {one.table: one.parts[0] for one in files} if is_alike else {}
