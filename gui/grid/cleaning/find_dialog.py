"""Finds and replaces, in the selected columns or in all."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit

from engine.files.tabular.numerals import parse_cell
from engine.tables.cleaning.searching import Search
from engine.text.language import tr, translated
from engine.text.message import _, plural
from engine.text.wording import listed
from gui.clipboard import system_decimal
from gui.grid.cleaning.asking import CleaningDialog, worked_out, write_prepared
from gui.grid.typing_view import TypingView
from gui.widgets import button, label, no_mnemonic


class FindDialog(CleaningDialog):
    def __init__(self, view: TypingView) -> None:
        super().__init__(view, _("Find and Replace"), _("&Find next"))
        self._view, self._columns = view, view.selected_columns()
        self.text, self.by = (
            QLineEdit(placeholderText=tr("Leave empty to find blank cells")),
            QLineEdit(),
        )
        names = listed((view.grid.table.columns[at].known_as for at in self._columns), 3)
        self.only_selected = QCheckBox(no_mnemonic(_("Only in {names}", names=names)))
        self.only_selected.setChecked(True)
        self.whole = QCheckBox(tr("W&hole cells only"))
        self.outcome = label(_("Rows that a filter hides are not touched."), "muted", wrap=True)
        self.replace_button = button(_("Replace &all"), lambda: self.attempt(self._replace))
        form = QFormLayout()
        form.addRow(tr("Fi&nd"), self.text)
        form.addRow(tr("&Replace with"), self.by)
        self.lay_out(
            form,
            self.only_selected,
            self.whole,
            self.outcome,
            other=self.replace_button,
            leave=_("Close"),
        )
        self.setMinimumWidth(400)
        self.text.setFocus()

    def accept(self) -> None:
        grid, here = self._view.grid, self._view.currentIndex()
        place = (grid.table, grid.order, self._positions(), here.row(), here.column())
        found = worked_out(self, partial(self._search().next_after, *place))
        if found is None:
            self.outcome.setText(tr("Nothing was found."))
        else:
            self._view.go_to(grid.index(*found[:2]))
            self.outcome.setText(
                translated(plural("{count:,} cell matches.", "{count:,} cells match.", found[2]))
            )

    def _replace(self) -> None:
        grid = self._view.grid
        table, count = worked_out(
            self,
            partial(
                self._search().replaced, grid.table, grid.order, self._positions(), self.by.text()
            ),
        )
        # Under a filter it mends some rows, and is no rule for all.
        positions = [] if grid.arrangement.filters else self._positions()
        steps = self._search().mergings(grid.table, positions, self.by.text())
        write_prepared(self._view, _("Replace"), table, steps)
        self.outcome.setText(
            translated(
                plural("{count:,} cell was replaced.", "{count:,} cells were replaced.", count)
            )
        )

    def _search(self) -> Search:
        return Search(
            self.text.text(), partial(parse_cell, decimal=system_decimal()), self.whole.isChecked()
        )

    def _positions(self) -> list[int]:
        return (
            self._columns
            if self.only_selected.isChecked()
            else list(range(self._view.grid.columnCount()))
        )
