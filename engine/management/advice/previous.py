"""Adopting the advice, and what an adopted advice means for the next."""

from collections.abc import Iterator
from typing import Any

from engine.analysis.candidates import Candidate
from engine.core import units
from engine.core.errors import Place
from engine.core.result import Note
from engine.core.settings import AUTO, Settings
from engine.management.advice.result import CatchAdvice
from engine.management.advice.settings import INTERMEDIATE, PREVIOUS_ADVICE
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.project.adoption import Adopted
from engine.project.project import Project
from engine.tables.table import Table
from engine.text.message import _

_PREVIOUS = PREVIOUS_ADVICE.name


def previous_record(project: Project, basis: Candidate) -> Adopted | None:
    """The latest that rests on fewer years of data."""
    earlier = [one for one in project.adopted if one.last_year < basis.run.last_year]
    return max(earlier, key=lambda one: one.last_year, default=None)


def present_record(project: Project, basis: Candidate) -> Adopted | None:
    return next((one for one in project.adopted if one.last_year == basis.run.last_year), None)


def yearly_entries(rule: Settings) -> dict[str, Any]:
    """Those that hold for one year alone: the previous advice, and a catch in between."""
    between = str(rule.get(INTERMEDIATE.name, AUTO)).strip().lower()
    names = [_PREVIOUS, *[INTERMEDIATE.name] * (between not in INTERMEDIATE.words)]
    return {name: rule[name] for name in names if name in rule}


def lasting_entries(rule: Settings) -> dict[str, Any]:
    return {name: entry for name, entry in rule.items() if name not in yearly_entries(rule)}


def rule_of(project: Project, basis: Candidate) -> Settings:
    """The harvest rule's entries, with what the adopted advice supplies."""
    supplied: dict[str, Any] = {}
    previous, present = previous_record(project, basis), present_record(project, basis)
    is_limited = basis.method.guide is None
    if previous and is_limited and (scale := units.factor(previous.catch.unit, catch_unit(basis))):
        supplied[_PREVIOUS] = previous.catch.value * scale
    if present and units.factor(present.catch.unit, catch_unit(basis)) == 1:
        supplied |= yearly_entries(present.rule)
    typed = project.advice.get("rule", {})
    return supplied | {name: one for name, one in typed.items() if (name, one) != (_PREVIOUS, AUTO)}


def catch_unit(basis: Candidate) -> str:
    stock = basis.run.result.stock
    if stock is not None and stock.catch is not None:
        return stock.catch.unit
    catch = basis.run.inputs.tables.get(basis.method.tables[0].name, Table()).get("catch")
    return catch.unit if catch else ""


def previous_notes(project: Project, basis: Candidate, rule: Settings) -> Iterator[Note]:
    """`rule` is parsed."""
    if (record := previous_record(project, basis)) is None:
        return
    adopted, place = record.shown_catch, Place(setting=_PREVIOUS)
    scale, used = units.factor(record.catch.unit, catch_unit(basis)), rule[_PREVIOUS]
    if scale is None and isinstance(used, str):
        text = _(
            "The advice of {catch} that was adopted for {year} is in another unit than this run's "
            "catch, so it is not used. Type it under “Previous advice”.",
            catch=adopted,
            year=record.year,
        )
        yield Note("warning", "adopted-unit", text, place)
    elif scale and (isinstance(used, str) or abs(used - record.catch.value * scale) > 1e-9 * used):
        text = _(
            "The setting “Previous advice” is used in place of the {catch} that was adopted for "
            "{year}.",
            catch=adopted,
            year=record.year,
        )
        yield Note("warning", "adopted-overridden", text, place)


def cannot_adopt(basis: Candidate | None, advice: CatchAdvice | None) -> str:
    """The reason, or "" if it can be adopted."""
    if basis is None or advice is None or advice.catch is None:
        return _("There is no advised catch to adopt.")
    if basis.rests_on_old_results:
        return _("It rests on another tab's result, which is out of date.")
    return _("The checks of the fit are not finished.") if advice.grade.is_provisional else ""


def is_adopted(project: Project, basis: Candidate, advice: CatchAdvice) -> bool:
    record = present_record(project, basis)
    return (
        record is not None
        and advice.catch is not None
        and record.run.inputs.fingerprint == basis.run.inputs.fingerprint
        and dict(record.rule) == dict(rule_of(project, basis))
        and record.catch.value == advice.catch.value
    )


def adoption_words(project: Project, basis: Candidate, advice: CatchAdvice) -> str:
    if (record := present_record(project, basis)) is None:
        return ""
    if is_adopted(project, basis, advice):
        return _("This advice was adopted on {day}.", day=record.shown_day)
    if advice.catch is None:
        return _(
            "The advice that was adopted on {day} is {catch} for {year}.",
            day=record.shown_day,
            catch=record.shown_catch,
            year=record.year,
        )
    return _(
        "This is not the advice that was adopted on {day}, which is {catch} for {year}. The data, "
        "the settings or the rule have changed since.",
        day=record.shown_day,
        catch=record.shown_catch,
        year=record.year,
    )


def adopting(project: Project, basis: Candidate, advice: CatchAdvice) -> dict[str, Any]:
    """The project's fields. The run becomes the base case, and replaces that year's record.

    The entries for this year alone move into the record, so that next year cannot inherit them.
    """
    record = Adopted(
        basis.run,
        basis.title,
        advice.grade.mark,
        advice.result,
        advice.remarks,
        dict(rule_of(project, basis)),
        dict(project.snapshot(INDEX_RULE).entries),
        advice.is_fallback,
        dict(advice.grade.changes),
    )
    others = (one for one in project.adopted if one.last_year != record.last_year)
    rule = lasting_entries(project.advice.get("rule", {}))
    return {
        "adopted": tuple(sorted((*others, record), key=lambda one: one.last_year)),
        "advice": {**project.advice, "rule": rule, "basis": basis.key},
    }


def withdrawing(project: Project, record: Adopted) -> dict[str, Any]:
    """This year's record gives back the entries that no earlier one supplies."""
    others, rule = tuple(one for one in project.adopted if one is not record), {}
    if record.last_year == project.last_year:
        rule = yearly_entries(record.rule)
        if any(one.catch.value == rule.get(_PREVIOUS) for one in others):
            del rule[_PREVIOUS]
    advice = {**project.advice, "rule": {**rule, **project.advice.get("rule", {})}}
    return {"adopted": others, "advice": advice}
