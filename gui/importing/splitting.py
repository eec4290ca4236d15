"""Asks which stocks of a table get a project, where, and what only the user knows of each."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from engine.core.errors import InputError
from engine.files.names import typed_folder
from engine.project.project import Project
from engine.project.splitting import QUESTION, answered, is_asked, method_of
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import sentences
from gui.grid.cleaning.asking import CleaningDialog
from gui.stocks.dialog import choose_folder
from gui.widgets import (
    STRETCH,
    button,
    column,
    fill_box,
    holder,
    label,
    no_mnemonic,
    plain_tip,
    row,
    scrolling,
)

_ABOUT = _("Each ticked stock is fitted, and saved as a project of its own. No file is replaced.")
_WITH_A_QUESTION = _(
    "With catches alone, Leadline must be told how fast each stock can recover. FishBase gives "
    "this as “resilience”. A stock with no answer is saved, but not fitted."
)


class SplitDialog(CleaningDialog):
    """Once it is accepted, it has the `projects` and their `folder`."""

    def __init__(self, parent: QWidget, projects: Sequence[Project], folder: Path) -> None:
        super().__init__(parent, _("A project for each stock"), _("Make the projects"))
        self.projects, self.folder, self._offered = list(projects), folder, projects
        self.ticks = [QCheckBox(no_mnemonic(one.name)) for one in projects]
        self.answers = {at: QComboBox() for at, one in enumerate(projects) if is_asked(one)}
        self.folder_field = QLineEdit(str(folder))
        self.folder_field.setAccessibleName(tr("Folder"))
        grid = QGridLayout()
        grid.setHorizontalSpacing(18)
        grid.setVerticalSpacing(3)
        headings = (_("Stock"), _("Method"), QUESTION.label if self.answers else "")
        for place, heading in enumerate(headings):
            grid.addWidget(label(heading, "heading"), 0, place)
        for at, one in enumerate(projects):
            self.ticks[at].setChecked(True)
            grid.addWidget(self.ticks[at], at + 1, 0)
            grid.addWidget(label(method_of(one).title), at + 1, 1)
        for at, box in self.answers.items():
            fill_box(box, QUESTION.words.items(), QUESTION.default)
            box.setAccessibleName(translated(QUESTION.label))
            box.setToolTip(plain_tip(QUESTION.help))
            grid.addWidget(box, at + 1, 2)
        grid.setColumnStretch(2, 1)
        self.lay_out(
            label(sentences(_ABOUT, _WITH_A_QUESTION if self.answers else ""), "muted", wrap=True),
            scrolling(holder(column(grid, STRETCH))),
            row(label(_("Folder")), self.folder_field, button(_("C&hoose…"), self._choose)),
        )
        self.resize(640, min(220 + 30 * len(projects), 680))

    def apply(self) -> None:
        self.folder = typed_folder(self.folder_field.text())
        self.projects = [
            answered(one, self.answers[at].currentData()) if at in self.answers else one
            for at, one in enumerate(self._offered)
            if self.ticks[at].isChecked()
        ]
        if not self.projects:
            raise InputError(_("Tick at least one stock."))

    def _choose(self) -> None:
        if folder := choose_folder(self, _("The folder for the new projects"), self.folder):
            self.folder_field.setText(str(folder))
