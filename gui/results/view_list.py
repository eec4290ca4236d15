"""The one list of a result's views."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy

from engine.text.language import tr, translated
from gui.widgets import plain_tip

_WIDTH, _WIDEST, _PADDING = 176, 230, 22


@dataclass(frozen=True)
class Entry:
    """One that `is_part` belongs to the entry above it."""

    key: str
    title: str
    is_part: bool = False


class ViewList(QListWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("views")
        self.setAccessibleName(tr("Views"))
        self.setFixedWidth(_WIDTH)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self.entries: list[Entry] = []
        self._is_filling = False
        self.currentRowChanged.connect(self._choose)

    def set_entries(self, entries: list[Entry], current: str) -> None:
        self._is_filling = True
        if entries != self.entries:
            self.entries = entries
            while self.count() > len(entries):
                self.takeItem(len(entries))
            for place, entry in enumerate(entries):
                item = self.item(place) or QListWidgetItem(self)
                item.setText("    " * entry.is_part + translated(entry.title))
                item.setToolTip(plain_tip(entry.title))
            # It never narrows again, so that the views beside it keep still.
            texts = (self.item(place).text() for place in range(self.count()))
            widths = [self.fontMetrics().horizontalAdvance(one) + _PADDING for one in texts]
            self.setFixedWidth(min(max([self.width(), *widths]), _WIDEST))
        keys = [one.key for one in entries]
        self.setCurrentRow(keys.index(current) if current in keys else -1)
        self._is_filling = False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The list may change with the choice, so Qt must not go on to act on the row that it
        saw.
        """
        self.setFocus(Qt.FocusReason.MouseFocusReason)
        if (row := self.indexAt(event.position().toPoint()).row()) >= 0:
            self.chosen.emit(self.entries[row].key)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Dragging chooses nothing."""

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Its first click has chosen."""

    def _choose(self, row: int) -> None:
        if row >= 0 and not self._is_filling:
            QTimer.singleShot(0, self, partial(self.chosen.emit, self.entries[row].key))
