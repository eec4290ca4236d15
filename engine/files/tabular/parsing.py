"""From text or a grid to a table, with notes on all that was skipped or assumed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.errors import InputError
from engine.files.tabular import decimals, words
from engine.files.tabular.aligned import split_aligned
from engine.files.tabular.body import Body
from engine.files.tabular.columns import ColumnReader
from engine.files.tabular.decoding import to_utf8
from engine.files.tabular.delimited import HEAD_BYTES, split_delimited
from engine.files.tabular.grid import Grid
from engine.files.tabular.headings import age_of, names_and_units, year_of, years_across
from engine.files.tabular.layout import Layout, find_layout
from engine.files.tabular.literal import is_literal, literal_table
from engine.files.tabular.numerals import COMMA, POINT
from engine.files.tabular.separators import SPACES, find_separator, has_wrapped_lines, unwrapped
from engine.files.tabular.turning import turn
from engine.progress import Progress
from engine.result import Note
from engine.table import Column, Table
from engine.wording import listed

_MARKUP = (b"<!doctype", b"<html", b"<?xml", b"<table", b'{"', b"[{", b"{\n", b"[\n", b"{\\rtf")


@dataclass(frozen=True)
class Found:
    """A table under the file's own headings."""

    table: Table
    notes: tuple[Note, ...] = ()


class NoTable(InputError):
    """The file or the sheet is empty."""


def parse_text(
    label: str, data: bytes, decimal: str, encoding: str, progress: Progress, separator: str = ""
) -> Found:
    data, notes = to_utf8(label, data, encoding, progress)
    if data[:100].lstrip().lower().startswith(_MARKUP):
        raise InputError(
            f"{label} is a web page, or XML or JSON, and not a table. Open it in a spreadsheet, "
            "and save it as CSV or xlsx."
        )
    head = data if len(data) <= HEAD_BYTES else data[: data.rfind(b"\n", 0, HEAD_BYTES) + 1]
    sample = (head or data[:HEAD_BYTES]).decode(errors="ignore")
    if not separator and has_wrapped_lines(sample):
        found = parse_text(label, unwrapped(data), decimal, "utf-8", progress)
        return replace(found, notes=(*notes, *found.notes))
    separator = separator or find_separator(sample)
    reading = progress.part(0, 0.85)
    if separator == SPACES:
        found = parse_grid(split_aligned(label, data.decode(), reading), decimal, progress)
        return replace(found, notes=(*notes, *found.notes))

    def split(mark: str) -> Grid:
        return split_delimited(label, data, separator, mark, reading)[0]

    expected = decimal or (POINT if head is data else _expected_mark(label, head, separator))
    grid, split_notes = split_delimited(label, data, separator, expected, reading)
    # Numbers past the head were read with the expected mark, and are read again if it was wrong.
    found = parse_grid(
        grid,
        decimal,
        progress,
        lambda mark: grid if mark == expected or head is data else split(mark),
    )
    return replace(found, notes=(*notes, *split_notes, *found.notes))


def parse_grid(
    grid: Grid, decimal: str, progress: Progress, for_mark: Callable[[str], Grid] | None = None
) -> Found:
    """With no `decimal`, it is decided from the grid. `for_mark` gives the grid to use with it."""
    if not len(grid.filled_rows):
        raise NoTable(f"{grid.label} is empty.")
    if is_literal(grid):
        return Found(literal_table(grid))
    layout = _with_row_names(grid, find_layout(grid))
    body = Body(grid, layout)
    progress.report(0.87, f"Checking {grid.label}")
    body.drop_footnotes()
    body.drop_interruptions()
    body.check_widths()
    body.note_stray_numbers()
    evidence = decimals.gather_evidence(grid, body.rows)
    decimal = decimal or decimals.decide_mark(grid, evidence)
    if for_mark:
        body.grid = grid = for_mark(decimal)
    progress.report(0.9, f"Checking {grid.label}")
    years = years_across(layout.headings)
    has_year = any(words.means(heading, "year") for heading in layout.headings)
    if years and len(body.rows) and not (has_year and _has_years_down(grid, body, years)):
        table, notes = turn(grid, layout, body.rows, years, decimal)
    else:
        body.drop_totals(decimal)
        body.note_empty_rows()
        table, notes = _table(ColumnReader(grid, body.rows, decimal), layout, progress)
    format_notes = decimals.format_notes(evidence, decimal)
    return Found(table, (*layout.notes, *body.notes, *format_notes, *notes))


