import pytest
from PySide6.QtWidgets import QFileDialog, QMessageBox

from engine.tables.table import Table
from gui.importing import exporting


@pytest.fixture
def refusal(driver, tmp_path, monkeypatch):
    def export(name, kind):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), kind))
        driver.press("Ctrl+E")
        assert not list(tmp_path.iterdir())
        return driver.window.findChild(QMessageBox).text()

    return export


@pytest.mark.parametrize("kind", [exporting.CSV, exporting.XLSX, exporting.LOWESTOFT])
def test_no_export_gets_a_name_that_windows_reserves(driver, refusal, kind):
    driver.open_example("xsa")
    assert "Windows keeps it" in refusal("aux", kind)


def test_a_text_too_long_for_excel_is_refused_with_its_place(driver, refusal):
    driver.open_example("two-step")
    table = Table.of({"year": [2000, None, 2001], "remark": ["a", None, "x" * 32_768]})
    driver.window.document.set_table("Paste", driver.tab.data.spec.key, table)
    text = refusal("a", exporting.XLSX)
    assert f"“{driver.tab.data.spec.title}”, the text in row 3 of the column “remark”" in text
    assert "32,767 characters" in text
