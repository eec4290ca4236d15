"""Looks through a workbook before it is loaded.

calamine unpacks without limit, makes room for every cell up to the farthest, gives a cell with an
error as empty, and trusts a formula's stored value. So sizes and extents are checked here, stray
cells are cut out, and errors, formulas and hidden rows are collected.
"""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.files.tabular import limits
from engine.files.tabular.grid import Merged
from engine.files.tabular.strays import cell_name, find_strays
from engine.text.message import _

_CHUNK = 2**20
# A sheet is searched for stray cells if it spans this many times the cells that it fills.
_SPARSE = 20
_LARGEST_ODS_SEARCHED = 2**25
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})\d+"[^>/]*>')
_FILLED_CELL = re.compile(rb' r="[A-Z]{1,3}(\d+)"[^>/]*>')
_WHOLE_CELL = re.compile(rb'<((?:\w+:)?c)(?: [^>]*?)? r="([A-Z]{1,3})(\d+)"[^>/]*>.*?</\1>', re.S)
_ERROR_CELL = re.compile(
    rb' r="([A-Z]{1,3})(\d+)"[^>/]* t="e"[^>/]*>(?:<f[^>]*/>|<f[^<]*</f>)?<v>([^<]{1,20})<'
)
_FORMULA_CELL = re.compile(
    rb' r="([A-Z]{1,3})(\d+)"([^>/]*)><f(?: [^>]*/>|(?: [^>]*)?>([^<]{0,40})[^<]*</f>)'
    rb"(?:<v ?/>|<v>([^<]*)</v>)?</c>"
)
_HIDDEN_ROW = re.compile(rb'<row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(
    rb'<col (?=[^>]*hidden="(?:1|true)")(?=[^>]*min="(\d+)")(?=[^>]*max="(\d+)")'
)
_CALCULATES_ON_OPENING = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_ODS_ERROR = re.compile(rb'value-type="error"><text:p>(?!#N/A)')
_ODS_PART = re.compile(
    rb"<table:(table|table-row) ([^>]*)>|<table:(table-row)()>"
    rb"|<table:((?:covered-)?table-cell)([^>]*?)(?:/>|>.*?</table:\5>)",
    re.S,
)
# The BIFF records FORMULA and BOOLERR, with the code of any error but #N/A.
_XLS_ERROR = re.compile(
    rb"\x06\x00.{8}\x02\x00[\x00\x07\x0f\x17\x1d\x24]\x00\x00\x00\xff\xff"
    rb"|\x05\x02\x08\x00.{6}[\x00\x07\x0f\x17\x1d\x24]\x01",
    re.DOTALL,
)
# The BIFF record ROW, with the flag for a height of nothing.
_XLS_HIDDEN_ROW = re.compile(
    rb"\x08\x02\x10\x00.{12}[\x20-\x3f\x60-\x7f\xa0-\xbf\xe0-\xff]\x01", re.S
)


@dataclass
class SheetSurvey:
    """`texts` has, by row, the column and the text of each cell that calamine would misread.

    `zero_formulas` all have 0 stored, and may never have been calculated. Rows count from 0.
    """

    texts: dict[int, list[tuple[int, str]]] = field(default_factory=dict)
    uncalculated: list[str] = field(default_factory=list)
    zero_formulas: list[str] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[Merged] = field(default_factory=list)
    strays: list[str] = field(default_factory=list)
    height: int = 0
    width: int = 0


@dataclass(frozen=True)
class Survey:
    """`mended` has the parts of the archive from which stray cells were cut.

    In xls and ods, only that there are errors somewhere is found, and in xls hidden rows too.
    """

    sheets: Mapping[str, SheetSurvey] = field(default_factory=dict)
    mended: Mapping[str, bytes] = field(default_factory=dict)
    has_unplaced_errors: bool = False
    has_unplaced_hidden_rows: bool = False
    is_ods: bool = False


def survey_xls(path: Path) -> Survey:
    content = path.read_bytes()
    return Survey({}, {}, bool(_XLS_ERROR.search(content)), bool(_XLS_HIDDEN_ROW.search(content)))


