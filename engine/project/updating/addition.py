"""What a file's rows would do to one of the project's tables, in figures and in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import InputError
from engine.core.result import Note, ResultColumn, ResultTable, by_urgency
from engine.project.project import Project
from engine.project.updating.columns import Aligned, aligned, with_columns_of
from engine.project.updating.rows import (
    Merger,
    Winner,
    has_keys,
    key_columns,
    label_columns,
    merge_rows,
)
from engine.tables import words
from engine.tables.cleaning.steps import Keeping, cleaned
from engine.tables.dates import years_of
from engine.tables.edits import take_rows
from engine.tables.labels import labels_in
from engine.tables.roles.parts import with_summed_catch
from engine.tables.spec import TableSpec
from engine.tables.table import Column, Table
from engine.text.column_words import column_word
from engine.text.message import _, plural
from engine.text.wording import (
    MISSING,
    figure,
    in_full,
    joined,
    labelled,
    quoted,
    sentences,
    spans,
)

_MOST_LISTED = 1000
# Our choice: more than a stock or a fishery changes in a year, and less than kilograms to tonnes.
_SLIP_OF_A_UNIT = 50
_MOST_LEVELS = 500


@dataclass(frozen=True)
class Addition:
    """`held` is the table as it was, and `new` the file's rows, under the same columns.

    `before` is what an older copy of the file gave, if there was one.
    """

    spec: TableSpec
    held: Table
    new: Table
    merger: Merger
    notes: tuple[Note, ...]
    winner: Winner
    before: Table | None

    @property
    def table(self) -> Table:
        return self.merger.table

    @property
    def added(self) -> Table:
        return take_rows(self.new, self.merger.added)

    @property
    def may_repeat(self) -> bool:
        """Whether equal rows may be different fish or trips, as they often are with no date."""
        return not has_keys(self.spec) and (self.spec.by_length or "date" not in self.new)

    @property
    def summary(self) -> str:
        merger = self.merger
        years = _whole(years_of(self.added))
        counted = (
            plural(
                "{count:,} row is added, for {years}.",
                "{count:,} rows are added, for {years}.",
                len(merger.added),
                years=spans(years, 4),
            )
            if len(years)
            else plural("{count:,} row is added.", "{count:,} rows are added.", len(merger.added))
        )
        parts = {
            counted: len(merger.added),
            plural(
                "{count:,} blank cell is filled in.",
                "{count:,} blank cells are filled in.",
                merger.filled,
            ): merger.filled,
            plural(
                "{count:,} old value changes.",
                "{count:,} old values change.",
                merger.differing_count,
            ): merger.differing_count * (self.winner != "project"),
            plural(
                "{count:,} row is removed, since the file no longer has it.",
                "{count:,} rows are removed, since the file no longer has them.",
                len(merger.removed),
            ): len(merger.removed),
        }
        return sentences(*(text for text, count in parts.items() if count)) or _("Nothing changes.")

    def changes(self) -> Iterator[tuple[int, str, str, str, str]]:
        """The row from 1, its name, the column, the project's value and the file's."""
        names = [name for name in self.held.names if name in ("year", "date")]
        names += label_columns(self.held, self.held.names)[:1]

        def name_of(row: int) -> str:
            return joined(", ", (self.held[name].text(row) for name in names))

        for name, (rows, sources) in self.merger.differing.items():
            own, other = self.held[name], self.new[name]
            for row, source in zip(rows[:_MOST_LISTED].tolist(), sources.tolist(), strict=False):
                yield (
                    row + 1,
                    name_of(row),
                    column_word(own.known_as),
                    _shown(own, row),
                    _shown(other, source),
                )
        for row in self.merger.removed[:_MOST_LISTED].tolist():
            yield row + 1, name_of(row), _("The whole row"), MISSING, _("Removed")


def addition_of(
    project: Project, spec: TableSpec, read: Table, winner: Winner, before: Table | None = None
) -> Addition:
    """The project's cleaning is repeated on the rows `read`. Raises InputError."""
    held, steps = project.tables.get(spec.key, Table()), project.cleaning.get(spec.key, ())
    earlier = [cleaned(one.as_read, steps).names for one in project.files.get(spec.key, ())]
    unwanted = {name for names in earlier for name in names}
    try:
        own = aligned(held, cleaned(read, steps), unwanted)
        old = aligned(held, cleaned(before or Table(), steps), unwanted).table
    except InputError as error:
        raise InputError(labelled(spec.title, str(error))) from error
    for name in key_columns(spec, held, own.table):
        if name not in own.given or name not in held:
            text = _("Rows are matched by the column “{name}”, which is missing.", name=name)
            raise InputError(labelled(spec.title, text))
    wider = _widened(held, own)
    new, old = with_columns_of(own.table, wider), with_columns_of(old, wider)
    merger = merge_rows(spec, wider, new, old, own.given, winner)
    if "catch" in merger.table and merger.table["catch"].role == "sum":
        merger = replace(merger, table=with_summed_catch(merger.table))
    made = Addition(spec, wider, new, merger, (), winner, before)
    sent = {name for link in project.links if link.key == spec.key for name in link.columns}
    notes = (
        *own.notes,
        *_column_notes(made, own, sent),
        *_scale_notes(made, own.given),
        *_row_notes(made, old, any(isinstance(step, Keeping) for step in steps)),
        *_level_notes(made, own.given),
    )
    return replace(made, notes=by_urgency(notes))


