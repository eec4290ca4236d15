"""Leaves out the records and terms that cannot be fitted, with a note that names the rows."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from engine.core.arrays import Mask
from engine.core.errors import InputError, Problem
from engine.core.progress import Progress
from engine.core.result import Level, Note
from engine.methods.catch_rates.data.columns import judge_columns
from engine.methods.catch_rates.data.levels import factor_of
from engine.methods.catch_rates.model.confounding import name_levels
from engine.methods.catch_rates.model.equations import DELTA
from engine.methods.catch_rates.model.terms import Covariate, Factor, Term
from engine.tables.checks import CheckedTable
from engine.tables.labels import BLANK
from engine.text.message import _, plural
from engine.text.wording import listed, percent, row_numbers, sentences, titled

_MOST_ROWS_NAMED = 6
# Our choice: with fewer zeros, a change in their share can move the index by only about as much.
_MANY_ZEROS = 0.1
# Our choice: leaving out this share of the records can hardly move an index.
_FEW_RECORDS = 0.03


def name_rows(table: CheckedTable, chosen: Mask) -> str:
    """Names the first few of what may be a great many rows."""
    positions = np.flatnonzero(chosen)
    rows = table.rows[positions] + 1
    if len(rows) <= _MOST_ROWS_NAMED:
        return row_numbers(rows)
    if rows[-1] - rows[0] == len(rows) - 1:
        return _("rows {first}–{last}", first=rows[0], last=rows[-1])
    return _("rows {numbers} and others", numbers=", ".join(map(str, rows[:_MOST_ROWS_NAMED])))


class Screen:
    """Leaves records out, one cause at a time, and says so."""

    def __init__(self, table: CheckedTable) -> None:
        self.table = table
        self.keep = np.ones(len(table), bool)
        self.notes: list[Note] = []

    def drop_unusable(self, factors: list[Factor], covariates: tuple[str, ...]) -> None:
        catch, effort = self.table["catch"], self.table["effort"]
        advice = _("Fill in the cells to use them.")
        self._drop(
            effort == 0, "effort", _("the effort is zero"), _("A catch rate needs an effort.")
        )
        self._drop(np.isnan(effort), "effort", _("the effort is blank"), advice)
        self._drop(np.isnan(catch), "catch", _("the catch is blank"), _("Enter 0 for no catch."))
        self._drop(is_blank(factors[0]), "year", _("there is no year or date"), advice)
        blanks = {factor.name: is_blank(factor) for factor in factors[1:]}
        blanks |= {name: np.isnan(self.table[name]) for name in covariates}
        for name, blank in blanks.items():
            self._drop(
                blank,
                name,
                _("{name} is blank", name=name),
                _("Fill in the cells, or untick {name}.", name=name),
            )

    def drop_zeros(self, factors: list[Factor], kind: str) -> None:
        caught = self.keep & (self.table["catch"] > 0)
        zeros = self.keep & ~caught
        share = zeros.sum() / max(self.keep.sum(), 1)
        for factor in factors if kind == DELTA else factors[:1]:
            empty = (factor.totals(caught * 1.0) == 0) & (factor.totals(self.keep * 1.0) > 0)
            if empty.any():
                self._note_only_zeros(factor, empty)
                self.keep &= ~empty[factor.codes]
        if kind == DELTA:
            return
        self.keep |= zeros
        advice = _(
            "The {kind} model cannot use zeros, which are {share} of the records.",
            kind=kind,
            share=percent(share, 1),
        )
        if share > _MANY_ZEROS:
            advice = sentences(
                advice, _("The index misses any change in how often nothing is caught.")
            )
        advice = sentences(advice, _("The delta-lognormal model uses them."))
        level: Level = "warning" if share > _MANY_ZEROS else "info"
        self._drop(zeros, "catch", _("the catch is zero"), advice, level)

    def terms(self, factors: list[Factor], covariates: tuple[str, ...]) -> list[Term]:
        """Those that vary among the records with a catch."""
        year, *others = (factor.take(self.keep) for factor in factors)
        if year.size < 2:
            cause = (
                _(
                    "an index needs at least two years, but only {levels} has usable records with "
                    "a catch",
                    levels=year.levels[0],
                )
                if year.size
                else _(
                    "an index needs at least two years, but no year has usable records with a catch"
                )
            )
            reasons = [Problem(note.text, note.place) for note in self.notes]
            raise InputError([self.table.problem(cause), *reasons])
        terms: list[Term] = [year]
        for factor in others:
            if factor.size > 1:
                terms.append(factor)
                self._note_spellings(factor)
            else:
                self._note_one_level(factor.name, factor.levels[0])
        caught = self.keep & (self.table["catch"] > 0)
        for name in covariates:
            if np.ptp(self.table[name][caught]) > 0:
                terms.append(Covariate.of(name, self.table[name][self.keep], self.table.unit(name)))
            else:
                self._note_one_level(name, self.table.column(name).text(int(np.argmax(caught))))
        return terms

    def note_species(self, progress: Progress) -> None:
        for name, kind in judge_columns(self.table.source).items():
            if kind != "species":
                continue
            species = factor_of(self.table.column(name), progress)
            species = species.take(~is_blank(species))
            if species.size > 1:
                text = _(
                    "The records are of more than one species ({levels}), so the index is of "
                    "their mixture and of no one stock. To keep one, right-click its name in the "
                    "grid and choose “Use Only the Rows”.",
                    levels=listed(species.levels, 4),
                )
                self._note("warning", "several-species", text, ~self.keep, name)

    def _drop(
        self, faulty: Mask, column: str, cause: str, advice: str, level: Level = "warning"
    ) -> None:
        faulty = faulty & self.keep
        if count := int(faulty.sum()):
            text = sentences(
                plural(
                    "{count:,} record was left out because {cause} ({rows}).",
                    "{count:,} records were left out because {cause} ({rows}).",
                    count,
                    cause=cause,
                    rows=name_rows(self.table, faulty),
                ),
                advice,
            )
            self._note(level, "rows-left-out", text, faulty, column)
            if level == "warning" and count <= _FEW_RECORDS * len(faulty):
                self.notes[-1] = replace(self.notes[-1], is_minor=True)
            self.keep &= ~faulty

    def _note_only_zeros(self, factor: Factor, empty: Mask) -> None:
        rows = empty[factor.codes] & self.keep
        fact = titled(name_levels(factor, empty), name_rows(self.table, rows))
        if factor.name == "year":
            text = _(
                "Every catch is zero in {fact}, so the index is blank there. If the zeros are "
                "true, the stock may have been at its lowest, and the index does not show it.",
                fact=fact,
            )
            self._note("warning", "year-without-catch", text, rows, "catch")
        else:
            text = _(
                "Every catch is zero for {fact}. Those records say nothing about the change "
                "between years, and were left out.",
                fact=fact,
            )
            self._note("info", "rows-left-out", text, rows, factor.name)

    def _note_one_level(self, name: str, value: str) -> None:
        text = _(
            "The column {name} is {value} in all the records with a catch that were used "
            "({rows}). It can explain nothing, and was left out of the model.",
            name=name,
            value=value,
            rows=name_rows(self.table, self.keep),
        )
        self._note("info", "one-level", text, self.keep, name)

    def _note_spellings(self, factor: Factor) -> None:
        seen: dict[str, int] = {}
        for code, level in enumerate(factor.levels):
            other = seen.setdefault("".join(level.casefold().split()), code)
            if other != code:
                rows = np.zeros_like(self.keep)
                rows[self.keep] = factor.codes == min(other, code, key=factor.counts.__getitem__)
                text = _(
                    "The column {factor} has both “{levels}” and “{level}”, which were taken as "
                    "two levels. If they are one, spell them alike ({rows}). Right-click the "
                    "column, and choose “Tidy the Levels”.",
                    factor=factor.name,
                    levels=factor.levels[other],
                    level=level,
                    rows=name_rows(self.table, rows),
                )
                self._note("warning", "similar-levels", text, rows, factor.name)
                return

    def _note(self, level: Level, code: str, text: str, rows: Mask, column: str) -> None:
        column = column if column in self.table.source else "date"
        self.notes.append(Note(level, code, text, self.table.place(rows, column)))


def is_blank(factor: Factor) -> Mask:
    return np.array([level == BLANK for level in factor.levels])[factor.codes]
