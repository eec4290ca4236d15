"""A selection in a few figures, and a column as a small picture in which a slip stands out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.tables.table import Column
from engine.text.message import _, numeral
from engine.text.wording import fixed, joined

_SAMPLE, _BINS = 20_000, 300
# Our choices: this many robust deviations from the median, and at least this many times it.
_DEVIATIONS, _TIMES = 4.5, 6


def selection_words(blocks: Sequence[tuple[Column, Ints]]) -> str:
    """Each block is a column with its selected rows."""
    count = sum(int((~column.is_blank[rows]).sum()) for column, rows in blocks)
    numbers = np.concatenate([np.empty(0), *(column.numbers[rows] for column, rows in blocks)])
    numbers = numbers[np.isfinite(numbers)]
    words = [_("Count {count:,}", count=count)]
    if len(numbers):
        low, high, total = (_short(one) for one in (numbers.min(), numbers.max(), numbers.sum()))
        words += [_("Sum {total}", total=total), _("From {low} to {high}", low=low, high=high)]
    return joined("   ", words)


@dataclass(frozen=True)
class Glance:
    """Points from 0 to 1 across and up, each with its row as shown. The `odd` ones are far out.

    A long column keeps the highest and the lowest of each stretch, so no slip is lost.
    """

    across: Floats
    up: Floats
    rows: Ints
    odd: Mask

    def nearest(self, across: float, up: float, aspect: float) -> int:
        """The row of the point that is nearest, in a picture this many times as wide as high."""
        return int(self.rows[np.argmin(np.hypot(aspect * (self.across - across), self.up - up))])

    def odd_after(self, row: int) -> int | None:
        rows = np.sort(self.rows[self.odd])
        return int(rows[np.argmax(rows > row)]) if len(rows) else None


def glance(column: Column, rows: Ints) -> Glance | None:
    """None unless the column is of numbers. Amounts that span tenfold go on a log scale."""
    values = column.numbers[rows]
    known = np.isfinite(values)
    if known.sum() < max(column.is_text.sum(), 2):
        return None
    sample = values[known][:: max(known.sum() // _SAMPLE, 1)]
    width = -(-len(values) // _BINS)
    padded = np.pad(
        np.where(known, values, np.nan), (0, -len(values) % width), constant_values=np.nan
    ).reshape(-1, width)
    starts = width * np.arange(len(padded))
    # Zeros are no slips, and must not hide the least value above zero.
    lows = np.where(np.isnan(padded) | ((padded == 0) & (width > 1)), np.inf, padded).argmin(axis=1)
    highs = np.where(np.isnan(padded), -np.inf, padded).argmax(axis=1)
    shown = np.union1d(starts + lows, starts + highs)
    shown = shown[known[shown]]
    heights, positive = values[shown], sample[sample > 0]
    odd = np.zeros(len(shown), bool)
    if heights.min() >= 0 and len(positive):
        logs = np.log(np.where(heights > 0, heights, np.nan))
        centre = np.median(np.log(positive))
        spread = 1.48 * np.median(np.abs(np.log(positive) - centre))
        odd = np.abs(logs - centre) > max(_DEVIATIONS * spread, np.log(_TIMES))
        if np.nanmax(logs) - np.nanmin(logs) > np.log(10):
            heights = np.nan_to_num(logs, nan=np.nanmin(logs) - 1)
    up = (
        (heights - heights.min()) / np.ptp(heights) if np.ptp(heights) else np.full(len(shown), 0.5)
    )
    return Glance(shown / max(len(values) - 1, 1), up, shown, odd)


def _short(value: float) -> str:
    return (
        numeral(f"{float(f'{value:.7g}'):,}".removesuffix(".0"))
        if abs(value) < 1e7
        else fixed(value)
    )
