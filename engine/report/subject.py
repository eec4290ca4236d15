"""What a report covers: which runs, under what names, and the advice that rests on them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.analysis import diagnostics
from engine.analysis.candidates import Candidate, candidates
from engine.analysis.notes import reason_seen, weight
from engine.core.errors import InputError
from engine.core.method import Analysis
from engine.core.progress import Progress
from engine.core.result import Note, Result, ResultTable
from engine.core.settings import Settings
from engine.management.advice.base_case import advice_basis, marked_basis
from engine.management.advice.choice import catch_advice
from engine.management.advice.previous import adoption_words, rule_of
from engine.management.advice.result import CatchAdvice
from engine.management.committee import outlook_of
from engine.management.studies import explanation, spread
from engine.management.studies.current import current_studies, with_studies
from engine.management.studies.records import records_table
from engine.management.studies.variants import are_wanted
from engine.management.trials.settings import is_test_wanted
from engine.management.trials.testing import RuleTest, rule_test
from engine.project.comments import present_comments
from engine.project.project import Project
from engine.tables.spec import TableSpec
from engine.tables.table import Table
from engine.text.language import ENGLISH, Language, translated
from engine.text.message import Message, _
from engine.text.wording import joined, listed, sentences, titled

# The name of a source is also that of its files, which programs rely on.
OPTIONS, ADVICE = _("Catch options"), _("Advice")
TEST, STRESS = _("Test of the rule"), _("Stress tests")
SENSITIVITIES, CHANGES = _("Sensitivities"), _("What changed")
WARNING_LEVELS = ("serious", "warning")


@dataclass(frozen=True)
class Data:
    title: str
    spec: TableSpec
    table: Table
    source: str

    @property
    def row_count(self) -> int:
        return int((~self.table.blank_rows).sum())


@dataclass(frozen=True)
class Subject:
    """The runs that estimate the stock stand before those that support them.

    `options` are the constant catches. `out_of_date` names the runs that were ticked, but are left
    out for that reason. `sources` are the tables' files, and `rule` the harvest rule's entries.
    `records` lists the adopted advice, and `adoption` says whether this is it.
    """

    name: str
    comments: str
    runs: tuple[Candidate, ...]
    comparison: Result | None
    options: Result | None
    out_of_date: tuple[str, ...]
    advice: CatchAdvice | None
    rule: Settings
    sources: Mapping[str, str]
    seen: Mapping[str, str]
    test: RuleTest | None = None
    sensitivities: Result | None = None
    changes: Result | None = None
    records: ResultTable | None = None
    adoption: str = ""
    has_variants: bool = False

    @property
    def main(self) -> Candidate:
        """The run whose figures lead the report."""
        return self.runs[0]

    @property
    def is_comparing(self) -> bool:
        return sum(one.run.result.stock is not None for one in self.runs) > 1

    @property
    def comparison_title(self) -> str:
        return _("Comparison of the runs") if self.is_comparing else _("Stock status")

    def results(self) -> Iterator[tuple[str, Result]]:
        """Every result in the report, with the name of its source."""
        for one in self.runs:
            yield from _results_of(one)
        yield from self._advice()

    def _advice(self) -> Iterator[tuple[str, Result]]:
        for title, result in (
            (ADVICE, self.advice and self.advice.result),
            (self.comparison_title, self.comparison),
            (OPTIONS, self.options),
            (SENSITIVITIES, self.sensitivities),
            (CHANGES, self.changes),
            (TEST, self.test and self.test.result),
            (STRESS, self.test and self.test.stress),
        ):
            if result:
                yield title, result

    def notes(self, of_options: bool = False) -> list[tuple[str, Note]]:
        """The gravest first. Advice repeats the warnings of its runs, and those count once."""
        found = [pair for one in self.runs for pair in _notes_of(one)]
        for source, result in self._advice():
            if result is self.options and not of_options:
                continue
            said = [note.text for __, note in found]
            fresh = [one for one in result.notes if not any(text in one.text for text in said)]
            found += [(source, note) for note in fresh]
        return [
            (source, self._with_reason(note))
            for source, note in sorted(found, key=lambda pair: weight(pair[1]))
        ]

    def _with_reason(self, note: Note) -> Note:
        if reason := reason_seen(note, self.seen):
            return replace(
                note,
                text=sentences(
                    note.text, _("The analyst has seen this, and says: “{reason}”", reason=reason)
                ),
            )
        return note

    def data(self) -> list[Data]:
        """Each table once, however many runs used it."""
        found: dict[tuple[str, Table], Data] = {}
        for one in self.runs:
            for spec in one.method.tables:
                table = one.run.inputs.tables.get(spec.name)
                if table is not None and (spec.key, table) not in found:
                    taken = any(data.title == spec.title for data in found.values())
                    title = titled(spec.title, one.title) if taken else spec.title
                    found[spec.key, table] = Data(
                        title, spec, table, self.sources.get(spec.key, "")
                    )
        return list(found.values())


def analyses_done(covered: Candidate) -> list[tuple[Analysis, Result]]:
    done = covered.run.analyses
    offered = diagnostics.analyses_of(covered.method)
    return [(one, done[one.name]) for one in offered if one.name in done]


def _results_of(covered: Candidate) -> Iterator[tuple[str, Result]]:
    yield covered.title, covered.result
    for analysis, result in analyses_done(covered):
        yield joined(", ", (covered.title, analysis.title)), result


def _notes_of(covered: Candidate) -> list[tuple[str, Note]]:
    """With the warnings that came with columns sent from another method."""
    own = [(source, note) for source, result in _results_of(covered) for note in result.notes]
    said = {note.text for __, note in own}
    return [(covered.title, note) for note in covered.warnings if note.text not in said] + own


def english_remark(runs: Sequence[Candidate], language: Language) -> str:
    """Files of format 1 kept only the English of a result's texts."""
    old = [one.title for one in runs if not isinstance(one.run.result.summary, Message)]
    if language is ENGLISH or not old:
        return ""
    return _(
        "An earlier version of Leadline made {runs}, whose notes and labels will be in English. "
        "To have them translated, fit again.",
        runs=listed(old),
    )


