"""Remembers the latest refits, since a run and its variants ask for many of the same."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from engine.core.method import Inputs
from engine.core.settings import Settings

_MOST_HELD = 100
Found = TypeVar("Found")
_held: dict[Hashable, Any] = {}
_lock = threading.Lock()


def recalled(
    what: Hashable, inputs: Inputs, settings: Settings, refit: Callable[[], Found]
) -> Found:
    """`refit` must follow from the other three alone, so that what is held changes no answer."""
    tables = [(name, one.source.fingerprint, one.rows.tobytes()) for name, one in inputs.items()]
    key = (what, *tables, repr(sorted(settings.items())))
    if (found := _held.get(key)) is None:
        found = refit()
        with _lock:
            _held[key] = found
            for old in list(_held)[:-_MOST_HELD]:
                del _held[old]
    return found


def forget_refits() -> None:
    with _lock:
        _held.clear()
