"""The table of all the stocks."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.analysis.grade import LIGHTS, MARKS
from engine.core.result import Note, Result, ResultColumn, ResultTable
from engine.management.stocks.glances import FAILED
from engine.project.glance import Glance
from engine.text.message import _, plural
from engine.text.wording import MISSING, amount, labelled, sentences, titled

_GRADES: dict[str, str] = {**dict(MARKS.items()), FAILED: _("Failed")}
_LIGHTS: dict[str, str] = {**dict(LIGHTS.items()), FAILED: "bad"}
_FOR_PROGRAMS = ("file", "unit", "advice_method")


def overview_of(glances: Mapping[Path, Glance]) -> Result:
    rows = list(glances.values())

    def texts(name: str, label: str, field: str = "", shown: str = "") -> ResultColumn:
        cells, words = (
            [getattr(one, own) for one in rows] for own in (field or name, shown or field or name)
        )
        return ResultColumn.of(name, label, [one or None for one in cells], display=words)

    def years(name: str, label: str, field: str) -> ResultColumn:
        cells = [getattr(one, field) or None for one in rows]
        return replace(ResultColumn.of(name, label, cells), whole=True)

    grades = ResultColumn.of(
        "grade",
        _("Grade"),
        [one.grade or None for one in rows],
        display=(_GRADES.get(one.grade, MISSING) for one in rows),
    )
    columns = (
        replace(texts("stock", _("Stock"), "name"), display=_told_apart(glances)),
        ResultColumn.of("file", _("File"), [path.name for path in glances]),
        texts("method", _("Method"), shown="title"),
        years("last_year", _("Data to"), "last_year"),
        texts("status", _("Status")),
        replace(grades, lights=tuple(_LIGHTS.get(one.grade, "") for one in rows)),
        ResultColumn.of(
            "advised_catch",
            _("Advised catch"),
            np.array([one.catch for one in rows], float),
            display=(amount(one.catch, one.unit) for one in rows),
        ),
        texts("unit", _("Unit")),
        years("advice_year", _("For"), "year"),
        texts("advice_method", _("Catch from")),
        texts("adopted", _("Last adopted")),
        texts("remark", _("Remark")),
    )
    counts = Counter(one.grade for one in rows)
    graded = [labelled(words, str(counts[mark])) for mark, words in _GRADES.items() if counts[mark]]
    summary = sentences(
        plural("There is {count:,} stock.", "There are {count:,} stocks.", len(rows)),
        *(_("{cause}.", cause=one) for one in graded),
        _("Not graded: {count}.", count=counts[""]) if counts[""] else "",
    )
    notes = tuple(
        Note(
            "warning",
            "stock-failed",
            one.remark if path.name in one.remark else labelled(path.name, one.remark),
        )
        for path, one in glances.items()
        if one.grade == FAILED
    )
    return Result(
        summary, tables=(ResultTable("stocks", _("All the stocks"), columns),), notes=notes
    )


def _told_apart(glances: Mapping[Path, Glance]) -> tuple[str, ...]:
    """Stocks of one name are shown with their files."""
    counts = Counter(one.name for one in glances.values())
    return tuple(
        titled(one.name, path.name if counts[one.name] > 1 else "") for path, one in glances.items()
    )


def for_people(table: ResultTable, also_without: tuple[str, ...] = ()) -> ResultTable:
    """Without empty columns."""
    hidden = (*_FOR_PROGRAMS, *also_without)
    shown = (
        one
        for one in table.columns
        if one.cells.name not in hidden and not one.cells.is_blank.all()
    )
    return replace(table, columns=tuple(shown))
