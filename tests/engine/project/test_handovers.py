import pytest

from engine.core.result import Handover, Result
from engine.project.handovers import hand_over
from engine.project.project import Project
from engine.project.runs import Run, Snapshot
from engine.tables.table import Table

RUN = Run(Snapshot("standardize", {}, {}), {}, Result(""))
SENT = Table.of({"year": [2001, 2002], "catch": [21, 31], "index": [0.9, 0.8]}, {"catch": "t"})


def after_sending(columns, unit="t"):
    project = Project(tables={"series": Table.of(columns, {"catch": unit})})
    table = hand_over(project, RUN, Handover("index", "Index", "series", (), SENT)).tables["series"]
    return {column.name: column.cells() for column in table.columns}


def test_earlier_catches_stay_but_an_older_index_goes():
    assert after_sending({"year": [2000, 2001], "catch": [10, 20], "index": [500, 400]}) == {
        "year": [2000, 2001, 2002],
        "catch": [10, 21, 31],
        "index": [None, 0.9, 0.8],
    }


@pytest.mark.parametrize(("unit", "earlier"), [("kg", 10), ("boxes", None)])
def test_catches_in_another_unit_are_converted_or_leave_a_gap(unit, earlier):
    merged = after_sending({"year": [2000, 2001], "catch": [10_000, 20_000]}, unit)
    assert merged["catch"] == [earlier, 21, 31]


def test_other_columns_are_matched_by_year():
    merged = after_sending({"year": [2003, 2001], "survey": [7, 5]})
    assert (merged["year"], merged["survey"]) == ([2001, 2002, 2003], [5, None, 7])
