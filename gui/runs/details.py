"""All that is known of how one run was made."""

from datetime import datetime
from html import escape

from engine.analysis.run_differences import settings_shown, table_change
from engine.core.method import Method
from engine.project.project import Project
from engine.project.runs import Run
from engine.text.language import translated
from engine.text.message import _, in_context, plural, verbatim
from engine.text.wording import day, joined
from gui.runs.model import Row
from gui.theme import current_theme


def details_html(project: Project, method: Method, row: Row) -> str:
    run, theme = row.run, current_theme()
    warnings = sum(note.level in ("serious", "warning") for note in run.result.notes)
    caution = run.result.no_advice or (
        plural("It has {count:,} warning.", "It has {count:,} warnings.", warnings)
        if warnings
        else ""
    )
    facts = [
        *_tables(project, method, row),
        *settings_shown(method, run),
        (in_context("before a date", "Fitted"), _when(run)),
        (_("Version"), verbatim(f"Leadline {run.version}")),
    ]
    cells = "".join(
        f"<tr><td style='color:{theme.muted}; padding-right:10px'>{_escaped(label)}</td>"
        f"<td>{_escaped(value)}</td></tr>"
        for label, value in facts
    )
    return (
        f"<p style='margin:0'><b>{_escaped(row.name)}</b><br>{_escaped(run.result.summary)} "
        f"<span style='color:{theme.caution}'>{_escaped(caution)}</span></p>"
        f"<table style='margin-top:6px'>{cells}</table>"
    )


def _when(run: Run) -> str:
    """In the time of the place where it was made."""
    try:
        made = datetime.fromisoformat(run.made)
    except ValueError:
        return run.made
    return joined(", ", (day(made.date()), made.strftime("%H:%M")))


def _tables(project: Project, method: Method, row: Row) -> list[tuple[str, str]]:
    now = project.snapshot(method).tables
    facts = []
    for spec in method.tables:
        table = row.run.inputs.tables.get(spec.name)
        if table is None and spec.name not in now:
            continue
        words = [
            _("not given")
            if table is None
            else plural("{count:,} row", "{count:,} rows", len(table))
        ]
        if table is not None and table.left_out:
            words.append(_("{count:,} left out", count=len(table.left_out)))
        change = table_change(table, now.get(spec.name))
        size = joined(", ", words)
        facts.append(
            (
                spec.title,
                _("{size}; since then, {change}", size=size, change=change)
                if change
                else _("{size}, as it is now", size=size),
            )
        )
    return facts


def _escaped(text: str) -> str:
    return escape(translated(text))
