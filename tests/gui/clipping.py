"""Finds text that the window cuts off."""

from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QScrollArea,
    QTabBar,
    QWidget,
)

# A field's frame and padding, and a menu's arrow.
_FRAME, _ARROW = 10, 30


def _cut_off(widget):
    width, measure = widget.width(), widget.fontMetrics().horizontalAdvance
    if isinstance(widget, QLabel) and widget.wordWrap():
        longest = max(map(measure, widget.text().split(" ")))
        is_too_wide = longest > width and "\n" not in widget.text()
        if widget.heightForWidth(width) > widget.height() + 2 or is_too_wide:
            yield widget.text()
    elif isinstance(widget, QLabel | QAbstractButton):
        if widget.text() and widget.sizeHint().width() > width + 2:
            yield widget.text()
    elif isinstance(widget, QComboBox):
        sticks_out = widget.geometry().right() > widget.parentWidget().width()
        if sticks_out or measure(widget.currentText()) > width - _ARROW:
            yield widget.currentText()
    elif isinstance(widget, QLineEdit):
        if measure(text := widget.text() or widget.placeholderText()) > width - _FRAME / 2:
            yield text
    elif isinstance(widget, QListWidget) and not widget.wordWrap():
        texts = (widget.item(row).text() for row in range(widget.count()))
        yield from (one for one in texts if measure(one) > widget.viewport().width() - 2 * _FRAME)
    elif isinstance(widget, QTabBar) and widget.sizeHint().width() > width + 2:
        yield "the tabs"
    elif isinstance(widget, QScrollArea) and widget.horizontalScrollBar().maximum():
        yield f"it scrolls sideways by {widget.horizontalScrollBar().maximum()} pixels"


def clipped(top):
    shown = (one for one in top.findChildren(QWidget) if one.isVisible())
    return {f"{type(one).__name__}: {text}" for one in shown for text in _cut_off(one)}
