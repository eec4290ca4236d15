"""Data that are incomplete, in other units, or wrong."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from engine.core.errors import InputError
from tests.engine.methods.pelagic.support import (
    anchovy,
    best_fit,
    between,
    changed,
    notes,
    values,
    with_column,
    without,
)

BASE = values(best_fit(anchovy()))


def times(factor):
    return lambda numbers: factor * numbers


def refusal(tables, **entries):
    with pytest.raises(InputError) as caught:
        best_fit(tables, **entries)
    return caught.value.problems[0]


@pytest.mark.parametrize(
    ("dropped", "absent", "component"),
    [
        (("egg_biomass", "egg_cv"), None, "egg"),
        (("proportion_age_1",), "k_proportion", "proportion"),
        (("recruit_survey",), "k_recruit", "recruit"),
    ],
)
def test_a_whole_survey_may_be_absent(dropped, absent, component):
    result = best_fit(without(anchovy(), *dropped))
    assert absent not in values(result)
    assert component not in result.table("likelihood").columns[0].cells.cells()
    assert f"{component}_fit" not in {chart.name for chart in result.charts}
    assert "not-converged" not in notes(result)


def test_a_missing_value_is_as_one_with_no_weight():
    blank = changed(anchovy(), "spawner_survey", "biomass", np.nan, [1996])
    vague = changed(anchovy(), "spawner_survey", "cv", 3, [1996])
    assert values(best_fit(blank))["K"] == approx(values(best_fit(vague))["K"], rel=0.002)
    assert values(best_fit(blank))["K"] != approx(BASE["K"], rel=0.01)


@settings(max_examples=10)
@given(st.lists(st.sets(st.integers(1984, 2006), max_size=10), min_size=4, max_size=4))
def test_any_survey_values_may_be_missing(gaps):
    tables = changed(anchovy(), "recruit_survey", "recruits", np.nan, list(gaps[0]))
    for column, years in zip(("biomass", "egg_biomass", "proportion_age_1"), gaps[1:], strict=True):
        tables = changed(tables, "spawner_survey", column, np.nan, list(years))
    result = best_fit(tables)
    assert "not-converged" not in notes(result)
    assert np.isfinite(list(values(result).values())).all()
    assert np.isfinite(result.table("survey_fits")["standardised"]).all()


def test_other_years_change_nothing():
    tables = anchovy()
    for name in tables:
        tables = changed(tables, name, "year", lambda years: years + 17)
    assert values(best_fit(tables)) == approx(BASE)


def test_units_in_the_headings_are_converted():
    tables = changed(anchovy(), "catch", "age_0", times(1e3), unit="millions")
    tables = changed(tables, "spawner_survey", "biomass", times(1e3), unit="t")
    tables = changed(tables, "spawner_survey", "weight_1", times(1e-3), unit="kg")
    tables = changed(tables, "recruit_survey", "cv", times(100), unit="%")
    result = best_fit(tables)
    for name, factor, unit in (("K", 1e3, "t"), ("a", 1e3, "millions"), ("k_recruit", 1, "")):
        assert result.estimate(name).value == approx(factor * BASE[name], rel=1e-4)
        assert result.estimate(name).unit == unit


def test_timings_come_from_the_table_or_else_the_settings():
    in_table = changed(anchovy(), "catch", "months_to_age_0_catch", 10.0)
    in_settings = best_fit(without(anchovy(), "months_to_age_0_catch"), months_to_age_0_catch=10)
    assert values(best_fit(in_table)) == approx(values(in_settings))
    assert values(in_settings)["a"] != approx(BASE["a"], rel=0.01)


def test_plus_group_follows_the_weights_or_the_setting():
    fewer = values(best_fit(without(anchovy(), "weight_4")))
    assert "N_3" in fewer and "N_4" not in fewer
    assert values(best_fit(anchovy(), plus_group=3)) == approx(fewer)


def test_catches_that_start_with_the_surveys_get_a_lead_in():
    result = best_fit(between(anchovy(), 1990, 2006))
    assert "3 years" in notes(result)["lead-in"].text
    assert result.stock.catch.years[0] == result.stock.biomass.years[0] == 1990


def test_blanks_that_are_filled_in_share_a_note():
    tables = anchovy()
    for column in ("weight_2", "weight_3"):
        tables = changed(tables, "spawner_survey", column, np.nan, [1990, 1991])
    (note,) = (one for one in best_fit(tables).notes if one.code != "not-sampled")
    assert "no weight_2 or weight_3 for 1990–1991" in note.text
    assert note.place.rows == (6, 7)


def test_guessed_catch_weights_change_only_the_catch_by_weight():
    result = best_fit(without(anchovy(), "weight_0"))
    assert values(result) == approx(BASE)
    assert notes(result)["filled-in"].level == "warning"


@pytest.mark.parametrize(("prior", "level"), [("1,0.5", "serious"), ("1,0.1", "info")])
def test_with_no_egg_survey_a_wide_prior_is_warned_of(prior, level):
    result = best_fit(without(anchovy(), "egg_biomass", "egg_cv"), k_spawner_prior=prior)
    assert notes(result)["scale-from-prior"].level == level


def test_a_short_series_is_said_to_be_short():
    assert "4 years" in notes(best_fit(between(anchovy(), 0, 1987)))["few-years"].text


@pytest.mark.parametrize(
    ("table", "column", "change", "words"),
    [
        ("catch", "age_0", times(100), "no stock could have supplied"),
        ("catch", "age_1", times(1000), "no stock could have supplied"),
        ("recruit_survey", "catch_before", times(1e4), "no stock could have supplied"),
        ("catch", "age_0", -1, "0 or more"),
        ("spawner_survey", "proportion_age_1", 1.2, "above 0 and below 1"),
        ("spawner_survey", "proportion_age_1", -0.1, "above 0 and below 1"),
        ("spawner_survey", "proportion_age_1", 1, "above 0 and below 1"),
        ("spawner_survey", "cv", 0, "above 0"),
        ("spawner_survey", "egg_cv", 0, "above 0"),
        ("recruit_survey", "cv", 0, "above 0"),
        ("recruit_survey", "cv", 23, "Write a CV of 20% as 0.2"),
        ("recruit_survey", "months_after_may", 9, "outside the recruits' first year"),
    ],
)
def test_a_bad_cell_is_refused_with_its_place(table, column, change, words):
    problem = refusal(changed(anchovy(), table, column, change, [1990]))
    assert words in problem.text and "(1990)" in problem.text
    assert (problem.place.table, problem.place.column) == (table, column)
    assert anchovy()[table]["year"].numbers[list(problem.place.rows)].tolist() == [1990]


def test_a_doubtful_catch_is_fitted_but_bars_advice():
    result = best_fit(changed(anchovy(), "catch", "age_0", times(10), [1994]))
    note = notes(result)["catch-exceeds-survey"]
    assert note.level == "serious" and "(1994)" in note.text
    assert "catch" in result.no_advice


def test_a_survey_that_is_known_to_miss_fish_does_not_condemn_the_catch():
    tables = changed(anchovy(), "recruit_survey", "recruits", times(0.01))
    assert "no stock could have supplied" in refusal(tables).text
    result = best_fit(tables, k_recruit_prior="0.01,0.5")
    assert values(result)["K"] == approx(BASE["K"], rel=1e-4)


def test_surveys_beyond_the_catches_are_refused():
    problem = refusal(changed(anchovy(), "spawner_survey", "year", lambda years: years + 1))
    assert "do not line up" in problem.text and "(2007)" in problem.text


def test_a_gap_in_the_catches_is_refused():
    problem = refusal(changed(anchovy(), "catch", "year", lambda years: years - (years < 1990)))
    assert "no row for 1989" in problem.text


@pytest.mark.parametrize(
    ("table", "way"), [("recruit_survey", "later"), ("spawner_survey", "earl")]
)
def test_a_survey_that_is_a_year_out_is_noticed(table, way):
    result = best_fit(changed(anchovy(), table, "year", lambda years: years - 1))
    assert f"a year {way}" in notes(result)["years-shifted"].text


def test_surveys_that_end_before_the_catches_are_noted():
    early = {**between(anchovy(), 0, 2004), "catch": anchovy()["catch"]}
    assert "2005–2006" in notes(best_fit(early))["no-recent-survey"].text


@pytest.mark.parametrize(
    ("table", "column"), [("recruit_survey", "recruits"), ("spawner_survey", "biomass")]
)
def test_a_survey_in_the_wrong_unit_is_noticed(table, column):
    result = best_fit(changed(anchovy(), table, column, times(1000)))
    assert "Check the units" in notes(result)["bias-far-from-prior"].text


def test_an_outlier_is_named():
    result = best_fit(changed(anchovy(), "spawner_survey", "biomass", times(0.1), [2001]))
    assert "2001" in notes(result)["outlier"].text


def test_a_catch_from_the_plus_group_is_refused():
    problem = refusal(with_column(anchovy(), "catch", "age_4", np.full(26, 0.1)))
    assert "Plus group" in problem.text


@pytest.mark.parametrize(
    "entries",
    [
        {"reference_years": "1970-1990"},
        {"rule_floor": 300, "rule_cap": 100},
        {"steepness_prior": "0.3,2", "recruitment": "beverton-holt"},
        {"steepness_prior": "0.9,0.4", "recruitment": "ricker"},
    ],
)
def test_settings_that_do_not_suit_are_refused(entries):
    assert refusal(anchovy(), **entries).place.setting == next(iter(entries))
