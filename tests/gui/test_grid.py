import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication

from engine.errors import Place, Problem
from gui.grid.column_dialog import ColumnDialog


@pytest.fixture
def typed(driver):
    driver.window.show_tab("two-step")
    driver.click_cell(0, 0)
    driver.type("1990\t10\t100\n1991\t20\t200\n1992\t30\t300\n")
    return driver


@pytest.fixture
def french():
    before = QLocale()
    QLocale.setDefault(QLocale("fr_FR"))
    yield
    QLocale.setDefault(before)


def columns(driver):
    return [column.cells() for column in driver.table.columns]


def test_tab_and_enter_move_as_in_a_spreadsheet(typed):
    assert columns(typed) == [[1990, 1991, 1992], [10, 20, 30], [100, 200, 300]]


@pytest.mark.parametrize(
    ("selection", "keys", "catches"),
    [
        ((0, 1, 2, 1), "Ctrl+D", [10, 10, 10]),
        ((0, 1, 1, 1), "Del", [None, None, 30]),
        ((0, 1, 1, 1), "Ctrl+X", [None, None, 30]),
        ((1, 0, 2, 0), "Ins", [10, None, None, 20, 30]),
        ((0, 0, 1, 0), "Ctrl+-", [30]),
    ],
)
def test_each_command_is_one_step_to_undo(typed, selection, keys, catches):
    before = typed.table
    typed.select(*selection)
    typed.press(keys)
    assert typed.table["catch"].cells() == catches
    typed.press("Ctrl+Z")
    assert typed.table == before


def test_a_block_is_copied_and_pasted_past_the_end(typed):
    typed.select(0, 1, 1, 2)
    typed.press("Ctrl+C")
    assert QGuiApplication.clipboard().text().split() == ["10", "100", "20", "200"]
    typed.click_cell(2, 1)
    typed.press("Ctrl+V")
    assert columns(typed) == [[1990, 1991, 1992, None], [10, 20, 10, 20], [100, 200, 100, 200]]


def test_one_pasted_value_fills_the_selection(typed):
    typed.select(0, 2, 2, 2)
    typed.paste("7\r\n")
    assert typed.table["effort"].cells() == [7, 7, 7]


def test_a_row_that_is_left_out_stays_and_is_struck_through(typed):
    typed.click_cell(1, 1)
    typed.press("Ctrl+L")
    assert (typed.table.left_out, typed.table["catch"].cell(1)) == ({1}, 20)
    assert typed.grid.currentIndex().data(Qt.ItemDataRole.FontRole).strikeOut()


def test_a_bad_cell_is_marked_with_the_reason(typed):
    typed.enter(1, 2, "-5")
    cell = typed.grid.model().index(1, 2)
    assert cell.data(Qt.ItemDataRole.BackgroundRole) is not None
    assert "must be a number above 0" in cell.data(Qt.ItemDataRole.StatusTipRole)


def test_the_systems_decimal_comma_is_typed_shown_and_copied(french, typed):
    typed.enter(0, 1, "0,435")
    typed.click_cell(0, 1)
    typed.press("Ctrl+C")
    assert typed.table["catch"].cell(0) == 0.435
    assert typed.grid.currentIndex().data() == QGuiApplication.clipboard().text().strip() == "0,435"


def test_what_is_being_typed_is_taken_in_when_the_tab_changes(typed):
    typed.click_cell(0, 1)
    typed.type("77")
    typed.window.show_tab("production")
    assert typed.table["catch"].cell(0) == 77


def test_a_fit_that_ends_does_not_disturb_what_is_being_typed(driver):
    driver.open_example("two-step")
    driver.click_cell(1, 1)
    driver.type("3")
    driver.tab.data.mark_problems([Problem("A gap.", Place("series", (4,)))])
    driver.type("5000\n")
    assert driver.table["catch"].cell(1) == 35000


def test_an_empty_table_by_age_offers_the_ages_of_the_catch(driver):
    driver.open_example("separable-vpa", 1)
    ages = driver.table.names[1:]
    driver.tab.data.point_to(Place("maturity"))
    assert (driver.table.is_empty, driver.table.names[-len(ages) :]) == (True, ages)


def test_a_column_is_renamed_but_not_over_another(typed):
    typed.grid.horizontalHeader().sectionDoubleClicked.emit(2)
    dialog = typed.grid.findChild(ColumnDialog)
    dialog.name.setCurrentText("catch")
    dialog.accept()
    assert dialog.isVisible()
    dialog.name.setCurrentText("effort")
    dialog.unit.setText("days")
    dialog.accept()
    assert typed.table["effort"].unit == "days"
