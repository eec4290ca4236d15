"""Finds the catch among several columns: a total, the sum of its parts, or a question."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.core import units
from engine.core.result import Note
from engine.files.tabular.choices import ColumnChoices, Fault
from engine.files.tabular.matching import Matches, describe
from engine.tables import words
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.indices import amounts
from engine.tables.roles.meanings import are_species, meaning_of
from engine.tables.roles.sums import find_totals
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import listed, quoted, sentences

_ROWS_TRIED = 2000
_MEAN = terms.Terms("mean average medio promedio moyen")


@dataclass
class Catch:
    """`heading` is the catch's column. With none, it is the sum of the `parts`, if any."""

    heading: str = ""
    parts: tuple[str, ...] = ()
    notes: list[Note] = field(default_factory=list)
    fault: Fault | None = None


def find_catch(table: Table, matches: Matches, choices: ColumnChoices, is_yearly: bool) -> Catch:
    """For a table in which the user has named neither the catch nor its parts."""
    matched = matches.chosen.get("catch", "")
    if matched and not is_yearly:
        return Catch(matched)
    head = Table(tuple(column.take(slice(_ROWS_TRIED)) for column in table.columns))
    taken = set(matches.chosen.values()) - {matched}
    columns = [one for one in amounts(head) if one.name not in taken and not one.role]
    columns = [one for one in columns if not (is_yearly and _is_weight_of_a_fish(one))]
    totals = find_totals(columns)
    named = [one for one in columns if _is_named_as_catch(one)]
    # “Commercial landings” are the catch only if no other fleet's stand beside them.
    if matched and not (terms.GEAR_NAME.found_in(matched) and len(named) > 1):
        return _beside_the_match(head, matched, totals, named)
    weighed = [one for one in columns if units.grams_in(one.unit) or one in named]
    whole = _grand_total(totals, columns, weighed)
    if whole and not are_species(list(totals[whole])):
        return Catch(
            whole, totals[whole], [_total_note(head[whole], [head[one] for one in totals[whole]])]
        )
    has_evidence = bool(weighed) or any(terms.SPECIES_NAME.found_in(one.name) for one in columns)
    # With no unit, a gear's name may head its catch rate, unless the rate is in another column.
    has_rate = "effort" in matches.chosen or any(meaning_of(c) == "index" for c in head.columns)
    likely = weighed or (columns if has_rate or has_evidence else [])
    likely = [one for one in likely if one.name not in totals] or likely
    names = tuple(one.name for one in likely)
    if len(likely) == 1 and _could_be_whole(likely[0], is_yearly):
        return Catch(names[0], notes=list(_lone_notes(likely[0], is_yearly)))
    if len(likely) > 1 and all(map(_is_part, likely)) and not are_species(list(names)):
        return Catch(parts=names)
    return Catch(fault=_question(head, likely or columns, totals, choices, has_evidence))


def sum_note(parts: Sequence[Column], years: Column | None) -> Note:
    text = _("The catch is the sum of {names}.", names=quoted(part.name for part in parts))
    blanks = np.array([part.is_blank for part in parts])
    if not len(rows := np.flatnonzero(blanks.any(axis=0) & ~blanks.all(axis=0))):
        return Note("info", "catches-summed", text)
    if years is None:
        return Note(
            "warning", "catches-summed", sentences(text, _("Blank cells count as no catch."))
        )
    where = listed(dict.fromkeys(map(years.text, rows[:_ROWS_TRIED])))
    return Note(
        "warning",
        "catches-summed",
        sentences(text, _("Blank cells in {where} count as no catch.", where=where)),
    )


def _is_named_as_catch(column: Column) -> bool:
    return meaning_of(column) in ("catch", "unlanded") or words.is_month(column.name)


def _could_be_whole(column: Column, is_yearly: bool) -> bool:
    """“Hake” and “Production (t)” could be the whole catch. “Foreign catch” could not."""
    is_fish = terms.SPECIES_NAME.found_in(column.name) or units.grams_in(column.unit)
    is_catch = meaning_of(column) == "catch" and (words.says_total(column.name) or not is_yearly)
    is_partial = meaning_of(column) == "unlanded" or (is_yearly and _is_part(column))
    return bool(is_fish or is_catch) and not is_partial


def _is_weight_of_a_fish(column: Column) -> bool:
    """No year's catch is given in grams."""
    return (units.grams_in(column.unit) or np.inf) < 10 or _MEAN.found_in(column.name)


