"""Lets a command replace the files that it wrote earlier, and no others.

Projects, Word documents and workbooks are all zips. The mark is the zip's comment, which holds a
digest of the bytes before it. Saving the file in any program drops the mark or spoils it.
"""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from engine.core.errors import InputError
from engine.files.atomic import atomic_path
from engine.files.names import numbered
from engine.text.message import _, verbatim

_LABEL = b"Written by the Leadline command line. SHA-256: "
_COMMENT_BYTES = len(_LABEL) + 64
# A zip ends with the length of its comment, and then the comment.
_LENGTH_BYTES = 2
_BYTES_AT_ONCE = 2**20


def place_for(wanted: Path) -> Path:
    """The path itself, or else the first with a number, where nobody's work would be lost."""
    paths = (wanted.with_stem(stem) for stem in numbered(wanted.stem))
    return next(path for path in paths if _may_replace(path))


def set_aside(path: Path) -> Path | None:
    """Frees a name that programs rely on. Gives the new name of a file that must be kept."""
    if _may_replace(path):
        return None
    paths = (path.with_stem(stem) for stem in numbered(verbatim(f"{path.stem} (kept)")))
    kept = next(one for one in paths if not os.path.exists(one))
    try:
        return path.rename(kept)
    except OSError as error:
        raise InputError(
            _(
                "“{path}” could not be replaced. If it is open in another program, close it.",
                path=path.name,
            )
        ) from error


@contextmanager
def marked_path(path: Path) -> Iterator[Path]:
    """As `atomic_path`, for a zip with no comment, at a path where nobody's work is lost."""

    def check_untouched() -> None:
        if not _may_replace(path):
            raise InputError(
                _(
                    "“{path}” was changed a moment ago, so it was not replaced. Run the command "
                    "again.",
                    path=path.name,
                )
            )

    with atomic_path(path, check_untouched) as temporary:
        yield temporary
        with temporary.open("rb+") as file:
            ending = _ending(file, temporary.stat().st_size - _LENGTH_BYTES)
            file.seek(-_LENGTH_BYTES, os.SEEK_END)
            file.write(ending)


def _may_replace(path: Path) -> bool:
    if not os.path.exists(path):
        return True
    try:
        with path.open("rb") as file:
            ending = _ending(file, path.stat().st_size - _LENGTH_BYTES - _COMMENT_BYTES)
            return file.read() == ending
    except OSError:
        return False


def _ending(file: IO[bytes], length: int) -> bytes:
    """Reads so many bytes, and gives what follows them in a marked file."""
    digest = hashlib.sha256()
    for start in range(0, length, _BYTES_AT_ONCE):
        digest.update(file.read(min(_BYTES_AT_ONCE, length - start)))
    return _COMMENT_BYTES.to_bytes(_LENGTH_BYTES, "little") + _LABEL + digest.hexdigest().encode()
