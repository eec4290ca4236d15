"""Reads a project file, or says why it cannot."""

import csv
import json
import math
import zlib
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import IO, Any, TypeVar, get_args
from zipfile import BadZipFile, ZipFile

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Floats, Texts
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Result
from engine.files.tabular.choices import ColumnChoices
from engine.project.file import layout, version_1
from engine.project.file.cells import read_cells
from engine.project.file.layout import TYPE
from engine.project.glance import Glance
from engine.project.project import Link, Project
from engine.project.runs import Run
from engine.tables.cleaning.steps import Step
from engine.tables.table import Column, Role, Table
from engine.text.message import Kind, Message, _
from engine.text.wording import sentences
from engine.version import VERSION

Taken = TypeVar("Taken")

_DAMAGE = (
    BadZipFile,
    zlib.error,
    csv.Error,
    ArithmeticError,
    AttributeError,
    EOFError,
    LookupError,
    RuntimeError,
    TypeError,
    ValueError,
)
_ZIP_START = b"PK"
_NOT_A_PROJECT = _("It is not a Leadline project. To bring in a spreadsheet, use Import.")
_DAMAGED = _(
    "It is damaged or incomplete, as happens when a copy or a download is cut short. Try the "
    "original, or an earlier copy."
)
_MESSAGE_KINDS = get_args(Kind)
_ENTRIES = {
    kind: {TYPE, *(one.name for one in fields(kind))} for kind in layout.STORED_TYPES.values()
}


class _Refusal(Exception):
    """The cause, in words for the user."""


def open_project(path: Path, progress: Progress | None = None) -> Project:
    """Raises InputError if the file is missing, damaged, too large or from a newer version."""
    return _opened(path, progress or Progress(), _Unpacker.unpack)


def read_glance(path: Path) -> Glance | None:
    """None if this version has not saved one with the project as it is. Raises as opening does."""
    return _opened(path, Progress(), _Unpacker.glance)


def _opened(path: Path, progress: Progress, take: Callable[["_Unpacker"], Taken]) -> Taken:
    try:
        with path.open("rb") as file:
            return _read(file, progress, take)
    except _Refusal as refusal:
        cause = str(refusal)
    except FileNotFoundError:
        cause = _(
            "There is no such file in {folder}. It may have been moved.",
            folder=path.absolute().parent,
        )
    except MemoryError:
        cause = _("This computer has too little free memory for it.")
    except OSError as error:
        cause = (
            _("It is a folder.")
            if path.is_dir()
            else _("The system says: {cause}.", cause=error.strerror)
        )
    raise InputError(sentences(_("“{path}” could not be opened.", path=path.name), cause))


def _read(file: IO[bytes], progress: Progress, take: Callable[["_Unpacker"], Taken]) -> Taken:
    start = file.read(len(_ZIP_START))
    if not _ZIP_START.startswith(start):
        raise _Refusal(_NOT_A_PROJECT)
    try:
        with ZipFile(file) as archive:
            return take(_Unpacker(archive, progress))
    except _DAMAGE as error:
        raise _Refusal(_DAMAGED) from error
    except OSError as error:
        # A damaged list of parts sends the reader to before the start of the file.
        raise _Refusal(
            sentences(_DAMAGED, _("The system says: {cause}.", cause=error.strerror or error))
        ) from error


