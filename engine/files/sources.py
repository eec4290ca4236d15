"""Opens a file or a folder, whatever its format."""

import csv
import re
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from engine.files.reading import Reading, ReadOptions
from engine.method import Method
from engine.progress import Progress
from engine.table import Cell, Column, Table

# Each has `recognises(path) -> bool` and `read(path, options) -> Reading`.
_FORMATS = ("engine.files.lowestoft", "engine.files.aspic", "engine.files.jabba")


def read(
    path: Path, options: ReadOptions | None = None, progress: Progress | None = None
) -> Reading:
    for name in filter(find_spec, _FORMATS):
        module = import_module(name)
        if hasattr(module, "recognises") and module.recognises(path):
            reading: Reading = module.read(path, options or ReadOptions())
            return reading
    paths = sorted(path.glob("*.csv")) if path.is_dir() else [path]
    return Reading({one.stem.replace("-", "_"): _read_csv(one) for one in paths})


def read_for(
    method: Method,
    paths: Sequence[tuple[str, Path]],
    options: ReadOptions | None = None,
    progress: Progress | None = None,
) -> Reading:
    """Reads each path as the table named beside it or, with no name, as what it holds."""
    tables: dict[str, Table] = {}
    notes, settings = [], {}
    for name, path in paths:
        reading = read(path, options, progress)
        notes += reading.notes
        known = {setting.name for setting in method.settings}
        settings |= {key: value for key, value in reading.settings.items() if key in known}
        if name or not (reading.methods or path.is_dir()):
            tables[name or method.tables[0].name] = next(iter(reading.tables.values()))
        else:
            names = {spec.name for spec in method.tables}
            tables |= {key: table for key, table in reading.tables.items() if key in names}
    return Reading(tables, tuple(notes), settings)


def _read_csv(path: Path) -> Table:
    def cell(text: str) -> Cell:
        try:
            return float(text)
        except ValueError:
            return None if text in ("", "NA") else text

    with path.open(newline="", encoding="utf-8") as file:
        headings, *rows = csv.reader(file)
    columns = []
    for heading, *texts in zip(headings, *rows, strict=True):
        name, unit = re.findall(r"^(.*?)(?: \((.*)\))?$", heading)[0]
        columns.append(Column.of(name, map(cell, texts), unit))
    return Table(tuple(columns))
