"""The report's sections, in order."""

from datetime import date

import numpy as np

from engine.analysis import diagnostics
from engine.analysis.candidates import Candidate
from engine.core.result import ResultTable
from engine.report.blocks import Contents, Notice, Report
from engine.report.composer import MOST_ROWS, Composer
from engine.report.subject import OPTIONS, WARNING_LEVELS, Data, Subject, analyses_done
from engine.report.summary import COMMENTS_HEADING, WARNINGS_HEADING, summary_page
from engine.report.tables import (
    data_overview,
    data_summary,
    data_table,
    record_table,
    settings_table,
    with_repeats_closed_up,
)
from engine.text.language import all_translated
from engine.text.message import _, verbatim
from engine.text.wording import joined, quoted, sentences
from engine.version import VERSION

# More rows of data than this would keep the reader from the results, and go to the end.
_MOST_ROWS_IN_FRONT = 60
_MOST_CELLS_OF_DATA = 1500
_LONGEST_SHORT_TABLE, _LONGEST_LIST, _MOST_LONG_TABLES = 16, 60, 3


def build_report(subject: Subject, today: date | None = None) -> Report:
    page = Composer()
    page.text(_("Contents"), "subheading")
    page.blocks.append(Contents())
    all_data = subject.data()
    in_front = sum(_printed_rows(data) for data in all_data) <= _MOST_ROWS_IN_FRONT
    page.section(_("Data"))
    if len(all_data) > 1 or not in_front:
        page.table(data_overview(all_data))
    if in_front:
        _data_tables(page, all_data)
    else:
        page.text(_("The tables themselves stand at the end of the report."), "caption")
    sections = (_methods, _figures, _tables, _diagnostics, _comparison, _options, _notes, _closing)
    for section in sections:
        section(page, subject)
    if not in_front:
        page.section(_("Tables of data"))
        _data_tables(page, all_data)
    summary = summary_page(subject, today or date.today())
    return all_translated(
        Report(subject.name, verbatim(f"Leadline {VERSION}"), summary, tuple(page.blocks))
    )


def _is_long(data: Data) -> bool:
    cells = data.row_count * len(data.table.columns)
    return data.row_count > MOST_ROWS or cells > _MOST_CELLS_OF_DATA


def _printed_rows(data: Data) -> int:
    return len(data.table.columns) if _is_long(data) else data.row_count


def _data_tables(page: Composer, all_data: list[Data]) -> None:
    for data in all_data:
        if _is_long(data):
            page.table(data_summary(data))
        else:
            page.table(with_repeats_closed_up(data_table(data)), as_entered=True)


def _run_heading(page: Composer, subject: Subject, covered: Candidate) -> None:
    if len(subject.runs) > 1:
        page.text(covered.title, "subheading")


def _methods(page: Composer, subject: Subject) -> None:
    page.section(_("Method and settings"))
    for covered in subject.runs:
        page.text(covered.title, "subheading")
        page.text(covered.method.description, "introduction")
        page.table(settings_table(covered))


def _figures(page: Composer, subject: Subject) -> None:
    page.section(_("Results in figures"))
    for covered in subject.runs:
        _run_heading(page, subject, covered)
        page.text(covered.run.result.summary, "introduction")
        page.charts(covered.run.result.charts)


def _tables(page: Composer, subject: Subject) -> None:
    page.section(_("Results in tables"))
    for covered in subject.runs:
        _run_heading(page, subject, covered)
        page.estimates(covered.run.result.estimates)
        tables = covered.run.result.tables
        long = [one for one in tables if len(one) > _LONGEST_SHORT_TABLE]
        chosen = [one for one in long if _is_for_paper(one)][:_MOST_LONG_TABLES]
        unprinted = [one for one in long if one not in chosen]
        for table in tables:
            if table not in unprinted:
                page.table(table)
        if titles := [one.title for one in unprinted]:
            page.text(
                _("The Excel workbook also has {titles}.", titles=quoted(titles, most=20)),
                "caption",
            )


