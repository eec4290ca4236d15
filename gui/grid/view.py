"""The grid's commands, their menu and the clipboard."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby

from PySide6.QtCore import QEvent, QItemSelection, QPoint, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QMenu

from engine.core.errors import InputError
from engine.core.roles import Shown, stated
from engine.tables.cleaning.steps import Renaming
from engine.tables.edits import (
    Rows,
    clear,
    delete_columns,
    delete_rows,
    fill,
    fill_down,
    insert_column,
    insert_rows,
    next_column_name,
    put_at,
    rename_column,
    toggle_left_out,
)
from engine.tables.table import Table
from engine.text.language import tr, translated
from engine.text.message import _, verbatim
from gui.clipboard import copy_columns
from gui.grid.block_view import Select
from gui.grid.cleaning.commands import Cleaner
from gui.grid.column_dialog import ColumnDialog
from gui.grid.model import GridModel
from gui.grid.typing_view import TypingView
from gui.toast import show_toast
from gui.widgets import Shortcut, action, no_mnemonic

Keys = QKeySequence.StandardKey
_ROOM_FOR_COLUMNS = 360


class GridView(TypingView):
    """`read_pasted` turns the clipboard's text into cells, or gives None if it dealt with it."""

    def __init__(self, model: GridModel, read_pasted: Callable[[str], Table | None]) -> None:
        super().__init__(model)
        self._read_pasted = read_pasted
        self._fitted = Table()
        self._fitted_headings: list[Shown] = []
        self.setAccessibleName(translated(model.spec.title))
        # Held here, since PySide destroys an action that only Qt holds when a menu lets it go.
        self.role_menu = QMenu(tr("Column R&ole"), self)
        self.role_menu.aboutToShow.connect(self._list_roles)
        self.commands = self._make_commands()
        self.commands.insert(-2, self.role_menu.menuAction())
        self.addActions(self.commands)
        self.menu = QMenu(self)
        self.menu.addActions(self.commands)
        self.cleaner = Cleaner(self)
        self.addActions(self.cleaner.actions)
        self.cell_menu, self.column_menu = QMenu(self), QMenu(self)
        self.cell_menu.addActions([*self.cleaner.of_the_cell, *self.commands])
        self.cell_menu.addMenu(self.cleaner.menu)
        self.column_menu.addActions([*self.cleaner.of_the_column, *self.commands[-5:]])
        self.cell_menu.aboutToShow.connect(self.cleaner.name_the_cell)
        self.horizontalHeader().sectionDoubleClicked.connect(self._rename_column)
        for widget in (self, self.horizontalHeader(), self.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(
            lambda at: self.cell_menu.popup(self.viewport().mapToGlobal(at))
        )
        self.horizontalHeader().customContextMenuRequested.connect(self._column_menu)
        self.verticalHeader().customContextMenuRequested.connect(self._row_menu)
        model.headerDataChanged.connect(self._fit_to_table)
        model.arranged.connect(self._show_arranged)
        self._fit_to_table()

    def show_cells(self, rows: Sequence[int], column_name: str = "") -> None:
        if len(self.grid.order.places(rows)) < len(set(rows)):
            self.cleaner.show_all()
        rows, names = self.grid.order.places(rows), self.grid.table.names
        columns = [names.index(column_name)] if column_name in names else [0, len(names) - 1]
        selection = QItemSelection()
        for __, pairs in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
            run = [row for __, row in pairs]
            selection.select(
                self.grid.index(run[0], columns[0]), self.grid.index(run[-1], columns[-1])
            )
        first = self.grid.index(min(rows, default=0), columns[0])
        self.go_to(first)
        if rows:
            self.selectionModel().select(selection, Select.ClearAndSelect)
        self.scrollTo(first, QAbstractItemView.ScrollHint.PositionAtCenter)
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Backspace:
            self._run(self._clear)
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "grid"):
            self.grid.repaint()
        super().changeEvent(event)

    def _takes_from_editor(self, editor: QLineEdit, event: QKeyEvent) -> bool:
        if event.matches(Keys.Paste) and _holds_several_cells(QGuiApplication.clipboard().text()):
            self._run(self._paste)
            return True
        return super()._takes_from_editor(editor, event)

    def _make_commands(self) -> list[QAction]:
        groups: list[list[tuple[str, Callable[[], object], Shortcut]]] = [
            [
                (_("Cu&t"), self._cut, Keys.Cut),
                (_("&Copy"), self._copy, Keys.Copy),
                (_("Copy with &Headings"), lambda: self._copy(headings=True), "Ctrl+Shift+C"),
                (_("&Paste"), self._paste, Keys.Paste),
                (_("Cl&ear"), self._clear, verbatim("Del")),
                (_("&Fill Down"), self._fill_down, "Ctrl+D"),
            ],
            [
                (_("&Leave Out of Fit, or Put Back"), self._toggle_left_out, "Ctrl+L"),
                (_("&Insert Rows"), self._insert_rows, verbatim("Ins")),
                (_("&Delete Rows"), self._delete_rows, "Ctrl+-"),
            ],
            [
                (_("&Add Column…"), self._add_column, ""),
                (
                    _("Column &Name and Unit…"),
                    lambda: self._rename_column(self.bounds()[1][0]),
                    "",
                ),
                (_("Delete Colu&mns"), self._delete_columns, ""),
            ],
        ]
        commands = []
        for group in groups:
            commands.append(QAction(self))
            commands[-1].setSeparator(True)
            for text, command, shortcut in group:
                commands.append(action(self, text, partial(self._run, command), shortcut))
                commands[-1].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        return commands

    def _run(self, command: Callable[[], object]) -> None:
        # An editor left open would put its text in whichever row came to lie under it.
        self.commit()
        self.setFocus()
        command()

    def _fit_to_table(self) -> None:
        """After an edit only the changed columns are measured, and they only widen."""
        old, new = self._fitted.columns, self.grid.table.columns
        headings = self.grid.roles
        is_edit = len(self._fitted) > 0 and headings == self._fitted_headings
        self._fitted, self._fitted_headings = self.grid.table, headings
        self.verticalHeader().setMinimumWidth(
            self.fontMetrics().horizontalAdvance(f"{len(self._fitted)}00")
        )
        self.verticalHeader().viewport().update()
        if is_edit:
            for position in (i for i, column in enumerate(new) if column is not old[i]):
                wanted = self.wanted_width(position)
                self.setColumnWidth(position, max(wanted, self.columnWidth(position)))
        elif headings:
            self.fit_columns()
            spare = (_ROOM_FOR_COLUMNS - self.horizontalHeader().length()) // len(headings)
            for position in range(len(headings) if spare > 0 else 0):
                self.setColumnWidth(position, self.columnWidth(position) + spare)

    def _table_blocks(self) -> list[tuple[Rows, range]]:
        return [(self.grid.order.span(rows), columns) for rows, columns in self.blocks()]

    def _show_arranged(self) -> None:
        self.go_to(self.grid.index(0, max(self.currentIndex().column(), 0)))

    def _column_menu(self, at: QPoint) -> None:
        column = self.horizontalHeader().logicalIndexAt(at)
        if column not in self.bounds()[1]:
            self.selectColumn(column)
        self.setFocus()
        self.column_menu.popup(self.horizontalHeader().mapToGlobal(at))

    def _row_menu(self, at: QPoint) -> None:
        row = self.verticalHeader().logicalIndexAt(at)
        if row not in self.bounds()[0]:
            self.selectRow(row)
        self.menu.popup(self.verticalHeader().mapToGlobal(at))

    def _copy(self, headings: bool = False) -> None:
        columns = self.selected_cells(self.grid.table.columns, self.grid.order)
        copy_columns(columns, [column.heading for column in columns] if headings else ())

    def _cut(self) -> None:
        self._copy()
        self._clear()

    def _clear(self) -> None:
        table = self.grid.table
        for rows, columns in self._table_blocks():
            table = clear(table, rows, columns)
        self.grid.write(_("Clear cells"), table)

    def _paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        block = self._read_pasted(text) if text else None
        if block is None or not len(block):
            return
        table, (shown, across) = self.grid.table, self.bounds()
        if len(block) == 1 and len(block.columns) == 1:
            for rows, columns in self._table_blocks():
                table = fill(table, rows, columns, block.columns[0])
        else:
            rows = self.grid.order.span(range(shown.start, shown.start + len(block)))
            table = put_at(table, rows, across.start, block.columns)
        self.grid.write(_("Paste"), table)

    def _fill_down(self) -> None:
        """From the top row, or from the row above a single one."""
        table = self.grid.table
        for rows, columns in self.blocks():
            shown = range(rows.start - (len(rows) == 1), rows.stop)
            table = fill_down(table, self.grid.order.span(shown), columns, self.grid.spec)
        self.grid.write(_("Fill down"), table)

    def _toggle_left_out(self) -> None:
        table = toggle_left_out(self.grid.table, [rows for rows, __ in self._table_blocks()])
        is_out = table.left_out > self.grid.table.left_out
        self.grid.write(_("Leave rows out") if is_out else _("Put rows back"), table)

    def _insert_rows(self) -> None:
        rows = self.bounds()[0]
        if self.grid.order.rows is not None:
            show_toast(
                self.window(),
                _("While the rows are sorted or filtered, type new ones below the last."),
            )
        else:
            self.grid.change(_("Insert rows"), insert_rows(self.grid.table, rows[0], len(rows)))

    def _delete_rows(self) -> None:
        spans = [rows for rows, __ in self._table_blocks()]
        self.grid.change(_("Delete rows"), delete_rows(self.grid.table, spans))

    def _delete_columns(self) -> None:
        spans = [columns for __, columns in self.blocks()]
        self.grid.change(_("Delete columns"), delete_columns(self.grid.table, spans))

    def _add_column(self) -> None:
        def add(name: str, unit: str, __: str) -> None:
            table = insert_column(self.grid.table, after, name, unit)
            self.grid.change(_("Add column"), table)

        after = self.bounds()[1].stop if self.currentIndex().isValid() else self.grid.columnCount()
        suggestions = [*self._unused_names(), next_column_name(self.grid.table)]
        ColumnDialog(self, _("Add Column"), suggestions, "", add).open()

    def _rename_column(self, position: int) -> None:
        def rename(name: str, unit: str, role: str) -> None:
            table = rename_column(self.grid.table, position, name, unit)
            heading = (name.strip(), unit.strip())
            steps = [Renaming(column.name, column.unit, *heading)] * (
                heading != (column.name, column.unit)
            )
            if role:
                self.grid.change_role(_("Change column"), table, [name.strip()], role, steps)
            else:
                self.grid.change(_("Rename column"), table, steps)

        column = self.grid.table.columns[position]
        suggestions = [column.name, *self._unused_names()]
        roles, role = self.grid.role_choices(position), self.grid.roles[position].role
        title = _("Column “{column}”", column=column.known_as)
        ColumnDialog(self, title, suggestions, column.unit, rename, roles, role).open()

    def _list_roles(self) -> None:
        for old in self.role_menu.actions():
            self.role_menu.removeAction(old)
            old.deleteLater()
        position = self.bounds()[1][0]
        for role, text in self.grid.role_choices(position).items():
            made = action(
                self.role_menu,
                no_mnemonic(text),
                partial(self._run, partial(self._give_role, role)),
            )
            made.setCheckable(True)
            made.setChecked(role == self.grid.roles[position].role)
            self.role_menu.addAction(made)

    def _give_role(self, role: str) -> None:
        """To each selected column, where several can have it."""
        names = [self.grid.table.names[position] for position in self.selected_columns()]
        try:
            self.grid.change_role(
                _("Change role"), self.grid.table, names if stated(role) else names[:1], role
            )
        except InputError as error:
            show_toast(self.window(), str(error))

    def _unused_names(self) -> list[str]:
        table = self.grid.table
        names = (column.name for column in self.grid.spec.columns)
        return [name for name in names if name not in table or table[name].is_blank.all()]


def _holds_several_cells(text: str) -> bool:
    return any(mark in text.strip() for mark in "\t\r\n")
