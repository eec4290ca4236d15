"""Writes a file so that a crash or a full disk leaves the earlier one whole."""

import errno
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.core.errors import InputError
from engine.files.names import refuse_reserved
from engine.text.message import _
from engine.text.wording import sentences

_PREFIX = ".leadline-part-"
_ABANDONED_AFTER_SECONDS = 3600
_PAUSES_BEFORE_RETRY = (0.05, 0.2, 0.5)

_FULL = _("The disk is full. Free some space, or choose another disk.")
_FORBIDDEN = _(
    "The folder is read-only, or the file is open in another program. Close that program, or "
    "choose another folder."
)
_NO_FOLDER = _("The folder does not exist. If it is on a memory stick or a network, connect that.")
_CAUSES: dict[int | None, str] = {
    errno.ENOSPC: _FULL,
    errno.EDQUOT: _FULL,
    errno.EFBIG: _("The disk cannot hold a file of this size. Choose another disk."),
    errno.EACCES: _FORBIDDEN,
    errno.EPERM: _FORBIDDEN,
    errno.EROFS: _("The folder is read-only. Choose another folder."),
    errno.ENOENT: _NO_FOLDER,
    errno.ENOTDIR: _NO_FOLDER,
    errno.EISDIR: _("A folder has that name. Choose another name."),
    errno.ENAMETOOLONG: _("The name is too long. Choose a shorter one."),
}


@contextmanager
def atomic_path(path: Path, last_check: Callable[[], None] | None = None) -> Iterator[Path]:
    """Yields an empty file with the same suffix, which takes the place of `path` on success.

    `last_check` is called at the last moment before that, and may raise to prevent it.
    """
    refuse_reserved(path)
    # Through a link, it is the file linked to that is replaced.
    target = Path(os.path.realpath(path))
    temporary = target.parent / f"{_PREFIX}{uuid.uuid4().hex[:12]}{target.suffix}"
    try:
        _remove_abandoned(target.parent)
        temporary.touch(exist_ok=False)
        if target.is_file() and not os.access(target, os.W_OK):
            raise _refusal(path, _("The file is read-only. Choose another name."))
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        if last_check:
            last_check()
        _replace(temporary, target)
        _flush_folder(target.parent)
    except OSError as error:
        cause = _CAUSES.get(
            error.errno, _("The system says: {cause}.", cause=error.strerror or error)
        )
        raise _refusal(path, cause) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _refusal(path: Path, cause: str) -> InputError:
    kept = _("The earlier file is unchanged.") if os.path.isfile(path) else ""
    return InputError(
        sentences(
            _(
                "“{path}” could not be saved in {folder}.",
                path=path.name,
                folder=path.absolute().parent,
            ),
            cause,
            kept,
        )
    )


def _replace(temporary: Path, target: Path) -> None:
    # On Windows, virus scanners and indexers hold a new file for a moment.
    for pause in _PAUSES_BEFORE_RETRY:
        try:
            os.replace(temporary, target)
            return
        except PermissionError:
            time.sleep(pause)
    os.replace(temporary, target)


def _flush_folder(folder: Path) -> None:
    """Makes the new name outlast a power cut. Windows and some network disks do not allow it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _remove_abandoned(folder: Path) -> None:
    """Clears away what killed programs left half written."""
    with suppress(OSError):
        for part in folder.glob(f"{_PREFIX}*"):
            if time.time() - part.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                part.unlink()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        exists = isinstance(error, FileExistsError)
        cause = (
            _("A file has that name.")
            if exists
            else _("The system says: {cause}.", cause=getattr(error, "strerror", None) or error)
        )
        raise InputError(
            sentences(
                _("The folder {folder} could not be made.", folder=folder),
                cause,
                _("Choose another folder."),
            )
        ) from error
