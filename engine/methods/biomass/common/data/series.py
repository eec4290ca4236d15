"""The years, catches and indices that a model is fitted to, and notes on what was set aside."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.errors import InputError, Place, Problem
from engine.core.result import Level, Note
from engine.core.stock import Omission
from engine.methods.biomass.common.data.spec import FEWEST_YEARS, SERIES
from engine.tables.checks import CheckedTable
from engine.tables.roles.indices import EFFORT, companion
from engine.tables.roles.meanings import is_bookkeeping
from engine.tables.spec import NOT_NEGATIVE, ColumnSpec
from engine.text.message import _, plural
from engine.text.wording import in_quotes, joined, listed, quoted, sentences, spans

FEWEST_VALUES = 5
# State-space needs about 1 GiB for this many.
MOST_VALUES = 3000
# Our choices: the years with no index that bring a warning, and the share of the highest catch
# below which the first catches suggest an unfished stock.
_LONGEST_UNWATCHED = 3
_SMALL_FIRST_CATCH = 0.25
_MOST_CELLS_NAMED = 5
_INDEX_CELL = ColumnSpec("index", valid=NOT_NEGATIVE, gaps_allowed=True)


@dataclass(frozen=True)
class Index:
    """By year of the series. `values` and `se` are NaN in their gaps."""

    name: str
    unit: str
    values: Floats
    se: Floats
    weights: Floats

    @property
    def label(self) -> str:
        return _("catch per unit of effort") if self.name == EFFORT else self.name

    @property
    def seen(self) -> Mask:
        return np.isfinite(self.values)


@dataclass(frozen=True)
class Observations:
    """Every index value, index by index: its index's number and its year's place in the series."""

    index: Ints
    time: Ints
    log_value: Floats
    se: Floats
    weight: Floats

    def __len__(self) -> int:
        return len(self.index)

    @cached_property
    def members(self) -> Floats:
        """By observation and index: 1 where the one belongs to the other."""
        return np.equal.outer(self.index, np.arange(self.index.max() + 1)).astype(float)


@dataclass(frozen=True)
class Series:
    """`table` has a row for each year of the model, even one that the user left out."""

    table: CheckedTable
    indices: tuple[Index, ...]
    notes: tuple[Note, ...] = ()

    def __len__(self) -> int:
        return len(self.table)

    @property
    def years(self) -> Ints:
        return self.table.years

    @property
    def catch(self) -> Floats:
        return self.table["catch"]

    @property
    def unit(self) -> str:
        return self.table.unit("catch")

    @property
    def starts_fished(self) -> bool:
        """Whether the first catches are too large for a fishery that had only just begun."""
        return bool(self.catch[:2].mean() > _SMALL_FIRST_CATCH * self.catch.max())

    @cached_property
    def observations(self) -> Observations:
        values, se, weights = (
            np.array([getattr(index, part) for index in self.indices])
            for part in ("values", "se", "weights")
        )
        seen = np.nonzero(np.isfinite(values))
        return Observations(seen[0], seen[1], np.log(values[seen]), se[seen], weights[seen])

    def without(self, omission: Omission) -> Series:
        """Raises InputError if too little is left."""
        keep = self.years <= (omission.last_year or self.years[-1])
        indices = [
            replace(one, values=one.values[keep], se=one.se[keep], weights=one.weights[keep])
            for one in self.indices
            if one.name != omission.source and one.seen[keep].any()
        ]
        return _enough(Series(self.table.subset(keep), tuple(indices)))


def read_series(table: CheckedTable, names: Sequence[str]) -> Series:
    """`names` are the columns chosen as indices. Raises InputError."""
    if not names:
        raise no_index(table)
    model = _model_years(table)
    in_use = np.isin(model.rows, table.rows)
    notes = list(_year_notes(table, model, in_use, names))
    found = [_index(model, name, in_use, notes) for name in names]
    indices = tuple(index for index in found if index.seen.any())
    series = _enough(Series(model, indices))
    return replace(series, notes=(*notes, *_choice_notes(series, names)))


def no_index(table: CheckedTable) -> InputError:
    text = _(
        "{series}: no index of abundance is in use. Add a column with a catch rate, a survey or "
        "the effort, or choose one under the setting “Indices”. If there is none, try the method "
        "Catch only.",
        series=SERIES.title,
    )
    if idle := [one for one in table.other_names if is_bookkeeping(table.column(one))]:
        text = sentences(
            text,
            _("A constant, a serial number or a year is no index: see {idle}.", idle=quoted(idle)),
        )
    return InputError(Problem(text, Place(SERIES.name, setting="indices")))


def _model_years(table: CheckedTable) -> CheckedTable:
    """From the first catch to the last row with data, with the left-out rows between."""
    if not (table["catch"] > 0).any():
        raise InputError(table.problem(_("there is no catch above zero"), column="catch"))
    has_data = ~np.all(
        [table.column(name).is_blank for name in table.source.names if name != "year"], axis=0
    )
    first, last = np.flatnonzero(np.isfinite(table["catch"]))[0], np.flatnonzero(has_data)[-1]
    table = table.subset(np.arange(first, last + 1))
    table.require_consecutive_years(left_out_counts=True)
    gaps = np.setdiff1d(np.arange(table.years[0], table.years[-1]), table.years)
    rows = np.append(table.rows, table.left_out.rows[np.isin(table.left_out["year"], gaps)])
    model = CheckedTable(table.spec, table.source, rows)
    model = model.subset(np.argsort(model["year"], kind="stable"))
    _require_catches(model)
    return model


def _require_catches(model: CheckedTable) -> None:
    repeated = np.isin(model.years, model.years[1:][np.diff(model.years) == 0])
    if repeated.any():
        cause = _("this year is left out twice, and its catch is needed. Delete one of the rows")
        raise InputError(model.problem(cause, repeated, "year"))
    _require_valid(model, "catch", np.ones(len(model), bool))
    if (missing := np.isnan(model["catch"])).any():
        cause = _(
            "the catch is missing. The model needs every year's catch, even in a row that is left "
            "out. Enter your best estimate, or 0 if there was no fishing"
        )
        if missing[-1]:
            cause = joined(
                ". ", (cause, _("If the last year's is not known yet, leave out its row"))
            )
        raise InputError(model.problem(cause, missing, "catch"))


def _require_valid(model: CheckedTable, name: str, in_use: Mask) -> None:
    column = model.column(name)
    hint = "" if name == "catch" else _("Leave a cell empty where there is no value")
    faulty = np.flatnonzero(_INDEX_CELL.faults(column) & in_use)[:_MOST_CELLS_NAMED]
    if len(faulty):
        raise InputError(
            [
                model.problem(joined(". ", (_INDEX_CELL.fault(column, row), hint)), [row], name)
                for row in faulty
            ]
        )


def checked_cells(model: CheckedTable, name: str, in_use: Mask) -> Floats:
    if name in model:
        _require_valid(model, name, in_use)
    return np.where(in_use, model[name], np.nan)


def _index(model: CheckedTable, name: str, in_use: Mask, notes: list[Note]) -> Index:
    given, unit = checked_cells(model, name, in_use), model.unit(name)
    values = given
    if name == EFFORT:
        values = model["catch"] / np.where(given > 0, given, np.nan)
        unit = f"{model.unit('catch')}/{unit}" if unit and model.unit("catch") else ""
    if (unusable := np.isfinite(given) & ~(values > 0)).any():
        years = spans(model.years[unusable])
        text = (
            _(
                "With no catch or no effort in {years}, there is no catch rate to fit then.",
                years=years,
            )
            if name == EFFORT
            else _(
                "“{name}” is zero in {years}. The model compares logarithms, so it takes a zero "
                "for a gap. If the stock really was that scarce, it is worse off than shown.",
                name=name,
                years=years,
            )
        )
        level: Level = "info" if name == EFFORT else "warning"
        notes.append(Note(level, "zero-index", text, model.place(unusable, name)))
    weights = np.nan_to_num(
        checked_cells(model, companion(model.source, "weight", name), in_use), nan=1.0
    )
    seen = (values > 0) & (weights > 0)
    se_name = companion(model.source, "se", name)
    se = checked_cells(model, se_name, seen)
    if np.isfinite(se).any() and (absent := seen & np.isnan(se)).any():
        se[absent] = np.nanmedian(se)
        text = _(
            "“{name}” has no standard error in {years}, so the median of its others is used.",
            name=name,
            years=spans(model.years[absent]),
        )
        notes.append(Note("info", "se-assumed", text, model.place(absent, se_name)))
    if (se > 3).any():
        cause = _(
            "the standard error is too large to be that of the index's logarithm. Divide it by "
            "the index or, if it is a percentage, by 100"
        )
        raise InputError(model.problem(cause, se > 3, se_name))
    return Index(name, unit, np.where(seen, values, np.nan), se, weights)


def _enough(series: Series) -> Series:
    count = sum(int(index.seen.sum()) for index in series.indices)
    if count - len(series.indices) < FEWEST_VALUES - 1 or len(series) < FEWEST_YEARS:
        raise InputError(
            series.table.problem(
                _(
                    "too few data. It has {index_values} in {years} with catches, and this method "
                    "needs at least {fewest_values} in {fewest_years} years",
                    index_values=plural("{count:,} index value", "{count:,} index values", count),
                    years=plural("{count:,} year", "{count:,} years", len(series)),
                    fewest_values=FEWEST_VALUES - 1 + max(len(series.indices), 1),
                    fewest_years=FEWEST_YEARS,
                )
            )
        )
    if count > MOST_VALUES:
        cause = _(
            "it has {count:,} index values, and this method takes at most {most_values:,}. Use "
            "fewer indices or fewer years",
            count=count,
            most_values=MOST_VALUES,
        )
        raise InputError(series.table.problem(cause))
    if not series.catch.any():
        raise InputError(series.table.problem(_("there is no catch above zero"), column="catch"))
    return series


def _year_notes(
    table: CheckedTable, model: CheckedTable, in_use: Mask, names: Sequence[str]
) -> Iterator[Note]:
    if (outside := ~np.isin(table.rows, model.rows)).any():
        text = _(
            "There is no catch for {years}, so the model runs from {first_year} to {last_year}.",
            years=spans(table.years[outside]),
            first_year=model.years[0],
            last_year=model.years[-1],
        )
        if lost := [name for name in names if np.isfinite(table[name][outside]).any()]:
            text = sentences(
                text,
                _(
                    "The earlier values of {lost} are not fitted. To use them, enter the catches "
                    "of those years (0 if there was no fishing).",
                    lost=quoted(lost),
                ),
            )
        place = table.place(outside, "catch")
        yield Note("warning" if lost else "info", "years-without-catch", text, place)
    if not in_use.all():
        text = _(
            "The catch of {years} still counts, since those fish were taken. Only the index "
            "values of the rows that you left out there are not fitted.",
            years=spans(model.years[~in_use]),
        )
        yield Note("info", "left-out-catch-kept", text, model.place(~in_use))


def _choice_notes(series: Series, names: Sequence[str]) -> Iterator[Note]:
    table, used = series.table, [index.name for index in series.indices]
    if empty := [name for name in names if name not in used]:
        text = _(
            "There is no value to fit in {empty} for the years with catches.", empty=quoted(empty)
        )
        yield Note("warning", "empty-index", text, Place(setting="indices"))
    companions = [
        companion(table.source, kind, name) for name in names for kind in ("se", "weight")
    ]
    spare = [name for name in (EFFORT, *table.other_names) if name not in (*names, *companions)]
    unused = [in_quotes(name) for name in spare if np.isfinite(table[name]).any()]
    if unused or len(used) > 1 or used == [EFFORT]:
        labels = listed((one.label for one in series.indices), most=20)
        text = plural(
            "The index of abundance is {labels}.",
            "The indices are {labels}.",
            len(used),
            labels=labels,
        )
        text = sentences(text, _("Not used: {names}.", names=listed(unused)) if unused else "")
        yield Note("info", "indices-used", text, Place(setting="indices"))
    last_seen = series.years[series.observations.time.max()]
    if last_seen < series.years[-1]:
        text = _(
            "There is no index after {last_seen}, so the stock's course since then follows from "
            "the catches alone.",
            last_seen=last_seen,
        )
        is_long = series.years[-1] - last_seen > _LONGEST_UNWATCHED
        yield Note("warning" if is_long else "info", "no-recent-index", text)
