"""An editor for each kind of setting. Each shows an entry and emits what the user enters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGridLayout, QLineEdit, QWidget

from engine.core.errors import InputError
from engine.core.groups import Sheet
from engine.core.settings import (
    AUTO,
    Choice,
    Columns,
    Flag,
    Label,
    Numbers,
    PerColumn,
    PerName,
    Setting,
    Settings,
)
from engine.tables.table import Table
from engine.text.column_words import column_word
from engine.text.language import all_translated, translated
from engine.text.message import _
from engine.text.wording import joined, titled
from gui.clipboard import system_decimal
from gui.widgets import (
    STRETCH,
    button,
    column,
    empty,
    label,
    no_mnemonic,
    plain_tip,
    restyle,
    row,
    text_room,
)

_TYPE_A_VALUE = _("Type a value…")
_MOST_TICKS_IN_A_ROW, _ROOM_FOR_TICKS = 3, 390
_WIDEST_NAME = 180
_WIDEST_FIELD, _GAP = 320, 10
_MOST_LABELS = 500


@dataclass(frozen=True)
class Context:
    """What editors of columns need: the tables, and every setting's declaration and value."""

    tables: Mapping[str, Table]
    settings: Mapping[str, Setting]
    values: Settings
    automatic: Mapping[str, str] = field(default_factory=dict)
    sheets: Mapping[str, Sheet] = field(default_factory=dict)
    borrowed: Mapping[str, str] = field(default_factory=dict)

    def table_of(self, setting: Setting) -> Table:
        assert isinstance(setting, Columns)
        return self.tables.get(setting.table, Table())


class Editor(QWidget):
    entered = Signal(object)
    spans_the_form = False
    _room = 0

    def _hold(self, field: QWidget) -> None:
        self.setLayout(column(field))
        self.setFocusProxy(field)

    def _make_room(self, field: QWidget, text: str) -> None:
        """The form puts a field under its label if it has too little room beside it."""
        # Qt leaves the gap after the label out of that sum.
        self._room = min(text_room(field, text) + _GAP, _WIDEST_FIELD)
        self.updateGeometry()

    def minimumSizeHint(self) -> QSize:
        return super().minimumSizeHint().expandedTo(QSize(self._room, 0))

    def sizeHint(self) -> QSize:
        return super().sizeHint().expandedTo(QSize(self._room, 0))

    def show_entry(self, entry: Any, context: Context) -> None:
        raise NotImplementedError

    def commit(self) -> None:
        """Takes in what is being typed."""


