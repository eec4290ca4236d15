from itertools import combinations

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from benchmarks.simulators.logbook import simulate
from engine.methods.catch_rates.model.confounding import find_confounding
from engine.tables.table import Table
from tests.engine.methods.catch_rates.support import (
    cells,
    dense,
    fit,
    logbook,
    notes,
    random_design,
)


@settings(max_examples=80)
@given(st.integers(0, 10**6), st.integers(7, 16), st.integers(0, 1))
def test_levels_share_a_group_exactly_when_their_contrast_is_estimable(seed, records, covariates):
    design = random_design(seed, records, (5, 6, 3), covariates)
    x, found = dense(design), find_confounding(design)
    rank, unit = np.linalg.matrix_rank(x), np.eye(design.size)
    for factor in design.factors:
        rows, groups = unit[design.slices[factor.name]], found.groups[factor.name]
        for i, j in combinations(range(factor.size), 2):
            estimable = np.linalg.matrix_rank(np.vstack([x, rows[i] - rows[j]])) == rank
            assert (groups[i] == groups[j]) == estimable
    assert bool(found.dependences) == (rank < design.size - 2)
    assert any("year" in one.terms for one in found.dependences) != found.linked_years.all()


def test_a_fleet_that_is_wholly_replaced_cuts_off_its_years():
    frame = logbook(vessels=3)
    frame.loc[frame["year"] < 1992, "vessel"] += 100
    result = fit(frame, factors="vessel,month", regularization=0)
    (note,) = notes(result, "confounded")
    assert "vessel 101" in note.text and "occur only in 1990–1991" in note.text
    assert cells(result, "years", "linked") == ["no"] * 2 + ["yes"] * 6
    assert np.isfinite(result.table("years")["catch_rate_se"][2:]).all()


def test_a_nested_factor_is_named_but_leaves_the_index_alone():
    frame = logbook()
    frame["port"] = frame["vessel"] % 3
    result = fit(frame, factors="vessel,port,month", regularization=0)
    (note,) = notes(result, "confounded")
    assert note.level == "info" and "each vessel has only one port" in note.text
    plain = fit(frame, factors="vessel,month").table("years")
    assert result.table("years")["index"] == approx(plain["index"])
    assert result.table("years")["index_se"] == approx(plain["index_se"])
    assert np.isfinite(result.table("years")["catch_rate_se"]).all() and not result.no_advice


def test_a_dependence_among_three_that_no_pair_shows():
    frame = logbook(years=2)
    frame["area"] = frame["month"] % 2
    frame["gear"] = frame["area"] + frame["year"] - 1990
    result = fit(frame, factors="area,gear")
    (note,) = notes(result, "confounded")
    assert note.level == "serious" and "area" in note.text and "gear" in note.text


def test_a_covariate_that_follows_the_year_leaves_no_index_to_report():
    frame = logbook()
    frame["fuel"] = (frame["year"] - 1990) ** 2
    result = fit(frame, covariates="fuel")
    assert "fuel" in notes(result, "confounded")[0].text
    assert result.summary.startswith("These records cannot compare any year")
    assert np.isnan(result.estimate("index_last").value)


def test_one_record_in_many_is_a_link_but_a_weak_one():
    columns = simulate(30_000).columns
    columns["gear"] = 1.0 * (columns["year"] > 1993)
    columns["gear"][0] = 1 - columns["gear"][0]
    result = fit(Table.of(columns), factors="vessel,month,gear")
    assert not notes(result, "confounded")
    assert "gear" in notes(result, "ill-conditioned")[0].text


def test_reference_levels_that_cannot_occur_together_give_rates_without_errors():
    frame = logbook()
    frame["port"] = frame["vessel"] % 2
    result = fit(frame, factors="vessel,port", standards="vessel:2,port:1")
    assert notes(result, "standards-undetermined")
    assert np.isnan(result.table("years")["catch_rate_se"]).all()
