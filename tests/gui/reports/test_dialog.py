import docx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QProgressBar, QPushButton, QWidget

from engine.core.bundled import resource_path
from engine.project.file import open_project
from engine.project.project import Project
from gui.document import Document
from gui.projects import prompts
from gui.reports import dialog as dialog_module
from gui.reports import drawing, strips
from gui.reports.dialog import ReportDialog, make_report
from gui.reports.writer import PDF, SHEET_WORD, WORD, WORKBOOK
from gui.tasks import stop_all_tasks
from gui.user_folder import user_folder
from tests.engine.report import projects
from tests.gui.driver import PATIENCE
from tests.gui.reports.readers import word_paragraphs

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def document():
    made = Document()
    made.open(projects.example("two-step"))
    return made


@pytest.fixture
def dialog(qtbot, document, tmp_path):
    window = QWidget()
    qtbot.addWidget(window)
    made = make_report(window, document)
    made.folder.setText(str(tmp_path))
    yield made
    stop_all_tasks()


def write(qtbot, dialog, *kinds):
    for kind, box in dialog.kinds.items():
        box.setChecked(kind in kinds)
    qtbot.mouseClick(dialog.write_button, LEFT)
    qtbot.waitUntil(dialog.write_button.isEnabled, timeout=PATIENCE)


def test_four_clicks_lead_from_the_albacore_example_to_a_report(driver, tmp_path, monkeypatch):
    monkeypatch.setattr(dialog_module, "_usual_folder", lambda: tmp_path)
    driver.open_example("two-step")
    bar = driver.window.tabs.bar
    driver.qtbot.mouseClick(bar, LEFT, pos=bar.tabRect(bar.count() - 1).center())
    buttons = driver.window.current_page.findChildren(QPushButton)
    driver.click(next(one for one in buttons if "report" in one.text()))
    dialog = driver.window.findChild(ReportDialog)
    driver.click(dialog.write_button)
    driver.wait(lambda: bool(dialog.written))
    assert {path.suffix for path in tmp_path.iterdir()} == {PDF, WORD, WORKBOOK}
    assert "diagnostics" in driver.window.document.project.latest["two-step"].analyses
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.fileName()))
    driver.click(dialog.open_buttons[0])
    assert opened == [next(tmp_path.glob("*advice*.pdf")).name]


def test_the_name_and_comments_reach_the_report_and_the_project(qtbot, dialog, document):
    dialog.name.setText("Cod: north/south")
    qtbot.keyClicks(dialog.comments, "<b>Provisional</b>")
    write(qtbot, dialog, WORD)
    assert dialog.written[0].name.startswith("Cod north south report")
    assert {"Cod: north/south", "<b>Provisional</b>"} <= set(word_paragraphs(dialog.written[0]))
    assert document.project.comments == "<b>Provisional</b>"


def test_comments_outlast_closing_the_dialog(qtbot, dialog, document):
    qtbot.keyClicks(dialog.comments, "Not lost")
    qtbot.mouseClick(dialog.cancel_button, LEFT)
    assert document.project.comments == "Not lost"


def test_comments_reach_the_recovery_copy_while_the_dialog_is_open(driver, qtbot):
    def kept():
        copies = (user_folder() / "recovery").glob("[!.]*.leadline")
        return [open_project(path).comments for path in copies]

    driver.open_example("two-step")
    driver.press("Ctrl+P")
    dialog = driver.window.findChild(ReportDialog)
    qtbot.keyClicks(dialog.comments, "Not lost")
    qtbot.waitUntil(lambda: kept() == ["Not lost"], timeout=20_000)
    assert dialog.isVisible()


def test_closing_the_window_asks_about_comments_just_typed(driver, qtbot, monkeypatch):
    driver.open_example("two-step")
    driver.press("Ctrl+P")
    qtbot.keyClicks(driver.window.findChild(ReportDialog).comments, "Not lost")
    with monkeypatch.context() as patch:
        patch.setattr(prompts, "ask", lambda *_: prompts.Role.RejectRole)
        assert not driver.window.close()
    assert driver.window.document.project.comments == "Not lost"


