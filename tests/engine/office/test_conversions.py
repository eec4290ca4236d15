"""A unit is converted, or asked about. It is never taken as 1."""

from dataclasses import replace

import numpy as np
import pytest

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.files.reading import ReadOptions
from engine.files.sources import read_for
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.handovers import hand_over
from engine.project.project import Project
from engine.project.runs import make_run
from tests.engine.office.support import FILES, notes_of

STANDARDIZE, PELAGIC = get_method("standardize"), get_method("pelagic")


def hake(name, species="Merluza"):
    table, file = name, {"records": "bitacoras", "totals": "desembarques"}[name]
    path = FILES / "hake" / f"{file}_2024.xlsx"
    options = ReadOptions(columns={"catch": species})
    return read_for(STANDARDIZE, [(table, path)], options).tables[table]


@pytest.fixture(scope="module")
def tables():
    return {"records": hake("records"), "totals": hake("totals")}


def in_unit(tables, name, column, unit, scale=1.0):
    old = tables[name][column]
    new = replace(old, unit=unit, numbers=old.numbers * scale)
    return {**tables, name: tables[name].with_column(new)}


def test_a_logbook_in_kg_and_landings_in_tonnes_give_msy_in_tonnes(tables):
    project = Project.holding(STANDARDIZE, tables, {}, "Hake")
    run = make_run(STANDARDIZE, project.snapshot(STANDARDIZE), Progress())
    assert not notes_of(run.result, "serious")
    series = hand_over(project, run, run.result.handovers[0]).tables["series"]
    msy = get_method("production").fit({"series": series}, {"bootstrap": 0}).estimate("MSY")
    assert series["catch"].cells()[:2] == [3221, 3418]
    assert msy.unit == "t"
    assert series["catch"].numbers.min() < msy.value < series["catch"].numbers.max()


def test_the_effort_is_the_same_in_any_unit_of_the_totals(tables):
    wanted = STANDARDIZE.fit(tables).table("years")["effort"]
    other = in_unit(tables, "totals", "catch", "miles de toneladas", 1e-3)
    assert STANDARDIZE.fit(other).table("years")["effort"] == pytest.approx(wanted)


@pytest.mark.parametrize("unit", ["cajas", ""])
def test_totals_in_a_unit_that_is_not_known_give_no_effort(tables, unit):
    result = STANDARDIZE.fit(in_unit(tables, "totals", "catch", unit))
    assert notes_of(result, "serious")["units-differ"].place.table == "totals"
    assert np.isnan(result.table("years")["effort"]).all()
    (sent,) = result.handovers
    assert sent.table["catch"].unit == unit


def test_totals_with_no_unit_that_could_be_in_the_records_unit_are_warned_of(tables):
    result = STANDARDIZE.fit(in_unit(tables, "totals", "catch", "", 1e3))
    assert "units-assumed" in notes_of(result, "warning")


def test_totals_of_another_species_are_named(tables):
    result = STANDARDIZE.fit({**tables, "totals": hake("totals", "Cabrilla")})
    assert "species-differ" in notes_of(result, "serious")


@pytest.fixture(scope="module")
def anchovy():
    return example_project(PELAGIC, PELAGIC.examples[0]).snapshot(PELAGIC).tables


@pytest.mark.parametrize(
    ("name", "column", "unit"),
    [
        ("spawner_survey", "biomass", "cajas"),
        ("spawner_survey", "weight_1", "oz"),
        ("catch", "age_0", "t"),
    ],
)
def test_pelagic_asks_about_a_unit_that_it_cannot_convert(anchovy, name, column, unit):
    with pytest.raises(InputError, match=f"“{unit}”.*Which unit") as refusal:
        PELAGIC.fit(in_unit(anchovy, name, column, unit), {"sample": False})
    assert refusal.value.problems[0].place.column == column


def test_pelagic_warns_if_only_some_units_are_given(anchovy):
    bare = in_unit(anchovy, "spawner_survey", "weight_1", "")
    assert "units-assumed" in notes_of(PELAGIC.fit(bare, {"sample": False}), "warning")
    assert "units-assumed" not in notes_of(PELAGIC.fit(anchovy, {"sample": False}), "warning")
