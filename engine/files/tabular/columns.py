"""Turns a grid's columns into a table's, deciding each from all of its cells."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Floats, Ints, Mask, Texts
from engine.core.result import Note
from engine.core.units import is_unit
from engine.files.tabular.dates import iso_dates
from engine.files.tabular.grid import DATE, MISSING, NUMBER, TEXT, Grid, worded_cells
from engine.files.tabular.numerals import has_footnote_mark, is_code, is_guarded, number
from engine.tables import words
from engine.tables.table import Column
from engine.text.message import _, plural
from engine.text.wording import exact, in_full, quoted

_SENTINELS = (-9.0, -99.0, -999.0, -9999.0, -99.9, -999.9)
_WITH_UNIT = re.compile(r"([-+−]?[\d.,' \u00a0\u202f]*\d)\s*(%|[A-Za-z]{1,8})")
_PLACE_NAMES = frozenset({"country", "flag", "nation", "iso", "pais", "pays", "land", "region"})


class ColumnReader:
    """Reads the same rows of any column, and remembers what it assumed."""

    def __init__(self, grid: Grid, rows: Ints, decimal: str) -> None:
        self._grid, self._decimal = grid, decimal
        is_unbroken = len(rows) and rows[-1] - rows[0] == len(rows) - 1
        self._rows = slice(rows[0], rows[-1] + 1) if is_unbroken else rows
        self._values = grid.vocabulary.numbers(decimal)
        self._kinds = np.array(grid.vocabulary.kinds, dtype=np.uint8)
        self._words: Texts = np.fromiter(grid.vocabulary.words, object, len(self._kinds))
        self._notes: list[Note] = []
        self._marks: dict[str, None] = {}
        self._missing: dict[str, int] = {}

    def is_empty(self, place: int) -> bool:
        return not self._grid.kinds[place, self._rows].any()

    def column(self, place: int, name: str, unit: str) -> Column:
        """To save a copy, the column's numbers are the grid's own, with its words filled in."""
        numbers = self._grid.numbers[place, self._rows]
        worded = worded_cells(self._grid.codes[place, self._rows])
        codes = self._grid.codes[place, self._rows][worded].astype(np.intp)
        uses = np.bincount(codes, minlength=1)
        distinct = np.flatnonzero(uses[1:]) + 1
        texts = self._words[distinct]
        kinds, values, uses = self._kinds[distinct], self._values[distinct], uses[distinct]

        is_coded = np.zeros(len(texts), bool)
        is_coded[kinds == NUMBER] = [is_code(text) for text in texts[kinds == NUMBER]]
        values[is_coded] = np.nan
        self._note_footnote_marks(name, texts[~np.isnan(values)])
        value_count = np.count_nonzero(self._grid.kinds[place, self._rows] >= NUMBER)
        if not value_count and (shared := self._without_unit(texts, kinds == TEXT, name)):
            values[kinds == TEXT], unit = shared[0], shared[1] or unit
            value_count = uses[kinds == TEXT].sum()
        self._blank_marks(
            name, texts, kinds == MISSING, uses, value_count >= uses[kinds == TEXT].sum()
        )
        self._standard_dates(name, texts, kinds == DATE)
        guarded = (kinds == TEXT) & np.isin(distinct, self._grid.vocabulary.guarded)
        texts[guarded] = [one[1:] if is_guarded(one) else one.rstrip() for one in texts[guarded]]
        texts[~np.isnan(values)] = ""

        if not np.isnan(values).all():
            numbers[worded] = np.fmax(numbers[worded], _by_code(values, distinct, np.nan)[codes])
        cells: Texts | None = None
        if texts.astype(bool).any():
            cells = _by_code(texts, distinct, "").take(self._grid.codes[place, self._rows])
            if is_coded.any():
                _make_codes(numbers, cells)
        self._note_sentinel(name, numbers)
        return Column(name, numbers, cells, unit)

    def notes(self) -> Iterator[Note]:
        if self._missing:
            text = plural(
                "{marks} was read as a missing value, not as zero, in {count:,} cell of {missing}.",
                "{marks} was read as a missing value, not as zero, in {count:,} cells of "
                "{missing}.",
                sum(self._missing.values()),
                marks=quoted(self._marks),
                missing=quoted(self._missing),
            )
            yield Note("info", "missing-marks", text)
        yield from self._notes

    def _blank_marks(
        self, name: str, texts: Texts, is_mark: Mask, uses: Ints, holds_values: bool
    ) -> None:
        """NA is a missing value among numbers, but may be Namibia among texts."""
        if not is_mark.any():
            return
        if holds_values and not (is_mark.all() and words.key(name) in _PLACE_NAMES):
            self._marks |= dict.fromkeys(sorted(texts[is_mark]))
            self._missing[name] = int(uses[is_mark].sum())
            texts[is_mark] = ""
        else:
            text = _(
                "“{texts}” was kept as a name in the column “{name}”, which holds text. If it "
                "stands for a missing value, clear those cells.",
                texts=min(texts[is_mark]),
                name=name,
            )
            self._notes.append(Note("info", "mark-kept", text))

    def _standard_dates(self, name: str, texts: Texts, is_date: Mask) -> None:
        written = texts[is_date].tolist()
        iso = iso_dates(written)
        if iso is None:
            text = _(
                "The dates in “{name}”, such as “{written}”, do not show which part is the day, "
                "the month and the year. They were kept as typed.",
                name=name,
                written=min(written),
            )
            self._notes.append(Note("info", "dates-kept", text))
        elif iso != written:
            texts[is_date] = iso
            before, after = max(zip(written, iso, strict=True))
            text = _(
                "The dates in “{name}” were put in standard form: “{before}” is {after}.",
                name=name,
                before=before,
                after=after,
            )
            self._notes.append(Note("info", "dates-converted", text))

    def _without_unit(self, texts: Texts, is_text: Mask, name: str) -> tuple[Floats, str] | None:
        """The numbers and their unit, if every cell is like “12 t”. Percentages become shares."""
        values, units = [], set()
        for text in texts[is_text]:
            found = _WITH_UNIT.fullmatch(text)
            # A unit is no evidence on the decimal mark, so a number in doubt stays text.
            if not found or re.fullmatch(r"\D?[1-9]\d{0,2}[.,]\d{3}", found[1]):
                return None
            values.append(number(found[1], self._decimal))
            units.add(found[2])
            if len(units) > 1 or math.isnan(values[-1]):
                return None
        if not units or not is_unit(unit := units.pop()):
            return None
        if unit == "%":
            text = _("The percentages in “{name}” were read as shares: 50% is 0.5.", name=name)
            values, unit = [float(Decimal(exact(value)) / 100) for value in values], ""
        else:
            text = _(
                "The “{unit}” after each number in “{name}” was taken as the column's unit.",
                unit=unit,
                name=name,
            )
        self._notes.append(Note("info", "unit-in-cells", text))
        return np.array(values), unit

    def _note_footnote_marks(self, name: str, texts: Texts) -> None:
        if marked := list(filter(has_footnote_mark, texts)):
            text = _(
                "In “{name}”, the footnote mark was dropped from {marked}.",
                name=name,
                marked=quoted(marked, most=3),
            )
            self._notes.append(Note("info", "footnote-marks", text))

    def _note_sentinel(self, name: str, numbers: Floats) -> None:
        negative = numbers[numbers < 0]
        if len(negative) and negative[0] in _SENTINELS and (negative == negative[0]).all():
            text = plural(
                "The column “{name}” holds {negative} in {count:,} cell. It was kept as a number. "
                "If it stands for a missing value, clear those cells.",
                "The column “{name}” holds {negative} in {count:,} cells. It was kept as a "
                "number. If it stands for a missing value, clear those cells.",
                len(negative),
                name=name,
                negative=in_full(negative[0]),
            )
            self._notes.append(Note("warning", "possible-missing-code", text))


def _by_code(values: NDArray[Any], codes: Ints, otherwise: object) -> NDArray[Any]:
    spread = np.full(codes[-1] + 1, otherwise, dtype=values.dtype)
    spread[codes] = values
    return spread


def _make_codes(numbers: Floats, cells: Texts) -> None:
    """Beside 007, the 120 is a code too."""
    places = np.flatnonzero(~np.isnan(numbers))
    distinct, which = np.unique(numbers[places], return_inverse=True)
    if ((distinct >= 0) & (distinct < 1e15) & (distinct % 1 == 0)).all():
        cells[places] = np.array([f"{code:.0f}" for code in distinct], dtype=object)[which]
        numbers[places] = np.nan
