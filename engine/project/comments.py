"""The report's comments belong to the year of data for which they were written."""

from typing import Any

from engine.project.project import Project


def are_old(project: Project) -> bool:
    return bool(project.comments.strip()) and 0 < project.comments_year < project.last_year


def present_comments(project: Project) -> str:
    return "" if are_old(project) else project.comments


def comments_of(project: Project, last_year: int) -> str:
    if project.comments_year == last_year:
        return project.comments
    return project.earlier_comments.get(str(last_year), "")


def commented(project: Project, text: str) -> dict[str, Any]:
    """The project's fields with these comments. Those of an earlier year are kept."""
    if text == present_comments(project):
        return {}
    fields = {"comments": text, "comments_year": project.last_year}
    if not are_old(project):
        return fields
    earlier = {**project.earlier_comments, str(project.comments_year): project.comments}
    return fields | {"earlier_comments": earlier}
