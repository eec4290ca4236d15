"""Decides a file's decimal mark from all of its numbers."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.result import Note
from engine.files.reading import Ambiguity
from engine.files.tabular.grid import NUMBER, TEXT, Grid
from engine.files.tabular.numerals import (
    BOTH,
    COMMA,
    OTHER_MARK,
    POINT,
    has_spaced_thousands,
    number,
)
from engine.text.message import _
from engine.text.wording import in_full, sentences

_MARKS = (POINT, COMMA)

_FAR_ABOVE = 30


@dataclass(frozen=True)
class Sighting:
    text: str
    row: int

    def __str__(self) -> str:
        return _("“{text}” in row {row}", text=self.text, row=self.row + 1)


@dataclass(frozen=True)
class Evidence:
    """By mark, the first number that can only have it as its decimal mark, such as 0,435 or
    1.234.567 for the comma, and the first in which it could be either, such as 1,234.

    The sizes of the other numbers in its column may say that a doubtful mark is a decimal mark
    (13.125 beside 12,5 and 14,25), or a thousands mark (1.234 beside 987).
    """

    certain: dict[str, Sighting]
    doubtful: dict[str, Sighting]
    spaced_thousands: bool
    size_says_decimal: dict[str, Sighting]
    size_says_thousands: dict[str, Sighting]


def gather_evidence(grid: Grid, rows: Ints | slice, every_column: bool = False) -> Evidence:
    """As a rule from the columns that hold mostly numbers: “4,5” among remarks says nothing."""
    words = grid.vocabulary.words
    values = {mark: grid.vocabulary.numbers(mark) for mark in _MARKS}
    is_wanted = np.zeros(len(grid.widths), bool)
    is_wanted[rows] = True
    first_row = np.full(len(words), len(grid.widths))
    by_size: dict[str, dict[str, Sighting]] = {"decimal": {}, "thousands": {}, "": {}}
    for numbers, codes, kinds in zip(grid.numbers, grid.codes, grid.kinds, strict=True):
        is_number = (kinds == NUMBER) & is_wanted
        texts = 0 if every_column else np.count_nonzero((kinds == TEXT) & is_wanted)
        if np.count_nonzero(is_number) < max(texts, 1):
            continue
        places = np.flatnonzero(is_number & (codes > 0))
        np.minimum.at(first_row, codes[places], places)
        for mark, other in OTHER_MARK.items():
            own, others = (np.abs(values[one][codes[places]]) for one in (mark, other))
            if (is_doubtful := own < others).any():
                first = int(places[is_doubtful.argmax()])
                rest = np.append(np.abs(numbers[is_wanted]), np.fmax(own, others)[~is_doubtful])
                verdict = _size_says(others[is_doubtful], rest[rest > 0])
                by_size[verdict].setdefault(mark, Sighting(words[codes[first]], first))
    seen = np.flatnonzero(first_row < len(grid.widths))
    seen = seen[np.argsort(first_row[seen], kind="stable")]
    certain: dict[str, Sighting] = {}
    doubtful: dict[str, Sighting] = {}
    for mark, other in OTHER_MARK.items():
        own, others = values[mark][seen], values[other][seen]
        for found, codes in (
            (certain, seen[np.isnan(others)]),
            (doubtful, seen[np.abs(own) < np.abs(others)]),
        ):
            if len(codes):
                found[mark] = Sighting(words[codes[0]], int(first_row[codes[0]]))
    spaced = bool(doubtful) and not certain and any(has_spaced_thousands(words[c]) for c in seen)
    return Evidence(certain, doubtful, spaced, by_size["decimal"], by_size["thousands"])


def _size_says(as_thousands: Floats, rest: Floats) -> str:
    """What the mark in a column's doubtful numbers is, by the `rest`, or "" if they don't say."""
    if len(rest) >= len(as_thousands) and as_thousands.min() / _FAR_ABOVE > rest.max():
        return "decimal"
    are_hundreds = len(rest) and 100 <= rest.max() < 1000 and (rest == np.round(rest)).all()
    return "thousands" if are_hundreds else ""


def likeliest_mark(evidence: Evidence) -> str:
    return next(iter(evidence.certain or evidence.doubtful), POINT)


def decide_mark(grid: Grid, evidence: Evidence) -> str:
    """Raises Ambiguity unless the file leaves no doubt."""
    certain, doubtful = dict(evidence.certain), evidence.doubtful
    if grid.separator == COMMA and POINT in doubtful and POINT not in evidence.size_says_thousands:
        certain.setdefault(POINT, doubtful[POINT])
    if certain:
        certain = evidence.size_says_decimal | certain
    if len(certain) > 1:
        question = _(
            "{file} writes its numbers in two ways: {first} and {second}. Which is the decimal "
            "mark?",
            file=grid.label,
            first=certain[POINT],
            second=certain[COMMA],
        )
        answers = [(mark, _answer(mark, certain[mark].text)) for mark in _MARKS]
        both = _(
            "Both: “{first}” and “{second}” have decimals",
            first=certain[POINT].text,
            second=certain[COMMA].text,
        )
        remedy = _("Correct the file, or give --decimal point, comma or both.")
        raise Ambiguity(question, "decimal", [*answers, (BOTH, both)], remedy)
    if certain or not doubtful or (evidence.spaced_thousands and len(doubtful) == 1):
        return next(iter(certain or doubtful), POINT)
    mark, sighting = next(iter(doubtful.items()))
    question = _(
        "{file} is ambiguous: in {sighting}, the mark “{mark}” could be a decimal mark or a "
        "thousands mark, and no other number shows which. The row is {row}.",
        file=grid.label,
        sighting=sighting,
        mark=mark,
        row=grid.quoted(sighting.row),
    )
    answers = [(one, _answer(one, sighting.text)) for one in _MARKS]
    raise Ambiguity(question, "decimal", answers, _("Give --decimal point or --decimal comma."))


def format_notes(evidence: Evidence, decimal: str) -> list[Note]:
    if decimal == BOTH:
        return [
            Note("info", "both-marks", _("Both points and commas were taken as decimal marks."))
        ]
    notes, other = [], OTHER_MARK[decimal]
    own = evidence.certain.get(decimal) or evidence.doubtful.get(decimal)
    if own and decimal == COMMA:
        text = _(
            "The comma was taken as the decimal mark: {reading}.",
            reading=_reading(own.text, decimal),
        )
        notes.append(Note("info", "decimal-comma", text))
    outlier = evidence.size_says_decimal.get(other)
    if grouped := outlier or evidence.doubtful.get(other):
        reading = _reading(grouped.text, decimal)
        text = (
            _("The comma was taken as a thousands mark: {reading}.", reading=reading)
            if other == COMMA
            else _("The point was taken as a thousands mark: {reading}.", reading=reading)
        )
        notes.append(Note("warning" if outlier else "info", "thousands-mark", text))
    if stray := evidence.certain.get(other):
        text = sentences(
            _("With a decimal comma, {stray} of the file is not a number.", stray=stray)
            if decimal == COMMA
            else _("With a decimal point, {stray} of the file is not a number.", stray=stray),
            _("It and any like it were kept as text."),
        )
        notes.append(Note("warning", "mixed-decimal-marks", text))
    return notes


def _reading(text: str, decimal: str) -> str:
    return _("“{text}” is {number}", text=text, number=in_full(number(text, decimal)))


def _answer(mark: str, text: str) -> str:
    if not np.isfinite(number(text, OTHER_MARK[mark])):
        return (
            _("Decimal point, as in “{text}”", text=text)
            if mark == POINT
            else _("Decimal comma, as in “{text}”", text=text)
        )
    whole = int(abs(number(text, mark)))
    if whole >= 1000:
        if POINT in text:
            return _("Thousands point: “{text}” is {whole}", text=text, whole=whole)
        return _("Thousands comma: “{text}” is {whole}", text=text, whole=whole)
    if POINT in text:
        return _(
            "Decimal point: “{text}” is between {low} and {high}",
            text=text,
            low=whole,
            high=whole + 1,
        )
    return _(
        "Decimal comma: “{text}” is between {low} and {high}",
        text=text,
        low=whole,
        high=whole + 1,
    )
