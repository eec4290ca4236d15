"""What readers are told, and what they give back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from engine.core.errors import InputError, Problem
from engine.core.result import Note
from engine.core.settings import Settings
from engine.files.tabular.remembering import SourceFile
from engine.tables.table import Table
from engine.text.wording import sentences


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. `columns` maps a method's columns to the file's.

    `only` keeps the rows in which the file's column has that label.
    """

    decimal: str = ""
    encoding: str = ""
    sheet: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    only: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class SettingsFiles:
    """Files that hold settings and no data. The user chose them, or they lay beside the data."""

    paths: tuple[Path, ...] = ()
    were_chosen: bool = False


@dataclass(frozen=True)
class Reading:
    """The tables found, by name, and notes on all that was skipped or assumed.

    A format made for certain `methods` names them, the likeliest first, and may bring `settings`,
    which are for the first. `sources` says which file each table was taken from, and `files` how.
    """

    tables: Mapping[str, Table]
    notes: tuple[Note, ...] = ()
    settings: Settings = field(default_factory=dict)
    methods: tuple[str, ...] = ()
    title: str = ""
    sources: Mapping[str, str] = field(default_factory=dict)
    files: Mapping[str, SourceFile] = field(default_factory=dict)


class Unusable(InputError):
    """The files were read, but cannot be the method's tables. The `notes` may show why."""

    def __init__(self, problems: Sequence[Problem], notes: Sequence[Note]) -> None:
        super().__init__(problems)
        self.notes = tuple(notes)


class Ambiguity(InputError):
    """The file can be read in more than one way, and the field `option` of ReadOptions settles it.

    `answers` are that field's values, each with the words to offer it in. The window asks the
    `question`; the command line adds the `remedy`.
    """

    def __init__(
        self, question: str, option: str, answers: Sequence[tuple[str, str]], remedy: str
    ) -> None:
        super().__init__(sentences(question, remedy))
        self.question, self.option, self.answers = question, option, tuple(answers)
