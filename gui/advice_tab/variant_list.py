"""The variants of the base case: which to run, the user's own, and the button that runs them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QProgressBar, QWidget

from engine.analysis.candidates import Candidate
from engine.core.settings import Settings
from engine.management.studies import variants
from engine.management.studies.current import SENSITIVITIES
from engine.text.language import tr, translated
from engine.text.message import _
from gui.advice_tab.studying import Studier
from gui.advice_tab.variant_dialog import VariantDialog
from gui.document import Document
from gui.widgets import STRETCH, button, column, label, plain_tip, row

Ticked = Qt.CheckState


class VariantList(QWidget):
    def __init__(self, document: Document, studier: Studier) -> None:
        super().__init__()
        self._document, self._studier = document, studier
        self._basis: Candidate | None = None
        self._offers: list[variants.Offer] = []
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setAccessibleName(tr("Variants"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.add_button = button(_("Add…"), lambda: self._ask(None), "link")
        self.edit_button = button(_("Edit…"), self._edit_own, "link")
        self.remove_button = button(_("Remove"), self._remove_own, "link")
        self.run_button = button(
            _("Run the variants"),
            self.run,
            tip=_("They then run again whenever the base case changes"),
        )
        self.cancel_button = button(_("Cancel"), studier.cancel)
        self.stop_button = button(
            _("Switch them off"),
            lambda: self._want(False),
            tip=_("Leave the variants out of the report"),
        )
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setAccessibleName(tr("Progress"))
        heading = row(
            label(_("Try it with"), "heading"),
            STRETCH,
            self.edit_button,
            self.remove_button,
            self.add_button,
        )
        buttons = row(self.run_button, self.stop_button, self._bar, self.cancel_button)
        self.setLayout(column(heading, self.list, buttons, spacing=6))
        self.list.itemChanged.connect(self._tick)
        self.list.itemDoubleClicked.connect(lambda: self._edit_own())
        self.list.currentRowChanged.connect(self._show_buttons)
        studier.changed.connect(self._show_buttons)
        studier.runner.progressed.connect(lambda share, __: self._bar.setValue(round(100 * share)))
        self._show_buttons()

    @property
    def has_ticks(self) -> bool:
        return any(one.is_ticked for one in self._offers)

    def show_basis(self, basis: Candidate | None) -> None:
        self._basis = basis
        self._offers = variants.offers(self._document.project, basis) if basis else []
        self.list.blockSignals(True)
        while self.list.count() > len(self._offers):
            self.list.takeItem(len(self._offers))
        for place, one in enumerate(self._offers):
            item = self.list.item(place) or QListWidgetItem(self.list)
            item.setText(translated(one.variant.label))
            item.setToolTip(plain_tip(one.variant.label))
            item.setCheckState(Ticked.Checked if one.is_ticked else Ticked.Unchecked)
        self.list.blockSignals(False)
        self._show_buttons()

    def run(self) -> None:
        self.list.setFocus()
        self._want(True)
        self._studier.resume()

    def _want(self, is_wanted: bool) -> None:
        description = _("Run the variants") if is_wanted else _("Switch the variants off")
        self._document.set_advice(
            description, variants.wanting(self._document.project.advice, is_wanted)
        )

    def _tick(self, item: QListWidgetItem) -> None:
        assert self._basis is not None
        text, is_ticked = (
            self._offers[self.list.row(item)].variant.label,
            item.checkState() == Ticked.Checked,
        )
        self._document.set_advice(
            _("Choose the variants"),
            variants.ticking(self._document.project, self._basis, text, is_ticked),
        )

    def _own_place(self) -> int | None:
        row = self.list.currentRow()
        return self._offers[row].place if 0 <= row < len(self._offers) else None

    def _edit_own(self) -> None:
        if (place := self._own_place()) is not None:
            self._ask(place)

    def _remove_own(self) -> None:
        if self._basis and (place := self._own_place()) is not None:
            advice = variants.with_own(self._document.project, self._basis, None, place)
            self._document.set_advice(_("Remove a variant"), advice)

    def _ask(self, place: int | None) -> None:
        def keep(entry: Settings) -> None:
            advice = variants.with_own(self._document.project, basis, entry, place)
            self._document.set_advice(
                _("Add a variant") if place is None else _("Edit a variant"), advice
            )
            self.list.setCurrentRow(
                self.list.count() - 1 if place is None else self.list.currentRow()
            )

        assert self._basis is not None
        basis = self._basis
        VariantDialog(self, self._document.project, basis, place, keep).open()

    def _show_buttons(self) -> None:
        is_usable = self._basis is not None and not self._basis.is_out_of_date
        is_on = variants.are_wanted(self._document.project)
        is_busy = is_on and self._studier.is_working_on(SENSITIVITIES)
        is_stopped = self._studier.why_stopped(SENSITIVITIES) is not None
        for one in (self.edit_button, self.remove_button):
            one.setVisible(self._own_place() is not None)
        for one in (self.add_button, self.run_button):
            one.setEnabled(is_usable)
        self.run_button.setVisible(not is_on or is_stopped)
        self.stop_button.setVisible(is_on and not is_busy)
        for part in (self._bar, self.cancel_button):
            part.setVisible(is_busy)
