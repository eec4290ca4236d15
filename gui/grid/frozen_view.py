"""A grid whose first column stays put while the others scroll."""

from PySide6.QtCore import QAbstractItemModel, QItemSelection, QModelIndex, QPoint, QRect
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from gui.grid.block_view import BlockView
from gui.grid.model import Index
from gui.theme import current_theme

Hint = QAbstractItemView.ScrollHint


class FrozenView(BlockView):
    """The column is painted over the others. A second view would need its own editor and cursor."""

    def __init__(self, model: QAbstractItemModel) -> None:
        super().__init__(model, shows_roles=True)
        self._heading = _FrozenHeading(self.horizontalHeader())

    @property
    def frozen_width(self) -> int:
        """Zero while nothing is scrolled, or if the column would leave no room for the others."""
        width = self.columnWidth(0)
        return width if self.horizontalOffset() and 2 * width < self.viewport().width() else 0

    def indexAt(self, point: QPoint) -> QModelIndex:
        if 0 <= point.x() < self.frozen_width:
            return self.model().index(self.rowAt(point.y()), 0)
        return super().indexAt(point)

    def visualRect(self, index: Index) -> QRect:
        box = super().visualRect(index)
        if index.column() == 0 and self.frozen_width:
            box.moveLeft(0)
        return box

    def scrollTo(self, index: Index, hint: Hint = Hint.EnsureVisible) -> None:
        super().scrollTo(index, hint)
        hidden = self.frozen_width - self.columnViewportPosition(index.column())
        if index.column() > 0 and self.frozen_width and hidden > 0:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - hidden)

    def scrollContentsBy(self, across: int, down: int) -> None:
        super().scrollContentsBy(across, down)
        if across:
            self.viewport().update()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.viewport().update(0, 0, self.frozen_width, self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        self._heading.cover(width := self.frozen_width)
        if not width:
            return
        theme, model = current_theme(), self.model()
        last = self.rowAt(self.viewport().height())
        with QPainter(self.viewport()) as painter:
            for row in range(self.rowAt(0), (model.rowCount() if last < 0 else last + 1)):
                index, option = model.index(row, 0), QStyleOptionViewItem()
                self.initViewItemOption(option)
                option.rect = box = self.visualRect(index)
                if self.selectionModel().isSelected(index):
                    option.state |= QStyle.StateFlag.State_Selected
                painter.fillRect(box.adjusted(0, 0, 1, 1), QColor(theme.border))
                painter.fillRect(box, QColor(theme.surface))
                self.itemDelegate().paint(painter, option, index)
            painter.fillRect(width - 1, 0, 1, self.height(), QColor(theme.muted))


class _FrozenHeading(QWidget):
    def __init__(self, header: QHeaderView) -> None:
        super().__init__(header)
        self._header = header
        self.hide()

    def cover(self, width: int) -> None:
        self.setGeometry(0, 0, width, self._header.height())
        self.setVisible(width > 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._header.paintSection(painter, self.rect(), 0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Goes back to the start, where the real heading is."""
        view = self._header.parentWidget()
        assert isinstance(view, QTableView)
        view.horizontalScrollBar().setValue(0)
        view.selectColumn(0)
