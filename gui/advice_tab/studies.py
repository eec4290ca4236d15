"""The Advice tab's pages “How sure is it?” and “What changed?”."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from engine.analysis.candidates import Candidate
from engine.management.advice.previous import previous_record
from engine.management.studies.current import CHANGES, SENSITIVITIES
from engine.management.studies.variants import are_wanted
from engine.text.message import _
from gui.advice_tab.records import RecordsView
from gui.advice_tab.study_page import StudyPage, StudyView
from gui.advice_tab.studying import Studier
from gui.advice_tab.variant_list import VariantList
from gui.document import Document
from gui.error_dialog import show_crash

_NOT_RUN = _(
    "Would other reasonable choices give another catch? Press “Run the variants” to fit each of "
    "those ticked at the left. Other ticked runs are shown beside them."
)
_NOTHING_ADOPTED = _(
    "Press “Adopt this advice” when it is final. When next year's data are in, this page explains "
    "how the advice has changed."
)
_NO_NEW_YEAR = _(
    "When the next year's data are in, this page explains how the advice has changed. Bring them "
    "in with “Update from files”."
)


class Studies(QObject):
    """`variants` goes to the left of the tab, and `spread` and `changes` among its pages."""

    shown = Signal()

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._studier = document, Studier(document, self)
        self._basis: Candidate | None = None
        self.runner = self._studier.runner
        self.variants, self.records = VariantList(document, self._studier), RecordsView(document)
        self.spread = StudyPage(
            document,
            self._studier,
            SENSITIVITIES,
            StudyView(1, table_first=True),
            _("Table and plot"),
        )
        self.changes = StudyPage(
            document, self._studier, CHANGES, StudyView(2, table_first=False), _("Steps")
        )
        self.changes.add_view(self.records, _("Adopted advice"), veiled=False)
        self._studier.changed.connect(self._show)
        self.runner.crashed.connect(lambda error: show_crash(parent, error))

    @property
    def has_last_year(self) -> bool:
        return bool(self._basis and previous_record(self._document.project, self._basis))

    @property
    def summaries(self) -> list[str]:
        spread = self._studier.result(SENSITIVITIES)
        return [spread.summary] if spread else []

    def has_views(self, page: StudyPage) -> bool:
        has_records = page is self.changes and bool(self._document.project.adopted)
        return has_records or bool(page.result.tables or page.result.charts)

    def follow(self, found: Sequence[Candidate], basis: Candidate | None) -> None:
        self._basis = basis
        self.variants.show_basis(basis)
        self.records.show_records(basis)
        self.changes.hide_view(self.records, not self._document.project.adopted)
        self._studier.follow(found)

    def _show(self) -> None:
        project, basis, obstacle = self._document.project, self._basis, ""
        if basis is None:
            obstacle = _(
                "There is no base case yet. Fit a method that gives advice, on its own tab."
            )
        elif basis.is_out_of_date:
            obstacle = _("The base case is out of date. Fit it again.")
        awaited = _("It waits for the checks of the fits.")
        is_due = are_wanted(project) and self.variants.has_ticks
        self.spread.show_study(obstacle or (awaited if is_due else _NOT_RUN))
        unchanged = _NO_NEW_YEAR if project.adopted else _NOTHING_ADOPTED
        self.changes.show_study(obstacle or (awaited if self.has_last_year else unchanged))
        self.shown.emit()
