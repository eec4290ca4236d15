"""Shows a factor's levels with what each would become, and merges them in one step."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLineEdit, QSpinBox, QTableWidget, QTableWidgetItem, QWidget

from engine.core.errors import InputError
from engine.tables.cleaning.spellings import Spelling, pooled
from engine.tables.table import Cell, Column
from engine.text.language import all_translated, tr, translated
from engine.text.message import _
from engine.text.wording import fixed
from gui.grid.cleaning.asking import CleaningDialog, as_typed, typed_cell
from gui.grid.model import RIGHT
from gui.theme import current_theme
from gui.widgets import label, row

_BECOMES = 2
Ticked = Qt.CheckState


class TidyDialog(CleaningDialog):
    def __init__(
        self,
        parent: QWidget,
        source: Column,
        spellings: Sequence[Spelling],
        merge: Callable[[dict[Cell, Cell]], None],
    ) -> None:
        super().__init__(parent, _("Tidy “{column}”", column=source.known_as), _("Merge"))
        self._spellings, self._merge = spellings, merge
        self.levels = QTableWidget(len(spellings), 4)
        self.levels.setAccessibleName(tr("Levels"))
        self.levels.setHorizontalHeaderLabels(
            all_translated([_("As written"), _("Rows"), _("Becomes"), _("Why")])
        )
        self.levels.verticalHeader().hide()
        self.levels.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.levels.horizontalHeader().setStretchLastSection(True)
        self.levels.setTabKeyNavigation(False)
        for place, one in enumerate(spellings):
            for position, item in enumerate(_items(one)):
                self.levels.setItem(place, position, item)
        for position, width in enumerate((220, 60, 200)):
            self.levels.setColumnWidth(position, width)
        self.fewest = QSpinBox(minimum=0, maximum=1_000_000)
        self.fewest.setAccessibleName(tr("Fewest rows"))
        self.pool_name = QLineEdit(tr("Other"))
        self.pool_name.setAccessibleName(tr("Name of the pool"))
        self.outcome = label(role="heading")
        about = _(
            "Each ticked level is changed. Tick a near miss only if it is the same level. To "
            "merge others, type under “Becomes”."
        )
        pooling = row(
            label(_("Pool the levels with fewer rows than")),
            self.fewest,
            label(_("under the name")),
            self.pool_name,
        )
        self.lay_out(label(about, "muted", wrap=True), self.levels, pooling, self.outcome)
        self.resize(720, 520)
        self.levels.itemChanged.connect(self._follow_edit)
        self.fewest.valueChanged.connect(self._count)
        self._count()
        self.levels.setFocus()

    def apply(self) -> None:
        changes = self._changes()
        if None in changes.values():
            raise InputError(_("A level needs a name."))
        self._merge(changes)

    def _item(self, place: int, position: int) -> QTableWidgetItem:
        item = self.levels.item(place, position)
        assert item is not None
        return item

    def _changes(self) -> dict[Cell, Cell]:
        known = {as_typed(one.cell): one.cell for one in self._spellings}
        merged: dict[Cell, Cell] = {}
        for place, one in enumerate(self._spellings):
            text = self._item(place, _BECOMES).text()
            is_ticked = self._item(place, 0).checkState() == Ticked.Checked
            merged[one.cell] = (known.get(text) or typed_cell(text)) if is_ticked else one.cell
        # The other spellings of a level follow it, if it is itself renamed.
        merged = {cell: merged.get(target, target) for cell, target in merged.items()}
        counts = {one.cell: one.count for one in self._spellings}
        return pooled(merged, counts, self.fewest.value(), typed_cell(self.pool_name.text()))

    def _follow_edit(self, item: QTableWidgetItem) -> None:
        if item.column() == _BECOMES:
            self._item(item.row(), 0).setCheckState(Ticked.Checked)
        self._count()

    def _count(self) -> None:
        after = len(set(self._changes().values()))
        self.outcome.setText(
            tr(
                "Levels now: {before:,}. After merging: {after:,}.",
                before=len(self._spellings),
                after=after,
            )
        )


def _items(one: Spelling) -> list[QTableWidgetItem]:
    differs = one.cell != one.becomes
    why = (_("Case, accents or spaces") if one.is_sure else _("A near miss")) if differs else ""
    texts = (as_typed(one.cell), fixed(one.count), as_typed(one.becomes), why)
    items = [QTableWidgetItem(translated(text)) for text in texts]
    for position, item in enumerate(items):
        if position != _BECOMES:
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
    items[0].setCheckState(Ticked.Checked if differs and one.is_sure else Ticked.Unchecked)
    items[1].setTextAlignment(RIGHT)
    if not one.is_sure:
        items[-1].setBackground(QColor(current_theme().caution_tint))
    return items
