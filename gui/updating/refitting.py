"""Fits again all that new data have put out of date, as one step that can be undone."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from engine.analysis.chain import CatchGap, Refit, brought_up_to_date, catch_gap, with_catches
from engine.core.errors import Cancelled
from engine.project.project import Project
from engine.project.updating.rereading import Update
from engine.text.language import translated
from engine.text.message import _
from engine.text.wording import joined, spans, titled
from gui.document import Document
from gui.grid.cleaning.asking import CleaningDialog, typed_cell
from gui.projects import prompts
from gui.projects.waiting import wait_for
from gui.toast import show_toast
from gui.updating.dialog import UpdateDialog
from gui.widgets import label


class Refitter(QObject):
    """`done` carries the name of a method that failed, or "" if none did."""

    done = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def update_from_files(self, add_file: Callable[[], None]) -> None:
        def apply(found: Update) -> None:
            # Checks may have ended while the dialog was open.
            tables, files = found.project.tables, found.project.files
            project = replace(self._document.project, tables=tables, files=files)
            self.refit(_("Update from files"), project, found.summary)

        dialog = UpdateDialog(self._window, self._document.project, add_file)
        # It must be gone before another dialog can ask for a missing catch.
        dialog.accepted.connect(
            lambda: (
                QTimer.singleShot(0, self, partial(apply, dialog.found)) if dialog.found else None
            )
        )
        dialog.open()

    def refit(self, description: str, project: Project | None = None, news: str = "") -> None:
        """`project` has the new data. They are kept even if the fits fail or are cancelled."""
        before = self._document.project
        refit = Refit(project or before, {})
        try:
            refit = self._refitted(refit.project)
            if refit.failures and (gap := catch_gap(refit.project)):
                dialog = CatchDialog(self._window, gap)
                if dialog.exec() == QDialog.DialogCode.Accepted:
                    refit = Refit(with_catches(refit.project, gap, dialog.catches), {})
                    refit = self._refitted(refit.project)
            outcome = _("Everything is up to date.")
        except Cancelled:
            outcome = _("The fits were cancelled, so the results are out of date.")
        if changed := refit.project.fields_changed_from(before):
            self._document.edit(description, **changed)
        self.done.emit(next(iter(refit.failures), ""))
        if refit.failures:
            text = joined(" ", (news, _("Not everything could be fitted again.")))
            prompts.tell(self._window, text, joined("\n\n", refit.failures.values()))
        else:
            show_toast(self._window, joined(" ", (news, outcome)))

    def _refitted(self, project: Project) -> Refit:
        text = _("Fitting again, from the index to the advice…")
        return wait_for(self._window, text, partial(brought_up_to_date, project))


class CatchDialog(CleaningDialog):
    """Official landings often come later than the logbooks. No catch is guessed."""

    def __init__(self, parent: QWidget, gap: CatchGap) -> None:
        super().__init__(parent, _("The catch is missing"), _("Go on"))
        self.catches: list[float] = []
        self.fields = {year: QLineEdit() for year in gap.years}
        form = QFormLayout()
        for year, field in self.fields.items():
            title = translated(titled(_("Catch in {year}", year=year), gap.unit))
            field.setAccessibleName(title)
            form.addRow(label(title), field)
        about = _(
            "There is an index for {years}, but no catch, and a model needs every year's. Type "
            "the whole fishery's catch, or your best estimate of it. It goes into “{table}”, "
            "where you can correct it later.",
            years=spans(gap.years),
            table=gap.spec.title,
        )
        self.lay_out(label(about, wrap=True), form, leave=_("Not now"))
        self.setMinimumWidth(440)
        self._gap = gap
        self.fields[gap.years[0]].setFocus()

    def apply(self) -> None:
        self.catches = self._gap.checked([typed_cell(one.text()) for one in self.fields.values()])
