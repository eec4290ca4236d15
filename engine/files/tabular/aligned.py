"""Splits text whose columns are set apart by spaces."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from engine.core.progress import Progress
from engine.files.tabular.grid import Grid, GridBuilder
from engine.files.tabular.numerals import is_missing_mark, is_number
from engine.files.tabular.separators import SPACES
from engine.text.message import _

Span = tuple[int, int]

# A bracket stays with the word before it, as in “catch (t)”.
_WORD = re.compile(r'"[^"]*"|[^ ]+(?: [(\[][^)\]]*[)\]])?')
_PHRASE = re.compile(r'"[^"]*"|[^ ]+(?: [^ "]+)*')
_TWO_NUMBERS = re.compile(r"(?:^| )[-+]?[\d.,]+ +[-+]?[\d.,]+(?: |$)")
_LINES_AT_ONCE = 2000
_WIDEST = 20_000


def split_aligned(label: str, text: str, progress: Progress) -> Grid:
    lines = re.split(r"\r\n?|\n", text.expandtabs())
    builder = GridBuilder(label, len(lines), SPACES)
    is_data = _data_lines(lines, progress.part(0, 0.3), label)
    data = [line for line, keep in zip(lines, is_data, strict=True) if keep]
    spans = _column_spans(data, progress)
    split: Callable[[str], list[str]] = partial(_by_position, spans=spans, pattern=_WORD)
    for pattern in (_PHRASE, _WORD):
        if _splits_evenly(data, pattern, progress):
            split = partial(_cells, pattern=pattern)
            break
    width = len(split(data[0])) if data else 1
    for part in _parts(len(lines), progress.part(0.5, 1), label):
        builder.add_rows(
            [
                split(line) if keep else _split_words(line, width, spans)
                for line, keep in zip(lines[part], is_data[part], strict=True)
            ]
        )
    return builder.grid()


def _parts(length: int, progress: Progress, label: str = "") -> Iterator[slice]:
    for start in range(0, length, _LINES_AT_ONCE):
        if label:
            progress.report(start / length, _("Reading {label}", label=label))
        progress.check()
        yield slice(start, start + _LINES_AT_ONCE)


def _cells(line: str, pattern: re.Pattern[str]) -> list[str]:
    return [cell.strip('"') for cell in pattern.findall(line)]


def _data_lines(lines: Sequence[str], progress: Progress, label: str) -> list[bool]:
    """Those that are mostly numbers, or have some and as many cells as is usual."""
    counts = []
    for part in _parts(len(lines), progress, label):
        for cells in map(_WORD.findall, lines[part]):
            numbers = sum(map(is_number, cells))
            counts.append((len(cells), numbers and numbers + sum(map(is_missing_mark, cells))))
    usual = Counter(count for count in counts if count[1]).most_common(1)
    return [
        2 * values > cells or [(cells, values)] == [u for u, __ in usual]
        for cells, values in counts
    ]


def _splits_evenly(lines: Sequence[str], pattern: re.Pattern[str], progress: Progress) -> bool:
    widths = set()
    for part in _parts(len(lines), progress):
        for cells in map(pattern.findall, lines[part]):
            widths.add(len(cells))
            if len(widths) > 1 or any(_is_several(cell) for cell in cells if " " in cell):
                return False
    return widths != {1}


def _is_several(cell: str) -> bool:
    """Whether single spaces set a number apart from something else."""
    pieces = cell.split()
    if cell.startswith('"') or is_number(cell):
        return False
    return bool(_TWO_NUMBERS.search(cell)) or is_number(pieces[0]) or "." in pieces[-1]


def _column_spans(lines: Sequence[str], progress: Progress) -> list[Span]:
    """The stretches between the places that are blank in every line."""
    width = min(max(map(len, lines), default=0), _WIDEST) + 1
    used = np.zeros(width + 1, bool)
    for part in _parts(len(lines), progress):
        # The space in “40 318” is no gap, in a line whose gaps are wider.
        closed = [
            re.sub(r"(?<=  \d) |(?<=  \d\d) |(?<=  \d{3}) ", _close, line) for line in lines[part]
        ]
        letters = np.array(closed, dtype=f"U{width - 1 or 1}")[:, None].view(np.uint32)
        used[1 : 1 + letters.shape[1]] |= (letters > ord(" ")).any(axis=0)
    edges = np.flatnonzero(np.diff(used)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=False))


def _close(space: re.Match[str]) -> str:
    return "_" if re.match(r" \d{3}(?!\d)", space.string[space.start() :]) else " "


def _by_position(line: str, spans: Sequence[Span], pattern: re.Pattern[str]) -> list[str]:
    cells = [""] * len(spans)
    for word in pattern.finditer(line):
        overlaps = [min(end, word.end()) - max(start, word.start()) for start, end in spans]
        place = overlaps.index(max(overlaps))
        cells[place] = f"{cells[place]} {word[0].strip(chr(34))}".strip()
    # With single spaces, nothing shows which cells a short line lacks. It is reported as short.
    while cells and not cells[-1] and "  " not in line:
        cells.pop()
    return cells


def _split_words(line: str, width: int, spans: Sequence[Span]) -> list[str]:
    """A title, headings, units or a footnote."""
    line = re.sub(r"^\s*#", lambda mark: " " * len(mark[0]), line) if width > 1 else line
    for pattern in (_PHRASE, _WORD):
        if len(cells := _cells(line, pattern)) == width:
            return cells
    if len(spans) == width and ("  " in line.strip() or line.startswith("  ")):
        return _by_position(line, spans, _PHRASE)
    cells = _cells(line, _WORD)
    return cells if line.startswith('"') or any(map(is_number, cells[:1])) else [line.strip()]
