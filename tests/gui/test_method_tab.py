import threading
import time
from dataclasses import replace

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from engine.core.result import Result
from engine.core.settings import Choice, Flag
from engine.methods import METHOD_NAMES
from gui import tasks
from gui.error_dialog import CrashDialog


@pytest.fixture
def held(driver):
    """Makes the two-step method a slow one, whose fits wait until they are let go."""
    method, gate = driver.window.methods["two-step"], threading.Event()
    gate.set()

    def solve(inputs, settings, progress):
        while not gate.wait(0.005):
            progress.show(lambda: Result("Half way."))
        return method.solve(inputs, settings, progress)

    driver.window.methods["two-step"] = replace(method, solve=solve, quick=False)
    driver.open_example("two-step")
    gate.clear()
    yield gate
    gate.set()


def growth(driver):
    return driver.tab.results.result.estimate("r").value


def test_an_edit_changes_the_answer_and_undo_brings_it_back(driver):
    driver.open_example("two-step")
    assert (driver.status, growth(driver)) == ("Up to date", pytest.approx(1.89003, rel=1e-4))

    driver.enter(5, 1, "45000")
    driver.settle()
    edited = growth(driver)
    assert (driver.status, driver.table["catch"].cell(5)) == ("Up to date", 45000)
    assert edited != pytest.approx(1.89003, rel=1e-2)

    driver.press("Ctrl+Z")
    driver.settle()
    assert growth(driver) == pytest.approx(1.89003, rel=1e-4)
    driver.press("Ctrl+Y")
    driver.settle()
    assert growth(driver) == edited


def test_a_cancelled_fit_leaves_the_old_result_marked_as_out_of_date(driver, held):
    before = driver.tab.results.result
    driver.enter(5, 1, "45000")
    assert driver.status == "Out of date"
    driver.click(driver.tab.fit_bar.fit_button)
    driver.wait(lambda: driver.tab.results.result.summary == "Half way.")
    assert driver.status.startswith("Unfinished")

    driver.click(driver.tab.fit_bar.cancel_button)
    assert (driver.status, driver.tab.results.result) == ("Out of date", before)
    assert driver.tab.fit_bar.message.text() == "The fit was cancelled."
    driver.click_cell(0, 0)
    driver.press("Ctrl+Z")
    assert driver.status == "Up to date"


def test_the_late_result_of_a_superseded_fit_is_dropped(driver, held):
    before = driver.tab.session.run
    driver.click(driver.tab.fit_bar.fit_button)
    held.set()
    # The fit ends while the window is too busy to hear of it.
    while any(thread.isRunning() for thread in tasks._live_threads):
        time.sleep(0.005)
    driver.grid.model().setData(driver.grid.model().index(5, 1), "45000")
    driver.qtbot.wait(20)
    assert (driver.tab.session.run, driver.status) == (before, "Out of date")


def test_closing_the_window_stops_a_fit(driver, held):
    driver.click(driver.tab.fit_bar.fit_button)
    assert driver.window.close()
    assert not any(thread.isRunning() for thread in tasks._live_threads)


def test_a_bad_cell_is_kept_named_and_can_be_found(driver):
    driver.open_example("two-step")
    driver.enter(25, 1, "4O0")
    driver.settle()
    note = driver.tab.results.lead_note
    assert (driver.status, driver.table["catch"].cell(25)) == ("Out of date", "4O0")
    assert "row 26 (1992), column catch: “4O0” is not a number" in note.text.text()

    driver.click_cell(0, 0)
    driver.click(note.show_me)
    assert (driver.grid.currentIndex().row(), driver.grid.currentIndex().column()) == (25, 1)


def test_an_unexpected_error_is_shown_and_the_data_live_on(driver):
    method = driver.window.methods["two-step"]
    driver.window.methods["two-step"] = replace(method, solve=lambda *_: 1 / 0)
    driver.open_example("two-step")
    dialog = driver.window.findChild(CrashDialog)
    driver.click(dialog.copy_button)
    assert "ZeroDivisionError" in QGuiApplication.clipboard().text()
    dialog.accept()
    assert len(driver.table) == 32


def test_a_setting_refits_and_a_bad_one_is_kept_and_refused(driver):
    driver.open_example("two-step")
    driver.enter_setting(driver.tab.form, "seed", "7")
    driver.settle()
    assert driver.tab.session.run.settings_used["seed"] == 7

    driver.enter_setting(driver.tab.form, "seed", "many")
    driver.settle()
    assert driver.status == "Out of date"
    assert "“many” is not valid" in driver.tab.results.lead_note.text.text()
    assert driver.tab.form.editors["seed"].field.text() == "many"


def test_methods_share_a_series_and_an_edit_in_one_tab_reaches_the_other(driver):
    driver.open_example("two-step")
    driver.window.show_tab("varying-capacity")
    driver.settle()
    assert driver.status == "Up to date"
    driver.enter(5, 1, "45000")
    driver.window.show_tab("two-step")
    assert driver.status != "Up to date"
    driver.settle()
    assert driver.tab.session.run.inputs.tables["series"]["catch"].cell(5) == 45000


def test_a_result_table_is_copied_with_its_numbers_in_full(driver):
    driver.open_example("two-step")
    results = driver.tab.results
    results.show_view(results.estimates)
    driver.click(results.estimates.copy_button)
    assert f"\t{growth(driver)!r}\t" in QGuiApplication.clipboard().text()


def test_diagnostics_run_when_opened_and_go_when_the_data_change(driver, held):
    held.set()
    view = driver.tab.analyses["diagnostics"]
    driver.tab.results.show_view(view)
    driver.wait(lambda: view.result is not None)
    assert len(view.result.table("peels")) == 5
    driver.enter(5, 1, "45000")
    assert view.result is None
    assert not view.findings.isVisible()


@pytest.mark.parametrize("name", METHOD_NAMES)
def test_every_tick_and_menu_of_the_form_changes_its_setting(driver, name):
    method = driver.window.methods[name]
    driver.window.show_tab(name)
    form = driver.tab.form
    for setting in method.settings:
        if isinstance(setting, Flag | Choice):
            form.point_to(setting.name)
            is_last = setting.default == next(reversed(setting.words), None)
            driver.press("Space" if isinstance(setting, Flag) else "Up" if is_last else "Down")
            entry = driver.window.document.project.entries(method)[setting.name]
            assert setting.parse(entry) != setting.parse(setting.default)


@pytest.mark.parametrize("method", ["standardize", "varying-capacity", "xsa"])
def test_headline_figures_are_whole_in_a_small_window(driver, method):
    driver.open_example(method)
    headline = driver.tab.results.headline
    driver.window.resize(960, 540)
    QTest.qWait(50)
    assert headline.visibleRegion().boundingRect().width() == headline.width()
    figures = [one for one in headline.figures if one.isVisible()]
    assert len(figures) >= 3
    assert all(one.width() >= one.sizeHint().width() for one in figures)
