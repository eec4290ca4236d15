"""Names for new files. Files travel, so Windows' rules hold on every system."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from engine.core.errors import InputError
from engine.text.message import _

# Windows takes these for devices, whatever follows the first dot.
_RESERVED = re.compile(
    r"(CON|PRN|AUX|NUL|(?:COM|LPT)[0-9¹²³]|CONIN\$|CONOUT\$|CLOCK\$)(?= *(?:\.|\Z))", re.IGNORECASE
)


def unreserved(name: str) -> str:
    """CON becomes CON_, and any name that Windows allows stays as it is."""
    found = _RESERVED.match(name)
    return f"{found[1]}_{name[found.end() :]}" if found else name


def refuse_reserved(path: Path) -> None:
    """For a name that the user typed. What has the name already can still be saved."""
    if _RESERVED.match(path.name) and not (os.path.isfile(path) or os.path.isdir(path)):
        raise InputError(
            _(
                "The name “{path}” cannot be used, because Windows keeps it for its own use. "
                "Choose another name.",
                path=path.name,
            )
        )


def typed_folder(text: str) -> Path:
    """Raises InputError. Windows' “Copy as path” puts quotation marks round it."""
    folder = Path(os.path.expanduser(text.strip().strip('"')))
    if not folder.is_absolute():
        raise InputError(_("Choose a folder, or type its full path."))
    return folder


def numbered(stem: str) -> Iterator[str]:
    """The stem itself, then “stem (2)” and so on."""
    return (stem if number == 1 else f"{stem} ({number})" for number in count(1))


def free_paths(folder: Path, stem: str, suffixes: Sequence[str] = ("",)) -> list[Path]:
    """A path for each suffix, under the first numbered stem that none of them has yet."""
    choices = ([folder / f"{one}{suffix}" for suffix in suffixes] for one in numbered(stem))
    return next(paths for paths in choices if not any(map(os.path.exists, paths)))


def file_stem(text: str) -> str:
    """The text as the start of a file's name, without what some system would refuse."""
    words = re.sub(r'[\x00-\x1f<>:"/\\|?*.]', " ", text).split()
    return unreserved(" ".join(words)[:70].strip())
