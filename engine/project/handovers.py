"""Sends one method's yearly results into another's table, and remembers where they came from."""

from collections.abc import Iterator
from dataclasses import replace

from engine.core import units
from engine.core.errors import Place
from engine.core.method import Method
from engine.core.result import Handover, Note
from engine.methods import get_method
from engine.project.project import Link, Project
from engine.project.runs import Run
from engine.tables.edits import join_by_year
from engine.tables.roles.parts import parts_of
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import listed, sentences


def hand_over(project: Project, run: Run, handover: Handover) -> Project:
    """The columns sent replace those of the same names. Other columns stay, matched by year.

    Catches stay too in the years for which none is sent, if their unit can be converted. An old
    index or effort does not, since it is on another scale than the new one.
    """
    sent = tuple(name for name in handover.table.names if name != "year")
    merged = _merged(project.tables.get(handover.key, Table()), handover.table)
    links = [
        replace(link, columns=tuple(name for name in link.columns if name not in sent))
        if link.key == handover.key
        else link
        for link in project.links
    ]
    links.append(Link(handover.key, sent, run.inputs.method, run.inputs.fingerprint))
    return replace(
        project,
        tables={**project.tables, handover.key: merged},
        links=tuple(link for link in links if link.columns),
    )


def sent_again(project: Project, run: Run) -> Project:
    """The columns that came from an earlier run of this method are replaced by this one's."""
    for link in project.links:
        offered = [one for one in run.result.handovers if one.key == link.key]
        is_stale = link.inputs_fingerprint != run.inputs.fingerprint
        if link.method == run.inputs.method and is_stale and offered:
            best = max(offered, key=lambda one: len(set(one.table.names) & set(link.columns)))
            columns = (one for one in best.table.columns if one.name in ("year", *link.columns))
            project = hand_over(project, run, replace(best, table=Table(tuple(columns))))
    return project


def link_notes(project: Project, method: Method) -> Iterator[Note]:
    """What the user must know about columns of this method's tables that came from another."""
    specs = {spec.key: spec for spec in method.tables}
    for link in project.links:
        columns = [name for name in link.columns if name in project.tables.get(link.key, Table())]
        if link.key not in specs or not columns:
            continue
        source, place = get_method(link.method), Place(specs[link.key].name, column=columns[0])
        origin = _(
            "The {columns} came from the {source} tab.",
            columns=listed(columns),
            source=source.title,
        )
        run = project.latest.get(source.name)
        if project.snapshot(source).fingerprint != link.inputs_fingerprint:
            text = sentences(
                origin,
                _(
                    "Its data or settings have changed since. To bring the columns up to date, "
                    "send them again from there."
                ),
            )
            yield Note("serious", "source-changed", text, place)
        elif run and run.inputs.fingerprint == link.inputs_fingerprint:
            yield Note("info", "from-another-tab", origin, place)
            cautions = [
                Note("warning", "sent-with-caution", sent.caution)
                for sent in run.result.handovers
                if sent.caution and set(columns) <= set(sent.table.names)
            ]
            for note in (*run.result.notes, *cautions):
                if note.level in ("serious", "warning"):
                    yield Note(
                        note.level,
                        note.code,
                        _("From {source}: {note}", source=source.title, note=note.text),
                        place,
                        note.is_minor,
                    )


def _merged(table: Table, sent: Table) -> Table:
    kept = (one for one in table.columns if one.name == "catch" or one.name not in sent)
    if all(column.is_blank.all() for column in kept):
        return sent
    merged = join_by_year(table, sent)
    if "catch" not in table or "catch" not in sent:
        return merged
    # The parts are those of the catch that is replaced.
    for part in parts_of(merged):
        merged = merged.with_column(replace(part, role="unused"))
    if (scale := units.factor(table["catch"].unit, sent["catch"].unit)) is None:
        return merged
    old = join_by_year(table, Table((sent["year"],)))["catch"]
    old, new = replace(old, numbers=old.numbers * scale), merged["catch"]
    pairs = zip(new.cells(), old.cells(), strict=True)
    cells = Column.of("", [before if one is None else one for one, before in pairs])
    return merged.with_column(replace(new, numbers=cells.numbers, texts=cells.texts))
