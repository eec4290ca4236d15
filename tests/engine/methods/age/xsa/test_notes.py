import numpy as np
import pytest

from benchmarks.simulators.ages import Design
from engine.core.errors import InputError, NoSolution
from engine.core.progress import Progress
from engine.methods.age.xsa import METHOD
from engine.methods.age.xsa.fit import iteration as solver
from engine.tables.table import Table
from tests.engine.methods.age.support import (
    ages_of,
    fitted,
    notes_of,
    rows_of,
    tables_of,
    with_cells,
)

TABLES = tables_of(design=Design())
SURVEYS, CATCH = TABLES["surveys"], TABLES["catch"]
YEARS = SURVEYS["year"].numbers
EVERY = slice(None)


def with_index_times(factor, ages=None):
    scaled = with_cells(SURVEYS, ages or ages_of(SURVEYS), EVERY, lambda cells: cells * factor)
    return {**TABLES, "surveys": scaled}


def test_a_good_fit_has_no_warnings():
    assert [note for note in METHOD.fit(TABLES).notes if note.level != "info"] == []


def test_without_a_survey_it_says_what_is_missing():
    with pytest.raises(InputError, match=r"needs a survey.*Separable VPA"):
        fitted({"catch": CATCH})


def test_a_stock_that_runs_away_is_no_solution():
    with pytest.raises(NoSolution, match="found no solution"):
        fitted(with_index_times(np.exp(0.4 * (YEARS - 2024))), shrinkage_se=100, plateau_age=9)


def test_an_unconverged_fit_gives_no_advice(monkeypatch):
    monkeypatch.setattr(solver, "MOST_ROUNDS", 3)
    result = METHOD.fit(TABLES)
    assert notes_of(result)["not-converged"].level == "serious"
    assert result.no_advice
    assert not any(one.headline for one in result.estimates)


def test_shrinkage_that_moves_the_answer_is_named_even_if_its_weight_is_small():
    tables = with_index_times(np.exp(0.06 * (YEARS - 2024)))
    strong, weak = (fitted(tables, shrinkage_se=error, plateau_age=9) for error in (0.5, 2))
    ratio = weak.estimate("ssb").value / strong.estimate("ssb").value
    assert strong.estimate("shrinkage_weight").value < 25
    assert f"{ratio:.1f} times as large" in notes_of(strong)["shrinkage-matters"].text


@pytest.mark.parametrize(
    ("code", "tables", "settings"),
    [
        ("catchability-trend", with_index_times(np.exp(0.05 * (YEARS - 2024))), {}),
        ("catchability-not-level", with_index_times(0.3, ["7", "8", "9"]), {}),
        ("surveys-end-early", {**TABLES, "surveys": rows_of(SURVEYS, YEARS < 2023)}, {}),
        ("ages-without-survey", with_index_times(np.nan, ["1"]), {}),
        ("no-plateau", TABLES, {"plateau_age": 9}),
        (
            "no-catch-at-oldest-age",
            {**TABLES, "catch": with_cells(CATCH, ["9"], 4, 0)},
            {"plus_group": "last"},
        ),
    ],
)
def test_a_weakness_is_warned_of(code, tables, settings):
    assert notes_of(fitted(tables, **settings))[code].level == "warning"


def test_a_wide_interval_is_warned_of():
    result = METHOD.fit(tables_of(design=Design(years=12, ages=6, survey_noise=0.5)))
    assert result.estimate("ssb").high > 2 * result.estimate("ssb").low
    assert "weakly-determined" in notes_of(result)


def test_an_index_of_biomass_is_not_ignored_in_silence():
    columns = {one.name: one.cells() for one in SURVEYS.columns}
    result = fitted({**TABLES, "surveys": Table.of({**columns, "ssb": YEARS})})
    assert "Spring survey, SSB" in notes_of(result)["biomass-index-unused"].text
    assert result.estimate("ssb").value == fitted(TABLES).estimate("ssb").value


def test_the_effect_of_the_settings_is_that_of_fitting_with_them():
    (analysis,) = METHOD.analyses
    found = analysis.run(*METHOD.prepare(TABLES, {}), fitted(TABLES), Progress())
    table = found.table("sensitivity")
    by_trial = dict(zip(table.columns[0].cells.cells(), table["ssb"], strict=True))
    for trial, settings in {
        "Shrinkage: Error 0.5": {"shrinkage_se": 0.5},
        "Level catchability: From age 4": {"plateau_age": 4},
    }.items():
        assert by_trial[trial] == pytest.approx(fitted(TABLES, **settings).estimate("ssb").value)
