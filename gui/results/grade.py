"""A run's grade: a badge beside its summary, and the reasons behind it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from engine.analysis.grade import LEVELS_OF_MARKS, MARKS, MEANINGS, Grade
from engine.text.language import tr, translated
from engine.text.message import _
from engine.text.wording import sentences
from gui.results.notes import NoteList
from gui.widgets import column, label, plain_tip, restyle


class GradeBadge(QPushButton):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "grade")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.hide()

    def set_grade(self, grade: Grade | None, is_checking: bool) -> None:
        self.setVisible(grade is not None)
        if grade is not None:
            is_open = grade.is_provisional and is_checking
            self.setText(tr("Checking…") if is_open else tr("{mark}: why?", mark=MARKS[grade.mark]))
            self.setToolTip(plain_tip(sentences(MEANINGS[grade.mark], grade.why)))
            restyle(self, "level", "info" if is_open else LEVELS_OF_MARKS[grade.mark])


class GradeView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.meaning, self.reasons = label(role="summary", wrap=True), NoteList()
        self.setLayout(column(self.meaning, self.reasons))

    def set_grade(self, grade: Grade, is_checking: bool) -> None:
        consequences = {
            "sound": _("The harvest rule may be applied to it."),
            "doubtful": _(
                "Its advice allows no rise in the catch. The notes and the diagnostics say what "
                "to try."
            ),
            "unusable": _(
                "Where there is an index, the index rule gives the advice. The notes say what to "
                "try."
            ),
        }
        text = sentences(MEANINGS[grade.mark], consequences[grade.mark])
        if grade.is_provisional and is_checking:
            text = _("The fit is being checked. Until that is done, it counts as doubtful.")
        self.meaning.setText(translated(text))
        self.reasons.set_notes(grade.reasons)
