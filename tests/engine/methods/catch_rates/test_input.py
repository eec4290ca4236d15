"""Bad and untidy records are refused or left out with their rows, never in silence."""

import dataclasses
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from engine.core.errors import InputError, NoSolution
from engine.methods.catch_rates import METHOD
from engine.methods.catch_rates.data.columns import (
    guess_factors,
    levels_of,
    offered_covariates,
    offered_factors,
)
from engine.tables.table import Table
from tests.engine.methods.catch_rates.support import fit, logbook, notes, table_of


def index(result):
    return result.table("years")["index"]


@pytest.mark.parametrize(
    ("column", "value"),
    [("effort", 0), *((name, np.nan) for name in ("effort", "catch", "year", "vessel", "depth"))],
)
def test_unusable_records_are_left_out_with_their_rows(column, value):
    frame, chosen = logbook(), {"factors": "vessel", "covariates": "depth"}
    frame.loc[[4, 10], column] = value
    result = fit(frame, **chosen)
    (note,) = notes(result, "rows-left-out")
    assert note.level == "warning" and "2 records" in note.text and "rows 5 and 11" in note.text
    assert (note.place.rows, note.place.column) == ((4, 10), column)
    assert index(result) == approx(index(fit(frame.drop([4, 10]), **chosen)))


def test_rows_are_counted_as_the_grid_counts_them():
    frame = logbook()
    frame.loc[1], frame.loc[10, "effort"], frame.loc[20, "catch"] = np.nan, 0, 1e7
    result = fit(dataclasses.replace(table_of(frame), left_out=frozenset({3})))
    assert notes(result, "rows-left-out")[0].place.rows == (10,)
    (outliers,) = notes(result, "outliers")
    assert outliers.level == "warning" and outliers.place.rows == (20,)


@pytest.mark.parametrize(
    ("column", "value"),
    [("effort", -1), ("catch", -999), ("depth", "deep"), ("effort", 1e-320), ("depth", 1e300)],
)
def test_impossible_values_are_refused_with_their_row(column, value):
    frame = logbook().astype(object)
    frame.loc[6, column] = value
    with pytest.raises(InputError, match=f"row 7 .*column {column}"):
        fit(frame, covariates="depth")


def test_a_year_without_records_is_named():
    result = fit(logbook().query("year != 1994"))
    assert "no records for 1994" in notes(result, "gap-in-years")[0].text


def test_zero_catches_are_counted():
    frame = logbook(model="delta-lognormal")
    (note,) = notes(fit(frame), "rows-left-out")
    assert (
        note.text.startswith(f"{(frame['catch'] == 0).sum()} records") and note.level == "warning"
    )


@pytest.mark.parametrize("model", ["lognormal", "gamma", "delta-lognormal"])
def test_a_year_with_only_zeros_is_blank_and_reported(model):
    frame = logbook(model=model)
    frame.loc[frame["year"] == 1992, "catch"] = 0
    result = fit(frame, model=model)
    (note,) = notes(result, "year-without-catch")
    assert note.place.rows == tuple(np.flatnonzero(frame["year"] == 1992))
    assert np.isnan(index(result)).tolist() == [year == 1992 for year in range(1990, 1998)]


def test_terms_that_never_vary_are_reported():
    result = fit(logbook().assign(gear="trawl", mesh=80), factors="gear", covariates="mesh")
    assert [note.place.column for note in notes(result, "one-level")] == ["gear", "mesh"]
    assert "rows 1–400" in notes(result, "one-level")[0].text


def test_levels_that_differ_only_in_case_are_pointed_out():
    frame = logbook().assign(gear=["Trawl", "Line "] * 199 + ["trawl", "Line"])
    assert notes(fit(frame, factors="gear"), "similar-levels")[0].place.rows == (398,)


@pytest.mark.parametrize(
    ("change", "chosen", "message"),
    [
        ({"record": range(400)}, {"factors": "record"}, "rows 1–400.*record has 400 levels"),
        ({"year": 2001}, {}, "at least two years"),
        ({"effort": 0}, {}, "the effort is zero"),
        ({"year": np.nan}, {}, "“year” or “date”"),
        ({}, {"standards": "month:13"}, "month “13”. Choose from 1, 2"),
        ({}, {"factors": "depth", "covariates": "depth"}, "both as a factor and as a covariate"),
    ],
)
def test_refusals(change, chosen, message):
    with pytest.raises(InputError, match=message):
        fit(logbook().assign(**change), **chosen)


def test_a_mixture_of_species_is_not_taken_for_one_stock():
    result = fit(logbook().assign(Species=["hake", "cod"] * 200))
    assert "cod and hake" in notes(result, "several-species")[0].text
    assert "Species" not in result.summary


def dated(form, day=25):
    frame = logbook()
    days = pd.to_datetime(frame[["year", "month"]].assign(day=day))
    return frame.drop(columns=["year", "month"]).assign(date=[form(one) for one in days])


