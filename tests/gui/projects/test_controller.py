import time
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton, QTableWidget

from engine.core.errors import Cancelled
from engine.core.result import Result
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.file import open_project, save_project
from engine.project.project import Project
from engine.project.runs import make_run
from gui.projects.waiting import wait_for
from tests.engine.project.file.damage import save_leaving_out_an_absent_row

METHOD = get_method("two-step")


@pytest.fixture
def desk(new_window):
    return new_window()


@pytest.fixture
def path(tmp_path):
    save_project(Project("Merlu", comments="saved"), tmp_path / "Pêche 2026.leadline")
    return tmp_path / "Pêche 2026.leadline"


def open_and_fit_example(desk):
    desk.projects.open_example(example_project(METHOD, METHOD.examples[0]))
    desk.document.set_latest(make_run(METHOD, desk.document.project.snapshot(METHOD)))


def test_a_fitted_example_closes_without_a_question(desk):
    open_and_fit_example(desk)
    assert not desk.window.isWindowModified()
    assert desk.projects.close()


def test_the_modified_mark_follows_edits_undo_and_saving(desk, path):
    assert desk.projects.open_path(path)
    assert desk.window.windowTitle() == "Merlu (Pêche 2026.leadline)[*] – Leadline"
    desk.document.edit("Comment", comments="new")
    assert desk.window.isWindowModified()
    desk.document.undo_stack.undo()
    assert not desk.window.isWindowModified()
    desk.document.undo_stack.redo()
    assert desk.projects.save()
    assert not desk.window.isWindowModified()
    assert open_project(path).comments == "new"
    desk.document.undo_stack.undo()
    assert desk.window.isWindowModified()


def test_only_results_that_took_time_count_as_unsaved_work(desk, user, tmp_path):
    open_and_fit_example(desk)
    user.files = [tmp_path / "stock"]
    assert desk.projects.save()
    assert desk.projects.path == tmp_path / "stock.leadline"
    run = replace(desk.document.project.latest[METHOD.name], id="again")
    desk.document.set_latest(run)
    assert not desk.window.isWindowModified()
    desk.document.add_analysis(run, "retrospective", Result("Done."))
    assert desk.window.isWindowModified()


@pytest.mark.parametrize(
    ("click", "closes", "on_disk"),
    [("Save", True, "new"), ("Don’t save", True, "saved"), ("Cancel", False, "saved")],
)
def test_closing_asks(desk, user, path, click, closes, on_disk):
    desk.projects.open_path(path)
    desk.document.edit("Comment", comments="new")
    user.clicks = [click]
    assert desk.projects.close() == closes
    assert open_project(path).comments == on_disk


@pytest.mark.parametrize("action", ["close", "new", "choose_and_open"])
@pytest.mark.parametrize("click", ["Save", "Don’t save", "Cancel"])
def test_leaving_asks_if_the_file_has_vanished(desk, user, path, action, click):
    desk.projects.open_path(path)
    other = path.rename(path.with_stem("moved"))
    user.clicks, user.files = [click], [other] if action == "choose_and_open" else []
    assert getattr(desk.projects, action)() == (click != "Cancel")
    assert f"“{path.name}” is no longer in" in user.read[0]
    assert path.exists() == (click == "Save")


def test_a_project_whose_disk_has_gone_can_be_saved_elsewhere_on_closing(desk, user, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    save_project(Project("Merlu"), stick / "a.leadline")
    desk.projects.open_path(stick / "a.leadline")
    stick.rename(tmp_path / "gone")
    user.clicks, user.files = ["Save", "Save elsewhere…"], [tmp_path / "b"]
    assert desk.projects.close()
    assert open_project(tmp_path / "b.leadline").name == "Merlu"


def test_a_cell_that_is_being_typed_is_saved(desk, path, qtbot):
    grid = QTableWidget(1, 1)
    grid.itemChanged.connect(lambda item: desk.document.edit("Type", comments=item.text()))
    desk.window.setCentralWidget(grid)
    desk.projects.open_path(path)
    with qtbot.waitActive(desk.window):
        desk.window.show()
        desk.window.activateWindow()
    grid.edit(grid.model().index(0, 0))
    qtbot.keyClicks(QApplication.focusWidget(), "123")
    desk.projects.save()
    assert open_project(path).comments == "123"
    assert grid.hasFocus()


def test_a_failed_save_keeps_the_work_and_offers_another_place(desk, user, tmp_path):
    desk.document.edit("Name", name="Merlu")
    user.files, user.clicks = [tmp_path / "gone" / "a"], ["Save", "Cancel"]
    assert not desk.projects.close()
    assert "folder does not exist" in user.read[-1]
    assert desk.window.isWindowModified()
    user.files, user.clicks = [tmp_path / "gone" / "a", tmp_path / "b"], ["Save elsewhere…"]
    assert desk.projects.save()
    assert open_project(tmp_path / "b.leadline").name == "Merlu"


def test_a_name_without_its_suffix_does_not_overwrite_unasked(desk, user, path):
    user.files, user.clicks = [path.with_suffix("")], ["Cancel"]
    assert not desk.projects.save_as()
    assert open_project(path).name == "Merlu"


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(path.read_bytes()[:200]),
        save_leaving_out_an_absent_row,
    ],
)
def test_a_damaged_file_leaves_the_open_project(desk, user, path, damage):
    open_and_fit_example(desk)
    before = desk.document.project
    damage(path)
    user.files, user.clicks = [path], ["OK"]
    assert not desk.projects.choose_and_open()
    assert "damaged" in user.read[0]
    assert desk.document.project is before


@pytest.mark.parametrize(
    ("click", "in_file", "in_copy"),
    [
        ("Cancel", "first", None),
        ("Overwrite", "second", None),
        ("Save under another name…", "first", "second"),
    ],
)
def test_two_windows_do_not_overwrite_each_other(new_window, user, path, click, in_file, in_copy):
    first, second = new_window(), new_window()
    for desk, text in ((first, "first"), (second, "second")):
        desk.projects.open_path(path)
        desk.document.edit("Comment", comments=text)
    assert first.projects.save()
    copy = path.with_stem("copy")
    user.clicks, user.files = [click], [copy] if in_copy else []
    assert second.projects.save() == (click != "Cancel")
    assert "changed by another window" in user.read[0]
    assert open_project(path).comments == in_file
    assert (open_project(copy).comments if copy.exists() else None) == in_copy


def test_recent_projects_are_shared_and_forget_what_has_gone(new_window, user, path, qtbot):
    first, second = new_window(), new_window()
    other = path.with_stem("a, b")
    first.projects.open_path(path)
    user.files = [other]
    with qtbot.waitSignal(second.projects.recent_changed):
        second.projects.save()
    assert first.projects.recent() == [other, path]
    other.unlink()
    user.clicks = ["OK"]
    assert not first.projects.open_path(other)
    assert first.projects.recent() == [path]


def test_long_work_shows_a_dialog_and_can_be_cancelled(desk):
    def endless(progress):
        while True:
            progress.report(0.5, "")
            time.sleep(0.005)

    def cancel():
        if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
            dialog.findChild(QPushButton).click()

    assert wait_for(desk.window, "Saving…", lambda _: time.sleep(0.4) or "done") == "done"
    QTimer(desk.window, interval=10, timeout=cancel).start()
    with pytest.raises(Cancelled):
        wait_for(desk.window, "Saving…", endless)
