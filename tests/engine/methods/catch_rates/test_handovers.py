from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.methods import get_method
from engine.methods.catch_rates import METHOD
from engine.project.handovers import hand_over, link_notes
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table
from tests.engine.methods.catch_rates.support import fit, hake, logbook, notes, table_of


def totals(years, catch, unit="t"):
    return Table.of({"year": years, "catch": [catch] * len(years)}, {"catch": unit})


def test_the_hake_effort_goes_into_the_two_step_method():
    result = hake(2)
    table = result.handovers[1].table
    assert [(one.name, one.unit) for one in table.columns] == [
        ("year", ""),
        ("catch", "t"),
        ("effort", "h"),
    ]
    assert table["catch"].numbers / table["effort"].numbers == approx(
        result.table("years")["catch_rate"]
    )
    assert len(get_method("two-step").prepare({"series": table}, {})[0]["series"]) == 13


def test_years_that_cannot_be_compared_go_with_a_large_error():
    errors = hake(1).handovers[0].table["se_index"].numbers
    assert (errors[:9] < 0.2).all() and (errors[9:] == 1).all()


def test_the_index_goes_with_every_years_total_catch():
    table = fit(logbook(), totals(range(1985, 1999), 5000)).handovers[0].table
    assert table.names == ("year", "catch", "index", "se_index")
    assert np.isnan(table["index"].numbers).tolist() == [True] * 5 + [False] * 8 + [True]


def test_without_totals_the_records_catch_does_not_pass_for_the_fisherys():
    result = fit(logbook())
    index, effort = result.handovers
    assert "catch" not in index.table and "records alone" in effort.label
    assert notes(result, "no-totals")


def test_a_caution_arrives_with_the_columns_that_it_is_about():
    project = Project(tables={"records": table_of(logbook())})
    run = make_run(METHOD, project.snapshot(METHOD))
    project = replace(project, latest={METHOD.name: run})
    with_index, with_effort = (
        [note.text for note in link_notes(hand_over(project, run, sent), get_method("production"))]
        for sent in run.result.handovers
    )
    assert "records alone" in with_effort[-1] and "records alone" not in with_index[-1]


def test_totals_in_tonnes_go_with_records_in_kilograms():
    records = table_of(logbook(), {"catch": "kg", "effort": "h"})
    tonnes, kilograms = (
        fit(records, totals(range(1990, 1998), *one)).table("years")
        for one in ((2, "t"), (2000, "kg"))
    )
    assert tonnes["effort"] == approx(kilograms["effort"])
    assert tonnes["covered"] == approx(kilograms["covered"])


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (totals(range(1990, 1997), 900), "totals-missing"),
        (totals(range(1990, 1998), 9), "totals-too-small"),
        (totals(range(1990, 1998), 900, "fish"), "units-differ"),
    ],
)
def test_totals_that_do_not_suit_the_records_are_warned_of(table, code):
    result = fit(table_of(logbook(), {"catch": "t"}), table)
    assert [note.code for note in result.notes if note.level != "info"] == [code]
