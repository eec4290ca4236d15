import pytest
from PySide6.QtCore import Qt

from gui.projects.changes import has_new_results
from tests.engine.report.projects import example


@pytest.fixture
def advice(driver):
    driver.open_example("xsa")
    driver.wait(lambda: "Sound" in driver.tab.results.headline.badge.text())
    driver.window.show_tab("advice")
    tab = driver.window.current_page
    tab.pages.show_page(tab.options)
    driver.wait(lambda: not tab.is_working)
    return tab


def largest(advice):
    return advice.options.result.estimate("largest_catch").value


def remarks(advice):
    return " ".join(advice.options.result.table("options").columns[1].display)


def test_more_risk_allows_more_catch(driver, advice):
    cautious = largest(advice)
    driver.enter_setting(advice.form, "risk", "50")
    driver.wait(lambda: not advice.is_working)
    assert largest(advice) > cautious
    assert "risk of 50%" in advice.options.headline.summary.text()


def test_the_slider_redraws_and_its_catch_joins_the_table(driver, advice):
    advice.pages.show_page(advice.options)
    advice.options.show_view(advice.slider)
    advice.slider.slider.setFocus()
    driver.press("End")
    driver.wait(lambda: "cannot supply" in advice.slider.summary.text())
    driver.press("Left")
    driver.wait(lambda: "Your choice" in remarks(advice))


def test_an_edit_withdraws_the_advice(driver, advice):
    driver.window.show_tab("xsa")
    driver.enter(3, 2, "1")
    driver.window.show_tab("advice")
    driver.wait(lambda: not advice.is_working)
    assert "out of date" in advice.chooser.list.item(0).text()
    assert "No figure for the catch can be advised" in advice.answer.headline.summary.text()
    assert not advice.options.body.isVisibleTo(advice.options)
    assert not advice.report_button.isEnabled()


def test_unticking_the_only_run_leaves_nothing_to_compare(driver, advice):
    advice.chooser.list.item(0).setCheckState(Qt.CheckState.Unchecked)
    driver.wait(lambda: not advice.is_working)
    assert "nothing to compare" in advice.comparison.headline.summary.text()


def test_the_rule_redraws_the_advice_and_undo_brings_it_back(driver, advice):
    before = advice.answer.headline.summary.text()
    advice.pages.show_page(advice.answer)
    driver.enter_setting(advice.rule_form, "f_target", "0.3")
    driver.wait(lambda: "target F of 0.30" in advice.answer.headline.summary.text())
    assert advice.overview.card.chart.name == "rule"
    assert not advice.rule_form.editors["share"].isVisible()
    driver.window.document.undo_stack.undo()
    driver.wait(lambda: advice.answer.headline.summary.text() == before)


def test_a_refused_rule_gives_no_catch_and_points_to_its_field(driver, advice):
    advice.pages.show_page(advice.answer)
    driver.enter_setting(advice.rule_form, "b_limit", "30")
    driver.wait(lambda: "far off the scale" in advice.answer.lead_note.text.text())
    assert not advice.answer.headline.figures[0].isVisible()
    advice.report_button.setFocus()
    driver.click(advice.answer.lead_note.show_me)
    assert advice.rule_form.editors["b_limit"].field.hasFocus()


def test_an_unusable_run_shows_no_figure_and_falls_back_on_the_index_rule(driver):
    driver.open_example("production")
    results = driver.tab.results
    assert not any(one.isVisible() for one in results.headline.figures)
    driver.click(results.headline.badge)
    assert results.grade.isVisible() and "unusable" in results.grade.meaning.text()
    driver.window.show_tab("advice")
    tab = driver.window.current_page
    driver.wait(lambda: "index rule" in tab.answer.headline.summary.text())
    tab.pages.show_page(tab.options)
    driver.wait(lambda: not tab.is_working)
    assert not tab.options.body.isVisible()
    driver.click(tab.reveal)
    assert tab.options.body.isVisible()


def test_the_checks_are_no_unsaved_work(driver):
    project = example("xsa")
    driver.window.document.open(project)
    driver.wait(lambda: "diagnostics" in driver.window.document.project.latest["xsa"].analyses)
    assert not has_new_results(driver.window.document.project, project)


def test_the_index_rule_keeps_its_trigger_when_a_year_is_added(driver):
    driver.window.document.open(example("index-rule"))
    driver.window.show_tab("index-rule")
    trigger = driver.tab.results.result.estimate("trigger").value
    driver.click_cell(len(driver.table), 0)
    driver.paste("2003\t40000\t90")
    driver.wait(lambda: driver.tab.session.is_current)
    result = driver.tab.results.result
    assert (result.estimate("index_last").value, result.estimate("trigger").value) == (90, trigger)
