"""Chooses the run that the advice rests on, and the way in which it gives a catch."""

from dataclasses import replace

from engine.analysis.candidates import Candidate, candidates
from engine.analysis.comparison import carried
from engine.analysis.grade import Grade
from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.result import Note
from engine.core.settings import AUTO, Settings
from engine.management.advice.by_guidance import advice_by_guidance, guided_family
from engine.management.advice.by_index import advice_by_index, can_fall_back
from engine.management.advice.by_model import advice_by_model
from engine.management.advice.kinds import INDEX_FAMILY, INDEX_KINDS
from engine.management.advice.result import CatchAdvice, withheld
from engine.management.advice.settings import parsed_rule
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.methods.common.biology import GROWTH_METHOD, SPR_METHOD
from engine.project.loans import loan_notes
from engine.project.project import Project
from engine.project.runs import Snapshot
from engine.tables.roles.parts import discard_share
from engine.text.message import _
from engine.text.wording import labelled


def can_advise(one: Candidate) -> bool:
    return one.is_ticked and (
        one.can_project or can_fall_back(one.method) or bool(one.method.guide)
    )


def advice_basis(project: Project, found: list[Candidate]) -> Candidate | None:
    """The run that the user chose or, failing that, the first that is best able."""
    able = [one for one in found if can_advise(one)]
    chosen = [one for one in able if one.key == project.advice.get("basis")]

    def rank(one: Candidate) -> tuple[bool, ...]:
        return (
            one.is_out_of_date,
            not one.can_project,
            bool(one.obstacle),
            one.method is not INDEX_RULE,
            one.method.guide is not None,
            # A status that is measured comes before one that is assumed.
            one.method.name != SPR_METHOD,
            one.method.name == GROWTH_METHOD,
        )

    return min(chosen or able, key=rank, default=None)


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
    rule, inputs = parsed_rule(project.advice.get("rule", {})), basis.run.inputs
    if basis.can_project and not basis.obstacle and rule["kind"] not in INDEX_KINDS:
        advice = advice_by_model(basis, rule, _discarded(inputs, rule))
    elif basis.method.guide is not None:
        advice = advice_by_guidance(basis, rule)
    else:
        advice = _by_index(project, basis.title, basis.grade, basis.method, inputs)
    return replace(advice, result=advice.result.with_notes(carried(basis)))


def advice_without_fit(project: Project, method: Method, failure: NoSolution) -> CatchAdvice:
    """For a model that found no solution. Raises that failure if the index rule cannot serve."""
    if can_fall_back(method):
        grade = Grade(
            (Note("serious", "no-estimate", _("The model found no solution for these data.")),)
        )
        advice = _by_index(project, method.title, grade, method, project.snapshot(method))
        if advice.method:
            return replace(
                advice,
                result=advice.result.with_notes([Note("serious", "no-solution", str(failure))]),
            )
    raise failure


def _by_index(
    project: Project, title: str, grade: Grade, method: Method, inputs: Snapshot
) -> CatchAdvice:
    rule, own = parsed_rule(project.advice.get("rule", {})), project.snapshot(INDEX_RULE)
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
