"""From the table of records to a sample that can be fitted, with a note on all that is left out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.checked_table import CheckedTable
from engine.errors import InputError, Place, Problem
from engine.methods.standardize.columns import MONTH, has_month_from_date
from engine.methods.standardize.confounding import name_levels
from engine.methods.standardize.dates import read_dates
from engine.methods.standardize.design import Design
from engine.methods.standardize.levels import BLANK, factor_of
from engine.methods.standardize.model import DELTA, Sample
from engine.methods.standardize.terms import Covariate, Factor, Term
from engine.progress import Progress
from engine.result import Level, Note
from engine.settings import Settings
from engine.table import Column
from engine.wording import counted, listed, percent, spans

_MOST_ROWS_NAMED = 6
_MANY_ZEROS = 0.1
# Beyond these, the decompositions would take minutes or gigabytes.
_MOST_OTHER_LEVELS = 2000
_MOST_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class Records:
    """`table` has the sample's rows. The yearly sums are over `years`: all that have a record.

    `catch` includes records that cannot be fitted; the raw rate is of those with an effort.
    """

    table: CheckedTable
    sample: Sample
    years: Ints
    catch: Floats
    raw_rates: Floats
    notes: tuple[Note, ...]

    @property
    def fitted_years(self) -> Ints:
        return np.array(self.sample.design.year.levels, dtype=int)

    @property
    def positive_table(self) -> CheckedTable:
        return self.table.subset(self.sample.caught)


def name_rows(table: CheckedTable, chosen: Mask) -> str:
    """Names the first few of what may be a great many rows."""
    positions = np.flatnonzero(chosen)
    rows = table.rows[positions] + 1
    if len(rows) <= _MOST_ROWS_NAMED:
        return f"{'row' if len(rows) == 1 else 'rows'} {spans(rows)}"
    if rows[-1] - rows[0] == len(rows) - 1:
        return f"rows {rows[0]}–{rows[-1]}"
    return f"rows {', '.join(map(str, rows[:_MOST_ROWS_NAMED]))} and others"


def prepare_records(table: CheckedTable, settings: Settings, progress: Progress) -> Records:
    _check_choices(table, settings)
    screen = _Screen(table)
    columns = _time_columns(table, settings, screen, progress)
    factors = [
        factor_of(columns[name] if name in columns else table.column(name), progress)
        for name in ("year", *settings["factors"])
    ]
    catch, effort, year = table["catch"], table["effort"], factors[0]
    screen.drop_unusable(factors, settings["covariates"])
    progress.report(0.7, "Checking the records")

    dated = ~_is_blank(year)
    recorded, rated = year.take(dated), ((effort > 0) & (catch >= 0))[dated]
    catches, efforts = np.nan_to_num(catch[dated]), np.nan_to_num(effort[dated])
    raw_rates = recorded.totals(catches * rated) / recorded.totals(efforts * rated)

    screen.drop_zeros(factors, settings["model"])
    design = Design(tuple(screen.terms(factors, settings["covariates"])))
    sample = Sample(settings["model"], design, (catch / effort)[screen.keep])
    years = np.array(recorded.levels, dtype=int)
    used = table.subset(screen.keep)
    records = Records(used, sample, years, recorded.totals(catches), raw_rates, (*screen.notes,))
    _check_size(records)
    return records


class _Screen:
    """Leaves records out, one cause at a time, and says so."""

    def __init__(self, table: CheckedTable) -> None:
        self.table = table
        self.keep = np.ones(len(table), bool)
        self.notes: list[Note] = []

    def drop_unusable(self, factors: list[Factor], covariates: tuple[str, ...]) -> None:
        catch, effort = self.table["catch"], self.table["effort"]
        advice = "Fill in the cells to use them."
        self._drop(effort == 0, "effort", "the effort is zero", "A catch rate needs an effort.")
        self._drop(np.isnan(effort), "effort", "the effort is blank", advice)
        self._drop(np.isnan(catch), "catch", "the catch is blank", "Enter 0 for no catch.")
        self._drop(_is_blank(factors[0]), "year", "there is no year or date", advice)
        blanks = {factor.name: _is_blank(factor) for factor in factors[1:]}
        blanks |= {name: np.isnan(self.table[name]) for name in covariates}
        for name, blank in blanks.items():
            self._drop(blank, name, f"{name} is blank", f"Fill in the cells, or untick {name}.")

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
        advice = f"The {kind} model cannot use zeros, which are {percent(share, 1)} of the records."
        if share > _MANY_ZEROS:
            advice += " The index misses any change in how often nothing is caught."
        advice += " The delta-lognormal model uses them."
        level: Level = "warning" if share > _MANY_ZEROS else "info"
        self._drop(zeros, "catch", "the catch is zero", advice, level)

    def terms(self, factors: list[Factor], covariates: tuple[str, ...]) -> list[Term]:
        """Those that vary among the records with a catch."""
        year, *others = (factor.take(self.keep) for factor in factors)
        if year.size < 2:
            found = f"only {year.levels[0]} has" if year.size else "no year has"
            cause = f"an index needs at least two years, but {found} usable records with a catch"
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

    def _drop(
        self, faulty: Mask, column: str, cause: str, advice: str, level: Level = "warning"
    ) -> None:
        faulty = faulty & self.keep
        if count := int(faulty.sum()):
            text = (
                f"{counted(count, 'record was', 'records were')} left out because {cause} "
                f"({name_rows(self.table, faulty)}). {advice}"
            )
            self._note(level, "rows-left-out", text, faulty, column)
            self.keep &= ~faulty

    def _note_only_zeros(self, factor: Factor, empty: Mask) -> None:
        rows = empty[factor.codes] & self.keep
        fact = f"{name_levels(factor, empty)} ({name_rows(self.table, rows)})"
        if factor.name == "year":
            text = (
                f"Every catch is zero in {fact}, so the index is blank there. If the zeros are "
                "true, the stock may have been at its lowest, and the index does not show it."
            )
            self._note("warning", "year-without-catch", text, rows, "catch")
        else:
            text = (
                f"Every catch is zero for {fact}. Those records say nothing about the change "
                "between years, and were left out."
            )
            self._note("info", "rows-left-out", text, rows, factor.name)

    def _note_one_level(self, name: str, value: str) -> None:
        text = (
            f"The column {name} is {value} in all the records with a catch that were used "
            f"({name_rows(self.table, self.keep)}). It can explain nothing, and was left out of "
            "the model."
        )
        self._note("info", "one-level", text, self.keep, name)

    def _note_spellings(self, factor: Factor) -> None:
        seen: dict[str, int] = {}
        for code, level in enumerate(factor.levels):
            other = seen.setdefault("".join(level.casefold().split()), code)
            if other != code:
                rows = np.zeros_like(self.keep)
                rows[self.keep] = factor.codes == min(other, code, key=factor.counts.__getitem__)
                text = (
                    f"The column {factor.name} has both “{factor.levels[other]}” and “{level}”, "
                    "which were taken as two levels. If they are one, spell them alike "
                    f"({name_rows(self.table, rows)})."
                )
                self._note("warning", "similar-levels", text, rows, factor.name)
                return

    def _note(self, level: Level, code: str, text: str, rows: Mask, column: str) -> None:
        column = column if column in self.table.source else "date"
        self.notes.append(Note(level, code, text, self.table.place(rows, column)))


def _is_blank(factor: Factor) -> Mask:
    return np.array([level == BLANK for level in factor.levels])[factor.codes]


def _time_columns(
    table: CheckedTable, settings: Settings, screen: _Screen, progress: Progress
) -> dict[str, Column]:
    """The year, and the month if it is to come from the date. A year that is given comes first."""
    years = table["year"]
    needs_months = MONTH in settings["factors"] and has_month_from_date(table.source)
    if not (needs_months or ("date" in table and np.isnan(years).any())):
        return {"year": Column("year", years)}
    dates = read_dates(table, settings["date_order"], needs_months, progress)
    screen.notes += dates.notes
    columns = {"year": Column("year", np.where(np.isnan(years), dates.years, years))}
    return columns | {MONTH: Column(MONTH, dates.months)} if needs_months else columns


def _check_choices(table: CheckedTable, settings: Settings) -> None:
    problems = []
    if "year" not in table and "date" not in table:
        problems.append(table.problem("a column “year” or “date” is needed, with values in it"))
    for name in settings["covariates"]:
        column = table.column(name)
        if name in settings["factors"]:
            text = f"The column {name} is ticked both as a factor and as a covariate. Untick one."
            problems.append(Problem(text, Place(setting="covariates")))
        elif (faulty := column.is_text | np.isinf(column.numbers)).any():
            cause = (
                f"“{column.text(int(np.argmax(faulty)))}” is not a number, as a covariate must be"
            )
            problems.append(table.problem(cause, faulty, name))
    if problems:
        raise InputError(problems)


def _check_size(records: Records) -> None:
    design = records.sample.positive_design
    largest = max(design.factors, key=lambda factor: factor.size)
    unknowns = design.size - len(design.factors) + 1
    others = design.size - largest.size
    if unknowns >= len(design):
        advice = "Add records" if largest is design.year else "Untick it, or group its levels"
        cause = (
            f"there are more levels than the records can support: {counted(unknowns, 'effect')} "
            f"to estimate from {counted(len(design), 'record')} with a catch. The column "
            f"{largest.name} has {counted(largest.size, 'level')}. {advice}"
        )
        rarest = (largest.counts == largest.counts.min())[largest.codes]
        raise InputError(records.positive_table.problem(cause, rarest, largest.name))
    if others > _MOST_OTHER_LEVELS or others * largest.size > _MOST_CELLS:
        by_size = sorted(design.factors, key=lambda factor: -factor.size)[:2]
        sizes = listed(f"{factor.name} has {factor.size:,}" for factor in by_size)
        text = (
            f"The factors have too many levels to fit together: {sizes}. Untick one, group its "
            "levels, or make a measured quantity a covariate."
        )
        raise InputError(Problem(text, Place(setting="factors")))
