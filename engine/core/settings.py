"""The kinds of setting that a method may declare.

Each parses the text of the command line or of a form, or the plain value of a Python call. A
project keeps what was entered, so an invalid entry is not lost.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.core.errors import InputError, Place, Problem
from engine.core.result import Note
from engine.tables.spec import ANY_NUMBER, Range
from engine.tables.table import Column, Role, Table
from engine.text.column_words import column_word
from engine.text.language import translated
from engine.text.message import _, numeral, plain
from engine.text.wording import exact, in_full, in_quotes, joined, labelled, listed, quoted, titled

Settings = Mapping[str, Any]
AUTO, ESTIMATE = "auto", "estimate"
AUTOMATIC, ESTIMATED = {AUTO: _("Automatic")}, {ESTIMATE: _("Estimate")}
LOW_AND_HIGH = (_("the lowest"), _("the highest"))
_MOST_COLUMNS_NAMED = 12


@dataclass(frozen=True, kw_only=True)
class Setting:
    """`words` are the named values that it takes, with their labels.

    `shown_when` hides it in the form unless another setting has one of the given values.
    Settings that are `shared` under one key have one entry in a project, whatever their methods.
    """

    name: str
    label: str
    help: str
    default: Any
    words: Mapping[str, str] = field(default_factory=dict)
    advanced: bool = False
    shown_when: tuple[str, tuple[Any, ...]] | None = None
    shared: str = ""

    def parse(self, entry: Any) -> Any:
        if isinstance(entry, str) and entry.strip().lower() in self.words:
            return entry.strip().lower()
        try:
            return self._parse(entry)
        except (ValueError, TypeError):
            raise self.refusal(
                _("“{entry}” is not valid. Give {expects}", entry=entry, expects=self.expects())
            ) from None

    def applies(self, values: Settings) -> bool:
        """Whether it has any effect, given the other settings' values."""
        return self.shown_when is None or values.get(self.shown_when[0]) in self.shown_when[1]

    def expects(self) -> str:
        forms = [self.typed_form()] if self.typed_form() else []
        return listed([*forms, *(in_quotes(word) for word in self.words)], most=20, joint="or")

    def describe(self, value: Any) -> str:
        """A parsed value, as a form or a report shows it."""
        is_word = isinstance(value, str) and value in self.words
        return self.words[value] if is_word else self._describe(value)

    def explain(self, value: Any, automatic: Mapping[str, str]) -> str:
        """As `describe`, with what an automatic choice came to: “Automatic (ages 2–6)”."""
        is_automatic = isinstance(value, str) and value == AUTO
        return titled(self.describe(value), automatic.get(self.name, "") if is_automatic else "")

    def as_typed(self, entry: Any, decimal: str) -> str:
        """An entry as it stands in a form's field. With decimal commas, semicolons part a list."""
        value = self.parse(entry)
        text = self.describe(value)
        is_word = isinstance(value, str)
        if is_word:
            return text
        return plain(text) if decimal == "." else text.replace(",", ";").replace(".", decimal)

    def from_typed(self, text: str, decimal: str) -> str:
        """The entry for what was typed in a form's field."""
        for word, label in self.words.items():
            if text.casefold() == translated(label).casefold():
                return word
        if decimal != "." and (";" in text or ", " not in text):
            text = text.replace(decimal, ".")
        return text.replace(";", ",")

    def refusal(self, cause: str) -> InputError:
        text = _("Setting “{label}”: {cause}.", label=self.label, cause=cause)
        return InputError(Problem(text, Place(setting=self.name)))

    def _parse(self, entry: Any) -> Any:
        raise ValueError

    def typed_form(self) -> str:
        return ""

    def _describe(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True, kw_only=True)
class Choice(Setting):
    """One of its `words`."""


@dataclass(frozen=True, kw_only=True)
class Flag(Setting):
    def _parse(self, entry: Any) -> bool:
        spellings = ("false", "true", "no", "yes", "off", "on", "0", "1")
        return spellings.index(str(entry).strip().lower()) % 2 == 1

    def typed_form(self) -> str:
        return _("“true” or “false”")

    def _describe(self, value: Any) -> str:
        return _("Yes") if value else _("No")


@dataclass(frozen=True, kw_only=True)
class Number(Setting):
    """A float, or an int if its range is of whole numbers; or one of its `words`."""

    valid: Range = ANY_NUMBER

    def _parse(self, entry: Any) -> float:
        return _number(entry, self.valid)

    def typed_form(self) -> str:
        return str(self.valid)

    def _describe(self, value: Any) -> str:
        return in_full(value)


@dataclass(frozen=True, kw_only=True)
class Percentage(Number):
    """Written 20, 20% or 0.2. Its value is 20, since nobody means a fifth of one percent."""

    def _parse(self, entry: Any) -> float:
        text = str(entry).strip()
        number = float(text.removesuffix("%"))
        if 0 < number < 1 and text.endswith("%"):
            raise ValueError
        return _number(round(100 * number, 9) if 0 < number < 1 else number, self.valid)

    def _describe(self, value: Any) -> str:
        return numeral(f"{exact(value)}%")


