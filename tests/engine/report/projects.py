"""Fitted projects to report on. Each is made once."""

from dataclasses import replace
from functools import cache

import numpy as np

from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table

LEVELS = ("=1+1", "<b>bold</b>", "<r>x</r>", "Север & юг", "bell\x07here")
NAME = "Hake <i>&amp; =SUM(A1)"
COMMENTS = "First <b>line</b>.\r\nΔεύτερη\x00γραμμή."


def fitted(project, name):
    method = get_method(name)
    run = make_run(method, project.snapshot(method))
    return replace(project, latest={**project.latest, name: run})


@cache
def example(name, number=0, **settings):
    method = get_method(name)
    project = example_project(method, method.examples[number])
    return fitted(project.with_entries(method, project.entries(method) | settings), name)


def production():
    return example("production", 1, bootstrap=60)


@cache
def logbook(rows=60):
    """With awkward words wherever the user can type them."""
    random = np.random.default_rng(1)
    records = Table.of(
        {
            "year": 2000 + np.arange(rows) % 6,
            "catch": random.lognormal(3, 0.3, rows).round(1),
            "effort": np.ones(rows),
            "=area": random.choice(LEVELS, rows).tolist(),
        }
    )
    project = Project.holding(get_method("standardize"), {"records": records}, {}, NAME)
    return fitted(replace(project, comments=COMMENTS), "standardize")


@cache
def several():
    """Catch rates, and two methods that estimate the stock."""
    both = replace(
        production(),
        tables={**logbook().tables, **production().tables},
        settings={**logbook().settings, **production().settings},
        latest={**logbook().latest, **production().latest},
    )
    other = fitted(
        replace(both, settings={"production": {"shape": "fox", "bootstrap": 0}}), "production"
    )
    kept = replace(other.latest["production"], name="Fox")
    return replace(both, runs=(kept,), advice={"ticked": {kept.id: True}})
