"""Takes the declared rows and columns from a run of lines, and reports what does not fit."""

from collections.abc import Iterable, Sequence

from engine.core.result import Level
from engine.files.lowestoft.lines import Line, Text, which_lines
from engine.files.lowestoft.tabs import without_spare_tabs
from engine.tables.table import Cell
from engine.text.message import _, plural
from engine.text.wording import exact, listed

Row = list[Cell]
MISSING_MARKS = (-1, -9, -99, -999, -9999)


def value_lines(text: Text, lines: Sequence[Line], count: int, width: int) -> list[Line]:
    """The lines that are rows of values. The others are remarks, and are reported."""
    lines = without_spare_tabs(text, lines, count, width)
    rows = [line for line in lines if _is_row(line, width)]
    if len(rows) < count and width > 1:
        # To skip a row for a stray word in it would move the later rows to the wrong years.
        rows = [line for line in lines if line in rows or _numbers_in(line) == width]
    if remarks := {line.number for line in lines} - {line.number for line in rows}:
        text.note(
            "info",
            "remarks-skipped",
            _("the remarks in {lines} are skipped", lines=which_lines(remarks)),
        )
    return rows


def take_rows(
    text: Text, lines: Sequence[Line], count: int, width: int, subject: str = ""
) -> list[Row]:
    """Gives `count` rows of `width` cells, padded with blanks. `subject` names a fleet."""
    heading = _("the heading of {subject}", subject=subject) if subject else _("the heading")
    if rows := _unwrapped(lines, count, width):
        cause = _(
            "the values are not one row to a line, so they are read in order, {width} to a row",
            width=width,
        )
        text.note("info", "rows-joined", cause, lines[0])
    else:
        rows = [_row(line, width) for line in lines]
    if not rows:
        raise text.refusal(_("there are no values after {heading}", heading=heading))
    if len(rows) > count:
        cause = plural(
            "{heading} calls for {count:,} row, so the rest is not used",
            "{heading} calls for {count:,} rows, so the rest is not used",
            count,
            heading=heading,
        )
        is_repeat = all(row == rows[count - 1] for row in rows[count:])
        text.note("info" if is_repeat else "warning", "rows-left-over", cause, lines[count])
    elif len(rows) < count:
        text.note(
            "warning",
            "rows-missing",
            _(
                "{heading} calls for {declared} rows, but there are {found}. They are taken as "
                "the first years, and the last are left empty. Check that none is missing between",
                heading=heading,
                declared=count,
                found=len(rows),
            ),
        )
    rows = rows[:count]
    if short := [line.number for line, row in zip(lines, rows, strict=False) if len(row) < width]:
        text.note(
            "warning",
            "values-missing",
            _(
                "there are fewer than the {width} values declared in {lines}. They are taken as "
                "the youngest ages, and the oldest are left empty",
                width=width,
                lines=which_lines(short),
            ),
        )
    if any(cell is not None for row in rows for cell in row[width:]):
        cause = plural(
            "{heading} calls for {count:,} column, so the rest is not used",
            "{heading} calls for {count:,} columns, so the rest is not used",
            width,
            heading=heading,
        )
        # Declaring fewer ages than a fleet has is the usual way to leave the oldest out.
        text.note("info" if subject or count == 1 else "warning", "columns-left-over", cause)
    rows += [[]] * (count - len(rows))
    return [(row + [None] * width)[:width] for row in rows]


def note_gaps(text: Text, marks: Iterable[Cell]) -> None:
    """Reports the numbers that were taken as gaps, besides the format's own −1."""
    if numbers := sorted({one for one in marks if isinstance(one, float) and one != -1}):
        level: Level = "info" if set(numbers) <= set(MISSING_MARKS) else "warning"
        cause = _(
            "each cell that holds {names} is taken as missing",
            names=listed(map(exact, numbers), joint="or"),
        )
        text.note(level, "negative-as-missing", cause)


def without_year_labels(text: Text, lines: Sequence[Line], first_year: int) -> list[Line]:
    """Drops a first column that counts the years, which the format does not have."""
    years = [line.cells[0] for line in lines]
    if len(lines) < 2 or years != list(range(first_year, first_year + len(lines))):
        return list(lines)
    text.note(
        "info", "year-labels", _("the first column holds the years, and is skipped"), lines[0]
    )
    return [Line(line.number, line.text, line.cells[1:]) for line in lines]


def _is_row(line: Line, width: int) -> bool:
    values, cells = line.values, line.cells
    if not cells or (all(cell is None for cell in values) and len(values) < len(cells) > width):
        return False
    if len(values) == len(cells):
        return True
    # A footnote may begin with a year.
    first = values[0] if len(values) == 1 else None
    if isinstance(first, float) and first.is_integer() and 1900 <= first <= 2100:
        return width > 1 and _has_typos(line, width)
    return len(values) >= width or _has_typos(line, width) or len(values) > width / 2


def _numbers_in(line: Line) -> int:
    return sum(isinstance(cell, float) for cell in line.cells)


def _has_typos(line: Line, width: int) -> bool:
    """Whether it is a whole row in which a few cells are not numbers."""
    words = [cell for cell in line.cells[:width] if isinstance(cell, str)]
    if len(line.cells) == width == 1:
        return bool(words) and words[0][0].isdigit()
    return len(line.cells) >= width and 0 < len(words) < width / 2


def _row(line: Line, width: int) -> Row:
    """Typos stay as text, so that the grid marks them and the fit refuses them."""
    if _has_typos(line, width) or not line.values:
        return list(line.cells[:width])
    values: Row = list(line.values)
    if line.indent + len(values) == width:
        return [None] * line.indent + values
    return values


def _unwrapped(lines: Sequence[Line], count: int, width: int) -> list[Row]:
    """Fortran lets rows run on over lines. They are joined if that gives exactly the table."""
    cells = [cell for line in lines for cell in line.values]
    if len(lines) == count or len(cells) != count * width:
        return []
    return [cells[start : start + width] for start in range(0, len(cells), width)]
