"""Users' saved projects must open in every later version. docs/project-file.md has the rules."""

from dataclasses import fields, is_dataclass, replace
from typing import get_args, get_type_hints

import numpy as np
import pytest

from engine.core.stock import Trajectory
from engine.management.advice.choice import catch_advice
from engine.management.committee import outlook_of
from engine.methods import all_methods, get_method
from engine.project.examples import example_project
from engine.project.file import layout, open_project, save_project
from engine.project.glance import Glance
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table
from tests.engine.project.file.fixture import fixture_path
from tests.engine.project.file.samples import (
    assert_same,
    awkward_table,
    full_project,
    table_with_roles,
)

VERSION_1_METHODS = (
    "standardize",
    "two-step",
    "varying-capacity",
    "production",
    "state-space",
    "separable-vpa",
    "xsa",
    "pelagic",
)

STORED_FIELDS = {
    "project": (
        "name comments tables settings latest runs links advice sources seen files cleaning "
        "adopted studies comments_year earlier_comments"
    ),
    "study": "inputs_fingerprint result",
    "glance": (
        "name method title last_year status grade advice_method catch unit year adopted remark"
    ),
    "adopted": "run title grade advice remarks rule index_entries is_fallback rivals day",
    "source-file": "paths parts method table choices as_read decimal encoding sheet",
    "column-choices": "columns roles units only settings",
    "merging": "column cells into",
    "keeping": "column values low high",
    "renaming": "column unit new_name new_unit",
    "deriving": "kind name sources numbers unit source_unit lowest",
    "run": "inputs settings_used result name analyses id version made",
    "snapshot": "method tables settings borrowed",
    "link": "key columns method inputs_fingerprint",
    "result": (
        "summary estimates tables notes charts stock no_advice state handovers automatic "
        "likelihood_of"
    ),
    "note": "level code text place is_minor",
    "place": "table rows column setting chart",
    "estimate": "name label value unit low high whole headline",
    "result-table": "name title columns caption",
    "result-column": "cells label whole display lights",
    "column": "name numbers texts unit role original_name",
    "handover": "name label key methods table caution",
    "stock": (
        "last_year biomass fishing catch recruits relative_biomass relative_fishing "
        "status_draws indices reference_points"
    ),
    "trajectory": "kind label unit years value low high",
    "index-fit": "source label years observed predicted part",
    "chart": "name title x y layers caption group is_square",
    "axis": "title unit scale low high categories kind",
    "line": "x y label colour stroke markers thin table rows role",
    "points": "x y label colour symbol faint low high names table rows labelled setting entries",
    "band": "x low high label colour",
    "bars": "x y label colour width table rows",
    "bubbles": "x y value label table rows",
    "histograms": "x y value reach height label colour",
    "heatmap": "x y value label low high settings",
    "rule": "axis value label colour stroke",
    "region": "left right bottom top label colour",
}


def test_the_stored_fields_have_not_changed_by_accident():
    """A new field needs a default, and a line here. Any other change needs a new format version."""
    stored = layout.STORED_TYPES.items()
    assert {name: " ".join(f.name for f in fields(kind)) for name, kind in stored} == STORED_FIELDS


def test_every_type_that_a_project_can_hold_is_stored():
    found, waiting = set(), [Project, Glance]
    while waiting:
        kind = waiting.pop()
        if isinstance(kind, type) and is_dataclass(kind) and kind not in found:
            found.add(kind)
            waiting += get_type_hints(kind).values()
        waiting += get_args(kind)
    assert found == {*layout.STORED_TYPES.values(), Table}


@pytest.fixture(scope="module", params=range(1, layout.FORMAT_VERSION + 1))
def saved(request):
    return open_project(fixture_path(request.param))


def catch_options(project, name):
    return outlook_of(replace(project, latest={name: project.latest[name]}, runs=())).options


