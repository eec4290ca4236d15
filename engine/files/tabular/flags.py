"""The columns of flags that FishStatJ and other statistical exports put after each year."""

from collections import Counter
from dataclasses import replace

import numpy as np

from engine.core.result import Note
from engine.files.tabular.grid import NUMBER, Grid
from engine.files.tabular.headings import year_of
from engine.tables import words
from engine.text.message import _
from engine.text.wording import listed, sentences, spans

_HEADINGS = ("", "s", "symbol", "symbole", "simbolo", "flag", "status")
# FAO's flags for a value that is missing, beside which it prints a zero.
_MISSING = frozenset({"O", "M", "L", "Q", ".", "..", "...", "…"})
_ROWS_SEARCHED = 30
_LONGEST_FLAG = 3


def without_flags(grid: Grid) -> tuple[Grid, list[Note]]:
    for row in grid.filled_rows[:_ROWS_SEARCHED].tolist() if len(grid.codes) > 4 else ():
        cells = [*grid.row(row), ""]
        years = [place for place, cell in enumerate(cells) if year_of(cell)]
        if len(years) > 1 and set(np.diff(years).tolist()) == {2}:
            flags = [place + 1 for place in years if place + 1 < len(grid.codes)]
            if all(_holds_flags(grid, place, row) for place in flags):
                return _dropped(grid, row, flags)
    return grid, []


def _holds_flags(grid: Grid, place: int, row: int) -> bool:
    below = np.unique(grid.codes[place, row + 1 :]).tolist()
    is_short = all(len(grid.vocabulary.words[code]) <= _LONGEST_FLAG for code in below)
    is_headed = words.key(grid.text(place, row)) in _HEADINGS
    return is_headed and is_short and not (grid.kinds[place, row + 1 :] == NUMBER).any()


def _dropped(grid: Grid, row: int, flags: list[int]) -> tuple[Grid, list[Note]]:
    seen: Counter[str] = Counter()
    missing: list[tuple[int, int]] = []
    for place in flags:
        for below in (row + 1 + np.flatnonzero(grid.kinds[place, row + 1 :])).tolist():
            seen[flag := grid.text(place, below)] += 1
            if flag in _MISSING and grid.text(place - 1, below) in ("0", "0.0", "0.00"):
                missing.append((place - 1, below))
    text = _("Skipped the column of flags after each year.")
    if seen:
        text = sentences(
            text,
            _(
                "The values were taken as they are, whatever their flag ({seen}).",
                seen=listed(seen),
            ),
        )
    notes = [Note("info", "flags-skipped", text)]
    if missing:
        years = spans(year_of(grid.text(place, row)) or 0 for place, __ in missing)
        text = _(
            "Zeros that are flagged as missing, in {years}, were read as empty cells.", years=years
        )
        notes.append(Note("warning", "flagged-missing", text))
        grid = grid.without(*np.array(missing).T)
    kept = np.delete(np.arange(len(grid.codes)), flags)
    widths = np.searchsorted(kept, grid.widths)
    return replace(grid, numbers=grid.numbers[kept], codes=grid.codes[kept], widths=widths), notes
