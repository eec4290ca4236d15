"""From text or a grid to a table, with notes on all that was skipped or assumed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.units import is_rate, is_unit
from engine.files.reading import Ambiguity
from engine.files.tabular import decimals
from engine.files.tabular.aligned import split_aligned
from engine.files.tabular.blocks import separate_tables
from engine.files.tabular.body import Body
from engine.files.tabular.columns import ColumnReader
from engine.files.tabular.decoding import to_utf8
from engine.files.tabular.delimited import HEAD_BYTES, split_delimited
from engine.files.tabular.flags import without_flags
from engine.files.tabular.grid import Grid
from engine.files.tabular.headings import age_of, names_and_units, split_unit, year_of, years_across
from engine.files.tabular.joining import joined_by_year, joined_note
from engine.files.tabular.layout import Layout, find_layout
from engine.files.tabular.lengths import names_length
from engine.files.tabular.literal import is_literal, literal_table
from engine.files.tabular.merged_cells import fill_merged
from engine.files.tabular.numerals import COMMA, POINT
from engine.files.tabular.pivots import unnested
from engine.files.tabular.separators import SPACES, find_separator, has_wrapped_lines, unwrapped
from engine.files.tabular.strays import cell_name, without_strays
from engine.files.tabular.title_units import with_title_units
from engine.files.tabular.turning import turn
from engine.tables import words
from engine.tables.roles.meanings import heading_meaning, holds_labels, meaning_of
from engine.tables.table import Column, Table
from engine.text.message import _, verbatim
from engine.text.wording import listed, quoted

_MARKUP = (b"<!doctype", b"<html", b"<?xml", b"<table", b'{"', b"[{", b"{\n", b"[\n", b"{\\rtf")


@dataclass(frozen=True)
class Found:
    """A table under the file's own headings. `captions` are the titles and footnotes around it.

    A table of lengths by year is turned like any other, and the methods take it as `unturned`.
    """

    table: Table
    notes: tuple[Note, ...] = ()
    captions: tuple[str, ...] = ()
    unturned: "Found | None" = None


class NoTable(InputError):
    """The file or the sheet is empty."""


def parse_text(
    label: str, data: bytes, decimal: str, encoding: str, progress: Progress, separator: str = ""
) -> Found:
    data, notes = to_utf8(label, data, encoding, progress)
    if data[:100].lstrip().lower().startswith(_MARKUP):
        raise InputError(
            _(
                "{label} is a web page, or XML or JSON, and not a table. Open it in a "
                "spreadsheet, and save it as CSV or xlsx.",
                label=label,
            )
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
        raise NoTable(_("{file} is empty.", file=grid.label))
    if is_literal(grid):
        return Found(literal_table(grid))
    cleaned, notes = without_strays(grid)
    cleaned, flag_notes = without_flags(cleaned)
    tables = separate_tables(cleaned)
    if for_mark and (cleaned is not grid or tables):
        # What is cut out of the grid must be cut from the one that has the right decimal mark.
        decimal = decimal or decimals.decide_mark(grid, decimals.gather_evidence(grid, slice(None)))
        return parse_grid(for_mark(decimal), decimal, progress)
    found = _joined(tables, decimal, progress) or _one_table(cleaned, decimal, progress, for_mark)
    return replace(found, notes=(*notes, *flag_notes, *found.notes))


def _joined(grids: Sequence[Grid], decimal: str, progress: Progress) -> Found | None:
    """None unless they are yearly tables of different things, such as a catch and an index."""
    if not grids:
        return None
    try:
        parts = [_one_table(grid, decimal, progress) for grid in grids]
        titles = [part.captions[0] if part.captions else "" for part in parts]
        table = joined_by_year(list(zip(titles, (part.table for part in parts), strict=True)))
    except Ambiguity:
        raise
    except InputError:
        return None
    headings = [set(part.table.names) for part in parts]
    is_continued = (
        len(table) >= sum(len(part.table) for part in parts) and headings[0] == headings[1]
    )
    if is_continued or any(age_of(name) for name in table.names):
        return None
    starts = (np.argwhere(grid.kinds.T)[0].tolist() for grid in grids)
    note = joined_note(
        [_("the table at {cell_name}", cell_name=cell_name(*start)) for start in starts]
    )
    return Found(table, (note, *dict.fromkeys(one for part in parts for one in part.notes)))


def _one_table(
    grid: Grid,
    decimal: str,
    progress: Progress,
    for_mark: Callable[[str], Grid] | None = None,
    may_turn: bool = True,
) -> Found:
    given = grid
    layout = _with_row_names(grid, find_layout(grid))
    grid, merge_notes = fill_merged(grid, layout)
    body = Body(grid, layout)
    progress.report(0.87, _("Checking {file}", file=grid.label))
    body.drop_footnotes()
    body.drop_interruptions()
    body.check_widths()
    body.note_stray_numbers()
    evidence = decimals.gather_evidence(grid, body.rows)
    decimal = decimal or decimals.decide_mark(grid, evidence)
    if for_mark:
        body.grid = grid = for_mark(decimal)
    progress.report(0.9, _("Checking {file}", file=grid.label))
    years = years_across(layout.headings)
    has_year = any(words.means(heading, "year") for heading in layout.headings)
    unturned = None
    if (
        may_turn
        and years
        and len(body.rows)
        and not (has_year and _has_years_down(grid, body, years))
    ):
        if any(map(names_length, layout.headings[: years.start])):
            unturned = _one_table(given, decimal, progress, for_mark, may_turn=False)
        table, notes = turn(grid, layout, body.rows, years, decimal)
        beside = layout.headings[: years.start]
    else:
        body.drop_totals(decimal)
        body.note_empty_rows()
        table, notes = _table(ColumnReader(grid, body.rows, decimal), layout, progress)
        table, nesting_notes = unnested(table)
        notes, beside = [*notes, *nesting_notes], []
    above = grid.filled_rows[grid.filled_rows < (layout.row or 0)].tolist()
    captions = [" ".join(filter(None, grid.row(row))) for row in (*above, *body.footnotes)]
    titles = captions[: len(above) - bool(layout.groups)] + captions[len(above) :]
    table, unit_notes = with_title_units(table, [*titles, *beside, *_lone_group(layout)])
    format_notes = decimals.format_notes(evidence, decimal)
    notes = [*layout.notes, *merge_notes, *body.notes, *format_notes, *notes, *unit_notes]
    return Found(table, tuple(notes), (*captions, *filter(None, beside)), unturned)


def _lone_group(layout: Layout) -> list[str]:
    """One cell above the headings may be a title, wherever it stands."""
    groups = set(layout.groups) - {""}
    return list(groups) if len(groups) == 1 else []


def _expected_mark(label: str, head: bytes, separator: str) -> str:
    if separator == COMMA:
        return POINT
    try:
        grid, __ = split_delimited(label, head, separator, POINT, Progress())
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
    headings, units = ["", *layout.headings[:-1]], ["", *layout.units[:-1]]
    return replace(layout, headings=headings, units=units, groups=())


def _table(reader: ColumnReader, layout: Layout, progress: Progress) -> tuple[Table, list[Note]]:
    places = [p for p, text in enumerate(layout.headings) if text or not reader.is_empty(p)]
    headings = [layout.headings[place] or verbatim(f"column {place + 1}") for place in places]
    named = names_and_units(headings, [layout.units[place] for place in places])
    columns: list[Column] = []
    for place, (name, unit) in zip(places, named, strict=True):
        progress.report(0.9 + 0.1 * len(columns) / len(places), _("Checking “{name}”", name=name))
        group = layout.groups[place] if layout.groups else ""
        columns.append(_in_group(reader.column(place, name, unit), group))
    unnamed = [
        column.name
        for place, column in zip(places, columns, strict=True)
        if not layout.headings[place] and layout.row is not None
    ]
    row_names = [one.name for one in columns[:1] if one.name in unnamed and _counts_rows(one)]
    notes = [*reader.notes(), *_heading_notes(headings, unnamed, row_names)]
    return Table(tuple(column for column in columns if column.name not in row_names)), notes


def _in_group(column: Column, group: str) -> Column:
    """Under “Catch (t)”, the column “Trawl” is in tonnes. Under “CPUE”, it is an index."""
    name, unit = split_unit(group)
    meaning, own = heading_meaning(name, unit), meaning_of(column)
    if not group or holds_labels(column) or own not in ("", "fleet", "unlanded", meaning):
        return column
    if not column.unit and (is_unit(unit) or is_rate(unit)):
        column = replace(column, unit=unit)
    if meaning == "effort" and own != meaning:
        return replace(column, name=f"{name} {column.name}")
    is_index = meaning == "index" and own != meaning and not age_of(column.name)
    return replace(column, role="index") if is_index else column


def _counts_rows(column: Column) -> bool:
    offsets = column.numbers - np.arange(len(column))
    return len(column) > 1 and offsets[0] in (0, 1) and bool((offsets == offsets[0]).all())


def _heading_notes(
    headings: Sequence[str], unnamed: Sequence[str], row_names: Sequence[str]
) -> list[Note]:
    notes = []
    if row_names:
        text = _("Skipped the first column, which has no heading and only numbers the rows.")
        notes.append(Note("info", "row-numbers-skipped", text))
    if rest := [name for name in unnamed if name not in row_names]:
        notes.append(
            Note("info", "no-heading", _("There is no heading above {rest}.", rest=listed(rest)))
        )
    if repeated := [name for name in dict.fromkeys(headings) if headings.count(name) > 1]:
        text = _(
            "More than one column is headed {repeated}. All were kept, and the later ones "
            "numbered.",
            repeated=quoted(repeated),
        )
        notes.append(Note("info", "repeated-heading", text))
    return notes
