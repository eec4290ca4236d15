"""Cleaning a logbook in the real window, by keys and by the mouse."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from engine.project.project import Project
from engine.tables.cleaning.arranging import Filter
from engine.tables.table import Table
from gui.grid.cleaning.asking import CleaningDialog

ROWS = 120
VESSELS = ["María", "MARIA", "San Pedro", "María", "san  pedro", "San Pedro"]


@pytest.fixture
def logbook(driver):
    random = np.random.default_rng(1)
    catch = random.uniform(50, 400, ROWS).round()
    catch[70] = 250_000
    records = Table.of(
        {
            "vessel": VESSELS * (ROWS // 6),
            "species": random.choice(["Hake", "Cod"], ROWS).tolist(),
            "depth": random.integers(10, 300, ROWS),
            "remarks": ["A long remark about the weather"] * ROWS,
            "year": 2000 + np.arange(ROWS) // 20,
            "effort": random.integers(1, 9, ROWS),
            "catch": catch,
        },
        {"catch": "kg"},
    )
    driver.window.document.open(Project(tables={"records": records}))
    driver.window.show_tab("standardize")
    driver.settle()
    return driver


def at(driver, row, name):
    driver.click_cell(row, driver.table.names.index(name))


def shown(driver, name):
    model, position = driver.grid.grid, driver.table.names.index(name)
    return [model.index(row, position).data() for row in range(len(model.order))]


def dialog(driver, keys):
    driver.press(keys)
    found = next(one for one in driver.window.findChildren(CleaningDialog) if one.isVisible())
    driver.wait(found.isActiveWindow)
    return found


def finish(driver, opened):
    driver.click(opened.ok_button)
    driver.window.activateWindow()
    driver.wait(driver.window.isActiveWindow)


def undo(driver):
    driver.window.document.undo_stack.undo()


def test_the_year_catch_and_effort_come_first_and_the_year_stays_put(logbook):
    assert logbook.table.names[:3] == ("year", "catch", "effort")
    grid = logbook.grid
    grid.horizontalScrollBar().setValue(90)
    QTest.mouseClick(
        grid.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(8, grid.rowViewportPosition(2) + 5)
    )
    assert (grid.currentIndex().row(), grid.currentIndex().column()) == (2, 0)
    logbook.type("1999\n")
    assert logbook.table["year"].cell(2) == 1999


def test_a_sort_is_one_step_of_undo_and_leaves_the_fit_current(logbook):
    before, run = shown(logbook, "catch"), logbook.tab.session.run
    at(logbook, 0, "catch")
    logbook.press("Ctrl+Shift+D")
    assert shown(logbook, "catch") == sorted(before, key=float, reverse=True)
    assert logbook.grid.model().headerData(0, Qt.Orientation.Vertical) == "71"
    assert logbook.tab.session.is_current and logbook.tab.session.run is run
    logbook.type("250\n")
    assert logbook.table["catch"].cell(70) == 250
    undo(logbook)
    undo(logbook)
    assert shown(logbook, "catch") == before


def test_a_filter_by_keys_becomes_the_fits_data(logbook):
    at(logbook, 0, "species")
    opened = dialog(logbook, "Ctrl+Shift+F")
    logbook.type("hak")
    finish(logbook, opened)
    count = logbook.table["species"].cells().count("Hake")
    assert shown(logbook, "species") == ["Hake"] * count
    logbook.press("Ctrl+U")
    logbook.settle()
    result = logbook.tab.results.result
    assert len(logbook.table.left_out) == ROWS - count
    assert f"{count} records" in result.summary
    assert "several-species" not in {one.code for one in result.notes}


def test_the_menu_of_a_cell_takes_its_species(logbook):
    at(logbook, 0, "species")
    logbook.grid.cell_menu.aboutToShow.emit()
    first, species = logbook.grid.cell_menu.actions()[0], logbook.table["species"].cells()
    assert species[0] in first.text()
    first.trigger()
    assert logbook.table.left_out == {row for row, one in enumerate(species) if one != species[0]}


@pytest.mark.parametrize("keys", ["Del", "Ctrl+D", "Ctrl+-", "Ctrl+X", "Ctrl+L", "Ctrl+V"])
def test_no_command_touches_a_row_that_a_filter_hides(logbook, keys):
    def cod():
        table = logbook.table
        rows = [row for row, one in enumerate(table["species"].cells()) if one == "Cod"]
        return [(row in table.left_out, *(one.cell(row) for one in table.columns)) for row in rows]

    before, whole = cod(), logbook.table
    logbook.grid.cleaner._show("species", Filter("species", frozenset(["Hake"])))
    QGuiApplication.clipboard().setText("1\n2\n3\n4\n5\n6")
    logbook.select(0, 1, 8, 2)
    logbook.press(keys)
    assert logbook.table != whole
    assert cod() == before


def test_show_me_brings_a_hidden_row_into_view(logbook):
    logbook.grid.cleaner._show("year", Filter("year", high=2000.0))
    logbook.grid.show_cells([70], "catch")
    assert logbook.grid.currentIndex().data() == "250000"


def test_spellings_are_merged_in_one_step(logbook):
    at(logbook, 0, "vessel")
    opened = dialog(logbook, "Ctrl+T")
    assert opened.outcome.text() == "Levels now: 4. After merging: 2."
    finish(logbook, opened)
    assert set(logbook.table["vessel"].cells()) == {"María", "San Pedro"}
    undo(logbook)
    assert logbook.table["vessel"].cells()[:6] == VESSELS


def test_find_and_replace(logbook):
    at(logbook, 0, "vessel")
    opened = dialog(logbook, "Ctrl+F")
    logbook.type("PEDRO\n")
    assert logbook.grid.currentIndex().row() == 2
    opened.by.setText("Pablo")
    logbook.click(opened.replace_button)
    assert opened.outcome.text() == "60 cells were replaced."
    assert logbook.table["vessel"].cell(2) == "San Pablo"
    opened.reject()


def test_a_change_of_unit_and_bands(logbook):
    at(logbook, 0, "catch")
    opened = dialog(logbook, "Ctrl+K")
    opened.unit.setText("boxes")
    logbook.click(opened.ok_button)
    assert "does not know how" in opened.reason.text()
    opened.unit.setText("t")
    finish(logbook, opened)
    assert (logbook.table["catch"].unit, logbook.table["catch"].cell(70)) == ("t", 250)
    at(logbook, 0, "depth")
    opened = dialog(logbook, "Ctrl+K")
    opened.kind.setCurrentIndex(opened.kind.findData("bands"))
    finish(logbook, opened)
    logbook.settle()
    assert "depth band" in logbook.tab.session.run.settings_used["factors"]


def test_the_plot_and_a_key_lead_to_the_slip_and_the_selection_is_summed(logbook):
    footer = logbook.tab.data.footers["records"]
    logbook.select(0, 1, 2, 1)
    logbook.wait(
        lambda: f"Sum {logbook.table['catch'].numbers[:3].sum():,.0f}" in footer.figures.text()
    )
    logbook.press("Ctrl+J")
    assert logbook.grid.currentIndex().row() == 70
    at(logbook, 0, "catch")
    QTest.mouseClick(
        footer.plot, Qt.MouseButton.LeftButton, pos=footer.plot.place_of(70 / ROWS, 1).toPoint()
    )
    assert logbook.grid.currentIndex().row() == 70


def test_fill_down_in_one_row_copies_the_row_shown_above(logbook):
    at(logbook, 0, "catch")
    logbook.press("Ctrl+Shift+D")
    logbook.press("Down")
    logbook.press("Ctrl+D")
    assert shown(logbook, "catch")[:2] == ["250000"] * 2
