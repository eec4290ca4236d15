"""Asks for a column's role, name and unit."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from engine.core.errors import InputError
from engine.text.language import tr, translated
from engine.text.message import _
from gui.widgets import fill_box, label, restyle

_ABOUT_UNITS = _("The unit says what the numbers are in. Changing it does not change them.")


class ColumnDialog(QDialog):
    """`apply` gets the name, the unit, and the role or "" if that was not changed.

    The dialog stays open, with the reason, if it refuses them.
    """

    def __init__(
        self,
        parent: QWidget,
        title: str,
        suggestions: Sequence[str],
        unit: str,
        apply: Callable[[str, str, str], None],
        roles: Mapping[str, str] | None = None,
        role: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(translated(title))
        self.setMinimumWidth(360)
        self._apply, self._role = apply, role
        self.role = QComboBox(maxVisibleItems=18)
        fill_box(self.role, (roles or {}).items(), role)
        self.name = QComboBox(editable=True)
        self.name.addItems(list(suggestions))
        self.unit = QLineEdit(unit, placeholderText=tr("such as t, kg or hooks"))
        self._reason = label(_ABOUT_UNITS, "muted", True)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(tr("&Role"), self.role)
        form.setRowVisible(self.role, bool(roles))
        form.addRow(tr("&Name"), self.name)
        form.addRow(tr("&Unit"), self.unit)
        form.addRow(self._reason)
        form.addRow(buttons)
        self.finished.connect(self.deleteLater)

    def accept(self) -> None:
        role = self.role.currentData() or ""
        try:
            self._apply(
                self.name.currentText(), self.unit.text(), "" if role == self._role else role
            )
        except InputError as error:
            self._reason.setText(translated(str(error)))
            restyle(self._reason, "role", "error")
        else:
            super().accept()