def stock_name(project: Project) -> str:
    return " ".join(project.name.split()) or _("Stock assessment")


def covered_runs(project: Project) -> list[Candidate]:
    """Refuses a project that has nothing to report."""
    found = candidates(project)
    if used := [one for one in found if one.is_used]:
        if (marked := marked_basis(project, found)) and marked.is_out_of_date:
            raise InputError(
                _(
                    "The base case, {title}, is out of date. Fit it again, or choose another in "
                    "the Advice tab.",
                    title=marked.title,
                )
            )
        return used
    if any(one.is_ticked for one in found):
        raise InputError(
            _("The results are out of date, so there is nothing to report. Fit again.")
        )
    if found:
        raise InputError(_("No run is ticked for the report. Tick at least one in the Advice tab."))
    raise InputError(_("There is no result to report yet. Fit a method first."))


def subject_of(project: Project, progress: Progress | None = None) -> Subject:
    runs, progress = covered_runs(project), progress or Progress()
    studies = current_studies(with_studies(project, progress))
    outlook, basis = outlook_of(project, progress), advice_basis(project, runs)
    main = basis or min(runs, key=lambda one: (one.run.result.stock is None, bool(one.obstacle)))
    stale = [one.title for one in candidates(project) if one.is_ticked and one.is_out_of_date]
    advice = catch_advice(project, runs)
    return Subject(
        stock_name(project),
        translated(present_comments(project)),
        tuple(sorted(runs, key=lambda one: (one is not main, one.run.result.stock is None))),
        outlook.comparison,
        outlook.options,
        tuple(stale),
        advice,
        rule_of(project, basis) if basis else project.advice.get("rule", {}),
        project.sources,
        project.seen,
        rule_test(project, progress=progress) if is_test_wanted(project.advice) else None,
        studies.get(spread.NAME),
        studies.get(explanation.NAME),
        records_table(project, basis) if project.adopted else None,
        adoption_words(project, basis, advice) if basis and advice else "",
        are_wanted(project),
    )
