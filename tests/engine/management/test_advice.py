"""The harvest rule on a stock with no growth, whose every figure can be worked out by hand."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.analysis.candidates import candidates
from engine.core.errors import InputError, NoSolution
from engine.core.operating import Assumptions, simulate
from engine.core.result import Note
from engine.core.stock import IndexFit
from engine.management.advice.by_model import advice_by_model
from engine.management.advice.choice import advice_without_fit, catch_advice
from engine.management.advice.settings import parsed_rule
from engine.management.committee import outlook_of
from engine.methods import get_method
from engine.project.project import Project
from engine.tables.table import Table
from tests.engine.analysis import toys
from tests.engine.report.projects import example, fitted

DOUBT = (Note("warning", "retrospective-bias", "It is biased."),)


def toy_advice(starts=(2000.0,), reasons=(), discarded=None, **entries):
    """The past catch is 80 t, F was 0.1, and the target is 0.05 above a trigger of 1,000 t."""
    index = IndexFit("a", "A", toys.YEARS, np.ones(20), np.ones(20))
    history = toys.stock(indices=(index,))
    basis = toys.candidate(
        "Toy", history, reasons=reasons, state={"starts": np.array(starts, float)}
    )
    return advice_by_model(basis, parsed_rule(entries), discarded)


def values(advice):
    return {one.name: one.value for one in advice.result.estimates}


def scenario(advice, key, column="catch"):
    table = advice.result.table("scenarios")
    return table[column][table.columns[0].cells.cells().index(key)]


def with_rule(project, **rule):
    return catch_advice(replace(project, advice={"rule": rule}))


@pytest.mark.parametrize(
    ("start", "entries", "year", "before", "catch"),
    [
        (2000, {}, 2021, 1800, 90),
        (2000, {"intermediate": "none"}, 2020, 2000, 100),
        (2000, {"intermediate": 500}, 2021, 1500, 75),
        (800, {"intermediate": "none"}, 2020, 800, 32),
        (499, {"intermediate": "none"}, 2020, 499, 0),
        (2000, {"f_target": 0.02, "b_trigger": 3600}, 2021, 1800, 18),
    ],
)
def test_the_hockey_stick(start, entries, year, before, catch):
    found = values(toy_advice([start], **entries))
    assert (found["advice_year"], found["biomass_before"], found["rule_catch"]) == approx(
        (year, before, catch)
    )
    assert found["advised_biomass"] == approx(before - found["advised_catch"])
    assert found["biomass_after"] == approx(before - found["rule_catch"])


def test_a_production_model_takes_the_35th_percentile():
    found = values(toy_advice(np.linspace(1000, 2000, 1001), intermediate="none"))
    assert found["rule_catch"] == approx(0.05 * 1350)


@pytest.mark.parametrize(
    ("start", "entries", "catch"),
    [
        (4000, {}, 96),
        (4000, {"largest_rise": "none"}, 180),
        (4000, {"previous_advice": 100, "largest_rise": "10%"}, 110),
        (4000, {"previous_advice": 0}, 96),
        (2000, {"previous_advice": 200, "largest_cut": 25}, 150),
        (800, {"previous_advice": 200, "largest_cut": 25, "intermediate": "none"}, 32),
        (4000, {"previous_advice": 2}, 80),
        (2000, {"previous_advice": 2}, 45),
        (2000, {"previous_advice": 2, "largest_rise": 20}, 2.4),
        (800, {"previous_advice": 2, "intermediate": "none"}, 2.4),
        (2000, {"previous_advice": 2, "reasons": DOUBT, "rise_if_doubtful": True}, 2.4),
        (2000, {"cap": 70}, 70),
        (800, {"floor": 50, "intermediate": "none"}, 50),
        (520, {"floor": 50, "intermediate": "none"}, 20),
        (499, {"floor": 50, "intermediate": "none"}, 0),
        (499, {"kind": "constant-f", "intermediate": "none"}, 24.9),
        (499, {"kind": "constant-catch"}, 80),
        (4000, {"reasons": DOUBT}, 80),
        (4000, {"reasons": DOUBT, "rise_if_doubtful": True}, 96),
    ],
)
def test_the_limits_on_change(start, entries, catch):
    assert toy_advice([start], **entries).catch.value == catch


@pytest.mark.parametrize(("start", "catch"), [(2000, 25), (9000, 40), (900, 0)])
def test_doubt_does_not_keep_a_recovered_stock_closed(start, catch):
    index = IndexFit("a", "A", toys.YEARS, np.ones(20), np.ones(20))
    history = replace(toys.stock(indices=(index,)), catch=toys.path([80.0] * 17 + [0] * 3, "Catch"))
    basis = toys.candidate(
        "Toy", history, reasons=DOUBT, state={"starts": np.array([start], float)}
    )
    assert advice_by_model(basis, parsed_rule({"intermediate": "none"}), None).catch.value == catch


def test_an_override_is_told_to_the_committee():
    assert any(
        "overridden" in one for one in toy_advice([4000], DOUBT, rise_if_doubtful=True).remarks
    )


def test_the_first_sentence_has_the_catch_the_year_the_change_and_the_rule():
    assert toy_advice([4000]).result.summary == (
        "The catch in 2021 should be no more than 96.0 t, which is 20% above the mean catch of "
        "2017–2019, by the hockey-stick rule with a target F of 0.050."
    )


def test_the_scenarios():
    advice = toy_advice(own_catches="10,1e6", own_f=0.5, f_range="0.04,0.06")
    wanted = {
        "no_fishing": 0,
        "f_now": 180,
        "f_low": 72,
        "f_high": 108,
        "catch_now": 80,
        "b_trigger": 800,
        "b_limit": 1300,
        "own_catch": 10,
        "own_f": 900,
    }
    assert {key: scenario(advice, key) for key in wanted} == approx(wanted, rel=1e-5)
    assert "cannot supply" in advice.result.table("scenarios").caption


def test_the_risk_counts_the_draws():
    advice = toy_advice(np.arange(1000.0, 2000.0), intermediate="none", own_catches=750)
    assert scenario(advice, "own_catch", "risk_limit") == 0.25


def test_landings_and_discards_add_up():
    advice = toy_advice(discarded=1 / 3)
    assert (
        scenario(advice, "advice", "landings"),
        scenario(advice, "advice", "discards"),
    ) == approx((60, 30))


def test_agreed_and_estimated_points_are_told_apart():
    bases = toy_advice(b_trigger=1200).result.table("status").columns[-1].display
    assert [one.partition(":")[0] for one in bases] == ["Agreed", "Estimated", "Estimated"]


@pytest.mark.parametrize(
    ("entries", "setting", "cause"),
    [
        ({"b_trigger": 600, "b_limit": 700}, "b_trigger", "is below the limit"),
        ({"b_trigger": 400}, "b_trigger", "below the estimated limit"),
        ({"intermediate": 5000}, "intermediate", "cannot be taken in 2020"),
        ({"b_limit": 500_000}, "b_limit", "far off the scale"),
        ({"b_limit": 0.5}, "b_limit", "far off the scale"),
        ({"largest_rise": "much"}, "largest_rise", "is not valid"),
    ],
)
def test_a_rule_that_cannot_be_meant_is_refused(entries, setting, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        toy_advice(**entries)
    assert refusal.value.problems[0].place.setting == setting


@pytest.mark.parametrize("seed", range(20))
def test_the_advice_never_passes_the_rule_or_its_cap_and_grows_with_the_stock(seed):
    random = np.random.default_rng(seed)
    starts = random.lognormal(random.uniform(6, 8), random.uniform(0, 0.5), 200)
    small, large = (values(toy_advice(starts * times)) for times in (1, 1.3))
    assert 0 <= small["advised_catch"] <= min(small["rule_catch"], 96)
    assert small["rule_catch"] <= large["rule_catch"]


def test_an_age_model_lowers_f_until_the_stock_ends_at_its_limit():
    free = values(with_rule(example("xsa"), uncertainty=False))
    limit = 1.03 * free["biomass_after"]
    held = values(
        with_rule(example("xsa"), uncertainty=False, b_limit=limit, b_trigger=limit, f_target=0.5)
    )
    assert 0 < held["rule_catch"] < free["rule_catch"]
    assert held["biomass_after"] == approx(limit, rel=0.002)


def test_the_landed_share_divides_an_age_models_advice():
    project, method = example("xsa"), get_method("xsa")
    shares = Table.of({str(age): [0.25] for age in range(1, 11)})
    project = fitted(
        replace(project, tables={**project.tables, method.table("landed_share").key: shares}), "xsa"
    )
    advice = with_rule(project)
    assert scenario(advice, "advice", "landings") == approx(advice.catch.value / 4, rel=0.01)


@pytest.mark.parametrize("name", ["production", "xsa", "pelagic"])
def test_an_unusable_run_shows_no_status_and_the_index_rule_advises(name):
    project = example(name)
    run = project.latest[name]
    project = replace(
        project, latest={name: replace(run, result=replace(run.result, no_advice="No optimum."))}
    )
    advice, [basis] = catch_advice(project), candidates(project)
    assert (advice.grade.mark, advice.method, advice.is_fallback) == (
        "unusable",
        "index-rule",
        True,
    )
    assert advice.catch.value > 0
    assert not any(one.headline for one in basis.result.estimates)
    assert not outlook_of(project).comparison.charts


def test_pelagics_share_is_the_largest_within_the_risk():
    project = example("pelagic")
    share = values(with_rule(project))["rule_share"]
    model = get_method("pelagic").operate(project.latest["pelagic"].result, Assumptions())
    rule = model.survey_rule
    risks = [
        simulate(model, rule.at(one / 100), rule.years).risk(model.limit)
        for one in (share, share + 0.5)
    ]
    assert risks[0] <= 0.1 < risks[1]


def test_the_index_rule_that_stands_in_does_not_halve_the_catch_without_end():
    years = np.arange(2000, 2020)
    series = Table.of({"year": years, "catch": np.full(20, 100.0), "index": [1, *[2.0] * 19]})
    method = get_method("production")
    project = Project.holding(method, {"series": series}, {"indices": "index"}, "")

    def after(previous):
        ruled = replace(project, advice={"rule": {"previous_advice": previous}})
        return advice_without_fit(ruled, method, NoSolution("None.")).catch.value

    assert [after(one) for one in ("none", 70, 52.5, 30)] == [70, 52.5, 52.5, 36]