def _is_part(column: Column) -> bool:
    """Whether its name is that of a gear, a month or the like, and so of no other stock."""
    is_kind = any(one.found_in(column.name) for one in (terms.GEAR_NAME, terms.OTHERS, terms.FLEET))
    return is_kind or words.is_month(column.name) or meaning_of(column) == "unlanded"


def _grand_total(
    totals: dict[str, tuple[str, ...]], columns: list[Column], weighed: list[Column]
) -> str:
    """The total that leaves no catch out. A subtotal does, and a total of efforts holds none."""
    for whole, parts in reversed(totals.items()):
        outside = [one for one in columns if one.name not in (*totals, *parts)]
        is_called_so = words.says_total(whole)
        if not any(one in weighed or (_is_part(one) and not is_called_so) for one in outside):
            return whole
    return ""


def _beside_the_match(
    table: Table, matched: str, totals: dict[str, tuple[str, ...]], named: list[Column]
) -> Catch:
    for whole, parts in reversed(totals.items()):
        if matched in parts and all(_is_part(table[one]) for one in parts if one != matched):
            text = _(
                "“{whole}” was taken as the catch, since it is the sum of {parts}.",
                whole=whole,
                parts=quoted(parts),
            )
            return Catch(whole, parts, [Note("info", "catch-total", text)])
    parts = totals.get(matched, ())
    notes = [_species_note(matched, parts)] if are_species(list(parts)) else []
    others = [one.name for one in named if one.name not in (matched, *parts, *totals)]
    if others := others + [whole for whole, own in totals.items() if matched in own]:
        text = _(
            "The catch is “{matched}” alone, without {others}. It must be all that is taken from "
            "this stock. If it is not, choose another column as the catch, or give each part the "
            "role “Part of the catch”.",
            matched=matched,
            others=quoted(others),
        )
        notes.append(Note("warning", "catches-unused", text))
    return Catch(matched, parts, notes)


def _lone_notes(column: Column, is_yearly: bool) -> Iterator[Note]:
    if is_yearly and not terms.SPECIES_NAME.found_in(column.name):
        text = _(
            "“{column}” was taken as the catch, since no other column can be. Check that it is "
            "all that is taken from this stock.",
            column=column.name,
        )
        yield Note("warning", "catch-assumed", text)


def _total_note(whole: Column, parts: list[Column]) -> Note:
    names = quoted(part.name for part in parts)
    text = _(
        "“{whole}” was taken as the catch. It is the sum of {names}.", whole=whole.name, names=names
    )
    if all(map(_is_part, parts)):
        return Note("info", "catch-total", text)
    advice = _("If those are different species or stocks, choose one of them as the catch.")
    return Note("warning", "catch-total", sentences(text, advice))


def _species_note(whole: str, parts: Sequence[str]) -> Note:
    text = _(
        "“{whole}” is the sum of several species: {parts}. To assess one stock, choose its column "
        "as the catch.",
        whole=whole,
        parts=quoted(parts),
    )
    return Note("warning", "several-species", text)


def _question(
    table: Table,
    columns: list[Column],
    totals: dict[str, tuple[str, ...]],
    choices: ColumnChoices,
    has_evidence: bool,
) -> Fault:
    names = [one.name for one in columns if one.name not in totals]
    answers = {name: choices.taking(name, "catch") for name in (*names, *totals)}
    remedy = _("Choose one with --column catch=HEADER.")
    if len(names) > 1 and are_species(names):
        cause = _(
            "the table holds the catches of several species: {names}. Which one is this stock?",
            names=quoted(names),
        )
        return Fault(cause, "catch", False, answers, remedy)
    if len(names) > 1 and not any(map(words.is_total, names)):
        answers[_("The sum of them all")] = choices.stating(dict.fromkeys(names, "part"))
        remedy = _("Choose one with --column catch=HEADER, or add some with catch=HEADER+HEADER.")
    if has_evidence and len(answers) == 1:
        cause = _(
            "no column is clearly the catch. Is “{column}” this stock's whole catch?",
            column=next(iter(answers)),
        )
        return Fault(cause, "catch", False, answers, remedy)
    if has_evidence:
        choice = quoted((*names, *totals), joint="or")
        cause = _(
            "{choice} could be “catch”. They may be several species or stocks, or parts of one "
            "catch. Which is this stock's catch?",
            choice=choice,
        )
        return Fault(cause, "catch", False, answers, remedy)
    cause = _("there is no column “catch”. The columns are {columns}", columns=describe(table))
    return Fault(cause, "catch", True, answers, remedy)
