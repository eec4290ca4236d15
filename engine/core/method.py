"""The contract: a method declares its tables and settings, and gives a pure function that fits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.core.errors import InputError, Place, Problem
from engine.core.groups import Sheet
from engine.core.guidance import Guidance
from engine.core.operating import Assumptions, OperatingModel, project
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.core.settings import AUTO, Columns, PerColumn, Setting, Settings
from engine.core.slips import slip_notes
from engine.core.stock import Omission, Projection, Scenarios, Stock
from engine.core.variants import Variant
from engine.tables.checks import CheckedTable, check_table
from engine.tables.spec import TableSpec
from engine.tables.table import Table
from engine.text.message import _
from engine.text.wording import listed, sentences

# An optional table that is empty is absent from the inputs.
Inputs = Mapping[str, CheckedTable]
Solve = Callable[[Inputs, Settings, Progress], Result]
# Gives a stock for each omission, or in its place the reason why that refit failed.
Refit = Callable[[Inputs, Settings, Result, Sequence[Omission], Progress], list[Stock | str]]


@dataclass(frozen=True)
class Reference:
    """A figure that an example must reproduce within a relative tolerance, and its source.

    It is the estimate `name`, or the column `name` of `table` where the first column is `row`.
    """

    name: str
    value: float
    tolerance: float
    source: str
    table: str = ""
    row: float | str = ""


@dataclass(frozen=True)
class Example:
    """`files` maps the method's tables to paths under data/."""

    title: str
    description: str
    files: Mapping[str, str]
    settings: Settings = field(default_factory=dict)
    references: tuple[Reference, ...] = ()


@dataclass(frozen=True)
class Analysis:
    """Further work on a finished fit, done when the user asks for it."""

    name: str
    title: str
    help: str
    run: Callable[[Inputs, Settings, Result, Progress], Result]


@dataclass(frozen=True)
class Rival:
    """Another method, by name, with what it needs to fit the same stock on the same terms.

    A `remark` says how those terms still differ.
    """

    method: str
    inputs: Inputs
    entries: Settings
    remark: str = ""


