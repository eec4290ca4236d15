"""Shows notes: one by itself, or all of them in a list."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QWidget

from engine.core.errors import Place
from engine.core.result import LEVEL_LABELS, Note
from engine.text.language import translated
from engine.text.message import _
from gui.widgets import STRETCH, button, column, empty, holder, label, restyle, row, scrolling

_MARKS = {"serious": "×", "warning": "!", "passed": "✓", "info": "i"}


class NoteRow(QFrame):
    place_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("note")
        self._place = Place()
        self._mark = label(role="mark")
        self._mark.setFixedSize(16, 16)
        self._mark.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.show_me = button(_("Show me"), lambda: self.place_wanted.emit(self._place), "link")
        self.links = column(self.show_me, spacing=0)
        layout = row(self._mark, self.text, self.links, margin=6)
        layout.setStretchFactor(self.text, 1)
        self.setLayout(layout)

    def set_note(self, note: Note) -> None:
        self._place = note.place
        self.text.setText(translated(note.text))
        self._mark.setText(_MARKS[note.level])
        self._mark.setAccessibleName(translated(LEVEL_LABELS[note.level]))
        self.show_me.setVisible(note.place != Place())
        for widget in (self, self._mark):
            restyle(widget, "level", note.level)


class NoteList(QWidget):
    place_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._notes: Sequence[Note] | None = None
        self._rows = column(spacing=6)
        area = scrolling(holder(column(self._rows, STRETCH)))
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(column(area))

    def set_notes(self, notes: Sequence[Note]) -> None:
        if notes == self._notes:
            return
        self._notes = notes
        empty(self._rows)
        for note in notes:
            made = NoteRow()
            made.set_note(note)
            made.place_wanted.connect(self.place_wanted)
            self._rows.addWidget(made)
        if not notes:
            self._rows.addWidget(label(_("There is nothing to note."), "muted"))
