"""What readers are told, and what they give back."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.result import Note
from engine.settings import Settings
from engine.table import Table


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. `columns` maps a method's columns to the file's."""

    decimal: str = ""
    encoding: str = ""
    sheet: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Reading:
    """The tables found, by name, and notes on all that was skipped or assumed.

    A format made for certain `methods` names them, the likeliest first, and may bring `settings`,
    which are for the first. `sources` says which file each table was taken from.
    """

    tables: Mapping[str, Table]
    notes: tuple[Note, ...] = ()
    settings: Settings = field(default_factory=dict)
    methods: tuple[str, ...] = ()
    title: str = ""
    sources: Mapping[str, str] = field(default_factory=dict)
