"""What the program does with the ways in which a desktop starts it."""

import sys

import pytest
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

import main
from engine.core.bundled import data_path
from engine.project.file import save_project
from engine.version import VERSION
from gui import no_console
from gui.app import open_files_from_finder
from gui.projects import prompts
from tests.engine.report.projects import example


@pytest.fixture
def start_with_no_console(qapp, monkeypatch):
    def start(*arguments):
        told = []
        with monkeypatch.context() as patch:
            patch.setattr(no_console, "make_application", lambda: qapp)
            patch.setattr(prompts, "tell", lambda window, *texts: told.append(" ".join(texts)))
            patch.setattr(sys, "argv", ["leadline.exe", *map(str, arguments)])
            for stream in ("stdout", "stderr"):
                patch.setattr(sys, stream, None)
            return main.main(), told

    return start


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["--colour"], 2, "could not do"),
        (["hake.xlsx"], 2, "hake.xlsx"),
        (["fit", "two-step", "absent.csv"], 2, "absent.csv"),
        (["--version"], 0, VERSION),
    ],
)
def test_with_no_console_a_dialog_says_what_was_wrong(
    start_with_no_console, arguments, status, words
):
    found, [text] = start_with_no_console(*arguments)
    assert found == status and words in text and "leadline-cli.exe" in text


def test_with_no_console_a_command_that_works_waits_for_nobody(start_with_no_console):
    assert start_with_no_console("fit", "two-step", data_path("albacore/1967-1998.csv")) == (0, [])


def test_a_project_that_finder_sends_is_opened(driver, tmp_path):
    save_project(example("two-step"), path := tmp_path / "albacore.leadline")
    open_files_from_finder(driver.window)
    QApplication.sendEvent(QApplication.instance(), QFileOpenEvent(str(path)))
    driver.wait(lambda: driver.window.projects.path == path)