def changes_table(additions: Sequence[Addition]) -> ResultTable:
    rows = [(one.spec.title, *change) for one in additions for change in sorted(one.changes())]
    headings = {
        "table": _("Table"),
        "row": _("Row"),
        "of": _("Of"),
        "column": _("Column"),
        "old": _("In the project"),
        "new": _("In the file"),
    }
    columns = [
        ResultColumn.of(name, label, [row[place] for row in rows])
        for place, (name, label) in enumerate(headings.items())
    ]
    total = sum(one.merger.differing_count + len(one.merger.removed) for one in additions)
    caption = (
        _(
            "These are {count:,} of the {total:,} old values that differ.",
            count=len(rows),
            total=total,
        )
        if total > len(rows)
        else _("These old values differ from the file's.")
    )
    is_one_table = len({row[0] for row in rows}) < 2
    return ResultTable("changes", _("Old values"), tuple(columns[is_one_table:]), caption)


def _widened(held: Table, own: Aligned) -> Table:
    blank = np.full(len(held), np.nan)
    extra = (replace(own.table[name], numbers=blank, texts=None) for name in own.extra)
    return Table((*held.columns, *extra), held.left_out)


def _shown(column: Column, row: int) -> str:
    cell = column.cell(row)
    return in_full(cell) if isinstance(cell, float) else cell or _("(blank)")


def _whole(years: Floats) -> Floats:
    return np.unique(years[np.isfinite(years)])


def _column_notes(made: Addition, own: Aligned, sent: set[str]) -> Iterator[Note]:
    lacking = [
        one.known_as
        for one in made.held.columns
        if one.name not in (*own.given, *sent)
        and one.role not in ("unused", "sum")
        and one.is_blank.mean() < 0.5
    ]
    if lacking and len(made.merger.added):
        text = _(
            "The file has no {columns}, so those cells are blank in the new rows.",
            columns=quoted(lacking, 5, "or"),
        )
        yield Note("warning", "columns-lacking", text)
    if own.extra:
        text = _(
            "The table gets new columns: {columns}. Check that they are not old ones under other "
            "names.",
            columns=quoted(own.extra, 5),
        )
        yield Note("warning", "columns-new", text)
    for name in own.given:
        headings = [one[name].original_name for one in (made.held, own.table)]
        if all(headings) and len(set(map(words.key, headings))) > 1:
            text = _(
                "The project's {name} came from the column “{own}”, but the file's is “{other}”. "
                "Check that they are the same thing.",
                name=name,
                own=headings[0],
                other=headings[1],
            )
            yield Note("warning", "heading-differs", text)


def _scale_notes(made: Addition, given: Sequence[str]) -> Iterator[Note]:
    """The new values are held against the whole range of the old, which may be wide."""
    declared = [one.name for one in made.spec.columns]
    for name in given:
        is_idle = made.held[name].role == "unused" or made.spec.column(name) is None
        if is_idle or (made.spec.by_age and name not in declared):
            continue
        if not has_keys(made.spec) and name not in ("catch", "effort", "cpue", "length"):
            continue
        changed = made.merger.differing[name][1] if name in made.merger.differing else ()
        old, new = made.held[name].numbers, made.new[name].numbers
        old, new = old[old > 0], new[np.array([*made.merger.added, *changed], int)]
        if not (len(old) and len(new := new[new > 0])):
            continue
        low, middle, high = np.quantile(old, [0.1, 0.5, 0.9])
        usual = np.median(new)
        if usual * _SLIP_OF_A_UNIT < low or usual > _SLIP_OF_A_UNIT * high:
            text = _(
                "In “{column}”, the file's values are about {new}, and the project's about {old}. "
                "They seem to be mistyped, or in another unit. If so, correct the file or write "
                "the unit in its heading.",
                column=made.held[name].known_as,
                new=figure(usual, 2),
                old=figure(middle, 2),
            )
            yield Note("serious", "other-scale", text)


def _row_notes(made: Addition, before: Table, is_filtered: bool) -> Iterator[Note]:
    merger, added = made.merger, made.added
    if merger.repeated:
        text = plural(
            "{count:,} row of the file is in the project already, and is not added again.",
            "{count:,} rows of the file are in the project already, and are not added again.",
            merger.repeated,
        )
        yield Note("info", "rows-repeated", text)
    known = np.intersect1d(_whole(years_of(added)), years_of(made.held))
    if len(known) and not has_keys(made.spec) and not len(before):
        text = _(
            "Some of the new rows are of {years}, for which the project has rows already. Check "
            "that they are not old rows that were corrected.",
            years=spans(known, 4),
        )
        yield Note("warning", "years-overlap", text)
    if len(gone := np.setdiff1d(_whole(years_of(before)), years_of(made.new))):
        text = _(
            "The file no longer has {years}. The project keeps those rows.", years=spans(gone, 4)
        )
        yield Note("warning", "years-gone", text)
    if merger.lost:
        text = plural(
            "{count:,} row has left the file, but was edited in the project, and so is kept.",
            "{count:,} rows have left the file, but were edited in the project, and so are kept.",
            merger.lost,
        )
        yield Note("warning", "rows-kept", text)
    if is_filtered and added.left_out:
        text = plural(
            "Your filter leaves {count:,} of the new rows out of the fit.",
            "Your filter leaves {count:,} of the new rows out of the fit.",
            len(added.left_out),
        )
        yield Note("info", "rows-filtered", text)


def _level_notes(made: Addition, given: Sequence[str]) -> Iterator[Note]:
    added = made.added
    for name in label_columns(made.held, given) if len(added) else ():
        known = set(labels_in(made.held[name]))
        fresh = [one for one in labels_in(added[name]) if one not in known]
        if fresh and 0 < len(known) <= _MOST_LEVELS:
            text = _(
                "“{column}” has new names: {labels}. If they are old ones, spelt differently, "
                "merge them with “Tidy the Levels”.",
                column=made.held[name].known_as,
                labels=quoted(fresh, 5),
            )
            yield Note("info", "levels-new", text)
