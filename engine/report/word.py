"""Writes a report as a Word document whose headings, captions and tables can be edited as such."""

import io
import re
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.enum.section import WD_HEADER_FOOTER
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.parts.hdrftr import FooterPart
from docx.shared import Emu

from engine.core.progress import Progress
from engine.core.result import LEVEL_LABELS
from engine.files.printable import printable
from engine.report import blocks
from engine.report.blocks import (
    CELL_PADDING,
    GUTTER,
    NOTICES,
    TEXT_WIDTH,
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
from engine.report.word_styles import STYLE_IDS, add_styles, twips
from engine.text.language import tr, translated
from engine.text.message import _

# The PNG of a chart, by the `id` of its Picture.
Images = Mapping[int, bytes]

_EMU_PER_PIXEL = 9525
_GAP = (
    '<w:tcBorders><w:top w:val="nil"/><w:bottom w:val="nil"/></w:tcBorders>'
    '<w:shd w:val="clear" w:color="auto" w:fill="FFFFFF"/>'
)


def word_bytes(report: Report, images: Images, progress: Progress) -> bytes:
    writer = _Writer(report, images)
    for page in report.front:
        for number, block in enumerate(page):
            writer.add(block, new_page=number == 0 and page is not report.front[0])
    for number, block in enumerate(report.body):
        progress.report(number / len(report.body), _("Writing the Word document"))
        writer.add(block, new_page=number == 0 and bool(report.front))
    stream = io.BytesIO()
    writer.document.save(stream)
    return stream.getvalue()


class _Writer:
    """Blocks are written as XML, since python-docx takes seconds over a table of many cells."""

    def __init__(self, report: Report, images: Images) -> None:
        self._report, self._images = report, images
        self._anchors = {id(one): f"_Toc{n + 1:06}" for n, one in enumerate(report.headings)}
        self._drawings = 0
        self.document: Any = docx.Document()
        add_styles(self.document)
        self._set_page()
        facts = self.document.core_properties
        facts.title = printable(report.title)[:255]
        facts.author, facts.comments = printable(report.author)[:255], report.footer
        facts.created = facts.modified = datetime.now(UTC)

    def _set_page(self) -> None:
        section = self.document.sections[0]
        section.page_width, section.page_height = _emu(blocks.PAGE_WIDTH), _emu(blocks.PAGE_HEIGHT)
        section.left_margin = section.right_margin = _emu(blocks.SIDE_MARGIN)
        section.top_margin = _emu(blocks.TOP_MARGIN)
        section.bottom_margin = _emu(blocks.BOTTOM_MARGIN)
        section.footer_distance = _emu(blocks.BOTTOM_MARGIN / 2)
        words = _run(f"{self._report.title[:70]}  ·  {self._report.footer}\t")
        numbers = re.split("(PAGE|NUMPAGES)", translated(page_number("PAGE", "NUMPAGES")))
        fields = (_field(part) if at % 2 else _run(part) for at, part in enumerate(numbers))
        line = _paragraph(words + "".join(fields), "Footer")
        # python-docx finds its own blank footer by a path that a frozen program does not have.
        footer = FooterPart(
            PackURI("/word/footer1.xml"),
            CONTENT_TYPE.WML_FOOTER,
            parse_xml(f"<w:ftr {nsdecls('w')}>{line}</w:ftr>"),
            self.document.part.package,
        )
        link = self.document.part.relate_to(footer, RELATIONSHIP_TYPE.FOOTER)
        self.document.element.body.sectPr.add_footerReference(WD_HEADER_FOOTER.PRIMARY, link)

    def add(self, block: Block, new_page: bool = False) -> None:
        if isinstance(block, Text):
            xml = self._text(block, new_page)
        elif isinstance(block, Notice):
            colour, _tint = NOTICES[block.level]
            lead = _run(block.lead, f'<w:b/><w:color w:val="{colour}"/>')
            xml = _paragraph(lead + _run(block.text), f"Notice{LEVEL_LABELS[block.level]}")
        elif isinstance(block, Masthead):
            xml = self._masthead(block)
        elif isinstance(block, Verdict):
            xml = _verdict(block)
        elif isinstance(block, Tiles):
            xml = _tiles(block)
        elif isinstance(block, Grid):
            xml = _grid(block)
        elif isinstance(block, Pictures):
            xml = self._pictures(block)
        else:
            xml = self._contents()
        end = self.document.element.body.sectPr
        for element in list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>")):
            end.addprevious(element)

    def _text(self, block: Text, new_page: bool) -> str:
        content = _run(block.text)
        if anchor := self._anchors.get(id(block)):
            mark = f'w:id="{int(anchor[4:])}"'
            start = f'<w:bookmarkStart {mark} w:name="{anchor}"/>'
            content = f"{start}{content}<w:bookmarkEnd {mark}/>"
        return _paragraph(content, STYLE_IDS[block.style], "<w:pageBreakBefore/>" * new_page)

    def _contents(self) -> str:
        """A real table of contents. It has no page numbers, which only Word could work out."""
        lines = [
            f'<w:hyperlink w:anchor="{self._anchors[id(one)]}">{_run(one.text)}</w:hyperlink>'
            for one in self._report.headings
        ]
        code = '<w:r><w:instrText>TOC \\o "1-1" \\h \\n</w:instrText></w:r>'
        lines[0] = _field_mark("begin") + code + _field_mark("separate") + lines[0]
        lines[-1] += _field_mark("end")
        return "".join(_paragraph(line, "TOC1") for line in lines)

    def _drawing(self, png: bytes, width: float, height: float, description: str) -> str:
        inline = self.document.part.new_pic_inline(io.BytesIO(png), _emu(width), _emu(height))
        for side in "TBLR":
            # LibreOffice's own margin would push the picture out of its cell.
            inline.set(f"dist{side}", "0")
        self._drawings += 1
        inline.docPr.set("id", str(1000 + self._drawings))
        inline.docPr.set("descr", printable(description))
        return _paragraph(f"<w:r><w:drawing>{inline.xml}</w:drawing></w:r>", "Picture")

    def _masthead(self, block: Masthead) -> str:
        logo, widths = block.logo, (block.text_width + GUTTER, block.logo.width)
        cells = (
            "".join(self._text(one, False) for one in block.lines),
            self._drawing(logo.png, logo.width, logo.height, tr("Logo")),
        )
        return _table("Layout", widths, [_row(map(_cell, cells, widths))])

    def _pictures(self, block: Pictures) -> str:
        titles, drawings = [], []
        for picture in block.pictures:
            drawing = self._drawing(
                self._images[id(picture)], block.width, block.height, picture.title
            )
            caption = _paragraph(_run(picture.caption), STYLE_IDS["caption"])
            titles.append(_paragraph(_run(picture.title), STYLE_IDS["label"]))
            drawings.append(drawing + caption * bool(picture.caption))
        widths = [block.width + GUTTER] * (len(titles) - 1) + [block.width]
        gutter = f'<w:tcMar><w:right w:w="{twips(GUTTER)}" w:type="dxa"/></w:tcMar>'
        margins = [gutter] * (len(titles) - 1) + [""]
        rows = [_row(map(_cell, cells, widths, margins)) for cells in (titles, drawings)]
        return _table("Layout", widths, rows)


def _verdict(block: Verdict) -> str:
    widths = (TEXT_WIDTH - block.figure_width, block.figure_width)
    cells = (
        _paragraph(_run(block.sentence), STYLE_IDS["lead"]),
        _paragraph(_run(block.label), STYLE_IDS["cell"])
        + _paragraph(_run(block.figure), STYLE_IDS["catch"]),
    )
    return _table(
        "Headlines", widths, [_row(map(_cell, cells, widths, ['<w:vAlign w:val="center"/>'] * 2))]
    )


def _tiles(block: Tiles) -> str:
    width = TEXT_WIDTH / len(block.tiles)
    cell, figure = STYLE_IDS["cell"], STYLE_IDS["figure"]
    cells = [
        _paragraph(_run(tile.label), cell)
        + _paragraph(_run(tile.value), figure)
        + _paragraph(_run(tile.detail), cell)
        for tile in block.tiles
    ]
    return _table("Headlines", [width] * len(cells), [_row(_cell(one, width) for one in cells)])


def _grid(block: Grid) -> str:
    styles = ["TableNumber" if numeric else STYLE_IDS["cell"] for numeric in block.numeric]
    properties = [_column_properties(block, place) for place in range(len(styles))]
    rows = []
    for number, texts in enumerate((block.headings, *block.rows)):
        keep = "<w:keepNext/>" * block.keeps_with_next(number)
        cells = (
            _cell(_paragraph(_run(text), style, keep), width, own)
            for text, style, width, own in zip(texts, styles, block.widths, properties, strict=True)
        )
        rows.append(_row(cells, "<w:tblHeader/>" * (number == 0)))
    title = _paragraph(_run(block.title), STYLE_IDS["label"]) if block.title else ""
    return title + _table("ReportTable", block.widths, rows, block.caption)


def _column_properties(block: Grid, place: int) -> str:
    if place in block.gaps:
        return _GAP
    margin = f'<w:tcMar><w:left w:w="{twips(block.left_padding(place))}" w:type="dxa"/></w:tcMar>'
    return margin if block.left_padding(place) > CELL_PADDING else ""


def _table(style: str, widths: Iterable[float], rows: list[str], caption: str = "") -> str:
    """Without a paragraph after it, however thin, Word would join it to the next table."""
    sizes = [twips(width) for width in widths]
    columns = "".join(f'<w:gridCol w:w="{size}"/>' for size in sizes)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(sizes)}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/><w:tblLook w:val="0420" w:firstRow="1" w:noVBand="1"/>'
        f"</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
        + _paragraph(_run(caption), STYLE_IDS["caption"] if caption else "AfterTable")
    )


def _row(cells: Iterable[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _cell(content: str, width: float, properties: str = "") -> str:
    size = f'<w:tcW w:w="{twips(width)}" w:type="dxa"/>'
    return f"<w:tc><w:tcPr>{size}{properties}</w:tcPr>{content}</w:tc>"


def _paragraph(content: str, style: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def _run(text: str, properties: str = "") -> str:
    start = '<w:t xml:space="preserve">'
    words = escape(printable(text))
    words = words.replace("\n", f"</w:t><w:br/>{start}").replace("\t", f"</w:t><w:tab/>{start}")
    return f"<w:r>{f'<w:rPr>{properties}</w:rPr>' * bool(properties)}{start}{words}</w:t></w:r>"


def _field(code: str) -> str:
    instruction = f"<w:r><w:instrText>{code}</w:instrText></w:r>"
    return _field_mark("begin") + instruction + _field_mark("separate") + _field_mark("end")


def _field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def _emu(pixels: float) -> Emu:
    return Emu(round(pixels * _EMU_PER_PIXEL))
