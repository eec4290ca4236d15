"""From a project to the test of its rule, in the form that the window and the report show."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from engine.analysis.candidates import Candidate, candidates
from engine.core.errors import InputError, NoSolution
from engine.core.operating import Assumptions
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.core.settings import Settings
from engine.management.advice import kinds
from engine.management.advice.base_case import advice_basis
from engine.management.advice.previous import rule_of
from engine.management.advice.setting_notes import slip_notes
from engine.management.trials.bench import NO_FISHING, Bench
from engine.management.trials.charts import future_charts, trade_off_chart
from engine.management.trials.drawing import Drawing, dragged, drawing_of
from engine.management.trials.notes import trial_notes
from engine.management.trials.settings import SHAPE, only, parsed_test, trial_of, without
from engine.management.trials.stress import stress_tests
from engine.management.trials.summary import (
    automatic_values,
    better_rule_notes,
    chief_rules,
    headline_estimates,
    verdict,
)
from engine.management.trials.tables import ADVISED, COMPARED, TRIED, Row, rules_table, shown_risk
from engine.management.trials.trial import (
    Trial,
    rules_to_compare,
    tried,
)
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.project.project import Project
from engine.text.message import _
from engine.text.wording import sentences

_FUTURES_OF_A_SKETCH = 300


@dataclass(frozen=True)
class RuleTest:
    """With no `bench` there was no test, and the result says why.

    With a bench and no `rows`, the rule that is tried was refused. The first row is that rule.
    """

    result: Result
    bench: Bench | None = None
    rows: tuple[Row, ...] = ()
    drawing: Drawing | None = None
    stress: Result | None = None

    @property
    def trial(self) -> Trial:
        return self.rows[0].trial

    @property
    def is_adopted(self) -> bool:
        return bool(self.rows) and self.rows[0].role == ADVISED

    @property
    def of_the_advice(self) -> str:
        """For the advice sheet: how the advice's own rule fared, whichever rule is tried."""
        own = next((one.trial.performance for one in self.rows if one.role == ADVISED), None)
        if own is None or self.bench is None:
            return ""
        first, last = self.bench.counted_years
        return _(
            "In a test by simulation, the risk of the advice's rule from {first} to {last} was "
            "{risk}, where {accepted} is accepted.",
            first=first,
            last=last,
            risk=shown_risk(own.risk),
            accepted=self.bench.accepted_words,
        )

    @cached_property
    def _rough(self) -> Bench:
        assert self.bench is not None
        is_rough = (self.bench.assumptions.futures or 0) <= _FUTURES_OF_A_SKETCH
        return self.bench if is_rough else self.bench.with_futures(_FUTURES_OF_A_SKETCH)

    def sketch(self, grip: str, x: float, y: float) -> "RuleTest":
        """As it would be with the grip there, on fewer futures. Its table is left out."""
        assert self.bench is not None and self.drawing is not None
        shape = dragged(self.bench, self.trial.shape, self.trial.procedure, grip, x, y)
        others = [one for one in self.rows if one.role != TRIED]
        return _test_of(self._rough, shape, TRIED, others, self.drawing.reach)


def rule_test(
    project: Project,
    found: Sequence[Candidate] | None = None,
    progress: Progress | None = None,
    last: Bench | None = None,
) -> RuleTest:
    """The `last` bench serves again if nothing but the rule's shape has changed."""
    found, progress = list(candidates(project) if found is None else found), progress or Progress()
    basis = advice_basis(project, found)
    if basis is None or not basis.can_project:
        return RuleTest(_untested(_no_model()))
    if obstacle := _obstacle(basis):
        return RuleTest(_untested(obstacle))
    bench = None
    try:
        bench = _bench(project, basis, last)
        others = [one for one in found if one.key != basis.key and one.can_project]
        return _whole_test(bench, project.advice, others, progress)
    except InputError as error:
        notes = [Note("serious", "rule-refused", one.text, one.place) for one in error.problems]
        summary = _("A setting of the rule or of its test must be corrected.")
        return RuleTest(Result(summary, notes=tuple(notes), no_advice=summary), bench)
    except NoSolution as error:
        return RuleTest(_untested(Note("serious", "fit-again", str(error))))


