"""What a report is made of. All text is plain. Lengths are in pixels of 1/96 inch, on A4."""

from dataclasses import dataclass
from itertools import chain
from typing import Literal

from engine.core.chart import Chart
from engine.core.result import LEVEL_LABELS, Level
from engine.text.language import translated
from engine.text.message import _, verbatim
from engine.text.wording import labelled
from engine.version import VERSION

FOOTER = verbatim(f"Leadline {VERSION}")
PAGE_WIDTH, PAGE_HEIGHT = 794, 1123
SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN = 77, 68, 84
TEXT_WIDTH = PAGE_WIDTH - 2 * SIDE_MARGIN
TEXT_HEIGHT = PAGE_HEIGHT - TOP_MARGIN - BOTTOM_MARGIN
GUTTER = 16
CELL_PADDING = 5
# Words, which stand at the left, keep this much further from numbers before them.
WORDS_INDENT = 9
LOGO_WIDTH, LOGO_HEIGHT = 150, 60
VERDICT_PADDING = 12

INK, MUTED, ACCENT, RULE, TINT = "17232e", "5b6b7a", "0b5a8f", "d5dce3", "eef4f9"
# The ink and the tint of each level.
NOTICES: dict[Level, tuple[str, str]] = {
    "serious": ("bb2d1f", "fde6e3"),
    "warning": ("a86500", "fdf3dc"),
    "passed": ("00805e", "e6f5ef"),
    "info": (MUTED, "f3f5f8"),
}


@dataclass(frozen=True)
class Type:
    """Letters `size` high on lines `line` apart, with space before and after the paragraph."""

    size: float
    line: float
    before: float = 0
    after: float = 0
    bold: bool = False
    colour: str = INK


Style = Literal[
    "title", "subtitle", "heading", "subheading", "label", "lead", "body", "introduction",
    "reference", "notice", "caption", "cell", "figure", "catch"
    ]  # fmt: skip
TYPES: dict[Style, Type] = {
    "title": Type(22, 28, after=2, bold=True, colour=ACCENT),
    "subtitle": Type(12, 17, after=4, colour=MUTED),
    "heading": Type(20, 26, before=22, after=8, bold=True, colour=ACCENT),
    "subheading": Type(14, 19, before=13, after=5, bold=True, colour=ACCENT),
    "label": Type(12, 16, before=10, after=4, bold=True),
    "lead": Type(14, 20, after=7),
    "body": Type(13, 18, after=6),
    "introduction": Type(13, 18, after=6),
    "reference": Type(12, 16, after=5),
    "notice": Type(12, 16, after=5),
    "caption": Type(10, 14, before=2, after=8, colour=MUTED),
    "cell": Type(10, 13, before=2, after=2),
    "figure": Type(18, 23, bold=True, colour=ACCENT),
    "catch": Type(30, 36, bold=True, colour=ACCENT),
}
_SHORT_TABLE, _SHORT_FOLDED_TABLE, _LEAST_ROWS_ON_A_PAGE = 12, 36, 3
KEPT_WITH_NEXT: tuple[Style, ...] = ("heading", "subheading", "label", "introduction", "reference")


@dataclass(frozen=True)
class Text:
    text: str
    style: Style = "body"


@dataclass(frozen=True)
class Notice:
    """It is led by the `word` or, with none, by its level's name."""

    level: Level
    text: str
    word: str = ""

    @property
    def lead(self) -> str:
        return translated(labelled(self.word or LEVEL_LABELS[self.level], ""))


@dataclass(frozen=True)
class Logo:
    """A PNG, and the size at which it is printed."""

    png: bytes
    width: float
    height: float


@dataclass(frozen=True)
class Letterhead:
    author: str = ""
    institution: str = ""
    logo: Logo | None = None


@dataclass(frozen=True)
class Masthead:
    """The title and the lines under it, with the logo to their right."""

    lines: tuple[Text, ...]
    logo: Logo

    @property
    def text_width(self) -> float:
        return TEXT_WIDTH - self.logo.width - GUTTER


@dataclass(frozen=True)
class Verdict:
    """The sentence that leads, and beside it the catch with its label."""

    sentence: str
    label: str
    figure: str
    figure_width: float

    @property
    def text_width(self) -> float:
        return TEXT_WIDTH - self.figure_width - 2 * VERDICT_PADDING


@dataclass(frozen=True)
class Tile:
    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Tiles:
    """Headline figures, side by side."""

    tiles: tuple[Tile, ...]


@dataclass(frozen=True)
class Grid:
    """A table that fits the page's width. `numeric` columns are set to the right.

    A table that goes on beside itself has `gaps`: the places of the empty columns between.
    """

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    widths: tuple[float, ...]
    numeric: tuple[bool, ...]
    gaps: tuple[int, ...] = ()
    title: str = ""
    caption: str = ""

    def keeps_with_next(self, number: int) -> bool:
        """Whether no page may end after this row. The headings are row 0."""
        last = len(self.rows)
        if number == last:
            return bool(self.caption)
        if last <= (_SHORT_FOLDED_TABLE if self.gaps else _SHORT_TABLE):
            return True
        return min(number, last - number) < _LEAST_ROWS_ON_A_PAGE

    def left_padding(self, place: int) -> int:
        follows_numbers = place > 0 and self.numeric[place - 1] and not self.numeric[place]
        return CELL_PADDING + WORDS_INDENT * (follows_numbers and place not in self.gaps)


@dataclass(frozen=True)
class Picture:
    chart: Chart
    title: str
    caption: str = ""


@dataclass(frozen=True)
class Pictures:
    """One chart across the page, or two side by side."""

    pictures: tuple[Picture, ...]
    width: int
    height: int


@dataclass(frozen=True)
class Contents:
    """Stands for the list of the report's headings."""


Block = Text | Masthead | Verdict | Notice | Tiles | Grid | Pictures | Contents


@dataclass(frozen=True)
class Report:
    """Each page of the `front` is composed to fit. The body, if there is one, starts a new page."""

    title: str
    footer: str
    front: tuple[tuple[Block, ...], ...]
    body: tuple[Block, ...] = ()
    author: str = ""

    @property
    def headings(self) -> list[Text]:
        return [one for one in self.body if isinstance(one, Text) and one.style == "heading"]

    @property
    def pictures(self) -> list[Pictures]:
        return [one for one in chain(*self.front, self.body) if isinstance(one, Pictures)]


def page_number(page: object, pages: object) -> str:
    return _("Page {page} of {pages}", page=page, pages=pages)
