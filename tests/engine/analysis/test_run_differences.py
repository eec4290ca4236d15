from dataclasses import replace

import pytest

from engine.analysis.run_differences import differences, settings_shown, table_change
from engine.core.method import Method
from engine.core.result import Result
from engine.core.settings import Choice, Number
from engine.project.runs import Run, Snapshot
from engine.tables.table import Table

BASE = Table.of({"year": [1, 2, 3, 4, 5], "catch": [5, None, "n/a", 8, 9]})
METHOD = Method(
    "made-up",
    *("", "", ""),
    tables=(),
    settings=(
        Choice(name="shape", label="Shape", help="", default="a", words={"a": "A", "b": "B"}),
        Number(name="peak", label="Peak", help="", default=0.5, shown_when=("shape", ("b",))),
    ),
    solve=None,
)


def with_catch(*cells, unit=""):
    return Table.of({"year": range(1, len(cells) + 1), "catch": cells}, {"catch": unit})


def run(**settings):
    return Run(Snapshot(METHOD.name, {}, settings), METHOD.resolve({}, settings), Result(""))


@pytest.mark.parametrize(
    ("after", "words"),
    [
        (with_catch(5, None, "n/a", 8, 9), ""),
        (None, "removed"),
        (with_catch(5, None, "n/a", 8, 9, 10), "1 more row"),
        (with_catch(5, None, "n/a"), "2 fewer rows"),
        (with_catch(5, None, "n/a", 8, 9, unit="kg"), "other columns"),
        (with_catch(5, None, "?", 8, 9), "row 3 changed"),
        (with_catch(5, 6, None, 8, 9), "rows 2–3 changed"),
        (with_catch(1, 1, 1, 1, 9), "4 rows changed"),
        (
            replace(with_catch(6, None, "n/a", 8, 9), left_out=frozenset({4})),
            "row 1 changed, row 5 left out",
        ),
    ],
)
def test_a_change_to_a_table_is_put_in_words(after, words):
    assert table_change(BASE, after) == words


def test_a_setting_that_did_not_bear_on_the_run_is_not_listed():
    assert settings_shown(METHOD, run(peak=0.3)) == [("Shape", "A")]
    assert differences(METHOD, run(peak=0.3), run()) == []
    assert differences(METHOD, run(shape="b", peak=0.3), run()) == ["Shape: B", "Peak: 0.3"]


def test_another_version_of_the_program_is_a_difference():
    assert differences(METHOD, replace(run(), version="9.0"), run()) == ["Leadline 9.0"]
