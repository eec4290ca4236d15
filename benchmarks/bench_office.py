"""The variants of a base case, the overview of a folder, and adding a year to a long logbook."""

import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.bench_project_file import logbook_project
from benchmarks.harness import Measurement, cpu_seconds, cpu_seconds_in_turn
from engine.analysis.candidates import candidates
from engine.analysis.chain import brought_up_to_date
from engine.core.progress import Progress
from engine.core.recall import forget_refits
from engine.core.variants import Scaling, Variant
from engine.management.advice.choice import catch_advice
from engine.management.stocks.glances import glance_of, glances_in
from engine.management.stocks.overview import overview_of
from engine.management.studies.assessing import forget_runs
from engine.management.studies.sensitivities import first_look, sensitivities, ticked_variants
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.file import SUFFIX, open_project, save_project
from engine.project.project import Project
from engine.project.runs import make_run
from engine.project.updating.addition import addition_of
from engine.tables.edits import take_rows

_METHODS = ("production", "state-space", "state-space-age", "xsa", "separable-vpa", "pelagic")
_VARIANTS, _FITS, _PROJECTS = 8, 4, 100


def _unfitted(name: str) -> Project:
    """Production's first example is unusable, and so has no variants to speak of."""
    method = get_method(name)
    return example_project(method, method.examples[name == "production"])


def _assessed(project: Project) -> Project:
    project = brought_up_to_date(project, Progress()).project
    catch_advice(project)
    return project


def _variants(name: str) -> Iterator[Measurement]:
    unfitted = _unfitted(name)
    project = _assessed(unfitted)
    [basis] = candidates(project)
    first = basis.method.tables[0]
    columns = tuple(one for one in ("catch", "age_0") if one in project.tables[first.key])
    more = (Variant(str(n), edits=(Scaling(first.name, 1 + n / 20, columns),)) for n in range(1, 9))
    variants = [*ticked_variants(project, basis), *more][:_VARIANTS]

    def sizes() -> None:
        forget_refits()
        first_look(basis, variants, Progress())

    def base_case() -> None:
        forget_refits()
        _assessed(unfitted)

    def whole() -> None:
        """It follows the base case, as in use, and so finds what that has refitted."""
        forget_runs()
        sensitivities(project, basis, (), variants, Progress())

    quick, fit, by_hand, full = cpu_seconds_in_turn(
        sizes,
        lambda: make_run(basis.method, project.snapshot(basis.method)),
        base_case,
        whole,
        repeats=2,
    )
    for words, ours, baseline, of in (
        ("the stock's size", quick, fit, "one fit"),
        ("grade and advice", full, by_hand, "one fit with its grade and advice"),
    ):
        title = f"{name}, {words} for eight variants"
        yield Measurement(title, ours, baseline, of, "s", "< 4×", ours < _FITS * baseline)


def _overview(folder: Path) -> Iterator[Measurement]:
    paths = [folder / f"{number}{SUFFIX}" for number in range(_PROJECTS)]
    for name, path in zip(_METHODS, paths, strict=False):
        project = _assessed(_unfitted(name))
        save_project(project, path, glance=glance_of(project))
    for number, path in enumerate(paths[len(_METHODS) :]):
        shutil.copy(paths[number % len(_METHODS)], path)
    ours = cpu_seconds(lambda: overview_of(glances_in(folder, Progress())))
    opening = cpu_seconds(lambda: [glance_of(open_project(one)) for one in paths], 1)
    name = "the overview of 100 projects"
    yield Measurement(name, ours, opening, "opening each for its advice", "s", "≤ 2 s", ours <= 2)


def _adding() -> Measurement:
    def seconds(rows: int) -> float:
        project, spec = logbook_project(rows), get_method("standardize").tables[0]
        whole = project.tables[spec.key]
        old = take_rows(whole, np.flatnonzero(whole["year"].numbers < 2024))
        held = replace(project, tables={spec.key: old})
        return cpu_seconds(lambda: addition_of(held, spec, whole, "file", old), 2)

    ours, tenth = seconds(1_000_000), seconds(100_000)
    name = "merging 1,000,000 records that have grown by a year"
    return Measurement(name, ours, tenth, "100,000 records", "s", "none", True)


def measure() -> Iterator[Measurement]:
    for name in _METHODS:
        yield from _variants(name)
    with tempfile.TemporaryDirectory() as folder:
        yield from _overview(Path(folder))
    yield _adding()
