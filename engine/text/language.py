"""Writes messages in a reader's language, with Babel for plurals, lists, numbers and dates."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from dataclasses import fields, is_dataclass
from datetime import date
from functools import cached_property
from gettext import GNUTranslations, NullTranslations
from io import BytesIO, StringIO
from pathlib import Path
from typing import Any, TypeVar

from engine.text.column_words import column_label
from engine.text.message import Argument, Message, _, filled, plain

_Value = TypeVar("_Value")
_NO_BREAK = "\N{NO-BREAK SPACE}"
# Units are the user's text, but these come from Leadline's own tables and from other formats.
_UNITS = {
    plain(one): one
    for one in (_("thousands"), _("millions"), _("billions"), _("thousand t"), _("million t"))
}


class Language:
    """English, which a message already is. It needs no Babel, and so costs nothing at start-up."""

    code = "en"

    def text(self, text: str) -> str:
        """What is no message, such as the user's own text, stays as it is."""
        return plain(text)

    def everything_in(self, value: _Value) -> _Value:
        """A result, a chart or other plain data, with each of its messages written."""
        return value


ENGLISH = Language()
_window_language = ENGLISH
_language_in_use: ContextVar[Language | None] = ContextVar("language", default=None)


class Translation(Language):
    """A message that the catalogue lacks stays in English, with this locale's numbers."""

    def __init__(self, locale: str, catalogue: NullTranslations) -> None:
        self.code, self._catalogue = locale, catalogue

    @staticmethod
    def read(path: Path) -> Translation:
        """From a gettext .po file, whose header names its language."""
        from babel.messages import mofile, pofile

        # An office may correct the file, in an editor that saves it in another encoding.
        catalogue = pofile.read_po(StringIO(path.read_text("utf-8-sig", "replace")))
        mofile.write_mo(compiled := BytesIO(), catalogue)
        compiled.seek(0)
        return Translation(str(catalogue.locale), GNUTranslations(compiled))

    def text(self, text: str) -> str:
        from babel import dates, lists

        text = text if isinstance(text, Message) else _UNITS.get(text, text)
        if not isinstance(text, Message):
            return text
        first = text.forms[0]
        arguments = {
            name: one if f"“{{{name}}}" in first else self._as_heading(one)
            for name, one in text.arguments.items()
        }
        parts = arguments.values()
        match text.kind:
            case "number":
                return self._number(first)
            case "date":
                return dates.format_date(date.fromisoformat(first), "long", self.code)
            case "joined":
                lead = text.arguments.get("0")
                if first == " " and isinstance(lead, Message) and lead.kind == "number":
                    # An amount stays on one line with its unit.
                    first = _NO_BREAK
                return first.join(map(self._argument, parts))
            case "list":
                items = list(map(self._argument, parts))
                return lists.format_list(items, "or" if first == "or" else "standard", self.code)
        try:
            return filled(self._template(text), arguments, self._argument)
        except (KeyError, ValueError):
            # A place was mistyped in a correction. The English is better than no text.
            return plain(text)

    def everything_in(self, value: _Value) -> _Value:
        return self._written(value)

    def _written(self, value: Any) -> Any:
        if isinstance(value, str):
            return self.text(value)
        if type(value) in (tuple, list):
            return type(value)(map(self._written, value))
        if isinstance(value, Mapping):
            return {key: self._written(item) for key, item in value.items()}
        if not is_dataclass(value) or isinstance(value, type):
            return value
        written = copy(value)
        for field in fields(value):
            object.__setattr__(written, field.name, self._written(getattr(value, field.name)))
        return written

    def _template(self, message: Message) -> str:
        first, *rest = message.forms
        if message.kind == "plural":
            return self._catalogue.ngettext(first, rest[0], int(message.arguments["count"]))
        return self._catalogue.pgettext(rest[0], first) if rest else self._catalogue.gettext(first)

    def _as_heading(self, argument: Argument) -> Argument:
        """A declared column goes by its heading, unless it is quoted as a file has it."""
        if type(argument) is not str or (label := column_label(argument)) is argument:
            return argument
        heading = self.text(label)
        return heading[0].lower() + heading[1:] if heading[1:2].islower() else heading

    def _argument(self, argument: Argument, form: str = "") -> str:
        if isinstance(argument, str):
            return self.text(argument)
        return self._number(format(argument, form))

    def _number(self, english: str) -> str:
        return english.translate(self._marks)

    @cached_property
    def _marks(self) -> dict[int, str]:
        from babel import numbers

        percent_sign = numbers.format_percent(0, locale=self.code).replace("0", "")
        decimal = numbers.get_decimal_symbol(self.code)
        # A space, as FAO prints it: in Mexico or Peru, 3.500 t would be read as three and a half.
        thousands = _NO_BREAK if decimal == "," else numbers.get_group_symbol(self.code)
        return {
            ord("."): decimal,
            ord(","): thousands,
            ord("%"): percent_sign.replace("\N{NARROW NO-BREAK SPACE}", _NO_BREAK),
        }


def set_language(language: Language) -> None:
    """For the window, before it is built."""
    global _window_language
    _window_language = language


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """For this thread alone, as when a report is written in another language than the window's."""
    token = _language_in_use.set(language)
    try:
        yield
    finally:
        _language_in_use.reset(token)


def current_language() -> Language:
    return _language_in_use.get() or _window_language


def translated(text: str) -> str:
    """Call this last, where a text is shown or measured. Until then it is English."""
    return current_language().text(text)


def all_translated(value: _Value) -> _Value:
    return current_language().everything_in(value)


def tr(template: str, /, **arguments: object) -> str:
    """A text that is made and shown at once."""
    return translated(_(template, **arguments))
