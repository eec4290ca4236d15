"""An area is a part of the source, with a trigger for each of its warnings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache

# A trigger is given a folder and pytest's monkeypatch. It gives notes, or something that has them.
Trigger = Callable[..., object]


@dataclass(frozen=True)
class Area:
    """`clean` raises none of the warnings, except those that have their own case in `quiet`."""

    path: str
    clean: Trigger
    triggers: Mapping[str, Trigger]
    quiet: Mapping[str, Trigger] = field(default_factory=dict)


def once(function, *arguments, **options):
    """A trigger that needs no folder, and whose result several warnings may share."""
    result = cache(lambda: function(*arguments, **options))
    return lambda *_: result()


def warnings_in(outcome):
    notes = getattr(outcome, "notes", outcome)
    return {note.code for note in notes if note.level in ("warning", "serious")}
