"""Asks which values of a column to show, or what range."""

from collections.abc import Callable, Iterator
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from engine.core.errors import InputError
from engine.tables.cleaning.arranging import Filter
from engine.tables.cleaning.levels import Levels
from engine.tables.table import Cell, Column
from engine.text.language import tr, translated
from engine.text.message import _, in_context
from engine.text.wording import fixed, titled
from gui.grid.cleaning.asking import CleaningDialog, as_typed, typed_cell
from gui.widgets import button, label, row

_MOST_LISTED = 500
Ticked = Qt.CheckState


class FilterDialog(CleaningDialog):
    def __init__(
        self,
        parent: QWidget,
        source: Column,
        levels: Levels,
        present: Filter | None,
        show: Callable[[Filter | None], None],
    ) -> None:
        super().__init__(
            parent, _("Filter “{column}”", column=source.known_as), _("Show these rows")
        )
        self._name, self._levels, self._show = source.name, levels, show
        self._ticked: set[Cell] = set(present.values or ()) if present else set()
        self._listed: list[Cell] = []
        self.search = QLineEdit(placeholderText=tr("Type to narrow the list"))
        self.values = QListWidget()
        self.low, self.high = (
            QLineEdit(as_typed(getattr(present, end, None))) for end in ("low", "high")
        )
        for field, name in (
            (self.search, _("Search")),
            (self.values, _("Values")),
            (self.low, _("Lowest")),
            (self.high, _("Highest")),
        ):
            field.setAccessibleName(translated(name))
        self._more = label(role="small")
        self.lay_out(
            label(_("Tick the values to show"), "heading"),
            row(self.search, button(_("Tick &all found"), self._tick_all, "link")),
            self.values,
            self._more,
            row(
                label(_("Or show from")),
                self.low,
                label(in_context("between two values", "to")),
                self.high,
            ),
        )
        self.search.textChanged.connect(self._list_values)
        self.values.itemChanged.connect(self._follow_tick)
        self._list_values()
        (self.low if len(levels.cells) > _MOST_LISTED else self.search).setFocus()

    def apply(self) -> None:
        low, high = typed_cell(self.low.text()), typed_cell(self.high.text())
        is_range = (low, high) != (None, None)
        # With nothing ticked, what was typed stands for all that it finds.
        values = self._ticked or (set(self._found()) if self.search.text() else set())
        if is_range and values:
            raise InputError(_("Tick values or give a range, but not both."))
        if self.search.text() and not values:
            raise InputError(_("Nothing was found."))
        chosen = (
            Filter(self._name, frozenset(values)) if values else Filter(self._name, None, low, high)
        )
        self._show(chosen if values or is_range else None)

    def _found(self) -> Iterator[Cell]:
        wanted = self.search.text().casefold()
        return (one for one in self._levels.cells if wanted in as_typed(one).casefold())

    def _list_values(self) -> None:
        self._listed = list(islice(self._found(), _MOST_LISTED))
        self.values.clear()
        for cell in self._listed:
            count = self._levels.count_of(cell)
            item = QListWidgetItem(translated(titled(as_typed(cell) or _("(blank)"), fixed(count))))
            item.setCheckState(Ticked.Checked if cell in self._ticked else Ticked.Unchecked)
            self.values.addItem(item)
        is_cut = len(self._listed) == _MOST_LISTED
        self._more.setText(
            tr("Only the first {count} are listed.", count=_MOST_LISTED) if is_cut else ""
        )

    def _follow_tick(self, item: QListWidgetItem) -> None:
        cell = self._listed[self.values.row(item)]
        (self._ticked.add if item.checkState() == Ticked.Checked else self._ticked.discard)(cell)

    def _tick_all(self) -> None:
        self._ticked.update(self._found())
        self._list_values()