class _Menu(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(16)

    def offer(self, choices: Mapping[str, str], chosen: object) -> None:
        """A value that is not among the choices is shown as it is, so that it can be seen."""
        if chosen is not None and chosen not in choices:
            choices = {**choices, str(chosen): str(chosen)}
        if [(self.itemData(i), self.itemText(i)) for i in range(self.count())] != list(
            all_translated(dict(choices)).items()
        ):
            self.clear()
            for value, text in choices.items():
                self.addItem(translated(text), value)
        self.setCurrentIndex(self.findData(chosen))

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the form past a menu must not change a setting.
        event.ignore()


class ChoiceEditor(Editor):
    def __init__(self, setting: Setting) -> None:
        super().__init__()
        self._setting = setting
        self.field = _Menu()
        self.field.activated.connect(lambda: self.entered.emit(self.field.currentData()))
        self._hold(self.field)

    def show_entry(self, entry: Any, context: Context) -> None:
        setting, chosen = self._setting, str(entry).strip().lower()
        explained = {AUTO: setting.explain(AUTO, context.automatic)} if chosen == AUTO else {}
        self.field.offer({**setting.words, **explained}, chosen)
        self._make_room(self.field, self.field.currentText())


class OneColumnEditor(ChoiceEditor):
    def show_entry(self, entry: Any, context: Context) -> None:
        setting = self._setting
        assert isinstance(setting, Columns)
        names = {name: column_word(name) for name in setting.offered(context.table_of(setting))}
        chosen = entry if isinstance(entry, str) else next(iter(entry), "none")
        self.field.offer({**setting.words, **names, "none": _("None")}, chosen)


class LabelEditor(ChoiceEditor):
    def show_entry(self, entry: Any, context: Context) -> None:
        setting = self._setting
        assert isinstance(setting, Label)
        labels = {one: one for one in setting.labels(context.tables)[:_MOST_LABELS]}
        self.field.offer({**setting.words, **labels}, str(entry))


class FlagEditor(Editor):
    spans_the_form = True

    def __init__(self, setting: Setting) -> None:
        super().__init__()
        self._setting = setting
        self.field = QCheckBox(no_mnemonic(setting.label))
        self.field.clicked.connect(lambda: self.entered.emit(self.field.isChecked()))
        self._hold(self.field)

    def show_entry(self, entry: Any, context: Context) -> None:
        self.field.setChecked(context.values[self._setting.name] is True)


class TypedEditor(Editor):
    """For numbers, lists and spans. Named values, if there are any, drop down from the field."""

    def __init__(self, setting: Setting) -> None:
        super().__init__()
        self._setting = setting
        self._shown = ""
        self.field = QLineEdit()
        self._frame: QWidget = self.field
        if setting.words:
            self._frame = menu = _Menu()
            menu.setLineEdit(self.field)
            menu.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            menu.addItems(all_translated([*setting.words.values(), _TYPE_A_VALUE]))
            menu.activated.connect(self._choose)
        parts = setting.parts if isinstance(setting, Numbers) else ()
        self.field.setPlaceholderText(translated(joined("; ", parts) or setting.typed_form()))
        self.field.editingFinished.connect(self.commit)
        self._hold(self._frame)

    def show_entry(self, entry: Any, context: Context) -> None:
        try:
            text, invalid = translated(self._setting.as_typed(entry, system_decimal())), False
            if entry == AUTO:
                text = translated(self._setting.explain(AUTO, context.automatic))
            text = translated(context.borrowed.get(self._setting.name, text))
        except InputError:
            text, invalid = str(entry), True
        restyle(self._frame, "invalid", invalid)
        if text != self._shown or not self.field.isModified():
            self._shown = text
            self.field.setText(text)
            self.field.setCursorPosition(0)
            self._make_room(self._frame, text)

    def commit(self) -> None:
        text = self.field.text().strip()
        self.field.setModified(False)
        if not text:
            self.field.setText(self._shown)
        elif text != self._shown:
            self.entered.emit(self._setting.from_typed(text, system_decimal()))

    def _choose(self, place: int) -> None:
        if place == len(self._setting.words):
            self.field.clear()
            self.field.setModified(True)
            self.field.setFocus()
        else:
            self.commit()


class ColumnsEditor(Editor):
    spans_the_form = True

    def __init__(self, setting: Columns) -> None:
        super().__init__()
        self._setting = setting
        self.ticks: dict[str, QCheckBox] = {}
        self._title = label(setting.label)
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(3)
        self.confirm = button(
            _("Confirm"), self._emit, "link", _("Keep the columns that are ticked")
        )
        self.confirm.setVisible(False)
        self.setLayout(column(row(self._title, self.confirm, STRETCH), self._grid, spacing=3))

    def show_entry(self, entry: Any, context: Context) -> None:
        offered = list(self._setting.offered(context.table_of(self._setting)))
        if offered != list(self.ticks):
            empty(self._grid)
            self.ticks = {name: QCheckBox(no_mnemonic(column_word(name))) for name in offered}
            widest = max((tick.sizeHint().width() for tick in self.ticks.values()), default=1)
            in_a_row = min(max(_ROOM_FOR_TICKS // widest, 1), _MOST_TICKS_IN_A_ROW)
            for position, (name, tick) in enumerate(self.ticks.items()):
                tick.setMinimumWidth(40)
                tick.setToolTip(plain_tip(name) if widest > _ROOM_FOR_TICKS else "")
                tick.clicked.connect(self._emit)
                self._grid.addWidget(tick, *divmod(position, in_a_row))
            for position in range(_MOST_TICKS_IN_A_ROW):
                self._grid.setColumnStretch(position, position < in_a_row)
        chosen = context.values[self._setting.name]
        for name, tick in self.ticks.items():
            tick.setChecked(name in chosen)
        table = context.table_of(self._setting)
        notes = self._setting.review(table, context.values, True) if entry == AUTO else ()
        is_guess = any(
            note.level == "serious" and note.place.setting == self._setting.name for note in notes
        )
        self.confirm.setVisible(is_guess)
        is_unstated = any(name not in table or not table[name].role for name in chosen)
        remark = (
            _("a guess")
            if is_guess
            else _("chosen for you")
            if entry == AUTO and is_unstated
            else ""
        )
        self._title.setText(
            translated(
                titled(self._setting.label, remark)
                if offered
                else _("{setting}: no columns yet", setting=self._setting.label)
            )
        )

    def _emit(self) -> None:
        self.entered.emit([name for name, tick in self.ticks.items() if tick.isChecked()])


class PerNameEditor(Editor):
    spans_the_form = True

    def __init__(self, setting: PerName) -> None:
        super().__init__()
        self._setting = setting
        self._given: dict[str, Any] = {}
        self.editors: dict[str, Editor] = {}
        self._shape: list[tuple[str, str, Sequence[str]]] = []
        self._form = QFormLayout()
        self._form.setContentsMargins(12, 0, 0, 0)
        self._form.setVerticalSpacing(3)
        self._form.setHorizontalSpacing(10)
        self.setLayout(column(label(setting.label), self._form, spacing=3))

    def show_entry(self, entry: Any, context: Context) -> None:
        setting = self._setting
        if (shape := self._shape_in(context)) != self._shape:
            self._rebuild(shape)
        self._given = setting.entries(entry)
        for name, editor in self.editors.items():
            default = setting.each.default if setting.each else ""
            editor.show_entry(self._given.get(name, default), replace(context, automatic={}))

    def commit(self) -> None:
        for editor in list(self.editors.values()):
            editor.commit()

    def _shape_in(self, context: Context) -> list[tuple[str, str, Sequence[str]]]:
        """Each name, with its label and its levels."""
        setting = self._setting
        if not isinstance(setting, PerColumn):
            rows = context.sheets.get(setting.name, Sheet({})).rows
            return [(name, text, ()) for name, text in rows.items()]
        table = context.table_of(context.settings[setting.of])
        return [
            (name, column_word(name), setting.levels(table, name) if setting.levels else ())
            for name in context.values[setting.of]
        ]

    def _rebuild(self, shape: list[tuple[str, str, Sequence[str]]]) -> None:
        self._shape = shape
        empty(self._form)
        each = self._setting.each
        self.editors = {
            name: make_editor(each) if each else _LevelEditor(self._setting, levels)
            for name, __, levels in shape
        }
        for (name, text, __), editor in zip(shape, self.editors.values(), strict=True):
            editor.entered.connect(lambda entry, name=name: self._emit(name, entry))
            short = self.fontMetrics().elidedText(
                translated(text), Qt.TextElideMode.ElideMiddle, _WIDEST_NAME
            )
            title = label(short, "muted")
            title.setToolTip(plain_tip(text))
            self._form.addRow(title, editor)

    def _emit(self, name: str, entry: Any) -> None:
        given = {**self._given, name: entry}
        self.entered.emit(
            {n: item for n, item in given.items() if item != "" and n in self.editors}
        )


class _LevelEditor(ChoiceEditor):
    def __init__(self, setting: Setting, levels: Sequence[str]) -> None:
        super().__init__(setting)
        self._levels = {"": _("Automatic")} | {level: level for level in levels}

    def show_entry(self, entry: Any, context: Context) -> None:
        self.field.offer(self._levels, str(entry))


def make_editor(setting: Setting) -> Editor:
    match setting:
        case Choice():
            return ChoiceEditor(setting)
        case Flag():
            return FlagEditor(setting)
        case Label():
            return LabelEditor(setting)
        case Columns():
            return OneColumnEditor(setting) if setting.single else ColumnsEditor(setting)
        case PerName():
            return PerNameEditor(setting)
    return TypedEditor(setting)
