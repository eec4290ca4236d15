"""What a report covers: which runs, under what names, and the advice that rests on them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.advice.committee import Advice, advise
from engine.advice.diagnostics import analyses_of
from engine.errors import InputError, NoSolution
from engine.method import Analysis, Method
from engine.methods import get_method
from engine.progress import Progress
from engine.project import Project, Run
from engine.result import LEVELS, Note, Result
from engine.table import Table
from engine.table_spec import TableSpec

COMPARISON, OPTIONS = "Comparison", "Catch options"


@dataclass(frozen=True)
class Covered:
    """A run, with a name that no other run in the report has."""

    name: str
    method: Method
    run: Run

    @property
    def analyses(self) -> list[tuple[Analysis, Result]]:
        done = self.run.analyses
        return [(one, done[one.name]) for one in analyses_of(self.method) if one.name in done]

    @property
    def missing_diagnostics(self) -> list[Analysis]:
        """A method's own analyses, which may take long, are left for the user to ask for."""
        known = {*self.run.analyses, *(one.name for one in self.method.analyses)}
        return [one for one in analyses_of(self.method) if one.name not in known]


@dataclass(frozen=True)
class Data:
    title: str
    spec: TableSpec
    table: Table


@dataclass(frozen=True)
class Subject:
    """`out_of_date` names the methods whose results were left out for that reason."""

    name: str
    comments: str
    runs: tuple[Covered, ...]
    comparison: Result | None
    options: Result | None
    out_of_date: tuple[str, ...]

    def results(self) -> Iterator[tuple[str, Result]]:
        """Every result in the report, with the name of its source."""
        for covered in self.runs:
            yield covered.name, covered.run.result
            for analysis, result in covered.analyses:
                yield f"{covered.name}, {analysis.title}", result
        for name, shared in ((COMPARISON, self.comparison), (OPTIONS, self.options)):
            if shared:
                yield name, shared

    def notes(self) -> list[tuple[str, Note]]:
        """The gravest first. Advice repeats the warnings of its run, and those count once."""
        found: list[tuple[str, Note]] = []
        for source, result in self.results():
            repeats = source in (COMPARISON, OPTIONS)
            earlier = [note.text for _, note in found] if repeats else []
            fresh = [one for one in result.notes if not any(text in one.text for text in earlier)]
            found += [(source, note) for note in fresh]
        return sorted(found, key=lambda pair: LEVELS.index(pair[1].level))

    def data(self) -> list[Data]:
        """Each table once, however many runs used it."""
        found: dict[tuple[str, Table], Data] = {}
        for covered in self.runs:
            for spec in covered.method.tables:
                table = covered.run.inputs.tables.get(spec.name)
                if table is not None and (spec.key, table) not in found:
                    taken = any(one.title == spec.title for one in found.values())
                    title = f"{spec.title} ({covered.name})" if taken else spec.title
                    found[spec.key, table] = Data(title, spec, table)
        return list(found.values())


def stock_name(project: Project) -> str:
    return " ".join(project.name.split()) or "Stock assessment"


def subject_of(project: Project, progress: Progress | None = None) -> Subject:
    advice = advise(project, progress)
    latest = [(get_method(name), run) for name, run in project.latest.items()]
    current = [run for method, run in latest if project.is_current(method, run)]
    stale = [method.title for method, run in latest if not project.is_current(method, run)]
    runs = _runs(advice, current)
    if not runs:
        cause = "The results are out of date" if stale else "There is no result yet"
        raise InputError(f"{cause}, so there is nothing to report. Fit a method first.")
    name = stock_name(project)
    return Subject(
        name, project.comments, _named(runs), advice.comparison, advice.options, tuple(stale)
    )


def _runs(advice: Advice, current: list[Run]) -> list[Run]:
    """Runs that estimate no stock, such as catch rates, cannot be chosen but support the rest."""
    chosen = {run.id for run in advice.runs}
    others = [run for run in current if run.id not in chosen]
    return [*advice.runs, *(run for run in others if not chosen or run.result.stock is None)]


def _named(runs: list[Run]) -> tuple[Covered, ...]:
    covered: list[Covered] = []
    for run in runs:
        method = get_method(run.inputs.method)
        name = f"{method.title}: {run.name}" if run.name else method.title
        if any(one.name == name for one in covered):
            name = f"{name} ({len(covered) + 1})"
        covered.append(Covered(name, method, run))
    return tuple(covered)


def with_diagnostics(subject: Subject, progress: Progress) -> Subject:
    """Does the diagnostics that the runs lack. One that cannot be done is reported as such."""
    runs = list(subject.runs)
    jobs = [(n, one) for n, covered in enumerate(runs) for one in covered.missing_diagnostics]
    for done, (place, analysis) in enumerate(jobs):
        covered, part = runs[place], progress.part(done / len(jobs), (done + 1) / len(jobs), False)
        analyses = {**covered.run.analyses, analysis.name: _analysed(covered, analysis, part)}
        runs[place] = replace(covered, run=replace(covered.run, analyses=analyses))
    return replace(subject, runs=tuple(runs))


def _analysed(covered: Covered, analysis: Analysis, progress: Progress) -> Result:
    run = covered.run
    try:
        inputs, settings = covered.method.prepare(run.inputs.tables, run.inputs.settings)
        with np.errstate(all="ignore"):
            return analysis.run(inputs, settings, run.result, progress)
    except (InputError, NoSolution) as error:
        note = Note("warning", "analysis-failed", f"This check could not be made. {error}")
        return Result("This check could not be made.", notes=(note,))
