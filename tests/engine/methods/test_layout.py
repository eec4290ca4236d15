from pathlib import Path

import pytest

from engine.methods import all_methods

JOBS = {"settings", "data", "model", "fit", "notes", "tables", "charts", "projection", "analyses"}
METHODS = Path(__file__).parents[3] / "engine" / "methods"


@pytest.mark.parametrize("method", all_methods(), ids=lambda one: one.name)
def test_every_method_uses_the_same_names_for_the_same_jobs(method):
    parts = method.solve.__module__.split(".")[2:]
    package = METHODS.joinpath(*parts[: parts.index("fit")])
    names = {path.stem for path in package.iterdir() if not path.name.startswith("__")}
    assert {"settings", "fit", "notes"} <= names <= JOBS
