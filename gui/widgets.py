"""Small makers of widgets, so that every part of the window looks and escapes text alike."""

import html
from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from engine.text.language import translated

STRETCH = None
Part = QWidget | QLayout | None
Shortcut = str | QKeySequence.StandardKey


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Shows the text as it is, whatever marks it holds. The style sheet knows the roles."""
    widget = QLabel(translated(text))
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def button(text: str, on_click: Callable[[], object], role: str = "", tip: str = "") -> QPushButton:
    widget = QPushButton(translated(text))
    widget.setProperty("role", role)
    widget.setToolTip(plain_tip(tip))
    widget.clicked.connect(lambda: on_click())
    if role == "link":
        widget.setCursor(Qt.CursorShape.PointingHandCursor)
    return widget


def action(
    owner: QWidget, text: str, on_trigger: Callable[[], object], shortcut: Shortcut = ""
) -> QAction:
    made = QAction(translated(text), owner)
    if isinstance(shortcut, str):
        made.setShortcut(QKeySequence(shortcut))
    else:
        made.setShortcuts(shortcut)
    made.triggered.connect(lambda: on_trigger())
    return made


def plain_tip(text: str) -> str:
    """A tooltip that wraps, and that shows the text as it is."""
    return f"<p>{html.escape(translated(text)).replace(chr(10), '<br>')}</p>" if text else ""


def no_mnemonic(text: str) -> str:
    return translated(text).replace("&", "&&")


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Sets a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def row(*parts: Part, spacing: int = 8, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, spacing, margin)


def column(*parts: Part, spacing: int = 8, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, margin)


def holder(layout: QLayout, name: str = "") -> QFrame:
    frame = QFrame()
    frame.setObjectName(name)
    frame.setLayout(layout)
    return frame


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    content.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area


def side_by_side(page: QWidget, inputs: QWidget, results: QWidget, width: int = 420) -> None:
    """Lays a tab out: what the user gives on the left, and what comes of it on the right."""
    splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
    splitter.addWidget(inputs)
    splitter.addWidget(results)
    splitter.setStretchFactor(1, 1)
    splitter.setSizes([width, width])
    # The scroll area serves small screens. It also keeps each change of a label from laying out
    # and repainting the whole window.
    page.setLayout(column(scrolling(splitter), margin=8))


def empty(layout: QLayout) -> None:
    while layout.count():
        item = layout.takeAt(0)
        if item is not None and (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()
    while isinstance(layout, QFormLayout) and layout.rowCount():
        layout.removeRow(0)


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], spacing: int, margin: int) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def fill_box(box: QComboBox, items: Iterable[tuple[str, str]], current: str) -> None:
    """Each item is a value with its words."""
    box.clear()
    for value, text in items:
        box.addItem(translated(text), value)
    box.setCurrentIndex(box.findData(current))


def text_room(field: QWidget, text: str) -> int:
    """The width at which a field or a menu shows all of this text."""
    return field.fontMetrics().horizontalAdvance(text) + (
        44 if isinstance(field, QComboBox) else 18
    )


def has_focus_within(widget: QWidget) -> bool:
    focus = widget.window().focusWidget()
    return focus is not None and (focus is widget or widget.isAncestorOf(focus))
