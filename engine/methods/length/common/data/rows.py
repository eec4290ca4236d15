"""The rows of the table that are used, with the number of fish and the date of each."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.settings import AUTO, Label, Settings
from engine.methods.common.dates import read_dates
from engine.methods.length.common.data.spec import heading_date
from engine.methods.length.common.settings import ALL, DATE_ORDER, SEX, SPECIES, distinct_labels
from engine.tables import words
from engine.tables.checks import CheckedTable
from engine.tables.dates import DAY_FIRST, MONTH_FIRST
from engine.tables.labels import distinct_cells
from engine.tables.spec import NOT_NEGATIVE, ColumnSpec
from engine.text.message import _, plural
from engine.text.wording import quoted

_COUNT = ColumnSpec("count", valid=NOT_NEGATIVE, gaps_allowed=True)
_MOST_NAMED = 5
_MIDDLE_OF_MONTH = 15.0


@dataclass(frozen=True)
class When:
    """What is not known is NaN."""

    years: Floats
    months: Floats
    days: Floats

    def __getitem__(self, rows: Mask) -> "When":
        return When(self.years[rows], self.months[rows], self.days[rows])


def chosen_rows(table: CheckedTable, settings: Settings, notes: list[Note]) -> CheckedTable:
    for setting in (SPECIES, SEX):
        table = _with_label(table, setting, settings[setting.name], notes)
    return table


def without(table: CheckedTable, lacking: Mask, column: str, notes: list[Note]) -> CheckedTable:
    """Sets aside the rows that lack a value in that column."""
    if lacking.all():
        raise InputError(
            table.problem(_("the column is empty, and its values are needed"), (), column)
        )
    if not lacking.any():
        return table
    cause = plural(
        "{count:,} row has no value here, and was not used",
        "{count:,} rows have no value here, and were not used",
        int(lacking.sum()),
    )
    problem = table.problem(cause, np.flatnonzero(lacking)[:1000], column)
    notes.append(
        Note("warning", "rows-incomplete", problem.text, problem.place, lacking.mean() < 0.02)
    )
    return table.subset(~lacking)


def counts_in(table: CheckedTable, names: tuple[str, ...]) -> Floats:
    """By sample and row."""
    problems = []
    for name in names:
        column = table.column(name)
        for row in np.flatnonzero(_COUNT.faults(column))[:_MOST_NAMED]:
            is_negative = column.numbers[row] < 0
            cause = (
                _("a count of fish cannot be negative")
                if is_negative
                else _COUNT.fault(column, row)
            )
            problems.append(table.problem(cause, [row], name))
        if not (column.numbers != 0)[~column.is_blank].any():
            cause = _("this sample is empty. Delete its column, or untick it under “Samples”")
            problems.append(table.problem(cause, column=name))
    if problems:
        raise InputError(problems)
    return np.nan_to_num(np.array([table[name] for name in names]))


def dates_of_headings(names: tuple[str, ...], order: str) -> When:
    orders = (DAY_FIRST, MONTH_FIRST) if order == AUTO else (order,)
    readings = [np.array([heading_date(name, one) for name in names]) for one in orders]
    fewest = min(np.isnan(one).sum() for one in readings)
    first, *others = (one for one in readings if np.isnan(one).sum() == fewest)
    if others and not np.array_equal(first, others[0], equal_nan=True):
        name = names[int((np.nan_to_num(first - others[0]) != 0).any(axis=1).argmax())]
        raise DATE_ORDER.refusal(
            _("in the heading “{name}”, the day or the month could be first. Say which", name=name)
        )
    return When(*first.T)


def dates_of_rows(table: CheckedTable, order: str, notes: list[Note], progress: Progress) -> When:
    """A row with no date goes by its year and month."""
    months = np.full(len(table), np.nan)
    if "month" in table:
        cells, codes = distinct_cells(table.column("month"), progress.check)
        numbers = [int(one) if one.isdecimal() else words.month_of(one) for one in cells]
        months = np.array([one if 1 <= one <= 12 else np.nan for one in numbers])[codes]
        if (
            faulty := np.isnan(months) & ~table.column("month").is_blank
        ).any() and "date" not in table:
            cause = _("this is not a month. Give its name, or a number from 1 to 12")
            raise InputError(table.problem(cause, np.flatnonzero(faulty)[:_MOST_NAMED], "month"))
    when = When(table["year"], months, np.where(months > 0, _MIDDLE_OF_MONTH, np.nan))
    if "date" not in table:
        return when
    column = table.column("date")
    if column.texts is None and not (column.numbers > 9999).any():
        return replace(when, years=np.fmax(column.numbers, when.years))
    dates = read_dates(table, order, True, progress)
    notes += dates.notes
    pairs = ((dates.years, when.years), (dates.months, when.months), (dates.days, when.days))
    return When(*(np.where(np.isnan(dates.years), other, own) for own, other in pairs))


def _with_label(
    table: CheckedTable, setting: Label, wanted: str, notes: list[Note]
) -> CheckedTable:
    labels = distinct_labels(table.source[setting.column]) if setting.column in table else []
    if wanted == ALL or (wanted == AUTO and len(labels) < 2):
        if setting is SPECIES and len(labels) > 1:
            text = _(
                "The lengths of {labels} are taken together. Species grow differently, so the "
                "result may be true of none of them.",
                labels=quoted(labels),
            )
            notes.append(Note("serious", "species-mixed", text, table.place(column=setting.column)))
        return table
    if wanted == AUTO:
        raise setting.refusal(
            _("the table holds several species: {labels}. Choose one", labels=quoted(labels))
        )
    is_wanted = np.zeros(len(table), bool)
    if labels:
        cells, codes = distinct_cells(table.column(setting.column))
        is_wanted = np.array([words.key(one) == words.key(wanted) for one in cells])[codes]
    if not is_wanted.any():
        raise setting.refusal(_("no row in use has “{label}”. Choose another", label=wanted))
    text = plural(
        "Took only the {count:,} row of {total:,} in which “{name}” is {meant}.",
        "Took only the {count:,} rows of {total:,} in which “{name}” is {meant}.",
        int(is_wanted.sum()),
        total=len(table),
        name=table.source[setting.column].known_as,
        meant=wanted,
    )
    notes.append(Note("info", "rows-chosen", text))
    return table.subset(is_wanted)
