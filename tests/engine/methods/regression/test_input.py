"""Bad input is refused with its cause, and a fit that cannot be true gives no advice."""

import json
import re

import numpy as np
import pytest

from benchmarks.simulators.schaefer import Fishery
from engine.cli.json_output import result_json
from engine.core.errors import InputError, NoSolution
from engine.methods import get_method
from engine.project.examples import fit_example
from engine.tables.table import Table
from tests.engine.methods.regression.support import (
    METHODS,
    albacore,
    changed,
    fit,
    notes,
    rows_of,
    with_column,
)

pytestmark = pytest.mark.parametrize("name", METHODS)


def assert_no_advice(result, code):
    assert notes(result)[code].level == "serious" and "Production" in notes(result)[code].text
    assert result.no_advice and result.summary.startswith("This method cannot assess")
    assert not any(one.headline for one in result.estimates)


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("effort", 0, "it is 0, but must be a number above 0"),
        ("effort", -5, "it is -5, but must be a number above 0"),
        ("effort", None, "the cell is empty"),
        ("catch", "n/a", "“n/a” is not a number"),
    ],
)
def test_a_bad_cell_is_refused_with_its_place(name, column, value, cause):
    with pytest.raises(InputError, match=rf"row 5 \(1971\), column {column}: {cause}") as refusal:
        fit(name, changed(albacore(name), column, 4, value))
    assert refusal.value.problems[0].place.rows == (4,)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda t: rows_of(t, slice(6)), "too few years"),
        (lambda t: rows_of(t, t["year"].numbers != 1980), "gap in the years, with no row for 1980"),
        (lambda t: changed(t, "year", 4, 1970), "1970 is given more than once"),
        (lambda t: with_column(t, "effort", [5e7] * len(t)), "the effort is constant"),
        (lambda t: with_column(t, "effort", t["catch"].numbers * 3), "catch rate .* is constant"),
    ],
)
def test_a_table_that_cannot_be_fitted_is_refused_with_the_cause(name, change, cause):
    with pytest.raises(InputError, match=cause):
        fit(name, change(albacore(name)))


def test_effort_that_moves_exactly_with_the_decline_has_no_solution(name):
    rate = np.random.default_rng(1).uniform(1, 2, 12)
    effort = np.pad(5 + np.log((rate[:-2] + rate[1:-1]) / (rate[1:-1] + rate[2:])), 1, "edge")
    table = Table.of({"year": np.arange(2000, 2012), "catch": rate * effort, "effort": effort})
    with pytest.raises(NoSolution, match="move exactly together"):
        fit(name, table)


def test_a_catch_rate_that_rises_with_effort_gives_a_negative_q(name):
    table = Fishery().simulate()
    rate, effort = table["catch"].numbers / table["effort"].numbers, 1 / table["effort"].numbers
    result = fit(name, with_column(with_column(table, "effort", effort), "catch", rate * effort))
    assert result.estimate("q").value < 0 and result.stock is None
    assert "does not fall as effort rises" in notes(result)["negative-estimate"].text
    assert_no_advice(result, "negative-estimate")


def test_a_history_run_backwards_gives_a_negative_r(name):
    table = Fishery().simulate()
    result = fit(name, with_column(table, "year", table["year"].numbers[::-1]))
    assert result.estimate("r").value < 0
    assert "negative growth rate" in result.summary
    assert_no_advice(result, "negative-estimate")


def test_an_effort_beyond_what_the_stock_could_bear_is_placed(name):
    table = albacore(name)
    result = fit(name, changed(table, "effort", 14, 2 * table["effort"].numbers[14]))
    assert notes(result)["negative-estimate"].place.rows == (14,)
    assert_no_advice(result, "negative-estimate")


@pytest.mark.parametrize(("row", "slip"), [(0, 10), (9, 10), (9, 0.1), (-1, 0.1)])
def test_a_slipped_digit_is_pointed_out(name, row, slip):
    table = albacore(name)
    result = fit(name, changed(table, "catch", row, slip * table["catch"].numbers[row]))
    assert notes(result)["outliers"].place.rows == (row % len(table),)
    assert "outliers" not in notes(fit(name))


def test_the_hake_series_is_too_short_and_noisy_to_advise_on(name):
    source = get_method("standardize")
    result = fit(name, fit_example(source, source.examples[0]).handovers[1].table)
    assert_no_advice(result, "weakly-determined" if name == "two-step" else "negative-estimate")


def test_any_short_noisy_series_gives_sound_figures_or_no_advice(name):
    for seed in range(60):
        fishery = Fishery(years=7 + seed % 9, observation_noise=0.3, process_noise=0.2)
        result = fit(name, fishery.simulate(seed), bootstrap=200)
        json.dumps(result_json(get_method(name), result), allow_nan=False)
        words = " ".join([result.summary, *(note.text for note in result.notes)])
        assert not re.search(r"\b(nan|inf)\b| – ", words)
        if not result.no_advice:
            assert all(one.value > 0 and one.low >= 0 for one in result.estimates if one.headline)