def _is_for_paper(table: ResultTable) -> bool:
    """Nobody reads the points of a curve, or a long list, unless it is the history by year."""
    first = table.columns[0].cells
    if first.name == "year" and len(np.unique(first.numbers)) == len(table):
        return True
    is_named = any(one.cells.is_text.any() for one in table.columns[:2])
    return is_named and len(table) <= _LONGEST_LIST


def _diagnostics(page: Composer, subject: Subject) -> None:
    runs = [one for one in subject.runs if one.awaits_diagnostics or analyses_done(one)]
    if runs:
        page.section(_("Diagnostics"))
    for covered in runs:
        if covered.awaits_diagnostics:
            page.text(_("The diagnostics were not run for {covered}.", covered=covered.title))
        for analysis, result in analyses_done(covered):
            title = "" if analysis.name == diagnostics.NAME else analysis.title
            names = (covered.title if len(subject.runs) > 1 else "", title)
            page.text(joined(": ", names), "subheading")
            page.text(result.summary, "introduction")
            page.notices(result.notes)
            page.estimates(result.estimates)
            page.charts(result.charts)
            for table in result.tables:
                page.table(table)


def _comparison(page: Composer, subject: Subject) -> None:
    """Of one run alone, it adds only the Kobe plot to what has been shown."""
    if (comparison := subject.comparison) is None:
        return
    shown = {id(chart.layers) for one in subject.runs for chart in one.run.result.charts}
    charts = [one for one in comparison.charts if id(one.layers) not in shown]
    if not subject.is_comparing:
        charts = [one for one in charts if one.name == "kobe"]
        if not charts:
            return
    page.section(subject.comparison_title)
    page.text(comparison.summary, "introduction")
    page.charts(charts, lone_height=230 if subject.is_comparing else 290)
    for table in comparison.tables if subject.is_comparing else ():
        page.table(table)


def _options(page: Composer, subject: Subject) -> None:
    if options := subject.options:
        page.section(OPTIONS)
        page.text(options.summary, "introduction" if options.tables else "body")
        for table in options.tables:
            page.table(table)
        page.charts(options.charts)


def _notes(page: Composer, subject: Subject) -> None:
    """The diagnostics' warnings come again, so that this list is complete."""
    page.section(WARNINGS_HEADING)
    said = {block.text for block in page.blocks if isinstance(block, Notice)}
    notes = [
        (source, note)
        for source, note in subject.notes()
        if note.level in WARNING_LEVELS or note.text not in said
    ]
    sources = [source for source, __ in subject.results() if source in dict(notes)]
    for source in sources:
        page.text(source if len(sources) > 1 else "", "label")
        page.notices(note for name, note in notes if name == source)
    if not notes:
        page.text(_("There are none."))


def _closing(page: Composer, subject: Subject) -> None:
    if subject.comments.strip():
        page.section(COMMENTS_HEADING)
        for paragraph in subject.comments.split("\n"):
            page.text(paragraph.rstrip())
    if citations := sorted({text for one in subject.runs for text in one.method.citations}):
        page.section(_("References"))
        for citation in citations:
            page.text(citation, "reference")
    page.section(_("Repeating this assessment"))
    record = record_table(subject)
    for row in range(len(record)):
        name, made, version, seed, fingerprint = (one.shown(row) for one in record.columns)
        facts = _(
            "Random seed: {seed}. Fingerprint of the inputs: {fingerprint}.",
            seed=seed,
            fingerprint=fingerprint,
        )
        page.text(
            sentences(
                _(
                    "{name} was fitted on {made} with {version}.",
                    name=name,
                    made=made,
                    version=version,
                ),
                facts,
            ),
            "introduction",
        )
    page.text(
        _(
            "The same version, data, settings and seed give the same result. Open the project in "
            "Leadline and fit it again. The fingerprint changes with any change to data or "
            "settings."
        )
    )
