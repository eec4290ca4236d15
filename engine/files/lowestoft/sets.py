"""Decides which file of a set is which: by its place in the index, its name, then its code."""

import re
from collections.abc import Sequence
from pathlib import Path

from engine.core.errors import InputError
from engine.files.lowestoft import quantities
from engine.files.lowestoft.beside import Neighbours, note_other_fleets
from engine.files.lowestoft.claims import APPENDED_TOTAL, PLACED, Claim, FileSet, by_name_or_code
from engine.files.lowestoft.data_file import DataFile, read_data_file
from engine.files.lowestoft.finding import (
    files_in,
    index_lines,
    is_sam_settings,
    kind_of,
    named_file,
)
from engine.files.lowestoft.fleet_names import are_fellow_fleets
from engine.files.lowestoft.lines import load_text
from engine.files.lowestoft.quantities import BY_CODE, IN_INDEX_ORDER, SURE_NAME, Quantity
from engine.files.reading import Ambiguity, ReadOptions
from engine.text.message import _
from engine.text.wording import listed, sentences

_INDEX_IN_TITLE = re.compile(r"[\s:,;-]*\bindex( file)?\W*$", re.IGNORECASE)
_TUNING_IN_NAME = re.compile(r"(survey|fleet|tun).*\.(dat|txt)$", re.IGNORECASE)


def from_single(found: FileSet, path: Path) -> None:
    text = found.load(path)
    if kind_of(path) == "tuning":
        found.tuning = text
        return
    file = read_data_file(text)
    claim = by_name_or_code(file)
    if claim is None or not claim.quantity.table:
        holds = claim.quantity.title if claim else _("a quantity whose name and code are unknown")
        raise text.refusal(
            _(
                "it seems to hold {holds}, which no method takes. Open the set's index file or "
                "its folder, or give the file a usual name, such as cn.dat for the catch at age",
                holds=holds,
            )
        )
    found.title, found.claims = file.title, [claim]
    note_other_fleets(found, path)


def from_folder(found: FileSet, folder: Path) -> None:
    kinds = {path: kind_of(path) for path in files_in(folder)}
    if indices := [path for path, kind in kinds.items() if kind == "index"]:
        if len(indices) > 1:
            found.warn(
                "several-indices",
                _(
                    "The folder holds {count} index files. {indices} is read; to use {names}, "
                    "open that file itself.",
                    count=len(indices),
                    indices=indices[0].name,
                    names=listed((one.name for one in indices[1:]), joint="or"),
                ),
            )
        from_index(found, indices[0])
        return
    found.title = folder.resolve().name
    tuning = [p for p, kind in kinds.items() if kind == "tuning" or p.name.lower() == "survey.dat"]
    for path in (one for one in kinds if one not in tuning):
        named = quantities.by_name(path.name)
        is_named = bool(named.quantity and named.quantity.table) and named.doubt < SURE_NAME
        suffix = path.suffix.lower()
        if kinds[path] == "data" or (is_named and suffix in (".dat", ".txt")):
            # A file with SAM's own name must be read, so that what is wrong with it is told.
            _add_unplaced(found, path, must_read=is_named and suffix == ".dat" and not named.doubt)
        elif _TUNING_IN_NAME.search(path.name):
            found.warn(
                "file-unread",
                _(
                    "{path} is named like a file of surveys, but no fleet was found at its start. "
                    "The file is left out.",
                    path=path.name,
                ),
            )
        elif not is_sam_settings(path):
            found.left_over.append(path.name)
    _choose_tuning(found, sorted(tuning, key=lambda one: one.stem.lower() != "survey"))


def from_index(found: FileSet, path: Path) -> None:
    index = found.load(path)
    lines = index_lines(index)
    title = "" if index.lines[0].whole(1, 1, 2) else index.lines[0].label
    found.title = _INDEX_IN_TITLE.sub("", title) or path.stem
    paths = [named_file(path.parent, line) for line in lines]
    is_slot = [not line.label.strip("* ") for line in lines]
    absent = [
        one.label for one, at, slot in zip(lines, paths, is_slot, strict=True) if not (at or slot)
    ]
    if not any(paths):
        raise index.refusal(
            _(
                "none of the files that it names is in its folder: {absent}. Keep the files of a "
                "set together",
                absent=listed(absent),
            )
        )
    if absent:
        found.warn(
            "file-absent",
            _(
                "{path} names {absent}, which its folder lacks.",
                path=path.name,
                absent=listed(absent),
            ),
        )
        found.unread += absent
    tuning = [one for one in paths if one and kind_of(one) == "tuning"]
    places = list(_places(lines[0].label, paths[0], found.options))
    filled: list[tuple[str, Quantity]] = []
    for line, named in zip(lines, paths, strict=True):
        if named in tuning:
            continue
        if not places:
            if named:
                _add_appended(found, named)
            continue
        name = named.name if named else line.label
        filled.append((name, _shared_place(name, filled) or places.pop(0)))
        if named:
            _add_placed(found, read_data_file(found.load(named)), filled[-1][1])
    neighbours = Neighbours(found, path, [one for one in paths if one])
    for fleet in neighbours.omitted_fleets():
        _add_unplaced(found, fleet, must_read=True)
    _choose_tuning(found, tuning + neighbours.omitted_tuning(bool(tuning)))


