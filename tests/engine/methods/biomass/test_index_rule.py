"""The index rules against sums worked out by hand."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.core.errors import InputError
from engine.methods.biomass.index_rule import METHOD
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table

STEADY = [5, 10, 10, 10, 10, 10, 10, 10]


def series(survey=STEADY, **others):
    count = len(survey)
    return {
        "series": Table.of(
            {"year": 2010 + np.arange(count), "catch": [100] * count, "survey": survey, **others}
        )
    }


def ruled(survey=STEADY, others=None, **settings):
    return METHOD.fit(series(survey, **(others or {})), settings)


@pytest.mark.parametrize(
    ("survey", "settings", "catch"),
    [
        ([5, 10, 10, 10, 18, 18], {}, 90),
        (STEADY, {}, 70),
        ([5, 10, 10, 10, 40, 40], {}, 120),
        ([10, 10, 10, 10, 8, 7], {}, 26.7),
        (STEADY, {"length_ratio": 1.1, "growth_k": 0.1}, 104),
        (STEADY, {"length_ratio": 1.1, "growth_k": 0.25, "previous_advice": 90}, 89.1),
        (STEADY, {"rule": "chr", "harvest_rate": 16}, 80),
        (STEADY, {"rule": "chr", "reference_years": "2010,2011"}, 75),
        (STEADY, {"trigger": 40}, 12.5),
    ],
)
def test_the_advice(survey, settings, catch):
    assert ruled(survey, **settings).estimate("advised_catch").value == catch


@pytest.mark.parametrize("seed", range(10))
def test_an_index_that_starts_late_in_another_unit_makes_no_false_trend(seed):
    random = np.random.default_rng(seed)
    stock = random.lognormal(0, 0.4, 12)
    late = np.where(np.arange(12) > random.integers(3, 9), 1000 * stock, np.nan)
    alone, both = ruled(stock), ruled(stock, {"trawl_cpue": late})
    assert both.table("years")["index"] == approx(alone.table("years")["index"])
    assert "indices-combined" in {one.code for one in both.notes}


def test_a_new_low_does_not_move_last_years_trigger():
    project = Project.holding(METHOD, series(), {}, "")
    earlier = make_run(METHOD, project.snapshot(METHOD))
    assert project.remembering(METHOD, earlier) is project
    later = replace(project, tables=Project.holding(METHOD, series([*STEADY, 2]), {}, "").tables)
    triggers = [
        make_run(METHOD, one.snapshot(METHOD)).result.estimate("trigger").value
        for one in (later, later.remembering(METHOD, earlier))
    ]
    assert triggers == approx([2.8, 7])


@pytest.mark.parametrize(
    ("survey", "settings", "cause"),
    [
        (STEADY, {"rule": "rfb"}, "rfb rule needs it"),
        (STEADY, {"rule": "chr"}, "at least one year"),
        (STEADY, {"rule": "chr", "reference_years": "1999"}, "missing in 1999"),
        ([4, 5, None, None, None, 6, 5], {}, "no value above zero in 2012–2014"),
    ],
)
def test_what_a_rule_lacks_is_named(survey, settings, cause):
    with pytest.raises(InputError, match=cause):
        ruled(survey, **settings)
