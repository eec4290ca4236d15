"""Makes a variant of the user's own: other settings, data multiplied, or both."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from engine.analysis.candidates import Candidate
from engine.core.settings import Settings
from engine.core.variants import Variant
from engine.management.studies import variants
from engine.project.project import Project
from engine.text.language import tr, translated
from engine.text.message import _
from gui.clipboard import system_decimal
from gui.grid.cleaning.asking import CleaningDialog, as_typed
from gui.settings_form.form import SettingsForm
from gui.widgets import label


class VariantDialog(CleaningDialog):
    def __init__(
        self,
        parent: QWidget,
        project: Project,
        basis: Candidate,
        place: int | None,
        keep: Callable[[Settings], None],
    ) -> None:
        super().__init__(
            parent, _("A variant of {title}", title=basis.title), _("Keep the variant")
        )
        self._project, self._basis, self._place, self._keep = project, basis, place, keep
        old = {} if place is None else variants.own_entries(project, basis)[place]
        scaling = old.get("scaling", {})
        self._entries = variants.entries_with(basis, Variant("", old.get("settings", {})))
        self._targets = [None, *(scalable := variants.scalable(basis))]
        self.name = QLineEdit(
            old.get("name", ""), placeholderText=tr("Optional, such as “doubled discards”")
        )
        self.target = QComboBox(maxVisibleItems=18)
        self.target.addItems(
            [tr("Leave the data as they are"), *map(translated, scalable.values())]
        )
        chosen = (scaling.get("table"), scaling.get("column"))
        self.target.setCurrentIndex(self._targets.index(chosen) if chosen in self._targets else 0)
        self.factor = QLineEdit(as_typed(float(scaling.get("factor", 1.2))))
        self.years = QLineEdit(
            "-".join(map(str, scaling.get("years", ()))),
            placeholderText=tr("All, or such as 1990-1999"),
        )
        self.form = SettingsForm(basis.method.settings, sheets_of=basis.method.sheets)
        self._fields = QFormLayout()
        self._fields.addRow(tr("&Name"), self.name)
        self._fields.addRow(tr("Change the &data"), self.target)
        self._fields.addRow(translated(variants.FACTOR.label), self.factor)
        self._fields.addRow(translated(variants.YEARS.label), self.years)
        about = _("Change the data, the settings, or both. The base case itself stays as it is.")
        self.lay_out(label(about, "muted", wrap=True), self._fields, self.form)
        self.resize(560, 560)
        self.form.edited.connect(lambda __, entries: self._show_entries(entries))
        self.target.currentIndexChanged.connect(self._show_fields)
        self._show_entries(self._entries)
        self._show_fields()

    def apply(self) -> None:
        self.form.commit()
        target = self._targets[self.target.currentIndex()]
        factor = variants.FACTOR.from_typed(self.factor.text(), system_decimal())
        years = variants.YEARS.from_typed(self.years.text().strip(), ".")
        scaling = (target, factor, years) if target else None
        self._keep(
            variants.own_entry(
                self._project, self._basis, self.name.text(), self._entries, scaling, self._place
            )
        )

    def _show_entries(self, entries: Settings) -> None:
        self._entries = entries
        self.form.show_entries(entries, self._basis.run.inputs.tables)

    def _show_fields(self) -> None:
        for field in (self.factor, self.years):
            self._fields.setRowVisible(field, self.target.currentIndex() > 0)
