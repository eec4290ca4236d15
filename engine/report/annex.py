"""The optional annex: every figure and table that the main part leaves out."""

import numpy as np

from engine.core.result import ResultTable
from engine.report.composer import MOST_ROWS, Composer
from engine.report.subject import OPTIONS, Subject, analyses_done
from engine.report.tables import data_summary, data_table, with_repeats_closed_up
from engine.text.message import _
from engine.text.wording import joined, quoted, sentences

_MOST_CELLS_OF_DATA = 1500
_LONGEST_SHORT_TABLE, _LONGEST_LIST, _MOST_LONG_TABLES = 16, 60, 3


def add_annex(page: Composer, subject: Subject) -> None:
    for section in (_figures, _tables, _analyses, _constant_catches, _data):
        section(page, subject)


def _figures(page: Composer, subject: Subject) -> None:
    results = [(one.title, one.result) for one in subject.runs]
    if subject.comparison and subject.is_comparing:
        results.append((subject.comparison_title, subject.comparison))
    if any(page.not_shown(result.charts) for __, result in results):
        page.section(_("Annex: more figures"))
    for title, result in results:
        if charts := page.not_shown(result.charts):
            page.text(title if len(results) > 1 else "", "subheading")
            page.charts(charts)


def _tables(page: Composer, subject: Subject) -> None:
    page.section(_("Annex: results in tables"))
    for covered in subject.runs:
        page.text(covered.title if len(subject.runs) > 1 else "", "subheading")
        page.estimates(covered.result.estimates)
        tables = covered.result.tables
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


def _analyses(page: Composer, subject: Subject) -> None:
    done = [(one, *pair) for one in subject.runs for pair in analyses_done(one)]
    if done:
        page.section(_("Annex: the checks in full"))
    for covered, analysis, result in done:
        page.text(
            joined(": ", (covered.title if len(subject.runs) > 1 else "", analysis.title)),
            "subheading",
        )
        page.text(result.summary, "introduction")
        page.estimates(result.estimates)
        page.charts(page.not_shown(result.charts))
        for table in result.tables:
            page.table(table)


def _constant_catches(page: Composer, subject: Subject) -> None:
    if (options := subject.options) and not options.no_advice:
        page.section(_("Annex: constant catches"))
        page.text(
            sentences(
                _(
                    "These are not the advice. They show what the same catch, year after year, "
                    "would do."
                ),
                options.summary,
            ),
            "introduction",
        )
        page.notices(note for source, note in subject.notes(of_options=True) if source == OPTIONS)
        for table in options.tables:
            page.table(table)
        page.charts(options.charts)


def _data(page: Composer, subject: Subject) -> None:
    page.section(_("Annex: tables of data"))
    for data in subject.data():
        if (
            data.row_count > MOST_ROWS
            or data.row_count * len(data.table.columns) > _MOST_CELLS_OF_DATA
        ):
            page.table(data_summary(data))
        else:
            page.table(with_repeats_closed_up(data_table(data)), as_entered=True)