class _Unpacker:
    def __init__(self, archive: ZipFile, progress: Progress) -> None:
        self._archive = archive
        self._progress = progress
        self._manifest: dict[str, Any] = {}
        self._loaded: dict[str, Any] = {}
        self._cells = 0
        self._bytes_read = 0.0
        self._bytes = sum(member.file_size for member in archive.infolist())

    def unpack(self) -> Project:
        self._read_manifest()
        project: Project = self._decode(self._manifest["project"])
        _check_kinds(project)
        if project.comments and not project.comments_year:
            return replace(project, comments_year=project.last_year)
        return project

    def glance(self) -> Glance | None:
        self._read_manifest()
        archive = self._archive
        if layout.GLANCE not in archive.namelist() or self._manifest["program_version"] != VERSION:
            return None
        # A project that would not open must not be shown with its advice.
        if archive.testzip() is not None:
            return None
        stored = json.loads(archive.read(layout.GLANCE))
        glance, blank = self._decode(stored["glance"]), Glance("")
        is_whole = all(
            isinstance(getattr(glance, one.name), type(getattr(blank, one.name)))
            for one in fields(blank)
        )
        return glance if is_whole and stored["of"] == archive.getinfo(layout.MANIFEST).CRC else None

    def _read_manifest(self) -> None:
        self._check_size()
        if layout.MANIFEST not in self._archive.namelist():
            raise _Refusal(_NOT_A_PROJECT)
        self._manifest = json.loads(self._archive.read(layout.MANIFEST))
        if self._manifest.get("format") != layout.FORMAT:
            raise _Refusal(_NOT_A_PROJECT)
        if self._manifest["format_version"] > layout.FORMAT_VERSION:
            raise self._too_new()
        self._check_parts()

    def _check_size(self) -> None:
        if excess := layout.excess(self._archive.infolist(), self._cells):
            raise _Refusal(_("It is larger than Leadline accepts: {excess}.", excess=excess))

    def _check_parts(self) -> None:
        """Runs share the project's tables, so after an edit they would pass for current."""
        for name, checksum in self._manifest["checksums"].items():
            if checksum != self._archive.getinfo(name).CRC:
                raise _Refusal(
                    _(
                        "Its part {name} was changed outside Leadline, or is damaged, so its "
                        "results may not match its data. Unzip it, and import the tables into a "
                        "new project.",
                        name=name,
                    )
                )

    def _too_new(self) -> _Refusal:
        return _Refusal(
            _(
                "It was saved by a newer version of Leadline ({program_version}), and this is "
                "version {version}. Open it with that version or a later one.",
                program_version=self._manifest["program_version"],
                version=VERSION,
            )
        )

    def _decode(self, value: Any, sequence: type = tuple) -> Any:
        if isinstance(value, list):
            # Most lists are of plain values, and take no call for each.
            return sequence(
                [self._decode(one, sequence) if type(one) in (dict, list) else one for one in value]
            )
        if not isinstance(value, dict):
            return value
        match value.get(TYPE):
            case None:
                return {key: self._decode(item, sequence) for key, item in value.items()}
            case "pairs":
                return {self._decode(k): self._decode(v, sequence) for k, v in value["items"]}
            case "number":
                return float(value["value"])
            case "text":
                return self._message(value)
            case "array":
                return self._array(value)
            case "table":
                return self._table(value)
            case "file":
                return self._json_file(value["file"])
        return self._record(value)

    def _message(self, value: dict[str, Any]) -> Message:
        if value["kind"] not in _MESSAGE_KINDS:
            raise self._too_new()
        forms, arguments = tuple(value["forms"]), value.get("arguments", {})
        if set(map(type, forms)) != {str}:
            raise TypeError("a template is no text")

        return Message(value["kind"], forms, self._decode(arguments) if arguments else arguments)

    def _record(self, value: dict[str, Any]) -> Any:
        kind = layout.STORED_TYPES.get(value[TYPE])
        # What is not understood would be lost at the next save, so it is not passed over.
        if kind is None or not value.keys() <= _ENTRIES[kind]:
            raise self._too_new()
        stored = {
            name: self._decode(item, list if (kind, name) in layout.ENTERED_FIELDS else tuple)
            for name, item in value.items()
            if name != TYPE
        }
        if self._manifest["format_version"] == 1:
            stored = version_1.upgraded(value[TYPE], stored)
        return kind(**stored)

    def _array(self, value: dict[str, Any]) -> NDArray[Any]:
        is_text = value["dtype"] == "text"
        dtype = np.dtype(object if is_text else value["dtype"])
        if not is_text and dtype.kind not in "fiub":
            raise self._too_new()
        if "file" not in value:
            items = value["values"]
            flat = np.array(list(map(float, items)) if dtype.kind == "f" else items, dtype)
        else:
            [(flat, texts)] = self._csv_file(value["file"], math.prod(value["shape"]), 1)
            if is_text:
                flat = np.full(len(flat), "", object) if texts is None else texts
        return flat.astype(dtype, copy=False).reshape(value["shape"])

    def _table(self, value: dict[str, Any]) -> Table:
        cells = self._csv_file(value["file"], value["rows"], len(value["names"]))
        # Format 1 has no roles and no original names.
        blanks = [""] * len(cells)
        roles, originals = value.get("roles", blanks), value.get("original_names", blanks)
        headings = list(zip(value["names"], value["units"], roles, originals, strict=True))
        if not all(isinstance(text, str) for heading in headings for text in heading):
            raise TypeError("a column's heading is no text")
        if not set(roles) <= set(get_args(Role)):
            raise self._too_new()
        # Tables from one file share their columns, whose fingerprints are then worked out once.
        columns = self._loaded.setdefault(
            ascii((value["file"], headings)),
            tuple(
                Column(name, numbers, texts, *rest)
                for (name, *rest), (numbers, texts) in zip(headings, cells, strict=True)
            ),
        )
        return Table(columns, _left_out(value["left_out"], len(Table(columns))))

    def _json_file(self, name: str) -> Any:
        if name not in self._loaded:
            self._advance(self._archive.getinfo(name).file_size)
            self._loaded[name] = self._decode(json.loads(self._archive.read(name)))
        return self._loaded[name]

    def _csv_file(self, name: str, length: int, width: int) -> list[tuple[Floats, Texts | None]]:
        if name not in self._loaded:
            size = self._archive.getinfo(name).file_size
            if length * width > size:
                raise ValueError("a table has fewer bytes than cells")
            self._cells += length * width
            if self._cells > layout.MOST_CELLS:
                self._check_size()
            with self._archive.open(name) as file:
                self._loaded[name] = read_cells(
                    file, length, width, lambda cells: self._advance(size * cells / length / width)
                )
        return self._loaded[name]

    def _advance(self, size: float) -> None:
        self._bytes_read += size
        self._progress.report(self._bytes_read / self._bytes, _("Opening"))


