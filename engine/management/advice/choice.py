"""Chooses the way in which a run gives a catch."""

from dataclasses import replace

from engine.analysis.candidates import Candidate, candidates
from engine.analysis.comparison import carried
from engine.analysis.grade import Grade
from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.result import Note
from engine.core.settings import AUTO, Settings
from engine.management.advice.base_case import advice_basis
from engine.management.advice.by_guidance import advice_by_guidance, guided_family
from engine.management.advice.by_index import advice_by_index, can_fall_back
from engine.management.advice.by_model import advice_by_model
from engine.management.advice.kinds import INDEX_FAMILY, INDEX_KINDS
from engine.management.advice.previous import catch_unit, previous_notes, rule_of
from engine.management.advice.result import CatchAdvice, withheld
from engine.management.advice.settings import NONE, PREVIOUS_ADVICE, parsed_rule
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.project.loans import loan_notes
from engine.project.project import Project
from engine.project.runs import Snapshot
from engine.tables.roles.parts import discard_share
from engine.text.message import _
from engine.text.wording import amount, labelled


def catch_advice(project: Project, found: list[Candidate] | None = None) -> CatchAdvice | None:
    """None if no ticked run could give any. A rule that is refused gives no catch, and says why."""
    basis = advice_basis(project, candidates(project) if found is None else found)
    if basis is None:
        return None
    try:
        return advice_from(project, basis)
    except InputError as error:
        notes = [Note("serious", "rule-refused", one.text, one.place) for one in error.problems]
        return withheld(
            basis.title,
            basis.grade,
            _("A setting of the harvest rule must be corrected."),
            notes,
            _family(basis),
        )
    except NoSolution as error:
        return withheld(
            basis.title,
            basis.grade,
            _("The fit must be repeated."),
            [Note("serious", "fit-again", str(error))],
        )


def advice_from(project: Project, basis: Candidate) -> CatchAdvice:
    """Raises InputError for a rule that cannot be applied, and NoSolution for too old a run."""
    if basis.is_out_of_date:
        raise NoSolution(labelled(basis.title, basis.obstacle))
    rule, inputs = parsed_rule(rule_of(project, basis)), basis.run.inputs
    if basis.can_project and not basis.obstacle and rule["kind"] not in INDEX_KINDS:
        advice = advice_by_model(basis, rule, _discarded(inputs, rule))
    elif basis.method.guide is not None:
        advice = advice_by_guidance(basis, rule)
    else:
        advice = _by_index(project, basis.title, basis.grade, basis.method, inputs, rule)
    of_the_last = () if basis.method.guide else previous_notes(project, basis, rule)
    result = advice.result.with_notes([*carried(basis), *of_the_last])
    previous = rule["previous_advice"]
    words = (
        PREVIOUS_ADVICE.describe(NONE) if previous == NONE else amount(previous, catch_unit(basis))
    )
    return replace(advice, result=result.with_automatic(previous_advice=words))


def advice_without_fit(project: Project, method: Method, failure: NoSolution) -> CatchAdvice:
    """For a model that found no solution. Raises that failure if the index rule cannot serve."""
    if can_fall_back(method):
        grade = Grade(
            (Note("serious", "no-estimate", _("The model found no solution for these data.")),)
        )
        rule = parsed_rule(project.advice.get("rule", {}))
        advice = _by_index(project, method.title, grade, method, project.snapshot(method), rule)
        if advice.method:
            return replace(
                advice,
                result=advice.result.with_notes([Note("serious", "no-solution", str(failure))]),
            )
    raise failure


def _by_index(
    project: Project, title: str, grade: Grade, method: Method, inputs: Snapshot, rule: Settings
) -> CatchAdvice:
    own = project.snapshot(INDEX_RULE)
    lent, discarded = list(loan_notes(project, INDEX_RULE, own)), _discarded(inputs, rule)
    return advice_by_index(title, grade, method, inputs, own.entries, rule, discarded, lent)


def _discarded(inputs: Snapshot, rule: Settings) -> float | None:
    if rule["discard_share"] != AUTO:
        return float(rule["discard_share"] / 100)
    table = inputs.tables.get(INDEX_RULE.tables[0].name)
    return None if table is None else discard_share(table)


def _family(basis: Candidate) -> str:
    if basis.method.guide is not None:
        return guided_family(basis)
    if basis.method.operate is None or basis.obstacle:
        return INDEX_FAMILY
    return basis.method.operate(basis.run.result, None).family
