"""The page “Test rules”, through its widgets."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTextBrowser

from engine.project.file.opening import open_project
from engine.project.file.saving import save_project
from engine.report.content import build_report
from engine.report.subject import subject_of

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def advice(driver):
    driver.open_example("xsa")
    driver.wait(lambda: "Sound" in driver.tab.results.headline.badge.text())
    driver.window.show_tab("advice")
    tab = driver.window.current_page
    tab.pages.show_page(tab.testing.panel)
    tab.testing.form.enter({"futures": "200"})
    driver.wait(lambda: not tab.is_working)
    return tab


def summary(advice):
    return advice.testing.panel.headline.summary.text()


def stored(driver, part):
    return driver.window.document.project.advice.get(part, {})


def hold_and_move(driver, advice, by):
    workbench = advice.testing.workbench
    canvas, start = workbench.cards[0].view.viewport(), workbench.grips.pixel_of("corner").toPoint()
    QTest.mousePress(canvas, LEFT, pos=start)
    QTest.mouseMove(canvas, start + by)
    driver.wait(lambda: "not been adopted" in summary(advice))
    return canvas, start + by


def test_a_dragged_corner_redraws_at_once_and_is_one_undo_step(driver, advice):
    before, first = summary(advice), advice.testing.test.trial.procedure
    canvas, end = hold_and_move(driver, advice, QPoint(40, 30))
    assert not stored(driver, "trial")
    QTest.mouseRelease(canvas, LEFT, pos=end)
    driver.wait(lambda: not advice.is_working)
    moved = advice.testing.test.trial.procedure
    assert moved.level < first.level and moved.trigger > first.trigger
    assert set(stored(driver, "trial")) == {"f_target", "b_trigger"} and not stored(driver, "rule")
    driver.window.document.undo_stack.undo()
    driver.wait(lambda: summary(advice) == before)


def test_escape_lets_go_and_shift_with_an_arrow_moves(driver, advice):
    before, first = summary(advice), advice.testing.test.trial.procedure
    canvas, end = hold_and_move(driver, advice, QPoint(40, 30))
    driver.press("Escape")
    QTest.mouseRelease(canvas, LEFT, pos=end)
    assert summary(advice) == before and not stored(driver, "trial")
    driver.press("Shift+Up")
    driver.wait(lambda: not advice.is_working)
    assert advice.testing.test.trial.procedure.level > first.level


def test_tune_and_adopt_change_the_advice(driver, advice):
    testing = advice.testing
    assert not testing.adopt_button.isEnabled()
    testing.form.enter({"kind": "constant-catch"})
    driver.wait(testing.tune_button.isEnabled)
    driver.click(testing.tune_button)
    driver.wait(lambda: "constant_catch" in stored(driver, "trial") and not advice.is_working)
    assert "is safe" in summary(advice) and "hockey" in advice.answer.headline.summary.text()
    driver.click(testing.adopt_button)
    driver.wait(lambda: not advice.is_working)
    assert "It is the advice's rule" in summary(advice)
    assert advice.advice.catch.value == float(stored(driver, "rule")["constant_catch"])
    advice.pages.show_page(advice.answer)
    assert advice.rule_form.editors["constant_catch"].isVisible()
    assert not advice.rule_form.editors["f_target"].isVisible()


def test_a_click_on_the_trade_off_tries_that_rule(driver, advice):
    view = advice.testing.workbench.cards[1].view
    frame = view.frame()
    dots = next(one for one in frame.chart.layers if one.label == "Constant catch")
    place = QPoint(int(frame.x.place(dots.x[2])), int(frame.y.place(dots.y[2])))
    QTest.mouseClick(view.viewport(), LEFT, pos=place)
    driver.wait(lambda: dots.names[2] in summary(advice))


def test_the_stress_tests_take_one_click(driver, advice):
    driver.click(advice.testing.stress_button)
    driver.wait(advice.testing.stress.isVisible)
    assert "safe" in advice.testing.stress.words.text()
    assert stored(driver, "test")["test"]


def test_cancel_stops_the_test_and_it_can_be_run_again(driver, advice):
    testing = advice.testing
    testing.form.enter({"futures": "1000"})
    driver.click(testing.cancel_button)
    assert testing.panel.headline.status.text() == "Cancelled"
    assert not (testing.runner.is_busy or testing.tune_button.isEnabled())
    driver.click(testing.resume_button)
    driver.wait(testing.tune_button.isEnabled)
    assert testing.test.bench.assumptions.futures == 1000


def test_a_floor_above_the_cap_is_pointed_out_and_nothing_is_lost(driver, advice):
    testing = advice.testing
    driver.enter_setting(testing.form, "cap", "5000")
    driver.enter_setting(testing.form, "floor", "9000")
    driver.wait(lambda: "must be corrected" in summary(advice))
    assert testing.panel.lead_note.isVisible() and not testing.workbench.isVisible()
    assert not testing.adopt_button.isEnabled()
    driver.enter_setting(testing.form, "cap", "15000")
    driver.wait(testing.workbench.isVisible)
    assert stored(driver, "trial") == {"cap": "15000", "floor": "9000"}


def test_tuning_says_when_the_floor_is_too_risky(driver, advice):
    testing = advice.testing
    testing.form.enter({"kind": "constant-f", "floor": "25000"})
    driver.wait(testing.tune_button.isEnabled)
    driver.click(testing.tune_button)
    driver.wait(lambda: not advice.is_working)
    assert "Lower the floor" in testing.panel.lead_note.text.text()


def test_f1_opens_the_pages_own_help(driver, advice):
    driver.window.show_help()
    assert "Try a rule" in driver.window.help.findChild(QTextBrowser).toPlainText()


def test_the_trial_is_saved_and_reported_beside_the_advices_rule(driver, advice, tmp_path):
    advice.testing.form.enter({"kind": "constant-catch", "stress": True, "test": True})
    save_project(driver.window.document.project, tmp_path / "saved.leadline")
    report = build_report(subject_of(open_project(tmp_path / "saved.leadline")))
    assert "the risk of the advice's rule from 2027 to 2056" in report.front[1][-1].text
    texts = " ".join(getattr(block, "text", "") for block in report.body)
    assert "It has not been adopted" in texts and "not refitted" in texts and "stay" in texts
