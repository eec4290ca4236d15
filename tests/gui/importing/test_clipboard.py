import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QFileDialog

from gui.importing.exporting import CSV


@pytest.fixture
def albacore(driver):
    driver.open_example("two-step")
    driver.click_cell(0, 1)
    return driver


def answer(words):
    def click():
        box = QApplication.activeModalWidget()
        next(one for one in box.buttons() if words in one.text()).click()

    QTimer.singleShot(0, click)


def test_decimal_commas_are_pasted_as_decimals(albacore):
    albacore.paste("0,435\t1,234\r\n12,5\t7\r\n")
    assert albacore.table["catch"].cells()[:2] == [0.435, 12.5]
    assert albacore.table["effort"].cells()[:2] == [1.234, 7]


@pytest.mark.parametrize(
    ("words", "catch"), [("is 1234", 1234), ("between", 1.234), ("Cancel", 40318)]
)
def test_a_number_in_doubt_is_asked_about(albacore, words, catch):
    QGuiApplication.clipboard().setText("1,234\n")
    answer(words)
    albacore.press("Ctrl+V")
    assert albacore.table["catch"].cell(0) == catch


def test_copy_follows_the_system_and_pastes_back_unasked(decimal_comma, albacore):
    albacore.enter(0, 1, "1,234")
    albacore.click_cell(0, 1)
    albacore.press("Ctrl+C")
    assert QGuiApplication.clipboard().text() == "1,234\n"
    albacore.click_cell(1, 1)
    albacore.press("Ctrl+V")
    assert albacore.table["catch"].cells()[:2] == [1.234, 1.234]


def test_a_table_with_headings_is_previewed(albacore, importing):
    albacore.paste("Esfuerzo\tAño\tCaptura\n10\t1991\t2,5\n20\t1990\t3,5\n")
    importing.settle()
    importing.accept()
    assert albacore.table["catch"].cells() == [3.5, 2.5]


def test_export_follows_the_system(decimal_comma, albacore, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "a"), CSV))
    albacore.enter(0, 1, "0,5")
    albacore.window.importer.export(albacore.tab.method, "series")
    assert (tmp_path / "a.csv").read_text("utf-8-sig").splitlines()[1] == "1967;0,5;53673000"
