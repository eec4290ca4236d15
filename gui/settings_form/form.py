"""Lays out the editors, with the advanced ones folded away."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from engine.core.errors import InputError
from engine.core.groups import Groups, Sheet
from engine.core.settings import (
    AUTO,
    Label,
    PerColumn,
    PerName,
    Setting,
    Settings,
    values_for_display,
    with_entry,
)
from engine.tables.table import Table
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import joined, listed
from gui.settings_form.editors import Context, TypedEditor, make_editor
from gui.settings_form.groups import GroupsEditor
from gui.widgets import (
    STRETCH,
    button,
    column,
    holder,
    label,
    no_mnemonic,
    plain_tip,
    row,
    scrolling,
)

_MILLISECONDS_TO_GROW = 30


class SettingsForm(QWidget):
    """`edited` carries a description of the change and all the entries after it."""

    edited = Signal(str, object)
    height_changed = Signal()

    def __init__(
        self,
        settings: Sequence[Setting],
        title: str = _("Settings"),
        sheets_of: Callable[[Mapping[str, Table], Settings], Mapping[str, Sheet]] = lambda *__: {},
    ) -> None:
        super().__init__()
        self._sheets_of = sheets_of
        self._sheets: Mapping[str, Sheet] = {}
        self._settings = {one.name: one for one in sorted(settings, key=lambda s: s.advanced)}
        self._entries: Settings = {}
        self._tables: Mapping[str, Table] = {}
        self._values: Settings = {}
        self._facts: Settings = {}
        self._automatic: Mapping[str, str] = {}
        self._borrowed: Mapping[str, str] = {}
        self._title = title
        self._shows_advanced = False
        self._grids = {one.name: GroupsEditor(one) for one in settings if isinstance(one, Groups)}
        self.editors = {
            name: self._grids.get(name) or make_editor(one) for name, one in self._settings.items()
        }
        for grid in self._grids.values():
            grid.folded_changed.connect(partial(self._follow_grid, grid))
        self._form = QFormLayout()
        self._form.setContentsMargins(0, 0, 2, 0)
        self._form.setVerticalSpacing(5)
        self._form.setHorizontalSpacing(10)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        for setting in self._settings.values():
            self._add_row(setting)
        self._reason = label(role="error", wrap=True)
        self._reset = button(_("Reset"), lambda: self.edited.emit(_("Reset settings"), {}), "link")
        self._reset.setToolTip(tr("Put every setting back to its default"))
        self.advanced = button("", self._toggle_advanced, "link")
        self.advanced.setVisible(False)
        self._area = scrolling(holder(column(self._form, STRETCH, spacing=0)))
        self.fold_button = button(
            "",
            lambda: self.fold(not self._area.isHidden()),
            "fold",
            _("Fold the settings away, or bring them back"),
        )
        self.fold_button.setText("▾ " + no_mnemonic(title))
        heading = row(self.fold_button, STRETCH, self._reset, self.advanced)
        self.setLayout(column(heading, self._area, self._reason, spacing=5))
        self._show_heading()

    @property
    def shows_grid(self) -> bool:
        return any(one.is_unfolded and one.isVisibleTo(self) for one in self._grids.values())

    def wanted_height(self) -> int:
        reason = self._reason.heightForWidth(self.width()) if self._reason.text() else 0
        height = max(self._form.sizeHint().height(), self._form.heightForWidth(self.width()))
        rows = 0 if self._area.isHidden() else height + 12
        return rows + self.advanced.sizeHint().height() + reason + 2

    def fold(self, folded: bool) -> None:
        self._area.setHidden(folded)
        self.fold_button.setText(("▸ " if folded else "▾ ") + no_mnemonic(self._title))
        self.height_changed.emit()

    def set_automatic(self, automatic: Mapping[str, str]) -> None:
        """What the automatic choices came to, in the result that is current."""
        automatic = {name: text for name, text in automatic.items() if name in self._settings}
        if automatic != self._automatic:
            self._automatic = automatic
            context = self._context()
            for name, setting in self._settings.items():
                editor = self.editors[name]
                # What is being typed must not be disturbed.
                if self._values.get(name) == AUTO and not (
                    isinstance(editor, TypedEditor) and editor.field.isModified()
                ):
                    editor.show_entry(self._entries.get(name, setting.default), context)

    def set_facts(self, facts: Settings) -> None:
        """What settings are shown by, besides one another's values."""
        if facts != self._facts:
            self._facts = facts
            self._show_advanced(self._shows_advanced)

    def show_entries(
        self,
        entries: Settings,
        tables: Mapping[str, Table],
        borrowed: Mapping[str, str] | None = None,
    ) -> None:
        """`borrowed` has the words for the settings that come from another tab."""
        self._entries, self._tables, self._borrowed = entries, tables, borrowed or {}
        self._values = values_for_display(list(self._settings.values()), tables, entries)
        self._sheets = self._sheets_of(tables, self._values)
        context = self._context()
        reasons = []
        for name, setting in self._settings.items():
            entry = entries.get(name, setting.default)
            self.editors[name].show_entry(entry, context)
            try:
                setting.parse(entry)
            except InputError as error:
                reasons.append(str(error))
        self._reason.setText(translated(joined("\n", reasons)))
        self._reason.setVisible(bool(reasons))
        self._reset.setVisible(bool(entries))
        self._show_advanced(self._shows_advanced)

    def commit(self) -> None:
        for editor in self.editors.values():
            editor.commit()

    def enter(self, picked: Settings) -> None:
        """As if the user had typed these entries, in one step."""
        entries = self._entries
        for name, entry in picked.items():
            entries = with_entry(entries, self._settings[name], entry)
        if entries != self._entries:
            labels = listed(self._settings[name].label for name in picked)
            self.edited.emit(_("Change “{setting}”", setting=labels), entries)
        else:
            self.show_entries(self._entries, self._tables, self._borrowed)

    def point_to(self, name: str) -> None:
        if name in self._settings:
            self.fold(False)
            self._show_advanced(self._shows_advanced or self._settings[name].advanced)
            self._form.setRowVisible(self.editors[name], True)
            if name in self._grids:
                self._grids[name].unfold(True)
            self.editors[name].setFocus()
            self._area.ensureWidgetVisible(self.editors[name])

    def _add_row(self, setting: Setting) -> None:
        editor = self.editors[setting.name]
        editor.setToolTip(plain_tip(setting.help))
        editor.setAccessibleName(translated(setting.label))
        editor.entered.connect(lambda entry: self.enter({setting.name: entry}))
        if editor.spans_the_form:
            self._form.addRow(editor)
        else:
            title = label(setting.label)
            title.setToolTip(editor.toolTip())
            title.setBuddy(editor)
            title.setMinimumHeight(editor.sizeHint().height())
            self._form.addRow(title, editor)

    def _context(self) -> Context:
        return Context(
            self._tables,
            self._settings,
            self._values,
            self._automatic,
            self._sheets,
            self._borrowed,
        )

    def _follow_grid(self, grid: GroupsEditor) -> None:
        """One grid is open at a time, and it is brought into sight once the form has grown."""
        if grid.is_unfolded:
            for other in self._grids.values():
                other.unfold(other is grid)
        self.height_changed.emit()
        QTimer.singleShot(
            _MILLISECONDS_TO_GROW, grid, lambda: self._area.ensureWidgetVisible(grid, 0, 0)
        )

    def _has_cells(self, setting: Setting) -> bool:
        """One that has nothing to offer is hidden, unless it holds an entry to take back."""
        if isinstance(setting, Label):
            return len(setting.labels(self._tables)) > 1 or setting.name in self._entries
        if isinstance(setting, PerColumn) or not isinstance(setting, Groups | PerName):
            return True
        return bool(self._sheets.get(setting.name, Sheet({})).rows) or setting.name in self._entries

    def _toggle_advanced(self) -> None:
        self._show_advanced(self._area.isHidden() or not self._shows_advanced)
        self.fold(False)

    def _show_advanced(self, shown: bool) -> None:
        self._shows_advanced = shown
        changed = sum(
            one.advanced and name in self._entries for name, one in self._settings.items()
        )
        closed = _("Advanced ({changed} changed)", changed=changed) if changed else _("Advanced")
        self.advanced.setText(translated(_("Hide advanced") if shown else closed))
        for name, setting in self._settings.items():
            is_offered = setting.applies({**self._values, **self._facts}) and (
                shown or not setting.advanced
            )
            self._form.setRowVisible(self.editors[name], is_offered and self._has_cells(setting))
        self._show_heading()
        self.height_changed.emit()

    def _show_heading(self) -> None:
        """A form in which nothing applies shows nothing."""
        known = {**self._values, **self._facts}
        offered = [one for one in self._settings.values() if one.applies(known)]
        self.fold_button.setVisible(bool(offered))
        self.advanced.setVisible(any(one.advanced for one in offered))
