"""Tells tabs that only line columns up from tabs that enclose an empty cell."""

from collections.abc import Sequence
from statistics import mode

from engine.files.lowestoft.lines import Line, Text, which_lines
from engine.text.message import _


def without_spare_tabs(text: Text, lines: Sequence[Line], count: int, width: int) -> list[Line]:
    """Each line is read in the way that makes it as long as the other rows."""
    if not any(line.empty for line in lines):
        return list(lines)
    if len(lines) > count and sum(_length(line.packed) for line in lines) == count * width:
        read = [line.packed for line in lines]
    else:
        usual = _usual_length(lines, width)
        full = [line for line in lines if _length(line.packed) >= max(usual, 2)]
        are_doubled = bool(full) and all(map(_halved, full))
        read = [_as_row(text, line, usual, are_doubled) for line in lines]
    if changed := [new.number for new, old in zip(read, lines, strict=True) if new != old]:
        cause = _(
            "in {lines}, two tabs together are taken as one, and not as a gap",
            lines=which_lines(changed),
        )
        text.note("info", "doubled-tabs", cause)
    return read


def _usual_length(lines: Sequence[Line], width: int) -> int:
    """Rows may all be longer than declared, with a year before them or older ages after."""
    plain = [_length(line) for line in lines if _length(line) == _length(line.packed)]
    packed = [_length(line.packed) for line in lines]
    return mode([n for n in plain if n >= width] or [n for n in packed if n >= width] or [width])


def _as_row(text: Text, line: Line, usual: int, are_doubled: bool) -> Line:
    if _length(line.packed) == usual:
        return line.packed
    if are_doubled and (halved := _halved(line)):
        return halved
    if _length(line) <= usual or _length(line) == _length(line.packed):
        return line
    raise text.refusal(
        _(
            "this row has tabs with nothing between them, so it is not clear which age each "
            "number belongs to. Put one tab between the numbers, and NA where a number is missing"
        ),
        line,
    )


def _halved(line: Line) -> Line | None:
    """The line without every second cell, if all of those are empty."""
    if not line.empty.issuperset(range(1, len(line.cells), 2)):
        return None
    return Line(line.number, line.text, line.cells[::2], line.indent // 2)


def _length(line: Line) -> int:
    """The number of cells before any remark. A mistyped number is no remark."""
    length = 0
    for at, cell in enumerate(line.cells):
        if isinstance(cell, str) and not (cell[0].isdigit() or cell[0] == "#"):
            break
        if at not in line.empty:
            length = at + 1
    return length
