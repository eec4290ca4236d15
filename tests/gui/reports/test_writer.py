import csv
import errno
import os
import re
import subprocess
import sys
from pathlib import Path

import docx
import openpyxl
import pytest
from PySide6.QtGui import QFontDatabase, QImage

from engine.cli import commands
from engine.core.errors import Cancelled, InputError
from engine.core.progress import Progress
from engine.methods import all_methods, get_method
from engine.project.file import save_project
from engine.report import blocks
from engine.report.content import build_report
from engine.report.subject import subject_of
from gui.charts import fonts
from gui.reports import strips
from gui.reports.drawing import finished
from gui.reports.writer import PDF, SHEET_PDF, WORKBOOK, ReportWriter, write_reports
from tests.engine.report import projects
from tests.gui.reports.readers import (
    needs_poppler,
    pdf_boxes,
    pdf_pages,
    sheet_cells,
    word_paragraphs,
)

pytestmark = pytest.mark.usefixtures("qapp")

# A control character becomes a space.
LEVELS = {level.replace("\x07", " ") for level in projects.LEVELS}


def write(project, folder, *kinds, saving=None):
    writer = ReportWriter(project, {kind: folder / f"report{kind}" for kind in kinds}, Progress())
    finished(writer.draw(Progress()))
    return writer.save(saving or Progress())


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.fixture(scope="module")
def awkward(qapp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    write_reports(projects.logbook(), folder)
    return folder


@needs_poppler
def test_the_pdf_has_the_users_text_as_typed(awkward):
    pages = pdf_pages(awkward / "report.pdf")
    assert pages[0].startswith(projects.NAME)
    for text in (*LEVELS, "First <b>line</b>.", "Δεύτερη γραμμή."):
        assert text in " ".join(pages[1:])


def test_the_word_document_has_the_users_text_as_typed(awkward):
    paragraphs = word_paragraphs(awkward / "report.docx")
    assert {*LEVELS, projects.NAME, "First <b>line</b>.", "Δεύτερη γραμμή."} <= set(paragraphs)


def test_the_word_document_has_real_headings_tables_and_sharp_pictures(awkward):
    document = docx.Document(awkward / "report.docx")
    report = build_report(subject_of(projects.logbook()))
    headings = [one.text for one in document.paragraphs if one.style.name == "Heading 1"]
    assert headings == [one.text for one in report.headings]
    assert ["Quantity", "Estimate", "90% interval"] in [
        [cell.text for cell in table.rows[0].cells] for table in document.tables
    ]
    assert len(document.inline_shapes) == sum(len(row.pictures) for row in report.pictures)
    for shape in document.inline_shapes:
        link = shape._inline.graphic.graphicData.pic.blipFill.blip.embed
        assert document.part.related_parts[link].image.px_width / shape.width.inches > 280


def test_the_workbook_and_the_csv_files_hold_no_formula(awkward):
    cells = sheet_cells(awkward / "report.xlsx")
    assert {*LEVELS, "=area", projects.NAME} <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f"]
    texts = {text for path in awkward.glob("*.csv") for row in csv_rows(path) for text in row}
    assert "'=1+1" in texts
    assert not [text for text in texts if text.startswith("=")]


def test_the_workbook_and_the_csv_files_have_the_numbers_in_full(awkward):
    result = projects.logbook().latest["standardize"].result
    values = [one.value for one in result.estimates]
    sheet = openpyxl.load_workbook(awkward / "report.xlsx")["Estimates"]
    assert [cell.value for cell in sheet["B"][4:]] == pytest.approx(values, rel=1e-14)
    assert [float(row[1]) for row in csv_rows(awkward / "catch-rates-estimates.csv")[1:]] == values


def test_there_is_a_csv_for_each_table_and_a_png_for_each_chart(awkward):
    result = projects.logbook().latest["standardize"].result
    for table in result.tables:
        rows = csv_rows(awkward / f"catch-rates-{table.name.replace('_', '-')}.csv")
        assert len(rows) == len(table) + 1
    pictures = [QImage(str(path)) for path in awkward.glob("*.png")]
    assert [one.width() for one in pictures] == [1920] * len(result.charts)


@needs_poppler
@pytest.mark.parametrize("name", [*(one.name for one in all_methods()), "several"])
def test_each_methods_pdf_keeps_within_its_margins_and_its_contents_are_right(name, tmp_path):
    project = projects.several() if name == "several" else projects.example(name)
    (path,) = write(project, tmp_path, PDF)
    pages, foot = pdf_pages(path), blocks.PAGE_HEIGHT - blocks.BOTTOM_MARGIN + 20
    report = build_report(subject_of(project))
    contents = len(report.front)
    assert "Contents" in pages[contents]
    for heading in report.headings:
        number = int(re.search(rf"{re.escape(heading.text)} (\d+)", pages[contents])[1])
        assert pages[number - 1].count(heading.text) == (2 if number == contents + 1 else 1)
    assert not re.search(r"\b(nan|inf)\b", " ".join(pages))
    for boxes in pdf_boxes(path):
        assert min(left for left, *_ in boxes) >= blocks.SIDE_MARGIN - 1
        assert max(right for *_, right, _ in boxes) <= blocks.PAGE_WIDTH - blocks.SIDE_MARGIN + 1
        lowest = max(bottom for _, top, _, bottom in boxes if top < foot)
        assert lowest < foot
        assert lowest > blocks.PAGE_HEIGHT / 4


@pytest.fixture
def wide_font(monkeypatch):
    """DejaVu Sans, which is all that a bare Linux has. It also joins "fi" and "ff"."""
    if "DejaVu Sans" not in QFontDatabase.families():
        pytest.skip("DejaVu Sans is missing")
    monkeypatch.setattr(fonts, "_FAMILIES", ("DejaVu Sans",))
    fonts.print_family.cache_clear()
    strips._font.cache_clear()
    yield
    fonts.print_family.cache_clear()
    strips._font.cache_clear()


@needs_poppler
def test_a_wide_font_neither_joins_letters_nor_breaks_words(wide_font, tmp_path):
    (path,) = write(projects.several(), tmp_path, PDF)
    text = " ".join(pdf_pages(path))
    assert b"DejaVuSans" in path.read_bytes()
    assert not re.search("[\ufb00-\ufb06]", text)
    assert "Indices survey_index " in text


def test_a_full_disk_leaves_the_earlier_files_and_says_why(tmp_path, monkeypatch):
    (tmp_path / "report.pdf").write_text("earlier")
    write_bytes = Path.write_bytes

    def fill_up(path, content):
        write_bytes(path, content if path.suffix == PDF else content[:10])
        if path.suffix != PDF:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(InputError, match=r"report\.xlsx.*disk is full"):
        write(projects.logbook(), tmp_path, PDF, WORKBOOK)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"report.pdf": "earlier"}


