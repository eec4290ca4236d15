"""The rule that is tried, beside its trade-off and its futures; and the stress tests."""

from collections.abc import Callable

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.core.result import Result
from engine.core.settings import Settings
from engine.management.trials.charts import PICKED_ROW
from engine.management.trials.testing import RuleTest
from engine.text.language import translated
from engine.text.message import _
from engine.text.wording import joined
from gui.charts.card import ChartCard
from gui.charts.grips import Grips
from gui.results.tables import TablesView
from gui.widgets import column, label

_HINT = _(
    "Drag the ring to change the rule, or click a dot to try that rule. The assessment is "
    "imitated, and not refitted."
)


class Workbench(QWidget):
    """`trial` gives the project's rule to try. `chosen` carries a description and a new one.

    While a grip is held, it draws sketches by itself, and says so with `sketched`.
    """

    sketched = Signal(object)
    restored = Signal()
    chosen = Signal(str, object)

    def __init__(self, trial: Callable[[], Settings]) -> None:
        super().__init__()
        self._trial, self._drawn = trial, RuleTest(Result(""))
        self._dragged: RuleTest | None = None
        self._pointer = "", 0.0, 0.0
        self.cards = [ChartCard() for __ in range(4)]
        self.grips = Grips(self.cards[0].view)
        grid = QGridLayout()
        grid.setSpacing(6)
        for place, card in enumerate(self.cards):
            grid.addWidget(card, *divmod(place, 2))
        for place in range(2):
            grid.setRowStretch(place, 1)
            grid.setColumnStretch(place, 1)
        layout = column(grid, label(_HINT, "small", wrap=True), spacing=4)
        layout.setStretchFactor(grid, 1)
        self.setLayout(layout)
        # Moves that come faster than they can be drawn are merged.
        self._redraw = QTimer(self, singleShot=True, interval=0)
        self._redraw.timeout.connect(self._sketch)
        self.grips.moved.connect(self._follow)
        self.grips.dropped.connect(self._drop)
        self.grips.let_go.connect(self._let_go)
        self.cards[1].view.entries_picked.connect(self._pick)

    def set_test(self, test: RuleTest) -> None:
        if self._dragged is None:
            self._draw(test)

    def _follow(self, grip: str, x: float, y: float) -> None:
        """A drag must not start from a rule that has since been changed in the form."""
        if self._dragged is None and self._drawn.rows and self._drawn.trial.shape == self._trial():
            self._dragged = self._drawn
        self._pointer = grip, x, y
        self._redraw.start()

    def _sketch(self) -> None:
        if self._dragged is not None:
            self._draw(self._dragged.sketch(*self._pointer))
            self.sketched.emit(self._drawn)

    def _drop(self, grip: str, x: float, y: float) -> None:
        self._follow(grip, x, y)
        if self._dragged is not None:
            self._sketch()
            self._dragged = None
            self.chosen.emit(_("Drag the rule"), self._drawn.trial.shape)

    def _let_go(self) -> None:
        self._dragged = None
        self.restored.emit()

    def _pick(self, picked: Settings) -> None:
        self.chosen.emit(_("Try a rule"), self._drawn.rows[int(picked[PICKED_ROW])].trial.shape)

    def _draw(self, test: RuleTest) -> None:
        self._drawn = test
        if test.drawing is not None:
            for card, chart in zip(self.cards, test.result.charts, strict=True):
                card.set_chart(chart)
        self.grips.set_places(test.drawing.grips if test.drawing else {})


class StressView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.words, self.table = label(wrap=True), TablesView()
        layout = column(self.words, self.table)
        layout.setStretchFactor(self.table, 1)
        self.setLayout(layout)

    def set_result(self, stress: Result) -> None:
        asides = (one.text for one in stress.notes if one.code != "stress")
        self.words.setText(translated(joined("\n", (stress.summary, *asides))))
        self.table.set_tables(stress.tables)
