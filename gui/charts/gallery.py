"""A result's charts, a group at a time."""

import math
from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QRect, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QButtonGroup,
    QFrame,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from engine.core.chart import Chart
from engine.core.chart_groups import group_title
from gui.charts.card import ChartCard
from gui.widgets import no_mnemonic

_SPACING = 8
_USUAL_HEIGHT, _LEAST_HEIGHT, _LEAST_WIDTH = 235, 205, 330


class _Chips(QWidget):
    """A button for each group, on as many rows as they need."""

    chosen = Signal(str)
    rebuilt = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._names: list[str] = []
        self._buttons = QButtonGroup(self)
        self._buttons.idClicked.connect(self._choose)

    @property
    def buttons(self) -> list[QAbstractButton]:
        return self._buttons.buttons()

    def set_groups(self, names: list[str], current: str) -> None:
        if names != self._names:
            self._names = names
            for old in self.buttons:
                self._buttons.removeButton(old)
                old.hide()
                old.deleteLater()
            for number, name in enumerate(names):
                button = QPushButton(no_mnemonic(group_title(name)), self)
                button.setProperty("chip", True)
                button.setCheckable(True)
                button.show()
                self._buttons.addButton(button, number)
            self._arrange()
            self.rebuilt.emit()
        if names:
            self._buttons.button(names.index(current)).setChecked(True)
        self.setVisible(len(names) > 1)

    def _choose(self, number: int) -> None:
        self.chosen.emit(self._names[number])

    def _arrange(self) -> None:
        left = top = height = 0
        for button in self.buttons:
            size = button.sizeHint()
            if left and left + size.width() > self.width():
                left, top = 0, height + 4
            button.setGeometry(left, top, size.width(), size.height())
            left, height = left + size.width() + 6, top + size.height()
        self.setFixedHeight(height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()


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

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._charts: tuple[Chart, ...] = ()
        self._wanted_group = self._enlarged = ""
        self._cards: list[ChartCard] = []
        self._chips = _Chips(self)
        self._chips.chosen.connect(self.show_group)
        self._chips.rebuilt.connect(self._order_tab_stops)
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
        layout.addWidget(self._chips)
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
        self._wanted_group, self._enlarged = group, ""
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
        self._chips.set_groups(list(dict.fromkeys(one.group for one in self._charts)), self.group)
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

    def _add_card(self) -> None:
        card = ChartCard(self._sheet)
        card.row_clicked.connect(self.row_clicked)
        card.enlarge_clicked.connect(self._toggle_enlarged)
        self._cards.append(card)
        self._arrange()
        self._order_tab_stops()

    def _order_tab_stops(self) -> None:
        """Qt puts a new widget last in the whole window. The page marks where these belong."""
        stops: list[QWidget] = [self._page, *self._chips.buttons]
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
        """Rows share the page's height, and a last card that is alone takes its whole row."""
        count, room = len(self._shown()), self._page.viewport().size()
        columns = 2 if self._page.width() >= 2 * _LEAST_WIDTH else 1
        rows = max(math.ceil(count / columns), 1)
        height = (room.height() + _SPACING) // rows
        # Cards are squeezed a little if that saves scrolling, and otherwise not at all.
        if height - _SPACING < _LEAST_HEIGHT:
            height = _USUAL_HEIGHT + _SPACING if rows > 1 else max(height, 170)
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


def _name(card: ChartCard) -> str:
    return card.chart.name if card.chart else ""
