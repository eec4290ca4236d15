"""The window and its reports in Spanish and French."""

import json
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import docx
import numpy as np
import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QLocale
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QDialog, QFileDialog, QLabel, QMenu, QMessageBox

import main
from engine.core import units
from engine.core.bundled import data_path
from engine.methods import METHOD_NAMES, all_methods, get_method
from engine.project.examples import example_project, fit_example, is_example
from engine.project.file import open_project
from engine.text.catalogues import language, language_codes
from engine.text.language import ENGLISH, current_language, speaking
from engine.text.message import _
from gui import app
from gui.languages import SYSTEM, code_of, speak, window_choice
from gui.projects.recovery import abandoned_copies
from gui.reports.dialog import ReportDialog
from gui.reports.entries import ReportEntries
from gui.reports.writer import SHEET_WORD
from gui.results.tables import TablesView
from gui.runs.edits import restore
from gui.tasks import TaskRunner
from tests.engine.report.projects import example
from tests.gui.clipping import clipped
from tests.gui.driver import Driver
from tests.gui.reports.test_dialog import write

CODES = language_codes()[1:]
VERSION_1 = Path(__file__).parents[1] / "engine" / "project" / "file" / "version-1.leadline"


@pytest.fixture(autouse=True)
def english_afterwards(qapp):
    yield
    speak(ENGLISH.code)


@pytest.fixture(params=CODES)
def code(request, qapp):
    speak(request.param)
    return request.param


@pytest.fixture
def foreign(code, driver):
    driver.window.resize(1366, 700)
    return driver


def sheet_text(path):
    return "\n".join(part.text for part in docx.Document(path).paragraphs)


@pytest.mark.parametrize(("system", "code"), [("es_PE", "es"), ("fr_SN", "fr"), ("pt_BR", "en")])
def test_the_window_follows_the_systems_language(monkeypatch, system, code):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(system))
    assert window_choice() == SYSTEM
    assert code_of(SYSTEM) == code


def test_a_new_language_comes_at_once_and_keeps_the_work_and_its_history(driver, monkeypatch):
    first, made = driver.window, []
    driver.window.show_tab("production")
    driver.enter(0, 0, "1999")
    driver.enter(0, 1, "5")
    driver.press("Ctrl+Z")
    project = first.document.project
    first.language_wanted.connect(lambda code: made.append(app.in_language(first, code)))
    monkeypatch.setattr(first, "deleteLater", lambda: None)
    monkeypatch.setattr("gui.projects.prompts.ask", lambda *_: pytest.fail("It asked."))
    view = first.menuBar().actions()[2].menu()
    view.aboutToShow.emit()
    choices = view.actions()[-1].menu().actions()
    next(one for one in choices if one.text() == "Français").trigger()
    monkeypatch.undo()

    [second] = made
    french = Driver(driver.qtbot, second)
    try:
        assert second.isVisible() and not first.isVisible()
        assert second.menuBar().actions()[0].text() == "&Fichier"
        assert (second.current_name, second.document.project) == ("production", project)
        assert second.projects.is_modified
        second.document.undo_stack.redo()
        assert french.table["catch"].cells() == [5]
        second.document.undo_stack.setIndex(0)
        assert not second.projects.is_modified
    finally:
        second.document.undo_stack.setIndex(0)
        second.close()
        second.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def test_every_kind_of_step_in_the_history_goes_over_to_the_new_language(driver):
    driver.open_example("two-step")
    first, method = driver.window, driver.tab.method
    run = first.document.project.latest["two-step"]
    driver.enter(0, 1, "5")
    driver.settle()
    edited = first.document.project
    driver.press("Ctrl+Shift+D")
    restore(first.document, method, run)
    entries = ReportEntries(first, first.document)
    entries.enter("name", "Germon")
    entries.commit()
    assert first.document.undo_stack.count() == 4
    first.document.undo_stack.undo()
    first.show_tab("walk-through")
    first.deleteLater = lambda: None
    second = app.in_language(first, "fr")
    del first.deleteLater

    document, stack = second.document, second.document.undo_stack
    french = language("fr").text
    assert (stack.count(), stack.index(), stack.undoText()) == (3, 2, french(_("Restore run")))
    stack.redo()
    assert document.project.name == "Germon" and document.project.latest["two-step"].id == run.id
    stack.setIndex(1)
    assert (document.project.name, document.project.tables) == (edited.name, edited.tables)
    assert document.project.latest["two-step"].id == edited.latest["two-step"].id != run.id
    assert second.close()
    second.deleteLater()


def test_work_that_was_set_aside_comes_back_in_the_new_language(driver):
    driver.window.show_tab("production")
    driver.enter(0, 0, "1999")
    own = driver.window.document.project
    driver.open_example("two-step")
    driver.window.deleteLater = lambda: None
    second = app.in_language(driver.window, "es")
    del driver.window.deleteLater
    assert is_example(second.document.project)
    second.back_button.click()
    assert second.document.project == own and second.projects.is_modified
    assert second.close() and not list(abandoned_copies())
    second.deleteLater()


def test_qts_own_words_are_translated(code):
    box = QMessageBox(QMessageBox.Icon.Question, "", "", QMessageBox.StandardButton.Cancel)
    wanted = {"es": "Cancelar", "fr": "Annuler"}[code]
    assert box.buttons()[0].text().replace("&", "") == wanted
    chooser = QFileDialog(options=QFileDialog.Option.DontUseNativeDialog)
    labels = " ".join(one.text().replace("&", "") for one in chooser.findChildren(QLabel))
    assert labels.count(":") == 3 and not re.search("Look|File|name", labels)


