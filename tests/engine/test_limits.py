"""Each method refuses at once what is past its limits."""

import numpy as np
import pytest

from engine.core.errors import InputError
from engine.methods import all_methods, get_method
from engine.project.examples import example_project
from engine.tables.table import Table

RANDOM = np.random.default_rng(0)


def example_of(name):
    method = get_method(name)
    return method, dict(example_project(method, method.examples[0]).snapshot(method).tables)


def noise(length):
    return RANDOM.lognormal(3, 0.2, length)


@pytest.mark.parametrize("name", [method.name for method in all_methods()])
def test_too_many_years(name):
    method, tables = example_of(name)
    spec = method.tables[0]
    rows = np.arange(spec.most_years + 1)
    long = Table(tuple(column.take(rows * 0 + 1) for column in tables[spec.name].columns))
    tables[spec.name] = long.with_column(Table.of({"year": 2020 - rows})["year"])
    with pytest.raises(InputError, match=f"at most {spec.most_years}"):
        method.fit(tables)


@pytest.mark.parametrize("name", ["production", "state-space"])
def test_too_many_indices(name):
    indices = {f"cpue_{number}": noise(30) for number in range(500)}
    table = Table.of({"year": range(1990, 2020), "catch": noise(30), **indices})
    with pytest.raises(InputError, match=r"500 columns .* at most 50"):
        get_method(name).fit({"series": table})


@pytest.mark.parametrize("name", ["xsa", "separable-vpa"])
def test_too_many_ages_or_surveys(name):
    method, tables = example_of(name)
    years = tables["catch"]["year"].numbers
    ages = Table.of({"year": years, **{str(age): noise(len(years)) for age in range(121)}})
    with pytest.raises(InputError, match=r"121 ages.* at most 120"):
        method.fit({**tables, "catch": ages})
    surveys = Table.of(
        {"survey": [f"S{n}" for n in range(51)], "year": [2010] * 51, "2": noise(51)}
    )
    with pytest.raises(InputError, match=r"51 surveys.* at most 50"):
        method.fit({**tables, "surveys": surveys})


def test_too_old_an_age_for_a_short_lived_fish():
    method, tables = example_of("pelagic")
    old = Table.of({"weight_90": noise(len(tables["spawner_survey"]))})["weight_90"]
    with pytest.raises(InputError, match="ages up to 20"):
        method.fit({**tables, "spawner_survey": tables["spawner_survey"].with_column(old)})


def test_ages_that_may_be_lengths_are_questioned():
    method, tables = example_of("separable-vpa")
    by_age = {str(int(one.name) + 19): one.numbers for one in tables["catch"].columns[1:]}
    catch = Table.of({"year": tables["catch"]["year"].numbers, **by_age})
    result = method.fit({"catch": catch}, {"bootstrap": 0})
    assert "ages-like-lengths" in [note.code for note in result.notes]


def test_too_many_values_in_all():
    indices = {f"cpue_{number}": noise(100) for number in range(31)}
    table = Table.of({"year": range(1920, 2020), "catch": noise(100), **indices})
    with pytest.raises(InputError, match="3,100 index values"):
        get_method("state-space").fit({"series": table})
    table = Table.of({"year": range(1919, 2020), **{str(age): noise(101) for age in range(100)}})
    with pytest.raises(InputError, match="10,100 cells"):
        get_method("separable-vpa").fit({"catch": table}, {"plus_group": "last"})
