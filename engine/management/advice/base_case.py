"""The run that the advice rests on: the one that the user marked, or else the best graded."""

from collections.abc import Sequence

from engine.analysis.candidates import Candidate
from engine.management.advice.by_index import can_fall_back
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.methods.common.biology import GROWTH_METHOD, SPR_METHOD
from engine.project.project import Project
from engine.text.message import _
from engine.text.wording import sentences


def could_advise(one: Candidate) -> bool:
    return one.can_project or can_fall_back(one.method) or bool(one.method.guide)


def can_advise(one: Candidate) -> bool:
    return one.is_ticked and could_advise(one)


def marked_basis(project: Project, found: Sequence[Candidate]) -> Candidate | None:
    key = project.advice.get("basis")
    return next((one for one in found if one.key == key and can_advise(one)), None)


def proposed_basis(found: Sequence[Candidate]) -> Candidate | None:
    return min(filter(can_advise, found), key=_rank, default=None)


def advice_basis(project: Project, found: Sequence[Candidate]) -> Candidate | None:
    return marked_basis(project, found) or proposed_basis(found)


def why_this_basis(project: Project, found: Sequence[Candidate]) -> str:
    marked, proposed = marked_basis(project, found), proposed_basis(found)
    if proposed is None:
        return ""
    if marked is not None:
        if marked.is_out_of_date or _grade(marked) <= _grade(proposed) or proposed.is_out_of_date:
            return _("You marked this run as the base case.")
        return _("You marked this run, though {title} has a better grade.", title=proposed.title)
    is_lost = bool(project.advice.get("basis"))
    return sentences(
        _("The run that you marked is no longer ticked.") if is_lost else "",
        _reason(proposed, [one for one in found if can_advise(one) and one is not proposed]),
    )


def _doubts(one: Candidate) -> int:
    """A run that awaits its checks is not marked down, or the proposal would flit about."""
    return sum(fault.code != "not-checked" for fault in one.grade.faults)


def _grade(one: Candidate) -> int:
    return 2 if one.grade.mark == "unusable" else min(_doubts(one), 1)


def _kind(one: Candidate) -> int:
    """A grade says whether a run does its own job. A model's job tells more than an index's."""
    if one.can_project and not one.obstacle:
        return 0
    if can_fall_back(one.method):
        return 1 if one.method is INDEX_RULE and not one.obstacle else 2
    return 4 if one.obstacle else 3


def _rank(one: Candidate) -> tuple[int, ...]:
    is_guide = one.method.guide is not None
    return (
        one.is_out_of_date,
        _kind(one),
        not one.can_project,
        # A status that is measured comes before one that is assumed.
        is_guide and one.method.name != SPR_METHOD,
        one.method.name == GROWTH_METHOD,
        _grade(one),
        _doubts(one),
    )


def _reason(best: Candidate, others: Sequence[Candidate]) -> str:
    if not others:
        return _("It is proposed because it is the only run that can give advice.")
    if best.is_out_of_date:
        return _("Every run is out of date.")
    if not (others := [one for one in others if not one.is_out_of_date]):
        return _("It is proposed because the other runs are out of date.")
    if all(_grade(one) > _grade(best) for one in others):
        return _("It is proposed because it has the best grade.")
    if not (alike := [one for one in others if _rank(one)[:-2] == _rank(best)[:-2]]):
        if _kind(best) == 0:
            return _("It is proposed because it is the only usable model of the stock.")
        return _("No model is usable. It is proposed because it tells more than the other runs.")
    if all(_grade(one) > _grade(best) for one in alike):
        return _("It is proposed because it has the best grade of its kind of method.")
    if all(_doubts(one) > _doubts(best) for one in alike):
        return _("It is proposed because it has the fewest doubts.")
    return _(
        "Another run is graded as well, and this one is only first in the list. Choose between "
        "them."
    )
