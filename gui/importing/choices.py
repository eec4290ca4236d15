"""The left of the import dialog: where the data go, and which heading is which column."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QTreeWidget, QTreeWidgetItem, QWidget

from engine.files.pasting import PASTED
from engine.files.tabular.decoding import ENCODINGS
from engine.files.tabular.numerals import BOTH, COMMA, POINT
from engine.files.tabular.planning import Entry
from engine.method import Method
from engine.wording import titled
from gui.importing.preview import Request, with_heading, with_method, with_options, with_part
from gui.widgets import STRETCH, column, label, plain_tip, restyle

_AUTOMATIC = ("", "Automatic")
_DECIMAL_MARKS = (
    _AUTOMATIC,
    (POINT, "Point: 1,234.5"),
    (COMMA, "Comma: 1.234,5"),
    (BOTH, "Both: 1.5 and 1,5"),
)
_PART_NOUNS = {"workbook": "Sheet", "folder": "File", "set": "File", "file": ""}


class Choices(QWidget):
    """`changed` carries a Request to prepare, and `turned` one that only shows another table."""

    changed = Signal(object)
    turned = Signal(object)

    def __init__(self, methods: Sequence[Method], request: Request) -> None:
        super().__init__()
        self._methods, self._request = {method.name: method for method in methods}, request
        self.method = self._box("Method", self._with_method)
        self.table = self._box("Table", self._with_table)
        self.part = self._box("Taken from", lambda part: with_part(self._request, part))
        self.decimal = self._box("Decimal mark", lambda mark: self._with_options(decimal=mark))
        self.encoding = self._box("Encoding", lambda name: self._with_options(encoding=name))
        self.headings: dict[str, QComboBox] = {}
        self.tables = QTreeWidget()
        self.tables.setRootIsDecorated(False)
        self.tables.setAccessibleName("Tables")
        self.tables.setHeaderLabels(["Table", "Taken from"])
        self.tables.currentItemChanged.connect(self._turn)

        self._part_label, self._columns_title = label(), label("Which column holds…", "heading")
        self._needs = label(role="muted", wrap=True)
        self._form, self._columns = QFormLayout(), QFormLayout()
        self._form.addRow("&Method", self.method)
        self._form.addRow(self._needs)
        self._form.addRow("&Table", self.table)
        self._form.addRow(self.tables)
        self._form.addRow(self._part_label, self.part)
        self._part_label.setBuddy(self.part)
        self._formats = QFormLayout()
        self._formats.addRow("&Decimal mark", self.decimal)
        self._formats.addRow("&Encoding", self.encoding)
        parts = (self._form, self._columns_title, self._columns, STRETCH, self._formats)
        self.setLayout(column(*parts))
        self.show_request(request, None)

    def show_request(self, request: Request, entry: Entry | None) -> None:
        self._request = request
        method, source = request.method, request.source
        titles = [(name, one.title) for name, one in self._methods.items()]
        _fill(self.method, titles, method.name if method else "")
        self.method.setEnabled(source is not None)
        self._needs.setText(f"{method.needs}." if method else "")
        specs = method.tables if method else ()
        has_parts = source is not None and len(source.parts) > 1
        _fill(self.table, [(spec.name, spec.title) for spec in specs], request.table)
        self._form.setRowVisible(self.table, len(specs) > 1 and not has_parts)
        self._form.setRowVisible(self.tables, len(specs) > 1 and has_parts)
        self._form.setRowVisible(self.part, has_parts and method is not None)
        if has_parts and method:
            self._show_parts(request, method)
        _fill(self.decimal, _DECIMAL_MARKS, request.options.decimal)
        is_text_file = source is None or (source.kind != "workbook" and source.label != PASTED)
        _fill(self.encoding, [_AUTOMATIC, *ENCODINGS.items()], request.options.encoding)
        self._formats.setRowVisible(self.encoding, is_text_file)
        # The formats of sets fix their columns.
        self._show_columns(None if source and source.kind == "set" else entry)

    def _show_parts(self, request: Request, method: Method) -> None:
        source, picks = request.source, request.picks or {}
        assert source
        names = {
            name: one.label if source.kind == "set" else name for name, one in source.parts.items()
        }
        self._part_label.setText(f"&{_PART_NOUNS[source.kind]}")
        _fill(
            self.part,
            [("", "Do not import this table"), *names.items()],
            picks.get(request.table, ""),
        )
        height = self.fontMetrics().height() + 6
        self.tables.blockSignals(True)
        if [item.text(0) for item in self._items()] != [spec.title for spec in method.tables]:
            self.tables.clear()
            self.tables.addTopLevelItems([QTreeWidgetItem([one.title]) for one in method.tables])
        for spec, item in zip(method.tables, self._items(), strict=True):
            item.setText(1, names.get(picks.get(spec.name, ""), "–"))
            item.setSizeHint(
                0, QSize(self.fontMetrics().horizontalAdvance(spec.title) + 16, height)
            )
            item.setData(0, Qt.ItemDataRole.UserRole, spec.name)
            if spec.name == (request.table or method.tables[0].name):
                self.tables.setCurrentItem(item)
        self.tables.blockSignals(False)
        self.tables.resizeColumnToContents(0)
        rows = len(method.tables) * self.tables.sizeHintForRow(0)
        self.tables.setFixedHeight(rows + self.tables.header().sizeHint().height() + 6)

    def _show_columns(self, entry: Entry | None) -> None:
        wanted = entry.adapted.wanted if entry else ()
        self._columns_title.setVisible(bool(wanted))
        if list(self.headings) != [spec.name for spec in wanted]:
            while self._columns.rowCount():
                self._columns.removeRow(0)
            self.headings = {spec.name: self._heading_box(spec.name) for spec in wanted}
        if entry is None:
            return
        found = [(one.name, titled(one.name, one.unit)) for one in entry.found.table.columns]
        faulty = {fault.column for fault in entry.adapted.faults}
        for spec in wanted:
            box = self.headings[spec.name]
            _fill(box, [("", "Not in the file"), *found], entry.adapted.matches.get(spec.name, ""))
            box.setToolTip(plain_tip(spec.help))
            restyle(box, "invalid", spec.name in faulty)

    def _heading_box(self, name: str) -> QComboBox:
        box = self._box(name, lambda heading: with_heading(self._request, name, heading))
        self._columns.addRow(label(name.replace("_", " ")), box)
        before = self._columns.itemAt(self._columns.rowCount() - 2, QFormLayout.ItemRole.FieldRole)
        QWidget.setTabOrder((before.widget() if before else None) or self.part, box)
        return box

    def _box(self, name: str, choose: Callable[[str], Request]) -> QComboBox:
        box = QComboBox(maxVisibleItems=18, minimumContentsLength=10)
        box.setAccessibleName(name)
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


def _fill(box: QComboBox, items: Iterable[tuple[str, str]], current: str) -> None:
    box.clear()
    for value, text in items:
        box.addItem(text, value)
    box.setCurrentIndex(box.findData(current))
