"""Text that can be translated after it has been made.

A `Message` is a string whose value is the English, so it passes through results, comparisons and
JSON like any other. It also keeps what it was made from, which `Language.text` writes anew. An
f-string, `join` or `lower` would drop that: put texts together with the helpers in wording.py.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from datetime import date
from numbers import Integral, Real
from typing import Any, Literal

Argument = str | int | float
Kind = Literal["text", "plural", "number", "list", "joined", "date"]

# Narrower than str.format, because templates also come from project files and translators.
PLACE = re.compile(r"\{(\w+)(?::(\+?z?,?(?:\.\d)?[fg%]?))?\}")


class Message(str):
    """The `kind` says what `forms` and `arguments` hold.

    text     the template, and its context if it has one; an argument for each named place
    plural   the templates for one and for more; `count` is among the arguments
    number   the number as it is written in English
    list     "and" or "or"; the items
    joined   the separator; the parts
    date     the day, as 2001-12-31
    """

    kind: Kind
    forms: tuple[str, ...]
    arguments: Mapping[str, Argument]

    def __new__(
        cls, kind: Kind, forms: tuple[str, ...], arguments: Mapping[str, Argument]
    ) -> Message:
        message = super().__new__(cls, _english(kind, forms, arguments))
        message.kind, message.forms, message.arguments = kind, forms, arguments
        return message

    def __str__(self) -> str:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.kind, self.forms, self.arguments)


def _(template: str, /, **arguments: object) -> str:
    """A whole sentence or a label, with named places: `_("Catch in {year}", year=2001)`."""
    return Message("text", (template,), _storable(arguments))


def in_context(context: str, template: str, /, **arguments: object) -> str:
    """For English that has two meanings, as "Fit" is both a command and a thing."""
    return Message("text", (template, context), _storable(arguments))


def plural(one: str, more: str, count: int, /, **arguments: object) -> str:
    """The template that suits `count`, which may also fill the place of that name."""
    return Message("plural", (one, more), _storable({**arguments, "count": count}))


def verbatim(text: str) -> str:
    """Marks words that are not for translation: a column's name, or part of a file's format."""
    return text


def numeral(english: str) -> str:
    return Message("number", (english,), {})


def sequence(kind: Kind, form: str, items: list[str]) -> str:
    return Message(kind, (form,), {str(place): item for place, item in enumerate(items)})


def plain(text: str) -> str:
    """The English alone, as other programs get it."""
    return str.__str__(text)


def filled(
    template: str,
    arguments: Mapping[str, Argument],
    write: Callable[[Argument, str], str] = format,
) -> str:
    """`write` is given each argument, and the format that its place asks for."""
    if not arguments:
        return template
    return PLACE.sub(lambda place: write(arguments[place[1]], place[2] or ""), template)


def _english(kind: Kind, forms: tuple[str, ...], arguments: Mapping[str, Argument]) -> str:
    match kind:
        case "number":
            return forms[0]
        case "date":
            day = date.fromisoformat(forms[0])
            return " ".join((str(day.day), day.strftime("%B %Y")))
        case "text":
            return filled(forms[0], arguments, _in_english)
        case "plural":
            return filled(forms[arguments["count"] != 1], arguments, _in_english)
        case "joined":
            return forms[0].join(map(str, arguments.values()))
        case "list":
            *first, last = map(str, arguments.values())
            return " ".join((", ".join(first), forms[0], last))
    raise ValueError(f"There is no kind of message {kind!r}.")


def _in_english(argument: Argument, form: str) -> str:
    return argument if isinstance(argument, str) else format(argument, form)


def _storable(arguments: Mapping[str, object]) -> dict[str, Argument]:
    def stored(value: object) -> Argument:
        if isinstance(value, str):
            return str(value)
        if isinstance(value, Integral):
            return int(value)
        return float(value) if isinstance(value, Real) else str(value)

    return {name: stored(value) for name, value in arguments.items()}
