"""Writes a project file."""

import hashlib
import json
import math
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from numpy.typing import NDArray

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Result
from engine.files.atomic import atomic_path
from engine.files.names import unreserved
from engine.files.untouched import marked_path
from engine.project.file import layout
from engine.project.file.cells import write_cells
from engine.project.file.layout import TYPE
from engine.project.glance import Glance
from engine.project.project import Project
from engine.project.runs import Snapshot
from engine.tables.table import Column, Table
from engine.text.message import Message, _, verbatim
from engine.version import VERSION

_TYPE_NAMES = {kind: name for name, kind in layout.STORED_TYPES.items()}
_LONGEST_ARRAY_IN_JSON = 2000
_STAMPED_BYTES = 2**16
_README = verbatim("""This is a Leadline project. Its data can be recovered without Leadline.

tables/        the project's tables, as CSV in UTF-8 with a decimal point
run-tables/    other tables that runs were made from, or gave
results/       each run's result, as JSON
arrays/        the longer lists of numbers in those results
project.json   the name, settings and runs, and the rows left out of each table, counted from 0
glance.json    the status and the advice in one line, for the overview of a folder

In the CSV files, an apostrophe at the start of a text is not part of it.
""")


class ChangedElsewhere(InputError):
    """The file is no longer the one that was opened."""


def save_project(
    project: Project,
    path: Path,
    progress: Progress | None = None,
    replacing: str = "",
    glance: Glance | None = None,
) -> str:
    """Gives the new file's stamp. Raises InputError, with any earlier file unchanged.

    With `replacing`, the stamp of the file as it was opened, it raises ChangedElsewhere rather
    than overwrite what somebody else has saved there since.
    """

    def check_unchanged() -> None:
        if replacing and file_stamp(path) not in ("", replacing):
            raise ChangedElsewhere(
                _(
                    "“{path}” has been changed by another window or another person since it was "
                    "opened here.",
                    path=path.name,
                )
            )

    check_unchanged()
    with atomic_path(path, check_unchanged) as temporary:
        _write(project, temporary, progress or Progress(), glance)
        return file_stamp(temporary)


def save_marked_project(project: Project, path: Path, glance: Glance | None = None) -> None:
    """For the command line, which may replace the file for as long as nobody changes it."""
    with marked_path(path) as temporary:
        _write(project, temporary, Progress(), glance)


def _write(project: Project, path: Path, progress: Progress, glance: Glance | None) -> None:
    # The file is opened here because ZipFile leaves its own open when the disk is full.
    with path.open("wb") as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        _Packer(archive, progress).pack(project, glance)


def file_stamp(path: Path) -> str:
    """Changes when the file's content does, and is "" if there is no file to read."""
    try:
        with path.open("rb") as file:
            size = file.seek(0, 2)
            # A zip ends with a list of its parts and their checksums.
            file.seek(max(size - _STAMPED_BYTES, 0))
            return f"{size}-{hashlib.sha256(file.read()).hexdigest()}"
    except OSError:
        return ""


