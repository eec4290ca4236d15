"""Presents one of the project's tables to a grid, with its bad cells marked."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from engine import table_edits
from engine.errors import Problem
from engine.files.pasting import parse_cell
from engine.table import Column, Table
from engine.table_spec import TableSpec
from engine.wording import brief, exact
from gui.clipboard import system_decimal
from gui.document import Document
from gui.theme import current_theme
from gui.widgets import plain_tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

_SPARE_ROWS = 30
_LONGEST_HEADING_ON_A_LINE = 14
_MOST_CELLS_CACHED = 5000
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class GridModel(QAbstractTableModel):
    """There are always spare rows below the table; typing in one lengthens it.

    While there is no table, the grid offers the ages of the table whose key is `ages_from`.
    """

    def __init__(
        self,
        document: Document,
        spec: TableSpec,
        parent: QObject | None = None,
        ages_from: str = "",
    ) -> None:
        super().__init__(parent)
        self.spec = spec
        self.table = Table()
        self._document = document
        self._ages_from = ages_from
        self._stored: Table | None = None
        self._row_count = self._column_count = 0
        self._problems: Sequence[Problem] = ()
        self._cells: dict[tuple[int, int], dict[int, Any]] = {}
        document.changed.connect(self._follow_document)
        self._follow_document()

    def change(self, description: str, table: Table) -> None:
        if table != self.table:
            self._document.set_table(description, self.spec.key, table)

    def mark_problems(self, problems: Sequence[Problem]) -> None:
        """Marks the cells that a refused fit named, beside those that are bad on their own."""
        own = [one for one in problems if one.place.table == self.spec.name and one.place.rows]
        if own or self._problems:
            self._problems = own
            self.repaint()

    def repaint(self) -> None:
        self._cells.clear()
        self.dataChanged.emit(
            self.index(0, 0), self.index(self._row_count - 1, self._column_count - 1)
        )

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._column_count

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == Role.DisplayRole else None
        if section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        if role == Role.DisplayRole:
            if self.spec.by_age and column.name.isdecimal():
                return f"age {column.name}"
            is_long = column.unit and len(column.heading) > _LONGEST_HEADING_ON_A_LINE
            return f"{column.name}\n({column.unit})" if is_long else column.heading
        if role == Role.ToolTipRole:
            spec = self.spec.column(column.name)
            about = spec.help if spec else ""
            return plain_tip(f"{about}\nDouble-click to change the name or the unit.".strip())
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        key = (index.row(), index.column())
        if key not in self._cells:
            if len(self._cells) > _MOST_CELLS_CACHED:
                self._cells.clear()
            self._cells[key] = self._roles(*key)
        return self._cells[key].get(role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if str(value) != (self.data(index, Role.EditRole) or ""):
            cell = Column.of("", [parse_cell(str(value), system_decimal())])
            table = table_edits.put_block(self.table, index.row(), index.column(), [cell])
            self.change(f"Edit {self.table.names[index.column()]}", table)
        return True

    def _roles(self, row: int, position: int) -> dict[int, Any]:
        if not (0 <= row < len(self.table) and 0 <= position < len(self.table.columns)):
            return {}
        column, theme = self.table.columns[position], current_theme()
        cell = column.cell(row)
        roles: dict[int, Any] = {Role.DisplayRole: cell, Role.EditRole: cell}
        if isinstance(cell, float):
            roles = {
                Role.DisplayRole: brief(cell).replace(".", system_decimal()),
                Role.EditRole: exact(cell).replace(".", system_decimal()),
                Role.TextAlignmentRole: RIGHT,
            }
        if row in self.table.left_out:
            struck = QFont()
            struck.setStrikeOut(True)
            roles[Role.FontRole], roles[Role.ForegroundRole] = struck, QColor(theme.muted)
            roles[Role.ToolTipRole] = roles[Role.StatusTipRole] = "This row is left out of the fit."
        elif fault := self._fault(column, row):
            roles[Role.BackgroundRole] = QColor(theme.bad_tint)
            roles[Role.ForegroundRole] = QColor(theme.bad)
            roles[Role.ToolTipRole], roles[Role.StatusTipRole] = plain_tip(fault), fault
        return roles

    def _fault(self, column: Column, row: int) -> str:
        if cause := self.spec.fault(self.table, column, row):
            return f"{cause[0].upper()}{cause[1:]}."
        for problem in self._problems:
            if problem.place.column in ("", column.name) and row in problem.place.rows:
                return problem.text
        return ""

    def _follow_document(self) -> None:
        tables = self._document.project.tables
        stored = tables.get(self.spec.key)
        if stored is None:
            stored = self.spec.with_ages_of(tables.get(self._ages_from, Table())).blank()
        if stored == self._stored:
            return
        self._stored = stored
        self.table = table_edits.with_declared_columns(stored, self.spec)
        self._problems = ()
        self._cells.clear()
        # A reset would close the editor and lose the cursor, so the ends grow and shrink instead.
        self._resize_rows(len(self.table) + _SPARE_ROWS)
        self._resize_columns(len(self.table.columns))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._column_count - 1)
        self.repaint()

    def _resize_rows(self, count: int) -> None:
        if count > self._row_count:
            self.beginInsertRows(ROOT, self._row_count, count - 1)
            self._row_count = count
            self.endInsertRows()
        elif count < self._row_count:
            self.beginRemoveRows(ROOT, count, self._row_count - 1)
            self._row_count = count
            self.endRemoveRows()

    def _resize_columns(self, count: int) -> None:
        if count > self._column_count:
            self.beginInsertColumns(ROOT, self._column_count, count - 1)
            self._column_count = count
            self.endInsertColumns()
        elif count < self._column_count:
            self.beginRemoveColumns(ROOT, count, self._column_count - 1)
            self._column_count = count
            self.endRemoveColumns()
