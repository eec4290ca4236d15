"""All that is known of how one run was made."""

from html import escape

from engine.advice.overlay import settings_shown
from engine.method import Method
from engine.project import Project
from engine.wording import counted
from gui.runs.model import Row, when
from gui.theme import current_theme


def details_html(project: Project, method: Method, row: Row) -> str:
    run, theme = row.run, current_theme()
    warnings = sum(note.level != "info" for note in run.result.notes)
    caution = run.result.no_advice or (
        f"It has {counted(warnings, 'warning')}." if warnings else ""
    )
    facts = [
        ("Fitted", f"{when(run)}, by Leadline {run.version}"),
        *_tables(project, method, row),
        *settings_shown(method, run),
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
        words.append("as it is now" if table == now.get(spec.name) else "changed since")
        facts.append((spec.title, ", ".join(words)))
    return facts