def _expected_mark(label: str, head: bytes, separator: str) -> str:
    if separator == COMMA:
        return POINT
    try:
        grid, _ = split_delimited(label, head, separator, POINT, Progress())
    except InputError:
        # The head may end inside quotes. A real fault is met again in the whole file.
        return POINT
    return decimals.likeliest_mark(decimals.gather_evidence(grid, slice(None)))


def _has_years_down(grid: Grid, body: Body, across: range) -> bool:
    """As in a table of years by year classes."""
    firsts = ([grid.text(column, row) for row in body.rows[:20]] for column in range(across.start))
    return any(all(map(year_of, cells)) for cells in firsts)


def _with_row_names(grid: Grid, layout: Layout) -> Layout:
    """R writes no heading above its row names, so the headings stand one place to the left."""
    rows = grid.filled_rows[grid.filled_rows >= layout.first_row][:50]
    width = len(layout.headings)
    if layout.row is None or len(rows) < 2 or grid.widths[layout.row] != width - 1:
        return layout
    firsts = [grid.text(0, row) for row in rows]
    is_counted = firsts == [str(count + 1) for count in range(len(rows))]
    seconds_are_years = all(year_of(grid.text(1, row)) for row in rows)
    is_by_age = all(map(year_of, firsts)) and all(map(age_of, layout.headings[:-1]))
    is_shifted = is_by_age or (is_counted and (seconds_are_years or grid.separator == SPACES))
    if not is_shifted or (grid.widths[rows] != width).any():
        return layout
    return replace(layout, headings=["", *layout.headings[:-1]], units=["", *layout.units[:-1]])


def _table(reader: ColumnReader, layout: Layout, progress: Progress) -> tuple[Table, list[Note]]:
    places = [p for p, text in enumerate(layout.headings) if text or not reader.is_empty(p)]
    headings = [layout.headings[place] or f"column {place + 1}" for place in places]
    named = names_and_units(headings, [layout.units[place] for place in places])
    columns: list[Column] = []
    for place, (name, unit) in zip(places, named, strict=True):
        progress.report(0.9 + 0.1 * len(columns) / len(places), f"Checking “{name}”")
        columns.append(reader.column(place, name, unit))
    unnamed = [
        column.name
        for place, column in zip(places, columns, strict=True)
        if not layout.headings[place] and layout.row is not None
    ]
    row_names = [one.name for one in columns[:1] if one.name in unnamed and _counts_rows(one)]
    notes = [*reader.notes(), *_heading_notes(headings, unnamed, row_names)]
    return Table(tuple(column for column in columns if column.name not in row_names)), notes


def _counts_rows(column: Column) -> bool:
    offsets = column.numbers - np.arange(len(column))
    return len(column) > 1 and offsets[0] in (0, 1) and bool((offsets == offsets[0]).all())


def _heading_notes(
    headings: Sequence[str], unnamed: Sequence[str], row_names: Sequence[str]
) -> list[Note]:
    notes = []
    if row_names:
        text = "Skipped the first column, which has no heading and only numbers the rows."
        notes.append(Note("info", "row-numbers-skipped", text))
    if rest := [name for name in unnamed if name not in row_names]:
        notes.append(Note("info", "no-heading", f"There is no heading above {listed(rest)}."))
    if repeated := [name for name in dict.fromkeys(headings) if headings.count(name) > 1]:
        text = (
            f"More than one column is headed {listed(f'“{name}”' for name in repeated)}. All were "
            "kept, and the later ones numbered."
        )
        notes.append(Note("info", "repeated-heading", text))
    return notes
