"""The list of recent projects, which all of a user's windows share."""

import json
from pathlib import Path

from gui.user_folder import preferences

_KEY = "projects/recent"
_MOST = 10


def recent_paths() -> list[Path]:
    """Newest first. The files are not looked for, because an absent network drive would stall."""
    try:
        return [Path(name) for name in json.loads(str(preferences().value(_KEY, "[]")))]
    except (ValueError, TypeError):
        return []


def remember(path: Path) -> None:
    _store([path, *(other for other in recent_paths() if other != path)])


def forget(path: Path) -> None:
    _store([other for other in recent_paths() if other != path])


def _store(paths: list[Path]) -> None:
    settings = preferences()
    settings.setValue(_KEY, json.dumps([str(path) for path in paths[:_MOST]]))
    settings.sync()
