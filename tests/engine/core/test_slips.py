from datetime import date

import numpy as np
import pytest

from engine.core.errors import InputError
from engine.core.slips import slip_notes
from engine.methods import all_methods, get_method
from engine.project.examples import example_project
from engine.tables.checks import check_table
from engine.tables.table import Column, Table

SERIES, CATCH_AT_AGE = (get_method(name).tables[0] for name in ("production", "xsa"))
YEARS = np.arange(1991, 2021)


def notes_on(table, spec=SERIES):
    return {note.code: note for note in slip_notes(check_table(spec, table), table.names)}


def catches(seed, noise=0.15):
    steps = np.random.default_rng(seed).normal(0, noise, (2, len(YEARS)))
    return 1000 * np.exp(steps[0].cumsum() / 2 + steps[1] / 2)


@pytest.mark.parametrize("factor", [10, 0.1, 1000, 0.001])
@pytest.mark.parametrize("row", [2, 14, 28, 29])
def test_a_value_far_off_its_neighbours_is_named(row, factor):
    for seed in range(10):
        catch = catches(seed)
        catch[row] *= factor
        place = notes_on(Table.of({"year": YEARS, "catch": catch}))["likely-slip"].place
        assert (place.rows, place.column) == ((row,), "catch")


@pytest.mark.parametrize("noise", [0.1, 0.5, 1.0])
def test_ordinary_noise_is_no_slip(noise):
    tables = (Table.of({"year": YEARS, "catch": catches(seed, noise)}) for seed in range(100))
    assert sum(bool(notes_on(table)) for table in tables) <= 1


@pytest.mark.parametrize(
    "catch", [[2, 40, *[900] * 28], [*[900] * 20, *[30] * 10], [*[900] * 27, 200, 40, 8]]
)
def test_a_new_fishery_a_closure_and_a_collapse_are_no_slips(catch):
    assert not notes_on(Table.of({"year": YEARS, "catch": catch}))


def test_a_change_of_unit_is_named_where_it_begins():
    catch = catches(0) * np.where(YEARS < 2010, 1, 1000)
    assert notes_on(Table.of({"year": YEARS, "catch": catch}))["likely-unit-change"].place.rows == (
        19,
    )


def test_a_strong_year_class_is_no_slip_but_one_cell_is():
    recruits = catches(1)
    recruits[10] *= 12
    by_age = {str(age): np.roll(recruits, age) * 0.7**age for age in range(5)}
    assert not notes_on(Table.of({"year": YEARS, **by_age}), CATCH_AT_AGE)
    by_age["2"][20] *= 10
    place = notes_on(Table.of({"year": YEARS, **by_age}), CATCH_AT_AGE)["likely-slip"].place
    assert (place.rows, place.column) == ((20,), "2")


@pytest.mark.parametrize(
    ("year", "code"), [(date.today().year + 1, "future-year"), (1910, "stray-year")]
)
def test_a_year_that_cannot_be_is_named(year, code):
    table = Table.of(
        {"year": [*YEARS[:5], year, *YEARS[6:]], "catch": catches(0), "cpue": catches(1)}
    )
    assert notes_on(table)[code].place.rows == (5,)


def test_a_gap_that_a_mistyped_year_makes_points_to_that_year():
    table = Table.of({"year": [*YEARS[:-1], 2200], "catch": catches(0), "cpue": catches(1)})
    with pytest.raises(InputError, match="mistyped in row 30"):
        get_method("production").fit({"series": table})


def test_parts_that_do_not_give_the_catch_are_named():
    parts = [Column("A", catches(0), role="part"), Column("B", catches(1), role="part")]
    catch = catches(0) + catches(1)
    assert not notes_on(Table((Column.of("year", YEARS), Column("catch", catch), *parts)))
    table = Table((Column.of("year", YEARS), Column("catch", catch + 99 * (YEARS == 1993)), *parts))
    assert notes_on(table)["parts-differ"].place.rows == (2,)


@pytest.mark.parametrize("method", all_methods(), ids=lambda method: method.name)
def test_the_examples_have_no_slips(method):
    for example in method.examples:
        tables = example_project(method, example).snapshot(method).tables
        for name, table in tables.items():
            assert not notes_on(table, method.table(name))
