"""Each year's adopted advice, as it was when it was adopted."""

from PySide6.QtWidgets import QAbstractItemView, QWidget

from engine.analysis.candidates import Candidate
from engine.management.advice.previous import withdrawing
from engine.management.studies.records import record_words, records_table
from engine.project.adoption import Adopted
from engine.text.language import translated
from engine.text.message import _
from gui.document import Document
from gui.results.tables import TablesView
from gui.toast import show_toast
from gui.widgets import STRETCH, button, column, holder, label, row, scrolling


class RecordsView(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.table, self.scenarios, self.words = TablesView(), TablesView(), label(wrap=True)
        self.withdraw_button = button(
            _("Withdraw this advice"),
            self._withdraw,
            tip=_("Remove this record. Undo brings it back."),
        )
        view = self.table.view
        view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        view.selectionModel().currentRowChanged.connect(self._show_chosen)
        parts = (
            self.table,
            self.words,
            self.scenarios,
            row(self.withdraw_button, STRETCH),
            STRETCH,
        )
        self.setLayout(column(scrolling(holder(column(*parts)))))

    def show_records(self, basis: Candidate | None) -> None:
        project, row = self._document.project, self.table.view.currentIndex().row()
        self.table.set_tables([records_table(project, basis)])
        self.table.fit_height()
        self.table.view.selectRow(
            row if 0 <= row < len(project.adopted) else len(project.adopted) - 1
        )
        self._show_chosen()

    def _chosen(self) -> Adopted | None:
        records, row = self._document.project.adopted, self.table.view.currentIndex().row()
        return records[row] if 0 <= row < len(records) else None

    def _show_chosen(self) -> None:
        if record := self._chosen():
            self.words.setText(translated(record_words(self._document.project, record)))
            self.scenarios.set_tables(record.advice.tables)
            self.scenarios.fit_height()

    def _withdraw(self) -> None:
        if record := self._chosen():
            self._document.edit(
                _("Withdraw the advice"), **withdrawing(self._document.project, record)
            )
            text = _("The advice for {year} is withdrawn. Undo brings it back.", year=record.year)
            show_toast(self.window(), text)
