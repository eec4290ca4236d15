"""Makes one row for each year from rows for its months, or for its fleets."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.core import units
from engine.core.arrays import Floats, Ints
from engine.core.result import Note
from engine.files.tabular.choices import ALL, ColumnChoices, Fault
from engine.tables import words
from engine.tables.edits import join_by_year
from engine.tables.labels import labels_in
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.meanings import holds_labels, is_species_column, meaning_of
from engine.tables.roles.parts import with_summed_catch
from engine.tables.roles.sums import tidy
from engine.tables.table import Column, Table, free_name
from engine.text.message import _
from engine.text.wording import in_quotes, listed, sentences, spans

# A year that is given twice is a slip. Many rows to a year are its parts.
ROWS_TO_A_YEAR = 1.5
_MOST_ROWS = 50_000
_MOST_FLEETS = 60


@dataclass
class Yearly:
    """`summed_over` are the columns whose rows were added up."""

    table: Table
    summed_over: tuple[str, ...] = ()
    notes: list[Note] = field(default_factory=list)
    fault: Fault | None = None


def one_row_a_year(table: Table, choices: ColumnChoices) -> Yearly:
    """A logbook is left as it is: its records are a sample, and not the year's whole catch."""
    years = table["year"].numbers
    is_long = ROWS_TO_A_YEAR * len(np.unique(years)) < len(table) <= _MOST_ROWS
    if not is_long or np.isnan(years).any():
        return Yearly(table)
    labels = [one for one in table.columns if _splits_years(one, years)]
    periods = [one for one in labels if _is_period(one)]
    fleets = [one for one in labels if one not in periods and _adds_to(one, periods, years)]
    for column in fleets:
        if is_species_column(column) and choices.only.get(column.known_as) != ALL:
            return Yearly(table, fault=_question(column, choices, are_species=True))
    # A name and its code say the same.
    fleets = [
        one for place, one in enumerate(fleets) if _adds_to(one, [*periods, *fleets[:place]], years)
    ]
    is_named_once = len(np.unique(_keys(years, [*periods, *fleets]))) == len(table)
    if not is_named_once or len(fleets) > 1 or any(terms.VESSEL.found_in(c.name) for c in fleets):
        return Yearly(table)
    if not fleets:
        return _over_periods(table, periods)
    fleet = fleets[0]
    if len(labels_in(fleet)) > _MOST_FLEETS or fleet.is_blank.any():
        return Yearly(table)
    if "catch" in table and not _is_of_fleets(fleet) and choices.only.get(fleet.known_as) != ALL:
        return Yearly(table, fault=_question(fleet, choices, are_species=False))
    return _over_fleets(table, fleet, periods, labels)


def _codes(column: Column) -> Ints:
    return np.unique([column.text(row) for row in range(len(column))], return_inverse=True)[1]


def _keys(years: Floats, columns: Sequence[Column]) -> Ints:
    """The same number for rows that agree in the year and in all these columns."""
    parts = np.array([years, *map(_codes, columns)])
    return np.unique(parts, axis=1, return_inverse=True)[1].ravel()


def _adds_to(column: Column, others: Sequence[Column], years: Floats) -> bool:
    return bool(_keys(years, [*others, column]).max() > _keys(years, others).max())


def _splits_years(column: Column, years: Floats) -> bool:
    if column.name in ("year", "catch", "effort") or terms.REMARKS.found_in(column.name):
        return False
    is_worded = column.is_text.mean() > 0.5
    return (
        not column.role and bool(holds_labels(column) or is_worded) and _adds_to(column, [], years)
    )


def _is_period(column: Column) -> bool:
    is_named = terms.PERIOD.found_in(column.name) or terms.TIME.found_in(column.name)
    return is_named or all(map(words.is_month, labels_in(column)))


def _is_of_fleets(column: Column) -> bool:
    is_gear = [
        terms.GEAR_NAME.found_in(one) or terms.OTHERS.found_in(one) for one in labels_in(column)
    ]
    return terms.FLEET.found_in(column.name) or all(is_gear)


def _question(column: Column, choices: ColumnChoices, are_species: bool) -> Fault:
    labels, heading = labels_in(column), column.known_as
    answers = {label: choices.keeping(heading, label) for label in labels}
    remedy = _('Choose one with --only "{heading}={labels}".', heading=heading, labels=labels[0])
    if are_species:
        cause = _(
            "the column “{heading}” holds several species or stocks: {labels}. Which one is this "
            "stock?",
            heading=heading,
            labels=listed(labels),
        )
        return Fault(cause, answers=answers, remedy=remedy)
    cause = _(
        "each year has a row for each “{heading}”: {labels}. They may be several species or "
        "stocks, or parts of one catch. Which is this stock's catch?",
        heading=heading,
        labels=listed(labels),
    )
    answers[_("The sum of them all")] = choices.keeping(heading, ALL)
    return Fault(
        cause,
        answers=answers,
        remedy=sentences(
            remedy, _('Or add them with "{heading}={all}".', heading=heading, all=ALL)
        ),
    )


def _is_added(column: Column) -> bool:
    if column.name in ("catch", "effort") or column.role == "part":
        return True
    is_amount = meaning_of(column) in ("catch", "unlanded", "effort")
    is_fish = units.grams_in(column.unit) or terms.SPECIES_NAME.found_in(column.name)
    return column.role != "index" and (is_amount or bool(is_fish and meaning_of(column) != "index"))