@pytest.mark.parametrize(
    "form",
    [
        *("%Y-%m-%d", "%Y-%m-%dT06:30:00", "%d/%m/%Y", "%m/%d/%Y 6:30 PM", "%d.%m.%Y"),
        *("%d-%b-%y", "%B %d, %Y", "%Y-%m", "%b %Y", "%Y%m%d", "%d/%m/%y"),
        *("%A, %d %B %Y", "%b-%y"),
    ],
)
def test_a_date_stands_for_year_and_month(form):
    result, plain = fit(dated(lambda day: day.strftime(form))), fit(logbook())
    assert result.table("years")["year"] == approx(plain.table("years")["year"])
    assert index(result) == approx(index(plain))


def test_a_spreadsheets_day_numbers_are_read_with_a_note():
    result = fit(dated(lambda day: (day - pd.Timestamp("1899-12-30")).days + 0.25))
    assert index(result) == approx(index(fit(logbook())))
    assert "1990 to 1997" in notes(result, "dates-assumed")[0].text


def test_ambiguous_dates_are_not_guessed():
    frame = dated(lambda day: day.strftime("%m/%d/%Y"), day=1)
    with pytest.raises(InputError, match="the day or the month"):
        fit(frame)
    assert index(fit(frame, date_order="month-first")) == approx(index(fit(logbook())))
    assert len(index(fit(frame, factors="vessel"))) == 8


def test_an_impossible_date_is_refused_with_its_row():
    frame = dated(lambda day: day.strftime("%Y-%m-%d"))
    frame.loc[8, "date"] = "1995-02-30"
    with pytest.raises(InputError, match=r"row 9.*1995-02-30"):
        fit(frame)


def test_the_guess_takes_conditions_and_not_counters_measures_or_outcomes():
    rows = np.arange(400)
    frame = logbook().assign(
        record=rows,
        A=rows + 1000,
        ticket=[f"T{row}" for row in rows],
        haul_no=rows % 5,
        VesselID=rows % 90,
        depth=rows % 20 * 10,
        depth_band=[f"d{row % 4}" for row in rows],
        cpue=rows % 7,
        moon=[None if row % 2 else "full" if row % 4 else "new" for row in rows],
    )
    table = table_of(frame.assign(season=[f"{year:.0f}/x" for year in frame["year"]]))
    assert guess_factors(table, {}) == ["vessel", "month", "VesselID", "depth_band"]
    assert "month" not in guess_factors(table, {"covariates": ("month",)})
    assert "depth" in offered_covariates(table) and "ticket" not in offered_covariates(table)


def test_levels_are_in_natural_order():
    table = Table.of({"a": ["V10", 10, "V2", None, 9, "9"], "b": ["Mar", "Jan", "Dec"] * 2})
    assert levels_of(table, "a") == ("9", "10", "V2", "V10")
    assert levels_of(table, "b") == ("Jan", "Mar", "Dec")


any_cell = st.sampled_from([None, "", " ", "x", "<b>", "1/2/03", 0, 1, 2.5, -1, np.inf, 1e300])
names = st.sets(st.sampled_from(["year", "date", "catch", "effort", "month", "area", "", "7"]))


@given(names, st.integers(0, 9), st.data())
def test_the_form_can_ask_about_any_table(names, length, data):
    cells = st.lists(any_cell, min_size=length, max_size=length)
    table = Table.of({name: data.draw(cells) for name in sorted(names)})
    offered = offered_factors(table)
    assert {*guess_factors(table, {"covariates": "auto"}), *offered_covariates(table)} <= {*offered}
    assert all("" not in levels_of(table, name) for name in (*offered, "absent"))


@settings(max_examples=120)
@given(st.integers(0, 10**6))
def test_a_scrap_of_a_logbook_gives_a_result_in_words_or_a_refusal(seed):
    random = np.random.default_rng(seed)
    length = random.integers(3, 30)
    columns = {
        "year": random.integers(2000, 2000 + random.integers(2, 5), length),
        "catch": random.choice([0, 1, 1, 2, 50, 1e-3], length),
        "effort": random.choice([1, 1, 1, 2, 0], length),
        **{name: random.integers(random.integers(1, 5), size=length) for name in "abx"},
    }
    chosen = {
        "factors": random.choice(["a,b", "a", "none"]),
        "covariates": random.choice(["x", "none"]),
        "model": random.choice(list(METHOD.setting("model").words)),
        "regularization": random.choice(["auto", "0", "cross-validated"]),
    }
    try:
        result = fit(Table.of(columns), **chosen)
    except (InputError, NoSolution) as refusal:
        words = str(refusal)
    else:
        texts = [note.text for note in result.notes] + [chart.caption for chart in result.charts]
        words = " ".join([result.summary, *texts])
    assert not re.search(r"\b(nan|inf)\b| –[ .)]", words)
