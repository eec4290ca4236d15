"""From the table of records to a sample that can be fitted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError, Place, Problem
from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.settings import Settings
from engine.core.slips import year_notes
from engine.methods.catch_rates.data.columns import MONTH
from engine.methods.catch_rates.data.levels import factor_of
from engine.methods.catch_rates.data.rates import knows_catch, with_catch_and_effort
from engine.methods.catch_rates.data.screening import Screen, is_blank
from engine.methods.catch_rates.model.design import Design
from engine.methods.catch_rates.model.equations import Sample
from engine.methods.common.dates import read_dates
from engine.tables.checks import CheckedTable
from engine.tables.table import Column
from engine.text.column_words import column_word
from engine.text.message import _, plural
from engine.text.wording import joined, listed

_ABSURD = 1e30
# Beyond these, the decompositions would take minutes or gigabytes.
_MOST_OTHER_LEVELS = 2000
_MOST_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class Records:
    """`table` has the sample's rows. The yearly sums are over `years`: all that have a record.

    `catch` includes records that cannot be fitted, and is NaN if they give catch rates alone. The
    raw rate is of those with an effort.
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


def prepare_records(table: CheckedTable, settings: Settings, progress: Progress) -> Records:
    has_catch = knows_catch(table)
    table, notes = with_catch_and_effort(table)
    _check_choices(table, settings)
    screen = Screen(table)
    columns = _time_columns(table, settings, screen, progress)
    time_column = "year" if "year" in table else "date"
    screen.notes += [*notes, *year_notes(table, columns["year"].numbers, time_column)]
    factors = [
        factor_of(columns[name] if name in columns else table.column(name), progress)
        for name in ("year", *settings["factors"])
    ]
    catch, effort, year = table["catch"], table["effort"], factors[0]
    screen.note_species(progress)
    screen.drop_unusable(factors, settings["covariates"])
    progress.report(0.7, _("Checking the records"))

    dated = ~is_blank(year)
    recorded, rated = year.take(dated), ((effort > 0) & (catch >= 0))[dated]
    catches, efforts = np.nan_to_num(catch[dated]), np.nan_to_num(effort[dated])
    raw_rates = recorded.totals(catches * rated) / recorded.totals(efforts * rated)

    screen.drop_zeros(factors, settings["model"])
    design = Design(tuple(screen.terms(factors, settings["covariates"])))
    sample = Sample(settings["model"], design, (catch / effort)[screen.keep])
    years = np.array(recorded.levels, dtype=int)
    used = table.subset(screen.keep)
    caught = recorded.totals(catches) if has_catch else np.full(len(years), np.nan)
    records = Records(used, sample, years, caught, raw_rates, (*screen.notes,))
    _check_size(records)
    return records


def _time_columns(
    table: CheckedTable, settings: Settings, screen: Screen, progress: Progress
) -> dict[str, Column]:
    """The year, and the month if it is to come from the date. A year that is given comes first."""
    years = table["year"]
    needs_months = MONTH in settings["factors"] and MONTH not in table.source
    if not (needs_months or ("date" in table and np.isnan(years).any())):
        return {"year": Column(column_word("year"), years)}
    dates = read_dates(table, settings["date_order"], needs_months, progress)
    screen.notes += dates.notes
    columns = {"year": Column(column_word("year"), np.where(np.isnan(years), dates.years, years))}
    return columns | {MONTH: Column(column_word(MONTH), dates.months)} if needs_months else columns


def _check_choices(table: CheckedTable, settings: Settings) -> None:
    problems = []
    if "year" not in table and "date" not in table:
        problems.append(table.problem(_("a column “year” or “date” is needed, with values in it")))
    for name in ("catch", "effort"):
        if (faulty := (table[name] > 0) & (np.abs(np.log(table[name])) > np.log(_ABSURD))).any():
            problems.append(table.problem(_("the number is too extreme to be true"), faulty, name))
    for name in settings["covariates"]:
        column = table.column(name)
        if name in settings["factors"]:
            text = _(
                "The column {name} is ticked both as a factor and as a covariate. Untick one.",
                name=name,
            )
            problems.append(Problem(text, Place(setting="covariates")))
        elif (faulty := column.is_text | (np.abs(column.numbers) > _ABSURD)).any():
            example = column.text(int(np.argmax(faulty)))
            cause = _("“{example}” is not a measurement, as a covariate must be", example=example)
            problems.append(table.problem(cause, faulty, name))
    if problems:
        raise InputError(problems)


def _check_size(records: Records) -> None:
    if len(records.years) > (most := records.table.spec.most_years):
        cause = _(
            "it has {count:,} years, and this method takes at most {most}. Check the dates",
            count=len(records.years),
            most=most,
        )
        raise InputError(records.table.problem(cause, column="date"))
    design = records.sample.positive_design
    largest = max(design.factors, key=lambda factor: factor.size)
    unknowns = design.size - len(design.factors) + 1
    others = design.size - largest.size
    if unknowns >= len(design):
        cause = joined(
            ". ",
            (
                _(
                    "there are more levels than the records can support: {effects} to estimate "
                    "from {records} with a catch",
                    effects=plural("{count:,} effect", "{count:,} effects", unknowns),
                    records=plural("{count:,} record", "{count:,} records", len(design)),
                ),
                plural(
                    "The column {largest} has {count:,} level",
                    "The column {largest} has {count:,} levels",
                    largest.size,
                    largest=largest.name,
                ),
                _("Add records") if largest is design.year else _("Untick it, or group its levels"),
            ),
        )
        rarest = (largest.counts == largest.counts.min())[largest.codes]
        raise InputError(records.positive_table.problem(cause, rarest, largest.name))
    if others > _MOST_OTHER_LEVELS or others * largest.size > _MOST_CELLS:
        by_size = sorted(design.factors, key=lambda factor: -factor.size)[:2]
        sizes = listed(
            _("{factor} has {factor_size:,}", factor=factor.name, factor_size=factor.size)
            for factor in by_size
        )
        text = _(
            "The factors have too many levels to fit together: {sizes}. Untick one, group its "
            "levels, or make a measured quantity a covariate.",
            sizes=sizes,
        )
        raise InputError(Problem(text, Place(setting="factors")))
