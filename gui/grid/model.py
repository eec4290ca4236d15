"""Presents one of the project's tables to a grid, with its bad cells marked."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QUndoCommand

from engine.core.errors import Problem
from engine.core.method import Method
from engine.core.roles import Shown, role_choices, settings_following, shown_roles, with_role
from engine.core.settings import Settings
from engine.files.tabular.numerals import parse_cell
from engine.methods import all_methods
from engine.tables.cleaning.arranging import Arrangement, RowOrder
from engine.tables.cleaning.steps import Step, steps_after
from engine.tables.edits import put_block, with_chief_columns_first, with_declared_columns
from engine.tables.roles.parts import following_parts
from engine.tables.spec import TableSpec
from engine.tables.table import Column, Table
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import as_sentence, brief, exact, joined
from gui.clipboard import system_decimal
from gui.document import Document
from gui.grid.headings import MARK_ROLE, heading_data
from gui.theme import current_theme
from gui.widgets import plain_tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

_SPARE_ROWS = 30
_HOW_TO_CHANGE = _("Double-click to change the role, the name or the unit.")
_MOST_CELLS_CACHED = 5000
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class GridModel(QAbstractTableModel):
    """There are always spare rows below the table; typing in one lengthens it.

    While there is no table, the grid offers the ages of the method's first table. `order` turns the
    grid's rows into the table's. An edit does not move a row or hide it.
    """

    arranged = Signal()

    def __init__(
        self, document: Document, method: Method, spec: TableSpec, parent: QObject | None = None
    ) -> None:
        super().__init__(parent)
        self.spec = spec
        self.table = Table()
        self.roles: list[Shown] = []
        self.arrangement, self.order = Arrangement(), RowOrder(0)
        self._is_writing = False
        self._document, self._method = document, method
        self._entries: Settings = {}
        self._stored: Table | None = None
        self._row_count = self._column_count = 0
        self._problems: Sequence[Problem] = ()
        self._cells: dict[tuple[int, int], dict[int, Any]] = {}
        document.replaced.connect(lambda: self.show_rows(Arrangement(), RowOrder(len(self.table))))
        document.changed.connect(self._follow_document)
        self._follow_document()

    def change(self, description: str, table: Table, steps: Sequence[Step] = ()) -> None:
        """`steps` will repeat the change on rows that arrive later."""
        table = following_parts(self.table, table)
        if table != self.table:
            self._document.set_table(
                description, self.spec.key, table, **self._cleaning(table, steps)
            )

    def write(self, description: str, table: Table, steps: Sequence[Step] = ()) -> None:
        """For a change that leaves every row where it was, and may add some at the end."""
        self._is_writing = True
        try:
            self.change(description, table, steps)
        finally:
            self._is_writing = False

    def arrange(self, description: str, arrangement: Arrangement, order: RowOrder) -> None:
        self._document.undo_stack.push(_Arranging(description, self, arrangement, order))

    def show_rows(self, arrangement: Arrangement, order: RowOrder) -> None:
        self.arrangement, self.order = arrangement, order
        self._show_table()
        self.arranged.emit()

    def role_choices(self, position: int) -> dict[str, str]:
        return role_choices(self.spec, self.roles, position, self.table)

    def change_role(
        self,
        description: str,
        table: Table,
        names: Sequence[str],
        role: str,
        steps: Sequence[Step] = (),
    ) -> None:
        """Raises InputError if the role cannot be given."""
        project, key = self._document.project, self.spec.key
        for name in names:
            table = with_role(self.spec, table, name, role) if name in table else table
        settings = settings_following(
            all_methods(), key, self.table, table, project.settings, names
        )
        if table != self.table or settings != project.settings:
            self._document.set_table(
                description, key, table, settings=settings, **self._cleaning(table, steps)
            )

    def _cleaning(self, table: Table, steps: Sequence[Step]) -> dict[str, Any]:
        cleaning, key = self._document.project.cleaning, self.spec.key
        after = steps_after(cleaning.get(key, ()), steps, self.table, table)
        return {} if after == cleaning.get(key, ()) else {"cleaning": {**cleaning, key: after}}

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
            return str(self.order.row(section) + 1) if role == Role.DisplayRole else None
        if section >= len(self.table.columns):
            return None
        if role == Role.ToolTipRole:
            column = self.table.columns[section]
            is_declared = any(one.name == column.name for one in self.spec.columns)
            spec = self.spec.column(column.name) if is_declared or self.spec.by_age else None
            lines = (column.heading, spec.help if spec else "", _HOW_TO_CHANGE)
            return plain_tip(joined("\n", lines))
        if role == MARK_ROLE:
            name, arrangement = self.table.names[section], self.arrangement
            arrow = ("↓" if arrangement.descending else "↑") * (arrangement.sort_by == name)
            return arrow + "▼" * bool(arrangement.filter_of(name))
        return heading_data(self.roles, section, role)

    def data(self, index: Index, role: int = 0) -> Any:
        key = (index.row(), index.column())
        if key not in self._cells:
            if len(self._cells) > _MOST_CELLS_CACHED:
                self._cells.clear()
            self._cells[key] = self._roles(self.order.row(key[0]), key[1])
        return self._cells[key].get(role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if str(value) != (self.data(index, Role.EditRole) or ""):
            cell = Column.of("", [parse_cell(str(value), system_decimal())])
            table = put_block(self.table, self.order.row(index.row()), index.column(), [cell])
            self.write(_("Edit {names}", names=self.table.names[index.column()]), table)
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
            roles[Role.ToolTipRole] = roles[Role.StatusTipRole] = tr(
                "This row is left out of the fit."
            )
        elif fault := self._fault(column, row):
            roles[Role.BackgroundRole] = QColor(theme.bad_tint)
            roles[Role.ForegroundRole] = QColor(theme.bad)
            roles[Role.ToolTipRole], roles[Role.StatusTipRole] = plain_tip(fault), translated(fault)
        return roles

    def _fault(self, column: Column, row: int) -> str:
        if cause := self.spec.fault(self.table, column, row):
            return as_sentence(cause)
        for problem in self._problems:
            if problem.place.column in ("", column.name) and row in problem.place.rows:
                return problem.text
        return ""

    def _follow_document(self) -> None:
        project = self._document.project
        stored = project.tables.get(self.spec.key)
        if stored is None:
            first = project.tables.get(self._method.tables[0].key, Table())
            stored = self.spec.with_ages_of(first).blank()
        entries = project.entries(self._method)
        # A column's original name is no part of a table's equality.
        is_same = stored is self._stored or (stored.is_empty and stored == self._stored)
        if is_same and entries == self._entries:
            return
        self._stored, self._entries = stored, entries
        before = self.table
        self.table = with_chief_columns_first(with_declared_columns(stored, self.spec), self.spec)
        self.roles = shown_roles(self._method, self.spec, self.table, entries)
        self._problems = ()
        self._follow_rows(before)
        self._show_table()

    def _follow_rows(self, before: Table) -> None:
        table, arrangement = self.table, self.arrangement.within(self.table)
        shares_cells = bool({*before.columns} & {*table.columns})
        if arrangement == self.arrangement and (self._is_writing or shares_cells):
            self.order = self.order.grown(len(table))
        else:
            self.arrangement, self.order = arrangement, arrangement.order(table)

    def _show_table(self) -> None:
        self._cells.clear()
        # A reset would close the editor and lose the cursor, so the ends grow and shrink instead.
        self._resize_rows(len(self.order) + _SPARE_ROWS)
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


class _Arranging(QUndoCommand):
    """A sort or a filter changes only what is shown, so the fit stays up to date."""

    def __init__(
        self, description: str, model: GridModel, arrangement: Arrangement, order: RowOrder
    ) -> None:
        super().__init__(translated(description))
        self._model, self._before, self._after = (
            model,
            (model.arrangement, model.order),
            (arrangement, order),
        )

    def redo(self) -> None:
        self._model.show_rows(*self._after)

    def undo(self) -> None:
        self._model.show_rows(*self._before)
