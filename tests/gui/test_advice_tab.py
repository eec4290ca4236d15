import pytest
from PySide6.QtCore import Qt


@pytest.fixture
def advice(driver):
    driver.open_example("xsa")
    driver.window.show_tab("advice")
    tab = driver.window.current_page
    driver.wait(lambda: not tab.runner.is_busy)
    return tab


def largest(advice):
    return advice.options.result.estimate("largest_catch").value


def remarks(advice):
    return " ".join(advice.options.result.table("options").columns[1].display)


def test_more_risk_allows_more_catch(driver, advice):
    cautious = largest(advice)
    driver.enter_setting(advice.form, "risk", "50")
    driver.wait(lambda: not advice.runner.is_busy)
    assert largest(advice) > cautious
    assert "risk of 50%" in advice.options.headline.summary.text()


def test_the_slider_redraws_and_its_catch_joins_the_table(driver, advice):
    advice.pages.setCurrentWidget(advice.options)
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
    driver.wait(lambda: not advice.runner.is_busy)
    assert "out of date" in advice.chooser.list.item(0).text()
    assert "gives no catch advice" in advice.options.headline.summary.text()
    assert not advice.options.views.isVisibleTo(advice.options)
    assert not advice.report_button.isEnabled()


def test_unticking_the_only_run_leaves_nothing_to_compare(driver, advice):
    advice.chooser.list.item(0).setCheckState(Qt.CheckState.Unchecked)
    driver.wait(lambda: not advice.runner.is_busy)
    assert "nothing to compare" in advice.comparison.headline.summary.text()
