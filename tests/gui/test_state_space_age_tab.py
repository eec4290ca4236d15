import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from engine.files.sources import read_for
from gui.importing import exporting
from tests.engine.files import test_sam
from tests.engine.methods.age.state_space.support import AUTUMN, INDEXED, METHOD, SPRING, fit
from tests.gui.test_cohort_tabs import drop

SHIFT = Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def imported(driver, tmp_path):
    drop(driver, test_sam.stock(tmp_path))
    return driver


def entries(driver):
    return driver.window.document.project.settings.get(METHOD.name, {})


def nll(driver):
    driver.wait(lambda: driver.tab.session.is_current)
    return driver.tab.session.run.result.estimate("nll").value


def unfolded(driver, name):
    editor = driver.tab.form.editors[name]
    driver.click(editor.fold_button)
    return editor


def select(grid, row, first, last):
    grid.setFocus()
    for column, modifier in ((first, Qt.KeyboardModifier.NoModifier), (last, SHIFT)):
        at = grid.visualRect(grid.model().index(row, column)).center()
        QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, modifier, at)


def letters(grid):
    columns = range(grid.columnCount())
    return [
        "".join(grid.item(row, at).text() or " " for at in columns)
        for row in range(grid.rowCount())
    ]


def test_selected_cells_are_grouped_and_the_fit_follows(imported):
    editor = unfolded(imported, "catchability")
    assert letters(editor.grid) == ["ABB    ", " CDEE  ", "      F"]
    assert not editor.commands["group"].isEnabled()
    select(editor.grid, 1, 2, 5)
    imported.click(editor.commands["group"])
    assert letters(editor.grid)[1] == " CDDD  "
    assert entries(imported) == {"catchability": {AUTUMN: "2, 3-5"}}
    assert nll(imported) == pytest.approx(fit(INDEXED, **entries(imported)).estimate("nll").value)
    imported.press("S")
    assert letters(editor.grid)[1] == " CDEF  "
    imported.press("Ctrl+Z")
    assert letters(editor.grid)[1] == " CDDD  "
    imported.click(editor.automatic)
    assert entries(imported) == {}


def test_a_survey_is_left_out_and_put_back(imported):
    whole, used = nll(imported), unfolded(imported, "surveys_used")
    select(used.grid, 0, 0, 2)
    imported.press("Del")
    assert entries(imported) == {"surveys_used": {SPRING: "1-3=none"}}
    assert nll(imported) != whole
    other = unfolded(imported, "observation_errors")
    assert (used.is_unfolded, other.grid.rowCount()) == (False, 3)
    select(unfolded(imported, "surveys_used").grid, 0, 0, 2)
    imported.click(used.commands["group"])
    assert entries(imported) == {}


def test_the_grid_that_causes_a_refusal_can_still_mend_it(imported):
    used = unfolded(imported, "surveys_used")
    used.grid.setFocus()
    imported.press("Ctrl+A")
    imported.click(used.commands["none"])
    imported.wait(lambda: imported.tab.session.refusal is not None)
    assert "no survey value is left" in str(imported.tab.session.refusal)
    imported.click(used.commands["group"])
    assert entries(imported) == {}


def test_a_fleets_choice_brings_its_own_grid(imported):
    form = imported.tab.form
    imported.click(form.advanced)
    assert not form.editors["correlation_gaps"].isVisible()
    form.editors["correlations"].editors[AUTUMN].field.setFocus()
    imported.press("Down")
    assert entries(imported) == {"correlations": {AUTUMN: "neighbours"}}
    assert letters(unfolded(imported, "correlation_gaps").grid) == [" AAA  "]


def test_kept_runs_are_compared_by_aic(imported):
    runs, first = imported.tab.runs, nll(imported)
    imported.tab.results.show_view(runs)
    imported.click(runs.keep_button)
    editor = unfolded(imported, "observation_errors")
    select(editor.grid, 0, 0, 0)
    imported.press("S")
    change = 2 * (nll(imported) - first) + 2
    shown = [runs.model.index(row, 1).data() for row in (0, 1)]
    assert sorted(shown, key=float) == ["0.0", f"{abs(change):.1f}"]
    imported.enter_setting(imported.tab.form, "first_year", "2005")
    nll(imported)
    assert runs.model.index(0, 1).data() == "Not comparable"


def test_settings_are_dropped_on_the_data_and_exported_again(imported, tmp_path, monkeypatch):
    imported.window.show_tab("xsa")
    notes = drop(imported, test_sam.saved(tmp_path / "other", fracMixN="0.1"))
    assert "fracMixN" in notes
    assert imported.window.current_name == METHOD.name
    assert entries(imported) == {**test_sam.EXPECTED, "not_followed": ["fracMixN"]}
    answer = str(tmp_path / "out"), exporting.SAM
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: answer)
    imported.press("Ctrl+E")
    again = read_for(METHOD, [("", tmp_path / "data"), ("", tmp_path / "out.cfg")])
    assert test_sam.changed(again.settings) == test_sam.EXPECTED


def test_a_folder_with_settings_goes_to_this_tab(driver, tmp_path):
    driver.window.show_tab("xsa")
    test_sam.saved(tmp_path / "conf")
    drop(driver, test_sam.stock(tmp_path))
    assert driver.window.current_name == METHOD.name
    assert entries(driver) == test_sam.EXPECTED
