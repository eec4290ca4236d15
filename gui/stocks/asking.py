"""Shows every path that an update of all the stocks would read, before it reads any."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QListWidget, QWidget

from engine.text.language import tr
from engine.text.message import _
from gui.widgets import STRETCH, button, column, label, row

_ABOUT = _(
    "Each stock is fitted again, from its index to its advice, and saved. A copy of each project "
    "that changes is kept in a folder beside it. One that fails is left as it was."
)


class UpdateQuestion(QDialog):
    """Once it is accepted, `reads` says whether the files may be read."""

    def __init__(self, parent: QWidget, paths: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Update all the stocks"))
        self.reads = False
        self.paths = QListWidget()
        self.paths.setAccessibleName(tr("Files"))
        self.paths.addItems(list(paths))
        heading = (
            _("The projects name these files:")
            if paths
            else _("The projects name no file to read.")
        )
        self.read_button = button(_("&Read them, and update"), self._read)
        self.fit_button = button(_("&Only fit again"), self.accept)
        buttons = row(STRETCH, self.read_button, self.fit_button, button(_("Cancel"), self.reject))
        self.setLayout(
            column(
                label(_ABOUT, wrap=True), label(heading, "heading"), self.paths, buttons, margin=14
            )
        )
        for one in (self.paths, self.read_button):
            one.setVisible(bool(paths))
        (self.read_button if paths else self.fit_button).setDefault(True)
        self.setMinimumWidth(680)
        self.finished.connect(self.deleteLater)

    def _read(self) -> None:
        self.reads = True
        self.accept()
