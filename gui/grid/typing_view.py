"""Typing in a grid, and moving about it, as in a spreadsheet."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QItemSelection, QModelIndex, QObject, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QLineEdit,
    QStyledItemDelegate,
    QWidget,
)

from gui.clipboard import system_decimal
from gui.grid.block_view import Select
from gui.grid.frozen_view import FrozenView
from gui.grid.model import GridModel, Index

Key = Qt.Key
Modifier = Qt.KeyboardModifier
Move = QAbstractItemView.CursorAction
Trigger = QAbstractItemView.EditTrigger
_ENTERS, _TABS = (Key.Key_Return, Key.Key_Enter), (Key.Key_Tab, Key.Key_Backtab)
_ALT_GR_ON_WINDOWS = Modifier.ControlModifier | Modifier.AltModifier


class _CellDelegate(QStyledItemDelegate):
    """`takes_key` sees each key before the editor does, and says whether it dealt with it."""

    def __init__(self, parent: QObject, takes_key: Callable[[QLineEdit, QKeyEvent], bool]) -> None:
        super().__init__(parent)
        self._takes_key = takes_key

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt refills an open editor whenever cells are repainted, as they are when a fit ends.
        is_in_use = isinstance(editor, QLineEdit) and (
            editor.isModified() or editor.text() == index.data(Qt.ItemDataRole.EditRole)
        )
        if not is_in_use:
            super().setEditorData(editor, index)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        is_press = event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(editor, QLineEdit) and isinstance(event, QKeyEvent):
            return self._takes_key(editor, event) or super().eventFilter(editor, event)
        return super().eventFilter(editor, event)


class TypingView(FrozenView):
    """Enter after some Tabs goes to the next row, at the column where the Tabs began.

    Only another move of the cursor ends a run of Tabs, so no key that types can disturb it.
    """

    def __init__(self, model: GridModel) -> None:
        self._column_before_tabs: int | None = None
        self._has_just_wrapped = False
        self._is_typing_over = False
        super().__init__(model)
        self.grid = model
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.AnyKeyPressed)
        self.setItemDelegate(_CellDelegate(self, self._takes_from_editor))

    def commit(self) -> None:
        """Takes in what is being typed, before a command, a fit or a save."""
        if (editor := self._editor()) is not None:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held = event.key(), event.modifiers()
        has_shift = bool(held & Modifier.ShiftModifier)
        has_control = bool(held & Modifier.ControlModifier)
        if key in _ENTERS:
            self._enter(upward=has_shift)
        elif key in _TABS and has_control:
            event.ignore()
        elif key in _TABS:
            self._tab(backward=has_shift or key == Key.Key_Backtab)
        elif key == Key.Key_F2:
            self._edit_in_place()
        elif key == Key.Key_Space and (has_shift or has_control):
            self._select_whole(rows=has_shift, columns=has_control)
        elif _types(event) and self._editor() is None:
            self._is_typing_over = self.edit(self.currentIndex(), Trigger.AnyKeyPressed, event)
        else:
            super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """A letter made with a dead key comes this way."""
        was_closed = self._editor() is None
        super().inputMethodEvent(event)
        if was_closed and (editor := self._editor()):
            self._is_typing_over = True
            if not editor.isModified():
                # Qt opens the editor, but does not pass the letter on.
                editor.inputMethodEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._end_tabs()
        super().mousePressEvent(event)

    def currentChanged(self, current: Index, previous: Index) -> None:
        self._end_tabs()
        super().currentChanged(current, previous)

    def commitData(self, editor: QWidget) -> None:
        self._has_just_wrapped = False
        super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        self._is_typing_over = False
        super().closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def moveCursor(self, action: Move, modifiers: Modifier) -> QModelIndex:
        """With Ctrl, the cursor jumps to an edge of the table, short of the spare rows."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        bottom, right = max(len(self.grid.order) - 1, 0), self.grid.columnCount() - 1
        edges = {
            Move.MoveUp: (bottom if row > bottom else 0, column),
            Move.MoveDown: (max(bottom, row), column),
            Move.MoveLeft: (row, 0),
            Move.MoveRight: (row, right),
            Move.MoveEnd: (bottom, right),
        }
        if modifiers & Modifier.ControlModifier and action in edges:
            return self.grid.index(*edges[action])
        return super().moveCursor(action, modifiers)

    def _editor(self) -> QLineEdit | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, QLineEdit) else None

    def _takes_from_editor(self, editor: QLineEdit, event: QKeyEvent) -> bool:
        key = event.key()
        if key in (Key.Key_Period, Key.Key_Comma) and event.modifiers() & Modifier.KeypadModifier:
            # A French keypad gives a point, which beside decimal commas could mark thousands.
            editor.insert(system_decimal())
            return True
        is_sideways = key in (Key.Key_Left, Key.Key_Right) and self._is_typing_over
        if is_sideways or key in (*_ENTERS, *_TABS, Key.Key_Up, Key.Key_Down):
            # Qt would close the editor a moment later, and quick typing would run on in it.
            self.commit()
            self.keyPressEvent(event)
            return True
        return False

    def _edit_in_place(self) -> None:
        self._is_typing_over = False
        if self._editor() is None:
            self.edit(self.currentIndex())
        if editor := self._editor():
            editor.end(False)

    def _select_whole(self, rows: bool, columns: bool) -> None:
        down, across = self.bounds()
        down = range(max(len(self.grid.order), 1)) if columns else down
        across = range(self.grid.columnCount()) if rows else across
        corners = self.grid.index(down[0], across[0]), self.grid.index(down[-1], across[-1])
        self.selectionModel().select(QItemSelection(*corners), Select.ClearAndSelect)

    def _tab(self, backward: bool) -> None:
        here, start = self.currentIndex(), self._column_before_tabs
        width = self.grid.columnCount()
        row, column = divmod(here.row() * width + here.column() + (-1 if backward else 1), width)
        self.go_to(self.grid.index(row, column))
        self._column_before_tabs = here.column() if start is None and not backward else start
        self._has_just_wrapped = row > here.row()

    def _enter(self, upward: bool) -> None:
        here, start = self.currentIndex(), self._column_before_tabs
        step = -1 if upward else 0 if self._has_just_wrapped else 1
        column = here.column() if start is None or upward else start
        self._end_tabs()
        self.go_to(self.grid.index(here.row() + step, column))

    def _end_tabs(self) -> None:
        self._column_before_tabs, self._has_just_wrapped = None, False


def _types(event: QKeyEvent) -> bool:
    """Whether the key gives a character, and is no command."""
    held = event.modifiers() & (_ALT_GR_ON_WINDOWS | Modifier.MetaModifier)
    is_plain = held in (Modifier.NoModifier, _ALT_GR_ON_WINDOWS)
    return is_plain and bool(event.text()) and event.text().isprintable()