class _Packer:
    """Turns values into JSON's kinds, and gives tables, results and long arrays their own files."""

    def __init__(self, archive: ZipFile, progress: Progress) -> None:
        self._archive = archive
        self._progress = progress
        self._files: dict[object, str] = {}
        self._taken: set[str] = set()
        self._csv_files: dict[str, Sequence[Column]] = {}

    def pack(self, project: Project, glance: Glance | None) -> None:
        for key, table in project.tables.items():
            self._csv_file(table.columns, "tables", key)
        content = self._encode(project)
        cells = self._write_csv_files()
        manifest = {
            "format": layout.FORMAT,
            "format_version": layout.FORMAT_VERSION,
            "program_version": VERSION,
            "project": content,
            "checksums": {member.filename: member.CRC for member in self._archive.infolist()},
        }
        self._write_json(layout.MANIFEST, manifest, indent=1)
        if glance is not None:
            checksum = self._archive.getinfo(layout.MANIFEST).CRC
            self._write_json(layout.GLANCE, {"of": checksum, "glance": self._encode(glance)})
        self._archive.writestr("README.txt", _README)
        if excess := layout.excess(self._archive.infolist(), cells):
            raise InputError(
                _(
                    "The project is too large to save: {excess}. Delete some kept runs.",
                    excess=excess,
                )
            )

    def _encode(self, value: Any, hint: str = "") -> Any:
        """`hint` is the nearest name above the value, for naming its file."""
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, float) and not math.isfinite(value):
            return {TYPE: "number", "value": repr(value)}
        if isinstance(value, Message):
            return self._message(value)
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, tuple | list | range):
            return [self._encode(item, hint) for item in value]
        self._progress.check()
        if isinstance(value, Mapping):
            return self._mapping(value)
        if isinstance(value, np.ndarray):
            return self._array(value, hint)
        if isinstance(value, Table):
            return self._table(value, hint)
        if isinstance(value, Result):
            return self._result(value, hint)
        return self._record(value)

    def _message(self, message: Message) -> dict[str, Any]:
        arguments = {name: self._encode(one) for name, one in message.arguments.items()}
        stored = {TYPE: "text", "kind": message.kind, "forms": list(message.forms)}
        return stored | ({"arguments": arguments} if arguments else {})

    def _record(self, value: Any) -> dict[str, Any]:
        if type(value) not in _TYPE_NAMES:
            raise TypeError(f"A project file cannot hold a {type(value).__qualname__}.")
        inputs = getattr(value, "inputs", None)
        hint = inputs.method if isinstance(inputs, Snapshot) else ""
        return {TYPE: _TYPE_NAMES[type(value)]} | {
            field.name: self._encode(getattr(value, field.name), hint or field.name)
            for field in fields(value)
        }

    def _mapping(self, mapping: Mapping[Any, Any]) -> dict[str, Any]:
        if TYPE in mapping or not all(isinstance(key, str) for key in mapping):
            return {TYPE: "pairs", "items": self._encode(list(mapping.items()))}
        return {key: self._encode(item, key) for key, item in mapping.items()}

    def _array(self, array: NDArray[Any], hint: str) -> dict[str, Any]:
        flat = array.ravel()
        is_text = array.dtype.kind in "OU"
        dtype = "text" if is_text else array.dtype.name
        head = {TYPE: "array", "dtype": dtype, "shape": list(array.shape)}
        if flat.size > _LONGEST_ARRAY_IN_JSON:
            if is_text:
                column = Column("value", np.full(flat.size, np.nan), flat.astype(object))
            else:
                column = Column("value", flat.astype(float))
            return head | {"file": self._csv_file([column], "arrays", hint)}
        values = flat.tolist()
        if array.dtype.kind == "f":
            for place in np.flatnonzero(~np.isfinite(flat)):
                values[place] = repr(values[place])
        return head | {"values": values}

    def _table(self, table: Table, hint: str) -> dict[str, Any]:
        return {
            TYPE: "table",
            "file": self._csv_file(table.columns, "run-tables", hint),
            "rows": len(table),
            "names": list(table.names),
            "units": [column.unit for column in table.columns],
            "roles": [column.role for column in table.columns],
            "original_names": [column.original_name for column in table.columns],
            # A row that the table lacks would make the whole file pass for damaged.
            "left_out": sorted(int(row) for row in table.left_out if 0 <= row < len(table)),
        }

    def _result(self, result: Result, hint: str) -> dict[str, Any]:
        if id(result) not in self._files:
            self._files[id(result)] = name = self._new_name("results", hint, ".json")
            self._write_json(name, self._record(result))
        return {TYPE: "file", "file": self._files[id(result)]}

    def _csv_file(self, columns: Sequence[Column], folder: str, hint: str) -> str:
        """Equal cells share one file, whichever rows are left out."""
        fingerprints = []
        for column in columns:
            self._progress.check()
            fingerprints.append(column.fingerprint)
        key = tuple(fingerprints)
        if key not in self._files:
            self._files[key] = name = self._new_name(folder, hint, ".csv")
            self._csv_files[name] = columns
        return self._files[key]

    def _new_name(self, folder: str, hint: str, suffix: str) -> str:
        stem = unreserved(re.sub(r"[^a-z0-9_]+", "-", hint.lower()).strip("-")[:60] or "part")
        name, number = f"{folder}/{stem}{suffix}", 1
        while name in self._taken:
            number += 1
            name = f"{folder}/{stem}-{number}{suffix}"
        self._taken.add(name)
        return name

    def _write_csv_files(self) -> int:
        total = sum(len(column) for columns in self._csv_files.values() for column in columns)
        done = 0

        def advance(cells: int) -> None:
            nonlocal done
            done += cells
            self._progress.report(done / total, _("Saving"))

        for name, columns in self._csv_files.items():
            with self._archive.open(name, "w", force_zip64=total > 10_000_000) as file:
                write_cells(file, columns, advance)
            # A part that is streamed would otherwise be dated 1980.
            self._archive.getinfo(name).date_time = time.localtime()[:6]
        return total

    def _write_json(self, name: str, content: Any, indent: int | None = None) -> None:
        self._archive.writestr(name, json.dumps(content, indent=indent, allow_nan=False))
