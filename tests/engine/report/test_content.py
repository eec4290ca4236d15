from dataclasses import replace
from datetime import date

import pytest

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note
from engine.project.project import Link
from engine.report.blocks import TEXT_HEIGHT, Grid, Notice, Text, Tiles
from engine.report.content import build_report
from engine.report.measure import block_height
from engine.report.subject import subject_of, with_diagnostics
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
    project = with_diagnostics(replace(production(), comments="Mine."), Progress())
    report = report_of(project)
    assert [one.text.partition(" ")[2] for one in report.headings] == [
        "Data",
        "Method and settings",
        "Results in figures",
        "Results in tables",
        "Diagnostics",
        "Stock status",
        "Catch options",
        "Warnings and notes",
        "Comments",
        "References",
        "Repeating this assessment",
    ]
    assert f"with Leadline {VERSION}. Random seed: 1." in words(report.body)
    assert "4 March 2027" in words(report.summary)


def test_a_check_that_passed_is_shown_but_is_no_warning():
    report = report_of(with_diagnostics(production(), Progress()))
    assert "passed" in {one.level for one in report.body if isinstance(one, Notice)}
    assert "passed" not in {one.level for one in report.summary if isinstance(one, Notice)}


def test_missing_diagnostics_are_owned_up_to():
    assert "diagnostics were not run" in words(report_of(production()).summary)


def test_many_warnings_keep_the_summary_to_a_page_and_all_stand_later():
    notes = [Note("warning", "w", f"Warning {n}. " + "word " * 150) for n in range(30)]
    notes.append(Note("serious", "s", "The worst."))
    project = with_result(production(), "production", notes=tuple(notes), summary="Long. " * 900)
    report = report_of(replace(project, name="N" * 500, comments="x" * 9000))
    assert sum(map(block_height, report.summary)) <= TEXT_HEIGHT
    assert next(one for one in report.summary if isinstance(one, Notice)).text == "The worst."
    assert "more warnings" in words(report.summary)
    assert all(words(report.body).count(note.text) == 1 for note in notes)


def test_a_run_that_may_give_no_advice_gives_none():
    report = report_of(with_result(production(), "production", no_advice="It did not converge."))
    assert "It did not converge." in words(report.summary)
    assert not [one for one in report.body if isinstance(one, Grid) and "options" in one.title]


def test_with_several_runs_the_stock_leads_and_each_is_compared():
    subject = subject_of(several())
    assert [one.method.name for one in subject.runs] == ["production", "production", "standardize"]
    report = build_report(subject)
    assert subject.comparison.summary in words(report.summary)
    assert "yield" in next(one for one in report.summary if isinstance(one, Tiles)).tiles[0].label
    compared = [row[0] for row in grid(report.body, "by each run").rows]
    assert compared == [one.title for one in subject.runs[:2]]


def test_a_kept_run_gets_its_diagnostics_too():
    checked = with_diagnostics(several(), Progress())
    assert not any(one.awaits_diagnostics for one in subject_of(checked).runs)


def test_a_result_that_is_out_of_date_is_left_out_and_named():
    project = replace(several(), settings={**several().settings, "standardize": {"model": "gamma"}})
    report = report_of(project)
    assert "Left out as out of date: Catch rates." in words(report.summary)
    assert project.latest["standardize"].result.summary not in words(report.body)


def test_a_warning_about_columns_from_another_tab_is_printed():
    key = next(iter(production().tables))
    project = replace(production(), links=(Link(key, ("catch",), "standardize", "older"),))
    assert "have changed since" in words(report_of(project).summary)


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
