"""A Lowestoft file as lines of values, whatever separates them."""

import math
import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from engine.core.errors import InputError
from engine.core.result import Level, Note
from engine.files.reading import Ambiguity, ReadOptions
from engine.tables.table import Cell
from engine.text.message import _, plural
from engine.text.wording import located, spans

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed][-+]?[0-9]+)?", re.IGNORECASE)
_WITH_COMMA = re.compile(r"[-+]?[0-9][0-9.]*,[0-9][0-9.,]*(?:e[-+]?[0-9]+)?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_THOUSANDS_POINTS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+")
_THOUSANDS_SPACE = re.compile(r"(?<=[0-9])[\u00a0\u2009\u202f](?=[0-9]{3}\b)")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+(?:\.[0-9]{3})*,[0-9]+(?:e[-+]?[0-9]+)?", re.IGNORECASE)
# A spreadsheet's errors also begin with #.
_COMMENT = re.compile(r"#(?!N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)")
_YEARS_WITH_COMMA = re.compile(r'\s*"?[12][0-9]{3}"?\s*,\s*"?[12][0-9]{3}\b')
_MISSING = ("", "na", "n/a", "#n/a", "nan", ".", "-")


@dataclass(frozen=True)
class Line:
    """`number` counts from 1. `cells` are its numbers and words up to any # comment.

    A cell is None where it is marked as missing, or is empty between two marks. `indent` counts
    the marks before the first cell, which may be empty cells too. `empty` has the places of the
    cells with nothing in them, which may be no cells at all, but doubled tabs.
    """

    number: int
    text: str
    cells: tuple[Cell, ...]
    indent: int = 0
    empty: frozenset[int] = frozenset()

    @property
    def packed(self) -> "Line":
        """The line with each run of marks taken as one."""
        cells = tuple(cell for at, cell in enumerate(self.cells) if at not in self.empty)
        return Line(self.number, self.text, cells, self.indent)

    @property
    def values(self) -> tuple[Cell, ...]:
        """The cells before the first word."""
        words = (at for at, cell in enumerate(self.cells) if isinstance(cell, str))
        return self.cells[: next(words, len(self.cells))]

    @property
    def label(self) -> str:
        """The line as a title or a name, without what a spreadsheet pads it with."""
        return re.sub("\t+", " ", self.text.strip().rstrip(',;\t "').lstrip('"').strip())

    def whole(self, count: int, low: int, high: int) -> tuple[int, ...]:
        """The line's values, if they are so many whole numbers within these limits."""
        values = self.packed.values
        numbers = [int(one) for one in values if isinstance(one, float) and one.is_integer()]
        fits = len(numbers) == len(values) == count and all(low <= one <= high for one in numbers)
        return tuple(numbers) if fits else ()

    def years(self) -> tuple[int, ...]:
        return self.whole(2, 1000, 2999)


@dataclass(frozen=True)
class Text:
    """A file's lines that are not blank, and the notes made while reading it."""

    name: str
    lines: tuple[Line, ...]
    notes: list[Note]

    def refusal(self, cause: str, line: Line | None = None) -> InputError:
        return InputError(located(self._where(line), cause))

    def note(self, level: Level, code: str, text: str, line: Line | None = None) -> None:
        self.notes.append(Note(level, code, located(self._where(line), text)))

    def _where(self, line: Line | None) -> str:
        return _("{name}, line {number}", name=self.name, number=line.number) if line else self.name


def which_lines(numbers: Collection[int]) -> str:
    return plural("line {numbers}", "lines {numbers}", len(numbers), numbers=spans(numbers))


def load_text(path: Path, options: ReadOptions) -> Text:
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(
            _("{path} could not be read: {cause}.", path=path.name, cause=error.strerror)
        ) from None
    return split_text(path.name, decoded(raw, options.encoding), options.decimal)


def decoded(raw: bytes, encoding: str = "") -> str:
    if raw[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return raw.decode("utf-16", "replace")
    try:
        return raw.decode(encoding or "utf-8-sig")
    except (UnicodeError, LookupError):
        return raw.decode("cp1252", "replace")


def split_text(name: str, content: str, decimal: str = "") -> Text:
    # DOS editors end a file with Ctrl-Z.
    texts = re.split(r"\r\n|\r|\n", content.replace("\x1a", "").replace("\ufeff", ""))
    notes: list[Note] = []
    comma = _role_of_comma(Text(name, (), notes), texts, decimal)
    lines = (_line(at, text, comma) for at, text in enumerate(texts, 1))
    return Text(name, tuple(line for line in lines if line.label), notes)


def _role_of_comma(text: Text, texts: Sequence[str], decimal: str) -> str:
    """What a comma between digits is: "separator", "decimal", "thousands" or "absent"."""
    if any(_YEARS_WITH_COMMA.match(one) for one in texts[:8]):
        return "separator"
    numeric = [one for one in texts[1:] if re.match(r'\s*"?[-+.]?[0-9]', one)]
    words = [word for one in numeric for word in _words(one, "decimal")]
    marked = [word for word in words if _WITH_COMMA.fullmatch(word)]
    if not marked:
        return "absent"
    if decimal == ",":
        return "decimal"
    has_points = decimal == "." or any("." in word and word[-1].isdigit() for word in words)
    if all(_THOUSANDS.fullmatch(word) for word in marked):
        if has_points or any(word.count(",") > 1 for word in marked):
            return "thousands"
        raise Ambiguity(
            _(
                "{text}: “{marked}” could have a decimal comma or a thousands mark.",
                text=text.name,
                marked=marked[0],
            ),
            "decimal",
            [
                (",", _("It is {number}", number=marked[0].replace(",", "."))),
                (".", _("It is {number}", number=marked[0].replace(",", ""))),
            ],
            _("Give --decimal point or --decimal comma."),
        )
    if all(_DECIMAL_COMMA.fullmatch(word) for word in marked) and decimal != ".":
        text.note("info", "decimal-comma", _("commas are taken as decimal marks"))
        return "decimal"
    return "separator"


def _words(text: str, comma: str) -> list[str]:
    text = _COMMENT.split(text)[0].replace("\u2212", "-")
    if "\t" in text or ";" in text:
        text = _THOUSANDS_SPACE.sub("", text)
    text = unicodedata.normalize("NFKC", text)
    marks = r'[;\t]|,(?=(?:[^"]*"[^"]*")*[^"]*$)' if comma == "separator" else r"[;\t]"
    fields = [field.replace('"', " ").split() for field in re.split(marks, text.rstrip(",; \t"))]
    # Tabs also serve to line columns up, so an empty field counts only in a sheet's strict rows.
    is_strict = all(len(field) <= 1 for field in fields) and bool(fields[0])
    return [word.rstrip(",") for field in fields for word in field or [""] * is_strict]


def _line(number: int, text: str, comma: str) -> Line:
    rest = text.lstrip("\t;," if comma == "separator" else "\t;")
    words = _words(rest, comma)
    cells = tuple(_cell(word, comma) for word in words)
    empty = frozenset(at for at, word in enumerate(words) if not word)
    return Line(number, text, cells, len(text) - len(rest), empty)


def _cell(word: str, comma: str) -> Cell:
    if word.lower() in _MISSING:
        return None
    plain = word
    if comma == "decimal" and ("," in word or _THOUSANDS_POINTS.fullmatch(word)):
        plain = word.replace(".", "").replace(",", ".")
    elif _THOUSANDS.fullmatch(word):
        plain = word.replace(",", "")
    if not _NUMBER.fullmatch(plain):
        return word
    number = float(plain.lower().replace("d", "e"))
    return number if math.isfinite(number) else word