@dataclass(frozen=True)
class Loan:
    """Settings that come from the latest result of the method `lender`, unless the user gives them.

    `values` is given that result, the user's entries and the borrower's tables. `doubts` are the
    codes of the lender's warnings that bear on the values.
    """

    lender: str
    values: Callable[[Result, Settings, Mapping[str, Table]], Settings]
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Method:
    """`title` is short enough for a tab, and `needs` says what data it takes, in one phrase.

    A `quick` method refits as the user types. One that can `refit` gets the diagnostics, which also
    try its `variants` and fit its `rivals`. The sensitivities are those variants, and its `doubts`
    about the data and the biology. One that can `operate` gets catch advice; with no
    assumptions, its model is that of the constant catches. `index_series` gives the catch and
    indices in weight, for the index rule to fall back on. `remembers` gives the settings that an
    earlier year's result fixes for these tables. `sheets` gives, by setting, the fleets and ages
    that these tables offer it. One that only prepares data for others is not `is_graded`. `account`
    is the model, in paragraphs for a reviewer. One that makes no forecast may still `guide` a
    committee, and one with `loans` takes settings from others. The help page is
    resources/help/en/NAME.md.
    """

    name: str
    title: str
    description: str
    needs: str
    tables: tuple[TableSpec, ...]
    settings: tuple[Setting, ...]
    solve: Solve
    quick: bool = False
    examples: tuple[Example, ...] = ()
    citations: tuple[str, ...] = ()
    refit: Refit | None = None
    variants: Callable[[Inputs, Settings, Result], Iterable[Variant]] = lambda *__: ()
    doubts: Callable[[Inputs, Settings, Result], Iterable[Variant]] = lambda *__: ()
    rivals: Callable[[Inputs, Settings, Result], Iterable[Rival]] = lambda *__: ()
    sheets: Callable[[Mapping[str, Table], Settings], Mapping[str, Sheet]] = lambda *__: {}
    operate: Callable[[Result, Assumptions | None], OperatingModel[Any]] | None = None
    index_series: Callable[[Inputs, Settings], Table] | None = None
    remembers: Callable[[Result, Mapping[str, Table]], Settings] = lambda *__: {}
    is_short_lived: bool = False
    is_graded: bool = True
    is_rule: bool = False
    account: tuple[str, ...] = ()
    analyses: tuple[Analysis, ...] = ()
    guide: Callable[[Result], Guidance] | None = None
    loans: tuple[Loan, ...] = ()

    @property
    def gives_advice(self) -> bool:
        """Whether it gives a catch of its own, from a forecast or from a rule."""
        return self.operate is not None or self.is_rule

    def table(self, name: str) -> TableSpec:
        for spec in self.tables:
            if spec.name == name:
                return spec
        known = listed((spec.name for spec in self.tables), most=20)
        raise InputError(
            _(
                "{method} has no table “{name}”. Its tables are {known}.",
                method=self.name,
                name=name,
                known=known,
            )
        )

    def setting(self, name: str) -> Setting:
        for setting in self.settings:
            if setting.name == name:
                return setting
        known = listed((setting.name for setting in self.settings), most=40)
        raise InputError(
            _(
                "{method} has no setting “{name}”. Its settings are {known}.",
                method=self.name,
                name=name,
                known=known,
            )
        )

    def fit(
        self,
        tables: Mapping[str, Table],
        settings: Settings | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """Raises InputError, NoSolution or Cancelled. Settings not given take their defaults."""
        inputs, resolved = self.prepare(tables, settings or {})
        # Searches try wild values. Methods check what they return, so numpy need not warn.
        with np.errstate(all="ignore"):
            result = self.solve(inputs, resolved, progress or Progress())
        left_out = [_left_out_note(table) for table in inputs.values() if len(table.left_out)]
        reviews = self.review_choices(tables, settings or {}, resolved)
        if doubts := [note.text for note in reviews if note.level == "serious"]:
            summary = sentences(
                _("This result is in doubt until you confirm its columns."), result.summary
            )
            result = replace(result, summary=summary, no_advice=doubts[0])
        slips = [
            note
            for table in inputs.values()
            for note in slip_notes(table, _used(self, table, resolved))
        ]
        # A fault in the data comes before the troubles that it causes in the fit.
        return replace(result, notes=(*reviews, *slips, *result.notes)).with_notes(left_out)

    def project(self, result: Result, scenarios: Scenarios) -> Projection:
        assert self.operate is not None
        return project(self.operate(result, None), scenarios)

    def review_choices(
        self, tables: Mapping[str, Table], entries: Settings, resolved: Settings
    ) -> list[Note]:
        notes: list[Note] = []
        for setting in self.settings:
            if isinstance(setting, Columns) and setting.table in tables:
                is_automatic = setting.parse(entries.get(setting.name, setting.default)) == AUTO
                notes += setting.review(tables[setting.table], resolved, is_automatic)
        return notes

    def prepare(self, tables: Mapping[str, Table], entries: Settings) -> tuple[Inputs, Settings]:
        """Checks the tables and parses the settings, refusing with all the problems found."""
        for name in tables:
            self.table(name)
        return checked_inputs(self.tables, tables), self.resolve(tables, entries)

    def resolve(self, tables: Mapping[str, Table], entries: Settings) -> Settings:
        """Every setting's value, with automatic choices of columns made."""
        values = {setting.name: setting.parse(setting.default) for setting in self.settings}
        values |= {name: self.setting(name).parse(entry) for name, entry in entries.items()}
        for setting in self.settings:
            if isinstance(setting, Columns):
                table = tables.get(setting.table, Table())
                values[setting.name] = setting.resolve(values[setting.name], table, values)
                setting.require_few(values[setting.name])
        for setting in self.settings:
            if isinstance(setting, PerColumn):
                chooser = self.setting(setting.of)
                assert isinstance(chooser, Columns)
                offered = chooser.offered(tables.get(chooser.table, Table()))
                given = setting.resolve(values[setting.name], offered)
                values[setting.name] = {n: v for n, v in given.items() if n in values[setting.of]}
        return values


def checked_inputs(specs: Iterable[TableSpec], tables: Mapping[str, Table]) -> Inputs:
    inputs: dict[str, CheckedTable] = {}
    problems: list[Problem] = []
    for spec in specs:
        table = tables.get(spec.name, Table())
        if not table.is_empty:
            try:
                inputs[spec.name] = check_table(spec, table)
            except InputError as error:
                problems += error.problems
        elif spec.required:
            text = sentences(_("{table}: the table is empty.", table=spec.title), spec.help)
            problems.append(Problem(text, Place(spec.name)))
    if problems:
        raise InputError(problems)
    return inputs


def _used(method: Method, table: CheckedTable, settings: Settings) -> list[str]:
    """The columns that the fit reads."""
    spec = table.spec
    names = [column.name for column in spec.columns]
    for setting in method.settings:
        if isinstance(setting, Columns) and setting.table == spec.name:
            names += settings[setting.name]
    return [name for name in table.source.names if name in names or spec.takes_by_name(name)]


def _left_out_note(table: CheckedTable) -> Note:
    left_out = table.left_out
    everything = range(len(left_out))
    text = _(
        "You left out {rows} of {table}.",
        rows=left_out.name_rows(everything),
        table=table.spec.title,
    )
    return Note("info", "left-out-by-user", text, left_out.place(everything))
