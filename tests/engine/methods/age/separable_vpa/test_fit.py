from dataclasses import replace

import numpy as np
import pytest

from benchmarks.simulators.ages import Design, simulate
from engine.core.chart import Heatmap
from engine.core.errors import Cancelled, InputError, NoSolution
from engine.core.progress import Progress
from engine.core.stock import Omission, Scenarios
from engine.methods.age.separable_vpa import METHOD
from engine.project.examples import compare, example_project, fit_example
from engine.tables.table import Table
from tests.engine.methods.age.separable_vpa.stocks import (
    exact_stock,
    fit_catch,
    grid,
    notes,
    table_of,
)

STOCK = simulate(5, Design(cohort_effect=0.3))
QUICK = {"bootstrap": 0, "grid_points": 12}


@pytest.fixture(scope="module")
def tuned():
    return METHOD.fit(STOCK.tables, {"bootstrap": 60})


def with_trend(name, yearly):
    """The stock's tables, with one survey's catchability changing by a factor each year."""
    surveys = STOCK.tables["surveys"]
    factor = yearly ** ((surveys["year"].numbers - 2000) * (surveys["survey"].texts == name))
    columns = (
        replace(one, numbers=one.numbers * factor) if one.name.isdigit() else one
        for one in surveys.columns
    )
    return {**STOCK.tables, "surveys": Table(tuple(columns))}


@pytest.mark.parametrize("example", METHOD.examples, ids=lambda example: example.title)
def test_examples_match_their_references(example):
    result = fit_example(METHOD, example)
    assert all(compare(result, reference).agrees for reference in example.references)
    assert len({chart.name for chart in result.charts}) == len(result.charts)
    linked = {note.place.chart for note in result.notes} - {""}
    assert linked <= {chart.name for chart in result.charts}


def test_tuning_finds_the_simulated_stock(tuned):
    assert np.abs(tuned.table("summary")["ssb"] / STOCK.ssb - 1).mean() < 0.08
    assert tuned.estimate("ssb").low < STOCK.ssb[-1] < tuned.estimate("ssb").high
    assert tuned.estimate("terminal_f").has_interval
    assert not tuned.no_advice
    assert not [note for note in tuned.notes if note.level != "info"]


def test_generation_factors_follow_a_cohort_effect_that_isvpa_misses(tuned):
    true = STOCK.population.fishing
    plain = METHOD.fit(STOCK.tables, QUICK | {"generations": False})
    errors = [np.log(grid(one, "fishing_mortality") / true).std() for one in (tuned, plain)]
    assert errors[0] < 0.7 * errors[1]
    methods = tuned.table("methods")
    np.testing.assert_allclose(methods["ssb_isvpa"], plain.table("summary")["ssb"], rtol=0.01)
    assert np.abs(methods["ssb_xsa"] / STOCK.ssb - 1).mean() < 0.1


def test_the_estimate_is_no_worse_than_any_trial(tuned):
    trials = tuned.table("loss")
    best = trials["terminal_f"][trials["loss"].argmin()]
    assert tuned.estimate("terminal_f").value == pytest.approx(best, rel=0.08)
    assert tuned.estimate("size_low").value < STOCK.ssb[-1] < tuned.estimate("size_high").value


@pytest.mark.parametrize("loss", ["squares", "median"])
def test_exact_catches_give_back_terminal_f_but_no_advice(loss):
    catch, _, terminal_f = exact_stock(4, spread=0)
    result = fit_catch(catch, generations=False, loss=loss)
    assert result.estimate("terminal_f").value == pytest.approx(terminal_f, rel=0.01)
    assert "catches-only" in notes(result)
    assert result.no_advice


def test_an_estimate_of_m_keeps_the_tables_pattern():
    mortality = np.tile(np.linspace(0.4, 0.2, 7), (14, 1))
    catch, numbers, terminal_f = exact_stock(4, spread=0, mortality=mortality)
    tables = {"natural_mortality": table_of(0.7 * mortality)}
    result = fit_catch(
        catch, tables, natural_mortality="estimate", terminal_f=terminal_f, generations=False
    )
    assert result.estimate("natural_mortality").value == pytest.approx(0.3, rel=0.01)
    np.testing.assert_allclose(grid(result, "abundance"), numbers, rtol=0.02)


def test_a_flat_loss_gives_a_range_and_no_advice_and_fills_in_live():
    given = example_project(METHOD, METHOD.examples[2]).snapshot(METHOD)
    partials = []
    result = METHOD.fit(given.tables, given.settings, Progress(on_partial=partials.append))
    assert notes(result)["weakly-determined"].level == "serious"
    assert result.no_advice
    assert [one.name for one in result.estimates if one.headline] == ["size_low", "size_high"]
    assert result.estimate("size_high").value > 10 * result.estimate("size_low").value
    assert result.stock.biomass.low is None
    surface = partials[0].charts[0].layers[0]
    assert isinstance(surface, Heatmap)
    assert np.isfinite(surface.value[0]).any()
    assert np.isnan(surface.value[1:]).all()


