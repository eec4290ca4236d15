"""Result tables, which copy into a spreadsheet with their numbers in full."""

import textwrap
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QComboBox, QWidget

from engine.core.result import ResultTable
from engine.text.language import all_translated, tr, translated
from engine.text.message import _
from gui.clipboard import copy_columns
from gui.grid.block_view import BlockView
from gui.grid.model import RIGHT, ROOT, Index, Role
from gui.theme import current_theme
from gui.widgets import action, button, column, label, plain_tip, row

_NO_TABLE = ResultTable("", "", ())
# Letters on a line of a heading. The narrower serve a table that would not otherwise fit.
_HEADING_WIDTHS = (13, 10, 8)
_MOST_TO_SQUEEZE = 1.3


class _ResultModel(QAbstractTableModel):
    table = _NO_TABLE
    heading_width = _HEADING_WIDTHS[0]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole:
            heading = translated(self.table.columns[section].heading)
            return textwrap.fill(heading, self.heading_width, break_long_words=False)
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        cells = self.table.columns[index.column()]
        if role == 0:
            return translated(cells.shown(index.row()))
        if role == Role.TextAlignmentRole and cells.cells.texts is None:
            return RIGHT
        if role == Role.ForegroundRole and cells.lights and (light := cells.lights[index.row()]):
            return QColor(getattr(current_theme(), light))
        if role == Role.ToolTipRole and cells.cells.is_text[index.row()]:
            return plain_tip(cells.shown(index.row()))
        return None


class TablesView(QWidget):
    """One table at a time, chosen from a menu if there are several."""

    def __init__(self) -> None:
        super().__init__()
        self._tables: Sequence[ResultTable] = ()
        self._shows_every_row = False
        self._model = _ResultModel(self)
        self.chooser = QComboBox()
        self.chooser.setAccessibleName(tr("Table"))
        self.chooser.setMaxVisibleItems(20)
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.chooser.activated.connect(self._show_chosen)
        self._caption = label(role="muted", wrap=True)
        self.copy_button = button(
            _("Copy table"), self._copy_all, tip=_("To paste into a spreadsheet")
        )
        self.view = BlockView(self._model)
        self.view.setObjectName("results")
        self.view.verticalHeader().hide()
        self.view.setAlternatingRowColors(True)
        self.view.setShowGrid(False)
        self.view.setTabKeyNavigation(False)
        copy = action(self.view, _("&Copy"), self._copy_selection, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.view.addAction(copy)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        top = row(self.chooser, self._caption, self.copy_button)
        top.setStretchFactor(self._caption, 1)
        self.setLayout(column(top, self.view, spacing=6))

    def set_tables(self, tables: Sequence[ResultTable]) -> None:
        self._tables = tables
        self.chooser.clear()
        for table in tables:
            self.chooser.addItem(translated(table.title), table.name)
        self.chooser.setCurrentIndex(max(self.chooser.findData(self._model.table.name), 0))
        self.chooser.setVisible(len(tables) > 1)
        self.copy_button.setEnabled(bool(tables))
        self._show_chosen()

    def fit_height(self) -> None:
        """Shows every row, for a page that scrolls as a whole."""
        view, self._shows_every_row = self.view, True
        rows = len(self._model.table) * view.verticalHeader().defaultSectionSize()
        bars = (
            view.horizontalHeader().sizeHint().height()
            + view.horizontalScrollBar().sizeHint().height()
        )
        view.setFixedHeight(rows + bars + 4)

    def _show_chosen(self) -> None:
        table = self._tables[self.chooser.currentIndex()] if self._tables else _NO_TABLE
        bars = (self.view.horizontalScrollBar(), self.view.verticalScrollBar())
        is_same = table.name == self._model.table.name
        positions = [bar.value() if is_same else 0 for bar in bars]
        self._model.beginResetModel()
        self._model.table = table
        self._model.endResetModel()
        self._caption.setText(translated(table.caption))
        self.view.setAccessibleName(translated(table.title))
        self._fit_columns()
        for bar, position in zip(bars, positions, strict=True):
            bar.setValue(position)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def _fit_columns(self) -> None:
        """With the widest headings that let every column be seen, or else the usual ones."""
        model, header = self._model, self.view.horizontalHeader()
        room = self.width() - 2 * self.view.frameWidth()
        for letters in (*_HEADING_WIDTHS, _HEADING_WIDTHS[0]):
            if letters != model.heading_width and model.columnCount():
                model.heading_width = letters
                model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, model.columnCount() - 1)
            self.view.fit_columns()
            if header.length() <= room or header.length() > _MOST_TO_SQUEEZE * room:
                break
        if self._shows_every_row:
            self.fit_height()

    def _copy_all(self) -> None:
        columns = all_translated(self._model.table).columns
        copy_columns([one.for_spreadsheet() for one in columns], [one.heading for one in columns])

    def _copy_selection(self) -> None:
        if columns := [one.for_spreadsheet() for one in all_translated(self._model.table).columns]:
            copy_columns(self.view.selected_cells(columns))