def survey_archive(path: Path, progress: Progress) -> Survey:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            limits.check_bytes(path.name, size)
            survey = _survey_ods if "content.xml" in archive.namelist() else _survey_xlsx
            return survey(archive, progress)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
        raise InputError(
            _(
                "{path} is damaged, cut short or protected by a password. Save it again from the "
                "spreadsheet.",
                path=path.name,
            )
        ) from error


def mended_copy(path: Path, mended: Mapping[str, bytes]) -> io.BytesIO:
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(copy, "w") as new:
        for name in dict.fromkeys(archive.namelist()):
            new.writestr(name, mended.get(name) or archive.read(name))
    copy.seek(0)
    return copy


def _survey_xlsx(archive: zipfile.ZipFile, progress: Progress) -> Survey:
    members = archive.infolist()
    size, done = max(sum(member.file_size for member in members), 1), 0
    names = {file: name for name, file in _sheet_files(archive)}
    is_stale = bool(names and _CALCULATES_ON_OPENING.search(archive.read("xl/workbook.xml")))
    sheets, mended = {}, {}
    # Every part is unpacked once, so that one whose declared size is false fails here.
    for member in members:
        part = progress.part(done / size, (done := done + member.file_size) / size)
        sheet, filled = _scan(_chunks(archive, member, part), is_stale)
        if member.filename in names:
            sheets[names[member.filename]] = sheet
            if sheet.height * sheet.width > _SPARSE * filled:
                mended[member.filename] = _mended_sheet(archive.read(member), sheet)
    return Survey(sheets, {file: content for file, content in mended.items() if content})


def _chunks(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, progress: Progress
) -> Iterator[bytes]:
    """Whole rows at a time. zipfile stops at the declared size, and then fails on the checksum."""
    rest, done = b"", 0
    with archive.open(member) as file:
        while chunk := file.read(_CHUNK):
            done += len(chunk)
            progress.report(done / member.file_size, _("Checking the workbook"))
            text = rest + chunk
            end = text.rfind(b"row>") + 4 if b"row>" in text else len(text)
            rest = text[end:]
            yield text[:end]
    yield rest


def _scan(chunks: Iterator[bytes], is_stale: bool) -> tuple[SheetSurvey, int]:
    """Also counts the filled cells. A program that cannot calculate marks its workbook stale."""
    sheet, last_rows, filled, has_results = SheetSurvey(width=1), b"", 0, False
    for chunk in chunks:
        if b"hidden=" in chunk:
            sheet.hidden_rows += [int(row) - 1 for row in _HIDDEN_ROW.findall(chunk)]
            spans = _HIDDEN_COLUMNS.findall(chunk)
            sheet.hidden_columns += [range(int(first) - 1, int(last)) for first, last in spans]
        if not (count := chunk.count(b"v>") + chunk.count(b"is>") + chunk.count(b"f>")):
            continue
        last_rows, filled = chunk, filled + count // 2
        far = (_column(letters) + 1 for letters in set(_FAR_CELL.findall(chunk)))
        sheet.width = max([sheet.width, *far])
        for letters, row, text in _ERROR_CELL.findall(chunk) if b't="e"' in chunk else ():
            _show_as(sheet, letters, row, text)
        for letters, row, kind, text, value in (
            _FORMULA_CELL.findall(chunk) if b"<f" in chunk else ()
        ):
            name = (letters + row).decode()
            if (not value and b'"str"' not in kind) or (value == b"0" and is_stale):
                _show_as(sheet, letters, row, b"=" + (text or b"formula"))
                sheet.uncalculated.append(name)
            elif value == b"0":
                sheet.zero_formulas.append(name)
            else:
                has_results = True
    sheet.zero_formulas = [] if has_results else sheet.zero_formulas
    sheet.height = max(map(int, _FILLED_CELL.findall(last_rows)), default=0)
    return sheet, filled


def _show_as(sheet: SheetSurvey, letters: bytes, row: bytes, text: bytes) -> None:
    shown = html.unescape(text.decode(errors="replace"))
    sheet.texts.setdefault(int(row) - 1, []).append((_column(letters), shown))