@dataclass(frozen=True, kw_only=True)
class Numbers(Setting):
    """A tuple of numbers, written `0.25,0.5`. `parts` names them, and so fixes how many."""

    valid: Range = ANY_NUMBER
    parts: tuple[str, ...] = ()

    def _parse(self, entry: Any) -> tuple[float, ...]:
        values = tuple(_number(item, self.valid) for item in _items(entry))
        if not values or len(values) != (len(self.parts) or len(values)):
            raise ValueError
        return values

    def typed_form(self) -> str:
        if not self.parts:
            return _("a list with commas between, each {valid}", valid=self.valid)
        return _(
            "{parts} with commas between, each {valid}", parts=listed(self.parts), valid=self.valid
        )

    def _describe(self, value: Any) -> str:
        return joined(", ", map(in_full, value))

    def rising(self, ends: Sequence[float]) -> tuple[float, float]:
        """The ends of a range. Raises InputError if they are equal, or the wrong way round."""
        lowest, highest = ends
        if lowest >= highest:
            raise self.refusal(_("the lowest must be below the highest"))
        return lowest, highest


@dataclass(frozen=True, kw_only=True)
class Span(Setting):
    """A first and a last year or age, written `2-6`."""

    def _parse(self, entry: Any) -> tuple[int, int]:
        ends = re.split(r"\s*(?:-|–|to)\s*", entry.strip()) if isinstance(entry, str) else entry
        ends = [ends] * 2 if isinstance(ends, int) else list(ends)
        valid = Range(0, whole=True)
        first, last = (int(_number(end, valid)) for end in (ends * 2 if len(ends) == 1 else ends))
        if first > last:
            raise ValueError
        return first, last

    def typed_form(self) -> str:
        return _("the first and the last with a dash between")

    def _describe(self, value: Any) -> str:
        return f"{value[0]}–{value[1]}"


@dataclass(frozen=True, kw_only=True)
class Columns(Setting):
    """A tuple of a table's columns, ticked in a list or written `area,month`.

    `offered` lists the columns that may be chosen. While the setting is "auto", `guess` chooses,
    given the table and the other settings. With `single`, the form offers one at a time.

    The chosen columns have the `role`, and number at `most`. `review` gives notes on the choice,
    and is told whether it was automatic. A serious one bars advice.
    """

    table: str
    offered: Callable[[Table], Sequence[str]]
    guess: Callable[[Table, Settings], Sequence[str]]
    single: bool = False
    role: Role = ""
    most: int = 100
    review: Callable[[Table, Settings, bool], Iterable[Note]] = lambda *__: ()
    default: Any = AUTO
    words: Mapping[str, str] = field(default_factory=lambda: AUTOMATIC)

    def resolve(self, value: Any, table: Table, settings: Settings) -> tuple[str, ...]:
        if value == AUTO:
            return tuple(self.guess(table, settings))
        offered = self.offered(table)
        return tuple(dict.fromkeys(_match(self, name, offered) for name in value))

    def require_few(self, names: Sequence[str]) -> None:
        if len(names) > self.most:
            raise self.refusal(
                _(
                    "{count:,} columns are chosen, and this method takes at most {most}. Choose "
                    "those that matter most",
                    count=len(names),
                    most=self.most,
                )
            )

    def _parse(self, entry: Any) -> tuple[str, ...]:
        names = () if entry == "none" else tuple(str(name) for name in _items(entry))
        if self.single and len(names) > 1:
            raise ValueError
        return names

    def typed_form(self) -> str:
        return _("a column's name") if self.single else _("names of columns with commas between")

    def _describe(self, value: Any) -> str:
        return joined(", ", map(column_word, value)) or _("None")

    def explain(self, value: Any, automatic: Mapping[str, str]) -> str:
        is_long = value != AUTO and len(value) > _MOST_COLUMNS_NAMED
        return listed(value, 3) if is_long else super().explain(value, automatic)


@dataclass(frozen=True, kw_only=True)
class PerName(Setting):
    """A dict with a value for some names, written `month:5,area:450`.

    The values are parsed by `each`, whose default stands for the other names, or else are texts.
    The names on offer are the rows of its sheet, from `Method.sheets`.
    """

    each: Setting | None = None
    default: Any = ""

    def value_for(self, value: Mapping[str, Any], name: str) -> Any:
        assert self.each is not None
        return value.get(name, self.each.default)

    def entries(self, entry: Any) -> dict[str, Any]:
        """Each name's own entry, valid or not."""
        if isinstance(entry, Mapping):
            return dict(entry)
        pairs = (str(item).partition(":") for item in _items(entry))
        return {name.strip(): item.strip() for name, __, item in pairs}

    def _parse(self, entry: Any) -> dict[str, Any]:
        entry = self.entries(entry)
        if "" in entry.values():
            raise ValueError
        parse = self.each.parse if self.each else lambda item: str(item).strip()
        try:
            return {str(name).strip(): parse(item) for name, item in entry.items()}
        except InputError as error:
            raise InputError(Problem(str(error), Place(setting=self.name))) from None

    def typed_form(self) -> str:
        return _("pairs of a name and its value, as “name:value,name:value”")

    def _describe(self, value: Any) -> str:
        describe = self.each.describe if self.each else str
        return joined(", ", (labelled(name, describe(item)) for name, item in value.items())) or _(
            "Default"
        )


