"""The list of a method's kept runs, with its latest result on top if that is not kept."""

import textwrap
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont

from engine.analysis import aic
from engine.analysis.overlay import Entry
from engine.analysis.run_differences import differences
from engine.core.method import Method
from engine.project.runs import Run
from engine.text.language import translated
from engine.text.message import _
from engine.text.wording import MISSING, joined
from gui.document import Document
from gui.runs import edits
from gui.widgets import plain_tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
_LATEST = "latest"
_HEADING_LETTERS = 16


@dataclass(frozen=True)
class Row:
    run: Run
    is_kept: bool
    is_current: bool

    @property
    def key(self) -> str:
        """The latest result keeps its tick and selection from one fit to the next."""
        return self.run.id if self.is_kept else _LATEST

    @property
    def name(self) -> str:
        if self.is_kept:
            return self.run.name
        return _("Latest fit") if self.is_current else _("Latest fit (out of date)")


class RunsModel(QAbstractTableModel):
    """Columns: the name with its tick, any AIC, the headline figures, and how the run differs."""

    def __init__(self, document: Document, method: Method, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._method = method
        self._unticked: set[str] = set()
        self._headings: list[str] = []
        self._cells: list[list[str]] = []
        self._figure_columns = range(0)
        self._aic_column = -1
        self.rows: list[Row] = []

    def refresh(self) -> None:
        project, method = self._document.project, self._method
        kept = edits.kept_runs(project, method)
        rows = [Row(run, True, project.is_current(method, run)) for run in reversed(kept)]
        latest = project.latest.get(method.name)
        if latest is not None and all(run.id != latest.id for run in kept):
            rows.insert(0, Row(latest, False, project.is_current(method, latest)))
        if _identities(rows) != _identities(self.rows):
            self.beginResetModel()
            self.rows = rows
            self._lay_out()
            self.endResetModel()

    def ticked(self) -> list[Entry]:
        """Oldest first, so that a run keeps its colour when others are added."""
        return [
            Entry(row.name, place, row.run.result)
            for place, row in enumerate(reversed(self.rows))
            if row.key not in self._unticked
        ]

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.TextAlignmentRole:
            return self._alignment(section)
        if role == Role.ToolTipRole and section == self._aic_column:
            return plain_tip(aic.EXPLANATION)
        return translated(self._headings[section]) if role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if index.column() == 0:
            flags |= Qt.ItemFlag.ItemIsUserCheckable
            if self.rows[index.row()].is_kept:
                flags |= Qt.ItemFlag.ItemIsEditable
        return flags

    def data(self, index: Index, role: int = 0) -> Any:
        row, text = self.rows[index.row()], self._cells[index.row()][index.column()]
        if role in (Role.DisplayRole, Role.EditRole):
            return translated(text)
        if role == Role.ToolTipRole:
            return plain_tip(aic.EXPLANATION if index.column() == self._aic_column else text)
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Role.CheckStateRole and index.column() == 0:
            return Qt.CheckState.Unchecked if row.key in self._unticked else Qt.CheckState.Checked
        if role == Role.FontRole and not row.is_kept:
            font = QFont()
            font.setItalic(True)
            return font
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row = self.rows[index.row()]
        if role == Role.CheckStateRole:
            self._unticked.discard(row.key)
            if Qt.CheckState(value) != Qt.CheckState.Checked:
                self._unticked.add(row.key)
            self.dataChanged.emit(index, index)
        else:
            edits.rename(self._document, self._method, row.run, str(value))
        return True

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        flag = Qt.AlignmentFlag
        side = flag.AlignRight if column in self._figure_columns else flag.AlignLeft
        return side | flag.AlignVCenter

    def _lay_out(self) -> None:
        # Figures share a column only if their label and unit are the same too.
        figures = [{one.heading: one for one in row.run.result.estimates} for row in self.rows]
        headlines = list(
            dict.fromkeys(title for each in figures for title, one in each.items() if one.headline)
        )
        support = aic.aic_differences([row.run.result for row in self.rows])
        titles = [aic.HEADING, *headlines] if support else headlines
        self._figure_columns = range(1, 1 + len(titles))
        self._aic_column = 1 if support else -1
        self._headings = [_("Run"), *map(_on_two_lines, titles), _("Changed from the first run")]
        self._cells = [
            [
                row.name,
                *support[place : place + 1],
                *(each[title].shown(3) if title in each else MISSING for title in headlines),
                self._changes(row),
            ]
            for place, (row, each) in enumerate(zip(self.rows, figures, strict=True))
        ]

    def _changes(self, row: Row) -> str:
        first = self.rows[-1]
        if row is first:
            return _("This is the first")
        return joined("; ", differences(self._method, row.run, first.run)) or _("Nothing")


def _on_two_lines(heading: str) -> str:
    heading = translated(heading)
    lines = textwrap.wrap(heading, max(_HEADING_LETTERS, len(heading) // 2 + 4))
    return "\n".join([lines[0], " ".join(lines[1:])]).strip()


def _identities(rows: list[Row]) -> list[tuple[int, bool, bool]]:
    return [(id(row.run), row.is_kept, row.is_current) for row in rows]
