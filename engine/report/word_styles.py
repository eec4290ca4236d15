"""The Word document's styles, so that a change to one restyles the whole report."""

from collections.abc import Iterator
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from engine.core.result import LEVEL_LABELS
from engine.report.blocks import (
    ACCENT,
    CELL_PADDING,
    KEPT_WITH_NEXT,
    NOTICES,
    RULE,
    TEXT_WIDTH,
    TINT,
    TYPES,
    Style,
    Type,
)
from engine.text.language import current_language

# Word knows its own styles by these names, in every language.
_NAMES: dict[Style, str] = {
    "title": "Title",
    "subtitle": "Subtitle",
    "heading": "heading 1",
    "subheading": "heading 2",
    "label": "caption",
    "lead": "Lead",
    "body": "Body Text",
    "introduction": "Introduction",
    "reference": "Bibliography",
    "caption": "Explanation",
    "cell": "Table Text",
    "figure": "Headline Figure",
    "catch": "Advised Catch",
}
_OUTLINE_LEVELS = {"heading": 0, "subheading": 1}


def _style_id(name: str) -> str:
    return "TOC1" if name == "toc 1" else name.title().replace(" ", "")


STYLE_IDS = {style: _style_id(name) for style, name in _NAMES.items()}


def twips(pixels: float) -> int:
    return round(15 * pixels)


def add_styles(document: Any) -> None:
    styles = document.styles.element
    ours = list(parse_xml(f"<w:styles {nsdecls('w')}>{''.join(_styles())}</w:styles>"))
    taken = {style.get(qn("w:styleId")) for style in ours}
    for style in styles.findall(qn("w:style")):
        if style.get(qn("w:styleId")) in taken:
            styles.remove(style)
    styles.extend(ours)
    # So that Word checks the spelling of the right language.
    for mark in styles.iter(qn("w:lang")):
        mark.set(qn("w:val"), current_language().code)
    document.styles["Normal"].font.name = "Arial"
    # The template asks for Word 2010's layout, which Word announces as “Compatibility Mode”.
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")


def _styles() -> Iterator[str]:
    for style, name in _NAMES.items():
        level = _OUTLINE_LEVELS.get(style)
        outline = "" if level is None else f'<w:outlineLvl w:val="{level}"/>'
        yield _paragraph(name, TYPES[style], "<w:keepNext/>" * (style in KEPT_WITH_NEXT), outline)
    for notice, (colour, tint) in NOTICES.items():
        sides = [_border(side, tint, 4, 2) for side in ("top", "bottom", "right")]
        sides.insert(1, _border("left", colour, 18, 6))
        box = f"<w:pBdr>{''.join(sides)}{_border('between', 'FFFFFF', 18, 2)}</w:pBdr>"
        indent = f'<w:ind w:left="{twips(11)}" w:right="{twips(3)}"/>'
        yield _paragraph(
            f"Notice {LEVEL_LABELS[notice]}",
            TYPES["notice"],
            f"<w:keepLines/>{box}{_shade(tint)}",
            indent,
        )
    yield _paragraph("Table Number", TYPES["cell"], last='<w:jc w:val="right"/>')
    yield _paragraph("toc 1", Type(13, 18, after=1))
    yield _paragraph("After Table", Type(2, 5))
    yield _paragraph("Picture", Type(2, 2))
    tab = f'<w:tabs><w:tab w:val="right" w:pos="{twips(TEXT_WIDTH)}"/></w:tabs>'
    yield _paragraph("footer", TYPES["caption"], tab)
    yield _table("Layout", 0)
    gaps = f"<w:tblBorders>{_border('insideV', 'FFFFFF', 36)}</w:tblBorders>"
    yield _table("Headlines", 10, gaps, f"<w:tcPr>{_shade(TINT)}</w:tcPr>", above=4)
    lines = "".join(_border(side, RULE, 4) for side in ("bottom", "insideH"))
    under = f"<w:tcBorders>{_border('bottom', ACCENT, 6)}</w:tcBorders>"
    heading = (
        '<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr>'
        f'<w:tcPr>{under}{_shade(TINT)}<w:vAlign w:val="bottom"/></w:tcPr></w:tblStylePr>'
    )
    yield _table("Report Table", CELL_PADDING, f"<w:tblBorders>{lines}</w:tblBorders>", heading)


def _paragraph(name: str, kind: Type, first: str = "", last: str = "") -> str:
    """Word wants a paragraph's properties in order: `first` precede its spacing."""
    return (
        f'<w:style w:type="paragraph" w:styleId="{_style_id(name)}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>{first}'
        f'<w:spacing w:before="{twips(kind.before)}" w:after="{twips(kind.after)}" '
        f'w:line="{twips(kind.line)}" w:lineRule="atLeast"/>{last}</w:pPr>'
        f'<w:rPr>{"<w:b/>" * kind.bold}<w:color w:val="{kind.colour}"/>'
        f'<w:sz w:val="{round(1.5 * kind.size)}"/></w:rPr></w:style>'
    )


def _table(name: str, padding: float, borders: str = "", cells: str = "", above: float = 0) -> str:
    sides = {"top": above, "left": padding, "bottom": above, "right": padding}
    margins = "".join(f'<w:{side} w:w="{twips(by)}" w:type="dxa"/>' for side, by in sides.items())
    return (
        f'<w:style w:type="table" w:styleId="{_style_id(name)}"><w:name w:val="{name}"/>'
        f"<w:tblPr>{borders}<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>{cells}</w:style>"
    )


def _border(side: str, colour: str, eighths: int, space: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{space}" w:color="{colour}"/>'


def _shade(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'
