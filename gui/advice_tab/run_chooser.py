"""Ticks the runs to compare, and marks the base case."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QListWidget, QListWidgetItem, QSizePolicy, QWidget

from engine.analysis.candidates import Candidate
from engine.analysis.grade import MARKS
from engine.management.advice.base_case import (
    could_advise,
    marked_basis,
    proposed_basis,
    why_this_basis,
)
from engine.project.project import Project
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import titled
from gui.theme import current_theme
from gui.widgets import column, label, plain_tip

_KEY = Qt.ItemDataRole.UserRole
_FEWEST_ROWS, _MOST_ROWS = 3, 5


class RunChooser(QWidget):
    ticked = Signal(str, bool)
    basis_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Runs to compare"))
        self.list.setSpacing(2)
        self.list.itemChanged.connect(
            lambda item: self.ticked.emit(
                item.data(_KEY), item.checkState() == Qt.CheckState.Checked
            )
        )
        self.basis = QComboBox()
        self.basis.setAccessibleName(tr("Base case"))
        self.basis.setPlaceholderText(tr("No run yet"))
        self.basis.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.basis.activated.connect(lambda: self.basis_chosen.emit(self.basis.currentData()))
        self.reason = label(role="small", wrap=True)
        hint = _("Each method's latest fit is here, and the runs that you have kept on its tab.")
        self.list.setToolTip(plain_tip(hint))
        self.basis.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        heading = label(_("Runs to compare and report"), "heading")
        heading.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._fit_list()
        self.setLayout(
            column(
                heading,
                self.list,
                label(_("Base case"), "heading"),
                self.basis,
                self.reason,
                spacing=6,
            )
        )

    def show_candidates(self, project: Project, found: Sequence[Candidate]) -> None:
        self.list.blockSignals(True)
        while self.list.count() > len(found):
            self.list.takeItem(len(found))
        for position, one in enumerate(found):
            _describe(self.list.item(position) or QListWidgetItem(self.list), one)
        self.list.blockSignals(False)
        self._fit_list()
        self.basis.clear()
        if proposed := proposed_basis(found):
            self.basis.addItem(tr("Proposed: {title}", title=proposed.title), "")
        for one in filter(could_advise, found):
            self.basis.addItem(translated(one.title), one.key)
        marked = marked_basis(project, found)
        self.basis.setCurrentIndex(self.basis.findData(marked.key if marked else ""))
        self.reason.setText(translated(why_this_basis(project, found)))

    def _fit_list(self) -> None:
        rows = min(max(self.list.count(), _FEWEST_ROWS), _MOST_ROWS)
        self.list.setFixedHeight(rows * (self.fontMetrics().lineSpacing() + 6) + 6)


def _describe(item: QListWidgetItem, one: Candidate) -> None:
    remark = MARKS[one.grade.mark] if one.method.is_graded else ""
    if one.is_out_of_date:
        remark = _("out of date")
    elif one.grade.is_provisional:
        remark = _("not checked yet")
    item.setText(translated(titled(one.title, remark)))
    item.setData(_KEY, one.key)
    item.setToolTip(plain_tip(one.obstacle or one.result.summary))
    item.setData(
        Qt.ItemDataRole.ForegroundRole, QColor(current_theme().caution) if one.obstacle else None
    )
    item.setCheckState(Qt.CheckState.Checked if one.is_ticked else Qt.CheckState.Unchecked)