def test_a_survey_that_ended_long_ago_does_not_pin_the_stock():
    surveys = STOCK.tables["surveys"]
    late = frozenset(np.flatnonzero(surveys["year"].numbers > 2008).tolist())
    result = METHOD.fit({**STOCK.tables, "surveys": replace(surveys, left_out=late)}, QUICK)
    assert "weakly-determined" in notes(result)


def test_a_survey_weight_of_zero_is_the_same_as_no_surveys():
    bare = {name: table for name, table in STOCK.tables.items() if name != "surveys"}
    ignored = METHOD.fit(STOCK.tables, QUICK | {"survey_weight": 0})
    np.testing.assert_allclose(
        grid(ignored, "abundance"), grid(METHOD.fit(bare, QUICK), "abundance")
    )
    assert "surveys-unused" in notes(ignored)


def test_an_index_of_spawning_biomass_tunes_the_fit():
    years = STOCK.tables["catch"]["year"].numbers
    index = Table.of({"year": years, "start": 0 * years, "ssb": STOCK.ssb / 1000})
    result = METHOD.fit({**STOCK.tables, "surveys": index}, QUICK)
    assert result.estimate("ssb").value == pytest.approx(STOCK.ssb[-1], rel=0.15)
    assert "comparison-missing" in notes(result)


def test_a_drifting_survey_is_named():
    found = notes(METHOD.fit(with_trend("Autumn survey", 1.12), QUICK))
    assert "Autumn survey" in found["sources-disagree"].text
    assert "Autumn survey" in found["survey-drift"].text


def test_a_given_f_that_the_surveys_reject_is_flagged():
    found = notes(METHOD.fit(STOCK.tables, QUICK | {"terminal_f": 0.5}))
    assert {"terminal-f-assumed", "terminal-f-fits-poorly", "methods-disagree"} <= set(found)


def test_an_impossible_terminal_f_has_its_own_message():
    with pytest.raises(NoSolution, match=r"terminal f of 30.*a lower terminal f"):
        fit_catch(exact_stock(1)[0], terminal_f=30)


def test_shrinkage_is_raised_only_when_automatic_and_is_reported():
    catch, _, terminal_f = exact_stock(1, years=25)
    catch[np.arange(8, 14), np.arange(6)] *= 0.02
    catch[13, 5] *= 1e4
    with pytest.raises(NoSolution, match="automatic shrinkage"):
        fit_catch(catch, terminal_f=terminal_f, generation_shrinkage=0)
    result = fit_catch(catch, terminal_f=terminal_f)
    assert result.estimate("generation_shrinkage").value > 0
    assert "generations-shrunk" in notes(result)


def test_a_backward_search_range_is_refused():
    with pytest.raises(InputError, match="Search f between"):
        fit_catch(exact_stock(1)[0], terminal_f_range="3,1")


def test_the_seed_fixes_the_intervals():
    lows = [
        METHOD.fit(STOCK.tables, QUICK | {"bootstrap": 20, "seed": seed}).estimate("ssb").low
        for seed in (1, 1, 2)
    ]
    assert lows[0] == lows[1] != lows[2]


def test_cancel_stops_the_fit():
    progress = Progress(on_partial=lambda _: progress.cancel())
    with pytest.raises(Cancelled):
        METHOD.fit(STOCK.tables, {}, progress)


def test_a_refit_is_a_fit_to_the_shorter_data(tuned):
    inputs, settings = METHOD.prepare(STOCK.tables, {})
    omissions = [Omission(last_year=2021), Omission(source="Spring survey")]
    peeled, without = METHOD.refit(inputs, settings, tuned, omissions, Progress())
    catch = replace(STOCK.tables["catch"], left_out=frozenset({27, 28, 29}))
    direct = METHOD.fit({**STOCK.tables, "catch": catch}, {"bootstrap": 0})
    np.testing.assert_allclose(peeled.biomass.value, direct.stock.biomass.value, rtol=0.01)
    assert {index.source for index in without.indices} == {"Autumn survey"}


def test_a_refit_without_the_only_survey_says_why_it_has_no_answer():
    tables = simulate(5, Design(surveys=1)).tables
    inputs, settings = METHOD.prepare(tables, QUICK)
    omissions = [Omission(source="Spring survey")]
    (reason,) = METHOD.refit(inputs, settings, METHOD.fit(tables, QUICK), omissions, Progress())
    assert "No survey is left" in reason


def test_more_catch_leaves_less_stock_in_the_projection(tuned):
    levels = tuned.stock.catch.value[-1] * np.array([0, 1])
    biomass = METHOD.project(tuned, Scenarios("catch", levels, 5)).biomass
    assert (biomass[0, :, -1] > biomass[1, :, -1]).all()


def test_a_fit_that_surveys_and_xsa_both_reject_gives_no_advice():
    result = METHOD.fit(with_trend("Autumn survey", 1.12), QUICK | {"terminal_f": 6})
    assert notes(result)["model-unsuitable"].level == "serious"
    assert result.no_advice
