"""The open project, with its undo history. Every change to it goes through here."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.core.result import Result
from engine.core.settings import Settings
from engine.project.project import Project
from engine.project.runs import Run
from engine.tables.table import Table
from engine.text.language import translated

_UNDO_STEPS = 200


class Edit:
    """One step of the history. It belongs to no window, so that another can take it over.

    Steps in a row that have the same `source` become one.
    """

    def __init__(
        self, description: str, project: Project, fields: dict[str, Any], source: object = None
    ) -> None:
        self.description, self.source, self.after = description, source, fields
        self.before = {name: getattr(project, name) for name in fields}

    def apply(self, document: "Document", fields: dict[str, Any]) -> None:
        """`fields` are `after` to do it, and `before` to undo it."""
        document.apply(fields)


class Document(QObject):
    """`changed` follows every change; `replaced` comes first when another project is opened."""

    changed = Signal()
    replaced = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._project = Project()
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(_UNDO_STEPS)

    @property
    def project(self) -> Project:
        return self._project

    def open(self, project: Project) -> None:
        self._project = project
        self.undo_stack.clear()
        self.replaced.emit()
        self.changed.emit()

    def take_over(self, other: "Document") -> None:
        """Opens the other's project, with its history. Sorts and filters stay with their grids."""
        stack, commands, done = other.undo_stack, [], 0
        for place in range(stack.count()):
            if isinstance(theirs := stack.command(place), _Command):
                commands.append(_Command(theirs.edit))
                self.undo_stack.push(commands[-1])
                done += place < stack.index()
        self.undo_stack.setIndex(done)
        for command in commands:
            command.document = self
        self._project = other.project
        self.replaced.emit()
        self.changed.emit()

    def edit(self, description: str, **fields: Any) -> None:
        """Replaces fields of the project, as one step that can be undone."""
        self.push(Edit(description, self._project, fields))

    def push(self, edit: Edit) -> None:
        self.undo_stack.push(_Command(edit, self))

    def set_advice(self, description: str, advice: Settings) -> None:
        if advice != self._project.advice:
            self.edit(description, advice=advice)

    def set_table(self, description: str, key: str, table: Table, **others: Any) -> None:
        self.edit(description, tables={**self._project.tables, key: table}, **others)

    def set_latest(self, run: Run) -> None:
        """Results follow from the inputs, so they are no step in the undo history."""
        self.apply({"latest": {**self._project.latest, run.inputs.method: run}})

    def add_analysis(self, run: Run, name: str, result: Result) -> None:
        extended = self._project.with_analysis(run, name, result)
        self.apply({"latest": extended.latest, "runs": extended.runs})

    def apply(self, fields: dict[str, Any]) -> None:
        """Replaces fields of the project outside the undo history."""
        self._project = replace(self._project, **fields)
        self.changed.emit()


class _Command(QUndoCommand):
    """With no `document`, it only holds its place in the history."""

    def __init__(self, edit: Edit, document: Document | None = None) -> None:
        super().__init__(translated(edit.description))
        self.edit, self.document = edit, document

    def id(self) -> int:
        return 1 if self.edit.source and self.document else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Command) or other.edit.source is not self.edit.source:
            return False
        own, later = self.edit, other.edit
        own.before, own.after = later.before | own.before, own.after | later.after
        self.setObsolete(own.before == own.after)
        return True

    def redo(self) -> None:
        if self.document:
            self.edit.apply(self.document, self.edit.after)

    def undo(self) -> None:
        if self.document:
            self.edit.apply(self.document, self.edit.before)
