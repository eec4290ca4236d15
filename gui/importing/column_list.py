"""The file's columns in the import dialog, each with its role and its unit."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from engine.core.roles import GUESSED
from engine.files.tabular.reviewing import FileColumn
from engine.text.language import tr
from engine.text.message import _
from gui.widgets import empty, fill_box, label, plain_tip, restyle

_MOST_LISTED = 150
_NAME_WIDTH, _UNIT_WIDTH = 118, 80


class ColumnList(QWidget):
    """Both signals carry the column's heading, and what was chosen for it."""

    role_chosen = Signal(str, str)
    unit_entered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.roles: dict[str, QComboBox] = {}
        self.units: dict[str, QLineEdit] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(4)
        self._grid.setColumnStretch(1, 1)
        self._grid.setColumnMinimumWidth(0, _NAME_WIDTH // 2)

    def show_columns(self, columns: Sequence[FileColumn], after: QWidget) -> None:
        """The keyboard reaches them just `after` that widget."""
        self.setVisible(bool(columns))
        if [one.heading for one in columns[:_MOST_LISTED]] != list(self.roles):
            self._rebuild(columns, after)
        for one in columns[:_MOST_LISTED]:
            box, unit = self.roles[one.heading], self.units[one.heading]
            fill_box(box, one.roles.items(), one.role)
            restyle(box, "invalid", one.role == GUESSED)
            if not unit.isModified():
                unit.setText(one.unit)
                unit.setCursorPosition(0)
                unit.setToolTip(plain_tip(one.unit))

    def _rebuild(self, columns: Sequence[FileColumn], after: QWidget) -> None:
        empty(self._grid)
        self.roles, self.units = {}, {}
        for place, title in enumerate((_("Column"), _("Role"), _("Unit"))):
            self._grid.addWidget(label(title, "heading"), 0, place)
        for line, one in enumerate(columns[:_MOST_LISTED], 1):
            after = self._add_line(line, one.heading, after)
        if (more := len(columns) - _MOST_LISTED) > 0:
            text = _("The roles of the other {more:,} can be changed in the grid.", more=more)
            self._grid.addWidget(label(text, "muted", wrap=True), _MOST_LISTED + 1, 0, 1, 3)

    def _add_line(self, line: int, heading: str, after: QWidget) -> QWidget:
        name = label(
            self.fontMetrics().elidedText(heading, Qt.TextElideMode.ElideRight, _NAME_WIDTH)
        )
        name.setToolTip(plain_tip(heading))
        box = self.roles[heading] = _RoleBox(maxVisibleItems=18, minimumContentsLength=8)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        box.setAccessibleName(tr("Role of {heading}", heading=heading))
        box.activated.connect(lambda: self.role_chosen.emit(heading, box.currentData()))
        unit = self.units[heading] = _UnitField()
        unit.setFixedWidth(_UNIT_WIDTH)
        unit.setAccessibleName(tr("Unit of {heading}", heading=heading))
        unit.editingFinished.connect(lambda: self._enter_unit(heading, unit))
        for place, widget in enumerate((name, box, unit)):
            self._grid.addWidget(widget, line, place)
        QWidget.setTabOrder(after, box)
        QWidget.setTabOrder(box, unit)
        return unit

    def commit(self) -> bool:
        """Takes in a unit that is being typed, and says whether there was one."""
        typed = [(heading, unit) for heading, unit in self.units.items() if unit.isModified()]
        for heading, unit in typed:
            self._enter_unit(heading, unit)
        return bool(typed)

    def _enter_unit(self, heading: str, unit: QLineEdit) -> None:
        if unit.isModified():
            unit.setModified(False)
            self.unit_entered.emit(heading, unit.text().strip())


class _RoleBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the list must not change the role that passes under the pointer.
        event.ignore()


class _UnitField(QLineEdit):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        was_typed_in = self.isModified()
        super().keyPressEvent(event)
        if was_typed_in and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # Enter ends the unit, and does not also press Import.
            event.accept()
