"""Where the program keeps its own files for this user: preferences, autosaves and the log."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from engine.text.message import verbatim


def user_folder() -> Path:
    """LEADLINE_HOME names another, as for a copy that runs from a memory stick."""
    standard = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("LEADLINE_HOME") or Path(standard) / verbatim("Leadline"))


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "preferences.ini"), QSettings.Format.IniFormat)
