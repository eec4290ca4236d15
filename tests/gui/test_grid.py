import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication, QInputMethodEvent
from PySide6.QtWidgets import QApplication

from engine.core.errors import Place, Problem
from gui.grid.column_dialog import ColumnDialog
from tests.gui import hands
from tests.gui.hands import Key, Modifier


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


def cursor(driver):
    return driver.grid.currentIndex().row(), driver.grid.currentIndex().column()


@pytest.mark.parametrize("keyboard", ["english", "french", "keypad"])
def test_quick_typing_goes_to_the_right_cells_on_any_keyboard(typed, keyboard):
    typed.click_cell(0, 1)
    hands.type_quickly("1\t4\n2\t5\n3\t6\n", keyboard)
    assert columns(typed) == [[1990, 1991, 1992], [1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize("key", hands.SILENT_KEYS)
def test_a_key_that_types_nothing_does_not_end_a_run_of_tabs(typed, key):
    typed.click_cell(0, 0)
    for text in ("1", "\t", "2", "\t", "3", "\n"):
        hands.strike(key)
        hands.type_quickly(text)
    assert cursor(typed) == (1, 0)


@pytest.mark.parametrize(
    ("start", "keys", "end"),
    [
        ((0, 0), "Tab Tab Shift+Tab Return", (1, 0)),
        ((0, 0), "Tab Tab Tab Return", (1, 0)),
        ((0, 1), "Tab Tab Return", (1, 1)),
        ((0, 1), "Tab Tab Shift+Tab Return", (1, 1)),
        ((0, 0), "Tab Tab Tab 5 Return", (2, 0)),
        ((0, 0), "Tab 5 Esc Tab Backspace Del F2 Return", (1, 0)),
        ((0, 0), "Tab Down Return", (2, 1)),
        ((0, 0), "Tab 5 Down Return", (2, 1)),
        ((0, 0), "Shift+Tab", (0, 0)),
        ((2, 1), "5 Shift+Return", (1, 1)),
        ((0, 1), "Ctrl+Down", (2, 1)),
        ((9, 1), "Ctrl+Up", (2, 1)),
        ((2, 1), "Ctrl+Up", (0, 1)),
        ((1, 0), "Ctrl+Right", (1, 2)),
        ((0, 0), "Ctrl+End", (2, 2)),
        ((2, 2), "Ctrl+Home", (0, 0)),
    ],
)
def test_the_cursor_moves_as_in_a_spreadsheet_and_the_selection_follows(typed, start, keys, end):
    typed.click_cell(*start)
    for key in keys.split():
        typed.press(key)
    assert cursor(typed) == end
    assert [(rows[0], across[0]) for rows, across in typed.grid.blocks()] == [end]


@pytest.mark.parametrize(
    ("keys", "catches", "efforts"),
    [
        ("5 Right 6 Return", [5, 20, 30], [6, 200, 300]),
        ("Right 5 Left 6 Return", [6, 20, 30], [5, 200, 300]),
        ("5 F2 Left 6 Return", [65, 20, 30], [100, 200, 300]),
        ("F2 Backspace 7 Return", [17, 20, 30], [100, 200, 300]),
        ("F2 Left 7 Return", [170, 20, 30], [100, 200, 300]),
        ("5 6 Backspace Return", [5, 20, 30], [100, 200, 300]),
        ("5 Esc", [10, 20, 30], [100, 200, 300]),
        ("Backspace", [None, 20, 30], [100, 200, 300]),
        ("Return Shift+Down Del", [10, None, None], [100, 200, 300]),
        ("Ctrl+Shift+Down Ctrl+D", [10, 10, 10], [100, 200, 300]),
        ("Ctrl+Space Ctrl+D", [10, 10, 10], [100, 200, 300]),
        ("Shift+Space Del", [None, 20, 30], [None, 200, 300]),
    ],
)
def test_keys_edit_as_in_a_spreadsheet(typed, keys, catches, efforts):
    typed.click_cell(0, 1)
    for key in keys.split():
        typed.press(key)
    assert columns(typed)[1:] == [catches, efforts]


def test_the_keypads_decimal_key_gives_the_systems_mark(french, typed):
    typed.click_cell(0, 1)
    hands.type_quickly("1.234\n.5\n", "keypad")
    assert typed.table["catch"].cells() == [1.234, 0.5, 30]


def test_a_cell_may_begin_with_alt_gr_or_a_dead_key(typed):
    typed.click_cell(0, 0)
    hands.strike(Key.Key_At, Modifier.ControlModifier | Modifier.AltModifier, "@")
    hands.type_quickly("\t")
    composed = QInputMethodEvent()
    composed.setCommitString("ê")
    QApplication.sendEvent(typed.grid, composed)
    hands.type_quickly("t\n")
    assert ([cells[0] for cells in columns(typed)], cursor(typed)) == (["@", "êt", 100], (1, 0))


def test_several_cells_pasted_into_an_open_cell_go_to_the_grid(typed):
    typed.click_cell(0, 1)
    typed.press("F2")
    typed.paste("7\n8\n")
    assert typed.table["catch"].cells() == [7, 8, 30]


@pytest.mark.parametrize("way", hands.MENUS)
def test_a_command_takes_in_what_is_being_typed_first(typed, way):
    typed.click_cell(0, 1)
    typed.type("5")
    hands.pick(typed, way, "Insert Rows")
    assert typed.table["catch"].cells() == [None, 5, 20, 30]
    assert typed.window.focusWidget() is typed.grid


@pytest.mark.parametrize("way", hands.MENUS)
def test_a_table_keeps_its_commands_when_another_is_chosen(driver, way):
    def commands():
        menu = hands.open_menu(driver, way)
        menu.close()
        return [one.text() for one in menu.actions()]

    driver.window.show_tab("xsa")
    before = commands()
    for position in (1, 0, 1, 0):
        hands.choose_table(driver, position)
        assert driver.window.focusWidget() is driver.grid
        assert commands() == before
    assert "&Fill Down" in before
