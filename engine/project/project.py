"""A stock's data, settings and runs. An edit makes a new project."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from engine.core.method import Method
from engine.core.result import Result
from engine.core.settings import Settings
from engine.files.tabular.remembering import SourceFile
from engine.methods import METHOD_NAMES, get_method
from engine.project.adoption import Adopted
from engine.project.runs import Run, Snapshot
from engine.tables.cleaning.steps import Step
from engine.tables.table import Table
from engine.text.message import plain

SHARED = "shared"


@dataclass(frozen=True)
class Link:
    """Says that columns of the table `key` came from a method, when it had these inputs."""

    key: str
    columns: tuple[str, ...]
    method: str
    inputs_fingerprint: str


@dataclass(frozen=True, eq=False)
class Study:
    """A result that took many fits. It is current while its inputs have this fingerprint."""

    inputs_fingerprint: str
    result: Result


@dataclass(frozen=True)
class Project:
    """Tables go by their keys, so methods share them. Settings go by method, and are as entered.

    The entries that methods share stand under SHARED. `latest` is each method's newest run, which
    may be out of date; `runs` are those that the user chose to keep. `advice` holds the entries of
    the Advice tab. Settings and entries are JSON's kinds of value. `comments` go into the report,
    as do `sources`: by table, the file that it came from. `seen` has the user's reason for
    accepting a warning, by the warning's English text.

    `files` and `cleaning` go by table, and say how to read it again. `adopted` has each year's
    advice, the oldest first. The comments were written for data to `comments_year`.
    """

    name: str = ""
    comments: str = ""
    tables: Mapping[str, Table] = field(default_factory=dict)
    settings: Mapping[str, Settings] = field(default_factory=dict)
    latest: Mapping[str, Run] = field(default_factory=dict)
    runs: tuple[Run, ...] = ()
    links: tuple[Link, ...] = ()
    advice: Settings = field(default_factory=dict)
    sources: Mapping[str, str] = field(default_factory=dict)
    seen: Mapping[str, str] = field(default_factory=dict)
    files: Mapping[str, tuple[SourceFile, ...]] = field(default_factory=dict)
    cleaning: Mapping[str, tuple[Step, ...]] = field(default_factory=dict)
    adopted: tuple[Adopted, ...] = ()
    studies: Mapping[str, Study] = field(default_factory=dict)
    comments_year: int = 0
    earlier_comments: Mapping[str, str] = field(default_factory=dict)

    @staticmethod
    def holding(
        method: Method,
        tables: Mapping[str, Table],
        settings: Settings,
        name: str,
        sources: Mapping[str, str] | None = None,
    ) -> Project:
        """A new project with one method's tables, which go by that method's names for them."""
        stored = {method.table(table_name).key: table for table_name, table in tables.items()}
        files = {method.table(table).key: plain(file) for table, file in (sources or {}).items()}
        return Project(name, tables=stored, sources=files).with_entries(method, settings)

    @property
    def last_year(self) -> int:
        """The latest that has been fitted. Records may run ahead of the yearly catch."""
        runs = [one for one in self.latest.values() if one.inputs.method in METHOD_NAMES]
        yearly = [one for one in runs if get_method(one.inputs.method).tables[0].years != "any"]
        return max((one.last_year for one in yearly or runs), default=0)

    def fields_changed_from(self, other: Project) -> dict[str, Any]:
        """By identity, since an edit shares all that it does not touch."""
        own = {one.name: getattr(self, one.name) for one in fields(self)}
        return {name: value for name, value in own.items() if value is not getattr(other, name)}

    def entries(self, method: Method) -> Settings:
        shared = self.settings.get(SHARED, {})
        taken = {one.name: shared[one.shared] for one in method.settings if one.shared in shared}
        own = self.settings.get(method.name, {})
        return {**own, **taken} if taken else own

    def with_entries(self, method: Method, entries: Settings) -> Project:
        keys = {one.name: one.shared for one in method.settings if one.shared}
        kept = self.settings.get(SHARED, {}).items()
        shared = {key: entry for key, entry in kept if key not in keys.values()}
        shared |= {keys[name]: entry for name, entry in entries.items() if name in keys}
        settings = {name: one for name, one in self.settings.items() if name != SHARED}
        settings[method.name] = {name: one for name, one in entries.items() if name not in keys}
        return replace(self, settings=settings | ({SHARED: shared} if shared else {}))

    def snapshot(self, method: Method) -> Snapshot:
        stored = {spec.name: self.tables.get(spec.key, Table()) for spec in method.tables}
        tables = {name: table for name, table in stored.items() if not table.is_empty}
        entries, borrowed = self.entries(method), {}
        for loan in method.loans:
            run = self.latest.get(loan.lender)
            is_ticked = self.advice.get("ticked", {}).get(loan.lender, True)
            if run and is_ticked and not run.result.no_advice:
                values = loan.values(run.result, entries, tables)
                if values := {name: one for name, one in values.items() if name not in entries}:
                    borrowed[loan.lender] = values
        return Snapshot(method.name, tables, entries, borrowed)

    def is_current(self, method: Method, run: Run) -> bool:
        """Whether the run was made from the data and settings as they now stand."""
        return run.inputs.fingerprint == self.snapshot(method).fingerprint

    def remembering(self, method: Method, earlier: Run) -> Project:
        """With the settings that an earlier year's run fixes, unless the user has given them."""
        entries = self.entries(method)
        fixed = {**method.remembers(earlier.result, self.snapshot(method).tables), **entries}
        return self if fixed == entries else self.with_entries(method, fixed)

    def with_analysis(self, run: Run, name: str, result: Result) -> Project:
        """Attaches further work to the run, where it is the latest and where it is kept."""

        def extended(one: Run) -> Run:
            return (
                replace(one, analyses={**one.analyses, name: result}) if one.id == run.id else one
            )

        latest = {method: extended(one) for method, one in self.latest.items()}
        return replace(self, latest=latest, runs=tuple(map(extended, self.runs)))
