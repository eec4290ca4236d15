"""Roles and questions, in the import dialog and in the grid."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui.grid.column_dialog import ColumnDialog
from tests.engine.office.support import CATCH, CPUE, FILES, LINE, OTHER, TRAWL, table, text_of

UNNAMED = text_of(table("Year|Catch (t)|JPN|TWN", CATCH, CPUE, OTHER))


def headings(model):
    sections = range(model.columnCount())
    return [model.headerData(one, Qt.Orientation.Horizontal) for one in sections]


def answer(importing, text):
    return importing.click(
        next(one for one in importing.dialog.answer_buttons if one.text() == text)
    )


def codes(driver):
    driver.settle()
    return [note.code for note in driver.tab.session.run.result.notes]


def give_role(driver, position, text):
    driver.click_cell(0, position)
    menu = driver.grid.role_menu
    menu.popup(driver.grid.pos())
    chosen = next(one for one in menu.actions() if one.text() == text)
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(chosen).center())
    driver.window.activateWindow()
    driver.wait(driver.window.isActiveWindow)


def opened(importing, text, tab="production"):
    importing.window.document.apply({"settings": {"production": {"bootstrap": 0}}})
    importing.window.show_tab(tab)
    return importing.drop(importing.file(text))


def test_the_hake_files_lead_from_logbook_to_msy_in_tonnes(importing, driver):
    dialog = importing.drop(FILES / "hake" / "bitacoras_2024.xlsx")
    assert not dialog.import_button.isEnabled()
    answer(importing, "Merluza")
    importing.accept()
    assert headings(driver.grid.grid)[1] == "Catch\nMerluza (kg)"
    dialog = importing.drop(FILES / "hake" / "desembarques_2024.xlsx")
    assert dialog.choices.table.currentData() == "totals"
    assert dialog.answer_buttons[0].text() == "Merluza"
    answer(importing, "Merluza")
    importing.accept()
    driver.tab.send_menu.aboutToShow.emit()
    next(one for one in driver.tab.send_menu.actions() if "Production" in one.text()).trigger()
    assert "species-differ" not in codes(driver)
    msy = driver.tab.session.run.result.estimate("MSY")
    assert (msy.unit, 3000 < msy.value < 10_000) == ("t", True)


def test_the_window_asks_before_it_takes_a_column_for_an_index(importing, driver):
    dialog = opened(importing, UNNAMED)
    assert not dialog.import_button.isEnabled()
    assert headings(dialog.model)[2] == "Index? (a guess)\nJPN"
    answer(importing, "Only “JPN”")
    importing.accept()
    assert headings(driver.grid.grid) == ["Year", "Catch\n(t)", "Index\nJPN", "Unused\nTWN"]
    assert not {"indices-guessed", "possible-indices"} & set(codes(driver))


def test_a_role_is_changed_in_the_grid_as_one_step_of_undo(importing, driver):
    opened(importing, UNNAMED)
    answer(importing, "All of them")
    importing.accept()
    give_role(driver, 3, "Effort")
    assert headings(driver.grid.grid)[3] == "Effort\nTWN"
    driver.settle()
    assert driver.tab.session.run.settings_used["indices"] == ("JPN",)
    driver.press("Ctrl+Z")
    assert headings(driver.grid.grid)[3] == "Index\nTWN"


def test_the_heading_and_the_ticks_always_agree(importing, driver):
    opened(importing, UNNAMED)
    answer(importing, "All of them")
    importing.accept()
    ticks = driver.tab.form.editors["indices"].ticks
    ticks["TWN"].click()
    assert headings(driver.grid.grid)[3] == "Unused\nTWN"
    give_role(driver, 3, "Index")
    assert (ticks["TWN"].isChecked(), headings(driver.grid.grid)[3]) == (True, "Index\nTWN")


def test_a_guess_in_a_typed_table_is_confirmed_with_one_click(importing, driver):
    opened(importing, text_of(table("Year|Catch|CPUE", CATCH, CPUE)))
    importing.accept()
    driver.grid.horizontalHeader().sectionDoubleClicked.emit(2)
    dialog = driver.grid.findChild(ColumnDialog)
    dialog.name.setCurrentText("Joal")
    dialog.accept()
    assert "indices-guessed" in codes(driver)
    driver.click(driver.tab.form.editors["indices"].confirm)
    assert "indices-guessed" not in codes(driver)


def test_parts_chosen_in_the_dialog_are_added_and_the_sum_follows_an_edit(importing, driver):
    dialog = opened(
        importing,
        text_of(table("Year|Kob (t)|Yaboy (t)|Sompat (t)|CPUE", TRAWL, LINE, CATCH, CPUE)),
    )
    for heading in ("Kob", "Yaboy"):
        importing.pick(dialog.choices.columns.roles[heading], "Part of the catch")
    importing.accept()
    assert driver.table["catch"].cells() == (TRAWL + LINE).tolist()
    driver.window.activateWindow()
    driver.wait(driver.window.isActiveWindow)
    driver.enter(0, driver.table.names.index("Kob"), "1")
    assert driver.table["catch"].cell(0) == 1 + LINE[0]


def test_one_species_of_a_logbook_is_chosen_and_then_another(importing, driver):
    dialog = importing.drop(FILES / "logbook-species.csv")
    answer(importing, "Thiof")
    importing.pick(dialog.choices.rows, "Poulpe")
    importing.accept()
    assert set(driver.table["Espèce"].cells()) == {"Poulpe"}


def test_many_answers_are_offered_in_a_list(importing):
    importing.window.show_tab("production")
    dialog = importing.drop(FILES / "fifteen-species.csv")
    importing.pick(dialog.answer_box, "Thiof")
    importing.settle()
    answer(importing, "None of them is an index")
    assert dialog.import_button.isEnabled()


def test_an_index_from_a_second_file_joins_the_catches(importing, driver):
    importing.window.show_tab("production")
    for name in ("landings.csv", "survey.csv"):
        dialog = importing.drop(FILES / "two-files" / name)
        assert not dialog.afresh.isVisible()
        importing.accept()
    assert driver.table.names == ("year", "catch", "index")
    assert driver.tab.session.is_current


def test_show_me_goes_to_a_likely_slip(importing, driver):
    importing.window.show_tab("production")
    dialog = importing.drop(FILES / "catch-typos.csv")
    assert dialog.notes[0].code == "likely-slip"
    importing.accept()
    (note,) = (one for one in driver.tab.results.result.notes if one.code == "likely-slip")
    driver.tab.results.place_wanted.emit(note.place)
    assert {(one.row(), one.column()) for one in driver.grid.selectedIndexes()} == {(4, 1), (9, 1)}