def test_what_is_typed_in_one_dialog_is_one_undo_step(qtbot, dialog, document):
    name, window = document.project.name, dialog.parentWidget()
    qtbot.keyClicks(dialog.comments, "One")
    qtbot.waitUntil(lambda: document.project.comments == "One", timeout=20_000)
    qtbot.keyClicks(dialog.comments, " two")
    qtbot.keyClicks(dialog.name, "!")
    qtbot.mouseClick(dialog.cancel_button, LEFT)
    again = make_report(window, document)
    qtbot.keyClicks(again.name, "?")
    qtbot.mouseClick(again.cancel_button, LEFT)
    states = []
    for step in (document.undo_stack.undo, document.undo_stack.undo, document.undo_stack.redo):
        step()
        states.append((document.project.name, document.project.comments))
    assert states == [(f"{name}!", "One two"), (name, ""), (f"{name}!", "One two")]


def test_an_earlier_report_is_not_replaced(qtbot, dialog, document, tmp_path):
    write(qtbot, dialog, WORKBOOK)
    again = make_report(dialog.parentWidget(), document)
    assert again.folder.text() == str(tmp_path)
    write(qtbot, again, WORKBOOK)
    assert again.written[0].stem == f"{dialog.written[0].stem} (2)"


def test_cancel_stops_the_drawing_and_leaves_no_file(qtbot, dialog, tmp_path, monkeypatch):
    drawn, draw = [], drawing.chart_image
    monkeypatch.setattr(drawing, "chart_image", lambda *what: drawn.append(what) or draw(*what))
    qtbot.mouseClick(dialog.write_button, LEFT)
    qtbot.waitUntil(lambda: bool(drawn), timeout=PATIENCE)
    qtbot.mouseClick(dialog.cancel_button, LEFT)
    count = len(drawn)
    qtbot.wait(50)
    assert len(drawn) == count
    assert not list(tmp_path.iterdir())
    assert not dialog.findChild(QProgressBar).isVisible()
    write(qtbot, dialog, WORKBOOK)
    assert list(tmp_path.iterdir()) == dialog.written


def test_a_folder_that_cannot_be_made_is_explained(qtbot, dialog, tmp_path):
    (tmp_path / "taken").touch()
    dialog.folder.setText(str(tmp_path / "taken"))
    write(qtbot, dialog, WORKBOOK)
    assert dialog.problem.isVisible()
    assert "A file has that name" in dialog.problem.text()


def test_no_kind_of_file_is_refused(qtbot, dialog):
    write(qtbot, dialog)
    assert "Tick at least one" in dialog.problem.text()


def test_with_no_result_it_says_so_at_once(dialog, document):
    document.open(Project())
    assert dialog.problem.isVisible()
    assert "Fit a method first" in dialog.problem.text()


def test_a_crash_in_drawing_is_shown_and_leaves_no_file(qtbot, dialog, tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr(strips, "draw_chart", lambda *_, **__: 1 / 0)
    monkeypatch.setattr(dialog_module, "show_crash", lambda _, error: shown.append(type(error)))
    write(qtbot, dialog, PDF)
    assert shown == [ZeroDivisionError]
    assert not list(tmp_path.iterdir())


def test_the_letterhead_is_remembered_and_printed(qtbot, dialog, document, tmp_path, monkeypatch):
    (broken := tmp_path / "logo.png").write_text("no picture")
    chosen = iter([broken, resource_path("icon.png")])
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(next(chosen)), ""))
    qtbot.mouseClick(dialog.letterhead.logo_button, LEFT)
    assert "cannot be read as a picture" in dialog.problem.text()
    qtbot.mouseClick(dialog.letterhead.logo_button, LEFT)
    qtbot.keyClicks(dialog.letterhead.author, "Diallo, A. <b>")
    document.open(projects.example("index-rule"))
    again = make_report(dialog.parentWidget(), document)
    again.folder.setText(str(tmp_path))
    write(qtbot, again, SHEET_WORD)
    assert "Diallo, A. <b>" in word_paragraphs(again.written[0])
    assert docx.Document(again.written[0]).inline_shapes[0].height.inches == pytest.approx(60 / 96)