def _no_model() -> Note:
    text = _(
        "A test needs a run that can carry the stock forward: Production, State-space, an age "
        "method or Pelagic. Fit one, and mark it as the base case."
    )
    return Note("warning", "test-needs-model", text)


def _obstacle(basis: Candidate) -> Note | None:
    if basis.obstacle:
        text = _("The {title} fit cannot stand for the true stock.", title=basis.title)
        remedy = _("Mend the fit, or fit another method and mark it as the base case.")
        return Note("warning", "test-needs-usable-fit", sentences(text, basis.obstacle, remedy))
    with suppress(NoSolution):
        if Bench.model_of(basis, Assumptions()).replicates < 2:
            text = _(
                "The {title} fit has no uncertainty, so it cannot show a risk. On its tab, set "
                "“Bootstrap replicates” to 200 or more under Advanced, and fit it again.",
                title=basis.title,
            )
            return Note("warning", "test-needs-uncertainty", text)
    return None


def _untested(note: Note) -> Result:
    summary = sentences(_("No rule can be tested."), note.text)
    return Result(summary, notes=(note,), no_advice=note.text)


def _bench(project: Project, basis: Candidate, last: Bench | None) -> Bench:
    entries = (
        without(rule_of(project, basis), SHAPE),
        without(project.advice.get("test", {}), ("test", "stress")),
        project.snapshot(INDEX_RULE).entries,
    )
    is_same = (
        last is not None
        and last.basis.run is basis.run
        and last.basis.grade == basis.grade
        and (last.common, last.test_entries, last.index_entries) == entries
    )
    return last if last and is_same else Bench(basis, *entries)


def _whole_test(
    bench: Bench, advice: Settings, others: Sequence[Candidate], progress: Progress
) -> RuleTest:
    shape, advised = trial_of(advice), only(advice.get("rule", {}), SHAPE)
    is_stressed = parsed_test(advice.get("test", {}))["stress"]
    comparing, procedure = progress.part(0, 0.5 if is_stressed else 1), bench.procedure(shape)
    rows, role = [], TRIED
    with suppress(InputError):
        if bench.procedure(advised) == procedure:
            role = ADVISED
        else:
            rows.append(Row(ADVISED, tried(bench, advised)))
    nothing = {"kind": kinds.CONSTANT_CATCH, "constant_catch": "0"}
    rows.append(Row(COMPARED, Trial(nothing, NO_FISHING, bench.performance(NO_FISHING))))
    rows += [Row(COMPARED, one) for one in rules_to_compare(bench, shape, comparing)]
    test = _test_of(bench, shape, role, rows)
    result = test.result.extended(tables=[rules_table(bench, test.rows)]).with_notes(
        [
            *trial_notes(bench, test.trial),
            *better_rule_notes(bench, test.rows),
            *slip_notes(bench.rule(shape), bench.catch),
        ]
    )
    test = replace(test, result=replace(result, automatic=automatic_values(bench, test.trial)))
    if not is_stressed:
        return test
    stress = stress_tests(bench, list(chief_rules(bench, test.rows)), others, progress.part(0.5, 1))
    return replace(test, stress=stress)


def _test_of(
    bench: Bench,
    shape: Settings,
    role: str,
    others: Sequence[Row],
    reach: tuple[float, float] | None = None,
) -> RuleTest:
    procedure = bench.procedure(shape)
    future = bench.world.future(procedure)
    trial = Trial(shape, procedure, bench.performance(procedure, future))
    rows, drawing = (Row(role, trial), *others), drawing_of(bench, procedure, reach)
    charts = (drawing.chart, trade_off_chart(bench, rows), *future_charts(bench, future))
    result = Result(verdict(bench, rows[0]), tuple(headline_estimates(bench, trial)), charts=charts)
    return RuleTest(result, bench, rows, drawing)
