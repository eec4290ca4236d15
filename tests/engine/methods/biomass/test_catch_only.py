from functools import cache

import numpy as np
import pytest

from benchmarks import plain_data_limited as plain
from benchmarks.simulators.biomass import rebuilt, simulate
from engine.core.errors import InputError, NoSolution
from engine.management.advice.choice import catch_advice
from engine.methods.biomass.catch_only import METHOD, model
from engine.methods.biomass.catch_only.data import priors_of, smoothed
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table
from tests.engine.methods.biomass.support import codes

CATCH = simulate(rebuilt(24), continuous=True).catch
SHORT = 1000.0 * np.array([2, 3, 5, 8, 10, 9, 7, 6, 5, 5, 4, 4])


def table_of(catch, first=1990, **more):
    return Table.of({"year": first + np.arange(len(catch)), "catch": catch, **more})


def fit(table, **settings):
    return METHOD.fit({"series": table}, {"resilience": "medium"} | settings)


@cache
def usual_fit():
    return fit(table_of(CATCH))


def priors(catch, first=1990):
    inputs, settings = METHOD.prepare({"series": table_of(catch, first)}, {"resilience": "medium"})
    return priors_of(inputs["series"], settings)


def test_the_viable_pairs_are_those_of_a_plain_loop():
    own, catch = priors(SHORT), smoothed(SHORT)
    paths = model.surviving_paths(catch, own, np.random.default_rng(1))
    ours = np.log(model.distinct_pairs(model.viable(paths, own.end)))
    ranges = (own.r, own.capacity, own.start, own.middle, own.end)
    theirs = np.log(plain.cmsy_pairs(catch.tolist(), ranges, own.middle_at, 1500)).T
    assert ours.shape[1] / model.PAIRS == pytest.approx(theirs.shape[1] / 1500, abs=0.035)
    np.testing.assert_allclose(ours.mean(axis=1), theirs.mean(axis=1), atol=0.05)


def test_the_usual_priors():
    found = priors(SHORT)
    assert (found.start, found.end) == ((0.2, 0.6), (0.01, 0.4))
    assert found.capacity == pytest.approx((9000 / 0.8, 4 * 9000 / 0.2))
    steady = priors(np.full(11, 100.0), 1950)
    assert (steady.start, steady.middle, steady.middle_at) == ((0.5, 0.9), (0.5, 0.9), 5)
    assert (steady.end, steady.capacity) == ((0.4, 0.8), (250, 6000))


def test_msy_is_found_and_the_status_only_repeats_each_assumption():
    result = usual_fit()
    assert result.estimate("MSY").value == pytest.approx(10_000, rel=0.25)
    assert "cannot say how the stock is doing" in result.summary
    assert result.stock is None
    assert len(result.table("assumptions")["catch"]) >= 3


@pytest.mark.parametrize("state", ["auto", "low", "high"])
def test_the_advice_is_never_above_the_recent_catch(state):
    entries = {METHOD.name: {"resilience": "medium", "end_state": state}}
    project = Project(tables={"series": table_of(SHORT)}, settings=entries)
    run = make_run(METHOD, project.snapshot(METHOD))
    advice = catch_advice(
        Project(tables=project.tables, settings=entries, latest={METHOD.name: run})
    )
    assert 0 < advice.result.estimate("advised_catch").value <= SHORT[-3:].mean()
    assert advice.grade.mark == "doubtful"


def in_conflict():
    return fit(table_of(SHORT), capacity_range="1000,33000", end_state="0.55,0.6")


def test_a_conflict_gives_no_advice():
    result = in_conflict()
    assert "priors-conflict" in codes(result, "serious")
    assert result.no_advice
    with pytest.raises(NoSolution, match="only 0 of"):
        fit(table_of(SHORT), capacity_range="10,100")


@pytest.mark.parametrize(
    ("catch", "settings", "words"),
    [
        ([*SHORT[:5], None, *SHORT[5:]], {}, "row 6.*gap in the catches"),
        ([0, 0, 0, *SHORT[:8]], {}, "It has 8 from the first catch"),
        (SHORT, {"resilience": "unknown"}, "must be answered first"),
        (SHORT, {"middle_year": 1995}, "say how the stock was in 1995"),
        (SHORT, {"end_state": "0.6,0.2"}, "lowest must be below"),
    ],
)
def test_bad_input_has_its_own_message(catch, settings, words):
    with pytest.raises(InputError, match=words):
        fit(table_of(catch), **settings)
