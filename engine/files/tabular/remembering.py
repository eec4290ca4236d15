"""What a project remembers of a file, so that it can be read again in the same way."""

from dataclasses import dataclass

from engine.files.tabular.choices import ColumnChoices
from engine.tables.table import Table


@dataclass(frozen=True)
class SourceFile:
    """The `parts` of these `paths` gave the method's `table`. Several are joined by year.

    `as_read` is what they gave, before any edit. The next reading is held against it, so that only
    what has changed in the file is changed in the project.
    """

    paths: tuple[str, ...]
    parts: tuple[str, ...]
    method: str
    table: str
    choices: ColumnChoices
    as_read: Table
    decimal: str = ""
    encoding: str = ""
    sheet: str = ""
