"""Opens the examples, and checks them against their reference figures."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.core.bundled import data_path
from engine.core.method import Example, Method, Reference
from engine.core.result import Result
from engine.files.sources import read_for
from engine.methods import all_methods
from engine.project.project import Project
from engine.tables.spec import TableSpec
from engine.tables.table import Column, Table
from engine.text.catalogues import language, language_codes
from engine.text.language import translated
from engine.text.message import in_context, plain

# The names and units in the examples' files. An example opens in the window's language.
_WORDS = {
    plain(one): one
    for one in (
        in_context("in an example", "area"),
        in_context("in an example", "country"),
        in_context("in an example", "month"),
        in_context("in an example", "record"),
        in_context("in an example", "regime"),
        in_context("in an example", "source"),
        in_context("in an example", "longline_cpue"),
        in_context("in an example", "survey_index"),
        in_context("in an example", "catch_all_gears"),
        in_context("in an example", "hooks"),
        in_context("in an example", "kg/1000 hooks"),
        in_context("in an example", "Spring survey"),
        in_context("in an example", "Autumn survey"),
        in_context("in an example", "Simulated truth"),
    )
}


def example_project(method: Method, example: Example) -> Project:
    reading = read_for(method, [(name, data_path(path)) for name, path in example.files.items()])
    tables = {
        name: _translated_table(method.table(name), table) for name, table in reading.tables.items()
    }
    settings = {name: _translated_entry(entry) for name, entry in example.settings.items()}
    return Project.holding(method, tables, settings, translated(example.title), reading.sources)


def _word(text: Any) -> Any:
    return translated(_WORDS[text]) if isinstance(text, str) and text in _WORDS else text


def _translated_table(spec: TableSpec, table: Table) -> Table:
    declared = [column.name for column in spec.columns]

    def of(column: Column) -> Column:
        texts = column.texts
        if texts is not None:
            texts = np.array(list(map(_word, texts)), dtype=object)
        name = column.name if column.name in declared else _word(column.name)
        return replace(column, name=name, unit=_word(column.unit), texts=texts)

    return replace(table, columns=tuple(map(of, table.columns)))


def _translated_entry(entry: Any) -> Any:
    if isinstance(entry, Mapping):
        return {_word(name): one for name, one in entry.items()}
    return list(map(_word, entry)) if isinstance(entry, list) else entry


def is_example(project: Project) -> bool:
    titles = [one.title for method in all_methods() for one in method.examples]
    in_each_language = (language(code).text(one) for code in language_codes() for one in titles)
    return bool(project.name) and project.name in in_each_language


def fit_example(method: Method, example: Example) -> Result:
    inputs = example_project(method, example).snapshot(method)
    return method.fit(inputs.tables, inputs.settings)


@dataclass(frozen=True)
class Comparison:
    reference: Reference
    value: float

    @property
    def agrees(self) -> bool:
        wanted = self.reference
        return abs(self.value - wanted.value) <= wanted.tolerance * abs(wanted.value)


def compare(result: Result, reference: Reference) -> Comparison:
    if not reference.table:
        return Comparison(reference, result.estimate(reference.name).value)
    table = result.table(reference.table)
    row = table.columns[0].cells.cells().index(reference.row)
    return Comparison(reference, float(table[reference.name][row]))
