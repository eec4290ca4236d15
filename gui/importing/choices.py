"""The left of the import dialog: where the data go, and what each column is."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QTreeWidget, QTreeWidgetItem, QWidget

from engine.core.method import Method
from engine.files.tabular.choices import ALL, ColumnChoices
from engine.files.tabular.decoding import ENCODINGS
from engine.files.tabular.numerals import BOTH, COMMA, POINT
from engine.files.tabular.planning import Entry
from engine.files.tabular.reviewing import FileColumn, choosing_role
from engine.tables.labels import labels_in
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import as_sentence
from gui.importing.column_list import ColumnList
from gui.importing.preview import Request, with_choices, with_method, with_options, with_part
from gui.widgets import STRETCH, column, fill_box, label

_AUTOMATIC = ("", _("Automatic"))
_DECIMAL_MARKS = (
    _AUTOMATIC,
    (POINT, _("Point: 1,234.5")),
    (COMMA, _("Comma: 1.234,5")),
    (BOTH, _("Both: 1.5 and 1,5")),
)
_PART_NOUNS = {"workbook": _("Sheet"), "folder": _("File"), "set": _("File"), "file": ""}


class Choices(QWidget):
    """`changed` carries a Request to prepare, and `turned` one that only shows another table."""

    changed = Signal(object)
    turned = Signal(object)

    def __init__(self, methods: Sequence[Method], request: Request) -> None:
        super().__init__()
        self._methods, self._request = {method.name: method for method in methods}, request
        self.method = self._box(_("Method"), self._with_method)
        self.table = self._box(_("Table"), self._with_table)
        self.part = self._box(_("Taken from"), lambda part: with_part(self._request, part))
        self.decimal = self._box(_("Decimal mark"), lambda mark: self._with_options(decimal=mark))
        self.encoding = self._box(_("Encoding"), lambda name: self._with_options(encoding=name))
        self.rows = self._box(_("Rows"), self._with_rows)
        self.columns = ColumnList()
        self.columns.role_chosen.connect(self._choose_role)
        self.columns.unit_entered.connect(self._enter_unit)
        self._entry: Entry | None = None
        self.tables = QTreeWidget()
        self.tables.setRootIsDecorated(False)
        self.tables.setAccessibleName(tr("Tables"))
        self.tables.setHeaderLabels([tr("Table"), tr("Taken from")])
        self.tables.currentItemChanged.connect(self._turn)

        self._part_label, self._rows_label = label(), label()
        self._needs = label(role="muted", wrap=True)
        self._form = QFormLayout()
        self._form.addRow(tr("&Method"), self.method)
        self._form.addRow(self._needs)
        self._form.addRow(tr("&Table"), self.table)
        self._form.addRow(self.tables)
        self._form.addRow(self._part_label, self.part)
        self._part_label.setBuddy(self.part)
        self._form.addRow(self._rows_label, self.rows)
        self._formats = QFormLayout()
        self._formats.addRow(tr("&Decimal mark"), self.decimal)
        self._formats.addRow(tr("&Encoding"), self.encoding)
        parts = (self._form, self.columns, STRETCH, self._formats)
        self.setLayout(column(*parts))
        self.show_request(request, None, ())

    def show_request(
        self, request: Request, entry: Entry | None, columns: Sequence[FileColumn]
    ) -> None:
        self._request, self._entry = request, entry
        method, source = request.method, request.source
        titles = [(name, one.title) for name, one in self._methods.items()]
        fill_box(self.method, titles, method.name if method else "")
        self.method.setEnabled(source is not None)
        self._needs.setText(translated(as_sentence(method.needs) if method else ""))
        has_data = source is None or bool(source.parts)
        specs = method.tables if method and has_data else ()
        has_parts = source is not None and len(source.parts) > 1
        fill_box(self.table, [(spec.name, spec.title) for spec in specs], request.table)
        self._form.setRowVisible(self.table, len(specs) > 1 and not has_parts)
        self._form.setRowVisible(self.tables, len(specs) > 1 and has_parts)
        self._form.setRowVisible(self.part, has_parts and method is not None)
        if has_parts and method:
            self._show_parts(request, method)
        fill_box(self.decimal, _DECIMAL_MARKS, request.options.decimal)
        is_text_file = source is None or not (source.kind == "workbook" or source.is_pasted)
        fill_box(self.encoding, [_AUTOMATIC, *ENCODINGS.items()], request.options.encoding)
        self._formats.setRowVisible(self.decimal, has_data)
        self._formats.setRowVisible(self.encoding, is_text_file and has_data)
        # The formats of sets fix their columns.
        self.columns.show_columns(() if source and source.kind == "set" else columns, self.rows)
        self._show_rows()

    def _show_parts(self, request: Request, method: Method) -> None:
        source, picks = request.source, request.picks or {}
        assert source
        names = {
            name: one.label if source.kind == "set" else name
            for name, one in source.choices.items()
        }
        self._part_label.setText("&" + translated(_PART_NOUNS[source.kind]))
        fill_box(
            self.part,
            [("", _("Do not import this table")), *names.items()],
            picks.get(request.table, ""),
        )
        height = self.fontMetrics().height() + 6
        self.tables.blockSignals(True)
        if [item.text(0) for item in self._items()] != [
            translated(one.title) for one in method.tables
        ]:
            self.tables.clear()
            self.tables.addTopLevelItems(
                [QTreeWidgetItem([translated(one.title)]) for one in method.tables]
            )
        for spec, item in zip(method.tables, self._items(), strict=True):
            item.setText(1, translated(names.get(picks.get(spec.name, ""), "–")))
            item.setSizeHint(
                0, QSize(self.fontMetrics().horizontalAdvance(item.text(0)) + 16, height)
            )
            item.setData(0, Qt.ItemDataRole.UserRole, spec.name)
            if spec.name == (request.table or method.tables[0].name):
                self.tables.setCurrentItem(item)
        self.tables.blockSignals(False)
        self.tables.resizeColumnToContents(0)
        rows = len(method.tables) * self.tables.sizeHintForRow(0)
        self.tables.setFixedHeight(rows + self.tables.header().sizeHint().height() + 6)

    def _show_rows(self) -> None:
        """Once a species or the like has been chosen, another can be."""
        only = self._chosen().only
        heading = next(
            (one for one in only if self._entry and one in self._entry.adapted.as_found), ""
        )
        self._form.setRowVisible(self.rows, bool(heading))
        if self._entry and heading:
            self._rows_label.setText(translated(heading))
            labels = labels_in(self._entry.adapted.as_found[heading])
            fill_box(
                self.rows,
                [*zip(labels, labels, strict=True), (ALL, _("All together"))],
                only[heading],
            )

    def _chosen(self) -> ColumnChoices:
        return self._request.choices_for(self._request.table)

    def _choosing(self, choices: ColumnChoices) -> Request:
        # It is kept at once, so that a second change made before the preview builds on the first.
        self._request = with_choices(self._request, self._request.table, choices)
        return self._request

    def _with_rows(self, label: str) -> Request:
        return self._choosing(self._chosen().keeping(self._rows_label.text(), label))

    def _choose_role(self, heading: str, role: str) -> None:
        assert self._entry
        self.changed.emit(self._choosing(choosing_role(self._entry, self._chosen(), heading, role)))

    def _enter_unit(self, heading: str, unit: str) -> None:
        chosen = self._chosen()
        self.changed.emit(self._choosing(replace(chosen, units={**chosen.units, heading: unit})))

    def _box(self, name: str, choose: Callable[[str], Request]) -> QComboBox:
        box = QComboBox(maxVisibleItems=18, minimumContentsLength=10)
        box.setAccessibleName(translated(name))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.activated.connect(lambda: self.changed.emit(choose(box.currentData())))
        return box

    def _items(self) -> list[QTreeWidgetItem]:
        items = map(self.tables.topLevelItem, range(self.tables.topLevelItemCount()))
        return [item for item in items if item is not None]

    def _turn(self, item: QTreeWidgetItem) -> None:
        self.turned.emit(replace(self._request, table=item.data(0, Qt.ItemDataRole.UserRole)))

    def _with_method(self, name: str) -> Request:
        return with_method(self._request, self._methods[name])

    def _with_table(self, name: str) -> Request:
        parts = self._request.source.parts if self._request.source else {}
        return replace(
            self._request, table=name, picks={name: next(iter(parts))} if parts else None
        )

    def _with_options(self, **changes: str) -> Request:
        options = replace(self._request.options, **changes)  # type: ignore[arg-type]
        return with_options(self._request, options)
