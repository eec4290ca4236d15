from dataclasses import replace

import numpy as np
import pytest

from benchmarks import plain_data_limited as plain
from benchmarks.simulators.lengths import SLOW, yearly
from engine.tables.table import Table
from tests.engine.methods.length.support import YEARLY, samples_of, spr, value


def test_each_year_agrees_with_a_simplex_on_a_plain_model():
    samples, years = samples_of(YEARLY), spr().table("years")
    midpoints = np.arange(1.5, 110, 3)
    for at in (0, 7):
        counts = np.zeros(len(midpoints))
        counts[np.isin(midpoints, samples.midpoints)] = samples.counts[at]
        found = (years["SL50"][at], years["SL95"][at] - years["SL50"][at], years["FM"][at])
        assert found == pytest.approx(plain.lbspr(midpoints, counts, 80, 1.5), rel=0.002)


@pytest.mark.parametrize("f", [0.1, 0.3, 0.9])
def test_a_large_sample_gives_the_true_spr(f):
    fishery = replace(SLOW, f=f)
    result = spr(yearly(fishery, 1, 1, 60_000, 2))
    assert value(result, "SPR") == pytest.approx(fishery.spr, rel=0.08)
    assert value(result, "SL50") == pytest.approx(36, rel=0.03)


def test_the_interval_narrows_with_the_root_of_the_sample_size():
    few, many = (spr(sample_size=one).estimate("SPR") for one in (100, 400))
    assert np.log(few.high / few.low) == pytest.approx(2 * np.log(many.high / many.low), rel=0.02)


def test_the_sensitivity_is_what_a_fit_with_that_biology_gives():
    others = ({}, {"linf": 72}, {"linf": 88}, {"m_over_k": 1.2}, {"m_over_k": 1.8})
    expected = [value(spr(**one), "SPR") for one in others]
    np.testing.assert_allclose(spr().table("sensitivity")["SPR"], expected, rtol=0.002)


def test_the_changes_that_it_proposes_reach_the_target_in_the_simulator():
    result = spr(yearly(SLOW, 1, 1, 60_000, 2))
    size = value(result, "SL50_target")
    assert replace(SLOW, f=SLOW.m * value(result, "FM_target")).spr == pytest.approx(0.4, abs=0.02)
    assert replace(SLOW, selection=(size, size + 10)).spr == pytest.approx(0.4, abs=0.02)


@pytest.mark.parametrize(
    ("f", "words"), [(1.2, "That is below the limit"), (0.02, "That is above the target")]
)
def test_the_status_is_in_words(f, words):
    assert words in spr(yearly(replace(SLOW, f=f), 1, 1, 6000)).summary


def test_the_indicators_of_a_sample_that_is_worked_out_on_paper():
    counts = [3, 1, 20, 40, 20, 10, 4, 2]
    table = Table.of({"length": np.arange(15, 90, 10), "2024": counts}, {"length": "cm"})
    result = spr(table, linf=90)
    expected = {
        "Lc": 35,
        "Lmean": 4720 / 96,
        "LFeM": 48.75,
        "L25": 45,
        "L95": 75,
        "Lmax5": 79,
        "Pmega": 0.06,
    }
    assert {name: result.table("indicators")[name][0] for name in expected} == pytest.approx(
        expected
    )
    lights = [one.lights[0] for one in result.table("lights").columns[1:]]
    assert lights == ["bad", "good", "good", "bad", "bad", "good"]
