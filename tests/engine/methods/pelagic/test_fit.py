"""The paper's table and figures, Stan's posterior, a simulated stock, and the course of a fit."""

import numpy as np
import pytest
from pytest import approx

from benchmarks.simulators.pelagic import Design, simulate
from engine.core.errors import Cancelled
from engine.core.progress import Progress
from engine.core.stock import Omission
from engine.methods.pelagic import METHOD
from engine.methods.pelagic.fit import solve as fit
from engine.numerics.sampler import Goal
from tests.engine.methods.pelagic.support import (
    REFERENCE,
    anchovy,
    best_fit,
    between,
    changed,
    notes,
    sampled_anchovy,
    values,
    without,
)

STAN = {
    "a": (176.6, 214.5, 256.8),
    "K": (1814, 2312, 3164),
    "k_spawner": (0.973, 1.218, 1.518),
    "k_recruit": (0.794, 1.003, 1.256),
    "sigma_r": (0.617, 0.799, 1.074),
    "biomass_last": (1317, 1752, 2330),
    "biomass_reference": (916, 1125, 1388),
}


def test_printed_catches_give_table_1():
    result = best_fit(anchovy(as_printed=True), **REFERENCE)
    printed = {
        0.005: {"k_spawner": 1.130, "k_recruit": 1.237, "sigma_r": 0.79, "biomass_reference": 1172},
        0.01: {"N_1": 60.738, "N_2": 36.268, "N_3": 12.990, "N_4": 19.313},
        0.02: {"serial_correlation": 0.579},
        # These lie on a flat ridge.
        0.06: {"a": 164.3, "b": 350.3, "K": 1753},
    }
    for tolerance, figures in printed.items():
        assert {name: values(result)[name] for name in figures} == approx(figures, rel=tolerance)
    assert "catch-negligible" in notes(result)


def test_corrected_catches_give_the_reference_mode_and_no_notes():
    result = best_fit(anchovy(), **REFERENCE)
    expected = {"a": 218.48, "K": 2148.2, "k_spawner": 1.3325, "biomass_last": 1587.6}
    assert {name: values(result)[name] for name in expected} == approx(expected, rel=1e-4)
    assert [one.code for one in result.notes] == ["not-sampled"]
    assert result.no_advice


def test_the_papers_figures_are_drawn_with_residuals():
    charts = {chart.name: chart for chart in best_fit(anchovy()).charts}
    for name, count in {"spawner": 23, "egg": 8, "recruit": 22, "proportion": 23}.items():
        assert len(charts[f"{name}_fit"].layers[-1].y) == count
        assert len(charts[f"{name}_residuals"].layers[0].y) == count
    classes = charts["stock_recruitment"].layers[-1]
    outliers = {classes.names[at] for at in np.argsort(classes.y)[-2:]}
    assert outliers == {"Spawned in 1999", "Spawned in 2000"}


def test_posterior_is_stans():
    result = sampled_anchovy()
    table = result.table("posterior")
    names = table.columns[0].cells.cells()
    for name, expected in STAN.items():
        ours = [table[column][names.index(name)] for column in ("q05", "median", "q95")]
        assert ours == approx(expected, rel=0.02)
    assert table["rhat"].max() < 1.01 and table["ess"].min() > 1000
    assert {note.level for note in result.notes} <= {"info"}
    assert not result.no_advice


def test_a_stock_with_other_years_and_ages_is_recovered():
    stock = simulate(Design(cv=0.1, extra_sd=0.05), 2)
    result = METHOD.fit(stock.tables, stock.settings)
    biomass = result.stock.biomass
    assert biomass.years.tolist() == list(range(1997, 2024))
    assert np.std(np.log(biomass.value / stock.biomass)) < 0.1
    assert ((biomass.low < stock.biomass) & (stock.biomass < biomass.high)).mean() > 0.75
    assert result.estimate("N_6").label == "Fish aged 6+ in 2023"
    assert not result.no_advice


def test_without_an_egg_survey_the_size_is_said_to_be_poorly_known():
    result = METHOD.fit(without(anchovy(), "egg_biomass", "egg_cv", "proportion_age_1"))
    assert {"scale-from-prior", "best-fit-far-from-median"} <= set(notes(result))
    assert "poorly known" in result.summary


def test_a_sampler_that_does_not_converge_gives_no_risk(monkeypatch):
    monkeypatch.setattr(fit, "GOAL", Goal(most_calls=100))
    result = METHOD.fit(anchovy())
    assert notes(result)["not-converged"].level == "serious"
    assert "check the units" in notes(result)["not-converged"].text
    assert result.no_advice and not result.state
    assert "risk_percent" not in values(result)


def test_the_mode_comes_first_then_the_bands_and_it_can_be_cancelled(monkeypatch):
    monkeypatch.setattr("engine.core.progress._SECONDS_BETWEEN_PARTIALS", 0)
    shown = []

    def watch(result):
        shown.append(result)
        if len(shown) == 2:
            progress.cancel()

    progress = Progress(on_partial=watch)
    with pytest.raises(Cancelled):
        METHOD.fit(anchovy(), REFERENCE, progress)
    mode, live = shown
    assert values(mode)["K"] == values(live)["K"] == values(sampled_anchovy())["K"]
    assert not mode.estimate("K").has_interval and live.estimate("K").has_interval
    assert {"trace_a", "prior_k_spawner"} <= {chart.name for chart in live.charts}
    assert mode.no_advice and live.no_advice


def refits(tables, *omissions):
    inputs, settings = METHOD.prepare(tables, {})
    return METHOD.refit(inputs, settings, best_fit(tables), omissions, Progress())


def test_refits_are_fits_of_the_data_that_are_left():
    omissions = Omission(), Omission(2002), Omission(source="egg"), Omission(1985)
    *stocks, too_short = refits(anchovy(), *omissions)
    tables = anchovy(), between(anchovy(), 0, 2002), without(anchovy(), "egg_biomass", "egg_cv")
    for stock, left in zip(stocks, tables, strict=True):
        assert stock.biomass.value == approx(best_fit(left).stock.biomass.value, rel=1e-4)
    assert too_short == "Too few surveys are left."


def test_a_forecast_does_not_see_the_survey_that_it_forecasts():
    doubled = changed(anchovy(), "spawner_survey", "biomass", lambda b: 2 * b, [2003])
    (one,), (other,) = (refits(tables, Omission(2002)) for tables in (anchovy(), doubled))
    assert one.indices[0].years[-1] == 2003
    assert one.indices[0].predicted == approx(other.indices[0].predicted)
