from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from engine.management.advice.choice import catch_advice
from engine.methods import get_method
from engine.project.loans import loan_notes, outdated_by_others
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table
from tests.engine.methods.length.support import GROWTH, MONTHLY, SPR, value

RULE = get_method("index-rule")
SERIES = Table.of(
    {"year": np.arange(2015, 2025), "catch": np.full(10, 50), "cpue": np.linspace(3, 4, 10)}
)


def fitted(project, *methods):
    for method in methods:
        run = make_run(method, project.snapshot(method))
        project = replace(project, latest={**project.latest, method.name: run})
    return project


def entered(project, method, **entries):
    return project.with_entries(method, {**project.entries(method), **entries})


@cache
def chain():
    project = Project(tables={"lengths": MONTHLY, "series": SERIES})
    return fitted(entered(project, GROWTH, maturity="24,28", bootstrap=20), GROWTH, SPR)


def notes_after(**entries):
    project = chain()
    return list(loan_notes(entered(project, GROWTH, **entries), SPR, project.snapshot(SPR)))


def test_biology_is_entered_once():
    project = entered(Project(), SPR, linf=50, k=0.3)
    assert project.entries(GROWTH) == {"linf": 50, "k": 0.3}
    assert project.entries(RULE) == {"growth_k": 0.3}


def test_estimates_pass_along_the_chain():
    project = chain()
    found, used = (project.latest[one.name].result for one in (GROWTH, SPR))
    assert value(used, "linf") == pytest.approx(value(found, "linf"), rel=0.005)
    assert value(used, "m_over_k") == pytest.approx(value(found, "M") / value(found, "k"), rel=0.01)
    borrowed = project.snapshot(RULE).borrowed
    lent = {**borrowed[GROWTH.name], **borrowed[SPR.name]}
    assert lent["growth_k"] == pytest.approx(value(found, "k"), rel=0.005)
    assert lent["length_ratio"] == pytest.approx(value(used, "length_ratio"), rel=0.005)


def test_what_the_user_types_wins():
    assert entered(chain(), RULE, length_ratio=0.8).snapshot(RULE).settings["length_ratio"] == 0.8


def test_a_change_in_the_lender_is_told_of_and_followed():
    assert [one.code for one in notes_after(window=7)] == ["from-another-tab", "lender-changed"]
    project = entered(chain(), GROWTH, linf=41)
    assert outdated_by_others(project) == [GROWTH, SPR]


def test_lengths_give_a_status_and_no_tonnage():
    advice = catch_advice(chain())
    assert advice.title == SPR.title
    assert "advised_catch" not in {one.name for one in advice.result.estimates}
    assert "(SPR)" in advice.result.summary
