import ast
import re

import pytest

from tests.text.test_marking import SOURCES, parsed
from tests.warnings import (
    of_advice,
    of_few_data,
    of_files,
    of_methods,
    of_rule_tests,
    of_state_space_age,
    of_the_year,
)
from tests.warnings.area import warnings_in

AREAS = [
    *of_files.AREAS,
    *of_methods.AREAS,
    of_state_space_age.AREA,
    *of_advice.AREAS,
    *of_few_data.AREAS,
    *of_rule_tests.AREAS,
    *of_the_year.AREAS,
]
CASES = [pytest.param(one, code, id=f"{one.path}:{code}") for one in AREAS for code in one.triggers]
# The place of the code among the arguments of each function that makes a note.
MAKERS = {"Note": 1, "note": 1, "_note": 1, "warn": 0, "too_few_notes": 2}


@pytest.mark.parametrize(("area", "code"), CASES)
def test_the_warning_is_raised(area, code, tmp_path, monkeypatch):
    assert code in warnings_in(area.triggers[code](tmp_path, monkeypatch))


@pytest.mark.parametrize(("area", "code"), CASES)
def test_the_warning_is_not_raised_without_cause(area, code, tmp_path, monkeypatch):
    assert code not in warnings_in(area.quiet.get(code, area.clean)(tmp_path, monkeypatch))


def codes_in(tree):
    """Where a code is not written in the call, it is among its function's hyphenated words."""
    for call in ast.walk(tree):
        if not isinstance(call, ast.Call):
            continue
        place = MAKERS.get(ast.unparse(call.func).rpartition(".")[2])
        if place is None or getattr(call.args[max(place - 1, 0)], "value", "") in (
            "info",
            "passed",
        ):
            continue
        scope = call.args[place]
        if isinstance(scope, ast.Attribute):
            continue
        if isinstance(scope, ast.Constant):
            yield scope.value
            continue
        while not isinstance(scope, ast.FunctionDef):
            scope = scope.parent
        words = (str(one.value) for one in ast.walk(scope) if isinstance(one, ast.Constant))
        yield from (word for word in words if re.fullmatch(r"[a-z]+(-[a-z]+)+", word))


def area_of(name):
    return max((one.path for one in AREAS if name.startswith(one.path)), key=len, default=name)


def test_every_warning_in_the_engine_has_its_cases():
    engine = {name[len("engine/") :]: one for name, one in SOURCES.items() if name < "gui"}
    in_source = {(area_of(name), code) for name, tree in engine.items() for code in codes_in(tree)}
    assert in_source == {(one.path, code) for one in AREAS for code in one.triggers}


def test_the_search_finds_each_way_of_making_a_warning():
    source = """
def f():
    Note("info", "no", ""), Note(level, "a", ""), found.warn("b", "")
    for code in ("c-c", "d-d"):
        text.note("serious", code, "")
"""
    assert set(codes_in(parsed(source))) == {"a", "b", "c-c", "d-d"}
