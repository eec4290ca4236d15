"""Gives columns the unit that the table's title or footnote states."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.core import units
from engine.core.result import Note
from engine.files.tabular.headings import age_of, bare_name
from engine.tables import words
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.indices import amounts
from engine.tables.roles.meanings import holds_labels, is_label, meaning_of
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import in_quotes, listed

_BIOMASS = terms.Terms("biomass biomasa biomasse biomassa ssb")
_RECRUITS = terms.Terms("recruits recruitment reclutas reclutamiento recrues recrutement")
_MEAN_WEIGHT = terms.Terms("weight peso poids gewicht")
_HEAVIEST_FISH_UNIT = 1e3
_MOST_YEARLY_ROWS = 20_000


def with_title_units(table: Table, captions: Sequence[str]) -> tuple[Table, list[Note]]:
    stated = {units.size_of(unit): unit for text in captions for unit in units.named_in(text)}
    if not stated:
        return table, []
    by_kind = {
        kind: [unit for size, unit in stated.items() if size and size.kind == kind]
        for kind in ("weight", "number")
    }
    catches = _catch_columns(table)
    is_long = any(words.means(name, "age") for name in table.names)
    given: dict[str, list[str]] = {}
    unclear = []
    for column in table.columns:
        if column.unit or not np.isfinite(column.numbers[:_MOST_YEARLY_ROWS]).any():
            continue
        fitting = _fitting(column, column.name in catches, by_kind["weight"], by_kind["number"])
        if is_long and words.could_mean(column.name, "value"):
            fitting = by_kind["number"] or by_kind["weight"]
        if len(fitting) == 1:
            table = table.with_column(replace(column, unit=fitting[0]))
            given.setdefault(fitting[0], []).append(in_quotes(column.name))
        unclear += [in_quotes(column.name)] * (len(fitting) > 1)
    notes = [
        Note(
            "info",
            "unit-from-title",
            _("The title gives the unit “{unit}” for {own}.", unit=unit, own=listed(own, 4)),
        )
        for unit, own in given.items()
    ]
    if unclear:
        text = _(
            "The title names several units ({names}), so none was given to {unclear}. Enter the "
            "right one for each column.",
            names=listed(stated.values()),
            unclear=listed(unclear, 4),
        )
        notes.append(Note("warning", "units-in-doubt", text))
    return table, notes


def _catch_columns(table: Table) -> set[str]:
    """Those named as catches or as species. With none, any that could be the catch."""
    named = {
        one.name
        for one in table.columns
        if meaning_of(one) in ("catch", "unlanded")
        or (meaning_of(one) == "" and terms.SPECIES_NAME.found_in(one.name))
        or (words.is_total(one.name) and not is_label(one.name))
    }
    is_other = any(_is_age(one) or _BIOMASS.found_in(one.name) for one in table.columns)
    has_catch = any(meaning_of(one) == "catch" for one in table.columns)
    has_records = any(
        holds_labels(one) and not terms.YEAR.found_in(one.name) for one in table.columns
    )
    if is_other or has_catch or has_records or len(table) > _MOST_YEARLY_ROWS:
        return named
    return named | {one.name for one in amounts(table)}


def _is_age(column: Column) -> bool:
    return bool(age_of(bare_name(column.name)))


def _fitting(column: Column, is_catch: bool, weights: list[str], numbers: list[str]) -> list[str]:
    if _BIOMASS.found_in(column.name) and meaning_of(column) == "index":
        return [unit for unit in weights if (units.grams_in(unit) or 0) >= _HEAVIEST_FISH_UNIT]
    if is_catch:
        return weights or numbers
    if _MEAN_WEIGHT.found_in(column.name):
        return [unit for unit in weights if (units.grams_in(unit) or 0) <= _HEAVIEST_FISH_UNIT]
    if _RECRUITS.found_in(column.name):
        return numbers
    return (numbers or weights) if _is_age(column) else []
