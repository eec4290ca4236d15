"""The first page: which method suits the user's data, the examples, and recent projects."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QWidget

from engine.core.bundled import resource_path
from engine.core.method import Method
from engine.text.message import _, verbatim
from gui.widgets import STRETCH, button, column, empty, holder, label, no_mnemonic, row, scrolling

_SIDE_WIDTH = 250
_MOST_RECENT = 8


class StartPage(QWidget):
    method_wanted = Signal(str)
    example_wanted = Signal(object, object)
    project_wanted = Signal(object)
    open_wanted = Signal()
    stocks_wanted = Signal()
    import_wanted = Signal()
    help_wanted = Signal()

    def __init__(self, methods: Sequence[Method]) -> None:
        super().__init__()
        self.example_buttons: dict[tuple[str, int], QPushButton] = {}
        self._recent = column(spacing=4)
        layout = row(self._side(), scrolling(self._guide(methods)), spacing=24, margin=18)
        self.setLayout(layout)

    def show_recent(self, paths: Sequence[Path]) -> None:
        empty(self._recent)
        for path in paths[:_MOST_RECENT]:
            name = self.fontMetrics().elidedText(
                path.stem, Qt.TextElideMode.ElideMiddle, _SIDE_WIDTH - 30
            )
            wanted = partial(self.project_wanted.emit, path)
            self._recent.addWidget(button(no_mnemonic(name), wanted, "link", str(path)))
        if not paths:
            self._recent.addWidget(
                label(_("Projects that you save appear here."), "muted", wrap=True)
            )

    def _side(self) -> QWidget:
        icon = QLabel()
        icon.setPixmap(QIcon(str(resource_path("icon.png"))).pixmap(44, 44))
        side = holder(
            column(
                row(icon, label(verbatim("Leadline"), "brand"), STRETCH, spacing=10),
                label(
                    _("How is the stock doing, and what may be caught next year?"), "muted", True
                ),
                label(),
                button(_("Import your data…"), self.import_wanted.emit, "primary"),
                button(_("Open a project…"), self.open_wanted.emit),
                button(_("All the stocks in a folder…"), self.stocks_wanted.emit),
                label(_("Or drop a spreadsheet on this window."), "muted", wrap=True),
                label(),
                label(_("Recent projects"), "heading"),
                self._recent,
                STRETCH,
                button(_("From a spreadsheet to a report"), self.help_wanted.emit, "link"),
            )
        )
        side.setFixedWidth(_SIDE_WIDTH)
        return side

    def _guide(self, methods: Sequence[Method]) -> QWidget:
        grid = QGridLayout()
        grid.setHorizontalSpacing(22)
        grid.setVerticalSpacing(4)
        for position, heading in enumerate(
            (_("If you have"), _("Use this method"), _("Try an example"))
        ):
            grid.addWidget(label(heading, "muted"), 0, position)
        for position, stretch in enumerate((4, 9, 4)):
            grid.setColumnStretch(position, stretch)
        sections = {
            _("Methods that give catch advice"): [one for one in methods if one.gives_advice],
            _("Methods for stocks with few data"): [one for one in methods if one.guide],
            _("Methods that prepare data, or give a second opinion"): [
                one for one in methods if not (one.gives_advice or one.guide)
            ],
        }
        for title, own in sections.items():
            grid.addWidget(label(title, "section"), grid.rowCount(), 0, 1, 3)
            for method in own:
                line = grid.rowCount()
                grid.addWidget(holder(row(), "rule"), line, 0, 1, 3)
                grid.addWidget(label(method.needs, "heading", wrap=True), line + 1, 0)
                grid.addWidget(self._method_cell(method), line + 1, 1)
                grid.addWidget(
                    self._examples_cell(method), line + 1, 2, Qt.AlignmentFlag.AlignVCenter
                )
        return holder(column(label(_("What data do you have?"), "title"), grid, margin=16), "card")

    def _method_cell(self, method: Method) -> QWidget:
        link = button(
            no_mnemonic(method.title), partial(self.method_wanted.emit, method.name), "link"
        )
        about = label(method.description, "muted", wrap=True)
        about.setIndent(4)
        return holder(column(STRETCH, row(link, STRETCH), about, STRETCH, spacing=0))

    def _examples_cell(self, method: Method) -> QWidget:
        cell = column(spacing=2)
        for position, example in enumerate(method.examples):
            wanted = partial(self.example_wanted.emit, method, example)
            made = button(no_mnemonic(example.title), wanted, "example", example.description)
            self.example_buttons[method.name, position] = made
            cell.addWidget(made)
        return holder(cell)
