"""Decides a file's decimal mark from all of its numbers."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Ints
from engine.files.reading import Ambiguity
from engine.files.tabular.grid import NUMBER, TEXT, Grid
from engine.files.tabular.numerals import COMMA, OTHER_MARK, POINT, has_spaced_thousands, number
from engine.result import Note
from engine.wording import exact

MARK_NAMES = {POINT: "point", COMMA: "comma"}


@dataclass(frozen=True)
class Sighting:
    text: str
    row: int

    def __str__(self) -> str:
        return f"“{self.text}” in row {self.row + 1}"


@dataclass(frozen=True)
class Evidence:
    """By mark, the first number that can only have it as its decimal mark, such as 0,435 or
    1.234.567 for the comma, and the first in which it could be either, such as 1,234.
    """

    certain: dict[str, Sighting]
    doubtful: dict[str, Sighting]
    spaced_thousands: bool


def gather_evidence(grid: Grid, rows: Ints | slice) -> Evidence:
    """From the columns that hold mostly numbers: “4,5” among remarks says nothing."""
    words = grid.vocabulary.words
    values = {mark: grid.vocabulary.values(mark) for mark in MARK_NAMES}
    row_numbers = np.arange(grid.codes.shape[1])[rows]
    first_row = np.full(len(words), len(grid.widths))
    for codes, kinds in zip(grid.codes, grid.kinds, strict=True):
        is_number, codes = kinds[rows] == NUMBER, codes[rows]
        if np.count_nonzero(is_number) >= np.count_nonzero(kinds[rows] == TEXT):
            places = np.flatnonzero(is_number & (codes > 0))
            np.minimum.at(first_row, codes[places], row_numbers[places])
    seen = np.flatnonzero(first_row < len(grid.widths))
    seen = seen[np.argsort(first_row[seen], kind="stable")]
    certain, doubtful = {}, {}
    for mark, other in OTHER_MARK.items():
        own, others = values[mark][seen], values[other][seen]
        for found, codes in (
            (certain, seen[np.isnan(others)]),
            (doubtful, seen[np.abs(own) < np.abs(others)]),
        ):
            if len(codes):
                found[mark] = Sighting(words[codes[0]], int(first_row[codes[0]]))
    spaced = bool(doubtful) and not certain and any(has_spaced_thousands(words[c]) for c in seen)
    return Evidence(certain, doubtful, spaced)


def likeliest_mark(evidence: Evidence) -> str:
    return next(iter(evidence.certain or evidence.doubtful), POINT)


def decide_mark(grid: Grid, evidence: Evidence) -> str:
    """Raises Ambiguity unless the file leaves no doubt."""
    certain, doubtful = dict(evidence.certain), evidence.doubtful
    if grid.separator == COMMA and POINT in doubtful:
        certain.setdefault(POINT, doubtful[POINT])
    if len(certain) > 1:
        question = (
            f"{grid.label} writes its numbers in two ways: {certain[POINT]} and {certain[COMMA]}. "
            "Which is the decimal mark? Numbers written the other way will be kept as text."
        )
        answers = [(mark, _answer(mark, certain[mark].text)) for mark in MARK_NAMES]
        raise _ambiguity(question, answers)
    if certain or not doubtful or (evidence.spaced_thousands and len(doubtful) == 1):
        return next(iter(certain or doubtful), POINT)
    mark, sighting = next(iter(doubtful.items()))
    question = (
        f"{grid.label} is ambiguous: in {sighting}, the {MARK_NAMES[mark]} could be a decimal "
        "mark or a thousands mark, and no other number shows which."
    )
    raise _ambiguity(question, [(one, _answer(one, sighting.text)) for one in MARK_NAMES])


def format_notes(evidence: Evidence, decimal: str) -> list[Note]:
    notes, other = [], OTHER_MARK[decimal]
    own = evidence.certain.get(decimal) or evidence.doubtful.get(decimal)
    if own and decimal == COMMA:
        text = f"The comma was taken as the decimal mark: {_reading(own.text, decimal)}."
        notes.append(Note("info", "decimal-comma", text))
    if grouped := evidence.doubtful.get(other):
        text = (
            f"The {MARK_NAMES[other]} was taken as a thousands mark: "
            f"{_reading(grouped.text, decimal)}."
        )
        notes.append(Note("info", "thousands-mark", text))
    if stray := evidence.certain.get(other):
        text = (
            f"With a decimal {MARK_NAMES[decimal]}, {stray} of the file is not a number. It and "
            "any like it were kept as text."
        )
        notes.append(Note("warning", "mixed-decimal-marks", text))
    return notes


def _reading(text: str, decimal: str) -> str:
    return f"“{text}” is {exact(number(text, decimal))}"


def _answer(mark: str, text: str) -> str:
    value = abs(number(text, mark))
    if np.isfinite(number(text, OTHER_MARK[mark])):
        size = (
            f"{value:.0f}"
            if value >= 1000
            else f"between {value // 1:.0f} and {value // 1 + 1:.0f}"
        )
        return f"Decimal {MARK_NAMES[mark]}: “{text}” is {size}"
    return f"Decimal {MARK_NAMES[mark]}, as in “{text}”"


def _ambiguity(question: str, answers: list[tuple[str, str]]) -> Ambiguity:
    return Ambiguity(question, "decimal", answers, "Give --decimal point or --decimal comma.")