def _left_out(rows: Any, length: int) -> frozenset[int]:
    if not isinstance(rows, list) or not all(type(r) is int and 0 <= r < length for r in rows):
        raise ValueError("the rows that are left out are not rows of the table")
    return frozenset(rows)


def _check_kinds(project: Project) -> None:
    """No checksum covers project.json, which people may mend by hand."""
    runs = [*project.latest.values(), *project.runs, *(one.run for one in project.adopted)]
    files = [one for own in project.files.values() for one in own]
    texts = [project.name, project.comments, *project.sources.values()]
    texts += [*project.earlier_comments.values()]
    texts += [text for one in files for text in (*one.paths, *one.parts, one.method, one.table)]
    texts += [text for one in project.adopted for text in (one.title, one.grade, one.day)]
    texts += [text for run in runs for text in (run.name, run.id, run.made, run.version)]
    tables = [*project.tables.values(), *(one.as_read for one in files)]
    tables += [table for run in runs for table in run.inputs.tables.values()]
    settings = [project.advice, *project.settings.values()]
    settings += [entries for run in runs for entries in (run.settings_used, run.inputs.settings)]
    settings += [run.inputs.borrowed for run in runs]
    settings += [entries for one in project.adopted for entries in (one.rule, one.index_entries)]
    expected = (
        (texts, str),
        (tables, Table),
        (settings, Mapping),
        (runs, Run),
        (project.links, Link),
        ([project.comments_year], int),
        ([one.choices for one in files], ColumnChoices),
        ([step for steps in project.cleaning.values() for step in steps], Step),
        ([one.result for one in project.studies.values()], Result),
        ([one.advice for one in project.adopted], Result),
    )
    if not all(isinstance(value, kind) for values, kind in expected for value in values):
        raise TypeError("a part of the project is of the wrong kind")
    for record in project.adopted:
        if not (record.shown_day and record.year > 0 and record.catch.value >= 0):
            raise ValueError("an adopted advice has no year or no catch")
