import os
import subprocess
import sys
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from engine.version import VERSION
from gui.support import copy_diagnostics, diagnostics_text, log_path


def run_with_log(script):
    """In another process, because the log takes over the process's handlers."""
    start = "import logging; from gui.support import start_log; start_log()\n"
    root = Path(__file__).parents[2]
    return subprocess.run([sys.executable, "-c", start + script], cwd=root, capture_output=True)


def test_the_log_rotates_and_its_end_is_in_the_diagnostics(qapp):
    run_with_log(
        "for _ in range(300): logging.info('x' * 10_000)\n"
        "from PySide6.QtCore import qWarning; qWarning('Qt complains')"
    )
    logs = list(log_path().parent.glob("leadline.log*"))
    assert len(logs) == 4
    assert max(log.stat().st_size for log in logs) < 510_000
    text = diagnostics_text()
    assert text.startswith(f"Leadline {VERSION}")
    assert "WARNING qt: Qt complains" in text
    assert "unknown" not in text.splitlines()[3]


def test_copying_the_diagnostics_says_so_and_shows_what_was_copied(qapp, qtbot):
    qtbot.addWidget(window := QWidget())
    copy_diagnostics(window)
    box = window.findChild(QMessageBox)
    assert box.isVisible()
    assert box.detailedText() == qapp.clipboard().text() == diagnostics_text()
    box.close()


def test_a_hard_crash_leaves_its_stack(qapp):
    assert run_with_log("import os; os.abort()").returncode
    assert "Fatal Python error" in diagnostics_text()


def test_the_program_runs_where_no_log_can_be_written():
    # A file stands where the folder should.
    Path(os.environ["LEADLINE_HOME"], "logs").touch()
    assert run_with_log("logging.info('lost')").returncode == 0
