"""The test of rules, against known answers, a plain loop, the advice and Pelagic's tables."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from benchmarks import plain_management as plain
from engine import api
from engine.analysis.candidates import candidates
from engine.core.bundled import data_path
from engine.core.errors import Cancelled, InputError
from engine.core.operating import Future
from engine.core.progress import Progress
from engine.management.advice.choice import catch_advice
from engine.management.trials.bench import Bench
from engine.management.trials.imitation import Retrospective
from engine.management.trials.performance import Measure, grace_of
from engine.management.trials.settings import adopting
from engine.management.trials.testing import rule_test
from engine.management.trials.trial import to_adopt, tried
from engine.management.trials.tuning import tune
from engine.methods import get_method
from engine.project.runs import make_run
from tests.engine.management.test_advice import values, with_rule
from tests.engine.report.projects import example, fitted, production

EXACT = {"assessment_error": 0, "catch_error": 0, "process_error": 0}
FEW = {"futures": 200}
PROJECTS = {
    "production": production,
    "xsa": lambda: example("xsa"),
    "state-space-age": lambda: example("state-space-age"),
    "pelagic": lambda: example("pelagic"),
}


def bench_of(project, common=None, **test):
    return Bench(candidates(project)[0], common or {}, test, {})


@cache
def usual_bench(name):
    return bench_of(PROJECTS[name](), **FEW)


def run_test(project, trial=None, rule=None, **test):
    advice = {"rule": rule or {}, "test": {**FEW, **test}} | ({"trial": trial} if trial else {})
    return rule_test(replace(project, advice=advice))


def future_of(bench, **shape):
    return bench.world.future(bench.procedure(shape))


@pytest.mark.parametrize("intermediate", ["none", "status-quo", 9000])
def test_with_no_error_fmsy_settles_at_msy(intermediate):
    bench = bench_of(production(), {"intermediate": intermediate}, test_years=80, **EXACT, **FEW)
    future, model = future_of(bench), bench.model
    assert future.catch[:, -1] == approx(model.fmsy * model.bmsy, rel=1e-3)
    assert future.biomass[:, -1] == approx(model.bmsy, rel=1e-3)


def test_a_steady_bias_is_fished_as_a_higher_f():
    bench = bench_of(production(), {"intermediate": "none"}, test_years=80, **EXACT, **FEW)
    managed = replace(bench.management, retrospective=Retrospective(0.05, 0, True))
    future = replace(bench.world, management=managed).future(bench.procedure({}))
    assert future.fishing[:, -1] / bench.model.fmsy == approx(1.05, abs=0.015)


def test_each_future_agrees_with_a_plain_loop():
    bench = bench_of(example("xsa"), {"b_limit": 1000}, **FEW)
    procedure = bench.procedure({"f_target": 0.25, "b_trigger": 30_000, "largest_rise": 15})
    future, errors = bench.world.future(procedure), bench.world.errors(procedure)
    for draw in range(0, 200, 20):
        catches, stocks = plain.one_future(bench, procedure, errors, draw)
        assert future.catch[draw] == approx(catches, rel=1e-6)
        assert future.biomass[draw] == approx(stocks, rel=1e-6)


def test_pelagics_own_risk_tables_come_from_the_same_loop():
    bench, result = (
        bench_of(example("pelagic"), **EXACT),
        example("pelagic").latest["pelagic"].result,
    )
    shapes = {
        "risk_rule": lambda share: {"share": round(100 * share, 6)},
        "risk_constant": lambda catch: {"kind": "constant-catch", "constant_catch": catch},
    }
    for name, shape in shapes.items():
        table = result.table(name)
        for row in (1, len(table) - 1):
            entries = shape(table.columns[0].cells.numbers[row]) | {"largest_rise": "none"}
            found = tried(bench, entries).performance
            wanted = [table[column][row] for column in ("risk", "mean_catch", "catch_change")]
            assert [found.risk, found.mean_catch, found.change] == approx(wanted)


SHAPES = [
    {},
    {"largest_rise": "none"},
    {"kind": "constant-f"},
    {"kind": "hockey-stick", "largest_cut": 5},
    {"kind": "constant-catch"},
    {"kind": "rb", "multiplier": 1.1},
    {"kind": "chr", "multiplier": 0.9},
]


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("name", PROJECTS)
def test_the_first_catch_of_the_test_is_that_of_the_advice(name, shape):
    """So the rule that is adopted is the one that was tested."""
    common = {"rise_if_doubtful": True}
    bench = bench_of(PROJECTS[name](), common, catch_error=0, **FEW)
    adopted = to_adopt(bench, tried(bench, shape))
    advised = with_rule(PROJECTS[name](), **common, **adopted).catch.value
    assert np.median(future_of(bench, **shape).catch[:, 0]) == approx(advised, rel=0.07)


@pytest.mark.parametrize("name", PROJECTS)
@pytest.mark.parametrize("seed", range(3))
def test_any_rule_keeps_to_its_floor_its_cap_and_its_largest_rise(name, seed):
    random, bench = np.random.default_rng(seed), bench_of(PROJECTS[name](), catch_error=0, **FEW)
    usual = bench.management.baseline.value
    kind = random.choice(["constant-f", "constant-catch", "chr", "rb"])
    floor, cap = usual * random.uniform(0.05, 0.3), usual * random.uniform(0.5, 1.5)
    future = future_of(bench, kind=kind, floor=floor, cap=cap, largest_rise=10)
    catch = future.catch[~future.short.any(axis=1)]
    assert len(catch) and np.isfinite(future.biomass).all()
    assert floor * 0.999 <= catch.min() and catch.max() <= cap * 1.001
    assert (catch[:, 1:] <= 1.101 * catch[:, :-1]).all()


@pytest.mark.parametrize("name", PROJECTS)
def test_harder_fishing_is_never_safer(name):
    table = run_test(PROJECTS[name]()).result.table("rules")
    names = table.columns[0].cells.cells()
    for kind in ("Constant F", "Constant catch"):
        risks = [risk for one, risk in zip(names, table["risk"], strict=True) if kind in one]
        assert len(risks) > 3 and risks == sorted(risks)
    assert table["mean_catch"][names.index("No fishing")] == 0


def test_the_measures_by_hand():
    biomass = np.array(
        [[1, 1, 9, 9, 4, 9], [1, 4, 4, 9, 9, 4], [1, 9, 9, 9, 9, 9], [1, 4, 9, 9, 9, 9]]
    )
    catch = np.array([[0, 2, 2, 2, 2, 4], *[[2] * 6] * 3])
    future = Future(biomass, catch, catch, catch < 0, catch < 0)
    found = Measure(ever=False, grace=2, rebuilt=8).of(future, 5)
    assert (found.risk, found.mean_catch, found.closure, found.years_to_rebuild) == (
        0.25,
        2,
        0.25,
        3,
    )
    assert found.change == approx(4 / 20 / 2)
    assert Measure(ever=True, grace=2, rebuilt=10).of(future, 5).risk == 0.5
    assert Measure(ever=True, grace=2, rebuilt=10).of(future, 5).years_to_rebuild == np.inf
    assert [grace_of(future, limit, False) for limit in (0.5, 2, 20)] == [0, 3, 3]
    assert grace_of(future, 0.5, True) == 1


@pytest.mark.parametrize(
    ("name", "shape", "setting", "levels"),
    [
        ("xsa", {"kind": "constant-catch"}, "constant_catch", np.arange(8000, 20_000, 250)),
        ("pelagic", {}, "share", np.arange(5, 30, 0.5)),
        ("production", {}, "relative_target", np.arange(0.5, 2, 0.05)),
    ],
)
def test_tuning_does_as_well_as_a_fine_grid(name, shape, setting, levels):
    bench = usual_bench(name)
    tuned = tune(bench, shape, Progress()).trial.performance
    grid = [tried(bench, {**shape, setting: level}).performance for level in levels]
    assert tuned.risk <= bench.accepted
    assert tuned.mean_catch >= 0.975 * max(
        one.mean_catch for one in grid if one.risk <= bench.accepted
    )


def test_tuning_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        tune(usual_bench("xsa"), {}, progress)


def test_adopting_makes_the_trial_the_advices_rule():
    trial = {"kind": "chr", "f_target": 0.9, "cap": 9000}
    test = run_test(example("xsa"), trial, {"b_limit": 9000, "largest_cut": 5})
    advice = adopting(
        {"rule": {"b_limit": 9000, "largest_cut": 5}, "trial": trial},
        to_adopt(test.bench, test.trial),
    )
    assert advice == {
        "rule": {"b_limit": 9000, "kind": "chr", "cap": 9000, "rate_years": "2020-2024"},
        "test": {"test": True},
    }
    project = replace(example("xsa"), advice=advice)
    assert not test.is_adopted and rule_test(project).is_adopted
    assert "chr index rule" in catch_advice(project).result.summary


def test_a_production_rule_is_adopted_against_msy():
    usual, moved = (
        values(with_rule(production(), **rule))
        for rule in ({}, {"relative_target": 0.8, "relative_trigger": 1})
    )
    assert moved["f_target"] == approx(0.8 * usual["f_target"])
    assert moved["b_trigger"] == approx(2 * usual["b_trigger"])


@pytest.mark.parametrize("name", PROJECTS)
def test_no_drag_gives_a_rule_that_is_refused(name):
    random, test = np.random.default_rng(1), run_test(PROJECTS[name]())
    for grip in test.drawing.grips:
        for x, y in [(0, 0), (1, 1), (0, 1), (1, 0), random.random(2)] * np.array(
            test.drawing.reach
        ):
            sketch = test.sketch(grip, x, y)
            assert sketch.drawing.reach == test.drawing.reach
            assert with_rule(PROJECTS[name](), **sketch.trial.shape).catch is not None


def with_kept(project, name, **settings):
    method = get_method(name)
    inputs = project.snapshot(method)
    run = make_run(method, replace(inputs, settings={**inputs.settings, **settings}))
    return replace(project, runs=(*project.runs, replace(run, name=f"Kept {len(project.runs)}")))


def test_each_stress_raises_the_risk_and_a_like_run_does_not():
    project = with_kept(with_kept(example("xsa"), "xsa"), "xsa", natural_mortality=0.1)
    stress = run_test(project, {"f_target": 0.42}, stress=True).stress
    table = stress.tables[0]
    risk = table["risk"][0]
    assert all(
        table[one][0] > risk for one in ("poor_recruitment", "drifting_index", "unreported_catch")
    )
    assert table["run_1"] == approx(table["risk"], abs=0.011)
    assert (table["run_2"] != table["risk"]).any()
    assert "does not stay safe" in stress.summary and "with poor recruitment" in stress.summary


def test_another_method_can_be_the_truth():
    table = run_test(fitted(example("state-space-age"), "xsa"), stress=True).stress.tables[0]
    assert table.columns[-1].label == "XSA"
    assert table["run_1"] == approx(table["risk"], abs=0.1)


@pytest.mark.parametrize(
    ("trial", "setting", "words"),
    [
        ({"floor": 9000, "cap": 5000}, "floor", "is above the cap"),
        ({"kind": "rfb"}, "length_ratio", "the rfb rule needs it"),
        ({"b_trigger": 9000}, "b_trigger", "below the estimated limit"),
        ({"kind": "chr", "rate_years": "1900-1910"}, "rate_years", "none of these years"),
    ],
)
def test_a_rule_that_cannot_be_meant_is_refused(trial, setting, words):
    test = run_test(example("xsa"), trial)
    assert not test.rows
    assert [(words in one.text, one.place.setting) for one in test.result.notes] == [
        (True, setting)
    ]


def test_a_program_gets_the_table_of_rules():
    tables = {"": data_path("simulated-stock")}
    found = api.advise("xsa", tables, rule={"stress": "true", "futures": 100, "cap": 30_000})
    rules = found["tables"]["rules"]
    assert rules["role"][0] == "advice" and rules["rule"][0].startswith("Hockey stick")
    assert max(rules["mean_catch"]) < 30_000 and 0 <= min(rules["risk"]) < max(rules["risk"]) <= 1
    assert "poor_recruitment" in found["tables"]["stress"]
    assert any("not refitted" in one["text"] for one in found["notes"])
    with pytest.raises(InputError, match="is above the cap"):
        api.advise("xsa", tables, rule={"test": True, "floor": 2, "cap": 1})


def test_rfb_starts_as_the_advice_does_and_its_lengths_answer_to_the_fishing():
    lengths = {"length_ratio": 0.95}
    project = replace(example("xsa"), settings={**example("xsa").settings, "index-rule": lengths})
    bench = Bench(candidates(project)[0], {}, {"catch_error": 0, **FEW}, lengths)
    rfb, rb = future_of(bench, kind="rfb"), future_of(bench, kind="rb", multiplier=0.9 * 0.95)
    assert rfb.catch[:, 0] == approx(with_rule(project, kind="rfb").catch.value, rel=0.01)
    # As F falls the fish grow longer, so rfb stops cutting, where rb goes on.
    assert rfb.catch[:, -1].mean() > 2 * rb.catch[:, -1].mean()
