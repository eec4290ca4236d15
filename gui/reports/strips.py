"""Sets a report's blocks as strips: slices across the page, between which a page may end."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import accumulate, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPainter,
    QPen,
    QTextLayout,
    QTextOption,
)

from engine.files.printable import printable, words_of
from engine.report.blocks import (
    ACCENT,
    CELL_PADDING,
    GUTTER,
    KEPT_WITH_NEXT,
    MUTED,
    NOTICES,
    RULE,
    TEXT_WIDTH,
    TINT,
    TYPES,
    VERDICT_PADDING,
    Grid,
    Masthead,
    Notice,
    Pictures,
    Text,
    Tiles,
    Type,
    Verdict,
)
from engine.report.measure import text_width
from engine.text.language import tr
from gui.charts.export import draw_chart
from gui.charts.fonts import print_family, print_font

Paint = Callable[[QPainter], None]

# A row or a notice with more lines than this is cut into several, so that each fits on a page.
_MOST_LINES = 30
_CELLS_MEASURED = 8


@dataclass(frozen=True)
class Strip:
    """It paints from its own top left. `header` is repeated above it if it starts a page."""

    height: float
    paint: Paint = lambda _: None
    keep_with_next: bool = False
    header: "Strip | None" = None
    is_space: bool = False


def space(height: float, keep_with_next: bool = False) -> Strip:
    return Strip(height, keep_with_next=keep_with_next, is_space=True)


def colour(code: str) -> QColor:
    return QColor(f"#{code}")


@cache
def _font(kind: Type) -> tuple[QFont, QFontMetricsF]:
    font = print_font(print_family(), round(kind.size))
    font.setBold(kind.bold)
    return font, QFontMetricsF(font)


def width_of(text: str, kind: Type) -> float:
    return _font(kind)[1].horizontalAdvance(text)


def wrap(text: str, kind: Type, width: float, indent: float = 0.0) -> list[str]:
    text = printable(text).replace("\t", "    ")
    if "\n" not in text and width_of(text, kind) <= width - indent:
        return [text]
    layout = QTextLayout(text.replace("\n", "\u2028"), _font(kind)[0])
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    # Qt counts in UTF-16, in which some characters take two places.
    units = text.encode("utf-16-le")
    lines: list[str] = []
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width if lines else width - indent)
        start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
        lines.append(units[start:end].decode("utf-16-le", "replace").rstrip())
    layout.endLayout()
    return lines


def write(
    painter: QPainter, lines: list[str], kind: Type, x: float = 0, y: float = 0, right: bool = False
) -> None:
    """`x` is where the lines begin, or with `right` where they end."""
    painter.setFont(_font(kind)[0])
    painter.setPen(colour(kind.colour))
    baseline = y + kind.line / 2 + 0.35 * kind.size
    for row, line in enumerate(lines):
        left = x - width_of(line, kind) if right else x
        painter.drawText(QPointF(left, baseline + row * kind.line), line)


def rule(painter: QPainter, y: float, right: float, code: str = RULE, left: float = 0) -> None:
    painter.setPen(QPen(colour(code), 0.7, c=Qt.PenCapStyle.FlatCap))
    painter.drawLine(QLineF(left, y, right, y))


def text_strips(block: Text) -> Iterator[Strip]:
    kind, keep = TYPES[block.style], block.style in KEPT_WITH_NEXT
    lines = wrap(block.text, kind, TEXT_WIDTH)
    yield space(kind.before, keep_with_next=True)
    for number, line in enumerate(lines, start=1):
        # No first or last line is left alone on a page.
        tied = len(lines) > 1 and number in (1, len(lines) - 1)
        yield Strip(kind.line, partial(write, lines=[line], kind=kind), keep or tied)
    yield space(kind.after, keep)


def notice_strips(block: Notice) -> Iterator[Strip]:
    ink, tint = NOTICES[block.level]
    kind, lead = TYPES["notice"], block.lead
    bold = replace(kind, bold=True, colour=ink)
    lines = wrap(block.text, kind, TEXT_WIDTH - 18, indent=width_of(lead, bold))

    def paint(painter: QPainter, part: list[str], lead: str) -> None:
        height = len(part) * kind.line + 8
        painter.fillRect(QRectF(0, 0, TEXT_WIDTH, height), colour(tint))
        painter.fillRect(QRectF(0, 0, 3, height), colour(ink))
        write(painter, [lead], bold, 11, 4)
        write(painter, part[:1], kind, 11 + width_of(lead, bold), 4)
        write(painter, part[1:], kind, 11, 4 + kind.line)

    for first in range(0, len(lines), _MOST_LINES):
        part = lines[first : first + _MOST_LINES]
        yield Strip(len(part) * kind.line + 8, partial(paint, part=part, lead=lead * (not first)))
    yield space(kind.after)


def masthead_strips(block: Masthead) -> Iterator[Strip]:
    logo, image = block.logo, QImage.fromData(block.logo.png)
    parts = [
        (wrap(one.text, TYPES[one.style], block.text_width), TYPES[one.style])
        for one in block.lines
    ]
    *tops, bottom = accumulate(
        (len(lines) * kind.line + kind.after for lines, kind in parts), initial=0.0
    )

    def paint(painter: QPainter) -> None:
        for (lines, kind), top in zip(parts, tops, strict=True):
            write(painter, lines, kind, y=top)
        painter.drawImage(QRectF(TEXT_WIDTH - logo.width, 0, logo.width, logo.height), image)

    yield Strip(max(bottom, logo.height), paint)


def verdict_strips(block: Verdict) -> Iterator[Strip]:
    lead, small, large = TYPES["lead"], TYPES["cell"], TYPES["catch"]
    lines, left = (
        wrap(block.sentence, lead, block.text_width),
        TEXT_WIDTH - block.figure_width + VERDICT_PADDING,
    )
    height = max(len(lines) * lead.line, small.line + large.line) + 2 * VERDICT_PADDING

    def fitting(text: str, kind: Type) -> Type:
        """The room was planned for Arial, and this computer's font may be wider."""
        room = block.figure_width - 2 * VERDICT_PADDING
        return replace(kind, size=int(kind.size * min(room / max(width_of(text, kind), 1), 1)))

    def paint(painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, TEXT_WIDTH, height), colour(TINT))
        write(painter, lines, lead, VERDICT_PADDING, (height - len(lines) * lead.line) / 2)
        top = (height - small.line - large.line) / 2
        write(painter, [block.label], fitting(block.label, small), left, top)
        figure = printable(block.figure)
        write(painter, [figure], fitting(figure, large), left, top + small.line)

    yield space(4)
    yield Strip(height, paint)
    yield space(8)


