"""The report's sections, in order."""

from datetime import date

from engine.advice.report.blocks import Contents, Notice, Report
from engine.advice.report.composer import MOST_ROWS, Composer
from engine.advice.report.subject import COMPARISON, OPTIONS, Covered, Data, Subject
from engine.advice.report.summary import WARNINGS_HEADING, summary_page
from engine.advice.report.tables import (
    data_overview,
    data_summary,
    data_table,
    record_table,
    settings_table,
)
from engine.version import VERSION
from engine.wording import listed

# More rows of data than this would keep the reader from the results, and go to the end.
_MOST_ROWS_IN_FRONT = 45


def build_report(subject: Subject, today: date | None = None) -> Report:
    page = Composer()
    page.text("Contents", "subheading")
    page.blocks.append(Contents())
    all_data = subject.data()
    in_front = sum(_printed_rows(data) for data in all_data) <= _MOST_ROWS_IN_FRONT
    page.section("Data")
    page.table(data_overview(all_data))
    if in_front:
        _data_tables(page, all_data)
    else:
        page.text("The tables themselves stand at the end of the report.", "caption")
    for section in (_methods, _figures, _tables, _diagnostics, _advice, _notes, _closing):
        section(page, subject)
    if not in_front:
        page.section("The data in full")
        _data_tables(page, all_data)
    summary = summary_page(subject, today or date.today())
    return Report(subject.name, f"Leadline {VERSION}", summary, tuple(page.blocks))


def _is_long(data: Data) -> bool:
    return int((~data.table.blank_rows).sum()) > MOST_ROWS


def _printed_rows(data: Data) -> int:
    return len(data.table.columns) if _is_long(data) else len(data.table)


def _data_tables(page: Composer, all_data: list[Data]) -> None:
    for data in all_data:
        if _is_long(data):
            page.table(data_summary(data))
            page.text("This table is too long to print, so it is summarised.", "caption")
        else:
            page.table(data_table(data), as_entered=True)


def _run_heading(page: Composer, subject: Subject, covered: Covered) -> None:
    if len(subject.runs) > 1:
        page.text(covered.name, "subheading")


def _methods(page: Composer, subject: Subject) -> None:
    page.section("Method and settings")
    for covered in subject.runs:
        page.text(covered.name, "subheading")
        page.text(covered.method.description)
        page.table(settings_table(covered))
    if subject.out_of_date:
        page.text(
            f"The latest results of {listed(subject.out_of_date)} are left out of this report, "
            "because the data or the settings have changed since they were fitted."
        )


def _figures(page: Composer, subject: Subject) -> None:
    page.section("Results in figures")
    for covered in subject.runs:
        _run_heading(page, subject, covered)
        page.text(covered.run.result.summary)
        page.charts(covered.run.result.charts)


def _tables(page: Composer, subject: Subject) -> None:
    page.section("Results in tables")
    for covered in subject.runs:
        _run_heading(page, subject, covered)
        page.estimates(covered.run.result.estimates)
        for table in covered.run.result.tables:
            page.table(table)


def _diagnostics(page: Composer, subject: Subject) -> None:
    page.section("Diagnostics")
    for covered in subject.runs:
        for analysis, result in covered.analyses:
            several = len(subject.runs) > 1
            page.text(f"{covered.name}: " * several + analysis.title, "subheading")
            page.text(analysis.help, "caption")
            page.result(result)
        if missing := [f"“{one.title}”" for one in covered.missing_diagnostics]:
            page.text(f"Not run for {covered.name}: {listed(missing)}.")
        elif not covered.analyses:
            page.text(f"{covered.name} has no checks beyond its own figures and warnings.")


def _advice(page: Composer, subject: Subject) -> None:
    for title, result in ((COMPARISON, subject.comparison), (OPTIONS, subject.options)):
        if result:
            page.section(title)
            page.result(result)


def _notes(page: Composer, subject: Subject) -> None:
    page.section(WARNINGS_HEADING)
    notes = subject.notes()
    sources = list(dict.fromkeys(source for source, _ in subject.results()))
    for source in sources:
        own = [Notice(note.level, note.text) for name, note in notes if name == source]
        if own and len(sources) > 1:
            page.text(source, "label")
        page.blocks += own
    if not notes:
        page.text("There are none.")


def _closing(page: Composer, subject: Subject) -> None:
    if subject.comments.strip():
        page.section("Comments")
        for paragraph in subject.comments.splitlines():
            page.text(paragraph.rstrip())
    if citations := sorted({text for one in subject.runs for text in one.method.citations}):
        page.section("References")
        for citation in citations:
            page.text(citation)
    page.section("Repeating this assessment")
    page.text(
        "The same version, data, settings and seed give the same result. Open the project in "
        "Leadline and fit it again. The fingerprint changes with any change to data or settings."
    )
    page.table(record_table(subject))
