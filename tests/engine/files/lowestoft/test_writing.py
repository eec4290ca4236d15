import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from engine.core.errors import InputError
from engine.files import lowestoft
from engine.files.sources import read, read_for
from engine.methods.age.xsa import METHOD
from engine.tables.table import Table
from tests.engine.files.lowestoft.samples import values
from tests.engine.methods.age.support import ages_of, fitted, tables_of, with_cells

TABLES = tables_of()
CELLS = st.one_of(st.floats(0, 1e12), st.just(np.nan))


def ssb_after_round_trip(tables, folder):
    index = lowestoft.write(tables, folder, "A stock")[-1]
    estimate = fitted(read_for(METHOD, [("", index)]).tables).estimate("ssb")
    return estimate.value, estimate.unit


def test_a_written_set_gives_the_same_fit(tmp_path):
    assert ssb_after_round_trip(TABLES, tmp_path) == (fitted(TABLES).estimate("ssb").value, "t")


def test_other_units_become_thousands_and_kg(tmp_path):
    def restated(name, unit, factor):
        table, ages = TABLES[name], ages_of(TABLES[name])
        cells = {age: table[age].numbers * factor for age in ages}
        return Table.of({"year": table["year"].numbers, **cells}, dict.fromkeys(ages, unit))

    tables = {**TABLES, "catch": restated("catch", "millions", 1e-3)}
    tables |= {name: restated(name, "g", 1e3) for name in ("catch_weight", "stock_weight")}
    expected = pytest.approx(fitted(TABLES).estimate("ssb").value)
    assert ssb_after_round_trip(tables, tmp_path) == (expected, "t")
    landings = read(tmp_path).tables["landings"]["landings"].numbers
    np.testing.assert_allclose(landings, fitted(TABLES).stock.catch.value)


@given(
    arrays(float, st.tuples(st.integers(2, 6), st.integers(2, 6)), elements=CELLS),
    st.integers(0, 3),
    st.sampled_from(["Trawl", "IBTS Q1 #2", "First quarter, north", "Tråling 2001", "NA"]),
)
def test_every_number_comes_back_exactly(tmp_path_factory, cells, youngest, name):
    cells[0] = 1.5
    columns = {"year": 1990 + np.arange(len(cells))}
    columns |= {str(age): one for age, one in enumerate(cells.T, youngest)}
    timing = {"survey": [name] * len(cells), "start": [0.25] * len(cells)}
    tables = {"catch": Table.of(columns), "surveys": Table.of(timing | columns)}
    index = lowestoft.write(tables, tmp_path_factory.mktemp("set"), name)[-1]
    for path in (index, index.parent):
        back = read(path).tables
        for table in tables:
            assert ages_of(back[table]) == ages_of(tables[table])
            np.testing.assert_array_equal(values(back[table]), cells)
        assert set(back["surveys"]["survey"].cells()) == {name}


def test_a_gap_is_written_as_na(tmp_path):
    gaps = {name: with_cells(TABLES[name], ["3"], 0, np.nan) for name in ("catch", "surveys")}
    lowestoft.write({**TABLES, **gaps}, tmp_path, "A stock")
    for name in ("cn.dat", "survey.dat"):
        words = (tmp_path / name).read_text().split()
        assert ("NA" in words, "-1" in words) == (True, False)


def test_surveys_get_distinct_names_that_sam_can_read(tmp_path):
    labels = {
        "7": "Survey 7 (2)",
        "Survey 7": "Survey 7",
        "trawl": "Trawl (2)",
        "Trawl": "Trawl",
        "Été": "Survey Été",
        "#2, north,": "Survey #2, north",
    }
    count = len(labels)
    surveys = Table.of({"survey": list(labels), "year": [2001] * count, "1": range(1, count + 1)})
    tables = {**TABLES, "surveys": surveys}
    back = read(lowestoft.write(tables, tmp_path, "A stock")[-1]).tables["surveys"]
    assert (back["survey"].cells(), back["1"].cells()) == ([*labels.values()], surveys["1"].cells())
    told = lowestoft.changed_names(tables)
    for name, label in labels.items():
        assert (f"“{name}” is written as “{label}”" in told) == (name != label)
    assert lowestoft.changed_names(TABLES) == lowestoft.changed_names({}) == ""


def test_nothing_is_written_from_a_bad_table(tmp_path):
    tables = {**TABLES, "maturity": with_cells(TABLES["maturity"], ["3"], 0, 7)}
    with pytest.raises(InputError, match="Maturity"):
        lowestoft.write(tables, tmp_path / "set", "A stock")
    assert not (tmp_path / "set").exists()