def _places(first_name: str, first: Path | None, options: ReadOptions) -> Sequence[Quantity]:
    """The quantities in the order of an index. Some leave the landings out, or put them last."""
    if first is None or kind_of(first) != "data":
        starts_with_catch = quantities.by_name(first_name).quantity == BY_CODE[2]
    else:
        starts_with_catch = not read_data_file(load_text(first, options)).could_be(BY_CODE[1])
    return IN_INDEX_ORDER[starts_with_catch:]


def _shared_place(name: str, filled: Sequence[tuple[str, Quantity]]) -> Quantity | None:
    """The files of several fleets share one place in the index."""
    usual = quantities.by_name(name).usual
    tables = [quantity.table for __, quantity in filled]
    # With one fleet, a second file of catch weights stands for the stock's weights.
    has_room = tables.count("catch_weight") < tables.count("catch")
    shared = ("landings", "catch", *["catch_weight"] * has_room)
    for other, quantity in filled:
        is_alike = usual and usual == quantities.by_name(other).usual and other != name
        if is_alike and quantity.table in shared:
            return quantity
    return None


def _add_placed(found: FileSet, file: DataFile, quantity: Quantity) -> None:
    if not file.could_be(quantity) and (other := by_name_or_code(file)):
        found.warn(
            "out-of-place",
            _(
                "{file} stands where the index has {expected}, but cannot be that. It is taken as "
                "{found}.",
                file=file.text.name,
                expected=quantity.title,
                found=other.quantity.title,
            ),
        )
        found.claims.append(other)
        return
    naming = quantities.by_name(file.text.name)
    named, is_sure = naming.quantity, naming.doubt < SURE_NAME
    if named and named.table != quantity.table and (named.code == file.code or is_sure):
        found.warn(
            "out-of-place",
            _(
                "{file} is taken as {quantity}, from its place in the index, though its name "
                "suggests {named}. Check the order of the index.",
                file=file.text.name,
                quantity=quantity.title,
                named=named.title,
            ),
        )
    found.claims.append(Claim(file, quantity, "place", PLACED))


def _add_appended(found: FileSet, path: Path) -> None:
    """After the eight usual files, a second catch is the total, with discards, or another fleet."""
    earlier = list(found.claims)
    _add_unplaced(found, path, must_read=False)
    if len(found.claims) == len(earlier):
        return
    claim = found.claims[-1]
    if any(
        are_fellow_fleets(one.name, claim.name) and one.file.code == claim.file.code
        for one in earlier
    ):
        return
    total = BY_CODE.get(quantities.TOTAL_IN_PLACE_OF.get(claim.quantity.code, claim.quantity.code))
    is_total = total and total.code in quantities.TOTAL_IN_PLACE_OF.values()
    named_as_catch = path.stem.lower().endswith(("ca", "cn", "cw"))
    if total and is_total and (claim.file.code == total.code or named_as_catch):
        found.claims[-1] = Claim(claim.file, total, claim.reason, APPENDED_TOTAL)


def _add_unplaced(found: FileSet, path: Path, must_read: bool) -> None:
    try:
        claim = by_name_or_code(read_data_file(found.load(path)))
    except InputError as error:
        if must_read or isinstance(error, Ambiguity):
            raise
        found.warn("file-unread", sentences(str(error), _("The file is left out.")))
        found.unread.append(path.name)
        return
    if claim:
        found.claims.append(claim)
    else:
        found.warn(
            "file-unknown",
            _(
                "{path} is not used, because neither its name nor its code says what it holds. If "
                "it is needed, give it a usual name, such as sw.dat for the stock weight.",
                path=path.name,
            ),
        )


def _choose_tuning(found: FileSet, paths: Sequence[Path]) -> None:
    if len(paths) > 1:
        found.warn(
            "several-tuning-files",
            _(
                "The surveys are from {paths}, not {names}. To use the surveys of several files, "
                "put them in one file.",
                paths=paths[0].name,
                names=listed(one.name for one in paths[1:]),
            ),
        )
    if paths:
        found.tuning = found.load(paths[0])
