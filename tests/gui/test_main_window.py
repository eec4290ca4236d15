import re

import pytest
from PySide6.QtWidgets import QApplication, QScrollArea

from engine.core.bundled import resource_path
from engine.methods import METHOD_NAMES


def test_every_empty_tab_says_what_it_needs(driver):
    for name in METHOD_NAMES:
        driver.window.show_tab(name)
        assert driver.tab.welcome.isVisible()
        driver.click(driver.tab.fit_bar.fit_button)
        driver.settle()
        assert driver.tab.welcome.state.text().startswith("Still needed: ")


@pytest.mark.parametrize(("width", "height"), [(1366, 700), (960, 520)])
def test_a_result_needs_no_sideways_scrolling_on_a_small_screen(driver, width, height):
    driver.window.resize(width, height)
    driver.open_example("standardize")
    driver.qtbot.wait(50)
    assert driver.window.size().toTuple() == (width, height)
    for area in driver.tab.findChildren(QScrollArea):
        assert not area.horizontalScrollBar().isVisible()


@pytest.mark.parametrize("name", ["xsa", "advice"])
def test_f1_opens_the_page_of_the_tab(driver, name):
    driver.window.show_tab(name)
    driver.press("F1")
    assert driver.window.help.browser.toPlainText().lower().startswith(name)


def test_every_help_page_is_listed_and_its_links_lead_somewhere(driver):
    pages = list(resource_path("help/en").glob("*.md"))
    contents = driver.window.help.contents
    texts = set()
    for row in range(contents.count()):
        contents.setCurrentRow(row)
        texts.add(driver.window.help.browser.toPlainText())
    assert len(texts) == len(pages)
    for page in pages:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_f6_goes_round_the_panes(driver):
    driver.open_example("two-step")
    driver.click_cell(0, 0)
    stops = []
    for _ in range(4):
        driver.press("F6")
        stops.append(QApplication.focusWidget())
    assert driver.tab.form.isAncestorOf(stops[0])
    assert driver.tab.results.isAncestorOf(stops[1])
    assert stops[2:] == [driver.window.tabs.bar, driver.grid]
