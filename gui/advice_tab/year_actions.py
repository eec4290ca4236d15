"""The buttons that end one year and begin the next."""

from PySide6.QtWidgets import QPushButton, QWidget

from engine.analysis.candidates import Candidate
from engine.management.advice.previous import adopting, cannot_adopt, is_adopted, present_record
from engine.management.advice.result import CatchAdvice
from engine.text.language import tr
from engine.text.message import _
from engine.text.wording import amount
from gui.document import Document
from gui.projects import prompts
from gui.toast import show_toast
from gui.widgets import button, column, plain_tip, row

_ADOPTING = _(
    "Freeze the run, the rule and the catch as this year's record. It becomes next year's previous "
    "advice."
)


class YearActions(QWidget):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self._shown: tuple[Candidate, CatchAdvice] | None = None
        self.refit_button = QPushButton(tr("Fit all that is out of date"))
        self.update_button = QPushButton(tr("Update from files…"))
        self.update_button.setToolTip(plain_tip(_("Bring in next year's data, and fit again")))
        self.adopt_button = button(_("Adopt this advice"), self._adopt)
        self.setLayout(
            column(self.refit_button, row(self.update_button, self.adopt_button, spacing=6))
        )

    def show_advice(
        self, basis: Candidate | None, advice: CatchAdvice | None, is_behind: bool
    ) -> None:
        project = self._document.project
        self._shown = (basis, advice) if basis and advice else None
        is_done = self._shown is not None and is_adopted(project, *self._shown)
        obstacle = cannot_adopt(basis, advice)
        self.refit_button.setVisible(is_behind)
        self.adopt_button.setText(tr("Adopted") if is_done else tr("Adopt this advice"))
        self.adopt_button.setEnabled(not (obstacle or is_done))
        self.adopt_button.setToolTip(plain_tip(obstacle or _ADOPTING))

    def _adopt(self) -> None:
        if self._shown is None or (catch := self._shown[1].catch) is None:
            return
        (basis, advice), project = self._shown, self._document.project
        new = amount(catch.value, catch.unit)
        if old := present_record(project, basis):
            question = _(
                "The advice of {old} for {year} was adopted on {day}. Do you want to replace it "
                "with {new}?",
                old=old.shown_catch,
                year=old.year,
                day=old.shown_day,
                new=new,
            )
            buttons = {
                _("Cancel"): prompts.Role.RejectRole,
                _("&Replace"): prompts.Role.DestructiveRole,
            }
            if prompts.ask(self, question, "", buttons) != prompts.Role.DestructiveRole:
                return
        self._document.edit(
            _("Adopt the advice"), **adopting(self._document.project, basis, advice)
        )
        text = _(
            "{catch} is adopted as the advice for {year}. Save the project to keep it.",
            catch=new,
            year=advice.year,
        )
        show_toast(self.window(), text)
