import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.simulators.ages import Design, simulate
from tests.engine.methods.age.support import (
    ages_of,
    fitted,
    grid_of,
    loaded,
    notes_of,
    tables_of,
    with_cells,
)
from tests.engine.methods.age.xsa.plain import plain_xsa

TABLES = tables_of()
EVERY = slice(None)


@pytest.mark.parametrize(
    "options",
    [
        {"plateau_age": 4, "shrinkage_se": 2},
        {"plateau_age": 3, "shrinkage_se": 0.5, "shrinkage_years": 3, "shrinkage_ages": 2},
        {"plateau_age": 4, "shrinkage_se": 1, "taper_years": 10},
    ],
)
def test_it_agrees_with_a_plain_xsa(options):
    numbers, fishing, shrinkage = plain_xsa(loaded(TABLES), **options)
    result = fitted(TABLES, **options)
    np.testing.assert_allclose(grid_of(result, "abundance")[:, :-1], numbers, rtol=1e-6)
    np.testing.assert_allclose(grid_of(result, "fishing_mortality")[:, :-1], fishing, rtol=1e-6)
    np.testing.assert_allclose(result.table("survivors")["shrinkage"] / 100, shrinkage, rtol=1e-5)


@settings(max_examples=12)
@given(st.integers(0, 10_000), st.integers(10, 20), st.integers(6, 10))
def test_numbers_account_for_every_fish(seed, years, ages):
    tables = tables_of(seed, Design(years=years, ages=ages, cohort_effect=0.2))
    result, catch = fitted(tables), loaded(tables).catch
    numbers, fishing = grid_of(result, "abundance"), grid_of(result, "fishing_mortality")
    next_year, total = numbers[1:, 1:-1], fishing + 0.2
    np.testing.assert_allclose(next_year, (numbers * np.exp(-total))[:-1, :-2])
    np.testing.assert_allclose(next_year, (numbers / np.exp(0.2) - catch / np.exp(0.1))[:-1, :-2])
    baranov = numbers * fishing / total * (1 - np.exp(-total))
    np.testing.assert_allclose(baranov[:, -1], catch[:, -1])
    sources = result.table("survivor_sources")
    np.testing.assert_allclose(np.bincount(sources["age"].astype(int), sources["weight"])[1:], 100)


def test_exact_data_give_the_truth():
    stock = simulate(3, Design(catch_noise=0, survey_noise=0))
    summary = fitted(stock.tables, fbar="3-6").table("summary")
    # Pope's formula is itself off by a percent or two.
    np.testing.assert_allclose(summary["ssb"], stock.ssb, rtol=0.03)
    np.testing.assert_allclose(summary["fbar"], stock.fbar, rtol=0.03)


def test_the_units_of_a_survey_do_not_matter_and_those_of_the_catch_set_the_scale():
    scaled = {
        name: with_cells(
            TABLES[name], ages_of(TABLES[name]), EVERY, lambda cells, by=by: cells * by
        )
        for name, by in (("catch", 1000), ("surveys", 1e-4))
    }
    np.testing.assert_allclose(
        grid_of(fitted({**TABLES, **scaled}), "abundance"),
        1000 * grid_of(fitted(TABLES), "abundance"),
        rtol=1e-6,
    )


def test_the_power_model_finds_an_index_that_exaggerates():
    stock = simulate(3, Design(catch_noise=0, survey_noise=0.02))
    squared = with_cells(stock.tables["surveys"], ["1"], EVERY, np.square)
    result = fitted({**stock.tables, "surveys": squared}, power_below_age=2)
    assert result.table("catchability")["power"][:2] == pytest.approx([2, 1], abs=0.05)
    assert result.estimate("recruits").value == pytest.approx(stock.population.numbers[-1, 0], 0.05)


def test_shrinking_young_ages_tempers_an_extreme_year_class():
    surveys = TABLES["surveys"]
    extreme = with_cells(surveys, ["1"], surveys["year"].numbers == 2024, lambda cells: 10 * cells)
    free, shrunk = (
        fitted({**TABLES, "surveys": extreme}, power_below_age=2, population_shrinkage=on)
        for on in (False, True)
    )
    usual = np.median(free.table("summary")["recruits"])
    assert usual < shrunk.estimate("recruits").value < 0.8 * free.estimate("recruits").value


def test_years_without_catches_are_bridged_and_named():
    catch = TABLES["catch"]
    result = fitted({**TABLES, "catch": with_cells(catch, ages_of(catch), [6, 7], np.nan)})
    assert "14 cells of 2015–2016" in notes_of(result)["missing-catches"].text
    fishing = grid_of(result, "fishing_mortality")[:, :-1]
    np.testing.assert_allclose(fishing[6], (2 * fishing[5] + fishing[8]) / 3, rtol=1e-6)
    assert result.estimate("ssb").value == pytest.approx(fitted(TABLES).estimate("ssb").value, 0.05)


@pytest.mark.parametrize("row", [0, 6, -1])
def test_a_closed_year_has_no_fishing_and_still_has_fish(row):
    catch = TABLES["catch"]
    result = fitted({**TABLES, "catch": with_cells(catch, ages_of(catch), row, 0)}, bootstrap=40)
    assert (grid_of(result, "fishing_mortality")[row] == 0).all()
    assert (grid_of(result, "abundance") > 0).all()
    assert result.estimate("ssb").has_interval
    assert not result.no_advice
