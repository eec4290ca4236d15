from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.simulators.ages import simulate
from engine.analysis.diagnostics import analyses_of
from engine.core.errors import Cancelled, InputError, NoSolution
from engine.core.operating import Assumptions, Demand
from engine.core.progress import Progress
from engine.core.stock import Omission
from engine.methods.age.state_space import METHOD
from engine.numerics import quasi_newton
from engine.project.runs import Snapshot, analyse, make_run
from engine.tables.table import Table
from tests.engine.methods.age.state_space.support import (
    AHEAD,
    AUTUMN,
    DESIGN,
    INDEXED,
    SPRING,
    STOCK,
    TABLES,
    fit,
    of_survey,
    refits,
    usual_fit,
    with_index,
)
from tests.engine.methods.age.support import ages_of, grid_of, notes_of, rows_of, with_cells

CATCH, SURVEYS = TABLES["catch"], TABLES["surveys"]


def ssb(result):
    return result.table("summary")["ssb"]


def nll(result):
    return result.estimate("nll").value


def parameters(result, kind):
    table = result.table("parameters")
    return table["value"][table.columns[0].cells.texts == kind]


def test_errors_of_the_truth_are_as_large_as_the_standard_errors_say():
    scores, residuals = [], []
    for seed in range(25):
        stock = simulate(seed, DESIGN)
        result = fit(stock.tables, fbar=stock.fbar_ages)
        summary = result.table("summary")
        for name, truth in (("ssb", stock.ssb), ("fbar", stock.fbar)):
            scores.append(np.log(summary[name] / truth) / summary[f"{name}_se"])
        residuals.append(grid_of(result, "residuals_0")[1:])
    assert np.std(scores) == approx(1, abs=0.2)
    assert (np.nanmean(residuals), np.nanstd(residuals)) == approx((0, 1), abs=0.06)


def test_the_errors_that_were_simulated_are_found():
    stocks = (simulate(seed, replace(DESIGN, years=50)) for seed in range(8))
    # The simulated catchability is level from age 3.
    results = [fit(stock.tables, catchability="1, 2, 3-6") for stock in stocks]
    truths = {
        "process_errors": [0.5, 0.15],
        "observation_errors": [0.2, 0.25, 0.25],
        "f_errors": [0.12],
    }
    for kind, truth in truths.items():
        assert np.mean([parameters(one, kind) for one in results], axis=0) == approx(
            truth, rel=0.12
        )
    steps = next(one for one in results[0].charts if one.name == "process_numbers").layers[0].value
    assert steps.std() == approx(1, abs=0.1)


def test_the_noisier_survey_gets_less_weight():
    rows = np.flatnonzero(of_survey(SPRING))
    noise = np.random.default_rng(0).lognormal
    noisy = with_cells(
        SURVEYS, ages_of(SURVEYS), rows, lambda cells: cells * noise(0, 0.9, len(cells))
    )
    before, after = (
        one.table("fleets")["weight"] for one in (usual_fit(), fit({**TABLES, "surveys": noisy}))
    )
    assert (before.sum(), after.sum()) == approx((100, 100))
    assert after[1] < before[1] / 3


def test_halved_catches_are_scaled_back():
    halved = with_cells(CATCH, ages_of(CATCH), slice(12, 17), lambda cells: cells / 2)
    scales = {str(year): "1-6=a" for year in range(2012, 2017)}
    whole, half = (
        fit({**TABLES, "catch": one}, scaled_years="2012-2016", catch_scales=scales)
        for one in (CATCH, halved)
    )
    assert parameters(half, "catch_scales") == approx(
        2 * parameters(whole, "catch_scales"), rel=1e-3
    )
    assert half.table("catch")["estimate"] == approx(whole.table("catch")["estimate"], rel=1e-3)


def test_a_surveys_unit_changes_nothing():
    larger = with_cells(SURVEYS, ages_of(SURVEYS), slice(None), lambda cells: 1e6 * cells)
    assert ssb(fit({**TABLES, "surveys": larger})) == approx(ssb(usual_fit()), rel=1e-4)


def test_a_zero_is_a_gap_and_is_told_of():
    zero, gap = (fit({**TABLES, "catch": with_cells(CATCH, ["5"], 9, one)}) for one in (0, np.nan))
    assert nll(zero) == approx(nll(gap))
    assert "1 zero" in notes_of(zero)["catch-zeros"].text


@pytest.mark.parametrize(
    ("settings", "tables"),
    [
        (
            {"first_year": 2008},
            {
                name: rows_of(TABLES[name], TABLES[name]["year"].numbers >= 2008)
                for name in ("catch", "surveys")
            },
        ),
        ({"surveys_used": f"{AUTUMN}: 2-5=none"}, {"surveys": rows_of(SURVEYS, of_survey(SPRING))}),
        (
            {"surveys_used": "1-2=none, 3"},
            {"surveys": with_cells(SURVEYS, ["1", "2"], slice(None), np.nan)},
        ),
        (
            {"first_age": 2},
            {
                name: Table(tuple(one for one in TABLES[name].columns if one.name != "1"))
                for name in ("catch", "surveys")
            },
        ),
    ],
)
def test_a_setting_leaves_out_what_cutting_the_tables_does(settings, tables):
    chosen, cut = fit(**settings), fit({**TABLES, **tables})
    assert nll(chosen) == approx(nll(cut))
    assert chosen.likelihood_of == cut.likelihood_of != usual_fit().likelihood_of


