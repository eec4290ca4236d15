"""A table view that deals in blocks of cells, and stays quick on a million rows."""

from collections.abc import Sequence

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from engine.tables.cleaning.arranging import RowOrder
from engine.tables.table import Column
from gui.grid.headings import RoleHeader

Select = QItemSelectionModel.SelectionFlag
_NARROWEST, _WIDEST = 52, 420
_ROWS_MEASURED = 60


class BlockView(QTableView):
    def __init__(
        self, model: QAbstractItemModel, parent: QWidget | None = None, shows_roles: bool = False
    ) -> None:
        super().__init__(parent)
        if shows_roles:
            self.setHorizontalHeader(RoleHeader(self))
        self._is_going_to_cell = False
        self.setModel(model)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # To paint itself, a header would otherwise ask the model about every selected cell.
            header.setSelectionModel(QItemSelectionModel(model, header))

    def go_to(self, index: QModelIndex) -> None:
        """Selects that cell alone, whatever keys are held, and starts the next selection there."""
        if index.isValid():
            self._is_going_to_cell = True
            self.setCurrentIndex(index)
            self._is_going_to_cell = False

    def selectionCommand(
        self, index: QModelIndex | QPersistentModelIndex, event: QEvent | None = None
    ) -> Select:
        if self._is_going_to_cell:
            return Select.ClearAndSelect
        if isinstance(event, QKeyEvent) and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            # Qt would leave the selection behind, and the next command would act out of sight.
            extends = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            return Select.SelectCurrent if extends else Select.ClearAndSelect
        return super().selectionCommand(index, event)

    def blocks(self) -> Sequence[tuple[range, range]]:
        """The rows and columns of each selected rectangle, or of the cell at the cursor."""
        selected = [
            (range(one.top(), one.bottom() + 1), range(one.left(), one.right() + 1))
            for one in self.selectionModel().selection().toList()
        ]
        row, column = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        return selected or [(range(row, row + 1), range(column, column + 1))]

    def bounds(self) -> tuple[range, range]:
        """The smallest rectangle around the selection."""
        rows, columns = zip(*self.blocks(), strict=True)
        return _around(rows), _around(columns)

    def selected_columns(self) -> list[int]:
        return sorted({position for _, span in self.blocks() for position in span})

    def selected_cells(
        self, columns: Sequence[Column], order: RowOrder | None = None
    ) -> list[Column]:
        """The selected columns, cut to the selected rows."""
        order = RowOrder(len(columns[0])) if order is None else order
        rows = order.present(span for span, _ in self.blocks())
        return [columns[position].take(rows) for position in self.selected_columns()]

    def fit_columns(self) -> None:
        for column in range(self.model().columnCount()):
            self.setColumnWidth(column, self.wanted_width(column))

    def wanted_width(self, column: int) -> int:
        model = self.model()
        rows = range(min(model.rowCount(), _ROWS_MEASURED))
        texts = (model.data(model.index(row, column)) or "" for row in rows)
        longest = self.fontMetrics().horizontalAdvance(max(texts, key=len, default="")) + 22
        wanted = max(longest, self.horizontalHeader().sectionSizeHint(column), _NARROWEST)
        return min(wanted, _WIDEST)


def _around(spans: Sequence[range]) -> range:
    return range(min(span.start for span in spans), max(span.stop for span in spans))
