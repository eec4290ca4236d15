"""The advice at a glance: how it came about, the rule with the stock on it, and the scenarios."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from engine.management.advice.result import CatchAdvice
from engine.text.language import translated
from engine.text.wording import sentences
from gui.charts.card import ChartCard
from gui.results.tables import TablesView
from gui.widgets import STRETCH, column, holder, label, row, scrolling


class Overview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.remarks, self.assumptions = label(wrap=True), label(role="muted", wrap=True)
        self.card, self.scenarios = ChartCard(), TablesView()
        self.card.setFixedHeight(335)
        self.scenarios.setMinimumHeight(290)
        self.adoption, self.studies = label(role="heading", wrap=True), label(wrap=True)
        top = row(
            column(self.adoption, self.remarks, self.studies, self.assumptions, STRETCH),
            self.card,
            spacing=12,
        )
        for place, stretch in enumerate((2, 3)):
            top.setStretch(place, stretch)
        self.setLayout(column(scrolling(holder(column(top, self.scenarios, STRETCH, spacing=6)))))

    def set_context(self, adoption: str, studies: Sequence[str]) -> None:
        for part, text in ((self.adoption, adoption), (self.studies, sentences(*studies))):
            part.setText(translated(text))
            part.setVisible(bool(text))

    def set_advice(self, advice: CatchAdvice) -> None:
        self.remarks.setText(translated(sentences(*advice.remarks)))
        self.assumptions.setText(translated(advice.assumptions))
        for part in (self.card, self.scenarios):
            part.setHidden(not advice.result.tables)
        if advice.result.tables:
            self.card.set_chart(advice.result.charts[0])
            self.scenarios.set_tables([advice.result.table("scenarios")])
