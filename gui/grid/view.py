"""The grid's keys, menu and clipboard."""

from collections.abc import Callable, Sequence
from itertools import groupby

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QWidget,
)

from engine import table_edits
from engine.table import Table
from gui.clipboard import copy_columns
from gui.grid.block_view import BlockView
from gui.grid.column_dialog import ColumnDialog
from gui.grid.model import GridModel, Index
from gui.widgets import Shortcut, action

Hint = QAbstractItemDelegate.EndEditHint
Keys = QKeySequence.StandardKey
_ROOM_FOR_COLUMNS = 360


class _TypingGuard(QStyledItemDelegate):
    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt refills an open editor whenever cells are repainted, as they are when a fit ends.
        if not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)


class GridView(BlockView):
    """`read_pasted` turns the clipboard's text into cells, or gives None if it dealt with it."""

    def __init__(self, model: GridModel, read_pasted: Callable[[str], Table | None]) -> None:
        super().__init__(model)
        self.grid = model
        self._read_pasted = read_pasted
        self._column_before_tabs: int | None = None
        self._fitted = Table()
        self.setAccessibleName(model.spec.title)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(
            triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed
        )
        self.setItemDelegate(_TypingGuard(self))
        self._add_commands()
        self.horizontalHeader().sectionDoubleClicked.connect(self._rename_column)
        for widget in (self, self.horizontalHeader(), self.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda at: self._menu(self.viewport(), at))
        self.horizontalHeader().customContextMenuRequested.connect(self._column_menu)
        self.verticalHeader().customContextMenuRequested.connect(self._row_menu)
        model.headerDataChanged.connect(self._fit_to_table)
        self._fit_to_table()

    def commit(self) -> None:
        """Takes in what is being typed, before a fit or a save."""
        if (editor := self.indexWidget(self.currentIndex())) is not None:
            self.commitData(editor)
            self.closeEditor(editor, Hint.NoHint)

    def show_cells(self, rows: Sequence[int], column_name: str = "") -> None:
        names = self.grid.table.names
        columns = [names.index(column_name)] if column_name in names else [0, len(names) - 1]
        selection = QItemSelection()
        for _, pairs in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
            run = [row for _, row in pairs]
            selection.select(
                self.grid.index(run[0], columns[0]), self.grid.index(run[-1], columns[-1])
            )
        first = self.grid.index(min(rows, default=0), columns[0])
        self.setCurrentIndex(first)
        if rows:
            self.selectionModel().select(
                selection, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )
        self.scrollTo(first, QAbstractItemView.ScrollHint.PositionAtCenter)
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() != QAbstractItemView.State.EditingState:
                self._step_down()
            return
        if event.key() == Qt.Key.Key_Tab:
            self._note_tab()
        elif not event.text():
            self._column_before_tabs = None
        super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._column_before_tabs = None
        super().mousePressEvent(event)

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        if hint == Hint.EditNextItem:
            self._note_tab()
        super().closeEditor(editor, Hint.NoHint)
        moves = {
            Hint.EditNextItem: QAbstractItemView.CursorAction.MoveNext,
            Hint.EditPreviousItem: QAbstractItemView.CursorAction.MovePrevious,
        }
        if hint in moves:
            self._go_to(self.moveCursor(moves[hint], Qt.KeyboardModifier.NoModifier))
        elif hint == Hint.SubmitModelCache:
            self._step_down()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "grid"):
            self.grid.repaint()
        super().changeEvent(event)

    def _add_commands(self) -> None:
        groups: list[list[tuple[str, Callable[[], object], Shortcut]]] = [
            [
                ("Cu&t", self._cut, Keys.Cut),
                ("&Copy", self._copy, Keys.Copy),
                ("Copy with &Headings", lambda: self._copy(headings=True), "Ctrl+Shift+C"),
                ("&Paste", self._paste, Keys.Paste),
                ("Cl&ear", self._clear, "Del"),
                ("&Fill Down", self._fill_down, "Ctrl+D"),
            ],
            [
                ("&Leave Out of Fit, or Put Back", self._toggle_left_out, "Ctrl+L"),
                ("&Insert Rows", self._insert_rows, "Ins"),
                ("&Delete Rows", self._delete_rows, "Ctrl+-"),
            ],
            [
                ("&Add Column…", self._add_column, ""),
                ("Column &Name and Unit…", lambda: self._rename_column(self.bounds()[1][0]), ""),
                ("Delete Colu&mns", self._delete_columns, ""),
            ],
        ]
        for group in groups:
            separator = QAction(self)
            separator.setSeparator(True)
            self.addAction(separator)
            for text, command, shortcut in group:
                made = action(self, text, command, shortcut)
                made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
                self.addAction(made)

    def _fit_to_table(self) -> None:
        """After an edit only the changed columns are measured, and they only widen."""
        old, new = self._fitted.columns, self.grid.table.columns
        headings = [column.heading for column in new]
        is_edit = len(self._fitted) > 0 and headings == [column.heading for column in old]
        self._fitted = self.grid.table
        if is_edit:
            for position in (i for i, column in enumerate(new) if column is not old[i]):
                wanted = self.wanted_width(position)
                self.setColumnWidth(position, max(wanted, self.columnWidth(position)))
        elif headings:
            self.fit_columns()
            spare = (_ROOM_FOR_COLUMNS - self.horizontalHeader().length()) // len(headings)
            for position in range(len(headings) if spare > 0 else 0):
                self.setColumnWidth(position, self.columnWidth(position) + spare)

    def _note_tab(self) -> None:
        if self._column_before_tabs is None:
            self._column_before_tabs = self.currentIndex().column()

    def _step_down(self) -> None:
        """As in a spreadsheet, Enter after some Tabs goes to the start of the next row."""
        here, start = self.currentIndex(), self._column_before_tabs
        self._column_before_tabs = None
        if start is not None and here.column() <= start and not self.grid.data(here):
            # The last Tab has wrapped to the next row already.
            return
        self._go_to(self.grid.index(here.row() + 1, here.column() if start is None else start))

    def _go_to(self, index: Index) -> None:
        if index.isValid():
            flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
            self.selectionModel().setCurrentIndex(index, flag)

    def _menu(self, widget: QWidget, at: QPoint) -> None:
        menu = QMenu(self)
        menu.addActions(self.actions())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(widget.mapToGlobal(at))

    def _column_menu(self, at: QPoint) -> None:
        column = self.horizontalHeader().logicalIndexAt(at)
        if column not in self.bounds()[1]:
            self.selectColumn(column)
        self._menu(self.horizontalHeader(), at)

    def _row_menu(self, at: QPoint) -> None:
        row = self.verticalHeader().logicalIndexAt(at)
        if row not in self.bounds()[0]:
            self.selectRow(row)
        self._menu(self.verticalHeader(), at)

    def _copy(self, headings: bool = False) -> None:
        columns = self.selected_cells(self.grid.table.columns)
        copy_columns(columns, [column.heading for column in columns] if headings else ())

    def _cut(self) -> None:
        self._copy()
        self._clear()

    def _clear(self) -> None:
        table = self.grid.table
        for rows, columns in self.blocks():
            table = table_edits.clear(table, rows, columns)
        self.grid.change("Clear cells", table)

    def _paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        block = self._read_pasted(text) if text else None
        if block is None or not len(block):
            return
        table, (rows, columns) = self.grid.table, self.bounds()
        if len(block) == 1 and len(block.columns) == 1:
            for rows, columns in self.blocks():
                table = table_edits.fill(table, rows, columns, block.columns[0])
        else:
            table = table_edits.put_block(table, rows.start, columns.start, block.columns)
        self.grid.change("Paste", table)

    def _fill_down(self) -> None:
        table = self.grid.table
        for rows, columns in self.blocks():
            table = table_edits.fill_down(table, rows, columns, self.grid.spec)
        self.grid.change("Fill down", table)

    def _toggle_left_out(self) -> None:
        table = table_edits.toggle_left_out(self.grid.table, [rows for rows, _ in self.blocks()])
        is_out = table.left_out > self.grid.table.left_out
        self.grid.change("Leave rows out" if is_out else "Put rows back", table)

    def _insert_rows(self) -> None:
        rows = self.bounds()[0]
        self.grid.change(
            "Insert rows", table_edits.insert_rows(self.grid.table, rows[0], len(rows))
        )

    def _delete_rows(self) -> None:
        spans = [rows for rows, _ in self.blocks()]
        self.grid.change("Delete rows", table_edits.delete_rows(self.grid.table, spans))

    def _delete_columns(self) -> None:
        spans = [columns for _, columns in self.blocks()]
        self.grid.change("Delete columns", table_edits.delete_columns(self.grid.table, spans))

    def _add_column(self) -> None:
        def add(name: str, unit: str) -> None:
            table = table_edits.insert_column(self.grid.table, after, name, unit)
            self.grid.change("Add column", table)

        after = self.bounds()[1].stop if self.currentIndex().isValid() else self.grid.columnCount()
        suggestions = [*self._unused_names(), table_edits.next_column_name(self.grid.table)]
        ColumnDialog(self, "Add Column", suggestions, "", add).open()

    def _rename_column(self, position: int) -> None:
        def rename(name: str, unit: str) -> None:
            table = table_edits.rename_column(self.grid.table, position, name, unit)
            self.grid.change("Rename column", table)

        column = self.grid.table.columns[position]
        suggestions = [column.name, *self._unused_names()]
        ColumnDialog(self, "Column Name and Unit", suggestions, column.unit, rename).open()

    def _unused_names(self) -> list[str]:
        table = self.grid.table
        names = (column.name for column in self.grid.spec.columns)
        return [name for name in names if name not in table or table[name].is_blank.all()]
