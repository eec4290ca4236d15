"""What the import dialog says: what stands in the way, and what importing will change."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.files.reading import Ambiguity
from engine.files.tabular.merging import Leftovers
from engine.files.tabular.planning import Plan
from engine.method import Method
from engine.project import Project
from engine.result import Note
from engine.wording import counted, listed
from gui.importing.preview import Preview

_MOST_LINES = 3


@dataclass(frozen=True)
class Obstacle:
    text: str = ""
    level: str = "warning"
    can_import: bool = False


def obstacle(preview: Preview) -> Obstacle:
    if isinstance(preview.error, Ambiguity):
        return Obstacle(preview.error.question)
    if preview.error:
        return Obstacle(str(preview.error), "serious")
    entries = preview.plan.entries if preview.plan else ()
    if bare := [entry for entry in entries if not len(entry.found.table)]:
        return Obstacle(f"{bare[0].label} has headings, but no rows of data.", "serious")
    if faults := [(entry, fault) for entry in entries for fault in entry.adapted.faults]:
        lines = [f"{entry.spec.title}: {fault.cause}." for entry, fault in faults[:_MOST_LINES]]
        if any(fault.column for _, fault in faults):
            lines.append("At the left, choose which of the file's columns to take.")
        return Obstacle("\n".join(lines), can_import=all(fault.lacks for _, fault in faults))
    if preview.better_method and preview.request.method:
        method = preview.request.method
        return Obstacle(
            f"These data do not look like what “{method.title}” takes.", can_import=True
        )
    lines = [problem.text for problem in preview.to_correct[:_MOST_LINES]]
    if more := len(preview.to_correct) - len(lines):
        lines.append(f"And {counted(more, 'more problem')}.")
    if lines:
        lines.append("You can import the data as they are, and correct them in the grid.")
    return Obstacle("\n".join(lines), can_import=bool(entries))


def afresh_offer(leftovers: Leftovers) -> str:
    steps = []
    if leftovers.tables:
        steps.append(f"clear {listed((f'“{one.title}”' for one in leftovers.tables), most=2)}")
    if leftovers.has_settings:
        steps.append("reset the settings")
    return f"This is another stock: {', and '.join(steps)}"


def changes(project: Project, method: Method, plan: Plan, afresh: bool) -> Iterator[Note]:
    now = project.snapshot(method)
    if replaced := [f"“{one.spec.title}”" for one in plan.entries if one.spec.name in now.tables]:
        text = f"This replaces what the project has in {listed(replaced)}. Undo brings it back."
        yield Note("info", "replaces", text)
    shown = []
    for name, entry in plan.settings.items():
        setting = method.setting(name)
        before = setting.default if afresh else now.settings.get(name, setting.default)
        if entry != before and (value := setting.parse(entry)) != setting.parse(setting.default):
            shown.append(f"{setting.label}: {setting.describe(value)}")
        elif entry != before and before != setting.default:
            shown.append(f"{setting.label}: back to its default")
    if shown:
        yield Note("info", "sets", f"It also changes settings. {'; '.join(shown)}.")
