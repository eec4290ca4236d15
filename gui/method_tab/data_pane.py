"""A method's tables: one grid at a time, with import and export."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QWidget,
)

from engine.core.errors import Place, Problem
from engine.core.method import Method
from engine.tables.spec import TableSpec
from engine.tables.table import Table
from engine.text.language import tr, translated
from engine.text.message import _, plural
from engine.text.wording import titled
from gui.document import Document
from gui.grid.cleaning.footer import GridFooter
from gui.grid.model import GridModel
from gui.grid.view import GridView
from gui.importing.importer import Importer
from gui.sign_button import SignButton
from gui.widgets import (
    STRETCH,
    action,
    button,
    column,
    holder,
    label,
    plain_tip,
    restyle,
    row,
    text_room,
)


class _Chooser(QComboBox):
    """`picked` follows a choice from the open list, and not a step with the arrow keys."""

    picked = Signal()

    def hidePopup(self) -> None:
        was_open = self.view().isVisible()
        super().hidePopup()
        if was_open:
            self.picked.emit()


class DataPane(QWidget):
    enlarge_wanted = Signal()

    def __init__(self, document: Document, method: Method, importer: Importer) -> None:
        super().__init__()
        self._document, self._method, self._importer = document, method, importer
        self._grids: dict[str, GridView] = {}
        self._problems: Sequence[Problem] = ()
        self._stack = QStackedWidget()
        self.chooser = _Chooser()
        self.chooser.setAccessibleName(tr("Table"))
        self.chooser.setMaxVisibleItems(16)
        self.chooser.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        for position, spec in enumerate(method.tables):
            self.chooser.addItem(translated(spec.title))
            self.chooser.setItemData(position, plain_tip(spec.help), Qt.ItemDataRole.ToolTipRole)
        self.chooser.currentIndexChanged.connect(self._show_chosen)
        self.chooser.picked.connect(lambda: self.grid.setFocus())
        self._hint = label(wrap=True)
        self.import_button = button(
            _("Import…"), self.choose_file, tip=_("From a spreadsheet or a text file")
        )
        self.edit_button = QPushButton(tr("Edit") + " ")
        self.clean_button = QPushButton(tr("Clean") + " ")
        self.enlarge_button = SignButton("enlarge", _("Give the grid the whole window (F11)"), self)
        self.enlarge_button.clicked.connect(self.enlarge_wanted)
        self.footers: dict[str, GridFooter] = {}
        title = self.chooser if len(method.tables) > 1 else label(method.tables[0].title, "heading")
        title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        buttons = (self.import_button, self.edit_button, self.clean_button)
        self._title, self._buttons = title, row(*buttons, STRETCH, self.enlarge_button, spacing=4)
        self._top = row(title, self._buttons, spacing=4)
        layout = column(self._top, self._stack, self._hint, spacing=6)
        layout.setStretchFactor(self._stack, 1)
        self.setLayout(layout)
        document.changed.connect(self._describe_tables)
        self._show_chosen()

    @property
    def spec(self) -> TableSpec:
        return self._method.tables[self.chooser.currentIndex()]

    @property
    def grid(self) -> GridView:
        if self.spec.name not in self._grids:
            self._add_grid(self.spec)
        return self._grids[self.spec.name]

    def choose_file(self) -> None:
        self.grid.commit()
        self._importer.choose(self._method, self.spec.name)

    def export(self) -> None:
        self.grid.commit()
        self._importer.export(self._method, self.spec.name)

    def mark_problems(self, problems: Sequence[Problem]) -> None:
        if problems != self._problems:
            self._problems = problems
            for grid in self._grids.values():
                grid.grid.mark_problems(problems)

    def point_to(self, place: Place) -> None:
        names = [spec.name for spec in self._method.tables]
        if place.table in names:
            self.chooser.setCurrentIndex(names.index(place.table))
            self.grid.show_cells(place.rows, place.column)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange_top()

    def _arrange_top(self) -> None:
        """The buttons go under a title that has no room beside them."""
        if self._title is self.chooser:
            wanted = text_room(self.chooser, self.chooser.currentText())
        else:
            self._title.ensurePolished()
            wanted = self._title.sizeHint().width()
        is_beside = wanted + self._buttons.sizeHint().width() + self._top.spacing() <= self.width()
        ways = QBoxLayout.Direction
        self._top.setDirection(ways.LeftToRight if is_beside else ways.TopToBottom)
        self._top.setStretchFactor(self._title, int(is_beside))

    def _add_grid(self, spec: TableSpec) -> None:
        model = GridModel(self._document, self._method, spec, self)
        grid = GridView(model, lambda text: self._importer.paste(text, self._method, spec.name))
        self._grids[spec.name] = grid
        grid.menu.addSeparator()
        grid.menu.addAction(action(grid, _("E&xport Table…"), self.export))
        model.mark_problems(self._problems)
        grid.selectionModel().currentChanged.connect(self._show_hint)
        model.dataChanged.connect(self._show_hint)
        self.footers[spec.name] = GridFooter(grid, grid.cleaner)
        page = column(grid, self.footers[spec.name], spacing=3)
        page.setStretchFactor(grid, 1)
        self._stack.addWidget(holder(page))

    def _show_chosen(self) -> None:
        grid = self.grid
        self._stack.setCurrentIndex(list(self._grids).index(self.spec.name))
        self.clean_button.setMenu(grid.cleaner.menu)
        self.setFocusProxy(self.grid)
        self.edit_button.setMenu(self.grid.menu)
        self._describe_tables()

    def _describe_tables(self) -> None:
        for position, spec in enumerate(self._method.tables):
            table = self._document.project.tables.get(spec.key, Table())
            need = _("needed") if spec.required else _("optional")
            state = (
                need if table.is_empty else plural("{count:,} row", "{count:,} rows", len(table))
            )
            self.chooser.setItemText(position, translated(titled(spec.title, state)))
        self._arrange_top()
        self._show_hint()

    def _show_hint(self) -> None:
        """Says what an empty table needs, or what is wrong with the cell at the cursor."""
        fault = self.grid.currentIndex().data(Qt.ItemDataRole.StatusTipRole)
        text = fault or (self.spec.help if self.grid.grid.table.is_empty else "")
        restyle(self._hint, "role", "error" if fault else "muted")
        self._hint.setText(translated(text))
        self._hint.setVisible(bool(text))
