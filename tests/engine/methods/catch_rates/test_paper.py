"""Against the tables that Gasiukov printed."""

import numpy as np
import pytest
from pytest import approx

from engine.core.chart import Points, Region
from engine.methods.catch_rates import METHOD
from engine.project.examples import compare, fit_example
from tests.engine.methods.catch_rates.support import cells, hake, notes


@pytest.mark.parametrize("example", METHOD.examples, ids=lambda example: example.title)
def test_examples_meet_their_references(example):
    result = fit_example(METHOD, example)
    assert [one for one in example.references if not compare(result, one).agrees] == []


def test_table_9():
    years = hake(2).table("years")
    rates = [2.559, 2.043, 2.488, 1.724, 1.978, 4.942, 2.445, 4.007, 3.488, 6.673, 6.641, 4.658]
    errors = [0.455, 0.309, 0.424, 0.344, 0.361, 1.051, 0.509, 0.840, 0.731, 1.569, 1.573, 1.094]
    assert years["catch_rate"][:12] == approx(rates, rel=0.002)
    assert years["catch_rate_se"][:12] == approx(errors, rel=0.01)
    assert years["covered"][:4] == approx([0.703, 0.879, 0.827, 0.920], abs=0.001)
    assert years["effort"][:4] == approx([14497, 23695, 20800, 25820], rel=0.002)


def test_table_6():
    anova = hake(2).table("anova")
    assert anova["df"].tolist() == [23, 12, 1, 6, 2, 1, 1, 130, 153]
    printed = [25.65, 13.66, 0.8178, 5.186, 0.5638, 1.269, 1.023, 19.04]
    assert anova["sum_of_squares"][:8] == approx(printed, rel=0.02)


def test_table_7():
    result = hake(2, standards="source:1,month:5,area:460,regime:2,country:1")
    table = result.table("coefficients")
    keys = zip(
        cells(result, "coefficients", "term"), cells(result, "coefficients", "level"), strict=True
    )
    rows = {key: row for row, key in enumerate(keys)}
    printed = {
        ("intercept", None): (0.710, 0.126, 154),
        ("source", "2"): (-0.342, 0.145, 72),
        ("month", "6"): (-0.123, 0.090, 40),
        ("year", "1989"): (0.994, 0.198, 12),
        ("area", "450"): (0.167, 0.141, 10),
        ("regime", "1"): (0.456, 0.155, 21),
    }
    for key, figures in printed.items():
        ours = [table[name][rows[key]] for name in ("coefficient", "se", "records")]
        # The print is of the paper's penalised fit, which Tables 8 and 9 put up to 0.5% off.
        assert ours == approx(figures, abs=0.006)


def test_table_10():
    printed = [2.529, 2.034, 2.469, 1.705, 1.944, 4.785, 2.376, 3.874, 3.372, 6.555, 6.531, 4.580]
    result = hake(2)
    assert result.table("stability")["catch_rate"] == approx(printed, rel=0.006)
    assert result.estimate("stability").value == approx(3.3, abs=0.1)


def test_sample_2_needs_no_penalty_and_no_warning():
    result = hake(2)
    assert result.estimate("regularization").value == 0
    assert [note.code for note in result.notes if note.level != "info"] == []


def test_sample_1_names_and_marks_the_years_that_it_cannot_compare():
    result = hake(1)
    (note,) = notes(result, "confounded")
    assert note.level == "serious"
    assert "source 2 occurs only in 1986–1989" in note.text
    assert result.no_advice and result.summary.startswith("The records cannot compare 1986–1989")
    assert np.isnan(result.table("years")["index_se"]).tolist() == [False] * 9 + [True] * 4
    layers = {type(layer): layer for layer in result.charts[0].layers}
    assert (layers[Region].left, layers[Region].right) == (1985.5, 1989.5)
    assert layers[Points].x.tolist() == [1986, 1987, 1988, 1989]
    assert "regime" in notes(result, "one-level")[0].text


@pytest.mark.parametrize("penalty", [0, 1e-12, 1e-9, 1e-6])
def test_a_singular_design_tends_to_one_answer_as_the_penalty_vanishes(penalty):
    years, limit = (hake(1, regularization=one).table("years") for one in (penalty, 1e-4))
    for name in ("index", "index_se", "catch_rate", "catch_rate_se"):
        assert years[name] == approx(limit[name], rel=2e-4, nan_ok=True)
