"""A small grid of fleets by ages, in which each group of cells has a letter and a colour."""

from collections.abc import Mapping

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPersistentModelIndex, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from engine.core.groups import Cell, Sheet, letters
from engine.text.language import translated
from engine.text.wording import MISSING
from gui.theme import current_theme
from gui.widgets import plain_tip

Index = QModelIndex | QPersistentModelIndex
_GROUP = Qt.ItemDataRole.UserRole
_NO_GROUP = -1
_WIDEST_NAMES, _MOST_ROWS_IN_SIGHT = 130, 8


class GroupGrid(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self._sheet = Sheet({})
        self.setItemDelegate(_Painter(self))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        line = self.fontMetrics().height()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(line + 10)
        self.verticalHeader().setMaximumWidth(_WIDEST_NAMES)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(line + 10)
        self.horizontalHeader().setObjectName("ages")

    @property
    def selected_cells(self) -> list[Cell]:
        rows, ages = list(self._sheet.rows), list(self._sheet.ages)
        cells = ((rows[one.row()], ages[one.column()]) for one in self.selectedIndexes())
        return [cell for cell in cells if cell in self._sheet.usual]

    def show_groups(
        self, sheet: Sheet, groups: Mapping[Cell, int | None], none: str, has_letters: bool
    ) -> None:
        """The selection stays while the fleets and ages do."""
        if (sheet.rows, sheet.ages) != (self._sheet.rows, self._sheet.ages):
            self.selectionModel().setCurrentIndex(
                QModelIndex(), QItemSelectionModel.SelectionFlag.Clear
            )
            self._sheet = sheet
            self._lay_out(sheet)
        self._sheet = sheet
        for row, name in enumerate(sheet.rows):
            for column, age in enumerate(sheet.ages):
                item = QTableWidgetItem()
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                if (name, age) in groups:
                    group = groups[name, age]
                    item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
                    item.setData(_GROUP, _NO_GROUP if group is None else group * has_letters)
                    item.setText(
                        MISSING if group is None else letters(group) if has_letters else "✓"
                    )
                    item.setToolTip(plain_tip(none) if group is None else "")
                self.setItem(row, column, item)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()

    def _lay_out(self, sheet: Sheet) -> None:
        self.setRowCount(len(sheet.rows))
        self.setColumnCount(len(sheet.ages))
        self.setHorizontalHeaderLabels(list(map(translated, sheet.ages.values())))
        for row, label in enumerate(map(translated, sheet.rows.values())):
            short = self.fontMetrics().elidedText(
                label, Qt.TextElideMode.ElideMiddle, _WIDEST_NAMES - 16
            )
            heading = QTableWidgetItem(short)
            heading.setToolTip(plain_tip(label))
            self.setVerticalHeaderItem(row, heading)
        self._fit_height()

    def _fit_height(self) -> None:
        header = self.horizontalHeader()
        rows = (
            min(self.rowCount(), _MOST_ROWS_IN_SIGHT) * self.verticalHeader().defaultSectionSize()
        )
        is_wide = self.columnCount() * header.minimumSectionSize() > self.viewport().width()
        bar = self.horizontalScrollBar().sizeHint().height() * is_wide
        self.setFixedHeight(header.sizeHint().height() + rows + bar + 2 * self.frameWidth())


class _Painter(QStyledItemDelegate):
    """Neighbours in one group are drawn as one bar."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, group, state = current_theme(), index.data(_GROUP), option.state
        is_selected = bool(state & QStyle.StateFlag.State_Selected)
        cell = QRectF(option.rect)
        painter.save()
        painter.setClipRect(cell)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if group is not None:
            before, after = (
                group != _NO_GROUP
                and index.sibling(index.row(), index.column() + step).data(_GROUP) == group
                for step in (-1, 1)
            )
            colour = QColor(
                theme.border if group == _NO_GROUP else theme.series[group % len(theme.series)]
            )
            colour.setAlphaF(0.3)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.accent) if is_selected else colour)
            painter.drawRoundedRect(
                cell.adjusted(-9 if before else 2, 2, 9 if after else -2, -2), 5, 5
            )
            painter.setPen(QColor(theme.on_accent if is_selected else theme.ink))
            painter.drawText(cell, Qt.AlignmentFlag.AlignCenter, index.data())
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(QColor(theme.ink), 1, Qt.PenStyle.DotLine))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(cell.adjusted(0.5, 0.5, -0.5, -0.5))
        painter.restore()
