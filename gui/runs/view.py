"""The table of runs, as tall as its first few rows."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QTableView

from engine.text.language import tr
from gui.runs.model import RunsModel

_MOST_ROWS_SHOWN = 4
_WIDEST_COLUMN = 220
_NARROWEST_CHANGES = 200
# Room for the frame around the cell in focus.
_PADDING = 12


class RunsView(QTableView):
    delete_pressed = Signal()

    def __init__(self, model: RunsModel) -> None:
        super().__init__()
        self._model = model
        self.setModel(model)
        self.setAccessibleName(tr("Runs"))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setEditTriggers(
            QTableView.EditTrigger.DoubleClicked | QTableView.EditTrigger.EditKeyPressed
        )
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        model.modelReset.connect(self._fit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self.delete_pressed.emit()
            return
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_F2):
            # The tick and the name belong to the row, whichever of its cells was clicked.
            self.setCurrentIndex(self.currentIndex().siblingAtColumn(0))
        super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        header, last = self.horizontalHeader(), self._model.columnCount() - 1
        self.resizeColumnsToContents()
        self.setColumnWidth(0, min(self.columnWidth(0) + _PADDING, _WIDEST_COLUMN))
        others = header.length() - self.columnWidth(last)
        self.setColumnWidth(last, max(self.viewport().width() - others, _NARROWEST_CHANGES))
        scrolls = header.length() > self.viewport().width()
        rows = min(self._model.rowCount(), _MOST_ROWS_SHOWN)
        self.setFixedHeight(
            header.sizeHint().height()
            + rows * self.verticalHeader().defaultSectionSize()
            + 2 * self.frameWidth()
            + scrolls * self.horizontalScrollBar().sizeHint().height()
        )
