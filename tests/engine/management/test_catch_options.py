from dataclasses import replace

import numpy as np
import pytest

from engine.core.progress import Progress
from engine.core.result import Estimate, Note
from engine.management.catch_options import catch_options
from engine.management.outlook import OPTION_SETTINGS, Forecaster, outlook, slider_levels
from tests.engine.analysis import toys


def forecaster(basis=None, **entries):
    settings = {one.name: one.parse(entries.get(one.name, one.default)) for one in OPTION_SETTINGS}
    return Forecaster(basis or toys.candidate("Toy", toys.stock(status=(1.5, 0.5))), settings)


def options(basis=None, own=None, **entries):
    return catch_options(forecaster(basis, **entries), own, Progress())


@pytest.mark.parametrize(
    ("entries", "largest"),
    [
        # The 101st smallest draw, 1100, reaches 500 in ten years at 60 a year.
        ({"danger": "limit", "risk": 10}, 60),
        ({"danger": "limit"}, 55),
        ({"danger": "limit", "risk": 10, "years": 2}, 300),
        ({"risk": 10}, 30),
        ({}, 60),
    ],
)
def test_the_largest_catch_is_that_worked_out_by_hand_or_just_below(entries, largest):
    found = options(**entries).estimate("largest_catch").value
    assert largest * 0.995 <= found <= largest


def test_the_table_and_the_kobe_matrix_count_the_draws():
    result = options(levels="50,150", years=10)
    table, matrix = result.table("options"), result.table("kobe_matrix")
    row = table["catch"].tolist().index
    assert table["risk_limit"][[row(50), row(150)]].tolist() == [0, 1]
    assert table["risk_collapse"][row(150)] == 0.5
    assert table["biomass_next"][row(50)] == 1449.5
    assert matrix["2020"][row(50)] == 1
    assert matrix["2029"][row(50)] == pytest.approx(0.699)


def test_a_catch_that_cannot_be_supplied_is_a_collapse():
    table = options(levels="400").table("options")
    assert table.columns[1].shown(len(table) - 1) == "Collapses by 2023"
    assert table["biomass_last"][-1] == 0
    assert "collapses by 2023" in outlook(forecaster(), 400).summary


def test_no_catch_is_offered_if_even_none_is_too_risky():
    small = toys.candidate("Toy", toys.stock(), state={"starts": np.arange(100.0, 1100.0)})
    result = options(small)
    assert "even with no fishing it is 40%" in result.summary
    assert "largest_catch" not in [one.name for one in result.estimates]


def test_a_run_with_no_uncertainty_gives_no_risk():
    result = options(toys.candidate("Toy", toys.stock(), state={"starts": np.array([1500.0])}))
    assert result.notes[0].code == "no-uncertainty"
    assert not any(one.cells.name.startswith("risk") for one in result.table("options").columns)


def test_the_runs_warnings_are_carried_and_a_catch_above_msy_is_flagged():
    basis = toys.candidate(
        "Toy",
        toys.stock(),
        [Note("serious", "at-bound", "K is at its limit.")],
        estimates=(Estimate("MSY", "MSY", 20, "t"),),
    )
    assert [note.code for note in options(basis).notes[:2]] == ["at-bound", "above-msy"]


@pytest.mark.parametrize(("past", "code"), [([90, 40], "large-rise"), ([50, 50], "above-record")])
def test_a_catch_far_above_the_last_is_flagged(past, code):
    history = replace(toys.stock(), catch=toys.path(np.repeat(past, 10), "Catch"))
    assert options(toys.candidate("Toy", history)).notes[0].code == code


def test_the_users_own_option_is_listed_and_is_a_stop_of_the_slider():
    result = options(own=33.3)
    levels, position = slider_levels(result)
    assert levels[position] == 33.3
    assert "Your choice" in result.table("options").columns[1].display
