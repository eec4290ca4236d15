"""The log, and the text for a bug report. Neither leaves the computer by itself."""

import faulthandler
import logging
import platform
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from PySide6 import QtCore
from PySide6.QtCore import QLocale, QMessageLogContext, Qt, QtMsgType
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.text.language import translated
from engine.text.message import _, verbatim
from engine.version import VERSION
from gui.user_folder import user_folder

_LOG_BYTES = 500_000
_OLD_LOGS = 3
_LINES_QUOTED = 60
_COPIED = _(
    "The diagnostics are on the clipboard. Paste them into your report of the problem.\n\nThey "
    "hold version numbers and the end of the log, and none of your tables. Nothing was sent."
)
_LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "pyqtgraph",
    "python-calamine",
    "XlsxWriter",
    "python-docx",
)


def log_path() -> Path:
    return user_folder() / "logs" / "leadline.log"


def start_log() -> None:
    """Sends Python's and Qt's messages to the log. The program runs without one if it must."""
    root = logging.getLogger()
    for earlier in [handler for handler in root.handlers if isinstance(handler, _SharedLog)]:
        root.removeHandler(earlier)
    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        _record_crashes()
    except OSError:
        return
    handler = _SharedLog(log_path(), "a", _LOG_BYTES, _OLD_LOGS, "utf-8", True, "backslashreplace")
    handler.setFormatter(
        logging.Formatter("%(asctime)s [%(process)d] %(levelname)s %(name)s: %(message)s")
    )
    root.addHandler(handler)
    root.setLevel(logging.INFO)
    logging.captureWarnings(True)
    QtCore.qInstallMessageHandler(_log_qt_message)
    logging.getLogger(__name__).info("Leadline %s started", VERSION)


def copy_diagnostics(window: QWidget) -> None:
    text = diagnostics_text()
    QGuiApplication.clipboard().setText(text)
    box = QMessageBox(
        QMessageBox.Icon.Information, verbatim("Leadline"), translated(_COPIED), parent=window
    )
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.setDetailedText(text)
    box.open()


def diagnostics_text() -> str:
    """Versions, the screen and the end of the log. It holds no table of the user's."""
    locale = QLocale.system()
    lines = [
        f"Leadline {VERSION} ({'executable' if getattr(sys, 'frozen', False) else 'from source'})",
        f"System: {platform.platform()}",
        f"Python {platform.python_version()}, Qt {QtCore.qVersion()}",
        ", ".join(f"{name} {_version(name)}" for name in _LIBRARIES),
        f"Locale: {locale.name()}, decimal mark “{locale.decimalPoint()}”",
        f"Display: {QGuiApplication.platformName()}",
    ]
    for screen in QGuiApplication.screens():
        size = screen.size()
        lines.append(f"Screen: {size.width()}×{size.height()} at {screen.devicePixelRatio():.0%}")
    for path in (log_path(), _crash_path()):
        with suppress(OSError):
            if last := path.read_text("utf-8", "replace").splitlines()[-_LINES_QUOTED:]:
                lines += ["", f"The end of {path}:", *last]
    text = "\n".join(lines)
    # The home folder's name is often the user's own.
    return text.replace(str(Path.home()), "~") if Path.home().name else text


class _SharedLog(RotatingFileHandler):
    """Closes the file after each entry. Windows cannot rotate one that another window holds."""

    def emit(self, record: logging.LogRecord) -> None:
        super().emit(record)
        with suppress(OSError):
            if self.stream:
                stream, self.stream = self.stream, None
                stream.close()

    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk is no reason to trouble the user about the log."""


def _crash_path() -> Path:
    return log_path().with_name("crashes.log")


def _record_crashes() -> None:
    """A crash in compiled code never reaches the log, so its Python stack goes beside it."""
    path = _crash_path()
    is_full = path.exists() and path.stat().st_size > _LOG_BYTES
    faulthandler.enable(path.open("w" if is_full else "a", encoding="utf-8"))


def _log_qt_message(kind: QtMsgType, __: QMessageLogContext, text: str) -> None:
    is_minor = kind in (QtMsgType.QtDebugMsg, QtMsgType.QtInfoMsg)
    logging.getLogger("qt").log(logging.INFO if is_minor else logging.WARNING, "%s", text)
    # Qt says in this way why it cannot start, which someone at a terminal needs to see.
    if not is_minor and sys.stderr:
        print(text, file=sys.stderr)


def _version(name: str) -> str:
    # Slow to load, and not needed at the start.
    from importlib import metadata

    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "unknown"