def tile_strips(block: Tiles) -> Iterator[Strip]:
    small, large, gap = TYPES["cell"], TYPES["figure"], 6
    width = (TEXT_WIDTH + gap) / len(block.tiles) - gap
    parts = [
        ([wrap(getattr(tile, field), kind, width - 18) for tile in block.tiles], kind)
        for field, kind in (
            ("label", small),
            ("value", large),
            ("detail", replace(small, colour=MUTED)),
        )
    ]
    heights = (max(map(len, texts)) * kind.line + 1 for texts, kind in parts)
    *tops, bottom = accumulate(heights, initial=7.0)

    def paint(painter: QPainter) -> None:
        for place in range(len(block.tiles)):
            left = place * (width + gap)
            painter.fillRect(QRectF(left, 0, width, bottom + 6), colour(TINT))
            for (texts, kind), top in zip(parts, tops, strict=True):
                write(painter, texts[place], kind, left + 10, top)

    yield Strip(bottom + 6, paint)
    yield space(5)


def grid_strips(block: Grid) -> Iterator[Strip]:
    kind = _fitting_type(block)
    header = next(_row_strips(block, block.headings, replace(kind, bold=True)))
    if block.title:
        yield from text_strips(Text(block.title, "label"))
    yield replace(header, keep_with_next=True)
    header = _continued(block.title, header)
    for number, row in enumerate(block.rows, start=1):
        for strip in _row_strips(block, row, kind):
            yield replace(strip, keep_with_next=block.keeps_with_next(number), header=header)
    yield space(4, keep_with_next=bool(block.caption))
    if block.caption:
        yield from text_strips(Text(block.caption, "caption"))


