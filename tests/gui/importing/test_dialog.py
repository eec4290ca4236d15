import threading

import pytest
import xlsxwriter
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QProgressBar

from engine.core.bundled import data_path
from engine.files import lowestoft
from engine.files.sources import read_for
from engine.files.tabular import source
from engine.methods import get_method
from tests.engine.files.tabular.support import AS_SAVED, HEADINGS, ROWS

STOCK = data_path("simulated-stock")


def test_a_dropped_file_is_previewed_imported_fitted_and_undone(importing, driver):
    dialog = importing.drop(AS_SAVED / "french-excel.csv")
    assert importing.shown(2)[0] == "53.673"
    assert {"title-skipped", "footnotes-skipped", "decimal-comma"} <= {n.code for n in dialog.notes}
    assert not importing.project.tables
    importing.accept()
    assert len(driver.table) == 36
    assert driver.tab.session.is_current
    driver.window.document.undo_stack.undo()
    assert not importing.project.tables


def test_the_keyboard_is_in_the_grid_after_an_import(importing, driver):
    importing.drop(AS_SAVED / "french-excel.csv")
    importing.accept()
    assert importing.window.focusWidget() is driver.grid


def test_an_ambiguous_number_is_asked_about(importing):
    dialog = importing.drop(importing.file("year;catch;effort\n1990;1,234;5\n"))
    assert "“1,234” in row 2" in dialog.message.text()
    assert "--decimal" not in dialog.message.text()
    assert not dialog.import_button.isEnabled()
    importing.click(next(one for one in dialog.answer_buttons if "is 1234" in one.text()))
    assert importing.shown(1) == ["1234"]
    importing.pick(dialog.choices.decimal, "Comma: 1.234,5")
    importing.accept()
    assert importing.project.tables["series"]["catch"].cells() == [1.234]


def test_the_user_chooses_a_sheet(importing, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        for name, catch in (("North", 1), ("South", 3)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["year", "catch", "effort"])
            sheet.write_row(1, 0, [1990, catch, 2])
    importing.window.show_tab("two-step")
    dialog = importing.drop(tmp_path / "a.xlsx")
    assert [one.text() for one in dialog.answer_buttons] == ["North", "South"]
    importing.click(dialog.answer_buttons[1])
    assert importing.shown(1) == ["3"]
    importing.pick(dialog.choices.part, "North")
    assert importing.shown(1) == ["1"]


def test_the_user_matches_a_column(importing):
    importing.window.show_tab("two-step")
    dialog = importing.drop(importing.file("year,Samaki,effort\n" + ROWS))
    assert "no column “catch”" in dialog.message.text()
    importing.pick(dialog.choices.columns.roles["Samaki"], "Catch")
    QTest.keyClicks(dialog.choices.columns.units["Samaki"], "kg\r")
    importing.settle()
    importing.accept()
    catch = importing.project.tables["series"]["catch"]
    assert (catch.unit, catch.cells()) == ("kg", [100, 120, 130, 90])


def test_a_bad_cell_is_named_and_kept(importing):
    importing.window.show_tab("two-step")
    dialog = importing.drop(AS_SAVED / "letter-in-number.csv")
    assert "row 14 (1980), column catch: “31O27” is not a number" in dialog.message.text()
    assert dialog.model.index(13, 1).data(Qt.ItemDataRole.BackgroundRole) is not None
    importing.accept()
    assert importing.project.tables["series"]["catch"].cell(13) == "31O27"


def test_an_unreadable_file_cannot_be_imported(importing):
    dialog = importing.drop(importing.file("<html>"))
    assert "web page" in dialog.message.text()
    assert not dialog.import_button.isEnabled()


@pytest.mark.parametrize("tab", ["xsa", "production"])
def test_dropped_data_go_to_the_method_that_takes_them(importing, tab):
    importing.window.show_tab(tab)
    dialog = importing.drop(data_path("silver-hake/sample-1.csv"))
    assert dialog.choices.method.currentData() == "standardize"
    assert not dialog.message.text()


def test_a_lowestoft_set_goes_to_its_method_whole(importing, tmp_path):
    lowestoft.write(read_for(get_method("xsa"), [("", STOCK)]).tables, tmp_path / "set", "Plaice")
    importing.window.show_tab("two-step")
    importing.drop(tmp_path / "set")
    importing.accept()
    assert importing.window.current_name == "state-space-age"
    assert {"catch_at_age", "surveys", "maturity"} <= set(importing.project.tables)


def test_several_files_are_chosen_at_once(importing, driver, monkeypatch):
    names = [str(STOCK / f"{name}.csv") for name in ("catch", "maturity")]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (names, ""))
    driver.press("Ctrl+I")
    plan = importing.settle().preview.plan
    assert [entry.spec.name for entry in plan.entries] == ["catch", "maturity"]


def test_another_stock_does_not_inherit_the_tables_of_the_last(importing, driver):
    driver.open_example("xsa")
    dialog = importing.drop(STOCK / "catch.csv")
    assert dialog.afresh.isVisible()
    assert not dialog.afresh.isChecked()
    dialog.reject()
    assert importing.drop(data_path("ds6/catch.csv")).afresh.isChecked()
    importing.accept()
    project = importing.project
    assert (list(project.tables), project.settings["xsa"], project.name) == (
        ["catch_at_age"],
        {},
        "",
    )


def test_reading_shows_progress_in_the_background_and_stops_on_cancel(
    importing, driver, monkeypatch
):
    stopped = threading.Event()

    def endless(*arguments):
        try:
            while not stopped.wait(0.01):
                arguments[-1].report(0.5, "Reading a large file")
        finally:
            stopped.set()

    monkeypatch.setattr(source, "parse_text", endless)
    importing.window.import_files([importing.file(HEADINGS + ROWS)])
    dialog = importing.dialog
    bar = dialog.findChild(QProgressBar)
    driver.wait(lambda: bar.isVisible() and bar.value() > 0)
    assert not dialog.import_button.isEnabled()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    driver.wait(stopped.is_set)
    assert not importing.project.tables
