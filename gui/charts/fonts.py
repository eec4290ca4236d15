"""Gives Qt a font for reports and saved charts, with or without a display."""

import os
import sys
from functools import cache
from pathlib import Path

from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication

from engine.core.errors import InputError
from engine.text.message import _

# The first four have the same widths, which the page's layout is planned for.
_FAMILIES = ("Arial", "Liberation Sans", "Helvetica", "Nimbus Sans", "Segoe UI", "DejaVu Sans")
_WINDOWS_FILES = ("arial.ttf", "arialbd.ttf", "segoeui.ttf", "segoeuib.ttf", "seguisym.ttf")


def ensure_application() -> None:
    if QApplication.instance() is None:
        QApplication([sys.argv[0] if sys.argv else "leadline", "-platform", "offscreen"])


@cache
def print_family() -> str:
    ensure_application()
    if not _installed():
        # Without a display, Qt on Windows does not look among the system's fonts.
        folder = Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts"
        for path in (folder / name for name in _WINDOWS_FILES):
            if path.is_file():
                QFontDatabase.addApplicationFont(str(path))
    families = _installed() or QFontDatabase.families()
    if not families:
        raise InputError(
            _(
                "The report cannot be written, because this computer has no fonts. Install one, "
                "such as Liberation Sans or DejaVu Sans."
            )
        )
    return families[0]


def print_font(family: str, size: int) -> QFont:
    """`size` is in pixels."""
    font = QFont(family)
    font.setPixelSize(size)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A PDF stores a joined "fi" as another character, which a search for "fish" may miss.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


def _installed() -> list[str]:
    # Qt adds the maker's name in brackets when two makers have a family of the same name.
    present = {family.partition(" [")[0] for family in QFontDatabase.families()}
    return [family for family in _FAMILIES if family in present]
