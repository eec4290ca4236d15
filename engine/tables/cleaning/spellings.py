"""Proposes which spellings of a factor are the same level."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from engine.core.errors import InputError
from engine.tables import words
from engine.tables.cleaning.levels import Levels
from engine.tables.table import Cell
from engine.text.message import _

MOST_LEVELS = 5000
# Our choices. A slip is a letter or two in a name of some length, and is rare beside the name.
_LEAST_LIKENESS, _SHORTEST, _RAREST = 0.85, 5, 0.25
# What tells sister vessels and neighbouring areas apart: “Rosa II”, “Area B”, “P7”.
_NUMBERING = re.compile(r"\d+|(?<![^\W\d_])(?:[ivx]{2,5}|[^\W\d_])(?![^\W\d_])")


@dataclass(frozen=True)
class Spelling:
    """`becomes` is the proposal. It `is_sure` if they differ only in case, accents or spacing."""

    cell: Cell
    count: int
    becomes: Cell
    is_sure: bool = True


def spellings(levels: Levels) -> list[Spelling]:
    """Every level but the blank, with those of one name together. The commonest spelling wins."""
    counts: dict[Cell, int] = {
        cell: int(n)
        for cell, n in zip(levels.cells, levels.counts, strict=True)
        if cell is not None
    }
    if len(counts) > MOST_LEVELS:
        raise InputError(
            _(
                "The column has {count:,} different values, which is too many for a factor. If it "
                "is a measurement, put it into bands.",
                count=len(counts),
            )
        )
    groups: dict[object, list[Cell]] = {}
    for cell in sorted(counts, key=counts.__getitem__, reverse=True):
        groups.setdefault(_bare(cell) if isinstance(cell, str) else cell, []).append(cell)
    sizes = {key: sum(counts[cell] for cell in cells) for key, cells in groups.items()}
    names = sorted(
        (key for key in groups if isinstance(key, str) and len(key) >= _SHORTEST),
        key=sizes.__getitem__,
        reverse=True,
    )
    numbering = {key: _NUMBERING.findall(words.key(str(groups[key][0]))) for key in names}
    near: dict[object, str] = {}
    for key in names:
        least = sizes[key] / _RAREST
        rivals = [
            one
            for one in names
            if sizes[one] >= least and numbering[one] == numbering[key] and one not in near
        ]
        if found := get_close_matches(key, rivals, 1, _LEAST_LIKENESS):
            near[key] = found[0]
    proposals = [
        Spelling(cell, counts[cell], groups[near.get(key, key)][0], key not in near)
        for key, cells in groups.items()
        for cell in cells
    ]
    places = {cell: place for place, cell in enumerate(levels.cells)}
    return sorted(proposals, key=lambda one: (places[one.becomes], one.cell != one.becomes))


def pooled(
    merged: Mapping[Cell, Cell], counts: Mapping[Cell, int], fewest: int, into: Cell
) -> dict[Cell, Cell]:
    """What each level becomes, once those that are still rare after merging are pooled."""
    sizes: Counter[Cell] = Counter()
    for cell, target in merged.items():
        sizes[target] += counts[cell]
    return {cell: into if sizes[target] < fewest else target for cell, target in merged.items()}


def _bare(text: str) -> str:
    """Marks between digits stay, since “1-12” is not “11-2”, and so do signs such as < and +."""
    signs = "".join(re.findall(r"[<>≤≥+%]|^-", text))
    return signs + re.sub(r"(?<!\d)_|_(?!\d)", "", words.key(text)) or text
