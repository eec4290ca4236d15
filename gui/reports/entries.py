"""Puts the stock's name and the comments into the project while they are being typed."""

from PySide6.QtCore import QObject, QTimer

from engine.project.comments import commented
from engine.text.message import _
from gui.document import Document, Edit

# The Advice tab starts its work again at each change, so the keys are handed over in batches.
_MILLISECONDS = 1000


class ReportEntries(QObject):
    """All that is typed in one dialog is one undo step."""

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self._typed: dict[str, str] = {}
        self._timer = QTimer(self, singleShot=True, interval=_MILLISECONDS)
        self._timer.timeout.connect(self.commit)

    def enter(self, field: str, text: str) -> None:
        """The project gets it soon. Further typing does not put that off."""
        self._typed[field] = text
        if not self._timer.isActive():
            self._timer.start()

    def commit(self) -> None:
        project, typed, self._typed = self._document.project, self._typed, {}
        changed = commented(project, typed["comments"]) if "comments" in typed else {}
        if typed.get("name", project.name) != project.name:
            changed["name"] = typed["name"]
        if changed:
            description = _("Edit the report's name and comments")
            self._document.push(Edit(description, project, changed, source=self))
