"""The import dialog's choice between adding and replacing, and the old values that would change."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QRadioButton, QWidget

from engine.project.updating.adding import doubt_in, winners
from engine.project.updating.addition import changes_table
from engine.text.language import tr
from gui.importing.preview import Preview
from gui.results.tables import TablesView
from gui.widgets import STRETCH, column, fill_box, row

_TABLE_HEIGHT = 190


class AddingChoice(QWidget):
    """`changed` carries a Request to prepare."""

    changed = Signal(object)

    def __init__(self, preview: Preview) -> None:
        super().__init__()
        self._request = preview.request
        self.add = QRadioButton(tr("&Add to the project's rows"))
        self.replace = QRadioButton(tr("&Replace them"))
        self.winner = QComboBox()
        self.winner.setAccessibleName(tr("Where they differ"))
        self.winner.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.changes = TablesView()
        self.changes.setFixedHeight(_TABLE_HEIGHT)
        self.changes.copy_button.setAutoDefault(False)
        self.setLayout(
            column(row(self.add, self.replace, STRETCH, self.winner, spacing=16), self.changes)
        )
        for one in (self.add, self.replace):
            one.clicked.connect(
                lambda: self.changed.emit(replace(self._request, adds=self.add.isChecked()))
            )
        self.winner.activated.connect(
            lambda: self.changed.emit(replace(self._request, winner=self.winner.currentData()))
        )
        self.hide()

    def show_preview(self, preview: Preview) -> None:
        self._request, compared = preview.request, preview.compared
        self.setVisible(preview.can_add)
        (self.add if preview.adds else self.replace).setChecked(True)
        fill_box(self.winner, winners(compared).items(), preview.request.winner or "")
        self.winner.setVisible(bool(doubt_in(compared) and preview.request.winner))
        table = changes_table(compared)
        self.changes.set_tables([table])
        self.changes.setVisible(bool(len(table)))
