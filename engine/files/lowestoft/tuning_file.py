"""Reads a Lowestoft tuning file into the table of surveys."""

from collections.abc import Sequence

from engine.files.lowestoft.blocks import take_rows, value_lines, without_year_labels
from engine.files.lowestoft.data_file import span
from engine.files.lowestoft.lines import Line, Text
from engine.table import Cell, Table
from engine.wording import counted

_HEADING_LINES = 4


def fleet_starts(text: Text) -> list[int]:
    """Where each fleet's name stands. The count in the file is too often wrong to go by."""
    lines = text.lines
    return [
        at
        for at in range(len(lines) - _HEADING_LINES + 1)
        if lines[at + 1].years()
        and len(lines[at + 2].values) == 4
        and all(isinstance(one, float) and one < 100 for one in lines[at + 2].values[:2])
        and len(lines[at + 3].values) in (1, 2)
    ]


def read_tuning_file(text: Text) -> Table:
    starts = fleet_starts(text)
    if not starts:
        raise text.refusal(
            "no fleet was found. Each needs a name, its first and last year, “1 1 start end”, and "
            "its first and last age, each on its own line"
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
        cause = (
            f"“{name}” seems to be “{twin}” again, by weight. Its rows are left out of the fit, "
            "so that the survey does not count twice"
        )
    else:
        cause = (
            f"“{name}” is given by age, so it is taken as numbers at age. If it is weight at age, "
            "leave its rows out"
        )
    text.note("warning", "biomass-at-age", cause)
    return bool(twin)


def _check_count(text: Text, starts: Sequence[int]) -> None:
    counts = [line.whole(1, 100, 999) for line in text.lines[: starts[0]]]
    declared = next((count[0] - 100 for count in counts if count), len(starts))
    if declared != len(starts):
        is_plausible = declared < 50
        text.note(
            "warning" if is_plausible else "info",
            "fleet-count",
            f"it declares {counted(declared, 'fleet')} but holds {len(starts)}, which are all read",
        )


def _distinct(text: Text, line: Line, taken: set[Cell]) -> str:
    name, copy = line.label, 1
    while name in taken:
        copy += 1
        name = f"{line.label} ({copy})"
    if copy > 1:
        text.note("info", "fleet-renamed", f"this name is taken, so the fleet is “{name}”", line)
    return name


def _fleet(text: Text, name: str, lines: Sequence[Line]) -> list[dict[str, Cell]]:
    _, years_line, timing_line, ages_line, *rest = lines
    years = span(text, years_line, years_line.years(), "year")
    start, end = timing_line.values[2:]
    columns = _columns(text, name, ages_line)
    for line in rest:
        if line.years() and len(columns) > 1:
            cause = "a fleet seems to begin here, but the two lines after its years are not right"
            raise text.refusal(f"{cause}. They must be “1 1 start end” and two ages", line)
    body = value_lines(text, rest, len(years), len(columns) + 1)
    body = without_year_labels(text, body, years[0])
    if _lacks_effort(body, len(columns)):
        cause = f"“{name}” has no column of effort, so its effort is taken as 1"
        text.note("warning", "no-effort", cause, body[0])
        body = [Line(line.number, line.text, (1.0, *line.cells)) for line in body]
    records: list[dict[str, Cell]] = []
    rows = take_rows(text, body, len(years), len(columns) + 1, f"“{name}”")
    for year, (effort, *cells) in zip(years, rows, strict=True):
        record: dict[str, Cell] = {"survey": name, "year": year, "start": start, "end": end}
        is_surveyed = bool(_unmarked(effort))
        record["effort"] = effort if is_surveyed else None
        for column, cell in zip(columns, cells, strict=True):
            record[column] = _unmarked(cell) if is_surveyed else None
        records.append(record)
    return records


def _columns(text: Text, name: str, line: Line) -> list[str]:
    first = line.values[0]
    if not isinstance(first, float) or first < 0:
        cause = (
            f"“{name}” is taken as an index of spawning biomass. If it measures the whole stock, "
            "move its values to a column headed “biomass”"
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
