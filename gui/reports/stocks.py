"""Writes the overview of all the stocks as Word, PDF and Excel."""

from collections.abc import Mapping
from pathlib import Path

from engine.core.progress import Progress
from engine.core.result import Result
from engine.report.stocks import build_overview
from gui.charts.fonts import print_family
from gui.reports.drawing import finished
from gui.reports.letterhead import saved_letterhead
from gui.reports.pdf import pdf_steps
from gui.reports.writer import PDF, WORD, WORKBOOK, save_all

KINDS = (PDF, WORD, WORKBOOK)


def write_overview(
    overview: Result, places: Mapping[str, Path], marked: bool = False
) -> list[Path]:
    """`places` has a path for each kind that is wanted. It needs Qt's main thread."""
    # These two writers' libraries are slow to load, and the window should not wait for them.
    from engine.report.word import word_bytes
    from engine.report.workbook import workbook_bytes

    print_family()
    report, quiet = build_overview(overview, saved_letterhead()), Progress()
    makers = {
        PDF: lambda: finished(pdf_steps(report, quiet)),
        WORD: lambda: word_bytes(report, {}, quiet),
        WORKBOOK: lambda: workbook_bytes(
            report.title, [(report.title, overview.table("stocks"))], quiet
        ),
    }
    files = {path: makers[kind]() for kind, path in places.items()}
    save_all(files, [path for kind, path in places.items() if marked and kind != PDF], quiet)
    return list(files)