def test_cancelling_at_the_last_moment_leaves_nothing(tmp_path, monkeypatch):
    progress = Progress()
    monkeypatch.setattr(Path, "write_bytes", lambda *_: progress.cancel())
    with pytest.raises(Cancelled):
        write(projects.logbook(), tmp_path, WORKBOOK, saving=progress)
    assert not list(tmp_path.iterdir())


def test_a_command_replaces_its_documents_until_somebody_edits_them(tmp_path, capsys):
    save_project(projects.logbook(), project := tmp_path / "stock.leadline")
    out = tmp_path / "out"

    def run():
        assert commands.main(["run", str(project), "--out", str(out)], write_reports, None) == 0
        return {path.name for path in out.iterdir()}

    usual = run()
    assert run() == usual
    assert "was kept" not in capsys.readouterr().err
    document, book = docx.Document(out / "report.docx"), openpyxl.load_workbook(out / "report.xlsx")
    document.add_paragraph("My own words")
    document.save(out / "report.docx")
    book.create_sheet("Mine")
    book.save(out / "report.xlsx")
    assert run() == run() == usual | {"report (kept).docx", "report (kept).xlsx"}
    assert "My own words" in word_paragraphs(out / "report (kept).docx")
    assert "My own words" not in word_paragraphs(out / "report.docx")
    assert "Mine" in openpyxl.load_workbook(out / "report (kept).xlsx").sheetnames
    assert re.search(r"“report.docx”.*kept as “report \(kept\).docx”", capsys.readouterr().err)


def test_a_saved_project_is_reported_without_a_display(tmp_path):
    save_project(projects.example("two-step"), tmp_path / "stock.leadline")
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    main = Path(__file__).parents[3] / "main.py"
    subprocess.run(
        [sys.executable, main, "run", tmp_path / "stock.leadline", "--out", tmp_path / "a" / "b"],
        env={name: value for name, value in os.environ.items() if name not in displays},
        check=True,
    )
    kinds = {path.suffix for path in (tmp_path / "a" / "b").iterdir()}
    assert kinds == {".pdf", ".docx", ".xlsx", ".csv", ".png"}
    assert "Mohn's rho" in " ".join(word_paragraphs(tmp_path / "a" / "b" / "report.docx"))


@needs_poppler
@pytest.mark.parametrize("name", [one.name for one in all_methods() if one.is_graded])
def test_each_methods_sheet_has_two_pages_and_its_main_part_about_ten(name, tmp_path):
    places = {SHEET_PDF: tmp_path / "sheet.pdf", PDF: tmp_path / "report.pdf"}
    writer = ReportWriter(projects.example(name), places, Progress(), annex=False)
    finished(writer.draw(Progress()))
    writer.save(Progress())
    sheet, report = map(pdf_pages, places.values())
    assert len(sheet) == 2 and len(report) <= 11
    method = get_method(name)
    assert ("should be no more than" in sheet[0]) == (not name.startswith("length-"))
    assert ("Catch scenarios" in sheet[1]) == (method.guide is None)
