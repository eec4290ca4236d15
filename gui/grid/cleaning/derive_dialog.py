"""Makes a column from others: a sum, a ratio, a change of unit, or bands."""

import re
from collections.abc import Collection
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from engine.tables.cleaning import derived
from engine.tables.cleaning.steps import Deriving
from engine.tables.table import Column, free_name
from engine.text.column_words import column_word
from engine.text.language import tr, translated
from engine.text.message import _, plural
from engine.text.wording import titled
from gui.grid.cleaning.asking import (
    CleaningDialog,
    as_typed,
    typed_cell,
    worked_out,
    write_prepared,
)
from gui.grid.typing_view import TypingView
from gui.toast import show_toast
from gui.widgets import STRETCH, fill_box, label

_KINDS = {
    "sum": _("A sum"),
    "ratio": _("A ratio"),
    "unit": _("A change of unit"),
    "bands": _("Bands of a number"),
}
Ticked = Qt.CheckState


class DeriveDialog(CleaningDialog):
    def __init__(self, view: TypingView) -> None:
        super().__init__(view, _("Make a Column from Others"), _("Make the column"))
        self._view, self._table = view, view.grid.table
        chosen = [self._table.names[at] for at in view.selected_columns()]
        offered = [
            (one.name, titled(column_word(one.known_as), one.unit)) for one in self._table.columns
        ]
        self.kind, self.source, self.divisor, self.parts = (
            QComboBox(),
            QComboBox(),
            QComboBox(),
            QListWidget(),
        )
        fill_box(self.kind, _KINDS.items(), "sum" if len(chosen) > 1 else "unit")
        fill_box(self.source, offered, chosen[0])
        fill_box(self.divisor, offered, "effort" if "effort" in self._table else chosen[-1])
        for name, text in offered:
            QListWidgetItem(text, self.parts).setCheckState(
                Ticked.Checked if name in chosen else Ticked.Unchecked
            )
        self.unit, self.edges, self.name = (
            QLineEdit(placeholderText=tr("such as t, kg or hooks")),
            QLineEdit(),
            QLineEdit(),
        )
        self.times = QLineEdit(placeholderText=tr("Not needed for weights and numbers of fish"))
        self._form = QFormLayout()
        self._rows: list[tuple[str, QWidget, Collection[str]]] = [
            (_("&Make"), self.kind, _KINDS),
            (_("&Add up"), self.parts, ["sum"]),
            (_("&From"), self.source, ["ratio", "unit", "bands"]),
            (_("&Divided by"), self.divisor, ["ratio"]),
            (_("New &unit"), self.unit, ["unit"]),
            (_("Multiply &by"), self.times, ["unit"]),
            (_("&Edges"), self.edges, ["bands"]),
            (_("&Name"), self.name, _KINDS),
        ]
        for title, field, __ in self._rows:
            self._form.addRow(translated(title), field)
        about = _(
            "The column does not follow later edits, but rows from a later file get it too. A "
            "change of unit "
            "that keeps the name replaces the column."
        )
        self.lay_out(self._form, label(about, "muted", wrap=True), STRETCH)
        self.setMinimumWidth(460)
        for box in (self.kind, self.source):
            box.currentIndexChanged.connect(self._suggest)
        self._suggest()
        self.kind.setFocus()

    def apply(self) -> None:
        table, kind, source = self._table, self.kind.currentData(), self._source()
        ticked = [
            one
            for at, one in enumerate(table.columns)
            if self.parts.item(at).checkState() == Ticked.Checked
        ]
        edges = [typed_cell(one) for one in re.split(r";|,?\s+", self.edges.text()) if one.strip()]
        sources = {"sum": ticked, "ratio": [source, table[self.divisor.currentData()]]}
        names, name = (
            tuple(one.name for one in sources.get(kind, [source])),
            self.name.text().strip(),
        )
        numbers = edges if kind == "bands" else [typed_cell(self.times.text())]
        step = Deriving(
            kind,
            name,
            names,
            tuple(numbers),
            self.unit.text(),
            source.unit,
            derived.lowest_in(source),
        )
        made = worked_out(self, partial(step.made_from, table))
        table = derived.with_derived(
            table, made, name, (ticked[-1] if kind == "sum" else source).name, kind == "unit"
        )
        grid = self._view.grid
        if kind == "bands" and "factor" in grid.spec.roles:
            grid.change_role(_("Make a column"), table, [name], "factor", [step])
        else:
            write_prepared(self._view, _("Make a column"), table, [step])
        self._view.go_to(grid.index(0, grid.table.names.index(name)))
        if blanks := int((made.is_blank & ~table.blank_rows).sum()):
            text = plural(
                "{count:,} cell is blank, since a value was missing or a divisor was zero.",
                "{count:,} cells are blank, since a value was missing or a divisor was zero.",
                blanks,
            )
            show_toast(self._view.window(), text)

    def _source(self) -> Column:
        return self._table[self.source.currentData()]

    def _suggest(self) -> None:
        kind, source = self.kind.currentData(), self._source()
        for __, field, kinds in self._rows:
            self._form.setRowVisible(field, kind in kinds)
        if kind == "bands":
            self.edges.setText("; ".join(map(as_typed, derived.usual_edges(source))))
        names = {
            "sum": tr("sum"),
            "ratio": tr("ratio"),
            "bands": tr("{name} band", name=source.known_as),
        }
        self.name.setText(
            free_name(names[kind], self._table.names) if kind in names else source.name
        )
