import csv
import io
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as numpy_strategies

from engine.core.result import Result
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.file import open_project, save_project
from engine.project.project import Project
from engine.project.runs import Run, Snapshot, make_run
from engine.tables.table import Column, Table
from tests.engine.project.file.samples import assert_same, awkward_table, full_project

texts = st.text(st.characters(), max_size=6) | st.sampled_from(
    ["1", "1e5", "nan", "'", "''x", "-", '"', "\r", "a\nb", "\0", "\ufeff", "\ud800", "$type"]
)
entries = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | texts,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(texts, inner, max_size=3),
    max_leaves=6,
)
settings = st.dictionaries(texts, entries, max_size=3)
arrays = numpy_strategies.arrays(
    st.sampled_from(["f8", "f4", "i8", "i4", "u1", "?"]),
    numpy_strategies.array_shapes(min_dims=0, min_side=0, max_side=3),
)


@st.composite
def tables(draw):
    length = draw(st.integers(0, 6))
    cells = st.lists(st.none() | st.floats() | texts, min_size=length, max_size=length)
    names = draw(st.lists(texts, max_size=4, unique=True))
    columns = tuple(Column.of(name, draw(cells), draw(texts)) for name in names)
    return Table(columns, frozenset(row for row in range(length) if names and draw(st.booleans())))


named_tables = st.dictionaries(texts, tables(), max_size=2)
runs = st.builds(
    Run,
    st.builds(Snapshot, texts, named_tables, settings),
    st.just({}),
    st.builds(Result, texts, state=st.dictionaries(texts, arrays, max_size=2)),
    texts,
)
projects = st.builds(
    Project,
    name=texts,
    comments=texts,
    tables=named_tables,
    settings=st.dictionaries(texts, settings, max_size=2),
    latest=st.dictionaries(texts, runs, max_size=1),
    runs=st.lists(runs, max_size=1).map(tuple),
    advice=settings,
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("Pêche à la ligne") / "Anchoïs 魚 2026.leadline"


def reopened(project, path):
    save_project(project, path)
    return open_project(path)


@given(tables())
def test_any_table_survives(path, table):
    assert_same(reopened(Project(tables={"any": table}), path).tables["any"], table)


@given(projects)
def test_any_project_survives(path, project):
    again = reopened(project, path)
    assert_same(again, project)
    for got, wanted in zip(again.runs, project.runs, strict=True):
        assert got.inputs.fingerprint == wanted.inputs.fingerprint


def test_a_left_out_row_that_the_table_lacks_does_not_spoil_the_file(path):
    table = Table(Table.of({"year": [2000, 2001]}).columns, frozenset([1, 2]))
    assert reopened(Project(tables={"any": table}), path).tables["any"].left_out == {1}


def test_one_of_everything_survives(path):
    assert_same(reopened(full_project(), path), full_project())


def test_long_tables_and_arrays_survive(path):
    random = np.random.default_rng(1)
    mixed = [*random.normal(size=9000), "late text", None, "x" * 200_000]
    table = Table.of({"mixed": mixed, "whole": np.arange(len(mixed))})
    state = {
        "whole": np.arange(5000).reshape(50, 100).T,
        "mask": random.random(3000) < 0.5,
        "texts": np.array(["", "7", "-a"] * 1000, dtype=object),
        "blank": np.full(3000, np.nan),
    }
    run = Run(Snapshot("any", {}, {}), {}, Result("", state=state))
    project = Project(tables={"long": table, "lone": Table(table.columns[:1])}, runs=(run,))
    assert_same(reopened(project, path), project)


def test_a_run_is_as_current_as_it_was_and_can_be_repeated(path):
    method = get_method("two-step")
    project = example_project(method, method.examples[0])
    run = make_run(method, project.snapshot(method))
    key, table = next(iter(project.tables.items()))
    edited = replace(project, tables={key: replace(table, left_out=frozenset({0}))})

    again = reopened(replace(project, runs=(run,)), path)
    assert again.is_current(method, again.runs[0])
    assert_same(again.runs[0], run)
    assert_same(make_run(method, again.runs[0].inputs).result, run.result)
    again = reopened(replace(edited, runs=(run,)), path)
    assert not again.is_current(method, again.runs[0])


def test_what_runs_share_is_stored_once(path):
    project = full_project()
    all_rows = Snapshot("two-step", {"series": replace(awkward_table(), left_out=frozenset())}, {})
    run = replace(project.runs[0], inputs=all_rows)
    again = reopened(replace(project, runs=(run,) * 20), path)
    assert sorted(zipfile.ZipFile(path).namelist()) == [
        "README.txt",
        "arrays/draws.csv",
        "project.json",
        "results/advice.json",
        "results/result.json",
        "results/retrospective.json",
        "results/two-step.json",
        "run-tables/table.csv",
        "tables/catch.csv",
        "tables/headings.csv",
        "tables/nothing.csv",
    ]
    assert again.runs[19].inputs.tables["series"]["catch"] is again.tables["catch"]["catch"]
    assert again.runs[19].result is again.latest["two-step"].result


def test_the_data_can_be_had_without_leadline_and_hold_no_formula(path):
    save_project(full_project(), path)
    text = zipfile.ZipFile(path).read("tables/catch.csv").decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text, newline="")))
    assert rows[:2] == [
        ["year", "catch (1000 t)", "Año (old)"],
        ["2000", "0.30000000000000004", "'=1+1"],
    ]
    assert rows[4] == ["", "", ""]
