"""The counts by sample and length class, from either form of the table."""

from calendar import isleap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from engine.core import units
from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError, Place
from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.settings import AUTO, Settings
from engine.core.slips import year_notes
from engine.methods.length.common.data import rows
from engine.methods.length.common.data.classes import Lengths, classes_of
from engine.methods.length.common.data.rows import When
from engine.methods.length.common.data.spec import sample_columns
from engine.methods.length.common.settings import DATE_ORDER, SAMPLES
from engine.tables import words
from engine.tables.checks import CheckedTable
from engine.text.message import _, verbatim
from engine.text.wording import figure, quoted

DAY, MONTH, QUARTER, YEAR = "day", "month", "quarter", "year"
# Our choices: fewer fish than this show no shape at all; a month needs this many to stand alone;
# and few fish are longer than this in cm.
FEWEST_FISH, _FISH_IN_A_MONTH, _LONGEST_IN_CM = 30, 50, 300
_MOST_SAMPLES = 1000


@dataclass(frozen=True)
class Samples:
    """`counts` is by sample and class. `times` are years with their fractions.

    A sample with only a year has no time, and an undated one has no year: both are then NaN. `cm`
    is the size of the unit. `are_fish` says that the counts are of fish that were measured, and not
    shares or numbers raised to the catch. `table` has the rows that were used.
    """

    table: CheckedTable
    midpoints: Floats
    width: float
    unit: str
    cm: float
    names: tuple[str, ...]
    years: Floats
    times: Floats
    counts: Floats
    period: str
    is_list: bool
    are_fish: bool
    notes: tuple[Note, ...]

    @property
    def pooled(self) -> Floats:
        return np.asarray(self.counts.sum(axis=0))

    def length_at(self, share: float) -> float:
        """The midpoint of the class in which this share of all the fish is reached."""
        shares = np.cumsum(self.pooled) / self.pooled.sum()
        return float(self.midpoints[np.searchsorted(shares, share - 1e-12)])


def read_samples(
    table: CheckedTable, settings: Settings, period: str, progress: Progress
) -> Samples:
    """Raises InputError."""
    notes: list[Note] = []
    unit, cm = _unit(table)
    table, names = rows.chosen_rows(table, settings, notes), settings[SAMPLES.name]
    if not names and sample_columns(table.source) and "count" not in table:
        raise SAMPLES.refusal(_("no sample is ticked"))
    lacking = np.isnan(table["length"]) | (
        (table["length"] == 0) & (not names) & ("count" not in table)
    )
    table = rows.without(table, lacking, "length", notes)
    if names:
        counts, when = (
            rows.counts_in(table, names),
            rows.dates_of_headings(names, settings[DATE_ORDER.name]),
        )
        fish = counts.sum(axis=0)
        notes += _unused_notes(table, names)
    else:
        when = rows.dates_of_rows(table, settings[DATE_ORDER.name], notes, progress)
        if not (is_undated := np.isnan(when.years)).all():
            column = "date" if "date" in table else "year"
            table, when = rows.without(table, is_undated, column, notes), when[~is_undated]
            notes += year_notes(table, when.years, column) if column == "date" else ()
        fish = np.nan_to_num(table["count"]) if "count" in table else np.ones(len(table))
    cells = counts if names else fish
    are_fish = bool((cells == np.rint(cells)).all())
    _require_fish(table, fish.sum(), are_fish)
    lengths = Lengths.of(table, fish)
    form = "wide" if names else "counted" if "count" in table else "fish"
    classes = classes_of(lengths, form, settings, cm, unit)
    of_row, size = classes.of_length[lengths.of_row], len(classes.midpoints)
    if names:
        counts = np.array([np.bincount(of_row, one, size) for one in counts])
    fish_by_date = counts.sum(axis=1) if names else fish
    period = _period(when, fish_by_date, period, bool(names))
    group, labels, years, times = _grouped(when, fish_by_date, period)
    if len(labels) > _MOST_SAMPLES:
        cause = _(
            "it has {count:,} samples, which is too many. Choose a longer period", count=len(labels)
        )
        raise InputError(table.problem(cause))
    if names:
        counts = np.array([counts[group == one].sum(axis=0) for one in range(len(labels))])
    else:
        counts = (
            np.bincount(group * size + of_row, fish, len(labels) * size)
            .astype(float)
            .reshape(-1, size)
        )
    samples = Samples(
        table, classes.midpoints, classes.width, unit, cm, tuple(labels), years, times, counts,
        period, not names, are_fish, (*notes, *classes.notes),
    )  # fmt: skip
    _refuse_empty(samples)
    return replace(samples, notes=(*samples.notes, *_unit_notes(samples)))