def _over_periods(table: Table, periods: Sequence[Column]) -> Yearly:
    years, which = np.unique(table["year"].numbers, return_inverse=True)
    over = tuple(one.name for one in periods)
    columns, skipped = [Column("year", years)], []
    added: list[str] = []
    averaged: list[str] = []
    for column in table.columns:
        if column.name in ("year", *over):
            continue
        if np.isnan(column.numbers).all() and column.name != "catch":
            skipped.append(in_quotes(column.name))
            continue
        given = np.bincount(which, np.isfinite(column.numbers))
        sums = tidy(np.bincount(which, np.nan_to_num(column.numbers)).astype(float))
        values = np.where(given > 0, sums if _is_added(column) else sums / given.clip(1), np.nan)
        (added if _is_added(column) else averaged).append(in_quotes(column.known_as))
        if column.name == "effort" and "catch" in table and given.max() > 1:
            # The catch of a month with no effort would inflate the year's catch rate.
            lacking = np.isnan(column.numbers) & (table["catch"].numbers > 0)
            values[np.bincount(which, lacking) > 0] = np.nan
        columns.append(_with_bad_cells(replace(column, numbers=values, texts=None), column, which))
    text = sentences(
        _("The rows of each year were combined into one."),
        _("Added up: {added}.", added=listed(added)) if added else "",
        _("Averaged: {averaged}.", averaged=listed(averaged)) if averaged else "",
        _("Skipped: {skipped}.", skipped=listed(skipped)) if skipped else "",
    )
    notes = [Note("info", "summed-to-years", text)]
    if "catch" in table:
        counts = np.bincount(which, ~table["catch"].is_blank).astype(int)
        usual = int(np.median(counts[counts > 0])) if counts.any() else 0
        if (is_short := (counts > 0) & (counts < usual)).any():
            text = _(
                "Most years have {usual} rows with a catch, but {years} have fewer. If some of "
                "their catch is missing, the sum is too small: complete those years, or leave out "
                "an unfinished last year.",
                usual=usual,
                years=spans(years[is_short]),
            )
            notes.append(Note("warning", "incomplete-years", text))
    return Yearly(Table(tuple(columns)), over, notes)


def _with_bad_cells(summed: Column, column: Column, which: Ints) -> Column:
    """A cell that is no number stands for its year, to be corrected in the grid."""
    if not column.is_text.any():
        return summed
    cells = summed.cells()
    for row in np.flatnonzero(column.is_text).tolist():
        cells[which[row]] = column.text(row)
    worded = Column.of("", cells)
    return replace(summed, numbers=worded.numbers, texts=worded.texts)


def _over_fleets(
    table: Table, fleet: Column, periods: Sequence[Column], labels: Sequence[Column]
) -> Yearly:
    """Catches add up over fleets. Efforts do not, so each fleet gives a catch rate of its own."""
    years = np.unique(table["year"].numbers)
    joined = Table((Column("year", years),))
    notes: dict[str, Note] = {}
    spare = [one.name for one in labels if one not in periods]
    values = Table(
        tuple(one for one in table.columns if one.name not in spare and one.role != "part")
    )
    # What was joined on from a yearly table stands once in each year, and is of no fleet.
    shared = [
        one for one in values.columns if one.name != "catch" and _is_yearly(one, table, fleet)
    ]
    has_index = any(meaning_of(one) == "index" or one.role == "index" for one in values.columns)
    texts = np.array([fleet.text(row) for row in range(len(table))])
    for label in labels_in(fleet):
        rows = np.flatnonzero(texts == label)
        own = Table(tuple(one.take(rows) for one in values.columns if one not in shared))
        summed = _over_periods(own, periods)
        notes |= {note.code: note for note in summed.notes if periods}
        for column in _of_fleet(summed.table, label, has_index):
            named = replace(column, name=free_name(column.name, joined.names), original_name="")
            joined = join_by_year(joined, Table((summed.table["year"], named)))
    if shared:
        once = _over_periods(Table((table["year"], *shared)), ()).table
        joined = join_by_year(joined, once)
    text = _(
        "Each year had a row for each “{column}”. Each of those now has its own columns.",
        column=fleet.known_as,
    )
    over = tuple(one.name for one in labels)
    notes["long-table"] = Note("info", "long-table", text)
    return Yearly(with_summed_catch(joined), over, list(notes.values()))


def _is_yearly(column: Column, table: Table, fleet: Column) -> bool:
    years = table["year"].numbers[~column.is_blank]
    is_once = column.name != "year" and len(np.unique(years)) == len(years)
    return is_once and ("catch" in table or len(labels_in(fleet.take(~column.is_blank))) < 2)


def _of_fleet(table: Table, label: str, has_index: bool) -> list[Column]:
    columns = []
    for column in table.columns:
        name = f"{column.known_as} {label}"
        if column.name == "catch":
            columns.append(replace(column, name=name, role="part"))
        elif column.name.startswith("se_") and column.name[3:] in table:
            columns.append(
                replace(
                    column,
                    name=_(
                        "se_{column} {label}",
                        column=table[column.name[3:]].known_as,
                        label=label,
                    ),
                )
            )
        elif column.name != "year" and not column.is_blank.all():
            columns.append(replace(column, name=name))
    if "catch" in table and "effort" in table and not has_index:
        catch, effort = table["catch"], table["effort"]
        rate = catch.numbers / np.where(effort.numbers > 0, effort.numbers, np.nan)
        unit = f"{catch.unit}/{effort.unit}" if catch.unit and effort.unit else ""
        columns += [Column(f"CPUE {label}", rate, None, unit)] * bool(np.isfinite(rate).any())
    return columns
