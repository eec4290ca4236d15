"""Simulated Fmsy, against sums per recruit and a plain loop. EqSim's are acceptance cases."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from benchmarks import plain_management as plain
from benchmarks.simulators.managed import CohortStock
from engine.core.operating import Assumptions
from engine.management.advice.choice import catch_advice
from engine.management.committee import outlook_of
from engine.management.msy import simulation
from engine.methods import get_method
from engine.methods.age.common.model.recruit_curves import resampled_curves
from engine.project.project import Project
from tests.engine.management.test_advice import scenario, values, with_rule
from tests.engine.report.projects import example, fitted

XSA = get_method("xsa")


def result_of(project):
    return project.latest["xsa"].result


def with_result(project, **changes):
    run = project.latest["xsa"]
    return replace(project, latest={"xsa": replace(run, result=replace(run.result, **changes))})


def with_recruits(recruits_of):
    """The example, as if each year's spawners had given these recruits."""
    stock = result_of(example("xsa")).stock
    recruits = np.append(np.nan, recruits_of(stock.biomass.value[:-1]))
    stock = replace(stock, recruits=replace(stock.recruits, value=recruits, low=None, high=None))
    return with_result(example("xsa"), stock=stock)


@cache
def lightly_fished():
    tables = CohortStock("lightly fished", 0).tables()
    return fitted(Project.holding(XSA, tables, {}, ""), "xsa")


def long_run(project, **assumptions):
    return XSA.operate(result_of(project), Assumptions(**assumptions)).long_run()


def test_with_no_chance_fmsy_is_fmax_and_msy_is_its_yield(monkeypatch):
    monkeypatch.setattr(simulation, "F_INNOVATION", 0.0)
    project = with_recruits(lambda spawners: np.full(len(spawners), 5e5))
    result = result_of(project)
    one = result.state["best_selection"][:, None]
    steady = with_result(project, state={**result.state, "best_selections": one})
    found = simulation.yields_of.__wrapped__(long_run(steady))
    assert found.f_msy == approx(result.estimate("f_max").value, rel=0.01)
    assert found.msy == approx(5e5 * result.table("per_recruit")["yield"].max(), rel=0.002)


def test_the_long_term_agrees_with_a_plain_loop():
    found, place = simulation.yields_of(long_run(example("xsa"))), 24
    runs = [plain.long_term(result_of(example("xsa")), found.levels[place], n) for n in range(300)]
    catches, stocks = np.array(runs).swapaxes(0, 1)
    assert found.catch[:, place] == approx(np.quantile(catches, [0.05, 0.5, 0.95]), rel=0.04)
    assert found.biomass[:, place] == approx(np.quantile(stocks, [0.05, 0.5, 0.95]), rel=0.04)


@pytest.mark.parametrize(
    ("curve", "shape"),
    [
        ("hockey-stick", lambda x: np.minimum(x, 1)),
        ("beverton-holt", lambda x: x / (1 + x)),
        ("ricker", lambda x: x * np.exp(-x)),
    ],
)
def test_the_likeliest_curve_is_the_true_one(curve, shape):
    random, spawners = np.random.default_rng(1), np.geomspace(10, 400, 60)
    recruits = 900 * shape(spawners / 100) * np.exp(random.normal(0, 0.02, 60))
    own, any_ = (
        resampled_curves(spawners, recruits, one, 50, random) for one in (curve, "likeliest")
    )
    assert (any_.kind == own.kind[0]).all()
    assert np.median(own.size) == approx(100, rel=0.05)
    assert np.median(own.spread) == approx(0.02, rel=0.3)
    fitted_line = np.exp(any_.log_recruits(spawners[:, None])).mean(axis=1)
    assert fitted_line == approx(900 * shape(spawners / 100), rel=0.03)


def test_the_target_is_the_lower_of_fmsy_and_fp05():
    usual = values(catch_advice(example("xsa")))
    assert usual["f_msy_low"] < usual["f_target"] == usual["f_msy"] < usual["f_p05"]
    strict = values(with_rule(example("xsa"), b_limit=0.9 * usual["b_msy"]))
    assert strict["f_target"] == strict["f_p05"] < usual["f_msy"] == strict["f_msy"]


def test_a_higher_trigger_allows_a_higher_fp05_and_none_a_lower():
    usual, higher, none = (
        values(with_rule(example("xsa"), **rule))["f_p05"]
        for rule in ({}, {"b_trigger": 60_000}, {"kind": "constant-f"})
    )
    assert none < usual < higher


def test_too_few_year_classes_leave_f40():
    found = values(with_rule(example("xsa"), recruit_years="2018-2024"))
    assert "f_msy" not in found
    assert found["f_target"] == result_of(example("xsa")).estimate("f_40").value


def test_the_range_joins_the_scenarios():
    advice = catch_advice(example("xsa"))
    found = values(advice)
    ends = [scenario(advice, f"f_{end}", "f") for end in ("low", "high")]
    assert ends == approx([found["f_msy_low"], min(found["f_msy_high"], found["f_p05"])], rel=0.02)


def test_an_age_method_has_a_place_on_the_kobe_plot():
    comparison, found = outlook_of(example("xsa")).comparison, values(catch_advice(example("xsa")))
    stock, status = result_of(example("xsa")).stock, comparison.table("status")
    assert comparison.charts[0].name == "kobe"
    assert status["B_over_Bmsy"][0] == approx(stock.biomass.value[-1] / found["b_msy"])
    assert status["F_over_Fmsy"][0] == approx(stock.fishing.value[-1] / found["f_msy"])
    assert 0 < status["chance_green"][0] < 1


def test_a_stock_that_was_never_small_is_not_held_to_its_record():
    result, found = result_of(lightly_fished()), values(catch_advice(lightly_fished()))
    unfished = CohortStock("lightly fished", 0).limit / 0.15
    assert found["b_limit"] == approx(0.2 * unfished, rel=0.35)
    assert found["b_limit"] < result.estimate("lowest_ssb").value
    assert found["f_target"] >= result.estimate("f_40").value
