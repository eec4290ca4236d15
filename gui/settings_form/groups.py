"""The editor of a setting that groups fleets and ages. It unfolds to a grid and its commands."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton

from engine.core.groups import Cell, Grouping, Groups, Sheet, apart, in_no_group, together
from engine.core.settings import AUTO
from engine.text.language import translated
from engine.text.message import _, in_context, verbatim
from engine.text.wording import titled
from gui.settings_form.editors import Context, Editor
from gui.settings_form.group_grid import GroupGrid
from gui.widgets import STRETCH, action, button, column, holder, label, no_mnemonic, row

Change = Callable[[Grouping, Collection[Cell]], Grouping]


class GroupsEditor(Editor):
    folded_changed = Signal()
    spans_the_form = True

    def __init__(self, setting: Groups) -> None:
        super().__init__()
        self._setting, self._sheet = setting, Sheet({})
        self._groups: dict[Cell, int | None] = {}
        self.grid = GroupGrid()
        self.grid.setAccessibleName(translated(setting.label))
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.fold_button = button("", lambda: self.unfold(not self.is_unfolded), "link")
        self.automatic = button(_("Back to automatic"), lambda: self.entered.emit(AUTO), "link")
        self._state = label(_("Automatic"), "muted")
        self.commands: dict[str, QPushButton] = {}
        if setting.can_group:
            self._add_command("group", _("Group"), "G", together)
            self._add_command("separate", _("Separate"), "S", apart)
        else:
            self._add_command("group", _("In use"), "G", together)
        if setting.none:
            self._add_command("none", setting.none, verbatim("Del"), in_no_group)
        self._hint = label(_("Select some cells first."), "small")
        commands = row(*self.commands.values(), self._hint, STRETCH, spacing=4)
        help = label(setting.help, "small", wrap=True)
        self._body = holder(column(self.grid, commands, help, spacing=4))
        self._body.hide()
        heading = row(self.fold_button, STRETCH, self._state, self.automatic)
        self.setLayout(column(heading, self._body, spacing=3))
        self.setFocusProxy(self.fold_button)
        self.grid.itemSelectionChanged.connect(self._follow_selection)
        self.unfold(False)

    @property
    def is_unfolded(self) -> bool:
        return not self._body.isHidden()

    def unfold(self, unfolded: bool) -> None:
        was_unfolded = self.is_unfolded
        self._body.setVisible(unfolded)
        self.fold_button.setText(("▾ " if unfolded else "▸ ") + no_mnemonic(self._setting.label))
        if unfolded != was_unfolded:
            self._draw()
            self.folded_changed.emit()

    def show_entry(self, entry: Any, context: Context) -> None:
        name = self._setting.name
        self._sheet = context.sheets.get(name, Sheet({}))
        self._groups = self._setting.resolve(context.values[name], self._sheet)
        self.automatic.setVisible(entry != AUTO)
        self._state.setVisible(entry == AUTO)
        self._draw()

    def _add_command(self, name: str, text: str, key: str, change: Change) -> None:
        apply = partial(self._apply, change)
        tip = titled(text, in_context("the key", "Delete") if change is in_no_group else key)
        self.commands[name] = button(text, apply, tip=tip)
        # The selection must stay in sight, and the keys with the grid.
        self.commands[name].setFocusPolicy(Qt.FocusPolicy.TabFocus)
        command = action(self.grid, text, apply, key)
        command.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.grid.addAction(command)

    def _apply(self, change: Change) -> None:
        if cells := self.grid.selected_cells:
            self.entered.emit(self._setting.entry_for(change(self._groups, cells), self._sheet))

    def _draw(self) -> None:
        if self.is_unfolded:
            setting = self._setting
            self.grid.setVisible(bool(self._groups))
            self.grid.show_groups(self._sheet, self._groups, setting.none, setting.can_group)
            self._follow_selection()

    def _follow_selection(self) -> None:
        has_cells = bool(self.grid.selected_cells)
        self._hint.setVisible(bool(self._groups) and not has_cells)
        for command in self.commands.values():
            command.setEnabled(has_cells)
