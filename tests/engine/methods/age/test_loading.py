import numpy as np
import pytest

from engine.core.errors import InputError
from engine.tables.table import Table
from tests.engine.methods.age.support import (
    ages_of,
    fitted,
    loaded,
    notes_of,
    rows_of,
    tables_of,
    with_cells,
)

TABLES = tables_of()
CATCH, SURVEYS = TABLES["catch"], TABLES["surveys"]
YEARS, AGES = CATCH["year"].numbers, ages_of(CATCH)
EVERY = slice(None)


def by_year(values, years=YEARS, ages=AGES, unit=""):
    cells = np.broadcast_to(values, (len(years), len(ages))).T
    return Table.of(
        {"year": years, **dict(zip(ages, cells, strict=True))}, dict.fromkeys(ages, unit)
    )


def transposed():
    cells = np.array([CATCH[age].numbers for age in AGES]).T
    headings = (f"{year:.0f}" for year in YEARS)
    return Table.of({"year": range(1, 8), **dict(zip(headings, cells, strict=True))})


def renamed(table, names):
    return Table.of({names.get(one.name, one.name): one.cells() for one in table.columns})


@pytest.mark.parametrize(
    ("table", "bad", "words"),
    [
        ("maturity", by_year(1.0, YEARS[:-2]), "years do not match.*no row for 2023–2024"),
        ("stock_weight", by_year(1.0, ages=AGES[1:]), "ages do not match.*nothing for age 1"),
        ("catch", with_cells(CATCH, ["3"], 4, -5), r"row 5 \(2013\), age 3: it is -5"),
        ("catch", transposed(), "looks transposed"),
        ("catch", rows_of(CATCH, YEARS != 2015), "no row for 2015"),
        ("catch", rows_of(CATCH, slice(-4, None)), "too few years"),
        ("catch", with_cells(CATCH, AGES, EVERY, 0), "no catch is above zero"),
        ("catch", renamed(CATCH, {"4": "total"}), "“total” is not an age"),
        ("catch", with_cells(CATCH, ["4"], EVERY, np.nan), "nothing for age 4"),
        ("maturity", by_year(50.0), "must be a number from 0 to 1"),
        ("stock_weight", with_cells(by_year(1.0), ["2"], 3, np.nan), "row 4.*age 2.*is empty"),
        ("stock_weight", by_year(900.0, unit="g"), "weights are in g and kg"),
        (
            "surveys",
            with_cells(SURVEYS, ["year"], EVERY, lambda years: years - 100),
            "outside the years of the catch",
        ),
        (
            "surveys",
            renamed(SURVEYS, {age: f"2{age}" for age in AGES}),
            "outside the ages that the catch follows",
        ),
        ("surveys", with_cells(SURVEYS, ["start"], 2, 0.25), "column start: .* more than one"),
        ("surveys", with_cells(SURVEYS, ["year"], 0, 2024), "more than one row for 2024"),
    ],
)
def test_each_fault_has_its_own_message_and_place(table, bad, words):
    with pytest.raises(InputError, match=words) as refusal:
        loaded({**TABLES, table: bad})
    assert refusal.value.problems[0].place.table == table


@pytest.mark.parametrize(
    ("setting", "entry", "words"),
    [("plus_group", 12, "cannot be pooled"), ("plus_group", 2, "too few"), ("fbar", "5-9", "1–7")],
)
def test_settings_must_suit_the_ages(setting, entry, words):
    with pytest.raises(InputError, match=words):
        loaded(TABLES, **{setting: entry})


def test_one_number_stands_for_all_years_and_ages():
    lone = Table.of({"year": [None], "1": [0.35], "2": [None]})
    np.testing.assert_array_equal(loaded({**TABLES, "natural_mortality": lone}).mortality, 0.35)


def test_a_row_without_a_year_stands_for_the_years_that_have_none():
    table = Table.of({"year": [None, 2010], **dict.fromkeys(AGES, (0.5, 1.0))})
    maturity = loaded({**TABLES, "maturity": table}).maturity
    np.testing.assert_array_equal(maturity[:, 3], np.where(YEARS == 2010, 1, 0.5))


def test_a_catch_weight_is_not_needed_where_nothing_was_caught():
    weights = with_cells(by_year(2.0, unit="kg"), ["1"], 3, np.nan)
    data = loaded({**TABLES, "catch": with_cells(CATCH, ["1"], 3, 0), "catch_weight": weights})
    assert data.catch_weight[3, 0] == 2
    with pytest.raises(InputError, match="is empty"):
        loaded({**TABLES, "catch_weight": weights})


def test_pooling_keeps_the_catch_in_numbers_and_weight():
    whole, pooled = loaded(TABLES), loaded(TABLES, plus_group=5)
    assert pooled.age_labels == ["1", "2", "3", "4", "5+"]
    np.testing.assert_allclose(pooled.catch.sum(1), whole.catch.sum(1))
    np.testing.assert_allclose(*((one.catch * one.catch_weight).sum(1) for one in (pooled, whole)))


def test_old_ages_that_go_uncaught_are_pooled_unless_the_user_says_otherwise():
    old = dict.fromkeys(("8", "9", "10", "11"), CATCH["7"].numbers * (YEARS % 2) / 50)
    catch = Table.of({**{one.name: one.numbers for one in CATCH.columns}, **old})
    tables = {"catch": catch, "surveys": SURVEYS}
    assert loaded(tables).age_labels[-1] == "8+"
    assert "Ages 8–11 are pooled" in notes_of(loaded(tables))["old-ages-pooled"].text
    assert loaded(tables, plus_group="last").age_labels[-1] == "11+"


def test_a_closed_year_is_no_reason_to_pool():
    assert loaded({**TABLES, "catch": with_cells(CATCH, AGES, 5, 0)}).age_labels[-1] == "7+"


def test_effort_divides_the_index():
    columns = {one.name: one.cells() for one in SURVEYS.columns}
    with_effort = Table.of({**columns, "effort": [4] * len(SURVEYS)})
    plain, divided = (loaded({**TABLES, "surveys": one}) for one in (SURVEYS, with_effort))
    np.testing.assert_allclose(divided.surveys[0].index * 4, plain.surveys[0].index)


def test_biomass_takes_its_unit_from_numbers_and_weights():
    assert loaded(TABLES).biomass_unit == "t"
    assert loaded({**TABLES, "catch": by_year(5.0, unit="millions")}).biomass_unit == "thousand t"


def test_without_weights_or_maturity_nothing_is_called_spawning_biomass():
    result = fitted({"catch": CATCH, "surveys": SURVEYS})
    assert result.stock.biomass.label == "Stock in numbers"
    assert {"no-weights", "no-maturity", "mortality-assumed"} <= set(notes_of(result))
    assert "ssb" not in [one.name for one in result.estimates]


def test_spawners_that_weigh_nothing_are_pointed_out():
    weights = with_cells(by_year(1.0, unit="kg"), ["4"], 2, 0)
    assert "in 2011" in notes_of(fitted({**TABLES, "stock_weight": weights}))["zero-weights"].text
