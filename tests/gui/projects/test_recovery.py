import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtWidgets import QDialog, QMessageBox

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.project.file import open_project, save_project
from engine.project.project import Project
from engine.tables.table import Table
from gui.projects import recovery
from gui.projects.recovery import Origin, RecoveryCopy
from gui.user_folder import user_folder

EDITOR = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
from gui.document import Document
from gui.projects import autosave
from gui.projects.controller import ProjectController

autosave.DELAY_SECONDS = 0.01
application = QApplication(["editor", "-platform", "offscreen"])
window, document = QMainWindow(), Document()
projects = ProjectController(window, document)
projects.open_path(Path(sys.argv[1]))
document.edit("Name", name="Edited")
type_on = lambda: document.edit("Type", comments=document.project.comments + "x")
QTimer(window, interval=5, timeout=type_on).start()
QTimer.singleShot(120_000, application.quit)
application.exec()
"""


def copies():
    return sorted((user_folder() / "recovery").glob("[!.]*.leadline"))


@pytest.fixture
def path(tmp_path):
    save_project(Project("Saved"), tmp_path / "Pêche 2026.leadline")
    return tmp_path / "Pêche 2026.leadline"


@pytest.fixture
def editor(path, qtbot):
    """Another process, in which somebody is typing without a pause."""
    words = [sys.executable, "-c", EDITOR, str(path)]
    with subprocess.Popen(words, cwd=Path(__file__).parents[3]) as child:
        try:
            qtbot.waitUntil(lambda: bool(copies()), timeout=60_000)
            yield child
        finally:
            child.kill()


def crash(editor):
    editor.kill()
    editor.wait()


def test_work_is_recovered_after_a_kill_but_not_taken_from_a_live_window(
    editor, new_window, user, path
):
    desk = new_window()
    desk.projects.offer_recovery()
    assert user.read == []

    crash(editor)
    assert open_project(path).name == "Saved"
    user.clicks = ["Ask later", "Recover"]
    desk.projects.offer_recovery()
    desk.projects.offer_recovery()
    assert "“Edited”" in user.read[0]
    assert desk.document.project.name == "Edited"
    assert desk.window.isWindowModified()
    assert len(copies()) == 1

    new_window().projects.offer_recovery()
    assert len(user.read) == 2
    assert desk.projects.save()
    assert open_project(path).name == "Edited"
    assert copies() == []


def test_opening_the_file_offers_its_lost_work_which_spares_a_later_save(
    editor, new_window, user, path
):
    crash(editor)
    save_project(Project("Later"), path)
    desk = new_window()
    user.clicks = ["Recover", "Cancel"]
    assert desk.projects.open_path(path)
    assert desk.document.project.name == "Edited"
    assert not desk.projects.save()
    assert open_project(path).name == "Later"


def test_when_two_windows_crashed_the_second_ones_work_is_pointed_out(new_window, user):
    for age, name in enumerate(("Cod", "Hake")):
        copy = RecoveryCopy()
        copy.write(Project(name), Origin(), Progress())
        os.utime(copy.path, (1e9 - age, 1e9 - age))
        copy.release()
    first, second = new_window(), new_window()
    user.clicks = ["Recover", "OK", "Recover"]
    first.projects.offer_recovery()
    assert "“Hake” was kept too" in user.read[1]
    second.projects.offer_recovery()
    assert (first.document.project.name, second.document.project.name) == ("Cod", "Hake")


def test_a_damaged_copy_is_explained_and_kept_until_discarded(new_window, user):
    (user_folder() / "recovery").mkdir()
    (user_folder() / "recovery" / "a.leadline").write_bytes(b"PK")
    desk = new_window()
    user.clicks = ["Recover", "OK"]
    desk.projects.offer_recovery()
    assert "damaged" in user.read[1]
    user.clicks = ["Discard"]
    desk.projects.offer_recovery()
    assert list((user_folder() / "recovery").iterdir()) == []


def test_each_window_keeps_and_removes_only_its_own_copy(new_window, user, qtbot):
    first, second = new_window(), new_window()
    first.document.edit("Name", name="First")
    second.document.edit("Name", name="Second")
    qtbot.waitUntil(lambda: len(copies()) == 2, timeout=20_000)
    new_window().projects.offer_recovery()

    user.clicks = ["Don’t save"]
    assert first.projects.close()
    first.document.edit("A late change", name="Late")
    qtbot.wait(100)
    assert [open_project(copy).name for copy in copies()] == ["Second"]
    second.document.undo_stack.undo()
    assert copies() == []


def test_closing_in_the_middle_of_an_autosave_leaves_no_copy(new_window, user, qtbot):
    desk, folder = new_window(), user_folder() / "recovery"
    desk.document.set_table("Import", "records", Table.of({"x": np.arange(2e6) / 7}))
    qtbot.waitUntil(lambda: any(folder.glob(".*.leadline")), timeout=20_000)
    user.clicks = ["Don’t save"]
    assert desk.projects.close()
    qtbot.wait(50)
    assert list(folder.iterdir()) == []


def test_a_failing_autosave_is_reported_once(new_window, qtbot):
    (user_folder() / "recovery").write_text("A file stands where the folder should.")
    desk = new_window()
    desk.document.edit("Name", name="One")
    qtbot.waitUntil(lambda: bool(desk.window.findChildren(QMessageBox)), timeout=20_000)
    desk.document.edit("Name", name="Two")
    qtbot.wait(200)
    [box] = desk.window.findChildren(QMessageBox)
    assert "cannot keep a recovery copy" in box.text()


def test_a_failed_autosave_is_tried_again_without_an_edit_or_an_alarm(
    new_window, qtbot, monkeypatch
):
    def fail_once(*_):
        monkeypatch.setattr(recovery, "save_project", save_project)
        raise InputError("The file is open in another program.")

    monkeypatch.setattr(recovery, "save_project", fail_once)
    desk = new_window()
    desk.document.edit("Name", name="One")
    qtbot.waitUntil(lambda: bool(copies()), timeout=20_000)
    assert open_project(copies()[0]).name == "One"
    assert not desk.window.findChildren(QMessageBox)


def test_the_warning_goes_when_autosave_works_again(new_window, qtbot):
    (user_folder() / "recovery").touch()
    desk = new_window()
    desk.document.edit("Name", name="One")
    qtbot.waitUntil(lambda: bool(desk.window.findChildren(QMessageBox)), timeout=20_000)
    (user_folder() / "recovery").unlink()
    qtbot.waitUntil(lambda: not desk.window.findChildren(QMessageBox), timeout=40_000)
    assert open_project(copies()[0]).name == "One"


def test_the_warning_is_not_blocked_by_an_open_dialog_nor_lost_with_it(new_window, qtbot):
    (user_folder() / "recovery").touch()
    desk = new_window()
    dialog = QDialog(desk.window)
    dialog.open()
    desk.document.edit("Name", name="One")
    qtbot.waitUntil(lambda: bool(dialog.findChildren(QMessageBox)), timeout=20_000)
    dialog.reject()
    [box] = desk.window.findChildren(QMessageBox)
    assert box.parent() is desk.window
    assert box.isVisible()


ELSEWHERE = b"4242\nLeadline\nHARBOUR-PC\nanother-identity\nanother-boot\n"


def leave_copy(lock, path=None):
    copy = RecoveryCopy()
    copy.write(Project("Cod"), Origin(path), Progress())
    copy.release()
    copy.path.with_suffix(".lock").write_bytes(lock)
    return copy.path


@pytest.mark.parametrize("lock", [b"", b"\0" * 80], ids=["empty", "zeros"])
def test_a_copy_whose_lock_was_lost_in_a_power_cut_is_offered(new_window, user, lock):
    leave_copy(lock)
    desk = new_window()
    user.clicks = ["Recover"]
    desk.projects.offer_recovery()
    assert "Leadline stopped" in user.read[0]
    assert desk.document.project.name == "Cod"
    new_window().projects.offer_recovery()
    assert len(user.read) == 1


@pytest.mark.parametrize("lock", [ELSEWHERE, b"4242\nLeadline\nHARBOUR-PC\n"])
def test_another_computers_copy_is_offered_with_a_caution(new_window, user, lock):
    theirs = leave_copy(lock)
    user.clicks = ["Ask later"]
    new_window().projects.offer_recovery()
    assert "may still be open on the computer “HARBOUR-PC”" in user.read[0]
    assert theirs.with_suffix(".lock").read_bytes() == lock
    user.clicks = ["Discard"]
    new_window().projects.offer_recovery()
    assert list(theirs.parent.iterdir()) == []


def test_work_recovered_from_another_computer_gets_a_copy_of_its_own(new_window, user, path):
    theirs = leave_copy(ELSEWHERE, path)
    desk = new_window()
    user.clicks = ["Recover"]
    assert desk.projects.open_path(path)
    assert (desk.document.project.name, desk.projects.path) == ("Cod", path)
    [ours] = copies()
    assert ours != theirs
    assert {one.stem for one in ours.parent.glob("[!.]*")} == {ours.stem}


@pytest.mark.skipif(os.name == "nt", reason="a lock that is held cannot be deleted there")
def test_a_window_whose_copy_was_taken_locks_its_next_one(new_window, user, qtbot):
    desk = new_window()
    desk.document.edit("Name", name="One")
    qtbot.waitUntil(lambda: bool(copies()), timeout=20_000)
    for part in (user_folder() / "recovery").iterdir():
        part.unlink()
    desk.document.edit("Name", name="Two")
    qtbot.waitUntil(lambda: bool(copies()), timeout=20_000)
    new_window().projects.offer_recovery()
    assert user.read == []
