import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QFileDialog

from engine.core.errors import Place
from engine.files import lowestoft
from engine.files.sources import read
from engine.tables.table import Table
from gui.importing import exporting
from gui.importing.dialog import ImportDialog
from tests.engine.methods.age.support import ages_of, fitted, tables_of, with_cells

TABLES = tables_of(comparison=None, natural_mortality=None, maturity=None)


def drop(driver, path):
    """Drops the path on the window, and accepts the preview."""
    mime = QMimeData()
    mime.setUrls([QUrl.fromLocalFile(str(path))])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    driver.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, mime, *buttons))
    driver.wait(lambda: driver.window.findChild(ImportDialog) is not None)
    dialog = driver.window.findChild(ImportDialog)
    driver.wait(lambda: dialog.import_button.isEnabled() and not dialog.runner.is_busy)
    notes = " ".join(note.text for note in dialog.notes)
    driver.click(dialog.import_button)
    driver.window.activateWindow()
    driver.wait(driver.window.isActiveWindow)
    driver.settle()
    return notes


@pytest.fixture
def imported(driver, tmp_path):
    drop(driver, lowestoft.write(TABLES, tmp_path / "set", "A stock")[-1])
    driver.window.show_tab("xsa")
    driver.settle()
    return driver


def show_table(driver, name):
    driver.tab.data.point_to(Place(name))


def biomass(driver):
    driver.wait(lambda: driver.tab.session.is_current)
    return driver.tab.session.run.result.stock.biomass.value[-1]


def expected(**replaced):
    return pytest.approx(fitted({**TABLES, **replaced}).stock.biomass.value[-1])


def test_a_dropped_folder_is_previewed_and_fitted(driver, tmp_path):
    lowestoft.write(TABLES, tmp_path, "A stock")
    assert "cn.dat as catch at age" in drop(driver, tmp_path)
    assert driver.window.current_name == "state-space-age"
    driver.window.show_tab("xsa")
    assert biomass(driver) == expected()


def test_an_edit_in_one_tab_holds_in_both(imported):
    imported.enter(14, 3, "9000")
    by_xsa = biomass(imported)
    assert by_xsa == expected(catch=with_cells(TABLES["catch"], ["3"], 14, 9000))
    imported.window.show_tab("separable-vpa")
    assert imported.table["3"].cell(14) == 9000
    imported.press("F5")
    assert biomass(imported) == pytest.approx(by_xsa, rel=0.3)


def test_one_number_or_one_row_stands_for_all_years(imported):
    def for_every_year(values):
        years = TABLES["catch"]["year"].numbers
        pairs = zip(ages_of(TABLES["catch"]), values, strict=True)
        return Table.of({"year": years, **{age: [one] * len(years) for age, one in pairs}})

    show_table(imported, "natural_mortality")
    imported.enter(0, 1, "0.35")
    show_table(imported, "maturity")
    imported.enter(0, 1, "0\t0\t0.5\t1\t1\t1\t1")
    assert biomass(imported) == expected(
        natural_mortality=for_every_year([0.35] * 7),
        maturity=for_every_year([0, 0, 0.5, 1, 1, 1, 1]),
    )


def test_a_survey_is_added_by_typing_its_rows(imported):
    before = biomass(imported)
    show_table(imported, "surveys")
    for row, (year, index) in enumerate(
        {2022: 40, 2023: 55, 2024: 90}.items(), len(imported.table)
    ):
        imported.enter(row, 0, f"Nets\t{year}\t0.5\t0.5\t{index}")
    assert biomass(imported) != before
    assert "Nets" in {one.source for one in imported.tab.session.run.result.stock.indices}


def test_the_set_is_exported_for_other_programs(imported, tmp_path, monkeypatch):
    answer = str(tmp_path / "out"), exporting.LOWESTOFT
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: answer)
    imported.press("Ctrl+E")
    assert read(tmp_path / "out").tables == read(tmp_path / "set").tables
