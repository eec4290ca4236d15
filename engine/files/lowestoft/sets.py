"""Decides which file of a set is which: by its place in the index, its name, then its code."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from engine.errors import InputError
from engine.files.lowestoft import quantities
from engine.files.lowestoft.data_file import DataFile, read_data_file
from engine.files.lowestoft.finding import files_in, index_lines, kind_of, named_file
from engine.files.lowestoft.lines import Text, load_text
from engine.files.lowestoft.quantities import BY_CODE, IN_INDEX_ORDER, Quantity
from engine.files.reading import ReadOptions
from engine.result import Note
from engine.wording import listed

_DOUBT_OF_A_CODE = 100
_SHARED_LETTERS = 3
_SURE_NAME = 30
_INDEX_IN_TITLE = re.compile(r"[\s:,;-]*\bindex( file)?\W*$", re.IGNORECASE)


@dataclass(frozen=True)
class Claim:
    """A file's claim to be a quantity. Of several for one table, the least `doubt` wins."""

    file: DataFile
    quantity: Quantity
    reason: str
    doubt: int


@dataclass
class FileSet:
    title: str = ""
    claims: list[Claim] = field(default_factory=list)
    tuning: Text | None = None
    left_over: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def warn(self, code: str, text: str) -> None:
        self.notes.append(Note("warning", code, text))


def from_single(path: Path, options: ReadOptions) -> FileSet:
    text = load_text(path, options)
    if kind_of(path) == "tuning":
        return FileSet(tuning=text)
    file = read_data_file(text)
    claim = _by_name_or_code(file)
    if claim is None or not claim.quantity.table:
        holds = claim.quantity.title if claim else "a quantity whose name and code are unknown"
        raise text.refusal(
            f"it seems to hold {holds}, which no method takes. Open the set's index file or its "
            "folder, or give the file a usual name, such as cn.dat for the catch at age"
        )
    return FileSet(file.title, [claim])


def from_folder(folder: Path, options: ReadOptions) -> FileSet:
    kinds = {path: kind_of(path) for path in files_in(folder)}
    if indices := [path for path, kind in kinds.items() if kind == "index"]:
        found = from_index(indices[0], options)
        if len(indices) > 1:
            found.warn(
                "several-indices",
                f"The folder holds {len(indices)} index files. {indices[0].name} is read; to use "
                f"{listed((one.name for one in indices[1:]), joint='or')}, open that file itself.",
            )
        return found
    found = FileSet(folder.resolve().name)
    for path, kind in kinds.items():
        named, doubt = quantities.by_name(path.name)
        # A file with SAM's own name must be read, so that what is wrong with it is told.
        is_needed = path.suffix.lower() == ".dat" and named and named.table and doubt == 0
        if kind == "data" or is_needed:
            _add_unplaced(found, path, options, must_read=bool(is_needed))
        elif kind != "tuning" and path.name.lower() != "survey.dat":
            found.left_over.append(path.name)
    tuning = [p for p, kind in kinds.items() if kind == "tuning" or p.name.lower() == "survey.dat"]
    _choose_tuning(found, sorted(tuning, key=lambda one: one.stem.lower() != "survey"), options)
    return found


def from_index(path: Path, options: ReadOptions) -> FileSet:
    index = load_text(path, options)
    lines = index_lines(index)
    title = "" if index.lines[0].whole(1, 1, 2) else index.lines[0].label
    found = FileSet(_INDEX_IN_TITLE.sub("", title) or path.stem)
    paths = [named_file(path.parent, line) for line in lines]
    is_slot = [not line.label.strip("* ") for line in lines]
    absent = [
        one.label for one, at, slot in zip(lines, paths, is_slot, strict=True) if not (at or slot)
    ]
    if not any(paths):
        raise index.refusal(
            f"none of the files that it names is in its folder: {listed(absent)}. Keep the files "
            "of a set together"
        )
    if absent:
        found.warn("file-absent", f"{path.name} names {listed(absent)}, which its folder lacks.")
    tuning = [one for one in paths if one and kind_of(one) == "tuning"]
    places = _places(lines[0].label, paths[0], options)
    for at, named in enumerate(one for one in paths if one not in tuning):
        if named and at < len(places):
            _add_placed(found, read_data_file(load_text(named, options)), places[at])
        elif named:
            _add_appended(found, named, options)
    _choose_tuning(found, tuning or _tuning_beside(found, path), options)
    return found


