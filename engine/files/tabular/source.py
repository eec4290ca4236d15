"""A file, a workbook, a folder or pasted text, as named parts that are read when asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Literal

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.files.reading import Reading, ReadOptions, SettingsFiles
from engine.files.tabular import limits
from engine.files.tabular.joining import joined_by_year, joined_note
from engine.files.tabular.parsing import Found, NoTable, parse_grid, parse_text
from engine.files.tabular.workbooks import Workbook, is_workbook
from engine.tables.table import free_name
from engine.text.message import _
from engine.text.wording import labelled, listed, quoted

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
    """`name` is matched with the names of a method's tables, and `label` is shown to the user.

    A part with `members` is those parts, joined by year.
    """

    name: str
    label: str
    load: Callable[[Progress], Found]
    hidden: bool = False
    members: tuple[str, ...] = ()


@dataclass(frozen=True)
class Source:
    """A "set" is in a format made for certain methods, and has been read whole as `reading`.

    The files of a "folder" `were_chosen` if the user named each of them. It was opened from the
    `paths`, with the `options`.
    """

    label: str
    kind: Literal["file", "workbook", "folder", "set"]
    parts: Mapping[str, Part]
    reading: Reading = field(default_factory=lambda: Reading({}))
    were_chosen: bool = False
    is_pasted: bool = False
    settings_files: SettingsFiles = field(default_factory=SettingsFiles)
    paths: tuple[Path, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    _found: dict[str, Found] = field(default_factory=dict, repr=False)
    _joins: dict[str, Part] = field(default_factory=dict, repr=False)

    @property
    def choices(self) -> Mapping[str, Part]:
        """Its parts, and those that have been made by joining them."""
        return {**self.parts, **self._joins}

    def join(self, members: Sequence[str]) -> str:
        """Gives the name of a new part."""

        def load(progress: Progress) -> Found:
            found = [(self.parts[one], self.found(one, progress)) for one in members]
            table = joined_by_year([(part.name, one.table) for part, one in found])
            notes = [
                replace(note, text=labelled(part.label, note.text))
                for part, one in found
                for note in one.notes
            ]
            return Found(table, (joined_note([part.label for part, __ in found]), *notes))

        name = " + ".join(members)
        label = listed(self.parts[one].label for one in members)
        self._joins[name] = Part(name, label, load, members=tuple(members))
        return name

    def found(self, part: str, progress: Progress, for_method: bool = True) -> Found:
        if part not in self._found:
            with plain_errors(self.choices[part].label):
                self._found[part] = self.choices[part].load(progress)
        found = self._found[part]
        return found.unturned if for_method and found.unturned else found

    def sheet(self, name: str) -> str:
        """The part that the user means by a sheet's name."""
        for part in (name, *(one for one in self.parts if one.casefold() == name.casefold())):
            if part in self.parts:
                return part
        sheets = quoted(self.parts, most=20)
        raise InputError(
            _(
                "{label} has no sheet “{name}”. Its sheets are {sheets}.",
                label=self.label,
                name=name,
                sheets=sheets,
            )
        )


@contextmanager
def plain_errors(label: str) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(_("There is no file or folder “{label}”.", label=label)) from None
    except PermissionError:
        raise InputError(
            _(
                "{label} cannot be opened. Close any program that has it open, and check that you "
                "have the right to read it.",
                label=label,
            )
        ) from None
    except OSError as error:
        raise InputError(
            _("{label} cannot be read: {cause}.", label=label, cause=error.strerror or error)
        ) from None
    except MemoryError:
        raise InputError(
            _("{label} is too large for this computer's memory.", label=label)
        ) from None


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
        label = (
            _("{path}, sheet “{sheet}”", path=path.name, sheet=sheet)
            if len(book.sheets) > 1
            else path.name
        )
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
        raise InputError(
            _("The folder “{label}” holds no CSV file, text file or workbook.", label=label)
        )
    return files_source(label, files, options)


def files_source(label: str, files: Sequence[Path], options: ReadOptions) -> Source:
    parts: dict[str, Part] = {}
    for one in files:
        name = free_name(one.name, list(parts))
        parts[name] = Part(one.stem, name, partial(_load_file, one, options))
    return Source(label, "folder", parts)


def _as_read(found: Found, __: Progress) -> Found:
    return found


def _load_text(path: Path, options: ReadOptions, progress: Progress) -> Found:
    return parse_text(path.name, path.read_bytes(), options.decimal, options.encoding, progress)


def _load_sheet(
    book: Workbook, sheet: str, label: str, options: ReadOptions, progress: Progress
) -> Found:
    grid = book.grid(sheet, label, progress)
    found = parse_grid(grid, options.decimal, progress)
    has_blanks = any(column.is_blank.any() for column in found.table.columns)
    return replace(found, notes=(*book.notes(sheet, grid, has_blanks), *found.notes))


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
        raise InputError(
            _("{path} has several sheets with tables. Import it by itself.", path=path.name)
        )
    if not tables:
        raise NoTable(_("{file} is empty.", file=path.name))
    return tables[0]