def test_survey_ages_are_added_up_in_the_plus_group():
    summed = with_cells(SURVEYS, ["4"], slice(None), lambda cells: cells + SURVEYS["5"].numbers)
    summed = with_cells(summed, ["5"], slice(None), np.nan)
    assert nll(fit(plus_group=4)) == approx(nll(fit({**TABLES, "surveys": summed}, plus_group=4)))


def test_aic_compares_other_parameters_but_not_other_states():
    more, fewer_states = fit(observation_errors="catch: 1, 2-6"), fit(f_states="1, 2, 3-6")
    assert more.likelihood_of == usual_fit().likelihood_of != fewer_states.likelihood_of
    gain = 2 * (nll(usual_fit()) - nll(more))
    assert gain > 0
    assert more.estimate("aic").value == approx(usual_fit().estimate("aic").value + 2 - gain)


@pytest.mark.parametrize("catch", [AHEAD["catch"], with_cells(CATCH, ages_of(CATCH), -1, np.nan)])
def test_a_survey_past_the_catch_gives_that_years_stock_and_opens_the_forecast(catch):
    result = fit({**TABLES, "catch": catch})
    summary, stock = result.table("summary"), result.stock
    assert (summary["year"][-1], stock.last_year, stock.catch.years[-1]) == (2024, 2023, 2023)
    assert np.isnan(summary["catch"][-1])
    assert "2023" in result.estimate("fbar").label
    assert (
        fit({**TABLES, "catch": catch}, natural_mortality=0.2).automatic["natural_mortality"]
        == "0.20"
    )
    model = METHOD.operate(result, Assumptions(uncertainty=False, selection_years=1))
    assert model.first_year == 2024
    assert model.observe(model.start()).biomass == approx(summary["ssb"][-1])
    after, _ = model.step(model.start(), Demand("fishing", model.last_fishing))
    numbers, fishing = (grid_of(result, name)[-1] for name in ("abundance", "fishing_mortality"))
    assert after.numbers[0, 1:-1] == approx((numbers * np.exp(-fishing - 0.2))[:-2])
    drawn = METHOD.operate(result, Assumptions())
    assert np.log(drawn.observe(drawn.start()).biomass).std() == approx(
        summary["ssb_se"][-1], rel=0.15
    )


def test_with_surveys_two_years_ahead_the_forecast_opens_with_the_last():
    result = fit({**TABLES, "catch": rows_of(CATCH, slice(-2))})
    assert result.stock.catch.years[-1] == 2022
    assert METHOD.operate(result, Assumptions()).first_year == 2024


def test_a_table_that_ends_with_the_catch_is_carried_on_and_told_of():
    years = np.arange(2000, 2024)
    weights = Table.of({"year": years, **{age: int(age) + (years - 2000) / 10 for age in "123456"}})
    result = fit({**AHEAD, "stock_weight": weights})
    assert "Stock weight" in notes_of(result)["biology-carried-on"].text
    expected = grid_of(result, "abundance")[-1] @ (np.arange(1, 7) + 2.2)
    assert result.table("summary")["biomass"][-1] == approx(expected)


def test_the_forecast_has_the_process_error_of_the_fit():
    result = usual_fit()
    model = METHOD.operate(result, Assumptions())
    ratios = np.log(model.start().numbers[:, 1:-1] / result.state["survivors"][:, :-2])
    assert ratios.std() == approx(parameters(result, "process_errors")[1], rel=0.1)


def test_a_peel_is_the_fit_to_each_fleets_own_earlier_years():
    years = SURVEYS["year"].numbers
    ends_early = {**AHEAD, "surveys": rows_of(SURVEYS, of_survey(SPRING) | (years < 2023))}
    [peel] = refits([Omission(2022)], ends_early, fbar="3-5")
    cut = {
        "catch": rows_of(CATCH, slice(-3)),
        "surveys": rows_of(SURVEYS, years <= np.where(of_survey(SPRING), 2022, 2020)),
    }
    expected = fit({**TABLES, **cut}, fbar="3-5").stock
    assert peel.biomass.years[-1] == 2022
    assert peel.biomass.value == approx(expected.biomass.value, rel=1e-3)
    assert peel.fishing.value == approx(expected.fishing.value, rel=1e-3)
    assert all(one.years[-1] == 2023 and one.predicted[-1] > 0 for one in peel.indices)


def test_leaving_a_survey_out_is_the_fit_without_it():
    [without] = refits([Omission(source=AUTUMN)])
    assert without.biomass.value == approx(ssb(fit(surveys_used=f"{AUTUMN}: 2=none")), rel=1e-3)
    assert {one.source for one in without.indices} == {SPRING}


