"""A stock's data, settings and runs. An edit makes a new project."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.core.method import Method
from engine.core.settings import Settings
from engine.project.runs import Run, Snapshot
from engine.tables.table import Table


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
