"""Opens the examples, and checks them against their reference figures."""

from dataclasses import dataclass

from engine.core.bundled import data_path
from engine.core.method import Example, Method, Reference
from engine.core.result import Result
from engine.files.sources import read_for
from engine.methods import all_methods
from engine.project.project import Project
from engine.text.language import translated


def example_project(method: Method, example: Example) -> Project:
    reading = read_for(method, [(name, data_path(path)) for name, path in example.files.items()])
    return Project.holding(
        method, reading.tables, example.settings, translated(example.title), reading.sources
    )


def is_example(project: Project) -> bool:
    return any(project.name == one.title for method in all_methods() for one in method.examples)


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
