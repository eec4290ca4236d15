"""A result's charts, a group at a time."""

import math
from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QRect, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QFrame,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from engine.core.chart import Chart
from gui.charts.card import ChartCard

_SPACING = 8
_LEAST_PLOT_HEIGHT, _LEAST_WIDTH = 222, 330
# What a card needs besides its plot, until one is found to need more.
_USUAL_SURROUND = 108


class _Page(QScrollArea):
    resized = Signal()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resized.emit()


class ChartGallery(QWidget):
    """Keeps its group, its enlarged chart and its scroll position when the charts change.

    Cards are given their charts one in each turn of the event loop, and only while they show.
    """

    row_clicked = Signal(str, int)
    entries_picked = Signal(object)
    group_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._charts: tuple[Chart, ...] = ()
        self._wanted_group = self._enlarged = ""
        self._cards: list[ChartCard] = []
        self._surround = _USUAL_SURROUND
        self._page, self._sheet = _Page(self), QWidget()
        self._page.setFrameShape(QFrame.Shape.NoFrame)
        self._page.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._page.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._page.setWidget(self._sheet)
        self._sheet.setAutoFillBackground(False)
        self._page.resized.connect(self._arrange)
        self._timer = QTimer(self, singleShot=True, interval=1)
        self._timer.timeout.connect(self._fill_next)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(6)
        layout.addWidget(self._page, 1)

    @property
    def group(self) -> str:
        """A partial result may lack the chosen group, which comes back with the full one."""
        groups = [chart.group for chart in self._charts]
        return self._wanted_group if self._wanted_group in groups else next(iter(groups), "")

    @property
    def cards(self) -> list[ChartCard]:
        return self._cards[: len(self._shown())]

    @property
    def is_drawing(self) -> bool:
        return self._timer.isActive()

    def set_charts(self, charts: Sequence[Chart]) -> None:
        self._charts = tuple(charts)
        self._refresh()

    def show_group(self, group: str) -> None:
        self._wanted_group, self._enlarged, self._surround = group, "", _USUAL_SURROUND
        self._refresh()
        self._page.verticalScrollBar().setValue(0)

    def show_chart(self, name: str) -> None:
        """Enlarges the chart, so that there is no doubt which one is meant."""
        for chart in self._charts:
            if chart.name == name:
                self._wanted_group, self._enlarged = chart.group, name
                self._refresh()

    def _shown(self) -> list[Chart]:
        group = self.group
        charts = [chart for chart in self._charts if chart.group == group]
        return [chart for chart in charts if chart.name == self._enlarged][:1] or charts

    def _refresh(self) -> None:
        self.group_changed.emit()
        shown = self._shown()
        for number, card in enumerate(self._cards):
            # A card that waits for its turn must not show a chart of another group meanwhile.
            if number >= len(shown) or (number and _name(card) != shown[number].name):
                card.hide()
        self._arrange()
        self._fill_next()

    def _fill_next(self) -> None:
        if not self.isVisible():
            return
        shown = self._shown()
        for number, chart in enumerate(shown):
            if number == len(self._cards):
                self._add_card()
            card = self._cards[number]
            if card.chart is not chart or card.isHidden():
                card.set_enlarged(chart.name == self._enlarged)
                card.set_chart(chart)
                card.show()
                self._timer.start()
                return
            card.set_enlarged(chart.name == self._enlarged)
        self._make_room()

    def _make_room(self) -> None:
        """A long legend or slanted names take height from a plot."""
        if (surround := max((card.surround() for card in self.cards), default=0)) > self._surround:
            self._surround = surround
            self._arrange()
            self._timer.start()

    def _add_card(self) -> None:
        card = ChartCard(self._sheet)
        card.row_clicked.connect(self.row_clicked)
        card.view.entries_picked.connect(self.entries_picked)
        card.enlarge_clicked.connect(self._toggle_enlarged)
        self._cards.append(card)
        self._arrange()
        self._order_tab_stops()

    def _order_tab_stops(self) -> None:
        """Qt puts a new widget last in the whole window. The page marks where these belong."""
        stops: list[QWidget] = [self._page]
        for card in self._cards:
            stops += [card.view, *card.findChildren(QAbstractButton)]
        self._page.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for first, second in pairwise(stops):
            QWidget.setTabOrder(first, second)
        self._page.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _toggle_enlarged(self) -> None:
        card = self.sender()
        assert isinstance(card, ChartCard)
        self._enlarge("" if _name(card) == self._enlarged else _name(card))

    def _enlarge(self, name: str) -> None:
        self._enlarged = name
        self._refresh()
        self._cards[0].view.setFocus()

    def _arrange(self) -> None:
        """Each plot gets the height to be read, though the page must scroll for it.

        A last card that is alone takes its whole row.
        """
        count, room = len(self._shown()), self._page.viewport().size()
        columns = 2 if self._page.width() >= 2 * _LEAST_WIDTH else 1
        rows = max(math.ceil(count / columns), 1)
        least = min(_LEAST_PLOT_HEIGHT + self._surround, max(room.height(), 170)) + _SPACING
        height = max((room.height() + _SPACING) // rows, least)
        if count > 1:
            height = min(height, max(room.width() // columns + _USUAL_SURROUND // 2, least))
        scrolls = rows * height - _SPACING > room.height()
        width = room.width() + _SPACING - (4 if scrolls else 0)
        self._sheet.resize(room.width(), rows * height - _SPACING)
        for number, card in enumerate(self._cards[:count]):
            row, column = divmod(number, columns)
            share = width // min(columns, count - row * columns)
            card.setGeometry(
                QRect(column * share, row * height, share, height).adjusted(
                    0, 0, -_SPACING, -_SPACING
                )
            )

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._enlarged and self._cards:
            self._enlarge("")
        else:
            event.ignore()

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(one.group for one in self._charts))


def _name(card: ChartCard) -> str:
    return card.chart.name if card.chart else ""
