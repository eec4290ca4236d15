"""Stocks and rules that simulated MSY and the test of rules warn of."""

from dataclasses import replace

import numpy as np

from engine.core.progress import Progress
from engine.management.advice.choice import catch_advice
from engine.management.batch import fit_and_advise
from engine.management.trials.testing import rule_test
from engine.management.trials.tuning import tune
from engine.methods import get_method
from tests.engine.management.test_msy import lightly_fished, result_of, with_recruits, with_result
from tests.engine.management.test_trials import FEW, bench_of, run_test
from tests.engine.report.projects import example
from tests.warnings.area import Area, once


def xsa():
    return example("xsa")


def with_state(project, **changes):
    state = result_of(project).state
    return with_result(project, state={**state, **{n: f(state[n]) for n, f in changes.items()}})


def advised(project, **rule):
    return once(lambda: catch_advice(replace(project(), advice={"rule": rule})).result)


def with_no_growth():
    return with_state(
        xsa(),
        past_catch_weight=np.ones_like,
        past_maturity=np.ones_like,
        past_stock_weight=np.ones_like,
    )


def booming():
    """Twenty times the recruits that built the stocks on record."""
    project = with_recruits(lambda spawners: np.full(len(spawners), 1e6))
    return with_state(project, plateau=lambda one: 20 * one)


def still_rising():
    """Recruits in proportion to the stock, and just enough to replace it when lightly fished."""
    return with_recruits(lambda spawners: 0.35 * spawners)


MSY = Area(
    "management/msy",
    advised(xsa),
    {
        "fmsy-not-simulated": advised(xsa, recruit_years="2018-2024"),
        "fmsy-no-peak": advised(with_no_growth),
        "fmsy-beyond-record": advised(booming),
        "fmsy-never-small": advised(lightly_fished),
        "fmsy-no-plateau": advised(still_rising),
        "limit-out-of-reach": advised(xsa, b_limit=500_000),
    },
)


def of_test(project, *arguments, **test):
    return once(lambda: run_test(project(), *arguments, **test).result)


def tuned(shape, **common):
    return once(lambda: tune(bench_of(xsa(), common, **FEW), shape, Progress()))


def too_old():
    state = {name: one for name, one in result_of(xsa()).state.items() if name != "selections"}
    return with_result(xsa(), state=state)


def checked():
    return fit_and_advise(xsa(), get_method("xsa"), (), Progress())[0]


TRIALS = Area(
    "management/trials",
    of_test(checked),
    {
        "test-needs-model": once(lambda: rule_test(example("index-rule")).result),
        "test-needs-usable-fit": of_test(lambda: example("production")),
        "test-needs-uncertainty": of_test(lambda: example("xsa", bootstrap=0)),
        "fit-again": of_test(too_old),
        "rule-refused": of_test(xsa, {"floor": 2, "cap": 1}),
        "test-doubtful": of_test(xsa),
        "futures-beyond-record": of_test(booming),
        "target-above-fmsy": of_test(xsa, {"f_target": 0.6}),
        "risk-unreachable": of_test(xsa, None, {"b_limit": 500_000}),
        "floor-too-risky": tuned({"kind": "constant-f", "floor": 30_000}),
        "kind-too-risky": tuned({"kind": "constant-f", "largest_cut": 0}, previous_advice=60_000),
    },
)
AREAS = [MSY, TRIALS]