def test_a_saved_file_opens_whole(saved):
    sample = full_project()
    assert_same(saved.tables["awkward"], awkward_table())
    assert_same(saved.runs, sample.runs)
    assert (saved.name, saved.comments) == (sample.name, sample.comments)
    assert saved.links[0].inputs_fingerprint == saved.latest["two-step"].inputs.fingerprint


def test_what_format_2_keeps_for_next_year_opens_whole():
    saved, sample = open_project(fixture_path(2)), full_project()
    for name in ("files", "cleaning", "adopted", "studies", "earlier_comments"):
        assert getattr(sample, name)
        assert_same(getattr(saved, name), getattr(sample, name))


@pytest.mark.parametrize("name", VERSION_1_METHODS)
def test_a_saved_run_is_still_current_and_usable(saved, name):
    """It fails if a method renames a table, a setting or a part of its result's `state`."""
    method, run = get_method(name), saved.latest[name]
    assert saved.is_current(method, run)
    _, settings = method.prepare(run.inputs.tables, run.settings_used)
    assert_same({key: settings[key] for key in run.settings_used}, run.settings_used)
    if method.operate:
        levels = catch_options(saved, name).state["levels"]
        assert len(levels) > 2
        assert np.isfinite(levels).all()


@pytest.mark.parametrize(
    ("name", "largest"),
    [
        ("production", 25200),
        ("state-space", 25100),
        ("separable-vpa", 17500),
        ("xsa", 18100),
        ("pelagic", 94.6),
    ],
)
def test_a_version_1_project_keeps_the_catch_options_that_version_1_gave(name, largest):
    options = catch_options(open_project(fixture_path(1)), name)
    assert options.estimate("largest_catch").value == largest


@pytest.mark.parametrize("name", VERSION_1_METHODS[1:])
def test_a_version_1_run_gets_advice_or_is_told_to_fit_again(name):
    project = open_project(fixture_path(1))
    advice = catch_advice(replace(project, latest={name: project.latest[name]}, runs=()))
    assert advice.catch.value > 0 if advice.catch else advice.result.notes[0].code == "fit-again"


@pytest.mark.parametrize("name", VERSION_1_METHODS)
def test_a_version_1_run_gets_the_keys_that_a_new_run_has(name):
    def keys(version):
        result = open_project(fixture_path(version)).latest[name].result
        parts = vars(result.stock).values() if result.stock else ()
        return (
            [part.kind for part in parts if isinstance(part, Trajectory)],
            [index.source for index in result.stock.indices] if result.stock else [],
            {chart.name: (chart.group, chart.x.kind) for chart in result.charts},
        )

    assert keys(1) == keys(2)


def test_a_version_2_file_keeps_the_roles_and_the_original_names():
    table = open_project(fixture_path(2)).tables["roles"]
    assert table == table_with_roles()
    assert [column.original_name for column in table.columns[:2]] == ["Año", ""]


def test_a_saved_run_can_be_repeated(saved):
    run = saved.latest["two-step"]
    repeated = make_run(get_method("two-step"), run.inputs).result
    assert repeated.estimate("r").value == pytest.approx(run.result.estimate("r").value, rel=1e-6)


@pytest.mark.parametrize("method", all_methods(), ids=lambda method: method.name)
def test_each_methods_run_survives_and_gives_the_same_advice(method, tmp_path):
    project = example_project(method, method.examples[0])
    project = replace(project, latest={method.name: make_run(method, project.snapshot(method))})
    save_project(project, tmp_path / "a.leadline")
    again = open_project(tmp_path / "a.leadline")
    assert again.is_current(method, again.latest[method.name])
    assert_same(again.latest, project.latest)
    if method.operate:
        got, wanted = (catch_options(one, method.name) for one in (again, project))
        assert got.summary == wanted.summary
        # An array may come back in another order in memory, which moves the last digit of a sum.
        for pair in zip(got.tables[0].columns, wanted.tables[0].columns, strict=True):
            np.testing.assert_allclose(*(column.cells.numbers for column in pair), rtol=1e-12)
