"""The project file: a zip of CSV and JSON. docs/project-file.md describes it."""

from engine.project.file.layout import SUFFIX
from engine.project.file.opening import open_project, read_glance
from engine.project.file.saving import (
    ChangedElsewhere,
    file_stamp,
    save_marked_project,
    save_project,
)

__all__ = [
    "SUFFIX",
    "ChangedElsewhere",
    "file_stamp",
    "open_project",
    "read_glance",
    "save_marked_project",
    "save_project",
]
