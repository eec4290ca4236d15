from dataclasses import replace
from datetime import date

import pytest

from engine.analysis.batch import with_diagnostics
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note
from engine.project.project import Link
from engine.report.blocks import TEXT_HEIGHT, Grid, Letterhead, Notice, Text, Tiles, Verdict
from engine.report.content import build_report, build_sheet
from engine.report.measure import block_height
from engine.report.subject import subject_of
from engine.report.tables import all_tables
from engine.version import VERSION
from tests.engine.report.projects import logbook, production, several


def report_of(project):
    return build_report(subject_of(project), date(2027, 3, 4))


def words(blocks):
    return "\n".join(block.text for block in blocks if isinstance(block, Text | Notice))


def grid(blocks, title):
    return next(one for one in blocks if isinstance(one, Grid) and title in one.title)


def with_result(project, method, **changes):
    run = project.latest[method]
    changed = replace(run, result=replace(run.result, **changes))
    return replace(project, latest={**project.latest, method: changed})


def test_the_sections_come_in_order_and_the_record_has_the_version_and_seed():
    report = report_of(with_diagnostics(replace(production(), comments="Mine."), Progress()))
    titles = [one.text.partition(" ")[2] for one in report.headings]
    assert [one for one in titles if not one.startswith("Annex")] == [
        "Data",
        "Method and settings",
        "Results",
        "Checks and grade",
        "Stock status",
        "How the advice was worked out",
        "Notes for the analyst",
        "Comments",
        "References",
        "Repeating this assessment",
    ]
    assert f"with Leadline {VERSION}. Random seed: 1." in words(report.body)
    assert "4 March 2027" in words(front(report))


def test_a_check_that_passed_is_shown_but_is_no_warning():
    report = report_of(with_diagnostics(production(), Progress()))
    assert "passed" in {one.level for one in report.body if isinstance(one, Notice)}
    assert [one.word for one in front(report) if isinstance(one, Notice)] == ["Sound"]


def test_missing_diagnostics_are_owned_up_to():
    assert "checks of the fit have not been made" in words(front(report_of(production())))


def test_many_warnings_keep_the_summary_to_a_page_and_all_stand_later():
    notes = [Note("warning", "w", f"Warning {n}. " + "word " * 150) for n in range(30)]
    notes.append(Note("serious", "s", "Fill in the cells."))
    project = with_result(production(), "production", notes=tuple(notes), summary="Long. " * 900)
    report = report_of(replace(project, name="N" * 500, comments="x" * 9000))
    assert [sum(map(block_height, page)) <= TEXT_HEIGHT for page in report.front] == [True, True]
    assert "A serious fault" in words(front(report))
    assert "Fill in" not in words(front(report))
    assert all(words(report.body).count(note.text) == 1 for note in notes)


def test_a_run_that_may_give_no_advice_gives_none():
    report = report_of(with_result(production(), "production", no_advice="It did not converge."))
    assert "It did not converge." in words(front(report))
    assert "index rule" in next(one for one in front(report) if isinstance(one, Verdict)).sentence
    assert not [one for one in report.body if isinstance(one, Grid) and "options" in one.title]


def test_with_several_runs_the_stock_leads_and_each_is_compared():
    subject = subject_of(several())
    assert [one.method.name for one in subject.runs] == ["production", "production", "standardize"]
    report = build_report(subject)
    assert subject.comparison.summary in words(report.body)
    compared = [row[0] for row in grid(report.body, "by each run").rows]
    assert compared == [one.title for one in subject.runs[:2]]


def test_a_kept_run_gets_its_diagnostics_too():
    checked = with_diagnostics(several(), Progress())
    assert not any(one.awaits_diagnostics for one in subject_of(checked).runs)


def test_a_result_that_is_out_of_date_is_left_out_and_named():
    project = replace(several(), settings={**several().settings, "standardize": {"model": "gamma"}})
    report = report_of(project)
    assert "Left out as out of date: Catch rates." in words(front(report))
    assert project.latest["standardize"].result.summary not in words(report.body)


def test_a_warning_about_columns_from_another_tab_is_printed():
    key = next(iter(production().tables))
    project = replace(production(), links=(Link(key, ("catch",), "standardize", "older"),))
    assert "have changed since" in words(front(report_of(project)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"latest": {}}, "no result"),
        ({"settings": {}}, "out of date"),
        ({"advice": {"ticked": {"production": False}}}, "No run is ticked"),
    ],
)
def test_nothing_to_report_is_refused_with_its_cause(change, cause):
    project = replace(production(), **change)
    with pytest.raises(InputError, match=cause):
        subject_of(project)


def test_a_huge_logbook_is_summarised_everywhere():
    subject = subject_of(logbook(70_000))
    summary = grid(build_report(subject).body, "summary of 70,000 rows")
    assert summary.rows[0] == ("Year", "70,000", "2000, 2001, 2002, 2003, 2004 and 2005")
    assert "The project has every row" in summary.caption
    assert max(len(table) for _, table in all_tables(subject)) < 100


def test_a_table_that_is_not_printed_is_named():
    body = report_of(production()).body
    profile = production().latest["production"].result.table("profile")
    assert f"workbook also has “{profile.title}”" in words(body)


def front(report):
    return [block for page in report.front for block in page]


def test_the_sheet_leads_with_the_catch_and_has_no_other_large_number():
    subject = subject_of(production())
    sheet = build_sheet(subject, letterhead=Letterhead("A. Diallo", "Fisheries Office"))
    first = next(
        one for one in front(sheet) if not isinstance(one, Text) or "title" not in one.style
    )
    assert first.figure == f"{subject.advice.catch.value:,.0f} t" and first.figure in first.sentence
    assert not [one for one in front(sheet) if isinstance(one, Tiles)]
    assert [len(row.pictures) for row in sheet.pictures] == [2, 2, 1]
    assert "A. Diallo  ·  Fisheries Office" in words(sheet.front[0])


def test_a_previous_advice_in_another_unit_is_shown_to_the_committee():
    project = replace(production(), advice={"rule": {"previous_advice": 8}})
    assert "the advice is wrong" in words(report_of(project).front[0])


def test_the_main_part_names_the_model_and_its_files_and_leaves_the_rest_to_the_annex():
    subject = subject_of(production())
    main, whole = (build_report(subject, annex=one) for one in (False, True))
    assert grid(main.body, "The data used").rows[0][1] == "series.csv"
    assert subject.main.method.account[0] in words(main.body)
    assert not [one for one in main.headings if "Annex" in one.text]
    drawn = [one.chart.name for row in whole.pictures for one in row.pictures]
    assert all(drawn.count(one.name) == 1 for one in subject.main.result.charts)
