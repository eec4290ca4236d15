"""Writes a project's reports. Drawing needs Qt's main thread; the rest may be done in any."""

import re
from collections.abc import Callable, Container, Mapping
from contextlib import ExitStack
from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtCore import QSize

from engine.advice.report.blocks import Report
from engine.advice.report.content import build_report
from engine.advice.report.subject import Subject, subject_of
from engine.advice.report.tables import all_tables
from engine.errors import InputError
from engine.files.atomic import atomic_path
from engine.files.export import write_csv
from engine.progress import Progress
from engine.project import Project
from engine.result import ResultTable
from engine.table import Column
from engine.wording import file_stem
from gui.charts.export import chart_png
from gui.charts.fonts import print_family
from gui.reports.pdf import pdf_bytes

# A file's bytes, or a function that writes it at the path given.
Content = bytes | Callable[[Path], None]

PDF, WORD, WORKBOOK = ".pdf", ".docx", ".xlsx"


def write_reports(project: Project, folder: Path, progress: Progress | None = None) -> list[Path]:
    """Writes report.pdf, .docx and .xlsx, a CSV for each table and a PNG for each chart."""
    progress = progress or Progress()
    print_family()
    subject = subject_of(project, progress.part(0.0, 0.1, partials=False))
    report = build_report(subject)
    _make_folder(folder)
    images = report_images(report, progress.part(0.1, 0.3))
    files: dict[Path, Content] = {
        folder / f"report{PDF}": pdf_bytes(report, progress.part(0.3, 0.5)),
        folder / f"report{WORD}": word_document(report, images, progress.part(0.5, 0.6)),
        folder / f"report{WORKBOOK}": workbook(subject, progress.part(0.6, 0.7)),
    }
    for source, table in all_tables(subject):
        files[_unused(files, folder, source, table.name, ".csv")] = partial(_write_table, table)
    charts = [(source, chart) for source, result in subject.results() for chart in result.charts]
    for number, (source, chart) in enumerate(charts):
        progress.report(0.7 + 0.3 * number / len(charts), "Drawing the charts")
        files[_unused(files, folder, source, chart.name, ".png")] = chart_png(chart)
    return save_all(files)


def report_images(report: Report, progress: Progress) -> dict[int, bytes]:
    images, rows = {}, report.pictures
    for number, row in enumerate(rows):
        for picture in row.pictures:
            progress.report(number / len(rows), "Drawing the charts")
            size = QSize(row.width, row.height)
            images[id(picture)] = chart_png(picture.chart, size, with_title=False)
    return images


def word_document(report: Report, images: Mapping[int, bytes], progress: Progress) -> bytes:
    # These two writers' libraries are slow to load, and the window should not wait for them.
    from engine.files.word import word_bytes

    return word_bytes(report, images, progress)


def workbook(subject: Subject, progress: Progress) -> bytes:
    from engine.files.workbook import workbook_bytes

    return workbook_bytes(subject.name, all_tables(subject), progress)


def save_all(files: Mapping[Path, Content]) -> list[Path]:
    """No file takes its place until all have been written in full."""
    with ExitStack() as stack:
        for path, content in files.items():
            _make_folder(path.parent)
            temporary = stack.enter_context(atomic_path(path))
            if isinstance(content, bytes):
                temporary.write_bytes(content)
            else:
                content(temporary)
    return list(files)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        exists = isinstance(error, FileExistsError)
        cause = "A file has that name" if exists else getattr(error, "strerror", None) or error
        raise InputError(
            f"The folder {folder} could not be made. {cause}. Choose another folder."
        ) from error


def _write_table(table: ResultTable, path: Path) -> None:
    columns = [
        Column.of(column.cells.name, column.display) if column.display else column.cells
        for column in table.columns
    ]
    write_csv(path, columns, [column.heading for column in table.columns])


def _unused(taken: Container[Path], folder: Path, source: str, name: str, suffix: str) -> Path:
    stem = "-".join(re.findall(r"[^\W_]+", f"{file_stem(source)} {file_stem(name)}".lower()))
    paths = (folder / f"{stem}{f'-{n}' * (n > 1)}{suffix}" for n in count(1))
    return next(path for path in paths if path not in taken)
