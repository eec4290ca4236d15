"""The window at 1366×768, of which it gets about 700 pixels in height."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QLineEdit

from engine.core.bundled import data_path
from engine.core.chart import Points
from engine.core.result import Note
from engine.methods import METHOD_NAMES, kind_of_data
from engine.report.subject import subject_of
from gui.importing.dialog import ImportDialog
from gui.projects import prompts
from tests.engine.report.projects import example

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture(autouse=True)
def laptop(driver):
    driver.window.resize(1366, 700)


def click_tab(driver, start):
    bar = driver.window.tabs.bar
    place = next(
        at
        for at in range(bar.count())
        if bar.isTabVisible(at) and bar.isTabEnabled(at) and bar.tabText(at).startswith(start)
    )
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(place).center())
    assert bar.sizeHint().width() < 1366


@pytest.mark.parametrize("name", METHOD_NAMES)
def test_every_method_is_two_clicks_away_at_most(driver, name):
    if group := kind_of_data(name):
        click_tab(driver, group)
    click_tab(driver, driver.window.methods[name].title)
    assert driver.tab.method.name == name


@pytest.mark.parametrize("name", METHOD_NAMES)
def test_every_plot_has_room_to_be_read(driver, name):
    project = example(name)
    run = project.latest[name]
    warned = replace(
        run, result=run.result.with_notes([Note("warning", "any", "Take care. " * 20)])
    )
    driver.window.document.open(replace(project, latest={name: warned}))
    driver.window.checker.stop()
    driver.window.show_tab(name)
    results = driver.tab.results
    assert results.lead_note.isVisible()
    for entry in results.entries[: len(results.gallery.groups)]:
        results.choose(entry.key)
        driver.wait(lambda: not results.gallery.is_drawing)
        assert not entry.title[-1].isdigit()
        heights = {
            card.chart.name: card.view.frame().area.height() for card in results.gallery.cards
        }
        assert min(heights.values()) >= 220, heights


def test_the_kobe_plot_is_square_and_holds_every_draw(driver):
    driver.window.document.open(example("state-space"))
    driver.window.show_tab("advice")
    tab = driver.window.current_page
    tab.pages.show_page(tab.comparison)
    driver.wait(
        lambda: bool(tab.comparison.gallery.cards) and not tab.comparison.gallery.is_drawing
    )
    frame = tab.comparison.gallery.cards[0].view.frame()
    assert frame.area.width() == pytest.approx(frame.area.height()) and frame.area.height() > 280
    points = [one for one in frame.chart.layers if isinstance(one, Points)]
    assert all(
        frame.area.contains(x, y)
        for one in points
        for x, y in zip(frame.x.pixels(one.x), frame.y.pixels(one.y), strict=True)
    )
    assert {"1967", "1980", "2002"} <= {
        name for one in points if one.labelled for name in one.names
    }


def test_one_key_gives_a_pane_the_whole_window_and_the_settings_fold(driver):
    driver.open_example("two-step")
    tab = driver.tab
    driver.click_cell(0, 0)
    driver.press("F11")
    driver.wait(lambda: driver.grid.width() > 1300)
    assert not tab.results.isVisible()
    driver.press("F11")
    tab.results.views.setFocus()
    driver.press("F11")
    driver.wait(lambda: tab.results.width() > 1300)
    driver.press("F11")
    driver.wait(lambda: driver.grid.width() < 600)
    height = driver.grid.height()
    driver.press("F9")
    driver.wait(lambda: driver.grid.height() > height)


def test_the_list_of_views_works_by_keys_and_opens_out_the_diagnostics(driver):
    driver.open_example("xsa")
    results = driver.tab.results
    driver.wait(lambda: "Sound" in results.headline.badge.text())
    results.views.setFocus()
    driver.press("Down")
    driver.wait(lambda: results.gallery.group == "at-age")
    place = [one.title for one in results.entries].index("Diagnostics")
    QTest.mouseClick(
        results.views.viewport(),
        LEFT,
        pos=results.views.visualItemRect(results.views.item(place)).center(),
    )
    driver.wait(lambda: results.entries[place + 1].title == "Retrospective")
    driver.press("Down")
    driver.wait(driver.tab.analyses["diagnostics"].gallery.isVisible)


def test_an_automatic_setting_shows_its_value_while_the_fit_is_current(driver):
    driver.open_example("xsa")
    field = driver.tab.form.editors["plus_group"].field
    assert field.text() == "Automatic (age 10)"
    driver.window.commit()
    assert "plus_group" not in driver.window.document.project.settings["xsa"]
    driver.enter(3, 2, "1")
    assert field.text() == "Automatic"


def test_a_warning_marked_as_seen_leaves_the_banner_and_its_reason_is_reported(driver):
    driver.open_example("two-step")
    banner = driver.tab.results.lead_note
    text = banner.text.text()
    driver.click(banner.seen_button)
    asking = driver.tab.results.findChild(QDialog)
    QTest.keyClicks(asking.findChild(QLineEdit), "Known <b>since</b> 1998.")
    QTest.keyClick(asking, Qt.Key.Key_Return)
    assert banner.isHidden() or banner.text.text() != text
    notes = subject_of(driver.window.document.project).notes()
    assert any(text in one.text and "Known <b>since</b> 1998." in one.text for _, one in notes)


def test_an_example_sets_the_users_work_aside(driver, monkeypatch):
    driver.window.show_tab("production")
    driver.enter(0, 0, "1999")
    own, asked = driver.window.document.project.tables, []
    with monkeypatch.context() as patch:
        patch.setattr(prompts, "ask", lambda *words: asked.append(words) or prompts.Role.RejectRole)
        driver.open_example("two-step")
        driver.open_example("index-rule")
        assert not asked
        driver.click(driver.window.back_button)
        assert driver.window.document.project.tables == own and driver.window.isWindowModified()
        driver.open_example("two-step")
        assert not driver.window.close()
        assert len(asked) == 1 and driver.window.document.project.tables == own


@pytest.mark.parametrize(
    ("path", "in_sight", "method"),
    [
        ("albacore/1967-1998.csv", "walk-through", "production"),
        ("silver-hake/sample-1.csv", "production", "standardize"),
        ("albacore/1967-1998.csv", "two-step", "two-step"),
    ],
)
def test_a_dropped_file_goes_to_the_method_that_suits_it(driver, path, in_sight, method):
    driver.window.show_tab(in_sight)
    driver.window.import_files([data_path(path)])
    opened = driver.window.findChild(ImportDialog)
    driver.wait(lambda: opened.preview.plan is not None)
    assert opened.preview.request.method.name == method
    opened.reject()
