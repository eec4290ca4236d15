"""Makes tables fit the page: words wrap, numbers never do, and a wide table comes in parts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.files.printable import words_of
from engine.report.blocks import CELL_PADDING, TEXT_WIDTH, WORDS_INDENT, Grid
from engine.report.cells import Printed
from engine.report.measure import text_width
from engine.text.language import all_translated

_WIDEST_WORD = 150.0
_LEAST_FOR_WORDS = 110.0
_LEAST_TABLE = 0.55 * TEXT_WIDTH
_LEAST_ROWS_IN_A_FOLD = 10
_MOST_FOLDS, _MOST_COLUMNS = 3, 40
_BETWEEN_FOLDS = 14.0
_SHARES = 40


@dataclass(frozen=True)
class _Column:
    """It needs `least` pixels, and would not wrap in `most`."""

    heading: str
    cells: tuple[str, ...]
    numeric: bool
    least: float
    most: float
    name: str = ""


def grids(printed: Sequence[Printed], keys: int = 1) -> list[Grid]:
    """Each part repeats the first `keys` columns."""
    after_numbers = [False, *(one.numeric for one in printed[:-1])]
    columns = list(map(_column, all_translated(list(printed)), after_numbers))
    if folded := _folded(columns):
        gaps = range(len(columns), len(folded), len(columns) + 1)
        return [replace(_grid(folded), gaps=tuple(gaps))]
    first, others = columns[:keys], columns[keys:]
    parts = _split(first, others, len(others))
    # The same number of parts, as nearly equal as they can be.
    for most in range(max(-(-len(others) // len(parts)), 2), min(len(others), _MOST_COLUMNS)):
        if len(even := _split(first, others, most)) == len(parts):
            return [_grid(part) for part in even]
    return [_grid(part) for part in parts]


def _folded(columns: list[_Column]) -> list[_Column]:
    """A long and narrow table goes on beside itself, as in a newspaper."""
    length = len(columns[0].cells)
    width = sum(one.least if one.numeric else one.most for one in columns) + _BETWEEN_FOLDS
    room = int((TEXT_WIDTH + _BETWEEN_FOLDS) // width)
    folds = min(room, length // _LEAST_ROWS_IN_A_FOLD, _MOST_FOLDS)
    if folds < 2:
        return []
    rows = -(-length // folds)
    gap = _Column("", ("",) * rows, False, _BETWEEN_FOLDS, _BETWEEN_FOLDS)
    folded = []
    for start in range(0, folds * rows, rows):
        cut = [(*one.cells, *gap.cells)[start : start + rows] for one in columns]
        folded += [gap, *(replace(one, cells=part) for one, part in zip(columns, cut, strict=True))]
    return folded[1:]


def _split(first: list[_Column], others: list[_Column], most: int) -> list[list[_Column]]:
    room = TEXT_WIDTH - sum(one.least for one in first)
    parts: list[list[_Column]] = [[]]
    for column in others:
        part = parts[-1]
        if part and (sum(one.least for one in (*part, column)) > room or len(part) >= most):
            # An interval takes the column that it belongs to with it.
            follows = column.name == "interval" and len(part) > 1
            parts.append([part.pop()] if follows else [])
        parts[-1].append(column)
    return [[*first, *part] for part in parts]


def _column(printed: Printed, after_numbers: bool) -> _Column:
    heading, cells, numeric = printed.heading, printed.cells, printed.numeric
    longest = sorted(set(cells), key=len)[-8:]
    whole = max((text_width(cell, "cell") for cell in longest), default=0.0)
    head = text_width(heading, "cell", bold=True)
    words = [text_width(word, "cell", bold=True) for word in heading.split(" ")]
    if not numeric:
        words += [text_width(word, "cell") for cell in longest for word in words_of(cell)]
    # A heading takes about three lines at most.
    unbroken = min(max([*words, head / 2.6]), _WIDEST_WORD)
    least = max(unbroken, whole if numeric else min(whole, _LEAST_FOR_WORDS))
    padding = 2 * CELL_PADDING + 1 + WORDS_INDENT * (after_numbers and not numeric)
    return _Column(
        heading, cells, numeric, least + padding, max(whole, head, least) + padding, printed.name
    )


def _shared_out(columns: list[_Column], spare: float) -> list[float]:
    """The spare width goes, a little at a time, to the column with the most cells that wrap."""
    widths = [one.least for one in columns]
    needs = [
        [one.most] if one.numeric else [text_width(cell, "cell") + 20 for cell in one.cells]
        for one in columns
    ]

    def gain(place: int) -> float:
        width = widths[place]
        overflow = sum(need for need in needs[place] if need > width) / width**2
        return overflow if width < columns[place].most else -1.0

    for _ in range(_SHARES):
        widths[max(range(len(columns)), key=gain)] += spare / _SHARES
    return widths


def _grid(columns: list[_Column]) -> Grid:
    least, most = (sum(getattr(one, end) for one in columns) for end in ("least", "most"))
    if most <= TEXT_WIDTH:
        total = TEXT_WIDTH if most > 0.7 * _LEAST_TABLE else _LEAST_TABLE
        widths = [one.most + (total - most) / len(columns) for one in columns]
    else:
        widths = _shared_out(columns, TEXT_WIDTH - least)
    if least > TEXT_WIDTH:
        widths = [one.least * TEXT_WIDTH / least for one in columns]
    return Grid(
        tuple(one.heading for one in columns),
        tuple(zip(*(one.cells for one in columns), strict=True)),
        tuple(widths),
        tuple(one.numeric for one in columns),
    )
