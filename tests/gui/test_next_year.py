"""An office's year, through the real window."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel

from engine.files import sources
from engine.management.stocks.glances import glance_of
from engine.project.file import read_glance, save_project
from engine.tables.cleaning.steps import Keeping
from gui.advice_tab.variant_dialog import VariantDialog
from gui.grid.cleaning.tidy_dialog import TidyDialog
from gui.importing.splitting import SplitDialog
from gui.reports.dialog import ReportDialog
from gui.reports.writer import SHEET_WORD
from gui.stocks.asking import UpdateQuestion
from gui.stocks.dialog import StocksDialog
from gui.updating.dialog import UpdateDialog
from gui.updating.refitting import CatchDialog
from tests.engine.yearly import office
from tests.gui.importing.conftest import importing  # noqa: F401
from tests.gui.reports.readers import word_paragraphs

SERIES = "year,catch (t),cpue\n" + "".join(f"{2000 + n},{100 + n},{20 - n}\n" for n in range(10))


@pytest.fixture
def user(importing):  # noqa: F811
    return importing


def shown(driver, kind):
    def found():
        return next((one for one in driver.window.findChildren(kind) if one.isVisible()), None)

    driver.wait(lambda: found() is not None)
    return found()


def when_shown(driver, kind, act):
    """For a dialog that holds up its caller."""

    def look():
        if isinstance(dialog := QApplication.activeModalWidget(), kind):
            timer.stop()
            act(dialog)

    timer = QTimer(driver.window, interval=20)
    timer.timeout.connect(look)
    timer.start()


def advice_tab(driver, project=None):
    if project is not None:
        driver.window.document.open(project)
    driver.window.show_tab("advice")
    tab = driver.window.current_page
    driver.wait(lambda: not tab.is_working and not (tab.advice and tab.advice.grade.is_provisional))
    return tab


def column(view, place):
    model = view.view.model()
    return [model.index(row, place).data() for row in range(model.rowCount())]


def choosing_files(monkeypatch, *paths):
    monkeypatch.setattr(
        QFileDialog, "getOpenFileNames", lambda *_: ([str(one) for one in paths], "")
    )
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(paths[0]), ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(paths[0]))


def test_the_hake_goes_from_its_files_to_next_years_sheet(user, driver, tmp_path, monkeypatch):
    files, window = Path(shutil.copytree(office.FILES / "hake", tmp_path / "hake")), driver.window
    for name in ("bitacoras_2024.xlsx", "desembarques_2024.xlsx"):
        user.click(
            next(one for one in user.drop(files / name).answer_buttons if one.text() == "Merluza")
        )
        user.accept()
    driver.click_cell(0, driver.table.names.index("Embarcación"))
    driver.press("Ctrl+T")
    driver.click(shown(driver, TidyDialog).ok_button)
    driver.settle()
    driver.tab.send_menu.aboutToShow.emit()
    next(one for one in driver.tab.send_menu.actions() if one.text()).trigger()
    driver.settle()
    tab = advice_tab(driver)
    driver.click(tab.actions_row.adopt_button)
    [record] = user.project.adopted
    window.document.edit("", comments="Written for 2026.")
    save_project(user.project, tmp_path / "hake.leadline")
    window.open_project(tmp_path / "hake.leadline")
    assert window.current_name == "advice" and record.year == 2026

    def give_the_catch(dialog):
        for text, refusal in (("4,7 t", "must be a number"), ("4700000", "another unit")):
            dialog.fields[2025].setText(text)
            driver.click(dialog.ok_button)
            refusals.append(refusal in dialog.reason.text())
        dialog.fields[2025].setText("4700")
        driver.click(dialog.ok_button)

    refusals = []
    choosing_files(monkeypatch, files / "bitacoras_solo_2025.xlsx")
    when_shown(driver, CatchDialog, give_the_catch)
    driver.click(tab.actions_row.update_button)
    driver.click(shown(driver, UpdateDialog).add_button)
    dialog = user.settle()
    assert dialog.caption.text() == "Records: 160 rows are added, for 2025."
    assert not dialog.afresh.isVisible() and not dialog.answer_buttons
    driver.click(dialog.import_button)
    driver.wait(lambda: tab.studies.changes.result.tables != ())
    records = user.project.tables["records"]
    assert refusals == [True, True] and tab.pages.current is tab.studies.changes
    assert len(records) == 3360 and len(set(records["Embarcación"].cells())) == 12
    assert user.project.tables["totals"]["catch"].cells()[-2:] == [4961, 4700]

    driver.click(tab.report_button)
    report = shown(driver, ReportDialog)
    assert report.comments.toPlainText() == "" and report.bring_back.isVisible()
    report.folder.setText(str(tmp_path / "out"))
    for kind, box in report.kinds.items():
        box.setChecked(kind == SHEET_WORD)
    driver.click(report.write_button)
    driver.wait(lambda: bool(report.written))
    sheet = " ".join(word_paragraphs(report.written[0]))
    assert "The catch in 2027" in sheet and "moving on to the data of 2025" in sheet
    assert "Written for 2026" not in sheet
    report.accept()

    window.document.undo_stack.undo()
    assert len(user.project.tables["records"]) == 3200
    assert advice_tab(driver).advice.catch.value == record.catch.value


def test_contradicting_rows_wait_for_an_answer_and_replacing_is_still_possible(user, driver):
    user.drop(user.file(SERIES))
    user.accept()
    dialog = user.drop(user.file("year,catch (t),cpue\n2009,150,11\n2010,110,10\n", "new.csv"))
    assert dialog.adding.add.isChecked() and not dialog.import_button.isEnabled()
    assert (column(dialog.adding.changes, 3), column(dialog.adding.changes, 4)) == (
        ["109"],
        ["150"],
    )
    dialog.adding.replace.click()
    assert not user.settle().afresh.isChecked() and not dialog.adding.changes.isVisible()
    dialog.adding.add.click()
    user.click(user.settle().answer_buttons[1])
    assert dialog.caption.text().endswith("1 row is added, for 2010.")
    user.pick(dialog.adding.winner, "Take the file's values")
    driver.click(dialog.import_button)
    driver.wait(lambda: len(user.project.tables["series"]) == 11)
    assert user.project.tables["series"]["catch"].cells()[-3:] == [108, 150, 110]


def test_a_whole_newer_copy_keeps_the_edits_and_takes_the_old_files_place(user, driver):
    user.drop(user.file(SERIES))
    user.accept()
    driver.enter(0, 1, "99")
    driver.settle()
    dialog = user.drop(path := user.file(SERIES + "2010,110,10\n", "2010.csv"))
    assert dialog.caption.text().endswith("1 row is added, for 2010.") and not dialog.answer_buttons
    driver.click(dialog.import_button)
    driver.wait(lambda: len(user.project.tables["series"]) == 11)
    assert user.project.tables["series"]["catch"].cell(0) == 99
    assert [one.paths for one in user.project.files["series"]] == [(str(path),)]


def test_another_ports_logbook_of_the_same_years_removes_nothing(user, driver):
    def logbook(port):
        rows = (f"{2000 + n % 4}-01-{1 + n:02},{port},{10 + n},2\n" for n in range(24))
        return user.file("date,port,catch,effort\n" + "".join(rows), f"{port}.csv")

    user.drop(logbook("Joal"))
    user.accept()
    user.drop(logbook("Mbour")).adding.add.click()
    driver.click(user.settle().import_button)
    driver.wait(lambda: len(user.project.tables["records"]) == 48)
    assert len(user.project.files["records"]) == 2


def test_no_file_is_read_until_asked_and_a_moved_one_can_be_found(user, driver, monkeypatch):
    user.drop(path := user.file(SERIES))
    user.accept()
    driver.enter(0, 1, "99")
    driver.settle()
    moved = path.rename(path.with_name("moved.csv"))
    moved.write_text(SERIES.replace("2005,105", "2005,155") + "2010,110,10\n")
    with monkeypatch.context() as patch:
        patch.setattr(sources, "_one_source", None)
        driver.press("Ctrl+R")
        dialog = shown(driver, UpdateDialog)
        assert str(path) in [one.text() for one in dialog.findChildren(QLabel)]
        assert not dialog.apply_button.isVisible()
    driver.click(dialog.read_button)
    driver.wait(lambda: dialog.found is not None)
    assert "moved or renamed" in dialog.found.failures[0]
    choosing_files(monkeypatch, moved)
    driver.click(
        next(
            one for one in dialog.findChildren(type(dialog.read_button)) if one.text() == "Change…"
        )
    )
    driver.click(dialog.read_button)
    driver.wait(lambda: dialog.found is not None)
    assert column(dialog.changes, 4) == ["155"]
    driver.click(dialog.apply_button)
    driver.wait(lambda: user.project.latest["production"].last_year == 2010)
    catches = user.project.tables["series"]["catch"].cells()
    assert (catches[0], catches[5]) == (99, 155)
    assert user.project.files["series"][0].paths == (str(moved),)


def test_the_grids_cleaning_is_remembered_and_undone_with_it(user, driver):
    user.drop(office.FILES / "logbook-clean.csv")
    user.accept()
    place = next(
        at
        for at, one in enumerate(driver.table.columns)
        if one.is_text.all() and one.name != "date"
    )
    driver.click_cell(0, place)
    driver.grid.cleaner.of_the_cell[0].trigger()
    chosen = driver.table.columns[place]
    assert user.project.cleaning == {"records": (Keeping(chosen.name, (chosen.cell(0),)),)}
    driver.grid.cleaner.put_all_back()
    assert not user.project.cleaning["records"]
    driver.press("Ctrl+Z")
    assert user.project.cleaning["records"]


def test_variants_run_at_one_click_follow_the_base_and_take_the_users_own(driver):
    tab = advice_tab(driver, office.stock("index-rule"))
    page, variants, document = tab.studies.spread, tab.studies.variants, driver.window.document
    tab.pages.show_page(page)
    driver.click(variants.run_button)
    driver.wait(lambda: not tab.is_working)
    assert column(page.view.table, 0) == [
        "Base case: Index rule",
        "catchability rising by 1% a year",
    ]

    driver.click(variants.add_button)
    dialog = shown(driver, VariantDialog)
    driver.click(dialog.ok_button)
    assert "the base case itself" in dialog.reason.text()
    dialog.name.setText("<b>Twice</b>")
    dialog.target.setCurrentIndex(1)
    dialog.factor.setText("2")
    driver.click(dialog.ok_button)
    variants.list.item(0).setCheckState(Qt.CheckState.Unchecked)
    driver.wait(lambda: not tab.is_working)
    base, twice = page.result.tables[0]["advised_catch"]
    assert column(page.view.table, 0)[1] == "<b>Twice</b>" and twice == pytest.approx(
        2 * base, rel=0.01
    )

    document.edit("", tables=office.scaled(document.project, "catch", 3).tables)
    assert "out of date" in page.result.summary and not page.result.tables
    driver.click(tab.actions_row.refit_button)
    driver.wait(lambda: bool(page.result.tables) and not tab.is_working)
    assert page.result.tables[0]["advised_catch"][0] == pytest.approx(3 * base, rel=0.01)
    assert not tab.actions_row.refit_button.isVisible()


def test_cancelled_variants_stay_cancelled_until_run_again(driver):
    tab = advice_tab(driver, office.scaled(office.stock(), "catch", 1))
    variants = tab.studies.variants
    tab.pages.show_page(tab.studies.spread)
    driver.click(variants.run_button)
    driver.click(variants.cancel_button)
    driver.wait(lambda: not tab.is_working)
    assert tab.studies.spread.result.summary == "It was cancelled."
    driver.click(variants.run_button)
    driver.wait(lambda: not tab.is_working)
    assert "the advice runs from" in tab.overview.studies.text()


def test_the_base_is_marked_unmarked_and_its_advice_withdrawn(driver):
    project = office.stock()
    kept = replace(project.latest["production"], name="Mine", id="1" * 32)
    tab, document = advice_tab(driver, replace(project, runs=(kept,))), driver.window.document
    box = tab.chooser.basis
    assert (
        box.currentText() == "Proposed: Production" and "the only run" in tab.chooser.reason.text()
    )
    QTest.keyClick(box, Qt.Key.Key_End)
    assert advice_tab(driver).advice.title == "Production “Mine”"
    driver.click(tab.actions_row.adopt_button)
    assert "was adopted on" in advice_tab(driver).overview.adoption.text()
    assert not tab.actions_row.adopt_button.isEnabled()
    QTest.keyClick(box, Qt.Key.Key_Home)
    assert advice_tab(driver).advice.title == "Production"
    tab.pages.show_page(tab.studies.changes)
    tab.studies.changes.show_view(tab.studies.records)
    driver.click(tab.studies.records.withdraw_button)
    assert not document.project.adopted


def test_a_table_is_split_and_its_stocks_updated_exported_and_opened(
    user, driver, tmp_path, monkeypatch
):
    def choose(dialog):
        for box in dialog.ticks[2:]:
            box.setChecked(False)
        dialog.answers[0].setCurrentIndex(2)
        driver.click(dialog.ok_button)

    path = Path(shutil.copy(office.FILES / "fifteen-species.csv", tmp_path))
    when_shown(driver, SplitDialog, choose)
    driver.click(user.drop(path).split_button)
    stocks = shown(driver, StocksDialog)
    driver.wait(lambda: bool(stocks.glances))
    assert column(stocks.table, 0) == ["Pageot", "Thiof"] and not user.project.tables

    def allow(question):
        listed.append(question.paths.item(0).text())
        driver.click(question.read_button)

    listed = []
    path.write_text(path.read_text("utf-8") + "2025" + ";100" * 15 + "\n", "utf-8")
    when_shown(driver, UpdateQuestion, allow)
    driver.click(stocks.update_button)
    assert listed == [str(path)] and column(stocks.table, 2) == ["2025", "2025"]

    choosing_files(monkeypatch, tmp_path)
    driver.click(stocks.export_button)
    assert sorted(one.suffix for one in tmp_path.glob("All the stocks*")) == [
        ".docx",
        ".pdf",
        ".xlsx",
    ]
    view = stocks.table.view
    QTest.mouseClick(
        view.viewport(),
        Qt.MouseButton.LeftButton,
        pos=view.visualRect(view.model().index(0, 0)).center(),
    )
    driver.wait(lambda: user.project.name == "Pageot")
    assert driver.window.current_name == "catch-only"


def test_an_update_of_all_leaves_unsaved_work_alone_and_saving_keeps_a_glance(driver, tmp_path):
    stale = office.scaled(office.stock("index-rule"), "catch", 2)
    for name in "ab":
        save_project(
            replace(stale, name=name), tmp_path / f"{name}.leadline", glance=glance_of(stale)
        )
    window = driver.window
    window.open_project(tmp_path / "a.leadline")
    window.document.edit("", name="Mine")
    before = (tmp_path / "a.leadline").read_bytes()
    window.show_stocks()
    stocks = shown(driver, StocksDialog)
    driver.wait(lambda: bool(stocks.glances))
    when_shown(driver, UpdateQuestion, lambda question: driver.click(question.fit_button))
    driver.click(stocks.update_button)
    assert "unsaved work" in stocks.glances[tmp_path / "a.leadline"].remark
    assert (tmp_path / "a.leadline").read_bytes() == before
    stocks.reject()
    driver.settle()
    assert window.projects.save()
    assert (
        read_glance(tmp_path / "a.leadline").catch == read_glance(tmp_path / "b.leadline").catch > 0
    )
