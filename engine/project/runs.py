"""A result with the inputs that made it. Like tables, runs never change."""

from __future__ import annotations

import json
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

import numpy as np

from engine.core.errors import InputError, Place
from engine.core.method import Analysis, Method
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.core.settings import Columns, Settings
from engine.methods import METHOD_NAMES, get_method
from engine.tables.dates import last_year_in
from engine.tables.table import Table, fingerprint
from engine.text.message import _
from engine.version import VERSION


@dataclass(frozen=True)
class Snapshot:
    """All that a fit depends on. Tables go by the method's names; settings are as entered.

    `borrowed` has, by method, the settings that were taken from its result.
    """

    method: str
    tables: Mapping[str, Table]
    settings: Settings
    borrowed: Mapping[str, Settings] = field(default_factory=dict)

    @property
    def entries(self) -> Settings:
        lent = {name: one for values in self.borrowed.values() for name, one in values.items()}
        return {**lent, **self.settings}

    @cached_property
    def fingerprint(self) -> str:
        tables = sorted((name, table.fingerprint) for name, table in self.tables.items())
        return fingerprint(self.method, tables, json.dumps(dict(self.entries), sort_keys=True))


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

    @cached_property
    def last_year(self) -> int:
        """Of the catch in its method's first table or, with no catch, of its rows. 0 if unknown."""
        if self.inputs.method not in METHOD_NAMES:
            return 0
        table = self.inputs.tables.get(get_method(self.inputs.method).tables[0].name, Table())
        return last_year_in(table, "catch")


def make_run(method: Method, inputs: Snapshot, progress: Progress | None = None) -> Run:
    result = method.fit(inputs.tables, inputs.entries, progress)
    return Run(inputs, method.resolve(inputs.tables, inputs.entries), result)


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
            text = _(
                "This result was made by an earlier version of Leadline, which chose other "
                "columns under “{setting}”. Check them, and press Fit.",
                setting=setting.label,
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
