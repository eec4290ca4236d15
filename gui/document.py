"""The open project, with its undo history. Every change to it goes through here."""

from dataclasses import replace
from typing import Any, cast

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.core.result import Result
from engine.core.settings import Settings
from engine.project.project import Project
from engine.project.runs import Run
from engine.tables.table import Table
from engine.text.language import translated

_UNDO_STEPS = 200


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
        """Opens the other's project, with its history."""
        with QSignalBlocker(self):
            for place in range(other.undo_stack.count()):
                self.undo_stack.push(cast(_Edit, other.undo_stack.command(place)).copy_for(self))
            self.undo_stack.setIndex(other.undo_stack.index())
        self._project = other.project
        self.replaced.emit()
        self.changed.emit()

    def edit(self, description: str, **fields: Any) -> None:
        """Replaces fields of the project, as one step that can be undone."""
        self.undo_stack.push(_Edit(self, description, fields))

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


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, fields: dict[str, Any]) -> None:
        super().__init__(translated(description))
        self._document, self._description = document, description
        self._after = fields
        self._before = {name: getattr(document.project, name) for name in fields}

    def copy_for(self, document: Document) -> "_Edit":
        copy = _Edit(document, self._description, self._after)
        copy._before = self._before
        return copy

    def redo(self) -> None:
        self._document.apply(self._after)

    def undo(self) -> None:
        self._document.apply(self._before)
