"""How much room text takes, a little overstated, without a font to ask.

Word sets the text on another machine, so what must fit is decided here for both writers.
"""

import math
import unicodedata

from engine.advice.report.blocks import (
    CELL_PADDING,
    TEXT_WIDTH,
    TYPES,
    Block,
    Grid,
    Notice,
    Pictures,
    Style,
    Text,
    Tiles,
)

_NARROW = frozenset(" .,:;'!|ijlftrI()[]/-")
_WIDE = frozenset("mwMW%@…—")


def text_width(text: str, style: Style, bold: bool = False) -> float:
    kind = TYPES[style]
    return sum(map(_ems, text)) * kind.size * (1.1 if bold or kind.bold else 1.0)


def _ems(letter: str) -> float:
    if letter in _NARROW:
        return 0.32
    if letter in _WIDE or (not letter.isascii() and unicodedata.east_asian_width(letter) == "W"):
        return 1.0
    return 0.74 if letter.isupper() else 0.58


def text_height(text: str, style: Style, width: float = TEXT_WIDTH) -> float:
    kind = TYPES[style]
    # Part of each line is lost where the next word does not fit.
    usable = max(width - 2.5 * kind.size, width / 2)
    lines = sum(math.ceil(text_width(part, style) / usable) or 1 for part in text.split("\n"))
    return kind.before + lines * kind.line + kind.after


def block_height(block: Block) -> float:
    if isinstance(block, Text):
        return text_height(block.text, block.style)
    if isinstance(block, Notice):
        return text_height(f"Warning: {block.text}", "notice", TEXT_WIDTH - 20) + 8
    if isinstance(block, Tiles):
        width = TEXT_WIDTH / len(block.tiles) - 22
        return 24 + max(
            text_height(tile.label, "cell", width)
            + text_height(tile.value, "figure", width + 40)
            + text_height(tile.detail, "cell", width)
            for tile in block.tiles
        )
    if isinstance(block, Grid):
        return 10 + sum(_row_height(row, block) + 1 for row in (block.headings, *block.rows))
    if isinstance(block, Pictures):
        titles = (text_height(one.title, "label", block.width) for one in block.pictures)
        return block.height + max(titles) + 14
    return 0.0


def _row_height(row: tuple[str, ...], grid: Grid) -> float:
    cells = zip(row, grid.widths, strict=True)
    return max(text_height(text, "cell", width - 2 * CELL_PADDING) for text, width in cells)
