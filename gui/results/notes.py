"""Shows notes: one by itself, or all of them in a list."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QFrame, QLineEdit, QWidget

from engine.analysis.notes import Digest
from engine.core.errors import Place
from engine.core.result import LEVEL_LABELS, Note
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import joined
from gui.widgets import STRETCH, button, column, empty, holder, label, restyle, row, scrolling

_MARKS = {"serious": "×", "warning": "!", "passed": "✓", "info": "i"}


class NoteRow(QFrame):
    place_wanted, seen_wanted = Signal(object), Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("note")
        self._note = Note("info", "", "")
        self._mark = label(role="mark")
        self._mark.setFixedSize(16, 16)
        self._mark.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.show_me = button(
            _("Show me"), lambda: self.place_wanted.emit(self._note.place), "link"
        )
        self.seen_button = button("", lambda: self.seen_wanted.emit(self._note), "link")
        self.links = column(row(self.show_me, self.seen_button, STRETCH, spacing=4), spacing=0)
        layout = row(self._mark, self.text, self.links, margin=6)
        layout.setStretchFactor(self.text, 1)
        self.setLayout(layout)

    def set_note(self, note: Note, can_be_seen: bool = False, reason: str = "") -> None:
        """A serious note cannot be marked as seen. `reason` is the user's, if this one was."""
        self._note = note
        self.text.setText(
            translated(
                joined("\n", (note.text, reason and _("Your reason: {reason}", reason=reason)))
            )
        )
        self.seen_button.setText(tr("Bring back") if reason else tr("Seen…"))
        self.seen_button.setVisible(can_be_seen and note.level == "warning")
        self._mark.setText(_MARKS[note.level])
        self._mark.setAccessibleName(translated(LEVEL_LABELS[note.level]))
        self.show_me.setVisible(note.place != Place())
        for widget in (self, self._mark):
            restyle(widget, "level", "info" if reason else note.level)


class NoteList(QWidget):
    place_wanted, seen_wanted = Signal(object), Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._shown: object = None
        self._rows = column(spacing=6)
        area = scrolling(holder(column(self._rows, STRETCH)))
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(column(area))

    def set_notes(self, notes: Sequence[Note]) -> None:
        self._show({"": [(one, "") for one in notes]}, can_be_seen=False)

    def set_digest(self, notes: Digest) -> None:
        sections = {
            "": [(one, "") for one in (*notes.pressing, *notes.passed)],
            _("Seen"): list(notes.seen),
            _("Housekeeping"): [(one, "") for one in notes.housekeeping],
        }
        self._show(sections, can_be_seen=True)

    def _show(self, sections: Mapping[str, list[tuple[Note, str]]], can_be_seen: bool) -> None:
        if sections == self._shown:
            return
        self._shown = sections
        empty(self._rows)
        for title, notes in sections.items():
            if title and notes:
                self._rows.addWidget(label(title, "heading"))
            for note, reason in notes:
                made = NoteRow()
                made.set_note(note, can_be_seen, reason)
                made.place_wanted.connect(self.place_wanted)
                made.seen_wanted.connect(self.seen_wanted)
                self._rows.addWidget(made)
        if not any(sections.values()):
            self._rows.addWidget(label(_("There is nothing to note."), "muted"))


def ask_why_seen(parent: QWidget, note: Note, mark: Callable[[str], None]) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(tr("Mark as Seen"))
    dialog.setMinimumWidth(480)
    reason = QLineEdit(placeholderText=tr("Why is this acceptable?"))
    reason.setAccessibleName(tr("Reason"))
    accept = button(_("Mark as seen"), dialog.accept)
    accept.setDefault(True)
    accept.setEnabled(False)
    reason.textChanged.connect(lambda text: accept.setEnabled(bool(text.strip())))
    about = _(
        "The warning leaves the banner, and comes back if its figures change. The report prints "
        "it with your reason. The grade stays as it is."
    )
    buttons = row(STRETCH, accept, button(_("Cancel"), dialog.reject))
    dialog.setLayout(
        column(label(note.text, wrap=True), reason, label(about, "muted", True), buttons, margin=14)
    )
    dialog.accepted.connect(lambda: mark(reason.text()))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
