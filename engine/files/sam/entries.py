"""Finds a model.cfg, and splits it into its entries.

`#` starts a comment. `$name` starts an entry, whose values run to the next `$`.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from engine.core.errors import InputError
from engine.files.lowestoft.finding import files_in, is_sam_settings
from engine.files.lowestoft.lines import decoded
from engine.text.message import _
from engine.text.wording import joined, located

SUFFIX = ".cfg"
# SAM's codes, by the words of our settings.
F_CORRELATIONS = {"independent": 0, "equal": 1, "neighbours": 2}
CORRELATIONS = {"independent": "ID", "neighbours": "AR", "free": "US"}
BIOMASS_KINDS = {"ssb": 0, "catch-weight": 1, "fishable": 2, "biomass": 5}
# The entries that hold a key for each fleet and age, by the names of our settings.
KEYS = {
    "f_states": "keyLogFsta",
    "catchability": "keyLogFpar",
    "power": "keyQpow",
    "f_errors": "keyVarF",
    "observation_errors": "keyVarObs",
}
NO_KEY = -1
_MOST_BYTES = 2**20
_NUMBER = re.compile(r"[-+]?\d{1,9}(\.0*)?L?")


@dataclass(frozen=True)
class Configuration:
    """`entries` has each one's values. Line ends mean nothing."""

    name: str
    entries: Mapping[str, list[str]]

    def words(self, entry: str, count: int | None = None) -> list[str]:
        """An entry that is absent or empty gives none, whatever the `count` that it needs."""
        words = self.entries.get(entry, [])
        if words and count is not None and len(words) != count:
            raise self.refusal(
                entry, _("it has {found} values, and needs {count}", found=len(words), count=count)
            )
        return words

    def numbers(self, entry: str, count: int | None = None) -> list[int]:
        """NA is NO_KEY."""
        words = self.words(entry, count)
        if faulty := [word for word in words if word != "NA" and not _NUMBER.fullmatch(word)]:
            raise self.refusal(entry, _("“{word}” is not a whole number", word=faulty[0]))
        return [NO_KEY if word == "NA" else int(float(word.rstrip("L"))) for word in words]

    def matrix(self, entry: str, rows: int, columns: int) -> list[list[int]]:
        values = self.numbers(entry, rows * columns)
        return [values[row * columns : (row + 1) * columns] for row in range(rows) if values]

    def refusal(self, entry: str, cause: str) -> InputError:
        return InputError(located(joined(", ", (self.name, entry and f"${entry}")), cause))


def recognises(path: Path) -> bool:
    """By its ending or, since any may be used, by its first entry."""
    return path.is_file() and (path.suffix.lower() == SUFFIX or is_sam_settings(path))


def found_beside(path: Path) -> tuple[Path, ...]:
    """Those in a set's folder or, failing that, in the folder `conf` beside it."""
    folder = (path if path.is_dir() else path.parent).resolve()
    for place in (folder, folder.parent / "conf"):
        if found := list(filter(is_sam_settings, files_in(place))):
            return tuple([one for one in found if one.name.lower() == "model.cfg"] or found)
    return ()


def read(path: Path) -> Configuration:
    entries: dict[str, list[str]] = {}
    found = Configuration(path.name, entries)
    if path.stat().st_size > _MOST_BYTES:
        raise found.refusal("", _("it is too large to be SAM's settings"))
    values: list[str] = []
    for line in decoded(path.read_bytes()).splitlines():
        words = re.findall(r"[^\s\"',;\ufeff\x1a]+", line.partition("#")[0])
        if words and words[0].startswith("$"):
            if (name := words.pop(0)[1:]) in entries:
                raise found.refusal(name, _("it is given twice. Keep one"))
            values = entries[name] = []
        values += words
    if not entries:
        raise found.refusal(
            "",
            _(
                "it has no entries such as $minAge, so it is not the model.cfg of SAM's R package. "
                "The older layout, with numbers alone, cannot be read"
            ),
        )
    return found
