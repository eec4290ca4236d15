"""A file, a workbook, a folder or pasted text, as named parts that are read when asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Literal

from engine.errors import InputError
from engine.files.reading import Reading, ReadOptions
from engine.files.tabular import limits
from engine.files.tabular.headings import free_name
from engine.files.tabular.parsing import Found, NoTable, parse_grid, parse_text
from engine.files.tabular.workbooks import Workbook, is_workbook
from engine.progress import Progress
from engine.result import Note
from engine.wording import listed

SUFFIXES = (
    ".csv",
    ".tsv",
    ".txt",
    ".tab",
    ".prn",
    ".dat",
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".xls",
    ".ods",
)


@dataclass(frozen=True)
class Part:
    """`name` is matched with the names of a method's tables, and `label` is shown to the user."""

    name: str
    label: str
    load: Callable[[Progress], Found]
    hidden: bool = False


@dataclass(frozen=True)
class Source:
    """A "set" is in a format made for certain methods, and has been read whole as `reading`."""

    label: str
    kind: Literal["file", "workbook", "folder", "set"]
    parts: Mapping[str, Part]
    reading: Reading = field(default_factory=lambda: Reading({}))
    _found: dict[str, Found] = field(default_factory=dict, repr=False)

    def found(self, part: str, progress: Progress) -> Found:
        if part not in self._found:
            with plain_errors(self.parts[part].label):
                self._found[part] = self.parts[part].load(progress)
        return self._found[part]

    def sheet(self, name: str) -> str:
        """The part that the user means by a sheet's name."""
        for part in (name, *(one for one in self.parts if one.casefold() == name.casefold())):
            if part in self.parts:
                return part
        sheets = listed((f"“{one}”" for one in self.parts), most=20)
        raise InputError(f"{self.label} has no sheet “{name}”. Its sheets are {sheets}.")


@contextmanager
def plain_errors(label: str) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"There is no file or folder “{label}”.") from None
    except PermissionError:
        raise InputError(
            f"{label} cannot be opened. Close any program that has it open, and check that you "
            "have the right to read it."
        ) from None
    except OSError as error:
        raise InputError(f"{label} cannot be read: {error.strerror or error}.") from None
    except MemoryError:
        raise InputError(f"{label} is too large for this computer's memory.") from None


def set_source(path: Path, reading: Reading) -> Source:
    parts = {
        name: Part(name, reading.sources.get(name, path.name), partial(_as_read, Found(table)))
        for name, table in reading.tables.items()
    }
    return Source(path.name, "set", parts, reading)


def single_source(label: str, name: str, load: Callable[[Progress], Found]) -> Source:
    return Source(label, "file", {label: Part(name, label, load)})


def file_source(path: Path, options: ReadOptions, progress: Progress) -> Source:
    with path.open("rb") as file:
        start = file.read(8)
    if not is_workbook(start):
        return single_source(path.name, path.stem, partial(_load_text, path, options))
    book = Workbook(path, start, progress)
    parts = {}
    for sheet in book.sheets:
        label = f"{path.name}, sheet “{sheet}”" if len(book.sheets) > 1 else path.name
        load = partial(_load_sheet, book, sheet, label, options)
        parts[sheet] = Part(sheet, label, load, sheet in book.hidden)
    return Source(path.name, "workbook", parts)


def folder_source(path: Path, options: ReadOptions) -> Source:
    files = [
        one
        for one in sorted(path.iterdir())
        # Hidden files, and the lock files of open workbooks, are no tables.
        if one.suffix.lower() in SUFFIXES and one.is_file() and one.name[0] not in ".~"
    ]
    label = path.resolve().name
    if not files:
        raise InputError(f"The folder “{label}” holds no CSV file, text file or workbook.")
    return files_source(label, files, options)


def files_source(label: str, files: Sequence[Path], options: ReadOptions) -> Source:
    parts: dict[str, Part] = {}
    for one in files:
        name = free_name(one.name, list(parts))
        parts[name] = Part(one.stem, name, partial(_load_file, one, options))
    return Source(label, "folder", parts)


def _as_read(found: Found, _: Progress) -> Found:
    return found


def _load_text(path: Path, options: ReadOptions, progress: Progress) -> Found:
    return parse_text(path.name, path.read_bytes(), options.decimal, options.encoding, progress)


def _load_sheet(
    book: Workbook, sheet: str, label: str, options: ReadOptions, progress: Progress
) -> Found:
    found = parse_grid(book.grid(sheet, label, progress), options.decimal, progress)
    if book.hides_errors and any(column.is_blank.any() for column in found.table.columns):
        text = (
            "Some cell in the workbook shows an error, such as #DIV/0!, and is read as empty. "
            "Check the empty cells of this table."
        )
        return replace(found, notes=(*found.notes, Note("warning", "error-cells", text)))
    return found


def _load_file(path: Path, options: ReadOptions, progress: Progress) -> Found:
    """A file in a folder, which must hold one table."""
    limits.check_bytes(path.name, path.stat().st_size)
    source, tables = file_source(path, options, progress), []
    if source.kind == "workbook" and options.sheet:
        return source.found(source.sheet(options.sheet), progress)
    for name, part in source.parts.items():
        try:
            tables += [] if part.hidden else [source.found(name, progress)]
        except NoTable:
            continue
    if len(tables) > 1:
        raise InputError(f"{path.name} has several sheets with tables. Import it by itself.")
    if not tables:
        raise NoTable(f"{path.name} is empty.")
    return tables[0]
