"""The advice sheet, and the main part of the full report."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from engine.analysis import diagnostics
from engine.analysis.diagnostics import rivals
from engine.analysis.grade import MEANINGS
from engine.core.chart import Chart
from engine.management.msy import curves
from engine.report.annex import add_annex
from engine.report.blocks import FOOTER, Contents, Letterhead, Notice, Report
from engine.report.composer import Composer
from engine.report.subject import CHANGES, SENSITIVITIES, STRESS, TEST, WARNING_LEVELS, Subject
from engine.report.summary import COMMENTS_HEADING, WARNINGS_HEADING, front_pages
from engine.report.tables import (
    data_overview,
    record_table,
    rule_table,
    settings_table,
)
from engine.text.language import all_translated
from engine.text.message import _
from engine.text.wording import listed, sentences

_CHARTS_OF_THE_MAIN_RUN, _CHARTS_OF_ANOTHER = 6, 2
_CHARTS_OF_THE_CHANGE = 4
_NO_LETTERHEAD = Letterhead()


def build_report(
    subject: Subject,
    today: date | None = None,
    letterhead: Letterhead = _NO_LETTERHEAD,
    annex: bool = True,
) -> Report:
    page = Composer()
    page.text(_("Contents"), "subheading")
    page.blocks.append(Contents())
    page.section(_("Data"))
    page.table(data_overview(subject.data()))
    for section in (
        _methods,
        _results,
        _diagnostics,
        _comparison,
        _advice,
        _sensitivities,
        _earlier_advice,
        _test,
        _notes,
        _closing,
    ):
        section(page, subject)
    if annex:
        add_annex(page, subject)
    front = front_pages(subject, letterhead, today or date.today())
    return all_translated(
        Report(subject.name, FOOTER, front, tuple(page.blocks), letterhead.author)
    )


def build_sheet(
    subject: Subject, today: date | None = None, letterhead: Letterhead = _NO_LETTERHEAD
) -> Report:
    front = front_pages(subject, letterhead, today or date.today())
    return all_translated(Report(subject.name, FOOTER, front, author=letterhead.author))


def _methods(page: Composer, subject: Subject) -> None:
    page.section(_("Method and settings"))
    explained: set[str] = set()
    for covered in subject.runs:
        page.text(covered.title, "subheading")
        settings = settings_table(covered)
        if covered.method.name in explained:
            settings = replace(settings, columns=settings.columns[:2])
        else:
            for paragraph in (covered.method.description, *covered.method.account):
                page.text(paragraph)
        explained.add(covered.method.name)
        page.table(settings)


def _results(page: Composer, subject: Subject) -> None:
    page.section(_("Results"))
    for covered in subject.runs:
        result, stock = covered.result, covered.result.stock
        page.text(covered.title if len(subject.runs) > 1 else "", "subheading")
        page.text(result.summary, "introduction")
        if covered.obstacle and covered.method.is_graded:
            continue
        names = stock.reference_points if stock else ()
        chief = [one for one in result.estimates if one.headline or one.name in names]
        page.estimates(chief, _("The chief estimates"))
        page.charts(
            _leading(
                result.charts,
                _CHARTS_OF_THE_MAIN_RUN if covered is subject.main else _CHARTS_OF_ANOTHER,
            )
        )


def _leading(charts: Sequence[Chart], most: int) -> list[Chart]:
    """The first chart of each group, then the second of each, so that all groups have a say."""
    groups = [one.group for one in charts]
    places = sorted(range(len(charts)), key=lambda at: groups[:at].count(groups[at]))
    return [charts[at] for at in sorted(places[:most])]


def _diagnostics(page: Composer, subject: Subject) -> None:
    if runs := [one for one in subject.runs if one.method.is_graded]:
        page.section(_("Checks and grade"))
    for covered in runs:
        page.text(covered.title if len(runs) > 1 else "", "subheading")
        page.text(MEANINGS[covered.grade.mark], "introduction")
        page.notices(covered.grade.reasons)
        checks = covered.run.analyses.get(diagnostics.NAME)
        if checks and covered is subject.main:
            page.text(_("The checks, one by one"), "label")
            page.notices(checks.notes)
            charts = _leading(checks.charts, _CHARTS_OF_ANOTHER)
            by_method = [one for one in checks.charts if one.group == rivals.GROUP]
            page.charts([*charts, *by_method])


def _comparison(page: Composer, subject: Subject) -> None:
    """Of one run alone, it adds only the Kobe plot to what has been shown."""
    if (comparison := subject.comparison) is None:
        return
    charts = _leading(page.not_shown(comparison.charts), _CHARTS_OF_ANOTHER)
    if not subject.is_comparing:
        charts = [one for one in charts if one.name == "kobe"]
        if not charts:
            return
    page.section(subject.comparison_title)
    page.text(comparison.summary, "introduction")
    page.charts(charts, lone_height=230 if subject.is_comparing else 290)
    for table in comparison.tables if subject.is_comparing else ():
        page.table(table)


def _notes(page: Composer, subject: Subject) -> None:
    """The checks' warnings come again, so that this list is complete."""
    page.section(WARNINGS_HEADING)
    said = {block.text for block in page.blocks if isinstance(block, Notice)}
    notes = [
        (source, note)
        for source, note in subject.notes()
        if note.level in WARNING_LEVELS or note.text not in said
    ]
    by_source = {
        source: [note for name, note in notes if name == source] for source, __ in subject.results()
    }
    printed: set[str] = set()
    for own in by_source.values():
        if fresh := [note for note in own if note.text not in printed]:
            alike = [name for name, others in by_source.items() if others == own]
            page.text(listed(alike) if len(dict(notes)) > 1 else "", "label")
            page.notices(fresh)
            printed |= {note.text for note in fresh}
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


def _advice(page: Composer, subject: Subject) -> None:
    if (advice := subject.advice) and advice.catch:
        page.section(_("How the advice was worked out"))
        page.text(sentences(advice.result.summary, *advice.remarks))
        page.text(advice.assumptions)
        page.estimates(advice.result.estimates, _("The figures behind the advice"))
        settings = rule_table(subject)
        page.table(replace(settings, columns=settings.columns[:2]))
        if charts := [one for one in advice.result.charts if one.group == curves.GROUP]:
            page.text(_("The long term, by simulation"), "subheading")
            page.charts(charts)


def _sensitivities(page: Composer, subject: Subject) -> None:
    if spread := subject.sensitivities:
        page.section(SENSITIVITIES)
        page.text(spread.summary, "introduction")
        page.table(spread.tables[0])
        page.charts(spread.charts, lone_height=min(120 + 18 * len(spread.tables[0]), 600))


def _earlier_advice(page: Composer, subject: Subject) -> None:
    if subject.records is not None:
        page.section(CHANGES if subject.changes else _("Adopted advice"))
        if change := subject.changes:
            page.text(change.summary, "introduction")
            for table in change.tables:
                page.table(table)
            page.charts(change.charts[:_CHARTS_OF_THE_CHANGE])
        page.table(subject.records)


def _test(page: Composer, subject: Subject) -> None:
    if (test := subject.test) is None:
        return
    page.section(TEST)
    page.text(test.result.summary, "introduction")
    page.notices(one for one in test.result.notes if one.text not in test.result.summary)
    page.charts(test.result.charts)
    for table in test.result.tables:
        page.table(table)
    if test.stress is not None:
        page.text(STRESS, "subheading")
        page.text(test.stress.summary, "introduction")
        page.table(test.stress.tables[0])
        page.notices(test.stress.notes)
