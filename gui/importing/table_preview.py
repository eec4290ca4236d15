"""Shows a table as it would be imported, with the cells that the method would refuse in red."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor

from engine.table import Table
from engine.table_spec import YEAR, TableSpec
from engine.wording import brief, titled
from gui.clipboard import system_decimal
from gui.grid.model import RIGHT, ROOT, Index, Role
from gui.theme import current_theme
from gui.widgets import plain_tip


class PreviewModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table()
        self._spec = TableSpec("", "", "", (YEAR,))

    def show_table(self, table: Table, spec: TableSpec | None = None) -> None:
        self.beginResetModel()
        self.table, self._spec = table, spec or self._spec
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        column = self.table.columns[section]
        is_age = self._spec.by_age and column.name.isdecimal()
        return f"age {column.name}" if is_age else titled(column.name, column.unit)

    def data(self, index: Index, role: int = 0) -> Any:
        column = self.table.columns[index.column()]
        cell = column.cell(index.row())
        if role == Role.DisplayRole:
            return brief(cell).replace(".", system_decimal()) if isinstance(cell, float) else cell
        if role == Role.TextAlignmentRole:
            return RIGHT if isinstance(cell, float) else None
        if index.row() in self.table.left_out:
            is_colour = role == Role.ForegroundRole
            return QColor(current_theme().muted) if is_colour else None
        if role in (Role.BackgroundRole, Role.ToolTipRole):
            fault = self._spec.fault(self.table, column, index.row())
            if fault and role == Role.ToolTipRole:
                return plain_tip(f"{fault[0].upper()}{fault[1:]}.")
            return QColor(current_theme().bad_tint) if fault else None
        return None
