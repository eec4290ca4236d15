"""Tells the kinds of Lowestoft file apart, and finds the files that an index names."""

import re
from pathlib import Path
from typing import Literal

from engine.core.errors import InputError
from engine.files.lowestoft.data_file import heading_start
from engine.files.lowestoft.lines import Line, Text, decoded, load_text, split_text
from engine.files.lowestoft.tuning_file import begins_with_fleet
from engine.files.reading import ReadOptions

Kind = Literal["index", "data", "tuning", ""]

_BYTES_TO_JUDGE_BY = 4096
_LINES_TO_JUDGE_BY = 30
_SAM_ENTRY = re.compile(r"^[ \t]*\$minAge\b", re.MULTILINE)
_FILE_NAME = re.compile(r'"?[^\t,;]*?[^\s,;]\.[A-Za-z][A-Za-z0-9]{0,3}\b')


def kind_of(path: Path) -> Kind:
    """Goes by how the file begins, since any suffix may be used."""
    try:
        if not path.is_file():
            return ""
        with path.open("rb") as file:
            content = decoded(file.read(_BYTES_TO_JUDGE_BY))
        head = "\n".join(content.splitlines()[:_LINES_TO_JUDGE_BY])
        # With thousands marks throughout, even the years have commas.
        texts = [split_text(path.name, head, decimal) for decimal in ",."]
    except (OSError, InputError):
        return ""
    if any(map(begins_with_fleet, texts)):
        return "tuning"
    if any(heading_start(text) is not None for text in texts):
        return "data"
    names = [line for line in index_lines(texts[0]) if _FILE_NAME.match(line.label)]
    return "index" if len(names) >= 2 else ""


def is_sam_settings(path: Path) -> bool:
    """By its usual name or, since any may be used, by its first entry."""
    try:
        with path.open("rb") as file:
            start = decoded(file.read(_BYTES_TO_JUDGE_BY))
    except OSError:
        return False
    return path.name.lower() == "model.cfg" or bool(_SAM_ENTRY.search(start))


def files_in(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if path.is_file() and path.name[0] != ".")
    except OSError:
        return []


def index_lines(text: Text) -> list[Line]:
    """The lines after the title and the lone 1, without comments."""
    for at, line in enumerate(text.lines[:3]):
        if line.whole(1, 1, 2):
            return [one for one in text.lines[at + 1 :] if not one.label.startswith("#")]
    return []


def files_named_by(index: Path) -> set[Path]:
    try:
        lines = index_lines(load_text(index, ReadOptions(decimal=",")))
    except InputError:
        return set()
    return {path for line in lines if (path := named_file(index.parent, line))}


def named_file(folder: Path, line: Line) -> Path | None:
    """The file in the index's folder, or below it, whatever the letter case.

    A path from another computer is tried by its last parts, and never leads out of the folder.
    """
    first = _FILE_NAME.match(line.label)
    for name in (line.label, first[0] if first else "", line.label.split()[0]):
        parts = [part for part in re.split(r"[\\/]", name.strip('"')) if part]
        for start in range(len(parts)):
            if found := _below(folder, parts[start:]):
                return found
    return None


def _below(path: Path, parts: list[str]) -> Path | None:
    for part in parts:
        try:
            matches = [one for one in path.iterdir() if one.name.casefold() == part.casefold()]
        except OSError:
            return None
        if not matches:
            return None
        path = min(matches, key=lambda one: (one.name != part, one.name))
    return path if path.is_file() else None