def _continued(title: str, header: Strip) -> Strip:
    kind = TYPES["label"]
    lines = wrap(tr("{title}, continued", title=title), kind, TEXT_WIDTH)[:2]
    top = len(lines) * kind.line + kind.after

    def paint(painter: QPainter) -> None:
        write(painter, lines, kind)
        painter.translate(0, top)
        header.paint(painter)
        painter.translate(0, -top)

    return Strip(top + header.height, paint)


def _fitting_type(block: Grid) -> Type:
    """A wide font is set smaller, so that it breaks no number, and no word that has room."""
    kind, squeeze = TYPES["cell"], 1.0
    for place, width in enumerate(block.widths):
        room = width - block.left_padding(place) - CELL_PADDING
        cells = sorted({row[place] for row in block.rows}, key=len)[-_CELLS_MEASURED:]
        widths = [width_of(cell, kind) for cell in cells if block.numeric[place]]
        for text, bold in ((block.headings[place], True), (" ".join(cells), False)):
            words = [word for word in words_of(text) if text_width(word, "cell", bold) <= room]
            widths += [width_of(word, replace(kind, bold=bold)) for word in words]
        if widths:
            squeeze = max(squeeze, max(widths) / room)
    return replace(kind, size=max(int(kind.size / squeeze), 7))


def _row_strips(block: Grid, row: tuple[str, ...], kind: Type) -> Iterator[Strip]:
    pads = [block.left_padding(place) for place in range(len(row))]
    columns = zip(row, block.widths, pads, strict=True)
    cells = [wrap(text, kind, width - pad - CELL_PADDING) for text, width, pad in columns]
    edges = list(accumulate(block.widths, initial=0.0))
    breaks = pairwise((-1, *block.gaps, len(row)))
    spans = [(edges[before + 1], edges[after]) for before, after in breaks]

    def paint(painter: QPainter, part: list[list[str]], height: float) -> None:
        for left, end in spans:
            if kind.bold:
                painter.fillRect(QRectF(left, 0, end - left, height), colour(TINT))
            rule(painter, height, end, ACCENT if kind.bold else RULE, left)
        for place, (lines, right) in enumerate(zip(part, block.numeric, strict=True)):
            x = edges[place + 1] - CELL_PADDING if right else edges[place] + pads[place]
            y = height - kind.after - len(lines) * kind.line if kind.bold else kind.before
            if any(lines):
                write(painter, lines, kind, x, y, right)

    for first in range(0, max(map(len, cells)), _MOST_LINES):
        part = [lines[first : first + _MOST_LINES] for lines in cells]
        height = kind.before + max(map(len, part)) * kind.line + kind.after
        yield Strip(height, partial(paint, part=part, height=height))


def picture_strips(block: Pictures) -> Iterator[Strip]:
    label, caption = TYPES["label"], TYPES["caption"]
    titles = [wrap(one.title, label, block.width) for one in block.pictures]
    captions = [wrap(one.caption, caption, block.width) for one in block.pictures]
    top = max(map(len, titles)) * label.line + label.after
    bottom = top + block.height + caption.before
    has_captions = any(one.caption for one in block.pictures)

    height = bottom + has_captions * max(map(len, captions)) * caption.line

    def paint(painter: QPainter, place: int) -> None:
        left, up = place * (block.width + GUTTER), height if place else 0
        write(painter, titles[place], label, left, -up)
        box = QRectF(left, top - up, block.width, block.height)
        draw_chart(painter, block.pictures[place].chart, box, with_title=False)
        write(painter, captions[place], caption, left, bottom - up)

    yield space(label.before, keep_with_next=True)
    # Each chart is a step of its own. The second takes no height, and reaches back up.
    for place in range(len(block.pictures)):
        is_last = place == len(block.pictures) - 1
        yield Strip(0 if place else height, partial(paint, place=place), keep_with_next=not is_last)
    yield space(caption.after * has_captions)
