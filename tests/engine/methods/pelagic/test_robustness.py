import numpy as np
import pytest
from pytest import approx

from engine.core.errors import Cancelled
from engine.core.progress import Progress
from engine.methods.pelagic import METHOD
from engine.methods.pelagic.analyses import robustness
from tests.engine.methods.pelagic.support import (
    REFERENCE,
    anchovy,
    best_fit,
    notes,
    sampled_anchovy,
    values,
    with_column,
)

SHARES = anchovy()["spawner_survey"]["proportion_age_1"].numbers
ONE_MORTALITY = {"m_juvenile_grid": "0.9", "m_adult_grid": "0.9"}


def analyse(tables, result=None, progress=None, **entries):
    inputs, settings = METHOD.prepare(tables, entries)
    return robustness(inputs, settings, result or best_fit(tables), progress or Progress())


def rows(result, column):
    table = result.table("robustness")
    return dict(zip(table.columns[0].cells.cells(), table[column], strict=True))


def test_each_row_is_the_fit_under_its_assumption():
    tables = with_column(anchovy(), "spawner_survey", "proportion_10cm", SHARES**2)
    result = analyse(tables)
    capacities = rows(result, "K")
    assert len(capacities) == len(result.charts[0].layers) == 1 + 2 + 8 + 1
    for label, entries in {
        "As fitted": {},
        "Beverton-Holt": {"recruitment": "beverton-holt"},
        "Ricker": {"recruitment": "ricker"},
        "M 0.6 young, 1.2 adult": {"m_juvenile": 0.6, "m_adult": 1.2},
        "Column proportion_10cm": {"proportion": "proportion_10cm"},
    }.items():
        assert capacities[label] == approx(values(best_fit(tables, **entries))["K"])
    assert len(set(capacities.values())) == len(capacities)
    assert np.isnan(rows(result, "objective_change")["Column proportion_10cm"])
    assert "1.2 adult" in notes(result)["better-fit"].text


def test_risks_are_compared_when_the_fit_has_one():
    result = analyse(anchovy(), sampled_anchovy(), **REFERENCE, **ONE_MORTALITY)
    risks = rows(result, "risk")
    assert risks["As fitted"] == approx(values(sampled_anchovy())["risk_percent"] / 100)
    assert risks["Ricker"] > risks["As fitted"] + 0.1
    assert "Ricker" in notes(result)["risk-depends-on-assumptions"].text


def test_a_bad_alternative_is_reported_and_the_rest_are_fitted():
    tables = with_column(anchovy(), "spawner_survey", "proportion_11cm", SHARES + 0.2)
    result = analyse(tables, **ONE_MORTALITY)
    assert "(2001)" in notes(result)["variant-failed"].text
    assert np.isfinite(list(rows(result, "K").values())).tolist() == [True, True, True, False]


def test_it_can_be_cancelled():
    progress = Progress(on_report=lambda *_: progress.cancel())
    with pytest.raises(Cancelled):
        analyse(anchovy(), progress=progress)