def test_a_peel_that_leaves_too_little_says_why():
    assert "Fewer than 5" in refits([Omission(2003)])[0]
    assert "No survey is left" in refits([Omission(2004)])[0]


def test_the_diagnostics_fit_the_other_age_methods_to_the_same_data():
    settings = {
        "first_year": 2003,
        "catchability": "1, 2, 3, 4, 5",
        "biomass_kinds": "Acoustic:fishable",
    }
    run = make_run(METHOD, Snapshot(METHOD.name, INDEXED, settings))
    checks = analyse(METHOD, run, analyses_of(METHOD)[0])
    chart = next(one for one in checks.charts if one.name == "other_methods_biomass")
    lines = chart.layers[1:]
    assert [one.label for one in lines] == ["State-space age", "XSA", "Separable VPA"]
    assert {one.x[0] for one in lines} == {2003}
    assert checks.table("other_methods")["size"] == approx(STOCK.ssb[-1], rel=0.5)
    assert "cannot use Acoustic" in notes_of(checks)["other-methods"].text
    assert len(checks.table("variants")) == 4
    assert np.isfinite(checks.table("variants")["change"]).all()


def test_other_starts_lead_to_the_same_fit():
    found = METHOD.analyses[0].run(*METHOD.prepare(TABLES, {}), usual_fit(), Progress())
    assert found.summary.startswith("10 of 10")
    assert found.table("jitter")["ssb"] == approx(ssb(usual_fit())[-1], rel=1e-3)


def test_the_stock_is_shown_during_the_search_and_the_fit_can_be_cancelled():
    shown = []
    progress = Progress(on_partial=lambda result: (shown.append(result), progress.cancel()))
    with pytest.raises(Cancelled):
        METHOD.fit(TABLES, {}, progress)
    assert shown[0].charts[0].layers[0].y == approx(ssb(usual_fit()), rel=0.3)


@pytest.mark.parametrize(
    ("tables", "settings", "words"),
    [
        (
            with_index(TABLES, [5, 6]),
            {},
            "“Acoustic” has 2 values.*more than its 2 parameters.*Leave it out",
        ),
        ({}, {"first_year": 2021}, "First year.*at least 5 years"),
        ({}, {"first_age": 4}, "First age.*too few ages"),
        (
            {},
            {"first_year": 2020, "correlations": f"{AUTUMN}:free"},
            "5 years for 4 ages.*nearby ages",
        ),
        ({}, {"surveys_used": "1=none"}, "no survey value is left"),
        ({}, {"catchability": "Sprng: 1, 2"}, "Catchability.*“Sprng”.*“Spring survey”"),
        ({}, {"correlations": "Winter:free"}, "Errors within a year.*“Winter”"),
        ({}, {"f_states": f"{SPRING}: 1, 2"}, "same F.*only “catch”"),
        ({}, {"scaled_years": "1990-2005"}, "misreported.*2000–2024"),
        ({}, {"f_states": "1, 2-6=none", "fbar": "3-4"}, "none of the ages of mean F"),
        (
            {"catch": with_cells(CATCH, ["1"], slice(None), 0)},
            {"f_states": "1, 2-6"},
            "no fish of age 1",
        ),
        (with_index(TABLES, [5, 6, 7, 8], "Catch"), {}, "Rename this survey"),
        ({"surveys": Table()}, {}, "Surveys: the table is empty.*Separable VPA"),
        (
            simulate(1, replace(DESIGN, years=60, ages=100)).tables,
            {"plus_group": "last"},
            "too large",
        ),
    ],
)
def test_a_refusal_says_what_to_change(tables, settings, words):
    with pytest.raises(InputError, match=words):
        fit({**TABLES, **tables}, **settings)


def test_an_age_that_is_never_caught_is_not_fished():
    result = fit({**TABLES, "catch": with_cells(CATCH, ["1"], slice(None), 0)})
    assert (grid_of(result, "fishing_mortality")[:, 0] == 0).all()
    assert ssb(result) == approx(STOCK.ssb, rel=0.5)


def test_a_survey_that_is_left_out_keeps_its_settings():
    surveys = Table(SURVEYS.columns, frozenset(np.flatnonzero(of_survey(AUTUMN)).tolist()))
    result = fit({**TABLES, "surveys": surveys}, catchability=f"{AUTUMN}: 2-5")
    assert len(result.table("fleets")) == 2


def test_a_search_that_fails_names_a_parameter_and_a_setting(monkeypatch):
    monkeypatch.setattr(quasi_newton, "_MOST_STEPS", 1)
    with pytest.raises(NoSolution, match=r"did not converge.*\(.*age.*\).*under “"):
        fit()


def test_fish_that_are_never_seen_are_named():
    unseen = with_cells(CATCH, ["6"], 0, np.nan)
    with pytest.raises(NoSolution, match=r"age 6 in 2000.*later first year"):
        fit({**TABLES, "catch": unseen}, plus_group="none")
