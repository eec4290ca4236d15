"""Shows a table as it would be imported, with the cells that the method would refuse in red."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor

from engine.core.roles import Shown
from engine.tables.spec import YEAR, TableSpec
from engine.tables.table import Table
from engine.text.wording import as_sentence, brief
from gui.clipboard import system_decimal
from gui.grid.headings import heading_data
from gui.grid.model import RIGHT, ROOT, Index, Role
from gui.theme import current_theme
from gui.widgets import plain_tip


class PreviewModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table()
        self._spec = TableSpec("", "", "", (YEAR,))
        self._roles: Sequence[Shown] = ()

    def show_table(
        self, table: Table, spec: TableSpec | None = None, roles: Sequence[Shown] = ()
    ) -> None:
        self.beginResetModel()
        self.table, self._spec, self._roles = table, spec or self._spec, roles
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == Role.DisplayRole else None
        return heading_data(self._roles, section, role)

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
                return plain_tip(as_sentence(fault))
            return QColor(current_theme().bad_tint) if fault else None
        return None
