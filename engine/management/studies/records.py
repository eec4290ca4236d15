"""The advice that has been adopted, year by year."""

import math

import numpy as np

from engine.analysis.candidates import Candidate
from engine.analysis.grade import MARKS
from engine.core.result import ResultColumn, ResultTable
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.project.adoption import Adopted
from engine.project.comments import comments_of
from engine.project.project import Project
from engine.text.message import _
from engine.text.wording import amount, joined, labelled, sentences


def record_words(project: Project, record: Adopted) -> str:
    comments = comments_of(project, record.last_year).strip()
    said = sentences(record.advice.summary, *record.remarks)
    return joined("\n\n", (said, labelled(_("Comments"), comments) if comments else ""))


def records_table(project: Project, basis: Candidate | None) -> ResultTable:
    """The catch taken is the base case's."""
    stock = basis.run.result.stock if basis else None
    records, taken = project.adopted, stock.catch if stock else None
    grades: dict[str, str] = dict(MARKS.items())
    advised = [one.catch for one in records]
    columns = [
        ResultColumn.of("year", _("Advice for"), [one.year for one in records]),
        ResultColumn.of(
            "advised_catch",
            _("Advised catch"),
            np.array([one.value for one in advised]),
            display=(amount(one.value, one.unit) for one in advised),
        ),
    ]
    caught = np.array([taken.at(one.year) if taken else math.nan for one in records])
    if taken and np.isfinite(caught).any():
        columns.append(ResultColumn.of("catch", _("Catch taken"), caught, taken.unit))
    columns += [
        ResultColumn.of("last_year", _("Data to"), [one.last_year for one in records]),
        ResultColumn.of(
            "run",
            _("Method"),
            [INDEX_RULE.title if one.is_fallback else one.title for one in records],
        ),
        ResultColumn.of(
            "grade",
            _("Grade"),
            [one.grade for one in records],
            display=(grades.get(one.grade, one.grade) for one in records),
        ),
        ResultColumn.of(
            "day",
            _("Adopted on"),
            [one.day for one in records],
            display=(one.shown_day for one in records),
        ),
    ]
    return ResultTable("adopted", _("The advice that was adopted"), tuple(columns))
