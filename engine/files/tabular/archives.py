"""Looks through a workbook before it is loaded.

calamine unpacks without limit, makes room for every cell up to the farthest, and gives a cell with
an error as empty. So sizes and extents are checked here, and the errors collected.
"""

import html
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from engine.errors import InputError
from engine.files.tabular import limits
from engine.progress import Progress

# By row, the column and the text of each cell with an error.
Errors = dict[int, list[tuple[int, str]]]

_CHUNK = 2**20
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})\d+"[^>/]*>')
_FILLED_CELL = re.compile(rb' r="[A-Z]{1,3}(\d+)"[^>/]*>')
_ERROR_CELL = re.compile(
    rb' r="([A-Z]{1,3})(\d+)"[^>/]* t="e"[^>/]*>(?:<f[^>]*/>|<f[^<]*</f>)?<v>([^<]{1,20})<'
)
_UNCOMPUTED_CELL = re.compile(
    rb' r="([A-Z]{1,3})(\d+)"(?![^>]* t="str")[^>/]*>'
    rb"<f>([^<]{1,40})[^<]*</f>(?:<v ?/>|<v></v>)?</c>"
)
_ODS_ERROR = re.compile(rb'value-type="error"><text:p>(?!#N/A)')
# The BIFF records FORMULA and BOOLERR, with the code of any error but #N/A.
_XLS_ERROR = re.compile(
    rb"\x06\x00.{8}\x02\x00[\x00\x07\x0f\x17\x1d\x24]\x00\x00\x00\xff\xff"
    rb"|\x05\x02\x08\x00.{6}[\x00\x07\x0f\x17\x1d\x24]\x01",
    re.DOTALL,
)


@dataclass(frozen=True)
class Survey:
    """The errors by sheet. In xls and ods files, only that there are some is found."""

    errors: dict[str, Errors] = field(default_factory=dict)
    has_unplaced_errors: bool = False
    is_ods: bool = False


def survey_xls(path: Path) -> Survey:
    return Survey(has_unplaced_errors=bool(_XLS_ERROR.search(path.read_bytes())))


def survey_archive(path: Path, progress: Progress) -> Survey:
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
            size = sum(member.file_size for member in members)
            limits.check_bytes(path.name, size, "unpacks to")
            if "content.xml" in archive.namelist():
                chunks = _chunks(archive, archive.getinfo("content.xml"), progress)
                return Survey({}, any(map(_ODS_ERROR.search, chunks)), is_ods=True)
            errors, done = {}, 0
            for member in members:
                part = progress.part(
                    done / max(size, 1), (done := done + member.file_size) / max(size, 1)
                )
                errors[member.filename] = _scan(path.name, _chunks(archive, member, part))
            return Survey({name: errors.get(file, {}) for name, file in _sheet_files(archive)})
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
        raise InputError(
            f"{path.name} is damaged, cut short or protected by a password. Save it again from "
            "the spreadsheet."
        ) from error


def _chunks(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, progress: Progress
) -> Iterator[bytes]:
    """Whole rows at a time. zipfile stops at the declared size, and then fails on the checksum."""
    rest, done = b"", 0
    with archive.open(member) as file:
        while chunk := file.read(_CHUNK):
            done += len(chunk)
            progress.report(done / member.file_size, "Checking the workbook")
            text = rest + chunk
            end = text.rfind(b"row>") + 4 if b"row>" in text else len(text)
            rest = text[end:]
            yield text[:end]
    yield rest


def _scan(label: str, chunks: Iterator[bytes]) -> Errors:
    errors: Errors = {}
    width, last_rows = 1, b""
    for chunk in chunks:
        if b"v>" not in chunk and b"is>" not in chunk:
            continue
        last_rows = chunk
        width = max([width, *(_column(letters) + 1 for letters in set(_FAR_CELL.findall(chunk)))])
        for mark, pattern, prefix in ((b't="e"', _ERROR_CELL, ""), (b"<f>", _UNCOMPUTED_CELL, "=")):
            for letters, row, text in pattern.findall(chunk) if mark in chunk else ():
                shown = prefix + html.unescape(text.decode(errors="replace"))
                errors.setdefault(int(row) - 1, []).append((_column(letters), shown))
    height = max(map(int, _FILLED_CELL.findall(last_rows)), default=0)
    limits.check_shape(f"A sheet of {label}", height, width)
    return errors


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
