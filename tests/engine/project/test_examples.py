"""What must hold for the result of every example of every method."""

import json
import re

import numpy as np
import pytest

from engine.cli.json_output import result_json
from engine.cli.text_output import result_text
from engine.core.stock import Scenarios
from engine.methods import all_methods
from engine.project.examples import compare, fit_example

EXAMPLES = {
    f"{method.name}-{number}": (method, example)
    for method in all_methods()
    for number, example in enumerate(method.examples)
}


def words_for_people(result):
    yield result.summary
    yield from (note.text for note in result.notes)
    yield from (estimate.heading for estimate in result.estimates)
    for chart in result.charts:
        yield from (chart.title, chart.caption, chart.x.title, chart.y.title)
        yield from (layer.label for layer in chart.layers)
    for table in result.tables:
        yield from (table.title, table.caption, *(column.heading for column in table.columns))


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_meets_its_references_and_the_contract(name):
    method, example = EXAMPLES[name]
    result = fit_example(method, example)

    assert [one for one in example.references if not compare(result, one).agrees] == []
    json.dumps(result_json(method, result), allow_nan=False)
    words = "\n".join(words_for_people(result))
    assert not re.search(r"\b(nan|inf)\b|np\.float", words + result_text(result))
    raw_names = [one.name for one in method.settings if "_" in one.name and one.name.islower()]
    assert [one for one in raw_names if re.search(rf"\b{one}\b", words)] == []
    for parts in (result.estimates, result.tables, result.charts):
        assert len({part.name for part in parts}) == len(parts)
    for note in result.notes:
        assert note.place.chart in ("", *(chart.name for chart in result.charts))
        assert note.place.setting in ("", *(setting.name for setting in method.settings))

    if method.operate and not result.no_advice:
        levels = np.array([0, 1e6 * result.stock.catch.value.max()])
        with np.errstate(all="ignore"):
            projection = method.project(result, Scenarios("catch", levels, 3))
        assert (projection.biomass >= 0).all()
        assert not projection.collapsed[0].any()
        assert projection.collapsed[1].all()
