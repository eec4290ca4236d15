"""Asks for a column's name and unit."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from engine.errors import InputError
from gui.widgets import label


class ColumnDialog(QDialog):
    """Stays open, with the reason, if `apply` refuses the name."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        suggestions: Sequence[str],
        unit: str,
        apply: Callable[[str, str], None],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(340)
        self._apply = apply
        self.name = QComboBox(editable=True)
        self.name.addItems(list(suggestions))
        self.unit = QLineEdit(unit, placeholderText="such as t, kg or hooks")
        self._reason = label("The unit labels the results. It converts nothing.", "muted", True)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Name", self.name)
        form.addRow("&Unit", self.unit)
        form.addRow(self._reason)
        form.addRow(buttons)
        self.finished.connect(self.deleteLater)

    def accept(self) -> None:
        try:
            self._apply(self.name.currentText(), self.unit.text())
        except InputError as error:
            self._reason.setText(str(error))
        else:
            super().accept()
