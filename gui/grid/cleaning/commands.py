"""The commands that sort, filter and mend a grid, with their keys."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from engine.core.errors import InputError
from engine.tables.cleaning.arranging import Arrangement, Filter, RowOrder
from engine.tables.cleaning.glance import glance
from engine.tables.cleaning.levels import Levels, recoded
from engine.tables.cleaning.spellings import spellings
from engine.tables.cleaning.steps import Keeping, Merging
from engine.tables.edits import using_only
from engine.tables.table import Cell, Column
from engine.text.language import tr
from engine.text.message import _
from gui.grid.cleaning.asking import as_typed, worked_out, write_prepared
from gui.grid.cleaning.derive_dialog import DeriveDialog
from gui.grid.cleaning.filter_dialog import FilterDialog
from gui.grid.cleaning.find_dialog import FindDialog
from gui.grid.cleaning.tidy_dialog import TidyDialog
from gui.grid.typing_view import TypingView
from gui.toast import show_toast
from gui.widgets import action, no_mnemonic


class Cleaner(QObject):
    """Each command acts on the column of the cursor, and is one step of undo."""

    def __init__(self, view: TypingView) -> None:
        super().__init__(view)
        self._view, self._grid = view, view.grid
        self.of_the_cell = [
            self._action("", self._use_this_value),
            self._action("", self._show_this_value),
        ]
        self.of_the_column = [
            self._action(_("Sort &Ascending"), partial(self._sort, False), "Ctrl+Shift+A"),
            self._action(_("Sort &Descending"), partial(self._sort, True), "Ctrl+Shift+D"),
            self._action(_("F&ilter…"), self._filter, "Ctrl+Shift+F"),
            self._action(_("&Find and Replace…"), lambda: FindDialog(view).open(), "Ctrl+F"),
            self._action(_("&Tidy the Levels…"), self._tidy, "Ctrl+T"),
            self._action(
                _("&Make a Column from Others…"), lambda: DeriveDialog(view).open(), "Ctrl+K"
            ),
            self._action(_("Go to the Next &Odd Value"), self._go_to_odd, "Ctrl+J"),
        ]
        of_the_table = [
            self._action(_("&Use Only the Rows Shown"), self.use_rows_shown, "Ctrl+U"),
            self._action(_("&Show All Rows"), self.show_all, "Ctrl+Shift+L"),
            self._action(_("&Put All Rows Back in the Fit"), self.put_all_back),
        ]
        self.actions = [*self.of_the_column, *of_the_table]
        self.menu = QMenu(tr("&Sort, Filter and Clean"), view)
        self.menu.addActions(self.actions)
        self.menu.insertSeparator(of_the_table[0])

    def name_the_cell(self) -> None:
        cell = self._cell()
        value = self._view.fontMetrics().elidedText(
            as_typed(cell), Qt.TextElideMode.ElideRight, 200
        )
        texts = (
            _("Use Only the Rows with “{value}”", value=value),
            _("Show Only the Rows with “{value}”", value=value),
        )
        for one, text in zip(self.of_the_cell, texts, strict=True):
            one.setText(no_mnemonic(text))
            one.setVisible(cell is not None)

    def show_all(self) -> None:
        self._arrange(_("Show all rows"), Arrangement())

    def use_rows_shown(self) -> None:
        order = self._grid.order
        if not (self._grid.arrangement.filters and len(order)):
            show_toast(
                self._view.window(),
                _("First filter the rows, so that only those for the fit are shown."),
            )
        else:
            self._use(order, self._grid.arrangement.filters)

    def put_all_back(self) -> None:
        self._grid.write(_("Put rows back"), replace(self._grid.table, left_out=frozenset()))

    def _action(self, text: str, command: Callable[[], object], key: str = "") -> QAction:
        made = action(self._view, text, partial(self._run, command), key)
        made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        return made

    def _run(self, command: Callable[[], object]) -> None:
        self._view.commit()
        self._view.setFocus()
        try:
            if self._grid.table.is_empty:
                raise InputError(_("The table is empty."))
            command()
        except InputError as error:
            show_toast(self._view.window(), str(error))

    def _column(self) -> Column:
        return self._grid.table.columns[max(self._view.currentIndex().column(), 0)]

    def _cell(self) -> Cell:
        row = self._grid.order.row(self._view.currentIndex().row())
        return self._column().cell(row) if 0 <= row < len(self._grid.table) else None

    def _arrange(self, description: str, arrangement: Arrangement) -> None:
        order = worked_out(self._view, partial(arrangement.order, self._grid.table))
        if arrangement != self._grid.arrangement or order.rows is not None:
            self._grid.arrange(description, arrangement, order)

    def _sort(self, descending: bool) -> None:
        self._arrange(
            _("Sort"),
            replace(self._grid.arrangement, sort_by=self._column().name, descending=descending),
        )

    def _show(self, name: str, chosen: Filter | None) -> None:
        self._arrange(_("Filter"), self._grid.arrangement.filtered(name, chosen))

    def _filter(self) -> None:
        source = self._column()
        levels = worked_out(self._view, partial(Levels.of, source))
        FilterDialog(
            self._view,
            source,
            levels,
            self._grid.arrangement.filter_of(source.name),
            partial(self._show, source.name),
        ).open()

    def _this_value(self) -> Filter:
        return Filter(self._column().name, frozenset([self._cell()]))

    def _show_this_value(self) -> None:
        self._show(self._column().name, self._this_value())

    def _use_this_value(self) -> None:
        self._use(
            worked_out(
                self._view, partial(Arrangement((self._this_value(),)).order, self._grid.table)
            ),
            [self._this_value()],
        )

    def _use(self, order: RowOrder, filters: Sequence[Filter]) -> None:
        table = worked_out(self._view, partial(using_only, self._grid.table, order.shown))
        write_prepared(
            self._view, _("Use only these rows"), table, [Keeping.of(one) for one in filters]
        )

    def _tidy(self) -> None:
        def merge(changes: dict[Cell, Cell]) -> None:
            tidied = worked_out(self._view, partial(recoded, source, changes))
            write_prepared(
                self._view,
                _("Tidy “{column}”", column=source.known_as),
                self._grid.table.with_column(tidied),
                [Merging.of(source.name, changes)],
            )

        source = self._column()
        TidyDialog(
            self._view, source, worked_out(self._view, lambda: spellings(Levels.of(source))), merge
        ).open()

    def _go_to_odd(self) -> None:
        order, here = self._grid.order, self._view.currentIndex()
        picture = glance(self._column(), order.shown)
        if (row := picture.odd_after(here.row()) if picture else None) is None:
            raise InputError(_("No value in this column is far from the others."))
        self._view.go_to(self._grid.index(row, max(here.column(), 0)))
