"""Reads a Lowestoft tuning file into the table of surveys."""

from collections.abc import Sequence

from engine.files.lowestoft.blocks import note_gaps, take_rows, value_lines, without_year_labels
from engine.files.lowestoft.data_file import span
from engine.files.lowestoft.lines import Line, Text
from engine.tables.table import Cell, Table
from engine.text.message import _, plural
from engine.text.wording import in_quotes, spans

_HEADING_LINES = 4
_MOST_TITLE_LINES = 4
_MOST_FLEETS = 50
_FAULTY_HEADING = _(
    "a fleet seems to begin here, but its heading is not right. After its name it needs three "
    "lines: the first and last year, “1 1 start end”, and the first and last age"
)


def fleet_starts(text: Text) -> list[int]:
    """Where each fleet's name stands. The count in the file is too often wrong to go by."""
    lines = [line.packed for line in text.lines]
    return [
        at
        for at in range(len(lines) - _HEADING_LINES + 1)
        if lines[at + 1].years()
        and len(lines[at + 2].values) == 4
        and all(isinstance(one, float) and one < 100 for one in lines[at + 2].values[:2])
        and len(lines[at + 3].values) in (1, 2)
    ]


def begins_with_fleet(text: Text) -> bool:
    """After a count of fleets, a faulty heading will do, so that its fault can be told."""
    head = text.lines[: _MOST_TITLE_LINES + _HEADING_LINES]
    counts = (at for at, line in enumerate(head) if line.whole(1, 101, 100 + _MOST_FLEETS))
    return any(start <= _MOST_TITLE_LINES for start in fleet_starts(text)) or any(
        _likely_name(text.lines[at + 1 : at + _HEADING_LINES]) for at in counts
    )


def read_tuning_file(text: Text) -> Table:
    starts = fleet_starts(text)
    _refuse_hidden_fleet(text, text.lines[: starts[0] if starts else None])
    if not starts:
        raise text.refusal(
            _(
                "no fleet was found. Each needs a name, its first and last year, “1 1 start end”, "
                "and its first and last age, each on its own line"
            )
        )
    _check_count(text, starts)
    records: list[dict[str, Cell]] = []
    left_out: set[int] = set()
    for start, end in zip(starts, [*starts[1:], len(text.lines)], strict=True):
        name = _distinct(text, text.lines[start], {record["survey"] for record in records})
        fleet = _fleet(text, name, text.lines[start:end])
        if "biomass" in name.lower() and "ssb" not in fleet[0] and _is_twin(text, name, starts):
            left_out.update(range(len(records), len(records) + len(fleet)))
        records += fleet
    ages = sorted({name for record in records for name in record if name.isdigit()}, key=int)
    has_effort = any(record["effort"] not in (1, None) for record in records)
    has_biomass = any("ssb" in record for record in records)
    names = ["survey", "year", "start", "end", *["effort"] * has_effort, *["ssb"] * has_biomass]
    table = Table.of({name: [record.get(name) for record in records] for name in (*names, *ages)})
    return Table(table.columns, frozenset(left_out))


def _is_twin(text: Text, name: str, starts: Sequence[int]) -> bool:
    """Whether a fleet by age that is named as biomass repeats another. Either way, it is noted."""
    others = (text.lines[start].label for start in starts)
    twin = next((one for one in others if one != name and name.startswith(one)), None)
    if twin:
        cause = _(
            "“{name}” seems to be “{twin}” again, by weight. Its rows are left out of the fit, so "
            "that the survey does not count twice",
            name=name,
            twin=twin,
        )
    else:
        cause = _(
            "“{name}” is given by age, so it is taken as numbers at age. If it is weight at age, "
            "leave its rows out",
            name=name,
        )
    text.note("warning", "biomass-at-age", cause)
    return bool(twin)


def _check_count(text: Text, starts: Sequence[int]) -> None:
    counts = [line.whole(1, 100, 999) for line in text.lines[: starts[0]]]
    declared = next((count[0] - 100 for count in counts if count), len(starts))
    if declared != len(starts):
        held = len(starts)
        if declared < _MOST_FLEETS:
            cause = plural(
                "it declares {count:,} fleet but holds {held}. Check that no survey is missing or "
                "extra",
                "it declares {count:,} fleets but holds {held}. Check that no survey is missing "
                "or extra",
                declared,
                held=held,
            )
            text.note("warning", "fleet-count", cause)
        else:
            text.note(
                "info",
                "fleet-count",
                _(
                    "it declares {declared:,} fleets but holds {held}, which are all read",
                    declared=declared,
                    held=held,
                ),
            )


