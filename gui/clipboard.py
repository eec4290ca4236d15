"""Copies cells as a spreadsheet on this computer expects them."""

from collections.abc import Sequence

from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication

from engine.files.export import clipboard_text
from engine.tables.table import Column

_COPIED = "leadlineCopied"


def system_decimal() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def copy_columns(columns: Sequence[Column], headings: Sequence[str] = ()) -> None:
    text = clipboard_text(columns, headings, system_decimal())
    clipboard = QGuiApplication.clipboard()
    clipboard.setText(text)
    clipboard.setProperty(_COPIED, _digest(text))


def was_copied_here(text: str) -> bool:
    """If so, its decimal mark is the system's, and nobody need be asked."""
    return bool(QGuiApplication.clipboard().property(_COPIED) == _digest(text))


def _digest(text: str) -> str:
    # Windows changes the line ends on the way.
    return str(hash(text.replace("\r\n", "\n")))
