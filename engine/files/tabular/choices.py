"""What the user has said about a file's columns, and what the reader still needs to know."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from engine.tables.table import Role
from engine.text.message import _

# In place of one of a column's labels, this takes the rows of them all.
ALL = "all"


@dataclass(frozen=True)
class ColumnChoices:
    """`columns` maps the method's names to the file's headings. The others go by heading.

    `only` keeps the rows in which that column has that label. `settings` are answers that the
    method keeps as its settings.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    roles: Mapping[str, Role] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    only: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.columns or self.roles or self.units or self.only or self.settings)

    def taking(self, heading: str, name: str) -> ColumnChoices:
        """With that column as the method's column `name`."""
        columns = {own: one for own, one in self.columns.items() if one != heading}
        roles = {one: role for one, role in self.roles.items() if one != heading}
        return replace(self, columns=columns | {name: heading}, roles=roles)

    def stating(self, roles: Mapping[str, Role]) -> ColumnChoices:
        columns = {name: one for name, one in self.columns.items() if one not in roles}
        return replace(self, columns=columns, roles={**self.roles, **roles})

    def setting(self, name: str, entry: str) -> ColumnChoices:
        return replace(self, settings={**self.settings, name: entry})

    def keeping(self, heading: str, label: str) -> ColumnChoices:
        return replace(self, only={**self.only, heading: label})


@dataclass(frozen=True)
class Fault:
    """What stands in the way. Choosing a heading for `column` mends it, if one is named.

    A table that only `lacks` a column can be taken as it is, and completed by hand. The window
    offers the `answers`, by their words, and the command line adds the `remedy`.
    """

    cause: str
    column: str = ""
    lacks: bool = False
    answers: Mapping[str, ColumnChoices] = field(default_factory=dict)
    remedy: str = ""

    @property
    def sentence(self) -> str:
        return self.cause if self.cause.endswith(("?", ".")) else _("{cause}.", cause=self.cause)