def _unit(table: CheckedTable) -> tuple[str, float]:
    unit = table.unit("length", verbatim("cm"))
    if (cm := units.centimetres_in(unit)) is None:
        cause = _(
            "the unit “{unit}” is not a length. Change the column's unit to cm or mm", unit=unit
        )
        raise InputError(table.problem(cause, column="length"))
    return unit, cm


def _require_fish(table: CheckedTable, total: float, are_fish: bool) -> None:
    if total == 0 or (are_fish and total < FEWEST_FISH):
        cause = _(
            "there are too few fish: {count:,.0f}. At least {fewest} are needed, and several "
            "hundred for a useful answer",
            count=total,
            fewest=FEWEST_FISH,
        )
        raise InputError(table.problem(cause))


def _refuse_empty(samples: Samples) -> None:
    if empty := [samples.names[one] for one in np.flatnonzero(samples.counts.sum(axis=1) == 0)]:
        cause = _("the sample {names} is empty. Leave out its rows", names=quoted(empty))
        raise InputError(samples.table.problem(cause, column="count"))


def _period(when: When, fish: Floats, period: str, is_wide: bool) -> str:
    if np.isnan(when.months).any():
        return YEAR
    if period != AUTO or is_wide:
        return DAY if period == AUTO else period
    months = np.bincount((12 * (when.years - when.years.min()) + when.months).astype(int), fish)
    return MONTH if np.median(months[months > 0]) >= _FISH_IN_A_MONTH else QUARTER


def _grouped(when: When, fish: Floats, period: str) -> tuple[Ints, list[str], Floats, Floats]:
    """Each row's sample, and the samples' names, years and mean times. Undated rows make one."""
    parts = (np.nan_to_num(one).astype(np.int64) for one in (when.years, when.months, when.days))
    stamps, of_row = np.unique(
        sum(part * size for part, size in zip(parts, (10_000, 100, 1), strict=True)),
        return_inverse=True,
    )
    dates = [(stamp // 10_000, stamp // 100 % 100, stamp % 100) for stamp in stamps.tolist()]
    labels, of_date = np.unique([_name(*one, period) for one in dates], return_inverse=True)
    weights = np.bincount(of_row, fish) + 1e-12
    times = np.array([_time(*one) for one in dates])
    # Measured from a date of the sample, so that the time of a single date stays exact.
    start = np.zeros(len(labels))
    start[of_date] = times
    mean = start + np.bincount(of_date, weights * (times - start[of_date])) / np.bincount(
        of_date, weights
    )
    years = np.zeros(len(labels))
    years[of_date] = [year or np.nan for year, __, __ in dates]
    return of_date[of_row], labels.tolist(), years, mean


def _name(year: int, month: int, day: int, period: str) -> str:
    if not year:
        return verbatim("all")
    ends = {DAY: f"-{month:02}-{day:02}", MONTH: f"-{month:02}", QUARTER: f"-Q{(month + 2) // 3}"}
    return f"{year}{ends.get(period, '')}"


def _time(year: int, month: int, day: int) -> float:
    if not (year and month):
        return np.nan
    return year + (date(year, month, day) - date(year, 1, 1)).days / (365 + isleap(year))


def _unused_notes(table: CheckedTable, names: tuple[str, ...]) -> Iterator[Note]:
    idle = [one for one in sample_columns(table.source) if one not in names]
    if idle := [one for one in idle if not words.says_total(one)]:
        text = _(
            "These columns are not used as samples: {names}. A sample's heading must be its date "
            "or year, and it must be ticked under “Samples”.",
            names=quoted(idle),
        )
        yield Note("warning", "samples-unused", text, Place(setting=SAMPLES.name))


def _unit_notes(samples: Samples) -> Iterator[Note]:
    if samples.table.unit("length"):
        return
    place, longest = samples.table.place(column="length"), samples.length_at(1)
    if longest > _LONGEST_IN_CM:
        text = _(
            "The lengths have no unit and are taken as cm, but they reach {length}. If they are "
            "in mm, give the column that unit. The formulas for M and maturity depend on it.",
            length=figure(longest),
        )
        yield Note("warning", "length-unit-doubtful", text, place)
    else:
        text = _(
            "The lengths have no unit, and are taken as cm. If they are in mm, give the column "
            "that unit."
        )
        yield Note("info", "length-unit-assumed", text, place)
