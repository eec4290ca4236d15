"""Try a catch: the outlook is redrawn as the slider moves."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QSlider, QWidget

from engine.core.result import Result
from engine.management.outlook import Forecaster, outlook, slider_levels
from engine.text.language import tr, translated
from engine.text.wording import amount
from gui.charts.card import ChartCard
from gui.widgets import column, label, row

_MILLISECONDS_TO_SETTLE = 500


class CatchSlider(QWidget):
    """`settled` gives the level once the slider has come to rest."""

    settled = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self._forecaster: Forecaster | None = None
        self._levels: Sequence[float] = ()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName(tr("Option to try"))
        self._name, self.value = label(role="heading"), label(role="figure")
        self.value.setMinimumWidth(150)
        self.summary = label(wrap=True)
        self.summary.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.cards = (ChartCard(), ChartCard())
        charts = row(*self.cards)
        layout = column(row(self._name, self.slider, self.value, spacing=12), self.summary, charts)
        layout.setStretchFactor(charts, 1)
        self.setLayout(layout)
        # Moves that come faster than they can be drawn are merged.
        self._redraw = QTimer(self, singleShot=True, interval=0)
        self._redraw.timeout.connect(self._draw)
        self._rest = QTimer(self, singleShot=True, interval=_MILLISECONDS_TO_SETTLE)
        self._rest.timeout.connect(self._settle)
        self.slider.valueChanged.connect(self._follow)
        self.slider.sliderReleased.connect(self._rest.start)

    def set_options(self, forecaster: Forecaster | None, options: Result | None) -> None:
        self._forecaster = forecaster
        self.setVisible(forecaster is not None)
        if forecaster is None or options is None:
            self._rest.stop()
            return
        if not (self.slider.isSliderDown() or self._rest.isActive()):
            levels, position = slider_levels(options)
            self._levels = levels.tolist()
            self.slider.blockSignals(True)
            self.slider.setRange(0, len(levels) - 1)
            self.slider.setValue(position)
            self.slider.blockSignals(False)
        self._name.setText(translated(forecaster.controlled.label))
        self._redraw.start()

    def commit(self) -> None:
        if self._rest.isActive():
            self._rest.stop()
            self._settle()

    def _follow(self) -> None:
        self._redraw.start()
        self._rest.start()

    def _settle(self) -> None:
        if not self.slider.isSliderDown():
            self.settled.emit(self._levels[self.slider.value()])

    def _draw(self) -> None:
        if self._forecaster is not None:
            level = self._levels[self.slider.value()]
            result = outlook(self._forecaster, level)
            self.value.setText(translated(amount(level, self._forecaster.controlled.unit)))
            self.summary.setText(translated(result.summary))
            for card, chart in zip(self.cards, result.charts, strict=True):
                card.set_chart(chart)
