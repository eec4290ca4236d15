"""What the cleaning dialogs share."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from engine.core.errors import InputError
from engine.files.tabular.numerals import parse_cell
from engine.tables.cleaning.steps import Step
from engine.tables.table import Cell, Table
from engine.text.language import translated
from engine.text.message import _
from engine.text.wording import exact
from gui.clipboard import system_decimal
from gui.grid.typing_view import TypingView
from gui.projects.waiting import wait_for
from gui.widgets import STRETCH, Part, button, column, label, row

Outcome = TypeVar("Outcome")


def worked_out(widget: QWidget, work: Callable[[], Outcome]) -> Outcome:
    """In the background, since a table may be long and pandas takes a while to load."""
    return wait_for(widget.window(), _("Working on the table…"), lambda __: work())


def write_prepared(
    view: TypingView, description: str, table: Table, steps: Sequence[Step] = ()
) -> None:
    """The fingerprint of a long table is slow to take, and every tab will ask for it."""
    worked_out(view, lambda: (table.blank_rows, table.fingerprint))
    view.grid.write(description, table, steps)


def typed_cell(text: str) -> Cell:
    return parse_cell(text, system_decimal())


def as_typed(cell: Cell) -> str:
    return exact(cell).replace(".", system_decimal()) if isinstance(cell, float) else cell or ""


class CleaningDialog(QDialog):
    """It stays open, with the reason, if `apply` refuses."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(translated(title))
        self.reason = label(role="error", wrap=True)
        self.reason.hide()
        self.ok_button = button(verb, self.accept)
        self.ok_button.setDefault(True)
        self.finished.connect(self.deleteLater)

    def lay_out(
        self, *parts: Part, other: QPushButton | None = None, leave: str = _("Cancel")
    ) -> None:
        buttons = row(*filter(None, [other]), STRETCH, self.ok_button, button(leave, self.reject))
        self.setLayout(column(*parts, self.reason, buttons, margin=14))
        for one in self.findChildren(QPushButton):
            one.setAutoDefault(False)

    def apply(self) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        if self.attempt(self.apply):
            super().accept()

    def attempt(self, work: Callable[[], None]) -> bool:
        try:
            work()
        except InputError as error:
            self.reason.setText(translated(str(error)))
            self.reason.show()
            return False
        return True
