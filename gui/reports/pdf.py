"""Writes a report as a PDF. Its charts are drawn as shapes, and its text can be searched."""

from collections.abc import Iterable, Iterator
from functools import partial

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from engine.core.progress import Progress
from engine.files.printable import printable
from engine.report.blocks import (
    SIDE_MARGIN,
    TEXT_HEIGHT,
    TEXT_WIDTH,
    TOP_MARGIN,
    TYPES,
    Block,
    Grid,
    Masthead,
    Notice,
    Pictures,
    Report,
    Text,
    Tiles,
    Verdict,
    page_number,
)
from engine.text.language import translated
from engine.text.message import _
from gui.reports import strips
from gui.reports.drawing import Steps
from gui.reports.strips import Strip, rule, wrap, write

Page = list[Strip]

_STEP = _("Writing the PDF")
_STRETCHES = (1.0, 1.015, 1.03, 1.05, 1.07)
_LEAST_LAST_PAGE = 0.28 * TEXT_HEIGHT
_SPARE_AT_THE_FOOT = 15


def pdf_steps(report: Report, progress: Progress) -> Steps[bytes]:
    setter = _Setter(report)
    front = [[strip for block in page for strip in setter.strips(block)] for page in report.front]
    body: list[Strip] = []
    for number, block in enumerate(report.body):
        progress.report(0.2 * number / len(report.body), _STEP)
        for strip in setter.strips(block):
            body.append(strip)
            yield
    pages = [*front, *(_with_full_ending(body) if body else ())]
    setter.find_headings(pages)
    yield
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = _writer(buffer, report)
    with QPainter(writer) as painter:
        for number, page in enumerate(pages):
            progress.report(0.2 + 0.8 * number / len(pages), _STEP)
            if number:
                writer.newPage()
            yield from _paint_page(painter, page)
            _paint_footer(painter, report, translated(page_number(number + 1, len(pages))))
    return bytes(buffer.data().data())


def _writer(buffer: QBuffer, report: Report) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(0, 0, 0, 0))
    writer.setResolution(96)
    writer.setTitle(translated(printable(report.title)))
    writer.setCreator(report.footer)
    writer.setAuthor(printable(report.author))
    return writer


class _Setter:
    """Notes where each heading falls, for the list of contents."""

    def __init__(self, report: Report) -> None:
        self._headings = report.headings
        self._first_lines: dict[int, str] = {}
        self._page_numbers: dict[str, int] = {}

    def strips(self, block: Block) -> Iterable[Strip]:
        if isinstance(block, Text):
            found = list(strips.text_strips(block))
            if block.style == "heading":
                self._first_lines[id(found[1])] = block.text
            return found
        if isinstance(block, Notice):
            return strips.notice_strips(block)
        if isinstance(block, Masthead):
            return strips.masthead_strips(block)
        if isinstance(block, Verdict):
            return strips.verdict_strips(block)
        if isinstance(block, Tiles):
            return strips.tile_strips(block)
        if isinstance(block, Grid):
            return strips.grid_strips(block)
        if isinstance(block, Pictures):
            return strips.picture_strips(block)
        return [Strip(20, partial(self._paint_entry, title=one.text)) for one in self._headings]

    def find_headings(self, pages: list[Page]) -> None:
        for number, page in enumerate(pages, start=1):
            for strip in page:
                if id(strip) in self._first_lines:
                    self._page_numbers[self._first_lines[id(strip)]] = number

    def _paint_entry(self, painter: QPainter, title: str) -> None:
        write(painter, [title], TYPES["body"], y=1)
        write(painter, [str(self._page_numbers[title])], TYPES["body"], TEXT_WIDTH, 1, right=True)
        rule(painter, 20, TEXT_WIDTH)


def _with_full_ending(all_strips: list[Strip]) -> list[Page]:
    """Pages take a little more, and are set smaller, if that saves a last page of a few lines.

    Failing that, the last page takes some of the one before.
    """
    groups = list(_groups(all_strips))
    for stretch in _STRETCHES:
        pages = _paginate(groups, stretch * TEXT_HEIGHT)
        if _height(pages[-1]) > _LEAST_LAST_PAGE:
            return pages
    while len(groups) > 1 and _height(groups[-1]) <= _LEAST_LAST_PAGE:
        groups[-2:] = [groups[-2] + groups[-1]]
    return _paginate(groups, TEXT_HEIGHT)


def _paginate(groups: list[list[Strip]], room: float) -> list[Page]:
    pages: list[Page] = [[]]
    used = 0.0
    for group in groups:
        if used and used + _height(group) > room:
            pages.append([])
            used = 0.0
        for strip in group:
            if not used and strip.is_space:
                continue
            placed = [strip.header, strip] if not used and strip.header else [strip]
            pages[-1] += placed
            used += _height(placed)
    return [page for page in pages if page]


def _groups(all_strips: list[Strip]) -> Iterator[list[Strip]]:
    """Strips that stay on one page, unless together they would take most of it."""
    group: list[Strip] = []
    for strip in all_strips:
        if group and strip.height and _height([*group, strip]) > 0.7 * TEXT_HEIGHT:
            yield group
            group = []
        group.append(strip)
        if not strip.keep_with_next:
            yield group
            group = []
    yield group


def _height(page: Iterable[Strip]) -> float:
    return sum(strip.height for strip in page)


def _paint_page(painter: QPainter, page: Page) -> Steps[None]:
    shrink = min((TEXT_HEIGHT + _SPARE_AT_THE_FOOT) / _height(page), 1.0)
    painter.translate(SIDE_MARGIN, TOP_MARGIN)
    painter.scale(shrink, shrink)
    for strip in page:
        strip.paint(painter)
        painter.translate(0, strip.height)
        yield
    painter.resetTransform()


def _paint_footer(painter: QPainter, report: Report, page: str) -> None:
    kind = TYPES["caption"]
    title = wrap(report.title, kind, 0.6 * TEXT_WIDTH)
    painter.save()
    painter.translate(SIDE_MARGIN, TOP_MARGIN + TEXT_HEIGHT + 22)
    rule(painter, 0, TEXT_WIDTH)
    write(painter, [f"{title[0]}{'…' * (len(title) > 1)}  ·  {report.footer}"], kind, y=5)
    write(painter, [page], kind, TEXT_WIDTH, 5, right=True)
    painter.restore()
