"""How a grid heads a column: its role, and below that its own name and its unit."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QHeaderView, QWidget

from engine.core.roles import GUESSED, Shown
from engine.text.language import all_translated
from engine.text.wording import titled
from gui.theme import current_theme

Role = Qt.ItemDataRole

# The signs of a sort and a filter.
MARK_ROLE = Role.UserRole + 1
_LONGEST_ON_A_LINE = 18
_PADDING = 6
_WIDEST = 220


def heading_data(roles: Sequence[Shown], section: int, role: int) -> Any:
    if not 0 <= section < len(roles):
        return None
    shown = all_translated(roles[section])
    if role == Role.UserRole:
        return shown.role
    if role != Role.DisplayRole:
        return None
    name = "" if shown.name.casefold() == shown.label.casefold() else shown.name
    below = titled(name, shown.unit).strip()
    if name and shown.unit and len(below) > _LONGEST_ON_A_LINE:
        below = f"{name}\n({shown.unit})"
    return f"{shown.label}\n{below}".strip()


class RoleHeader(QHeaderView):
    """Paints the first line of each heading in a colour that says whether the column is used."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setSectionsClickable(True)

    def sectionSizeFromContents(self, section: int) -> QSize:
        first, *rest = self._lines(section)
        metrics = self.fontMetrics()
        widths = [QFontMetrics(self._bold()).horizontalAdvance(first)]
        widths += map(metrics.horizontalAdvance, rest)
        width = min(max(widths) + 2 * _PADDING + 2, _WIDEST)
        return QSize(width, (1 + len(rest)) * metrics.lineSpacing() + _PADDING + 1)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        theme = current_theme()
        role = self.model().headerData(section, self.orientation(), Role.UserRole)
        painter.save()
        painter.fillRect(rect, QColor(theme.caution_tint if role == GUESSED else theme.raised))
        painter.setPen(QColor(theme.border))
        painter.drawLine(rect.topRight(), rect.bottomRight())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        height = self.fontMetrics().lineSpacing()
        line = QRect(rect.x() + 3, rect.y() + _PADDING // 2, rect.width() - 7, height)
        for number, text in enumerate(self._lines(section)):
            is_strong = number == 0 and role != "unused"
            painter.setFont(self._bold() if is_strong else self.font())
            painter.setPen(QColor(theme.ink if is_strong else theme.muted))
            fitting = painter.fontMetrics().elidedText(
                text, Qt.TextElideMode.ElideRight, line.width()
            )
            painter.drawText(
                line.translated(0, number * height), Qt.AlignmentFlag.AlignCenter, fitting
            )
        painter.setPen(QColor(theme.accent))
        painter.setFont(self._bold())
        mark = self.model().headerData(section, self.orientation(), MARK_ROLE) or ""
        painter.drawText(
            rect.adjusted(0, 0, -3, -2),
            Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom,
            mark,
        )
        painter.restore()

    def _lines(self, section: int) -> list[str]:
        return str(
            self.model().headerData(section, self.orientation(), Role.DisplayRole) or ""
        ).split("\n")

    def _bold(self) -> QFont:
        font = QFont(self.font())
        font.setWeight(QFont.Weight.DemiBold)
        return font
