"""A page of the Advice tab that shows one study: its charts beside each other, and its table."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from engine.core.result import Result
from engine.text.message import _
from engine.text.wording import sentences
from gui.advice_tab.studying import Studier
from gui.charts.card import ChartCard
from gui.document import Document
from gui.results.panel import ResultPanel
from gui.results.tables import TablesView
from gui.widgets import STRETCH, column, holder, row, scrolling

_CHART_HEIGHT, _HEIGHT_OF_A_CATEGORY = 290, 22


class StudyView(QWidget):
    def __init__(self, charts: int, table_first: bool) -> None:
        super().__init__()
        self.cards, self.table = [ChartCard() for __ in range(charts)], TablesView()
        parts = (row(*self.cards, spacing=6), self.table)
        content = column(*(parts[::-1] if table_first else parts), STRETCH, spacing=6)
        self.setLayout(column(scrolling(holder(content))))

    def set_result(self, result: Result) -> None:
        for place, card in enumerate(self.cards):
            card.setVisible(place < len(result.charts))
            if place < len(result.charts):
                chart = result.charts[place]
                card.setFixedHeight(
                    max(_CHART_HEIGHT, 150 + _HEIGHT_OF_A_CATEGORY * len(chart.y.categories))
                )
                card.set_chart(chart)
        self.table.setVisible(bool(result.tables))
        self.table.set_tables(result.tables[:1])
        self.table.fit_height()


class StudyPage(ResultPanel):
    """A result that is not current is never left in sight."""

    def __init__(
        self, document: Document, studier: Studier, name: str, view: StudyView, title: str
    ) -> None:
        super().__init__(document, has_list=False)
        self._studier, self._name, self.view = studier, name, view
        self.add_view(view, title, first=True)
        for one in (self.estimates, self.tables):
            self.hide_view(one)

    def show_study(self, otherwise: str) -> None:
        """`otherwise` says why there is none, if none is wanted."""
        studier, name = self._studier, self._name
        stopped, result = studier.why_stopped(name), studier.result(name)
        is_working = name in studier.wanted and result is None and stopped is None
        if is_working and studier.is_working_on(name) and studier.partial:
            result = replace(
                studier.partial,
                summary=_("The variants are being fitted. The rows fill in one by one."),
                notes=(),
            )
        elif is_working:
            result = Result(_("Working it out…"))
        elif stopped is not None:
            result = Result(
                sentences(_("It could not be worked out."), stopped)
                if stopped
                else _("It was cancelled.")
            )
        result = result or Result(otherwise)
        if result is not self.result:
            self.view.set_result(result)
            self.set_result(result, result.notes)
        self.set_status(_("Not final") if is_working else "", is_stale=False, is_working=is_working)