@dataclass(frozen=True, kw_only=True)
class PerColumn(PerName):
    """Its names are the columns chosen in the setting `of`.

    With `levels`, the form picks each text from those that `levels` gives for the column.
    """

    of: str
    levels: Callable[[Table, str], Sequence[str]] | None = None

    def resolve(self, value: Mapping[str, Any], offered: Sequence[str]) -> dict[str, Any]:
        return {_match(self, name, offered): item for name, item in value.items()}

    def typed_form(self) -> str:
        return _("pairs of a column and its value, as “name:value,name:value”")


@dataclass(frozen=True, kw_only=True)
class Label(Setting):
    """One of the labels in a table's `column`, such as a species. `offered` lists them."""

    table: str
    column: str
    offered: Callable[[Column], Sequence[str]]

    def labels(self, tables: Mapping[str, Table]) -> Sequence[str]:
        column = tables.get(self.table, Table()).get(self.column)
        return () if column is None or column.role == "unused" else self.offered(column)

    def _parse(self, entry: Any) -> str:
        if not (label := exact(entry) if isinstance(entry, float) else str(entry).strip()):
            raise ValueError
        return label

    def typed_form(self) -> str:
        return _("a label from the column “{column}”", column=self.column)


@dataclass(frozen=True, kw_only=True)
class Names(Setting):
    """A tuple of any names, written `a,b`."""

    def _parse(self, entry: Any) -> tuple[str, ...]:
        if not (names := tuple(map(str, _items(entry)))):
            raise ValueError
        return names

    def typed_form(self) -> str:
        return _("names with commas between")

    def _describe(self, value: Any) -> str:
        return ", ".join(value)


SEED = Number(
    name="seed",
    label=_("Random seed"),
    help=_("The same seed, data and settings always give the same result."),
    default=1,
    valid=Range(0, 2**32 - 1, whole=True),
    advanced=True,
)


def bootstrap_setting(help: str, default: int, most: int) -> Number:
    return Number(
        name="bootstrap",
        label=_("Bootstrap replicates"),
        help=help,
        default=default,
        valid=Range(0, most, whole=True),
        advanced=True,
    )


def with_entry(entries: Settings, setting: Setting, entry: Any) -> Settings:
    """Only what differs from the default is kept, so equal settings have equal entries."""
    others = {name: item for name, item in entries.items() if name != setting.name}
    with suppress(InputError):
        if setting.parse(entry) == setting.parse(setting.default):
            return others
    return {**others, setting.name: entry}


def as_entered(entries: Settings) -> Settings:
    """A project keeps only JSON's kinds of value, and a program may give tuples and numpy's."""
    plain_entries: Settings = json.loads(json.dumps(entries, default=lambda value: value.tolist()))
    return plain_entries


def values_for_display(
    settings: Sequence[Setting], tables: Mapping[str, Table], entries: Settings
) -> Settings:
    """Like a method's resolved settings, but the default stands in for an invalid entry."""
    values = {setting.name: setting.parse(setting.default) for setting in settings}
    for setting in settings:
        with suppress(InputError):
            values[setting.name] = setting.parse(entries.get(setting.name, setting.default))
    for setting in settings:
        if isinstance(setting, Columns):
            table, value = tables.get(setting.table, Table()), values[setting.name]
            try:
                values[setting.name] = setting.resolve(value, table, values)
            except InputError:
                values[setting.name] = tuple(name for name in value if name in table)
    return values


def _number(entry: Any, valid: Range) -> float:
    number = float(entry)
    if isinstance(entry, bool) or not valid.holds(np.array([number]))[0]:
        raise ValueError
    return int(number) if valid.whole else number


def _items(entry: Any) -> list[Any]:
    if isinstance(entry, str):
        return [item.strip() for item in entry.split(",") if item.strip()]
    return [entry] if isinstance(entry, int | float) else list(entry)


def _match(setting: Setting, name: str, offered: Sequence[str]) -> str:
    for candidate in (name, *(one for one in offered if one.casefold() == name.casefold())):
        if candidate in offered:
            return candidate
    choices = quoted(offered, most=12, joint="or")
    if not choices:
        raise setting.refusal(
            _(
                "there is no column “{name}” that can be used here. The table has none to offer",
                name=name,
            )
        )
    raise setting.refusal(
        _(
            "there is no column “{name}” that can be used here. Choose from {choices}",
            name=name,
            choices=choices,
        )
    )


def limits_setting(
    name: str,
    label: str,
    help: str,
    valid: Range,
    shown_when: tuple[str, tuple[Any, ...]] | None = None,
) -> Numbers:
    """The lowest and the highest value that a search may try."""
    return Numbers(
        name=name,
        label=label,
        help=help,
        default=AUTO,
        valid=valid,
        parts=LOW_AND_HIGH,
        words=AUTOMATIC,
        advanced=True,
        shown_when=shown_when,
    )
