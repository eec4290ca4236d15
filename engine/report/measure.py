"""How much room text takes, a little overstated, without a font to ask.

Word sets the text on another machine, so what must fit is decided here for both writers.
"""

import math
import unicodedata

from engine.report.blocks import (
    CELL_PADDING,
    TEXT_WIDTH,
    TYPES,
    VERDICT_PADDING,
    Block,
    Grid,
    Masthead,
    Notice,
    Pictures,
    Style,
    Text,
    Tiles,
    Verdict,
)
from engine.text.language import translated

_NARROW = frozenset(" .,:;'!|ijlftrI()[]/-")
_WIDE = frozenset("mwMW%@…—")


def text_width(text: str, style: Style, bold: bool = False) -> float:
    kind = TYPES[style]
    return sum(map(_ems, text)) * kind.size * (1.1 if bold or kind.bold else 1.0)


def _ems(letter: str) -> float:
    if letter in _NARROW:
        return 0.3
    if letter in _WIDE or (not letter.isascii() and unicodedata.east_asian_width(letter) == "W"):
        return 1.0
    return 0.74 if letter.isupper() else 0.555 if letter.isascii() and letter.islower() else 0.58


def text_height(text: str, style: Style, width: float = TEXT_WIDTH) -> float:
    text, kind = translated(text), TYPES[style]
    if "\n" not in text and text_width(text, style) <= width:
        return kind.before + kind.line + kind.after
    # Part of each line is lost where the next word does not fit.
    usable = max(width - 2 * kind.size, width / 2)
    lines = sum(math.ceil(text_width(part, style) / usable) or 1 for part in text.split("\n"))
    return kind.before + lines * kind.line + kind.after


def block_height(block: Block) -> float:
    if isinstance(block, Text):
        return text_height(block.text, block.style)
    if isinstance(block, Notice):
        return text_height(block.lead + translated(block.text), "notice", TEXT_WIDTH - 20) + 8
    if isinstance(block, Masthead):
        lines = (text_height(one.text, one.style, block.text_width) for one in block.lines)
        return max(sum(lines), block.logo.height) + 5
    if isinstance(block, Verdict):
        sentence = text_height(block.sentence, "lead", block.text_width)
        return max(sentence, TYPES["catch"].line + TYPES["cell"].line + 4) + 2 * VERDICT_PADDING + 8
    if isinstance(block, Tiles):
        width = TEXT_WIDTH / len(block.tiles) - 22
        return 24 + max(
            text_height(tile.label, "cell", width)
            + text_height(tile.value, "figure", width + 40)
            + text_height(tile.detail, "cell", width)
            for tile in block.tiles
        )
    if isinstance(block, Grid):
        rows = sum(_row_height(row, block) + 1 for row in (block.headings, *block.rows))
        words: tuple[tuple[str, Style], ...] = ((block.title, "label"), (block.caption, "caption"))
        return 10 + rows + sum(text_height(text, style) for text, style in words if text)
    if isinstance(block, Pictures):
        titles = (text_height(one.title, "label", block.width) for one in block.pictures)
        return block.height + max(titles) + 8
    return 0.0


def _row_height(row: tuple[str, ...], grid: Grid) -> float:
    rooms = (width - grid.left_padding(n) - CELL_PADDING for n, width in enumerate(grid.widths))
    return max(text_height(text, "cell", room) for text, room in zip(row, rooms, strict=True))