def _places(first_name: str, first: Path | None, options: ReadOptions) -> Sequence[Quantity]:
    """The quantities in the order of an index. Some leave the landings out, or put them last."""
    if first is None or kind_of(first) != "data":
        starts_with_catch = quantities.by_name(first_name)[0] == BY_CODE[2]
    else:
        starts_with_catch = not read_data_file(load_text(first, options)).could_be(BY_CODE[1])
    return IN_INDEX_ORDER[starts_with_catch:]


def _add_placed(found: FileSet, file: DataFile, quantity: Quantity) -> None:
    if not file.could_be(quantity) and (other := _by_name_or_code(file)):
        found.warn(
            "out-of-place",
            f"{file.text.name} stands where the index has {quantity.title}, but cannot be that. "
            f"It is taken as {other.quantity.title}.",
        )
        found.claims.append(other)
        return
    named, doubt = quantities.by_name(file.text.name)
    if named and named.table != quantity.table and (named.code == file.code or doubt < _SURE_NAME):
        found.warn(
            "out-of-place",
            f"{file.text.name} is taken as {quantity.title}, from its place in the index, though "
            f"its name suggests {named.title}. Check the order of the index.",
        )
    found.claims.append(Claim(file, quantity, "its place in the index", -1))


def _add_appended(found: FileSet, path: Path, options: ReadOptions) -> None:
    """After the eight usual files, a second catch is the total, with discards."""
    count = len(found.claims)
    _add_unplaced(found, path, options, must_read=False)
    if len(found.claims) == count:
        return
    claim = found.claims[-1]
    total = BY_CODE.get(quantities.TOTAL_IN_PLACE_OF.get(claim.quantity.code, claim.quantity.code))
    is_total = total and total.code in quantities.TOTAL_IN_PLACE_OF.values()
    named_as_catch = path.stem.lower().endswith(("ca", "cn", "cw"))
    if total and is_total and (claim.file.code == total.code or named_as_catch):
        found.claims[-1] = Claim(claim.file, total, claim.reason, -2)


def _add_unplaced(found: FileSet, path: Path, options: ReadOptions, must_read: bool) -> None:
    try:
        claim = _by_name_or_code(read_data_file(load_text(path, options)))
    except InputError as error:
        if must_read:
            raise
        found.warn("file-unread", f"{error} The file is left out.")
        return
    if claim:
        found.claims.append(claim)
    else:
        found.left_over.append(path.name)


def _by_name_or_code(file: DataFile) -> Claim | None:
    named, doubt = quantities.by_name(file.text.name)
    if named and (doubt < _SURE_NAME or file.could_be(named)):
        return Claim(file, named, "its name", doubt)
    coded = BY_CODE.get(file.code)
    if coded and file.could_be(coded):
        is_total = coded.code in quantities.TOTAL_IN_PLACE_OF.values()
        return Claim(file, coded, "its code", _DOUBT_OF_A_CODE - is_total)
    return None


def _tuning_beside(found: FileSet, index: Path) -> list[Path]:
    """For an index that names none: the folder's tuning file, if its name is of the same set."""
    beside = [path for path in files_in(index.parent) if kind_of(path) == "tuning"]
    if len(beside) == 1 and beside[0].name.lower().startswith(index.name[:_SHARED_LETTERS].lower()):
        found.warn(
            "tuning-not-in-index",
            f"{index.name} names no tuning file, so the surveys are taken from {beside[0].name}, "
            "which lies beside it. Clear them if they do not belong to this set.",
        )
        return beside
    found.left_over += [f"{path.name} (surveys that the index does not name)" for path in beside]
    return []


def _choose_tuning(found: FileSet, paths: Sequence[Path], options: ReadOptions) -> None:
    if paths:
        found.tuning = load_text(paths[0], options)
    if len(paths) > 1:
        others = listed(path.name for path in paths[1:])
        found.warn("several-tuning-files", f"The surveys are from {paths[0].name}, not {others}.")
