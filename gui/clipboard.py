"""Copies cells as a spreadsheet on this computer expects them."""

from collections.abc import Sequence

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from engine.files.export import clipboard_text
from engine.table import Column

_DECIMAL_FORMAT = "application/x-leadline-decimal"


def system_decimal() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def copy_columns(columns: Sequence[Column], headings: Sequence[str] = ()) -> None:
    decimal = system_decimal()
    content = QMimeData()
    content.setText(clipboard_text(columns, headings, decimal))
    content.setData(_DECIMAL_FORMAT, decimal.encode())
    QGuiApplication.clipboard().setMimeData(content)


def copied_decimal(text: str) -> str:
    """The decimal mark of the text if it was copied in Leadline, or else ""."""
    content = QGuiApplication.clipboard().mimeData()
    if content is None or content.text() != text:
        return ""
    mark = bytes(content.data(_DECIMAL_FORMAT).data()).decode(errors="replace")
    return mark if mark in (".", ",") else ""