def test_the_keys_are_the_same_and_no_two_commands_share_a_letter(foreign):
    window = foreign.window
    foreign.open_example("standardize")
    keys = {one.shortcut().toString() for one in window.findChildren(QAction)}
    assert {"Del", "Ins", "Ctrl+Shift+S", "Ctrl+PgDown", "Shift+F5"} <= keys
    window.make_report()
    groups = [window.menuBar().actions()]
    for menu in window.findChildren(QMenu):
        menu.aboutToShow.emit()
        groups.append(menu.actions())
    groups += [
        [*dialog.findChildren(QAbstractButton), *dialog.findChildren(QLabel)]
        for dialog in window.findChildren(QDialog)
    ]
    shared = []
    for group in groups:
        texts = [one.text() for one in group if QKeySequence.mnemonic(one.text()).count()]
        uses = Counter(QKeySequence.mnemonic(one).toString() for one in texts)
        shared += [one for one in texts if uses[QKeySequence.mnemonic(one).toString()] > 1]
    assert not shared, shared


def test_what_a_background_task_says_can_be_translated(qtbot, code):
    runner, said = TaskRunner(), []
    runner.progressed.connect(lambda __, text: said.append(current_language().text(text)))
    title = get_method("two-step").title
    runner.start(lambda progress: progress.report(0.5, title))
    qtbot.waitUntil(lambda: bool(said))
    assert said == [language(code).text(title)] != [title]


@pytest.mark.parametrize("name", METHOD_NAMES)
def test_nothing_is_cut_off_on_a_laptop(foreign, name):
    window = foreign.window
    window.show_tab(name)
    foreign.qtbot.wait(20)
    found = clipped(window)
    with speaking(ENGLISH):
        window.document.open(example(name))
    window.checker.stop()
    if foreign.tab.form.advanced.isVisible():
        foreign.click(foreign.tab.form.advanced)
    foreign.qtbot.wait(60)
    found |= clipped(window)
    window.show_tab("advice")
    foreign.wait(lambda: not window.current_page.is_working)
    foreign.qtbot.wait(60)
    assert found | clipped(window) == set() and window.width() == 1366
    scenarios = window.current_page.overview.findChild(TablesView)
    assert not (scenarios.isVisible() and scenarios.view.horizontalScrollBar().maximum())


def test_the_help_is_in_the_windows_language(foreign, code):
    foreign.window.help.show_page("glossary")
    text = foreign.window.help.browser.toPlainText()
    assert text.startswith({"es": "Glosario", "fr": "Glossaire"}[code])


@pytest.mark.parametrize("method", all_methods(), ids=lambda one: one.name)
def test_an_example_in_another_language_gives_the_same_numbers(method):
    def fitted(code):
        with speaking(language(code)):
            return example_project(method, method.examples[0]).snapshot(method)

    english = fitted("en")
    differing = [one for one in map(fitted, CODES) if one.fingerprint != english.fingerprint]
    if not differing:
        assert is_example(example_project(method, method.examples[0]))
        return
    wanted = [one.value for one in fit_example(method, method.examples[0]).estimates]
    for inputs in differing:
        result = method.fit(inputs.tables, inputs.settings)
        np.testing.assert_allclose([one.value for one in result.estimates], wanted, rtol=1e-6)


@pytest.mark.parametrize("unit", ["thousands", "millions", "billions", "thousand t", "million t"])
def test_a_translated_unit_means_the_same_if_it_is_typed(code, unit):
    assert language(code).text(unit) != unit or unit == "millions"
    assert units.factor(language(code).text(unit), unit) == 1


def test_the_reports_language_is_apart_from_the_windows_and_needs_no_fit(driver, tmp_path):
    window = driver.window
    window.document.open(replace(example("xsa"), name="Hake"))
    run = window.document.project.latest["xsa"].id
    window.make_report()
    dialog, steps = window.findChild(ReportDialog), []
    dialog.folder.setText(str(tmp_path))
    driver.qtbot.keyClicks(dialog.language, "F")
    dialog._job.progressed.connect(lambda *__: steps.append(dialog._step.text()))
    write(driver.qtbot, dialog, SHEET_WORD)

    [path] = dialog.written
    assert re.fullmatch(r"Hake avis [\d-]+\.docx", path.name)
    assert "capture" in sheet_text(path) and "catch" not in sheet_text(path)
    assert "Drawing the charts" in steps
    assert window.document.project.latest["xsa"].id == run
    dialog.accept()
    window.make_report()
    assert window.findChildren(ReportDialog)[-1].language.currentText() == "Français"


def test_the_dialog_says_that_a_run_of_the_first_release_stays_in_english(driver):
    driver.window.document.open(open_project(VERSION_1))
    driver.window.checker.stop()
    driver.window.make_report()
    dialog = driver.window.findChild(ReportDialog)
    assert "in English" not in dialog.about.text()
    driver.qtbot.keyClicks(dialog.language, "Es")
    assert "whose notes and labels will be in English" in dialog.about.text()


def test_a_language_on_the_command_line_changes_the_report_alone(capsys, tmp_path, monkeypatch):
    def advise(code):
        series = data_path("albacore/1967-1998.csv")
        words = ["advise", "index-rule", series, "--json", "--out", tmp_path / code]
        monkeypatch.setattr("sys.argv", ["leadline", *map(str, words), "--language", code])
        assert main.main() == 0
        names = {path.name for path in (tmp_path / code).iterdir()}
        return json.loads(capsys.readouterr().out), names

    english = advise("en")
    for code, (month, word) in {"es": (" de 20", "captura"), "fr": (" 20", "capture")}.items():
        assert advise(code) == english
        text = sheet_text(tmp_path / code / "advice.docx")
        assert month in text and word in text
        assert not re.search(r"\b(the|catch|year)\b|\d\.\d\d|\d,\d{3} t", text)
    assert current_language() is ENGLISH
