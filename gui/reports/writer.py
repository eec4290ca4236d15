"""Writes a project's report. Drawing needs Qt's main thread; the rest may be done in any."""

import re
from collections.abc import Collection, Mapping
from contextlib import ExitStack
from itertools import count
from pathlib import Path

from PySide6.QtCore import QSize

from engine.core.progress import Progress
from engine.files.atomic import atomic_path, make_folder
from engine.files.export import csv_bytes
from engine.files.names import file_stem
from engine.files.untouched import marked_path
from engine.project.project import Project
from engine.report.blocks import Letterhead
from engine.report.content import build_report, build_sheet
from engine.report.subject import subject_of
from engine.report.tables import all_tables
from engine.text.language import all_translated
from engine.text.message import _
from gui.charts.export import PICTURE_SIZE
from gui.charts.fonts import print_family
from gui.reports.drawing import Steps, finished, png_steps
from gui.reports.letterhead import saved_letterhead
from gui.reports.pdf import pdf_steps

PDF, WORD, WORKBOOK = ".pdf", ".docx", ".xlsx"
SHEET_PDF, SHEET_WORD = "advice.pdf", "advice.docx"
# A folder with a CSV file for each table and a PNG file for each chart.
PIECES = ""


def write_reports(project: Project, folder: Path, progress: Progress | None = None) -> list[Path]:
    """Writes the report with its annex, the advice sheet, and each table's CSV and chart's PNG."""
    progress = progress or Progress()
    print_family()
    places = {kind: folder / f"report{kind}" for kind in (PDF, WORD, WORKBOOK)}
    places |= {SHEET_PDF: folder / SHEET_PDF, SHEET_WORD: folder / SHEET_WORD, PIECES: folder}
    writer = ReportWriter(project, places, progress.part(0.0, 0.1, False), saved_letterhead())
    finished(writer.draw(progress.part(0.1, 0.85)))
    return writer.save(
        progress.part(0.85, 1.0), marked=[places[kind] for kind in (WORD, WORKBOOK, SHEET_WORD)]
    )


class ReportWriter:
    """Composes the report when it is made. Then `draw` and `save` follow, in that order.

    `places` has a path for each kind of file that is wanted. With no advice, there is no sheet.
    """

    def __init__(
        self,
        project: Project,
        places: Mapping[str, Path],
        progress: Progress,
        letterhead: Letterhead | None = None,
        annex: bool = True,
    ) -> None:
        self._places, letterhead = places, letterhead or Letterhead()
        self._subject = subject = subject_of(project, progress)
        reports = dict.fromkeys((PDF, WORD), build_report(subject, None, letterhead, annex))
        if subject.advice:
            reports |= dict.fromkeys(
                (SHEET_PDF, SHEET_WORD), build_sheet(subject, None, letterhead)
            )
        self._pdfs = {
            places[kind]: reports[kind]
            for kind in (SHEET_PDF, PDF)
            if kind in places and kind in reports
        }
        self._documents = {
            places[kind]: reports[kind]
            for kind in (SHEET_WORD, WORD)
            if kind in places and kind in reports
        }
        self._files: dict[Path, bytes] = {}
        self._figures: dict[int, bytes] = {}

    def draw(self, progress: Progress) -> Steps[None]:
        for (path, report), part in progress.part(0.0, 0.3).shared_by(list(self._pdfs.items())):
            self._files[path] = yield from pdf_steps(report, part)
        rows = [row for report in self._documents.values() for row in report.pictures]
        sizes = [(one, row) for row in rows for one in row.pictures]
        charts = [(one.chart, QSize(row.width, row.height)) for one, row in sizes]
        pngs = yield from png_steps(charts, False, progress.part(0.3, 0.6))
        self._figures = {id(one): png for (one, __), png in zip(sizes, pngs, strict=True)}
        if PIECES in self._places:
            named = [(source, one) for source, it in self._subject.results() for one in it.charts]
            charts = [(chart, PICTURE_SIZE) for __, chart in named]
            pngs = yield from png_steps(charts, True, progress.part(0.6, 1.0))
            for (source, chart), png in zip(named, pngs, strict=True):
                self._add_piece(source, chart.name, ".png", png)

    def save(self, progress: Progress, marked: Collection[Path] = ()) -> list[Path]:
        # These two writers' libraries are slow to load, and the window should not wait for them.
        from engine.report.word import word_bytes
        from engine.report.workbook import workbook_bytes

        files, places, tables = self._files, self._places, all_tables(self._subject)
        for (path, report), part in progress.part(0.0, 0.4).shared_by(
            list(self._documents.items())
        ):
            files[path] = word_bytes(report, self._figures, part)
        if WORKBOOK in places:
            part = progress.part(0.4, 0.9)
            files[places[WORKBOOK]] = workbook_bytes(self._subject.name, tables, part)
        for source, table in tables if PIECES in places else ():
            progress.report(0.9, _("Writing the tables"))
            shown = all_translated(table).columns
            columns = [column.for_spreadsheet() for column in shown]
            content = csv_bytes(columns, [column.heading for column in shown])
            self._add_piece(source, table.name, ".csv", content)
        save_all(files, marked, progress)
        return list(files)

    def _add_piece(self, source: str, name: str, suffix: str, content: bytes) -> None:
        stem = "-".join(re.findall(r"[^\W_]+", f"{file_stem(source)} {file_stem(name)}".lower()))
        # A file's name may have 255 bytes, and a letter may take four.
        stem = stem.encode()[:150].decode(errors="ignore")
        paths = (self._places[PIECES] / f"{stem}{f'-{n}' * (n > 1)}{suffix}" for n in count(1))
        self._files[next(path for path in paths if path not in self._files)] = content


def save_all(files: Mapping[Path, bytes], marked: Collection[Path], progress: Progress) -> None:
    """No file takes its place until all have been written in full."""
    with ExitStack() as stack:
        for folder in dict.fromkeys(path.parent for path in files):
            make_folder(folder)
        # The last to be written is the first to take its place. The documents go first, since
        # they are the likeliest to be open in another program, and so to stop the rest.
        for path in sorted(files, key=lambda path: path.suffix in (PDF, WORD, WORKBOOK)):
            place = marked_path(path) if path in marked else atomic_path(path)
            stack.enter_context(place).write_bytes(files[path])
            progress.report(1.0, _("Saving the files"))
