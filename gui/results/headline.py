"""The top of a result: the summary in words and the headline figures."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QSizePolicy, QWidget

from engine.core.result import INTERVAL_LABEL, Estimate, Result
from engine.text.language import translated
from engine.text.message import _
from engine.text.wording import MISSING, labelled
from gui.results.grade import GradeBadge
from gui.sign_button import SignButton
from gui.widgets import STRETCH, column, label, plain_tip, restyle, row

_MOST_FIGURES = 4
_GAP = 14


class _Figure(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._title, self._detail = label(role="small"), label(role="small")
        self.value = label(role="figure")
        self._detail.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self._detail.setContentsMargins(0, 0, 0, 2)
        self.setLayout(
            column(self._title, row(self.value, self._detail, STRETCH, spacing=6), spacing=0)
        )
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(60)

    def set_estimate(self, estimate: Estimate) -> None:
        shown, interval = estimate.shown(3), estimate.shown_interval()
        self._title.setText(translated(estimate.heading if shown != MISSING else estimate.label))
        self.value.setText(translated(shown))
        self._detail.setText(translated(interval))
        self.setToolTip(plain_tip(labelled(INTERVAL_LABEL, interval) if interval else ""))


class Headline(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        self.summary = label(role="summary", wrap=True)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.status = label(role="status")
        self.status.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.badge = GradeBadge()
        self.enlarge_button = SignButton(
            "enlarge", _("Give the results the whole window (F11)"), self
        )
        self.figures = [_Figure() for _ in range(_MOST_FIGURES)]
        top = row(
            self.summary,
            column(self.badge, self.status, STRETCH, spacing=3),
            column(self.enlarge_button, STRETCH),
            spacing=8,
        )
        top.setStretchFactor(self.summary, 1)
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(_GAP)
        self._grid.setVerticalSpacing(2)
        self._layout = column(top, self._grid, spacing=5)
        self._layout.setContentsMargins(12, 8, 10, 7)
        self.setLayout(self._layout)
        self._columns = 0
        self._place_figures(_MOST_FIGURES)

    def set_result(self, result: Result) -> None:
        self.summary.setText(translated(result.summary))
        estimates = [one for one in result.estimates if one.headline]
        for position, figure in enumerate(self.figures):
            figure.setVisible(position < len(estimates))
            if position < len(estimates):
                figure.set_estimate(estimates[position])
        self._fit_figures()

    def set_status(self, text: str, state: str) -> None:
        self.status.setText(translated(text))
        self.status.setVisible(bool(text))
        restyle(self.status, "state", state)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_figures()

    def _fit_figures(self) -> None:
        """Takes more rows where one would cut a number or its unit short."""
        widths = [one.sizeHint().width() for one in self.figures if not one.isHidden()]
        room = self.contentsRect().marginsRemoved(self._layout.contentsMargins()).width()

        def fits(columns: int) -> bool:
            return sum(max(widths[at::columns]) + _GAP for at in range(columns)) - _GAP <= room

        self._place_figures(next(filter(fits, range(len(widths), 1, -1)), 1))

    def _place_figures(self, columns: int) -> None:
        if columns != self._columns:
            self._columns = columns
            for position, figure in enumerate(self.figures):
                self._grid.addWidget(figure, *divmod(position, columns))
