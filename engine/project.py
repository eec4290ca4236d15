"""A stock's data, settings and runs. Like tables, projects and runs never change."""

from __future__ import annotations

import json
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

import numpy as np

from engine.errors import InputError, Place
from engine.method import Analysis, Method
from engine.progress import Progress
from engine.result import Note, Result
from engine.settings import Columns, Settings
from engine.table import Table, fingerprint
from engine.version import VERSION


@dataclass(frozen=True)
class Snapshot:
    """All that a fit depends on. Tables go by the method's names; settings are as entered."""

    method: str
    tables: Mapping[str, Table]
    settings: Settings

    @cached_property
    def fingerprint(self) -> str:
        tables = sorted((name, table.fingerprint) for name, table in self.tables.items())
        return fingerprint(self.method, tables, json.dumps(dict(self.settings), sort_keys=True))


@dataclass(frozen=True)
class Run:
    """A result with all that is needed to trace and repeat it.

    `settings_used` has every setting's value, defaults and the seed among them. `analyses` are the
    diagnostics and other further work done on it, by name. `made` is an ISO 8601 time.
    """

    inputs: Snapshot
    settings_used: Settings
    result: Result
    name: str = ""
    analyses: Mapping[str, Result] = field(default_factory=dict)
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    version: str = VERSION
    made: str = field(
        default_factory=lambda: datetime.now().astimezone().isoformat(timespec="seconds")
    )


@dataclass(frozen=True)
class Link:
    """Says that columns of the table `key` came from a method, when it had these inputs."""

    key: str
    columns: tuple[str, ...]
    method: str
    inputs_fingerprint: str


@dataclass(frozen=True)
class Project:
    """Tables go by their keys, so methods share them. Settings go by method, and are as entered.

    `latest` is each method's newest run, which may be out of date; `runs` are those that the user
    chose to keep. `advice` holds the entries of the Advice tab. Settings and entries are JSON's
    kinds of value. `comments` go into the report.
    """

    name: str = ""
    comments: str = ""
    tables: Mapping[str, Table] = field(default_factory=dict)
    settings: Mapping[str, Settings] = field(default_factory=dict)
    latest: Mapping[str, Run] = field(default_factory=dict)
    runs: tuple[Run, ...] = ()
    links: tuple[Link, ...] = ()
    advice: Settings = field(default_factory=dict)

    @staticmethod
    def holding(
        method: Method, tables: Mapping[str, Table], settings: Settings, name: str
    ) -> Project:
        """A new project with one method's tables, which go by that method's names for them."""
        stored = {method.table(table_name).key: table for table_name, table in tables.items()}
        return Project(name, tables=stored, settings={method.name: dict(settings)})

    def snapshot(self, method: Method) -> Snapshot:
        stored = {spec.name: self.tables.get(spec.key, Table()) for spec in method.tables}
        tables = {name: table for name, table in stored.items() if not table.is_empty}
        return Snapshot(method.name, tables, self.settings.get(method.name, {}))

    def is_current(self, method: Method, run: Run) -> bool:
        """Whether the run was made from the data and settings as they now stand."""
        return run.inputs.fingerprint == self.snapshot(method).fingerprint


def make_run(method: Method, inputs: Snapshot, progress: Progress | None = None) -> Run:
    result = method.fit(inputs.tables, inputs.settings, progress)
    return Run(inputs, method.resolve(inputs.tables, inputs.settings), result)


def outdated_choices(method: Method, run: Run) -> list[Note]:
    """For a saved run whose columns were chosen by rules that have since been corrected."""
    choosers = [one for one in method.settings if isinstance(one, Columns) and one.role]
    if not choosers:
        return []
    tables, entries = run.inputs.tables, run.inputs.settings
    try:
        resolved = method.resolve(tables, entries)
    except InputError as error:
        return [Note("serious", "columns-changed", str(error))]
    for setting in choosers:
        if set(run.settings_used.get(setting.name, ())) != set(resolved[setting.name]):
            text = (
                "This result was made by an earlier version of Leadline, which chose other columns "
                f"under “{setting.label}”. Check them, and press Fit."
            )
            return [Note("serious", "columns-changed", text, Place(setting=setting.name))]
    known = {note.code for note in run.result.notes}
    reviews = method.review_choices(tables, entries, resolved)
    return [note for note in reviews if note.level == "serious" and note.code not in known]


def analyse(
    method: Method, run: Run, analysis: Analysis, progress: Progress | None = None
) -> Result:
    inputs, settings = method.prepare(run.inputs.tables, run.settings_used)
    with np.errstate(all="ignore"):
        return analysis.run(inputs, settings, run.result, progress or Progress())
