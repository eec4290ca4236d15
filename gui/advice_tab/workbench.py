"""The rule that is tried, beside its trade-off and its futures; and the stress tests."""

from PySide6.QtWidgets import QGridLayout, QWidget

from engine.core.result import Result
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
    def __init__(self) -> None:
        super().__init__()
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

    def set_test(self, test: RuleTest) -> None:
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
