"""From the hake records to an index, and on into the other tabs, through the real window."""

import pytest
from PySide6.QtCore import Qt
from pytest import approx

ALL_RECORDS, CONFOUNDED = 0, 1


def open_hake(driver, example):
    driver.open_example("standardize", example)
    return driver.tab


def fitted(driver):
    driver.settle()
    assert driver.status == "Up to date"
    return driver.tab


def send(tab, words):
    tab.send_menu.aboutToShow.emit()
    next(one for one in tab.send_menu.actions() if one.text().startswith(words)).trigger()


def grid_column(tab, name):
    model = tab.data.grid.model()
    place = model.table.names.index(name)
    cells = (model.index(row, place) for row in range(len(model.table)))
    return [float(cell.data(Qt.ItemDataRole.EditRole)) for cell in cells]


def lead_note(tab):
    return tab.results.lead_note.text.text()


def test_the_effort_reaches_the_two_step_tab_as_one_undoable_step(driver):
    source = open_hake(driver, ALL_RECORDS)
    effort = source.results.result.table("years")["effort"]
    assert "1989 was 98% above" in source.results.headline.summary.text()

    send(source, "Two-step")
    tab = fitted(driver)
    assert driver.window.current_name == "two-step"
    assert grid_column(tab, "year") == list(range(1977, 1990))
    assert grid_column(tab, "effort") == approx(effort)
    assert grid_column(tab, "catch")[0] == 37_095
    assert tab.results.gallery.isVisible() and tab.results.result.stock.last_year == 1989

    undo = driver.window.document.undo_stack
    assert undo.count() == 1
    driver.press("Ctrl+Z")
    assert tab.data.grid.model().table.is_empty and not driver.window.document.project.links
    undo.redo()
    assert grid_column(tab, "effort") == approx(effort)


def test_the_receiving_tab_says_when_the_source_has_changed(driver):
    source = open_hake(driver, ALL_RECORDS)
    send(source, "Two-step")
    tab = fitted(driver)
    sent = grid_column(tab, "effort")
    assert "changed since" not in lead_note(tab)

    driver.window.show_tab("standardize")
    source.form.editors["factors"].ticks["source"].setFocus()
    driver.press("Space")
    fitted(driver)
    driver.window.show_tab("two-step")
    assert "Catch rates tab" in lead_note(tab) and "changed since" in lead_note(tab)
    assert grid_column(tab, "effort") == sent

    driver.window.show_tab("standardize")
    send(source, "Two-step")
    fitted(driver)
    assert "changed since" not in lead_note(tab)
    assert grid_column(tab, "effort") != approx(sent)


@pytest.mark.parametrize("title", ["Production", "State-space"])
def test_the_index_arrives_with_its_errors(driver, title):
    source = open_hake(driver, ALL_RECORDS)
    years = source.results.result.table("years")
    send(source, f"{title}: Index")
    tab = driver.window.method_tab
    tab.session.cancel()
    assert tab.method.title == title
    assert grid_column(tab, "index") == approx(years["index"])
    assert grid_column(tab, "se_index") == approx(years["index_se"])
    ticks = tab.form.editors["indices"].ticks
    assert [name for name, tick in ticks.items() if tick.isChecked()] == ["index"]


def test_the_warning_of_confounded_years_follows_the_series(driver):
    source = open_hake(driver, CONFOUNDED)
    assert "source 2 occurs only in 1986–1989" in lead_note(source)
    send(source, "Two-step")
    assert "source 2 occurs only in 1986–1989" in lead_note(fitted(driver))
