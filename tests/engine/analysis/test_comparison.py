from dataclasses import replace

import numpy as np
import pytest

from engine.analysis.comparison import compare_runs
from engine.core.chart import Line
from engine.management.committee import outlook_of
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.runs import make_run
from engine.tables.edits import toggle_left_out
from tests.engine.analysis.toys import candidate, path, stock


def codes(result):
    return [note.code for note in result.notes]


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [
        (stock(status=(1.4, 0.6)), stock(status=(0.6, 1.4)), "on the state of the stock"),
        (stock(np.linspace(500, 1500, 20)), stock(np.linspace(3000, 1500, 20)), "on the trend"),
        (stock(1000), stock(2000), "1,000 t (A) and 2,000 t (B)"),
    ],
)
def test_disagreements_are_named(one, other, words):
    result = compare_runs([candidate("A", one), candidate("B", other)])
    (note,) = (note for note in result.notes if note.code == "methods-disagree")
    assert words in note.text
    assert "disagree" in result.summary


def test_runs_that_agree_raise_no_alarm():
    runs = [
        candidate("A", stock(1000, status=(1.4, 0.6))),
        candidate("B", stock(1200, status=(1.2, 0.7))),
    ]
    result = compare_runs(runs)
    assert "A and B agree" in result.summary
    assert {note.level for note in result.notes} <= {"info"}


@pytest.mark.parametrize("other", [path(9e5, unit="kg"), path(900, "Spawning biomass")])
def test_other_units_or_kinds_share_only_a_relative_scale(other):
    result = compare_runs([candidate("A", stock(3000)), candidate("B", stock(other))])
    assert "kinds-differ" in codes(result)
    assert "methods-disagree" not in codes(result)
    for chart in result.charts:
        lines = [layer for layer in chart.layers if isinstance(layer, Line)]
        if chart.name.startswith("biomass") and len(lines) > 1:
            assert [line.y.mean() for line in lines] == [1, 1]


@pytest.mark.parametrize(
    ("share_above", "overfished"),
    [(0.5, "50%"), (0.8, "20%"), (0.99, "1%")],
)
def test_the_verdict_is_no_surer_than_the_draws(share_above, overfished):
    sizes = np.where(np.arange(100) < 100 * share_above, 1.2, 0.8)
    draws = np.column_stack([sizes, np.full(100, 0.5)])
    result = compare_runs([candidate("A", stock(status=(1.01, 0.5), status_draws=draws))])
    assert f" {overfished} (" in result.summary
    assert result.table("status")["chance_green"][0] == share_above


def test_an_unsound_run_has_no_say():
    unsound = candidate("B", stock(status=(0.5, 2)), no_advice="It did not converge.")
    result = compare_runs([candidate("A", stock(status=(1.4, 0.6))), unsound])
    assert result.summary == compare_runs([candidate("A", stock(status=(1.4, 0.6)))]).summary
    assert result.notes[0].code == "no-advice" and "It did not converge." in result.notes[0].text


@pytest.fixture(scope="module")
def project():
    method = get_method("xsa")
    project = example_project(method, method.examples[0])
    return replace(project, latest={"xsa": make_run(method, project.snapshot(method))})


def test_a_current_run_gives_advice(project):
    advice = outlook_of(project)
    assert advice.options.estimate("largest_catch").value > 0
    assert "not-diagnosed" in codes(advice.comparison)


def test_a_run_whose_data_have_changed_gives_none_even_if_kept(project):
    key = get_method("xsa").tables[0].key
    tables = {**project.tables, key: toggle_left_out(project.tables[key], [range(1)])}
    kept = project.latest["xsa"]
    entries = {"ticked": {kept.id: True}, "basis": kept.id}
    for changed in (project, replace(project, runs=(kept,), advice=entries)):
        advice = outlook_of(replace(changed, tables=tables))
        assert (advice.runs, advice.comparison, advice.forecaster) == ((), None, None)
        assert "out of date" in advice.options.no_advice


def test_an_unconverged_run_gives_none(project):
    run = project.latest["xsa"]
    run = replace(run, result=replace(run.result, no_advice="It did not converge."))
    options = outlook_of(replace(project, latest={"xsa": run})).options
    assert (options.tables, options.estimates) == ((), ())
    assert "It did not converge." in options.summary
