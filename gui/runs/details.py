"""All that is known of how one run was made."""

from datetime import datetime
from html import escape

from engine.analysis.run_differences import settings_shown, table_change
from engine.core.method import Method
from engine.project.project import Project
from engine.project.runs import Run
from engine.text.wording import counted
from gui.runs.model import Row
from gui.theme import current_theme


def details_html(project: Project, method: Method, row: Row) -> str:
    run, theme = row.run, current_theme()
    warnings = sum(note.level in ("serious", "warning") for note in run.result.notes)
    caution = run.result.no_advice or (
        f"It has {counted(warnings, 'warning')}." if warnings else ""
    )
    facts = [
        *_tables(project, method, row),
        *settings_shown(method, run),
        ("Fitted", _when(run)),
        ("Version", f"Leadline {run.version}"),
    ]
    cells = "".join(
        f"<tr><td style='color:{theme.muted}; padding-right:10px'>{escape(label)}</td>"
        f"<td>{escape(value)}</td></tr>"
        for label, value in facts
    )
    return (
        f"<p style='margin:0'><b>{escape(row.name)}</b><br>{escape(run.result.summary)} "
        f"<span style='color:{theme.caution}'>{escape(caution)}</span></p>"
        f"<table style='margin-top:6px'>{cells}</table>"
    )


def _when(run: Run) -> str:
    """In the time of the place where it was made."""
    try:
        made = datetime.fromisoformat(run.made)
    except ValueError:
        return run.made
    return f"{made.day} {made:%b %Y, %H:%M}"


def _tables(project: Project, method: Method, row: Row) -> list[tuple[str, str]]:
    now = project.snapshot(method).tables
    facts = []
    for spec in method.tables:
        table = row.run.inputs.tables.get(spec.name)
        if table is None and spec.name not in now:
            continue
        words = ["not given" if table is None else counted(len(table), "row")]
        if table is not None and table.left_out:
            words.append(f"{len(table.left_out):,} left out")
        change = table_change(table, now.get(spec.name))
        since = f"; since then, {change}" if change else ", as it is now"
        facts.append((spec.title, ", ".join(words) + since))
    return facts
