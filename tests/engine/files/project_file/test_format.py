"""Users' saved projects must open in every later version. docs/project-file.md has the rules."""

from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import get_args, get_type_hints

import pytest

from engine.examples import example_project
from engine.files.project_file import layout, open_project, save_project
from engine.methods import all_methods, get_method
from engine.project import Link, Project, make_run
from engine.table import Table
from tests.engine.files.project_file.samples import assert_same, awkward_table, full_project

VERSION_1 = Path(__file__).with_name("version-1.leadline")

STORED_FIELDS = {
    "project": "name comments tables settings latest runs links advice",
    "run": "inputs settings_used result name analyses id version made",
    "snapshot": "method tables settings",
    "link": "key columns method inputs_fingerprint",
    "result": "summary estimates tables notes charts stock no_advice state handovers",
    "note": "level code text place",
    "place": "table rows column setting chart",
    "estimate": "name label value unit low high whole headline",
    "result-table": "name title columns caption",
    "result-column": "cells label whole display",
    "column": "name numbers texts unit",
    "handover": "name label key methods table",
    "stock": (
        "last_year biomass fishing catch recruits relative_biomass relative_fishing "
        "status_draws indices reference_points"
    ),
    "trajectory": "label unit years value low high",
    "index-fit": "source years observed predicted part",
    "chart": "name title x y layers caption group",
    "axis": "title unit scale low high categories",
    "line": "x y label colour stroke markers thin table rows",
    "points": "x y label colour symbol faint low high names table rows",
    "band": "x low high label colour",
    "bars": "x y label colour width table rows",
    "bubbles": "x y value label table rows",
    "heatmap": "x y value label low high",
    "rule": "axis value label colour stroke",
    "region": "left right bottom top label colour",
}


def test_the_stored_fields_have_not_changed_by_accident():
    """A new field needs a default, and a line here. Any other change needs a new format version."""
    stored = layout.STORED_TYPES.items()
    assert {name: " ".join(f.name for f in fields(kind)) for name, kind in stored} == STORED_FIELDS


def test_every_type_that_a_project_can_hold_is_stored():
    found, waiting = set(), [Project]
    while waiting:
        kind = waiting.pop()
        if isinstance(kind, type) and is_dataclass(kind) and kind not in found:
            found.add(kind)
            waiting += get_type_hints(kind).values()
        waiting += get_args(kind)
    assert found == {*layout.STORED_TYPES.values(), Table}


def test_a_version_1_file_opens_whole():
    project, sample = open_project(VERSION_1), full_project()
    assert_same(project.tables["awkward"], awkward_table())
    assert_same(project.runs, sample.runs)
    assert (project.name, project.comments) == (sample.name, sample.comments)


def test_a_version_1_run_is_still_current_and_can_be_repeated():
    project, method = open_project(VERSION_1), get_method("two-step")
    run = project.latest[method.name]
    assert project.is_current(method, run)
    assert project.links[0].inputs_fingerprint == run.inputs.fingerprint
    repeated = make_run(method, run.inputs).result
    assert repeated.estimate("r").value == pytest.approx(run.result.estimate("r").value, rel=1e-6)


@pytest.mark.parametrize("method", all_methods(), ids=lambda method: method.name)
def test_each_methods_result_survives(method, tmp_path):
    project = example_project(method, method.examples[0])
    run = make_run(method, project.snapshot(method))
    save_project(replace(project, latest={method.name: run}), tmp_path / "a.leadline")
    again = open_project(tmp_path / "a.leadline")
    assert again.is_current(method, again.latest[method.name])
    assert_same(again.latest[method.name].result, run.result)
    assert_same(again.latest[method.name].settings_used, run.settings_used)


def save_fixture():
    """Run this module once for each new format version. A released file is never made again."""
    method, sample = get_method("two-step"), full_project()
    example = example_project(method, method.examples[0])
    run = make_run(method, example.snapshot(method))
    project = replace(
        example,
        name=sample.name,
        comments=sample.comments,
        tables={**example.tables, "awkward": awkward_table()},
        latest={method.name: run},
        runs=sample.runs,
        links=(Link("awkward", ("catch",), method.name, run.inputs.fingerprint),),
    )
    save_project(project, VERSION_1.with_stem(f"version-{layout.FORMAT_VERSION}"))


if __name__ == "__main__":
    save_fixture()
