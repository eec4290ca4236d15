"""Lengths and catches that the methods for few data fit with a warning."""

from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.simulators.lengths import FAST, SLOW, monthly, yearly
from engine.methods.length.spr.fit import years
from engine.tables.table import Table
from tests.engine.methods.biomass import test_catch_only as catches
from tests.engine.methods.length.support import (
    MONTHLY,
    YEARLY,
    changed,
    fish_list,
    growth,
    searched,
    spr,
    usual_search,
)
from tests.warnings.area import Area, once

LENGTHS = MONTHLY["length"].numbers
FISH = fish_list(weight=lambda lengths: 0.01 * lengths**3)


def one_sample(counts, first=11, **settings):
    table = Table.of({"length": first + 2 * np.arange(len(counts)), "2024": counts})
    return once(growth, table, **settings)


def unfinished(_, monkeypatch):
    monkeypatch.setattr(years, "minimise", partial(years.minimise, most_steps=1))
    return spr()


READING = Area(
    "methods/length/common",
    once(growth, FISH),
    {
        "rows-incomplete": once(growth, changed(FISH, length={3: None})),
        "species-mixed": once(growth, fish_list(species=["a", "b"]), species="all"),
        "labels-assumed": once(growth, changed(MONTHLY, length=LENGTHS + 1)),
        "samples-unused": once(growth, changed(MONTHLY, pooled=LENGTHS)),
        "length-unit-doubtful": once(
            growth, changed(MONTHLY, "", length=10 * LENGTHS), linf=400, maturity="unknown"
        ),
        "beyond-linf": once(growth, linf=26),
        "maturity-guessed": once(growth, maturity="from-linf"),
    },
)
GROWTH = Area(
    "methods/length/growth",
    once(usual_search),
    {
        "season-unused": once(growth, amplitude=0.5),
        "no-bootstrap": once(growth, bootstrap=0),
        "growth-ties": once(searched, monthly(FAST, 1, 400, 1)),
        "growth-at-bound": once(searched, linf_range="30,34", bootstrap=0),
        "few-dates": once(searched, Table(MONTHLY.columns[:3]), bootstrap=0),
        "no-cohorts": once(searched, monthly(replace(FAST, birth_spread=3), 1)),
        "classes-narrow": once(searched, FISH, class_width=0.5, bootstrap=0),
        "few-fish": once(searched, monthly(FAST, 1, 30), bootstrap=0),
        "no-catch-curve": one_sample([5, 20, 60, 90, 200, 30]),
        "catch-curve-rises": one_sample([900, 20, 30, 50, 90, 200, 10]),
        "curve-near-linf": once(growth, linf=38.5, curve_lengths="19,37"),
        "no-selection": one_sample([900, 500, 300, 150, 90, 40, 10]),
        "z-below-m": once(growth, natural_mortality=3),
        "z-vague": one_sample([900, 200, 500, 90, 200, 10]),
        "weights-odd": once(growth, changed(FISH, weight={5: 9000})),
    },
    {"weights-odd": once(growth, FISH)},
)
SPR = Area(
    "methods/length/spr",
    once(spr),
    {
        "biology-matters": once(spr),
        "m-over-k-assumed": once(spr, m_over_k="auto"),
        "sample-size-assumed": once(
            spr, changed(YEARLY, **{"2024": 1.37 * YEARLY["2024"].numbers})
        ),
        "few-fish": once(spr, yearly(SLOW, 1, 1, 60)),
        "years-too-thin": once(spr, changed(YEARLY, **{"2019": [9] + [0] * (len(YEARLY) - 1)})),
        "lengths-not-fitted": unfinished,
        "fishing-extreme": once(spr, linf=150),
        "selection-late": once(spr, yearly(replace(SLOW, selection=(72, 80)), 1, 1)),
        "fishing-unseen": once(spr, m_over_k=4),
        "lengths-misfit": once(spr, changed(YEARLY, **{"2024": {2: 500}})),
    },
    {"biology-matters": once(spr, yearly(replace(SLOW, f=1.2), 1, 1, 6000))},
)
CATCH_ONLY = Area(
    "methods/biomass/catch_only",
    once(catches.fit, catches.table_of(catches.SHORT)),
    {
        "status-assumed": once(catches.usual_fit),
        "priors-conflict": once(catches.in_conflict),
        "catches-show-no-limit": once(catches.fit, catches.table_of(np.sort(catches.SHORT))),
        "index-not-used": once(
            catches.fit, catches.table_of(catches.SHORT, cpue=np.linspace(3, 1, 12))
        ),
    },
    # It is true of every fit, so only another method is without it.
    {"status-assumed": once(spr)},
)
AREAS = [READING, GROWTH, SPR, CATCH_ONLY]