def _mended_sheet(xml: bytes, sheet: SheetSurvey) -> bytes:
    """Without its stray cells, or nothing if it has none."""
    cells = [(int(one[3]) - 1, _column(one[2]), *one.span()) for one in _WHOLE_CELL.finditer(xml)]
    return _cut(xml, _strays_of(cells, sheet), b"") if cells else b""


def _strays_of(cells: list[tuple[int, int, int, int]], sheet: SheetSurvey) -> list[list[int]]:
    """Each cell has its row, its column, and where it starts and ends in the text."""
    places = np.array(cells)
    is_stray = find_strays(places[:, 0], places[:, 1])
    sheet.strays = [cell_name(row, column) for row, column in places[is_stray, :2].tolist()]
    sheet.height, sheet.width = (places[~is_stray, :2].max(axis=0) + 1).tolist()
    return places[is_stray, 2:].tolist()


def _cut(xml: bytes, spans: list[list[int]], filler: bytes) -> bytes:
    ends = [0, *(end for span in spans for end in span), len(xml)]
    kept = (xml[start:stop] for start, stop in zip(ends[::2], ends[1::2], strict=True))
    return filler.join(kept) if spans else b""


def _survey_ods(archive: zipfile.ZipFile, progress: Progress) -> Survey:
    member = archive.getinfo("content.xml")
    has_errors = any(map(_ODS_ERROR.search, _chunks(archive, member, progress)))
    if member.file_size > _LARGEST_ODS_SEARCHED:
        return Survey(has_unplaced_errors=has_errors, is_ods=True)
    xml, sheets, spans = archive.read(member), {}, []
    for name, sheet, cells in _ods_sheets(xml, progress):
        sheets[name] = sheet
        spans += _strays_of(cells, sheet) if cells else []
    mended = {member.filename: _cut(xml, spans, b"<table:table-cell/>")} if spans else {}
    return Survey(sheets, mended, has_errors, is_ods=True)


def _ods_sheets(
    xml: bytes, progress: Progress
) -> list[tuple[str, SheetSurvey, list[tuple[int, int, int, int]]]]:
    """Cells have no addresses there, and are placed by counting."""
    found: list[tuple[str, SheetSurvey, list[tuple[int, int, int, int]]]] = []
    row = next_row = column = 0
    for part in _ODS_PART.finditer(xml):
        kind, given = part[1] or part[3] or part[5], part[2] or part[6] or b""
        if kind == b"table":
            name = re.search(rb'table:name="([^"]*)"', given)
            found.append((html.unescape(name[1].decode()) if name else "", SheetSurvey(), []))
            next_row = 0
        elif kind == b"table-row" and found:
            progress.check()
            row, next_row, column = next_row, next_row + _count(given, b"rows-repeated"), 0
            found[-1][1].hidden_rows += [row] * (b"table:visibility=" in given)
        elif found:
            width = _count(given, b"columns-repeated")
            if b"value-type" in given:
                found[-1][2].append((row, column, *part.span()))
            if b"-spanned" in given:
                down, across = _count(given, b"rows-spanned"), _count(given, b"columns-spanned")
                found[-1][1].merged.append((range(row, row + down), range(column, column + across)))
            column += width
    return found


def _count(attributes: bytes, name: bytes) -> int:
    found = re.search(name + rb'="(\d{1,9})"', attributes) if name in attributes else None
    return int(found[1]) if found else 1


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _sheet_files(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and its file in an xlsx archive."""
    files = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    if not set(files) <= set(archive.namelist()):
        return
    book, links = (archive.read(name).decode() for name in files)
    targets = {link.get("Id"): link.get("Target", "") for link in _tags(links, "Relationship")}
    for sheet in _tags(book, "sheet"):
        target = targets.get(sheet.get("id"), "")
        yield sheet.get("name", ""), target[1:] if target.startswith("/") else f"xl/{target}"


def _tags(xml: str, name: str) -> Iterator[dict[str, str]]:
    for tag in re.findall(rf"<(?:\w+:)?{name} ([^>]*)>", xml):
        yield {key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', tag)}