def _refuse_hidden_fleet(text: Text, lines: Sequence[Line]) -> None:
    """A fleet with a faulty heading would otherwise pass for spare rows of the one before it."""
    if name := _likely_name(lines):
        raise text.refusal(_FAULTY_HEADING, name)


def _likely_name(lines: Sequence[Line]) -> Line | None:
    """A line of words that is followed by a fleet's years or by its timing."""
    packed = [line.packed for line in lines]
    for name, years, timing in zip(packed, packed[1:], packed[2:], strict=False):
        is_timing = timing.values[:2] == (1, 1) and len(timing.values) > max(len(years.values), 2)
        has_years = years.years() and len(timing.values) != 2
        if not name.values and (is_timing or has_years):
            return name
    return None


def _distinct(text: Text, line: Line, taken: set[Cell]) -> str:
    name, copy = line.label, 1
    while name in taken:
        copy += 1
        name = f"{line.label} ({copy})"
    if copy > 1:
        text.note(
            "info",
            "fleet-renamed",
            _("this name is taken, so the fleet is “{name}”", name=name),
            line,
        )
    return name


def _fleet(text: Text, name: str, lines: Sequence[Line]) -> list[dict[str, Cell]]:
    __, years_line, timing_line, ages_line, *rest = lines
    years = span(text, years_line, years_line.years(), "year")
    start, end = timing_line.packed.values[2:]
    columns = _columns(text, name, ages_line.packed)
    _refuse_hidden_fleet(text, rest)
    for line in rest:
        if line.years() and len(columns) > 1:
            raise text.refusal(_FAULTY_HEADING, line)
    body = value_lines(text, rest, len(years), len(columns) + 1)
    body = without_year_labels(text, body, years[0])
    if _lacks_effort(body, len(columns)):
        cause = _("“{name}” has no column of effort, so its effort is taken as 1", name=name)
        text.note("warning", "no-effort", cause, body[0])
        body = [Line(line.number, line.text, (1.0, *line.cells)) for line in body]
    records: list[dict[str, Cell]] = []
    rows = take_rows(text, body, len(years), len(columns) + 1, in_quotes(name))
    note_gaps(text, (cell for row in rows for cell in row if _unmarked(cell) is None))
    dropped = []
    for year, (effort, *cells) in zip(years, rows, strict=True):
        record: dict[str, Cell] = {"survey": name, "year": year, "start": start, "end": end}
        is_surveyed = bool(_unmarked(effort))
        record["effort"] = effort if is_surveyed else None
        for column, cell in zip(columns, cells, strict=True):
            record[column] = _unmarked(cell) if is_surveyed else None
        records.append(record)
        if not is_surveyed and any(map(_unmarked, cells)):
            dropped.append(year)
    if dropped:
        cause = _(
            "“{name}” has values but no effort in {dropped}, so those values are left out. To use "
            "them, give the effort, or 1 if they are an index already",
            name=name,
            dropped=spans(dropped),
        )
        text.note("warning", "effort-missing", cause)
    return records


def _columns(text: Text, name: str, line: Line) -> list[str]:
    first = line.values[0]
    if not isinstance(first, float) or first < 0:
        cause = _(
            "“{name}” is taken as an index of spawning biomass. If it measures the whole stock, "
            "move its values to a column headed “biomass”",
            name=name,
        )
        text.note("info", "biomass-index", cause)
        return ["ssb"]
    ends = line.whole(2, 0, 200) or line.whole(1, 0, 200) * 2
    return [str(age) for age in span(text, line, ends, "age")]


def _lacks_effort(body: Sequence[Line], width: int) -> bool:
    is_narrow = bool(body) and all(len(line.values) == width for line in body)
    return is_narrow and (width == 1 or len({line.cells[0] for line in body}) > 1)


def _unmarked(cell: Cell) -> Cell:
    return None if isinstance(cell, float) and cell < 0 else cell
